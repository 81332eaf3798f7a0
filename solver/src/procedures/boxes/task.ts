/** What the searches of this folder share: the problem as trees, solvers for its encodings, and models. */
import { Unevaluable } from "../../term/evaluator";
import type { Work } from "../../term/meter";
import type { Term } from "../../term/terms";
import { declaredSortsOf } from "../../term/universe";
import { valueTerm } from "../../term/values";
import { symbolsOf } from "../../term/walk";
import { evaluatorOf } from "../model";
import type { Options } from "../options";
import type { Context, Model, Verdict } from "../procedure";
import { Prover } from "../quantifiers/prover";
import type { Consequence } from "./bound";
import type { Encoder } from "./encoder";
import { Intervals } from "./intervals";
import type { Tables } from "./tables";
import { Forest, holdsIntegers } from "./trees";

/** The options of a solver for an encoding. Its products are as narrow as they can be, so all get circuits. */
export const ON_BITS: Partial<Options> = {
  integersAsBits: "never",
  bitsAsIntegers: "never",
  abstraction: false,
  approximateWidths: false,
  unconstrained: false,
  finiteModels: false,
  localSearch: "none",
  localSearchOnly: false,
};

export interface Task {
  readonly context: Context;
  readonly goals: readonly Consequence[];
  readonly forest: Forest;
  /** The bounds that every solution obeys. */
  readonly intervals: Intervals;
}

export function* taskFor(context: Context, goals: readonly Consequence[]): Work<Task> {
  const forest = new Forest(context.rewriter, context.effort);
  yield* forest.add(goals);
  const intervals = new Intervals(forest.steps, forest, context.effort);
  yield* intervals.start();
  return { context, goals, forest, intervals };
}

/** Reads a model of an encoding back, and gives it if the goals hold in it. */
export function* decode(
  { context, goals, forest }: Task,
  encoder: Encoder,
  found: Model,
  tables?: Tables,
): Work<Verdict | undefined> {
  if (forest.hasHiddenIntegers) return undefined;
  const { terms } = context.rewriter;
  const onBits = evaluatorOf(terms, found);
  const valueOf = (symbol: Term): Term | undefined => {
    const sort = terms.sort(symbol);
    const word = encoder.words.get(symbol);
    if (word) return terms.integer(encoder.arithmetic.valueOf(word, onBits.bits(word.bits)));
    const table = tables?.symbols.get(symbol);
    if (table) return valueTerm(terms, sort, tables!.value(sort, onBits.value(table)));
    return holdsIntegers(terms, sort) ? undefined : onBits.valueTerm(symbol);
  };
  try {
    // The values are copied, since the SAT core goes with its solver.
    const formulas = goals.map((goal) => goal.formula);
    const values = new Map<Term, Term | undefined>();
    yield* terms.meter.each(symbolsOf(terms, formulas), (x) => values.set(x, valueOf(x)));
    for (const sort of declaredSortsOf(terms, formulas)) {
      values.set(terms.sizeSymbol(sort), found(terms.sizeSymbol(sort)));
    }
    const model: Model = (symbol) => values.get(symbol);
    const evaluator = Prover.of(context).evaluator(model);
    for (const formula of formulas) {
      yield* evaluator.prepare(formula);
      if (evaluator.bits(formula) === 0n) return undefined;
    }
    return { status: "sat", model };
  } catch (error) {
    if (error instanceof Unevaluable) return undefined;
    throw error;
  }
}
