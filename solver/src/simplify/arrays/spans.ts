/**
 * Reads through stores whose indices have the base of the read's. Each store has a skew-binary jump
 * pointer (Myers, 1983) with the least and greatest offset that the jump passes, so in a chain that
 * is written roughly in order both a read and its proof take logarithmically many steps.
 */
import { type Lemmas, type Schema, schema } from "../../bitblast/lemmas";
import type { Fact } from "../../proof/facts";
import { Build } from "../../term/build";
import { Op } from "../../term/operators";
import { type Term, type Terms, TRUE } from "../../term/terms";
import { addressOf, distance, originOf, proveOffset, sameAddress } from "./addresses";
import {
  applyChecked,
  forallAt,
  measuresFrom,
  proveHit,
  sameDistance,
  select,
  witness,
} from "./pointwise";

/** The stores from `top` down to the array `below`. They write at offsets from `low` to `high`. */
interface Span {
  readonly top: Term;
  readonly below: Term;
  readonly low: bigint;
  readonly high: bigint;
  readonly length: number;
  /** The upper and the lower part, unless it is one store. */
  readonly parts?: readonly [Span, Span];
  fact?: Fact;
}

interface Level {
  readonly base: Term;
  readonly step: Span;
  readonly jump: Span;
}

/** `low <= x <= high` as signed numbers. */
export function within(terms: Terms, x: Term, low: Term, high: Term): Term {
  const [under, over] = [terms.make(Op.Slt, x, low), terms.make(Op.Slt, high, x)];
  return terms.make(Op.And, terms.not(under), terms.not(over));
}

/** Two arrays agree at every index whose distance from the origin is outside the bounds. */
function confined(terms: Terms, origin: Term, [a, b, low, high]: readonly Term[]): Term {
  const x = terms.bound(0, terms.sort(origin));
  const inside = within(terms, distance(terms, x, origin), low, high);
  const body = new Build(terms).or(inside, terms.equal(select(terms, a, x), select(terms, b, x)));
  return terms.make(Op.Forall, terms.lambda(terms.sort(origin), body));
}

/** Leaves out adders, and equations between elements, which may be of any sort. */
function opaqueFor(terms: Terms, origin: Term): (term: Term) => boolean {
  const isDistance = measuresFrom(terms, origin);
  const isElement = (read: Term): boolean =>
    terms.op(read) === Op.Select && terms.op(terms.operand(read, 0)) !== Op.Lambda;
  return (term) =>
    isDistance(term) || (terms.op(term) === Op.Equal && isElement(terms.operand(term, 0)));
}

const ONE_STORE: Schema = {
  state: (terms, [origin, a, i, v, c]) => ({
    hypotheses: [terms.equal(distance(terms, i, origin), c)],
    conclusion: confined(terms, origin, [terms.make(Op.Store, a, i, v), a, c, c]),
  }),
  prove(lemmas, implication, [origin, a, i, v]) {
    const { terms, proof } = lemmas;
    const x = witness(terms, implication.conclusion);
    const given = [
      ...forallAt(proof, implication.conclusion, x),
      ...sameDistance(lemmas, i, x, origin),
      proof.axiom("read-miss", a, i, v, x),
    ];
    return lemmas.blast(implication, given, opaqueFor(terms, origin));
  },
};

const ORDERED = schema("x y z", ["(not (bvslt y x))", "(not (bvslt z y))"], "(not (bvslt z x))");

const TWO_SPANS: Schema = {
  state(terms, [origin, a, b, c, low1, high1, low2, high2, low, high]) {
    const covered = [
      [low1, low],
      [low2, low],
      [high, high1],
      [high, high2],
    ].map(([x, y]) => terms.not(terms.make(Op.Slt, x, y)));
    const condition = covered.reduce((x, y) => terms.make(Op.And, x, y));
    return {
      hypotheses: [
        confined(terms, origin, [a, b, low1, high1]),
        confined(terms, origin, [b, c, low2, high2]),
        terms.equal(condition, TRUE),
      ],
      conclusion: confined(terms, origin, [a, c, low, high]),
    };
  },
  prove(lemmas, implication, [origin, top, middle, bottom, low1, high1, low2, high2, low, high]) {
    const { terms, proof } = lemmas;
    const x = witness(terms, implication.conclusion);
    const [a, b, c] = [top, middle, bottom].map((array) => select(terms, array, x));
    const hypotheses = [terms.equal(a, b), terms.equal(b, c)];
    const links = hypotheses.map((hypothesis) => proof.suppose(hypothesis));
    const given = [implication.conclusion, ...implication.hypotheses.slice(0, 2)]
      .flatMap((forall) => forallAt(proof, forall, x))
      .concat({ hypotheses, conclusion: terms.equal(a, c), fact: proof.trans(a, c, links) });
    // Blasted together, the four chains of comparisons take seconds at 64 bits.
    const place = distance(terms, x, origin);
    for (const own of [low1, low2]) given.push(lemmas.sequent(ORDERED, [low, own, place]));
    for (const own of [high1, high2]) given.push(lemmas.sequent(ORDERED, [place, own, high]));
    const isOpaque = opaqueFor(terms, origin);
    return lemmas.blast(implication, given, (term) => terms.op(term) === Op.Slt || isOpaque(term));
  },
};

