/** Unrolling. The checker builds the same terms: see "Transition systems" in SPEC.md. */
import type { Design, Property, Variable } from "../term/design";
import type { Evaluator } from "../term/evaluator";
import { PAUSE, type Work } from "../term/meter";
import { Op } from "../term/operators";
import { IntMap } from "../term/tables";
import { NONE, type Term, type Terms, TRUE } from "../term/terms";

/** For each frame, the symbol that stands for a free variable there. All paths share them. */
export type Copies = Map<Term, Term>[];

function fold(terms: Terms, op: Op.And | Op.Or, formulas: readonly Term[]): Term {
  return formulas.reduce((left, right) => terms.make(op, left, right));
}

/**
 * The frames of a path, as terms. A register is the term of its `next` in the frame before, so that
 * rewriting sees across frames. Only what is asked for is built: that is the cone of influence.
 */
export class Path {
  private readonly frames: IntMap<Term>[] = [];

  constructor(
    readonly design: Design,
    private readonly copies: Copies,
    private readonly initialised: boolean,
  ) {}

  at(root: Term, frame: number): Term {
    return (
      this.frames[frame]?.get(root) || this.design.terms.meter.finish(this.unroll(root, frame))
    );
  }

  /** Builds, with pauses, the terms that `constraints` will ask for. */
  *prepareConstraints(frame: number): Work {
    for (const constraint of this.design.constraints) yield* this.unroll(constraint, frame);
  }

  /** The same for `violation`, up to the first property that is no bad state. */
  *prepareViolation(properties: readonly Property[], frame: number): Work {
    for (const { kind, conditions } of properties) {
      if (kind !== "bad") return;
      yield* this.unroll(conditions[0], frame);
    }
  }

  private *unroll(root: Term, rootFrame: number): Work<Term> {
    const { terms } = this.design;
    while (this.frames.length <= rootFrame) this.frames.push(new IntMap());
    const stack = [root];
    const frameStack = [rootFrame];
    const need = (term: Term, frame: number): Term => {
      const known = this.frames[frame].get(term);
      if (known === NONE) {
        stack.push(term);
        frameStack.push(frame);
      }
      return known;
    };
    while (stack.length > 0) {
      if (terms.meter.isDue()) yield PAUSE;
      const height = stack.length;
      const [term, frame] = [stack[height - 1], frameStack[height - 1]];
      let result = this.frames[frame].get(term);
      if (result === NONE && terms.op(term) === Op.Symbol) {
        const source = this.source(term, frame);
        result = source ? need(source, Math.max(0, frame - 1)) : this.copy(term, frame);
      } else if (result === NONE) {
        const [a, b, c] = terms.operands(term).map((operand) => need(operand, frame));
        if (stack.length === height) result = a === undefined ? term : terms.rebuild(term, a, b, c);
      }
      if (result !== NONE) this.frames[frameStack.pop()!].set(stack.pop()!, result);
    }
    return this.frames[rootFrame].get(root);
  }

  constraints(frame: number): Term[] {
    return this.design.constraints.map((constraint) => this.at(constraint, frame));
  }

  /** That the registers have the same values in two frames. */
  same(registers: readonly Variable[], first: number, second: number): Term {
    const { terms } = this.design;
    const equations = registers.map(({ symbol }) =>
      terms.equal(this.at(symbol, first), this.at(symbol, second)),
    );
    return equations.length === 0 ? TRUE : fold(terms, Op.And, equations);
  }

  /** That the frames up to `last` are a witness of one of the properties. */
  violation(properties: readonly Property[], last: number): Term {
    const each = properties.map(({ kind, conditions }) =>
      kind === "bad" ? this.at(conditions[0], last) : this.lasso(conditions, last),
    );
    return fold(this.design.terms, Op.Or, each);
  }

  /** The properties that a model of `violation` violates. */
  violated(properties: readonly Property[], last: number, model: Evaluator): Set<Property> {
    const broken = properties.filter((each) => model.bits(this.violation([each], last)) === 1n);
    if (broken.length === 0) throw new Error("internal error: a model violates no property");
    return new Set(broken);
  }

  private lasso(conditions: readonly Term[], last: number): Term {
    const { terms, registers, fairness } = this.design;
    const loops: Term[] = [];
    let met: Term[] | undefined;
    for (let first = last; first >= 0; first--) {
      const now = conditions.concat(fairness).map((condition) => this.at(condition, first));
      met = met?.map((later, i) => terms.make(Op.Or, later, now[i])) ?? now;
      loops.push(fold(terms, Op.And, [this.same(registers, first, last + 1), ...met]));
    }
    return fold(terms, Op.Or, loops);
  }

  /** The term that gives a symbol its value in a frame, unless it is free there. */
  private source(symbol: Term, frame: number): Term | undefined {
    const state = this.design.state(symbol);
    if (frame > 0) return state?.next;
    return this.initialised ? state?.init : undefined;
  }

  private copy(symbol: Term, frame: number): Term {
    const { terms } = this.design;
    while (this.copies.length <= frame) this.copies.push(new Map());
    const copies = this.copies[frame];
    if (!copies.has(symbol)) {
      copies.set(symbol, terms.symbol(terms.sort(symbol), `${terms.name(symbol)}@${frame}`));
    }
    return copies.get(symbol)!;
  }
}
