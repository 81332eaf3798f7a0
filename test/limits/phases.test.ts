import { describe, expect, test } from "vitest";
import type { Format } from "../../solver/src/formats/detect";
import { whole } from "../../solver/src/formats/text/encoding";
import { Source } from "../../solver/src/formats/text/source";
import { completeOptions } from "../../solver/src/api/options";
import type { Options } from "../../solver/src/procedures/options";
import type { Reply, Settings } from "../../solver/src/script/task";
import { TASKS } from "../../solver/src/script/tasks";
import { COSTLY, declare, distinct, lines, longDesign, useWorkClock } from "./support";

useWorkClock();

/** The most milliseconds by which anything here may be late. */
const LATE = 100;
const WHY = "(check-sat)(get-info :reason-unknown)";

/** Without these, the wide problems are solved before any circuit is built. */
const CIRCUITS: Partial<Options> = { localSearch: "none", abstraction: false };

function run(
  text: string,
  options: Partial<Options>,
  more: Partial<Settings> = {},
  format: Format = "smt2",
) {
  const replies: Reply[] = [];
  const started = performance.now();
  const task = TASKS[format](new Source("input", whole(text)), {
    options: completeOptions(options),
    reply: (reply) => replies.push(reply),
    stopOnError: true,
    ...more,
  });
  let [last, longestStep] = [started, 0];
  for (const work = task.run(); ; last = performance.now()) {
    const { done } = work.next();
    longestStep = Math.max(longestStep, performance.now() - last);
    if (done) break;
  }
  const texts = replies.map(({ text }) => text);
  return { task, replies, texts, longestStep, time: performance.now() - started };
}

/** A process that grows by a megabyte each millisecond. */
function growingHost() {
  const started = performance.now();
  return { memory: () => (performance.now() - started) * 2 ** 20 };
}

describe("a check", () => {
  test.each(Object.entries(COSTLY))("of %s pauses often and ends in time", (_, text) => {
    const reading = run(text, {}).time;
    const { texts, time, longestStep, task } = run(text + WHY, { ...CIRCUITS, timeLimit: 400 });
    task.release();
    expect(texts).toEqual(["unknown", "(:reason-unknown timeout)"]);
    expect(time - reading).toBeLessThan(400 + LATE);
    expect(longestStep).toBeLessThan(LATE);
  });

  test("that is stopped anywhere leaves a solver that is still right", () => {
    const stores = lines(40, (i) => `i${i} (bvnot i${i}))`);
    const problem = `(declare-const a (Array (_ BitVec 8) (_ BitVec 8)))
      ${lines(40, (i) => declare(`i${i}`, 8))}
      (define-fun read () (_ BitVec 8) (select ${"(store ".repeat(40)} a ${stores} i0))`;
    const stopped = [2, 3, 5, 8, 12, 17, 23, 30].map((limit) => {
      const ask = `(set-option :time-limit ${limit})(check-sat)(set-option :time-limit 0)(check-sat)`;
      const claim = (value: string) => `(push 1)(assert (distinct read ${value}))${ask}(pop 1)`;
      const { texts, task } = run(problem + claim("(bvnot i0)") + claim("i0"), {});
      task.release();
      expect([texts[1], texts[3]]).toEqual(["unsat", "sat"]);
      return texts[0];
    });
    expect(stopped).toContain("unknown");
  });

  test("of a design pauses often and ends in time", () => {
    const { replies, time } = run(longDesign(20_000), { timeLimit: 400 }, {}, "btor2");
    expect(replies).toMatchObject([{ answer: { property: "b0", reason: "timeout" } }]);
    expect(time).toBeLessThan(400 + 2 * LATE);
  });
});

