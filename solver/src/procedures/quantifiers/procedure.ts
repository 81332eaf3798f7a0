/**
 * Counterexample-guided instantiation. A quantified formula is an atom to the SAT core. One that a
 * candidate makes false is Skolemised. One that it makes true goes to the dual solver with the
 * candidate's values put in, and a counterexample leads to instances. Before those are learnt,
 * synthesis and diagrams may propose a better model than the candidate.
 */
import type { BitSolver } from "../../bitblast/bit-solver";
import type { Sequent } from "../../proof/facts";
import { Blocks } from "../../simplify/quantifiers/blocks";
import { type Term, TRUE } from "../../term/terms";
import { subterms } from "../../term/walk";
import { Stopped } from "../limits";
import { zeroFor } from "../model";
import type { Candidate, Context, Examination, Model, Procedure } from "../procedure";
import { modelByDiagrams } from "./bdd/readings";
import { FiniteInstances } from "./finite/instances";
import { differencesOf, readsOf } from "./matching";
import { Prover } from "./prover";
import { isEnabled, Schedule } from "./schedule";
import { attempt, type Ground, type Situation } from "./situation";
import { FunctionSynthesis } from "./synthesis/functions";
import { Universal } from "./universal";

type Values = ReadonlyMap<Term, Term>;

/** This many conflicts are as much effort as one counterexample. */
const CONFLICTS_AN_EFFORT = 500;
/** Between its turns, synthesis of functions gets a few steps in every early round, and then less often. */
const QUICK_SYNTHESIS = { steps: 200, earlyRounds: 16, interval: 4 };

class Quantifiers implements Procedure {
  private readonly blocks: Blocks;
  private readonly universals = new Map<Term, Universal>();
  /** The body of each Skolemised formula. */
  private readonly skolemised = new Map<Term, Term>();
  private readonly finite: FiniteInstances;
  private readonly synthesis: Schedule;
  private readonly diagrams: Schedule;
  private rounds = 0;
  private syntheses = 0;

  constructor(
    private readonly context: Context,
    private readonly bits: BitSolver,
  ) {
    this.blocks = Blocks.of(context.rewriter);
    this.finite = new FiniteInstances(context);
    this.synthesis = new Schedule(context.options, "synthesis");
    this.diagrams = new Schedule(context.options, "bdd");
  }

  private get labour(): number {
    return Math.floor(this.bits.sat.conflicts / CONFLICTS_AN_EFFORT);
  }

  claims(term: Term): boolean {
    return this.blocks.isBlock(term);
  }

  examine(candidate: Candidate): Examination {
    const universals = new Set<Term>();
    const consequences: Term[] = [];
    const proposal = new Map<Term, Term>();
    return {
      check: (formulas) => {
        for (const formula of formulas) {
          if (candidate.holds(formula)) universals.add(formula);
          // Asking makes them relevant, so that the candidate is a true model of each.
          for (const consequence of this.consequencesOf(formula, candidate)) {
            if (candidate.holds(consequence)) consequences.push(consequence);
          }
        }
      },
      finish: (model) =>
        universals.size > 0 && proposal.size === 0
          ? this.finish(
              {
                model: remembering(model),
                roots: candidate.roots(),
                consequences,
                universals,
                termsOf: (sort) => candidate.termsOf(sort),
              },
              candidate,
              proposal,
            )
          : undefined,
      interpret: (symbol) => proposal.get(symbol),
    };
  }

  private consequencesOf(formula: Term, candidate: Candidate): Iterable<Term> {
    const { context, universals, skolemised } = this;
    if (candidate.holds(formula)) {
      if (!universals.has(formula)) universals.set(formula, new Universal(context, formula));
      return universals.get(formula)!.instances;
    }
    if (skolemised.has(formula)) return [context.rewriter.terms.not(skolemised.get(formula)!)];
    const { body, fact } = this.blocks.skolemise(formula);
    skolemised.set(formula, body);
    context.count("Skolemisations");
    candidate.learn({ hypotheses: [body], conclusion: formula, fact });
    return [];
  }

