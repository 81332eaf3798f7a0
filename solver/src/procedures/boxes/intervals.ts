/**
 * Interval propagation on constraint trees. Each node's equation is solved in turn for the node and for
 * its operands, and each asserted atom passes bounds between its sides. Every bound comes with a proof,
 * so a variable that ends up with two of them can be given bits without losing a solution.
 */
import { roughLength } from "../../term/integers";
import { PAUSE, type Work } from "../../term/meter";
import { Op } from "../../term/operators";
import { FALSE, type Term, type Terms } from "../../term/terms";
import type { Effort } from "../effort";
import {
  addUp,
  type Bound,
  derive,
  end,
  type Interval,
  isTighter,
  needsOf,
  type Proved,
} from "./bound";
import { choiceBound, decide, type Decision } from "./choices";
import { quotientBound, remainderBound } from "./division";
import { Domains } from "./domains";
import { capacity, unsignedRange } from "./images";
import { type Factor, factorBound, productBound } from "./products";
import { HIGH, LOW, opposite, type Side, SIDES, type Steps } from "./steps";
import { atomOf, type Forest, isAtom } from "./trees";

/** Constraints in a circle can move a bound for ever. It is left alone after so many changes. */
const MAX_CHANGES = 24;
/** A bound of more bits is of no use to a circuit. */
const MAX_LENGTH = 1024;
const TICKS_A_REVISION = 50;

interface State extends Factor {
  low?: Bound;
  high?: Bound;
  changes: number;
}

/** A fact whose polynomial, times `sign`, is `above - below - gap`, and so is not negative. */
interface Order extends Proved {
  readonly below: Term;
  readonly above: Term;
  readonly gap: bigint;
  readonly sign: bigint;
}

/** That a choice equals one of its branches. */
export interface Branch extends Proved {
  readonly term: Term;
}

export class Intervals {
  /** A proof of `false`, once an interval is empty. */
  conflict?: Proved;
  /** The choices whose conditions are decided. */
  readonly branches = new Map<Term, Branch>();
  private readonly terms: Terms;
  private readonly states = new Map<Term, State>();
  /** For each node, the terms that must be revised when it changes: its parents, and asserted literals. */
  private watchers = new Map<Term, Term[]>();
  private orders = new Map<Term, Order[]>();
  private readonly pending = new Set<Term>();

  constructor(
    private readonly steps: Steps,
    private readonly forest: Forest,
    private readonly effort: Effort,
  ) {
    this.terms = steps.terms;
  }

  /** Works out the bounds that follow from the forest's goals. */
  *start(): Work {
    const { terms, forest } = this;
    const domains = new Domains(forest);
    yield* terms.meter.each(forest.goals, (goal) => {
      if (atomOf(terms, goal.formula)) this.watchGoal(goal.formula, goal);
      else for (const bound of domains.boundsOf(goal)) this.tighten(bound);
    });
    yield* terms.meter.each(forest.order, (term) => this.watchNode(term));
    yield* this.propagate();
  }

  /** A copy in which more can be assumed. Its proofs are made by `steps`. */
  fork(steps: Steps): Intervals {
    const copy = new Intervals(steps, this.forest, this.effort);
    copy.watchers = this.watchers;
    copy.orders = this.orders;
    for (const [term, state] of this.states) copy.states.set(term, { ...state, changes: 0 });
    this.effort.spend(10 * this.states.size);
    return copy;
  }

  of(term: Term): Factor {
    return this.state(term);
  }

  tighten(bound: Bound | undefined): void {
    if (!bound || !this.improves(bound.term, bound.side, bound.value)) return;
    const state = this.state(bound.term);
    state[bound.side === LOW ? "low" : "high"] = bound;
    state.changes++;
    const { low, high } = state;
    if (low && high && low.value > high.value) this.refute(low, high);
    if (this.terms.arity(bound.term) > 0) this.pending.add(bound.term);
    for (const watcher of this.watchers.get(bound.term) ?? []) this.pending.add(watcher);
  }

