// Compiled against the installed declarations, as an ES module and as CommonJS, and then run.
import { type BitVec, type Model, Solver, SolverError, Sort, type Table } from "tsbtor";
import { check } from "tsbtor/checker";

const byte = Sort.bitVec(8);
const solver = new Solver({ produceProofs: true });
const x = solver.bitVec("x", 8);
const memory = solver.array("memory", byte, byte);
const twice = solver.define([byte], (value) => value.add(value));
const read: BitVec = memory.store(x, twice.apply(x)).select(x);

solver.assert(read.eq(6), x.ult(100));
const first = solver.check();
const value: bigint = solver.value(x);
const table: Table<bigint, bigint> = solver.value(memory);
const model: Model = solver.model();
const renamed: BitVec = x.add(0).substitute([x, read]).simplify();
const second = solver.check({ assume: [x.ne(value), renamed.eq(model.signedValue(read))] });
const { sections } = check(solver.certificate(), { expect: "any" });
console.log(first, String(value), typeof table.otherwise, second, sections.join());

const misuses = [
  // @ts-expect-error A bit-vector is no formula.
  () => solver.assert(x),
  // @ts-expect-error A formula is no bit-vector.
  () => x.eq(x.eq(x)),
  // @ts-expect-error The function has one parameter.
  () => twice.apply(x, x),
  // @ts-expect-error There is no such option.
  () => new Solver({ timeout: 1 }),
];
for (const misuse of misuses) {
  try {
    misuse();
  } catch (error) {
    if (error instanceof SolverError) console.log(error.code);
  }
}
