#!/usr/bin/env node
/**
 * Runs tsbtor.cjs from the bytecode that the build left beside it, since compiling the program takes
 * longer than most queries do. Without a cache that fits, it is compiled as usual.
 */
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

const PROGRAM = join(__dirname, "tsbtor.cjs");
const CACHE = join(__dirname, "tsbtor.cache");

/** The length of the stamp: the program's last line, in which the build has put a hash of the rest. */
const STAMP = 67;

/**
 * V8 would run bytecode that was made from another source, so the cache ends with its program's stamp.
 * At the start the stamp would misalign the bytecode, and V8 would copy it.
 */
function bytecodeFor(stamp: string): Buffer | undefined {
  if (!existsSync(CACHE)) return undefined;
  const cache = readFileSync(CACHE);
  return cache.toString("latin1", cache.length - STAMP) === stamp
    ? cache.subarray(0, -STAMP)
    : undefined;
}

const newCache = process.env.TSBTOR_WRITE_CACHE;
const source = readFileSync(PROGRAM, "latin1");
const stamp = source.slice(-STAMP);
const script = new Script(source, {
  // A cache keeps this name for stack traces, and the folder in which it is built will be gone.
  filename: newCache ? "tsbtor.cjs" : PROGRAM,
  cachedData: bytecodeFor(stamp),
});
if (newCache) {
  process.on("exit", () => {
    writeFileSync(newCache, Buffer.concat([script.createCachedData(), Buffer.from(stamp)]));
  });
}
// The build has wrapped the program in a function, since wrapping it here would copy its text.
Object.assign(globalThis, { tsbtorScope: [module, require, __filename, __dirname] });
script.runInThisContext();
