/**
 * Extracts one problem from a script, for the tools that convert or inspect it and do not carry it
 * out. It follows pushes and pops up to the wanted check, and refuses what a plain list of
 * assertions cannot express.
 */
import { Meter, type Work } from "../term/meter";
import type { Term } from "../term/terms";
import type { Problem, Script } from "./commands";
import { changesMeaning } from "./smtlib/meaning";

/**
 * The problem that one check of a script decides, with its assumptions as assertions.
 * @param wanted Which check, counted from 1. With 0 the script must not have several, and if it has
 * none, the problem is what is asserted at its end.
 */
export function problemOf(script: Script, wanted = 0): Problem {
  return new Meter().finish(collectProblem(script, wanted));
}

/** `problemOf` with pauses. */
export function* collectProblem(script: Script, wanted = 0): Work<Problem> {
  const assertions: Term[] = [];
  const marks: number[] = [];
  let found: Problem | undefined;
  let checks = 0;
  for (;;) {
    const command = script.nextWithPauses ? yield* script.nextWithPauses() : script.next();
    if (command === undefined) break;
    if (command.kind === "assert") {
      assertions.push(command.formula);
    } else if (command.kind === "define") {
      assertions.push(...command.equations);
    } else if (command.kind === "maximize" || command.kind === "minimize") {
      throw script.error(`only assertions can be carried over, and ${command.kind} would be lost`);
    } else if (command.kind === "set-option" && changesMeaning(command.keyword, command.value)) {
      throw script.error(`:${command.keyword} would change the meaning, and is not supported`);
    } else if (command.kind === "push") {
      for (let i = 0; i < command.levels; i++) marks.push(assertions.length);
    } else if (command.kind === "pop") {
      for (let i = 0; i < command.levels; i++) assertions.length = marks.pop()!;
    } else if (command.kind === "reset" || command.kind === "reset-assertions") {
      assertions.length = marks.length = 0;
    } else if (command.kind === "check" && ++checks >= wanted) {
      if (found !== undefined) throw script.error("this is a second check: say which one is meant");
      const assumed = command.assumptions.map(({ term }) => term);
      found = { assertions: [...assertions, ...assumed], symbols: script.symbols() };
      if (wanted > 0) return found;
    }
  }
  if (wanted > 0) throw script.error(`there is no check ${wanted}: the input has ${checks}`);
  return found ?? { assertions, symbols: script.symbols() };
}
