/**
 * Proves that two orders of writes at one base give the same array, in n log n steps: each chain is
 * split, as in quicksort, into the writes below a pivot and the others.
 */
import type { Lemmas, Schema } from "../../bitblast/lemmas";
import type { Equation, Fact } from "../../proof/facts";
import { Op } from "../../term/operators";
import { type Term, type Terms, TRUE } from "../../term/terms";
import { addressOf, distance, originOf, proveOffset, sameAddress } from "./addresses";
import { applyChecked, pointwise, select } from "./pointwise";

export interface Write {
  readonly index: Term;
  readonly offset: bigint;
  readonly element: Term;
}

/** Writes on top of an array, first to last. Their indices have one base. */
export interface Chain {
  readonly bottom: Term;
  readonly base: Term;
  readonly origin: Term;
  readonly writes: readonly Write[];
}

/** The chain of stores that come last write first. */
export function chainOf(terms: Terms, stores: readonly Term[], base: Term): Chain {
  const writes = stores.toReversed().map((store) => {
    const [, index, element] = terms.operands(store);
    return { index, offset: addressOf(terms, index).offset, element };
  });
  const origin = originOf(terms, base, terms.width(writes[0].index));
  return { bottom: terms.operand(stores[stores.length - 1], 0), base, origin, writes };
}

export function stored(terms: Terms, bottom: Term, writes: readonly Write[]): Term {
  return writes.reduce((a, { index, element }) => terms.make(Op.Store, a, index, element), bottom);
}

/** The array that is `lower` at distances below the pivot, and `upper` elsewhere. */
function spliced(terms: Terms, origin: Term, pivot: Term, lower: Term, upper: Term): Term {
  const x = terms.bound(0, terms.sort(origin));
  const isLower = terms.make(Op.Slt, distance(terms, x, origin), pivot);
  const body = terms.make(Op.Ite, isLower, select(terms, lower, x), select(terms, upper, x));
  return terms.lambda(terms.sort(origin), body);
}

const byPoints: Schema["prove"] = (lemmas, implication, [origin]) =>
  pointwise(lemmas, implication, [], origin);

const UNSPLIT: Schema = {
  state: (terms, [origin, pivot, a]) => ({
    hypotheses: [],
    conclusion: terms.equal(a, spliced(terms, origin, pivot, a, a)),
  }),
  prove: byPoints,
};

/** A write goes to the lower part, or to the upper one. */
const SPLITS = [0, 1].map((side): Schema => ({
  state(terms, [origin, pivot, a, lower, upper, i, v, c]) {
    const parts = [lower, upper];
    parts[side] = terms.make(Op.Store, parts[side], i, v);
    const isLower = terms.make(Op.Slt, c, pivot);
    return {
      hypotheses: [
        terms.equal(a, spliced(terms, origin, pivot, lower, upper)),
        terms.equal(distance(terms, i, origin), c),
        terms.equal(side === 0 ? isLower : terms.not(isLower), TRUE),
      ],
      conclusion: terms.equal(
        terms.make(Op.Store, a, i, v),
        spliced(terms, origin, pivot, parts[0], parts[1]),
      ),
    };
  },
  prove: byPoints,
}));

const SAME_PARTS: Schema = {
  state: (terms, [origin, pivot, a, lowerA, upperA, b, lowerB, upperB]) => ({
    hypotheses: [
      terms.equal(a, spliced(terms, origin, pivot, lowerA, upperA)),
      terms.equal(b, spliced(terms, origin, pivot, lowerB, upperB)),
      terms.equal(lowerA, lowerB),
      terms.equal(upperA, upperB),
    ],
    conclusion: terms.equal(a, b),
  }),
  prove: byPoints,
};

const OVERWRITTEN: Schema = {
  state: (terms, [a, b, i, v, j, w]) => ({
    hypotheses: [terms.equal(a, terms.make(Op.Store, b, i, v)), terms.equal(i, j)],
    conclusion: terms.equal(terms.make(Op.Store, a, j, w), terms.make(Op.Store, b, j, w)),
  }),
  prove: (lemmas, implication) => pointwise(lemmas, implication),
};

/** Proves that a chain equals its last writes to each offset, made in another order. */
export function proveReordered(lemmas: Lemmas, chain: Chain, order: readonly Write[]): Equation {
  const { terms, proof } = lemmas;
  const { bottom, base, origin } = chain;
  const constant = (offset: bigint): Term => terms.constant(terms.width(origin), offset);
  const measured = new Map(chain.writes.map((write) => [write, proveOffset(proof, write.index)]));

  const overwrite = (writes: readonly Write[]): Fact => {
    let array = stored(terms, bottom, writes.slice(0, 1));
    let fact = proof.trans(array, array, []);
    writes.slice(1).forEach(({ index, element }, k) => {
      const args = [array, bottom, writes[k].index, writes[k].element, index, element];
      const same = sameAddress(proof, writes[k].index, index, base);
      fact = lemmas.apply(OVERWRITTEN, args, [fact, same]);
      array = terms.make(Op.Store, array, index, element);
    });
    return fact;
  };

  const split = (
    writes: readonly Write[],
    pivot: bigint,
  ): { lists: Write[][]; arrays: Term[]; fact: Fact } => {
    const lists: Write[][] = [[], []];
    const arrays = [bottom, bottom, bottom];
    let fact = lemmas.apply(UNSPLIT, [origin, constant(pivot), bottom]);
    for (const write of writes) {
      const { index, element, offset } = write;
      const side = offset < pivot ? 0 : 1;
      const args = [origin, constant(pivot), ...arrays, index, element, constant(offset)];
      fact = applyChecked(lemmas, SPLITS[side], args, [fact, measured.get(write)!]);
      lists[side].push(write);
      for (const k of [0, side + 1]) arrays[k] = terms.make(Op.Store, arrays[k], index, element);
    }
    return { lists, arrays, fact };
  };

  const prove = (before: readonly Write[], after: readonly Write[]): Fact =>
    proof.later(() => {
      if (after.length === 1) return overwrite(before);
      if (before.every((write, k) => write === after[k])) {
        const array = stored(terms, bottom, after);
        return proof.trans(array, array, []);
      }
      const pivot = after.toSorted(byOffset)[after.length >> 1].offset;
      const [a, b] = [split(before, pivot), split(after, pivot)];
      const parts = [0, 1].map((side) => prove(a.lists[side], b.lists[side]));
      const args = [origin, constant(pivot), ...a.arrays, ...b.arrays];
      return lemmas.apply(SAME_PARTS, args, [a.fact, b.fact, ...parts]);
    });

  return prove(chain.writes, order);
}

export function byOffset(a: Write, b: Write): number {
  return a.offset < b.offset ? -1 : a.offset > b.offset ? 1 : 0;
}
