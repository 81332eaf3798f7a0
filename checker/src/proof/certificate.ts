// The main loop. It checks the commands of a certificate from first to last, in one pass, and hands
// each to the file that knows it. The first failure ends the check, so no later command ever sees
// the state that a failed one left behind.
import { Clauses } from "../bits/clauses";
import { Graph } from "../bits/graph";
import { Obligations } from "../mc/obligations";
import { endBorrowing } from "../support/limits";
import { fail, Mismatch } from "../support/mismatch";
import type { Scopes } from "../support/scopes";
import { BOOL, sameSort } from "../term/sorts";
import type { Term, Terms } from "../term/terms";
import { CLOSE, END, OPEN, type Scanner } from "../text/scanner";
import { BitSteps } from "./bit-steps";
import { Reader } from "./reader";
import { type Fact, law, RULES } from "./rules";
import type { Statement } from "./statement";

/** Why a certificate was rejected. */
export interface Rejection {
  /** The line of the certificate on which the failing command starts. */
  readonly line: number;
  /** The command, with the name or number that it introduces: `step f7`, `resolve 12`. */
  readonly step: string;
  /** The rule of a `step`, and otherwise the command. */
  readonly rule: string;
  readonly expected: string;
  readonly found: string;
}

/** By name. Each reads its arguments, and checks them. */
type Commands = ReadonlyMap<string, () => void>;

const BIT_COMMANDS = ["bits", "blast", "gate", "clause", "resolve", "delete", "merge"] as const;
const BARE_COMMANDS = ["push", "pop", "reset", "refused", "end"] as const;
const SINCE_VERSION_2 = new Set(
  "size maximize minimize better optimal refused datatype law".split(" "),
);

export class Certificate {
  readonly read: Reader;
  readonly clauses: Clauses;
  /** The commands that mean the same in every certificate, and those that state a script. */
  private readonly steps: Commands;
  private readonly script: Commands;
  /** Present from `(system)` on, in a certificate about a design. */
  private obligations?: Obligations;
  /** The command being checked, and the line on which it starts. */
  private command = "";
  private line = 1;

  constructor(
    private readonly scanner: Scanner,
    readonly terms: Terms,
    scopes: Scopes,
    statement: Statement,
  ) {
    const graph = new Graph();
    this.read = new Reader(scanner, terms, scopes);
    this.clauses = new Clauses(graph, scopes);
    this.steps = this.stepCommands(new BitSteps(this.read, graph, this.clauses));
    this.script = this.scriptCommands(statement, scopes);
  }

  /** Gives nothing if the whole certificate is correct. */
  check(): Rejection | undefined {
    try {
      this.commands();
      return undefined;
    } catch (error) {
      if (!(error instanceof Mismatch)) throw error;
      const { command, line, read } = this;
      const { expected, found } = error;
      const step = read.number > 0 ? `${command} ${read.letter}${read.number}` : command;
      return { line, step, rule: read.rule || command, expected, found };
    }
  }

  private commands(): void {
    const { scanner } = this;
    const header = this.openCommand("(certificate 2)");
    if (header !== "certificate") fail("(certificate 2)", header);
    this.terms.version.set(scanner.natural());
    scanner.expect(CLOSE);
    for (let command = ""; command !== "end";) {
      command = this.openCommand("a command or (end)");
      this.execute(command);
      scanner.expect(CLOSE);
      endBorrowing();
    }
    if (scanner.peek() !== END) scanner.unexpected("nothing after (end)");
  }

  /** Reads the opening bracket and the name of a command. */
  private openCommand(expected: string): string {
    const { scanner, read } = this;
    this.command = "";
    read.rule = "";
    read.number = 0;
    const isOpened = scanner.accept(OPEN);
    this.line = scanner.line;
    if (!isOpened) scanner.unexpected(expected);
    this.command = scanner.atom();
    return this.command;
  }

  private execute(command: string): void {
    if (SINCE_VERSION_2.has(command)) this.terms.version.requireSecond(`(${command})`);
    const step = this.steps.get(command);
    if (step) step();
    else if (this.obligations) this.obligations.execute(command);
    else (this.script.get(command) ?? fail("a command", command))();
  }

  private stepCommands(bits: BitSteps): Commands {
    const { read, terms } = this;
    return new Map([
      ...BIT_COMMANDS.map((name) => [name, bits[name].bind(bits)] as const),
      ["term", () => read.namedTerms.define(() => read.term())],
      ["declare", () => read.namedTerms.define(() => this.declaration())],
      ["fresh", () => read.namedTerms.define(() => terms.fresh(read.sort()))],
      ["step", () => read.facts.define(() => this.step())],
      ["datatype", () => terms.datatypes.declare(read)],
      ["law", () => read.facts.define(() => law(read.operand(), terms))],
    ]);
  }

  private scriptCommands(statement: Statement, scopes: Scopes): Commands {
    const { read, terms } = this;
    return new Map<string, () => void>([
      ...BARE_COMMANDS.map((name) => [name, () => statement[name]()] as const),
      ["assert", () => read.facts.define(() => statement.assert(read.operand()))],
      ["value", () => statement.model.value(read)],
      ["size", () => statement.model.size(read)],
      ["sat", () => statement.sat(read.rest(read.fact))],
      ["unsat", () => statement.unsat(read.fact())],
      ["maximize", () => statement.add("maximize", read.operand())],
      ["minimize", () => statement.add("minimize", read.operand())],
      ["better", () => read.facts.define(() => statement.better(read.operand()))],
      ["optimal", () => statement.optimal(read.fact())],
      ["system", () => (this.obligations = new Obligations(read, terms, scopes, statement))],
    ]);
  }

  private declaration(): Term {
    const name = this.read.quotedName();
    const sort = this.read.sort();
    return this.terms.symbol(name, sort);
  }

  private step(): Fact {
    const { scanner, read } = this;
    const goal = read.term();
    scanner.expect(OPEN);
    read.rule = scanner.atom();
    sameSort(BOOL, goal.sort);
    const rule = RULES.get(read.rule) ?? fail("a rule", read.rule);
    const fact = rule(goal, this);
    scanner.expect(CLOSE);
    return fact;
  }
}
