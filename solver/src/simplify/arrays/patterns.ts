/**
 * Finds the writes of a chain that one function of the offset describes (Preiner, Niemetz and Biere,
 * "Better Lemmas with Lambda Extraction", 2015).
 */
import type { Equation, Proof } from "../../proof/facts";
import { betaReduce } from "../../term/binders";
import { PAUSE, type Work } from "../../term/meter";
import { Op } from "../../term/operators";
import type { Term, Terms } from "../../term/terms";
import { addressOf, originOf, sameAddress } from "./addresses";
import { select } from "./pointwise";
import type { Write } from "./reorder";

/** Fewer writes are cheaper as they are. */
export const FEWEST_WRITES = 8;
/** A proof has a step for each offset between two writes. */
const WIDEST_STRIDE = 32n;

export interface Pattern {
  /** What the writes that one function describes have in common, if this is such a write. */
  key(terms: Terms, write: Write): string | undefined;
  /** The element at the distance `x` from the origin. */
  body(terms: Terms, writes: readonly Write[], x: Term): Term;
  /** Joins a write's element and `read`, which is the function at its offset. */
  prove(proof: Proof, element: Term, read: Term): Equation;
  readonly isDense?: boolean;
}

/** Writes at evenly spaced offsets, in ascending order. */
export interface Range {
  readonly pattern: Pattern;
  readonly writes: readonly Write[];
}

/** Names the base of an address, and its lead over a write's offset. */
function lead(terms: Terms, address: Term, write: Write): string | undefined {
  if (terms.sort(address) !== terms.sort(write.index)) return undefined;
  const { base, offset } = addressOf(terms, address);
  return `${base} ${BigInt.asUintN(terms.width(address), offset - write.offset)}`;
}

/** The address that has the same lead over `x`. */
function following(terms: Terms, address: Term, write: Write, x: Term): Term {
  const { base, offset } = addressOf(terms, address);
  const width = terms.width(address);
  const moved = terms.make(Op.Add, x, originOf(terms, base, width));
  return terms.make(Op.Add, moved, terms.constant(width, offset - write.offset));
}

/** A proof by beta reduction, and then by `rest`, which joins the element and the body. */
function reducing(rest: Pattern["prove"]): Pattern["prove"] {
  return (proof, element, read) => {
    const [lambda, offset] = proof.terms.operands(read);
    const body = betaReduce(proof.terms, lambda, [offset]);
    const last = element === body ? undefined : rest(proof, element, body);
    return proof.join(read, element, proof.beta(read, body, 1), last);
  };
}

const byRing: Pattern["prove"] = (proof, address, other) =>
  sameAddress(proof, address, other, addressOf(proof.terms, address).base);

export const COPY: Pattern = {
  key(terms, write) {
    if (terms.op(write.element) !== Op.Select) return undefined;
    const source = lead(terms, terms.operand(write.element, 1), write);
    return source && `${terms.operand(write.element, 0)} ${source}`;
  },
  body(terms, [first], x) {
    const [source, address] = terms.operands(first.element);
    return select(terms, source, following(terms, address, first, x));
  },
  prove: reducing((proof, element, body) => {
    const [ours, theirs] = [element, body].map((read) => proof.terms.operand(read, 1));
    return proof.cong(element, body, [undefined, byRing(proof, ours, theirs)]);
  }),
};

/** The element is the index plus something fixed. */
const COUNT: Pattern = {
  key: (terms, write) => lead(terms, write.element, write),
  body: (terms, [first], x) => following(terms, first.element, first, x),
  prove: reducing(byRing),
};

/** Any constants, picked by the low bits of the distance. */
const TABLE: Pattern = {
  isDense: true,
  key: (terms, { element }) => (terms.isConstant(element) ? "constant" : undefined),
  body(terms, writes, x) {
    const bits = 32 - Math.clz32(writes.length - 1);
    let row = new Array<Term | undefined>(2 ** bits).fill(undefined);
    for (const { offset, element } of writes) row[Number(BigInt.asUintN(bits, offset))] = element;
    for (let bit = 0; bit < bits; bit++) {
      const [last, isSet] = [row, terms.extract(x, bit, bit)];
      row = Array.from({ length: last.length / 2 }, (_, k) => {
        const [even, odd] = [last[2 * k], last[2 * k + 1]];
        return even && odd && even !== odd ? terms.make(Op.Ite, isSet, odd, even) : (even ?? odd);
      });
    }
    return row[0]!;
  },
  prove: (proof, element, read) => proof.evaluate(read, element),
};

const FILL: Pattern = {
  key: (_, { element }) => `${element}`,
  body: (_, [first]) => first.element,
  prove: reducing(() => undefined),
};

/** The longest stretches of one stride that are worth a lambda. */
function stretches(writes: readonly Write[], widest: bigint): Write[][] {
  const gap = (k: number): bigint => writes[k + 1].offset - writes[k].offset;
  const found: Write[][] = [];
  for (let first = 0, last = 1; last < writes.length; first = last++) {
    while (last + 1 < writes.length && gap(last) === gap(first)) last++;
    if (last - first + 1 < FEWEST_WRITES || gap(first) > widest) continue;
    found.push(writes.slice(first, ++last));
  }
  return found;
}

/** Sorts writes, which come in ascending order, into ranges and the rest. */
export function* findRanges(
  terms: Terms,
  writes: readonly Write[],
): Work<[Range[], readonly Write[]]> {
  const ranges: Range[] = [];
  for (const pattern of [COPY, COUNT, TABLE, FILL]) {
    if (writes.length < FEWEST_WRITES) break;
    const groups = new Map<string, Write[]>();
    for (const write of writes) {
      if (terms.meter.isDue()) yield PAUSE;
      const key = pattern.key(terms, write);
      if (key && !groups.get(key)?.push(write)) groups.set(key, [write]);
    }
    const found = [...groups.values()].flatMap((group) =>
      stretches(group, pattern.isDense ? 1n : WIDEST_STRIDE),
    );
    const taken = new Set(found.flat());
    for (const stretch of found) ranges.push({ pattern, writes: stretch });
    writes = writes.filter((write) => !taken.has(write));
  }
  return [ranges, writes];
}
