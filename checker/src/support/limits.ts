// Limits on time and memory. A certificate of a few lines can ask for any amount of work, and
// JavaScript can neither interrupt a computation nor survive a full heap. So the checker meters
// itself: reading pays for the work that is proportional to the text, and every other loop or
// allocation calls `spend`, `borrow` or `keep` first. Now and then one of these looks at the clock
// and the memory, and ends the check by throwing.
//
// Soundness does not rest on this file. These functions return nothing, and only `withinLimits`
// catches what they throw, so an auditor may read past every call of them.
import { measureMemory } from "./host";

export interface Limits {
  /** Milliseconds from the start of the check; 0 is no limit. */
  readonly timeLimit?: number;
  /**
   * Megabytes; 0 is no limit. In Node this bounds the whole process. In a browser, which does not
   * tell its memory, it bounds the checker's estimate of its own data.
   */
  readonly memoryLimit?: number;
}

/** Why a check ended without a verdict. The certificate may be right or wrong. */
export interface Limit {
  /** `size` is a table, number or text that is larger than JavaScript allows. */
  readonly kind: "time" | "memory" | "size";
  readonly message: string;
}

export class LimitReached extends Error {
  readonly limit: Limit;

  constructor(kind: Limit["kind"], message: string) {
    super(message);
    this.limit = { kind, message };
  }
}

const MB = 2 ** 20;
/** Work is counted in bytes read or written. This much takes a few milliseconds. */
const WORK_BETWEEN_LOOKS = MB;
/** V8 aborts, and does not throw, when a list grows to about twice this. */
const LONGEST_LIST = 2 ** 26;
/** V8's heap limit includes this much for new objects, where nothing can stay. */
const NURSERY = 48 * MB;
/** Slower than zlib unpacks, and faster than a certificate is checked. */
const UNPACKED_PER_MS = 200_000;
/** What a host that does not tell its memory is taken to have. */
const ASSUMED_MEMORY = 2048 * MB;

class Meter {
  readonly deadline: number;
  /** The work until the next look at the clock and the memory. */
  workLeft = WORK_BETWEEN_LOOKS;
  /** The bytes announced so far. They count only where the host does not tell its memory. */
  kept = 0;
  borrowed = 0;

  constructor(
    readonly timeLimit: number,
    readonly memoryLimit: number,
  ) {
    this.deadline = performance.now() + timeLimit;
  }
}

/** Outside a check, as when the signature is loaded, there are no limits. */
const IDLE = new Meter(Infinity, Infinity);

/** The meter of the check that is running. A check is synchronous, so one meter serves. */
let meter = IDLE;

/** Runs a check, and gives the limit that ended it, if one did. */
export function withinLimits(limits: Limits, check: () => void): Limit | undefined {
  const outer = meter;
  meter = new Meter(limits.timeLimit || Infinity, limits.memoryLimit || Infinity);
  try {
    check();
    return undefined;
  } catch (error) {
    if (error instanceof LimitReached) return error.limit;
    // This is how JavaScript refuses a map, bigint, string, typed array or call stack.
    if (!(error instanceof RangeError)) throw error;
    return { kind: "size", message: `too large: ${error.message}` };
  } finally {
    meter = outer;
  }
}

/** Announces work that takes time, and no memory to speak of. */
export function spend(bytes: number): void {
  meter.workLeft -= bytes;
  if (meter.workLeft < 0) look(0);
}

/** Announces memory that is needed until the current command of the certificate ends. */
export function borrow(bytes: number): void {
  meter.workLeft -= bytes;
  if (meter.workLeft < 0) look(bytes);
  meter.borrowed += bytes;
}

export function endBorrowing(): void {
  meter.borrowed = 0;
}

/** Announces memory that is needed until the check ends. */
export function keep(bytes: number, onHeap = bytes): void {
  meter.workLeft -= bytes;
  if (meter.workLeft < 0) look(bytes, onHeap);
  meter.kept += bytes;
}

/** As `keep`, for a typed array, which lies outside V8's heap. */
export function keepTable(bytes: number): void {
  keep(bytes, 0);
}

/** Announces that a list of this length gets another item, which may move it to a larger place. */
export function lengthen(length: number): void {
  if (length >= LONGEST_LIST) throw new RangeError("a list has 2^26 items");
  if (length > 0 && length % 2 ** 16 === 0) look(12 * length);
}

/**
 * Runs a decompressor, which cannot be interrupted, and tells it the most bytes that the limits leave
 * time and room for. It must throw a RangeError if there are more.
 */
export function unpackWithinLimits<T>(unpack: (mostBytes: number) => T): T {
  const { deadline, memoryLimit } = meter;
  const inTime = (deadline - performance.now()) * UNPACKED_PER_MS;
  const memory = measureMemory();
  const room = Math.min(memoryLimit * MB, memory?.physical ?? Infinity) - (memory?.resident ?? 0);
  // For a moment the result exists twice: in pieces, and joined.
  const inMemory = room / 2;
  try {
    return unpack(Math.max(1, Math.floor(Math.min(inTime, inMemory))));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw inTime < inMemory ? timeIsUp() : memoryIsFull();
  }
}

function timeIsUp(): LimitReached {
  return new LimitReached("time", `the time limit of ${meter.timeLimit} ms was reached`);
}

function memoryIsFull(): LimitReached {
  if (meter.memoryLimit === Infinity) return new LimitReached("memory", "out of memory");
  return new LimitReached("memory", `the memory limit of ${meter.memoryLimit} MB was reached`);
}

/** Throws if the time is up, or if there is no room for `wanted` more bytes. */
function look(wanted: number, wantedOnHeap = wanted): void {
  const { memoryLimit, deadline, kept, borrowed } = meter;
  meter.workLeft = WORK_BETWEEN_LOOKS;
  if (meter === IDLE) return;
  if (performance.now() > deadline) throw timeIsUp();
  const memory = measureMemory();
  if (!memory) {
    const allowed = memoryLimit < Infinity ? memoryLimit * MB : ASSUMED_MEMORY;
    if (kept + borrowed + wanted > allowed) throw memoryIsFull();
    return;
  }
  const needed = memory.resident + wanted;
  if (needed > memoryLimit * MB) throw memoryIsFull();
  if (needed > 0.9 * memory.physical) throw new LimitReached("memory", "out of memory");
  // The margins are for tables that double, and for the copies made on the way to a large object.
  const heapRoom = Math.max(memory.heapLimit - NURSERY, memory.heapLimit / 4);
  if (memory.heap > 0.8 * heapRoom || memory.heap + 2 * wantedOnHeap > heapRoom) {
    const advice = "NODE_OPTIONS=--max-old-space-size=MB allows more";
    throw new LimitReached("memory", `out of memory: ${advice}`);
  }
}
