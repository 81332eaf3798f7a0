/**
 * A small parser of command lines, driven by a table of flags. It is our own because yargs takes
 * longer to load than most problems take to solve.
 */
import type { OptionRow } from "../procedures/options";
import { type OptionValue, parseValue, rangeText } from "../script/option-values";

/** A flag is a switch, a number or a choice, like an option. Or it takes any text, which `takes` describes. */
export type Flag = (OptionRow | { readonly takes: string; readonly help: string }) & {
  readonly short?: string;
};

/** Flags by their names, without the dashes. */
export type Flags = Readonly<Record<string, Flag>>;

export interface Arguments {
  readonly operands: string[];
  /** The flags that were given. */
  readonly values: Record<string, OptionValue | undefined>;
  /** What was wrong with the command line, if anything. */
  readonly complaints: string[];
}

export function isSwitch(flag: Flag | undefined): boolean {
  return flag !== undefined && "default" in flag && typeof flag.default === "boolean";
}

/** Takes `--name value`, `--name=value`, `--switch`, `--no-switch`, `-n value` and `--`. */
export function parseArguments(words: readonly string[], flags: Flags): Arguments {
  const parsed: Arguments = { operands: [], values: {}, complaints: [] };
  const find = (name: string): Flag | undefined =>
    Object.hasOwn(flags, name) ? flags[name] : undefined;
  for (let i = 0; i < words.length; i++) {
    if (words[i] === "--") {
      parsed.operands.push(...words.slice(i + 1));
      break;
    }
    const [, written, attached] = /^(-[^=]+)(?:=(.*))?$/s.exec(words[i]) ?? [];
    if (written === undefined) {
      parsed.operands.push(words[i]);
      continue;
    }
    const name = longName(written, flags);
    const flag = find(name);
    if (flag !== undefined) {
      const follows = attached === undefined && !isSwitch(flag) && !words[i + 1]?.startsWith("--");
      assign(parsed, name, flag, follows ? words[++i] : attached);
    } else if (name.startsWith("no-") && isSwitch(find(name.slice(3))) && attached === undefined) {
      parsed.values[name.slice(3)] = false;
    } else {
      parsed.complaints.push(unknownFlag(written, flags));
    }
  }
  return parsed;
}

function longName(written: string, flags: Flags): string {
  if (written.startsWith("--")) return written.slice(2);
  return Object.keys(flags).find((name) => flags[name].short === written.slice(1)) ?? "";
}

function assign(parsed: Arguments, name: string, flag: Flag, given: string | undefined): void {
  const text = given ?? (isSwitch(flag) ? "true" : "");
  const value = "takes" in flag ? text || undefined : parseValue(flag, text);
  if (value !== undefined) {
    parsed.values[name] = value;
    return;
  }
  const expected = "takes" in flag ? flag.takes : rangeText(flag);
  parsed.complaints.push(`--${name} takes ${expected}${text === "" ? "" : `, not "${text}"`}`);
}

function unknownFlag(written: string, flags: Flags): string {
  const name = written.replace(/^-+(no-)?/, "").toLowerCase();
  const [nearest] = Object.keys(flags).sort((a, b) => distance(name, a) - distance(name, b));
  const isClose = nearest !== undefined && distance(name, nearest) <= Math.min(2, name.length / 3);
  return `unknown flag ${written}${isClose ? `; did you mean --${nearest}?` : ""}`;
}

/** The fewest insertions, deletions and replacements that turn one word into the other. */
function distance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, j) => j);
  for (let i = 0; i < from.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < to.length; j++) {
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(from[i] !== to[j])));
    }
    row = next;
  }
  return row[to.length];
}
