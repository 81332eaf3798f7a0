/** Integers, which have no bound and never wrap around. Their values are `bigint`s. */
import { ANY_NUMBER, expectArgument, refuseSurplusIn } from "../arguments";
import { Sort } from "../sorts";
import { type Operand, Term } from "../terms/term";
import type { BitVec } from "./bit-vector";
import type { Bool } from "./bool";
import type { Kind } from "./kind";

type Whole = Operand<Int>;

/**
 * An integer. Each operator means what SMT-LIB's does. So a remainder is never negative, unlike
 * JavaScript's, and a quotient or remainder by zero is whatever suits the assertions.
 *
 * @example
 * const n = solver.int("n");
 * solver.assert(n.mul(n).le(50), n.gt(6));
 */
export class Int extends Term {
  static {
    refuseSurplusIn(this.prototype, { add: ANY_NUMBER, sub: ANY_NUMBER, mul: ANY_NUMBER });
  }

  /** The integer of the other sign. */
  neg(): Int {
    return this.context.operate("-", [this]);
  }
  /** The absolute value. */
  abs(): Int {
    return this.context.operate("abs", [this]);
  }
  /** The sum of this and the others. */
  add(...others: Whole[]): Int {
    return this.context.operate("+", [this, ...others]);
  }
  /** This less each of the others. */
  sub(other: Whole, ...others: Whole[]): Int {
    return this.context.operate("-", [this, other, ...others]);
  }
  /** The product of this and the others. */
  mul(...others: Whole[]): Int {
    return this.context.operate("*", [this, ...others]);
  }
  /** The quotient that goes with `mod`: rounded down if `other` is positive, up if it is negative. */
  div(other: Whole): Int {
    return this.context.operate("div", [this, other]);
  }
  /** The remainder, from 0 to below the absolute value of `other`. */
  mod(other: Whole): Int {
    return this.context.operate("mod", [this, other]);
  }

  /** The formula that this is less than the other. */
  lt(other: Whole): Bool {
    return this.context.operate("<", [this, other]);
  }
  /** The formula that this is at most the other. */
  le(other: Whole): Bool {
    return this.context.operate("<=", [this, other]);
  }
  /** The formula that this is greater than the other. */
  gt(other: Whole): Bool {
    return this.context.operate(">", [this, other]);
  }
  /** The formula that this is at least the other. */
  ge(other: Whole): Bool {
    return this.context.operate(">=", [this, other]);
  }
  /** The formula that this is a multiple of a positive number. It is `mod(divisor).eq(0)`. */
  divisibleBy(divisor: bigint | number): Bool {
    const isNumber = typeof divisor === "bigint" || typeof divisor === "number";
    expectArgument(isNumber && divisor > 0, "a positive number as the divisor", divisor);
    return this.mod(divisor).eq(0);
  }

  /** The low bits of this in two's complement, which is this modulo 2^width. */
  toBitVec(width: number): BitVec {
    return this.context.operate("int_to_bv", [this], [width]);
  }
}

export const INTEGER: Kind<"int"> = {
  termClass: Int,
  typeOf: (types) => types.int,
  sortOf: () => Sort.int,
  plainValue: (_, value) => value as bigint,
  numeral: (builder, _, number) => builder.integer(number),
};
