/**
 * Reads the signature of the certificate format, which defines the derived operators in terms of
 * the core ones and states the axioms. The checker reads the same text, so when the solver unfolds
 * a definition or instantiates an axiom, it builds the very term that the checker expects.
 */
import { INTEGER_SIGNATURE } from "@tsbtor/proofs-format/integers";
import { SIGNATURE } from "@tsbtor/proofs-format/signature";
import { isDefined, NAMES } from "./operators";
import {
  bind,
  fillAt,
  parsePattern,
  type Pattern,
  readTrees,
  toPattern,
  type Tree,
} from "./patterns";
import type { Term, Terms } from "./terms";

/** That the conclusion follows from the hypotheses. With its proof, it is a `Sequent`. */
export interface Implication {
  readonly hypotheses: readonly Term[];
  readonly conclusion: Term;
}

/** A definition or an axiom; `body` is the axiom's conclusion. */
interface Entry {
  readonly parameters: readonly string[];
  readonly hypotheses: readonly Pattern[];
  readonly body: Pattern;
}

/**
 * The theories' signatures that are not parsed yet. The next is parsed when a name is not found.
 */
const unread = [SIGNATURE, INTEGER_SIGNATURE];
const entries = new Map<Tree, Entry>();

function entry(name: string): Entry {
  while (!entries.has(name)) {
    for (const [kind, key, parameters, ...parts] of readTrees(unread.shift()!) as Tree[][]) {
      entries.set(key, {
        parameters: parameters as string[],
        hypotheses: kind === "axiom" ? (parts[0] as Tree[]).map(toPattern) : [],
        body: toPattern(parts[parts.length - 1]),
      });
    }
  }
  return entries.get(name)!;
}

/** The definition of a term's defined operator, over the term's operands. */
export function definitionOf(terms: Terms, term: Term): Term {
  const { parameters, body } = entry(NAMES[terms.op(term)]);
  const operands = terms.operands(term);
  return fillAt(terms, body, bind(parameters, operands), terms.width(operands[0]));
}

export function axiomInstance(terms: Terms, name: string, args: readonly Term[]): Implication {
  const { parameters, hypotheses, body } = entry(name);
  const bindings = bind(parameters, args);
  const build = (part: Pattern): Term => fillAt(terms, part, bindings, terms.width(args[0]));
  return { hypotheses: hypotheses.map(build), conclusion: build(body) };
}

/** Parses a pattern and unfolds its defined operators. */
export function corePattern(text: string): Pattern {
  const unfold = (pattern: Pattern, values: Record<string, Pattern>): Pattern => {
    if (pattern.kind === "variable") return values[pattern.name] ?? pattern;
    if (pattern.kind !== "apply") return pattern;
    const operands = pattern.operands.map((operand) => unfold(operand, values));
    if (!isDefined(pattern.op)) return { ...pattern, operands };
    const { parameters, body } = entry(NAMES[pattern.op]);
    return unfold(body, Object.fromEntries(parameters.map((name, i) => [name, operands[i]])));
  };
  return unfold(parsePattern(text), {});
}
