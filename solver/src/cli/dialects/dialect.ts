/**
 * A dialect is another program's command line, as a table from its flags to ours. The words of a
 * command line are rewritten by that table before they are parsed, and a word that the table lacks
 * passes unchanged, so that tsbtor's own flags work under every name.
 */
import { usageError } from "../failure";

/** How one flag is written, and the words that it becomes. */
export type Rule =
  /** It stands alone. */
  | readonly string[]
  /** A value follows, after `=` or as the next word. */
  | { readonly kind: "value"; readonly to: (value: string) => readonly string[] }
  /** It is turned on, unless it starts with `no-` or a value of 0 or `false` follows. */
  | { readonly kind: "switch"; readonly to: (isOn: boolean) => readonly string[] }
  /** It asks for something that tsbtor cannot give, and that must not be left out in silence. */
  | { readonly kind: "refused"; readonly what: string };

export type Dialect = ReadonlyMap<string, Rule>;

/** Each key holds the spellings of one or more flags, with white space between them. */
export function dialect(rows: Record<string, Rule>, base?: Dialect): Dialect {
  const rules = new Map(base);
  for (const [names, rule] of Object.entries(rows)) {
    for (const name of names.trim().split(/\s+/)) rules.set(name, rule);
  }
  return rules;
}

export function value(to: (value: string) => readonly string[]): Rule {
  return { kind: "value", to };
}

export function onOrOff(to: (isOn: boolean) => readonly string[]): Rule {
  return { kind: "switch", to };
}

export function refused(what: string): Rule {
  return { kind: "refused", what };
}

/** A flag whose value goes to one of ours as it is. */
export function valueOf(flag: string): Rule {
  return value((text) => [`${flag}=${text}`]);
}

/** A switch that means the same as one of ours. */
export function switchOf(flag: string): Rule {
  return onOrOff((isOn) => [`${flag}=${isOn}`]);
}

/** Flags that only tune the other program's search, or make it talk. No answer depends on them. */
export const IGNORED_VALUE = value(() => []);
export const IGNORED_SWITCH = onOrOff(() => []);

const LARGEST = 2n ** 31n - 1n;

/** Other programs take larger seeds than we do. Any fixed mapping keeps a run repeatable. */
export const SEED = value((text) => [
  `--seed=${/^\d+$/.test(text) ? BigInt(text) & LARGEST : text}`,
]);

/** A limit that goes to these flags, multiplied by a unit. One too large to matter is lowered. */
export function limit(unit: number, ...flags: string[]): Rule {
  return value((text) => {
    if (!/^\d+$/.test(text)) return [`${flags[0]}=${text}`];
    const amount = BigInt(text) * BigInt(unit);
    return flags.map((flag) => `${flag}=${amount < LARGEST ? amount : LARGEST}`);
  });
}

/** A time limit for the whole process, which then also holds for each check. */
export function totalTime(unit: number): Rule {
  return limit(unit, "--time-limit", "--total-time-limit");
}

export const SECONDS = 1000;
export const MILLISECONDS = 1;

/**
 * Rewrites a command line.
 * @param numberMayFollow Whether a switch takes a number as the next word, as Boolector's do.
 */
export function translated(
  words: readonly string[],
  rules: Dialect,
  numberMayFollow: boolean = false,
): string[] {
  const result: string[] = [];
  for (let i = 0; i < words.length; i++) {
    if (words[i] === "--") return [...result, ...words.slice(i)];
    // z3 writes a colon where others write `=`, and it counts as part of the name.
    const [, name = "", attached] = /^(-[^=:]+:?)=?(.+)?$/.exec(words[i]) ?? [];
    const positive = name.replace(/^(--?)no-/, "$1");
    const rule = rules.get(words[i]) ?? rules.get(name) ?? rules.get(positive);
    const isNegated = !rules.has(name) && positive !== name;
    if (rule === undefined) {
      result.push(words[i]);
    } else if (!("kind" in rule)) {
      result.push(...(rules.has(words[i]) ? rule : [words[i]]));
    } else if (rule.kind === "switch") {
      const follows = numberMayFollow && attached === undefined && /^\d+$/.test(words[i + 1]);
      const setting = follows ? words[++i] : (attached ?? "1");
      if (!/^(true|false|-?\d+(e\d+)?)$/.test(setting)) {
        throw usageError(`${name} takes a number, true or false, not "${setting}"`);
      }
      result.push(...rule.to(!isNegated && setting !== "false" && Number(setting) !== 0));
    } else if (rule.kind === "value") {
      result.push(...(isNegated ? [words[i]] : rule.to(attached ?? words[++i] ?? "")));
    } else if (!isNegated && attached !== "0" && attached !== "false") {
      throw usageError(`${name} asks for ${rule.what}, which tsbtor does not have`);
    }
  }
  return result;
}
