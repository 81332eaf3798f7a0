/**
 * `tsbtor coq`: writes a folder that `make` turns into a Coq theorem. The user names only the folder,
 * so a file in it is replaced only if it bears the mark of an earlier run.
 */
import { existsSync, lstatSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { isKeyword } from "../../coq/names";
import { MARK, theoremFiles } from "../../coq/project";
import { signatureFile } from "../../coq/signature";
import { readReplay } from "../../coq/steps";
import type { Arguments } from "../arguments";
import { causeOf, EXIT, Failure, usageError } from "../failure";
import { openInput } from "../host/input";
import { clearOutput, planOutputs, writeOutput } from "../host/output-file";
import { SignalCatcher, takeEvents } from "../host/signals";
import { warn } from "../host/streams";
import type { Subcommand } from "./subcommand";

export const coq: Subcommand = {
  operands: "[certificate]",
  summary: "Turn a certificate of unsat into a Coq theorem",
  flags: {
    out: { takes: "a folder", help: "The folder to write; `make` builds it" },
    name: { takes: "a name", help: "The Coq module that has the theorem; by default Problem" },
  },
  run,
};

const LIBRARY = "Tsbtor";

/** Names that every theorem's file uses for something else. */
const RESERVED = [LIBRARY, "Coq", "Statement"];

async function run({ operands, values }: Arguments): Promise<number> {
  const [input = "-", extra] = operands;
  const { out, name = "Problem" } = values as { out?: string; name?: string };
  if (extra !== undefined) throw usageError(`there is one operand too many: ${extra}`);
  if (out === undefined) throw usageError("--out must name the folder to write");
  checkName(name);
  const library = libraryFiles();

  const source = await openInput(input);
  const replay = readReplay(source);
  const { sections, refutations } = replay;
  if (refutations.length === 0) {
    throw new Failure(`${source.name}: no section is unsat, so there is no theorem to state`);
  }
  const files = theoremFiles(replay, name);
  const wanted = new Map([...files].map(([file, parts]) => [join(out, file), parts]));
  for (const path of wanted.keys()) checkReplaceable(path);
  const built = join(out, `${name}.vo`);
  if (existsSync(built) && !existsSync(join(out, `${name}.v`))) throw foreign(built);
  const isOurFolder = existsSync(join(out, "_CoqProject"));
  for (const [file, text] of library) {
    const path = join(out, LIBRARY, file);
    if (!isOurFolder && (contents(path) ?? text) !== text) throw foreign(path);
    wanted.set(path, [text]);
  }
  const present = [built, ...wanted.keys()].filter((path) => existsSync(path));
  const planned = planOutputs(present, [input], { derived: true });

  const signals = new SignalCatcher();
  signals.hold();
  // If the new theorem fails, an older one of the same name must not pass for it.
  if (present[0] === built) clearOutput(planned[0]);
  for (const [path, parts] of wanted) update(path, parts);
  if (refutations.length < sections) {
    warn(`no theorem for the sat sections: ${sections - refutations.length} of ${sections}`);
  }
  await takeEvents();
  return signals.exitCode ?? EXIT.ok;
}

/** The library is packed beside the commands. Its signature is made anew, so it cannot be stale. */
function libraryFiles(): Map<string, string> {
  const folder = join(__dirname, "../../checker/coq");
  try {
    const names = readdirSync(folder).filter((file) => /\.v$|^Makefile$/.test(file));
    const files = new Map(names.map((file) => [file, readFileSync(join(folder, file), "utf8")]));
    return files.set("Signature.v", signatureFile());
  } catch (error) {
    throw new Failure(`cannot read the Coq library in ${folder}: ${causeOf(error)}`);
  }
}

function checkName(name: string): void {
  if (!/^[A-Za-z]\w*$/.test(name)) {
    throw usageError(`--name takes a letter and then letters, digits or _, not "${name}"`);
  }
  if (name.endsWith("Data")) throw usageError("--name cannot end in Data");
  if (isKeyword(name) || RESERVED.includes(name)) {
    throw usageError(`--name cannot be ${name}, which Coq or the library uses`);
  }
}

function contents(path: string): string | undefined {
  try {
    const status = lstatSync(path, { throwIfNoEntry: false });
    if (status?.isFile() === false) throw new Error("it exists, and is not a plain file");
    return status && readFileSync(path, "utf8");
  } catch (error) {
    throw usageError(`cannot write ${path}: ${causeOf(error)}`);
  }
}

function checkReplaceable(path: string): void {
  if (contents(path)?.split("\n", 1)[0].includes(MARK) === false) throw foreign(path);
}

function foreign(path: string): Failure {
  return usageError(`cannot write ${path}: it exists, and tsbtor coq did not write it`);
}

/** A file that would not change keeps its date, so that make does not build it again. */
function update(path: string, parts: readonly string[]): void {
  if (parts.length === 1 && contents(path) === parts[0]) return;
  try {
    mkdirSync(dirname(path), { recursive: true });
  } catch (error) {
    throw usageError(`cannot write ${dirname(path)}: ${causeOf(error)}`);
  }
  const [output] = planOutputs([path], [], { derived: true });
  writeOutput(output, (sink) => parts.forEach((part) => sink(Buffer.from(part))));
}
