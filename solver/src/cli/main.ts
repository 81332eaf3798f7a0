#!/usr/bin/env node
/**
 * The program's entry. It picks a command by the first word, parses the rest against that command's
 * flags, and turns whatever is thrown into a message and an exit code. Worker threads start here too.
 */
import { VERSION } from "../script/version";
import { parseArguments } from "./arguments";
import { optionFlags } from "./config";
import { isCadical } from "./dialects/cadical";
import { asFailure, EXIT, usageError } from "./failure";
import { complete, printHelp } from "./help";
import { solve } from "./commands/solve";
import { print, warn } from "./host/streams";
import { SUBCOMMANDS } from "./commands/subcommands";
import { isWorker, serve } from "./host/worker";

const COMMON_FLAGS = {
  help: { default: false, short: "h", help: "Show help" },
  version: { default: false, short: "V", help: "Show the version" },
};

async function main(line: readonly string[]): Promise<number> {
  if (line[0] === "completion" || line[0] === "--get-yargs-completions") {
    await complete(line);
    return EXIT.ok;
  }
  const named = Object.hasOwn(SUBCOMMANDS, line[0]);
  const name = named ? line[0] : isCadical(line) ? "cadical" : undefined;
  const command = name === undefined ? solve : SUBCOMMANDS[name];
  const words = named ? line.slice(1) : line;
  const flags = {
    ...(command.takesOptions && optionFlags()),
    ...command.extends?.flags,
    ...command.flags,
    ...COMMON_FLAGS,
  };
  const args = parseArguments(command.translate?.(words) ?? words, flags);
  if (args.values.help) {
    await printHelp(name);
  } else if (args.values.version) {
    print(VERSION);
  } else if (args.complaints.length > 0) {
    throw usageError(`${args.complaints[0]}\nTry "tsbtor ${named ? `${name} ` : ""}--help".`);
  } else {
    return command.run(args);
  }
  return EXIT.ok;
}

function report(error: unknown): number {
  const { message, exitCode } = asFailure(error);
  if (message !== "") warn(message);
  return exitCode;
}

// Node loads several modules at the first mention of `performance`, and only its clock is needed.
Object.assign(globalThis, { performance: { now: () => process.uptime() * 1000 } });

if (isWorker()) {
  serve();
} else {
  // All output is written by now, and exiting at once saves taking the heap apart.
  void main(process.argv.slice(2))
    .catch(report)
    .then((code) => process.exit(code));
}
