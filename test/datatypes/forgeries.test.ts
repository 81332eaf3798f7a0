// Certificates that misstate a datatype. Most are the solver's own for a neighbouring problem, so that
// every step is right, and only the difference between the two problems can reject them.
import { describe, expect, test } from "vitest";
import { check, describeRejection } from "../../checker/src/index";
import { runScript } from "../../solver/src/api/index";

function certificateOf(script: string): string {
  const certificate = runScript(script, { produceProofs: true }).certificate!;
  expect(verdict(certificate, script)).toBe("verified");
  return certificate;
}

function verdict(certificate: string, problem?: string): string {
  const { rejection } = check(certificate, { problem, expect: "any" });
  return rejection ? describeRejection(rejection) : "verified";
}

const lights = (names: string) =>
  `(declare-datatypes () ((Light ${names})))(declare-const x Light)`;
const NEITHER =
  "(assert (distinct x red))(assert (distinct x amber))(assert (distinct x green))(check-sat)";
const THREE = lights("red amber green") + NEITHER;
const FOUR = lights("red amber green blue") + NEITHER;

describe("a datatype other than the file's", () => {
  test("with a constructor missing", () => {
    expect(verdict(certificateOf(THREE), FOUR)).toMatch(/the problem's datatype/);
  });

  test("with an extra constructor", () => {
    expect(verdict(certificateOf(FOUR), THREE)).toMatch(/the problem's datatype/);
  });

  test("with another field that the problem never reads", () => {
    const script = (sort: string) =>
      `(declare-datatype R ((r (f ${sort}))))(declare-const a R)(declare-const b R)(declare-const c R)
       (assert (distinct a b c))(check-sat)`;
    expect(verdict(certificateOf(script("Bool")), script("Int"))).toMatch(/the problem's datatype/);
  });

  test("that the file declared under the same name in an earlier scope", () => {
    const both = `(push)${THREE}(pop)${FOUR}`;
    expect(runScript(both).answers).toEqual(["unsat", "sat"]);
    certificateOf(both);
    const forged = certificateOf(`(push)${THREE}(pop)${THREE}`).replaceAll("%d2:", "%d3:");
    expect(verdict(forged, both)).toMatch(/%d2:Light/);
  });

  test("where the file has a declared sort", () => {
    const rest = "(declare-const a U)(declare-const b U)(assert (distinct a b))(check-sat)";
    const forged = certificateOf(`(declare-datatype U ((only)))${rest}`);
    expect(verdict(forged, `(declare-sort U 0)${rest}`)).toMatch(/%d1:U/);
    expect(verdict(forged.replaceAll("%d1:U", "U"), `(declare-sort U 0)${rest}`)).toMatch(
      /named as a datatype/,
    );
    expect(
      verdict(forged, `(declare-sort |%d1:U| 0)${rest.replaceAll(" U)", " |%d1:U|)")}`),
    ).toMatch(/%25d1:U/);
  });
});

const D = "(Sort |%d1:D|)";
const OPTION = `(certificate 2)
(datatype ${D} (|none|) (|some| (|val| Bool)))
(declare t1 |\\new none| ${D})
(declare t2 |\\new some| (Array Bool ${D}))
(declare t3 |\\get val| (Array ${D} Bool))
(declare t4 |\\tag| (Array ${D} Bool))
(term t5 (select t2 true))
(term t6 (select t3 t1))
(term t7 (select t4 t1))
(term t8 (= t7 false))
(declare t9 |x| ${D})
`;

describe("by hand", () => {
  test("a true law and a true model are accepted", () => {
    const model = "(term t10 (select t3 t9))(assert f2 t10)(value t9 t5)(sat)(end)";
    expect(verdict(`${OPTION}(law f1 t8)${model}`)).toBe("verified");
  });

  test.each([
    ["two constructors are equal by law", "(term t10 (= t1 t5))(law f1 t10)", /a datatype's law/],
    ["a constructor has another's tag", "(term t10 (= t7 true))(law f1 t10)", /a datatype's law/],
    ["a getter is fixed on another constructor", "(law f1 t6)", /a datatype's law/],
    [
      "two constructors are equal in a model",
      "(term t10 (= t1 t5))(assert f1 t10)(sat)",
      /that it is false/,
    ],
    ["a model fixes a getter on another constructor", "(assert f1 t6)(sat)", /another constructor/],
    ["evaluate fixes it", "(step f1 (= t6 false) (evaluate))", /value is determined/],
    ["a model gives a constructor", "(value t1 t5)", /a symbol/],
    [
      "an instance replaces a constructor",
      "(law f1 t8)(step f2 t8 (instance f1 t1 t5))",
      /a symbol/,
    ],
    ["a model gives the size", `(size ${D} 1)`, /no datatype/],
    [
      "a model has a further value",
      `(term t10 (element 2 ${D}))(term t11 (= t10 t10))(assert f1 t11)(sat)`,
      /a constructor/,
    ],
    ["it is declared again", `(datatype ${D} (|none|))`, /one declaration/],
    ["it is empty", "(datatype (Sort |%d1:E|))", /a constructor/],
    ["two constructors are one", "(datatype (Sort |%d1:E|) (|a|) (|a|))", /distinct names/],
    [
      "two fields are one",
      "(datatype (Sort |%d1:E|) (|a| (|f| Bool) (|f| Bool)))",
      /distinct names/,
    ],
    ["it is recursive", "(datatype (Sort |%d1:E|) (|a| (|f| (Sort |%d1:E|))))", /declared earlier/],
    [
      "it is recursive through an array",
      "(datatype (Sort |%d1:E|) (|a| (|f| (Array (Sort |%d1:E|) Bool))))",
      /declared earlier/,
    ],
  ])("%s", (_, commands, reason) => {
    expect(verdict(`${OPTION}${commands}(end)`)).toMatch(reason);
  });

  test("version 1 has no datatypes", () => {
    expect(verdict(OPTION.replace("2", "1"))).toMatch(/version 1/);
  });
});

describe("a model", () => {
  test("must give a selector on the wrong constructor", () => {
    const script =
      "(declare-datatype D ((none) (some (val Int))))(assert (= (val none) 7))(check-sat)";
    const certificate = certificateOf(script);
    expect(verdict(certificate.replace(/\(value .*\n/, ""), script)).toMatch(
      /a value for \|\\else val\|/,
    );
  });

  test.each([
    ["red green", /that it is false/],
    ["red green blue", /verified/],
  ])("counts the values of %s as indices", (names, outcome) => {
    // The two arrays differ only at an index that is neither red nor green.
    const sort = "(Sort |%d1:L|)";
    const certificate = `(certificate 2)(datatype ${sort} ${names.replace(/\w+/g, "(|$&|)")})
      (declare t1 |\\new red| ${sort})(declare t2 |\\new green| ${sort})
      (term t3 (lambda ${sort} false))(term t4 (store t3 t1 true))(term t5 (store t4 t2 true))
      (term t6 (lambda ${sort} true))(term t7 (= t5 t6))(term t8 (not t7))(assert f1 t8)(sat)(end)`;
    expect(verdict(certificate)).toMatch(outcome);
  });
});
