import { describe, expect, test } from "vitest";
import { replies, run } from "./formats-support";

const PQ = "(declare-const p Bool)(declare-const q Bool)";
const error = (cause: string) => expect.stringMatching(`^\\(error "f:\\d+:\\d+: .*${cause}`);

test.each<[string, string, unknown[]]>([
  [
    "print-success answers every command that has no other response",
    "(push)(set-option :print-success true)(pop)(check-sat)(reset)(exit)(check-sat)",
    ["success", "success", "sat", "success", "success"],
  ],
  [
    "get-info",
    `(get-info :name)(push 3)(get-info :assertion-stack-levels)(get-info :error-behavior)
     (get-info :reason-unknown)(get-info :colour)(check-sat)(get-info :all-statistics)`,
    [
      '(:name "tsbtor")',
      "(:assertion-stack-levels 3)",
      "(:error-behavior continued-execution)",
      error("not unknown"),
      "unsupported",
      "sat",
      expect.stringMatching(/^\((:[^\s()]+ [\d.]+ ?)+\)$/),
    ],
  ],
  [
    "options go by their own names and by other solvers'",
    `(set-option :random-seed 5)(get-option :seed)(set-option :smt.relevancy 0)(set-option :colour 1)
     (set-option :rewrite-level 9)(check-sat)(set-option :rewrite-level 1)(get-option :rewrite-level)`,
    ["5", "unsupported", error("from 0 to 3"), "sat", error("after the first check"), "3"],
  ],
  [
    "get-assertions repeats those in force",
    `(set-option :produce-assertions true)${PQ}(assert (or  p ; why\n q))(push)(assert p)(pop)(get-assertions)`,
    ["(\n  (or p q)\n)"],
  ],
  [
    "get-assignment gives named formulas",
    `${PQ}(assert (and (! p :named a) (not (! q :named |b c|))))(check-sat)(get-assignment)`,
    ["sat", "((a true) (|b c| false))"],
  ],
  [
    "a core names whole assertions",
    `(set-option :produce-unsat-cores true)${PQ}(assert (! (not (! p :named part)) :named whole))
     (assert (! q :named spare))(assert (let ((r p)) (! r :named last)))(check-sat)(get-unsat-core)`,
    ["unsat", "(whole last)"],
  ],
  [
    "a question that has no answer at that point is an error",
    `${PQ}(get-model)(check-sat)(get-unsat-assumptions)(assert false)(get-value (p))(check-sat)(get-unsat-core)`,
    [
      error("nothing has been checked"),
      "sat",
      error("the answer was sat"),
      error("have changed"),
      "unsat",
      error(":produce-unsat-cores"),
    ],
  ],
  [
    "a faulty command has no effect",
    "(assert (and (! false :named n) oops))(declare-const n Bool)(assert n)(check-sat)",
    [error("unknown symbol oops"), "sat"],
  ],
  [
    "reset-assertions keeps global declarations, and reset does not",
    `(declare-const a Bool)(set-option :global-declarations true)(push)${PQ}(assert false)(reset-assertions)
     (assert p)(check-sat)(assert a)(reset)(assert p)(get-option :global-declarations)`,
    ["sat", error("unknown symbol a"), error("unknown symbol p"), "false"],
  ],
  [
    "what real files contain",
    `(declare-fun |x| () (_ BitVec 3))(define-sort M (T) (Array T T))(declare-const m (M Bool))
     (assert (and (= x (bvadd (_ bv9 3) #b001 #b001) ((_ rotate_left 4) #b101))))
     (assert (=> true true (xor (select m true) true false)))(echo "a ""b""")
     (check-sat)(get-value ((bvredor x) (bvsmul_noudfl x x) (select m true)))`,
    ['"a ""b"""', "sat", "(((bvredor x) #b1) ((bvsmul_noudfl x x) true) ((select m true) false))"],
  ],
])("%s", (_, script, expected) => expect(replies(script)).toEqual(expected));

test("a model, read back as definitions, satisfies the assertions", () => {
  const assertions = `(assert (distinct (f #b00 true) (f #b01 true) (f #b01 false)))
    (assert (distinct (select (select m #b1) (f #b00 true)) (select (select m #b0) #b11)))`;
  const [answer, model] = replies(`(declare-fun f ((_ BitVec 2) Bool) (_ BitVec 2))
    (declare-const m (Array (_ BitVec 1) (Array (_ BitVec 2) Bool)))${assertions}(check-sat)(get-model)`);
  expect(answer).toBe("sat");
  expect(replies(`${model.slice(1, -1)}${assertions}(check-sat)`)).toEqual(["sat"]);
});

test("SMT-LIB 1.2 has its own names for constants and operators", () => {
  const benchmark = (
    claim: string,
  ) => `(benchmark b :logic QF_AUFBV :notes "a \\" b" :extrasorts (U)
    :extrafuns ((x BitVec[8]) (f U BitVec[8]) (u U)) :assumption (= x bvhexA5) :assumption (= (f u) x)
    :formula (not (if_then_else (iff true false) false (implies true ${claim}))))`;
  const joined = "(concat bit1 (extract[2:0] (rotate_left[4] (f u))))";
  expect(replies(benchmark(`(= ${joined} bvbin1010 bv10[4])`))).toEqual(["unsat"]);
  expect(replies(benchmark(`(= ${joined} bv11[4])`))).toEqual(["sat"]);
});

test("a faulty question leaves the certificate, unless it never ends", () => {
  const proof = (question: string) =>
    run(`(check-sat)${question}(assert false)(check-sat)`, { produceProofs: true }).proof;
  expect(proof("(get-value (oops))")).toMatch(/\(sat\)[^]*\(unsat /);
  expect(proof("(get-value (oops)")).toBe("none, as the input has an error");
});

describe("get-proof", () => {
  test("prints one s-expression, once proofs are on", () => {
    const [, proof] = replies(
      "(set-option :produce-proofs true)(assert false)(check-sat)(get-proof)",
    );
    expect(proof).toMatch(/^\(\n\(certificate 2\)\n[^]*\(unsat f\d+\)\n\(end\)\n\)$/);
  });

  test("has nothing when the statement was not recorded from its start", () => {
    const late = replies("(assert false)(set-option :produce-proofs true)(check-sat)(get-proof)");
    expect(late).toEqual([error("before the first assertion"), "unsat", error("is off")]);
  });
});

test.each([
  "(assert (exists ((v U)) (distinct u v)))",
  "(declare-const a (Array U Bool))(assert (= a ((as const (Array U Bool)) true)))",
  "(declare-fun f ((_ BitVec 64)) U)(define-fun g ((i (_ BitVec 64))) U u)(assert (= f g))",
])("a refutation stands though the size of a declared sort matters to %s", (commands) => {
  const script = `(declare-sort U 0)(declare-const u U)${commands}(assert false)(check-sat)`;
  const { lines, proof } = run(script, { produceProofs: true });
  expect(lines).toEqual(["unsat"]);
  expect(proof).toMatch(/^\(certificate/);
});
