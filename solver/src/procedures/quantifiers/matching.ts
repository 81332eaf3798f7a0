/**
 * Turns a counterexample into an instance at the reads and applications that the problem already has.
 * The body's own reads are laid over the problem's, loosely and without regard to equalities, and a
 * match counts only if the instance is false in the candidate. Unlike E-matching (`ematching/`), it
 * gives one instance, and variables that no read binds keep the counterexample's values.
 */
import { type Block, type Blocks, openTerms } from "../../simplify/quantifiers/blocks";
import type { Rewriter } from "../../simplify/rewriter";
import { isCommutative, Op } from "../../term/operators";
import type { Term, Terms } from "../../term/terms";
import { subterms } from "../../term/walk";
import { evaluatorOf } from "../model";
import type { Point } from "./point";
import type { Ground } from "./situation";

type Binding = ReadonlyMap<Term, Term>;

const MAX_TRIGGERS = 8;
const MAX_PATTERN_DEPTH = 16;
/** Pairs of terms that are compared in one search, and terms that are evaluated. */
const MAX_COMPARISONS = 5000;
const TRIAL_WORK = 20_000;

/** The closed reads, but for those that give arrays, in the formulas, oldest first. */
export function readsOf(terms: Terms, formulas: readonly Term[]): Term[] {
  const isRead = (term: Term): boolean =>
    terms.op(term) === Op.Select && !terms.isArray(term) && terms.loose(term) === 0;
  return subterms(terms, formulas).filter(isRead);
}

/** For each equation between arrays, the two reads that tell them apart if any do. */
export function differencesOf(terms: Terms, formulas: readonly Term[]): Term[] {
  return arrayEquations(terms, formulas).flatMap((equation) => {
    let [a, b] = terms.operands(equation);
    while (terms.isArray(a)) {
      const index = terms.make(Op.Diff, a, b);
      [a, b] = [a, b].map((array) => terms.make(Op.Select, array, index));
    }
    return [a, b];
  });
}

export function arrayEquations(terms: Terms, formulas: readonly Term[]): Term[] {
  const isClosedEquation = (term: Term): boolean =>
    terms.op(term) === Op.Equal && terms.loose(term) === 0;
  return subterms(terms, formulas).filter(
    (term) => isClosedEquation(term) && terms.isArray(terms.operand(term, 0)),
  );
}

/** One bit-vector or integer less another. */
export function difference({ terms, build, integers }: Rewriter, x: Term, y: Term): Term {
  if (terms.isVector(x)) return build.sub(x, y);
  return integers.term(integers.of(x).plus(integers.of(y), -1n));
}

export class Matching {
  private readonly terms: Terms;
  /** The terms of the body that have a variable. */
  private readonly open: Set<Term>;
  private readonly triggers: Term[];
  private comparisons = 0;

  constructor(
    private readonly blocks: Blocks,
    private readonly block: Block,
  ) {
    const terms = (this.terms = blocks.rewriter.terms);
    const open = (this.open = openTerms(terms, block));
    const reads = readsOf(terms, [block.body]).filter((read) => open.has(read));
    this.triggers = reads.reverse().slice(0, MAX_TRIGGERS);
  }

  /** Terms for some of the variables. With the point's values for the others, the body is false. */
  solve(point: Point, { model, reads }: Ground): Binding | undefined {
    const { terms, block } = this;
    if (this.triggers.length === 0 || this.blocks.isQuantified(block.body)) return undefined;
    this.comparisons = 0;
    let trials = TRIAL_WORK / this.open.size;
    const ground = reads().filter((read) => !this.blocks.isQuantified(read));
    for (const binding of this.bindings(0, new Map(), ground)) {
      if (binding.size === 0 || trials-- < 0) break;
      const evaluator = evaluatorOf(terms, (x) => binding.get(x) ?? point.get(x) ?? model(x));
      if (evaluator.bits(block.body) === 0n) return binding;
    }
    return undefined;
  }

  /** Extends a binding by the triggers from a position on. Each may also stay unmatched. */
  private *bindings(
    position: number,
    binding: Binding,
    reads: readonly Term[],
  ): Generator<Binding> {
    if (position === this.triggers.length) return yield binding;
    for (const read of reads) {
      for (const larger of this.match(this.triggers[position], read, binding, 0)) {
        if (larger !== binding) yield* this.bindings(position + 1, larger, reads);
      }
    }
    yield* this.bindings(position + 1, binding, reads);
  }

  /** Matches loosely: parts without variables need not agree, unless they are array symbols. */
  private *match(pattern: Term, term: Term, binding: Binding, depth: number): Generator<Binding> {
    const { terms, open } = this;
    if (this.comparisons++ > MAX_COMPARISONS || terms.sort(pattern) !== terms.sort(term)) return;
    const op = terms.op(pattern);
    if (!open.has(pattern)) {
      const isOther = terms.isArray(term) && op === Op.Symbol && terms.op(term) === op;
      if (pattern === term || !isOther) yield binding;
    } else if (op === Op.Symbol) {
      yield binding.has(pattern) ? binding : new Map(binding).set(pattern, term);
    } else if (depth < MAX_PATTERN_DEPTH && op !== Op.Lambda) {
      const parts = terms.operands(pattern);
      if (terms.op(term) === op) {
        const operands = terms.operands(term);
        yield* this.matchAll(parts, operands, binding, depth + 1);
        if (isCommutative(op)) yield* this.matchAll(parts, operands.reverse(), binding, depth + 1);
      }
      const isSum = op === Op.Add || op === Op.Plus;
      const offset = isSum ? parts.findIndex((part) => !open.has(part)) : -1;
      if (offset >= 0) {
        const rest = difference(this.blocks.rewriter, term, parts[offset]);
        yield* this.match(parts[1 - offset], rest, binding, depth + 1);
      } else if (op === Op.Store) yield* this.match(parts[0], term, binding, depth + 1);
    }
  }

  private *matchAll(
    patterns: readonly Term[],
    operands: readonly Term[],
    binding: Binding,
    depth: number,
  ): Generator<Binding> {
    if (patterns.length === 0) return yield binding;
    for (const larger of this.match(patterns[0], operands[0], binding, depth)) {
      yield* this.matchAll(patterns.slice(1), operands.slice(1), larger, depth);
    }
  }
}
