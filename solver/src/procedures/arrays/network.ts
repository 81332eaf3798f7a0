/**
 * Extensionality (Brummayer and Biere, 2009). Following reads downwards is not enough for an array
 * whose whole value matters: a side of a true equation, an index that is an array, or anything that
 * these are made of.
 *
 * Such arrays form a graph, with a bridge between two that must agree at every index, or at all but
 * the one that a store writes. Every read and every stored element spreads over the bridges in both
 * directions, and two different values at one cell are a conflict. The spreading is breadth first,
 * so that paths, and thus lemmas, are short.
 *
 * A constant array gives its element at each index value that occurs, and at one spare value that
 * stands for the rest. Any other lambda gives its instance at every value of its index sort, if
 * that sort is small.
 */
import { TABULATED_BITS } from "../../term/evaluator";
import { PAUSE, type Work } from "../../term/meter";
import { Op } from "../../term/operators";
import type { Term } from "../../term/terms";
import type { Key } from "./keys";
import { type Cells, Move, moved, origin, type Place } from "./places";
import type { Round } from "./round";

/** How often a lambda over a large sort is read at the indices that have come up since. */
const GENERATIONS = 3;

/** Two arrays that agree at every index, or at all but one. */
interface Bridge {
  readonly to: Node;
  readonly move: Move;
  readonly through: Term;
  readonly except?: Key;
}

/** An array's element at an index. */
interface Entry {
  readonly array: Node;
  readonly index: Term;
  readonly key: Key;
  readonly element: Term;
  readonly move: Move;
  readonly through: Term;
}

class Node {
  readonly bridges: Bridge[] = [];
  /** The entries in which this array is the element. */
  readonly owners: Entry[] = [];
  /** The entries of this array whose elements are arrays. */
  rows?: Map<Key, Entry[]>;
  cells: Cells = new Map();

  constructor(readonly term: Term) {}
}

export class Network {
  /** False if a lambda has been checked at some of its indices only. */
  isComplete = true;
  private readonly nodes = new Map<Term, Node>();
  private readonly unexplored: Node[] = [];
  private readonly lambdas: { readonly node: Node; entries: number; generations: number }[] = [];
  /** The entries whose elements are bit-vectors. */
  private readonly sources: Entry[] = [];
  private indexArrays = 0;

  constructor(private readonly round: Round) {}

  /** After `spread`: the values at an array, if it is part of the network. */
  cellsOf(array: Term): Cells | undefined {
    return this.nodes.get(array)?.cells;
  }

  equate(equation: Term): void {
    const [left, right] = this.round.terms.operands(equation);
    this.bridge(this.node(left), right, Move.Across, equation);
  }

  /** Takes in what the equations and indices so far are made of, which makes more terms relevant. */
  *grow(): Work {
    const { terms, keys } = this.round;
    for (let grown = true; grown;) {
      while (this.indexArrays < keys.arrays.length) this.node(keys.arrays[this.indexArrays++]);
      for (let node; (node = this.unexplored.pop());) {
        this.explore(node);
        if (terms.meter.isDue()) yield PAUSE;
      }
      grown = (yield* this.instantiate()) || this.indexArrays < keys.arrays.length;
    }
  }

