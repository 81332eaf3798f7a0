/**
 * Declared sorts by lemmas on demand. To the SAT core an equation between terms of a declared sort is
 * an atom with a free bit. Each candidate's atoms are closed under congruence (`round.ts`), and a
 * conflict is explained by transitivity and congruence (`explanations.ts`).
 *
 * Applications are reads of arrays, which the array procedure checks after this one. It would find
 * each congruence too, but only one level of nesting in a round.
 */
import { Op } from "../../term/operators";
import { isDeclared } from "../../term/sorts";
import type { Term } from "../../term/terms";
import type { Candidate, Context, Examination, Procedure } from "../procedure";
import { domainsOf } from "./domains";
import { Round } from "./round";
import { Tables } from "./tables";
import { Theory } from "./theory";

class Equality implements Procedure {
  private readonly theory: Theory;
  private readonly tables: Tables;
  private rounds = 0;

  constructor(context: Context) {
    this.theory = new Theory(context);
    this.tables = new Tables(this.theory);
  }

  claims(term: Term): boolean {
    const { theory } = this;
    const { terms } = theory;
    if (terms.op(term) === Op.Select) return theory.isPredicate(term);
    if (terms.op(term) !== Op.Equal || !terms.isNamed(terms.operand(term, 0))) return false;
    theory.noteEquation(term);
    return true;
  }

  examine(candidate: Candidate): Examination {
    const { terms } = this.theory;
    let started: Round | undefined;
    const round = (): Round => (started ??= this.start(candidate));
    return {
      check: (relevant) => round().check(relevant),
      valueFor: (term) => (terms.isNamed(term) ? round().valueFor(term) : undefined),
      termsOf: (sort) => (isDeclared(sort) ? round().termsOf(sort) : undefined),
      interpret: (symbol) => started?.interpret(symbol),
    };
  }

  private start(candidate: Candidate): Round {
    const { theory } = this;
    // Later checks may bring domains, but looking for them in every round would take too long.
    const round = ++this.rounds;
    const isDue = (round & (round - 1)) === 0 && theory.domains.size === 0;
    if (isDue) theory.domains = domainsOf(theory.terms, candidate.roots());
    return new Round(theory, this.tables, candidate);
  }
}

export function equality(context: Context): Procedure {
  return new Equality(context);
}
