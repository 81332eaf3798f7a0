/**
 * Patterns are terms with variables, written as s-expressions. The signature's definitions and
 * axioms, the rewrite rules and the lemma schemas are all patterns, so that each reads like its
 * formula. A pattern holds at every width: a literal such as `0` or `ones` gets its width when the
 * pattern is filled with terms.
 */
import { Op, OPERATORS, SHAPES } from "./operators";
import { INT } from "./sorts";
import { NONE, type Term, type Terms } from "./terms";

export type Tree = string | Tree[];

/** A term with holes, written like a term of the certificate. */
export type Pattern =
  | { readonly kind: "variable"; readonly name: string; readonly constant: boolean }
  | { readonly kind: "literal"; readonly value: (width: number) => bigint; readonly width?: number }
  /** An integer: a constant, or `(modulus x)`, which is 2 to the width of the variable. */
  | { readonly kind: "integer"; readonly value: bigint | string }
  | { readonly kind: "apply"; readonly op: Op; readonly operands: readonly Pattern[] };

export type Bindings = Record<string, Term>;

export function ones(width: number): bigint {
  return (1n << BigInt(width)) - 1n;
}

export function topBit(width: number): bigint {
  return 1n << BigInt(width - 1);
}

const LITERALS: Record<string, Pattern> = {
  false: { kind: "literal", value: () => 0n, width: 1 },
  true: { kind: "literal", value: () => 1n, width: 1 },
  0: { kind: "literal", value: () => 0n },
  1: { kind: "literal", value: () => 1n },
  ones: { kind: "literal", value: ones },
  min: { kind: "literal", value: topBit },
  max: { kind: "literal", value: (width) => topBit(width) - 1n },
  width: { kind: "literal", value: BigInt },
};

/** Reads the s-expressions of one of the solver's own texts. */
export function readTrees(text: string): Tree[] {
  const open: Tree[][] = [[]];
  for (const token of text.match(/[()]|[^\s()]+/g) ?? []) {
    if (token === "(") open.push([]);
    else {
      const item = token === ")" ? open.pop()! : token;
      open[open.length - 1].push(item);
    }
  }
  return open[0];
}

export function toPattern(tree: Tree): Pattern {
  if (typeof tree === "string") {
    if (/^#i-?\d/.test(tree)) return { kind: "integer", value: BigInt(tree.slice(2)) };
    const constant = tree.startsWith("#");
    return LITERALS[tree] ?? { kind: "variable", name: constant ? tree.slice(1) : tree, constant };
  }
  if (tree[0] === "modulus") return { kind: "integer", value: tree[1] as string };
  const op = OPERATORS.get(tree[0] as string);
  if (op === undefined) throw new Error(`internal error: no operator "${String(tree[0])}"`);
  return { kind: "apply", op, operands: tree.slice(1).map(toPattern) };
}

export function parsePattern(text: string): Pattern {
  return toPattern(readTrees(text)[0]);
}

/** The width that a pattern has by itself, or 0 if it is made of literals that take any. */
function ownWidth(terms: Terms, pattern: Pattern, bindings: Bindings): number {
  if (pattern.kind === "variable") return terms.width(bindings[pattern.name]);
  if (pattern.kind === "literal") return pattern.width ?? 0;
  if (pattern.kind === "integer") return INT;
  const { op, operands } = pattern;
  if (op === Op.Equal || op === Op.AtMost || SHAPES[op] === "test") return 1;
  const widths = operands.map((operand) => ownWidth(terms, operand, bindings));
  if (op === Op.Concat) return widths[0] + widths[1];
  return op === Op.Ite ? widths[1] || widths[2] : widths[0] || (widths[1] ?? 0);
}

/** Fills a pattern. A literal takes the width of the operands beside it, or else `width`. */
export function fill(terms: Terms, pattern: Pattern, bindings: Bindings, width: number): Term {
  if (pattern.kind === "variable") return bindings[pattern.name];
  if (pattern.kind === "integer") {
    const { value } = pattern;
    return terms.integer(
      typeof value === "bigint" ? value : 1n << BigInt(terms.width(bindings[value])),
    );
  }
  if (pattern.kind === "literal") {
    const own = pattern.width ?? width;
    return terms.constant(own, pattern.value(own));
  }
  const { op, operands } = pattern;
  let shared = 0;
  for (let i = op === Op.Ite ? 1 : 0; i < operands.length && shared <= 0; i++) {
    shared = ownWidth(terms, operands[i], bindings);
  }
  const inner = shared > 0 ? shared : width;
  const [a, b = NONE, c = NONE] = operands.map((operand) => fill(terms, operand, bindings, inner));
  return terms.make(op, a, b, c);
}

/** Fills a pattern of the signature, where every literal has the given width. */
export function fillAt(terms: Terms, pattern: Pattern, bindings: Bindings, width: number): Term {
  if (pattern.kind !== "apply") return fill(terms, pattern, bindings, width);
  const [a, b = NONE, c = NONE] = pattern.operands.map((part) =>
    fillAt(terms, part, bindings, width),
  );
  return pattern.op === Op.ToVector ? terms.toVector(a, width) : terms.make(pattern.op, a, b, c);
}

export function bind(parameters: readonly string[], args: readonly Term[]): Bindings {
  const bindings: Bindings = {};
  parameters.forEach((name, i) => (bindings[name] = args[i]));
  return bindings;
}
