import { circuit } from "../bits/circuits";
import type { Clauses } from "../bits/clauses";
import type { Graph, Literal } from "../bits/graph";
import { IntList } from "../support/int-list";
import { fail } from "../support/mismatch";
import { VALID } from "../support/scopes";
import { sameTerm, show } from "../term/show";
import { widthOf } from "../term/sorts";
import { CLOSE, OPEN } from "../text/scanner";
import type { Reader } from "./reader";
import { implication } from "./rules";

/** Each literal becomes twice its letter's position in "abcg", plus one if it is negated. */
function patterns(clauses: string): number[][] {
  const code = (word: string): number => 2 * "abcg".indexOf(word.at(-1)!) + word.length - 1;
  return clauses.split(", ").map((clause) => clause.split(" ").map(code));
}

/** The clauses of a gate g over the operands a, b and c, in that order. */
const GATES = new Map([
  ["and", patterns("-g a, -g b, g -a -b")],
  ["xor", patterns("-g a b, -g -a -b, g -a b, g a -b")],
  ["ite", patterns("-g -a b, -g a c, g -a -b, g a -c")],
  ["maj", patterns("-g a b, -g a c, -g b c, g -a -b, g -a -c, g -b -c")],
]);

/** The steps on bits. Each method reads the arguments of its command and checks it. */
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

  bits(): void {
    const { read, graph } = this;
    read.vectors.define(() => {
      const term = read.operand();
      read.newVariable();
      const bits = new Array<Literal>(widthOf(term.sort));
      for (let i = 0; i < bits.length; i++) bits[i] = read.addVariable(graph.input());
      return { term, bits };
    });
  }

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

  gate(): void {
    const { read, graph, wires, literals } = this;
    read.introduces("", read.newVariable());
    const first = read.scanner.natural();
    const kind = read.scanner.atom() as "and" | "xor" | "ite" | "maj";
    const clauses = GATES.get(kind) ?? fail("and, xor, ite or maj", kind);
    const arity = kind === "and" || kind === "xor" ? 2 : 3;
    for (let i = 0; i < arity; i++) wires[i] = read.literal();
    wires[3] = read.addVariable(graph[kind](wires[0], wires[1], wires[2]));
    for (let i = 0; first !== 0 && i < clauses.length; i++) {
      literals.length = 0;
      for (const code of clauses[i]) literals.push(wires[code >> 1] ^ (code & 1));
      this.clauses.add(first + i, literals, VALID);
    }
  }

  clause(): void {
    const { read, literals } = this;
    const id = read.introduces("", read.scanner.natural());
    const fact = read.fact();
    const conclusion = read.vector();
    const hypotheses = read.rest(read.vector);
    sameTerm(fact.conclusion, conclusion.term, "a vector of ");
    const covered = new Set(hypotheses.map(({ term }) => term));
    for (const term of fact.hypotheses) {
      if (!covered.has(term)) fail(`a vector of the hypothesis ${show(term)}`, "none");
    }
    literals.length = 0;
    for (const literal of implication(conclusion, hypotheses)) literals.push(literal);
    this.clauses.add(id, literals, fact.scope);
  }

  resolve(): void {
    const { read, literals, numbers } = this;
    const { scanner } = read;
    const id = read.introduces("", scanner.natural());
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

  merge(): void {
    const { read, clauses } = this;
    const gate = read.literal();
    const equal = read.literal();
    for (const sign of [0, 1]) {
      const scope = clauses.within(read.scanner.natural(), [gate ^ 1 ^ sign, equal ^ sign]);
      if (scope !== VALID) fail("a valid clause", "one that rests on an assertion");
    }
    this.graph.merge(gate, equal);
  }
}
