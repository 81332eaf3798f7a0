/**
 * The terms on which one candidate rests, in classes of those that it makes equal: the E-graph.
 *
 * The candidate has passed every theory, so no congruence closure is needed for terms with values:
 * the class of such a term is its value. Arrays and functions are too costly to compare by value.
 * Their classes come from the equations that hold, closed under congruence, and are named by a member.
 * An application is a chain of reads, one for each argument, so the reads of each array form a trie.
 */
import type { Evaluator } from "../../../term/evaluator";
import { Op } from "../../../term/operators";
import { isDeclared, type Sort } from "../../../term/sorts";
import { type Term, type Terms, TRUE } from "../../../term/terms";
import { attempt } from "../situation";
import type { Generations } from "./generations";

/** A value as a term, or the leader of some arrays. */
export type Class = Term;

/** How many reads are carried down through stores, which can take quadratic time. */
const MAX_CARRIED = 10_000;

const NO_TERMS: readonly Term[] = [];

function append<Key>(lists: Map<Key, Term[]>, key: Key, term: Term): void {
  if (!lists.get(key)?.push(term)) lists.set(key, [term]);
}

export class Graph {
  private readonly nodes = new Set<Term>();
  private readonly classes = new Map<Term, Class>();
  private readonly leaders = new Map<Term, Term>();
  /** The earliest term of each class. */
  private readonly earliest = new Map<Class, Term>();
  private readonly bySort = new Map<Sort, Term[]>();
  /** Compound terms. These lists are in order of generation, and leave out congruent copies. */
  private readonly byClass = new Map<Class, Term[]>();
  private readonly byOperator = new Map<Op, Term[]>();
  private readonly byArray = new Map<Class, Term[]>();
  /** For the class of an array and that of an index, the reads there. */
  private readonly cells = new Map<Class, Map<Class, Term[]>>();
  private readonly signatures = new Set<string>();

  constructor(
    readonly terms: Terms,
    private readonly evaluator: Evaluator,
    relevant: readonly Term[],
    generations: Generations,
  ) {
    this.collect(relevant);
    const ordered = [...this.nodes].sort((a, b) => generations.of(a) - generations.of(b) || a - b);
    this.joinArrays(ordered);
    for (const term of ordered) this.register(term);
    for (const term of ordered) this.index(term);
    this.carryReads(ordered);
  }

  /** The number of terms. */
  get size(): number {
    return this.nodes.size;
  }

  has(term: Term): boolean {
    return this.nodes.has(term);
  }

  /** The class of any closed term. One that cannot be evaluated is in a class of its own. */
  classOf(term: Term): Class {
    if (this.terms.isArray(term)) return this.leader(term);
    let found = this.classes.get(term);
    if (found === undefined) {
      found = attempt(() => this.evaluator.valueTerm(term)) ?? term;
      this.classes.set(term, found);
    }
    return found;
  }

  /**
   * The term that is put for a variable in place of this one. Numbers are often equal by chance, and
   * each would need its instance in some later candidate, so they stand for themselves.
   */
  representative(term: Term): Term {
    const { terms } = this;
    if (!terms.isArray(term) && !isDeclared(terms.sort(term))) return term;
    return this.earliest.get(this.classOf(term)) ?? term;
  }

  /** The earliest term of each class of a sort. */
  termsOf(sort: Sort): readonly Term[] {
    return this.bySort.get(sort) ?? NO_TERMS;
  }

  members(of: Class): readonly Term[] {
    return this.byClass.get(of) ?? NO_TERMS;
  }

  applications(op: Op): readonly Term[] {
    return this.byOperator.get(op) ?? NO_TERMS;
  }

  /** The reads of an array: all, or those at an index. */
  reads(array: Class, index?: Class): readonly Term[] {
    const found = index ? this.cells.get(array)?.get(index) : this.byArray.get(array);
    return found ?? NO_TERMS;
  }

