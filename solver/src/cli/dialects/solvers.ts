/** The command lines of the solvers that tsbtor stands in for, in its own flags. */

/** What a flag becomes. A function takes a value, after `=` or as the next word. */
type Translation = readonly string[] | ((value: string) => readonly string[]);
type Dialect = ReadonlyMap<string, Translation>;

function dialect(rows: Record<string, Translation>): Dialect {
  const entries = Object.entries(rows);
  return new Map(entries.flatMap(([names, to]) => names.split(" ").map((name) => [name, to])));
}

function valueOf(flag: string): Translation {
  return (value) => [`${flag}=${value}`];
}

const IGNORED_VALUE: Translation = () => [];
const SECONDS: Translation = (value) => [
  `--time-limit=${/^\d+$/.test(value) ? `${value}000` : value}`,
];
const BASES: Record<string, string> = { 2: "bin", 10: "dec", 16: "hex" };

/** Boolector's and Bitwuzla's flags, and the few that yosys-smtbmc gives to z3 and cvc5. */
const SMT_SOLVERS = dialect({
  "-i -in --incremental -m --model-gen --produce-models --produce-unsat-assumptions": [],
  "--output-format -SE -S --sat-engine --sat-solver --bv-solver": IGNORED_VALUE,
  "--smt2 -smt2": ["--format=smt2"],
  "--smt1": ["--format=smt1"],
  "--btor": ["--format=btor"],
  "--btor2": ["--format=btor2"],
  "--lang": valueOf("--format"),
  "--print-model": ["--model"],
  "-e": ["--exit-codes"],
  "-e=0": ["--no-exit-codes"],
  "-e=1": ["--exit-codes"],
  "-t -T --time-limit-per --tlimit --tlimit-per": valueOf("--time-limit"),
  "--time -T:": SECONDS,
  "-M": valueOf("--memory-limit"),
  "-s": valueOf("--seed"),
  "-rwl": valueOf("--rewrite-level"),
  "-b --bin": ["--numbers=bin"],
  "-d --dec": ["--numbers=dec"],
  "-x --hex": ["--numbers=hex"],
  "--bv-output-format": (base) => [`--numbers=${BASES[base] ?? base}`],
});

const CADICAL = dialect({
  "--sat --unsat --default --plain -n --no-witness": [],
  "--shrink": IGNORED_VALUE,
  "--lrat --lrat=true --lrat=1": ["--lrat"],
  "--no-lrat --lrat=false --lrat=0": [],
  "--binary --binary=true --binary=1": ["--binary-proofs"],
  "--no-binary --binary=false --binary=0": ["--no-binary-proofs"],
  "--seed": valueOf("--seed"),
  "-t": SECONDS,
  "-c": valueOf("--conflict-limit"),
});

function translated(words: readonly string[], flags: Dialect): string[] {
  const result: string[] = [];
  for (let i = 0; i < words.length; i++) {
    if (words[i] === "--") return [...result, ...words.slice(i)];
    const [, name, attached] = /^(-[^=:]+:?)=?(.+)?$/.exec(words[i]) ?? [];
    const exact = flags.get(words[i]);
    const translation = flags.get(name);
    if (typeof exact === "object") result.push(...exact);
    else if (typeof translation !== "function") result.push(words[i]);
    else result.push(...translation(attached ?? words[++i] ?? ""));
  }
  return result;
}

export function fromSmtSolvers(words: readonly string[]): string[] {
  // SBV passes -m and wants no model unasked, but these two formats have no way to ask.
  const cannotAsk = words.some((word) => /^--(btor|smt1)$|\.(btor|smt)(\.gz)?$/.test(word));
  const model = cannotAsk && words.some((word) => word === "-m" || word === "--model-gen");
  return translated(model ? ["--model", ...words] : words, SMT_SOLVERS);
}

export function fromCadical(words: readonly string[]): string[] {
  return translated(words, CADICAL);
}

/** Whether a command line has a flag that only CaDiCaL has, as Lean's does. */
export function isCadical(words: readonly string[]): boolean {
  return words.some((word) => /^--(binary=|shrink=|no-binary$)/.test(word));
}
