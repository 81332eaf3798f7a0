/**
 * Datatypes without recursion, by instances of their laws on demand.
 *
 * To the other procedures a datatype is a declared sort, and its members are unknown functions. A
 * candidate that they have passed can then be wrong in three ways, and each has its law:
 *
 * - A constructor's application may have another tag or other fields. It gets its projection as soon
 *   as it is relevant.
 * - A tag may be no constructor's. It gets its range.
 * - Two classes of terms may have the same tag and fields, and so be one real value. Each is expanded
 *   into a constructor's application, after which congruence merges them or their fields part.
 *
 * An expansion reads every field, which is costly for a record that holds a circuit's whole state. So
 * it is left out if the goals hold in the real values all the same.
 *
 * This ends, since a term is expanded once for each constructor, and its fields have simpler sorts.
 */
import type { Goal } from "../../proof/facts";
import { type Laws, lawsOf } from "../../simplify/laws";
import { callIn, CONSTRUCTOR } from "../../term/datatypes";
import { type Evaluator, Unevaluable } from "../../term/evaluator";
import { PAUSE, type Work } from "../../term/meter";
import { Op } from "../../term/operators";
import { isDatatype, type Sort } from "../../term/sorts";
import type { Term, Terms } from "../../term/terms";
import { Stopped } from "../limits";
import { evaluatorOf } from "../model";
import type { Candidate, Context, Examination, Model, Procedure } from "../procedure";
import { Classes } from "./classes";

/** With at most this many constructors, a term is expanded for all of them at once. */
const FEW_VARIANTS = 4;

/** The terms that have one value in a candidate. */
interface Class {
  readonly element: Term;
  /** The term to which laws are applied: a constructor's application, if the class has one. */
  term: Term;
  isConstructed: boolean;
}

class Datatypes implements Procedure {
  private readonly terms: Terms;
  /** The instances that have been learnt. */
  private readonly learnt = new Set<Term>();
  private readonly projected = new Set<Term>();

  constructor(private readonly context: Context) {
    this.terms = context.rewriter.terms;
  }

  claims(term: Term): boolean {
    return isDatatype(this.terms.sort(term));
  }

  examine(candidate: Candidate): Examination {
    const { terms } = this;
    const relevant: Term[] = [];
    let classes: Classes | undefined;
    return {
      check: (fresh) => {
        for (const term of fresh) {
          relevant.push(term);
          this.project(term, candidate);
          if (terms.op(term) === Op.Select) candidate.handOn(term);
        }
      },
      finish: (model) => {
        if (!terms.sorts.hasDatatypes) return undefined;
        classes = new Classes(terms, model);
        return this.finish(this.classify(relevant, candidate), classes, model, candidate);
      },
      interpret: (leaf) =>
        terms.op(leaf) === Op.Element && this.claims(leaf) ? classes?.valueOf(leaf) : undefined,
    };
  }

  private project(term: Term, candidate: Candidate): void {
    if (this.projected.has(term)) return;
    const call = callIn(this.terms, term);
    if (call?.field !== CONSTRUCTOR) return;
    this.projected.add(term);
    this.learn(this.lawsOf(call.datatype).projection(call.variant, call.args), candidate);
  }

  private classify(relevant: readonly Term[], candidate: Candidate): Class[] {
    const { terms } = this;
    const classes = new Map<Term, Class>();
    for (const term of relevant) {
      const element = terms.element(terms.sort(term), candidate.value(term));
      const isConstructed = this.projected.has(term);
      const known = classes.get(element);
      if (known?.isConstructed || (known && !isConstructed && known.term < term)) continue;
      classes.set(element, { element, term, isConstructed });
    }
    return [...classes.values()];
  }

  private *finish(
    all: readonly Class[],
    classes: Classes,
    model: Model,
    candidate: Candidate,
  ): Work {
    const { terms } = this;
    for (const { element, term } of all) {
      const laws = this.lawsOf(terms.sort(term));
      if (classes.tagOf(element) < laws.datatype.variants.length) continue;
      this.learn(laws.range(term), candidate);
    }
    if (candidate.rejected || all.length < 2) return;

    const evaluator = evaluatorOf(terms, model);
    const byValue = new Map<bigint, Class[]>();
    for (const each of all) {
      yield* evaluator.prepare(each.element);
      const value = evaluator.bits(each.element);
      if (!byValue.get(value)?.push(each)) byValue.set(value, [each]);
    }
    const clashing = [...byValue.values()].filter((list) => list.length > 1).flat();
    if (clashing.length === 0 || (yield* allHold(candidate.roots(), evaluator))) return;
    for (const { element, term, isConstructed } of clashing) {
      if (terms.meter.isDue()) yield PAUSE;
      if (!isConstructed) this.expand(term, classes.tagOf(element), candidate);
    }
    if (!candidate.rejected) throw new Stopped("incomplete");
  }

  private expand(term: Term, tag: number, candidate: Candidate): void {
    const laws = this.lawsOf(this.terms.sort(term));
    const { datatype } = laws;
    const { variants } = datatype;
    if (variants.length > 1) this.learn(laws.range(term), candidate);
    for (const variant of variants.length <= FEW_VARIANTS ? variants.keys() : [tag]) {
      this.learn(laws.expansion(variant, term), candidate);
      this.project(datatype.make(variant, laws.fieldsOf(variant, term)), candidate);
    }
  }

  private learn({ formula, fact }: Goal, candidate: Candidate): void {
    if (this.learnt.has(formula)) return;
    this.learnt.add(formula);
    this.context.count("datatype laws");
    candidate.watch({ hypotheses: [], conclusion: formula, fact });
  }

  private lawsOf(sort: Sort): Laws {
    return lawsOf(this.context.rewriter.lemmas, sort);
  }
}

/** Whether the formulas can be seen to hold without a search. */
function* allHold(formulas: readonly Term[], evaluator: Evaluator): Work<boolean> {
  try {
    for (const formula of formulas) {
      yield* evaluator.prepare(formula);
      if (evaluator.bits(formula) === 0n) return false;
    }
    return true;
  } catch (error) {
    if (error instanceof Unevaluable) return false;
    throw error;
  }
}

export function datatypes(context: Context): Procedure {
  return new Datatypes(context);
}
