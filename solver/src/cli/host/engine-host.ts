/**
 * What the solver needs from Node and cannot import itself, since it also runs in browsers: a place on
 * disk for a proof's trace that is too long for memory, and figures on how much memory is in use.
 */
import { closeSync, openSync, readSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import type { Spool } from "../../proof/trace";
import { builtin } from "./builtins";
import { causeOf, Failure } from "../failure";
import { writeAll } from "./streams";

/** Keeps chunks of a trace in one temporary file, which is made when the first one comes. */
export class DiskSpool implements Spool {
  private readonly chunks: { position: number; length: number }[] = [];
  private size = 0;
  private descriptor: number | undefined;

  write(chunk: Uint8Array): number {
    const { length } = chunk;
    try {
      writeAll((this.descriptor ??= namelessFile()), chunk);
    } catch (error) {
      throw new Failure(`cannot keep the proof's trace in ${tmpdir()}: ${causeOf(error)}`);
    }
    this.size += length;
    return this.chunks.push({ position: this.size - length, length }) - 1;
  }

  read(handle: number, bytes: Uint8Array): void {
    const chunk = this.chunks[handle];
    if (readSync(this.descriptor!, bytes, 0, chunk.length, chunk.position) < chunk.length) {
      throw new Failure(`the proof's trace in ${tmpdir()} was cut short`);
    }
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
  }
}

function tmpdir(): string {
  return builtin("os").tmpdir();
}

/** A file that goes away with its descriptor, however the process ends. */
function namelessFile(): number {
  const path = join(tmpdir(), `tsbtor-${process.pid}-${Math.random().toString(36).slice(2)}`);
  const descriptor = openSync(path, "wx+", 0o600);
  unlinkSync(path);
  return descriptor;
}

export function memoryInUse(): number {
  return process.memoryUsage.rss();
}

/** Below this many bytes the heap cannot be full, and V8 need not be asked. */
const SMALL = 64 * 2 ** 20;

/** V8 aborts the process when its heap is full, so work has to stop well before. */
export function heapIsNearlyFull(): boolean {
  if (memoryInUse() < SMALL) return false;
  const { used_heap_size: used, heap_size_limit: limit } = builtin("v8").getHeapStatistics();
  // The limit includes the young generation, where long-lived objects cannot stay.
  const young = 48 * 2 ** 20;
  return used > 0.75 * Math.max(limit - young, limit / 4);
}