  /** Takes the terms under the relevant ones, but for binders' bodies and branches not taken. */
  private collect(relevant: readonly Term[]): void {
    const { terms, nodes } = this;
    const add = (term: Term): unknown => terms.op(term) === Op.Forall || nodes.add(term);
    for (const term of relevant) add(term);
    for (const term of nodes) {
      terms.meter.spend();
      const op = terms.op(term);
      if (op === Op.Lambda) continue;
      const operands = op === Op.Ite ? [terms.operand(term, 0), this.branch(term)] : undefined;
      for (const operand of operands ?? terms.operands(term)) add(operand);
    }
  }

  private branch(ite: Term): Term {
    const { terms } = this;
    return terms.operand(ite, this.classOf(terms.operand(ite, 0)) === TRUE ? 1 : 2);
  }

  private joinArrays(ordered: readonly Term[]): void {
    const { terms } = this;
    const compound: Term[] = [];
    for (const term of ordered) {
      const op = terms.op(term);
      if (op === Op.Equal && terms.isArray(terms.operand(term, 0))) {
        if (this.classOf(term) === TRUE) this.join(terms.operand(term, 0), terms.operand(term, 1));
      } else if (terms.isArray(term)) {
        if (op === Op.Ite) this.join(this.branch(term), term);
        else if (op === Op.Select || op === Op.Store) compound.push(term);
      }
    }
    for (let hasChanged = true; hasChanged;) {
      hasChanged = false;
      const table = new Map<string, Term>();
      for (const term of compound) {
        terms.meter.spend();
        const key = terms
          .operands(term)
          .map((operand) => this.classOf(operand))
          .join();
        if (!table.has(key)) table.set(key, term);
        else if (this.join(table.get(key)!, term)) hasChanged = true;
      }
    }
  }

  /** Whether the two were apart. */
  private join(a: Term, b: Term): boolean {
    const [first, second] = [this.leader(a), this.leader(b)];
    if (first !== second) this.leaders.set(second, first);
    return first !== second;
  }

  private leader(array: Term): Term {
    const { leaders } = this;
    let found = array;
    for (let next; (next = leaders.get(found));) found = next;
    if (found !== array) leaders.set(array, found);
    return found;
  }

  private register(term: Term): void {
    const own = this.classOf(term);
    if (this.earliest.has(own)) return;
    this.earliest.set(own, term);
    append(this.bySort, this.terms.sort(term), term);
  }

  /** Lists a compound term, and tells whether it was unlike all before it. */
  private index(term: Term): boolean {
    const { terms } = this;
    const op = terms.op(term);
    if (terms.arity(term) === 0 || op === Op.Lambda) return false;
    if (op === Op.Select || op === Op.Store) {
      const signature = this.signature(term);
      if (this.signatures.has(signature)) return false;
      this.signatures.add(signature);
    }
    append(this.byClass, this.classOf(term), term);
    append(this.byOperator, op, term);
    if (op === Op.Select) {
      const [array, index] = terms.operands(term).map((operand) => this.classOf(operand));
      append(this.byArray, array, term);
      if (!this.cells.has(array)) this.cells.set(array, new Map());
      append(this.cells.get(array)!, index, term);
    }
    return true;
  }

  private signature(term: Term): string {
    const operands = this.terms.operands(term);
    return operands.map((operand) => this.representative(operand)).join();
  }

  /** A store is read where it writes, and a read that misses a store is one of the array below. */
  private carryReads(ordered: readonly Term[]): void {
    const { terms } = this;
    const stores = new Map<Class, Term[]>();
    for (const store of this.applications(Op.Store)) append(stores, this.classOf(store), store);
    if (stores.size === 0) return;
    const pending = ordered.filter((term) => terms.op(term) === Op.Select);
    const most = pending.length + MAX_CARRIED;
    const add = (array: Term, index: Term): void => {
      const read = terms.make(Op.Select, array, index);
      if (pending.length < most && this.index(read)) pending.push(read);
    };
    for (const store of this.applications(Op.Store)) add(store, terms.operand(store, 1));
    for (const read of pending) {
      const [array, index] = terms.operands(read);
      for (const store of stores.get(this.classOf(array)) ?? NO_TERMS) {
        const [below, written] = terms.operands(store);
        if (this.classOf(written) !== this.classOf(index)) add(below, index);
      }
    }
  }
}
