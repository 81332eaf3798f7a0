// The reference circuits, one for each core operator on bit-vectors, as the specification gives them.
// The invariant is that if the operands' literals spell the operands' values, the result's literals
// spell the term's value. `bit ^ 1` is the negation of a bit.
import { keep, spend } from "../support/limits";
import { fail } from "../support/mismatch";
import { show } from "../term/show";
import { widthOf } from "../term/sorts";
import type { Term } from "../term/terms";
import { FALSE, type Graph, type Literal, TRUE } from "./graph";

/** One literal for each bit, lowest first. */
export type Bits = readonly Literal[];

type Circuit = (graph: Graph, operands: Bits[], term: Term) => Bits;

const WORK_PER_BIT = 32;

function complement(x: Bits): Bits {
  return x.map((bit) => bit ^ 1);
}

function copies(count: number, bit: Literal): Literal[] {
  return new Array<Literal>(count).fill(bit);
}

function constant(term: Term): Bits {
  const digits = (term.label as bigint).toString(2);
  const bits = copies(term.sort.width, FALSE);
  for (let i = 0; i < digits.length; i++) if (digits[digits.length - 1 - i] === "1") bits[i] = TRUE;
  return bits;
}

/** A balanced tree of `and` over the bits that agree. */
function equal(graph: Graph, [x, y]: Bits[]): Bits {
  // Every gate would fold. Lemmas about wide slices end so.
  if (x.every((bit, i) => bit === y[i])) return [TRUE];
  let list = x.map((bit, i) => graph.xor(bit, y[i]) ^ 1);
  while (list.length > 1) {
    const pairs: Literal[] = [];
    for (let i = 0; i < list.length; i += 2) pairs.push(graph.and(list[i], list[i + 1] ?? TRUE));
    list = pairs;
  }
  return list;
}

/** From the lowest bit up: x is below y if it is so in this bit, or ties here and was so before. */
function below(graph: Graph, [x, y]: Bits[]): Bits {
  let isBelow = FALSE;
  for (let i = 0; i < x.length; i++) isBelow = graph.maj(x[i] ^ 1, y[i], isBelow);
  return [isBelow];
}

/** This turns the signed order into the unsigned one. */
function flipSign(x: Bits): Bits {
  return x.map((bit, i) => (i === x.length - 1 ? bit ^ 1 : bit));
}

/** A ripple-carry adder of as many bits as x has. */
function add(graph: Graph, x: Bits, y: Bits): { sum: Bits; carry: Literal } {
  spend(WORK_PER_BIT * x.length);
  const sum = copies(x.length, FALSE);
  let carry = FALSE;
  for (let i = 0; i < x.length; i++) {
    sum[i] = graph.xor(graph.xor(x[i], y[i]), carry);
    carry = graph.maj(x[i], y[i], carry);
  }
  return { sum, carry };
}

/** For each bit i of y, adds x to the product from bit i up if that bit is set. */
function multiply(graph: Graph, [x, y]: Bits[]): Bits {
  const product = copies(x.length, FALSE);
  for (let i = 0; i < x.length; i++) {
    // A row of zeros would build no gate, and wide constants have many.
    if (y[i] === FALSE) continue;
    const row = x.slice(0, x.length - i).map((bit) => graph.and(bit, y[i]));
    const { sum } = add(graph, product.slice(i), row);
    for (let j = 0; j < sum.length; j++) product[i + j] = sum[j];
  }
  return product;
}

/** Bit i takes its value from bit `i + offset`, if the control is set. */
function shiftIf(graph: Graph, control: Literal, x: Bits, offset: number, fill: Literal): Bits {
  spend(WORK_PER_BIT * x.length);
  return x.map((bit, i) => {
    const isInside = i + offset >= 0 && i + offset < x.length;
    return graph.ite(control, isInside ? x[i + offset] : fill, bit);
  });
}

/** A barrel shifter, in which bit k of the amount shifts by 2^k. Direction 1 is to the right. */
function shift(graph: Graph, [x, amount]: Bits[], direction: 1 | -1, fill: Literal): Bits {
  let shifted = x;
  let isTooFar = FALSE;
  for (let k = 0, distance = 1; k < amount.length; k++, distance *= 2) {
    if (distance >= x.length) isTooFar = graph.or(isTooFar, amount[k]);
    else shifted = shiftIf(graph, amount[k], shifted, direction * distance, fill);
  }
  return shifted.map((bit) => graph.ite(isTooFar, fill, bit));
}

/**
 * Long division. Round n brings down a bit of x, which gives a number of n bits, and subtracts y
 * from it if y fits. Zero always fits, so x / 0 is all ones with remainder x, as in SMT-LIB.
 */
function divide(graph: Graph, [x, y]: Bits[]): { quotient: Bits; remainder: Bits } {
  const w = x.length;
  // zeroFrom[n] says that y has no bit set from n up.
  const zeroFrom = copies(w + 1, TRUE);
  for (let n = w - 1; n >= 1; n--) zeroFrom[n] = graph.and(zeroFrom[n + 1], y[n] ^ 1);
  const quotient = copies(w, FALSE);
  let remainder: Bits = [];
  for (let n = 1; n <= w; n++) {
    const part = [x[w - n]].concat(remainder);
    // part - y is the complement of (the complement of part) + y, which carries if y is greater.
    const { sum, carry } = add(graph, complement(part), y);
    const fits = graph.and(zeroFrom[n], carry ^ 1);
    quotient[w - n] = fits;
    remainder = part.map((bit, i) => graph.ite(fits, sum[i] ^ 1, bit));
  }
  return { quotient, remainder };
}

const CIRCUITS: Record<string, Circuit | undefined> = {
  constant: (_graph, _operands, term) => constant(term),
  not: (_, [x]) => complement(x),
  concat: (_, [x, y]) => y.concat(x),
  extract: (_, [x], { numbers: [high, low] }) => x.slice(low, high + 1),
  sign_extend: (_, [x], { numbers: [extra] }) => x.concat(copies(extra, x[x.length - 1])),
  and: (graph, [x, y]) => x.map((bit, i) => graph.and(bit, y[i])),
  xor: (graph, [x, y]) => x.map((bit, i) => graph.xor(bit, y[i])),
  ite: (graph, [[c], x, y]) => x.map((bit, i) => graph.ite(c, bit, y[i])),
  "=": equal,
  bvult: below,
  bvslt: (graph, operands) => below(graph, operands.map(flipSign)),
  bvadd: (graph, [x, y]) => add(graph, x, y).sum,
  bvmul: multiply,
  bvshl: (graph, operands) => shift(graph, operands, -1, FALSE),
  bvlshr: (graph, operands) => shift(graph, operands, 1, FALSE),
  bvashr: (graph, [x, y]) => shift(graph, [x, y], 1, x[x.length - 1]),
  bvudiv: (graph, operands) => divide(graph, operands).quotient,
  bvurem: (graph, operands) => divide(graph, operands).remainder,
};

/** The bits of a term, given those of its operands. */
export function circuit(graph: Graph, term: Term, operands: Bits[]): Bits {
  // An integer constant is a "constant" too, but only bit-vectors have bits.
  const width = widthOf(term.sort);
  const build = CIRCUITS[term.op] ?? fail("an operator that has a circuit", show(term));
  for (const bits of operands) spend(WORK_PER_BIT * bits.length);
  keep(8 * width);
  return build(graph, operands, term);
}
