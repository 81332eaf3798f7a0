/**
 * The circuit of each core operator. A certificate does not list a circuit's gates: it names the
 * term, and the checker builds them itself. So these must be the reference circuits of SPEC.md,
 * gate for gate, and changing one changes the format.
 *
 * A wide multiplier has millions of gates, so each circuit is a generator that can pause part way.
 */
import { Op } from "../term/operators";
import type { Term, Terms } from "../term/terms";
import { F, type Graph, type Literal, T } from "./graph";

/** A term's literals, lowest bit first. */
export type Bits = readonly Literal[];

/** What circuits are built with: the gate graph, or decision diagrams. */
type Gates = Pick<Graph, "and" | "or" | "xor" | "ite" | "maj">;

/** Builds a circuit. It yields after each row, and inside a row after each `STRETCH` bits. */
type Building<Result = Bits> = Generator<void, Result>;

export const STRETCH = 1024;

/** The reference circuit of SPEC.md for a term. `poll` is called between its rows. */
export function circuit(
  graph: Gates,
  terms: Terms,
  term: Term,
  operands: readonly Bits[],
  poll: () => void,
): Bits {
  const building = buildCircuit(graph, terms, term, operands);
  const isQuadratic = isNonlinear(terms, term);
  for (;;) {
    const step = building.next();
    if (step.done) return step.value;
    if (isQuadratic) poll();
  }
}

export function isNonlinear(terms: Terms, term: Term): boolean {
  const op = terms.op(term);
  return op === Op.Mul || op === Op.Udiv || op === Op.Urem;
}

/** `circuit` in steps. */
export function* buildCircuit(
  graph: Gates,
  terms: Terms,
  term: Term,
  [x, y, z]: readonly Bits[],
): Building {
  const op = terms.op(term);
  switch (op) {
    case Op.Constant:
      return constant(terms.value(term), terms.width(term));
    case Op.Not:
      return x.map((bit) => -bit);
    case Op.And:
      return yield* bitwise(x.length, (i) => graph.and(x[i], y[i]));
    case Op.Xor:
      return yield* bitwise(x.length, (i) => graph.xor(x[i], y[i]));
    case Op.Ite:
      return yield* bitwise(y.length, (i) => graph.ite(x[0], y[i], z[i]));
    case Op.Concat:
      return y.concat(x);
    case Op.Extract:
      return x.slice(terms.low(term), terms.high(term) + 1);
    case Op.SignExtend:
      return x.concat(filled(terms.width(term) - x.length, x[x.length - 1]));
    case Op.Equal:
      return [yield* equal(graph, x, y)];
    case Op.Ult:
    case Op.Slt:
      return [yield* less(graph, x, y, op === Op.Slt)];
    case Op.Add: {
      const sum = x.slice();
      yield* addInto(graph, sum, 0, y, false);
      return sum;
    }
    case Op.Mul:
      return yield* multiply(graph, x, y);
    case Op.Udiv:
    case Op.Urem:
      return (yield* divide(graph, x, y))[op === Op.Udiv ? 0 : 1];
    case Op.Shl:
      return yield* shift(graph, x, y, -1, F);
    case Op.Lshr:
    case Op.Ashr:
      return yield* shift(graph, x, y, 1, op === Op.Ashr ? x[x.length - 1] : F);
    default:
      throw new Error(`internal error: operator ${op} has no circuit`);
  }
}

function endsStretch(position: number): boolean {
  return position % STRETCH === STRETCH - 1;
}

function* bitwise(length: number, bitAt: (position: number) => Literal): Building<Literal[]> {
  const bits = filled(length, F);
  for (let i = 0; i < length; i++) {
    bits[i] = bitAt(i);
    if (endsStretch(i)) yield;
  }
  return bits;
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

function* equal(graph: Gates, x: Bits, y: Bits): Building<Literal> {
  const list = yield* bitwise(x.length, (i) => -graph.xor(x[i], y[i]));
  for (let length = list.length; length > 1; length = (length + 1) >> 1) {
    for (let i = 0; i < length; i += 2) {
      list[i >> 1] = i + 1 < length ? graph.and(list[i], list[i + 1]) : list[i];
      if (endsStretch(i >> 1)) yield;
    }
  }
  return list[0];
}

function* less(graph: Gates, x: Bits, y: Bits, signed: boolean): Building<Literal> {
  const top = x.length - 1;
  let below = F;
  for (let i = 0; i < top; i++) {
    below = graph.maj(-x[i], y[i], below);
    if (endsStretch(i)) yield;
  }
  return signed ? graph.maj(x[top], -y[top], below) : graph.maj(-x[top], y[top], below);
}

/** Adds `y` to the bits of `sum` from `offset` up. Gives the last carry if it is wanted. */
function* addInto(
  graph: Gates,
  sum: Literal[],
  offset: number,
  y: Bits,
  carryOut: boolean,
): Building<Literal> {
  let carry = F;
  for (let i = offset; i < sum.length; i++) {
    const a = sum[i];
    const b = y[i - offset];
    sum[i] = graph.xor(graph.xor(a, b), carry);
    if (carryOut || i + 1 < sum.length) carry = graph.maj(a, b, carry);
    if (endsStretch(i)) yield;
  }
  return carry;
}

function* multiply(graph: Gates, x: Bits, y: Bits): Building {
  const product = filled(x.length, F);
  for (let offset = 0; offset < y.length; offset++) {
    const factor = y[offset];
    if (factor === F) continue;
    yield;
    const row = yield* bitwise(x.length - offset, (i) => graph.and(x[i], factor));
    yield* addInto(graph, product, offset, row, false);
  }
  return product;
}

/** Restoring division. After n steps the remainder has only n bits, which halves the circuit. */
function* divide(graph: Gates, x: Bits, y: Bits): Building<[Bits, Bits]> {
  const width = x.length;
  const zeroFrom = filled(width + 1, T);
  for (let n = width - 1; n > 0; n--) {
    zeroFrom[n] = graph.and(zeroFrom[n + 1], -y[n]);
    if (endsStretch(n)) yield;
  }
  const quotient = filled(width, F);
  let remainder: Literal[] = [];
  for (let n = 1; n <= width; n++) {
    yield;
    remainder.unshift(x[width - n]);
    if (zeroFrom[n] === F) continue;
    const before = remainder;
    const complement = before.map((bit) => -bit);
    const fits = graph.and(zeroFrom[n], -(yield* addInto(graph, complement, 0, y, true)));
    quotient[width - n] = fits;
    remainder = yield* bitwise(n, (i) => graph.ite(fits, -complement[i], before[i]));
  }
  return [quotient, remainder];
}

/** A barrel shifter: to the right when `direction` is 1, to the left when it is -1. */
function* shift(graph: Gates, x: Bits, y: Bits, direction: number, fill: Literal): Building {
  let bits = x;
  let beyond = F;
  for (let k = 0; k < y.length; k++) {
    if (endsStretch(k)) yield;
    const amount = y[k];
    if (amount === F) continue;
    if (2 ** k >= x.length) {
      beyond = graph.or(beyond, amount);
      continue;
    }
    const before = bits;
    const distance = direction * 2 ** k;
    const moved = (i: number): Literal => (i >= 0 && i < x.length ? before[i] : fill);
    bits = yield* bitwise(x.length, (i) => graph.ite(amount, moved(i + distance), before[i]));
  }
  return yield* bitwise(x.length, (i) => graph.ite(beyond, fill, bits[i]));
}
