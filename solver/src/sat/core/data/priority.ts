// A binary heap of items with 32-bit keys, from which the least key comes first.
import { Stack, STACK_BYTES } from "./memory";

/** Each item with its key in the upper half. */
export const waiting = changetype<Stack<u64>>(memory.data(STACK_BYTES));

export function addWaiting(key: u32, item: u32): void {
  const entry = ((<u64>key) << 32) | item;
  let hole = waiting.size;
  waiting.push(entry);
  for (; hole > 0 && waiting.at((hole - 1) >> 1) > entry; hole = (hole - 1) >> 1) {
    waiting.set(hole, waiting.at((hole - 1) >> 1));
  }
  waiting.set(hole, entry);
}

export function takeWaiting(): u64 {
  const least = waiting.at(0);
  const entry = waiting.pop();
  let hole = 0;
  for (let child = 1; child < waiting.size; child = 2 * hole + 1) {
    child += i32(child + 1 < waiting.size && waiting.at(child + 1) < waiting.at(child));
    if (waiting.at(child) >= entry) break;
    waiting.set(hole, waiting.at(child));
    hole = child;
  }
  waiting.set(hole, entry);
  return least;
}
