/** `tsbtor generate`: the flags of the two random generators, and the choice between them. */
import { generateBtor2 } from "../../tools/generate/btor2";
import { type FormulaShape, generateSmtLib, LOGICS } from "../../tools/generate/smtlib";
import { Random } from "../../term/random";
import type { Arguments, Flags } from "../arguments";
import { EXIT, usageError } from "../failure";
import { splitName } from "../host/compression";
import { planOutputs, writeOutput } from "../host/output-file";
import type { Subcommand } from "./subcommand";

const MOST = 100_000;
const WIDEST = 4096;

const DESIGN_FLAGS = {
  "bv-states": { default: 2, min: 0, max: MOST, help: "BTOR2: bit-vector states" },
  "arr-states": { default: 0, min: 0, max: MOST, help: "BTOR2: array states" },
  "max-inputs": { default: 1, min: 0, max: MOST, help: "BTOR2: the most inputs" },
  "bad-properties": { default: 1, min: 0, max: MOST, help: "BTOR2: bad properties" },
  constraints: { default: 0, min: 0, max: MOST, help: "BTOR2: constraints" },
  "max-depth": { default: 4, min: 1, max: 32, help: "BTOR2: the depth of expressions" },
  "to-vmt": { default: false, help: "BTOR2: only operators that the translator to VMT takes" },
};

const FORMULA_FLAGS = {
  logic: { default: "QF_BV", choices: LOGICS, help: "SMT-LIB: the logic" },
  variables: { default: 4, min: 1, max: MOST, help: "SMT-LIB: variables" },
  terms: { default: 30, min: 0, max: MOST, help: "SMT-LIB: terms in the main layer" },
};

const FLAGS: Flags = {
  to: {
    default: "auto",
    choices: ["auto", "btor2", "smt2"],
    help: "The format; by default the one of the other flags or of the output, or else btor2",
  },
  output: {
    takes: "a file name",
    short: "o",
    help: "The file to write, in place of standard output",
  },
  seed: { default: 0, min: 0, max: 2 ** 31 - 1, help: "The same seed gives the same file" },
  "candidate-sizes": {
    takes: "widths",
    help: "Widths, as a range or a set: 1..8 (default), {1,4,32}",
  },
  ...DESIGN_FLAGS,
  ...FORMULA_FLAGS,
};

export const generate: Subcommand = {
  operands: "",
  summary: "Write a random, well-sorted BTOR2 design or SMT-LIB formula",
  flags: FLAGS,
  run,
};

function run({ operands, values }: Arguments): number {
  if (operands.length > 0) throw usageError("generate takes no operand; --output names a file");
  const output = String(values.output ?? "-");
  const sizes = sizesOf(String(values["candidate-sizes"] ?? "1..8"));
  const random = new Random(Number(values.seed ?? 0));
  const rows = { ...DESIGN_FLAGS, ...FORMULA_FLAGS };
  const count = (name: keyof typeof rows): number => Number(values[name] ?? rows[name].default);
  let text: string;
  if (isFormula(values, output)) {
    const logic = (values.logic ?? "QF_BV") as FormulaShape["logic"];
    text = generateSmtLib(
      { logic, sizes, variables: count("variables"), terms: count("terms") },
      random,
    );
  } else {
    const shape = {
      bvStates: count("bv-states"),
      arrStates: count("arr-states"),
      maxInputs: count("max-inputs"),
      badProperties: count("bad-properties"),
      constraints: count("constraints"),
      maxDepth: count("max-depth"),
    };
    text = generateBtor2({ ...shape, sizes, toVmt: values["to-vmt"] === true }, random);
  }
  writeOutput(planOutputs([output], [])[0], (sink) => sink(Buffer.from(text)));
  return EXIT.ok;
}

function isFormula(values: Arguments["values"], output: string): boolean {
  const given = (flags: Flags): string | undefined =>
    Object.keys(flags).find((name) => name in values);
  const byDefault = given(FORMULA_FLAGS) !== undefined || splitName(output).extension === "smt2";
  const result = (values.to ?? "auto") === "auto" ? byDefault : values.to === "smt2";
  const stray = given(result ? DESIGN_FLAGS : FORMULA_FLAGS);
  if (stray) throw usageError(`--${stray} does not apply to ${result ? "SMT-LIB" : "BTOR2"}`);
  return result;
}

function sizesOf(text: string): number[] {
  return text
    .replace(/^\{(.*)\}$/, "$1")
    .split(",")
    .flatMap((item) => {
      const [, from, to = from] = /^\s*(\d+)(?:\.\.(\d+))?\s*$/.exec(item) ?? [];
      const [low, high] = [Number(from), Number(to)];
      if (!(low >= 1 && low <= high && high <= WIDEST)) {
        const expected = `widths from 1 to ${WIDEST}, such as 1..8 or {1,4,32}`;
        throw usageError(`--candidate-sizes takes ${expected}, not "${text}"`);
      }
      return Array.from({ length: high - low + 1 }, (_, i) => low + i);
    });
}
