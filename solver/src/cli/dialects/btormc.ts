/** The command line and the log of BtorMC, as SymbiYosys uses them. */
import { readDesign } from "../../formats/btor2/designs";
import { traceLines } from "../../formats/btor2/witness";
import type { Property } from "../../term/design";
import type { Verdict } from "../../mc/verdict";
import { ModelChecker } from "../../mc/model-checker";
import type { Arguments } from "../arguments";
import { optionsOf } from "../config";
import { EXIT, Failure, usageError } from "../failure";
import { heapIsNearlyFull, memoryInUse } from "../host/engine-host";
import { openInput, print } from "../host/streams";
import type { Subcommand } from "../commands/subcommand";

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
};

const SHORT = new Map(
  Object.entries({ "-kmax": "bound-max", "-kmin": "bound-min", "-v": "verbosity" }),
);

export const btormc: Subcommand = {
  operands: "[design]",
  summary: "Model-check with the command line and the log of BtorMC, as SymbiYosys calls it",
  flags: FLAGS,
  takesOptions: true,
  translate,
  run,
};

/** Each of BtorMC's flags may be followed by a number, even a switch. */
function translate(words: readonly string[]): string[] {
  const seed = process.env.BTORSEED ?? "";
  const result = /^\d+$/.test(seed) ? [`--seed=${BigInt(seed) % 2n ** 31n}`] : [];
  for (let i = 0; i < words.length; i++) {
    const [written, attached] = words[i].split(/=(.*)/s);
    const name = SHORT.get(written) ?? /^--(.*)/.exec(written)?.[1] ?? "";
    if (!Object.hasOwn(FLAGS, name)) {
      result.push(words[i]);
      continue;
    }
    const isSwitch = typeof FLAGS[name as keyof typeof FLAGS].default === "boolean";
    const follows = /^\d+$/.test(words[i + 1]) || name.startsWith("bound");
    const value = attached ?? (follows ? (words[++i] ?? "") : "1");
    result.push(`--${name}=${isSwitch && /^\d+$/.test(value) ? Number(value) > 0 : value}`);
  }
  return result;
}

async function run(args: Arguments): Promise<number> {
  const { operands, values } = args;
  if (operands.length > 1) throw usageError(`there is one operand too many: ${operands[1]}`);
  const options = await optionsOf(args);
  const design = readDesign(openInput(operands[0] ?? "-"));
  const [kmin, kmax] = [Number(values["bound-min"] ?? 0), Number(values["bound-max"] ?? BOUND)];
  const log = (text: string): void => void (values.verbosity && print(`[btor>mc] ${text}`));
  const onVerdict = ({ id }: Property, verdict: Verdict): void => {
    if (verdict.status === "unsat") print(`unsat\n${id}`);
    if (verdict.status !== "sat") return;
    const { trace } = verdict;
    log(`property ${id} reachable at bound k = ${trace.length - 1} SATISFIABLE`);
    if (values["trace-gen"] === false) return print(`sat\n${id}\n.`);
    print(
      ["sat", id, ...traceLines(design, trace, values["trace-gen-full"] === true), "."].join("\n"),
    );
  };
  const stopFirst = values["stop-first"] !== false;
  const checker = new ModelChecker(
    design,
    options,
    { memory: memoryInUse, exhausted: heapIsNearlyFull },
    {
      kmin,
      kmax,
      kind: values.kind === true,
      stopFirst,
      onFrame: (frame) => log(`checking bad state properties at bound k = ${frame}`),
      onVerdict,
    },
  );
  log(`calling BMC on ${design.properties.length} properties from bound ${kmin} up to ${kmax}`);
  for (const work = checker.run(); !work.next().done;);
  const verdicts = [...checker.verdicts.values()];
  const hasFailed = stopFirst && verdicts.some(({ status }) => status === "sat");
  for (const verdict of hasFailed ? [] : verdicts) {
    if (verdict.status !== "unknown" || verdict.reason === "bound") continue;
    throw new Failure(`the search ended in frame ${verdict.bound + 1}: ${verdict.reason}`);
  }
  // SymbiYosys takes this line for a pass.
  log(`deleting model checker: ${design.inputs.length} inputs, ${design.states.length} states`);
  return EXIT.ok;
}
