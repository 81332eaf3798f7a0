import type { Sink } from "@tsbtor/proofs-format/writer";
import * as fs from "node:fs";
import { dirname, resolve } from "node:path";
import { causeOf, Failure, usageError } from "./failure";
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
  const status = path === "-" ? fs.fstatSync(0) : fs.statSync(path, { throwIfNoEntry: false });
  return status?.isFile() ? `${status.dev}:${status.ino}` : resolve(path);
}

/** Makes sure that the outputs can be written, and removes what an earlier run left there. */
export function prepareOutputs(outputs: readonly string[], inputs: readonly string[]): void {
  const files = outputs.filter((path) => !isStandardOutput(path));
  for (const [i, path] of files.entries()) {
    try {
      if (isStream(path)) continue;
      const same = (other: string): boolean => identity(other) === identity(path);
      if (inputs.some(same)) throw new Error("it is the input");
      if (files.slice(i + 1).some(same)) throw new Error("two outputs have this name");
      const target = destination(path);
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
    const target = isStream(path) ? undefined : destination(path);
    partial = target && `${target}.${process.pid}.partial`;
    const descriptor = fs.openSync(partial ?? path, "w");
    try {
      produce((bytes) => writeAll(descriptor, bytes));
    } finally {
      fs.closeSync(descriptor);
    }
    if (partial !== undefined) fs.renameSync(partial, target!);
  } catch (error) {
    if (partial !== undefined) fs.rmSync(partial, { force: true });
    throw error instanceof Failure ? error : new Failure(`cannot write ${path}: ${causeOf(error)}`);
  }
}
