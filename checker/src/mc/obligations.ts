// What it takes to decide a design's properties. Each obligation is built here, from the design.
import type { Reader } from "../proof/reader";
import type { Fact } from "../proof/rules";
import { type Answer, Statement } from "../proof/statement";
import { fail } from "../support/mismatch";
import type { Scopes } from "../support/scopes";
import { show } from "../term/show";
import type { Term, Terms } from "../term/terms";
import { CLOSE, OPEN } from "../text/scanner";
import { Design, type Part, PARTS, type Property } from "./design";
import { Path } from "./path";

const OWN = "invariant frame clear induction safe trace assert value end";
const FORBIDDEN = "system push pop reset sat unsat";

/** The commands that mean something else, or nothing, after `(system)`. */
export const DESIGN_COMMANDS: ReadonlySet<string> = new Set([
  ...PARTS,
  ...`${OWN} ${FORBIDDEN}`.split(" "),
]);

/** The obligation that is open: a frame of the base case, or a step about some properties. */
type Open = { readonly frame: number } | { readonly properties: readonly Property[] };

export class Obligations {
  private readonly design = new Design();
  private readonly initialised: Path;
  private readonly arbitrary: Path;
  /** Holds the assertions of the open obligation, which are in no problem file. */
  private readonly work: Statement;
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
    this.work = new Statement(terms, scopes, undefined, statement.listener);
  }

  execute(command: string): void {
    const { read } = this;
    if (PARTS.includes(command as Part)) return this.part(command as Part);
    if (!this.isComplete) this.complete();
    switch (command) {
      case "invariant":
        return this.design.add(command, [this.terms.apply("not", [read.operand()])]);
      case "assert":
        return read.facts.define(() => this.work.assert(this.premise(read.operand())));
      case "value":
        return this.work.value(read.operand(), read.operand());
      case "frame":
      case "clear":
      case "induction":
      case "safe":
      case "trace":
      case "end":
        return this[command]();
      default:
        fail("a command about a design", command);
    }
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

  private begin(open: Open | undefined): void {
    this.work.reset();
    this.open = open;
    this.premises = new Set();
  }

  private allow(formulas: readonly Term[]): void {
    for (const formula of formulas) this.premises.add(formula);
  }

  private premise(formula: Term): Term {
    return this.premises.has(formula)
      ? formula
      : fail("a premise of the obligation", show(formula));
  }

  private property(): Property {
    const id = this.read.scanner.atom();
    return this.design.properties.get(id) ?? fail("a property of the design", id);
  }

  /** Reads one property or more, each of which must be clear in that many frames. */
  private clearedProperties(frames: number): Property[] {
    const properties = [this.property(), ...this.read.rest(() => this.property())];
    for (const property of properties) {
      const count = this.cleared.get(property) ?? 0;
      if (count < frames) fail(`a base case for ${property.id} in frame ${count}`, "none");
    }
    return properties;
  }

  /** Checks that the fact refutes the premises together with the violation, if there is one. */
  private refuted({ conclusion, hypotheses }: Fact, violation?: Term): void {
    const { work } = this;
    if (conclusion !== this.terms.false) fail("a proof of false", show(conclusion));
    work.push();
    for (const term of hypotheses) work.assert(term === violation ? term : this.premise(term));
    work.listener?.("check");
    work.pop();
  }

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

  private clear(): void {
    const frame = this.currentFrame();
    const fact = this.read.fact();
    const properties = this.clearedProperties(frame);
    this.refuted(fact, this.initialised.violation(properties, frame));
    for (const property of properties) {
      this.cleared.set(property, Math.max(frame + 1, this.cleared.get(property) ?? 0));
    }
  }

  private induction(): void {
    const { read, terms, design, arbitrary: path } = this;
    const { scanner } = read;
    const depth = scanner.natural();
    scanner.expect(OPEN);
    const pairs = read.rest(() => [scanner.natural(), scanner.natural()]);
    scanner.expect(CLOSE);
    const properties = this.clearedProperties(depth);
    for (const { id, isJustice } of properties) if (isJustice) fail("a safety property", id);
    const safe = [...this.decided].flatMap(([each, answer]) => (answer === "unsat" ? [each] : []));
    this.begin({ properties });
    for (let frame = 0; frame <= depth; frame++) {
      const holding = frame < depth ? safe.concat(properties) : safe;
      this.allow(path.constraints(frame));
      this.allow(holding.map((each) => terms.apply("not", [path.violation([each], frame)])));
    }
    const cone = design.cone(design.constraint.concat(properties.map((p) => p.conditions[0])));
    for (const [i, j] of pairs) {
      if (i < 1 || j <= i || j > depth)
        fail(`two frames from 1 to ${depth}, in order`, `${i} ${j}`);
      this.allow([terms.apply("not", [path.same(cone, i, j)])]);
    }
    this.allow([path.violation(properties, depth)]);
  }

  private safe(): void {
    const { open } = this;
    if (!open || !("properties" in open)) fail("an open induction", "none");
    this.refuted(this.read.fact());
    for (const property of open.properties) this.decided.set(property, "unsat");
  }

  private trace(): void {
    const { work, initialised: path } = this;
    const last = this.read.scanner.natural();
    const property = this.property();
    this.begin(undefined);
    for (let frame = 0; frame <= last; frame++)
      path.constraints(frame).forEach((c) => work.assert(c));
    work.assert(path.violation([property], last));
    work.sat();
    this.decided.set(property, "sat");
  }

  private end(): void {
    const stated = [...this.design.properties.values()].filter(({ id }) => id[0] !== "i");
    for (const property of stated) this.statement.answers.push(this.answer(property));
    this.statement.end();
  }

  private answer(property: Property): Answer {
    const frames = this.cleared.get(property);
    const bounded = frames === undefined ? undefined : (`bounded ${frames - 1}` as const);
    return this.decided.get(property) ?? bounded ?? fail(`a claim about ${property.id}`, "none");
  }
}
