/**
 * `tsbtor shim`: most clients look for their solver on the PATH under a fixed name. This writes a small
 * script under each such name, which runs the subcommand that has that program's command line.
 */
import { chmodSync, lstatSync, mkdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { causeOf, EXIT, Failure, usageError } from "../failure";
import { planOutputs, writeOutput } from "../host/output-file";
import { print } from "../host/streams";
import type { Subcommand } from "./subcommand";

/** The programs that tsbtor stands in for. Each is also the name of a subcommand. */
const LAUNCHERS = ["boolector", "bitwuzla", "yices-smt2", "cadical", "btormc", "btorsim"];

const MARK = "Written by tsbtor shim.";

export const shim: Subcommand = {
  operands: "<directory>",
  summary: `Write launchers called ${LAUNCHERS.join(", ")}`,
  flags: {},
  run: ({ operands }) => {
    if (operands.length !== 1) throw usageError("shim takes one directory");
    const launchers = LAUNCHERS.map((name) =>
      launcher(join(resolve(operands[0]), name), [process.execPath, __filename, name]),
    );
    try {
      mkdirSync(operands[0], { recursive: true });
      launchers.forEach(({ path }) => expectReplaceable(path));
    } catch (error) {
      throw new Failure(`cannot write launchers in ${operands[0]}: ${causeOf(error)}`);
    }
    for (const { path, text } of launchers) {
      writeOutput(planOutputs([path], [])[0], (sink) => sink(Buffer.from(text)));
      chmodSync(path, 0o755);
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
  const status = lstatSync(path, { throwIfNoEntry: false });
  if (status === undefined) return;
  if (status.isFile() && readFileSync(path).subarray(0, 64).includes(MARK)) return;
  throw new Error(`${path} exists, and is not a launcher of tsbtor`);
}
