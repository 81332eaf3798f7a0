import { run, type Task } from "../support/task";
import type { Sort } from "./sorts";
import type { Term, Terms } from "./terms";

/** Gives what stands for a subterm under `depth` lambdas, or nothing to go on to its operands. */
type Replace = (term: Term, depth: number) => Term | undefined;

function rewrite(terms: Terms, root: Term, replace: Replace): Term {
  const done: Map<Term, Term>[] = [];
  function* visit(term: Term, depth: number): Task<Term> {
    const inner = term.op === "lambda" ? depth + 1 : depth;
    const known = (done[inner] ??= new Map());
    const args = term.args.slice();
    for (let i = 0; i < args.length; i++) {
      const arg = args[i];
      args[i] = known.get(arg) ?? replace(arg, inner) ?? (yield visit(arg, inner));
      known.set(arg, args[i]);
    }
    return terms.apply(term.op, args, term.numbers);
  }
  return replace(root, 0) ?? run(visit(root, 0));
}

type Image = (index: number, sort: Sort) => Term;

/** Replaces each loose variable. Its number and its image are as seen from the top of the term. */
export function mapLoose(terms: Terms, root: Term, image: Image): Term {
  return rewrite(terms, root, (term, depth) => {
    if (term.loose.every((variable) => variable.numbers[0] < depth)) return term;
    if (term.op === "bound") return shift(terms, image(term.numbers[0] - depth, term.sort), depth);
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
  });
}
