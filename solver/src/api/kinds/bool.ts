/** Formulas. To the stages below a formula is one bit, but callers must convert between the two. */
import { ANY_NUMBER, refuseSurplusIn } from "../arguments";
import { Sort } from "../sorts";
import { type Operand, Term } from "../terms/term";
import type { BitVec } from "./bit-vector";
import type { Kind } from "./kind";

type Truth = Operand<Bool>;

/**
 * A formula.
 *
 * @example
 * const larger = x.ugt(y).ite(x, y);
 */
export class Bool extends Term {
  static {
    refuseSurplusIn(this.prototype, { and: ANY_NUMBER, or: ANY_NUMBER, xor: ANY_NUMBER });
  }

  /** The negation. */
  not(): Bool {
    return this.context.operate("not", [this]);
  }
  /** The formula that this and all the others hold. */
  and(...others: Truth[]): Bool {
    return this.context.operate("and", [this, ...others]);
  }
  /** The formula that this or one of the others holds. */
  or(...others: Truth[]): Bool {
    return this.context.operate("or", [this, ...others]);
  }
  /** The formula that an odd number of this and the others hold. */
  xor(other: Truth, ...others: Truth[]): Bool {
    return this.context.operate("xor", [this, other, ...others]);
  }
  /** The formula that `other` holds if this does. */
  implies(other: Truth): Bool {
    return this.context.operate("=>", [this, other]);
  }

  /** `then` if this holds, else `otherwise`. One of the two must be a term, which gives the sort. */
  ite<T extends Term>(then: T, otherwise: Operand<T>): T;
  ite<T extends Term>(then: Operand<T>, otherwise: T): T;
  ite(then: unknown, otherwise: unknown): Term {
    const { type } = (then instanceof Term ? then : this.context.own(otherwise)).expression;
    const branches = [then, otherwise].map((branch) => this.context.operand(branch, type));
    return this.context.operate("ite", [this, ...branches]);
  }

  /** One bit, which is 1 if this holds. */
  toBitVec(): BitVec {
    return this.context.operate("to-bit-vector", [this]);
  }
}

export const BOOL: Kind<"bool"> = {
  termClass: Bool,
  typeOf: (types) => types.bool,
  sortOf: () => Sort.bool,
  plainValue: (_, value) => value === 1n,
};
