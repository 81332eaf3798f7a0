/**
 * The operators whose result can be given any value by choosing some of their operands freely
 * (Brummayer, 2009, chapter 7). One free operand is enough for a sum: `x + t` is v where x is
 * `v - t`. An `and` needs both, since the other operand could hold a bit at zero.
 */
import { inverse } from "../../term/arithmetic";
import type { Build } from "../../term/build";
import { Op } from "../../term/operators";
import { FALSE, type Term, TRUE } from "../../term/terms";

/** From a term's wanted value to values for its operands; those without one stay as they are. */
export type Inverse = (wanted: Term) => (Term | undefined)[];

/** How to give the term any value by choosing its `free` operands, if there is a way. */
export function inverseOf(build: Build, term: Term, free: readonly boolean[]): Inverse | undefined {
  const { terms } = build;
  const [x, y] = terms.operands(term);
  const side = free.indexOf(true);
  const other = side === 0 ? y : x;
  const one =
    (value: (wanted: Term) => Term): Inverse =>
    (wanted) =>
      free.map((_, i) => (i === side ? value(wanted) : undefined));
  const both = (inverse: Inverse): Inverse | undefined =>
    free[0] && free[1] ? inverse : undefined;
  const op = terms.op(term);
  switch (op) {
    case Op.Not:
      return one((wanted) => build.not(wanted));
    case Op.Xor:
      return one((wanted) => terms.make(Op.Xor, wanted, other));
    case Op.Add:
      return one((wanted) => build.sub(wanted, other));
    case Op.Equal:
      return one((wanted) => build.ite(wanted, other, build.not(other)));
    case Op.Extract: {
      const [high, low] = [terms.width(x) - 1 - terms.high(term), terms.low(term)];
      return one((wanted) =>
        terms.zeroExtend(build.concat(wanted, low > 0 ? build.zero(low) : undefined), high),
      );
    }
    case Op.Mul:
      if (terms.isConstant(other) && terms.value(other) % 2n === 1n) {
        return one((wanted) =>
          build.mul(wanted, build.number(x, inverse(terms.value(other), terms.width(x)))),
        );
      }
      return both((wanted) => [wanted, build.number(x, 1n)]);
    case Op.Udiv:
      return both((wanted) => [wanted, build.number(x, 1n)]);
    case Op.And:
      return both((wanted) => [wanted, wanted]);
    case Op.Urem:
    case Op.Shl:
    case Op.Lshr:
    case Op.Ashr:
      return both((wanted) => [wanted, build.number(x, 0n)]);
    case Op.Concat:
      return both((wanted) => [
        build.above(wanted, terms.width(y)),
        build.low(wanted, terms.width(y)),
      ]);
    case Op.Ult:
    case Op.Slt: {
      const least = (): Term =>
        build.number(x, op === Op.Ult ? 0n : 1n << BigInt(terms.width(x) - 1));
      return both((wanted) => [least(), build.ite(wanted, build.not(least()), least())]);
    }
    case Op.Ite:
      if (free[1] && free[2]) return (wanted) => [undefined, wanted, wanted];
      if (free[0] && free[1]) return (wanted) => [TRUE, wanted, undefined];
      return free[0] && free[2] ? (wanted) => [FALSE, undefined, wanted] : undefined;
    default:
      return undefined;
  }
}
