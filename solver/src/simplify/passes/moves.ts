/**
 * Lambda extraction for a loop that copies within one memory, as `memmove` does. Each of its reads
 * sees the writes before it. Unless the target lies just ahead of the source, however, no read
 * meets an earlier write, and the whole loop is one lambda over the old memory. The distance
 * between the two is not known here, so the result is an `ite`: the loop as it was if they overlap
 * in that way, and the lambda otherwise.
 */
import { type Lemmas, type Schema, schema } from "../../bitblast/lemmas";
import type { Goal } from "../../proof/facts";
import { Build } from "../../term/build";
import { PAUSE, type Work } from "../../term/meter";
import { Op } from "../../term/operators";
import { NONE, type Term, type Terms, TRUE } from "../../term/terms";
import { type Address, addressOf, distance, originOf } from "../arrays/addresses";
import { asLambda } from "../arrays/choices";
import { COPY, FEWEST_WRITES } from "../arrays/patterns";
import { applyChecked, pointwise, select } from "../arrays/pointwise";
import { Overlay, overlay } from "../arrays/ranges";
import { byOffset, type Chain, chainOf } from "../arrays/reorder";
import { Need, Usage } from "../arrays/usage";
import { type Batch, type Pass, type Replacement, Replacer } from "../pass";

/** The proof bit-blasts two sums of addresses. */
const WIDEST = 64;

/** The offset of a read that trails the write at `c` by `gap + 1`. */
function trailing(build: Build, upwards: boolean, c: Term, gap: Term): Term {
  return upwards ? build.add(c, build.not(gap)) : build.sub(c, build.not(gap));
}

/** A read that trails by more than all `count` earlier writes finds the old memory. */
const [UPWARDS, DOWNWARDS] = [true, false].map((upwards): Schema => ({
  state(terms, args) {
    const build = new Build(terms);
    const [origin, bottom, , , a, low, high, c, source, gap, count] = args;
    const isAhead = upwards ? terms.make(Op.Slt, high, c) : terms.make(Op.Slt, c, low);
    const earlier = upwards ? build.sub(c, low) : build.sub(high, c);
    return {
      hypotheses: [
        terms.equal(a, overlay(terms, args, low, high)),
        terms.equal(distance(terms, source, origin), trailing(build, upwards, c, gap)),
        terms.not(build.ult(gap, count)),
        terms.equal(build.and(isAhead, terms.not(build.ult(count, earlier))), TRUE),
      ],
      conclusion: terms.equal(select(terms, a, source), select(terms, bottom, source)),
    };
  },
  prove: (lemmas, implication, symbols) => pointwise(lemmas, implication, [symbols[8]], symbols[0]),
}));

const EITHER_WAY = schema(
  "c a x y",
  ["(= a x)", "(or c (= a y))"],
  "(= a (ite c x y))",
  (lemmas, implication) => pointwise(lemmas, implication),
);

/** Where a store writes and where it reads, if its element is one of the array under it. */
function moveOf(terms: Terms, store: Term): [to: Address, from: Address] | undefined {
  if (terms.op(store) !== Op.Store) return undefined;
  const [array, index, element] = terms.operands(store);
  if (terms.op(element) !== Op.Select || terms.operand(element, 0) !== array) return undefined;
  return [addressOf(terms, index), addressOf(terms, terms.operand(element, 1))];
}

/** The stores of the loop that ends at `top`, last write first. */
function loopAt(terms: Terms, top: Term): Term[] {
  const stores = [top];
  const last = moveOf(terms, top);
  const before = last && moveOf(terms, terms.operand(top, 0));
  const step = before && before[0].offset - last[0].offset;
  if (step !== 1n && step !== -1n) return stores;
  const fits = ({ base, offset }: Address, side: number): boolean =>
    base === last![side].base && offset === last![side].offset + step * BigInt(stores.length);
  let store = terms.operand(top, 0);
  for (; moveOf(terms, store)?.every(fits); store = terms.operand(store, 0)) stores.push(store);
  return stores;
}

