// The npm package z3-solver as an oracle.
import { init } from "z3-solver";
import { type Problem, problemText, questions } from "./syntax";

/** z3's count of work, which ends a hard check at the same point on every machine. */
const WORK = 100_000;
const TYPES = ["number", "string"];

let loading: ReturnType<typeof init> | undefined;

/** z3's answer to each check of the problem, which may be `unknown`. */
export async function askZ3(problem: Problem): Promise<string[]> {
  const { Z3, em } = await (loading ??= init());
  const config = Z3.mk_config();
  const context = Z3.mk_context(config);
  const answers: string[] = [];
  for (const formulas of questions(problem)) {
    const asserted = formulas.map((formula) => ({ kind: "assert" as const, formulas: [formula] }));
    const text = problemText({ ...problem, commands: asserted });
    const script = `(push)${text}(set-option :rlimit ${WORK})(check-sat)(set-option :rlimit 0)(pop)`;
    // The package's asynchronous wrapper lets the text be overwritten before it is read.
    const answer = em.ccall("Z3_eval_smtlib2_string", "string", TYPES, [context, script]).trim();
    if (!/^(sat|unsat|unknown)$/.test(answer)) throw new Error(`z3-solver says ${answer}\n${text}`);
    answers.push(answer);
  }
  Z3.del_context(context);
  Z3.del_config(config);
  return answers;
}
