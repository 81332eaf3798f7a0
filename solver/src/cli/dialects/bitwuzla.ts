/**
 * Bitwuzla's command line, after its tables in main/options.cpp and option/option.cpp. Before version
 * 0.1 it had Boolector's flags, and clients of that time still pass the usual ones.
 */
import { detectFormat, type Format } from "../../formats/detect";
import { readDesign } from "../../formats/btor2/designs";
import { readScript } from "../../formats/readers";
import { Terms } from "../../term/terms";
import { Builder } from "../../typed/builder";
import type { Arguments } from "../arguments";
import { solve, solveAs } from "../commands/solve";
import type { Subcommand } from "../commands/subcommand";
import { EXIT } from "../failure";
import { openInput } from "../host/input";
import { dump } from "./boolector";
import { SMT_SOLVERS, withModel } from "./common";
import {
  type Dialect,
  dialect,
  IGNORED_SWITCH,
  IGNORED_VALUE,
  MILLISECONDS,
  refused,
  SEED,
  switchOf,
  totalTime,
  translated,
  value,
  valueOf,
} from "./dialect";

const TUNING_SWITCHES = `
  -m --produce-models --produce-unsat-assumptions -v --verbosity -l --log-level --print-no-letify
  --adc-sat-propagator --prop-const-bits --prop-ineq-bounds --prop-opt-lt-concat-sext --prop-sext
  --prop-normalize --abstraction-eager-refine --abstraction-value-only --abstraction-assert
  --abstraction-initial-lemmas --abstraction-inc-bitblast --abstraction-bvadd --abstraction-bvmul
  --abstraction-bvudiv --abstraction-bvurem --abstraction-eq --abstraction-ite
  --interpolants-lift --interpolants-subst --interpolants-simp --interpolants-stats
  --interpolants-print-stats --quant-ic --quant-ic-bounds --quant-ic-filter --quant-ic-underdet
  --preprocess --pp-contr-ands --pp-elim-extracts --pp-elim-bvudiv --pp-flatten-and
  --pp-variable-subst-norm-eq --pp-variable-subst-norm-diseq --pp-variable-subst-norm-bv-ineq
  --pp-quant --pp-quant-alpha --check-model --check-unsat-core --check-interpolant`;

// Our threads race whole scripts and answer at the end, which is not what -j asks for.
const TUNING_VALUES = `
  -j --nthreads --prop-nprops --prop-nupdates --prop-path-sel --prop-prob-pick-inv-value
  --prop-prob-pick-rand-input --abstraction-value-limit --abstraction-assert-refs
  --interpolants-algo --quant-ic-value-limit --dbg-rw-node-thresh --dbg-pp-node-thresh`;

function rules(): Dialect {
  const rows = {
    "-c --copyright": ["--version"],
    "-t --time-limit": totalTime(MILLISECONDS),
    "-s --seed": SEED,
    "-p": ["--print-formula"],
    "-P": ["--parse-only"],
    "--write-cnf": valueOf("--cnf"),
    "--write-aiger": refused("AIGER beside an answer (tsbtor convert writes it alone)"),
    "--produce-interpolants": refused("interpolants"),
    "--print-unsat-core": refused("a core without (get-unsat-core)"),
    "--abstraction-bv-size": value((bits) => [
      `--abstraction-width=${/^[012]$/.test(bits) ? 3 : bits}`,
    ]),
    "--pp-embedded": switchOf("--embedded-constraints"),
    "--pp-normalize": switchOf("--normalise"),
    "--pp-skeleton-preproc": switchOf("--skeleton"),
    "--pp-variable-subst": switchOf("--substitute"),
    [TUNING_SWITCHES]: IGNORED_SWITCH,
    [TUNING_VALUES]: IGNORED_VALUE,
  };
  return dialect(rows, SMT_SOLVERS);
}

export const bitwuzla: Subcommand = {
  operands: "[file]",
  // yosys-smtbmc looks for --lang in the help, to tell which flags a Bitwuzla takes.
  summary: "Solve with the command line of Bitwuzla, such as --lang, -t and -m",
  flags: {
    "parse-only": { default: false, help: "Read the input, and do not solve it (-P)" },
    "pp-only": { default: false, help: "The same, but --print-formula simplifies it" },
    "print-formula": { default: false, help: "Print the problem, and do not solve it (-p)" },
    "output-lang": { default: "smt2", choices: ["smt2", "btor2"], help: "Its format" },
  },
  extends: solve,
  takesOptions: true,
  translate: (words) => translated(withModel(words), rules(), true),
  run: (args) => {
    const { values } = args;
    if (values["print-formula"]) {
      return dump(args, String(values["output-lang"] ?? "smt2"), "-", !values["parse-only"]);
    }
    return values["parse-only"] || values["pp-only"] ? parse(args) : solveAs(args, {});
  },
};

/** Reads each input to its end or its first error. */
async function parse({ operands, values }: Arguments): Promise<number> {
  const given = (values.format ?? "auto") as Format | "auto";
  for (const file of operands.length > 0 ? operands : ["-"]) {
    const source = await openInput(file);
    const format = given === "auto" ? detectFormat(source) : given;
    if (format === "btor2") {
      readDesign(source);
    } else {
      const script = readScript(format, source, new Builder(new Terms()));
      while (script.next() !== undefined);
    }
  }
  return EXIT.ok;
}
