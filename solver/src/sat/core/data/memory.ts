// Raw memory. There is no garbage collector and there are no mutable globals: all state lies in
// static memory that starts as zeros, so that clearing it makes a used instance as good as new.

/** Provided by the binding; it throws. */
declare function exhausted(): void;

const PAGE_BITS = 16;
const MAX_PAGES = 65535;
const MIN_CHUNK: usize = 1 << 12;
const MAX_CHUNK: usize = 1 << 21;

@unmanaged
class Chunk {
  next: Chunk | null;
  end: usize;
}

@unmanaged
class Allocator {
  top: usize;
  /** Blocks that growing arrays have left behind. Regions use them up. */
  spare: Chunk | null;
  failed: bool;
}

const allocator = changetype<Allocator>(memory.data(offsetof<Allocator>()));

export function resetMemory(): void {
  memory.fill(0, 0, __heap_base);
  allocator.top = (__heap_base + 63) & ~63;
}

export function bytesUsed(): f64 {
  return <f64>allocator.top;
}

/** A failed allocation leaves its caller's work half done, so nothing may run after it. */
export function refuseIfExhausted(): void {
  if (allocator.failed) exhausted();
}

export function exhaust(): void {
  allocator.failed = true;
  exhausted();
}

function allocate(bytes: u64): usize {
  const start = allocator.top;
  const end = (<u64>start + bytes + 63) & ~63;
  const pages = <i32>(end >> PAGE_BITS) + 1;
  const held = memory.size();
  if (pages > held) {
    if (pages > MAX_PAGES) exhaust();
    const wanted = min(max(pages, held * 2), MAX_PAGES);
    if (memory.grow(wanted - held) < 0 && memory.grow(pages - held) < 0) exhaust();
  }
  allocator.top = <usize>end;
  return start;
}

/** Moves the `used` bytes of a block to a larger one, whose other bytes are arbitrary. */
export function reallocate(block: usize, used: usize, bytes: u64): usize {
  const larger = allocate(bytes);
  memory.copy(larger, block, used);
  if (used >= MIN_CHUNK) {
    const chunk = changetype<Chunk>(block);
    chunk.end = block + used;
    chunk.next = allocator.spare;
    allocator.spare = chunk;
  }
  return larger;
}

function newChunk(needed: usize): Chunk {
  const spare = allocator.spare;
  if (spare && spare.end - changetype<usize>(spare) >= needed) {
    allocator.spare = spare.next;
    spare.next = null;
    return spare;
  }
  const bytes = max(needed, min(max((allocator.top >> 3) & ~63, MIN_CHUNK), MAX_CHUNK));
  const chunk = changetype<Chunk>(allocate(bytes));
  chunk.next = null;
  chunk.end = changetype<usize>(chunk) + bytes;
  return chunk;
}

/**
 * Hands out blocks from a chain of chunks, and takes them all back at once. After `rewind` it walks
 * the same chain, so taking again some of the blocks in their old order slides them together.
 */
@unmanaged
export class Region {
  private first: Chunk | null;
  private current: Chunk | null;
  private top: usize;
  private end: usize;

  take(bytes: usize): usize {
    while (this.end - this.top < bytes) this.advance(bytes);
    const block = this.top;
    this.top = block + bytes;
    return block;
  }

  rewind(): void {
    this.current = null;
    this.top = this.end = 0;
  }

  private advance(bytes: usize): void {
    const current = this.current;
    let next = current ? current.next : this.first;
    if (!next) {
      next = newChunk(bytes + offsetof<Chunk>());
      if (current) current.next = next;
      else this.first = next;
    }
    this.current = next;
    this.top = changetype<usize>(next) + offsetof<Chunk>();
    this.end = next.end;
  }
}

/** A growing array. `T` is a number or an unmanaged class. */
@unmanaged
export class Stack<T> {
  data: usize;
  size: i32;
  private capacity: i32;

  @inline at(index: i32): T {
    return load<T>(this.data + ((<usize>index) << alignof<T>()));
  }

  @inline set(index: i32, item: T): void {
    store<T>(this.data + ((<usize>index) << alignof<T>()), item);
  }

  @inline push(item: T): void {
    const size = this.size;
    if (size == this.capacity) this.reserve(size + 1);
    this.set(size, item);
    this.size = size + 1;
  }

  @inline pop(): T {
    return this.at(--this.size);
  }

  reserve(size: i32): void {
    if (size <= this.capacity) return;
    const capacity = max<u64>(max(size, 16), <u64>this.capacity * 2);
    const used = (<usize>this.capacity) << alignof<T>();
    this.data = reallocate(this.data, used, capacity << alignof<T>());
    this.capacity = <i32>capacity;
  }

  /** Makes it `size` zeros. */
  zero(size: i32): void {
    this.reserve(size);
    this.size = size;
    memory.fill(this.data, 0, (<usize>size) << alignof<T>());
  }
}

export const STACK_BYTES = <i32>offsetof<Stack<i32>>();
