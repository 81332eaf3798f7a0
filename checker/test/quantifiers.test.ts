// Forged instances, Skolem terms and proofs of models.
import { describe, expect, test } from "vitest";
import { assemble, expectCaught, type Forgery, verdict } from "./assemble";

const I = "[bound 0 BV]";
const OUTER = "[bound 1 BV]";

describe("an instance", () => {
  // From ∀i. ∀j. i < j, at x.
  const P = `[lambda BV [forall [lambda BV [bvult ${OUTER} ${I}]]]]`;
  const Q = `[lambda BV [bvult x ${I}]]`;
  const commands = `(assert f1 [forall ${P}])
    (step f2 [select ${P} x] (axiom forall-elim ${P} x))
    (step f3 [select ${P} x] (cut f2 f1))
    (step f4 (= [select ${P} x] [forall ${Q}]) (beta 1))
    (step f5 [forall ${Q}] (convert f3 f4))
    (assert f6 false)
    (unsat f6)`;

  test.each<Forgery>([
    ["of the wrong sort", `forall-elim ${P} x`, `forall-elim ${P} p`, /f2.*the sort/],
    ["at another term", `forall-elim ${P} x`, `forall-elim ${P} y`, /f2/],
    [
      "whose loose variable is captured",
      `(= [select ${P} x] [forall ${Q}])`,
      `(= [select ${P} ${I}] [forall [lambda BV [bvult ${I} ${I}]]])`,
      /f4/,
    ],
  ])("is rejected %s", (...forgery) => expectCaught(commands, "unsat", forgery));

  test("of a lemma is rejected if a binder captures the term put in", () => {
    const lemma = `[forall [lambda BV [= x ${I}]]]`;
    const right = `[forall [lambda BV [= ${OUTER} ${I}]]]`;
    const steps = `(step f1 ${lemma} (suppose))
      (step f2 ${right} (instance f1 x ${I}))
      (assert f3 false)
      (unsat f3)`;
    expectCaught(steps, "unsat", ["", right, `[forall [lambda BV [= ${I} ${I}]]]`, /f2/]);
  });
});

describe("a Skolem term", () => {
  const OTHER = `[lambda BV [not [select set ${I}]]]`;
  const commands = `(assert f1 [select set [witness set]])
    (step f2 [forall set] (axiom forall-intro set))
    (step f3 [forall set] (cut f2 f1))
    (assert f4 [not [forall set]])
    (bits b1 [forall set] 2)
    (blast b2 [not [forall set]] b1)
    (blast b3 false)
    (clause 1 f3 b1)
    (clause 2 f4 b2)
    (resolve 3 () 1 2)
    (step f5 false (conclude 3 b3))
    (unsat f5)`;

  test.each<Forgery>([
    ["used again for another formula", "[witness set]", `[witness ${OTHER}]`, /clause 1/],
    ["that is a symbol of the problem", "[witness set]", "x", /clause 1/],
  ])("is rejected when %s", (...forgery) => expectCaught(commands, "unsat", forgery));
});

describe("the proof of a model", () => {
  // ∀i. i & x = i, where x is all ones, through a fact about the loose i.
  const body = (mask: string) => `[= [and ${I} ${mask}] ${I}]`;
  const all = (formula: string) => `[forall [lambda BV ${formula}]]`;
  const ONES = body("#xf");
  const commands = `(assert f1 ${all(body("x"))})
    (bits b1 ${I} 2)
    (blast b2 #xf)
    (blast b3 [and ${I} #xf] b1 b2)
    (blast b4 ${ONES} b3 b1)
    (blast b5 true)
    (blast b6 [= ${ONES} true] b4 b5)
    (resolve 1 (1))
    (step f2 (= ${ONES} true) (conclude 1 b6))
    (step f3 (= [lambda BV ${ONES}] [lambda BV true]) (cong f2))
    (step f4 (= ${all(ONES)} ${all("true")}) (cong f3))
    (step f5 (= ${all("true")} true) (evaluate))
    (step f6 true (conclude 1 b5))
    (step f7 ${all("true")} (convert f6 f5))
    (step f8 ${all(ONES)} (convert f7 f4))
    (value x #xf)
    (sat f8)`;
  const instead = (step: string) => `(step f9 ${step})\n(sat f9)`;

  test.each<Forgery>([
    ["is about another model", "(value x #xf)", "(value x #x7)", /the model to satisfy/],
    ["leaves a symbol without a value", "(value x #xf)", "", /a value for/],
    ["is the assertion itself", "(sat f8)", "(sat f1)", /a valid fact/],
    ["reads a bound variable in a value", "(value x #xf)", `(value x ${I})`, /a closed term/],
    [
      "leaves out an assertion",
      "(value",
      `(assert f9 ${all(`[bvult ${I} x]`)})\n(value`,
      /satisfy/,
    ],
  ])("is rejected if it %s", (...forgery) => expectCaught(commands, "sat", forgery));

  test("is rejected if it supposes what is false, or in version 1 anything", () => {
    const supposed = commands.replace("(sat f8)", instead(`${all(ONES)} (suppose)`));
    const first = assemble(supposed).replace("(certificate 2)", "(certificate 1)");
    expect(verdict(first)).toMatch(/no hypothesis/);
    const wrong = commands.replace("(sat f8)", instead("false (suppose)"));
    expect(verdict(assemble(wrong))).toMatch(/the model to satisfy/);
  });

  test("cannot have a Skolem function that reads a variable bound inside it", () => {
    // ∃y. ∀j. y = j is false. Its negation at y := j would give ∀j. j = j, were j captured.
    const P = `[lambda BV [not ${all(`[= ${OUTER} ${I}]`)}]]`;
    const claim = (result: string) =>
      verdict(
        assemble(`(step f1 (= [select ${P} ${I}] [not ${all(result)}]) (beta 1))
          (assert f2 false)
          (unsat f2)`),
      );
    expect(claim(`[= ${OUTER} ${I}]`)).toBe("unsat");
    expect(claim(`[= ${I} ${I}]`)).toMatch(/step f1/);
  });

  test("cannot generalise over a variable that a hypothesis has", () => {
    const steps = `(step f1 (= [select set x] true) (suppose))
      (step f2 (= [lambda BV [select set x]] [lambda BV true]) (cong f1))
      (assert f3 false)
      (unsat f3)`;
    expect(verdict(assemble(steps))).toBe("unsat");
    expect(verdict(assemble(steps.replaceAll("set x", `set ${I}`)))).toMatch(/f2.*a closed term/);
  });
});
