/**
 * Matches terms against the patterns of rewrite rules. There are hundreds of rules and each term is
 * tried, so they are indexed by the operators of a term and of its operands, which leaves a few. A
 * pattern with commutative operators is entered once for each order of their operands, so matching
 * never has to backtrack.
 */
import { isCommutative, NAMES, Op } from "../term/operators";
import { parsePattern, type Pattern } from "../term/patterns";
import { NONE, type Term, type Terms } from "../term/terms";
import type { Match, Rule } from "./rule";

/** A rule with one order of the operands that commute. */
export interface Variant {
  readonly rule: Rule;
  readonly pattern: Pattern & { kind: "apply" };
}

function orders(pattern: Pattern): Pattern[] {
  if (pattern.kind !== "apply") return [pattern];
  let lists: Pattern[][] = [[]];
  for (const operand of pattern.operands) {
    lists = lists.flatMap((list) => orders(operand).map((order) => [...list, order]));
  }
  // Two plain variables are tried in the other order too: a rule may tell them apart elsewhere.
  if (isCommutative(pattern.op)) lists.push(...lists.map(([a, b]) => [b, a]));
  return lists.map((operands) => ({ ...pattern, operands }));
}

function admits(pattern: Pattern | undefined, op: Op): boolean {
  if (pattern === undefined) return true;
  if (pattern.kind === "apply") return pattern.op === op;
  if (pattern.kind === "integer") return op === Op.Numeral;
  return op === Op.Constant || (pattern.kind === "variable" && !pattern.constant);
}

/** Finds the rules that may match a term, by its operator and those of its operands. */
export class RuleIndex {
  private readonly byOperator = new Map<Op, Variant[]>();
  private readonly byShape = new Map<number, Variant[]>();

  constructor(private readonly rules: readonly Rule[]) {}

  candidates(terms: Terms, term: Term): readonly Variant[] {
    let shape: number = terms.op(term);
    const arity = terms.arity(term);
    for (let i = 0; i < 3; i++) {
      shape = shape * 128 + (i < arity ? terms.op(terms.operand(term, i)) : 0);
    }
    let variants = this.byShape.get(shape);
    if (!variants) {
      const ops = terms.operands(term).map((operand) => terms.op(operand));
      variants = this.variantsOf(terms.op(term)).filter(({ pattern }) =>
        ops.every((op, i) => admits(pattern.operands[i], op)),
      );
      this.byShape.set(shape, variants);
    }
    return variants;
  }

  /** Patterns are parsed when their operator first comes up: all of them would delay every start. */
  private variantsOf(op: Op): Variant[] {
    let variants = this.byOperator.get(op);
    if (!variants) {
      const head = `(${NAMES[op]} `;
      variants = this.rules
        .filter((rule) => rule.pattern.startsWith(head))
        .flatMap((rule) =>
          orders(parsePattern(rule.pattern)).map((pattern) => ({ rule, pattern }) as Variant),
        );
      this.byOperator.set(op, variants);
    }
    return variants;
  }
}

// Most attempts fail, so the variables bound so far are kept where they need no allocation.
const names: string[] = [];
const values: Term[] = [];
let count = 0;

export function match(terms: Terms, pattern: Pattern, term: Term): Match | undefined {
  count = 0;
  if (!matches(terms, pattern, term)) return undefined;
  const bindings: Match = { term };
  for (let i = 0; i < count; i++) bindings[names[i]] = values[i];
  return bindings;
}

function matches(terms: Terms, pattern: Pattern, term: Term): boolean {
  if (pattern.kind === "apply") {
    if (terms.op(term) !== pattern.op) return false;
    for (let i = 0; i < pattern.operands.length; i++) {
      if (!matches(terms, pattern.operands[i], terms.operand(term, i))) return false;
    }
    return true;
  }
  if (pattern.kind === "literal") {
    const width = terms.width(term);
    if (!terms.isConstant(term) || (pattern.width ?? width) !== width) return false;
    return terms.value(term) === pattern.value(width);
  }
  if (pattern.kind === "integer")
    return terms.isNumeral(term) && terms.value(term) === pattern.value;
  if (pattern.constant && !terms.isConstant(term)) return false;
  let bound = NONE;
  for (let i = 0; i < count; i++) if (names[i] === pattern.name) bound = values[i];
  if (bound !== NONE) return bound === term;
  names[count] = pattern.name;
  values[count++] = term;
  return true;
}
