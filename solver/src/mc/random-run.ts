/**
 * Simulates a design on random inputs. Random values seldom meet all the constraints, so a frame
 * that breaks some is repaired: one variable at a time is drawn again, and the change is kept
 * unless it breaks more.
 */
import type { Design, Property, Trace } from "../term/design";
import type { Random } from "../term/random";
import { Frame } from "../term/simulator";
import { isArray, type Sort } from "../term/sorts";
import type { Terms } from "../term/terms";
import { nthValue, type Value } from "../term/values";

/** How many single variables are drawn anew in a frame before its constraints are given up. */
const REPAIRS = 500;
/** The first cells of an array, which get values of their own. */
const CELLS = 8;

export interface Run {
  /** It is shorter than was asked for if a bad state was reached, or the constraints were not met. */
  readonly trace: Trace;
  /** The bad properties that hold in the last frame. */
  readonly reached: readonly Property[];
}

/** Simulates the frames up to `last`, or to the first bad state. */
export function randomRun(design: Design, last: number, random: Random): Run {
  const trace: Trace[number][] = [];
  let frame: Frame | undefined;
  let reached: Property[] = [];
  while (trace.length <= last && reached.length === 0) {
    const next = (frame = randomFrame(design, frame, random));
    if (!next) break;
    trace.push(next.free);
    reached = design.properties.filter((p) => p.kind === "bad" && next.holds(p.conditions[0]));
  }
  return { trace, reached };
}

function randomFrame(design: Design, before: Frame | undefined, random: Random): Frame | undefined {
  const { terms, constraints } = design;
  const symbols = design.free(before ? before.number + 1 : 0).map(({ symbol }) => symbol);
  const draw = (sort: Sort): Value => randomValue(terms, sort, random);
  const faults = (frame: Frame): number => constraints.filter((it) => !frame.holds(it)).length;
  const values = new Map(symbols.map((symbol) => [symbol, draw(terms.sort(symbol))]));
  let best = new Frame(design, values, before);
  for (let repairs = symbols.length > 0 ? REPAIRS : 0; faults(best) > 0; repairs--) {
    if (repairs === 0) return undefined;
    const symbol = random.pick(symbols);
    const value = terms.isArray(symbol)
      ? draw(terms.sort(symbol))
      : random.cornerBits(terms.width(symbol));
    const other = new Frame(design, new Map(best.free).set(symbol, value), before);
    if (faults(other) <= faults(best)) best = other;
  }
  return best;
}

function randomValue(terms: Terms, sort: Sort, random: Random): Value {
  if (!isArray(sort)) return random.bits(sort);
  const [index, element] = [terms.sorts.index(sort), terms.sorts.element(sort)];
  const length = isArray(element) ? 0 : Math.min(CELLS, 2 ** terms.sorts.bits(index));
  const draw = (): Value => randomValue(terms, element, random);
  const cells = Array.from({ length }, (_, i) => [nthValue(terms, index, i), draw()] as const);
  return { cells, otherwise: draw() };
}