describe("reading", () => {
  test("ends at the time limit, and the check tells why", () => {
    const { texts, time, longestStep } = run(distinct(4096) + WHY, { timeLimit: 500 });
    expect(texts).toEqual(["unknown", "(:reason-unknown timeout)"]);
    expect(time).toBeLessThan(500 + LATE);
    expect(longestStep).toBeLessThan(LATE);
  });

  test("ends at the memory limit", () => {
    const host = growingHost();
    const { texts } = run(distinct(4096) + WHY, { memoryLimit: 200 }, { host });
    expect(texts).toEqual(["unknown", "(:reason-unknown memout)"]);
    expect(host.memory()).toBeLessThan(250 * 2 ** 20);
  });

  test.each([true, false])("loses no more than the scope in which it was cut", (stopOnError) => {
    const text = `${declare("x", 8)}(assert (bvult x #x02))(push 1)${distinct(4096)}
      (declare-const p Bool)(assert p)(check-sat)(check-sat-assuming (p))(get-value (p))(pop 1)
      (set-option :time-limit 0)(assert (bvugt x #x00))(check-sat)(get-value (x))`;
    const { texts, task } = run(text, { timeLimit: 100, produceProofs: true }, { stopOnError });
    expect(texts.slice(0, 2)).toEqual(["unknown", "unknown"]);
    expect(texts[2]).toContain("there is no model");
    expect(texts.slice(3)).toEqual(["sat", "((x #b00000001))"]);
    expect(task.evidence("proof", false)).toBe("the time limit was reached while reading");
  });

  test("takes nothing from the time of the check", () => {
    const text = `${declare("x", 8)}(push 1)${"(assert (bvult x (bvnot x)))".repeat(15_000)}(pop 1)
      (assert (bvult x #x02))`;
    expect(run(text, {}).time).toBeGreaterThan(20);
    expect(run(`${text}(check-sat)`, { timeLimit: 20 }).texts).toEqual(["sat"]);
  });

  const names = lines(4096, (i) => `d${i}`);
  const declarations = lines(4096, (i) => `(d${i} BitVec[16])`);
  test.each<[Format, string]>([
    ["smt1", `(benchmark b :extrafuns (${declarations}) :formula (distinct ${names}))`],
    ["btor", `1 var 1\n${lines(60_000, (i) => `${i + 2} xor 1 1 ${i + 1}`)}\n99999 root 1 60001`],
    ["btor2", longDesign(60_000)],
    ["cnf", `p cnf 2 200000\n${"1 2 0\n".repeat(200_000)}`],
  ])("%s ends at a limit too", (format, text) => {
    const host = growingHost();
    const { replies } = run(text, { memoryLimit: 20 }, { host }, format);
    expect(replies).toMatchObject([{ answer: { status: "unknown", reason: "memout" } }]);
    expect(replies[0]).not.toHaveProperty("answer.property");
    expect(host.memory()).toBeLessThan(32 * 2 ** 20);
  });

  test("a million empty levels can be opened, used and closed", () => {
    const text = `(declare-const p Bool)(push 1000000)(assert p)(push 2)(assert (not p))(check-sat)
      (pop 1)(check-sat)(pop 2)(assert (not p))(check-sat)(pop 999999)(assert p)(check-sat)`;
    expect(run(text, {}).texts).toEqual(["unsat", "sat", "sat", "sat"]);
  });
});

describe("after the answer", () => {
  const macros = COSTLY["macros that double"].replace(/\(assert.*/, "");

  test("a value that takes too long is an error, and the script goes on", () => {
    const text = `${macros}(check-sat)(get-value ((f40 x)))(get-value (x))`;
    const { texts, time } = run(text, { timeLimit: 500 });
    expect(texts[0]).toBe("sat");
    expect(texts[1]).toMatch(/^\(error "input:\d+:\d+: the time limit was reached while printing/);
    expect(texts[2]).toMatch(/^\(\(x #b/);
    expect(time).toBeLessThan(500 + LATE);
  });

  test("a certificate that takes too much memory is an error", () => {
    const text = `${lines(2000, (i) => `${declare(`x${i}`, 8)}(assert (bvult x${i} #x09))`)}(check-sat)`;
    let megabytes = 0;
    let isWriting = false;
    const host = { memory: () => (isWriting ? (megabytes += 60) : 0) * 2 ** 20 };
    const { task, texts } = run(text, { memoryLimit: 100, produceProofs: true }, { host });
    expect(texts).toEqual(["sat"]);
    const write = task.evidence("proof", false) as (sink: () => void) => void;
    write(() => {});
    isWriting = true;
    expect(() => write(() => {})).toThrow("memory ran out while writing");
  });
});
