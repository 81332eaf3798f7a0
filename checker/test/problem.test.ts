// The checker's own readers: what they make of a problem, and how they refuse a bad one.
import { describe, expect, test } from "vitest";
import { check, ProblemError, type Source } from "../src/index";
import { readProblem } from "../src/problem/problem";
import { Evaluator } from "../src/term/evaluator";
import { show } from "../src/term/show";
import { bitVec } from "../src/term/sorts";
import { type Term, Terms } from "../src/term/terms";
import { assemble, DECLARATIONS, verdict } from "./assemble";

const FALSE = "(certificate 1) (assert f1 false) (unsat f1) (end)";

/** The events, with each assertion as its term. */
function read(source: Source): string {
  const shown = Array.from(readProblem(source, new Terms()), ({ kind, term }) =>
    term ? show(term, 12) : kind,
  );
  return shown.join("; ").replaceAll("|", "");
}

describe("SMT-LIB", () => {
  test.each([
    [
      "(= #b1 (bvcomp (bvor x (bvnot y)) (bvand x (bvxor y z))))",
      "(= #b1 (= (or x (not y)) (and x (xor y z))))",
    ],
    ["(= x (bvsub x y z))", "(= x (bvsub (bvsub x y) z))"],
    ["(or (and) (or) (and p))", "(or (or #b1 #b0) p)"],
    ["(=> p q p)", "(=> p (=> q p))"],
    ["(= x y z)", "(and (= x y) (= y z))"],
    ["(distinct x y z)", "(and (and (not (= x y)) (not (= x z))) (not (= y z)))"],
    ["(= ((_ zero_extend 4) x) ((_ sign_extend 4) y))", "(= (concat #x0 x) (sign_extend 4 y))"],
    ["(= ((_ zero_extend 0) x) ((_ sign_extend 0) y))", "(= x y)"],
    ["(= #b1 (bvredor ((_ repeat 3) x)))", "(= #b1 (bvredor (concat (concat x x) x)))"],
    ["(= ((_ rotate_left 5) x) y)", "(= (concat (extract 2 0 x) (extract 3 3 x)) y)"],
    ["(= ((_ rotate_right 1) x) y)", "(= (concat (extract 0 0 x) (extract 3 1 x)) y)"],
    ["(= ((_ rotate_right 18446744073709551620) x) y)", "(= x y)"],
    ["(= (_ bv19 4) #b0011 |x|)", "(and (= #x3 #x3) (= #x3 x))"],
    ["(let ((x y) (y x)) (bvult x y))", "(bvult y x)"],
    ["(and (let ((p q)) p) p)", "(and q p)"],
    ["(and (! p :named n :pattern (a (b))) (as n Bool))", "(and p p)"],
    ["(= mem ((as const (Array (_ BitVec 4) (_ BitVec 4))) x))", "(= mem (lambda x))"],
    ["((lambda ((u Bool) (v Bool)) u) p q)", "(select (select (lambda (lambda (bound 1))) p) q)"],
    ["(exists ((p Bool)) p)", "(not (forall (lambda (not (bound 0)))))"],
    [
      "(forall ((u Bool)) (let ((w u)) (forall ((u Bool)) (= w u))))",
      "(forall (lambda (forall (lambda (= (bound 1) (bound 0))))))",
    ],
    [
      "(forall ((u Bool)) (select ((as const (Array Bool Bool)) u) p))",
      "(forall (lambda (select (lambda (bound 1)) p)))",
    ],
  ])("reads %s", (formula, term) => {
    expect(read(`${DECLARATIONS} (assert ${formula})`)).toBe(term);
  });

  test.each([
    ["(push 2) (pop) (check-sat) (get-value (a (b)))", "push; push; pop; check"],
    [
      "(check-sat-assuming (true false)) (check-sat-assuming ())",
      "push; #b1; #b0; check; pop; check",
    ],
    ["(declare-const a Bool) (reset-assertions) (declare-const a Bool) (reset)", "reset; reset"],
    ["(push) (define-const a Bool true) (pop) (declare-fun a () Bool) (assert a)", "push; pop; a"],
    [
      "(set-option :global-declarations true) (push) (declare-const a Bool) (pop) (assert a)",
      "push; pop; a",
    ],
    [
      "(define-sort S (T) (Array T T)) (declare-const a (S Bool)) (assert (a true))",
      "(select a #b1)",
    ],
    [
      "(declare-sort U 0) (declare-fun f (U) Bool) (declare-const u U) (assert (f u))",
      "(select f u)",
    ],
    [
      "(define-fun f ((a Bool)) Bool (not a)) (assert (f true))",
      "(select (lambda (not (bound 0))) #b1)",
    ],
    ['(echo ")"" (assert false) ;") (set-info :a |) (assert false)|) ; (assert false)', ""],
    ["(check-sat) (exit) (assert", "check"],
  ])("reads %s", (script, events) => expect(read(script)).toBe(events));

  test.each([
    ["(assert u)", /^2:1: expected a declared symbol, found u/],
    ["(assert (not\n  (bvadd x p)))", /^3:3: expected a bit-vector, found Bool/],
    ["(assert x)", /^2:1: expected the sort Bool/],
    ["(assert p q)", /^2:1: expected "\)", found "q"/],
    ["(assert (let ((a p)) a a))", /^2:9: expected "\)"/],
    ["(assert (let ((a p) (a q)) a))", /distinct names/],
    ["(assert (and (let ((a p)) a) a))", /a declared symbol, found a/],
    ["(assert (= x (widen x)))", /a declared symbol or an operator, found widen/],
    ["(assert (= x (_ extract 3 0)))", /a term, found an operator/],
    ["(assert (= x ((_ extract 3 0) x x)))", /one operand/],
    ["(assert (= x ((_ repeat 0) x)))", /a width from 1/],
    ["(assert (= x (_ bv1 4294967300)))", /below 2\^31/],
    ["(assert (forall ((a Bool)) (! a :named n)))", /a closed term/],
    ["(define-fun f () Bool x)", /the sort Bool/],
    ["(declare-const p Bool)", /p, which is already declared/],
    ["(declare-const n Nat)", /a sort, found Nat/],
    ["(push) (declare-const a Bool) (pop) (assert a)", /a declared symbol/],
    ["(pop 1)", /a scope to pop/],
    ["(assert-soft p)", /a command, found assert-soft/],
    ["(assert (and p", /^2:9: .* found the end of the file/],
    ["(assert |p)", /the quotation of line 2 to be closed/],
    [")", /^2:1: expected "\("/],
  ])("refuses %s", (command, message) => {
    const attempt = () => read(`${DECLARATIONS}\n${command}`);
    expect(attempt).toThrow(ProblemError);
    expect(attempt).toThrow(message);
  });
});

