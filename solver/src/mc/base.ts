/**
 * Bounded model checking, which is also the base case of induction. One incremental solver looks
 * for a witness in each frame in turn, so the first that it finds is a shortest one, and what it
 * learned about earlier frames helps with later ones.
 */
import type { Context } from "../procedures/procedure";
import type { Design, Property, Trace } from "../term/design";
import type { Evaluator } from "../term/evaluator";
import { type Copies, Path } from "./path";
import { Prover, type Refutation } from "./prover";

/** The proof that none of the properties has a witness that ends in a frame. */
export interface Clearance {
  readonly properties: readonly Property[];
  readonly refutation: Refutation;
}

export class Base {
  readonly prover: Prover;
  /** By frame, if a proof is being recorded. */
  readonly clearances: Clearance[] = [];
  /** The frames before this one are done. */
  frame = 0;
  private readonly path: Path;

  constructor(
    design: Design,
    private readonly copies: Copies,
    private readonly context: Context,
  ) {
    this.path = new Path(design, copies, true);
    this.prover = new Prover(context);
  }

  /** Searches the next frame for all the properties at once, until none of them has a witness. */
  *advance(
    wanted: readonly Property[],
    found: (property: Property, trace: Trace) => Generator<void, void>,
  ): Generator<void, void> {
    const { path, prover, frame } = this;
    // A witness need not have a successor, so the constraints of later frames must wait.
    yield* path.prepareConstraints(frame);
    prover.assert(path.constraints(frame));
    for (let properties = wanted; properties.length > 0;) {
      yield* path.prepareViolation(properties, frame);
      const { model, refutation } = yield* prover.search([path.violation(properties, frame)]);
      if (refutation) {
        if (this.context.rewriter.proof.recording) this.clearances.push({ properties, refutation });
        break;
      }
      yield* model.prepare(path.violation(properties, frame));
      const broken = path.violated(properties, frame, model);
      const trace = this.trace(model);
      for (const property of broken) yield* found(property, trace);
      properties = properties.filter((property) => !broken.has(property));
    }
    this.frame++;
  }

  private trace(model: Evaluator): Trace {
    return Array.from({ length: this.frame + 1 }, (_, frame) => {
      const copies = [...(this.copies[frame] ?? [])];
      const free = copies.filter(([symbol]) => frame > 0 || !this.path.design.state(symbol)?.init);
      return new Map(free.map(([symbol, copy]) => [symbol, model.value(copy)]));
    });
  }
}
