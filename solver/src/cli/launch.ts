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

/** V8 would run bytecode that was made from another source. So the cache starts with its program's stamp. */
function bytecodeFor(stamp: Buffer): Buffer | undefined {
  if (!existsSync(CACHE)) return undefined;
  const cache = readFileSync(CACHE);
  return stamp.equals(cache.subarray(0, STAMP)) ? cache.subarray(STAMP) : undefined;
}

const newCache = process.env.TSBTOR_WRITE_CACHE;
const source = readFileSync(PROGRAM);
const stamp = source.subarray(-STAMP);
// The two slashes make a comment of the program's first line, which names its interpreter.
const script = new Script(
  `(function (module, require, __filename, __dirname) {//${source.toString("latin1")}\n})`,
  {
    // A cache keeps this name for stack traces, and the folder in which it is built will be gone.
    filename: newCache ? "tsbtor.cjs" : PROGRAM,
    cachedData: bytecodeFor(stamp),
  },
);
if (newCache) {
  process.on("exit", () => {
    writeFileSync(newCache, Buffer.concat([stamp, script.createCachedData()]));
  });
}
script.runInThisContext()(module, require, __filename, __dirname);