  *propagate(): Work {
    const { pending, effort } = this;
    for (const term of pending) {
      if (this.conflict) return;
      pending.delete(term);
      this.revise(term);
      effort.spend(TICKS_A_REVISION);
      if (effort.isStepOver()) yield;
      if (this.terms.meter.isDue()) yield PAUSE;
    }
  }

  private state(term: Term): State {
    const { steps, terms } = this;
    let state = this.states.get(term);
    if (state) return state;
    const [low, high] = SIDES.map((side) =>
      terms.isNumeral(term) ? addUp(steps, [term, side, terms.value(term)], [], []) : undefined,
    );
    this.states.set(term, (state = { term, low, high, changes: 0 }));
    return state;
  }

  private improves(term: Term, side: Side, value: bigint): boolean {
    const state = this.state(term);
    const known = end(state, side);
    if (!known) return roughLength(value) <= MAX_LENGTH;
    if (!isTighter(side, value, known.value)) return false;
    return state.changes < MAX_CHANGES && roughLength(value) <= MAX_LENGTH;
  }

  private refute(low: Bound, high: Bound): void {
    const { steps } = this;
    const parts = [low, high].map(({ fact }) => [1n, fact] as const);
    const fact = steps.proof.later(() => steps.combine(FALSE, parts, [low.term]));
    this.conflict ??= { fact, needs: needsOf([low, high]) };
  }

  private watch(watcher: Term, nodes: readonly Term[]): void {
    for (const node of nodes) {
      if (this.terms.isNumeral(node) || !this.terms.isInteger(node)) continue;
      if (!this.watchers.get(node)?.push(watcher)) this.watchers.set(node, [watcher]);
    }
    this.pending.add(watcher);
  }

  private watchNode(term: Term): void {
    const { terms } = this;
    if (!terms.isInteger(term) || terms.arity(term) === 0) return;
    this.watch(term, terms.operands(term));
    if (terms.op(term) !== Op.Ite) return;
    const atom = atomOf(terms, terms.operand(term, 0));
    if (atom) this.watch(term, this.forest.parts(atom));
  }

  private watchGoal(literal: Term, { fact: given, needs }: Proved): void {
    const { terms, forest } = this;
    const atom = atomOf(terms, literal)!;
    if (atom !== literal && terms.op(atom) === Op.Equal) return;
    const [x, y] = forest.parts(atom);
    const fact = forest.steps.proof.later(() => forest.across(literal, given, true));
    const order = (below: Term, above: Term, gap: bigint, sign: bigint): Order => {
      return { below, above, gap, sign, fact, needs };
    };
    const orders = [atom === literal ? order(x, y, 0n, 1n) : order(y, x, 1n, 1n)];
    if (terms.op(atom) === Op.Equal) orders.push(order(y, x, 0n, -1n));
    this.orders.set(literal, orders);
    this.watch(literal, [x, y]);
  }

  private revise(term: Term): void {
    const { terms, steps } = this;
    if (!terms.isInteger(term)) return this.orders.get(term)!.forEach((it) => this.pass(it));
    const [x, y] = terms.operands(term);
    const op = terms.op(term);
    if (op === Op.Ite) return this.reviseChoice(term);
    for (const side of SIDES) {
      if (op === Op.Plus) this.reviseSum(term, side, x, y);
      else if (op === Op.Times) this.reviseProduct(term, side, this.of(x), this.of(y));
      else if (op === Op.Div) this.tighten(quotientBound(steps, term, side, this.of(x)));
      else if (op === Op.Mod) this.tighten(remainderBound(steps, term, side, this.of(y)));
      else if (op === Op.ToInteger) this.tighten(unsignedBound(steps, term, side));
    }
  }

