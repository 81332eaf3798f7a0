// The npm package z3-solver as an oracle.
import { init } from "z3-solver";
import { type Problem, problemText, questions } from "./syntax";

/** z3's count of work, which ends a hard check at the same point on every machine. */
const WORK = 100_000;
const TYPES = ["number", "string"];
const CHECK = `(set-option :rlimit ${WORK})(check-sat)(set-option :rlimit 0)`;
/** By default z3 lacks `divisible`. */
const DIVIDES = "(define-fun divides ((n Int) (x Int)) Bool (= (mod x n) 0))";

let loading: ReturnType<typeof init> | undefined;

/** z3's answer to each `(check-sat)` of a script, which may be `unknown`. */
export async function runZ3(text: string): Promise<string[]> {
  const { Z3, em } = await (loading ??= init());
  const config = Z3.mk_config();
  const context = Z3.mk_context(config);
  // The package's asynchronous wrapper lets the text be overwritten before it is read.
  const script =
    DIVIDES + text.replaceAll("(check-sat)", CHECK).replace(/\(_ divisible (\d+)\)/g, "divides $1");
  const output: string = em.ccall("Z3_eval_smtlib2_string", "string", TYPES, [context, script]);
  Z3.del_context(context);
  Z3.del_config(config);
  if (!/^((sat|unsat|unknown)\n)+$/.test(output)) throw new Error(`z3 says ${output}\n${text}`);
  return output.trim().split("\n");
}

/** Each check is asked apart, so that giving up on one cannot spoil the next. */
export function askZ3(problem: Problem): Promise<string[]> {
  const scripts = questions(problem).map((formulas) => {
    const commands = formulas.map((formula) => ({ kind: "assert" as const, formulas: [formula] }));
    return `(push)${problemText({ ...problem, commands })}(check-sat)(pop)`;
  });
  return runZ3(scripts.join("\n"));
}
