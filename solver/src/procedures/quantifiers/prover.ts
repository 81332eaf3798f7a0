/**
 * The dual solver. Whether a model satisfies `∀x. p(x)` is the question whether `p(x)` is valid with
 * the model's values put in, and a second solver answers that by refuting its negation. A refutation
 * is evidence for the certificate, and a model is a counterexample. The same questions come up in
 * round after round, so the answers are kept.
 */
import type { Fact, Goal } from "../../proof/facts";
import { PASSES } from "../../simplify/passes";
import { skeleton } from "../../simplify/passes/skeleton";
import { Preprocessor } from "../../simplify/preprocessor";
import { type Block, Blocks } from "../../simplify/quantifiers/blocks";
import { byConnectives } from "../../simplify/quantifiers/steps";
import type { Evaluator } from "../../term/evaluator";
import { FALSE, type Term, TRUE } from "../../term/terms";
import { universeOf, within } from "../../term/universe";
import { replace, symbolsOf } from "../../term/walk";
import { Stopped } from "../limits";
import { evaluatorOf } from "../model";
import type { Context, Model } from "../procedure";

/** A valid fact that concludes the formula, or values of its symbols that make it false. */
export type Validity =
  | { readonly fact: Fact; readonly counterexample?: undefined }
  | { readonly fact?: undefined; readonly counterexample: ReadonlyMap<Term, Term> };

/** Each alternation of quantifiers takes a solver, and a few frames of the stack. */
const MAX_ALTERNATIONS = 200;

const shared = new WeakMap<Context, Prover>();

/**
 * Decides whether a formula is valid, with a solver of its own on the negation: the dual solver.
 * That solver's quantifiers come back here, one alternation further in.
 */
export class Prover {
  readonly blocks: Blocks;
  private readonly decided = new Map<Term, Validity>();
  private depth = 0;

  private constructor(private readonly context: Context) {
    this.blocks = Blocks.of(context.rewriter);
  }

  static of(context: Context): Prover {
    let prover = shared.get(context);
    if (!prover) shared.set(context, (prover = new Prover(context)));
    return prover;
  }

  /** The term with a value for each of its symbols, but for those to `keep`. */
  ground(term: Term, evaluator: Evaluator, keep: readonly Term[] = []): Term {
    const { terms } = this.context.rewriter;
    const symbols = symbolsOf(terms, [term]).filter((symbol) => !keep.includes(symbol));
    return replace(terms, term, new Map(symbols.map((x) => [x, evaluator.valueTerm(x)])));
  }

  /** What is valid if the block holds under the evaluator. */
  query({ body, variables }: Block, evaluator: Evaluator): Term {
    const { terms } = this.context.rewriter;
    const sentence = this.ground(body, evaluator, variables);
    return within(terms, universeOf(terms, sentence, evaluator.sizeOf), sentence);
  }

  /** The proof of a formula, if it has been found valid. */
  recall(formula: Term): Fact | undefined {
    const { rewriter } = this.context;
    const fact = this.decided.get(rewriter.apply(formula))?.fact;
    return fact && rewriter.proof.convert(formula, fact, rewriter.equation(formula));
  }

  /** The `hints` are valid goals that may shorten the proof. */
  *decide(formula: Term, hints: readonly Goal[] = []): Generator<void, Validity> {
    const rewritten = this.context.rewriter.apply(formula);
    let validity = this.decided.get(rewritten);
    if (!validity) this.decided.set(rewritten, (validity = yield* this.solve(rewritten, hints)));
    return validity.fact ? { fact: this.recall(formula)! } : validity;
  }

  /** Evaluates in a model, and decides each quantified formula that it meets. */
  evaluator(model: Model): Evaluator {
    const { terms } = this.context.rewriter;
    const evaluator: Evaluator = evaluatorOf(terms, model, (formula) => {
      const block = this.blocks.open(formula);
      return terms.meter.finish(this.decide(this.query(block, evaluator))).fact !== undefined;
    });
    return evaluator;
  }

  private *solve(formula: Term, hints: readonly Goal[]): Generator<void, Validity> {
    const { context } = this;
    const { rewriter, limits } = context;
    const { terms, proof, lemmas } = rewriter;
    const claim = { hypotheses: [], conclusion: formula };
    if (formula === TRUE) return { fact: byConnectives(lemmas, claim, []) };
    if (formula === FALSE) return { counterexample: new Map() };
    if (this.depth === MAX_ALTERNATIONS) throw new Stopped("incomplete");
    context.count("dual checks");
    const negation = terms.not(formula);
    // The skeleton pass takes goals for units, which a goal with a hypothesis is not.
    const passes = PASSES.filter((pass) => pass !== skeleton);
    const preprocessor = new Preprocessor(rewriter, limits.poll, passes);
    const search = context.solver();
    this.depth++;
    try {
      const supposed = { formula: negation, fact: proof.suppose(negation) };
      const verdict = yield* search.run([], [], yield* preprocessor.simplify([supposed, ...hints]));
      if (verdict.status === "unsat") {
        const refutation = { hypotheses: [negation], conclusion: FALSE, fact: verdict.fact };
        return { fact: byConnectives(lemmas, claim, [refutation]) };
      }
      const found = this.evaluator((x) => preprocessor.replacement(x) ?? verdict.model(x));
      const symbols = symbolsOf(terms, [formula]);
      return { counterexample: new Map(symbols.map((x) => [x, found.valueTerm(x)])) };
    } finally {
      this.depth--;
      search.release();
    }
  }
}