  private pass(order: Order): void {
    const { steps } = this;
    const { below, above, gap, sign } = order;
    for (const side of SIDES) {
      const [from, to] = side === LOW ? [below, above] : [above, below];
      const bound = end(this.of(from), side);
      if (!bound || !this.improves(to, side, bound.value + side * gap)) continue;
      const parts = [[1n, bound.fact] as const, [sign, order.fact] as const];
      this.tighten(
        derive(steps, [to, side, bound.value + side * gap], [bound, order], (formula) =>
          steps.combine(formula, parts, [below, above]),
        ),
      );
    }
  }

  private reviseSum(sum: Term, side: Side, x: Term, y: Term): void {
    const offer = (term: Term, a: Interval, sign: Side, b: Interval): void => {
      const first = end(a, side);
      const second = end(b, sign === LOW ? side : opposite(side));
      if (!first || !second) return;
      const value = first.value + sign * second.value;
      if (!this.improves(term, side, value)) return;
      this.tighten(addUp(this.steps, [term, side, value], [first, second], [x, y]));
    };
    offer(sum, this.of(x), LOW, this.of(y));
    offer(x, this.of(sum), HIGH, this.of(y));
    offer(y, this.of(sum), HIGH, this.of(x));
  }

  private reviseProduct(product: Term, side: Side, x: Factor, y: Factor): void {
    const { steps, terms } = this;
    this.effort.spend(TICKS_A_REVISION);
    this.tighten(productBound(steps, product, side, x, y));
    for (const [factor, other] of [
      [x, y],
      [y, x],
    ]) {
      if (terms.isNumeral(factor.term)) continue;
      this.tighten(factorBound(steps, factor.term, side, this.of(product), other));
    }
  }

  private reviseChoice(choice: Term): void {
    const { steps, terms } = this;
    const branch = this.branches.get(choice) ?? this.branchOf(choice);
    if (branch) {
      this.branches.set(choice, branch);
      this.pass({ ...branch, below: choice, above: branch.term, gap: 0n, sign: 1n });
      this.pass({ ...branch, below: branch.term, above: choice, gap: 0n, sign: -1n });
      return;
    }
    for (const side of SIDES) {
      const [a, b] = [1, 2].map((i) => end(this.of(terms.operand(choice, i)), side));
      if (a && b) this.tighten(choiceBound(steps, choice, a, b));
    }
  }

  private branchOf(choice: Term): Branch | undefined {
    const { steps, terms } = this;
    const operands = terms.operands(choice);
    const decision = this.truthOf(operands[0]);
    if (!decision) return undefined;
    const { holds, needs } = decision;
    const fact = steps.proof.later(() =>
      steps.proof.applyAxiom(holds ? "ite-then" : "ite-else", operands, [decision.fact]),
    );
    return { term: operands[holds ? 1 : 2], fact, needs };
  }

  /** Whether a condition is asserted, or is an atom that the intervals decide. */
  private truthOf(condition: Term): Decision | undefined {
    const { steps, terms, forest } = this;
    for (const holds of [true, false]) {
      const goal = forest.goalFor(holds ? condition : terms.not(condition));
      if (goal) return { ...goal, holds };
    }
    if (!isAtom(terms, condition)) return undefined;
    const [x, y] = forest.parts(condition).map((side) => this.of(side));
    const decision = decide(steps, terms.op(condition), x, y);
    if (!decision) return undefined;
    const literal = decision.holds ? condition : terms.not(condition);
    return {
      ...decision,
      fact: steps.proof.later(() => forest.across(literal, decision.fact, false)),
    };
  }
}

/** A bound on `ubv_to_int` of a vector. */
export function unsignedBound(steps: Steps, term: Term, side: Side): Bound {
  const vector = steps.terms.operand(term, 0);
  const i = SIDES.indexOf(side);
  const value = capacity(steps.terms.width(vector), false)[i];
  return derive(steps, [term, side, value], [], () => unsignedRange(steps, vector)[i]);
}
