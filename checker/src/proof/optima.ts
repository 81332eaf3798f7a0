// What shows that a model is optimal. The objectives are taken in order. For each, the certificate
// names its best value and refutes that it can be better while the earlier ones keep theirs. The
// model must then give every objective the value that was named. The formulas are built here, and
// not read from the certificate, so it cannot refute something easier in their place.
import { fail } from "../support/mismatch";
import { show } from "../term/show";
import { INT, sameSort } from "../term/sorts";
import type { Term, Terms } from "../term/terms";

/** An assertion or an objective. */
export interface Stated {
  readonly kind: "assert" | "maximize" | "minimize";
  readonly term: Term;
}

/** The optima of the section that is being checked. */
export class Optima {
  /** For each objective so far, the formula that it has its best value. */
  readonly attained: Term[] = [];
  /** Whether the last of them still waits for its refutation. */
  isUnproved = false;

  constructor(private readonly terms: Terms) {}

  /** Notes the next objective's best value. Gives the formula that says that it can be beaten. */
  claim(objectives: readonly Stated[], value: Term): Term {
    const { terms, attained } = this;
    if (this.isUnproved) fail("(optimal) for the last (better)", "another (better)");
    const { kind, term } =
      objectives[attained.length] ?? fail("an objective without an optimum", "none");
    if (value.op !== "constant") fail("a constant", show(value));
    sameSort(term.sort, value.sort);
    const beats = kind === "maximize" ? this.less(value, term) : this.less(term, value);
    const better = [...attained, beats].reduce((all, next) => terms.apply("and", [all, next]));
    attained.push(terms.apply("=", [term, value]));
    this.isUnproved = true;
    return better;
  }

  /** Checks that every objective has an optimum, with its refutation. */
  expectAll(objectives: readonly Stated[]): void {
    const proved = this.attained.length - (this.isUnproved ? 1 : 0);
    if (proved < objectives.length) fail(`an optimum of ${show(objectives[proved].term)}`, "none");
  }

  /** An optimum is about the assertions and objectives as they were when it was proved. */
  expectNone(found: string): void {
    if (this.attained.length > 0) fail("(sat) after the optima", found);
  }

  /** Bit-vectors are compared as unsigned numbers. */
  private less(x: Term, y: Term): Term {
    const { terms } = this;
    if (x.sort === INT) return terms.apply("not", [terms.apply("<=", [y, x])]);
    return terms.apply("bvult", [x, y]);
  }
}
