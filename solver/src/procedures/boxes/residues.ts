/**
 * An integer without bounds still has a bounded remainder, and the remainder of a polynomial depends on
 * those of its variables only. Saying so gives the bounded search something to hold on to: it then
 * proves that `n^5 - n` is a multiple of 30, or that three cubes never add up to 4 modulo 9.
 */
import type { Fact } from "../../proof/facts";
import type { Work } from "../../term/meter";
import { Op } from "../../term/operators";
import type { Term } from "../../term/terms";
import { postOrder, subterms } from "../../term/walk";
import type { Verdict } from "../procedure";
import { turn } from "../turns";
import { type Consequence, isRange } from "./bound";
import { searchBounded } from "./bounded";
import { remainderOf } from "./remainders";
import type { Steps } from "./steps";
import { type Task, taskFor } from "./task";
import { isAtom } from "./trees";

/** Tried after the problem's own moduli. Modulo these, squares, cubes and fourth powers take few values. */
const MODULI = [16n, 9n, 5n, 7n];
const MAX_OWN_MODULI = 3;
/** The effort for each modulus. Larger problems are seldom settled by remainders alone. */
const BUDGET = 20_000_000;
const MAX_TERMS = 1000;

export function* searchResidues(task: Task): Work<Verdict | undefined> {
  const { context, forest, intervals } = task;
  const { terms } = context.rewriter;
  const isUnbounded = (term: Term): boolean =>
    terms.isInteger(term) && !isRange(intervals.of(term));
  const open = new Set(forest.variables.filter(isUnbounded));
  const isOpen = (root: Term): boolean => subterms(terms, [root]).some((it) => open.has(it));
  if (forest.order.length > MAX_TERMS || ![...forest.factors].some(isUnbounded)) return undefined;
  const remainders = forest.order.filter((term) => {
    const [x, m] = terms.operands(term);
    return terms.op(term) === Op.Mod && isOpen(x) && terms.isNumeral(m) && terms.value(m) > 1n;
  });
  const equations = forest.order.filter(
    (term) => terms.op(term) === Op.Equal && isAtom(terms, term) && isOpen(term),
  );
  const modulusOf = (remainder: Term): bigint => terms.value(terms.operand(remainder, 1));
  const own = [...new Set(remainders.map(modulusOf))].slice(0, MAX_OWN_MODULI);
  if (equations.length === 0) return undefined;
  for (const modulus of new Set([...own, ...MODULI])) {
    const residues = new Residues(forest.steps, modulus);
    const goals = [
      ...remainders.filter((it) => modulusOf(it) === modulus).map((it) => residues.remainder(it)),
      ...equations.map((equation) => residues.equation(equation)),
    ];
    const verdict = yield* withinBudget(yield* taskFor(context, task.goals.concat(goals)));
    if (verdict) return verdict;
  }
  return undefined;
}

function* withinBudget(task: Task): Work<Verdict | undefined> {
  const { effort } = task.context;
  const search = searchBounded(task);
  try {
    for (let spent = 0; spent < BUDGET; yield) {
      const before = effort.spent;
      const { isOver, result } = yield* turn(search);
      if (isOver) return result;
      spent += effort.spent - before;
    }
    return undefined;
  } finally {
    search.return(undefined);
  }
}

/** The fact says that a remainder equals `term`, which is made of remainders of unknowns only. */
interface Residue {
  readonly term: Term;
  readonly fact: Fact;
}

/** Valid goals about the remainders by one modulus. */
class Residues {
  private readonly known = new Map<Term, Residue>();

  constructor(
    private readonly steps: Steps,
    private readonly modulus: bigint,
  ) {}

  /** That a remainder by this modulus equals its residue. */
  remainder(remainder: Term): Consequence {
    const { term, fact } = this.of(this.steps.terms.operand(remainder, 0));
    return { formula: this.steps.equal(remainder, term), fact, needs: undefined };
  }

  /** That an equation implies the one between the residues of its sides. */
  equation(equation: Term): Consequence {
    const { steps } = this;
    const { terms, proof, build } = steps;
    const implication = ([x, y, a, b]: readonly Term[]): Term =>
      build.not(build.and(terms.equal(x, y), build.not(terms.equal(a, b))));
    const sides = terms.operands(equation);
    const residues = sides.map((side) => this.of(side));
    const args = [...sides, ...residues.map(({ term }) => term)];
    const fact = steps.lemma(
      args,
      residues.map(({ fact }) => fact),
      ([x, y, a, b]) => [
        terms.equal(this.mod(x), a),
        terms.equal(this.mod(y), b),
        implication([x, y, a, b]),
      ],
      ([x, y, a, b], [first, second], claim) => {
        const isEqual = terms.equal(x, y);
        const middle = proof.cong(this.mod(x), this.mod(y), [proof.suppose(isEqual), undefined]);
        const isSame = proof.trans(a, b, [first, middle, second]);
        return steps.byCases(claim, [[[isEqual], terms.equal(a, b), isSame]]);
      },
    );
    return { formula: implication(args), fact, needs: undefined };
  }

  private mod(term: Term): Term {
    return this.steps.make(Op.Mod, term, this.modulus);
  }

  private of(root: Term): Residue {
    const { terms } = this.steps;
    const { known } = this;
    const isDone = (term: Term): boolean => {
      if (known.has(term)) return true;
      if (terms.op(term) === Op.Plus || terms.op(term) === Op.Times) return false;
      known.set(term, this.ofUnknown(term));
      return true;
    };
    postOrder(terms, root, isDone, (term) => known.set(term, this.ofOperation(term)));
    return known.get(root)!;
  }

  private ofUnknown(unknown: Term): Residue {
    const { terms, proof } = this.steps;
    const { modulus } = this;
    const remainder = this.mod(unknown);
    if (!terms.isNumeral(unknown)) {
      return { term: remainder, fact: proof.trans(remainder, remainder, []) };
    }
    const term = terms.integer(((terms.value(unknown) % modulus) + modulus) % modulus);
    return { term, fact: proof.evaluate(remainder, term) };
  }

  private ofOperation(operation: Term): Residue {
    const { steps } = this;
    const { terms, proof } = steps;
    const op = terms.op(operation) === Op.Plus ? Op.Plus : Op.Times;
    const [x, y] = terms.operands(operation);
    const [a, b] = [x, y].map((operand) => this.known.get(operand)!);
    const reduced = steps.make(op, a.term, b.term);
    const term = this.mod(reduced);
    const fact = proof.later(() => {
      const onRemainders = steps.make(op, this.mod(x), this.mod(y));
      const isSame = proof.cong(onRemainders, reduced, [a.fact, b.fact]);
      return proof.trans(this.mod(operation), term, [
        remainderOf(steps, op, x, y, this.modulus),
        proof.cong(this.mod(onRemainders), term, [isSame, undefined]),
      ]);
    });
    return { term, fact };
  }
}
