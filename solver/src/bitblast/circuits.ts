import { Op } from "../term/operators";
import type { Term, Terms } from "../term/terms";
import { F, type Graph, type Literal, T } from "./graph";

/** A term's literals, lowest bit first. */
export type Bits = readonly Literal[];

/** What circuits are built with: the gate graph, or decision diagrams. */
type Gates = Pick<Graph, "and" | "or" | "xor" | "ite" | "maj">;

/** The reference circuit of SPEC.md for a term. `poll` is called inside the quadratic ones. */
export function circuit(
  graph: Gates,
  terms: Terms,
  term: Term,
  [x, y, z]: readonly Bits[],
  poll: () => void,
): Bits {
  const op = terms.op(term);
  switch (op) {
    case Op.Constant:
      return constant(terms.value(term), terms.width(term));
    case Op.Not:
      return x.map((bit) => -bit);
    case Op.And:
      return x.map((bit, i) => graph.and(bit, y[i]));
    case Op.Xor:
      return x.map((bit, i) => graph.xor(bit, y[i]));
    case Op.Ite:
      return y.map((bit, i) => graph.ite(x[0], bit, z[i]));
    case Op.Concat:
      return y.concat(x);
    case Op.Extract:
      return x.slice(terms.low(term), terms.high(term) + 1);
    case Op.SignExtend:
      return x.concat(filled(terms.width(term) - x.length, x[x.length - 1]));
    case Op.Equal:
      return [equal(graph, x, y)];
    case Op.Ult:
    case Op.Slt:
      return [less(graph, x, y, op === Op.Slt)];
    case Op.Add: {
      const sum = x.slice();
      addInto(graph, sum, 0, y, false);
      return sum;
    }
    case Op.Mul:
      return multiply(graph, x, y, poll);
    case Op.Udiv:
    case Op.Urem:
      return divide(graph, x, y, poll)[op === Op.Udiv ? 0 : 1];
    case Op.Shl:
      return shift(graph, x, y, -1, F);
    case Op.Lshr:
    case Op.Ashr:
      return shift(graph, x, y, 1, op === Op.Ashr ? x[x.length - 1] : F);
    default:
      throw new Error(`internal error: operator ${op} has no circuit`);
  }
}

function filled(length: number, literal: Literal): Literal[] {
  return new Array<Literal>(length).fill(literal);
}

function constant(value: bigint, width: number): Bits {
  const digits = value.toString(2);
  const bits = filled(width, F);
  for (let i = 0; i < digits.length; i++) if (digits[digits.length - 1 - i] === "1") bits[i] = T;
  return bits;
}

function equal(graph: Gates, x: Bits, y: Bits): Literal {
  const list = x.map((bit, i) => -graph.xor(bit, y[i]));
  for (let length = list.length; length > 1; length = (length + 1) >> 1) {
    for (let i = 0; i < length; i += 2) {
      list[i >> 1] = i + 1 < length ? graph.and(list[i], list[i + 1]) : list[i];
    }
  }
  return list[0];
}

function less(graph: Gates, x: Bits, y: Bits, signed: boolean): Literal {
  const top = x.length - 1;
  let below = F;
  for (let i = 0; i < top; i++) below = graph.maj(-x[i], y[i], below);
  return signed ? graph.maj(x[top], -y[top], below) : graph.maj(-x[top], y[top], below);
}

/** Adds `y` to the bits of `sum` from `offset` up. Gives the last carry if it is wanted. */
function addInto(
  graph: Gates,
  sum: Literal[],
  offset: number,
  y: Bits,
  carryOut: boolean,
): Literal {
  let carry = F;
  for (let i = offset; i < sum.length; i++) {
    const a = sum[i];
    const b = y[i - offset];
    sum[i] = graph.xor(graph.xor(a, b), carry);
    if (carryOut || i + 1 < sum.length) carry = graph.maj(a, b, carry);
  }
  return carry;
}

function multiply(graph: Gates, x: Bits, y: Bits, poll: () => void): Bits {
  const product = filled(x.length, F);
  y.forEach((factor, i) => {
    if (factor === F) return;
    poll();
    const row = x.slice(0, x.length - i).map((bit) => graph.and(bit, factor));
    addInto(graph, product, i, row, false);
  });
  return product;
}

/** Restoring division. After n steps the remainder has only n bits, which halves the circuit. */
function divide(graph: Gates, x: Bits, y: Bits, poll: () => void): [Bits, Bits] {
  const width = x.length;
  const zeroFrom = filled(width + 1, T);
  for (let n = width - 1; n > 0; n--) zeroFrom[n] = graph.and(zeroFrom[n + 1], -y[n]);
  const quotient = filled(width, F);
  let remainder: Literal[] = [];
  for (let n = 1; n <= width; n++) {
    poll();
    remainder.unshift(x[width - n]);
    if (zeroFrom[n] === F) continue;
    const complement = remainder.map((bit) => -bit);
    const fits = graph.and(zeroFrom[n], -addInto(graph, complement, 0, y, true));
    quotient[width - n] = fits;
    remainder = remainder.map((bit, i) => graph.ite(fits, -complement[i], bit));
  }
  return [quotient, remainder];
}

/** A barrel shifter: to the right when `direction` is 1, to the left when it is -1. */
function shift(graph: Gates, x: Bits, y: Bits, direction: number, fill: Literal): Bits {
  let bits = x;
  let beyond = F;
  y.forEach((amount, k) => {
    if (amount === F) return;
    const before = bits;
    const distance = direction * 2 ** k;
    const moved = (i: number): Literal => (i >= 0 && i < x.length ? before[i] : fill);
    if (2 ** k >= x.length) beyond = graph.or(beyond, amount);
    else bits = before.map((bit, i) => graph.ite(amount, moved(i + distance), bit));
  });
  return bits.map((bit) => graph.ite(beyond, fill, bit));
}
