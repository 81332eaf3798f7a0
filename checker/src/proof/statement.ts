// The statement of a certificate: what it asserts in which scopes, and the answer of each section.
// Given a problem, every command of the statement must be the next thing that the problem states.
// That is what makes a verified answer an answer about the user's file.
import type { Event, Problem, ScriptKind } from "../problem/events";
import { lengthen } from "../support/limits";
import { fail } from "../support/mismatch";
import type { Scopes } from "../support/scopes";
import { closed, sameTerm, show } from "../term/show";
import type { Term, Terms } from "../term/terms";
import { Model } from "./models";
import { Optima, type Stated } from "./optima";
import { assertion, type Fact } from "./rules";

export type Answer = "sat" | "unsat" | `bounded ${number}`;

export class Statement {
  /** The sections verified so far. */
  readonly answers: Answer[] = [];
  /** What each open scope states. */
  private levels: Stated[][] = [[]];
  /** What the certificate has given so far for the next `sat`. */
  model: Model;
  private optima: Optima;

  /** @param listener Is told the statement, so that it can be printed. */
  constructor(
    private readonly terms: Terms,
    private readonly scopes: Scopes,
    private readonly problem: Problem | undefined,
    readonly listener?: (kind: ScriptKind, term?: Term) => void,
  ) {
    this.model = new Model(terms);
    this.optima = new Optima(terms);
  }

  assert(formula: Term): Fact {
    const fact = assertion(formula, this.scopes.innermost);
    this.add("assert", formula);
    return fact;
  }

  add(kind: Stated["kind"], term: Term): void {
    const level = this.levels[this.levels.length - 1];
    this.state(kind, closed(term));
    lengthen(level.length);
    level.push({ kind, term });
  }

  push(): void {
    this.state("push");
    this.scopes.push();
    this.levels.push([]);
  }

  pop(): void {
    this.state("pop");
    this.scopes.pop();
    this.levels.pop();
  }

  reset(): void {
    this.state("reset");
    this.scopes.reset();
    this.levels = [[]];
  }

  /** The problem has a command here that every solver refuses, and the dialogue went on. */
  refused(): void {
    this.match("refused")?.skip?.();
  }

  /** Supposes, in a scope of its own, that the next objective can be better than this value. */
  better(value: Term): Fact {
    const formula = this.optima.claim(this.objectives, value);
    this.scopes.push();
    return assertion(formula, this.scopes.innermost);
  }

  /** Refutes what `better` supposed, and closes its scope. */
  optimal(refutation: Fact): void {
    if (!this.optima.isUnproved) fail("(better) before (optimal)", "none");
    this.expectRefutation(refutation);
    this.scopes.pop();
    this.optima.isUnproved = false;
  }

  sat(facts: readonly Fact[] = []): void {
    const { attained } = this.optima;
    this.optima.expectAll(this.objectives);
    this.listener?.("check");
    const check = this.match("check");
    // An optimum rests on a refutation, just as an `unsat` does.
    if (attained.length > 0) expectRefutable(check);
    const assertions = this.levels.flat().filter(({ kind }) => kind === "assert");
    this.model.expectTrue(assertions.map(({ term }) => term).concat(attained), facts);
    this.endSection("sat");
  }

  unsat(refutation: Fact): void {
    expectRefutable(this.state("check"));
    this.expectRefutation(refutation);
    this.endSection("unsat");
  }

  end(): void {
    this.optima.expectNone("(end)");
    if (this.answers.length === 0) fail("a section", "none");
    for (const { kind, line } of this.problem ?? []) {
      if (kind === "check") fail(`a section for the check at line ${line} of the problem`, "none");
    }
  }

  /** Checks that this is also the next event of the problem, if there is a problem. */
  match(kind: Event["kind"], term?: Term): Event | undefined {
    if (!this.problem) return undefined;
    const { done, value: event } = this.problem.next();
    if (done) fail("no more than the problem states", `another ${kind}`);
    // Reading on past a faulty command that is not skipped throws the problem's own error.
    if (event.kind === "refused" && kind !== "refused") this.problem.next();
    const role = `from line ${event.line} of the problem: `;
    if (event.kind !== kind) fail(role + event.kind, kind);
    if (kind === "check") this.terms.datatypes.expectAsStated();
    if (term && term !== event.term && term !== event.alternative?.()) {
      sameTerm(event.term!, term, role);
    }
    return event;
  }

  private get objectives(): Stated[] {
    return this.levels.flat().filter(({ kind }) => kind !== "assert");
  }

  /** The reader of facts has already seen to it that the fact is of an open scope. */
  private expectRefutation({ conclusion, hypotheses }: Fact): void {
    if (conclusion !== this.terms.false) fail("a proof of false", show(conclusion));
    if (hypotheses.length > 0) fail("no hypothesis", show(hypotheses[0]));
  }

  private endSection(answer: Answer): void {
    this.answers.push(answer);
    this.model = new Model(this.terms);
    this.optima = new Optima(this.terms);
  }

  /** States what may not stand between an optimum and its model. */
  private state(kind: ScriptKind, term?: Term): Event | undefined {
    this.optima.expectNone(kind === "check" ? "(unsat)" : `(${kind})`);
    this.listener?.(kind, term);
    return this.match(kind, term);
  }
}

/** In version 1, a refutation counts only if reading declared sorts as bit-vectors has lost no model. */
function expectRefutable(check: Event | undefined): void {
  if (check?.sizeMatters) {
    fail("a problem that cannot tell the size of a declared sort", "one that can");
  }
}
