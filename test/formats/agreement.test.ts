// The solver and the checker have a reader each for every format. They must take the same texts,
// and make the same of them.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { BTOR1_OPERATORS } from "../../checker/src/problem/btor/version1";
import { BTOR2_OPERATORS } from "../../checker/src/problem/btor/version2";
import * as checker from "../../checker/src/problem/formats";
import { RENAMED as CHECKER_RENAMED } from "../../checker/src/problem/smtlib1/translation";
import { DEFINITIONS } from "../../checker/src/term/signature";
import { Bytes } from "../../checker/src/text/bytes";
import { btorOperators } from "../../solver/src/formats/btor/operators";
import * as solver from "../../solver/src/formats/detect";
import { RENAMED } from "../../solver/src/formats/smtlib1/terms";
import { whole } from "../../solver/src/formats/text/encoding";
import { Source } from "../../solver/src/formats/text/source";
import { TYPED_OPERATORS } from "../../solver/src/typed/operators";
import { SAMPLES } from "./samples";
import { btor, checkerRefusal, solve, verify } from "./support";

/** The checker finds these faults of a design in the certificate's statement, not in its reader. */
const FOUND_LATER = /already has its|depends on itself|no bad or justice/;

/** Both refuse the text, or else the solver's certificate verifies against it. Returns which. */
function isReadAlike(text: string, name: string): boolean {
  const { proof, refusal } = solve(text, name);
  if (refusal !== undefined) {
    if (!FOUND_LATER.test(refusal)) expect(checkerRefusal(text, name), refusal).toBeDefined();
    return false;
  }
  expect(checkerRefusal(text, name), text).toBeUndefined();
  if (!proof!.startsWith("none")) expect(verify(proof!, text, name), text).toBeInstanceOf(Array);
  return true;
}

test("both have the same formats, and tell them apart alike", () => {
  expect(checker.FORMATS).toEqual(solver.FORMATS);
  const extensions = "smt2 SMT2 smt Btor btor2 BTOR2.GZ cnf CNF.gz dimacs cnf.xz txt".split(" ");
  const heads = ["", "\n ; note\n", ";".repeat(70_000) + "\r\n", "\ufeff", "\x1a"];
  const texts = [...Object.values(SAMPLES), "(check-sat)", "p cnf 0 0", "cnf", "1\nsort ", ""];
  const found = new Set<string>();
  for (const name of ["f", ...extensions.map((extension) => `f.${extension}`)]) {
    for (const text of heads.flatMap((head) => texts.map((rest) => head + rest))) {
      const format = solver.detectFormat(new Source(name, whole(text)));
      expect(checker.detectFormat(new Bytes(text), name), name + text.slice(-40)).toBe(format);
      found.add(format);
    }
  }
  expect(found).toEqual(new Set(solver.FORMATS));
});

describe("both have the same operators in", () => {
  const OPERANDS = ["x", "x x", "x x x", "p", "p p", "p x x", "p m m", "m x", "m x x"];

  test("BTOR and BTOR2", () => {
    const all = new Set([...BTOR1_OPERATORS.keys(), ...BTOR2_OPERATORS.keys()]);
    expect(all).toEqual(new Set(btorOperators().keys()));
    const ids = (text: string) => text.replace(/[xpm]/g, (name) => `${" xpm".indexOf(name) + 10}`);
    const operands = [...OPERANDS, "x 1 1", "p 1"].map(ids);
    for (const name of all) {
      const isRead = (file: string, head: string, sorts: string[], end: string) =>
        sorts.flatMap((sort) =>
          operands.map((it) => isReadAlike(btor(`${head} / 20 ${name} ${sort} ${it}${end}`), file)),
        );
      const first = isRead(
        "f.btor",
        "11 var 2 / 12 var 1 / 13 array 2 2",
        ["1", "2", "4", "2 2"],
        " / 21 root 1 12",
      );
      const sorts = "1 sort bitvec 1 / 2 sort bitvec 2 / 3 sort array 2 2 / 4 sort bitvec 4";
      const inputs = `${sorts} / 11 input 2 / 12 input 1 / 13 input 3`;
      const second = isRead("f.btor2", inputs, ["1", "2", "3", "4"], "");
      expect(first.includes(true), name).toBe(BTOR1_OPERATORS.has(name));
      expect(second.includes(true), name).toBe(BTOR2_OPERATORS.has(name));
    }
  });

  test("SMT-LIB 1.2", () => {
    expect(CHECKER_RENAMED).toEqual(RENAMED);
    const head = "(benchmark b :extrafuns ((x BitVec[2]) (m Array[2:2])) :extrapreds ((p))";
    const known = new Set([...TYPED_OPERATORS.keys(), ...RENAMED.keys()]);
    for (const name of new Set([...known, ...DEFINITIONS.keys(), "lambda", "as", "_", "!"])) {
      const indices = ["", "[1]", "[1:0]"][TYPED_OPERATORS.get(name)?.indices ?? 0];
      const results = [...OPERANDS, "bit1 x x", "5", "5 (~ 2)"].map((operands) => {
        const term = `(${name}${indices} ${operands})`;
        return isReadAlike(`${head} :formula (= ${term} ${term}))`, "f.smt");
      });
      expect(results.includes(true), name).toBe(known.has(name));
    }
  });
});

describe("a damaged file is refused by both, or read alike:", () => {
  const ODD =
    `0 -0 00 +1 1e0 0x1 -1 5 16 4294967297 9007199254740993 % c ; " \\ \\\\ { } | |x| # : ( )
    () :formula :x x{ \t \v \f \0 \x1a é \u00a0 \ufeff Bool Int true ite bv5[2] BitVec[1] ?a U`.split(
      /[ \n]+/,
    );
  const runs = Number(process.env.FORMATS_FUZZ ?? 250);

  test.each(Object.entries(SAMPLES))("%s", (name, sample) => {
    const words = sample.split(/ +|(?=\n)|(?<=\n)/);
    const edit = fc.record({
      at: fc.nat(words.length - 1),
      removed: fc.nat(1),
      added: fc.oneof(fc.constant(""), fc.constantFrom(...words), fc.constantFrom(...ODD)),
      gap: fc.constantFrom(" ", " ", " ", ""),
    });
    let read = 0;
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 2 }), (edits) => {
      const spaced = words.map((word) => `${word} `);
      for (const { at, removed, added, gap } of edits) spaced.splice(at, removed, added + gap);
      if (isReadAlike(spaced.join(""), name)) read++;
    });
    expect(isReadAlike(sample, name)).toBe(true);
    fc.assert(property, { numRuns: runs, seed: 1 });
    expect(read / runs).toBeGreaterThan(0.1);
    expect(read / runs).toBeLessThan(0.9);
  });
});
