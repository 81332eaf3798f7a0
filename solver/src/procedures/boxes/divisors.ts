/**
 * A quotient by zero can be any integer, so a division whose divisor may be zero has no bounds, and the
 * bounded search leaves its atoms free. Yet most problems use it only where the divisor is not zero.
 * Each such atom therefore gets a twin with the plain quotient, which it equals in that case.
 */
import type { Fact } from "../../proof/facts";
import { Transformer } from "../../simplify/transformer";
import type { Work } from "../../term/meter";
import { Op } from "../../term/operators";
import type { Term } from "../../term/terms";
import { subterms } from "../../term/walk";
import type { Verdict } from "../procedure";
import { type Consequence, isRange } from "./bound";
import { searchBounded } from "./bounded";
import { type Task, taskFor } from "./task";
import { isAtom, isDivision } from "./trees";

/** Each atom is walked by itself, which a large problem cannot afford. */
const MAX_TERMS = 5000;

/** Takes each division for its second case. Its equations suppose that no divisor is zero. */
class Twins extends Transformer {
  /** Whether the term is a reader's choice between the value at zero and the kernel's division. */
  isGuarded(term: Term): boolean {
    const { terms } = this;
    if (terms.op(term) !== Op.Ite || terms.loose(term) > 0) return false;
    const [, atZero, otherwise] = terms.operands(term);
    return terms.op(atZero) === Op.Select && isDivision(terms, otherwise);
  }

  protected step(term: Term): Term {
    return this.isGuarded(term) ? this.terms.operand(term, 2) : term;
  }

  protected justify(term: Term): Fact {
    return this.proof.applyAxiom("ite-else", this.terms.operands(term));
  }
}

/** The bounded search, and then the same with twins if there are any. */
export function* searchWithDivisors(task: Task): Work<Verdict | undefined> {
  const verdict = yield* searchBounded(task);
  if (verdict) return verdict;
  const { context, forest, intervals } = task;
  const { terms, proof } = forest.steps;
  const twins = new Twins(proof, context.limits.poll);
  const isOpen = (term: Term): boolean => twins.isGuarded(term) && !isRange(intervals.of(term));
  if (forest.order.length > MAX_TERMS || !forest.order.some(isOpen)) return undefined;
  const atoms = forest.order.filter((term) => isAtom(terms, term));
  const goals = yield* terms.meter.map(atoms, (atom) => twinGoal(task, twins, atom) ?? []);
  return yield* searchBounded(yield* taskFor(context, task.goals.concat(goals.flat())));
}

/** The valid formula that an atom equals its twin unless one of its divisors is zero. */
function twinGoal({ forest }: Task, twins: Twins, atom: Term): Consequence | undefined {
  const { steps } = forest;
  const { terms, proof, build } = steps;
  const twin = twins.apply(atom);
  if (twin === atom) return undefined;
  // An inner division comes first, so a term is judged with its operands already replaced.
  const conditions = subterms(terms, [atom]).flatMap((term) => {
    if (terms.op(term) !== Op.Ite) return [];
    const [c, x, y] = terms.operands(term).map((operand) => twins.apply(operand));
    return twins.isGuarded(build.ite(c, x, y)) ? c : [];
  });
  const hypotheses = [...new Set(conditions)].map((isZero) => terms.not(isZero));
  const isSame = terms.equal(atom, twin);
  const formula = terms.not(hypotheses.reduce((x, y) => build.and(x, y), terms.not(isSame)));
  const fact = proof.later(() =>
    steps.byCases(
      { hypotheses: [], conclusion: formula },
      [[hypotheses, isSame, twins.equation(atom)!]],
      [isSame, ...conditions],
    ),
  );
  return { formula, fact, needs: undefined };
}
