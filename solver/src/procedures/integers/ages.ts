/**
 * A refutation often uses atoms that it could do without. The SAT core then flips one of those, and
 * the same contradiction comes back in another form, exponentially often. What such a run of
 * candidates has in common is the real cause. So after 8, 16, 32, … conflicts, the constraints that
 * have lasted through all of them are tried by themselves.
 */
import type { Constraint } from "./constraint";

const SHORTEST_RUN = 8;

export class Ages {
  private conflicts = 0;
  /** For a constraint, the first and the last conflict of its latest unbroken run. */
  private readonly runs = new WeakMap<Constraint, { first: number; last: number }>();

  /** Notes a conflict among some constraints. If a try is due, it gives those that have lasted. */
  lasting(constraints: readonly Constraint[]): Constraint[] | undefined {
    const now = ++this.conflicts;
    for (const constraint of constraints) {
      const run = this.runs.get(constraint);
      if (run?.last === now - 1) run.last = now;
      else this.runs.set(constraint, { first: now, last: now });
    }
    const length = now & -now;
    if (length < SHORTEST_RUN) return undefined;
    const old = constraints.filter(
      (constraint) => this.runs.get(constraint)!.first <= now - length + 1,
    );
    return old.length < constraints.length ? old : undefined;
  }
}
