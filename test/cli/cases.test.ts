// The SMT-LIB files of ../shared/cases, which are kept outside the repository.
import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { run } from "../../solver/test/formats-support";
import { ROOT } from "../support/build";
import { verdicts } from "./support";

const CASES = join(ROOT, "../shared/cases");
const isThere = fs.existsSync(CASES);
if (!isThere) console.warn("../shared/cases is absent: its tests are skipped");

test.skipIf(!isThere).each<[string, RegExp]>([
  ["const-arrays-uncovered", /^unsat$/],
  ["let-extra-body", /^\(error "f:4:\d+: [^"]*"\)$/],
  ["let-parallel-swap", /^unsat$/],
  ["model-after-pop", /^(sat \(\(m #b1011\) \(n #b0100\)\) ?){3}$/],
  ["no-proof-for-sat", /^sat$/],
  ["partial-pop-redeclare", /^unsat sat sat$/],
  ["quantifier-under-equality", /^unsat$/],
  ["self-division-zero", /^sat \(\(n #b00000\)\)$/],
  ["unsat-assumptions-shape", /^unsat \((spare )?\|is odd\| \(not big\)\) sat$/],
])("%s gives what its comment says, with a certificate", (name, expected) => {
  const text = fs.readFileSync(join(CASES, `${name}.smt2`), "utf8");
  const { lines, proof } = run(text, { produceProofs: true });
  expect(lines.join(" ")).toMatch(expected);
  const answers = lines.filter((line) => line.endsWith("sat"));
  if (answers.length > 0) expect(verdicts(proof, text)).toEqual(answers);
  else expect(proof).toBe("none, as the input has an error");
});
