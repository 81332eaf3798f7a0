/**
 * SMT-LIB's integer operators, written with the few that the kernel has. SPEC.md lists the same
 * translations, since tscheck must build the same terms from the user's file.
 */
import { Op } from "../term/operators";
import type { Term, Terms } from "../term/terms";
import type { Builder } from "./builder";
import { type Row, row } from "./rows";
import { checkWidth, type Expression, TypingError } from "./types";

/** The most digits of a numeral. It then has at most 2^24 bits, which is tscheck's limit. */
const MOST_DIGITS = 5_000_000;

/** The integer that decimal digits spell. */
export function decimal({ terms }: Builder, digits: string): bigint {
  if (digits.length > MOST_DIGITS) {
    throw new TypingError("limit", `a numeral has more digits than the limit of ${MOST_DIGITS}`);
  }
  terms.meter.spend(digits.length >> 3);
  return BigInt(digits);
}

function negated(terms: Terms, x: Term): Term {
  if (terms.isNumeral(x)) return terms.integer(-terms.value(x));
  return terms.make(Op.Times, terms.integer(-1n), x);
}

/**
 * The standard leaves a quotient or remainder by zero open, as a function of the dividend. A symbol
 * with a reserved name stands for that function, so a model gives it like any other.
 */
function divided(builder: Builder, op: Op.Div | Op.Mod, x: Term, y: Term): Term {
  const { terms, types } = builder;
  const total = terms.make(op, x, y);
  if (terms.isNumeral(y) && terms.value(y) !== 0n) return total;
  const open = builder.reserved(op === Op.Div ? "div" : "mod", types.array(types.int, types.int));
  const byZero = terms.make(Op.Select, open, x);
  return terms.make(Op.Ite, terms.equal(y, terms.integer(0n)), byZero, total);
}

/** z3's `rem`, which has the sign of the divisor. By zero it is `mod`, there too. */
function signedRemainder(builder: Builder, x: Term, y: Term): Term {
  const { terms } = builder;
  const rest = divided(builder, Op.Mod, x, y);
  const isNatural = terms.make(Op.AtMost, terms.integer(0n), y);
  return terms.make(Op.Ite, isNatural, rest, negated(terms, rest));
}

/** An operator that nests to the left. */
function nested(min: number, max: number, join: (builder: Builder, x: Term, y: Term) => Term): Row {
  return row("integer", min, max, (builder, args) => ({
    term: args.map(({ term }) => term).reduce((x, y) => join(builder, x, y)),
    type: builder.types.int,
  }));
}

/** A comparison that holds between each operand and the next. */
function chained(compare: (terms: Terms, x: Term, y: Term) => Term): Row {
  return row("integer", 2, Infinity, ({ terms, types }, args) => ({
    term: args
      .slice(1)
      .map(({ term }, i) => compare(terms, args[i].term, term))
      .reduce((p, q) => terms.make(Op.And, p, q)),
    type: types.bool,
  }));
}

const minus = row("integer", 1, Infinity, ({ terms, types }, [first, ...rest]) => ({
  term:
    rest.length === 0
      ? negated(terms, first.term)
      : rest.reduce((sum, { term }) => terms.make(Op.Plus, sum, negated(terms, term)), first.term),
  type: types.int,
}));

const absolute = row("integer", 1, 1, ({ terms }, [{ term, type }]) => {
  const isNatural = terms.make(Op.AtMost, terms.integer(0n), term);
  return { term: terms.make(Op.Ite, isNatural, term, negated(terms, term)), type };
});

export function divisibleBy({ terms, types }: Builder, x: Term, divisor: bigint): Expression {
  if (divisor <= 0n) throw new TypingError("index", "the index of divisible must be positive");
  const remainder = terms.make(Op.Mod, x, terms.integer(divisor));
  return { term: terms.equal(remainder, terms.integer(0n)), type: types.bool };
}

const divisible = row(
  "integer",
  1,
  1,
  (builder, [{ term }], [divisor]) => divisibleBy(builder, term, BigInt(divisor)),
  1,
);

const unsigned = row("vector", 1, 1, ({ terms, types }, [{ term }]) => ({
  term: terms.make(Op.ToInteger, term),
  type: types.int,
}));

const signed = row("vector", 1, 1, ({ terms, types }, [{ term }]) => {
  const width = terms.width(term);
  const sign = terms.make(Op.ToInteger, terms.extract(term, width - 1, width - 1));
  const offset = terms.make(Op.Times, terms.integer(-(1n << BigInt(width))), sign);
  return { term: terms.make(Op.Plus, terms.make(Op.ToInteger, term), offset), type: types.int };
});

const toVector = row(
  "integer",
  1,
  1,
  ({ terms, types }, [{ term }], [width]) => {
    checkWidth(width);
    return { term: terms.toVector(term, width), type: types.bitVector(width) };
  },
  1,
);

export const INTEGER_ROWS: Record<string, Row> = {
  "+": nested(1, Infinity, ({ terms }, x, y) => terms.make(Op.Plus, x, y)),
  "*": nested(1, Infinity, ({ terms }, x, y) => terms.make(Op.Times, x, y)),
  "-": minus,
  div: nested(2, Infinity, (builder, x, y) => divided(builder, Op.Div, x, y)),
  mod: nested(2, 2, (builder, x, y) => divided(builder, Op.Mod, x, y)),
  rem: nested(2, 2, signedRemainder),
  abs: absolute,
  divisible,
  "<=": chained((terms, x, y) => terms.make(Op.AtMost, x, y)),
  ">=": chained((terms, x, y) => terms.make(Op.AtMost, y, x)),
  "<": chained((terms, x, y) => terms.not(terms.make(Op.AtMost, y, x))),
  ">": chained((terms, x, y) => terms.not(terms.make(Op.AtMost, x, y))),
  ubv_to_int: unsigned,
  bv2nat: unsigned,
  bv2int: unsigned,
  sbv_to_int: signed,
  int_to_bv: toVector,
  int2bv: toVector,
  nat2bv: toVector,
};
