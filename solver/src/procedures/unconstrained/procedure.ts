/**
 * Unconstrained terms. If x occurs nowhere else, `x + t` can have any value whatever t is, so it
 * can be left as free bits, and t is never bit-blasted. Such a term may in turn make the one above
 * it unconstrained.
 *
 * Free bits only generalise the problem, so a refutation needs no step for this. For a model,
 * inverses.ts works out the values of the symbols that give the term its guessed value. This is a
 * procedure and not a pass because a later assertion or lemma may use x after all, and then the
 * term gets its circuit.
 */
import { Op } from "../../term/operators";
import { IntTable } from "../../term/tables";
import type { Term, Terms } from "../../term/terms";
import type { Candidate, Context, Examination, Procedure, ProcedureFactory } from "../procedure";
import { type Inverse, inverseOf } from "./inverses";

/** Operators that cost nothing to bit-blast. */
const WIRING = [Op.Not, Op.Extract, Op.Concat];

class Unconstrained implements Procedure {
  private readonly terms: Terms;
  /** The number of places in which each term stands, and the last term to have it as an operand. */
  private readonly uses = new IntTable();
  private readonly parents = new IntTable<Term>();
  /** The terms found to be unconstrained, each with the way to drive it to a wanted value. */
  private readonly drivable = new Map<Term, Inverse>();
  private readonly roots = new Set<Term>();
  private readonly symbols: Term[] = [];

  constructor(
    private readonly context: Context,
    private readonly isBlasted: (term: Term) => boolean,
  ) {
    this.terms = context.rewriter.terms;
  }

  notice(formula: Term): void {
    const { terms, uses } = this;
    if (this.roots.has(formula)) return;
    this.roots.add(formula);
    const stack = [formula];
    for (let term; (term = stack.pop());) {
      uses.set(term, uses.get(term) + 1);
      if (uses.get(term) > 1) continue;
      if (terms.op(term) === Op.Symbol && terms.isVector(term)) this.symbols.push(term);
      for (let i = terms.arity(term) - 1; i >= 0; i--) {
        stack.push(terms.operand(term, i));
        this.parents.set(terms.operand(term, i), term);
      }
    }
  }

  claims(term: Term): boolean {
    for (const symbol of this.symbols.splice(0)) this.climb(symbol);
    return this.drivable.has(term) && this.saves(term);
  }

  examine(candidate: Candidate): Examination {
    const values = new Map<Term, Term>();
    const relevant: Term[] = [];
    return {
      check: (found) => found.forEach((term) => relevant.push(term)),
      // This waits for `finish`, because the other procedures' checks may still give a symbol bits.
      finish: () => {
        for (const term of relevant)
          if (!this.drive(term, candidate.value(term), values)) candidate.expand(term);
      },
      interpret: (symbol) => values.get(symbol),
    };
  }

  private isFree(term: Term): boolean {
    const { terms } = this;
    if (this.uses.get(term) !== 1 || !terms.isVector(term)) return false;
    return terms.op(term) === Op.Symbol || this.drivable.has(term);
  }

  private climb(symbol: Term): void {
    const { terms } = this;
    for (let term = symbol; this.isFree(term);) {
      term = this.parents.get(term);
      if (!term || terms.loose(term) > 0 || !terms.isVector(term) || this.drivable.has(term))
        return;
      const free = terms.operands(term).map((operand) => this.isFree(operand));
      const inverse = inverseOf(this.context.rewriter.build, term, free);
      if (!inverse) return;
      this.drivable.set(term, inverse);
    }
  }

  /** Whether leaving the term out saves any gate. */
  private saves(term: Term): boolean {
    const { terms } = this;
    const parts = [term];
    for (const part of parts) {
      if (terms.op(part) === Op.Symbol) continue;
      if (!WIRING.includes(terms.op(part))) return true;
      parts.push(...terms.operands(part));
    }
    return false;
  }

  /** Chooses values for the symbols under a term, unless one of them is used elsewhere by now. */
  private drive(root: Term, value: bigint, values: Map<Term, Term>): boolean {
    const { terms } = this;
    const wanted: [Term, Term][] = [[root, terms.constant(terms.width(root), value)]];
    for (const [term, target] of wanted) {
      if (term !== root && (this.uses.get(term) !== 1 || this.isBlasted(term))) return false;
      if (terms.op(term) === Op.Symbol) values.set(term, target);
      else
        this.drivable.get(term)!(target).forEach(
          (next, i) => next && wanted.push([terms.operand(term, i), next]),
        );
    }
    return true;
  }
}

export const unconstrained: ProcedureFactory = (context, bits) =>
  context.options.unconstrained && context.options.rewriteLevel >= 2
    ? new Unconstrained(context, (term) => bits.blaster.find(term) !== undefined)
    : undefined;
