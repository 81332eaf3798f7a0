/**
 * Short ways to build terms from the core operators, for rewrite rules and lemmas. An operator that
 * the signature defines, such as `or` or subtraction, is spelled out, so the result needs no
 * unfolding. Like the store, these simplify almost nothing.
 */
import { Op } from "./operators";
import { ones } from "./patterns";
import { FALSE, type Term, type Terms, TRUE } from "./terms";

export class Build {
  constructor(readonly terms: Terms) {}

  zero(width: number): Term {
    return this.terms.constant(width, 0n);
  }

  ones(width: number): Term {
    return this.terms.constant(width, ones(width));
  }

  bool(holds: boolean): Term {
    return holds ? TRUE : FALSE;
  }

  /** A constant of the width of `like`. */
  number(like: Term, value: bigint): Term {
    return this.terms.constant(this.terms.width(like), value);
  }

  not(x: Term): Term {
    return this.terms.not(x);
  }

  and(x: Term, y: Term): Term {
    return this.terms.make(Op.And, x, y);
  }

  or(x: Term, y: Term): Term {
    return this.not(this.and(this.not(x), this.not(y)));
  }

  equal(x: Term, y: Term): Term {
    return this.terms.make(Op.Equal, x, y);
  }

  ite(condition: Term, x: Term, y: Term): Term {
    return this.terms.make(Op.Ite, condition, x, y);
  }

  ult(x: Term, y: Term): Term {
    return this.terms.make(Op.Ult, x, y);
  }

  add(x: Term, y: Term): Term {
    return this.terms.make(Op.Add, x, y);
  }

  sub(x: Term, y: Term): Term {
    return this.not(this.add(this.not(x), y));
  }

  neg(x: Term): Term {
    return this.add(this.not(x), this.number(x, 1n));
  }

  mul(x: Term, y: Term): Term {
    return this.terms.make(Op.Mul, x, y);
  }

  /** The parts that are present, highest first; at least one must be. */
  concat(...parts: (Term | undefined)[]): Term {
    const present = parts.filter((part) => part !== undefined);
    return present.reduceRight((low, high) => this.terms.make(Op.Concat, high, low));
  }

  /** Bits `high` down to `low`: the term itself if that is all of them. */
  bits(x: Term, high: number, low: number): Term {
    return high - low + 1 === this.terms.width(x) ? x : this.terms.extract(x, high, low);
  }

  /** The lowest `count` bits. */
  low(x: Term, count: number): Term {
    return this.bits(x, count - 1, 0);
  }

  /** The bits above the lowest `count`. */
  above(x: Term, count: number): Term {
    return this.bits(x, this.terms.width(x) - 1, count);
  }

  sign(x: Term): Term {
    return this.above(x, this.terms.width(x) - 1);
  }

  shiftLeft(x: Term, distance: number): Term {
    const width = this.terms.width(x);
    if (distance === 0) return x;
    if (distance >= width) return this.zero(width);
    return this.concat(this.low(x, width - distance), this.zero(distance));
  }

  shiftRight(x: Term, distance: number): Term {
    const width = this.terms.width(x);
    if (distance >= width) return this.zero(width);
    return this.terms.zeroExtend(this.above(x, distance), distance);
  }
}
