import type { Event, Problem, ScriptKind } from "../problem/events";
import { fail } from "../support/mismatch";
import type { Scopes } from "../support/scopes";
import { ground, sameTerm, show, symbolOf } from "../term/show";
import { sameSort } from "../term/sorts";
import type { Term, Terms } from "../term/terms";
import { satisfies } from "./models";
import { assertion, type Fact } from "./rules";

export type Answer = "sat" | "unsat" | `bounded ${number}`;

/** What the certificate claims: its assertions and scopes, and the answer of each section. */
export class Statement {
  /** The sections verified so far. */
  readonly answers: Answer[] = [];
  /** The assertions of each open scope. */
  private assertions: Term[][] = [[]];
  private model = new Map<Term, Term>();

  constructor(
    private readonly terms: Terms,
    private readonly scopes: Scopes,
    private readonly problem: Problem | undefined,
    readonly listener?: (kind: ScriptKind, term?: Term) => void,
  ) {}

  assert(formula: Term): Fact {
    const fact = assertion(formula, this.scopes.innermost);
    this.agree("assert", formula);
    this.assertions[this.assertions.length - 1].push(formula);
    return fact;
  }

  push(): void {
    this.agree("push");
    this.scopes.push();
    this.assertions.push([]);
  }

  pop(): void {
    this.agree("pop");
    this.scopes.pop();
    this.assertions.pop();
  }

  reset(): void {
    this.agree("reset");
    this.scopes.reset();
    this.assertions = [[]];
  }

  value(symbol: Term, value: Term): void {
    sameSort(symbolOf(symbol).sort, ground(value).sort);
    if (this.model.has(symbol)) fail(`one value for ${show(symbol)}`, "a second");
    this.model.set(symbol, value);
  }

  sat(facts: readonly Fact[] = []): void {
    this.agree("check");
    satisfies(this.terms, this.model, this.assertions.flat(), facts);
    this.endSection("sat");
  }

  /** The fact is of an open scope. */
  unsat({ conclusion, hypotheses }: Fact): void {
    if (this.agree("check")?.sizeMatters) {
      fail("a problem that cannot tell the size of a declared sort", "one that can");
    }
    if (conclusion !== this.terms.false) fail("a proof of false", show(conclusion));
    if (hypotheses.length > 0) fail("no hypothesis", show(hypotheses[0]));
    this.endSection("unsat");
  }

  end(): void {
    if (this.answers.length === 0) fail("a section", "none");
    for (const { kind, line } of this.problem ?? []) {
      if (kind === "check") fail(`a section for the check at line ${line} of the problem`, "none");
    }
  }

  private endSection(answer: Answer): void {
    this.answers.push(answer);
    this.model = new Map();
  }

  private agree(kind: ScriptKind, term?: Term): Event | undefined {
    this.listener?.(kind, term);
    return this.match(kind, term);
  }

  /** Checks that this is also the next event of the problem, if there is a problem. */
  match(kind: Event["kind"], term?: Term): Event | undefined {
    if (!this.problem) return undefined;
    const { done, value: event } = this.problem.next();
    if (done) fail("no more than the problem states", `another ${kind}`);
    const role = `from line ${event.line} of the problem: `;
    if (event.kind !== kind) fail(role + event.kind, kind);
    if (term) sameTerm(event.term!, term, role);
    return event;
  }
}
