// The operators and constants that both versions of BTOR have, following the specification's table.
import { fail } from "../../support/mismatch";
import { BOOL, sameSort, widthOf } from "../../term/sorts";
import type { Term, Terms } from "../../term/terms";
import type { Lines } from "./lines";

/** Reads the operands of a line, and gives the line's term. */
export type Operator = (lines: Lines) => Term;

/** An operator that is one application of the kernel's `op`. */
export function applying(op: string, arity: number): Operator {
  return (lines) => {
    const operands = Array.from({ length: arity }, () => lines.operand());
    return lines.terms.apply(op, operands);
  };
}

/** The kernel's connectives are bitwise at any width, but those of BTOR take one bit. */
function connective(op: string): Operator {
  return (lines) => {
    const operands = [lines.operand(), lines.operand()];
    for (const { sort } of operands) sameSort(BOOL, sort);
    return lines.terms.apply(op, operands);
  };
}

function withOne(op: string): Operator {
  return (lines) => {
    const x = lines.operand();
    return lines.terms.apply(op, [x, lines.terms.constant(widthOf(x.sort), 1n)]);
  };
}

export function zeroExtend(terms: Terms, x: Term, extra: number): Term {
  widthOf(x.sort);
  return extra === 0 ? x : terms.apply("concat", [terms.constant(extra, 0n), x]);
}

function signExtend(terms: Terms, x: Term, extra: number): Term {
  widthOf(x.sort);
  return extra === 0 ? x : terms.apply("sign_extend", [x], [extra]);
}

function parity(lines: Lines): Term {
  const { terms } = lines;
  const x = lines.operand();
  let result = terms.apply("extract", [x], [0, 0]);
  for (let i = 1; i < widthOf(x.sort); i++) {
    result = terms.apply("xor", [result, terms.apply("extract", [x], [i, i])]);
  }
  return result;
}

export function differ(lines: Lines): Term {
  return lines.terms.apply("not", [applying("=", 2)(lines)]);
}

/** The lines whose second operand is an amount, each with its operator in the kernel. */
export const SHIFTS = { sll: "bvshl", srl: "bvlshr", sra: "bvashr", rol: "rol", ror: "ror" };

/** These have the names of SMT-LIB, less the `bv`. */
const UNARY = "neg nego redand redor";
const BINARY = `add sub mul udiv sdiv urem srem smod nand nor xnor ult ugt slt sgt
  uaddo saddo usubo ssubo umulo smulo sdivo`;

export const SHARED_OPERATORS: ReadonlyMap<string, Operator> = new Map([
  ...UNARY.split(" ").map((name) => [name, applying(`bv${name}`, 1)] as const),
  ...BINARY.split(/\s+/).map((name) => [name, applying(`bv${name}`, 2)] as const),
  ...Object.entries(SHIFTS).map(([name, op]) => [name, applying(op, 2)] as const),
  ...Object.entries<Operator>({
    not: applying("not", 1),
    and: applying("and", 2),
    or: applying("or", 2),
    xor: applying("xor", 2),
    concat: applying("concat", 2),
    ulte: applying("bvule", 2),
    ugte: applying("bvuge", 2),
    slte: applying("bvsle", 2),
    sgte: applying("bvsge", 2),
    eq: applying("=", 2),
    iff: connective("="),
    implies: connective("=>"),
    inc: withOne("bvadd"),
    dec: withOne("bvsub"),
    redxor: parity,
    slice: (line) => line.terms.apply("extract", [line.operand()], [line.number(), line.number()]),
    uext: (line) => zeroExtend(line.terms, line.operand(), line.number()),
    sext: (line) => signExtend(line.terms, line.operand(), line.number()),
    read: applying("select", 2),
    write: applying("store", 3),
  }),
]);

const NAMED_CONSTANTS = new Map(Object.entries({ zero: 0n, one: 1n, ones: -1n }));
const NUMERALS = new Map(
  Object.entries({
    const: { digits: /^[01]+$/, prefix: "0b" },
    constd: { digits: /^-?\d+$/, prefix: "" },
    consth: { digits: /^[\da-f]+$/i, prefix: "0x" },
  }),
);

export function isConstant(name: string): boolean {
  return NAMED_CONSTANTS.has(name) || NUMERALS.has(name);
}

/** @param exact Whether a binary constant must have a digit for each bit. */
export function readConstant(lines: Lines, name: string, width: number, exact: boolean): Term {
  const numeral = NUMERALS.get(name);
  if (!numeral) return lines.terms.constant(width, NAMED_CONSTANTS.get(name)!);
  const word = lines.word();
  if (!numeral.digits.test(word)) fail(`the digits of a ${name}`, word);
  if (exact && name === "const" && word.length !== width) fail(`${width} digits`, word);
  const value = BigInt(numeral.prefix + word);
  const kept = value < 0n ? BigInt.asIntN(width, value) : BigInt.asUintN(width, value);
  if (kept !== value) fail(`a value of ${width} bits`, word);
  return lines.terms.constant(width, value);
}
