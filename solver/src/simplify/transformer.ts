/**
 * The traversal that rewriting and substitution share. It transforms the operands of a term first,
 * then takes a step on the term itself, and goes on with the result until no step applies. It keeps
 * a stack of its own, and transforms a shared subterm once.
 *
 * No proof is built on the way. It remembers only which term each step led to. If a certificate
 * asks why a term equals its result, the steps are retraced, and joined by congruence and
 * transitivity.
 */
import type { Equation, Fact, Goal, Proof, Sequent } from "../proof/facts";
import { PAUSE, QUANTUM, type Work } from "../term/meter";
import { IntMap } from "../term/tables";
import { NONE, type Term, type Terms } from "../term/terms";

/** Marks a term whose result is being worked out. */
const OPEN = -1 as Term;

export abstract class Transformer {
  readonly terms: Terms;
  private readonly results = new IntMap<Term>();
  /** Where a term's first step led; negated if the step only replaced operands. */
  private readonly next = new IntMap();
  private readonly equations = new Map<Term, Fact>();
  private readonly links = new Map<Term, Fact>();

  constructor(
    readonly proof: Proof,
    private readonly poll: () => void,
  ) {
    this.terms = proof.terms;
  }

  /** A step on a term whose operands are final; the term itself if none applies. */
  protected abstract step(term: Term): Term;

  /** The equation of a step or a shortcut. It runs while the certificate is written. */
  protected abstract justify(term: Term, result: Term): Fact;

  /** A step before the operands are looked at: NONE for no step, the term itself to leave it. */
  protected shortcut?(term: Term): Term;

  apply(root: Term): Term {
    const known = this.results.get(root);
    if (known > 0) return known;
    const stack = [root];
    let hasPaused = false;
    try {
      while (!this.proceed(stack)) hasPaused = true;
    } finally {
      this.abandon(stack);
    }
    // The pause that could not be taken here is still due.
    if (hasPaused) this.terms.meter.spend(QUANTUM);
    return this.results.get(root);
  }

  /** Transforms a term with pauses, so that `apply` knows its result. */
  *prepare(root: Term): Work {
    const stack = [root];
    try {
      while (!this.proceed(stack)) yield PAUSE;
    } finally {
      this.abandon(stack);
    }
  }

  /** `goal` for each, with pauses. */
  *goals(goals: readonly Goal[]): Work<Goal[]> {
    const results: Goal[] = [];
    const stack: Term[] = [];
    try {
      for (const goal of goals) {
        stack.push(goal.formula);
        while (!this.proceed(stack)) yield PAUSE;
        results.push(this.goal(goal));
      }
    } finally {
      this.abandon(stack);
    }
    return results;
  }

  /** The equation between a term that has been transformed and its result. */
  equation(term: Term): Equation {
    const result = this.results.get(term);
    if (result === term) return undefined;
    let fact = this.equations.get(term);
    if (!fact) {
      fact = this.proof.later(() => this.chain(term, result));
      if (this.proof.recording) this.equations.set(term, fact);
    }
    return fact;
  }

  goal(goal: Goal): Goal {
    const formula = this.apply(goal.formula);
    if (formula === goal.formula) return goal;
    return { formula, fact: this.proof.convert(formula, goal.fact, this.equation(goal.formula)) };
  }

  /** The sequent with each of its formulas transformed. */
  sequent(sequent: Sequent): Sequent {
    const { proof } = this;
    const hypotheses = sequent.hypotheses.map((hypothesis) => this.apply(hypothesis));
    const conclusion = this.apply(sequent.conclusion);
    const fact = proof.later(() => {
      const proofs = sequent.hypotheses.flatMap((hypothesis, i) =>
        hypothesis === hypotheses[i]
          ? []
          : proof.convert(hypothesis, proof.suppose(hypotheses[i]), this.equation(hypothesis)),
      );
      const discharged = proof.cut(sequent.conclusion, sequent.fact, proofs);
      return proof.convert(conclusion, discharged, this.equation(sequent.conclusion));
    });
    return { hypotheses, conclusion, fact };
  }

  /** Works off the stack until a pause is due. Tells whether it is done. */
  private proceed(stack: Term[]): boolean {
    const { meter } = this.terms;
    while (stack.length > 0) {
      if (meter.isDue()) {
        this.poll();
        return false;
      }
      const needed = this.advance(stack[stack.length - 1]);
      if (needed === NONE) stack.pop();
      else if (this.results.get(needed) === OPEN) this.leave(needed);
      else stack.push(needed);
    }
    return true;
  }

  /** Lets a later call begin again on the terms that a stop has left unfinished. */
  private abandon(stack: readonly Term[]): void {
    for (const term of stack) if (this.results.get(term) === OPEN) this.results.set(term, NONE);
  }

  /** Works on a term. Gives a term whose result it needs first, or NONE when it is done. */
  private advance(term: Term): Term {
    const { results, terms } = this;
    const state = results.get(term);
    if (state > 0) return NONE;
    let next = Math.abs(this.next.get(term)) as Term;
    if (state === NONE) {
      results.set(term, OPEN);
      next ||= this.shortcut?.(term) ?? NONE;
      if (next === term) return this.leave(term);
      if (next !== NONE && this.next.get(term) === 0) this.next.set(term, next);
    }
    if (next === NONE) {
      const arity = terms.arity(term);
      let [a, b, c, changed] = [NONE, NONE, NONE, false];
      for (let i = 0; i < arity; i++) {
        const operand = terms.operand(term, i);
        const result = results.get(operand);
        if (result <= 0) return operand;
        changed ||= result !== operand;
        if (i === 0) a = result;
        else if (i === 1) b = result;
        else c = result;
      }
      // Rules compute with the constants and masks of the term's width.
      if (arity > 0) terms.meter.spend(Math.max(0, terms.width(terms.operand(term, 0))) >> 8);
      next = changed ? terms.rebuild(term, a, b, c) : this.step(term);
      if (next === term) return this.leave(term);
      this.next.set(term, changed ? -next : next);
    }
    const result = results.get(next);
    if (result <= 0) return next;
    results.set(term, result);
    return NONE;
  }

  /** Makes a term final as it is. That is also what ends steps that go round in a circle. */
  private leave(term: Term): Term {
    this.results.set(term, term);
    return NONE;
  }

  private chain(start: Term, result: Term): Fact {
    const links: Fact[] = [];
    for (let term = start; term !== result; term = Math.abs(this.next.get(term)) as Term) {
      let link = this.links.get(term);
      if (!link) this.links.set(term, (link = this.link(term)));
      links.push(link);
    }
    return links.length === 1 ? links[0] : this.proof.trans(start, result, links);
  }

  private link(term: Term): Fact {
    const next = this.next.get(term);
    if (next > 0) return this.justify(term, next as Term);
    const operands = this.terms.operands(term).map((operand) => this.equation(operand));
    return this.proof.cong(term, -next as Term, operands);
  }
}
