import { nestLeft } from "../problem/operators";
import { fail } from "../support/mismatch";
import { run, type Task } from "../support/task";
import { show } from "../term/show";
import type { Term, Terms } from "../term/terms";
import type { Design, Property } from "./design";

/** A design's terms in the frames of a path, from an initial state or from any. */
export class Path {
  /** A term that is being unrolled has `null`. */
  private readonly frames: Map<Term, Term | null>[] = [];

  constructor(
    private readonly terms: Terms,
    private readonly design: Design,
    private readonly initialised: boolean,
  ) {}

  at(term: Term, frame: number): Term {
    return this.known(term, frame) ?? run(this.unroll(term, frame));
  }

  constraints(frame: number): Term[] {
    return this.design.constraint.map((constraint) => this.at(constraint, frame));
  }

  same(registers: readonly Term[], first: number, second: number): Term {
    const { terms } = this;
    const equations = registers.map((x) =>
      terms.apply("=", [this.at(x, first), this.at(x, second)]),
    );
    return equations.length === 0 ? terms.true : nestLeft(terms, "and", equations);
  }

  /** The frames up to `last` are a witness of one of the properties. */
  violation(properties: readonly Property[], last: number): Term {
    const each = properties.map(({ isJustice, conditions }) =>
      isJustice
        ? this.lasso(conditions.concat(this.design.fair), last)
        : this.at(conditions[0], last),
    );
    return nestLeft(this.terms, "or", each);
  }

  private lasso(conditions: readonly Term[], last: number): Term {
    const { terms } = this;
    const registers = [...this.design.next.keys()];
    const loops: Term[] = [];
    let met = conditions.map((condition) => this.at(condition, last));
    for (let first = last; first >= 0; first--) {
      if (first < last)
        met = met.map((m, i) => terms.apply("or", [m, this.at(conditions[i], first)]));
      loops.push(nestLeft(terms, "and", [this.same(registers, first, last + 1), ...met]));
    }
    return nestLeft(terms, "or", loops);
  }

  private known(term: Term, frame: number): Term | undefined {
    const image = term.hasSymbol ? this.frames[frame]?.get(term) : term;
    return image === null
      ? fail("initial values without a cycle", `one through ${show(term)}`)
      : image;
  }

  private *unroll(term: Term, frame: number): Task<Term> {
    const images = (this.frames[frame] ??= new Map());
    images.set(term, null);
    const image =
      term.op === "symbol" ? yield* this.symbol(term, frame) : yield* this.apply(term, frame);
    images.set(term, image);
    return image;
  }

  private *apply(term: Term, frame: number): Task<Term> {
    const args: Term[] = [];
    for (const arg of term.args)
      args.push(this.known(arg, frame) ?? (yield this.unroll(arg, frame)));
    return this.terms.apply(term.op, args, term.numbers);
  }

  private *symbol(term: Term, frame: number): Task<Term> {
    const { init, next } = this.design;
    const source = frame > 0 ? next.get(term) : this.initialised ? init.get(term) : undefined;
    const from = Math.max(0, frame - 1);
    if (source) return this.known(source, from) ?? (yield this.unroll(source, from));
    const name = term.label ?? fail("a design whose symbols have names", show(term));
    return this.terms.symbol(`${name}@${frame}`, term.sort);
  }
}
