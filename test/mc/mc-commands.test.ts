import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkDesign, runScript } from "../../solver/src/api/index";
import { generateSmtLib, LOGICS } from "../../solver/src/tools/generate/smtlib";
import { btor2Reduction } from "../../solver/src/tools/reduce/btor2";
import { reduceText } from "../../solver/src/tools/reduce/reducer";
import { smtLibReduction } from "../../solver/src/tools/reduce/smtlib";
import { Random } from "../../solver/src/term/random";
import { ROOT } from "../support/build";
import { COUNTER, lines, randomDesign, workplace } from "./support";

const { cwd, run, tsbtor, tscheck, save, load } = workplace();
const counter = save("counter.btor", `${COUNTER}12 bad 11\n`);
const formula = (seed: number, logic = "QF_AUFBV", terms = 25) =>
  generateSmtLib({ logic, variables: 3, terms, sizes: [1, 2, 3, 5] }, new Random(seed));

// CI installs Yosys, and there its absence is a failure.
describe.skipIf(!process.env.CI && spawnSync("yosys", ["-V"]).status !== 0)(
  "a FIFO from Yosys",
  () => {
    const synthesise = (defines: string): string => {
      const read = `read_verilog -formal ${defines} "${join(ROOT, "examples/fifo/fifo.v")}"`;
      const script = `${read}; prep -top fifo; flatten; dffunmap; write_btor fifo.btor2`;
      expect(run("yosys", "-q", "-p", script).status).toBe(0);
      return "fifo.btor2";
    };

    test("the correct one is proved safe, and the proof checked", () => {
      const design = synthesise("");
      expect(tsbtor("--kind", "--proof", "p.lfsc", design).stdout).toBe(
        "unsat\nb0\nunsat\nb1\nunsat\nb2\n",
      );
      expect(tscheck("p.lfsc", "--problem", design)).toMatchObject({
        status: 0,
        stdout: "verified unsat\n".repeat(3),
      });
      expect(tscheck("p.lfsc", "--problem", synthesise("-DFAULTY")).stdout).toMatch(/^rejected/);
    });

    test("its memory does not make deep frames harder", () => {
      const design = load(synthesise(""));
      const [short, long] = [10, 40].map((kmax) => checkDesign(design, { kmax }).statistics);
      expect(long.conflicts / short.conflicts).toBeLessThan(8);
    });

    test("the faulty one gives a trace and a waveform", () => {
      const design = synthesise("-DFAULTY");
      const { stdout } = tsbtor("--kind", "--proof", "p.lfsc", "--vcd", "bug.vcd", design);
      expect(tsbtor("sim", design, save("bug.wit", stdout)).stdout).toContain(
        "valid witness of b0, frames 0 to 5",
      );
      expect(tscheck("p.lfsc", "--problem", design)).toMatchObject({
        status: 1,
        stdout: "verified sat\n".repeat(3),
      });
      const [, code] = /^\$var wire 3 (\S+) count \$end$/m.exec(load("bug.vcd"))!;
      const counts = [...load("bug.vcd").matchAll(new RegExp(`^b(\\d+) ${code}$`, "gm"))];
      expect(counts.map(([, bits]) => parseInt(bits, 2))).toEqual([0, 1, 2, 3, 4, 5]);
      expect(load("bug.vcd")).toContain(" slots<3> ");
    });
  },
);

describe("solving", () => {
  test("a bound is reported, and accepted under --expect bounded alone", () => {
    save("old.vcd", "from an earlier run");
    const { stdout } = tsbtor("--kmax", "3", "--proof", "p.lfsc", "--vcd", "old.vcd", counter);
    expect(stdout).toBe("unknown\nb0\n; no witness up to bound 3\n");
    expect(existsSync(join(cwd, "old.vcd"))).toBe(false);
    expect(tscheck("p.lfsc", "--problem", counter)).toMatchObject({
      status: 1,
      stdout: "verified bounded 3\n",
    });
    expect(tscheck("p.lfsc", "--problem", counter, "--expect", "bounded").status).toBe(0);
  });

  test("one witness makes the whole design sat", () => {
    const design = save("two.btor2", COUNTER + lines("12 bad 3; 13 bad 11"));
    const { stdout, status } = tsbtor("--kmax", "1", "--json", "--exit-codes", design);
    const checks = [
      { property: "b0", status: "sat", depth: 0 },
      { property: "b1", bound: 1, reason: "bound" },
    ];
    expect([JSON.parse(stdout), status]).toMatchObject([{ status: "sat", checks }, 10]);
  });

  test("a design without a property is an error", () => {
    const { status, stderr } = tsbtor(save("none.btor2", COUNTER));
    expect([status, stderr]).toEqual([1, expect.stringContaining("no bad or justice property")]);
  });
});

