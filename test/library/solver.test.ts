import { inspect } from "node:util";
import { describe, expect, test } from "vitest";
import { check } from "../../checker/src/index";
import * as library from "../../solver/src/api/index";
import { listOptions, runScript, Solver, Sort } from "../../solver/src/api/index";

const byte = Sort.bitVec(8);

function withByte(options = {}) {
  const solver = new Solver(options);
  return { solver, x: solver.bitVec("x", 8) };
}

/** Factors of a 62-bit number: far beyond what any test waits for. */
function hard(options = {}): Solver {
  const solver = new Solver(options);
  const [p, q] = ["p", "q"].map((name) => solver.bitVec(name, 32).zeroExtend(32));
  solver.push();
  solver.assert(p.mul(q).eq(1_999_999_973n * 1_500_000_001n));
  return solver;
}

function expectUsable(solver: Solver): void {
  solver.pop();
  expect(solver.check()).toBe("sat");
}

test("the exported values are these and no others", () => {
  const classes = ["Solver", "SolverError", "Sort"];
  const designs = ["checkDesign", "checkDesignAsync", "replayWitness"];
  const known = [...classes, ...designs, "listOptions", "runScript"].sort();
  expect(Object.keys(library).sort()).toEqual(known);
});

describe("models", () => {
  test("values come as bigint, or as text in three bases", () => {
    const { solver, x } = withByte();
    solver.assert(x.mul(3).eq(1));
    expect(solver.check()).toBe("sat");
    expect([solver.value(x), solver.value(x.add(100))]).toEqual([171n, 15n]);
    const texts = (["bin", "hex", "dec"] as const).map((base) => solver.valueText(x, base));
    expect(texts).toEqual(["#b10101011", "#xab", "(_ bv171 8)"]);
    expect(solver.modelText("hex")).toBe("(\n  (define-fun x () (_ BitVec 8) #xab)\n)");
  });

  test("arrays and functions come as tables", () => {
    const solver = new Solver();
    const memory = solver.array("memory", byte, byte);
    const f = solver.declare("f", Sort.fun([byte, byte], Sort.bool));
    solver.assert(memory.select(1).eq(7), memory.select(2).eq(9));
    solver.assert(f.apply(1, 2), f.apply(1, 3).not());
    solver.check();
    const at = (table, index) => new Map(table.entries).get(index) ?? table.otherwise;
    expect([1n, 2n].map((i) => at(solver.value(memory), i))).toEqual([7n, 9n]);
    expect([2n, 3n].map((i) => at(at(solver.value(f), 1n), i))).toEqual([true, false]);
  });

  test("a model outlasts the work of other solvers, and covers later symbols", () => {
    const { solver, x } = withByte();
    solver.check({ assume: [x.mul(x).eq(49), x.ult(10)] });
    const other = withByte();
    other.solver.check({ assume: [other.x.ugt(200)] });
    other.solver.dispose();
    expect([solver.value(x), solver.value(solver.bool("late"))]).toEqual([7n, false]);
  });
});

describe("assumptions and cores", () => {
  test("assumptions last for one check, and those that failed are named", () => {
    const { solver, x } = withByte();
    const [low, high] = [x.ult(5), x.ugt(9)];
    solver.assume(low, solver.bool("idle"));
    expect(solver.check({ assume: [high] })).toBe("unsat");
    expect(solver.failedAssumptions().join()).toBe([low, high].join());
    expect(solver.check({ assume: [high] })).toBe("sat");
  });

  test("pending assumptions can be withdrawn or made to last", () => {
    const { solver, x } = withByte();
    solver.assume(false);
    solver.takeAssumptions();
    solver.assume(x.eq(3));
    solver.assert(...solver.takeAssumptions());
    expect([solver.check(), solver.check({ assume: [x.eq(4)] })]).toEqual(["sat", "unsat"]);
  });

  test("a core names tracked assertions only", () => {
    const { solver, x } = withByte();
    const needed = x.ugt(9);
    solver.assert(x.ult(5));
    solver.assertTracked(solver.bool("idle"), needed);
    expect(solver.check()).toBe("unsat");
    expect(solver.unsatCore().join()).toBe(String(needed));
  });
});

test("a clone has the levels of its origin, and goes its own way", () => {
  const { solver, x } = withByte({ seed: 5 });
  solver.assert(x.ult(2));
  solver.push();
  solver.assert(x.ne(0));
  const copy = solver.clone();
  copy.assert(copy.match(x).ne(1));
  expect([solver.check(), copy.check()]).toEqual(["sat", "unsat"]);
  solver.dispose();
  copy.pop();
  expect(copy.check({ assume: [copy.lookup("x", byte)!.eq(0)] })).toBe("sat");
  expect([copy.options.seed, copy.lookup("y")]).toEqual([5, undefined]);
});

test("simplify decides what needs no search", () => {
  const { solver, x } = withByte();
  solver.assert(x.eq(3), x.ult(5));
  expect(solver.simplify()).toBe("sat");
  solver.assert(x.ugt(7));
  expect([solver.simplify(), hard().simplify()]).toEqual(["unsat", "unknown"]);
});

