/** `tsbtor sim`: runs a design on concrete values, either random ones or those of a witness. */
import { readDesign } from "../../formats/btor2/designs";
import { writeVcd } from "../../formats/btor2/vcd";
import { traceLines } from "../../formats/btor2/witness";
import { readWitnesses, type Witness } from "../../formats/btor2/witness-reader";
import type { Design } from "../../term/design";
import { Random } from "../../term/random";
import { randomRun } from "../../mc/random-run";
import type { Arguments } from "../arguments";
import { EXIT, Failure, usageError } from "../failure";
import { openInput } from "../host/input";
import {
  clearOutput,
  expectNoProblem,
  type Output,
  planOutputs,
  writeOutput,
} from "../host/output-file";
import { print, warn } from "../host/streams";
import type { Subcommand } from "./subcommand";

export const STEPS = 20;

export const sim: Subcommand = {
  operands: "<design> [witness]",
  summary: "Simulate a design at random, or replay and check a witness",
  flags: {
    steps: { default: STEPS, min: 0, max: 1_000_000, short: "r", help: "The last random frame" },
    seed: { default: 0, min: 0, max: 2 ** 31 - 1, short: "s", help: "Seed of the random values" },
    check: { default: false, short: "c", help: "Insist on a witness that claims a property" },
    states: { default: false, help: "Print the trace with every state in every frame" },
    vcd: { takes: "a file name", help: "Write the trace, or the first witness, as a waveform" },
  },
  run,
};

async function run({ operands, values }: Arguments): Promise<number> {
  const [designFile, witnessFile] = operands;
  if (operands.length < 1 || operands.length > 2)
    throw usageError("sim takes a design, and a witness or none");
  if (designFile === "-" && witnessFile === "-")
    throw usageError("only one file can be standard input");
  if (values.check && witnessFile === undefined) throw usageError("--check needs a witness");
  const designSource = await openInput(designFile);
  const witnessSource = witnessFile === undefined ? undefined : await openInput(witnessFile);
  const vcd = waveformOutput(values.vcd as string | undefined, operands);
  const design = readDesign(designSource);
  const isReplay = witnessSource !== undefined;
  const witnesses = isReplay
    ? readWitnesses(witnessSource, design)
    : [simulate(design, Number(values.steps ?? STEPS), Number(values.seed ?? 0))];
  for (const { claims, trace } of witnesses) {
    const ids = claims.map(({ id }) => id).join(" ");
    if (values.check && ids === "")
      throw new Failure(`${witnessFile}: the trace claims no property`);
    if (isReplay && !values.states) {
      print(`valid ${ids ? `witness of ${ids}` : "trace"}, frames 0 to ${trace.length - 1}`);
    } else {
      const header = ids ? ["sat", ids] : [];
      print([...header, ...traceLines(design, trace, values.states === true), "."].join("\n"));
    }
  }
  if (vcd) writeOutput(vcd, (sink) => writeVcd(design, witnesses[0].trace, sink));
  return EXIT.ok;
}

/** Plans the waveform, and clears away an earlier one. The inputs must be open by now. */
export function waveformOutput(
  name: string | undefined,
  inputs: readonly string[],
): Output | undefined {
  if (name === undefined) return undefined;
  expectNoProblem("vcd", name);
  const [output] = planOutputs([name], inputs);
  clearOutput(output);
  return output;
}

/** A random run up to a frame, or to the first bad state. */
export function simulate(design: Design, last: number, seed: number): Witness {
  const { trace, reached } = randomRun(design, last, new Random(seed));
  const stuck = `no random values met the constraints in frame ${trace.length}`;
  if (trace.length === 0) throw new Failure(stuck);
  if (trace.length <= last && reached.length === 0) warn(stuck);
  return { claims: reached, trace };
}
