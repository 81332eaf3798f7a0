/**
 * Chooses the triggers of a block: lists of terms that hold all its variables between them. The
 * block is instantiated wherever the candidate has terms like all those of one trigger.
 *
 * The user's patterns come first. Without them, the triggers are the smallest applications in the body
 * that have every variable, and if there is none, a few sets of applications that do together.
 */
import type { Block, Blocks } from "../../../simplify/quantifiers/blocks";
import { Op } from "../../../term/operators";
import type { Term, Terms } from "../../../term/terms";
import { subterms } from "../../../term/walk";
import { Advised, isInstance } from "./advised";

export interface Trigger {
  readonly patterns: readonly Term[];
  /** The parts of the patterns that have a variable or a wildcard. */
  readonly open: ReadonlySet<Term>;
  /** How many generations later than the matched terms an instance is. */
  readonly weight: number;
}

const MAX_TRIGGERS = 8;
const MAX_MULTIPLE_TRIGGERS = 3;
/** The most operators and leaves in a pattern, and in a trigger. These bound the matcher's recursion. */
const MAX_PATTERN_SIZE = 80;
const MAX_TRIGGER_SIZE = 300;
/** The applications of a body that are considered. */
const MAX_CANDIDATES = 200;
/** The weight of an inferred trigger that its own instances would match again. */
const LOOP_WEIGHT = 2;

const CONNECTIVES = [Op.Not, Op.And, Op.Ite];

/** What is known of a term that has a variable or a wildcard. */
interface Shape {
  /** The block's variables in it, as bits by position. */
  readonly mask: bigint;
  readonly size: number;
  /** Whether only applications and offsets lead to its variables, so that values decide a match. */
  readonly isPlain: boolean;
}

export function triggersOf(blocks: Blocks, block: Block): Trigger[] {
  return new Chooser(blocks, block).triggers();
}

class Chooser {
  private readonly terms: Terms;
  private readonly advised: Advised;
  private readonly shapes = new Map<Term, Shape>();
  private readonly all: bigint;
  /** The body's applications that could be patterns, small ones first. */
  private readonly candidates: Term[];

  constructor(blocks: Blocks, block: Block) {
    const terms = (this.terms = blocks.rewriter.terms);
    const advised = (this.advised = new Advised(blocks, block));
    this.all = (1n << BigInt(block.variables.length)) - 1n;
    const leaf = (term: Term, mask: bigint): unknown =>
      this.shapes.set(term, { mask, size: 1, isPlain: true });
    block.variables.forEach((variable, i) => leaf(variable, 1n << BigInt(i)));
    for (const wildcard of advised.wildcards) leaf(wildcard, 0n);
    for (const term of subterms(terms, [block.body, ...advised.patterns.flat()])) {
      if (terms.op(term) === Op.Bound) leaf(term, 0n);
      else this.measure(term);
    }
    const parts = subterms(terms, [block.body]);
    const heads = new Set(
      parts.filter((term) => this.isRead(term)).map((x) => terms.operand(x, 0)),
    );
    this.candidates = parts
      .filter((term) => this.isApplication(term) && this.isUsable(term) && this.mask(term) !== 0n)
      .filter((term) => !(heads.has(term) && this.isRead(term)) && !advised.barred.has(term))
      .sort((a, b) => this.size(a) - this.size(b))
      .slice(0, MAX_CANDIDATES);
  }

  triggers(): Trigger[] {
    const given = this.advised.patterns
      .filter((patterns) => patterns.every((pattern) => this.isUsable(pattern)))
      .flatMap((patterns) => this.trigger(this.completed(patterns, this.candidates), 1));
    if (given.length > 0) return given;
    const { terms, candidates } = this;
    const plain = candidates.filter((term) => this.shapes.get(term)!.isPlain);
    const outer = plain.filter((term) => terms.loose(term) === 0);
    const reads = outer.filter((term) => this.isRead(term));
    for (const pool of [reads, outer, plain, candidates]) {
      const found = this.inferred(pool);
      if (found.length > 0) return found;
    }
    return [];
  }

