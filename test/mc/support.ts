import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { check } from "../../checker/src/index";
import { checkDesign } from "../../solver/src/api/index";
import { generateBtor2 } from "../../solver/src/tools/generate/btor2";
import { Random } from "../../solver/src/term/random";
import { ROOT } from "../support/build";

/** A design from lines with semicolons between them. */
export const lines = (text: string) =>
  `${text
    .trim()
    .split(/\s*;\s*/)
    .join("\n")}\n`;

/** A counter of three bits that starts at 0 and counts while its input is 1. Node 11 is "it is 5". */
export const COUNTER = lines(`1 sort bitvec 1; 2 sort bitvec 3; 3 input 1 go; 4 zero 2; 5 state 2 n;
  6 init 2 5 4; 7 uext 2 3 2; 8 add 2 5 7; 9 next 2 5 8; 10 constd 2 5; 11 eq 1 5 10`);

/** The answers, the certificate, and what the checker makes of it beside the design. */
export function certified(design: string, options = {}) {
  const result = checkDesign(design, { ...options, produceProofs: true });
  const { sections, rejection } = check(result.certificate!, { problem: design });
  return { ...result, certificate: result.certificate!, sections, rejection };
}

export function randomDesign(seed: number, shape = {}): string {
  const counts = { bvStates: 2, arrStates: 0, maxInputs: 1, badProperties: 2, constraints: 0 };
  const whole = { ...counts, maxDepth: 4, sizes: [1, 2, 3], toVmt: false, ...shape };
  return generateBtor2(whole, new Random(seed));
}

/** A folder in which the commands run. It is removed after the tests of the file. */
export function workplace() {
  const cwd = mkdtempSync(join(tmpdir(), "tsbtor-mc-"));
  afterAll(() => rmSync(cwd, { recursive: true }));
  const run = (program: string, ...args: string[]) =>
    spawnSync(program, args, { cwd, encoding: "utf8" });
  const command =
    (path: string) =>
    (...args: string[]) =>
      run(process.execPath, join(ROOT, path), ...args);
  return {
    cwd,
    run,
    tsbtor: command("solver/dist/tsbtor.cjs"),
    tscheck: command("checker/dist/tscheck.cjs"),
    save: (name: string, text: string) => (writeFileSync(join(cwd, name), text), name),
    load: (name: string) => readFileSync(join(cwd, name), "utf8"),
  };
}
