/**
 * Bit-blasts formulas into a plain and-inverter graph, for conversion to AIGER and DIMACS. Xor,
 * if-then-else and majority gates are spelled out in and gates.
 */
import { isDefined, NAMES, Op } from "../term/operators";
import { definitionOf } from "../term/signature";
import type { Term, Terms } from "../term/terms";
import { subterms } from "../term/walk";
import { Blaster, hasCircuit } from "./blaster";
import { Gate, Graph, type Literal, T } from "./graph";

/** An and-inverter graph in AIGER's numbering: inputs first, literal 2n for node n, 0 for false. */
export interface Aig {
  inputs: { symbol: Term; bit: number }[];
  ands: [number, number][];
  outputs: number[];
}

/** The formulas with every defined operator unfolded. */
function unfolded(terms: Terms, formulas: readonly Term[], done = new Map<Term, Term>()): Term[] {
  const unfold = (term: Term): Term => {
    if (!isDefined(terms.op(term))) return term;
    return visit(definitionOf(terms, term));
  };
  // Only a definition's own few operators are new to `done`, so this recursion is shallow.
  const visit = (term: Term): Term => {
    let result = done.get(term);
    if (result === undefined) {
      const [a, b, c] = terms.operands(term).map(visit);
      result = a === undefined ? term : unfold(terms.rebuild(term, a, b, c));
      done.set(term, result).set(result, result);
    }
    return result;
  };
  subterms(terms, formulas).forEach(visit);
  return formulas.map(visit);
}

/** The circuit of bit-vector formulas, with one output for each. */
export function circuitOf(terms: Terms, formulas: readonly Term[]): Aig {
  const graph = new Graph();
  const refuseTheories = (term: Term): boolean => {
    if (terms.op(term) === Op.Symbol || hasCircuit(terms, term)) return false;
    const what = terms.op(term) === Op.Forall ? "quantifiers" : "arrays or functions";
    throw new Error(
      `a circuit cannot hold ${what}, and the problem uses "${NAMES[terms.op(term)]}" on them`,
    );
  };
  const blaster = new Blaster(terms, graph, refuseTheories, () => {});
  const roots = unfolded(terms, formulas).map((formula) => blaster.vector(formula).bits[0]);

  const aig: Aig = { inputs: [], ands: [], outputs: [] };
  const literals = new Int32Array(graph.size);
  literals[T] = 1;
  const literal = (of: Literal): number => literals[Math.abs(of)] ^ (of < 0 ? 1 : 0);
  const and = (a: number, b: number): number => 2 * (aig.inputs.length + aig.ands.push([a, b]));
  const or = (a: number, b: number): number => and(a ^ 1, b ^ 1) ^ 1;
  for (let node = 2; node < graph.size; node++) {
    if (graph.gate(node) !== Gate.Input) continue;
    const { term, bits } = blaster.vectorOfInput(node);
    literals[node] = 2 * aig.inputs.push({ symbol: term, bit: node - bits[0] });
  }
  for (let node = 2; node < graph.size; node++) {
    const gate = graph.gate(node);
    if (gate === Gate.Input) continue;
    const [a, b, c] = [0, 1, 2].map((position) => literal(graph.operand(node, position)));
    if (gate === Gate.And) literals[node] = and(a, b);
    else if (gate === Gate.Xor) literals[node] = or(and(a, b ^ 1), and(a ^ 1, b));
    else if (gate === Gate.Ite) literals[node] = or(and(a, b), and(a ^ 1, c));
    else literals[node] = or(and(a, b), and(c, or(a, b)));
  }
  aig.outputs = roots.map(literal);
  return aig;
}
