/**
 * Gives each chain of writes at one base a normal form: a lambda for each range that follows a
 * pattern, then the other writes by offset, and none that is overwritten. An array whose whole value
 * matters gets no lambda, since an equation between lambdas over a large sort cannot be decided.
 */
import type { Lemmas } from "../../bitblast/lemmas";
import type { Equation, Goal, Proof } from "../../proof/facts";
import { PAUSE, type Work } from "../../term/meter";
import { Op } from "../../term/operators";
import type { Term } from "../../term/terms";
import { addressOf } from "../arrays/addresses";
import { findRanges, type Range } from "../arrays/patterns";
import { Overlay } from "../arrays/ranges";
import {
  byOffset,
  type Chain,
  chainOf,
  proveReordered,
  stored,
  type Write,
} from "../arrays/reorder";
import { Need, Usage } from "../arrays/usage";
import { type Batch, type Pass, type Replacement, Replacer } from "../pass";

/** The last write to each offset, in ascending order. */
function survivors({ writes }: Chain): Write[] {
  return writes
    .toSorted(byOffset)
    .filter((write, k, sorted) => write.offset !== sorted[k + 1]?.offset);
}

/** Carries an equation between two arrays over the same writes on both. */
function lifted(
  proof: Proof,
  arrays: Term[],
  equation: Equation,
  writes: readonly Write[],
): Equation {
  let [left, right] = arrays;
  for (const write of equation ? writes : []) {
    [left, right] = [left, right].map((array) => stored(proof.terms, array, [write]));
    equation = proof.cong(left, right, [equation]);
  }
  return equation;
}

function normalForm(
  lemmas: Lemmas,
  top: Term,
  chain: Chain,
  [ranges, rest]: [readonly Range[], readonly Write[]],
): Replacement {
  const { terms, proof } = lemmas;
  const layers = [chain.bottom];
  const overlays = ranges.map((range, k) => {
    const overlay = new Overlay(lemmas, range, chain.origin, layers[k]);
    layers.push(overlay.lambda);
    return overlay;
  });
  const to = stored(terms, layers[ranges.length], rest);
  const fact = proof.later(() => {
    // A range keeps its direction, so that a plain loop needs no reordering.
    const places = new Map(chain.writes.map((write, k) => [write, k]));
    const lists = ranges.map(({ writes }) =>
      places.get(writes[0])! < places.get(writes[1])! ? writes : writes.toReversed(),
    );
    let [array, equation]: [Term, Equation] = [chain.bottom, undefined];
    lists.forEach((writes, k) => {
      const carried = lifted(proof, [array, layers[k]], equation, writes);
      array = stored(terms, array, writes);
      equation = proof.join(array, layers[k + 1], carried, overlays[k].prove(writes));
    });
    const reordered = proveReordered(lemmas, chain, lists.flat().concat(rest));
    const last = lifted(proof, [array, layers[ranges.length]], equation, rest);
    return proof.trans(top, to, [reordered, last]);
  });
  return { to, fact };
}

function* run(goals: readonly Goal[], batch: Batch): Work<Goal[] | undefined> {
  const { terms, lemmas, settings } = batch.rewriter;
  const usage = yield* Usage.of(goals, batch);
  const baseOf = (store: Term): Term => addressOf(terms, terms.operand(store, 1)).base;
  const replacements = new Map<Term, Replacement>();
  const done = new Set<Term>();
  for (const top of usage.stores) {
    if (terms.meter.isDue()) yield PAUSE;
    if (done.has(top) || terms.op(terms.operand(top, 0)) !== Op.Store) continue;
    const base = baseOf(top);
    const stores = usage.chain(top, (store) => !batch.isFrozen(store) && baseOf(store) === base);
    if (stores.length === 1) continue;
    for (const store of stores) done.add(store);
    const chain = chainOf(terms, stores, base);
    if (terms.meter.isDue(stores.length)) yield PAUSE;
    const writes = survivors(chain);
    const extracts = settings.extractLambdas && usage.need(top) !== Need.Whole;
    const [ranges, rest] = extracts ? yield* findRanges(terms, writes) : [[], writes];
    const sorts = usage.need(top) !== Need.Reads || writes.length < stores.length;
    if (ranges.length > 0 || (sorts && settings.sortStores)) {
      const replacement = normalForm(lemmas, top, chain, [ranges, rest]);
      if (replacement.to !== top) replacements.set(top, replacement);
    }
  }
  if (replacements.size === 0) return undefined;
  return yield* new Replacer(batch, (term) => replacements.get(term)).all(goals);
}

export const extractLambdas: Pass = {
  name: "extract-lambdas",
  enabled: (settings) =>
    settings.rewriteLevel >= 2 && (settings.extractLambdas || settings.sortStores),
  once: true,
  run,
};
