// Substitution. Bound variables have no names: `(bound N)` is the variable of the Nth `lambda` around
// it, counted outwards from 0 (de Bruijn's indices). The invariant is that no variable is captured.
// A term that is put under k more lambdas has k added to the number of each of its loose variables.
import { spend } from "../support/limits";
import { run, type Task } from "../support/task";
import type { Sort } from "./sorts";
import type { Term, Terms } from "./terms";

/** Gives what stands for a subterm under `depth` lambdas, or nothing to go on to its operands. */
type Replace = (term: Term, depth: number) => Term | undefined;

function rewrite(terms: Terms, root: Term, replace: Replace): Term {
  /** For each depth, what has become of the subterms met there. */
  const rewritten: Map<Term, Term>[] = [];

  function* rebuild(term: Term, depth: number): Task<Term> {
    const inner = term.op === "lambda" ? depth + 1 : depth;
    rewritten[inner] ??= new Map();
    const known = rewritten[inner];
    const args: Term[] = [];
    for (const arg of term.args) {
      const image = known.get(arg) ?? replace(arg, inner) ?? (yield rebuild(arg, inner));
      known.set(arg, image);
      args.push(image);
    }
    return terms.apply(term.op, args, term.numbers);
  }

  return replace(root, 0) ?? run(rebuild(root, 0));
}

type Image = (index: number, sort: Sort) => Term;

/** Replaces each loose variable. Its number and its image are as seen from the top of the term. */
export function mapLoose(terms: Terms, root: Term, image: Image): Term {
  return rewrite(terms, root, (term, depth) => {
    spend(16 * term.loose.length);
    if (term.loose.every((variable) => variable.numbers[0] < depth)) return term;
    if (term.op === "bound") return shift(terms, image(term.numbers[0] - depth, term.sort), depth);
    return undefined;
  });
}

/** The term as it reads under `by` more lambdas. */
export function shift(terms: Terms, term: Term, by: number): Term {
  if (by === 0 || term.loose.length === 0) return term;
  if (term.op === "bound") return terms.bound(term.numbers[0] + by, term.sort);
  return mapLoose(terms, term, (index, sort) => terms.bound(index + by, sort));
}

/** Replaces symbols, all at once. */
export function substitute(terms: Terms, root: Term, images: ReadonlyMap<Term, Term>): Term {
  return rewrite(terms, root, (term, depth) => {
    if (!term.hasSymbol) return term;
    if (term.op === "symbol") return shift(terms, images.get(term) ?? term, depth);
    return undefined;
  });
}
