/**
 * Lemmas ahead of need, since a candidate costs far more than a clause. An equation that has been in a
 * conflict gets transitivity for every triangle that it makes with other atoms.
 *
 * Over a small domain (`domains.ts`) it is related to every constant instead, and an application to
 * every cell of its function's table. In the end that is the direct encoding of a finite model finder,
 * on which the SAT core needs no further help. All this can be far more than a refutation needs, so
 * each rejected candidate pays for only so much of it.
 */
import { Op } from "../../term/operators";
import type { Term } from "../../term/terms";
import type { Application } from "./graph";
import type { Steps } from "./steps";
import type { Theory } from "./theory";

/** The lemmas that each candidate with a conflict pays for. */
const LEMMAS_A_ROUND = 400;
/** An application is not tabulated if its arguments can take more tuples of values. */
const MAX_CELLS = 512;

export class Tables {
  /** The equations and applications that have been in conflicts, and how many have been dealt with. */
  private readonly wanted: Term[] = [];
  private done = 0;
  private readonly noted = new Set<Term>();
  /** The terms that are known to equal one constant at most. */
  private readonly exclusive = new Set<Term>();
  private credit = 0;

  constructor(private readonly theory: Theory) {}

  note(term: Term): void {
    if (this.noted.has(term)) return;
    this.noted.add(term);
    this.wanted.push(term);
  }

  /** Adds to the lemmas of a rejected candidate. */
  extend(steps: Steps): void {
    const { theory, wanted } = this;
    this.credit += LEMMAS_A_ROUND;
    while (this.credit > 0 && this.done < wanted.length) {
      const term = wanted[this.done++];
      const before = theory.learnt.size;
      if (theory.terms.op(term) === Op.Equal) this.relate(term, steps);
      else this.tabulate(theory.applicationOf(term), steps);
      this.credit -= theory.learnt.size - before;
    }
  }

  /** The constants that a term may equal, unless it is one of them. */
  private choicesOf(term: Term): readonly Term[] | undefined {
    const domain = this.theory.domains.get(this.theory.terms.sort(term));
    return domain?.includes(term) ? undefined : domain;
  }

  private relate(equation: Term, steps: Steps): void {
    const { theory } = this;
    const [x, y] = theory.terms.operands(equation);
    if (x === y) return;
    if (!theory.domains.has(theory.terms.sort(x))) {
      for (const sides of theory.pairsBetween(x, y)) steps.triangle([equation, ...sides]);
      return;
    }
    this.exclude(x, steps);
    this.exclude(y, steps);
    if (!this.choicesOf(y)) return;
    for (const constant of this.choicesOf(x) ?? []) {
      steps.triangle([equation, theory.equation(x, constant), theory.equation(y, constant)]);
    }
  }

  private tabulate(application: Application, steps: Steps): void {
    const { theory } = this;
    const { term, head, args } = application;
    const choices = args.map((arg) => this.choicesOf(arg) ?? [arg]);
    const count = choices.reduce((product, { length }) => product * length, 1);
    if (count === 1 || count > MAX_CELLS) return;
    for (const part of [...args, term]) this.exclude(part, steps);
    let cells = [head];
    for (const values of choices) {
      cells = cells.flatMap((row) => values.map((x) => theory.terms.make(Op.Select, row, x)));
    }
    const results = this.choicesOf(term);
    for (const cell of cells) {
      if (results) steps.sameValues(application, theory.applicationOf(cell), results);
      else steps.congruence(application, theory.applicationOf(cell));
      this.exclude(cell, steps);
    }
  }

  /** Two constants that a term equals are equal, which the problem usually denies. */
  private exclude(term: Term, steps: Steps): void {
    const { theory, exclusive } = this;
    const constants = this.choicesOf(term);
    if (!constants || exclusive.has(term)) return;
    exclusive.add(term);
    constants.forEach((a, i) => {
      for (const b of constants.slice(0, i)) {
        const links = [theory.equation(term, a), theory.equation(term, b)];
        steps.transitivity(links, theory.equation(a, b));
      }
    });
  }
}
