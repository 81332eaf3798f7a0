/** Runs a design on concrete values. It unrolls nothing, so it checks witnesses independently. */
import type { Design, Property, Trace } from "./design";
import { Evaluator } from "./evaluator";
import type { Work } from "./meter";
import type { Term } from "./terms";
import { type Value, valueTerm, zeroOf } from "./values";

/** One frame of a run. */
export class Frame {
  private readonly evaluator: Evaluator;
  private carried: Map<Term, Term> | undefined;
  readonly number: number;

  /** `free` has the values of the variables that are free in the frame; one that is missing is zero. */
  constructor(
    private readonly design: Design,
    readonly free: ReadonlyMap<Term, Value>,
    before?: Frame,
  ) {
    const { terms } = design;
    const carried = before && terms.meter.finish(before.successor());
    this.number = before ? before.number + 1 : 0;
    this.evaluator = new Evaluator(terms, (symbol) => {
      const sort = terms.sort(symbol);
      const bound = carried ? carried.get(symbol) : design.state(symbol)?.init;
      return bound ?? valueTerm(terms, sort, free.get(symbol) ?? zeroOf(terms, sort));
    });
  }

  value(term: Term): Value {
    return this.evaluator.value(term);
  }

  /** The value as a term without symbols. */
  valueTerm(term: Term): Term {
    return this.evaluator.valueTerm(term);
  }

  holds(formula: Term): boolean {
    return this.evaluator.bits(formula) === 1n;
  }

  /** The number of the first constraint that does not hold, or -1. */
  brokenConstraint(): number {
    return this.design.constraints.findIndex((constraint) => !this.holds(constraint));
  }

  /** Evaluates terms with pauses, so that asking for them afterwards is quick. */
  *prepare(terms: readonly Term[]): Work {
    for (const term of terms) yield* this.evaluator.prepare(term);
  }

  /** The values of the registers in the next frame. */
  *successor(): Work<Map<Term, Term>> {
    if (this.carried) return this.carried;
    const carried = new Map<Term, Term>();
    for (const { symbol, next } of this.design.registers) {
      yield* this.evaluator.prepare(next!);
      carried.set(symbol, this.valueTerm(next!));
    }
    return (this.carried = carried);
  }
}

export function* framesOf(design: Design, trace: Trace): Generator<Frame, void> {
  let frame: Frame | undefined;
  for (const free of trace) yield (frame = new Frame(design, free, frame));
}

/** Why a trace is no witness, and the frame in which that shows. */
export interface Fault {
  readonly frame: number;
  readonly reason: string;
}

/** Checks that a trace keeps the constraints, and is a witness of each of the properties. */
export function replay(
  design: Design,
  trace: Trace,
  claims: readonly Property[],
): Fault | undefined {
  return design.terms.meter.finish(replayWithPauses(design, trace, claims));
}

export function* replayWithPauses(
  design: Design,
  trace: Trace,
  claims: readonly Property[],
): Work<Fault | undefined> {
  const justice = claims.some(({ kind }) => kind === "justice");
  const watched = claims.flatMap(({ conditions }) => conditions).concat(design.fairness);
  const lastTrue = new Map<Term, number>();
  const states: Term[][] = [];
  let last: Frame | undefined;
  for (last of framesOf(design, trace)) {
    const frame = last;
    yield* frame.prepare(design.constraints);
    const broken = frame.brokenConstraint();
    if (broken >= 0) {
      const reason = `constraint ${broken} does not hold in frame ${frame.number}`;
      return { frame: frame.number, reason };
    }
    yield* frame.prepare(watched);
    for (const condition of watched)
      if (frame.holds(condition)) lastTrue.set(condition, frame.number);
    if (justice) states.push(design.registers.map(({ symbol }) => frame.valueTerm(symbol)));
    if (frame.number + 1 < trace.length) yield* frame.successor();
  }
  // The longest loop meets the most conditions.
  const loop = states.findIndex((state) =>
    design.registers.every(({ next }, i) => last!.holds(design.terms.equal(next!, state[i]))),
  );
  const fault = (reason: string): Fault => ({ frame: trace.length - 1, reason });
  for (const { id, kind, conditions } of claims) {
    if (kind === "bad") {
      if (!lastTrue.has(conditions[0])) return fault(`${id} is not reached`);
    } else if (loop < 0) {
      return fault(`${id} needs a loop, but the last frame leads to no earlier state`);
    } else if (conditions.concat(design.fairness).some((it) => (lastTrue.get(it) ?? -1) < loop)) {
      return fault(`a condition of ${id}, or of fairness, is never true in the loop`);
    }
  }
  return undefined;
}
