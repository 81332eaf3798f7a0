#!/usr/bin/env node
import { defaultOptions } from "../engine/options";
import { Interpreter } from "../formats/interpreter";
import { optionNamed } from "../formats/option-values";
import { SmtLibReader } from "../formats/smtlib/reader";
import { Builder } from "../formats/typed/builder";
import { Terms } from "../term/terms";
import { optionFlags, parseArguments } from "./arguments";
import { causeOf, EXIT, Failure, usageError } from "./failure";
import { DiskSpool, heapIsNearlyFull, memoryInUse } from "./host";
import { prepareOutputs, writeOutput } from "./output-file";
import { openInput, print, warn, writeDiagnostic } from "./streams";

function main(): void {
  const { operands, values, complaints, unknown } = parseArguments(process.argv.slice(2), {
    ...optionFlags(),
    proof: { path: true, help: "Write the certificate" },
    stats: { default: false, help: "Print statistics to standard error" },
  });
  if (unknown.length > 0) throw usageError(`unknown flag ${unknown[0]}`);
  if (complaints.length > 0) throw usageError(complaints[0]);
  const [file = "-"] = operands;
  const proof = values.proof as string | undefined;
  const options = defaultOptions();
  for (const [name, value] of Object.entries(values)) {
    const key = optionNamed(name);
    if (key !== undefined) Object.assign(options, { [key]: value });
  }
  options.produceProofs ||= proof !== undefined;
  if (proof !== undefined) prepareOutputs([proof], [file]);
  const builder = new Builder(new Terms());
  const task = new Interpreter(new SmtLibReader(openInput(file), builder), builder, {
    options,
    host: { spool: new DiskSpool(), memory: memoryInUse, exhausted: heapIsNearlyFull },
    stopOnError: file !== "-",
    reply: (reply) => {
      print(reply.text);
      if (reply.kind === "error" && reply.fault) process.exitCode = EXIT.error;
    },
  });
  Array.from(task.run());
  if (proof !== undefined) {
    const offer = task.evidence("proof", false);
    if (typeof offer === "string") warn(`${proof} was not written, as ${offer}`);
    else writeOutput(proof, offer);
  }
  if (!values.stats) return;
  for (const [name, value] of Object.entries(task.statistics())) {
    writeDiagnostic(`${name}: ${value}\n`);
  }
}

try {
  main();
} catch (error) {
  const trace = process.env.TSBTOR_TRACE && error instanceof Error ? error.stack : undefined;
  if (causeOf(error) !== "") warn(trace ?? causeOf(error));
  process.exitCode = error instanceof Failure ? error.exitCode : EXIT.error;
}
