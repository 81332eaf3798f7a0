/**
 * The command line of `yices-smt2`, after its table in frontend/yices_smt2.c. It is the solver that
 * SymbiYosys and yosys-smtbmc call unless they are told otherwise.
 */
import { solve, solveAs } from "../commands/solve";
import type { Subcommand } from "../commands/subcommand";
import { dump } from "./boolector";
import {
  type Dialect,
  dialect,
  IGNORED_VALUE,
  limit,
  refused,
  SECONDS,
  translated,
} from "./dialect";

const TUNING_SWITCHES = `
  --incremental --mcsat --dpllt --ematch
  --mcsat-na-mgcd --mcsat-na-nlsat --mcsat-na-bound --mcsat-l2o --mcsat-partial-restart`;

const TUNING_VALUES = `
  -v --verbosity --trace -n --nthreads --delegate
  --mcsat-rand-dec-freq --mcsat-rand-dec-seed --mcsat-na-bound-min --mcsat-na-bound-max
  --mcsat-bv-var-size --mbqi-max-iter --mbqi-lemmas-per-round
  --ematch-inst-per-round --ematch-inst-per-search --ematch-inst-total --ematch-rounds-per-search
  --ematch-search-total --ematch-trial-fdepth --ematch-trial-vdepth --ematch-trial-fapps
  --ematch-trial-matches --ematch-cnstr-epsilon --ematch-cnstr-alpha --ematch-cnstr-mode
  --ematch-term-epsilon --ematch-term-alpha --ematch-term-mode`;

function rules(): Dialect {
  return dialect({
    "--mcsat-help --ef-help": ["--help"],
    "-s": ["--stats"],
    "-t --timeout": limit(SECONDS, "--time-limit"),
    "--dump-models": ["--model"],
    "--bvconst-in-decimal": ["--numbers=dec"],
    "--yices-model-format": refused("models in the language of Yices"),
    // Yices then prompts and goes on after errors, as we do on standard input without the prompt.
    "--interactive": [],
    // Older versions need this to print models as the standard has them.
    "--smt2-model-format": [],
    [TUNING_SWITCHES]: [],
    [TUNING_VALUES]: IGNORED_VALUE,
  });
}

export const yices: Subcommand = {
  operands: "[file]",
  summary: "Solve with the command line of yices-smt2, the default solver of SymbiYosys",
  flags: {
    dimacs: { takes: "a file name", help: "Write the problem as DIMACS, and do not solve it" },
  },
  extends: solve,
  takesOptions: true,
  translate: (words) => translated(words, rules()),
  run: (args) => {
    const { dimacs } = args.values;
    return dimacs === undefined ? solveAs(args, {}) : dump(args, "cnf", String(dimacs));
  },
};
