/**
 * The gate graph: an and-inverter graph with structural hashing, which keeps xor, if-then-else and
 * majority gates whole because each has a better encoding than its ands. It folds constants and
 * shares gates exactly as SPEC.md says, so that the checker's circuits are the solver's.
 */
import { Meter, PAUSE, type Work } from "../term/meter";
import { grown, hash, IntTable } from "../term/tables";

/** A node of a `Graph`, negative when negated. */
export type Literal = number;

export const T: Literal = 1;
export const F: Literal = -1;

export enum Gate {
  Input,
  And,
  Xor,
  Ite,
  Maj,
}

export const GATE_NAMES = ["input", "and", "xor", "ite", "maj"];
export const GATE_ARITIES = [0, 2, 2, 3, 3];

/** Each gate's clauses as SPEC.md lists them: 1 is the gate, and 2, 3 and 4 are its operands. */
// prettier-ignore
export const GATE_CLAUSES: readonly (readonly number[])[][] = [
  [],
  [[-1, 2], [-1, 3], [1, -2, -3]],
  [[-1, 2, 3], [-1, -2, -3], [1, -2, 3], [1, 2, -3]],
  [[-1, -2, 3], [-1, 2, 4], [1, -2, -3], [1, 2, -4]],
  [[-1, 2, 3], [-1, 2, 4], [-1, 3, 4], [1, -2, -3], [1, -2, -4], [1, -3, -4]],
];

/** More nodes than circuits add between two pauses. */
const MARGIN = 1 << 15;
const NODES_A_STEP = 1 << 12;

export class Graph {
  /** One more than the greatest node. Node 1 is true. */
  size = 2;
  /** The literal that stands in for an and gate, where two-level rewriting found one. */
  readonly replacements = new IntTable<Literal>();
  /** The replaced gates that were asked for, which a proof must merge before it blasts. */
  replacementsUsed: number[] = [];
  private nodes = new Int32Array(64 * 4);
  private parents = new Uint8Array(64);
  private slots = new Int32Array(128);

  /**
   * `simplify` is asked about each new and gate, and gives an equal literal to use instead, or 0.
   */
  constructor(private readonly simplify?: (graph: Graph, a: Literal, b: Literal) => Literal) {}

  gate(node: number): Gate {
    return this.nodes[node * 4];
  }

  /** A gate's operand. An input's first operand is the tag that it was made with. */
  operand(node: number, position: number): Literal {
    return this.nodes[node * 4 + 1 + position];
  }

  isShared(node: number): boolean {
    return this.parents[node] > 1;
  }

  /** Grows a large graph ahead of need, with pauses, so that it holds this many more nodes. */
  *reserve(count: number, meter: Meter): Work {
    if (this.size + count < MARGIN) return;
    while ((this.size + count + MARGIN) * 2 >= this.slots.length) yield* this.double(meter);
  }

  input(tag: number): Literal {
    if (this.size * 2 >= this.slots.length) this.grow();
    this.nodes[this.size * 4 + 1] = tag;
    return this.size++;
  }

  and(a: Literal, b: Literal): Literal {
    const size = this.size;
    const node = this.plainAnd(a, b);
    if (!this.simplify || node < 0) return node;
    if (this.size > size) this.replacements.set(node, this.simplify(this, a, b));
    const replacement = this.replacements.get(node);
    if (replacement === 0) return node;
    this.replacementsUsed.push(node);
    return replacement;
  }

  /** The and gate itself, even if it has a replacement. */
  plainAnd(a: Literal, b: Literal): Literal {
    if (a === F || b === F || a === -b) return F;
    if (a === T || a === b) return b;
    if (b === T) return a;
    return a < b ? this.intern(Gate.And, a, b, 0) : this.intern(Gate.And, b, a, 0);
  }

  or(a: Literal, b: Literal): Literal {
    return -this.and(-a, -b);
  }

  xor(a: Literal, b: Literal): Literal {
    const sign = (a ^ b) < 0 ? -1 : 1;
    const low = Math.min(Math.abs(a), Math.abs(b));
    const high = Math.max(Math.abs(a), Math.abs(b));
    if (low === high) return sign * F;
    return sign * (low === T ? -high : this.intern(Gate.Xor, low, high, 0));
  }

  ite(c: Literal, a: Literal, b: Literal): Literal {
    if (c === T || a === b) return a;
    if (c === F) return b;
    if (a === T || a === c) return this.or(c, b);
    if (a === F || a === -c) return this.and(-c, b);
    if (b === F || b === c) return this.and(c, a);
    if (b === T || b === -c) return this.or(-c, a);
    if (a === -b) return this.xor(c, b);
    if (c < 0) return this.ite(-c, b, a);
    return a < 0 ? -this.intern(Gate.Ite, c, -a, -b) : this.intern(Gate.Ite, c, a, b);
  }

  maj(a: Literal, b: Literal, c: Literal): Literal {
    if (Math.abs(a) > Math.abs(b)) return this.maj(b, a, c);
    if (Math.abs(b) > Math.abs(c)) return this.maj(a, c, b);
    if (a === b || b === c) return b;
    if (a === -b) return c;
    if (b === -c) return a;
    if (a === T) return this.or(b, c);
    if (a === F) return this.and(b, c);
    return a < 0 ? -this.intern(Gate.Maj, -a, -b, -c) : this.intern(Gate.Maj, a, b, c);
  }

  private intern(gate: Gate, a: Literal, b: Literal, c: Literal): number {
    if (this.size * 2 >= this.slots.length) this.grow();
    const { nodes, slots } = this;
    const mask = slots.length - 1;
    let slot = hash(gate, a, b, c) & mask;
    for (let found = slots[slot]; found !== 0; found = slots[(slot = (slot + 1) & mask)]) {
      const at = found * 4;
      if (nodes[at + 1] === a && nodes[at + 2] === b && nodes[at + 3] === c && nodes[at] === gate) {
        return found;
      }
    }
    const at = this.size * 4;
    nodes[at] = gate;
    nodes[at + 1] = a;
    nodes[at + 2] = b;
    nodes[at + 3] = c;
    this.countParent(a);
    this.countParent(b);
    this.countParent(c);
    slots[slot] = this.size;
    return this.size++;
  }

  private countParent(operand: Literal): void {
    const node = Math.abs(operand);
    if (this.parents[node] < 2) this.parents[node]++;
  }

  private grow(): void {
    const meter = new Meter();
    meter.finish(this.double(meter));
  }

  /** Nothing changes before the last step, so the work can be given up at any pause. */
  private *double(meter: Meter): Work {
    meter.allocate(2 * this.slots.byteLength + this.nodes.byteLength);
    const slots = new Int32Array(this.slots.length * 2);
    const nodes = new Int32Array(this.nodes.length * 2);
    for (let first = 2; first < this.size; first += NODES_A_STEP) {
      const end = Math.min(first + NODES_A_STEP, this.size);
      nodes.set(this.nodes.subarray(first * 4, end * 4), first * 4);
      this.index(first, end, slots);
      if (meter.isDue((end - first) >> 3)) yield PAUSE;
    }
    this.parents = grown(this.parents, slots.length / 2);
    this.slots = slots;
    this.nodes = nodes;
  }

  private index(first: number, end: number, slots: Int32Array): void {
    const { nodes } = this;
    const mask = slots.length - 1;
    for (let node = first, at = first * 4; node < end; node++, at += 4) {
      if (nodes[at] === Gate.Input) continue;
      let slot = hash(nodes[at], nodes[at + 1], nodes[at + 2], nodes[at + 3]) & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = node;
    }
  }
}
