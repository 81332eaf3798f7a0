// Files and the standard streams. All is synchronous, since the checker pulls its input a piece at a
// time and so never holds a certificate whole.
import { constants } from "node:buffer";
import { closeSync, openSync, readdirSync, readSync, statSync, writeSync } from "node:fs";
import { join } from "node:path";
import { getSystemErrorMap } from "node:util";
import { gunzipSync } from "node:zlib";
import { keepTable, LimitReached, spend, unpackWithinLimits } from "../support/limits";

const CHUNK = 1 << 16;

/** The first bytes of compressed data, in hexadecimal. Node has a decoder only for gzip. */
const COMPRESSORS = Object.entries({
  gzip: /^1f8b/,
  xz: /^fd377a585a00/,
  zstd: /^(28b52ffd|5.2a4d18)/,
  bzip2: /^425a683[1-9]/,
});
const LONGEST_SIGNATURE = 6;

/** Repeats a read or write that a non-blocking pipe is not ready for. */
function patiently(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      spend(16 * CHUNK);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

/** Each block but the last is long enough to tell a compressor by, however a pipe delivers it. */
function* blocks(descriptor: number): Generator<Uint8Array> {
  const buffer = new Uint8Array(CHUNK);
  let length = 0;
  for (;;) {
    const size = patiently(() => readSync(descriptor, buffer.subarray(length)));
    spend(16 * size);
    length += size;
    if (size > 0 && length < LONGEST_SIGNATURE) continue;
    yield buffer.subarray(0, length);
    if (size === 0) return;
    length = 0;
  }
}

/** The bytes behind a descriptor, unpacked. */
function* unpacked(descriptor: number): Generator<Uint8Array> {
  const rest = blocks(descriptor);
  const first: Uint8Array = rest.next().value;
  const signature = Buffer.from(first.subarray(0, LONGEST_SIGNATURE)).toString("hex");
  const [packer] = COMPRESSORS.find(([, pattern]) => pattern.test(signature)) ?? [];
  if (packer === undefined) {
    yield first;
    return yield* rest;
  }
  if (packer !== "gzip") {
    throw new Error(`this is ${packer} data, which tscheck does not unpack: use ${packer} -dc`);
  }
  // Node has no decoder that is both synchronous and streaming, so the data is held whole.
  const parts = [first.slice(), ...Array.from(rest, (block) => block.slice())];
  keepTable(parts.reduce((size, part) => size + part.length, 0));
  const packed = Buffer.concat(parts);
  yield unpackWithinLimits((mostBytes) =>
    gunzipSync(packed, { maxOutputLength: Math.min(mostBytes, constants.MAX_LENGTH) }),
  );
}

/** An error that names the path, and the cause in the system's words. */
function failureAt(path: string, error: unknown): Error {
  const { errno, syscall, message } = error as NodeJS.ErrnoException;
  return new Error(`${path}: ${(syscall && getSystemErrorMap().get(errno!)?.[1]) || message}`);
}

/** A file's bytes, chunk by chunk; "-" is standard input. It is opened when they are asked for. */
export class InputFile implements Iterable<Uint8Array> {
  private opened: number | undefined;

  constructor(private readonly path: string) {}

  *[Symbol.iterator](): Generator<Uint8Array> {
    try {
      if (this.path !== "-") this.opened = openSync(this.path, "r");
      yield* unpacked(this.opened ?? 0);
    } catch (error) {
      throw error instanceof LimitReached ? error : failureAt(this.path, error);
    }
  }

  close(): void {
    if (this.opened !== undefined) closeSync(this.opened);
  }
}

/** A path that cannot be examined is no folder. Reading it as a file will say what is wrong. */
export function isFolder(path: string): boolean {
  try {
    return path !== "-" && statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** The names of a folder's files, in order. One that starts with a dot is still being written. */
export function filesIn(folder: string): string[] {
  try {
    const names = readdirSync(folder).sort();
    return names.filter((name) => !name.startsWith(".") && !isFolder(join(folder, name)));
  } catch (error) {
    throw failureAt(folder, error);
  }
}

/** Writes at once, so that a long statement does not pile up in memory behind a slow reader. */
export function print(line: string, descriptor: 1 | 2 = 1): void {
  const bytes = Buffer.from(`${line}\n`);
  for (let at = 0; at < bytes.length;) at += patiently(() => writeSync(descriptor, bytes, at));
}

export function warn(line: string): void {
  print(`tscheck: ${line}`, 2);
}
