/**
 * Quantifiers by instantiation. A quantified formula is an atom to the SAT core. One that a candidate
 * makes false is Skolemised. One that it makes true gets instances from two sides, which take turns
 * (`turns.ts`):
 *
 * - Matching (`ematching/`) instantiates it at the candidate's terms. That is cheap and finds the
 *   proofs of most verification conditions, but can never tell that the formula holds.
 * - A model check (`verifier.ts`) passes the formula, or finds a counterexample that leads to
 *   instances. Before those are learnt, synthesis and diagrams may propose a better model.
 *
 * If neither side has anything to add, the answer is `unknown`.
 */
import type { BitSolver } from "../../bitblast/bit-solver";
import type { Sequent } from "../../proof/facts";
import { Blocks } from "../../simplify/quantifiers/blocks";
import type { Work } from "../../term/meter";
import { type Term, TRUE } from "../../term/terms";
import { Stopped } from "../limits";
import { evaluatorOf } from "../model";
import type { Candidate, Context, Examination, Model, Procedure } from "../procedure";
import { modelByDiagrams } from "./bdd/readings";
import { Generations, MAX_GENERATION } from "./ematching/generations";
import { Graph } from "./ematching/graph";
import { Rounds } from "./ematching/rounds";
import { Prover } from "./prover";
import { isEnabled, Schedule } from "./schedule";
import { attempt, type Situation } from "./situation";
import { FunctionSynthesis } from "./synthesis/functions";
import { TICKS_A_CHECK, Turns } from "./turns";
import { Universal } from "./universal";
import { type Finding, Verifier } from "./verifier";

type Values = ReadonlyMap<Term, Term>;

/** This many conflicts are as much effort as one counterexample. */
const CONFLICTS_AN_EFFORT = 500;
/** Between its turns, synthesis of functions gets a few steps in every early round, and then less often. */
const QUICK_SYNTHESIS = { steps: 200, earlyRounds: 16, interval: 4 };
/** Where the model checks lead, matching looks for conflicts in this round, and at each doubling. */
const FIRST_CONFLICTS = 16;

class Quantifiers implements Procedure {
  private readonly blocks: Blocks;
  private readonly universals = new Map<Term, Universal>();
  /** The body of each Skolemised formula. */
  private readonly skolemised = new Map<Term, Term>();
  private readonly verifier: Verifier;
  private readonly generations: Generations;
  private readonly matching: Rounds;
  /** The formulas that are being decided, and the shares of the work on them. */
  private goals: readonly Term[] = [];
  private turns: Turns;
  private readonly synthesis: Schedule;
  private readonly diagrams: Schedule;
  private rounds = 0;
  private syntheses = 0;
  private nextConflicts = FIRST_CONFLICTS;

  constructor(
    private readonly context: Context,
    private readonly bits: BitSolver,
  ) {
    this.blocks = Blocks.of(context.rewriter);
    this.verifier = new Verifier(context, () => this.labour);
    this.turns = new Turns(context.effort);
    this.generations = new Generations(context.rewriter.terms);
    this.matching = new Rounds(context, this.generations, (lemma) =>
      this.instancesOf(lemma).has(lemma.conclusion),
    );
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
        this.noteGoals(candidate.roots());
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

  /** The SAT core may serve many checks, and what one has spent is not held against the next. */
  private noteGoals(goals: readonly Term[]): void {
    const earlier = this.goals;
    if (goals.length === earlier.length && goals.every((goal, i) => goal === earlier[i])) return;
    this.goals = goals;
    this.generations.enter(goals, 0);
    this.turns = new Turns(this.context.effort);
    for (const universal of this.universals.values()) universal.renew();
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
    this.generations.enter([body], this.generations.of(formula));
    context.count("Skolemisations");
    candidate.learn({ hypotheses: [body], conclusion: formula, fact });
    return [];
  }

  /** Passes the candidate, or fills in a proposal that is a model, or learns instances. */
  private *finish(situation: Situation, candidate: Candidate, proposal: Map<Term, Term>): Work {
    const { turns } = this;
    const { options } = this.context;
    const all = [...situation.universals].map((formula) => this.universals.get(formula)!);
    const matches = options.ematching && isEnabled(options, "inversion");
    const isShared = matches && all.some((it) => it.isUnbounded || it.isAdvised);
    const lemmas: Sequent[] = [];
    let finding: Finding | undefined;
    for (const side of isShared ? turns.order(all.length) : (["models"] as const)) {
      if (lemmas.length > 0 || finding === "holds") break;
      turns.begin(side);
      if (side === "models") finding = yield* this.checkModel(all, situation, proposal, lemmas);
      else yield* this.match(situation, candidate, false, lemmas);
    }
    while (finding === "unfinished" && lemmas.length === 0) {
      turns.begin("models");
      finding = yield* this.checkModel(all, situation, proposal, lemmas);
    }
    if (finding === "holds") return;
    if (matches && !isShared && this.rounds >= this.nextConflicts) {
      this.nextConflicts *= 2;
      yield* this.match(situation, candidate, true, lemmas);
    }
    if (lemmas.length === 0) throw new Stopped("incomplete");
    for (const lemma of lemmas) {
      this.instancesOf(lemma).add(lemma.conclusion);
      candidate.learn(lemma);
    }
  }

  /** The instances so far of the formula that a lemma instantiates. */
  private instancesOf({ hypotheses }: Sequent): Set<Term> {
    return this.universals.get(hypotheses[0])!.instances;
  }

  private *match(
    { model, universals }: Situation,
    candidate: Candidate,
    onlyConflicts: boolean,
    lemmas: Sequent[],
  ): Work {
    const { terms } = this.context.rewriter;
    const evaluator = evaluatorOf(terms, model, (formula) => universals.has(formula));
    const graph = new Graph(terms, evaluator, candidate.relevantTerms(), this.generations);
    const found = yield* this.matching.instances(universals, graph, onlyConflicts);
    for (const lemma of found) lemmas.push(lemma);
  }

  /** Whether the candidate is a model, or can be made one by a proposal. If not, it adds to the lemmas. */
  private *checkModel(
    all: readonly Universal[],
    situation: Situation,
    proposal: Map<Term, Term>,
    lemmas: Sequent[],
  ): Work<Finding> {
    const { context, verifier, generations } = this;
    const found: Sequent[] = [];
    const finding = yield* verifier.verify(all, situation, found);
    if (finding === "holds") return finding;
    const isFinite = all.every(({ block }) => verifier.finite.covers(block));
    const isUnbounded = all.some((universal) => universal.isUnbounded);
    for (const [technique, values] of isFinite ? [] : this.proposals(situation)) {
      if (isUnbounded) context.effort.spend(TICKS_A_CHECK * all.length);
      if (!values) continue;
      const model: Model = (symbol) => values.get(symbol) ?? situation.model(symbol);
      if (technique === "synthesis") {
        if ((yield* verifier.verify(all, { ...situation, model }, found)) !== "holds") continue;
      }
      const evaluator = Prover.of(context).evaluator(model);
      if (!attempt(() => situation.roots.every((root) => evaluator.bits(root) === 1n))) continue;
      context.count(`models by ${technique}`);
      for (const [symbol, value] of values) proposal.set(symbol, value);
      return "holds";
    }
    for (const lemma of found) {
      const generation = generations.enterNext(lemma.conclusion);
      if (generation <= MAX_GENERATION || !isUnbounded) lemmas.push(lemma);
    }
    return finding;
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
