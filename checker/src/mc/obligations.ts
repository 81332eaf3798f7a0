// What it takes to decide a design's properties. A witness is shown by a trace, which is evaluated.
// That there is none is shown by k-induction: no witness ends in the first k frames (the base case),
// and k good frames are never followed by a bad one (the step). Each of these is an obligation: a set
// of formulas, its premises, that the certificate must refute with the ordinary rules.
//
// The invariant is that the checker builds every premise itself, from the design, and that the
// certificate can assert nothing else. Opening an obligation closes all scopes, so what was derived
// from the premises of one cannot be used in the next.
import type { Reader } from "../proof/reader";
import type { Fact } from "../proof/rules";
import { type Answer, Statement } from "../proof/statement";
import { spend } from "../support/limits";
import { fail } from "../support/mismatch";
import type { Scopes } from "../support/scopes";
import { show } from "../term/show";
import type { Term, Terms } from "../term/terms";
import { Design, type Part, PARTS, type Property } from "./design";
import { Path } from "./path";

const CLAIMS = ["frame", "clear", "induction", "safe", "trace", "end"] as const;

/** The obligation that is open: a frame of the base case, or a step about some properties. */
type Open = { readonly frame: number } | { readonly properties: readonly Property[] };

export class Obligations {
  private readonly design = new Design();
  /** The base case and traces start in an initial state, and a step starts anywhere. */
  private readonly initialised: Path;
  private readonly arbitrary: Path;
  /** Holds the assertions of the open obligation, which are in no problem file. */
  private readonly current: Statement;
  /** Whether the whole design has been stated. */
  private isComplete = false;
  private open?: Open;
  /** What may be asserted or supposed in the open obligation. */
  private premises = new Set<Term>();
  /** For each property, the number of first frames in which no witness of it ends. */
  private readonly cleared = new Map<Property, number>();
  private readonly decided = new Map<Property, "sat" | "unsat">();

  constructor(
    private readonly read: Reader,
    private readonly terms: Terms,
    scopes: Scopes,
    private readonly statement: Statement,
  ) {
    statement.match("system");
    if (statement.answers.length > 0) fail("(system) before any section", "it after one");
    this.initialised = new Path(terms, this.design, true);
    this.arbitrary = new Path(terms, this.design, false);
    this.current = new Statement(terms, scopes, undefined, statement.listener);
  }

  execute(command: string): void {
    const { read, terms, design, current } = this;
    if (PARTS.includes(command as Part)) return this.part(command as Part);
    if (!this.isComplete) this.complete();
    const claim = CLAIMS.find((name) => name === command);
    if (claim) return this[claim]();
    if (command === "value" || command === "size") return current.model[command](read);
    if (command === "invariant") return design.add(command, [terms.apply("not", [read.operand()])]);
    if (command !== "assert") fail("a command about a design", command);
    read.facts.define(() => current.assert(this.premise(read.operand())));
  }

  private part(part: Part): void {
    const { read, statement } = this;
    if (this.isComplete) fail("the whole design before any claim about it", part);
    const operands = read.rest(read.operand);
    statement.match(part);
    for (const operand of operands) statement.match("operand", operand);
    this.design.add(part, operands);
  }

  private complete(): void {
    this.statement.match("check");
    // Initial values that depend on each other might allow no initial state at all.
    for (const state of this.design.init.keys()) this.initialised.at(state, 0);
    this.isComplete = true;
  }

  /** Forgets the open obligation, with all that was asserted in it. */
  private begin(open: Open | undefined): void {
    this.current.reset();
    this.open = open;
    this.premises = new Set();
  }

  private allow(formulas: readonly Term[]): void {
    for (const formula of formulas) this.premises.add(formula);
  }

  private premise(formula: Term): Term {
    if (!this.premises.has(formula)) fail("a premise of the obligation", show(formula));
    return formula;
  }

  private property(): Property {
    const id = this.read.scanner.atom();
    return this.design.properties.get(id) ?? fail("a property of the design", id);
  }

  /** Reads one property or more, each of which must be clear in that many frames. */
  private clearedProperties(frames: number): Property[] {
    const first = this.property();
    const properties = [first, ...this.read.rest(() => this.property())];
    for (const property of properties) {
      const count = this.cleared.get(property) ?? 0;
      if (count < frames) fail(`a base case for ${property.id} in frame ${count}`, "none");
    }
    return properties;
  }

