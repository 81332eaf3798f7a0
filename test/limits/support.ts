/**
 * Costly inputs, and a clock that no load on the machine can disturb. It counts the reads of terms,
 * gates and clauses that the solver makes, and so knows nothing of the solver's own meter.
 */
import { afterEach, beforeEach } from "vitest";
import { Graph } from "../../solver/src/bitblast/graph";
import { Sat } from "../../solver/src/sat/sat";
import { Terms } from "../../solver/src/term/terms";

type Method = (...args: unknown[]) => unknown;

/** So many counted calls are one millisecond. */
const CALLS = 2000;

const COUNTED: [object, string][] = [
  [Terms.prototype, "op"],
  [Terms.prototype, "sort"],
  [Graph.prototype, "plainAnd"],
  [Graph.prototype, "xor"],
  [Graph.prototype, "ite"],
  [Sat.prototype, "addClause"],
];

/** Makes `performance.now` follow the work, in each test of the file. */
export function useWorkClock() {
  const undo: (() => void)[] = [];
  const replace = (owner: object, name: string, wrap: (original: Method) => unknown) => {
    const original = Reflect.get(owner, name);
    Reflect.set(owner, name, wrap(original));
    undo.push(() => Reflect.set(owner, name, original));
  };
  beforeEach(() => {
    let calls = CALLS;
    for (const [owner, name] of COUNTED) {
      replace(
        owner,
        name,
        (original) =>
          function (this: unknown, a: unknown, b: unknown, c: unknown) {
            calls++;
            return original.call(this, a, b, c);
          },
      );
    }
    replace(performance, "now", () => () => calls / CALLS);
  });
  afterEach(() => undo.splice(0).forEach((restore) => restore()));
}

export const lines = (count: number, line: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => line(i)).join("\n");

export const declare = (name: string, width: number) =>
  `(declare-const ${name} (_ BitVec ${width}))`;

const xyz = (width: number) => ["x", "y", "z"].map((name) => declare(name, width)).join("");

export const distinct = (count: number) =>
  `${lines(count, (i) => declare(`d${i}`, 16))}(assert (distinct ${lines(count, (i) => `d${i}`)}))`;

const OPERATORS = ["bvadd", "bvxor", "bvor"];

/** Assertions that are quick to read and slow to decide. */
export const COSTLY = {
  "many small assertions":
    lines(5001, (i) => declare(`x${i}`, 8)) +
    lines(5000, (i) => `(assert (bvult (bvadd x${i} #x01) (bvxor x${i + 1} (_ bv${i % 256} 8))))`),
  "one long chain": `${xyz(16)}(assert (bvult z ${lines(
    9000,
    (i) => `(${OPERATORS[i % 3]} ${i % 2 ? "y" : `(_ bv${i} 16)`}`,
  )} x${")".repeat(9000)}))(assert (bvult x z))`,
  "a wide shift": `${xyz(65536)}(assert (= (bvshl x y) (bvnot x)))`,
  "a wide quotient": `${xyz(1024)}(assert (= (bvudiv x y) (bvnot (bvurem y x))))`,
  "a chain of stores": `(declare-const a (Array (_ BitVec 32) (_ BitVec 8)))${xyz(32)}
    (assert (= #x07 (select ${"(store ".repeat(4000)} a ${lines(
      4000,
      (i) => `(bvadd x (_ bv${(i * 7919) % 100003} 32)) (_ bv${(i * i) % 251} 8))`,
    )} y)))`,
  "macros that double": `${declare("x", 32)}
    (define-fun f0 ((a (_ BitVec 32))) (_ BitVec 32) (bvadd (bvor (bvmul a a) #x00000005) a))
    ${lines(40, (i) => `(define-fun f${i + 1} ((a (_ BitVec 32))) (_ BitVec 32) (f${i} (f${i} a)))`)}
    (assert (= (f40 x) x))`,
};

/** A design whose one register has a next state of so many operators. */
export const longDesign = (count: number) =>
  `1 sort bitvec 32\n2 sort bitvec 1\n3 state 1\n4 input 1\n5 zero 1\n6 init 1 3 5\n7 add 1 3 4
${lines(count, (i) => `${8 + i} ${["add", "xor", "and"][i % 3]} 1 ${7 + i} ${3 + (i % 2)}`)}
${count + 8} next 1 3 ${count + 7}\n${count + 9} redand 2 3\n${count + 10} bad ${count + 9}\n`;
