// The writes on top of an array: an immutable map from small numbers to values. It is a search tree
// that branches on the bits of the key, lowest first, so it is at most 32 deep and never needs
// balancing. A write copies one path and shares the rest. The empty map is `undefined`.
import { borrow, spend } from "../support/limits";

export interface Writes<T> {
  readonly key: number;
  readonly value: T;
  readonly zero: Writes<T> | undefined;
  readonly one: Writes<T> | undefined;
}

const BYTES_PER_NODE = 56;

function bitIsSet(key: number, position: number): boolean {
  return ((key >> position) & 1) === 1;
}

export function write<T>(node: Writes<T> | undefined, key: number, value: T, depth = 0): Writes<T> {
  borrow(BYTES_PER_NODE);
  if (!node) return { key, value, zero: undefined, one: undefined };
  if (node.key === key) return { ...node, value };
  if (bitIsSet(key, depth)) return { ...node, one: write(node.one, key, value, depth + 1) };
  return { ...node, zero: write(node.zero, key, value, depth + 1) };
}

export function writtenAt<T>(root: Writes<T> | undefined, key: number): T | undefined {
  let node = root;
  for (let depth = 0; node && node.key !== key; depth++) {
    node = bitIsSet(key, depth) ? node.one : node.zero;
  }
  return node?.value;
}

export function collectKeys<T>(node: Writes<T> | undefined, keys: Set<number>): void {
  if (!node) return;
  spend(BYTES_PER_NODE);
  keys.add(node.key);
  collectKeys(node.zero, keys);
  collectKeys(node.one, keys);
}
