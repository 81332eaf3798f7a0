/**
 * CaDiCaL's command line, after cadical.cpp and options.hpp. Lean's `bv_decide` calls its SAT solver
 * this way. Lean makes the proof file itself, and removes it whatever the answer, so that file is
 * overwritten where it is and never removed.
 */
import { solve, solveAs } from "../commands/solve";
import type { Subcommand } from "../commands/subcommand";
import { usageError } from "../failure";
import {
  type Dialect,
  dialect,
  IGNORED_SWITCH,
  IGNORED_VALUE,
  refused,
  SECONDS,
  SEED,
  switchOf,
  totalTime,
  translated,
  valueOf,
} from "./dialect";

/**
 * CaDiCaL has hundreds of options that tune its search, and each version has others. Their names are
 * single words that start with the name of a technique, so they are known by that start.
 */
const TECHNIQUES = `
  arena backbone block bump check chrono compact condition congruence cover decompose deduplicate
  eagersubsume elim ema ext factor fastelim flush forcephase ilb incdecay inprob inprocessing
  instantiate log lucky minimize otfs phase preprocess probe profile radixsort randec realtime
  recomputetier reduce reluctant rephase report restart restore reverse score shrink shuffle stabilize
  stubborn subsume sweep target terminateint ternary tier transred verbose vivify walk warmup`;

function rules(): Dialect {
  return dialect({
    "--build --copyright": ["--version"],
    "--sat --unsat --default --plain -v -l --less --colors --no-colors": [],
    "-f --force --strict": IGNORED_SWITCH,
    "-r": IGNORED_VALUE,
    "--lrat": switchOf("--lrat"),
    "--binary": switchOf("--binary-proofs"),
    "--frat --idrup --lidrup --veripb": refused("a format of proofs"),
    "-o -e": refused("the simplified clauses"),
    "-n": ["--no-witness"],
    "-w": valueOf("--output"),
    "--seed": SEED,
    "-t": totalTime(SECONDS),
    // Decisions are not counted. There are about as many as conflicts, or more.
    "-c -d": valueOf("--conflict-limit"),
  });
}

function translate(words: readonly string[]): string[] {
  const techniques = TECHNIQUES.trim().split(/\s+/).join("|");
  const tuning = new RegExp(`^(-[LOP]\\d*|--(no-)?(${techniques})[a-zA-Z0-9]*(=.*)?)$`);
  const end = words.includes("--") ? words.indexOf("--") : words.length;
  return translated(
    words.filter((word, i) => i > end || !tuning.test(word)),
    rules(),
  );
}

/** Whether a command line has a flag that only CaDiCaL has, as Lean's does. */
export function isCadical(words: readonly string[]): boolean {
  return words.some((word) => /^--(binary=|shrink=|no-binary$)/.test(word));
}

export const cadical: Subcommand = {
  operands: "[dimacs] [proof]",
  summary: "Solve DIMACS with the command line of CaDiCaL, as Lean's bv_decide calls it",
  flags: {
    lrat: { default: false, help: "Write the proof as LRAT, not as DRAT" },
    "binary-proofs": { default: true, help: "Write the proof in its binary form" },
    witness: { default: true, help: "Print the model; -n turns this off" },
    status: { default: true, help: "Print the answer" },
    output: { takes: "a file name", help: "Write the answer and the model to this file (-w)" },
    "total-time-limit": solve.flags["total-time-limit"],
    quiet: solve.flags.quiet,
    stats: solve.flags.stats,
  },
  takesOptions: true,
  translate,
  run: (args) => {
    const [file = "-", proof, extra] = args.operands;
    if (extra !== undefined) throw usageError(`there is one operand too many: ${extra}`);
    const { lrat, witness, status, output, ...rest } = args.values;
    const values = {
      "binary-proofs": true,
      ...rest,
      format: "cnf",
      [lrat ? "lrat" : "drat"]: proof,
    };
    const isShown = (line: string): boolean =>
      !(line[0] === "v" && witness === false) && !(line[0] === "s" && status === false);
    return solveAs(
      { ...args, operands: [file], values },
      {
        inPlace: true,
        responses: output as string | undefined,
        reword: (text) => text.split("\n").filter(isShown).join("\n") || undefined,
      },
    );
  },
};
