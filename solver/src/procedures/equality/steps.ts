/**
 * The lemmas of the equality procedure, each one step of reasoning, with their proofs. They belong to
 * one candidate, which learns those that no earlier one has.
 */
import type { Equation, Fact, Proof } from "../../proof/facts";
import { Op } from "../../term/operators";
import type { Term, Terms } from "../../term/terms";
import type { Candidate } from "../procedure";
import type { Application } from "./graph";
import type { Theory } from "./theory";

/** The effort of building a lemma and handing it to the SAT core. */
const TICKS_A_LEMMA = 200;

/** A step's conclusion, and the equations between arguments that it needs. */
export interface Congruence {
  readonly hypotheses: readonly Term[];
  readonly conclusion: Term;
}

export class Steps {
  private readonly terms: Terms;
  private readonly proof: Proof;

  constructor(
    private readonly theory: Theory,
    private readonly candidate: Candidate,
  ) {
    this.terms = theory.terms;
    this.proof = theory.context.rewriter.proof;
  }

  /** An `ite` equals the branch that its condition picks. This gives that equation. */
  branch(ite: Term, holds: boolean): Term {
    const { terms, proof } = this;
    const operands = terms.operands(ite);
    const branch = operands[holds ? 1 : 2];
    const conclusion = terms.equal(branch, ite);
    this.learn([holds ? operands[0] : terms.not(operands[0])], conclusion, () =>
      proof.trans(branch, ite, [proof.axiom(holds ? "ite-then" : "ite-else", ...operands).fact]),
    );
    return conclusion;
  }

  /** Applications with equal arguments are equal. */
  congruence(a: Application, b: Application): Congruence {
    const [left, right] = a.term < b.term ? [a, b] : [b, a];
    const hypotheses = this.argumentEquations(left, right);
    const conclusion = this.terms.equal(left.term, right.term);
    this.learn(hypotheses, conclusion, () => this.proveCongruence(left, right));
    return { hypotheses, conclusion };
  }

  /** Of two applications with equal arguments, each equals a constant if the other does. */
  sameValues(left: Application, right: Application, constants: readonly Term[]): void {
    const { terms, theory, proof } = this;
    const shared = this.argumentEquations(left, right);
    let congruence: Fact | undefined;
    const carry = (constant: Term, from: Term, to: Term): void => {
      const [known, conclusion] = [theory.equation(from, constant), theory.equation(to, constant)];
      this.learn([...shared, known], conclusion, () => {
        const links = [proof.suppose(known), (congruence ??= this.proveCongruence(left, right))];
        const [x, y] = terms.operands(conclusion);
        return proof.trans(x, y, x === constant ? links : links.reverse());
      });
    };
    for (const constant of constants) {
      carry(constant, left.term, right.term);
      carry(constant, right.term, left.term);
    }
  }

  /** Of three equations between three terms, any two give the third. */
  triangle(sides: readonly Term[]): void {
    const [a, b, c] = sides;
    this.transitivity([a, b], c);
    this.transitivity([a, c], b);
    this.transitivity([b, c], a);
  }

  /** An equation follows from at most two that lead from one of its sides to the other. */
  transitivity(links: readonly Term[], conclusion: Term): void {
    const { terms, proof } = this;
    const hypotheses = links[0] > links[1] ? links.toReversed() : links;
    this.learn(hypotheses, conclusion, () => {
      const [x, y] = terms.operands(conclusion);
      const facts = hypotheses.map((hypothesis) => proof.suppose(hypothesis));
      const startsLast = facts.length === 2 && !terms.operands(hypotheses[0]).includes(x);
      return proof.trans(x, y, startsLast ? facts.reverse() : facts);
    });
  }

  private argumentEquations(left: Application, right: Application): Term[] {
    const equations = new Set<Term>();
    left.args.forEach((arg, i) => {
      if (arg !== right.args[i]) equations.add(this.theory.equation(arg, right.args[i]));
    });
    return [...equations];
  }

  private proveCongruence(left: Application, right: Application): Fact {
    const { terms, theory, proof } = this;
    let [x, y] = [left.head, right.head];
    let fact: Equation;
    left.args.forEach((arg, i) => {
      const other = right.args[i];
      const same = arg === other ? undefined : proof.suppose(theory.equation(arg, other));
      x = terms.make(Op.Select, x, arg);
      y = terms.make(Op.Select, y, other);
      if (x !== y) fact = proof.cong(x, y, [fact, same]);
    });
    return fact!;
  }

  private learn(hypotheses: readonly Term[], conclusion: Term, derive: () => Fact): void {
    const { learnt, context } = this.theory;
    const key = `${conclusion} ${hypotheses.join(" ")}`;
    if (learnt.has(key)) return;
    learnt.add(key);
    context.effort.spend(TICKS_A_LEMMA);
    this.candidate.learn({ hypotheses, conclusion, fact: this.proof.later(derive) });
  }
}
