// Datatypes in SMT-LIB, in both readers.
import { describe, expect, test } from "vitest";
import { check } from "../../checker/src/index";
import { runScript } from "../../solver/src/api/index";
import { caseFile, checkerRefusal, solveAndCheck, solverRefusal } from "../readers/support";

const OPTION = "(declare-datatype Option (par (T) ((none) (some (val T)))))";
const LIGHT = "(declare-datatype Light ((red) (amber) (green)))";
const LIST = "(declare-datatype L ((nil) (cons (hd Int) (tl L))))";
const NONE = "(as none (Option Int))";

describe("answers are certified", () => {
  test.each([
    ["equal fields", caseFile("sorts/finite-datatypes.smt2").toString(), "unsat"],
    [
      "a quantifier over records of a declared sort",
      `(declare-sort U 0)(declare-datatype Edge ((edge (from U) (to U))))(declare-datatype Link ((link (end U)) (nowhere)))
       (declare-const a U)(declare-const b U)(declare-const c U)(assert (distinct a b c))
       (declare-fun joins (Edge Link) Bool)(declare-fun meets (Edge Edge) Bool)
       (assert (forall ((e Edge) (l Link) (f Edge)) (or (joins e l) (meets e f))))
       (assert (not (joins (edge b b) nowhere)))(assert (not (meets (edge a c) (edge c b))))(check-sat)`,
      "sat",
    ],
    [
      "a selector on the wrong constructor under a quantifier",
      `${OPTION}(declare-const o (Option Int))(declare-const n Int)(assert (is-none o))
       (assert (forall ((i Int)) (=> (< n i) (< (val o) (+ i i)))))(assert (< (+ n n 5) (val o)))(check-sat)`,
      "unsat",
    ],
    [
      "a selector on the wrong constructor is free",
      `${OPTION}(assert (= (val ${NONE}) 7))(check-sat)`,
      "sat",
    ],
    [
      "but it is a function",
      `${OPTION}(declare-const x (Option Int))(assert (is-none x))(assert (distinct (val x) (val ${NONE})))(check-sat)`,
      "unsat",
    ],
    [
      "whose argument matters",
      "(declare-datatype D ((a (f Int)) (b (g Int))))(assert (distinct (f (b 1)) (f (b 2))))(check-sat)",
      "sat",
    ],
    [
      "an infinite datatype",
      `${OPTION}(assert (forall ((x (Option Int))) (or (is-none x) (= x (some 0)))))(check-sat)`,
      "unsat",
    ],
    [
      "a quantifier in a model",
      `${OPTION}(declare-const n Int)(assert (forall ((x (Option Int))) (=> (= x (some 3)) (< (val x) n))))(check-sat)`,
      "sat",
    ],
    [
      "a field of a declared sort",
      `${OPTION}(declare-sort U 0)(declare-const u U)(assert (forall ((x (Option U))) (or (is-none x) (= x (some u)))))(check-sat)(declare-const v U)(assert (distinct u v))(check-sat)`,
      "sat unsat",
    ],
    [
      "an alias",
      `${OPTION}(define-sort Two (X) (Option (Option X)))(declare-const x (Two Bool))(assert (= (val x) (some true)))(check-sat)`,
      "sat",
    ],
    [
      "a sort of datatypes",
      `${LIGHT}(declare-sort Box 1)(declare-const x (Box Light))(assert (distinct x x))(check-sat)`,
      "unsat",
    ],
    [
      "shared names",
      "(declare-datatypes () ((A (mk (f Int))) (B (mk (f Bool)))))(declare-fun f (Int) Int)(assert (= (f (f (mk 1))) 2))(assert (f (mk false)))(check-sat)",
      "unsat",
    ],
    [
      "a local name hides a constructor",
      `${LIGHT}(assert (let ((red green)) (is-green red)))(check-sat)`,
      "sat",
    ],
    [
      "a script's own is-C",
      `${LIGHT}(define-fun is-red ((x Light)) Bool false)(assert (is-red red))(check-sat)`,
      "unsat",
    ],
    [
      "a tester with sorts",
      `${OPTION}(assert ((_ is (some (Int) (Option Int))) ${NONE}))(check-sat)`,
      "unsat",
    ],
    [
      "a match under a binder",
      `${OPTION}(assert (exists ((x (Option Bool))) (match x (((some y) (forall ((z Bool)) (= y z))) (other false)))))(check-sat)`,
      "unsat",
    ],
    [
      "a global datatype",
      `(set-option :global-declarations true)(push)${LIGHT}(assert (= red green))(check-sat)(pop)(assert (is-red red))(check-sat)`,
      "unsat sat",
    ],
    [
      "a name again after reset",
      `${LIGHT}(assert (= red green))(check-sat)(reset)(declare-datatype Light ((red)))(declare-const x Light)(assert (distinct x red))(check-sat)`,
      "unsat unsat",
    ],
    [
      "unused datatypes that cannot be read",
      `(push)${LIST}(declare-datatype R ((r (x Real))))(declare-const l L)(pop)(declare-datatype L ((nil)))(assert (= nil nil))(check-sat)`,
      "sat",
    ],
    ["no datatypes", "(declare-datatypes () ())(check-sat)", "sat"],
  ])("%s", (_, script, expected) => {
    const answers = expected.split(" ");
    expect(solveAndCheck(script)).toMatchObject({ error: undefined, answers, verified: answers });
  });
});

