import { fail } from "../support/mismatch";
import { show } from "../term/show";
import type { Term } from "../term/terms";
import { FALSE, type Graph, type Literal, TRUE } from "./graph";

/** One literal for each bit, lowest first. */
export type Bits = readonly Literal[];

type Circuit = (graph: Graph, operands: Bits[], term: Term) => Bits;

function complement(x: Bits): Bits {
  return x.map((bit) => bit ^ 1);
}

function copies(count: number, bit: Literal): Literal[] {
  return new Array<Literal>(count).fill(bit);
}

function constant(term: Term): Bits {
  const digits = (term.label as bigint).toString(2).padStart(term.sort.width, "0");
  return Array.from(digits, (digit) => (digit === "1" ? TRUE : FALSE)).reverse();
}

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

function below(graph: Graph, [x, y]: Bits[]): Bits {
  return [x.reduce((r, bit, i) => graph.maj(bit ^ 1, y[i], r), FALSE)];
}

function flipSign(x: Bits): Bits {
  return x.map((bit, i) => (i === x.length - 1 ? bit ^ 1 : bit));
}

/** Adds as many bits as x has. */
function add(graph: Graph, x: Bits, y: Bits): { sum: Bits; carry: Literal } {
  let carry = FALSE;
  const sum = x.map((bit, i) => {
    const result = graph.xor(graph.xor(bit, y[i]), carry);
    carry = graph.maj(bit, y[i], carry);
    return result;
  });
  return { sum, carry };
}

function multiply(graph: Graph, [x, y]: Bits[]): Bits {
  const r = copies(x.length, FALSE);
  for (let i = 0; i < x.length; i++) {
    // A row of zeros would build no gate, and wide constants have many.
    if (y[i] === FALSE) continue;
    const row = x.slice(0, x.length - i).map((bit) => graph.and(bit, y[i]));
    add(graph, r.slice(i), row).sum.forEach((bit, j) => (r[i + j] = bit));
  }
  return r;
}

/** Bit i takes its value from bit `i + direction * amount`. */
function shift(graph: Graph, [x, y]: Bits[], direction: 1 | -1, fill: Literal): Bits {
  let r = x;
  let over = FALSE;
  y.forEach((control, k) => {
    const step = 2 ** k;
    if (step >= x.length) over = graph.or(over, control);
    else r = r.map((bit, i, old) => graph.ite(control, old[i + direction * step] ?? fill, bit));
  });
  return r.map((bit) => graph.ite(over, fill, bit));
}

function divide(graph: Graph, [x, y]: Bits[]): { quotient: Bits; remainder: Bits } {
  const w = x.length;
  const zeroFrom = copies(w + 1, TRUE);
  for (let n = w - 1; n >= 1; n--) zeroFrom[n] = graph.and(zeroFrom[n + 1], y[n] ^ 1);
  const quotient = copies(w, FALSE);
  let remainder: Bits = [];
  for (let n = 1; n <= w; n++) {
    const r = [x[w - n]].concat(remainder);
    const { sum, carry } = add(graph, complement(r), y);
    quotient[w - n] = graph.and(zeroFrom[n], carry ^ 1);
    remainder = r.map((bit, i) => graph.ite(quotient[w - n], sum[i] ^ 1, bit));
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
  const build = CIRCUITS[term.op] ?? fail("an operator that has a circuit", show(term));
  return build(graph, operands, term);
}