  /** Checks that the fact refutes the premises together with the violation, if there is one. */
  private refuted({ conclusion, hypotheses }: Fact, violation?: Term): void {
    const { current } = this;
    if (conclusion !== this.terms.false) fail("a proof of false", show(conclusion));
    // The hypotheses are asserted for the sake of `--print-statement`, which shows what was refuted.
    spend(256 * hypotheses.length);
    current.push();
    for (const term of hypotheses) current.assert(term === violation ? term : this.premise(term));
    current.listener?.("check");
    current.pop();
  }

  /** Opens the base case, or takes it one frame further. */
  private frame(): void {
    const { open } = this;
    if (open && "frame" in open) this.open = { frame: open.frame + 1 };
    else this.begin({ frame: 0 });
    this.allow(this.initialised.constraints(this.currentFrame()));
  }

  private currentFrame(): number {
    const { open } = this;
    return open && "frame" in open ? open.frame : fail("an open frame", "none");
  }

  /** No witness of these properties ends in the current frame. */
  private clear(): void {
    const frame = this.currentFrame();
    const fact = this.read.fact();
    const properties = this.clearedProperties(frame);
    this.refuted(fact, this.initialised.violation(properties, frame));
    for (const property of properties) {
      this.cleared.set(property, Math.max(frame + 1, this.cleared.get(property) ?? 0));
    }
  }

  /** Opens a step: the properties hold in `depth` frames, and one is violated in the next. */
  private induction(): void {
    const depth = this.read.scanner.natural();
    const pairs = this.read.scanner.list(() => this.framePair());
    const properties = this.clearedProperties(depth);
    for (const { id, kind } of properties) if (kind === "justice") fail("a safety property", id);
    spend(64 * this.decided.size);
    const safe = [...this.decided.keys()].filter((each) => this.decided.get(each) === "unsat");
    this.begin({ properties });
    for (let frame = 0; frame <= depth; frame++) {
      this.allow(this.arbitrary.constraints(frame));
      this.allowHolding(safe, frame);
      if (frame < depth) this.allowHolding(properties, frame);
    }
    this.allowDifferent(pairs, properties, depth);
    this.allow([this.arbitrary.violation(properties, depth)]);
  }

  private framePair(): [number, number] {
    const first = this.read.scanner.natural();
    return [first, this.read.scanner.natural()];
  }

  private allowHolding(properties: readonly Property[], frame: number): void {
    for (const property of properties) {
      this.allow([this.terms.apply("not", [this.arbitrary.violation([property], frame)])]);
    }
  }

  /**
   * A step may assume that two frames differ in the registers that matter. In a shortest witness
   * they do, or the frames between them could be cut out. Frame 0 is excluded: an `init` can tie an
   * input to it, so it may be unlike a later frame that has the same registers.
   */
  private allowDifferent(pairs: [number, number][], properties: Property[], depth: number): void {
    const { design } = this;
    const bad = properties.map(({ conditions }) => conditions[0]);
    const cone = design.cone(design.constraint.concat(bad));
    for (const [i, j] of pairs) {
      if (i < 1 || j <= i || j > depth) {
        fail(`two frames from 1 to ${depth}, in order`, `${i} ${j}`);
      }
      this.allow([this.terms.apply("not", [this.arbitrary.same(cone, i, j)])]);
    }
  }

  /** The open step is refuted. With its base case, which was checked when it opened, that is a proof. */
  private safe(): void {
    const { open } = this;
    if (!open || !("properties" in open)) fail("an open induction", "none");
    this.refuted(this.read.fact());
    for (const property of open.properties) this.decided.set(property, "unsat");
  }

  /** The values given so far describe a witness of the property. */
  private trace(): void {
    const { current, initialised: path } = this;
    const last = this.read.scanner.natural();
    const property = this.property();
    this.begin(undefined);
    for (let frame = 0; frame <= last; frame++) {
      for (const constraint of path.constraints(frame)) current.assert(constraint);
    }
    current.assert(path.violation([property], last));
    current.sat();
    this.decided.set(property, "sat");
  }

  private end(): void {
    for (const property of this.design.properties.values()) {
      if (property.kind !== "invariant") this.statement.answers.push(this.answer(property));
    }
    this.statement.end();
  }

  private answer(property: Property): Answer {
    const decided = this.decided.get(property);
    if (decided) return decided;
    const frames = this.cleared.get(property) ?? fail(`a claim about ${property.id}`, "none");
    return `bounded ${frames - 1}`;
  }
}