describe("BTOR", () => {
  const HEAD = "1 var 4 a\n2 var 4 ; b\n3 var 2\n4 array 4 2\n5 var 1\n";

  test.each([
    ["6 add 4 1 -2", "(bvredor (bvadd n1 (not n2)))"],
    ["6 ulte 1 1 2", "(bvule n1 n2)"],
    ["6 ne 1 1 2", "(not (= n1 n2))"],
    ["6 dec 4 1", "(bvredor (bvsub n1 #x1))"],
    ["6 constd 4 -3", "(bvredor #xd)"],
    ["6 consth 4 A", "(bvredor #xa)"],
    ["6 ones 4", "(bvredor #xf)"],
    ["6 sra 4 1 3", "(bvredor (bvashr n1 (concat #b00 n3)))"],
    ["6 slice 1 1 2 2", "(extract 2 2 n1)"],
    ["6 uext 4 3 2", "(bvredor (concat #b00 n3))"],
    ["6 redxor 1 3", "(xor (extract 0 0 n3) (extract 1 1 n3))"],
    ["7 write 4 2 4 3 1\n8 acond 4 2 5 7 4\n6 eq 1 8 4", "(= (ite n5 (store n4 n3 n1) n4) n4)"],
    [
      "7 param 4\n8 param 4\n9 ult 1 7 8\n10 lambda 1 4 8 9\n11 lambda 1 4 7 10\n6 apply 1 11 1 2",
      "(select (select (lambda (lambda (bvult (bound 1) (bound 0)))) n1) n2)",
    ],
  ])("reads %j", (lines, term) => {
    const width = /^6 \w+ (\d+)/m.exec(lines)![1];
    expect(read(`${HEAD}${lines}\n20 root ${width} 6`)).toBe(`${term}; check`);
  });

  test.each([
    ["6 add 3 1 2", /^6:1: expected the sort \(_ BitVec 3\)/],
    ["6 add 4 1 7", /the id of an earlier line, found 7/],
    ["6 add 4 1", /more on the line/],
    ["5 var 1", /a new id/],
    ["6 constd 4 16", /a value of 4 bits/],
    ["6 const 4 12", /the digits of a const/],
    ["6 param 1\n7 root 1 6", /^7:1: expected a closed term/],
    ["6 frob 4 1", /an operator, found frob/],
  ])("refuses %j", (lines, message) => expect(() => read(HEAD + lines)).toThrow(message));
});

