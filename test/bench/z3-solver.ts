// The npm package z3-solver as a command: runs one SMT-LIB file and prints the responses.
import { readFileSync, writeSync } from "node:fs";
import { init } from "z3-solver";

const { Z3, em } = await init();
const context = Z3.mk_context(Z3.mk_config());
// The package's own wrapper leaves the text on the stack, where it may be overwritten before the
// solving thread has read it. So it goes on the heap.
const text = Buffer.concat([readFileSync(process.argv[2]), Buffer.of(0)]);
const address = em._malloc(text.length);
em.HEAPU8.set(text, address);
const output: string = await em.async_call(() =>
  em._async_Z3_eval_smtlib2_string(context, address),
);
writeSync(1, output);
// Its worker threads would keep the process alive.
process.exit(0);
