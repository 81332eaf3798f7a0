/**
 * Boolector's command line, after its tables in btormain.c and btoropt.c. A tuning flag sets our
 * option for the same technique if there is one, and is otherwise accepted and ignored.
 */
import type { Arguments } from "../arguments";
import { convert } from "../commands/convert";
import { solve, solveAs } from "../commands/solve";
import type { Subcommand } from "../commands/subcommand";
import { usageError } from "../failure";
import { SMT_SOLVERS, withModel } from "./common";
import {
  type Dialect,
  dialect,
  IGNORED_SWITCH,
  IGNORED_VALUE,
  refused,
  SECONDS,
  SEED,
  switchOf,
  totalTime,
  translated,
  value,
  valueOf,
} from "./dialect";

const TUNING_SWITCHES = `
  -i --incremental -v --verbosity -l --loglevel -ac --auto-cleanup -p --pretty-print
  --lingeling-nofork -dam --dump-aiger-merge -nadd --normalize-add
  --fun-preprop --fun-presls -fun-dp --fun-dual-prop -fun-ju --fun-just
  -fun-ls --fun-lazy-synthesize -fun-sl --fun-store-lambdas
  --sls-just --sls-move-gw --sls-move-range --sls-move-segment --sls-move-rand-walk
  --sls-move-rand-all --sls-move-rand-range --sls-move-prop --sls-move-prop-force-rw
  --sls-move-inc-move-test --sls-use-restarts --sls-use-bandit
  --prop-use-restarts --prop-use-bandit --prop-no-move-on-conflict
  --aigprop-use-restarts --aigprop-use-bandit
  --quant-der --quant-cer --quant-ms --quant-dual --quant-synthcomplete --quant-synthqi
  --quant-fixsynth --sort-exp --sort-aig --sort-aigvec --auto-cleanup-internal
  --simplify-constraints --chk-failed-assumptions --chk-model --chk-unconstrained
  --parse-interactive --sat-engine-lgl-fork --sat-engine-cadical-freeze --sat-engine-n-threads
  --simp-norm-adds --rw-zero-lower-slice --nondestr-subst`;

const TUNING_VALUES = `
  -E --engine -I --incremental-smt1 -br --beta-reduce
  --fun-dual-prop-qsort --fun-just-heuristic -fun-el --fun-eager-lemmas
  --sls-nflips --sls-strategy --sls-prob-move-rand-walk --sls-move-prop-n-prop --sls-move-prop-n-sls
  --prop-nprops --prop-path-sel --prop-prob-use-inv-value --prop-prob-flip-cond
  --prop-prob-flip-cond-const --prop-flip-cond-const-npathsel --prop-flip-cond-const-delta
  --prop-prob-slice-keep-dc --prop-prob-conc-flip --prop-prob-slice-flip --prop-prob-eq-flip
  --quant-synth --quant-synthlimit`;

function rules(): Dialect {
  const rows = {
    "-c --copyright": ["--version"],
    "-t --time": totalTime(SECONDS),
    "-o": valueOf("--output"),
    "-m --model-gen": switchOf("--model-gen"),
    "-e --exit-codes": switchOf("--exit-codes"),
    "-s --seed": SEED,
    "--input-format": value((name) => [`--format=${name === "none" ? "auto" : name}`]),
    "--output-number-format": valueOf("--numbers"),
    "-db --dump-btor": ["--dump=btor"],
    "-db2 --dump-btor2": ["--dump=btor2"],
    "-ds --dump-smt": ["--dump=smt2"],
    "-daa --dump-aag": ["--dump=aag"],
    "-dai --dump-aig": ["--dump=aig"],
    "-ack --ackermannize": switchOf("--ackermann"),
    "-sp --skeleton-preproc": switchOf("--skeleton"),
    "-es --eliminate-slices": switchOf("--eliminate-slices"),
    "-vs --var-subst": switchOf("--substitute"),
    "-uc --ucopt": switchOf("--unconstrained"),
    "-ml --merge-lambdas": switchOf("--merge-lambdas"),
    "-xl --extract-lambdas": switchOf("--extract-lambdas"),
    "-norm --normalize": switchOf("--normalise"),
    // This one changes what a problem means, so it cannot be ignored.
    "--declsort-bv-width": refused("declared sorts of a given width"),
    [TUNING_SWITCHES]: IGNORED_SWITCH,
    [TUNING_VALUES]: IGNORED_VALUE,
  };
  return dialect(rows, SMT_SOLVERS);
}

export const DUMP_FLAG = {
  default: "none",
  choices: ["none", "smt2", "btor", "btor2", "aag", "aig", "cnf"],
  help: "Write the simplified problem in this format, and do not solve it",
};

export const boolector: Subcommand = {
  operands: "[file]",
  summary: "Solve with the command line of Boolector",
  flags: {
    output: { takes: "a file name", help: "Write to this file what would be printed (-o)" },
    dump: DUMP_FLAG,
    "model-gen": { default: false, help: "Print the model of a file that is sat (-m)" },
  },
  extends: solve,
  takesOptions: true,
  translate: (words) => translated(withModel(words), rules(), true),
  run: (args) => {
    const { operands, values } = args;
    const output = values.output as string | undefined;
    if ((values.dump ?? "none") !== "none") return dump(args, String(values.dump), output);
    // On a pipe, SBV passes -m and would take a model that it has not asked for as a response.
    if (values["model-gen"] && operands.some((file) => file !== "-")) values.model ??= true;
    return solveAs(args, { responses: output });
  },
};

/** Writes the problem as `tsbtor convert` does, for a flag that asks for that in place of an answer. */
export function dump(
  args: Arguments,
  to: string,
  output: string = "-",
  simplify: boolean = true,
): number | Promise<number> {
  const [file = "-", extra] = args.operands;
  if (extra !== undefined) throw usageError(`there is one operand too many: ${extra}`);
  if (args.values.proof) throw usageError("--proof needs an answer, and a dump gives none");
  const values = { ...args.values, to, simplify };
  return convert.run({ ...args, operands: [file, output], values });
}
