import { fromCadical } from "./solvers";
import { usageError } from "../failure";
import { solve } from "../commands/solve";
import type { Subcommand } from "../commands/subcommand";

export const cadical: Subcommand = {
  operands: "[dimacs] [proof]",
  summary: "Solve DIMACS with the command line of CaDiCaL, as Lean's bv_decide calls it",
  flags: {
    lrat: { default: false, help: "Write the proof as LRAT, not as DRAT" },
    "binary-proofs": { default: true, help: "Write the proof in its binary form" },
    quiet: solve.flags.quiet,
    stats: solve.flags.stats,
  },
  takesOptions: true,
  translate: fromCadical,
  run: (args) => {
    const [file = "-", proof, extra] = args.operands;
    if (extra !== undefined) throw usageError(`there is one operand too many: ${extra}`);
    const { lrat, ...rest } = args.values;
    const values = {
      "binary-proofs": true,
      ...rest,
      format: "cnf",
      [lrat ? "lrat" : "drat"]: proof,
    };
    return solve.run({ ...args, operands: [file], values });
  },
};
