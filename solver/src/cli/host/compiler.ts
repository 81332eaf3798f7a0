/**
 * Tunes V8's optimising compiler. It inlines so eagerly that compiling takes a third of the CPU time
 * of a run that lasts seconds. Longer runs gain nothing from that either, since they are spent in the
 * SAT core's WebAssembly. So inlining is limited to the smallest functions. For a very short input it
 * is left alone, because loading the module that sets the flag would cost more than it saves.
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
