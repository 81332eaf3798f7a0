/**
 * Help and shell completion, which yargs writes from our tables of flags. It is loaded only for these,
 * and never parses an ordinary command line: see arguments.ts.
 */
import type { Argv, Options as Declaration } from "yargs";
import { rangeText } from "../script/option-values";
import { type Flag, type Flags, isSwitch } from "./arguments";
import { optionFlags } from "./config";
import { solve } from "./commands/solve";
import { print } from "./host/streams";
import type { Subcommand } from "./commands/subcommand";
import { SUBCOMMANDS } from "./commands/subcommands";

// yosys-smtbmc looks for --lang in the help, to tell which flags a Bitwuzla takes.
const EPILOGUE = `The flags that clients give to Boolector and Bitwuzla are taken too, such as --smt2, \
--lang, -i, -m and --produce-models. "tsbtor COMMAND --help" describes a command.`;

function declaration(flag: Flag, group: string): Declaration {
  const common = { group, describe: flag.help, alias: flag.short };
  if ("takes" in flag) return { ...common, type: "string" };
  if ("choices" in flag) return { ...common, choices: flag.choices, default: flag.default };
  if (isSwitch(flag)) return { ...common, type: "boolean", default: flag.default || undefined };
  const narrow = "max" in flag && flag.max < 2 ** 31 - 1;
  const describe = narrow ? `${flag.help} (${rangeText(flag)})` : flag.help;
  return { ...common, describe, type: "number", default: flag.default };
}

function declare(parser: Argv, command: Subcommand): Argv {
  const add = (table: Flags, group: string): void => {
    for (const [name, flag] of Object.entries(table)) parser.option(name, declaration(flag, group));
  };
  add({ ...command.flags, ...command.extends?.flags }, "Flags:");
  if (command.takesOptions) add(optionFlags(), "Solver options (--no-NAME turns a switch off):");
  return parser;
}

async function parserOf(name: string | undefined): Promise<Argv> {
  const { default: yargs } = await import("yargs");
  const parser = yargs([]).scriptName("tsbtor").locale("en").alias("help", "h").exitProcess(false);
  parser.wrap(Math.min(process.stdout.columns || 100, 100));
  const command = name === undefined ? solve : SUBCOMMANDS[name];
  const call = ["$0", name, "[flags]", command.operands].filter(Boolean).join(" ");
  declare(parser.usage(`Usage: ${call}\n\n${command.summary}`), command);
  if (name !== undefined) return parser;
  for (const [each, { operands, summary }] of Object.entries(SUBCOMMANDS)) {
    parser.command(`${each} ${operands}`, summary, (inner) => declare(inner, SUBCOMMANDS[each]));
  }
  return parser.completion("completion", "Print a script for shell completion").epilogue(EPILOGUE);
}

export async function printHelp(name: string | undefined): Promise<void> {
  print(await (await parserOf(name)).getHelp());
}

/** Prints the completion script, or answers the question that it asks. */
export async function complete(words: readonly string[]): Promise<void> {
  await (await parserOf(undefined)).parseAsync([...words]);
}
