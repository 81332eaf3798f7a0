import { IntList } from "../support/int-list";

/** Gate n is 4n, and input n is 4n + 2, so inputs take no room. `x ^ 1` is the negation of x. */
export type Literal = number;

export const TRUE: Literal = 0;
export const FALSE: Literal = 1;

/** A gate is known by three numbers. These stand third, and a `maj` has its first complemented. */
const [AND, XOR] = [-1, -2];

/** The shared graph of gates, which folds and shares exactly as the specification says. */
export class Graph {
  /** From the position that is a gate's literal: its key, then the literal that building it gives. */
  private readonly nodes = new IntList();
  /** Open addressing over the positions of gates in `nodes`; 0 is a free slot. */
  private slots = new Int32Array(1024);
  private inputs = 0;

  constructor() {
    this.node(0, 0, 0);
  }

  /** A number above every literal. */
  get literals(): number {
    return Math.max(this.nodes.length, 4 * this.inputs);
  }

  input(): Literal {
    if (this.inputs === 2 ** 28) throw new RangeError("the table of variables is full");
    return 4 * this.inputs++ + 2;
  }

  and(a: Literal, b: Literal): Literal {
    if (a > b) return this.and(b, a);
    if (a === FALSE || a === (b ^ 1)) return FALSE;
    if (a === TRUE || a === b) return b;
    return this.gate(a, b, AND);
  }

  or(a: Literal, b: Literal): Literal {
    return this.and(a ^ 1, b ^ 1) ^ 1;
  }

  xor(a: Literal, b: Literal): Literal {
    if (a > b) return this.xor(b, a);
    if (a === b) return FALSE;
    if (a === (b ^ 1)) return TRUE;
    if (a === FALSE) return b;
    if (a === TRUE) return b ^ 1;
    return this.gate(a & ~1, b & ~1, XOR) ^ ((a ^ b) & 1);
  }

  ite(c: Literal, a: Literal, b: Literal): Literal {
    if (c === TRUE || a === b) return a;
    if (c === FALSE) return b;
    if (a === TRUE || a === c) return this.or(c, b);
    if (a === FALSE || a === (c ^ 1)) return this.and(c ^ 1, b);
    if (b === FALSE || b === c) return this.and(c, a);
    if (b === TRUE || b === (c ^ 1)) return this.or(c ^ 1, a);
    if (a === (b ^ 1)) return this.xor(c, b);
    if (c & 1) return this.ite(c ^ 1, b, a);
    return this.gate(c, a & ~1, b ^ (a & 1)) ^ (a & 1);
  }

  maj(a: Literal, b: Literal, c: Literal): Literal {
    if (a > b) return this.maj(b, a, c);
    if (b > c) return this.maj(a, c, b);
    if (a === b || b === c) return b;
    if (a === (b ^ 1)) return c;
    if (b === (c ^ 1)) return a;
    if (a === TRUE) return this.or(b, c);
    if (a === FALSE) return this.and(b, c);
    return this.gate(~(a & ~1), b ^ (a & 1), c ^ (a & 1)) ^ (a & 1);
  }

  /** From now on, building `gate` gives `equal`. The caller has checked that they are equal. */
  merge(gate: Literal, equal: Literal): void {
    if ((gate & 2) === 0) this.nodes.items[(gate & ~1) + 3] = equal ^ (gate & 1);
  }

  private node(a: number, b: number, c: number): Literal {
    const { nodes } = this;
    const literal = nodes.length;
    nodes.push(a);
    nodes.push(b);
    nodes.push(c);
    nodes.push(literal);
    return literal;
  }

  private gate(a: number, b: number, c: number): Literal {
    const slot = this.find(a, b, c);
    if (this.slots[slot] !== 0) return this.nodes.items[this.slots[slot] + 3];
    const literal = (this.slots[slot] = this.node(a, b, c));
    if (literal >= 2 * this.slots.length) this.rehash();
    return literal;
  }

  private find(a: number, b: number, c: number): number {
    const { slots } = this;
    const { items } = this.nodes;
    // Neighbouring gates of a bitwise operator get neighbouring slots, which saves cache misses.
    const code = Math.imul(a >> 6, 0x9e3779b1) ^ Math.imul(b - a, 0x85ebca6b) ^ Math.imul(c, 40503);
    for (let slot = (code ^ (code >>> 15)) + ((a & 63) >> 1); ; slot++) {
      slot &= slots.length - 1;
      const at = slots[slot];
      if (at === 0 || (items[at] === a && items[at + 1] === b && items[at + 2] === c)) return slot;
    }
  }

  private rehash(): void {
    const { items, length } = this.nodes;
    this.slots = new Int32Array(4 * this.slots.length);
    for (let at = 4; at < length; at += 4) {
      this.slots[this.find(items[at], items[at + 1], items[at + 2])] = at;
    }
  }
}
