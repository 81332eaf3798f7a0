import { expect, test } from "vitest";
import { replies } from "../../solver/test/formats-support";
import { certified } from "./support-commands";

/** In these scripts W is a sort, and 5w is a constant of that sort. */
function atWidth(width, script) {
  const start = `(define-sort W () (_ BitVec ${width}))(declare-const x W)`;
  return start + script.replace(/\b(\d+)w\b/g, `(_ bv$1 ${width})`);
}

const FACTORIAL = "(define-fun-rec f ((n W)) W (ite (= n 0w) 1w (bvmul n (f (bvsub n 1w)))))";
const FIBONACCI = `(define-fun-rec f ((n W)) W
  (ite (bvult n 2w) n (bvadd (f (bvsub n 1w)) (f (bvsub n 2w)))))`;
const ONES =
  "(define-fun-rec f ((n W)) W (ite (= n 0w) 0w (bvadd (bvand n 1w) (f (bvlshr n 1w)))))";
const GCD = "(define-fun-rec f ((a W) (b W)) W (ite (= b 0w) a (f b (bvurem a b))))";
const PARITY = `(define-funs-rec ((even ((n W)) Bool) (odd ((n W)) Bool))
  ((or (= n 0w) (odd (bvsub n 1w))) (and (distinct n 0w) (even (bvsub n 1w)))))`;
const TOTAL = `(declare-const a (Array W W))
  (define-fun-rec f ((n W)) W (ite (= n 0w) 0w (bvadd (select a n) (f (bvsub n 1w)))))`;

test.each([
  [32, `${FACTORIAL}(assert (bvult x 8w))(assert (= (f x) 121w))`, "unsat"],
  [32, `${FIBONACCI}(assert (distinct (f 30w) 832040w))`, "unsat"],
  [32, `${GCD}(define-fun g ((n W)) W (f n 462w))(assert (distinct (g 1071w) 21w))`, "unsat"],
  [12, `${ONES}(assert (bvugt (f x) 12w))`, "unsat"],
  [12, `${ONES}(assert (= (f x) 7w))`, "sat"],
  [4, `${PARITY}(assert (= (even x) (odd x)))`, "unsat"],
  [4, `${PARITY}(assert (and (even x) (bvugt x 9w)))`, "sat"],
  [3, `${TOTAL}(assert (= (f 5w) 3w))`, "sat"],
  [3, `${FACTORIAL}(assert (forall ((y W)) (distinct (f y) 6w)))`, "unsat"],
  [32, "(define-fun-rec f ((n W)) W (bvadd (f n) 1w))", "unsat"],
  [32, "(define-fun-rec f ((n W)) W (f n))(assert (= (f x) 5w))", "sat"],
  [1, "(define-fun-rec p () Bool (not p))", "unsat"],
])("at width %i, %s", (width, script, answer) => {
  expect(certified(atWidth(width, `${script}(check-sat)`))).toEqual([answer]);
});

test("a model gives the function its values everywhere, and does not list it", () => {
  const script = `${FACTORIAL}(assert (= (f x) 24w))(check-sat)(eval (f 3w))(get-model)`;
  const model = "(\n  (define-fun x () (_ BitVec 6) #b000100)\n)";
  expect(certified(atWidth(6, script))).toEqual(["sat", "#b000110", model]);
});

test("sat is not claimed without a function that satisfies the equation everywhere", () => {
  const broken = "(define-fun-rec f ((n W)) W (ite (= n 77w) (bvnot (f n)) n))";
  expect(certified(atWidth(32, `${broken}(assert (= (f 1w) 1w))(check-sat)`))).toEqual(["unsat"]);
  const deep = `${FACTORIAL}(assert (= (f 3w) 6w))(check-sat)`;
  expect(replies(atWidth(32, deep))).toEqual(["unknown"]);
});

test("a definition goes with its scope, unless it is global", () => {
  const absurd = "(push 2)(define-fun-rec f ((n Bool)) Bool (not (f n)))(pop)(check-sat)";
  expect(certified(absurd)).toEqual(["sat"]);
  const global = `(set-option :global-declarations true)(set-option :print-success true)${absurd}`;
  const lines = certified(`${global}(reset-assertions)(check-sat)(reset)(check-sat)`);
  expect(lines.join(" ")).toBe("success success success success unsat success unsat success sat");
});

test.each([
  ["(define-fun-rec f ((n Bool) (n Bool)) Bool n)", "listed twice"],
  ["(define-fun-rec f ((n Bool)) Bool #b1)", "the body has sort"],
  ["(define-fun-rec f ((n Bool)) Bool (! n :named m))", "holds a parameter"],
  ["(define-funs-rec ((f () Bool)) (true true))", "one body for each function"],
])("%s is an error, and declares nothing", (command, message) => {
  const lines = replies(`${command}(declare-const f Bool)(check-sat)`);
  expect(lines).toEqual([expect.stringContaining(message), "sat"]);
});
