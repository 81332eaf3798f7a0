/** The shape of an entry in a table of operators. Each theory has such a table. */
import type { Builder } from "./builder";
import type { Expression } from "./types";

export interface Operator {
  readonly name: string;
  /** How many numbers it is indexed by. */
  readonly indices: number;
  /** The fewest and the most operands. */
  readonly arity: readonly [number, number];
  /** What the operands must be: `vector` and `same` are of one type, `vectors` of any widths. */
  readonly takes: "bool" | "integer" | "vector" | "vectors" | "same" | "any";
  readonly build: Build;
}

export type Build = (
  builder: Builder,
  args: readonly Expression[],
  indices: readonly number[],
) => Expression;
export type Row = Omit<Operator, "name">;

export function row(takes: Row["takes"], min: number, max: number, build: Build, indices = 0): Row {
  return { takes, arity: [min, max], build, indices };
}
