import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { replies } from "./formats-support";

const SAMPLES = {
  "f.smt2": `; café
(declare-fun |é x| () (_ BitVec 4))(declare-const m (Array (_ BitVec 4) Bool))
(define-fun g ((a (_ BitVec 4))) (_ BitVec 4) ((_ extract 4 1) (concat a #b1)))
(push 1)(assert (let ((y (g |é x|))) (! (and (select m y) (= y (_ bv9 4))) :named n)))
(check-sat)(get-value (|é x|))
(pop 1)(assert oops)`,
  "f.smt": `(benchmark b :source {café}
:extrafuns ((x BitVec[4]) (a Array[4:4])) :extrapreds ((p))
:formula (let (?y (select a x)) (flet ($q (bvult ?y bv0[4])) (and p $q))))`,
  "f.btor":
    "; café\n1 var 4 x\n2 array 4 4\n3 read 4 2 -1\n4 constd 4 0\n5 ult 1 3 4\n6 root 1 5\n",
  "f.cnf": "c café\np cnf 2 3\n1 2 0\n-1 0\n-2 1 0\n",
};

describe("a fault is reported with its place and cause", () => {
  const x = "(declare-const x (_ BitVec 4))\n";
  test.each([
    [
      `${x}(assert (= x #b1))`,
      "2:9: operand 2 of = has sort (_ BitVec 1), but (_ BitVec 4) is expected",
    ],
    [`${x}(assert x)`, "2:1: the assertion has sort (_ BitVec 4), but Bool is expected"],
    [`${x}(assert (bvult x))`, "2:9: bvult takes 2 operands, not 1"],
    [
      `${x}(assert (= x 5))`,
      "2:9: operand 2 of = has sort Int, but (_ BitVec 4) is expected: a number has no width",
    ],
    [`${x}(assert (= x #xg))`, "2:14: #xg is not a binary or hexadecimal constant"],
    [`${x}(assert ((_ extract 4 0) x))`, "2:9: cannot extract bits 4 down to 0"],
    [`${x}(assert (foo x))`, "2:10: unknown function foo"],
    [`${x}(assert (= x (x)))`, "2:14: x is applied to no argument"],
    [`${x}${x}`, "2:16: the symbol x is already declared"],
    ["(assert (let ((a true) (a true)) a))", "1:32: a is bound twice"],
    ["(assert (let ((a true)) a a))", "1:27: expected a closing parenthesis after the body of let"],
    ["(assert (forall ((i Real)) true))", "1:21: the sort Real is not supported"],
    ["(declare-const w (_ BitVec 0))", "1:18: a width must be a positive integer"],
    ["(declare-const w (_ BitVec 4000000000))", "1:18: the width 4000000000 is above the limit"],
    [
      "(declare-const w (_ BitVec 9007199254740993))",
      "1:28: the numeral 9007199254740993 is above",
    ],
    [`${x}(assert ((_ repeat 999999999) x))`, "2:9: the width 3999999996 is above the limit"],
    ["(push 99999999)", "1:1: more levels would be open than the limit"],
    ["(push)(pop 2)", "1:7: cannot pop 2 of 1 open levels"],
    ["\n (assert (not true)", "2:2: the input ends before the closing parenthesis of this assert"],
    ["(assert |x)", "1:9: expected a term, but found a quoted symbol that is never closed"],
    ["(declare-codatatypes () ())", "1:2: the command declare-codatatypes is not supported"],
    ["check-sat now", "1:1: expected a command in parentheses"],
    ["\x7fELF\x01\x01(\x02", "1:1: expected a command in parentheses, but found the byte 127"],
    ["(benchmark b\n:formula (bvult y))", "2:17: unknown symbol y"],
    ["(benchmark b :extrafuns ((x Real)))", "1:29: the sort Real"],
    ["(benchmark b :formula bv1[4])", "1:23: the formula has sort (_ BitVec 4)"],
    ["(benchmark b :fromula false)", "1:23: unknown attribute :fromula"],
    ["1 var 4\n2 add 4 1 3\n", "2:11: the id 3 is not defined before"],
    ["1 var 4\n1 var 4\n", "2:1: the id 1 is already defined"],
    ["1 var 4\n2 eq 4 1 1\n", "2:1: the line states the sort (_ BitVec 4)"],
    ["1 var 4\n2 frob 4 1\n", "2:3: unknown operator frob"],
    ["1 constd 2 4\n", "1:12: the constant does not fit in 2 bits"],
    ["1 param 1\n2 root 1 1\n", "2:1: the root depends on the parameter 1 outside its lambda"],
    ["1 var 1\n", "2:1: the file has no root"],
    ["p cnf 2\n", '1:1: expected the header "p cnf VARIABLES CLAUSES"'],
    ["p cnf 2 1\n1 3 0\n", "2:3: the variable 3 is above the header's 2"],
    ["p cnf 2 2\n1 0\n", "3:1: the file ends after 1 of 2 clauses"],
    ["p cnf 2 1\n1 0 2 0\n", "2:5: there are more clauses than the header's 1"],
    ["p cnf 2 1\n1 2", "2:4: expected a literal, or the 0 that ends a clause"],
    ["p cnf 99999999999 1\n", "1:1: there are more variables than the limit"],
  ])("%j", (input, message) => {
    expect(replies(input)[0]).toContain(`f:${message}`);
  });

  test("also after megabytes that have been let go of", () => {
    const lines = "(set-info :source |a long line that is said again and again|)\n".repeat(40_000);
    expect(replies(`${lines}  (oops)`)).toEqual(['(error "f:40001:4: unknown command oops")']);
  });
});

