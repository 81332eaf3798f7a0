import { Clauses } from "../bits/clauses";
import { Graph } from "../bits/graph";
import { DESIGN_COMMANDS, Obligations } from "../mc/obligations";
import { fail, Mismatch } from "../support/mismatch";
import type { Scopes } from "../support/scopes";
import { BOOL, sameSort } from "../term/sorts";
import type { Terms } from "../term/terms";
import { CLOSE, END, OPEN, type Scanner } from "../text/scanner";
import { BitSteps } from "./bit-steps";
import { Reader } from "./reader";
import { type Fact, RULES } from "./rules";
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

/** Checks the commands of a certificate, first to last. */
export class Certificate {
  readonly read: Reader;
  readonly clauses: Clauses;
  private readonly bits: BitSteps;
  private obligations?: Obligations;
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

  check(): Rejection | undefined {
    const { scanner, read } = this;
    try {
      if (this.open("(certificate 1)") !== "certificate") fail("(certificate 1)", this.command);
      const version = scanner.natural();
      if (version !== 1) fail("version 1", version);
      do {
        scanner.expect(CLOSE);
        this.execute(this.open("a command or (end)"));
      } while (this.command !== "end");
      scanner.expect(CLOSE);
      if (scanner.peek() !== END) scanner.unexpected("nothing after (end)");
      return undefined;
    } catch (error) {
      if (!(error instanceof Mismatch)) throw error;
      const { command, line } = this;
      const step = read.number ? `${command} ${read.letter}${read.number}` : command;
      const { expected, found } = error;
      return { line, step, rule: read.rule || command, expected, found };
    }
  }

  private open(expected: string): string {
    const { scanner, read } = this;
    this.command = read.rule = "";
    read.number = 0;
    const opened = scanner.accept(OPEN);
    this.line = scanner.line;
    if (!opened) scanner.unexpected(expected);
    return (this.command = scanner.atom());
  }

  private execute(command: string): void {
    const { read, terms, statement, bits } = this;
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
        return read.namedTerms.define(() => terms.symbol(this.name(), read.sort()));
      case "fresh":
        return read.namedTerms.define(() => terms.fresh(read.sort()));
      case "assert":
        return read.facts.define(() => statement.assert(read.operand()));
      case "value":
        return statement.value(read.operand(), read.operand());
      case "sat":
        return statement.sat(read.rest(read.fact));
      case "unsat":
        return statement.unsat(read.fact());
      case "system":
        return void (this.obligations = new Obligations(read, terms, this.scopes, statement));
      case "push":
      case "pop":
      case "reset":
      case "end":
        return statement[command]();
      default:
        fail("a command", command);
    }
  }

  private name(): string {
    const word = this.scanner.atom();
    return word[0] === "|" ? word.slice(1, -1) : fail("a name in bars", word);
  }

  private step(): Fact {
    const { scanner, read } = this;
    const goal = read.term();
    scanner.expect(OPEN);
    read.rule = scanner.atom();
    sameSort(BOOL, goal.sort);
    const fact = (RULES.get(read.rule) ?? fail("a rule", read.rule))(goal, this);
    scanner.expect(CLOSE);
    return fact;
  }
}
