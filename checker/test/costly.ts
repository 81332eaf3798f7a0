// Short certificates and problems that ask for far more work than their length suggests.
import { readdirSync, readFileSync } from "node:fs";

const times = (count: number, item: (i: number) => string): string =>
  Array.from({ length: count }, (_, i) => item(i)).join("");

const certificate = (commands: string) => ({ proof: `(certificate 1)${commands}(end)` });
const problem = (text: string) => ({
  ...certificate("(assert f1 false)(unsat f1)"),
  problem: text,
});

const WIDE = "(BitVec 4194304)";
const blast = (op: string, width: number) =>
  certificate(`(fresh t1 (BitVec ${width}))(fresh t2 (BitVec ${width}))(term t3 (${op} t1 t2))
    (bits b1 t1 2)(bits b2 t2 ${width + 2})(blast b3 t3 b1 b2)`);

const CASES = new URL("../../test/cases/limits/", import.meta.url);
const read = (name: string): string => readFileSync(new URL(name, CASES), "utf8");

export const COSTLY: Record<string, { proof: string; problem?: string }> = {
  ...Object.fromEntries(
    readdirSync(CASES)
      .filter((name) => /^costly-(?!square).*\.lfsc$/.test(name))
      .map((name) => [name, { proof: read(name) }]),
  ),
  "costly-push.lfsc": { proof: read("costly-push.lfsc"), problem: read("costly-push.smt2") },
  division: blast("bvudiv", 65536),
  shift: blast("bvshl", 4194304),
  "a product that builds no gate": certificate(
    `(term t1 (sign_extend 1048575 false))(term t2 (not t1))(term t3 (bvmul t1 t2))
    (blast b1 false)(blast b2 t1 b1)(blast b3 t2 b2)(blast b4 t3 b2 b3)`,
  ),
  variables: certificate(
    `(fresh t1 ${WIDE})${times(100, (i) => `(bits b${i + 1} t1 ${2 + i * 2 ** 22})`)}`,
  ),
  "huge numbers": certificate(
    `(term t1 (sign_extend 4194303 true))(term t2 (not t1))(term t3 (bvadd t1 t1))
    ${times(9000, (i) => `(term t${i + 4} (${i % 2 ? "bvmul" : "bvadd"} t${i + 3} t1))`)}
    (step f1 (= t9003 t1) (evaluate))`,
  ),
  "a long numeral": problem(`(assert (= #b1 ((_ rotate_left ${"7".repeat(4_000_000)}) #b1)))`),
  "a huge declared sort": {
    proof: `(certificate 2)(term t1 (bound 0 (Sort |U|)))(term t2 (bound 1 (Sort |U|)))
      (term t3 (= t1 t2))(term t4 (=> t3 t3))(term t5 (lambda (Sort |U|) t4))(term t6 (forall t5))
      (term t7 (lambda (Sort |U|) t6))(term t8 (forall t7))(assert f1 t8)
      (size (Sort |U|) 2000000000)(sat)(end)`,
  },
  "a trace without symbols": certificate(
    "(system)(constraint true)(bad true)(trace 2000000000 b0)",
  ),
  "a lasso": certificate("(system)(justice)(trace 2000000000 j0)"),
  "loose variables": certificate(
    `(term t1 (bound 0 Bool))` +
      times(
        30000,
        (i) => `(term t${2 * i + 2} (bound ${i + 1} Bool))
        (term t${2 * i + 3} (and t${2 * i + 1} t${2 * i + 2}))`,
      ),
  ),
  "one long hint, many times": certificate(
    `(fresh t1 (BitVec 100000))(bits b1 t1 2)(resolve 1 (${times(100000, () => " 2")} 1))
    (resolve 2 (2) ${times(100000, () => " 1")})`,
  ),
  distinct: problem(
    `${times(8000, (i) => `(declare-const x${i} (_ BitVec 16))`)}
    (assert (distinct ${times(8000, (i) => ` x${i}`)}))`,
  ),
  repeats: problem(
    times(
      50,
      (i) => `(declare-const x${i} (_ BitVec 1))(define-const y${i} (_ BitVec 1)
      ((_ extract 0 0) ((_ repeat 4194304) x${i})))`,
    ),
  ),
  "a BTOR parity": problem(
    times(20, (i) => `${2 * i + 1} var 4194304\n${2 * i + 2} redxor 1 ${2 * i + 1}\n`),
  ),
};