  /** Passes the candidate, or fills in a proposal that is a model, or learns instances. */
  private *finish(
    situation: Situation,
    candidate: Candidate,
    proposal: Map<Term, Term>,
  ): Generator<void, void> {
    const { context } = this;
    const lemmas: Sequent[] = [];
    if (yield* this.verify(situation, lemmas)) return;
    const isFinite = [...situation.universals].every((it) =>
      this.finite.covers(this.blocks.open(it)),
    );
    for (const [technique, values] of isFinite ? [] : this.proposals(situation)) {
      if (!values) continue;
      const model: Model = (symbol) => values.get(symbol) ?? situation.model(symbol);
      if (technique === "synthesis" && !(yield* this.verify({ ...situation, model }, lemmas))) {
        continue;
      }
      const evaluator = Prover.of(context).evaluator(model);
      if (!attempt(() => situation.roots.every((root) => evaluator.bits(root) === 1n))) continue;
      context.count(`models by ${technique}`);
      for (const [symbol, value] of values) proposal.set(symbol, value);
      return;
    }
    if (lemmas.length === 0) throw new Stopped("incomplete");
    for (const lemma of lemmas) {
      this.universals.get(lemma.hypotheses[0])!.instances.add(lemma.conclusion);
      candidate.learn(lemma);
    }
  }

  private *proposals(situation: Situation): Generator<[technique: string, Values | undefined]> {
    const { context, blocks } = this;
    const round = ++this.rounds;
    const { steps, earlyRounds, interval } = QUICK_SYNTHESIS;
    const isQuick =
      isEnabled(context.options, "synthesis") && (round <= earlyRounds || round % interval === 0);
    const terms = this.synthesis.take(round + this.labour) || (isQuick ? steps : 0);
    if (terms) {
      const inSteps = this.syntheses++ % 2 === 1;
      yield [
        "synthesis",
        attempt(() => new FunctionSynthesis(context, situation, inSteps).run(terms)),
      ];
    }
    const nodes = this.diagrams.take(round + this.labour);
    if (nodes) {
      const whole = situation.roots.reduce((x, y) => context.rewriter.build.and(x, y), TRUE);
      yield ["diagrams", modelByDiagrams(blocks, whole, nodes, context.limits.poll)];
    }
  }

  /** Whether the formulas that are taken for true hold in the model. If not, it adds to the lemmas. */
  private *verify(situation: Situation, lemmas: Sequent[]): Generator<void, boolean> {
    const { universals } = situation;
    const { terms } = this.context.rewriter;
    const prover = Prover.of(this.context);
    const ground = this.groundOf(situation);
    const { evaluator } = ground;
    const all = [...universals].map((formula) => this.universals.get(formula)!);
    if (!this.finite.respectsDomains(all, ground, lemmas)) return false;
    let hold = true;
    // Inner formulas come first: until they hold, the instances that they stand in say little.
    for (const formula of [...universals].reverse()) {
      const universal = this.universals.get(formula)!;
      const { block, symbols } = universal;
      if (!hold && this.blocks.isQuantified(block.body)) continue;
      const isTrue = yield* this.finite.verify(universal, ground, lemmas);
      hold &&= isTrue !== false;
      if (isTrue !== undefined) continue;
      const { counterexample } = yield* prover.decide(prover.query(block, evaluator));
      if (!counterexample) continue;
      hold = false;
      const point = new Map(symbols.map((x) => [x, evaluator.valueTerm(x)]));
      for (const x of block.variables) point.set(x, counterexample.get(x) ?? zeroFor(terms, x));
      lemmas.push(...(yield* universal.refute(point, ground, this.labour)));
    }
    this.finite.confine(all, lemmas);
    return hold;
  }

  private groundOf({ model, roots, consequences, termsOf }: Situation): Ground {
    const { terms } = this.context.rewriter;
    const formulas = roots.concat(consequences);
    const isGround = (term: Term): boolean =>
      terms.loose(term) === 0 && !this.blocks.isQuantified(term);
    let all: Term[] | undefined;
    let reads: Term[] | undefined;
    return {
      model,
      termsOf,
      evaluator: Prover.of(this.context).evaluator(model),
      terms: () => (all ??= subterms(terms, formulas).filter(isGround)),
      reads: () => (reads ??= [...readsOf(terms, formulas), ...differencesOf(terms, roots)]),
    };
  }
}

/** Asks once about each symbol: the value of an array takes long to put together. */
function remembering(model: Model): Model {
  const values = new Map<Term, Term | undefined>();
  return (symbol) => {
    if (!values.has(symbol)) values.set(symbol, model(symbol));
    return values.get(symbol);
  };
}

export function quantifiers(context: Context, bits: BitSolver): Procedure {
  return new Quantifiers(context, bits);
}
