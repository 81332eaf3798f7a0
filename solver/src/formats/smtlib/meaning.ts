/**
 * The options by which other solvers change what a script means: which problem it states, or which
 * of its models is asked for. tsbtor has only the standard's meaning, so it must not take one of
 * these for a tuning option and say `success`. Bitwuzla, Boolector and Yices have no such option.
 */

/** Each with the value that gives the standard's meaning, if it has one. */
const OPTIONS: ReadonlyMap<string, string | undefined> = new Map([
  // z3
  ["hi-div0", "true"],
  ["hi-fp-unspecified", "false"],
  ["array.extensional", "true"],
  ["array.weak", "false"],
  ["bv.enable-int2bv", "true"],
  ["arith.ignore-int", "false"],
  ["numeral-as-real", "false"],
  ["global-decls", "false"],
  ["priority", "lex"],
  // cvc5 and CVC4
  ["global-negate", "false"],
  ["solve-int-as-bv", "0"],
  ["solve-real-as-int", "false"],
  ["bv-div-zero-const", "true"],
  // MathSAT
  ["theory.bv.div-by-zero-mode", undefined],
]);

/** z3 takes a name in any case, with `_` for `-`, and within a tactic without its module. */
export function changesMeaning(keyword: string, value: string): boolean {
  const name = keyword
    .toLowerCase()
    .replaceAll("_", "-")
    .replace(/^(rewriter|smt|opt)\./, "");
  return OPTIONS.has(name) && OPTIONS.get(name) !== value;
}
