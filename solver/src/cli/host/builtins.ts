/**
 * Modules of Node that are loaded at their first use. Few runs need them, and an ordinary import of
 * them all would take as long as solving a small problem.
 */
import type * as Processes from "node:child_process";
import type * as Os from "node:os";
import type * as V8 from "node:v8";
import type * as Threads from "node:worker_threads";
import type * as Zlib from "node:zlib";

interface Builtins {
  child_process: typeof Processes;
  os: typeof Os;
  v8: typeof V8;
  worker_threads: typeof Threads;
  zlib: typeof Zlib;
}

export function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] {
  return module.require(`node:${name}`);
}