describe("sim", () => {
  test("a random run keeps the constraints, ends at a bad state, and replays", () => {
    const design = save("forced.btor2", COUNTER + lines("12 bad 11; 13 constraint 3"));
    const { stdout } = tsbtor("sim", "--states", design);
    expect(stdout).toMatch(/^sat\nb0\n[^]*#5\n0 101 n#5\n@5\n0 1 go@5\n\.\n$/);
    expect(tsbtor("sim", "-c", design, save("w", stdout)).stdout).toBe(
      "valid witness of b0, frames 0 to 5\n",
    );
  });

  test("a run that reaches nothing is a trace, and no witness", () => {
    const trace = save("w", tsbtor("sim", "--steps", "3", counter).stdout);
    expect(tsbtor("sim", counter, trace).stdout).toBe("valid trace, frames 0 to 3\n");
    expect(tsbtor("sim", "-c", counter, trace).status).toBe(1);
  });
});

describe("generate", () => {
  test("the flags shape the design, and the seed decides the rest", () => {
    const flags =
      "--bv-states 3 --arr-states 2 --bad-properties 2 --constraints 1 --to-vmt --candidate-sizes {4,9}";
    const [a, b, c] = ["1", "1", "2"].map(
      (seed) => tsbtor("generate", "--seed", seed, ...flags.split(" ")).stdout,
    );
    expect([a === b, a === c]).toEqual([true, false]);
    const count = (pattern: string) =>
      a.match(new RegExp(`^\\d+ (${pattern}) `, "gm"))?.length ?? 0;
    expect(["state", "bad", "constraint", "inc|dec|rol|ror|smod|....o"].map(count)).toEqual([
      5, 2, 1, 0,
    ]);
    expect(checkDesign(a, { kmax: 0 }).properties).toHaveLength(2);
  });

  test("wrong flags are refused", () => {
    expect(tsbtor("generate", "--candidate-sizes", "8..1").status).toBe(2);
    expect(tsbtor("generate", "--logic", "QF_BV", "--bv-states", "1").stderr).toContain(
      "does not apply to SMT-LIB",
    );
  });

  test.each(LOGICS)("formulas of %s are well sorted, and have both answers", (logic) => {
    const answers = new Set();
    for (let seed = 0; seed < (logic.endsWith("BV") ? 25 : 15); seed++) {
      const result = runScript(formula(seed, logic), { lemmaLimit: 200, conflictLimit: 2000 });
      expect(result.errors).toEqual([]);
      answers.add(result.answers[0]);
    }
    expect([...answers]).toEqual(expect.arrayContaining(["sat", "unsat"]));
  });
});

describe("reduce", () => {
  function reduced(text: string, reduction, fails: (text: string) => boolean): string {
    expect(fails(text)).toBe(true);
    const steps = reduceText(text, reduction);
    for (let step = steps.next(false); !step.done; step = steps.next(text === step.value)) {
      expect(reduction.isWellFormed(step.value)).toBe(true);
      if (fails(step.value)) text = step.value;
    }
    return text;
  }

  test("a design shrinks to the operator that matters", () => {
    for (let seed = 0; seed < 5; seed++) {
      const design = randomDesign(seed, {
        bvStates: 8,
        arrStates: 2,
        badProperties: 6,
        maxDepth: 5,
      });
      const result = reduced(design, btor2Reduction, (text) => text.includes(" read "));
      expect(result.split("\n").length).toBeLessThan(Math.min(12, design.split("\n").length / 10));
    }
  });

  test("a formula shrinks to the operator that matters", () => {
    for (let seed = 0; seed < 5; seed++) {
      const result = reduced(formula(seed, "QF_AUFBV", 60), smtLibReduction, (text) =>
        text.includes("(store "),
      );
      expect(result.length).toBeLessThan(160);
    }
  });

  test.each(["(mod ", "(f0 ", "(ubv_to_int "])("a formula of all sorts shrinks to %s…)", (kept) => {
    const texts = [0, 1, 2, 3, 4, 5, 6, 7].map((seed) => formula(seed, "ALL", 60));
    const hasKept = (text: string) => /\(assert[^]*/.exec(text)?.[0].includes(kept) === true;
    expect(reduced(texts.find(hasKept)!, smtLibReduction, hasKept).length).toBeLessThan(180);
  });

  test("an integer term becomes a constant, and a numeral gets shorter", () => {
    const script = `(declare-const n Int) (declare-const b (_ BitVec 16))
      (assert (< (* (+ n (bv2nat b)) (abs n)) 123456789))`;
    const result = reduced(script, smtLibReduction, (text) => /\(< \S.* \d{3}/.test(text));
    expect(result).toBe("(assert (< 0 123))\n");
  });

  test("a script keeps the commands that matter", () => {
    const script = `(declare-const x (_ BitVec 4)) (declare-const |y z| Bool) ; why
      (assert (or |y z| (bvult x #x3))) (push 1) (assert (and |y z| (distinct x x))) (check-sat)
      (pop 1) (echo "a ) b") (check-sat)`;
    const result = reduced(
      script,
      smtLibReduction,
      (text) => runScript(text).answers.join() === "unsat,sat",
    );
    expect(result).toBe("(push 1)\n(assert false)\n(check-sat)\n(pop 1)\n(check-sat)\n");
  });

  test("the command's exit code, or its output, is what is kept", () => {
    expect(
      tsbtor("reduce", counter, "-o", "small.btor2", "--", "sh", "-c", "! grep -q add {}").status,
    ).toBe(0);
    expect(load("small.btor2")).toMatch(/^(.*\n){4}\d add .*\n\d zero 1\n\d bad \d\n$/);
    expect(tsbtor("reduce", counter, "--match", "uext", "--", "cat").stdout).toMatch(
      /^(.*\n){1,4}\d uext /,
    );
  });

  test("a hang is a failure to keep", () => {
    const design = save("hang.btor2", lines("1 sort bitvec 1; 2 input 1; 3 bad 2"));
    const { stderr } = tsbtor(
      "reduce",
      design,
      "--timeout",
      "20",
      "--",
      "sh",
      "-c",
      "sleep 600; :",
    );
    expect(stderr).toContain("keeping a timeout");
  });

  test("a command that does not fail, or does not exist, is an error", () => {
    expect(tsbtor("reduce", counter, "--", "cat").stderr).toContain("does not fail");
    expect(tsbtor("reduce", counter, "--", "./absent").stderr).toContain("cannot run ./absent");
    expect(tsbtor("reduce", counter, "-o", counter, "--", "false").stderr).toContain(
      "it is the input",
    );
  });
});

describe("btormc, as SymbiYosys calls it", () => {
  const btormc = (flags: string, design = counter) =>
    run(join(cwd, "bin/btormc"), ...flags.split(" "), design);
  expect(tsbtor("shim", "bin").status).toBe(0);

  test("a run without a witness ends with the line that means a pass", () => {
    const { status, stdout } = btormc("--stop-first 1 -v 1 -kmax 4");
    expect(status).toBe(0);
    expect(stdout).toMatch(
      /^\[btor>mc\] calling BMC on 1 properties.*\n(.* at bound k = \d\n){5}.* deleting model checker:.*\n$/,
    );
  });

  test("cover mode gives one witness for each property, and skips the first frames", () => {
    const design = save("cover.btor", COUNTER + lines("12 bad 3; 13 bad 11"));
    const witnesses = (flags: string) => btormc(flags, design).stdout.match(/^sat\n[^[]*?^\.\n/gm)!;
    expect(witnesses("--stop-first 1 -v 1 -kmax 9")).toHaveLength(1);
    const all = save("w", witnesses("--stop-first 0 -v 1 -kmax 9 -kmin 2").join(""));
    expect(tsbtor("sim", design, all).stdout).toMatch(/b0, frames 0 to 2\n.*b1, frames 0 to 5\n$/);
  });

  test("an error or a limit is never a pass", () => {
    const endless = save("endless.btor", COUNTER + lines("12 zero 1; 13 bad 12"));
    for (const result of [
      btormc("-v 1 -kmax 999999999 --time-limit 50", endless),
      btormc("-v 1", save("bad.btor", "1 sort x")),
    ]) {
      expect([result.status, result.stdout.includes("deleting")]).toEqual([1, false]);
    }
  });
});
