/**
 * The solver's options, as a program gives them. Their table is in ../procedures/options.ts, which the
 * command line reads too; this file checks a caller's object against it.
 */
import {
  defaultOptions,
  type OptionRow,
  OPTIONS,
  type Options as Settings,
} from "../procedures/options";
import { rangeText } from "../script/option-values";
import { expectOptions, refuseSurplus } from "./arguments";
import { shown, SolverError } from "./errors";

/**
 * The value of every option. Their names are those of the command's flags, in camel case.
 *
 * @example
 * const quick: Partial<Options> = { timeLimit: 1000, produceProofs: true };
 */
export type Options = Settings;

/**
 * An option with its default, its help text, and its range or choices unless it is a switch.
 *
 * @example
 * const switches: OptionInfo[] = listOptions().filter((it) => typeof it.default === "boolean");
 */
export type OptionInfo = OptionRow & { readonly name: keyof Options };

/**
 * Describes every option.
 *
 * @example
 * for (const { name, help } of listOptions()) console.log(name, help);
 */
export function listOptions(): OptionInfo[] {
  refuseSurplus("listOptions", arguments, 0);
  return Object.entries(OPTIONS).map(([name, row]) => ({ name, ...row }) as OptionInfo);
}

function fits(row: OptionRow, value: unknown): boolean {
  if (typeof value !== typeof row.default) return false;
  if ("choices" in row) return row.choices.includes(value as string);
  if (!("min" in row)) return true;
  return Number.isInteger(value) && row.min <= (value as number) && (value as number) <= row.max;
}

/** The options that are given, once each is known to exist and to be in range. */
function checkedOptions(given: Partial<Options>): Partial<Options> {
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

/** Makes all the changes or none. Once the engine has started, only limits can change. */
export function changeOptions(
  options: Options,
  given: Partial<Options>,
  hasStarted: boolean,
): void {
  const changes = checkedOptions(given);
  for (const [name, value] of Object.entries(changes)) {
    if (value === options[name as keyof Options] || name.endsWith("Limit")) continue;
    if (name === "produceProofs") {
      throw new SolverError("option", "produceProofs can only be given to the constructor");
    }
    if (hasStarted) throw new SolverError("option", `${name} cannot change after a check`);
  }
  Object.assign(options, changes);
}