const PAST_SPAN: Schema = {
  state: (terms, [origin, a, b, low, high, j, c]) => ({
    hypotheses: [
      confined(terms, origin, [a, b, low, high]),
      terms.equal(distance(terms, j, origin), c),
      terms.equal(terms.not(within(terms, c, low, high)), TRUE),
    ],
    conclusion: terms.equal(select(terms, a, j), select(terms, b, j)),
  }),
  prove: (lemmas, implication, [origin, , , , , j]) =>
    lemmas.blast(
      implication,
      forallAt(lemmas.proof, implication.hypotheses[0], j),
      opaqueFor(lemmas.terms, origin),
    ),
};

function joined(upper: Span, lower: Span): Span {
  return {
    top: upper.top,
    below: lower.below,
    low: upper.low < lower.low ? upper.low : lower.low,
    high: upper.high > lower.high ? upper.high : lower.high,
    length: upper.length + lower.length,
    parts: [upper, lower],
  };
}

/** Resolves closed reads at bit-vector indices, as far as offsets decide. */
export class Spans {
  private readonly terms: Terms;
  private readonly levels = new Map<Term, Level>();

  constructor(private readonly lemmas: Lemmas) {
    this.terms = lemmas.terms;
  }

  /** The element that the read finds, or the same read of the array at which it gets stuck. */
  read(array: Term, index: Term): Term {
    const { terms } = this;
    const { end, isHit } = this.descend(array, index);
    return isHit ? terms.operand(end, 2) : select(terms, end, index);
  }

  /** Proves that the read is what `read` gives. This builds terms. */
  prove(array: Term, index: Term): Fact {
    const { terms, lemmas } = this;
    const { proof } = lemmas;
    const { base, offset } = addressOf(terms, index);
    const origin = originOf(terms, base, terms.width(index));
    const { passed, end, isHit } = this.descend(array, index);
    const measured = proveOffset(proof, index);
    const links = passed.map((span) => {
      const [low, high, own] = this.constants(origin, span.low, span.high, offset);
      const args = [origin, span.top, span.below, low, high, index, own];
      return applyChecked(lemmas, PAST_SPAN, args, [this.proveSpan(span, origin), measured]);
    });
    if (isHit) {
      const same = sameAddress(proof, terms.operand(end, 1), index, base);
      links.push(proveHit(proof, end, index, same));
    }
    return proof.trans(select(terms, array, index), this.read(array, index), links);
  }

  private descend(array: Term, index: Term): { passed: Span[]; end: Term; isHit: boolean } {
    const { base, offset } = addressOf(this.terms, index);
    const misses = ({ low, high }: Span): boolean => offset < low || offset > high;
    const passed: Span[] = [];
    for (let end = array; ; end = passed[passed.length - 1].below) {
      const level = this.level(end, base);
      if (!level || !misses(level.step)) return { passed, end, isHit: level !== undefined };
      passed.push(misses(level.jump) ? level.jump : level.step);
    }
  }

  /** The spans from an array down, if it is a store at this base. */
  private level(top: Term, base: Term): Level | undefined {
    const { terms, levels } = this;
    const known = (array: Term): Level | undefined => {
      const level = levels.get(array);
      return level?.base === base ? level : undefined;
    };
    const steps: Span[] = [];
    for (let store = top; terms.op(store) === Op.Store && !levels.has(store);) {
      const address = addressOf(terms, terms.operand(store, 1));
      if (address.base !== base) break;
      const below = terms.operand(store, 0);
      steps.push({ top: store, below, low: address.offset, high: address.offset, length: 1 });
      store = below;
    }
    for (const step of steps.reverse()) {
      const first = known(step.below)?.jump;
      const second = first && known(first.below)?.jump;
      const merges = second && first.length === second.length;
      const jump = merges ? joined(joined(step, first), second) : step;
      levels.set(step.top, { base, step, jump });
    }
    return known(top);
  }

  private proveSpan(span: Span, origin: Term): Fact {
    const { terms, lemmas } = this;
    return (span.fact ??= lemmas.proof.later(() => {
      if (!span.parts) {
        const operands = terms.operands(span.top);
        const args = [origin, ...operands, ...this.constants(origin, span.low)];
        return lemmas.apply(ONE_STORE, args, [proveOffset(lemmas.proof, operands[1])]);
      }
      const bounds = [...span.parts, span].flatMap(({ low, high }) => [low, high]);
      const arrays = [span.top, span.parts[0].below, span.below];
      const proofs = span.parts.map((part) => this.proveSpan(part, origin));
      const args = [origin, ...arrays, ...this.constants(origin, ...bounds)];
      return applyChecked(lemmas, TWO_SPANS, args, proofs);
    }));
  }

  private constants(like: Term, ...values: bigint[]): Term[] {
    return values.map((value) => this.terms.constant(this.terms.width(like), value));
  }
}
