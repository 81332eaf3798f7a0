/**
 * Turns conflicts of the congruence closure into lemmas.
 *
 * One clause for a whole chain of equalities excludes that chain alone, and where each of n links can
 * be made in two ways (a row of diamonds) there are 2^n chains. So a chain is cut into triangles,
 * which are single steps of transitivity. They share one corner, the pivot, with a new equation
 * between the pivot and each term on the way (after Bryant and Velev, 2002). Each use of congruence
 * is a lemma of its own, as in Ackermann's reduction. No lemma then has more than one step, and each
 * serves every later chain that takes that step.
 */
import type { Term, Terms } from "../../term/terms";
import type { Application, Graph, Path, Reason } from "./graph";
import type { Steps } from "./steps";
import type { Tables } from "./tables";
import type { Theory } from "./theory";

export class Explanations {
  private readonly terms: Terms;
  /** The equations between arguments that lemmas have used, and those that are still to be derived. */
  private readonly derived = new Set<Term>();
  private readonly owed: Term[] = [];

  constructor(
    private readonly theory: Theory,
    private readonly graph: Graph,
    private readonly steps: Steps,
    private readonly tables: Tables,
  ) {
    this.terms = theory.terms;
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
    const { theory, steps, tables } = this;
    const links = reasons.map((reason) => this.equationFor(reason));
    tables.note(goal);
    for (const reason of reasons) if (reason.kind === "equation") tables.note(reason.atom);
    if (links.length <= 1) {
      if (links[0] !== goal) steps.transitivity(links, goal);
      return;
    }
    const last = links.length;
    let pivot = 0;
    for (let i = 1; i <= last; i++) if (theory.precedes(stops[i], stops[pivot])) pivot = i;
    /** Derives the equation between the pivot and one end of the path. */
    const reach = (end: number, direction: 1 | -1): Term => {
      const linkInto = (i: number): Term => links[direction === 1 ? i - 1 : i];
      let known = linkInto(pivot + direction);
      for (let i = pivot + direction; i !== end;) {
        i += direction;
        const isGoal = Math.abs(i - pivot) === last;
        const next = isGoal ? goal : theory.equation(stops[pivot], stops[i]);
        steps.triangle([known, linkInto(i), next]);
        known = next;
      }
      return known;
    };
    if (pivot === 0) reach(last, 1);
    else if (pivot === last) reach(0, -1);
    else steps.triangle([reach(0, -1), reach(last, 1), goal]);
  }

  /** The equation of one step, with the lemma that makes it true. */
  private equationFor(reason: Reason): Term {
    if (reason.kind === "equation") return reason.atom;
    if (reason.kind === "branch") return this.steps.branch(reason.ite, reason.holds);
    return this.congruence(reason.left, reason.right);
  }

  private congruence(left: Application, right: Application): Term {
    const { terms, derived } = this;
    const { hypotheses, conclusion } = this.steps.congruence(left, right);
    this.tables.note(left.term);
    this.tables.note(right.term);
    for (const atom of hypotheses) {
      if (!terms.isNamed(terms.operand(atom, 0)) || derived.has(atom)) continue;
      derived.add(atom);
      this.owed.push(atom);
    }
    return conclusion;
  }
}
