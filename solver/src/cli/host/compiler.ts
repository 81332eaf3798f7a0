/**
 * V8 inlines so much that compiling takes a third of the CPU time of a run of seconds, and longer runs
 * are spent in WebAssembly. So only the smallest functions are inlined, unless the input is so short
 * that loading the module to say so would cost more.
 */
import { builtin } from "./builtins";

const SHORT_INPUT = 4096;

let bytesRead = 0;

/** To be told of each piece of input. */
export function tuneCompiler(bytes: number): void {
  if (bytesRead >= SHORT_INPUT) return;
  bytesRead += bytes;
  if (bytesRead < SHORT_INPUT) return;
  builtin("v8").setFlagsFromString("--max-inlined-bytecode-size-cumulative=0");
}
