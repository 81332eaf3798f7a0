// SMT-LIB's command level, in the solver and the checker together.
import * as fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { check, ProblemError } from "../../checker/src";
import { runScript, Solver } from "../../solver/src/api";
import { replies, run } from "../../solver/test/formats-support";
import { certified } from "./support-commands";

const X = "(declare-const x (_ BitVec 8))";
const error = (text) => expect.stringMatching(new RegExp(`^\\(error ".*${text}`));
const file = (name) => fs.readFileSync(join(__dirname, "../cases", `${name}.smt2`), "utf8");
const SAT = "(certificate 2)(sat)(end)";
const verifySat = (problem, proof = SAT) => check(proof, { problem, expect: "sat" }).ok;

test.each([
  ["dialects/check-sat-with-operands", ["sat", "unsat"]],
  ["dialects/z3-commands", ["sat", "#xab"]],
  ["dialects/maximize", ["sat", "((x #b11000100))"]],
  ["dialects/recursive-definition", ["unsat"]],
  ["trust/late-global-declarations", ["sat"]],
  ["clients/big-seed", ["sat"]],
])("%s is answered, with a certificate", (name, lines) => {
  expect(certified(file(name))).toEqual(lines);
});

describe("an option that changes the meaning", () => {
  test.each([
    ":rewriter.hi_div0 false",
    ":REWRITER.hi-div0 false",
    ":smt.array.extensional false",
    ":opt.priority box",
    ":global-negate true",
    ":solve-int-as-bv 8",
    ":theory.bv.div_by_zero_mode 0",
  ])("%s is unsupported, and the checker refuses it", (option) => {
    const problem = `(set-option ${option})(check-sat)`;
    const { lines, proof } = run(problem, { produceProofs: true });
    expect(lines).toEqual(["unsupported", "sat"]);
    expect(proof).toMatch(/^none, as .* another meaning/);
    expect(() => verifySat(problem)).toThrow(/changes the meaning/);
  });

  test("is taken with the standard's value, as tuning options are", () => {
    const options = [":rewriter.hi_div0 true", ":smt.relevancy 0", ":smtlib2_compliant true"];
    const script = options.map((option) => `(set-option ${option})`).join("");
    expect(certified(`${script}(set-option :no.such 1)(check-sat)`)).toEqual([
      "unsupported",
      "sat",
    ]);
  });

  test("is refused inside a tactic", () => {
    const problem = "(check-sat-using (then (using-params simplify :hi_div0 false) smt))";
    expect(replies(problem)).toEqual([error("would change the meaning")]);
    expect(() => verifySat(problem)).toThrow(/changes the meaning/);
  });

  test("the division case is not answered in silence", () => {
    expect(replies(file("trust/option-changes-meaning"))[0]).toBe("unsupported");
  });
});

test("a global definition is not confused with a later symbol of a name that it mentions", () => {
  const problem = `(push)${X}(set-option :global-declarations true)(define-const y (_ BitVec 8) x)
    (pop)${X}(assert (distinct x y))(check-sat)`;
  expect(runScript(problem).errors).toEqual([expect.stringContaining("before :global")]);
  const proof = "(certificate 2)(push)(pop)(sat)(end)";
  expect(() => verifySat(problem, proof)).toThrow(/before names became global/);
});

test.each(["(exit 1)", "(set-logic)", "(set-info a)", "(set-option :a)", "(set-up)", "(|push|)"])(
  "both programs refuse %s",
  (command) => {
    expect(replies(`(check-sat)${command}`)).toEqual(["sat", error("")]);
    expect(() => verifySat(`(check-sat)${command}`)).toThrow(ProblemError);
  },
);