/** Whether `ring` can take two bases as unknowns of one equation between distances. */
function areIndependent(terms: Terms, bases: readonly Term[]): boolean {
  const negates = (base: Term, other: Term): boolean =>
    terms.op(base) === Op.Not && addressOf(terms, terms.operand(base, 0)).base === other;
  return bases[0] !== bases[1] && !negates(bases[0], bases[1]) && !negates(bases[1], bases[0]);
}

function byDistance(lemmas: Lemmas, top: Term, chain: Chain): Replacement | undefined {
  const { terms, proof } = lemmas;
  const build = new Build(terms);
  const { bottom, origin, writes } = chain;
  const source = addressOf(terms, terms.operand(writes[0].element, 1));
  const bases = [chain.base, source.base];
  if (!areIndependent(terms, bases)) return undefined;
  const upwards = writes[1].offset > writes[0].offset;
  const lead = source.offset - writes[0].offset + (upwards ? 1n : -1n);
  const start = originOf(terms, source.base, terms.width(origin));
  const next = build.add(start, build.number(origin, lead));
  const gap = upwards ? build.sub(origin, next) : build.sub(next, origin);
  const count = build.number(origin, BigInt(writes.length - 1));
  const overlaps = build.ult(gap, count);

  const old = (element: Term): Term => select(terms, bottom, terms.operand(element, 1));
  const [lowest] = writes.toSorted(byOffset);
  const described = writes.toSorted(byOffset).with(0, { ...lowest, element: old(lowest.element) });
  const copy = new Overlay(lemmas, { pattern: COPY, writes: described }, origin, bottom);
  const loop = asLambda(lemmas, top);
  const fact = proof.later(() => {
    const unknowns = bases.filter((base) => base !== NONE);
    const copied = copy.prove(writes, ({ element, offset }, state, sofar) => {
      const from = terms.operand(element, 1);
      const behind = trailing(build, upwards, build.number(origin, offset), gap);
      const proofs = [sofar, proof.ring(distance(terms, from, origin), behind, unknowns)];
      const args = [...state, from, gap, count];
      return [old(element), applyChecked(lemmas, upwards ? UPWARDS : DOWNWARDS, args, proofs)];
    });
    const same = terms.equal(top, copy.lambda);
    const given = [{ hypotheses: [terms.not(overlaps)], conclusion: same, fact: copied }];
    const implication = { hypotheses: [], conclusion: build.or(overlaps, same) };
    const unless = lemmas.byCases(implication, given, [overlaps, same]);
    return lemmas.apply(EITHER_WAY, [overlaps, top, loop.to, copy.lambda], [loop.fact, unless]);
  });
  return { to: build.ite(overlaps, loop.to, copy.lambda), fact };
}

function* run(goals: readonly Goal[], batch: Batch): Work<Goal[] | undefined> {
  const { terms, lemmas } = batch.rewriter;
  const usage = yield* Usage.of(goals, batch);
  const replacements = new Map<Term, Replacement>();
  const done = new Set<Term>();
  for (const top of usage.stores) {
    if (terms.meter.isDue()) yield PAUSE;
    const index = terms.operand(top, 1);
    if (done.has(top) || usage.need(top) === Need.Whole || terms.width(index) > WIDEST) continue;
    const stores = loopAt(terms, top);
    if (stores.length < FEWEST_WRITES) continue;
    for (const store of stores) done.add(store);
    const replacement = byDistance(
      lemmas,
      top,
      chainOf(terms, stores, addressOf(terms, index).base),
    );
    if (replacement) replacements.set(top, replacement);
  }
  if (replacements.size === 0) return undefined;
  return yield* new Replacer(batch, (term) => replacements.get(term)).all(goals);
}

export const extractMoves: Pass = {
  name: "extract-moves",
  enabled: (settings) => settings.rewriteLevel >= 2 && settings.extractLambdas,
  once: true,
  run,
};
