/**
 * Terms as the caller wrote them. The term store knows few operators: to it `x.ne(y)` is a negated
 * equation, and `x.add(y, z)` is two sums. A caller who looks inside a term expects to find their
 * own call, so each expression that the library builds keeps its operator and operands beside it.
 * That record points to no store, and so keeps none from being freed.
 */
import { loosen } from "../../term/binders";
import { Op } from "../../term/operators";
import type { Binder, Builder } from "../../typed/builder";
import { construct, select, test } from "../../typed/datatypes";
import { operate } from "../../typed/operators";
import type { DatatypeType, Expression, Type } from "../../typed/types";
import { cardinality } from "./cardinality";

/** One call of a binder's callback. Its parameters may be used while it is open. */
export interface Binding {
  open: boolean;
}

export interface Written extends Expression {
  /** The binders whose parameters occur free in the term. */
  readonly bindings: readonly Binding[];
  /** Absent for a symbol or a constant, and for what was parsed or simplified. */
  readonly structure?: Structure;
}

/** The outermost operator of a term, and what it is applied to. */
export interface Structure {
  readonly operator: string;
  readonly operands: readonly Written[];
  readonly indices?: readonly number[];
  /** The nameless symbols that stand for a binder's parameters in its body. */
  readonly parameters?: readonly Written[];
}

export const NO_BINDINGS: readonly Binding[] = [];

/** An expression with no record of how it was written. */
export function unwritten({ term, type }: Expression, bindings = NO_BINDINGS): Written {
  return { term, type, bindings, structure: undefined };
}

/** Builds the term of a structure. A constant array or a constructor needs its `type` too. */
export function compose(builder: Builder, structure: Structure, type?: Type): Written {
  const built = build(builder, structure, type);
  const bindings = freeBindings(structure.operands, structure.parameters?.[0].bindings[0]);
  return { term: built.term, type: built.type, bindings, structure };
}

/** The bindings of all the expressions, once each, but for the one that is being `bound`. */
export function freeBindings(parts: readonly Written[], bound?: Binding): readonly Binding[] {
  if (parts.every(({ bindings }) => bindings.length === 0)) return NO_BINDINGS;
  return [...new Set(parts.flatMap(({ bindings }) => bindings))].filter((it) => it !== bound);
}

/** The operators that only the library has. All others are SMT-LIB's. */
function build(builder: Builder, structure: Structure, type?: Type): Expression {
  const { terms, types } = builder;
  const { operator, operands, indices, parameters } = structure;
  const [first] = operands;
  if (parameters) {
    const symbols = parameters.map((parameter) => parameter.term);
    const body = { term: loosen(terms, symbols, first.term), type: first.type };
    const parameterTypes = parameters.map((parameter) => parameter.type);
    return builder.bind(operator as Binder, parameterTypes, body);
  }
  switch (operator) {
    case "apply": {
      const name = terms.op(first.term) === Op.Symbol ? terms.name(first.term) : undefined;
      return builder.apply(name ?? "the function", first, operands.slice(1));
    }
    case "constant-array":
      return builder.constantArray(type!, first);
    case "construct":
      return construct(builder, type as DatatypeType, indices![0], operands);
    case "is":
      return test(builder, first, indices![0]);
    case "field":
      return select(builder, first, indices![0], indices![1]);
    case "to-bit-vector":
      return { term: first.term, type: types.bitVector(1) };
    case "bit": {
      const { term } = operate(builder, "extract", operands, [indices![0], indices![0]]);
      return { term, type: types.bool };
    }
    case "at-most":
    case "at-least":
    case "exactly":
      return cardinality(builder, operator, operands, indices![0]);
    default:
      return operate(builder, operator, operands, indices);
  }
}

/**
 * Maps an expression from its leaves up, without recursion, and notes each result in `results`.
 * `shortcut` may give a result without a look at the operands. Otherwise `combine` gets theirs.
 */
export function mapWritten(
  root: Written,
  results: WeakMap<Written, Written>,
  shortcut: (expression: Written) => Written | undefined,
  combine: (expression: Written, operands: Written[]) => Written,
): Written {
  const stack = [root];
  while (stack.length > 0) {
    const height = stack.length;
    const expression = stack[height - 1];
    let result = results.get(expression) ?? shortcut(expression);
    if (result === undefined) {
      const operands = expression.structure?.operands ?? [];
      for (const operand of operands) if (!results.has(operand)) stack.push(operand);
      if (stack.length > height) continue;
      const mapped = operands.map((operand) => results.get(operand)!);
      result = combine(expression, mapped);
    }
    results.set(expression, result);
    stack.pop();
  }
  return results.get(root)!;
}
