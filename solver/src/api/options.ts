import { defaultOptions, type OptionRow, OPTIONS, type Options } from "../procedures/options";
import { rangeText } from "../script/option-values";
import { expectOptions, shown, SolverError } from "./errors";

/** An option with its default, its help text, and its range or choices unless it is a switch. */
export type OptionInfo = OptionRow & { readonly name: keyof Options };

/**
 * Describes every option.
 *
 * @example
 * for (const { name, help } of listOptions()) console.log(name, help);
 */
export function listOptions(): OptionInfo[] {
  return Object.entries(OPTIONS).map(([name, row]) => ({ name, ...row }) as OptionInfo);
}

function fits(row: OptionRow, value: unknown): boolean {
  if (typeof value !== typeof row.default) return false;
  if ("choices" in row) return row.choices.includes(value as string);
  if (!("min" in row)) return true;
  return Number.isInteger(value) && row.min <= (value as number) && (value as number) <= row.max;
}

/** The options that are given, once each is known to exist and to be in range. */
export function checkedOptions(given: Partial<Options>): Partial<Options> {
  expectOptions(given);
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  for (const [name, value] of entries) {
    if (!Object.hasOwn(OPTIONS, name)) {
      throw new SolverError("option", `no option is called ${shown(name)}; see listOptions()`);
    }
    const row: OptionRow = OPTIONS[name as keyof Options];
    if (!fits(row, value)) {
      throw new SolverError("option", `${name} takes ${rangeText(row)}, not ${shown(value)}`);
    }
  }
  return Object.fromEntries(entries);
}

export function completeOptions(given: Partial<Options>): Options {
  return Object.assign(defaultOptions(), checkedOptions(given));
}