describe("after a command is refused for its theory", () => {
  // A plain declaration would only be passed over.
  const STRING = '(define-fun-rec s () String "")';
  const answers = (script) => replies(script).filter((line) => !line.startsWith("(error"));

  test.each([
    [file("trust/answer-after-refused-assertion"), ["unknown"]],
    [`(push)${STRING}(push)(pop)(check-sat)(pop)(check-sat)`, ["unknown", "sat"]],
    [`${STRING}(assert false)(check-sat)(reset-assertions)(check-sat)`, ["unsat", "sat"]],
    ["(declare-codatatypes ((T 0)) (((t))))(check-sat)(get-model)", ["unknown"]],
    ["(declare-sort-parameter A)(check-sat)", ["unknown"]],
    [
      `(set-option :global-declarations true)(push)${STRING}(pop)(check-sat)(reset)(check-sat)`,
      ["unknown", "sat"],
    ],
    ['(get-value ((str.len "")))(assert oops)(check-sat)', ["sat"]],
  ])("%s", (script, expected) => expect(answers(script)).toEqual(expected));
});

describe("a dialogue with errors", () => {
  const TAIL = "(assert (= x #x01))(check-sat)(assert (= x #x02))(check-sat)";

  test.each([
    "(assert (= x y))",
    "(assert (let ((x true)) (forall ((z Bool)) (and x (or z oops) (f |)| 1)))))",
    "(assert (not (= (bvadd x #b1) x)))",
    "(push)(declare-const y Bool)(pop)(assert y)",
    "(push)(pop 3)",
  ])("keeps its certificate after %s", (command) => {
    const lines = certified(X + command + TAIL + command);
    expect(lines).toEqual([error(""), "sat", "unsat", error("")]);
  });

  test.each([
    "(assert (mystery true))",
    "(assert (= (root-obj (+ y y) 1) (root-obj y 1)))",
    "(assert bit1)",
    "(assert or)",
    "(assert (not and))",
    "(assert xor)",
    "(assert (not distinct))",
    "(assert (distinct mkbv mkbv))",
    "(assert (distinct #x00 ((as bvadd (_ BitVec 4)) #x00 #x00)))",
    "(get-value ((! true :named n)))(assert (and (not n) oops))",
    "(define-const p Bool (forall ((y Bool)) (! y :pattern ((! true :named n)))))(assert (not n))",
    "(assert (and (! true :named n) oops))",
    "(declare-fun bv2x ((_ BitVec 4)) Bool)(assert (bv2x #x00))",
    "(declare-const y Bool)(reset-assertions)(assert y)",
    "(set-option :global-declarations true)(set-option :global-declarations false)(assert y)",
  ])("has none after %s, which another solver might carry out", (command) => {
    const problem = `${command}(check-sat)`;
    expect(run(problem, { produceProofs: true }).proof).toBe("none, as the input has an error");
    const reset = command.includes("reset") ? "(reset)" : "";
    expect(() => verifySat(problem, `(certificate 2)${reset}(refused)(sat)(end)`)).toThrow(
      ProblemError,
    );
  });

  test("a certificate cannot skip a sound command, and must own up to a faulty one", () => {
    const skipping = "(certificate 2)(refused)(sat)(end)";
    expect(verifySat("(assert oops)(check-sat)", skipping)).toBe(true);
    expect(verifySat("(assert false)(check-sat)", skipping)).toBe(false);
    expect(() => verifySat("(assert oops)(check-sat)")).toThrow(/a declared symbol/);
  });
});

describe("what clients need", () => {
  test("a seed may be any numeral", () => {
    const script = "(set-option :random-seed 18446744073709551615)(check-sat)";
    expect(replies(script)).toEqual(["sat"]);
    expect(new Solver({ seed: 2 ** 32 + 5 }).check()).toBe("sat");
  });

  test("get-proof quotes the negative numbers that SBV cannot read, in comments", () => {
    const problem = file("clients/sbv-get-proof");
    const [, response] = replies(problem);
    expect(response).toMatch(/ -\d/);
    expect(response.replace(/"[^"]*"/, "")).not.toMatch(/-\d/);
    expect(check(response.slice(1, -1), { problem }).ok).toBe(true);
  });

  test("a function of two arguments is one chain of cases on both", () => {
    const [, value] = replies(file("clients/sbv-two-argument-function"));
    const oneCase = String.raw`\(ite \(and \(= x0 #b\d+\) \(= x1 \w+\)\) #b\d+ `;
    expect(value).toMatch(new RegExp(String.raw`\(x1 Bool\)\) (${oneCase})+#b\d+\)+$`));
  });
});
