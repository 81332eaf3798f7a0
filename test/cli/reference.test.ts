// Writes docs/options.md and the schema of --config from the tables: `npm run reference`.
import { join } from "node:path";
import { format, resolveConfig } from "prettier";
import { expect, test } from "vitest";
import type { Flag, Flags } from "../../solver/src/cli/arguments";
import { optionsSchema } from "../../solver/src/cli/config";
import { solve } from "../../solver/src/cli/commands/solve";
import { SUBCOMMANDS } from "../../solver/src/cli/commands/subcommands";
import { OPTIONS } from "../../solver/src/procedures/options";
import { kebabCase } from "../../solver/src/script/option-values";
import { ROOT } from "../support/build";

const INTRODUCTION = `# Options and flags

<!-- Written by \`npm run reference\` from solver/src/procedures/options.ts and solver/src/cli. -->

## Options of the solver

An option has one meaning wherever it is set:

| Where | Written as |
| - | - |
| The command line | \`--time-limit 500\`; a switch is \`--skeleton\` or \`--no-skeleton\` |
| SMT-LIB | \`(set-option :time-limit 500)\` |
| \`--config FILE\` ([schema](../solver/schemas/options.schema.json)) | \`{ "timeLimit": 500 }\` |
| [The library](library.md) | \`new Solver({ timeLimit: 500 })\` |

\`set-option\` overrides a flag, and a flag overrides the file. After the first check, only the limits
and the seed can change.`;

const ALSO_OPTIONS = " It also takes the solver's options, and `--config`.";
const ALSO_FLAGS =
  " It also takes all that `tsbtor` takes, and [that program's flags](clients.md).";

function values(flag: Flag): string {
  if ("takes" in flag) return flag.takes;
  if ("choices" in flag) return flag.choices.map((choice) => `\`${choice}\``).join(", ");
  if (!("min" in flag)) return "switch";
  return flag.max >= 2 ** 31 - 1 ? `from ${flag.min}` : `${flag.min} to ${flag.max}`;
}

function table(flags: Flags, name: (key: string) => string): string {
  const rows = Object.entries(flags).map(([key, flag]) => {
    const initial = "default" in flag ? `\`${flag.default}\`` : "";
    const short = flag.short ? `, \`-${flag.short}\`` : "";
    const meaning = flag.help.replaceAll("|", "\\|");
    return `| \`${name(key)}\`${short} | ${values(flag)} | ${initial} | ${meaning} |`;
  });
  return ["| Name | Values | Default | Meaning |", "| - | - | - | - |", ...rows].join("\n");
}

function page(): string {
  const commands = [["", solve] as const, ...Object.entries(SUBCOMMANDS)].flatMap(
    ([name, { operands, summary, flags, takesOptions, extends: base }]) => [
      `## \`${["tsbtor", name, operands].filter(Boolean).join(" ")}\``,
      `${summary}.${base ? ALSO_FLAGS : takesOptions ? ALSO_OPTIONS : ""}`,
      ...(Object.keys(flags).length > 0 ? [table(flags, (flag) => `--${flag}`)] : []),
    ],
  );
  return [INTRODUCTION, table(OPTIONS, kebabCase), ...commands].join("\n\n");
}

test.each([
  ["docs/options.md", page()],
  ["solver/schemas/options.schema.json", JSON.stringify(optionsSchema())],
])("%s is current (if not: npm run reference)", async (name, text) => {
  const filepath = join(ROOT, name);
  const formatted = await format(text, { ...(await resolveConfig(filepath)), filepath });
  await expect(formatted).toMatchFileSnapshot(filepath);
});
