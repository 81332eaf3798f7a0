/** The checked operators: a name, indices and typed operands give a typed expression or an error. */
import { PAUSE, type Work } from "../term/meter";
import { Op } from "../term/operators";
import type { Term, Terms } from "../term/terms";
import { type Builder, expectType } from "./builder";
import { parity, repeat, rotateLeft, step } from "./derived";
import { INTEGER_ROWS } from "./integers";
import { typeText } from "./print";
import { type Build, type Operator, type Row, row } from "./rows";
import { checkWidth, type Expression, resultFor, type Type, TypingError } from "./types";

/** `distinct` is read as a disequality for each pair, so its size is quadratic. */
export const MAX_DISTINCT = 4096;

export type { Operator };

const MANY = Infinity;
export const NO_INDICES: readonly number[] = [];

function foldLeft(terms: Terms, op: Op, args: readonly Expression[]): Term {
  let term = args[0].term;
  for (let i = 1; i < args.length; i++) term = terms.make(op, term, args[i].term);
  return term;
}

function vector({ terms, types }: Builder, term: Term): Expression {
  return { term, type: types.bitVector(terms.width(term)) };
}

function connective(op: Op, min: number): Row {
  return row("bool", min, MANY, (builder, args) =>
    args.length === 0
      ? builder.boolean(op === Op.And)
      : { term: foldLeft(builder.terms, op, args), type: builder.types.bool },
  );
}

/** An operator that nests to the left, or takes two operands only. */
function arithmetic(op: Op, min = 2, max = 2): Row {
  return row("vector", min, max, ({ terms }, args) => ({
    term: foldLeft(terms, op, args),
    type: args[0].type,
  }));
}

function predicate(op: Op, arity = 2): Row {
  return row("vector", arity, arity, ({ terms, types }, [a, b]) => ({
    term: terms.make(op, a.term, b?.term),
    type: types.bool,
  }));
}

function unary(build: (terms: Terms, term: Term, ...indices: number[]) => Term, indices = 0): Row {
  const apply: Build = (builder, [a], numbers) =>
    vector(builder, build(builder.terms, a.term, ...numbers));
  return row("vector", 1, 1, apply, indices);
}

const implies: Build = ({ terms, types }, args) => ({
  term: args.map(({ term }) => term).reduceRight((b, a) => terms.make(Op.Implies, a, b)),
  type: types.bool,
});

const equal: Build = ({ terms, types }, args) => {
  let term = terms.equal(args[0].term, args[1].term);
  for (let i = 2; i < args.length; i++) {
    term = terms.make(Op.And, term, terms.equal(args[i - 1].term, args[i].term));
  }
  return { term, type: types.bool };
};

const distinct: Build = ({ terms, types }, args) => {
  if (args.length > MAX_DISTINCT) {
    throw new TypingError("limit", `distinct has more operands than the limit of ${MAX_DISTINCT}`);
  }
  const term = prepared.get(args) ?? terms.meter.finish(disequalities(terms, args));
  return { term, type: types.bool };
};

function* disequalities(terms: Terms, args: readonly Expression[]): Work<Term> {
  let all: Term | undefined;
  for (let i = 0; i < args.length; i++) {
    for (let j = i + 1; j < args.length; j++) {
      const differ = terms.not(terms.equal(args[i].term, args[j].term));
      all = all === undefined ? differ : terms.make(Op.And, all, differ);
      if (terms.meter.isDue(0)) yield PAUSE;
    }
  }
  return all!;
}

/** With no more operands than these, every operator is built in a moment. */
export const MANY_OPERANDS = 64;

const prepared = new WeakMap<readonly Expression[], Term>();

/** Does with pauses what would make `operate` slow on this very list: the pairs of a `distinct`. */
export function* prepare(
  { terms }: Builder,
  operator: Operator,
  args: readonly Expression[],
): Work {
  const isLong = args.length > MANY_OPERANDS && args.length <= MAX_DISTINCT;
  if (operator.build !== distinct || !isLong) return;
  if (args.some(({ type }) => type.sort !== args[0].type.sort)) return;
  prepared.set(args, yield* disequalities(terms, args));
}

const ite: Build = ({ terms, types }, [condition, a, b]) => {
  expectType("the condition of ite", condition, types.bool);
  expectType("operand 3 of ite", b, a.type);
  return { term: terms.make(Op.Ite, condition.term, a.term, b.term), type: a.type };
};

const concat: Build = (builder, args) => {
  checkWidth(args.reduce((sum, { type }) => sum + type.sort, 0));
  return vector(builder, foldLeft(builder.terms, Op.Concat, args));
};

