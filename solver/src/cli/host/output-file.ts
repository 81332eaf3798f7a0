import type { Sink } from "@tsbtor/proofs-format/writer";
import * as fs from "node:fs";
import { dirname, resolve } from "node:path";
import { asFailure, causeOf, errorCode, Failure, usageError } from "../failure";
import { write, writeAll } from "./streams";

/** Where a path leads, even through a link whose target does not exist. */
function destination(path: string): string {
  const isLink = fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? destination(resolve(dirname(path), fs.readlinkSync(path))) : path;
}

/** Whether a path is a device or a pipe, which can be written to but not replaced. */
function isStream(path: string): boolean {
  const status = fs.statSync(path, { throwIfNoEntry: false });
  if (status?.isDirectory()) throw new Error("it is a directory");
  return status !== undefined && !status.isFile();
}

function isStandardOutput(path: string): boolean {
  return path === "-" || path === "/dev/stdout";
}

function identity(path: string): string {
  try {
    const status = path === "-" ? fs.fstatSync(0) : fs.statSync(path);
    return `${status.dev}:${status.ino}`;
  } catch {
    return resolve(path);
  }
}

function partialName(path: string): string {
  return `${destination(path)}.${process.pid}.partial`;
}

/** Removes what a thread that was ended while writing this output has left. */
export function discardPartial(path: string): void {
  fs.rmSync(partialName(path), { force: true });
}

/** Makes sure that the outputs can be written, and removes what an earlier run left there. */
export function prepareOutputs(outputs: readonly string[], inputs: readonly string[]): void {
  if (outputs.length === 0) return;
  const read = new Set(inputs.map(identity));
  const targets = new Set<string>();
  for (const path of outputs) {
    try {
      if (isStandardOutput(path) || isStream(path)) continue;
      if (read.has(identity(path))) throw new Error("it is the input");
      const target = resolve(destination(path));
      if (targets.has(target)) throw new Error("two outputs have this name");
      targets.add(target);
      fs.accessSync(dirname(target), fs.constants.W_OK);
      if (fs.existsSync(target)) fs.unlinkSync(target);
    } catch (error) {
      throw usageError(`cannot write ${path}: ${causeOf(error)}`);
    }
  }
}

/** Writes a file so that it appears whole or not at all. */
export function writeOutput(path: string, produce: (sink: Sink) => void): void {
  if (isStandardOutput(path)) return produce(write);
  let partial: string | undefined;
  try {
    if (!isStream(path)) partial = partialName(path);
    const descriptor = fs.openSync(partial ?? path, "w");
    try {
      produce((bytes) => writeAll(descriptor, bytes));
    } finally {
      fs.closeSync(descriptor);
    }
    if (partial !== undefined) fs.renameSync(partial, destination(path));
  } catch (error) {
    if (partial !== undefined) fs.rmSync(partial, { force: true });
    const isSystem = errorCode(error)?.startsWith("E");
    const cause = isSystem ? causeOf(error) : asFailure(error).message;
    throw new Failure(`cannot write ${path}: ${cause}`);
  }
}
