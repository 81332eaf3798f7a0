/** The option table as text: the names and values of flags and of `set-option`. */
import { type OptionRow, OPTIONS, type Options } from "../procedures/options";

export type OptionValue = boolean | number | string;

export function kebabCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

export function camelCase(name: string): string {
  return name.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());
}

/** The option that has this name in kebab case. */
export function optionNamed(name: string): keyof Options | undefined {
  const key = camelCase(name);
  return Object.hasOwn(OPTIONS, key) ? (key as keyof Options) : undefined;
}

/** The value that a text stands for, if the option can have it. */
export function parseValue(row: OptionRow, text: string): OptionValue | undefined {
  if ("choices" in row) return row.choices.includes(text) ? text : undefined;
  // Other solvers take seeds of 64 bits and more. Any fixed mapping keeps a run repeatable.
  if (row === OPTIONS.seed && /^\d+$/.test(text)) return Number(BigInt.asUintN(53, BigInt(text)));
  if ("min" in row) {
    const value = /^-?\d+$/.test(text) ? Number(text) : NaN;
    return row.min <= value && value <= row.max ? value : undefined;
  }
  if (text === "true" || text === "1") return true;
  return text === "false" || text === "0" ? false : undefined;
}

/** The values that an option can have, in words. */
export function rangeText(row: OptionRow): string {
  if ("choices" in row) return `one of ${row.choices.join(", ")}`;
  return "min" in row ? `a whole number from ${row.min} to ${row.max}` : "true or false";
}
