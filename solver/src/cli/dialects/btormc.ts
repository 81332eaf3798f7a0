/** The command line of BtorMC, Boolector's model checker, after btormcmain.c and btormc.c. */
import type { Arguments } from "../arguments";
import { solve, solveAs } from "../commands/solve";
import type { Subcommand } from "../commands/subcommand";
import { usageError } from "../failure";
import { type Dialect, dialect, onOrOff, refused, switchOf, translated, valueOf } from "./dialect";

const LARGEST = 2 ** 31 - 1;
const BOUND = 20;

const FLAGS = {
  "bound-max": { default: BOUND, min: 0, max: LARGEST, help: "The last frame to search (-kmax)" },
  "bound-min": { default: 0, min: 0, max: LARGEST, help: "The first frame to search (-kmin)" },
  verbosity: { default: 0, min: 0, max: LARGEST, help: "From 1 on, print the log (-v)" },
  "stop-first": { default: true, help: "End at the first witness" },
  kind: { default: false, help: "Try to prove properties by k-induction" },
  "simple-path": { default: true, help: "No effect: such constraints are added on demand" },
  "trace-gen": { default: true, help: "Print witnesses" },
  "trace-gen-full": { default: false, help: "Print every state in every frame of a witness" },
  proof: solve.flags.proof,
  vcd: solve.flags.vcd,
  stats: solve.flags.stats,
};

export const btormc: Subcommand = {
  operands: "[design]",
  summary: "Model-check with the command line and the log of BtorMC, as SymbiYosys calls it",
  flags: FLAGS,
  takesOptions: true,
  translate,
  run,
};

/** BtorMC takes each name after one dash or two, and a number after any switch. */
function rules(): Dialect {
  const switches = ["stop-first", "kind", "simple-path", "trace-gen", "trace-gen-full"];
  return dialect({
    ...Object.fromEntries(switches.map((name) => [`-${name} --${name}`, switchOf(`--${name}`)])),
    "-kmax --kmax -bound-max --bound-max": valueOf("--bound-max"),
    "-kmin --kmin -bound-min --bound-min": valueOf("--bound-min"),
    "-v --v -verbosity --verbosity": onOrOff((isOn) => [`--verbosity=${Number(isOn)}`]),
    "-btor-stats --btor-stats": switchOf("--stats"),
    // The disjunction of the properties has a witness exactly when the first of them has one.
    "-ca --ca -checkall --checkall": ["--stop-first"],
    "-d --d -dump --dump": refused("the design written out again"),
    "-copyright --copyright -version": ["--version"],
    "-help": ["--help"],
  });
}

function translate(words: readonly string[]): string[] {
  const seed = process.env.BTORSEED ?? "";
  const seeding = /^\d+$/.test(seed) ? [`--seed=${BigInt(seed) % 2n ** 31n}`] : [];
  return [...seeding, ...translated(words, rules(), true)];
}

function run(args: Arguments): Promise<number> {
  const { operands, values } = args;
  if (operands.length > 1) throw usageError(`there is one operand too many: ${operands[1]}`);
  const plan = {
    kmin: Number(values["bound-min"] ?? 0),
    kmax: Number(values["bound-max"] ?? BOUND),
    kind: values.kind === true,
    stopFirst: values["stop-first"] !== false,
    logs: Number(values.verbosity ?? 0) > 0,
    traces: values["trace-gen"] !== false,
    fullTraces: values["trace-gen-full"] === true,
  };
  return solveAs({ ...args, values: { ...values, progress: false } }, { btormc: plan });
}
