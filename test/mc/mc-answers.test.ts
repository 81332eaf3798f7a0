import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkDesign, checkDesignAsync, replayWitness } from "../../solver/src/api/index";
import { ROOT } from "../support/build";
import { Explicit } from "./explicit";
import { certified, COUNTER, lines, randomDesign } from "./support";

const CASES = join(ROOT, "../shared/cases");
/** A register takes any value below 100, and is never 100 or more. */
const EASY_FRAMES =
  lines(`1 sort bitvec 1; 2 sort bitvec 8; 3 input 2; 4 zero 2; 5 state 2; 6 init 2 5 4;
    7 constd 2 100; 8 xor 2 3 5; 9 ult 1 8 7; 10 ite 2 9 8 5; 11 next 2 5 10; 12 ugte 1 5 7; 13 bad 12`);
const summary = ({ properties }) => properties.map((it) => `${it.status} ${it.depth ?? it.bound}`);

/** Turns the last two bad states into a justice property and a fairness condition. */
function withJustice(design: string): string {
  return design.replace(
    /bad (\d+)\n((?:(?!\d+ bad).*\n)*\d+) bad (\d+)\n$/,
    "fair $1\n$2 justice 1 $3\n",
  );
}

/** Adds a bad state that is a few frames away, if it can be reached: one value of the first state. */
function withTarget(design: string, seed: number): string {
  const [, state, sort] = /^(\d+) state (\d+) s0$/m.exec(design)!;
  const target = `9001 ${["zero", "one", "ones"][seed % 3]} ${sort}; 9002 eq 1 ${state} 9001; 9003 bad 9002`;
  return design + lines(target);
}

describe("generated designs agree with explicit-state search, and their certificates check", () => {
  const families = {
    words: (seed) => withTarget(randomDesign(seed, { bvStates: 3 }), seed),
    constraints: (seed) => withTarget(randomDesign(seed, { constraints: 1, maxInputs: 2 }), seed),
    arrays: (seed) => withTarget(randomDesign(seed, { arrStates: 1, sizes: [1, 2] }), seed),
    justice: (seed) => withJustice(randomDesign(seed, { badProperties: 3, sizes: [1, 2] })),
  };
  test.each(Object.entries(families))("%s", (name, make) => {
    const seen = new Set();
    for (let seed = 0; seed < Number(process.env.MC_SEEDS ?? 60); seed++) {
      const design = make(seed);
      const explicit = new Explicit(design);
      if (explicit.stateBits > 11) continue;
      const depths = explicit.shortest();
      const cellBits = seed % 2 === 0 ? 0 : undefined;
      const kmax = name === "justice" ? 8 : undefined;
      const { properties, sections, rejection } = certified(design, { kind: true, kmax, cellBits });
      expect(rejection, design).toBeUndefined();
      properties.forEach((answer, i) => {
        const depth = depths[answer.id];
        const isFound = depth !== undefined && depth <= (kmax ?? depth);
        expect(answer.status === "sat" ? answer.depth : undefined, design).toBe(
          isFound ? depth : undefined,
        );
        if (answer.status === "unsat") expect(depth, design).toBeUndefined();
        if (answer.status === "sat")
          expect(replayWitness(design, answer.witness)).toEqual([answer.id]);
        expect(sections[i]).toBe(answer.status === "unknown" ? `bounded ${kmax}` : answer.status);
        seen.add(
          `${answer.id[0]} ${answer.status}${answer.status === "sat" && depth! > 1 ? " late" : ""}`,
        );
      });
    }
    const wanted =
      name === "justice"
        ? ["j sat", "j sat late", "j unknown"]
        : ["b sat", "b sat late", "b unsat"];
    expect([...seen]).toEqual(expect.arrayContaining(wanted));
  });
});

test("a bound short of the witness is certified as just that", () => {
  const design = `${COUNTER}12 bad 11\n`;
  expect(certified(design, { kmax: 4, kind: true }).sections).toEqual(["bounded 4"]);
  expect(summary(certified(design, { kmax: 5 }))).toEqual(["sat 5"]);
});

test("a witness need not have a successor under the constraints", () => {
  const stuck = "13 constraint 3; 14 constd 2 6; 15 neq 1 5 14; 16 constraint 15; 17 bad 11";
  expect(certified(COUNTER + lines(stuck), { kind: true }).sections).toEqual(["sat"]);
});

