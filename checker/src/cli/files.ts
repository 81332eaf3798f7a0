import { openSync, readSync, writeSync } from "node:fs";
import { getSystemErrorMap } from "node:util";
import { getHeapStatistics } from "node:v8";
import { gunzipSync } from "node:zlib";

const CHUNK = 1 << 16;
const NO_MEMORY = "out of memory: NODE_OPTIONS=--max-old-space-size=MB allows more";

/** Repeats a read or write that a non-blocking pipe is not ready for. */
function patiently(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

function* blocks(file: number): Generator<Uint8Array> {
  const buffer = new Uint8Array(CHUNK);
  for (let size; (size = patiently(() => readSync(file, buffer))) > 0;)
    yield buffer.subarray(0, size);
}

/** Hands out bytes a chunk at a time, while there is room: V8 aborts when its heap is full. */
function* withinHeap(bytes: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += CHUNK) {
    const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
    // The limit counts 48 MiB for new objects, where a term or a fact cannot stay.
    if (used > 0.8 * Math.max(limit - 48 * 2 ** 20, limit / 4)) throw new Error(NO_MEMORY);
    yield bytes.subarray(at, at + CHUNK);
  }
}

/** A file's bytes, chunk by chunk; "-" is standard input. Only a gzipped file is held whole. */
export function* readFile(path: string): Generator<Uint8Array> {
  try {
    const rest = blocks(path === "-" ? 0 : openSync(path, "r"));
    const first: Uint8Array = rest.next().value ?? new Uint8Array(0);
    if (first[0] === 0x1f && first[1] === 0x8b) {
      const parts = [first.slice(), ...Array.from(rest, (block) => block.slice())];
      yield* withinHeap(gunzipSync(Buffer.concat(parts)));
    } else for (const part of [[first], rest]) for (const block of part) yield* withinHeap(block);
  } catch (error) {
    const { errno, syscall, message } = error as NodeJS.ErrnoException;
    throw new Error(`${path}: ${(syscall && getSystemErrorMap().get(errno!)?.[1]) || message}`);
  }
}

/** Writes at once, so that a long statement does not pile up in memory behind a slow reader. */
export function writeLine(file: 1 | 2, line: string): void {
  const bytes = Buffer.from(`${line}\n`);
  for (let at = 0; at < bytes.length;) at += patiently(() => writeSync(file, bytes, at));
}