const select: Build = (builder, args) => {
  const { kind } = args[0].type;
  if (kind !== "array" && kind !== "function")
    throw wrongKind("select", 0, args[0].type, "an array");
  return builder.apply("the array of select", args[0], args.slice(1));
};

/** SMT-LIB 2.7's application, which takes the arguments one at a time. */
const applyInTurn: Build = (builder, args) =>
  builder.apply("the function of @", args[0], args.slice(1), true);

/** With several indices, `(store a i j v)` is `(store a i (store (select a i) j v))`. */
const store: Build = (builder, args) => {
  const { terms } = builder;
  const [array, element] = [args[0], args[args.length - 1]];
  const indices = args.slice(1, -1);
  const { type } = array;
  if (type.kind !== "array") throw wrongKind("store", 0, type, "an array");
  expectType("the index of store", indices[0], type.index);
  // If the indices do not fit, `apply` says why.
  const found =
    resultFor(type, indices) ?? builder.apply("the array of store", array, indices).type;
  expectType("the element of store", element, found);
  const rows = [array.term];
  for (let i = 0; i < indices.length - 1; i++) {
    rows.push(terms.make(Op.Select, rows[i], indices[i].term));
  }
  const term = indices.reduceRight(
    (inner, index, i) => terms.make(Op.Store, rows[i], index.term, inner),
    element.term,
  );
  return { term, type };
};

const bitIte: Build = ({ terms, types }, [condition, a, b]) => {
  expectType("the condition of bvite", condition, types.bitVector(1));
  expectType("operand 3 of bvite", b, a.type);
  return { term: terms.make(Op.Ite, condition.term, a.term, b.term), type: a.type };
};

function extract(terms: Terms, term: Term, high: number, low: number): Term {
  const width = terms.width(term);
  if (low <= high && high < width) return terms.extract(term, high, low);
  const cause = low > high ? "the high bit comes first" : `the operand has ${width} bits`;
  throw new TypingError("index", `cannot extract bits ${high} down to ${low}: ${cause}`);
}

function extension(method: "zeroExtend" | "signExtend"): Row {
  return unary((terms, term, extra) => {
    checkWidth(terms.width(term) + extra);
    return terms[method](term, extra);
  }, 1);
}

const ROWS: Record<string, Row> = {
  not: row("bool", 1, 1, ({ terms }, [a]) => ({ term: terms.not(a.term), type: a.type })),
  and: connective(Op.And, 0),
  or: connective(Op.Or, 0),
  xor: connective(Op.Xor, 1),
  "=>": row("bool", 2, MANY, implies),
  "=": row("same", 2, MANY, equal),
  distinct: row("same", 2, MANY, distinct),
  ite: row("any", 3, 3, ite),
  select: row("any", 2, MANY, select),
  "@": row("any", 2, MANY, applyInTurn),
  store: row("any", 3, MANY, store),

  concat: row("vectors", 1, MANY, concat),
  extract: unary(extract, 2),
  zero_extend: extension("zeroExtend"),
  sign_extend: extension("signExtend"),
  repeat: unary((terms, term, copies) => {
    checkWidth(terms.width(term) * copies);
    return repeat(terms, term, copies);
  }, 1),
  rotate_left: unary((terms, term, n) => rotateLeft(terms, term, n % terms.width(term)), 1),
  rotate_right: unary((terms, term, n) => {
    const width = terms.width(term);
    return rotateLeft(terms, term, width - (n % width));
  }, 1),

  bvnot: unary((terms, term) => terms.not(term)),
  bvneg: unary((terms, term) => terms.make(Op.Neg, term)),
  bvinc: unary((terms, term) => step(terms, Op.Add, term)),
  bvdec: unary((terms, term) => step(terms, Op.Sub, term)),
  bvredand: unary((terms, term) => terms.make(Op.RedAnd, term)),
  bvredor: unary((terms, term) => terms.make(Op.RedOr, term)),
  bvredxor: unary(parity),
  bvcomp: row("vector", 2, 2, (builder, [a, b]) =>
    vector(builder, builder.terms.equal(a.term, b.term)),
  ),
  bvand: arithmetic(Op.And, 1, MANY),
  bvor: arithmetic(Op.Or, 1, MANY),
  bvxor: arithmetic(Op.Xor, 1, MANY),
  // With one operand, z3 negates it.
  bvxnor: arithmetic(Op.Xnor, 2, MANY),
  bvadd: arithmetic(Op.Add, 1, MANY),
  bvsub: arithmetic(Op.Sub, 1, MANY),
  bvmul: arithmetic(Op.Mul, 1, MANY),
  bvnand: arithmetic(Op.Nand),
  bvnor: arithmetic(Op.Nor),
  bvudiv: arithmetic(Op.Udiv),
  bvurem: arithmetic(Op.Urem),
  bvsdiv: arithmetic(Op.Sdiv),
  bvsrem: arithmetic(Op.Srem),
  bvsmod: arithmetic(Op.Smod),
  bvshl: arithmetic(Op.Shl),
  bvlshr: arithmetic(Op.Lshr),
  bvashr: arithmetic(Op.Ashr),
  bvrol: arithmetic(Op.Rol),
  bvror: arithmetic(Op.Ror),
  bvite: row("vectors", 3, 3, bitIte),

  // z3's own names. For a divisor of zero, its divisions with `_i` give the standard's results.
  implies: row("bool", 2, MANY, implies),
  ext_rotate_left: arithmetic(Op.Rol),
  ext_rotate_right: arithmetic(Op.Ror),
  bvudiv_i: arithmetic(Op.Udiv),
  bvurem_i: arithmetic(Op.Urem),
  bvsdiv_i: arithmetic(Op.Sdiv),
  bvsrem_i: arithmetic(Op.Srem),
  bvsmod_i: arithmetic(Op.Smod),

  bvult: predicate(Op.Ult),
  bvule: predicate(Op.Ule),
  bvugt: predicate(Op.Ugt),
  bvuge: predicate(Op.Uge),
  bvslt: predicate(Op.Slt),
  bvsle: predicate(Op.Sle),
  bvsgt: predicate(Op.Sgt),
  bvsge: predicate(Op.Sge),
  bvnego: predicate(Op.NegO, 1),
  bvuaddo: predicate(Op.UaddO),
  bvsaddo: predicate(Op.SaddO),
  bvusubo: predicate(Op.UsubO),
  bvssubo: predicate(Op.SsubO),
  bvumulo: predicate(Op.UmulO),
  bvsmulo: predicate(Op.SmulO),
  bvsdivo: predicate(Op.SdivO),
  bvumul_noovfl: predicate(Op.UmulNoOverflow),
  bvsmul_noovfl: predicate(Op.SmulNoOverflow),
  bvsmul_noudfl: predicate(Op.SmulNoUnderflow),
};