describe.each(Object.entries(SAMPLES))("%s", (name, text) => {
  const utf16 = Buffer.from(`\ufeff${text}`, "utf16le");

  test("reads the same in any encoding, with any line ends, and in pieces of one byte", () => {
    const clean = replies(text, name);
    expect(clean.join(" ")).toMatch(
      /^(unsat|s UNSATISFIABLE|sat \(\(\|é x\| #b1001\)\) .*6:16.*)$/,
    );
    const crlf = text.replaceAll("\n", "\r\n");
    const texts = [`\ufeff${text}`, crlf, text.replaceAll("\n", "\r")].map((it) => Buffer.from(it));
    for (const bytes of [
      ...texts,
      Buffer.from(text, "latin1"),
      utf16,
      Buffer.from(utf16).swap16(),
    ]) {
      expect(replies(bytes, name)).toEqual(clean);
      let at = 0;
      const trickle = () => (at < bytes.length ? Uint8Array.of(bytes[at++]) : undefined);
      expect(replies(trickle, name)).toEqual(clean);
    }
  });

  test("gives nothing but responses when it is damaged", () => {
    const words = text.split(/(?<=[\s()])|(?=[()])/);
    const strange = fc.constantFrom(
      "",
      "0 ",
      "-1 ",
      "|",
      '"',
      "\0",
      "{",
      "1048577 ",
      "_ ",
      "! ",
      "as ",
    );
    const edit = fc.tuple(fc.nat(words.length - 1), fc.oneof(strange, fc.constantFrom(...words)));
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
      const damaged = edits.reduce((all, [at, word]) => all.with(at, word), words).join("");
      for (const line of replies(damaged, name)) {
        expect(line).toMatch(
          /^((un)?sat$|unknown$|s (UN)?SAT|\(\(|\(\)|(\(error "|c error: )f\.\w+:\d+:\d+: )/,
        );
      }
    });
    fc.assert(property, { numRuns: 300, seed: 1 });
  });
});

describe("depth is bounded by memory alone", () => {
  const DEPTH = 200_000;
  const nested = (before: string, middle: string, after: string) =>
    before.repeat(DEPTH) + middle + after.repeat(DEPTH);
  const names = Array.from({ length: DEPTH }, (_, i) => ` :named n${i})`).join("");
  const chain = Array.from({ length: DEPTH }, (_, i) => `${i + 2} not 1 ${i + 1}\n`).join("");

  test.each([
    [
      "let",
      `(assert (let ((p true)) ${nested("(let ((p (not p))) ", "(not p)", ")")}))(check-sat)`,
    ],
    ["annotations", `(assert ${nested("(! ", "false", "")}${names})(check-sat)`],
    ["attributes", `(set-info :a ${nested("(", "", ")")})(assert false)(check-sat)`],
    ["SMT-LIB 1.2", `(benchmark b :formula ${nested("(not ", "false", ")")})`],
    ["BTOR", `1 zero 1\n${chain}${DEPTH + 2} root 1 ${DEPTH + 1}\n`],
  ])("%s", (_, input) => expect(replies(input)).toEqual(["unsat"]));

  test("but that of a sort has a limit", () => {
    const [error] = replies(`(declare-const a ${nested("(Array Bool ", "Bool", ")")})`);
    expect(error).toContain("a sort has more parts than the limit of 2048");
  });
});
