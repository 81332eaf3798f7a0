/**
 * The integer procedure's work on one candidate. It finds values that agree with the truth values
 * of the relevant atoms, or learns why there are none. Arrays and functions see integers only through
 * these values. So do bit-vectors: where a vector has both bits and an integer value, the two must
 * agree in the end.
 */
import { Op } from "../../term/operators";
import type { Term, Terms } from "../../term/terms";
import { Stopped } from "../limits";
import type { Candidate, Examination } from "../procedure";
import { type Constraint, type Point, Refuted } from "./constraint";
import { pinned } from "./decide";
import { variablesOf } from "./monomials";
import type { Refutation } from "./reasons";
import { System } from "./system";
import type { Theory } from "./theory";

/** The most vectors that are linked to their values for one candidate. */
const MAX_LINKS = 16;

export class Round implements Examination {
  private readonly terms: Terms;
  private readonly system: System;
  /** The variables whose values another procedure has seen. */
  private readonly shown = new Set<number>();
  /** The constraints before this one hold. */
  private settled = 0;

  constructor(
    private readonly theory: Theory,
    private readonly candidate: Candidate,
  ) {
    this.terms = theory.context.rewriter.terms;
    this.system = new System(theory, candidate);
  }

  *check(relevant: readonly Term[]): Generator<void, void> {
    const { theory, candidate, system } = this;
    for (const lemma of theory.bounds.lemmas()) candidate.learn(lemma);
    if (candidate.rejected) return;
    for (let batch = relevant; batch.length > 0; batch = candidate.more()) {
      yield* this.terms.meter.each(batch, (term) => system.take(term));
      system.close();
    }
    yield* this.settle();
  }

  valueFor(term: Term): bigint | undefined {
    const { terms, theory, system } = this;
    if (!terms.isInteger(term)) return undefined;
    const { integers } = theory.context.rewriter;
    const sum = integers.of(term);
    const variables = sum.variables.flatMap((monomial) => variablesOf(integers, monomial));
    for (const x of variables) {
      // Equal values would have to be told apart by lemmas, so free variables start with different ones.
      if (!system.variables.has(x) && !theory.values.has(x)) theory.values.set(x, BigInt(x));
    }
    system.mention(sum);
    system.close();
    if (this.settled < system.constraints.length) terms.meter.finish(this.settle());
    for (const x of variables) this.shown.add(x);
    return sum.valueAt(system.point);
  }

  /** Moves the integers to the bits if it can, and otherwise asks the bits to move. */
  *finish(): Generator<void, void> {
    const { theory, system } = this;
    const tied = [...system.variables.keys()].flatMap((variable) => {
      const value = system.valueOfBits(system.unknown(variable));
      return value === undefined ? [] : [{ variable, value }];
    });
    const apart = tied.filter(({ variable, value }) => system.point(variable) !== value);
    if (apart.length === 0) return;
    const all = system.constraints.concat(
      tied.map(({ variable, value }) => pinned(variable, value)),
    );
    const { point } = yield* theory.decider.attempt(all, system.point);
    if (point) {
      this.adopt(all, point);
      yield* this.settle();
      return this.candidate.reconsider();
    }
    apart.sort((a, b) => system.unknown(a.variable) - system.unknown(b.variable));
    for (const { variable, value } of apart.slice(0, MAX_LINKS)) this.link(variable, value);
  }

  interpret = (symbol: Term): Term | undefined => {
    const { terms, system } = this;
    const isVector = terms.isVector(symbol);
    if (isVector ? this.theory.bits.blaster.find(symbol) : !terms.isInteger(symbol))
      return undefined;
    const { integers } = this.theory.context.rewriter;
    const variable = integers.monomial([isVector ? terms.make(Op.ToInteger, symbol) : symbol]);
    if (!system.variables.has(variable)) return undefined;
    const value = system.point(variable);
    return isVector ? terms.constant(terms.width(symbol), value) : terms.integer(value);
  };

  /** Finds values for all the constraints so far, unless it rejects the candidate. */
  private *settle(): Generator<void, void> {
    const { system, candidate } = this;
    while (!candidate.rejected) {
      const components = system.brokenComponents(system.constraints.slice(this.settled));
      if (components.length === 0) {
        this.settled = system.constraints.length;
        if (!system.splitDisequalities()) return;
      }
      for (const component of components) yield* this.solve(component);
      system.close();
      if (this.theory.context.effort.isStepOver()) yield;
    }
  }

  private *solve(component: readonly Constraint[]): Generator<void, void> {
    const { theory, system } = this;
    const { context } = theory;
    try {
      const decision = yield* theory.decider.decide(component, system.point);
      if ("point" in decision) return this.adopt(component, decision.point);
      const isNew = decision.splits.map((split) => {
        const atom = theory.atomOf(split);
        theory.addSplit(split.variable, atom);
        return system.take(atom);
      });
      if (!isNew.includes(true)) throw new Stopped("incomplete");
      context.count("integer splits");
      context.limits.spendLemma();
      this.splitByResidues(component);
    } catch (error) {
      if (!(error instanceof Refuted)) throw error;
      for (const refutation of error.refutations) this.learn(refutation);
      const lasting = theory.ages.lasting(component);
      const { refutation } = lasting ? yield* theory.decider.attempt(lasting, system.point) : {};
      if (refutation) this.learn(refutation);
    }
  }

  private learn(refutation: Refutation): void {
    this.theory.context.count("integer conflicts");
    this.candidate.learn(this.theory.refutations.lemma(refutation));
  }

  private splitByResidues(component: readonly Constraint[]): void {
    const { theory, system } = this;
    for (const [variable, atom] of theory.residues.splits(component, theory.splits)) {
      theory.addSplit(variable, atom);
      system.take(atom);
    }
  }

  private adopt(constraints: readonly Constraint[], point: Point): void {
    const { theory, system } = this;
    const { integers } = theory.context.rewriter;
    const monomials = constraints.flatMap(({ sum }) => sum.variables);
    const variables = new Set(monomials.flatMap((monomial) => variablesOf(integers, monomial)));
    // The new point may read the old one, so it is taken down before anything changes.
    for (const [x, value] of [...variables].map((y) => [y, point(y)] as const)) {
      if (this.shown.has(x) && value !== system.point(x)) this.candidate.reconsider();
      theory.values.set(x, value);
    }
  }

  /**
   * Gives a vector comparisons that bind its bits and its value alike: around the value, which the
   * next search tries first, and half way to the bits, so that the two meet within the width's steps.
   */
  private link(variable: number, ofBits: bigint): void {
    const { terms, theory, candidate, system } = this;
    const vector = terms.operand(system.unknown(variable), 0);
    const value = system.point(variable);
    const greatest = (1n << BigInt(terms.width(vector))) - 1n;
    for (const bound of new Set([value - 1n, value, (value + ofBits) / 2n])) {
      if (bound < 0n || bound >= greatest) continue;
      const lemma = theory.bridge.link(vector, bound);
      const [above, notAtMost] = terms.operands(lemma.conclusion);
      if (bound === value - 1n || bound === value) {
        candidate.suggest(bound < value ? above : terms.not(above));
      }
      if (theory.links.has(above)) continue;
      theory.links.add(above);
      theory.addSplit(variable, terms.operand(notAtMost, 0));
      theory.context.count("integer links");
      const blasted = theory.bits.blaster.find(above);
      if (blasted && !blasted.operands) candidate.expand(above);
      candidate.learn(lemma);
    }
  }
}
