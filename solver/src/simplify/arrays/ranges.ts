/**
 * Turns a range of writes into one lambda, called an overlay. At an index within the range it gives
 * the pattern's element, and elsewhere that of the array below. A read then costs one comparison
 * with the bounds, and not one for each write.
 *
 * The proof that the stores equal the overlay is an induction written out: it starts with one
 * write, and widens the bounds by one offset at a time. Each step is an instance of the same few
 * lemmas.
 */
import type { Lemmas, Schema } from "../../bitblast/lemmas";
import type { Fact } from "../../proof/facts";
import { bitLength } from "../../term/arithmetic";
import { Build } from "../../term/build";
import { Op } from "../../term/operators";
import { type Term, type Terms, TRUE } from "../../term/terms";
import { distance, proveOffset } from "./addresses";
import type { Range } from "./patterns";
import { applyChecked, pointwise, select } from "./pointwise";
import type { Write } from "./reorder";
import { within } from "./spans";

/** `written` and `elements` are functions of the distance from the origin. */
type Shape = readonly [origin: Term, bottom: Term, written: Term, elements: Term];

export function overlay(terms: Terms, shape: readonly Term[], low: Term, high: Term): Term {
  const [origin, bottom, written, elements] = shape;
  const x = terms.bound(0, terms.sort(origin));
  const d = distance(terms, x, origin);
  const isWritten = terms.make(Op.And, within(terms, d, low, high), select(terms, written, d));
  const body = terms.make(Op.Ite, isWritten, select(terms, elements, d), select(terms, bottom, x));
  return terms.lambda(terms.sort(origin), body);
}

const byPoints: Schema["prove"] = (lemmas, implication, [origin]) =>
  pointwise(lemmas, implication, [], origin);

/** That `i` is at the distance `c`, and that `v` is the element for it. */
function fitting(terms: Terms, [origin, , , elements]: readonly Term[], [c, i, v]: Term[]): Term[] {
  return [terms.equal(distance(terms, i, origin), c), terms.equal(select(terms, elements, c), v)];
}

const FIRST: Schema = {
  state(terms, args) {
    const [, bottom, written, , c, i, v] = args;
    const isWritten = terms.equal(select(terms, written, c), TRUE);
    return {
      hypotheses: [...fitting(terms, args, [c, i, v]), isWritten],
      conclusion: terms.equal(terms.make(Op.Store, bottom, i, v), overlay(terms, args, c, c)),
    };
  },
  prove: byPoints,
};

/** The range grows by the distance `c`, upwards or downwards, with a write or with a gap. */
function growth(upwards: boolean, writes: boolean): Schema {
  return {
    state(terms, args) {
      const build = new Build(terms);
      const [, , written, , a, low, high, c, i, v] = args;
      const [newLow, newHigh] = upwards ? [low, c] : [c, high];
      const [before, after] = upwards ? [high, c] : [c, low];
      const adjoins = build.and(
        build.equal(build.add(before, build.number(c, 1n)), after),
        terms.make(Op.Slt, newLow, newHigh),
      );
      const isWritten = select(terms, written, c);
      return {
        hypotheses: [
          terms.equal(a, overlay(terms, args, low, high)),
          ...(writes ? fitting(terms, args, [c, i, v]) : []),
          terms.equal(build.and(adjoins, writes ? isWritten : terms.not(isWritten)), TRUE),
        ],
        conclusion: terms.equal(
          writes ? terms.make(Op.Store, a, i, v) : a,
          overlay(terms, args, newLow, newHigh),
        ),
      };
    },
    prove: byPoints,
  };
}

const UPWARDS = { write: growth(true, true), gap: growth(true, false) };
const DOWNWARDS = { write: growth(false, true), gap: growth(false, false) };

/**
 * For a write whose element only equals the one that the range was made from: that element, and the
 * equation. `state` is the shape, the array so far, its bounds and the write's offset, and `sofar`
 * proves that this array is the overlay within those bounds.
 */
type Restore = (write: Write, state: readonly Term[], sofar: Fact) => [Term, Fact];

/** The writes of a range on top of an array. */
export class Overlay {
  readonly lambda: Term;
  private readonly shape: Shape;

  constructor(
    private readonly lemmas: Lemmas,
    private readonly range: Range,
    origin: Term,
    bottom: Term,
  ) {
    const { terms } = lemmas;
    const build = new Build(terms);
    const { pattern, writes } = range;
    const [low, high] = [writes[0].offset, writes[writes.length - 1].offset];
    const stride = writes[1].offset - low;
    const sort = terms.sort(origin);
    const x = terms.bound(0, sort);
    const steps = build.low(build.add(x, build.number(x, -low)), bitLength(high - low));
    const remainder = terms.make(Op.Urem, steps, build.number(steps, stride));
    const isWritten = stride === 1n ? TRUE : build.equal(remainder, build.number(steps, 0n));
    const elements = terms.lambda(sort, pattern.body(terms, writes, x));
    this.shape = [origin, bottom, terms.lambda(sort, isWritten), elements];
    this.lambda = overlay(terms, this.shape, this.constant(low), this.constant(high));
  }

  /** Proves that the range's writes, in ascending or in descending order, give the lambda. */
  prove([first, ...rest]: readonly Write[], restore?: Restore): Fact {
    const { lemmas, shape } = this;
    const { terms } = lemmas;
    const [schemas, direction] = rest[0].offset > first.offset ? [UPWARDS, 1n] : [DOWNWARDS, -1n];
    const start = this.constant(first.offset);
    const args = [...shape, start, first.index, first.element];
    let fact = applyChecked(lemmas, FIRST, args, this.fit(first));
    let array = terms.make(Op.Store, shape[1], first.index, first.element);
    let reached = first.offset;
    for (const write of rest) {
      while (reached !== write.offset) {
        const end = this.constant(reached);
        const next = this.constant((reached += direction));
        const state = [...shape, array, ...(direction > 0n ? [start, end] : [end, start]), next];
        if (reached !== write.offset) fact = applyChecked(lemmas, schemas.gap, state, [fact]);
        else {
          const proofs = [fact, ...this.fit(write, restore?.(write, state, fact))];
          fact = applyChecked(
            lemmas,
            schemas.write,
            [...state, write.index, write.element],
            proofs,
          );
        }
      }
      array = terms.make(Op.Store, array, write.index, write.element);
    }
    return fact;
  }

  private fit({ index, offset, element }: Write, restored?: [Term, Fact]): Fact[] {
    const { terms, proof } = this.lemmas;
    const read = select(terms, this.shape[3], this.constant(offset));
    const described = this.range.pattern.prove(proof, restored?.[0] ?? element, read);
    return [proveOffset(proof, index), proof.join(read, element, described, restored?.[1])!];
  }

  private constant(offset: bigint): Term {
    return this.lemmas.terms.constant(this.lemmas.terms.width(this.shape[0]), offset);
  }
}
