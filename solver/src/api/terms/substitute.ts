/**
 * Substitution. It follows the operands as the caller wrote them and builds each changed term again
 * with its own operator, so the result can be looked into in the same way.
 */
import type { Builder } from "../../typed/builder";
import type { Expression } from "../../typed/types";
import { replace } from "../../term/walk";
import { SolverError } from "../errors";
import { compose, freeBindings, mapWritten, unwritten, type Written } from "./written";

/** A formula and a one-bit vector can be one term of the store, so the type is part of the key. */
function keyOf({ term, type }: Expression): string {
  return `${term} ${type.id}`;
}

export function substitute(
  builder: Builder,
  root: Written,
  pairs: readonly (readonly [from: Written, to: Written])[],
): Written {
  const { terms } = builder;
  const replacements = new Map(pairs.map(([from, to]) => [keyOf(from), to]));
  if (replacements.size < pairs.length) {
    throw new SolverError("argument", "two pairs of the substitution replace the same term");
  }
  const inStore = new Map(pairs.map(([from, to]) => [from.term, to.term]));

  function insideUnwritten(expression: Written): Written {
    if (terms.arity(expression.term) === 0) return expression;
    const term = replace(terms, expression.term, inStore);
    if (term === expression.term) return expression;
    const bindings = freeBindings([expression, ...replacements.values()]);
    return unwritten({ term, type: expression.type }, bindings);
  }

  function rebuilt(expression: Written, operands: Written[]): Written {
    const { structure, type } = expression;
    if (structure === undefined) return insideUnwritten(expression);
    const isUnchanged = operands.every((operand, i) => operand === structure.operands[i]);
    return isUnchanged ? expression : compose(builder, { ...structure, operands }, type);
  }

  return mapWritten(root, new WeakMap(), (it) => replacements.get(keyOf(it)), rebuilt);
}
