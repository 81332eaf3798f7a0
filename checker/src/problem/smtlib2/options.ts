// The options by which some solver changes what a script means. The checker knows only the
// standard's meaning, and a verdict on that would mislead the author of such a script. So it is
// refused. Every other option only tunes a solver, and is passed over.
import { fail } from "../../support/mismatch";
import { describe, type Expression } from "../../text/expression";

/** Each with the value that leaves the meaning alone, if there is one. */
const MEANINGFUL = new Map([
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

export function expectStandardMeaning(keyword: string, value: Expression | undefined): void {
  // z3 takes any letter case, `_` for `-`, and within a tactic a name without its module.
  const spelling = keyword.toLowerCase().replaceAll("_", "-");
  const name = spelling.replace(/^:(rewriter\.|smt\.|opt\.)?/, "");
  if (!MEANINGFUL.has(name)) return;
  if (value !== undefined && value === MEANINGFUL.get(name)) return;
  fail("no option that changes the meaning of the problem", `${keyword} ${describe(value)}`);
}

/** The options that z3's `check-sat-using` is given may stand at any depth of its tactic. */
export function expectStandardTactic(tactic: Expression[]): void {
  const lists = [tactic];
  for (const list of lists) {
    for (const [position, item] of list.entries()) {
      if (typeof item !== "string") lists.push(item);
      else if (item.startsWith(":")) expectStandardMeaning(item, list[position + 1]);
    }
  }
}
