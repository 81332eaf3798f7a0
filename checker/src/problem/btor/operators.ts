// The operators and constants that both versions of BTOR have, following the specification's table.
import { fail } from "../../support/mismatch";
import { BOOL, sameSort, widthOf } from "../../term/sorts";
import type { Term } from "../../term/terms";
import { termOf } from "../operators";
import type { Lines } from "./lines";

/** Reads the operands of a line, and gives the line's term. */
export type Operator = (lines: Lines) => Term;

/** An operator that SMT-LIB has under this name. In BTOR its indices follow its operands. */
export function applying(name: string, arity: number, indexCount = 0): Operator {
  return (lines) => {
    const operands = Array.from({ length: arity }, () => lines.operand());
    const indices = Array.from({ length: indexCount }, () => BigInt(lines.number()));
    if (indexCount > 0) widthOf(operands[0].sort);
    // The kernel's connectives are bitwise at any width, but those of BTOR take one bit.
    if (name === "iff" || name === "implies") for (const { sort } of operands) sameSort(BOOL, sort);
    return termOf(lines.terms, name === "iff" ? "=" : name, operands, indices);
  };
}

/** The lines whose second operand is an amount, each with its operator in the kernel. */
export const SHIFTS = { sll: "bvshl", srl: "bvlshr", sra: "bvashr", rol: "rol", ror: "ror" };
const ORDERS = { ulte: "bvule", ugte: "bvuge", slte: "bvsle", sgte: "bvsge" };
const OTHERS = { eq: "=", iff: "iff", implies: "implies", concat: "concat", read: "select" };

/** These have the names of SMT-LIB, less the `bv`. */
const UNARY = "not neg nego inc dec redand redor redxor";
const BINARY = `and or xor add sub mul udiv sdiv urem srem smod nand nor xnor ult ugt slt sgt
  uaddo saddo usubo ssubo umulo smulo sdivo`;
const RENAMED_BINARY = Object.entries({ ...SHIFTS, ...ORDERS, ...OTHERS });

export const SHARED_OPERATORS: ReadonlyMap<string, Operator> = new Map([
  ...UNARY.split(" ").map((name) => [name, applying(`bv${name}`, 1)] as const),
  ...BINARY.split(/\s+/).map((name) => [name, applying(`bv${name}`, 2)] as const),
  ...RENAMED_BINARY.map(([name, op]) => [name, applying(op, 2)] as const),
  ["slice", applying("extract", 1, 2)],
  ["uext", applying("zero_extend", 1, 1)],
  ["sext", applying("sign_extend", 1, 1)],
  ["write", applying("store", 3)],
]);

const NAMED_CONSTANTS = new Map(Object.entries({ zero: 0n, one: 1n, ones: -1n }));
const NUMERALS = new Map([
  ["const", { digits: /^[01]+$/, prefix: "0b" }],
  ["constd", { digits: /^-?\d+$/, prefix: "" }],
  ["consth", { digits: /^[\da-f]+$/i, prefix: "0x" }],
]);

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
