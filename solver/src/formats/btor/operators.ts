/** The operators that BTOR and BTOR2 share. To both, a formula is a vector of one bit. */
import { Op } from "../../term/operators";
import type { Builder } from "../../typed/builder";
import { operate } from "../../typed/operators";
import { type Expression, TypingError } from "../../typed/types";

export interface BtorOperator {
  readonly operands: number;
  /** How many numbers follow the operands. */
  readonly indices: number;
  readonly build: (builder: Builder, args: Expression[], indices: number[]) => Expression;
}

function asBit({ types }: Builder, { term, type }: Expression): Expression {
  return { term, type: type.kind === "bool" ? types.bitVector(1) : type };
}

function asFormula({ types }: Builder, { term, type }: Expression): Expression {
  if (type === types.bitVector(1)) return { term, type: types.bool };
  throw new TypingError("sort", "an operand that stands for a truth value must have one bit");
}

/** An operator that is SMT-LIB's, but for the sort of its result. */
function like(name: string, operands = 2, indices = 0): BtorOperator {
  const build: BtorOperator["build"] = (builder, args, numbers) =>
    asBit(builder, operate(builder, name, args, numbers));
  return { operands, indices, build };
}

function logical(name: string): BtorOperator {
  const { build } = like(name);
  const formulas = (builder: Builder, args: Expression[]): Expression[] =>
    args.map((arg) => asFormula(builder, arg));
  return { ...like(name), build: (builder, args) => build(builder, formulas(builder, args), []) };
}

const different: BtorOperator = {
  ...like("="),
  build: (builder, args) => {
    const term = builder.terms.make(Op.Not, operate(builder, "=", args).term);
    return { term, type: builder.types.bitVector(1) };
  },
};

const choice: BtorOperator = {
  ...like("ite", 3),
  build: (builder, [condition, a, b]) =>
    operate(builder, "ite", [asFormula(builder, condition), a, b]),
};

const UNARY = "not neg nego inc dec redand redor redxor";
const BINARY = `and or xor nand nor xnor add sub mul udiv sdiv urem srem smod rol ror
  ult ugt slt sgt uaddo saddo usubo ssubo umulo smulo sdivo`;

let table: ReadonlyMap<string, BtorOperator> | undefined;

/** An operator by its name in either version. */
export function btorOperator(name: string): BtorOperator | undefined {
  return btorOperators().get(name);
}

/** The table is built at its first use, which most runs never come to. */
export function btorOperators(): ReadonlyMap<string, BtorOperator> {
  table ??= new Map([
    ...UNARY.split(" ").map((each) => [each, like(`bv${each}`, 1)] as const),
    ...BINARY.split(/\s+/).map((each) => [each, like(`bv${each}`)] as const),
    ...Object.entries({
      ulte: like("bvule"),
      ugte: like("bvuge"),
      slte: like("bvsle"),
      sgte: like("bvsge"),
      sll: like("bvshl"),
      srl: like("bvlshr"),
      sra: like("bvashr"),
      concat: like("concat"),
      slice: like("extract", 1, 2),
      uext: like("zero_extend", 1, 1),
      sext: like("sign_extend", 1, 1),
      implies: logical("=>"),
      iff: logical("="),
      eq: like("="),
      ne: different,
      neq: different,
      cond: choice,
      acond: choice,
      ite: choice,
      read: like("select"),
      write: like("store", 3),
    }),
  ]);
  return table;
}
