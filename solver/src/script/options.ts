/**
 * What `set-option` and `get-option` do. A name may be an option of the command language, one of
 * the solver's, or another solver's. Clients set the options of the solver that they were written
 * for, and many give up on `unsupported`, so those that cannot change an answer are accepted and
 * ignored.
 */
import { excerpt } from "../formats/text/source";
import { type OptionRow, OPTIONS, type Options } from "../procedures/options";
import { optionNamed, type OptionValue, parseValue, rangeText } from "./option-values";

/** A command that is well formed but cannot be carried out. */
export class Refusal extends Error {}

const SWITCH: OptionRow = { default: false, help: "" };

/** The options of the command language. Models, assignments and failed assumptions cost nothing. */
const LANGUAGE_DEFAULTS = {
  "print-success": false,
  "global-declarations": false,
  "produce-assertions": false,
  "produce-unsat-cores": false,
  "produce-assignments": true,
  "produce-models": true,
  "produce-unsat-assumptions": true,
  incremental: true,
};

type LanguageOption = keyof typeof LANGUAGE_DEFAULTS;

const ALIASES: ReadonlyMap<string, string> = new Map([
  ["random-seed", "seed"],
  ["timeout", "time-limit"],
  ["time-limit-per", "time-limit"],
  ["tlimit-per", "time-limit"],
  ["reproducible-resource-limit", "conflict-limit"],
  ["interactive-mode", "produce-assertions"],
]);

/** Settings that are taken but have nothing to act on, with their defaults. */
const IDLE: ReadonlyMap<string, string> = new Map([
  ["verbosity", "0"],
  ["diagnostic-output-channel", '"stderr"'],
]);

/**
 * The options of other solvers that only tune their search or their printing, and are taken with
 * no effect. The few among them that change a problem's meaning never get here; see meaning.ts.
 */
const TUNING = [
  // z3, by module and then its global ones
  /^(ackermannization|algebraic|combined[-_]solver|fp|model|model[-_]evaluator|nlsat|nnf|opt)\../,
  /^(parallel|parser|pi|pp|rcf|rewriter|sat|sls|smt|solver|tactic)\../,
  /^(auto[-_]config|model[-_]\w+|smtlib2[-_]compliant)$/,
  // Bitwuzla and cvc5
  /^(sat-solver|bv-solver|bitblast|abstraction|check-.*)$/,
];

export class ScriptOptions {
  readonly language = { ...LANGUAGE_DEFAULTS };
  /** Whether anything is asserted or pushed. From then on it is too late to record a proof. */
  stated = false;
  /** Whether a check has run. From then on only limits can change. */
  started = false;
  private readonly idle = new Map(IDLE);
  /** What the caller has asked to record, which the script cannot turn off. */
  private readonly required: Partial<Record<keyof Options, boolean>>;

  constructor(private readonly options: Options) {
    this.required = { produceProofs: options.produceProofs, keepTrace: options.keepTrace };
  }

  /** Returns whether the option is supported. */
  set(keyword: string, text: string): boolean {
    const name = ALIASES.get(keyword) ?? keyword;
    const key = optionNamed(name);
    if (Object.hasOwn(this.language, name)) {
      this.language[name as LanguageOption] = valueOf(keyword, SWITCH, text) as boolean;
    } else if (key !== undefined) {
      this.change(keyword, key, valueOf(keyword, OPTIONS[key], text.replace(/^"(.*)"$/, "$1")));
    } else if (this.idle.has(name)) {
      this.idle.set(name, text);
    } else {
      if (name === "regular-output-channel") return text === '"stdout"';
      return TUNING.some((names) => names.test(name));
    }
    return true;
  }

  get(keyword: string): string | undefined {
    const name = ALIASES.get(keyword) ?? keyword;
    const key = optionNamed(name);
    if (Object.hasOwn(this.language, name)) return String(this.language[name as LanguageOption]);
    if (key !== undefined) return String(this.options[key]);
    return name === "regular-output-channel" ? '"stdout"' : this.idle.get(name);
  }

  private change(keyword: string, key: keyof Options, value: OptionValue): void {
    if (value === this.options[key] || this.required[key]) return;
    if (key === "produceProofs" && this.stated) {
      throw new Refusal(`:${keyword} must be set before the first assertion`);
    }
    if (this.started && !key.endsWith("Limit") && key !== "seed") {
      throw new Refusal(`:${keyword} cannot change after the first check`);
    }
    Object.assign(this.options, { [key]: value });
  }
}

function isLimit(keyword: string): boolean {
  return (ALIASES.get(keyword) ?? keyword).endsWith("-limit");
}

function valueOf(keyword: string, row: OptionRow, text: string): OptionValue {
  // The standard allows any numeral, and a limit above our greatest is never reached either.
  const isVast = "max" in row && /^\d+$/.test(text) && Number(text) > row.max;
  const value = isVast && isLimit(keyword) ? row.max : parseValue(row, text);
  if (value !== undefined) return value;
  throw new Refusal(`:${keyword} takes ${rangeText(row)}, not ${excerpt(text)}`);
}
