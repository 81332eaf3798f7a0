// Stable sorting of items by 32-bit keys: by insertion when they are few, else by radix.
import { Stack, STACK_BYTES } from "./memory";

const INSERTION_LIMIT = 40;

/** The items to sort, each with its key in the upper half. */
export const ranked = changetype<Stack<u64>>(memory.data(STACK_BYTES));
const scratch = changetype<Stack<u64>>(memory.data(STACK_BYTES));
const buckets = memory.data(256 * 4);

export function rank(key: u32, item: u32): void {
  ranked.push(((<u64>key) << 32) | item);
}

export function rankedItem(index: i32): i32 {
  return <i32>ranked.at(index);
}

export function rankedKey(index: i32): u32 {
  return <u32>(ranked.at(index) >> 32);
}

function sortByInsertion(): void {
  const first = ranked.data;
  const end = first + ((<usize>ranked.size) << 3);
  for (let next = first + 8; next < end; next += 8) {
    const entry = load<u64>(next);
    const bound = entry | 0xffffffff;
    let hole = next;
    for (; hole > first && load<u64>(hole - 8) > bound; hole -= 8) {
      store<u64>(hole, load<u64>(hole - 8));
    }
    store<u64>(hole, entry);
  }
}

function distribute(from: usize, to: usize, bytes: usize, digit: usize): void {
  const end = from + bytes;
  memory.fill(buckets, 0, 256 * 4);
  for (let entry = from; entry < end; entry += 8) {
    const bucket = (<usize>load<u8>(entry + digit)) << 2;
    store<usize>(bucket, load<usize>(bucket, buckets) + 8, buckets);
  }
  for (let bucket: usize = 0; bucket < 256 * 4; bucket += 4) {
    const size = load<usize>(bucket, buckets);
    store<usize>(bucket, to, buckets);
    to += size;
  }
  for (let entry = from; entry < end; entry += 8) {
    const bucket = (<usize>load<u8>(entry + digit)) << 2;
    const place = load<usize>(bucket, buckets);
    store<u64>(place, load<u64>(entry));
    store<usize>(bucket, place + 8, buckets);
  }
}

/** Sorts `ranked` by rising key. */
export function sortRanked(): void {
  const size = ranked.size;
  if (size <= INSERTION_LIMIT) return sortByInsertion();
  let differing: u64 = 0;
  for (let i = 1; i < size; i++) differing |= ranked.at(i) ^ ranked.at(0);
  scratch.reserve(size);
  const bytes = (<usize>size) << 3;
  let from = ranked.data;
  let to = scratch.data;
  for (let digit: usize = 4; digit < 8; digit++) {
    if (((differing >> (digit << 3)) & 255) == 0) continue;
    distribute(from, to, bytes, digit);
    const sorted = to;
    to = from;
    from = sorted;
  }
  if (from != ranked.data) memory.copy(ranked.data, from, bytes);
}
