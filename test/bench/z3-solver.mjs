// The npm package z3-solver as a command: runs one SMT-LIB file and prints the responses.
import { readFileSync, writeSync } from "node:fs";
import { init } from "z3-solver";

const { Z3 } = await init();
const context = Z3.mk_context(Z3.mk_config());
writeSync(1, await Z3.eval_smtlib2_string(context, readFileSync(process.argv[2], "utf8")));
// Its worker threads would keep the process alive.
process.exit(0);