  private inferred(pool: readonly Term[]): Trigger[] {
    const { terms } = this;
    const whole = pool.filter((term) => this.mask(term) === this.all);
    const smallest = whole.filter((term) =>
      subterms(terms, terms.operands(term)).every((part) => !whole.includes(part)),
    );
    if (smallest.length > 0) {
      return smallest
        .slice(0, MAX_TRIGGERS)
        .flatMap((term) => this.trigger([term], this.loops(term) ? LOOP_WEIGHT : 1));
    }
    const sets = new Map<string, Trigger>();
    const starts = pool.toSorted((a, b) => count(this.mask(b)) - count(this.mask(a)));
    for (const start of starts.slice(0, MAX_TRIGGERS)) {
      const [found] = this.trigger(this.completed([start], pool), 1);
      if (found) sets.set(found.patterns.toSorted((a, b) => a - b).join(), found);
    }
    return [...sets.values()].slice(0, MAX_MULTIPLE_TRIGGERS);
  }

  /** Adds from the pool, each time the term with most new variables, until none is missing. */
  private completed(start: readonly Term[], pool: readonly Term[]): Term[] | undefined {
    const patterns = [...start];
    let covered = patterns.reduce((mask, pattern) => mask | this.mask(pattern), 0n);
    while (covered !== this.all) {
      const gains = pool.map((term) => count(this.mask(term) & ~covered));
      const most = Math.max(0, ...gains);
      if (most === 0) return undefined;
      const best = pool.filter((_, i) => gains[i] === most);
      const next = best.find((term) => (this.mask(term) & covered) !== 0n) ?? best[0];
      patterns.push(next);
      covered |= this.mask(next);
    }
    return patterns;
  }

  private trigger(patterns: readonly Term[] | undefined, weight: number): Trigger[] {
    if (!patterns) return [];
    if (patterns.reduce((sum, term) => sum + this.size(term), 0) > MAX_TRIGGER_SIZE) return [];
    const open = subterms(this.terms, patterns, (term) => !this.shapes.has(term));
    return [{ patterns, open: new Set(open), weight }];
  }

  /** Whether the body has a larger term of the pattern's form, as `f(g(x))` beside `f(x)`. */
  private loops(pattern: Term): boolean {
    const { terms } = this;
    const isVariable = (term: Term): boolean => terms.arity(term) === 0 && this.shapes.has(term);
    return this.candidates.some(
      (term) =>
        this.size(term) > this.size(pattern) && isInstance(terms, pattern, term, isVariable),
    );
  }

  private measure(term: Term): void {
    const { terms, shapes } = this;
    const operands = terms.operands(term);
    const open = operands.flatMap((operand) => shapes.get(operand) ?? []);
    if (open.length === 0) return;
    const op = terms.op(term);
    const isOffset = (op === Op.Plus || op === Op.Add) && open.length === 1;
    const size = operands.reduce((sum, operand) => sum + this.size(operand), 1);
    shapes.set(term, {
      mask: open.reduce((mask, shape) => mask | shape.mask, 0n),
      size: op === Op.Lambda ? Infinity : size,
      isPlain: (isOffset || this.isApplication(term)) && open.every((shape) => shape.isPlain),
    });
  }

  private isRead(term: Term): boolean {
    return this.terms.op(term) === Op.Select;
  }

  /** Besides functions, the operators about which a problem's axioms may know more than the solver. */
  private isApplication(term: Term): boolean {
    const { terms } = this;
    const op = terms.op(term);
    if (op === Op.Times) return !terms.operands(term).some((factor) => terms.isNumeral(factor));
    return [Op.Select, Op.Store, Op.Div, Op.Mod, Op.ToInteger, Op.ToVector].includes(op);
  }

  /** A pattern that calls a macro may have become a formula, which no candidate lists as a term. */
  private isUsable(pattern: Term): boolean {
    const { terms } = this;
    if (terms.arity(pattern) === 0 || CONNECTIVES.includes(terms.op(pattern))) return false;
    return this.size(pattern) <= MAX_PATTERN_SIZE;
  }

  private mask(term: Term): bigint {
    return this.shapes.get(term)?.mask ?? 0n;
  }

  private size(term: Term): number {
    return this.shapes.get(term)?.size ?? 1;
  }
}

function count(mask: bigint): number {
  return mask.toString(2).replaceAll("0", "").length;
}
