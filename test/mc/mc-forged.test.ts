import { expect, test } from "vitest";
import { check, describeRejection } from "../../checker/src/index";
import { runScript } from "../../solver/src/api/index";
import { Explicit } from "./explicit";
import { certified, COUNTER, lines, randomDesign } from "./support";

/** The counter is safe only as long as it is told to stop at 4. */
const GUARDED =
  COUNTER + lines("12 constd 2 4; 13 eq 1 5 12; 14 nand 1 13 3; 15 constraint 14; 16 bad 11");
const UNSAFE = `${COUNTER}12 bad 11\n`;
/** Two registers in step. `b1` says that they differ, and `b0` that they do in one way only. */
const TWINS = lines(`1 sort bitvec 1; 2 sort bitvec 4; 3 zero 2; 4 state 2; 5 state 2; 6 init 2 4 3;
  7 init 2 5 3; 8 inc 2 4; 9 inc 2 5; 10 next 2 4 8; 11 next 2 5 9; 12 redand 1 4; 13 redor 1 5;
  14 and 1 12 -13; 15 bad 14; 16 eq 1 4 5; 17 bad -16`);

const safe = certified(GUARDED, { kind: true }).certificate;
const trace = certified(UNSAFE).certificate;
const bounded = certified(UNSAFE, { kmax: 3 }).certificate;

function verdict(certificate: string, problem?: string): string {
  const { rejection, sections } = check(certificate, { problem });
  return rejection ? describeRejection(rejection) : sections.join();
}

function edited(text: string, pattern: string | RegExp, replacement: string): string {
  const result = text.replace(pattern, replacement);
  expect(result).not.toBe(text);
  return result;
}

test("the certificates that are forged below are genuine", () => {
  expect([verdict(safe, GUARDED), verdict(trace, UNSAFE), verdict(bounded, UNSAFE)]).toEqual([
    "unsat",
    "sat",
    "bounded 3",
  ]);
});

test("a bound is accepted only by one who expects it", () => {
  const accepting = (certificate) =>
    (["unsat", "sat", "any", "bounded"] as const).filter(
      (it) => check(certificate, { expect: it }).ok,
    );
  expect([bounded, safe, trace].map(accepting)).toEqual([
    ["bounded"],
    ["unsat", "any", "bounded"],
    ["sat", "any"],
  ]);
});