  /** Spreads the stored elements, and the reads that have come down to symbols. */
  *spread(reads: ReadonlyMap<Term, Cells>): Work {
    const { terms, candidate, keys, conflicts } = this.round;
    const queue: [Node, Place][] = [];
    const arrive = (node: Node, place: Place): void => {
      const occupant = node.cells.get(place.indices!.id);
      if (occupant) return conflicts.compare(occupant, place);
      node.cells.set(place.indices!.id, place);
      queue.push([node, place]);
    };
    const rise = (place: Place, { array, index, key, move, through }: Entry): void =>
      arrive(
        array,
        moved(place, move, through, array.term, keys.prepend(index, key, place.indices)),
      );

    for (const node of this.nodes.values()) {
      if (node.cells.size > 0) node.cells = new Map();
      if (terms.meter.isDue()) yield PAUSE;
      if (terms.op(node.term) === Op.Lambda) continue;
      for (const place of reads.get(node.term)?.values() ?? []) arrive(node, place);
      if (conflicts.arePending) yield* conflicts.report();
    }
    for (const entry of this.sources) {
      if (terms.meter.isDue()) yield PAUSE;
      rise(origin(entry.element, candidate.value(entry.element)), entry);
      if (conflicts.arePending) yield* conflicts.report();
    }
    for (let i = 0; i < queue.length; i++) {
      if (terms.meter.isDue(1 + queue[i][0].bridges.length)) yield PAUSE;
      const [node, place] = queue[i];
      const indices = place.indices!;
      for (const { to, move, through, except } of node.bridges) {
        if (except === indices.key || to.cells.get(indices.id)?.value === place.value) continue;
        arrive(to, moved(place, move, through, to.term, indices));
      }
      for (const entry of node.owners) rise(place, entry);
      for (const { index, element, move, through } of node.rows?.get(indices.key) ?? []) {
        const renamed = moved(place, Move.Rename, node.term, node.term, {
          ...indices,
          term: index,
        });
        arrive(this.nodes.get(element)!, moved(renamed, move, through, element, indices.rest));
      }
      if (conflicts.arePending) yield* conflicts.report();
    }
  }

  private node(array: Term): Node {
    let node = this.nodes.get(array);
    if (!node) {
      this.nodes.set(array, (node = new Node(array)));
      this.unexplored.push(node);
    }
    return node;
  }

  private explore(node: Node): void {
    const { terms, candidate, keys } = this.round;
    const through = node.term;
    const [first, second, third] = terms.operands(through);
    const op = terms.op(through);
    if (op === Op.Lambda) this.lambdas.push({ node, entries: 0, generations: 0 });
    else if (op === Op.Ite) {
      this.bridge(node, candidate.holds(first) ? second : third, Move.Branch, through);
    } else if (op === Op.Store) {
      const key = keys.of(second);
      this.bridge(node, first, Move.Miss, through, key);
      this.enter({ array: node, index: second, key, element: third, move: Move.Hit, through });
    } else if (op === Op.Select) {
      const [array, key] = [this.node(first), keys.ofRead(through)];
      this.enter({ array, index: second, key, element: through, move: Move.Select, through });
    }
  }

  /** Gives the lambdas entries for the new keys, and tells whether there were any. */
  private *instantiate(): Work<boolean> {
    const { terms, keys, instances } = this.round;
    let grown = false;
    for (const lambda of this.lambdas) {
      const { node } = lambda;
      const through = node.term;
      const sort = terms.sorts.index(terms.sort(through));
      const isConstant = terms.loose(terms.operand(through, 0)) === 0;
      if (isConstant) keys.spare(sort);
      else if (terms.sorts.bits(sort) <= TABULATED_BITS) keys.exhaust(sort);
      else {
        this.isComplete = false;
        if (lambda.generations === 0) keys.spare(sort);
        if (lambda.generations === GENERATIONS) continue;
      }
      const fresh = keys.all(sort).slice(lambda.entries);
      if (fresh.length === 0) continue;
      for (const key of fresh) {
        if (terms.meter.isDue()) yield PAUSE;
        const element = instances.at(through, key.term);
        this.enter({ array: node, index: key.term, key, element, move: Move.Beta, through });
      }
      lambda.entries += fresh.length;
      lambda.generations++;
      grown = true;
    }
    return grown;
  }

  private bridge(from: Node, other: Term, move: Move, through: Term, except?: Key): void {
    const to = this.node(other);
    from.bridges.push({ to, move, through, except });
    to.bridges.push({ to: from, move, through, except });
  }

  private enter(entry: Entry): void {
    const { array, key, element } = entry;
    if (!this.round.terms.isArray(element)) {
      this.round.candidate.value(element);
      this.sources.push(entry);
      return;
    }
    this.node(element).owners.push(entry);
    array.rows ??= new Map();
    if (!array.rows.get(key)?.push(entry)) array.rows.set(key, [entry]);
  }
}
