/**
 * How the operators on numbers appear in the Coq library: as a constructor of `kind` in the checker's
 * data, and as a function in statements. The defined operators and the axioms come from the signature.
 */
import { NAMES, Op } from "../term/operators";
import { INTEGER_SIGNATURE } from "@tsbtor/proofs-format/integers";
import { SIGNATURE } from "@tsbtor/proofs-format/signature";
import { readTrees, type Tree } from "../term/patterns";

/** An operator's function in a statement, and which of its numbers `p` and `q` that takes. */
type Spelling = readonly [name: string, numbers: "" | "p" | "q" | "pq"];

/** Constructors of `kind`, in the order of `a_kind` in Encoding.v. `Defined` and `Sorted` follow. */
export const KINDS: readonly (readonly [Op, constructor: string, Spelling?])[] = [
  [Op.Symbol, "Symbol"],
  [Op.Constant, "Constant"],
  [Op.Bound, "Bound"],
  [Op.Not, "Not", ["bvnot", "p"]],
  [Op.And, "And", ["bvand", ""]],
  [Op.Xor, "Xor", ["bvxor", ""]],
  [Op.Equal, "Equal", ["bveq", ""]],
  [Op.Ite, "Ite", ["ite", ""]],
  [Op.Ult, "Ult", ["bvult", ""]],
  [Op.Slt, "Slt", ["bvslt", "p"]],
  [Op.Add, "Plus", ["bvadd", "p"]],
  [Op.Mul, "Times", ["bvmul", "p"]],
  [Op.Udiv, "Udiv", ["bvudiv", "p"]],
  [Op.Urem, "Urem", ["bvurem", ""]],
  [Op.Shl, "Shl", ["bvshl", "p"]],
  [Op.Lshr, "Lshr", ["bvlshr", ""]],
  [Op.Ashr, "Ashr", ["bvashr", "p"]],
  [Op.Concat, "Concat", ["bvconcat", "q"]],
  [Op.Extract, "Extract", ["extract", "pq"]],
  [Op.SignExtend, "SignExtend", ["sign_extend", "pq"]],
  [Op.Select, "Select", ["select", "q"]],
  [Op.Store, "Store", ["store", "pq"]],
  [Op.Lambda, "Lambda", ["lambda", "pq"]],
  [Op.Forall, "Every", ["every", "p"]],
  [Op.Diff, "Diff", ["diff", "pq"]],
  [Op.Witness, "Witness", ["witness", "p"]],
  [Op.Numeral, "Numeral"],
  [Op.Plus, "IntPlus", ["Z.add", ""]],
  [Op.Times, "IntTimes", ["Z.mul", ""]],
  [Op.AtMost, "AtMost", ["at_most", ""]],
  [Op.Div, "IntDiv", ["ediv", ""]],
  [Op.Mod, "IntMod", ["emod", ""]],
  [Op.ToInteger, "ToInteger"],
  [Op.ToVector, "ToVector", ["int_to_bv", "p"]],
];

/** The signature's entries of one form, each from its name on. */
export function entries(form: "define" | "axiom"): [string, string[], ...Tree[]][] {
  return (readTrees(SIGNATURE + INTEGER_SIGNATURE) as Tree[][])
    .filter((entry) => entry[0] === form)
    .map((entry) => entry.slice(1) as [string, string[], ...Tree[]]);
}

export interface Operator {
  /** The place in `KINDS`, or after its end by the place in the signature. */
  readonly code: number;
  readonly kind: string;
  readonly name?: string;
  /** The function applied to its numbers. */
  head(p: string, q: string): string;
}

function operator(code: number, kind: string, spelling?: Spelling): Operator {
  const [name, numbers = ""] = spelling ?? [];
  const head = (p: string, q: string): string =>
    [name, ...[...numbers].map((letter) => (letter === "p" ? p : q))].join(" ");
  return { code, kind, name, head };
}

/** Every operator, by its name in certificates. */
export function operatorTable(): ReadonlyMap<string, Operator> {
  const table = new Map<string, Operator>();
  for (const [op, kind, spelling] of KINDS) {
    table.set(NAMES[op], operator(table.size, kind, spelling));
  }
  entries("define").forEach(([name], place) => {
    const spelled = name === "=>" ? "bvimplies" : name.replace(/^(bv)?/, "bv");
    table.set(name, operator(table.size, `(Defined ${place})`, [spelled, "p"]));
  });
  return table;
}