test("a missing base case is rejected", () => {
  expect(verdict(edited(safe, /^\(clear .*\n/gm, ""))).toContain("a base case for b0 in frame 0");
  expect(verdict(edited(bounded, /^\(clear .*\n/m, ""))).toContain("a base case for b0 in frame 0");
  const last = /^\(clear .*\n(?=(?:(?!\(clear).*\n)*$(?![^]))/m;
  expect(verdict(edited(safe, last, ""))).toMatch(/a base case for b0 in frame \d/);
});

test("a frame's refutation does not serve for the next", () => {
  const again = edited(
    certified(UNSAFE, { kmax: 4 }).certificate,
    /^(\(clear .*\n)(?=\(end)/m,
    "$1(frame)\n$1",
  );
  expect(verdict(again)).toContain("a premise of the obligation");
});

test("a dropped constraint is rejected, in the design or in the certificate", () => {
  expect(verdict(safe, edited(GUARDED, "15 constraint 14\n", ""))).toContain("found constraint");
  expect(verdict(edited(safe, /^\(constraint .*\n/m, ""))).toContain("a premise of the obligation");
  expect(verdict(trace, edited(GUARDED, "16 bad 11", "16 bad 11\n"))).toContain("found bad");
  const constrained = edited(trace, /^\(bad (t\d+)\)\n/m, "$&(constraint false)\n");
  expect(verdict(constrained)).toContain("the model to satisfy");
});

test.each([
  ["another init", "4 zero 2", "4 ones 2"],
  ["no init", "6 init 2 5 4\n", ""],
  ["another next", "8 add", "8 sub"],
  ["no next", "9 next 2 5 8\n", ""],
  ["another property", "10 constd 2 5", "10 constd 2 3"],
  ["a negated property", "16 bad 11", "16 bad -11"],
  ["a second property", "16 bad 11", "16 bad 11\n17 bad 13"],
  ["justice for bad", "16 bad 11", "16 justice 1 11"],
])("a design with %s is another design", (_, pattern, replacement) => {
  expect(verdict(safe, edited(GUARDED, pattern, replacement))).toMatch(
    /from line \d+ of the problem/,
  );
});

test("one property's proof does not serve for another", () => {
  const both = edited(safe, /^\(bad (t\d+)\)\n/m, "$&(bad true)\n");
  expect(verdict(both)).toContain("a claim about b1");
  expect(verdict(edited(both, / b0\)$/gm, " b1)"))).toContain("a premise of the obligation");
  expect(verdict(edited(both, /^(\(induction .*)\)$/m, "$1 b1)"))).toContain("a base case for b1");
});

test("a trace must reach its property in its last frame", () => {
  expect(verdict(edited(trace, "(trace 5", "(trace 4"))).toContain("the model to satisfy");
  expect(verdict(edited(trace, /^\(value .*\n/m, ""))).toContain("a value for");
});

test("obligations cannot be mixed with each other or with a script", () => {
  const [, fact] = /^\(safe (f\d+)\)/m.exec(safe)!;
  const after = (commands: string) => verdict(edited(safe, "(end)", `${commands}\n(end)`));
  expect(after(`(frame) (clear ${fact} b0)`)).toContain("a closed scope");
  expect(after(`(induction 0 () b0) (safe ${fact})`)).toContain("a closed scope");
  expect(after(`(clear ${fact} b0)`)).toContain("an open frame");
  expect(after(`(unsat ${fact})`)).toContain("a command about a design");
  expect(after("(constraint false)")).toContain("the whole design before");
  expect(after("(induction 1 (0 1) b0)")).toContain("two frames from 1 to 1");
  expect(after("(induction 1 (1 1) b0)")).toContain("two frames from 1 to 1");
  expect(verdict(edited(bounded, /^\(clear (f\d+) b0\)(?=\n\(end)/m, "(safe $1)"))).toContain(
    "an open induction",
  );
  const script = runScript("(assert false)(check-sat)", { produceProofs: true }).certificate!;
  expect(verdict(script, UNSAFE)).toContain("of the problem: system");
  expect(verdict(safe, "(assert false)(check-sat)")).toContain("found system");
});

test("justice is not proved by induction, and initial values must not be cyclic", () => {
  const start = "(certificate 1) (system) (declare t1 |a| Bool) (term t2 (not t1))";
  expect(verdict(`${start} (justice false) (induction 0 () j0) (end)`)).toContain(
    "a safety property",
  );
  expect(verdict(`${start} (init t1 t2) (bad true) (trace 0 b0) (end)`)).toContain(
    "without a cycle",
  );
  expect(verdict(`${start} (bad true) (trace 0 b0) (end)`)).toBe("sat");
});

test("a strengthening invariant certifies a property that is not inductive alone", () => {
  const { certificate, properties } = certified(TWINS, { kind: true });
  expect(properties.map(({ depth }) => depth)).toEqual([1, 1]);
  const [, equation] = /^\(term t\d+ \(not (t\d+)\)\)\n\(bad t\d+\)\n(?!.*\n.*\n\(bad)/m.exec(
    certificate,
  )!;
  const strengthened = edited(
    edited(certificate, /^\(bad t\d+\)\n(?![^]*\(bad)/m, `(invariant ${equation})\n`),
    /^(\((clear|induction) .*) b1\)$/gm,
    "$1 i0)",
  );
  const alone = edited(TWINS, "17 bad -16\n", "");
  expect(verdict(strengthened, alone)).toBe("unsat");
  expect(verdict(edited(strengthened, /^(\(clear .*) i0\)$/m, "$1)"), alone)).toMatch(/expected/);
});

test("the printed obligations are a script that the solver refutes", () => {
  const script: string[] = [];
  check(safe, { printStatement: (line) => script.push(line) });
  const { answers, errors } = runScript(script.join("\n"));
  expect([new Set(answers), errors]).toEqual([new Set(["unsat"]), []]);
  expect(answers.length).toBeGreaterThan(1);
});

test("whatever survives the loss or the doubling of a claim is still true", () => {
  let rejected = 0;
  for (let seed = 0; seed < 25; seed++) {
    const design = randomDesign(seed, { constraints: 1, sizes: [2] });
    const depths = new Explicit(design).shortest();
    const commands = certified(design, { kind: seed % 2 === 0, kmax: 3 }).certificate.split("\n");
    commands.forEach((line, at) => {
      if (!/^\((frame|clear|induction|safe|trace)/.test(line)) return;
      const swapped = line.replace(/b([01])/g, (_, i) => `b${1 - i}`);
      for (const forged of [
        "",
        `${line} ${line}`,
        `${line} (frame) ${line}`,
        swapped,
        `${line} ${swapped}`,
      ]) {
        const { sections, rejection } = check(commands.with(at, forged).join("\n"), {
          problem: design,
        });
        if (rejection) rejected++;
        sections.forEach((answer, i) => {
          const depth = depths[`b${i}`] ?? Infinity;
          if (answer.startsWith("bounded")) expect(depth).toBeGreaterThan(Number(answer.slice(8)));
          else expect(depth < Infinity).toBe(answer === "sat");
        });
      }
    });
  }
  expect(rejected).toBeGreaterThan(100);
});
