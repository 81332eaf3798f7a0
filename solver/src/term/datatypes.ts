/**
 * Terms over datatypes without recursion. A datatype has three kinds of members: its constructors, a
 * getter for each field, and the tag, which gives the position of a value's constructor as a
 * bit-vector. A member is an array that is applied by `select`, so congruence comes from the procedures
 * for equality and arrays. Unlike a symbol it has a fixed meaning, and no model or pass may choose it.
 *
 * A getter's value on another constructor is left open. Users never meet that case: their selectors
 * test the constructor first (typed/datatypes.ts). The terms here are exactly those of SPEC.md.
 */
import { Op } from "./operators";
import { bitVector, type Sort, type Variant } from "./sorts";
import { type Term, type Terms, TRUE } from "./terms";

/** In the place of a field's position, these stand for the other members. */
export const CONSTRUCTOR = -1;
export const TAG = -2;

/** Which member of which datatype a term of `Op.Member` is. */
export interface Member {
  readonly datatype: Sort;
  readonly variant: number;
  readonly field: number;
}

/** A member with all its arguments. */
export interface MemberCall extends Member {
  readonly head: Term;
  readonly args: readonly Term[];
}

export class Datatype {
  readonly variants: readonly Variant[];
  private readonly tagWidth: number;

  constructor(
    private readonly terms: Terms,
    readonly sort: Sort,
  ) {
    this.variants = terms.sorts.variants(sort);
    this.tagWidth = (this.variants.length - 1).toString(2).length;
  }

  member(variant: number, field: number): Term {
    const { terms, sort } = this;
    const { sorts } = terms;
    const { fields } = this.variants[variant];
    const own =
      field === CONSTRUCTOR
        ? fields.reduceRight((result, it) => sorts.array(it.sort, result), sort)
        : sorts.array(sort, field === TAG ? bitVector(this.tagWidth) : fields[field].sort);
    return terms.member({ datatype: sort, variant, field }, own);
  }

  make(variant: number, fields: readonly Term[]): Term {
    const head = this.member(variant, CONSTRUCTOR);
    return fields.reduce((made, field) => this.terms.make(Op.Select, made, field), head);
  }

  get(variant: number, field: number, value: Term): Term {
    return this.terms.make(Op.Select, this.member(variant, field), value);
  }

  tag(value: Term): Term {
    return this.get(0, TAG, value);
  }

  /** The tag of a constructor's values. */
  position(variant: number): Term {
    return this.terms.constant(this.tagWidth, BigInt(variant));
  }

  /** The formula that a constructor has made the value. */
  test(variant: number, value: Term): Term {
    if (this.variants.length === 1) return TRUE;
    return this.terms.equal(this.tag(value), this.position(variant));
  }
}

/** The term as a member with all its arguments, if it is one. */
export function callIn(terms: Terms, term: Term): MemberCall | undefined {
  if (!terms.sorts.hasDatatypes) return undefined;
  const args: Term[] = [];
  let head = term;
  for (; terms.op(head) === Op.Select; head = terms.operand(head, 0)) {
    args.push(terms.operand(head, 1));
  }
  if (terms.op(head) !== Op.Member) return undefined;
  const member = terms.memberOf(head);
  if (args.length !== parametersOf(terms, member).length) return undefined;
  return { ...member, head, args: args.reverse() };
}

/** A member that lacks its arguments, as a lambda whose body gives it them all. */
export function asLambda(terms: Terms, member: Term): Term {
  const sorts = parametersOf(terms, terms.memberOf(member));
  const body = sorts.reduce(
    (partial, sort, i) => terms.make(Op.Select, partial, terms.bound(sorts.length - 1 - i, sort)),
    member,
  );
  return sorts.reduceRight((inner, sort) => terms.lambda(sort, inner), body);
}

function parametersOf(terms: Terms, { datatype, variant, field }: Member): Sort[] {
  if (field !== CONSTRUCTOR) return [datatype];
  return terms.sorts.variants(datatype)[variant].fields.map(({ sort }) => sort);
}

/** The name by which a certificate knows a member. */
export function memberName(terms: Terms, member: Term): string {
  const { datatype, variant, field } = terms.memberOf(member);
  const { name, fields } = terms.sorts.variants(datatype)[variant];
  if (field === TAG) return "\\tag";
  return field === CONSTRUCTOR ? `\\new ${name}` : `\\get ${fields[field].name}`;
}
