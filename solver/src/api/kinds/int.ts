/** Integers, which have no bound and never wrap around. Their values are `bigint`s. */
import { ANY_NUMBER, refuseSurplusIn } from "../arguments";
import { Sort } from "../sorts";
import { type Operand, Term } from "../terms/term";
import type { Bool } from "./bool";
import type { Kind } from "./kind";

type Whole = Operand<Int>;

/**
 * An integer.
 *
 * @example
 * const n = solver.declare("n", Sort.int);
 * solver.assert(n.mul(n).le(50).and(n.gt(6)));
 */
export class Int extends Term {
  static {
    refuseSurplusIn(this.prototype, { add: ANY_NUMBER, sub: ANY_NUMBER, mul: ANY_NUMBER });
  }

  /** The sum of this and the others. */
  add(other: Whole, ...others: Whole[]): Int {
    return this.context.operate("+", [this, other, ...others]);
  }
  /** This less each of the others. */
  sub(other: Whole, ...others: Whole[]): Int {
    return this.context.operate("-", [this, other, ...others]);
  }
  /** The product of this and the others. */
  mul(other: Whole, ...others: Whole[]): Int {
    return this.context.operate("*", [this, other, ...others]);
  }
  /** The formula that this is at most the other. */
  le(other: Whole): Bool {
    return this.context.operate("<=", [this, other]);
  }
  /** The formula that this is greater than the other. */
  gt(other: Whole): Bool {
    return this.context.operate(">", [this, other]);
  }
}

export const INTEGER: Kind<"int"> = {
  termClass: Int,
  typeOf: (types) => types.int,
  sortOf: () => Sort.int,
  plainValue: (_, value) => value as bigint,
  numeral: (builder, _, number) => builder.integer(number),
};
