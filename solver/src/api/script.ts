/**
 * Runs a whole input as the command would, with no `Solver` and no terms for the caller to hold. The
 * command's own interpreter does the work, and its replies are collected instead of printed.
 */
import type { Options } from "../procedures/options";
import { Interpreter } from "../script/interpreter";
import type { Reply } from "../script/task";
import { Builder } from "../typed/builder";
import { Terms } from "../term/terms";
import { expectOptions, refuseSurplus } from "./arguments";
import type { Status } from "./checks";
import { translatingErrors } from "./errors";
import { certificateOf, HOST } from "./limits";
import { completeOptions } from "./options";
import { openScript, type ReadOptions } from "./parse";
import { type Base, checkedBase } from "./text";

/**
 * How to run a script: the solver's options, and how to read and print.
 *
 * @example
 * runScript(text, { name: "query.smt2", models: true, base: "hex", timeLimit: 1000 });
 */
export interface ScriptOptions extends Partial<Options>, ReadOptions {
  /** The notation of values. The default is `bin`. */
  readonly base?: Base;
  /** Whether each `sat` is followed by its model. */
  readonly models?: boolean;
}

/**
 * What a script printed, answered and proved.
 *
 * @example
 * const { output, errors }: ScriptResult = runScript(text);
 */
export interface ScriptResult {
  /** The responses in SMT-LIB's notation, as the command would print them. */
  readonly output: string;
  /** The answer to each check. */
  readonly answers: readonly Status[];
  /** Each as `name:line:column: cause`. */
  readonly errors: readonly string[];
  /** With `produceProofs`, the certificate of all the answers. */
  readonly certificate?: string;
  readonly whyNoCertificate?: string;
  readonly statistics: Readonly<Record<string, number>>;
}

/**
 * Runs a whole input on a solver of its own. A fault in the text ends the run and is reported in
 * the result.
 *
 * @example
 * const { answers, certificate } = runScript(text, { produceProofs: true });
 */
export function runScript(input: string | Uint8Array, settings: ScriptOptions = {}): ScriptResult {
  refuseSurplus("runScript", arguments, 2);
  expectOptions(settings);
  const { name, format, base, models, ...options } = settings;
  const builder = new Builder(new Terms());
  const script = translatingErrors(() => openScript(input, { name, format }, builder));
  const replies: Reply[] = [];
  const interpreter = new Interpreter(script, builder, {
    options: completeOptions(options),
    numbers: checkedBase(base),
    models,
    host: HOST,
    stopOnError: true,
    reply: (reply) => replies.push(reply),
  });
  try {
    Array.from(interpreter.run());
    const statistics = interpreter.statistics();
    const writer = interpreter.evidence("proof", false);
    return {
      output: replies.map(({ text }) => `${text}\n`).join(""),
      answers: replies.flatMap((reply) => (reply.kind === "answer" ? reply.answer.status : [])),
      errors: replies.flatMap((reply) => (reply.kind === "error" ? reply.error.message : [])),
      statistics,
      ...certificateOf(writer),
    };
  } finally {
    interpreter.release();
  }
}
