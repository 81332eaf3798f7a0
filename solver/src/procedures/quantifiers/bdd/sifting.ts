/**
 * Reordering by sifting (Rudell, 1993). It works on a copy of the live nodes, with a table for each
 * variable and counted references, so that building diagrams need pay for neither.
 */
import { T } from "../../../bitblast/graph";
import type { Diagram, Diagrams } from "./diagrams";

/** A variable stops moving one way when the diagrams have grown by this factor. */
const MAX_GROWTH = 1.2;
const KEY_BASE = 2 ** 26;

interface Node {
  variable: number;
  low: Diagram;
  high: Diagram;
  references: number;
}

class Sifter {
  size = 0;
  /** Nodes that swaps have looked at. */
  work = 0;
  /** The variables from the top down. */
  readonly order: number[] = [];
  readonly tables: Map<number, Diagram>[];
  readonly nodes: Node[] = [0, T].map(() => ({ variable: -1, low: 0, high: 0, references: 1 }));

  constructor(levels: readonly number[]) {
    levels.forEach((level, variable) => (this.order[level] = variable));
    this.tables = levels.map(() => new Map());
  }

  /** Finds or makes a node, and counts a reference to it. */
  take(variable: number, low: Diagram, high: Diagram): Diagram {
    if (low === high) return this.retain(low);
    if (high < 0) return -this.take(variable, -low, -high);
    const key = low * KEY_BASE + high;
    let found = this.tables[variable].get(key);
    if (found === undefined) {
      const node = { variable, low: this.retain(low), high: this.retain(high), references: 0 };
      this.tables[variable].set(key, (found = this.nodes.push(node) - 1));
      this.size++;
    }
    return this.retain(found);
  }

  retain(diagram: Diagram): Diagram {
    this.nodes[Math.abs(diagram)].references++;
    return diagram;
  }

  release(diagram: Diagram): void {
    const node = this.nodes[Math.abs(diagram)];
    if (--node.references > 0) return;
    this.tables[node.variable].delete(node.low * KEY_BASE + node.high);
    this.size--;
    this.release(node.low);
    this.release(node.high);
  }

  /** Moves a variable through the order, and leaves it where the diagrams were smallest. */
  sift(variable: number, mostWork: number): void {
    let level = this.order.indexOf(variable);
    let best = { level, size: this.size };
    const moveTo = (goal: number, goOn: () => boolean): void => {
      while (level !== goal && goOn()) {
        this.swap(level < goal ? level++ : --level);
        if (this.size < best.size) best = { level, size: this.size };
      }
    };
    for (const end of [0, this.order.length - 1]) {
      moveTo(end, () => this.size <= MAX_GROWTH * best.size && this.work < mostWork);
      moveTo(best.level, () => true);
    }
  }

  /** Exchanges a level with the one below it. Every node keeps its meaning. */
  private swap(level: number): void {
    const { order, nodes, tables } = this;
    const [upper, lower] = [order[level], order[level + 1]];
    [order[level], order[level + 1]] = [lower, upper];
    const isLower = (edge: Diagram): boolean => nodes[Math.abs(edge)].variable === lower;
    const side = (edge: Diagram, which: "low" | "high"): Diagram =>
      isLower(edge) ? Math.sign(edge) * nodes[Math.abs(edge)][which] : edge;
    this.work += 1 + tables[upper].size;
    for (const [key, diagram] of [...tables[upper]]) {
      const node = nodes[diagram];
      const { low, high } = node;
      if (!isLower(low) && !isLower(high)) continue;
      tables[upper].delete(key);
      node.low = this.take(upper, side(low, "low"), side(high, "low"));
      node.high = this.take(upper, side(low, "high"), side(high, "high"));
      node.variable = lower;
      tables[lower].set(node.low * KEY_BASE + node.high, diagram);
      this.release(low);
      this.release(high);
    }
  }
}

/** Memoises a function on nodes that commutes with negation and keeps the constants. */
function overNodes(visit: (node: Diagram) => Diagram): (diagram: Diagram) => Diagram {
  const results = new Map([[T, T]]);
  return (diagram) => {
    const node = Math.abs(diagram);
    if (!results.has(node)) results.set(node, visit(node));
    return Math.sign(diagram) * results.get(node)!;
  };
}

/**
 * Drops every node that the vectors do not reach, and sifts the variables with the most nodes while
 * the `work` lasts. The vectors are changed in place. Gives the work that it took.
 */
export function reorder(diagrams: Diagrams, vectors: readonly Diagram[][], work: number): number {
  const sifter = new Sifter(diagrams.levels);
  const copies: Diagram[] = [];
  const copyOut = overNodes((node) => {
    const [low, high] = [copyOut(diagrams.low(node)), copyOut(diagrams.high(node))];
    copies.push(sifter.take(diagrams.variable(node), low, high));
    return copies.at(-1)!;
  });
  const roots = vectors.map((vector) => vector.map((root) => sifter.retain(copyOut(root))));
  for (const copy of copies) sifter.release(copy);

  const { tables, order, nodes } = sifter;
  const variables = order.filter((variable) => tables[variable].size > 0);
  for (const variable of variables.sort((a, b) => tables[b].size - tables[a].size)) {
    sifter.sift(variable, work);
  }

  diagrams.clear();
  order.forEach((variable, level) => (diagrams.levels[variable] = level));
  const copyIn = overNodes((node) => {
    const { variable, low, high } = nodes[node];
    return diagrams.node(variable, copyIn(low), copyIn(high));
  });
  vectors.forEach((vector, i) => roots[i].forEach((root, bit) => (vector[bit] = copyIn(root))));
  return sifter.work + copies.length;
}
