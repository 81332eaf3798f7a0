/**
 * The command line of btor2tools' simulator, after btorsim.cpp. SymbiYosys calls it to check the
 * witness of a model checker and to turn it into a waveform.
 *
 * BTOR2 has no clocks and no module name, so Yosys writes those to an info file. For a cover task that
 * file also lists the design's assertions, which are then no properties. SymbiYosys fails the task if
 * the simulator reports that the trace breaks one.
 */
import { readNumberedBtor2 } from "../../formats/btor2/reader";
import { type Clock, writeVcd } from "../../formats/btor2/vcd";
import { traceLines } from "../../formats/btor2/witness";
import { readWitnesses, type Witness } from "../../formats/btor2/witness-reader";
import { LineLexer } from "../../formats/text/lines";
import type { Source } from "../../formats/text/source";
import type { Design } from "../../term/design";
import { framesOf } from "../../term/simulator";
import { type Term, Terms } from "../../term/terms";
import { Builder } from "../../typed/builder";
import type { Arguments } from "../arguments";
import { sim, simulate, STEPS, waveformOutput } from "../commands/sim";
import type { Subcommand } from "../commands/subcommand";
import { EXIT, usageError } from "../failure";
import { openInput } from "../host/input";
import { writeOutput } from "../host/output-file";
import { print } from "../host/streams";

const PROPERTY = { default: 0, min: 0, max: 2 ** 31 - 1 };

export const btorsim: Subcommand = {
  operands: "[design] [witness]",
  summary: "Simulate with the command line of btorsim, as SymbiYosys calls it",
  flags: {
    check: { default: false, short: "c", help: "Do not print the trace" },
    verbose: { default: false, short: "v", help: "Say which properties are reached" },
    steps: sim.flags.steps,
    seed: sim.flags.seed,
    bad: { ...PROPERTY, short: "b", help: "Let the random trace claim this bad property" },
    justice: { ...PROPERTY, short: "j", help: "Let it claim this justice property" },
    states: sim.flags.states,
    vcd: sim.flags.vcd,
    "hierarchical-symbols": { default: false, help: "Make scopes of the dots in names" },
    info: {
      takes: "a file name",
      help: "Read clocks, assertions and the module's name from Yosys",
    },
  },
  run,
};

interface Info {
  top?: string;
  readonly clocks: Map<Term, Clock>;
  /** Conditions that mean that an assertion is broken. */
  readonly assertions: { readonly name: string; readonly broken: Term }[];
}

async function run({ operands, values }: Arguments): Promise<number> {
  const [designFile = "-", witnessFile, extra] = operands;
  if (extra !== undefined) throw usageError(`there is one operand too many: ${extra}`);
  const random = ["steps", "seed", "bad", "justice"].find((name) => name in values);
  if (witnessFile !== undefined && random) throw usageError(`--${random} is for a random trace`);
  const infoFile = values.info as string | undefined;
  const designSource = await openInput(designFile);
  const witnessSource = witnessFile === undefined ? undefined : await openInput(witnessFile);
  const infoSource = infoFile === undefined ? undefined : await openInput(infoFile);
  const inputs = [designFile, witnessFile ?? [], infoFile ?? []].flat();
  const vcd = waveformOutput(values.vcd as string | undefined, inputs);

  const { design, node } = readNumberedBtor2(designSource, new Builder(new Terms()));
  const info: Info = { clocks: new Map(), assertions: [] };
  if (infoSource) readInfo(infoSource, design, node, info);
  const header = claimedByFlags(design, values);
  const witnesses = witnessSource
    ? readWitnesses(witnessSource, design)
    : [simulate(design, Number(values.steps ?? STEPS), Number(values.seed ?? 0))];
  for (const witness of witnesses) {
    const lines = (): string[] => traceLines(design, witness.trace, values.states === true);
    if (!values.check) print([...header, ...lines(), "."].join("\n"));
    report(design, witness, info, values.verbose === true);
  }
  const layout = { ...info, isFlat: !values["hierarchical-symbols"] };
  if (vcd) writeOutput(vcd, (sink) => writeVcd(design, witnesses[0].trace, sink, layout));
  return EXIT.ok;
}

/** The header that `-b` and `-j` put before a random trace, whether or not it is true. */
function claimedByFlags(design: Design, values: Arguments["values"]): string[] {
  const ids = ["bad", "justice"]
    .filter((kind) => kind in values)
    .map((kind) => `${kind[0]}${values[kind]}`);
  const missing = ids.find((id) => !design.properties.some((property) => property.id === id));
  if (missing) throw usageError(`the design has no property ${missing}`);
  return ids.length > 0 ? ["sat", ids.join(" ")] : [];
}

function report(design: Design, { trace }: Witness, info: Info, isVerbose: boolean): void {
  const bads = isVerbose ? design.properties.filter(({ kind }) => kind === "bad") : [];
  const reachedIn = new Map<string, number>();
  for (const frame of framesOf(design, trace)) {
    for (const { name, broken } of info.assertions) {
      if (frame.holds(broken)) {
        print(`[btorsim] Assert failed in test: ${name} (step ${frame.number})`);
      }
    }
    for (const { id, conditions } of bads) {
      if (!reachedIn.has(id) && frame.holds(conditions[0])) reachedIn.set(id, frame.number);
    }
  }
  if (bads.length === 0) return;
  const reached = Array.from(reachedIn, ([id, frame]) => `${id}@${frame}`).join(" ");
  const summary = `reached bad state properties { ${reached} }`;
  print(`[btorsim] ${reached ? summary : "no bad state property reached"}`);
}

/** Lines are `name MODULE`, `posedge ID`, `negedge ID`, `event ID` and `bad ID NAME`. */
function readInfo(
  source: Source,
  { terms }: Design,
  node: (id: number) => Term | undefined,
  info: Info,
): void {
  const lexer = new LineLexer(source);
  const bit = (): Term => {
    const id = lexer.natural("the id of a node");
    const term = node(id);
    if (term !== undefined && terms.sort(term) === 1) return term;
    throw lexer.error(`the design has no node ${id} of one bit`);
  };
  while (lexer.nextLine()) {
    const key = lexer.word("a keyword");
    if (key === "name") {
      info.top = lexer.word("a name");
    } else if (key === "posedge" || key === "negedge" || key === "event") {
      info.clocks.set(bit(), key);
    } else if (key === "bad") {
      info.assertions.push({ broken: bit(), name: lexer.hasWord() ? lexer.word("a name") : "" });
    }
    // Other keys are left for later versions of Yosys, as btorsim leaves them.
    while (lexer.hasWord()) lexer.word("a word");
    lexer.expectLineEnd();
  }
}
