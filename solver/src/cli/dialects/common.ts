/**
 * The flags of other SMT solvers that tsbtor takes under any name. These are the ones that clients
 * pass, so a client that can be given a program's path needs no launcher.
 */
import { splitName } from "../host/compression";
import {
  dialect,
  IGNORED_VALUE,
  limit,
  MILLISECONDS,
  SECONDS,
  SEED,
  translated,
  value,
  valueOf,
} from "./dialect";

const BASES: Record<string, string> = { 2: "bin", 10: "dec", 16: "hex" };

/** Boolector's and Bitwuzla's usual flags, and the few that yosys-smtbmc gives to z3 and cvc5. */
export const SMT_SOLVERS = dialect({
  "-i -in --incremental -m --model-gen --produce-models --produce-unsat-assumptions": [],
  "--output-format -SE -S --sat-engine --sat-solver --bv-solver": IGNORED_VALUE,
  "--smt2 -smt2": ["--format=smt2"],
  "--smt1": ["--format=smt1"],
  "--btor": ["--format=btor"],
  "--btor2": ["--format=btor2"],
  "--lang": valueOf("--format"),
  "--print-model": ["--model"],
  "-e -e=1": ["--exit-codes"],
  "-e=0": ["--no-exit-codes"],
  "-t -T --time-limit-per --tlimit --tlimit-per": limit(MILLISECONDS, "--time-limit"),
  "--time -T:": limit(SECONDS, "--time-limit"),
  "-M": valueOf("--memory-limit"),
  "-s": SEED,
  "-rwl": valueOf("--rewrite-level"),
  "-b --bin": ["--numbers=bin"],
  "-d --dec": ["--numbers=dec"],
  "-x --hex": ["--numbers=hex"],
  "--bv-output-format": value((base) => [`--numbers=${BASES[base] ?? base}`]),
});

export function fromSmtSolvers(words: readonly string[]): string[] {
  return translated(withModel(words), SMT_SOLVERS);
}

/** SBV passes `-m` and wants no model unasked. But BTOR and SMT-LIB 1.2 have no other way to ask. */
export function withModel(words: readonly string[]): readonly string[] {
  if (!words.includes("-m") && !words.includes("--model-gen")) return words;
  const cannotAsk = (word: string): boolean =>
    /^--(btor|smt1)$/.test(word) || /^(btor|smt)$/.test(splitName(word).extension);
  return words.some(cannotAsk) ? ["--model", ...words] : words;
}
