/**
 * Propagation-based local search (Niemetz, Preiner and Biere, 2016). A move starts at a false
 * formula, which should be true. It picks an operand, works out a value for it that would give the
 * wanted result (inverses.ts), and goes on with that operand. The symbol at the end of this path
 * gets the value that arrives there.
 */
import { Op } from "../../term/operators";
import type { Random } from "../../term/random";
import type { Term } from "../../term/terms";
import type { Assignment } from "./assignment";
import { Inverses } from "./inverses";

/** One step in this many takes a consistent value although it has an exact one, to leave cycles. */
const NOISE = 50;

/** One move in this many ends in a random number, more often a short one than a long one. */
const KICKS = 32;

type Step = readonly [operand: Term, target: bigint];

export function propagation(assignment: Assignment, random: Random): (broken: Term) => void {
  const { terms } = assignment;
  const inverses = new Inverses(assignment, random);

  const throughChoice = (term: Term, target: bigint): Step => {
    const condition = terms.operand(term, 0);
    const holds = assignment.value(condition);
    const [taken, other] = (holds === 1n ? [1, 2] : [2, 1]).map((i) => terms.operand(term, i));
    const reaches = (branch: Term): boolean => assignment.fit(branch, target) === target;
    const odds = assignment.value(other) === target ? 2 : 8;
    const switches = !reaches(taken) || (reaches(other) && random.below(odds) === 0);
    return switches ? [condition, 1n - holds] : [taken, target];
  };

  const through = (term: Term, target: bigint): Step => {
    const operands = terms.operands(term);
    const movable = operands.flatMap((operand, i) => (assignment.mask(operand) === 0n ? [] : i));
    const exact = movable.flatMap((side): Step[] => {
      const value = inverses.exact(term, side, target);
      return value === undefined ? [] : [[operands[side], value]];
    });
    if (exact.length > 0 && (movable.length === 1 || random.below(NOISE) > 0)) {
      return random.pick(exact);
    }
    const steps = movable.map((i): Step => [operands[i], inverses.consistent(term, i, target)]);
    const moving = steps.filter(([operand, value]) => assignment.value(operand) !== value);
    if (moving.length > 0) return random.pick(moving);
    const [operand] = random.pick(steps);
    return [operand, assignment.fit(operand, random.bits(terms.width(operand)))];
  };

  return (broken) => {
    let [term, target]: Step = [broken, 1n];
    while (terms.op(term) !== Op.Symbol) {
      assignment.steps += 3 + (terms.width(terms.operand(term, 0)) >> 6);
      if (assignment.mask(term) === 0n || assignment.value(term) === target) return;
      if (terms.operands(term).every((operand) => assignment.mask(operand) === 0n)) return;
      [term, target] = (terms.op(term) === Op.Ite ? throughChoice : through)(term, target);
    }
    const length = Math.ceil(terms.width(term) ** (random.below(65) / 64));
    assignment.assign(term, random.below(KICKS) === 0 ? random.bits(length) : target);
  };
}
