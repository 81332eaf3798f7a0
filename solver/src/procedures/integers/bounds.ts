/**
 * The implications between atoms about one sum, as clauses. With them the SAT core never offers a
 * candidate in which two bounds on a sum clash, which would otherwise be most of the conflicts.
 */
import type { Sequent } from "../../proof/facts";
import type { Linear } from "../../simplify/integers/linear";
import { combine, supposed } from "../../simplify/integers/steps";
import type { Tools } from "../../simplify/rule";
import { Op } from "../../term/operators";
import { FALSE, type Term } from "../../term/terms";

/** A literal which says that the sum is at least, or exactly, `value`. */
interface Threshold {
  readonly literal: Term;
  readonly value: bigint;
}

interface Ladder {
  /** The sum, without a constant. */
  readonly sum: Linear;
  readonly bounds: Threshold[];
  readonly equations: Threshold[];
}

export class BoundOrder {
  private readonly ladders = new Map<string, Ladder>();
  private readonly changed = new Set<Ladder>();
  private readonly noted = new Set<Term>();
  private readonly given = new Set<string>();

  constructor(private readonly tools: Tools) {}

  /** Takes note of an inequality or an equation between integers. */
  note(atom: Term): void {
    if (this.noted.has(atom)) return;
    this.noted.add(atom);
    const { sum, isEquation } = this.tools.integers.reading(atom);
    if (sum.content() !== 1n) return;
    const rising = sum.sign > 0n ? sum : isEquation ? sum.scaled(-1n) : sum.complement();
    const literal = isEquation || sum.sign > 0n ? atom : this.tools.terms.not(atom);
    const ladder = this.ladders.get(sum.key) ?? {
      sum: rising.withConstant(0n),
      bounds: [],
      equations: [],
    };
    this.ladders.set(sum.key, ladder);
    ladder[isEquation ? "equations" : "bounds"].push({ literal, value: -rising.constant });
    if (ladder.bounds.length + ladder.equations.length > 1) this.changed.add(ladder);
  }

  /** The implications between neighbours that have not been given before. */
  lemmas(): Sequent[] {
    const lemmas: Sequent[] = [];
    for (const ladder of this.changed) {
      if (ladder.equations.length > 1) this.surround(ladder);
      const { bounds, equations } = ladder;
      bounds.sort((a, b) => Number(a.value - b.value));
      equations.sort((a, b) => Number(a.value - b.value));
      for (let i = 1; i < bounds.length; i++) {
        const [low, high] = [bounds[i - 1], bounds[i]];
        lemmas.push(...this.clash(high.literal, this.negation(low.literal)));
        if (low.value === high.value)
          lemmas.push(...this.clash(low.literal, this.negation(high.literal)));
      }
      let above = 0;
      for (const { literal, value } of equations) {
        while (above < bounds.length && bounds[above].value <= value) above++;
        if (above > 0)
          lemmas.push(...this.clash(literal, this.negation(bounds[above - 1].literal)));
        if (above < bounds.length) lemmas.push(...this.clash(literal, bounds[above].literal));
      }
    }
    this.changed.clear();
    return lemmas;
  }

  /** A bound between each two equations makes them exclude each other with linearly many clauses. */
  private surround({ sum, bounds, equations }: Ladder): void {
    const { terms, integers } = this.tools;
    const present = new Set(bounds.map(({ value }) => value));
    const left = integers.term(sum);
    for (const { value } of equations) {
      if (!present.has(value)) this.note(terms.make(Op.AtMost, left, terms.integer(value - 1n)));
    }
  }

  private negation(literal: Term): Term {
    const { terms } = this.tools;
    return terms.op(literal) === Op.Not ? terms.operand(literal, 0) : terms.not(literal);
  }

  /** The lemma that a literal and an inequality on the same sum do not both hold. */
  private clash(literal: Term, inequality: Term): Sequent[] {
    const { tools } = this;
    const { proof } = tools.lemmas;
    if (this.given.has(`${literal} ${inequality}`)) return [];
    this.given.add(`${literal} ${inequality}`);
    const fact = proof.later(() => {
      const [first, second] = [literal, inequality].map((x) => tools.integers.reading(x).sum.sign);
      return combine(tools, FALSE, [
        [-first * second, supposed(proof, literal)],
        [1n, supposed(proof, inequality)],
      ]).fact;
    });
    return [{ hypotheses: [literal, inequality], conclusion: FALSE, fact }];
  }
}
