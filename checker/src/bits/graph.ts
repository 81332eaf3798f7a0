// The graph of gates. Circuits and `gate` commands all build their gates here, and a gate that is
// built twice is one node. That is how a certificate names a wire inside a circuit without listing
// the circuit: it builds the same gate again.
//
// The invariant is that the literal which `and`, `xor`, `ite` or `maj` returns always has the value
// of that function of its operands. Soundness needs no more. That gates fold and are shared exactly
// as the specification says matters only for accepting correct certificates.
import { IntList } from "../support/int-list";
import { keepTable, spend } from "../support/limits";

/**
 * Gate n is 4n and input n is 4n + 2, so that inputs take no room. The lowest bit is the sign:
 * `x ^ 1` is the negation of x. Gate 0 is the constant true.
 */
export type Literal = number;

export const TRUE: Literal = 0;
export const FALSE: Literal = 1;

/**
 * A gate is known by a key of three numbers, which the signs keep apart:
 * `a b AND`, `a b XOR`, `c a b` for an `ite`, and `~a b c` for a `maj`.
 */
const AND = -1;
const XOR = -2;

/** A node is four numbers: its key, and then the literal that building it gives. */
const NODE_SIZE = 4;
const RESULT = 3;

/** 1 for a negated literal, else 0. So `y ^ sign(x)` negates y if x is negated. */
function sign(literal: Literal): number {
  return literal & 1;
}

function unsigned(literal: Literal): Literal {
  return literal & ~1;
}

function isInput(literal: Literal): boolean {
  return (literal & 2) !== 0;
}

export class Graph {
  /** The nodes, one after another. A gate's literal is the position at which its node starts. */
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
    return this.gate(unsigned(a), unsigned(b), XOR) ^ sign(a) ^ sign(b);
  }

  ite(c: Literal, a: Literal, b: Literal): Literal {
    if (c === TRUE || a === b) return a;
    if (c === FALSE) return b;
    if (a === TRUE || a === c) return this.or(c, b);
    if (a === FALSE || a === (c ^ 1)) return this.and(c ^ 1, b);
    if (b === FALSE || b === c) return this.and(c, a);
    if (b === TRUE || b === (c ^ 1)) return this.or(c ^ 1, a);
    if (a === (b ^ 1)) return this.xor(c, b);
    if (sign(c) === 1) return this.ite(c ^ 1, b, a);
    // Negating both branches negates the gate, so the first is stored without its sign.
    return this.gate(c, unsigned(a), b ^ sign(a)) ^ sign(a);
  }

  maj(a: Literal, b: Literal, c: Literal): Literal {
    // Sorted, operands that are equal or opposite are neighbours, and a constant comes first.
    if (a > b) return this.maj(b, a, c);
    if (b > c) return this.maj(a, c, b);
    if (a === b || b === c) return b;
    if (a === (b ^ 1)) return c;
    if (b === (c ^ 1)) return a;
    if (a === TRUE) return this.or(b, c);
    if (a === FALSE) return this.and(b, c);
    // Negating all operands negates the gate, so the first is stored without its sign.
    return this.gate(~unsigned(a), b ^ sign(a), c ^ sign(a)) ^ sign(a);
  }

  /** From now on, building `gate` gives `equal`. The caller has checked that they are equal. */
  merge(gate: Literal, equal: Literal): void {
    if (!isInput(gate)) this.nodes.items[unsigned(gate) + RESULT] = equal ^ sign(gate);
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
    if (this.slots[slot] !== 0) return this.nodes.items[this.slots[slot] + RESULT];
    const literal = this.node(a, b, c);
    this.slots[slot] = literal;
    if (literal / NODE_SIZE >= this.slots.length / 2) this.rehash();
    return literal;
  }

  /** The slot that holds the gate with this key, or else the free one where it belongs. */
  private find(a: number, b: number, c: number): number {
    const { slots } = this;
    const { items } = this.nodes;
    // Neighbouring gates of a bitwise operator get neighbouring slots, which saves cache misses.
    const code = Math.imul(a >> 6, 0x9e3779b1) ^ Math.imul(b - a, 0x85ebca6b) ^ Math.imul(c, 40503);
    for (let slot = (code ^ (code >>> 15)) + ((a & 63) >> 1); ; slot++) {
      spend(16);
      slot &= slots.length - 1;
      const at = slots[slot];
      if (at === 0 || (items[at] === a && items[at + 1] === b && items[at + 2] === c)) return slot;
    }
  }

  private rehash(): void {
    const { items, length } = this.nodes;
    keepTable(4 * this.slots.byteLength);
    this.slots = new Int32Array(4 * this.slots.length);
    for (let at = NODE_SIZE; at < length; at += NODE_SIZE) {
      this.slots[this.find(items[at], items[at + 1], items[at + 2])] = at;
    }
  }
}
