import { expect, test } from "vitest";
import { check, ProblemError } from "../../checker/src/index";
import { checkDesign, replayWitness } from "../../solver/src/api/index";
import { COUNTER, lines } from "./support";

const DESIGN = `${COUNTER}12 bad 11\n`;
const WITNESS = "sat; b0; #0; @0; 0 1; @1; 0 1; @2; 0 1; @3; 0 1; @4; 0 1; @5; .";
const { certificate } = checkDesign(DESIGN, { produceProofs: true });

test.each([
  ["12 bad 5", "13:1: the operand of bad has sort (_ BitVec 3)"],
  ["12 bad 99", "13:8: the id 99 is not that of an earlier value"],
  ["12 bad 9", "13:8: the id 9 is not that of an earlier value"],
  ["12 bad", "13:7: expected an operand, but found the end of the line"],
  ["12 bad 11 one two", "13:15: expected the end of the line"],
  ["11 bad 11", "13:1: the id must be above 11"],
  ["12 frob 2 5", "13:4: unknown operator frob"],
  ["12 root 1 11", "13:4: root belongs to version 1"],
  ["12 add 1 5 5", "13:1: the result of add has sort (_ BitVec 3)"],
  ["12 add 2 5 3", "13:1: "],
  ["12 add 5 5 5", "13:8: the id 5 is not that of an earlier sort"],
  ["12 slice 1 5 3 3", "13:1: cannot extract bits 3 down to 3"],
  ["12 constd 2 8", "13:13: the constant does not fit in 3 bits"],
  ["12 sort bitvec 0", "13:1: a width must be a positive integer"],
  ["12 next 1 3 3", "13:11: the first operand of next must be a state"],
  ["12 next 2 -5 5", "13:11: the first operand of next must be a state"],
  ["12 justice 2 11", "13:16: expected an operand"],
])("solver and checker both place the fault in %s", (line, message) => {
  const problem = `${COUNTER}; a comment\n${line}\n`;
  expect(() => checkDesign(problem, { name: "d" })).toThrow(`d:${message}`);
  expect(() => check(certificate!, { problem })).toThrow(ProblemError);
  expect(() => check(certificate!, { problem })).toThrow(/^13:/);
});

test.each([
  ["12 init 2 5 4", "12:11: the state 5 already has its init"],
  ["12 const 2 01", "12:12: the constant has 2 digits, but 3 are expected"],
  [
    "12 state 1; 13 state 1; 14 init 1 12 -13; 15 init 1 13 12",
    "the initial value depends on itself",
  ],
])("the solver refuses %s", (text, message) => {
  expect(() => checkDesign(COUNTER + lines(text))).toThrow(message);
});

test("a witness may omit zeros, repeat what the design determines, and have comments", () => {
  const text = lines(WITNESS.replace("@2", "#2; 0 010 n#2; @2")).replace("#0\n", "; first\n\n");
  expect(replayWitness(DESIGN, text.replaceAll("\n", "\r\n"))).toEqual(["b0"]);
});

test.each([
  ["sat", "sut", "1:1: expected sat, but found sut"],
  ["b0", "b0 b1", "2:4: expected a property of the design"],
  ["@1", "@2", "6:1: expected @1 or a full stop, but found @2"],
  ["@0; 0 1", "@0; 1 1", "5:1: the design has no input 1"],
  ["@0; 0 1", "@0; 0 11", "5:3: expected 1 binary digit, but found 11"],
  ["@0; 0 1", "@0; 0 1; 0 0", "6:1: the frame has this value already"],
  ["#0", "#0; 0 001", "4:1: the value contradicts the init of the state"],
  ["@1", "#1; 0 000; @1", "7:1: the value contradicts the next of the state"],
  ["@4; 0 1", "@4; 0 0", "14:1: b0 is not reached"],
  ["; .", "", "15:1: expected @6 or a full stop, but found the end of the file"],
])("a witness with %s turned into %s gets a located error", (before, after, message) => {
  const witness = lines(WITNESS.replace(before, after));
  expect(() => replayWitness(DESIGN, witness)).toThrow(`witness:${message}`);
});

test("a witness must keep the constraints, and a lasso must close", () => {
  const constrained = `${DESIGN}13 constraint -11\n`;
  expect(() => replayWitness(constrained, lines(WITNESS))).toThrow(
    "14:1: constraint 0 does not hold in frame 5",
  );
  const justice = `${COUNTER}12 justice 1 3\n`;
  expect(() => replayWitness(justice, lines("sat; j0; @0; 0 1; ."))).toThrow("j0 needs a loop");
  expect(() => replayWitness(justice, lines("sat; j0; @0; 0 1; @1; ."))).toThrow(
    "never true in the loop",
  );
});

test("wrong arguments are refused", () => {
  for (const options of [{ kmax: -1 }, { kind: 1 }, { kmx: 1 }]) {
    expect(() => checkDesign(DESIGN, options as object)).toThrow(
      expect.objectContaining({ name: "SolverError" }),
    );
  }
});
