/**
 * The step of k-induction, with simple-path constraints on demand (Eén and Sörensson, "Temporal
 * Induction by Incremental SAT Solving", 2003). Properties are proved together, so that each may
 * lean on the others: those that a counterexample breaks are dropped until the rest is inductive.
 *
 * A counterexample that visits a state twice is answered by requiring those two frames to differ.
 * That is sound because a shortest witness has no such loop. The base case is in base.ts.
 */
import type { Context } from "../procedures/procedure";
import type { Design, Property, Variable } from "../term/design";
import type { Evaluator } from "../term/evaluator";
import type { Term } from "../term/terms";
import { type Copies, Path } from "./path";
import { Prover, type Refutation } from "./prover";

type Pair = readonly [first: number, second: number];

/** That `depth` frames without a violation of the properties are never followed by one. */
export interface Step {
  readonly depth: number;
  readonly properties: readonly Property[];
  /** The frames that were required to differ. */
  readonly pairs: readonly Pair[];
  readonly refutation: Refutation;
}

export class Induction {
  readonly prover: Prover;
  private readonly path: Path;
  private readonly pairs: Pair[] = [];

  /** `safe` are properties that have been proved. */
  constructor(
    design: Design,
    copies: Copies,
    context: Context,
    readonly candidates: readonly Property[],
    private readonly safe: readonly Property[],
  ) {
    this.path = new Path(design, copies, false);
    this.prover = new Prover(context);
  }

  /** Looks for candidates that are inductive at a depth, which must not be less than the last. */
  *attempt(depth: number): Generator<void, Step | undefined> {
    const { path, prover, pairs } = this;
    const { design } = path;
    for (let frame = 0; frame <= depth; frame++) {
      yield* path.prepareConstraints(frame);
      prover.assert(path.constraints(frame));
    }
    prover.assert(this.holding(this.safe, depth + 1));
    for (let properties = this.candidates; properties.length > 0;) {
      const cone = design.cone(design.constraints.concat(properties.map((p) => p.conditions[0])));
      const differences = pairs.map((pair) => design.terms.not(path.same(cone, ...pair)));
      const hypotheses = this.holding(properties, depth).concat(differences);
      // A lone candidate is never dropped, so its hypotheses can be asserted and not just assumed.
      // The SAT core can then simplify with them.
      if (this.candidates.length === 1) prover.assert(hypotheses.splice(0));
      yield* path.prepareViolation(properties, depth);
      const violation = path.violation(properties, depth);
      const { model, refutation } = yield* prover.search([...hypotheses, violation]);
      if (refutation) return { depth, properties, pairs, refutation };
      if (!this.forbidRepeats(cone, depth, model)) {
        const broken = path.violated(properties, depth, model);
        properties = properties.filter((property) => !broken.has(property));
      }
      yield;
    }
    return undefined;
  }

  /** That no property is violated in the first frames. */
  private holding(properties: readonly Property[], frames: number): Term[] {
    const { path } = this;
    return Array.from({ length: frames }, (_, frame) =>
      properties.map((property) => path.design.terms.not(path.violation([property], frame))),
    ).flat();
  }

  /**
   * Notes the frames of the counterexample that repeat an earlier one, and tells whether there were
   * any. Frame 0 takes no part: it may be the initial frame, whose inputs `init` can restrict.
   */
  private forbidRepeats(cone: readonly Variable[], depth: number, model: Evaluator): boolean {
    const { path, pairs } = this;
    const words = cone.filter(({ symbol }) => !path.design.terms.isArray(symbol));
    const before = pairs.length;
    const alike = new Map<string, number[]>();
    for (let frame = 1; frame <= depth; frame++) {
      const key = words.map(({ symbol }) => model.bits(path.at(symbol, frame)).toString(32)).join();
      const earlier = alike.get(key) ?? [];
      const twin = earlier.findLast((other) => model.bits(path.same(cone, other, frame)) === 1n);
      if (twin !== undefined) pairs.push([twin, frame]);
      earlier.push(frame);
      alike.set(key, earlier);
    }
    return pairs.length > before;
  }
}
