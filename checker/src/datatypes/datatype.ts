// A datatype without recursion, in the kernel. It is a declared sort with three kinds of members: a
// constructor `\new C`, a getter `\get s` for each field, and `\tag`, which gives the position of a
// value's constructor. Members are arrays, applied by `select`. They are no symbols: a model cannot
// give them, and the rule `instance` cannot replace them.
//
// All that a proof can know of the members is the laws below. They are true of the real datatype,
// whatever a getter gives for a value of another constructor.
import { fail } from "../support/mismatch";
import { arrayOf, bitVec, type Sort } from "../term/sorts";
import type { Term, Terms } from "../term/terms";

/** `S` stands for the sort. While a declaration is read, it is not yet one of the kernel. */
export interface Field<S = Sort> {
  readonly name: string;
  readonly sort: S;
}

/** A constructor with its fields. */
export interface Variant<S = Sort> {
  readonly name: string;
  readonly fields: readonly Field<S>[];
}

/** The same constructors, with another sort for each field. */
export function withSorts<S, T>(all: readonly Variant<S>[], map: (sort: S) => T): Variant<T>[] {
  return all.map(({ name, fields }) => ({
    name,
    fields: fields.map((field) => ({ name: field.name, sort: map(field.sort) })),
  }));
}

export class Datatype {
  readonly tag: Term;
  /** Two declarations are the same exactly if this is. */
  readonly key: string;
  private readonly tagWidth: number;

  constructor(
    private readonly terms: Terms,
    readonly sort: Sort,
    readonly variants: readonly Variant[],
  ) {
    if (variants.length === 0) fail("a constructor", "none");
    const fields = variants.flatMap((variant) => variant.fields);
    for (const named of [variants, fields]) {
      const names = new Set(named.map(({ name }) => name));
      if (names.size < named.length) fail("distinct names", `one twice in ${sort.shortText}`);
    }
    this.tagWidth = (variants.length - 1).toString(2).length;
    this.tag = terms.symbol("\\tag", arrayOf(sort, bitVec(this.tagWidth)));
    this.key = JSON.stringify(withSorts(variants, ({ id }) => id));
  }

  maker({ name, fields }: Variant): Term {
    const sort = fields.reduceRight((result, field) => arrayOf(field.sort, result), this.sort);
    return this.terms.symbol(`\\new ${name}`, sort);
  }

  getter({ name, sort }: Field): Term {
    return this.terms.symbol(`\\get ${name}`, arrayOf(this.sort, sort));
  }

  /** The value that the kth constructor makes of these fields. */
  make(k: number, fields: readonly Term[]): Term {
    return fields.reduce((made, field) => this.select(made, field), this.maker(this.variants[k]));
  }

  /** The formula that the kth constructor has made the value. */
  test(k: number, value: Term): Term {
    if (this.variants.length === 1) return this.terms.true;
    return this.terms.apply("=", [this.select(this.tag, value), this.position(k)]);
  }

  /** SMT-LIB's selector. On another constructor it is unspecified, so an ordinary symbol gives it. */
  selection(k: number, i: number, value: Term): Term {
    const { terms } = this;
    const field = this.variants[k].fields[i];
    const getter = this.getter(field);
    const proper = this.select(getter, value);
    if (this.variants.length === 1) return proper;
    const unspecified = this.select(terms.symbol(`\\else ${field.name}`, getter.sort), value);
    return terms.apply("ite", [this.test(k, value), proper, unspecified]);
  }

  laws(): Term[] {
    const ofVariants = this.variants.flatMap((_, k) => [this.projection(k), this.expansion(k)]);
    return [...ofVariants, this.range()];
  }

  /** What a constructor makes has its tag, and its arguments as fields. */
  private projection(k: number): Term {
    const { terms } = this;
    const { fields } = this.variants[k];
    const sorts = fields.map(({ sort }) => sort);
    const args = terms.variables(sorts);
    const made = this.make(k, args);
    let law = this.test(k, made);
    for (const [i, field] of fields.entries()) {
      const equation = terms.apply("=", [this.select(this.getter(field), made), args[i]]);
      law = terms.apply("and", [law, equation]);
    }
    return terms.forall(sorts, law);
  }

  /** A value with a constructor's tag is what that constructor makes of the value's fields. */
  private expansion(k: number): Term {
    const { terms } = this;
    const x = terms.bound(0, this.sort);
    const fields = this.variants[k].fields.map((field) => this.select(this.getter(field), x));
    const differs = terms.apply("not", [terms.apply("=", [x, this.make(k, fields)])]);
    const exception = terms.apply("and", [this.test(k, x), differs]);
    return terms.forall([this.sort], terms.apply("not", [exception]));
  }

  /** Each tag is some constructor's. */
  private range(): Term {
    const { terms } = this;
    const tag = this.select(this.tag, terms.bound(0, this.sort));
    const isBeyond = terms.apply("bvult", [this.position(this.variants.length - 1), tag]);
    return terms.forall([this.sort], terms.apply("not", [isBeyond]));
  }

  private position(k: number): Term {
    return this.terms.constant(this.tagWidth, BigInt(k));
  }

  private select(array: Term, index: Term): Term {
    return this.terms.apply("select", [array, index]);
  }
}
