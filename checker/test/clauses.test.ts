// Forgeries of the steps on bits.
import { describe, expect, test } from "vitest";
import { assemble, expectCaught, type Forgery, verdict } from "./assemble";

/** Refutes `(and p q)` together with `(not p)`. */
const REFUTATION = `(assert f1 [and p q])
  (assert f2 [not p])
  (bits b1 p 2)
  (bits b2 q 3)
  (blast b3 [and p q] b1 b2)
  (blast b4 [not p] b1)
  (gate 4 1 and 2 3)
  (clause 4 f1 b3)
  (clause 5 f2 b4)
  (delete 2 3)
  (resolve 2 (2) 4 1)
  (resolve 6 () 2 5)
  (blast b5 false)
  (step f3 false (conclude 6 b5))
  (unsat f3)`;

const FORGERIES: Forgery[] = [
  ["an empty clause with no hints", "() 2 5", "()", /resolve 6: expected a conflict/],
  ["hints that end before the conflict", "() 2 5", "() 2", /a conflict/],
  ["a hint that is not unit", "() 2 5", "() 1 2 5", /hint 1 to be unit or false/],
  ["a clause that does not follow", "(2) 4 1", "(-2) 4 1", /resolve 2: expected a conflict/],
  ["a deleted hint", "delete 2 3", "delete 2 3 1", /resolve 2: expected a live clause, found 1/],
  ["a future hint", "() 2 5", "() 7", /a live clause, found 7/],
  ["a clause that is its own hint", "() 2 5", "() 6", /a live clause, found 6/],
  ["the hint 0", "() 2 5", "() 0 2 5", /a live clause, found 0/],
  ["a negative hint, as RAT has", "() 2 5", "() -2 5", /a number, found "-2"/],
  ["a hint that wraps at 2^32", "() 2 5", "() 4294967298 5", /below 2\^31/],
  ["a hint beyond 2^53", "() 2 5", "() 2 9007199254740997", /below 2\^31/],
  ["a number with letters after it", "() 2 5", "() 2 5x", /a number, found "5x"/],
  ["the number of a live clause", "resolve 2 ", "resolve 1 ", /an unused clause number/],
  ["a gap in the clause numbers", "resolve 6", "resolve 7", /an unused clause number/],
  ["an unknown variable", "(2) 4 1", "(2 5) 4 1", /a known variable, found 5/],
  ["the variable 0", "(2) 4 1", "(2 -0) 4 1", /a known variable/],
  ["deleting twice", "delete 2 3", "delete 2 3 2", /delete: expected a live clause/],
  ["bits on a variable in use", "b2 q 3", "b2 q 2", /the new variable 3, found 2/],
  ["bits on the constant variable", "b1 p 2", "b1 p 1", /the new variable 2, found 1/],
  ["bits of an array", "b2 q 3", "b2 mem 3", /a bit-vector/],
  ["a gate on a variable in use", "gate 4", "gate 3", /the new variable 4, found 3/],
  ["a gate over itself", "and 2 3", "and 2 -4", /a known variable, found -4/],
  ["a gate over live clauses", "(delete", "(gate 5 3 xor 2 3)\n(delete", /an unused clause/],
  ["an unknown gate", "1 and", "1 nand", /and, xor, ite or maj/],
  ["another gate than the circuit has", "and 2 3", "and 2 -3", /resolve 2/],
  ["operands in the wrong order", "b1 b2)", "b2 b1)", /a vector of \|p\|, found \|q\|/],
  ["a missing operand", "b1 b2)", "b1)", /2 vectors, found 1/],
  ["a circuit for a symbol", "b5 false", "b5 p", /an operator that has a circuit/],
  ["a circuit for a defined operator", "b3 [and", "b3 [or", /an operator that has a circuit/],
  ["a clause from the vector of another term", "f1 b3", "f1 b2", /clause 4: expected a vector of/],
  ["a clause without its hypothesis", "assert f2 [not p]", "step f2 [not p] (suppose)", /hypoth/],
];

test.each(FORGERIES)("rejects %s", (...forgery) => expectCaught(REFUTATION, "unsat", forgery));

test.each([
  ["a hint", "(resolve 6", /resolve 6: .* a closed scope/],
  ["a fact made into a clause", "(clause 5", /clause 5: .* a closed scope/],
  ["a clause made into a fact", "(step f3", /step f3.* a closed scope/],
  ["a refutation", "(unsat", /unsat: .* a closed scope/],
])("rejects %s from a closed scope", (_, command, why) => {
  const commands = REFUTATION.replace("(assert f2", "(push)\n(assert f2");
  for (const close of ["(pop)", "(pop)\n(push)", "(reset)"]) {
    expectCaught(commands, "unsat", ["", command, `${close}\n${command}`, why]);
  }
});

