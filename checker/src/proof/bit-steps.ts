// The steps on bits, which tie terms to clauses.
//
// Fix any model. The invariant is that each variable then has one value that the certificate cannot
// choose: that of a bit of a term, or of a gate over earlier variables. So a vector's literals spell
// its term's value, and a clause is a statement about terms. Nothing is assumed about a variable.
import { circuit } from "../bits/circuits";
import type { Clauses } from "../bits/clauses";
import type { Graph, Literal } from "../bits/graph";
import { IntList } from "../support/int-list";
import { keep, spend } from "../support/limits";
import { fail } from "../support/mismatch";
import { VALID } from "../support/scopes";
import { sameTerm, show } from "../term/show";
import { widthOf } from "../term/sorts";
import { CLOSE, OPEN } from "../text/scanner";
import type { Reader } from "./reader";
import { implication } from "./rules";

type GateKind = "and" | "xor" | "ite" | "maj";

/**
 * The literals in the clauses of a gate. Its operands are a, b and c, and g is the gate itself. Half
 * of a literal's position here is that of its wire, and the lowest bit is its sign.
 */
const LITERALS = ["a", "-a", "b", "-b", "c", "-c", "g", "-g"];
const OUTPUT = LITERALS.indexOf("g") / 2;

function gateOf(arity: number, texts: string[]): { arity: number; clauses: number[][] } {
  const clauses = texts.map((text) => text.split(" ").map((word) => LITERALS.indexOf(word)));
  return { arity, clauses };
}

const GATES = new Map([
  ["and", gateOf(2, ["-g a", "-g b", "g -a -b"])],
  ["xor", gateOf(2, ["-g a b", "-g -a -b", "g -a b", "g a -b"])],
  ["ite", gateOf(3, ["-g -a b", "-g a c", "g -a -b", "g a -c"])],
  ["maj", gateOf(3, ["-g a b", "-g a c", "-g b c", "g -a -b", "g -a -c", "g -b -c"])],
]);

/** Each public method reads the arguments of the command of its name, and checks it. */
export class BitSteps {
  /** Reused from step to step: these commands are nearly all of a large certificate. */
  private readonly literals = new IntList();
  private readonly numbers = new IntList();
  private readonly wires: Literal[] = [0, 0, 0, 0];

  constructor(
    private readonly read: Reader,
    private readonly graph: Graph,
    private readonly clauses: Clauses,
  ) {}

  /** New variables for the bits of a term. No clause says anything about them yet. */
  bits(): void {
    const { read, graph } = this;
    read.vectors.define(() => {
      const term = read.operand();
      read.newVariable();
      const width = widthOf(term.sort);
      keep(8 * width);
      const bits = new Array<Literal>(width);
      for (let i = 0; i < bits.length; i++) {
        bits[i] = graph.input();
        read.addVariable(bits[i]);
      }
      return { term, bits };
    });
  }

  /** The bits of a term, by its operator's circuit over the bits of its operands. */
  blast(): void {
    const { read, graph } = this;
    read.vectors.define(() => {
      const term = read.operand();
      const operands = read.rest(read.vector);
      const { args } = term;
      if (operands.length !== args.length) fail(`${args.length} vectors`, operands.length);
      operands.forEach((operand, i) => sameTerm(args[i], operand.term, "a vector of "));
      const inputs = operands.map(({ bits }) => bits);
      return { term, bits: circuit(graph, term, inputs) };
    });
  }

  /** A name for a gate, and the clauses that define it unless their first number is 0. */
  gate(): void {
    const { read, graph, wires } = this;
    read.introduces("", read.newVariable());
    const firstId = read.scanner.natural();
    const kind = read.scanner.atom();
    const { arity, clauses } = GATES.get(kind) ?? fail("and, xor, ite or maj", kind);
    for (let i = 0; i < arity; i++) wires[i] = read.literal();
    wires[OUTPUT] = graph[kind as GateKind](wires[0], wires[1], wires[2]);
    read.addVariable(wires[OUTPUT]);
    if (firstId === 0) return;
    for (let i = 0; i < clauses.length; i++) this.addGateClause(firstId + i, clauses[i]);
  }

  /** A fact becomes a clause: its conclusion holds, or one of its hypotheses does not. */
  clause(): void {
    const { read, literals } = this;
    const id = read.newClause();
    const fact = read.fact();
    const conclusion = read.vector();
    const hypotheses = read.rest(read.vector);
    sameTerm(fact.conclusion, conclusion.term, "a vector of ");
    const covered = new Set(hypotheses.map(({ term }) => term));
    spend(64 * fact.hypotheses.length);
    for (const term of fact.hypotheses) {
      if (!covered.has(term)) fail(`a vector of the hypothesis ${show(term)}`, "none");
    }
    literals.length = 0;
    for (const literal of implication(conclusion, hypotheses)) literals.push(literal);
    this.clauses.add(id, literals, fact.scope);
  }

  /** A clause that follows from earlier ones by unit propagation. */
  resolve(): void {
    const { read, literals, numbers } = this;
    const { scanner } = read;
    const id = read.newClause();
    scanner.expect(OPEN);
    literals.length = 0;
    while (!scanner.accept(CLOSE)) literals.push(read.literal());
    scanner.naturals(numbers);
    this.clauses.resolve(id, literals, numbers);
  }

  delete(): void {
    const { numbers } = this;
    this.read.scanner.naturals(numbers);
    for (let i = 0; i < numbers.length; i++) this.clauses.delete(numbers.items[i]);
  }

  /** A gate that is proved equal to a literal gives way to it, so later circuits share more. */
  merge(): void {
    const { read } = this;
    const gate = read.literal();
    const equal = read.literal();
    this.readValidImplication(gate, equal);
    this.readValidImplication(equal, gate);
    this.graph.merge(gate, equal);
  }

  private addGateClause(id: number, positions: number[]): void {
    const { literals, wires } = this;
    literals.length = 0;
    for (const position of positions) literals.push(wires[position >> 1] ^ (position & 1));
    this.clauses.add(id, literals, VALID);
  }

  /** The graph outlives every scope, so it may learn only what rests on no assertion. */
  private readValidImplication(from: Literal, to: Literal): void {
    const id = this.read.scanner.natural();
    const scope = this.clauses.within(id, [from ^ 1, to]);
    if (scope !== VALID) fail("a valid clause", "one that rests on an assertion");
  }
}