/** The operators, by their names in SMT-LIB. */
export const TYPED_OPERATORS: ReadonlyMap<string, Operator> = new Map(
  Object.entries({ ...ROWS, ...INTEGER_ROWS }).map(([name, entry]) => [name, { name, ...entry }]),
);

/** Applies an operator, or throws a `TypingError`. */
export function operate(
  builder: Builder,
  operator: Operator | string,
  args: readonly Expression[],
  indices: readonly number[] = NO_INDICES,
): Expression {
  const found = typeof operator === "string" ? TYPED_OPERATORS.get(operator) : operator;
  if (found === undefined) throw new TypingError("operator", `unknown operator ${operator}`);
  if (indices.length !== found.indices || !indices.every(isIndex))
    throw wrongIndices(found, indices);
  if (args.length < found.arity[0] || args.length > found.arity[1]) throw wrongArity(found, args);
  checkOperands(builder, found, args);
  return found.build(builder, args, indices);
}

function checkOperands(
  builder: Builder,
  { name, takes }: Operator,
  args: readonly Expression[],
): void {
  if (takes === "any") return;
  const { types } = builder;
  for (let i = 0; i < args.length; i++) {
    const { type } = args[i];
    if ((takes === "vector" || takes === "vectors") && type.kind !== "bitvector") {
      throw wrongKind(name, i, type, "a bit-vector");
    }
    const expected = takes === "bool" ? types.bool : takes === "integer" ? types.int : args[0].type;
    if (type !== expected && takes !== "vectors") {
      expectType(`operand ${i + 1} of ${name}`, args[i], expected);
    }
  }
}

function isIndex(index: number): boolean {
  return Number.isSafeInteger(index) && index >= 0;
}

function wrongIndices({ name, indices }: Operator, found: readonly number[]): TypingError {
  const message =
    found.length === indices
      ? `an index of ${name} must be a whole number from 0 up, not ${found.join(" ")}`
      : `${name} takes ${indices} ${indices === 1 ? "index" : "indices"}, not ${found.length}`;
  return new TypingError("index", message);
}

function wrongArity(
  { name, arity: [min, max] }: Operator,
  args: readonly Expression[],
): TypingError {
  const expected = `${min === max ? "" : "at least "}${min} operand${min === 1 ? "" : "s"}`;
  return new TypingError("arity", `${name} takes ${expected}, not ${args.length}`);
}

function wrongKind(name: string, position: number, found: Type, expected: string): TypingError {
  const operand = `operand ${position + 1} of ${name}`;
  return new TypingError(
    "sort",
    `${operand} has sort ${typeText(found)}, but ${expected} is expected`,
  );
}