test("what rests on outer assertions only outlives an inner scope", () => {
  const commands = REFUTATION.replace("(bits b1", "(push)\n(bits b1");
  expect(verdict(assemble(`${commands}\n(pop)\n(unsat f3)`))).toBe("unsat,unsat");
});

test("a lemma may not lean on an assertion through a clause", () => {
  const forgery: Forgery = ["", "(unsat f3)", "(step f4 false (instance f3))", /a valid fact/];
  expectCaught(REFUTATION, "unsat", forgery);
});

test("one resolve leaves no assignment to the next", () => {
  const commands = `(bits b1 x 2)
    (gate 6 1 and 2 3)
    (resolve 4 (2 -2 3))
    (resolve 5 (-6 2) 2 1)
    (resolve 6 (-6 3) 2)
    (sat)`;
  for (const clause of ["(-6) 2", "(3) 2", "(-3)", "(-2) 4"]) {
    expectCaught(commands, "sat", ["", "(-6 3) 2", clause, /^resolve 6/]);
  }
});

test("live clauses survive the reuse of many deleted ones", () => {
  const churn = "(resolve 7 (2 3 4 2 3 4) 5 2)\n(delete 7)\n".repeat(3000);
  const kept = Array.from({ length: 3000 }, (_, i) => `(resolve ${i + 8} (2 3) 2)`).join("\n");
  const before = `(resolve 7 (1))\n${kept}\n(delete 7)\n${churn}(blast b5`;
  expect(verdict(assemble(REFUTATION.replace("(blast b5", before)))).toBe("unsat");
});

describe("merge", () => {
  // 5 is (p and q) and p, which is 4. After the merge, the circuit of b4 ends in 4.
  const commands = `(bits b1 p 2)
    (bits b2 q 3)
    (gate 4 1 and 2 3)
    (gate 5 4 and 4 2)
    (resolve 7 (5 -4) 1 6)
    (merge 5 4 4 7)
    (blast b3 [and p q] b1 b2)
    (blast b4 [and [and p q] p] b3 b1)
    (resolve 8 (1))
    (resolve 9 (4 -4))
    (step f1 [and [and p q] p] (conclude 9 b4 b3))
    (sat)`;
  const asserted = "(assert f1 q)\n(clause 7 f1 b2)\n(resolve 8 (5 -4) 7 1 6)\n(merge 5 4 4 8)";
  test.each<Forgery>([
    ["its absence", "(merge 5 4 4 7)", "", /only the step's literals in clause 9/],
    ["one direction only", "4 4 7", "4 4 4", /^merge: .* in clause 4/],
    ["the other direction only", "4 4 7", "4 7 7", /^merge: .* in clause 7/],
    ["the opposite literal", "merge 5 4", "merge 5 -4", /^merge/],
    ["a clause that rests on an assertion", "(resolve 7 (5 -4) 1 6)", asserted, /a valid clause/],
  ])("rejects %s", (...forgery) => expectCaught(commands, "sat", forgery));

  test("of a bit that is no gate changes no gate", () => {
    const itself = "(resolve 8 (3 -3))\n(merge 3 3 8 8)\n(delete 8)\n(blast b3";
    expect(verdict(assemble(commands.replace("(blast b3", itself)))).toBe("sat");
  });
});

/** Over the operands 2, 3, 4 and the gate 6. */
const GATES: [string, (a, b, c) => boolean, string][] = [
  ["and 2 3", (a, b) => a && b, "-6 2, -6 3, 6 -2 -3"],
  ["xor 2 3", (a, b) => a !== b, "-6 2 3, -6 -2 -3, 6 -2 3, 6 2 -3"],
  ["ite 2 3 4", (c, a, b) => (c ? a : b), "-6 -2 3, -6 2 4, 6 -2 -3, 6 2 -4"],
  ["maj 2 3 4", (a, b, c) => a + b + c > 1, "-6 2 3, -6 2 4, -6 3 4, 6 -2 -3, 6 -2 -4, 6 -3 -4"],
];

test.each(GATES)("the gate %s has its clauses in order, and they are true", (gate, value, list) => {
  list.split(", ").forEach((clause, i) => {
    const literals = clause.split(" ").map(Number);
    const derive = (from: number[]) =>
      verdict(
        assemble(
          `(bits b1 x 2)\n(gate 6 1 ${gate})\n(resolve ${list.split(",").length + 1} (${from.join(" ")}) ${i + 1})\n(sat)`,
        ),
      );
    expect(derive(literals)).toBe("sat");
    for (const left of literals) expect(derive(literals.filter((l) => l !== left))).not.toBe("sat");
    for (let row = 0; row < 8; row++) {
      const [a, b, c] = [1, 2, 4].map((bit) => (row & bit) > 0);
      const truth = { 2: a, 3: b, 4: c, 6: value(a, b, c) };
      expect(literals.some((l) => truth[Math.abs(l)] === l > 0)).toBe(true);
    }
  });
});
