/**
 * The state of a local search: a value for each symbol, and the resulting value of every term. A
 * move changes one symbol, and only the terms above it are computed again, operands first, as far
 * as values change. It also knows the bits of each term that constants fix, so that no move aims at
 * a value that the term cannot have.
 */
import { operate } from "../../term/arithmetic";
import { costOfBits, type Work } from "../../term/meter";
import { Op } from "../../term/operators";
import { ones } from "../../term/patterns";
import { IntMap } from "../../term/tables";
import type { Term, Terms } from "../../term/terms";

/** The operators whose every bit is the same function of single bits of their operands. */
const WIRING = [Op.Concat, Op.Extract, Op.SignExtend];

export class Assignment {
  /** The formulas that are false. */
  readonly broken = new Set<Term>();
  /** The terms evaluated or visited so far, a wide one counted several times. */
  steps = 0;
  private readonly places = new IntMap();
  private readonly values: bigint[] = [];
  /** For each term, the bits that its structure does not fix. */
  private readonly masks: bigint[] = [];
  private readonly users: number[][] = [];
  private readonly roots: ReadonlySet<Term>;
  private readonly queued: Uint8Array;
  private readonly heap: number[] = [];

  private constructor(
    readonly terms: Terms,
    readonly nodes: readonly Term[],
    readonly formulas: readonly Term[],
  ) {
    this.roots = new Set(formulas);
    this.queued = new Uint8Array(nodes.length);
  }

  /** `nodes` are the terms under the formulas, operands first. Symbols start at zero. */
  static *of(terms: Terms, nodes: readonly Term[], formulas: readonly Term[]): Work<Assignment> {
    const assignment = new Assignment(terms, nodes, formulas);
    yield* terms.meter.each(nodes, (term) => assignment.enter(term));
    return assignment;
  }

  value(term: Term): bigint {
    return this.values[this.places.get(term)];
  }

  has(term: Term): boolean {
    return this.nodes[this.places.get(term)] === term;
  }

  mask(term: Term): bigint {
    return this.masks[this.places.get(term)];
  }

  /** The value with the term's fixed bits put in. */
  fit(term: Term, value: bigint): bigint {
    const now = this.value(term);
    return now ^ ((now ^ value) & this.mask(term));
  }

  assign(symbol: Term, value: bigint): void {
    this.change(this.places.get(symbol), value);
    while (this.heap.length > 0) {
      const place = this.dequeue();
      this.change(place, this.compute(this.nodes[place]));
    }
  }

  private enter(term: Term): void {
    const { terms } = this;
    const place = this.users.push([]) - 1;
    this.places.set(term, place);
    for (const operand of terms.operands(term)) this.users[this.places.get(operand)].push(place);
    this.store(place, terms.op(term) === Op.Symbol ? 0n : this.compute(term));
    this.masks.push(this.freeBits(term));
  }

  private change(place: number, value: bigint): void {
    if (this.values[place] === value) return;
    this.store(place, value);
    for (const user of this.users[place]) if (this.queued[user] === 0) this.enqueue(user);
  }

  private store(place: number, value: bigint): void {
    const term = this.nodes[place];
    this.values[place] = value;
    if (!this.roots.has(term)) return;
    if (value === 0n) this.broken.add(term);
    else this.broken.delete(term);
  }

  private compute(term: Term): bigint {
    const { terms } = this;
    if (terms.isConstant(term)) return terms.value(term);
    const first = terms.operand(term, 0);
    const cost = costOfBits(terms.width(first));
    this.steps += cost;
    terms.meter.spend(cost);
    const x = this.value(first);
    if (terms.op(term) === Op.Ite) return this.value(terms.operand(term, x === 1n ? 1 : 2));
    return operate(terms, term, x, terms.arity(term) > 1 ? this.value(terms.operand(term, 1)) : 0n);
  }

  private freeBits(term: Term): bigint {
    const { terms } = this;
    const op = terms.op(term);
    if (op === Op.Constant) return 0n;
    const [a, b, c] = terms.operands(term);
    if (op === Op.Not) return this.mask(a);
    if (WIRING.includes(op)) return operate(terms, term, this.mask(a), (b && this.mask(b)) || 0n);
    if (op === Op.Xor) return this.mask(a) | this.mask(b);
    if (op === Op.Ite) return this.mask(b) | this.mask(c) | (this.value(b) ^ this.value(c));
    if (op !== Op.And) return ones(terms.width(term));
    const [x, y] = [this.mask(a), this.mask(b)];
    return (x | y) & (x | this.value(a)) & (y | this.value(b));
  }

  private enqueue(place: number): void {
    const { heap } = this;
    this.queued[place] = 1;
    let at = heap.length;
    for (; at > 0 && heap[(at - 1) >> 1] > place; at = (at - 1) >> 1)
      heap[at] = heap[(at - 1) >> 1];
    heap[at] = place;
  }

  private dequeue(): number {
    const { heap } = this;
    const least = heap[0];
    const last = heap.pop()!;
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && heap[child + 1] < heap[child]) child++;
      if (heap[child] > last) break;
      heap[at] = heap[child];
      at = child;
    }
    if (heap.length > 0) heap[at] = last;
    this.queued[least] = 0;
    return least;
  }
}
