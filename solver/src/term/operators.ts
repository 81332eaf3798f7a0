/**
 * The operators of terms. Those before `Or` are the core: the rules, the circuits and the
 * procedures know only these. The others are defined by the certificate's signature in terms of the
 * core, and the rewriter unfolds them first.
 */

/** The operators of terms. Those from `Or` on are defined by the certificate's signature. */
export enum Op {
  Symbol,
  Constant,
  Bound,
  Not,
  And,
  Xor,
  Equal,
  Ite,
  Ult,
  Slt,
  Add,
  Mul,
  Udiv,
  Urem,
  Shl,
  Lshr,
  Ashr,
  Concat,
  Extract,
  SignExtend,
  Select,
  Store,
  Lambda,
  Forall,
  Diff,
  Witness,
  /** An integer constant. It is no `Constant`, so that code for bit-vectors passes it by. */
  Numeral,
  /** A value of a declared sort in a model. To a proof it is a constant of which nothing is known. */
  Element,
  /** A constructor, a getter or the tag of a datatype; see datatypes.ts. */
  Member,
  Plus,
  Times,
  AtMost,
  Div,
  Mod,
  ToInteger,
  ToVector,
  Or,
  Implies,
  Nand,
  Nor,
  Xnor,
  RedAnd,
  RedOr,
  Ule,
  Ugt,
  Uge,
  Sle,
  Sgt,
  Sge,
  Neg,
  Sub,
  Abs,
  Sdiv,
  Srem,
  Smod,
  Rol,
  Ror,
  Widen,
  NegO,
  UaddO,
  UsubO,
  SaddO,
  SsubO,
  UmulO,
  SmulO,
  SdivO,
  UmulNoOverflow,
  SmulNoOverflow,
  SmulNoUnderflow,
}

/**
 * `same`: operands and result share a width. `test`: operands share a width, the result is one bit.
 * `integer`: the operands are integers.
 */
type Shape = "same" | "test" | "integer" | "other";

const TABLE: readonly [Op, name: string, arity: number, Shape][] = [
  [Op.Symbol, "symbol", 0, "other"],
  [Op.Constant, "constant", 0, "other"],
  [Op.Bound, "bound", 0, "other"],
  [Op.Not, "not", 1, "same"],
  [Op.And, "and", 2, "same"],
  [Op.Xor, "xor", 2, "same"],
  [Op.Equal, "=", 2, "other"],
  [Op.Ite, "ite", 3, "other"],
  [Op.Ult, "bvult", 2, "test"],
  [Op.Slt, "bvslt", 2, "test"],
  [Op.Add, "bvadd", 2, "same"],
  [Op.Mul, "bvmul", 2, "same"],
  [Op.Udiv, "bvudiv", 2, "same"],
  [Op.Urem, "bvurem", 2, "same"],
  [Op.Shl, "bvshl", 2, "same"],
  [Op.Lshr, "bvlshr", 2, "same"],
  [Op.Ashr, "bvashr", 2, "same"],
  [Op.Concat, "concat", 2, "other"],
  [Op.Extract, "extract", 1, "other"],
  [Op.SignExtend, "sign_extend", 1, "other"],
  [Op.Select, "select", 2, "other"],
  [Op.Store, "store", 3, "other"],
  [Op.Lambda, "lambda", 1, "other"],
  [Op.Forall, "forall", 1, "other"],
  [Op.Diff, "diff", 2, "other"],
  [Op.Witness, "witness", 1, "other"],
  [Op.Numeral, "numeral", 0, "other"],
  [Op.Element, "element", 0, "other"],
  [Op.Member, "member", 0, "other"],
  [Op.Plus, "+", 2, "integer"],
  [Op.Times, "*", 2, "integer"],
  [Op.AtMost, "<=", 2, "integer"],
  [Op.Div, "div", 2, "integer"],
  [Op.Mod, "mod", 2, "integer"],
  [Op.ToInteger, "ubv_to_int", 1, "other"],
  [Op.ToVector, "int_to_bv", 1, "other"],
  [Op.Or, "or", 2, "same"],
  [Op.Implies, "=>", 2, "same"],
  [Op.Nand, "bvnand", 2, "same"],
  [Op.Nor, "bvnor", 2, "same"],
  [Op.Xnor, "bvxnor", 2, "same"],
  [Op.RedAnd, "bvredand", 1, "test"],
  [Op.RedOr, "bvredor", 1, "test"],
  [Op.Ule, "bvule", 2, "test"],
  [Op.Ugt, "bvugt", 2, "test"],
  [Op.Uge, "bvuge", 2, "test"],
  [Op.Sle, "bvsle", 2, "test"],
  [Op.Sgt, "bvsgt", 2, "test"],
  [Op.Sge, "bvsge", 2, "test"],
  [Op.Neg, "bvneg", 1, "same"],
  [Op.Sub, "bvsub", 2, "same"],
  [Op.Abs, "abs", 1, "same"],
  [Op.Sdiv, "bvsdiv", 2, "same"],
  [Op.Srem, "bvsrem", 2, "same"],
  [Op.Smod, "bvsmod", 2, "same"],
  [Op.Rol, "rol", 2, "same"],
  [Op.Ror, "ror", 2, "same"],
  [Op.Widen, "widen", 1, "other"],
  [Op.NegO, "bvnego", 1, "test"],
  [Op.UaddO, "bvuaddo", 2, "test"],
  [Op.UsubO, "bvusubo", 2, "test"],
  [Op.SaddO, "bvsaddo", 2, "test"],
  [Op.SsubO, "bvssubo", 2, "test"],
  [Op.UmulO, "bvumulo", 2, "test"],
  [Op.SmulO, "bvsmulo", 2, "test"],
  [Op.SdivO, "bvsdivo", 2, "test"],
  [Op.UmulNoOverflow, "bvumul_noovfl", 2, "test"],
  [Op.SmulNoOverflow, "bvsmul_noovfl", 2, "test"],
  [Op.SmulNoUnderflow, "bvsmul_noudfl", 2, "test"],
];

/** Each operator's name in certificates and patterns. */
export const NAMES: readonly string[] = TABLE.map((row) => row[1]);
export const ARITIES: Uint8Array = Uint8Array.from(TABLE, (row) => row[2]);
export const SHAPES: readonly Shape[] = TABLE.map((row) => row[3]);
export const OPERATORS: ReadonlyMap<string, Op> = new Map(TABLE.map(([op, name]) => [name, op]));

export function isDefined(op: Op): boolean {
  return op >= Op.Or;
}

/** Whether the operator takes or gives an integer. */
export function isOnIntegers(op: Op): boolean {
  return op >= Op.Plus && op <= Op.ToVector;
}

export function isCommutative(op: Op): boolean {
  return op === Op.And || op === Op.Xor || op === Op.Equal || op === Op.Add || op === Op.Mul;
}