test("a loop among unreachable states takes simple-path constraints", () => {
  const design =
    lines(`1 sort bitvec 1; 2 sort bitvec 3; 3 input 1; 4 zero 2; 5 state 2; 6 init 2 5 4;
    7 constd 2 2; 8 add 2 5 7; 9 ite 2 3 8 5; 10 next 2 5 9; 11 redand 1 5; 12 bad 11`);
  const { certificate, sections } = certified(design, { kind: true });
  expect(sections).toEqual(["unsat"]);
  expect(certificate).toMatch(/^\(induction \d+ \(\d+ \d+/m);
});

test("a state without next keeps its init in frame 0 only", () => {
  const design = lines("1 sort bitvec 1; 2 zero 1; 3 state 1; 4 init 1 3 2; 5 bad 3");
  expect(summary(certified(design, { kind: true }))).toEqual(["sat 1"]);
});

test("arrays within arrays have witnesses that replay", () => {
  const design = lines(`1 sort bitvec 1; 2 sort array 1 1; 3 sort array 2 2; 4 state 3; 5 input 2;
    6 read 2 4 5; 7 one 1; 8 read 1 6 7; 9 read 1 5 7; 10 and 1 8 9; 11 bad 10`);
  const { properties, sections } = certified(design);
  expect(sections).toEqual(["sat"]);
  expect(replayWitness(design, properties[0].witness)).toEqual(["b0"]);
});

test("in sequential BTOR registers start at zero, memories anyhow, and each root is a property", () => {
  const design = lines(`1 var 2 n; 2 inc 2 1; 3 next 2 1 2; 4 redand 1 1; 5 root 1 4;
    6 array 1 2 m; 7 anext 1 2 6 6; 8 read 1 6 1; 9 root 1 8; 10 and 1 4 -4; 11 root 1 10`);
  const result = certified(design, { kind: true });
  expect(summary(result)).toEqual(["sat 3", "sat 0", "unsat 1"]);
  expect(result.sections).toEqual(["sat", "sat", "unsat"]);
});

test("names may hold any letters, and terms be very deep", () => {
  const chain = Array.from({ length: 30_000 }, (_, i) => `${i + 3} not 1 ${i + 2}\n`).join("");
  const design = `1 sort bitvec 1\n2 input 1 déjà.vu\n${chain}30003 bad 30002\n`;
  const { properties, sections } = certified(design);
  expect([sections, properties[0].witness]).toEqual([
    ["sat"],
    "sat\nb0\n#0\n@0\n0 1 déjà.vu@0\n.\n",
  ]);
  expect(properties[0].vcd()).toContain("$scope module d_j_ $end\n$var wire 1 v1 vu $end");
});

test("recording a proof does not change the search", () => {
  for (let seed = 0; seed < 10; seed++) {
    const design = withTarget(
      randomDesign(seed, { bvStates: 4, arrStates: 1, sizes: [3, 6] }),
      seed,
    );
    const [plain, recorded] = [false, true].map((produceProofs) =>
      checkDesign(design, { kind: true, kmax: 6, produceProofs }),
    );
    expect([summary(recorded), recorded.statistics]).toEqual([summary(plain), plain.statistics]);
  }
});

test("ten times the bound takes about ten times the work and the certificate", () => {
  const [short, long] = [50, 500].map((kmax) => {
    const { statistics, certificate, sections } = certified(EASY_FRAMES, { kmax });
    expect(sections).toEqual([`bounded ${kmax}`]);
    return [statistics.terms, statistics.gates, statistics.propagations, certificate.length];
  });
  long.forEach((figure, i) => expect(figure / short[i]).toBeLessThan(15));
});

test("a limit gives the bound that was reached, and its certificate", () => {
  const { properties, sections } = certified(EASY_FRAMES, { conflictLimit: 100 });
  expect(properties[0]).toMatchObject({ status: "unknown", reason: "resource-limit" });
  expect(sections).toEqual([`bounded ${properties[0].bound}`]);
});

test("an endless search lets other tasks run, and one of them can abort it", async () => {
  const { properties } = await checkDesignAsync(EASY_FRAMES, { signal: AbortSignal.timeout(1) });
  expect(properties[0]).toMatchObject({ status: "unknown", reason: "interrupted" });
});

test.skipIf(!existsSync(CASES))("the designs of ../shared/cases, if that folder is there", () => {
  const answers = (name: string) => {
    const result = certified(readFileSync(join(CASES, `${name}.btor2`), "utf8"), { kind: true });
    expect(result.sections).toEqual(result.properties.map(({ status }) => status));
    return result;
  };
  expect(summary(answers("kind-twin-bads"))).toEqual(["sat 3", "sat 3"]);
  expect(summary(answers("witness-claims-own-bad"))).toEqual(["sat 1", "sat 2"]);
  const [reached, safe] = answers("rotate-odd-width").properties;
  expect([reached.witness, safe.status]).toEqual([
    expect.stringContaining("0 00010 amount@0"),
    "unsat",
  ]);
});
