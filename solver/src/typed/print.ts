/** Symbols, types and values in SMT-LIB's notation. */
import type { ArrayValue, Value } from "../term/values";
import { signatureOf, type Type } from "./types";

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
    case "bitvector":
      return `(_ BitVec ${type.width})`;
    case "declared":
      return symbolText(type.name);
    case "array":
      return `(Array ${typeText(type.index)} ${typeText(type.element)})`;
    case "function": {
      const { parameters, result } = signatureOf(type);
      return `(-> ${[...parameters, result].map(typeText).join(" ")})`;
    }
  }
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
    case "bitvector":
      return constantText(type.width, value as bigint, format);
    case "declared":
      return `(as ${symbolText(`@${type.name}_${value as bigint}`)} ${typeText(type)})`;
    case "array": {
      const { cells, otherwise } = value as ArrayValue;
      const base = `((as const ${typeText(type)}) ${valueText(type.element, otherwise, format)})`;
      const stores = cells.map(
        ([index, element]) =>
          ` ${valueText(type.index, index, format)} ${valueText(type.element, element, format)})`,
      );
      return "(store ".repeat(cells.length) + base + stores.join("");
    }
    case "function":
      return `(lambda ${parametersText(type)} ${bodyText(type, value, format)})`;
  }
}

export function parametersText(type: Type): string {
  const { parameters } = signatureOf(type);
  return `(${parameters.map((parameter, i) => `(x${i} ${typeText(parameter)})`).join(" ")})`;
}

/** The cases of a function, on its parameters from `position` on; any other value as it is. */
export function bodyText(type: Type, value: Value, format: NumberFormat, position = 0): string {
  if (type.kind !== "function") return valueText(type, value, format);
  const { cells, otherwise } = value as ArrayValue;
  let text = "";
  for (const [index, element] of cells) {
    const test = `(= x${position} ${valueText(type.index, index, format)})`;
    text += `(ite ${test} ${bodyText(type.element, element, format, position + 1)} `;
  }
  return text + bodyText(type.element, otherwise, format, position + 1) + ")".repeat(cells.length);
}
