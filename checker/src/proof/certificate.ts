// The main loop. It checks the commands of a certificate from first to last, in one pass, and hands
// each to the file that knows it. The first failure ends the check, so no later command ever sees
// the state that a failed one left behind.
import { Clauses } from "../bits/clauses";
import { Graph } from "../bits/graph";
import { DESIGN_COMMANDS, Obligations } from "../mc/obligations";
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

const SINCE_VERSION_2 = new Set(
  "size maximize minimize better optimal refused datatype law".split(" "),
);

export class Certificate {
  readonly read: Reader;
  readonly clauses: Clauses;
  private readonly bits: BitSteps;
  /** Present from `(system)` on, in a certificate about a design. */
  private obligations?: Obligations;
  /** The command being checked, and the line on which it starts. */
  private command = "";
  private line = 1;

  constructor(
    private readonly scanner: Scanner,
    readonly terms: Terms,
    private readonly scopes: Scopes,
    private readonly statement: Statement,
  ) {
    const graph = new Graph();
    this.read = new Reader(scanner, terms, scopes);
    this.clauses = new Clauses(graph, scopes);
    this.bits = new BitSteps(this.read, graph, this.clauses);
  }

  /** Gives nothing if the whole certificate is correct. */
  check(): Rejection | undefined {
    try {
      this.header();
      this.commands();
      return undefined;
    } catch (error) {
      if (error instanceof Mismatch) return this.rejection(error);
      throw error;
    }
  }

  private header(): void {
    const { scanner } = this;
    this.openCommand("(certificate 2)");
    if (this.command !== "certificate") fail("(certificate 2)", this.command);
    this.terms.version.set(scanner.natural());
    scanner.expect(CLOSE);
  }

  private commands(): void {
    const { scanner } = this;
    while (this.command !== "end") {
      this.openCommand("a command or (end)");
      this.execute(this.command);
      scanner.expect(CLOSE);
      endBorrowing();
    }
    if (scanner.peek() !== END) scanner.unexpected("nothing after (end)");
  }

  private rejection({ expected, found }: Mismatch): Rejection {
    const { command, line, read } = this;
    const step = read.number > 0 ? `${command} ${read.letter}${read.number}` : command;
    return { line, step, rule: read.rule || command, expected, found };
  }

  /** Reads the opening bracket and the name of a command. */
  private openCommand(expected: string): void {
    const { scanner, read } = this;
    this.command = "";
    read.rule = "";
    read.number = 0;
    const isOpened = scanner.accept(OPEN);
    this.line = scanner.line;
    if (!isOpened) scanner.unexpected(expected);
    this.command = scanner.atom();
  }

  private execute(command: string): void {
    const { read, terms, statement, bits } = this;
    if (SINCE_VERSION_2.has(command)) terms.version.requireSecond(`(${command})`);
    if (this.obligations && DESIGN_COMMANDS.has(command)) return this.obligations.execute(command);
    switch (command) {
      case "resolve":
        return bits.resolve();
      case "gate":
        return bits.gate();
      case "delete":
        return bits.delete();
      case "term":
        return read.namedTerms.define(() => read.term());
      case "step":
        return read.facts.define(() => this.step());
      case "bits":
      case "blast":
      case "clause":
      case "merge":
        return bits[command]();
      case "declare":
        return read.namedTerms.define(() => this.declaration());
      case "fresh":
        return read.namedTerms.define(() => terms.fresh(read.sort()));
      case "assert":
        return read.facts.define(() => statement.assert(read.operand()));
      case "datatype":
        return terms.datatypes.declare(read);
      case "law":
        return read.facts.define(() => law(read.operand(), terms));
      case "value":
        return this.value();
      case "size":
        return this.size();
      case "sat":
        return statement.sat(read.rest(read.fact));
      case "unsat":
        return statement.unsat(read.fact());
      case "maximize":
      case "minimize":
        return statement.objective(command, read.operand());
      case "better":
        return read.facts.define(() => statement.better(read.operand()));
      case "optimal":
        return statement.optimal(read.fact());
      case "system":
        this.obligations = new Obligations(read, terms, this.scopes, statement);
        return;
      case "push":
      case "pop":
      case "reset":
      case "refused":
      case "end":
        return statement[command]();
      default:
        fail("a command", command);
    }
  }

  private declaration(): Term {
    const name = this.read.quotedName();
    const sort = this.read.sort();
    return this.terms.symbol(name, sort);
  }

  private value(): void {
    const symbol = this.read.operand();
    const value = this.read.operand();
    this.statement.value(symbol, value);
  }

  private size(): void {
    const sort = this.read.sort();
    const size = this.scanner.natural();
    this.statement.size(sort, size);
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