describe("however the text is saved or cut up", () => {
  const problem =
    "; é\n(declare-const |é\n| Bool) (declare-const né Bool)\n(assert (and |é\n| né))\n(check-sat)";
  const proof = `(certificate 1) ; é\n(declare t1 |é\n| Bool) (declare t2 |né| Bool) (term t3 (and t1 t2))
    (assert f1 t3) (value t1 true) (value t2 #b1) (sat) (end)`;
  const utf16 = (text: string) => Buffer.from(text, "utf16le");

  /** Hands out pieces in one buffer that is overwritten each time. */
  function* pieces(bytes: Uint8Array, size: number) {
    const buffer = new Uint8Array(size);
    for (let at = 0; at < bytes.length; at += size) {
      const piece = bytes.subarray(at, at + size);
      buffer.set(piece);
      yield buffer.subarray(0, piece.length);
    }
  }

  test.each<[string, (text: string) => Buffer]>([
    ["UTF-8", (text) => Buffer.from(text)],
    ["a byte-order mark", (text) => Buffer.from(`\ufeff${text}`)],
    ["UTF-16LE", (text) => utf16(`\ufeff${text}`)],
    ["UTF-16BE", (text) => utf16(`\ufeff${text}`).swap16()],
    ["UTF-16 with no mark", utf16],
    ["Latin-1", (text) => Buffer.from(text, "latin1")],
    ["CR", (text) => Buffer.from(text.replaceAll("\n", "\r"))],
    ["CRLF", (text) => Buffer.from(text.replaceAll("\n", "\r\n"))],
  ])("%s reads the same", (_, save) => {
    for (const size of [1, 2, 3, 5, 8, 1000]) {
      expect(verdict(proof, { problem: pieces(save(problem), size) })).toBe("sat");
      expect(check(pieces(save(proof), size), { problem, expect: "sat" }).ok).toBe(true);
      expect(() => read(pieces(save(`${problem}\n  (oops)`), size))).toThrow(/^7:3: /);
    }
  });
});

describe("a text that other tools would read otherwise is refused:", () => {
  const shadowing = (outer: string, inner: string) =>
    `(declare-const ${outer} Bool) (assert (let ((${inner} false)) ${outer})) (check-sat)`;

  test.each([
    ["a name with LF and with CRLF", shadowing("|a\n|", "|a\r\n|"), /one spelling of a name/],
    ["a name with LF and with CR", shadowing("|a\n|", "|a\r|"), /one kind of line end/],
    ["a name in UTF-8 and in Latin-1", shadowing("|\xc3\xa9|", "\xe9"), /one spelling of a name/],
    ["a CR in a first comment", "; note\r(assert false)\n(check-sat)", /one kind of line end/],
    ["a CR in a later comment", "\n; note\r(assert false) (check-sat)", /line end.* by line 2/],
    ["a CR in a BTOR comment", "1 zero 1 ; note\r2 root 1 1\n", /one kind of line end/],
  ])("%s", (_, text, message) => {
    const attempt = () => verdict(FALSE, { problem: Buffer.from(text, "latin1") });
    expect(attempt).toThrow(ProblemError);
    expect(attempt).toThrow(message);
  });

  test("but not one that mixes LF, CRLF and a CR at the end of a line", () => {
    const problem = "; one\r\n; two\n(assert false) ; three\r\r\n(check-sat)\r";
    expect(verdict(FALSE, { problem })).toBe("unsat");
  });
});

test("nesting 200,000 deep is read, evaluated and substituted into", () => {
  const depth = 200_000;
  const lets = "(let ((p (not p))) ".repeat(depth / 2);
  const formula = `${lets}${"(not ".repeat(depth / 2)}p${")".repeat(depth)}`;
  const problem = `(declare-const p Bool) (assert ${formula}) (check-sat)`;
  const terms = Array.from({ length: depth }, (_, i) => `(term t${i + 2} (not t${i + 1}))`);
  const top = `t${depth + 1}`;
  const proof = `(certificate 1) (declare t1 |p| Bool) ${terms.join("")} (assert f1 ${top})
    (step f2 ${top} (suppose)) (step f3 ${top} (instance f2 t1 t1)) (value t1 true) (sat) (end)`;
  expect(verdict(proof, { problem })).toBe("sat");
});

test("a printed statement has the models of the statement", () => {
  const formulas = [
    "[and [bvsaddo x y] [bvsle [rol x y] [bvsub y x]]]",
    "[= [ite [bvult x y] [concat x y] [sign_extend 4 x]] [concat [extract 3 0 x] y]]",
    "[= [select [store [lambda BV y] x #x0] #x5] #x0]",
    "[forall [lambda BV [or [bvult [bound 0 BV] x] [bvuge [bound 0 BV] y]]]]",
  ];
  for (const formula of formulas) {
    const lines: string[] = [];
    check(assemble(`(assert f1 ${formula})`), { printStatement: (line) => lines.push(line) });
    const terms = new Terms();
    const [{ term }] = readProblem(lines.join("\n"), terms);
    const outcomes = new Set<boolean>();
    for (const [x, y] of ["00", "35", "53", "77", "9c", "c9", "8f"]) {
      const commands = `(assert f1 ${formula})\n(value x #x${x})\n(value y #x${y})\n(sat)`;
      const holds = verdict(assemble(commands)) === "sat";
      const value = (name, digit) => [terms.symbol(name, bitVec(4)), terms.literal(`#x${digit}`)!];
      const model = new Map([value("x", x), value("y", y)] as [Term, Term][]);
      expect(new Evaluator(terms, model).constant(term!) === terms.true).toBe(holds);
      outcomes.add(holds);
    }
    expect(outcomes.size, formula).toBe(2);
  }
});
