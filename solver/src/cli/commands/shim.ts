import * as fs from "node:fs";
import { join, resolve } from "node:path";
import { causeOf, EXIT, Failure, usageError } from "../failure";
import { writeOutput } from "../host/output-file";
import { print } from "../host/streams";
import type { Subcommand } from "./subcommand";

/** The programs that tsbtor stands in for, with the words that go before their arguments. */
const LAUNCHERS: Record<string, string[]> = {
  boolector: [],
  bitwuzla: [],
  cadical: ["cadical"],
  btormc: ["btormc"],
};

const MARK = "Written by tsbtor shim.";

export const shim: Subcommand = {
  operands: "<directory>",
  summary: `Write launchers called ${Object.keys(LAUNCHERS).join(", ")}`,
  flags: {},
  run: ({ operands }) => {
    if (operands.length !== 1) throw usageError("shim takes one directory");
    const launchers = Object.entries(LAUNCHERS).map(([name, words]) =>
      launcher(join(resolve(operands[0]), name), [process.execPath, __filename, ...words]),
    );
    try {
      fs.mkdirSync(operands[0], { recursive: true });
      launchers.forEach(({ path }) => expectReplaceable(path));
    } catch (error) {
      throw new Failure(`cannot write launchers in ${operands[0]}: ${causeOf(error)}`);
    }
    for (const { path, text } of launchers) {
      writeOutput(path, (sink) => sink(Buffer.from(text)));
      fs.chmodSync(path, 0o755);
      print(path);
    }
    return EXIT.ok;
  },
};

function launcher(path: string, command: readonly string[]): { path: string; text: string } {
  if (process.platform === "win32") {
    const words = command.map((word) => `"${word.replaceAll("%", "%%")}"`);
    return { path: `${path}.cmd`, text: `@rem ${MARK}\r\n@${words.join(" ")} %*\r\n` };
  }
  const words = command.map((word) => `'${word.replaceAll("'", "'\\''")}'`);
  return { path, text: `#!/bin/sh\n# ${MARK}\nexec ${words.join(" ")} "$@"\n` };
}

/** The real program of that name is never overwritten. */
function expectReplaceable(path: string): void {
  if (!fs.existsSync(path) || fs.readFileSync(path).subarray(0, 64).includes(MARK)) return;
  throw new Error(`${path} exists, and is not a launcher of tsbtor`);
}
