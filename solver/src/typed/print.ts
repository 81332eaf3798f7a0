/** Symbols, types and values in SMT-LIB's notation. */
import type { ArrayValue, DatatypeValue, Value } from "../term/values";
import { type DatatypeType, indicesOf, needsMore, signatureOf, type Type } from "./types";

export type NumberFormat = "bin" | "hex" | "dec";

const SIMPLE_SYMBOL = /^[A-Za-z~!@$%^&*_+=<>.?/-][\w~!@$%^&*+=<>.?/-]*$/;
const RESERVED = /^(!|_|as|exists|forall|lambda|let|match|par|assert|echo|exit|pop|push|reset)$/;

export function symbolText(name: string): string {
  return SIMPLE_SYMBOL.test(name) && !RESERVED.test(name) ? name : `|${name}|`;
}

export function typeText(type: Type): string {
  switch (type.kind) {
    case "bool":
      return "Bool";
    case "int":
      return "Int";
    case "bitvector":
      return `(_ BitVec ${type.width})`;
    case "declared":
    case "datatype":
      if (type.args.length === 0) return symbolText(type.name);
      return `(${symbolText(type.name)} ${type.args.map(typeText).join(" ")})`;
    case "array": {
      const { indices, element } = indicesOf(type);
      const parts = [...indices, element].map(typeText).join(" ");
      return `(${type.notation === "arrow" ? "->" : "Array"} ${parts})`;
    }
    case "function": {
      const { parameters, result } = signatureOf(type);
      return `(-> ${[...parameters, result].map(typeText).join(" ")})`;
    }
  }
}

export function integerText(value: bigint): string {
  return value < 0n ? `(- ${-value})` : String(value);
}

/** A constant. Hexadecimal needs a width that four divides, and gives way to binary otherwise. */
export function constantText(width: number, value: bigint, format: NumberFormat = "bin"): string {
  if (format === "dec") return `(_ bv${value} ${width})`;
  if (format === "hex" && width % 4 === 0)
    return `#x${value.toString(16).padStart(width / 4, "0")}`;
  return `#b${value.toString(2).padStart(width, "0")}`;
}

/** An array is a chain of stores over a constant array, and a function is a lambda. */
export function valueText(type: Type, value: Value, format: NumberFormat = "bin"): string {
  switch (type.kind) {
    case "bool":
      return value === 0n ? "false" : "true";
    case "int":
      return integerText(value as bigint);
    case "bitvector":
      return constantText(type.width, value as bigint, format);
    case "declared":
      return `(as ${symbolText(`@${type.name}_${value as bigint}`)} ${typeText(type)})`;
    case "datatype": {
      const { variant, fields } = value as DatatypeValue;
      const declared = type.variants[variant].fields;
      const args = fields.map((field, i) => valueText(declared[i].type, field, format));
      return applicationText(constructorText(type, variant), args);
    }
    case "array": {
      if (type.notation !== "plain") return lambdaText(type, value, format);
      const { cells, otherwise } = value as ArrayValue;
      const base = `((as const ${typeText(type)}) ${valueText(type.element, otherwise, format)})`;
      const stores = cells.map(
        ([index, element]) =>
          ` ${valueText(type.index, index, format)} ${valueText(type.element, element, format)})`,
      );
      return "(store ".repeat(cells.length) + base + stores.join("");
    }
    case "function":
      return lambdaText(type, value, format);
  }
}

/** A constructor, with its sort if its fields do not tell all the datatype's parameters. */
export function constructorText(type: DatatypeType, variant: number): string {
  const { parameters, variants } = type.declaration;
  const { name, fields } = variants[variant];
  const isTold = (parameter: Type): boolean => fields.some((field) => field.type === parameter);
  const isPlain = parameters.length === type.args.length && parameters.every(isTold);
  return isPlain ? symbolText(name) : `(as ${symbolText(name)} ${typeText(type)})`;
}

export function applicationText(head: string, args: readonly string[]): string {
  return args.length === 0 ? head : `(${head} ${args.join(" ")})`;
}

function lambdaText(type: Type, value: Value, format: NumberFormat): string {
  const parameters = type.kind === "array" ? indicesOf(type).indices : signatureOf(type).parameters;
  return `(lambda ${variablesText(parameters)} ${casesText(type, value, format)})`;
}

function variablesText(types: readonly Type[]): string {
  return `(${types.map((type, i) => `(x${i} ${typeText(type)})`).join(" ")})`;
}

export function parametersText(type: Type): string {
  return variablesText(signatureOf(type).parameters);
}

/** The cases of a function, on its parameters; any other value as it is. */
export function bodyText(type: Type, value: Value, format: NumberFormat): string {
  if (type.kind !== "function") return valueText(type, value, format);
  return casesText(type, value, format);
}

/**
 * The cases of a map as one chain of `ite`, whose conditions test all the parameters at once.
 * SBV reads no other form of a function with several.
 */
function casesText(type: Type, value: Value, format: NumberFormat): string {
  const cases: { tests: readonly string[]; result: string }[] = [];
  /** @param later What the later cases give for these tests, if it is just one result. */
  const add = (map: Type, part: Value, position: number, tests: string[], later?: string): void => {
    if (!("index" in map)) return void cases.push({ tests, result: valueText(map, part, format) });
    const addElement = (element: Value, all: string[], rest: string | undefined): void => {
      if (needsMore(map)) return add(map.element, element, position + 1, all, rest);
      const result = valueText(map.element, element, format);
      if (result !== rest || all.length > position) cases.push({ tests: all, result });
    };
    const { cells, otherwise } = part as ArrayValue;
    const elsewhere = onlyResult(map, otherwise, format);
    for (const [index, element] of cells) {
      const test = `(= x${position} ${valueText(map.index, index, format)})`;
      addElement(element, [...tests, test], elsewhere);
    }
    addElement(otherwise, tests, later);
  };
  add(type, value, 0, []);
  const { result: last } = cases.pop()!;
  const opened = cases.map(({ tests, result }) => {
    const condition = tests.length === 1 ? tests[0] : `(and ${tests.join(" ")})`;
    return `(ite ${condition} ${result} `;
  });
  return opened.join("") + last + ")".repeat(cases.length);
}

/** What an element of a map gives for all the remaining parameters, if that is one result. */
function onlyResult(map: Type, element: Value, format: NumberFormat): string | undefined {
  if (!("index" in map)) return undefined;
  if (!needsMore(map)) return valueText(map.element, element, format);
  const { cells, otherwise } = element as ArrayValue;
  return cells.length === 0 ? onlyResult(map.element, otherwise, format) : undefined;
}
