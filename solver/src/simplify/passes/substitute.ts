/**
 * Variable substitution: an assertion `x = t` is dropped, and t takes the place of x everywhere.
 * That lets the rewriter see through the names that encoders give to intermediate results. A model
 * gives x the value of t.
 *
 * `substitute` takes equations that have a symbol on one side, and asserted Boolean symbols.
 * `solve-linear` first solves an equation between sums for a symbol with an odd coefficient, since
 * odd numbers have inverses modulo 2^width. Both collect all definitions first, and drop some if
 * they form a cycle.
 */
import { FAILS, HOLDS, schema } from "../../bitblast/lemmas";
import type { Goal } from "../../proof/facts";
import { inverse } from "../../term/arithmetic";
import { PAUSE, type Work } from "../../term/meter";
import { Op } from "../../term/operators";
import { IntMap } from "../../term/tables";
import { FALSE, NONE, type Term, type Terms, TRUE } from "../../term/terms";
import { balance } from "../balance";
import type { Batch, Pass, Replacement } from "../pass";
import { type Polynomial, sum, UNIT } from "../polynomials";

interface Definition extends Replacement {
  readonly goal: Goal;
}

/** Whether a symbol may still be defined. */
type IsFree = (term: Term) => boolean;
type Finder = (goal: Goal, isFree: IsFree, batch: Batch) => [Term, Replacement] | undefined;

const AGREE = schema("x y", ["(not (xor x y))"], "(= x y)");
const DIFFER = [
  schema("x y", ["(xor x y)"], "(= x (not y))"),
  schema("x y", ["(xor x y)"], "(= y (not x))"),
];

/** The formula under any negation, with the truth value that a goal gives it. */
export function fixedBy({ formula, fact }: Goal, { rewriter }: Batch): [Term, Replacement] {
  const { terms, lemmas } = rewriter;
  if (terms.op(formula) !== Op.Not)
    return [formula, { to: TRUE, fact: lemmas.apply(HOLDS, [formula], [fact]) }];
  const atom = terms.operand(formula, 0);
  return [atom, { to: FALSE, fact: lemmas.apply(FAILS, [atom], [fact]) }];
}

const outright: Finder = (goal, isFree, batch) => {
  const { terms, lemmas } = batch.rewriter;
  const negated = terms.op(goal.formula) === Op.Not;
  const atom = negated ? terms.operand(goal.formula, 0) : goal.formula;
  if (isFree(atom)) return fixedBy(goal, batch);
  const op = terms.op(atom);
  if (op !== Op.Xor && (op !== Op.Equal || negated)) return undefined;
  const sides = terms.operands(atom);
  const side = sides.findLastIndex(isFree);
  if (side < 0) return undefined;
  const [symbol, to] = [sides[side], sides[1 - side]];
  if (op === Op.Equal) return [symbol, { to, fact: goal.fact }];
  const fact = lemmas.apply(negated ? AGREE : DIFFER[side], sides, [goal.fact]);
  return [symbol, { to: negated ? to : terms.not(to), fact }];
};

/** The sides of an equation that has a sum or a product on one of them; otherwise none. */
function arithmeticSides(formula: Term, { rewriter: { terms, polynomials } }: Batch): Term[] {
  const sides = terms.op(formula) === Op.Equal ? terms.operands(formula) : [];
  return sides.some((side) => polynomials.parts(side).length > 0) ? sides : [];
}

const linear: Finder = ({ formula, fact }, isFree, batch) => {
  const { terms, polynomials, lemmas, proof } = batch.rewriter;
  const [left, right] = arithmeticSides(formula, batch);
  if (left === undefined) return undefined;
  const width = terms.width(left);
  const difference = polynomials.difference(left, right);
  const inProducts = new Set(
    [...difference.keys()].flatMap((m) =>
      polynomials.factors[m].length > 1 ? polynomials.factors[m] : [],
    ),
  );
  // Dividing by any other odd coefficient turns the remaining ones into dense multipliers.
  const alone = difference.size - (difference.has(UNIT) ? 1 : 0) === 1;
  for (const [monomial, coefficient] of [...difference].reverse()) {
    const [symbol] = polynomials.factors[monomial];
    if (monomial === UNIT || !isFree(symbol) || inProducts.has(symbol)) continue;
    if (alone ? coefficient % 2n === 0n : BigInt.asIntN(width, coefficient) ** 2n !== 1n) continue;
    const factor = inverse(coefficient, width);
    const solution: Polynomial = sum(width, polynomials.of(symbol), difference, -factor);
    const to = polynomials.term(solution, width);
    const derive = (): Goal["fact"] =>
      balance(lemmas, [left, right], fact, [symbol, to], factor, polynomials.unknowns(left, right));
    return [symbol, { to, fact: proof.later(derive) }];
  }
  return undefined;
};

const OPEN = 1;
const CLOSED = 2;

/** Drops definitions until no symbol depends on itself: on each cycle, the one that was met last. */
function* breakCycles(terms: Terms, definitions: Map<Term, Definition>, batch: Batch): Work {
  const states = new IntMap();
  const successor = (term: Term, position: number): Term => {
    if (terms.op(term) === Op.Symbol) return (position === 0 && definitions.get(term)?.to) || NONE;
    return position < terms.arity(term) ? terms.operand(term, position) : NONE;
  };
  for (const root of [...definitions.keys()]) {
    const [path, positions] = [[root], [0]];
    if (states.get(root) === CLOSED) continue;
    while (path.length > 0) {
      if (terms.meter.isDue()) yield PAUSE;
      const top = path.length - 1;
      states.set(path[top], OPEN);
      const next = successor(path[top], positions[top]++);
      if (next === NONE) {
        states.set(path.pop()!, CLOSED);
        positions.pop();
      } else if (states.get(next) === OPEN) {
        while (!definitions.delete(path[path.length - 1])) states.set(path.pop()!, 0);
        positions.length = path.length;
      } else if (states.get(next) !== CLOSED && !batch.isFrozen(next)) {
        path.push(next);
        positions.push(0);
      }
    }
  }
}

function eliminating(find: Finder): Pass["run"] {
  return function* (goals, batch) {
    const { terms, polynomials } = batch.rewriter;
    const definitions = new Map<Term, Definition>();
    const isFree: IsFree = (term) =>
      terms.op(term) === Op.Symbol && !batch.isFrozen(term) && !definitions.has(term);
    for (const goal of goals) {
      if (terms.meter.isDue()) yield PAUSE;
      if (find === linear) {
        for (const side of arithmeticSides(goal.formula, batch)) yield* polynomials.prepare(side);
      }
      const found = find(goal, isFree, batch);
      if (found) definitions.set(found[0], { ...found[1], goal });
    }
    yield* breakCycles(terms, definitions, batch);
    if (definitions.size === 0) return undefined;
    const used = new Set([...definitions.values()].map(({ goal }) => goal));
    return yield* batch.eliminate(
      goals.filter((goal) => !used.has(goal)),
      definitions,
    );
  };
}

export const substitute: Pass = {
  name: "substitute",
  enabled: (settings) => settings.rewriteLevel >= 1 && settings.substitute,
  run: eliminating(outright),
};

export const solveLinear: Pass = {
  name: "solve-linear",
  enabled: (settings) => settings.rewriteLevel >= 2 && settings.solveLinear,
  run: eliminating(linear),
};
