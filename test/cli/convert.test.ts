import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Engine } from "../../solver/src/engine/engine";
import { defaultOptions } from "../../solver/src/procedures/options";
import { Unrepresentable } from "../../solver/src/formats/export/prepare";
import { type OutputFormat, writeProblem } from "../../solver/src/tools/convert/write";
import { problemOf } from "../../solver/src/formats/problem";
import { readScript } from "../../solver/src/formats/readers";
import { whole } from "../../solver/src/formats/text/encoding";
import { Source } from "../../solver/src/formats/text/source";
import { Builder } from "../../solver/src/typed/builder";
import { Terms } from "../../solver/src/term/terms";
import { run } from "../../solver/test/formats-support";
import { ALL_FAMILIES, FAMILIES, problems } from "../random/problems";
import { runs } from "../random/properties";
import { problemText } from "../random/syntax";
import { dimacs, Folder, SAT, UNSAT, verdicts } from "./support";

const EFFORT = { conflictLimit: 2000, lemmaLimit: 2000 };

function converted(text: string, format: OutputFormat, simplify: boolean): Buffer {
  const builder = new Builder(new Terms());
  let problem = problemOf(readScript("smt2", new Source("f", whole(text)), builder));
  if (simplify) {
    const engine = new Engine(builder.terms, defaultOptions());
    for (const formula of problem.assertions) engine.assert(formula);
    problem = { ...problem, assertions: engine.simplified() };
    engine.release();
  }
  const pieces: Uint8Array[] = [];
  writeProblem(format, builder.terms, problem, (bytes) => pieces.push(bytes));
  return Buffer.concat(pieces);
}

/** The clauses of an AIGER file of either kind, with its output asserted. */
function clausesOfAiger(bytes: Buffer): string {
  let at = 0;
  const line = () =>
    bytes
      .toString("latin1", at, (at = bytes.indexOf("\n", at) + 1))
      .split(" ")
      .map(Number);
  const delta = (): number => (bytes[at] < 128 ? bytes[at++] : (bytes[at++] & 127) + 128 * delta());
  const isBinary = bytes.toString("latin1", 0, 3) === "aig";
  const [, , inputs, , , ands] = line();
  for (let i = 0; i < inputs && !isBinary; i++) line();
  const clauses = [[1], line()];
  for (let i = 1; i <= ands; i++) {
    const gate = 2 * (inputs + i);
    const left = isBinary ? gate - delta() : 0;
    const [g, a, b] = isBinary ? [gate, left, left - delta()] : line();
    clauses.push([g ^ 1, a], [g ^ 1, b], [g, a ^ 1, b ^ 1]);
  }
  return dimacs(clauses.map((clause) => clause.map((it) => ((it >> 1) + 1) * (it & 1 ? -1 : 1))));
}

function answerOf(bytes: Buffer, format: OutputFormat): string {
  const text = format === "aig" || format === "aag" ? clausesOfAiger(bytes) : bytes.toString();
  const isCheckable = format === "smt2" || format === "btor";
  const { lines, proof } = run(text, { produceProofs: isCheckable, ...EFFORT }, "f", { kmax: 0 });
  const [first] = lines[0]
    .replace(/^s (\w*SAT|UNKNOWN)\w*/, (_, word) => word.toLowerCase())
    .split("\n");
  if (isCheckable && first !== "unknown") expect(verdicts(proof, text)).toEqual([first]);
  return first;
}

describe("converting and reading again keeps the answer", () => {
  const narrow = ["narrow vectors", "middling vectors"] as const;
  test.each([
    ["smt2", ALL_FAMILIES],
    ["btor", FAMILIES],
    ["btor2", FAMILIES],
    ["cnf", narrow],
    ["aig", narrow],
    ["aag", narrow],
  ] as const)("%s", (format, families) => {
    const compared = new Set<string>();
    const property = fc.property(problems(families, 0), fc.boolean(), (problem, simplify) => {
      const text = problemText(problem);
      const [expected] = run(text, EFFORT).lines;
      fc.pre(expected !== "unknown");
      try {
        const found = answerOf(converted(text, format, simplify), format);
        // A design is searched in its first frame only, where finding nothing is the answer unsat.
        const none = format === "btor2" && found === "unknown" ? "unsat" : found;
        fc.pre(none !== "unknown");
        expect(none).toBe(expected);
        compared.add(expected);
      } catch (error) {
        fc.pre(!(error instanceof Unrepresentable) || format === "smt2");
        throw error;
      }
    });
    fc.assert(property, runs(families === narrow ? 20 : 50));
    expect(compared).toEqual(new Set(["sat", "unsat"]));
  });
});

describe("the command", () => {
  const array = "(declare-const a (Array Bool Bool))(assert (select a true))";
  const folder = new Folder({ "two.smt2": `(push)${UNSAT}(pop)${SAT}`, "array.smt2": array });

  test("takes the format from the output's name, and one of several checks", () => {
    expect(folder.run("convert two.smt2").err).toContain("this is a second check");
    expect(folder.run("convert --check 2 two.smt2 second.btor").code).toBe(0);
    expect(folder.run("--model second.btor").out).toContain(
      "(define-fun x () (_ BitVec 4) #b1011)",
    );
  });

  test("says why a format cannot hold a problem, and writes nothing", () => {
    expect(folder.run("convert array.smt2 array.aig")).toEqual({
      out: "",
      err: "tsbtor: array.smt2: AIGER cannot hold this problem: it has no arrays or functions\n",
      code: 1,
    });
    expect(folder.list("array.aig")).toEqual([]);
  });
});
