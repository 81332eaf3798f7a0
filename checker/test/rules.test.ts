// For each rule on terms: steps that are right, and forgeries one edit away from them.
import { describe, expect, test } from "vitest";
import { RULES } from "../src/proof/rules";
import { assemble, expectCaught, type Forgery, verdict } from "./assemble";

const V0 = "[bound 0 BV]";
const V1 = "[bound 1 BV]";

const CASES: Record<string, [steps: string, ...forgeries: Forgery[]]> = {
  suppose: [
    "(step f1 p (suppose))",
    ["a term that is no formula", "f1 p", "f1 x", /the sort \(_ BitVec 1\)/],
    ["an argument", "(suppose)", "(suppose q)", /expected "\)"/],
  ],
  combine: [
    `(step f1 [<= #i1 [* #i2 [ubv_to_int x]]] (suppose))
     (step f2 [<= #i1 [ubv_to_int x]] (combine 2 (1) f1))`,
    ["rounding too far", "f2 [<= #i1", "f2 [<= #i2", /a constant below the divisor 2, found 3/],
    ["another divisor", "combine 2", "combine 1", /the unknowns cancel/],
    ["a multiplier without a premise", "(1) f1", "(1 1) f1", /a name like f1/],
    ["a premise without a multiplier", "(1) f1", "(1) f1 f1", /a term's name or a constant/],
  ],
  cut: [
    `(step f1 p (suppose))
     (step f2 p (cut f1 f1))`,
    ["another conclusion", "f2 p", "f2 q", /rule cut: expected \|p\|, found \|q\|/],
    ["itself as a premise", "cut f1 f1", "cut f1 f2", /a name introduced earlier, found f2/],
  ],
  convert: [
    `(step f1 p (suppose))
     (step f2 [= q p] (suppose))
     (step f3 q (convert f1 f2))`,
    ["another conclusion", "f3 q", "f3 false", /rule convert: expected \|q\|/],
    ["an equation about other terms", "[= q p]", "[= q true]", /an equation with \|p\|/],
    ["a premise that is no equation", "[= q p]", "[xor q p]", /a term \(= \.\.\.\)/],
  ],
  trans: [
    `(step f1 [= x y] (suppose))
     (step f2 [= z y] (suppose))
     (step f3 [= x z] (trans f1 f2))
     (step f4 [= x x] (trans))`,
    ["a chain out of order", "trans f1 f2", "trans f2 f1", /an equation with \|x\|/],
    ["a chain that stops short", "trans f1 f2", "trans f1", /expected \|y\|, found \|z\|/],
    ["no chain between different terms", "[= x x]", "[= x y]", /step f4/],
    ["a goal that is no equation", "[= x z]", "[bvult x z]", /a term \(= \.\.\.\)/],
  ],
  cong: [
    `(step f1 [= x y] (suppose))
     (step f2 [= [bvadd x z] [bvadd y z]] (cong f1))
     (step f3 [= [extract 1 0 x] [extract 1 0 y]] (cong f1))
     (step f4 [= ${V0} x] (suppose))
     (step f5 [= [lambda BV x] [lambda BV y]] (cong f1))`,
    ["another operator", "[bvadd y z]", "[bvmul y z]", /two applications of one operator/],
    ["other indices", "[extract 1 0 y]", "[extract 2 1 y]", /two applications of one operator/],
    ["two symbols", "[= [bvadd x z] [bvadd y z]] (cong f1)", "[= x z] (cong)", /two applications/],
    ["two constants", "[= [bvadd x z] [bvadd y z]] (cong f1)", "[= #b0 #b1] (cong)", /two appl/],
    ["a missing premise", "[bvadd y z]", "[bvadd y x]", /a premise for operand 2/],
    ["a spare premise", "(cong f1)", "(cong f1 f1)", /1 premises, found 2/],
    ["a premise about other terms", "[bvadd y z]", "[bvadd z z]", /expected \|y\|, found \|z\|/],
    [
      "a hypothesis that the binder would capture",
      "[lambda BV y]] (cong f1)",
      `[lambda BV ${V0}]] (cong f4)`,
      /step f5, rule cong: expected a closed term/,
    ],
  ],
  evaluate: [
    "(step f1 [= [bvmul #x3 #x6] #x2] (evaluate))",
    ["a wrong value", "#x2", "#x3", /expected #x2, found #x3/],
    ["a symbol", "#x6", "x", /a term without symbols/],
    ["a loose variable", "#x6", V0, /a closed term/],
    ["a choice", "#x6", "[witness [lambda BV true]]", /a term whose value is determined/],
  ],
  unfold: [
    "(step f1 [= [bvugt x y] [bvult y x]] (unfold))",
    ["operands swapped", "[bvult y x]", "[bvult x y]", /expected \(bvult \|y\| \|x\|\)/],
    ["a core operator", "bvugt", "bvslt", /a defined operator, found bvslt/],
  ],
  beta: [
    `(step f1 [= [select [select [lambda BV [lambda BV [bvshl ${V1} ${V0}]]] x] y] [bvshl x y]] (beta 2))
     (step f2 [= [select [lambda BV [lambda BV ${V1}]] ${V0}] [lambda BV ${V1} ]] (beta 1))
     (step f3 [= [select [lambda BV ${V1}] x] ${V0} ] (beta 1))`,
    ["arguments swapped", "[bvshl x y]", "[bvshl y x]", /step f1/],
    ["capture of the argument", `${V1} ]]`, `${V0}]]`, /step f2.*\(bound 1\)/],
    ["an outer variable left unshifted", `${V0} ]`, `${V1}]`, /step f3.*\(bound 0\)/],
    ["no application", "(beta 2)", "(beta 0)", /at least one application/],
    ["too many applications", "(beta 2)", "(beta 3)", /a term \(select/],
    ["an array that is no lambda", `[lambda BV ${V1}] x]`, "mem x]", /a term \(lambda/],
  ],
  ring: [
    `(step f1 [= [bvmul x [bvadd y #x1]] [bvadd [bvmul y x] x]] (ring))
     (step f2 [= [concat #x0 [bvadd x y]] [bvadd #x00 [concat #x0 [bvadd x y]]]] (ring))
     (step f3 [= [concat [extract 2 0 x] #b0] [bvmul x #x2]] (ring))`,
    ["another polynomial", "#x1", "#x3", /step f1.*equal polynomials/],
    ["an unknown that hides the equality", "(ring)", "(ring [bvadd y #x1])", /step f1/],
    [
      "a sum that has wrapped around",
      "[bvadd #x00 [concat #x0 [bvadd x y]]]",
      "[bvadd [concat #x0 x] [concat #x0 y]]",
      /step f2.*equal polynomials/,
    ],
    ["a slice that starts above bit 0", "extract 2 0", "extract 3 1", /step f3/],
    ["arrays", "[concat [extract 2 0 x] #b0] [bvmul x #x2]", "mem other", /a bit-vector/],
  ],
  axiom: [
    `(step f1 [= [select [store mem x y] x] y] (axiom read-hit mem x y))
     (step f2 [= mem other] (axiom extensionality mem other))
     (step f3 [select set x] (axiom forall-elim set x))`,
    ["another conclusion", "x] y]", "z] y]", /step f1, rule axiom/],
    ["an unknown name", "read-hit", "trust", /an axiom of the signature, found trust/],
    ["the name of a definition", "read-hit", "bvsub", /an axiom of the signature/],
    ["too few arguments", "mem x y))", "mem x))", /3 arguments for read-hit/],
    ["ill-sorted arguments", "mem x y))", "mem p y))", /the sort \(_ BitVec 4\)/],
    ["an array that is no predicate", "elim set x", "elim mem x", /step f3/],
  ],
  instance: [
    `(step f1 [= [bvugt x y] [bvult y x]] (unfold))
     (step f2 [= [bvugt y x] [bvult x y]] (instance f1 x y y x))
     (step f3 [= [select [lambda BV x] y] x] (beta 1))
     (step f4 [= [select [lambda BV ${V1}] y] ${V0}] (instance f3 x ${V0}))`,
    ["a substitution in two rounds", "[bvugt y x] [bvult x y]", "[bvugt x x] [bvult x x]", /f2/],
    ["a symbol listed twice", "x y y x", "x y x x", /each symbol once/],
    ["another sort", "x y y x", "x p y q", /the sort \(_ BitVec 4\), found \(_ BitVec 1\)/],
    ["a replaced constant", "x y y x", "#x0 y", /a symbol, found #x0/],
    ["capture under a binder", `[lambda BV ${V1}]`, `[lambda BV ${V0}]`, /step f4/],
  ],
  conclude: [
    `(bits b1 p 2)
     (bits b2 q 3)
     (bits b3 x 4)
     (blast b4 [and p q] b1 b2)
     (gate 8 1 and 2 3)
     (step f1 p (conclude 1 b1 b4))`,
    ["a missing hypothesis", "b1 b4)", "b1)", /only the step's literals in clause 1/],
    ["another clause", "conclude 1", "conclude 2", /only the step's literals in clause 2/],
    ["the converse", "p (conclude 1 b1 b4)", "[and p q] (conclude 1 b4 b1)", /only the step's/],
    ["the vector of another term", "f1 p", "f1 q", /expected \|p\|, found \|q\|/],
    ["a hypothesis that is no formula", "b1 b4)", "b1 b4 b3)", /the sort \(_ BitVec 1\)/],
    ["a clause that does not exist", "conclude 1", "conclude 4", /a live clause, found 4/],
  ],
};

test("every rule has forgeries", () => {
  expect(Object.keys(CASES).sort()).toEqual([...RULES.keys()].sort());
});

describe.each(Object.entries(CASES))("%s rejects", (_, [steps, ...forgeries]) => {
  test.each(forgeries)("%s", (...forgery) => expectCaught(`${steps}\n(sat)`, "sat", forgery));
});

test("there is no rule of trust", () => {
  expect(verdict(assemble("(step f1 false (trust))\n(unsat f1)"))).toMatch(/a rule, found trust/);
});

/** Each derives `false` from f1, which concludes the formula, and passes through the rule. */
const ROUTES: [rule: string, formula: string, steps: string[]][] = [
  ["cut, as the main premise", "false", ["false (cut f1)"]],
  ["cut, as a lemma", "false", ["false (suppose)", "false (cut f2 f1)"]],
  ["convert, as the fact", "false", ["[= false false] (trans)", "false (convert f1 f2)"]],
  [
    "trans and convert",
    "[= [= x x] false]",
    ["[= x x] (trans)", "[= false [= x x]] (trans f1)", "false (convert f2 f3)"],
  ],
  [
    "cong",
    "[= #x0 #x1]",
    [
      "[= [= #x0 #x0] [= #x0 #x1]] (cong f1)",
      "[= [= #x0 #x1] false] (evaluate)",
      "[= [= #x0 #x0] false] (trans f2 f3)",
      "[= #x0 #x0] (trans)",
      "false (convert f5 f4)",
    ],
  ],
];

describe.each(ROUTES)("%s", (_, formula, steps) => {
  const derivation = steps.map((step, i) => `(step f${i + 2} ${step})`).join("\n");
  const end = `(unsat f${steps.length + 1})`;

  test("keeps the hypotheses of its premises", () => {
    const forgery: Forgery = [
      "",
      `(assert f1 ${formula})`,
      `(step f1 ${formula} (suppose))`,
      /no hyp/,
    ];
    expectCaught(`(assert f1 ${formula})\n${derivation}\n${end}`, "unsat", forgery);
  });

  test("keeps the scope of its premises", () => {
    const commands = `(push)\n(assert f1 ${formula})\n${derivation}\n${end}`;
    expectCaught(commands, "unsat", ["", end, `(pop)\n${end}`, /^unsat: .* a closed scope/]);
  });
});

test("the hypotheses of several premises are all kept", () => {
  const commands = `(step f1 [= x y] (suppose))
    (step f2 [= y z] (suppose))
    (step f3 [= z #x0] (suppose))
    (step f4 [= x #x0] (trans f1 f2 f3))
    (bits b1 [= x #x0] 2)
    (bits b2 [= x y] 3)
    (bits b3 [= y z] 4)
    (bits b4 [= z #x0] 5)
    (clause 1 f4 b1 b2 b3 b4)
    (sat)`;
  for (const kept of ["b3 b4", "b2 b4", "b2 b3"]) {
    expectCaught(commands, "sat", ["", "b2 b3 b4", kept, /a vector of the hypothesis/]);
  }
});

test("an axiom keeps its hypotheses, and an instance replaces symbols in them", () => {
  const commands = `(step f1 [= [ite p x y] x] (axiom ite-then p x y))
    (step f2 [= [ite q x y] x] (instance f1 p q))
    (bits b1 [= [ite q x y] x] 2)
    (bits b2 q 3)
    (clause 1 f2 b1 b2)
    (sat)`;
  expectCaught(commands, "sat", ["", "b2 q", "b2 p", /the hypothesis \|q\|/]);
});

test("conclude makes hypotheses of the vectors that it lists", () => {
  const commands = `(blast b1 false)
    (resolve 1 (1))
    (step f1 false (conclude 1 b1 b1))
    (sat)`;
  expectCaught(commands, "sat", ["", "(sat)", "(unsat f1)", /no hypothesis, found #b0/]);
});
