/**
 * Compiles the SAT core when it is first needed, and keeps a pool of its instances. A certificate
 * may prove thousands of small lemmas, each with a SAT solver of its own, and resetting an instance
 * costs less than making one.
 */
import type { ClauseId } from "../proof/trace";
import { CORE_BASE64 } from "./core.generated";
import type { Counter, Status } from "./core/protocol";

/** The exports of `core/index.ts`. Booleans come back as 0 or 1, and addresses as signed numbers. */
export interface Core {
  readonly memory: { readonly buffer: ArrayBuffer };
  reset(seed: number, techniques: number, interval: number, recording: boolean): void;
  reserveInbox(size: number): number;
  newVariables(amount: number, total: number): void;
  addClause(size: number): ClauseId;
  start(assumptionCount: number): void;
  step(conflictBudget: number): Status;
  isTrue(literal: number): number;
  finalClause(): ClauseId;
  failedCount(): number;
  failedAt(index: number): number;
  takeRecords(): number;
  recordsAddress(): number;
  counter(which: Counter): number;
  bytesUsed(): number;
}

const MAX_IDLE = 8;
/** WebAssembly memory never shrinks, so a larger instance is left to the garbage collector. */
const MAX_IDLE_BYTES = 8 << 20;

let compiled: WebAssembly.Module | undefined;
const idle: Core[] = [];

function compile(): WebAssembly.Module {
  const text = atob(CORE_BASE64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new WebAssembly.Module(bytes);
}

function exhausted(): never {
  throw new RangeError("the SAT core is out of memory");
}

/** An instance in any state: the caller must reset it. */
export function acquireCore(): Core {
  if (idle.length > 0) return idle.pop()!;
  const instance = new WebAssembly.Instance((compiled ??= compile()), { memory: { exhausted } });
  return instance.exports as unknown as Core;
}

export function releaseCore(core: Core): void {
  if (idle.length < MAX_IDLE && core.memory.buffer.byteLength <= MAX_IDLE_BYTES) idle.push(core);
}
