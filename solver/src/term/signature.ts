import { SIGNATURE } from "@tsbtor/proofs-format/signature";
import { NAMES } from "./operators";
import { bind, fillAt, readTrees, toPattern, type Tree } from "./patterns";
import type { Term, Terms } from "./terms";

/** Hypotheses and a conclusion. */
export interface Claim {
  readonly hypotheses: readonly Term[];
  readonly conclusion: Term;
}

let entries: Map<Tree, Tree[]> | undefined;

/** Builds the trees of the named entry, from its parameter list on, with the arguments put in. */
function entry(terms: Terms, name: string, args: readonly Term[]): [Tree[], (tree: Tree) => Term] {
  entries ??= new Map((readTrees(SIGNATURE) as Tree[][]).map((tree) => [tree[1], tree.slice(2)]));
  const [parameters, ...parts] = entries.get(name)!;
  const bindings = bind(parameters as string[], args);
  return [parts, (tree) => fillAt(terms, toPattern(tree), bindings, terms.width(args[0]))];
}

/** The definition of a term's defined operator, over the term's operands. */
export function definitionOf(terms: Terms, term: Term): Term {
  const [[body], build] = entry(terms, NAMES[terms.op(term)], terms.operands(term));
  return build(body);
}

export function axiomInstance(terms: Terms, name: string, args: readonly Term[]): Claim {
  const [[hypotheses, conclusion], build] = entry(terms, name, args);
  return { hypotheses: (hypotheses as Tree[]).map(build), conclusion: build(conclusion) };
}
