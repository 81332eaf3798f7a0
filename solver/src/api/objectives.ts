/**
 * What `maximize` and `minimize` are given. The engine orders bit-vectors as unsigned, so a signed
 * objective reaches it with its top bit flipped, which turns the one order into the other.
 */
import type { Direction } from "../engine/optimise";
import { typeText } from "../typed/print";
import { expectArgument, expectOptions } from "./arguments";
import { SolverError } from "./errors";
import type { BitVec } from "./kinds/bit-vector";
import type { Int } from "./kinds/int";
import type { Context } from "./terms/context";

/**
 * How the values of an objective are ordered.
 *
 * @example
 * solver.minimize(balance, { signed: true });
 */
export interface ObjectiveOptions {
  /** Whether a bit-vector's values are in two's complement. By default they are unsigned. */
  readonly signed?: boolean;
}

export interface Objective {
  readonly direction: Direction;
  /** An integer, or a bit-vector whose unsigned order is the one that was asked for. */
  readonly term: BitVec | Int;
}

export function objectiveOf(
  context: Context,
  direction: Direction,
  term: BitVec | Int,
  options: ObjectiveOptions = {},
): Objective {
  const { type } = context.closed(term);
  if (type.kind !== "bitvector" && type.kind !== "int") {
    throw new SolverError("sort", `cannot ${direction} a term of sort ${typeText(type)}`);
  }
  expectOptions(options, ["signed"]);
  const { signed = false } = options;
  expectArgument(typeof signed === "boolean", "true or false as signed", signed);
  if (type.kind === "int" || !signed) return { direction, term };
  return { direction, term: (term as BitVec).xor(1n << BigInt(type.width - 1)) };
}
