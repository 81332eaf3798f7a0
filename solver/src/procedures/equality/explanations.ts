/**
 * Turns conflicts of the congruence closure into lemmas.
 *
 * One clause for a whole chain of equalities excludes that chain alone, and a row of n diamonds has
 * 2^n chains. So a chain is cut into triangles that share one corner, the pivot, with a new equation
 * between the pivot and each term on the way (after Bryant and Velev, 2002). Each use of congruence
 * is a lemma of its own, as in Ackermann's reduction. No lemma then has more than one step, and each
 * serves every later chain that takes that step.
 */
import type { Equation, Fact, Proof } from "../../proof/facts";
import { Op } from "../../term/operators";
import type { Term, Terms } from "../../term/terms";
import type { Candidate } from "../procedure";
import type { Application, Graph, Path, Reason } from "./graph";
import type { Theory } from "./theory";

export class Explanations {
  private readonly terms: Terms;
  private readonly proof: Proof;
  /** The equations between arguments that lemmas have used, and those that are still to be derived. */
  private readonly derived = new Set<Term>();
  private readonly owed: Term[] = [];

  constructor(
    private readonly theory: Theory,
    private readonly graph: Graph,
    private readonly candidate: Candidate,
  ) {
    this.terms = theory.terms;
    this.proof = theory.context.rewriter.proof;
  }

  /** Learns lemmas by which an equation follows from the reasons on a path between its sides. */
  explain(atom: Term, path: Path): void {
    this.chain(atom, path);
    this.payDebts();
  }

  /** Learns lemmas by which two applications with equal arguments are equal. */
  explainCongruence(left: Application, right: Application): void {
    this.congruence(left, right);
    this.payDebts();
  }

  private payDebts(): void {
    const { terms, graph } = this;
    for (let atom; (atom = this.owed.pop());) {
      const [x, y] = terms.operands(atom).map((side) => graph.find(side)!);
      this.chain(atom, graph.path(x, y));
    }
  }

  private chain(goal: Term, { terms: stops, reasons }: Path): void {
    const { theory } = this;
    const steps = reasons.map((reason) => this.equationFor(reason));
    if (steps.length <= 1) {
      if (steps[0] !== goal) this.transitivity(steps, goal);
      return;
    }
    const last = steps.length;
    let pivot = 0;
    for (let i = 1; i <= last; i++) if (theory.precedes(stops[i], stops[pivot])) pivot = i;
    /** Derives the equation between the pivot and one end of the path. */
    const reach = (end: number, direction: 1 | -1): Term => {
      const stepInto = (i: number): Term => steps[direction === 1 ? i - 1 : i];
      let known = stepInto(pivot + direction);
      for (let i = pivot + direction; i !== end;) {
        i += direction;
        const isGoal = Math.abs(i - pivot) === last;
        const next = isGoal ? goal : theory.equation(stops[pivot], stops[i]);
        this.triangle([known, stepInto(i), next]);
        known = next;
      }
      return known;
    };
    if (pivot === 0) reach(last, 1);
    else if (pivot === last) reach(0, -1);
    else this.triangle([reach(0, -1), reach(last, 1), goal]);
  }

  /** The equation of one step, with the lemma that makes it true. */
  private equationFor(reason: Reason): Term {
    if (reason.kind === "equation") return reason.atom;
    if (reason.kind === "congruence") return this.congruence(reason.left, reason.right);
    const { terms, proof } = this;
    const { ite, holds } = reason;
    const operands = terms.operands(ite);
    const branch = operands[holds ? 1 : 2];
    const conclusion = terms.equal(branch, ite);
    this.learn([holds ? operands[0] : terms.not(operands[0])], conclusion, () =>
      proof.trans(branch, ite, [proof.axiom(holds ? "ite-then" : "ite-else", ...operands).fact]),
    );
    return conclusion;
  }

  private congruence(a: Application, b: Application): Term {
    const { terms, theory, proof } = this;
    const [left, right] = a.term < b.term ? [a, b] : [b, a];
    const equations = left.args.map((arg, i) =>
      arg === right.args[i] ? undefined : theory.equation(arg, right.args[i]),
    );
    const hypotheses = [...new Set(equations)].filter((equation) => equation !== undefined);
    for (const atom of hypotheses) {
      if (!terms.isNamed(terms.operand(atom, 0)) || this.derived.has(atom)) continue;
      this.derived.add(atom);
      this.owed.push(atom);
    }
    const conclusion = terms.equal(left.term, right.term);
    this.learn(hypotheses, conclusion, () => {
      let [x, y] = [left.head, right.head];
      let fact: Equation;
      equations.forEach((equation, i) => {
        x = terms.make(Op.Select, x, left.args[i]);
        y = terms.make(Op.Select, y, right.args[i]);
        if (x !== y) fact = proof.cong(x, y, [fact, equation && proof.suppose(equation)]);
      });
      return fact!;
    });
    return conclusion;
  }

  /** Of three equations between three terms, any two give the third. */
  private triangle(sides: readonly Term[]): void {
    const [a, b, c] = sides.toSorted((x, y) => x - y);
    if (!this.transitivity([a, b], c)) return;
    this.transitivity([a, c], b);
    this.transitivity([b, c], a);
  }

  /** Learns an equation from at most two that lead from one of its sides to the other. */
  private transitivity(hypotheses: readonly Term[], conclusion: Term): boolean {
    const { terms, proof } = this;
    return this.learn(hypotheses, conclusion, () => {
      const [x, y] = terms.operands(conclusion);
      const links = hypotheses.map((hypothesis) => proof.suppose(hypothesis));
      const startsLast = links.length === 2 && !terms.operands(hypotheses[0]).includes(x);
      return proof.trans(x, y, startsLast ? links.reverse() : links);
    });
  }

  /** Learns a lemma if it is new, and tells whether it was. */
  private learn(hypotheses: readonly Term[], conclusion: Term, derive: () => Fact): boolean {
    const { learnt } = this.theory;
    const key = `${conclusion} ${hypotheses.join(" ")}`;
    if (learnt.has(key)) return false;
    learnt.add(key);
    this.candidate.learn({ hypotheses, conclusion, fact: this.proof.later(derive) });
    return true;
  }
}
