/**
 * Two-level rewriting of and gates (Brummayer and Biere, 2006). Looking at the operands of a new
 * gate's operands finds contradictions, repeated literals and resolutions that structural hashing
 * misses, and never makes the graph larger. Each result follows by unit propagation from the gates
 * that were looked at, which is how it is certified.
 */
import { F, Gate, type Graph, type Literal } from "./graph";

/** A literal equal to `and a b` that takes no more gates, or 0 if there is none. */
export function rewriteAnd(graph: Graph, a: Literal, b: Literal): Literal {
  const found = against(graph, a, b) || against(graph, b, a);
  return graph.replacements.get(Math.abs(found)) === 0 ? found : 0;
}

/** Looks inside `gate` for what `other` says about its operands. */
function against(graph: Graph, gate: Literal, other: Literal): Literal {
  const node = Math.abs(gate);
  if (graph.gate(node) !== Gate.And) return 0;
  const x = graph.operand(node, 0);
  const y = graph.operand(node, 1);
  const otherIsAnd = graph.gate(Math.abs(other)) === Gate.And;
  const u = otherIsAnd ? graph.operand(Math.abs(other), 0) : 0;
  const v = otherIsAnd ? graph.operand(Math.abs(other), 1) : 0;
  const implied = (literal: Literal): boolean =>
    literal === other || (other > 0 && (literal === u || literal === v));
  if (implied(-x) || implied(-y)) return gate > 0 ? F : other;
  if (gate > 0) return x === other || y === other ? gate : 0;
  if (implied(x)) return graph.plainAnd(other, -y);
  if (implied(y)) return graph.plainAnd(other, -x);
  if (other > 0) return 0;
  if ((x === u && y === -v) || (x === v && y === -u)) return -x;
  if ((y === u && x === -v) || (y === v && x === -u)) return -y;
  return 0;
}
