/**
 * Enumerates terms by size, and keeps one of those that agree on all samples (Preiner, Niemetz and
 * Biere, 2017).
 */
import { hasCircuit } from "../../../bitblast/blaster";
import { operate } from "../../../term/arithmetic";
import { isCommutative, Op } from "../../../term/operators";
import type { Term, Terms } from "../../../term/terms";

/** A term by its values on the samples. Most are never built. */
export interface Expression {
  readonly values: readonly bigint[];
  /** The term itself, or one whose operator is applied to the operands. */
  readonly shape: Term;
  readonly operands?: readonly Expression[];
}

const MAX_SIZE = 9;

/** Steps that are left. Spending them lets the caller stop the work. */
export class Budget {
  constructor(
    public left: number,
    private readonly poll: () => void,
  ) {}

  spend(steps: number): boolean {
    if (this.left >> 8 !== (this.left - steps) >> 8) this.poll();
    return (this.left -= steps) > 0;
  }
}

export function termOf(terms: Terms, { shape, operands }: Expression): Term {
  if (!operands) return shape;
  const [a, b, c] = operands.map((operand) => termOf(terms, operand));
  return terms.rebuild(shape, a, b, c);
}

/** One term for each operator and signature: those of a formula, and a few at the wanted width. */
function shapesOf(terms: Terms, formula: readonly Term[], width: number): Term[] {
  const zero = terms.constant(width, 0n);
  const basic = [Op.Add, Op.Sub].map((op) => terms.make(op, zero, zero));
  basic.push(terms.not(zero), terms.make(Op.Neg, zero));
  basic.push(terms.make(Op.Ite, terms.equal(zero, zero), zero, zero));
  const used = formula.filter(
    (term) => terms.arity(term) > 0 && !terms.isArray(term) && hasCircuit(terms, term),
  );
  const shapes = new Map<string, Term>();
  for (const term of [...basic, ...used]) {
    const low = terms.op(term) === Op.Extract ? terms.low(term) : 0;
    const key = [terms.op(term), terms.width(term), terms.width(terms.operand(term, 0)), low];
    shapes.set(key.join(), term);
    if (terms.op(term) !== Op.And) continue;
    shapes.set(`or ${terms.width(term)}`, terms.make(Op.Or, term, term));
  }
  return [...shapes.values()];
}

/** The expressions of one width over the inputs, with the operators of the `formula`'s terms. */
export function* enumerate(
  terms: Terms,
  inputs: readonly Expression[],
  formula: readonly Term[],
  width: number,
  budget: Budget,
): Generator<Expression> {
  const seen = new Set<string>();
  /** By size, and then by width. */
  const bank: Map<number, Expression[]>[] = [];
  const keep = (expression: Expression, size: number): boolean => {
    const own = terms.width(expression.shape);
    const key = `${own} ${expression.values.map((value) => value.toString(32)).join()}`;
    if (seen.has(key)) return false;
    seen.add(key);
    const row = (bank[size] ??= new Map());
    if (!row.get(own)?.push(expression)) row.set(own, [expression]);
    return own === width;
  };

  function* tuples(widths: readonly number[], size: number, most: number): Generator<Expression[]> {
    const [first, ...rest] = widths;
    for (let own = rest.length === 0 ? size : 1; own <= Math.min(most, size - rest.length); own++) {
      for (const head of bank[own]?.get(first) ?? []) {
        if (rest.length === 0) yield [head];
        else for (const tail of tuples(rest, size - own, size)) yield [head, ...tail];
      }
    }
  }

  for (const input of inputs) if (keep(input, 1)) yield input;
  const shapes = shapesOf(terms, formula, width);
  for (let size = 2; size <= MAX_SIZE; size++) {
    for (const shape of shapes) {
      const op = terms.op(shape);
      const widths = terms.operands(shape).map((operand) => terms.width(operand));
      for (const operands of tuples(widths, size - 1, isCommutative(op) ? (size - 1) / 2 : size)) {
        if (!budget.spend(1)) return;
        const [a, b, c] = operands;
        const values = a.values.map((x, i) =>
          op === Op.Ite ? (x === 1n ? b : c).values[i] : operate(terms, shape, x, b?.values[i]),
        );
        const expression = { values, shape, operands };
        if (keep(expression, size)) yield expression;
      }
    }
  }
}
