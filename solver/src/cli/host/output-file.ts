/**
 * Writing an output without losing anything else. An output is planned first, which finds out what
 * its name leads to and refuses it if that is an input. Only a plain file is ever removed or replaced:
 * it is written under a temporary name and then renamed, so that it appears whole or not at all.
 * Descriptors, devices and pipes are written through.
 */
import type { Sink } from "@tsbtor/proofs-format/writer";
import {
  accessSync,
  closeSync,
  constants,
  lstatSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  truncateSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { asFailure, causeOf, errorCode, Failure, usageError } from "../failure";
import { gzipping, splitName } from "./compression";
import { expectInherited, follow, identity } from "./paths";
import { warn, write, writeAll } from "./streams";

/** Where an output goes. It is plain data, so that it can be sent to a worker. */
export type Output = { readonly name: string } & (
  | { readonly kind: "descriptor"; readonly descriptor: number }
  /** A device, a pipe, or a file that another process has open. */
  | { readonly kind: "stream"; readonly path: string }
  /** A plain file that stays the same file, because whoever made it may hold it open. */
  | { readonly kind: "overwrite"; readonly path: string }
  | {
      readonly kind: "replace";
      readonly path: string;
      readonly temporary: string;
      /** The permissions of the file that it replaces. */
      readonly mode?: number;
    }
);

export interface OutputRules {
  /** Whether a file that exists is overwritten where it is, rather than replaced by a new one. */
  readonly inPlace?: boolean;
  /** Whether tsbtor chose the names, inside a folder. It then follows no link that it finds there. */
  readonly derived?: boolean;
}

/** Finds out where the outputs go, and that they can be written. It changes nothing. */
export function planOutputs(
  names: readonly string[],
  inputs: readonly string[],
  rules: OutputRules = {},
): Output[] {
  if (names.length === 0) return [];
  const read = new Set(inputs.map((input) => identity(input === "-" ? 0 : input)));
  const taken = new Map<string, Output>();
  return names.map((name) => {
    try {
      const output = planOutput(name, rules);
      const isDescriptor = output.kind === "descriptor";
      const file = identity(isDescriptor ? output.descriptor : output.path);
      if (file !== undefined && read.has(file)) throw new Error("it is the input");
      const key = file ?? (isDescriptor ? name : output.path);
      const other = taken.get(key);
      if (other !== undefined && (isPlainFile(output) || isPlainFile(other))) {
        throw new Error("two outputs have this name");
      }
      taken.set(key, output);
      const { compression = "gz" } = splitName(name);
      if (compression !== "gz") warn(`${name} will not be compressed: only .gz outputs are`);
      return output;
    } catch (error) {
      throw usageError(`cannot write ${name}: ${causeOf(error)}`);
    }
  });
}

function planOutput(name: string, { inPlace, derived }: OutputRules): Output {
  if (derived && lstatSync(name, { throwIfNoEntry: false })?.isFile() === false) {
    throw new Error("it exists, and is not a plain file");
  }
  const target = name === "-" ? 1 : follow(name);
  if (typeof target === "number") {
    expectInherited(target);
    return { name, kind: "descriptor", descriptor: target };
  }
  const { path, isBorrowed } = target;
  const status = statSync(path, { throwIfNoEntry: false });
  if (status?.isDirectory() || /[/\\]$/.test(name)) throw new Error("it is a directory");
  if (status !== undefined) {
    accessSync(path, constants.W_OK);
    if (isBorrowed || !status.isFile()) return { name, kind: "stream", path };
    // After `--proof log >log`, replacing the file would lose all that is printed.
    const descriptor = [1, 2].find((standard) => identity(standard) === identity(path));
    if (descriptor !== undefined) return { name, kind: "descriptor", descriptor };
    if (inPlace) return { name, kind: "overwrite", path };
  }
  accessSync(dirname(path), constants.W_OK);
  return { name, kind: "replace", path, temporary: temporaryName(path), mode: status?.mode };
}

function isPlainFile(output: Output): output is Extract<Output, { kind: "replace" | "overwrite" }> {
  return output.kind === "replace" || output.kind === "overwrite";
}

/** A hidden name beside a file. A process id would not do, since containers repeat theirs. */
function temporaryName(path: string): string {
  return join(dirname(path), `.${basename(path).slice(0, 48)}.${randomWord()}.partial`);
}

export function randomWord(): string {
  return Math.random().toString(36).slice(2, 10);
}

/** Refuses to write evidence to what is probably the problem, given where the evidence was meant. */
export function expectNoProblem(flag: string, name: string): void {
  const { extension } = splitName(name);
  if (!/^(smt2?|btor2?|cnf|dimacs)$/.test(extension)) return;
  if (flag === "cnf" && /^(cnf|dimacs)$/.test(extension)) return;
  throw usageError(`--${flag} takes the file to write, and ${name} is named like a problem`);
}

/** Clears away what an earlier run left, so that it cannot pass for this run's evidence. */
export function clearOutput(output: Output): void {
  try {
    if (output.kind === "replace") rmSync(output.path, { force: true });
    if (output.kind === "overwrite") truncateSync(output.path);
  } catch (error) {
    throw usageError(`cannot write ${output.name}: ${causeOf(error)}`);
  }
}

/** Removes what a thread has left that was ended while writing this output. */
export function discardPartial(output: Output): void {
  if (output.kind === "replace") rmSync(output.temporary, { force: true });
}

/** Writes what `produce` gives, gzipped if the output's name ends in `.gz`. */
export function writeOutput(output: Output, produce: (sink: Sink) => void): void {
  const content = splitName(output.name).compression === "gz" ? gzipping(produce) : produce;
  if (output.kind === "descriptor" && output.descriptor === 1) return content(write);
  try {
    if (output.kind === "descriptor") content((bytes) => writeAll(output.descriptor, bytes));
    else if (output.kind === "replace") replaceFile(output, content);
    else writeFile(output.path, output.kind === "stream" ? "a" : "w", content);
  } catch (error) {
    if (output.kind === "overwrite") clearOutput(output);
    discardPartial(output);
    const isSystem = errorCode(error)?.startsWith("E");
    const cause = isSystem ? causeOf(error) : asFailure(error).message;
    throw new Failure(`cannot write ${output.name}: ${cause}`);
  }
}

function replaceFile(
  { path, temporary, mode }: Extract<Output, { kind: "replace" }>,
  produce: (sink: Sink) => void,
): void {
  writeFile(temporary, "wx", produce, mode === undefined ? undefined : mode & 0o777);
  renameSync(temporary, path);
}

function writeFile(
  path: string,
  flags: string,
  produce: (sink: Sink) => void,
  mode?: number,
): void {
  const descriptor = openSync(path, flags, mode);
  try {
    produce((bytes) => writeAll(descriptor, bytes));
  } finally {
    closeSync(descriptor);
  }
}
