// Which faulty commands may be skipped. A solver on a pipe reports an error and goes on, so the
// record of a dialogue can hold commands that had no effect. But what this checker cannot read,
// another solver may well carry out, and the answers would then be about another problem. So only
// these faults are skipped, which are faults to every solver:
//
// - a `pop` of more scopes than are open;
// - in an assertion, a bit-vector of the wrong width, or a constant that nobody has declared.
import type { Mismatch } from "../../support/mismatch";
import { isOperator } from "./integers";
import type { TermReader } from "./terms";

/**
 * It errs towards yes: a name with any sign in it counts, since theories have names like `re.all`.
 * z3 takes `and`, `or`, `xor`, `distinct` and `mkbv` for constants when they stand without operands.
 */
const MAY_BE_BUILT_IN = new RegExp(
  "\\W|^([su]?bv|bit|ext_|int|nat|to_|fp|ff|round|r[nt][aenpz]$|nan$|pi$|euler|epsilon|oo$|" +
    "nil|null|emp|tuple|select|store|concat|extract|repeat|rotate|(zero|sign)_|" +
    "(true|false|and|or|xor|distinct|mkbv)$)",
  "i",
);
/** How a `Mismatch` words each side when only the widths of two bit-vectors are at odds. */
const VECTOR = /^(the sort )?\(_ BitVec \d+\)$/;

/** Whether every solver would refuse the assertion in which the reader has met this fault. */
export function isFaultToAll({ expected, found }: Mismatch, reader: TermReader): boolean {
  // Inside what is built into another solver, a word may not be a term at all. And where the
  // arguments do not fit a declared function, z3 tries its own of that name.
  const isReadAlike = (head: string): boolean =>
    reader.names.meanings(head).length === 0 ? isOperator(head) : !MAY_BE_BUILT_IN.test(head);
  if (!reader.openHeads.every(isReadAlike)) return false;
  if (expected === "a declared symbol") return !MAY_BE_BUILT_IN.test(found);
  return VECTOR.test(expected) && VECTOR.test(found);
}
