/**
 * Instances of the laws of a datatype, with their proofs. tscheck builds the laws from the declaration,
 * as quantified formulas, and an instance follows from one by the ordinary axiom for `forall`. The
 * quantified formulas are made only when a certificate needs them: the search never sees one.
 */
import type { Lemmas } from "../bitblast/lemmas";
import type { Fact, Goal } from "../proof/facts";
import { Datatype } from "../term/datatypes";
import { Op } from "../term/operators";
import type { Sort } from "../term/sorts";
import type { Term } from "../term/terms";
import { eliminate } from "./quantifiers/steps";

type Body = (args: readonly Term[]) => Term;

export class Laws {
  readonly datatype: Datatype;
  private readonly stated = new Map<Term, Fact>();

  constructor(
    private readonly lemmas: Lemmas,
    sort: Sort,
  ) {
    this.datatype = new Datatype(lemmas.terms, sort);
  }

  /** What a constructor makes has its tag, and its arguments as fields. */
  projection(variant: number, fields: readonly Term[]): Goal {
    const { datatype } = this;
    const { terms } = this.lemmas;
    return this.instance(fields, (args) => {
      const made = datatype.make(variant, args);
      const equations = args.map((arg, i) => terms.equal(datatype.get(variant, i, made), arg));
      return equations.reduce((p, q) => terms.make(Op.And, p, q), datatype.test(variant, made));
    });
  }

  /** The fields of a value, if a constructor has made it. */
  fieldsOf(variant: number, value: Term): Term[] {
    const { datatype } = this;
    return datatype.variants[variant].fields.map((_, i) => datatype.get(variant, i, value));
  }

  /** A value with a constructor's tag is what that constructor makes of the value's fields. */
  expansion(variant: number, value: Term): Goal {
    const { datatype } = this;
    const { terms } = this.lemmas;
    return this.instance([value], ([x]) => {
      const differs = terms.not(terms.equal(x, datatype.make(variant, this.fieldsOf(variant, x))));
      return terms.not(terms.make(Op.And, datatype.test(variant, x), differs));
    });
  }

  /** Each tag is some constructor's. */
  range(value: Term): Goal {
    const { datatype } = this;
    const { terms } = this.lemmas;
    const last = datatype.position(datatype.variants.length - 1);
    return this.instance([value], ([x]) => terms.not(terms.make(Op.Ult, last, datatype.tag(x))));
  }

  private instance(args: readonly Term[], body: Body): Goal {
    const { lemmas, stated } = this;
    const { terms, proof } = lemmas;
    const formula = body(args);
    const fact = proof.later(() => {
      const sorts = args.map((arg) => terms.sort(arg));
      const law = sorts.reduceRight(
        (inner, sort) => terms.make(Op.Forall, terms.lambda(sort, inner)),
        body(sorts.map((sort, i) => terms.bound(sorts.length - 1 - i, sort))),
      );
      if (!stated.has(law)) stated.set(law, proof.law(law));
      if (args.length === 0) return stated.get(law)!;
      return proof.cut(formula, eliminate(lemmas, law, args), [stated.get(law)!]);
    });
    return { formula, fact };
  }
}

const shared = new WeakMap<Lemmas, Map<Sort, Laws>>();

/** The laws of a datatype. They are shared, so that a certificate states each once. */
export function lawsOf(lemmas: Lemmas, sort: Sort): Laws {
  if (!shared.has(lemmas)) shared.set(lemmas, new Map());
  const known = shared.get(lemmas)!;
  if (!known.has(sort)) known.set(sort, new Laws(lemmas, sort));
  return known.get(sort)!;
}
