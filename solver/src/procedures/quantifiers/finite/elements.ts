/**
 * A counterexample may hold elements: values of a declared sort, numbered by the candidate's model.
 * An element means nothing outside that model, so an instance at it would rule nothing out. Each is
 * therefore replaced by a term of the problem that has its value.
 */
import type { Blocks } from "../../../simplify/quantifiers/blocks";
import { Op } from "../../../term/operators";
import type { Term } from "../../../term/terms";
import { replace, subterms } from "../../../term/walk";
import type { Ground } from "../situation";

/** The arguments of an instance, with a term of the problem in the place of each element. */
export function withoutElements(
  blocks: Blocks,
  args: readonly Term[],
  ground: Ground,
): readonly Term[] {
  const { terms } = blocks.rewriter;
  if (!terms.sorts.hasDeclared) return args;
  const names = new Map<Term, Term>();
  for (const term of subterms(terms, args)) {
    if (terms.op(term) !== Op.Element) continue;
    const known = ground.termsOf(terms.sort(term));
    names.set(term, known[Number(terms.value(term))] ?? known[0]);
  }
  return args.map((arg) => replace(terms, arg, names));
}