describe("text", () => {
  test.each(["smt2", "btor", "cnf"] as const)("a dump as %s parses again", (format) => {
    for (const [bound, answer] of [
      [8, "sat"],
      [7, "unsat"],
    ] as const) {
      const { solver, x } = withByte();
      solver.assert(x.mul(x).eq(49), x.ult(bound));
      const reader = new Solver();
      reader.parse(solver.dump(format));
      expect(reader.check()).toBe(answer);
    }
  });

  test("AIGER comes as text or as bytes", () => {
    const solver = new Solver();
    solver.assert(solver.bool("p").and(solver.bool("q")));
    expect(solver.dump("aag")).toMatch(/^aag 3 2 0 1 1\n/);
    expect(new TextDecoder().decode(solver.dump("aig"))).toMatch(/^aig 3 2 0 1 1\n/);
  });

  test("a parsed symbol is the declared one of that name", () => {
    const { solver, x } = withByte();
    solver.parse("(declare-const x (_ BitVec 8))(push)(assert false)(pop)(assert (= x #x2a))");
    solver.check();
    expect(solver.value(x)).toBe(42n);
  });

  test("runScript answers every question, and reports a fault with its place", () => {
    const text = "(declare-const p Bool)(assert p)(check-sat)(get-value (p))\n(assert q)";
    const { answers, output, errors, certificate } = runScript(text, { produceProofs: true });
    expect(answers).toEqual(["sat"]);
    expect(output).toMatch(/^sat\n\(\(p true\)\)\n\(error /);
    expect(errors).toEqual([expect.stringMatching(/^input:2:9: .*q/)]);
    expect(certificate).toBeUndefined();
  });
});

test("a certificate is the same as a string and in pieces, and covers every answer", () => {
  const { solver, x } = withByte({ produceProofs: true });
  solver.assert(x.and(1).eq(1));
  solver.check();
  solver.check({ assume: [x.mul(x).eq(4)] });
  const pieces: Uint8Array[] = [];
  solver.writeCertificate((bytes) => pieces.push(bytes));
  expect(Buffer.concat(pieces).toString()).toBe(solver.certificate());
  expect(check(pieces, { expect: "any" })).toMatchObject({ ok: true, sections: ["sat", "unsat"] });
});

describe("stopping", () => {
  test.each([
    [{ conflictLimit: 50 }, "resource-limit"],
    [{ timeLimit: 30 }, "timeout"],
    [{ memoryLimit: 1 }, "memout"],
  ])("%j gives unknown for the reason %s", (limit, reason) => {
    const solver = hard(limit);
    expect([solver.check(), solver.reasonUnknown]).toEqual(["unknown", reason]);
    solver.setOptions({ conflictLimit: 0, timeLimit: 0, memoryLimit: 0 });
    expectUsable(solver);
  });

  test("a limit on lemmas stops the refinement of arrays", () => {
    const solver = new Solver({ lemmaLimit: 1 });
    const holes = solver.array("holes", Sort.bitVec(2), byte);
    const reads = [0, 1, 2, 3, 4].map((i) => holes.select(solver.bitVec(`i${i}`, 2)));
    solver.assert(solver.distinct(reads));
    expect([solver.check(), solver.reasonUnknown]).toEqual(["unknown", "resource-limit"]);
    solver.setOptions({ lemmaLimit: 0 });
    expect(solver.check()).toBe("unsat");
  });

  test("a callback ends a check, by its answer or by throwing", () => {
    const solver = hard();
    let calls = 0;
    expect(solver.check({ terminate: () => ++calls === 3 })).toBe("unknown");
    expect(solver.reasonUnknown).toBe("interrupted");
    expect(() => solver.check({ terminate: () => JSON.parse("") })).toThrow(SyntaxError);
    expectUsable(solver);
  });

  test("timers and other solvers run during checkAsync, and a signal ends it", async () => {
    const solver = hard();
    const controller = new AbortController();
    const running = solver.checkAsync({ signal: controller.signal });
    for (let i = 0; i < 3; i++) await new Promise((resolve) => setTimeout(resolve, 5));
    expect(() => solver.push()).toThrow("busy");
    expect(await new Solver().checkAsync()).toBe("sat");
    controller.abort();
    expect([await running, solver.reasonUnknown]).toEqual(["unknown", "interrupted"]);
    expectUsable(solver);
  });

  test("disposing of a solver ends its check", async () => {
    const solver = hard();
    const running = solver.checkAsync();
    solver.dispose();
    expect(await running).toBe("unknown");
  });
});

test("every option is listed with its help and default, and can be set", () => {
  const solver = new Solver();
  expect(solver.options).toEqual(
    Object.fromEntries(listOptions().map((it) => [it.name, it.default])),
  );
  expect(listOptions().find(({ name }) => name === "rewriteLevel")).toMatchObject({
    min: 0,
    max: 3,
  });
  expect(listOptions().filter(({ help }) => !help)).toEqual([]);
  solver.setOptions({ rewriteLevel: 1 });
  expect([solver.options.rewriteLevel, new Solver().options.rewriteLevel]).toEqual([1, 3]);
});

test("Node shows a term as its text, even after its solver is gone", () => {
  const { solver, x } = withByte();
  expect(inspect(x.not())).toBe("(bvnot x)");
  solver.dispose();
  expect(inspect(x)).toBe("<a term of sort (_ BitVec 8)>");
});
