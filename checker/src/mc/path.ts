// Unrolling: the terms of a design in the frames of a path, which the specification writes `t@k`.
//
// A register in a later frame is replaced by its `next` in the frame before, so a path needs no
// equations. What stays free becomes a symbol of its own, `name@frame`. The invariant is that the
// values of these symbols describe exactly the design's paths: from an initial state if the path is
// initialised, and otherwise from any state.
import { nestLeft } from "../problem/operators";
import { keep, lengthen, spend } from "../support/limits";
import { fail } from "../support/mismatch";
import { run, type Task } from "../support/task";
import { show } from "../term/show";
import type { Term, Terms } from "../term/terms";
import type { Design, Property } from "./design";

/** Marks a term that is being unrolled. To meet it again is to have gone round a cycle. */
const IN_PROGRESS = Symbol("in progress");

export class Path {
  /** For each frame, what the terms have become in it. */
  private readonly frames: Map<Term, Term | typeof IN_PROGRESS>[] = [];

  constructor(
    private readonly terms: Terms,
    private readonly design: Design,
    private readonly initialised: boolean,
  ) {}

  at(term: Term, frame: number): Term {
    return this.known(term, frame) ?? run(this.unroll(term, frame));
  }

  constraints(frame: number): Term[] {
    spend(64);
    return this.design.constraint.map((constraint) => this.at(constraint, frame));
  }

  /** The registers have the same values in the two frames. */
  same(registers: readonly Term[], first: number, second: number): Term {
    const { terms } = this;
    const equations = registers.map((x) =>
      terms.apply("=", [this.at(x, first), this.at(x, second)]),
    );
    return equations.length === 0 ? terms.true : nestLeft(terms, "and", equations);
  }

  /** The frames up to `last` are a witness of one of the properties. */
  violation(properties: readonly Property[], last: number): Term {
    const each = properties.map(({ kind, conditions }) =>
      kind === "justice"
        ? this.lasso(conditions.concat(this.design.fair), last)
        : this.at(conditions[0], last),
    );
    return nestLeft(this.terms, "or", each);
  }

  /** The state after `last` is that of an earlier frame, and each condition is met in between. */
  private lasso(conditions: readonly Term[], last: number): Term {
    const { terms } = this;
    const registers = [...this.design.next.keys()];
    const loops: Term[] = [];
    // met[i] says that condition i holds in some frame from `first` to `last`.
    let met = conditions.map((condition) => this.at(condition, last));
    for (let first = last; first >= 0; first--) {
      if (first < last) {
        met = met.map((later, i) => terms.apply("or", [later, this.at(conditions[i], first)]));
      }
      const closes = this.same(registers, first, last + 1);
      lengthen(loops.length);
      loops.push(nestLeft(terms, "and", [closes, ...met]));
    }
    return nestLeft(terms, "or", loops);
  }

  private known(term: Term, frame: number): Term | undefined {
    spend(64);
    if (!term.hasSymbol) return term;
    const image = this.frames[frame]?.get(term);
    if (image === IN_PROGRESS) fail("initial values without a cycle", `one through ${show(term)}`);
    return image;
  }

  private *unroll(term: Term, frame: number): Task<Term> {
    keep(this.frames[frame] ? 40 : 256);
    this.frames[frame] ??= new Map();
    const images = this.frames[frame];
    images.set(term, IN_PROGRESS);
    const image =
      term.op === "symbol" ? yield* this.symbol(term, frame) : yield* this.application(term, frame);
    images.set(term, image);
    return image;
  }

  private *application(term: Term, frame: number): Task<Term> {
    const args: Term[] = [];
    for (const arg of term.args) {
      args.push(this.known(arg, frame) ?? (yield this.unroll(arg, frame)));
    }
    return this.terms.apply(term.op, args, term.numbers);
  }

  private *symbol(symbol: Term, frame: number): Task<Term> {
    const next = frame > 0 ? this.design.next.get(symbol) : undefined;
    if (next) return this.known(next, frame - 1) ?? (yield this.unroll(next, frame - 1));
    const init = frame === 0 && this.initialised ? this.design.init.get(symbol) : undefined;
    if (init) return this.known(init, 0) ?? (yield this.unroll(init, 0));
    const name = symbol.label ?? fail("a design whose symbols have names", show(symbol));
    return this.terms.symbol(`${name}@${frame}`, symbol.sort);
  }
}