describe("both readers refuse", () => {
  test.each([
    [`${LIST}(assert (= nil nil))`, /nil cannot be used: .* recursive datatypes/],
    [
      `${LIST}(declare-datatype P ((p (f L))))(assert (forall ((x P)) true))`,
      /recursive datatypes/,
    ],
    [
      "(declare-datatypes () ((A (a (f B))) (B b (c (g (Array Int A))))))(assert (= b b))",
      /recursive datatypes/,
    ],
    ["(declare-datatype D ())(declare-const d D)", /expected a constructor/],
    ["(declare-datatype D ((a) (a)))(declare-const d D)", /a is listed twice/],
    ["(declare-datatype D ((a (f Int)) (b (f Int))))(declare-const d D)", /f is listed twice/],
    ["(declare-datatype D ((a (f Nothing))))", /unknown sort Nothing/],
    ["(declare-datatypes ((D 1)) (((a))))", /arity 1, but 0 parameters/],
    [LIGHT + LIGHT, /Light is already declared/],
    [`(push)${LIGHT}(pop)(assert (= red red))`, /unknown symbol red/],
    [`${LIGHT}(declare-const red Light)(assert (= red red))`, /red has 2 meanings/],
    [`${OPTION}(assert (= none none))`, /give it with \(as none SORT\)/],
    [`${OPTION}(assert (= (some 1 2) ${NONE}))`, /some takes 1 argument, not 2/],
    [
      `${OPTION}(assert (= ((as some (Option Bool)) #b1) (some true)))`,
      /argument 1 of some has sort/,
    ],
    [`${OPTION}${LIGHT}(assert (val red))`, /has sort Light, but Option is expected/],
    [`${LIGHT}(assert ((_ is blue) red))`, /unknown constructor blue/],
    [`${LIGHT}(assert (match red ((red true) (green false))))`, /no case for amber/],
    [`${LIGHT}(assert (match red ((red true) (x 1))))`, /case 2 of match has sort Int/],
    [`${OPTION}(assert (match ${NONE} ((some true) (x false))))`, /takes 1 variables, not 0/],
    ["(assert (match 1 ((x true))))", /match needs a datatype/],
  ])("%s", (script, reason) => {
    expect(solverRefusal(script)).toMatch(reason);
    expect(checkerRefusal(script)).toBeDefined();
  });
});

test("values are constructor terms, which can be read back", () => {
  const start = `${OPTION}${LIGHT}(declare-const x (Option (Option Light)))(declare-fun f (Light) (Option Int))`;
  const claims =
    "(assert (and (is-some x) (is-none (val x)) (= (f amber) (some (- 1)))))(check-sat)";
  const { output } = runScript(`${start}${claims}(get-value (x (f amber)))`);
  expect(output).toBe("sat\n((x (some (as none (Option Light)))) ((f amber) (some (- 1))))\n");
  const model = runScript(`${start}${claims}(get-model)`).output.slice("sat\n(".length, -2);
  expect(runScript(OPTION + LIGHT + model + claims).answers).toEqual(["sat"]);
});

test("a wide record is expanded only if two values must differ", () => {
  const fields = Array.from({ length: 300 }, (_, i) => `(f${i} Bool)`).join(" ");
  const start = `(declare-datatype S ((s ${fields})))(declare-const a S)(declare-const b S)(assert (xor (f1 a) (f2 a) (f1 b) (f2 b)))`;
  expect(runScript(`${start}(check-sat)`).statistics["datatype laws"]).toBeUndefined();
  expect(
    solveAndCheck(`${start}(assert (= (f1 a) (f1 b)))(assert (distinct a b))(check-sat)`).verified,
  ).toEqual(["sat"]);
});

test("a record that is built and taken apart needs no search", () => {
  const script = `(declare-datatype P ((p (x Int) (y Int))))(declare-const a Int)(declare-const q P)
    (assert (= q (p a (+ a 1))))(assert (= (x q) (y q)))(check-sat)`;
  expect(runScript(script).statistics["datatype laws"]).toBeUndefined();
  expect(solveAndCheck(script).verified).toEqual(["unsat"]);
});

test("the statement that tscheck prints has the same answers", () => {
  const script = `${OPTION}${LIGHT}(declare-const x (Option Light))(assert (distinct (val x) red green))(assert (is-some x))(check-sat)(assert (distinct x (some amber)))(check-sat)`;
  const lines: string[] = [];
  const { certificate } = runScript(script, { produceProofs: true });
  check(certificate!, { expect: "any", printStatement: (line) => lines.push(line) });
  expect(runScript(lines.join("\n")).answers).toEqual(["sat", "unsat"]);
});
