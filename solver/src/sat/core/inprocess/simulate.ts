// Simulates the formula on 64 assignments at once. Each variable in turn takes the value that its
// group forces on it: the clauses in which it is the last variable (definitions.ts). Where those
// leave it free, it takes that of a pattern, which is random or comes from a counterexample. So no
// gate has to be recognised, and what elimination has left of a circuit still works.
import { grouped, groupEnd, groupStart } from "./definitions";
import { Stack, STACK_BYTES } from "../data/memory";
import { Counter } from "../protocol";
import { count, Literal, random, solver, value } from "../data/state";

export const LANES = 64;

@unmanaged
class Simulated {
  /** Its values in the last simulation, or those wanted for the next. */
  pattern: u64;
  /** A hash of all the values of `literal` so far: 0 if it was never true. */
  signature: u64;
  /** Its literal that was false in the very first assignment. */
  literal: Literal;
  /** For the sweep: the literal that it was last compared with. */
  compared: Literal;
}

const words = changetype<Stack<u64>>(memory.data(STACK_BYTES));

export function simulated(index: i32): Simulated {
  return changetype<Simulated>(words.data + <usize>index * offsetof<Simulated>());
}

function evaluate(index: i32): u64 {
  let free = u64.MAX_VALUE;
  let ones: u64 = 0;
  for (let i = groupStart(index); i < groupEnd(index) && free != 0; i++) {
    const clause = grouped.at(i);
    let forced = free;
    let own = 0;
    for (let j = 0; j < clause.size; j++) {
      const literal = clause.at(j);
      if (literal >> 1 == index) own = literal;
      else forced &= simulated(literal >> 1).pattern ^ (<u64>(<i64>(literal & 1) - 1));
    }
    ones |= forced & (<u64>(<i64>(own & 1) - 1));
    free &= ~forced;
  }
  return ones | (free & simulated(index).pattern);
}

/** The ticks of one simulation. */
export function simulationCost(): i64 {
  return (groupEnd(solver.variableCount) + solver.variableCount) >> 1;
}

export function simulate(isFirst: bool = false): void {
  for (let index = 1; index <= solver.variableCount; index++) {
    const record = simulated(index);
    let word = (record.pattern = evaluate(index));
    if (isFirst) record.literal = (index << 1) | ((<i32>word) & 1);
    if (record.literal & 1) word = ~word;
    record.signature = (rotl<u64>(record.signature, 29) ^ word) * 0x9e3779b97f4a7c15;
  }
  count(Counter.Ticks, simulationCost());
}

/** Even odds come first. Patterns of nearly one value then reach long carries and wide gates. */
export function simulateAtRandom(): void {
  words.zero((solver.variableCount + 1) * <i32>(offsetof<Simulated>() >> 3));
  for (let round = 0; round < 4; round++) {
    for (let index = 1; index <= solver.variableCount; index++) {
      let pattern = random();
      for (let i = 2; i < 2 * round; i++) pattern &= random();
      simulated(index).pattern = pattern ^ 0xffffffff;
    }
    simulate(round == 0);
  }
}

/**
 * Puts the values of some variables in a lane and all above it. In each of those, a few are then
 * flipped: assignments next to a counterexample tell many other candidates apart.
 */
export function notePattern(variables: Stack<i32>, lane: i32): void {
  const lanes = u64.MAX_VALUE << lane;
  for (let i = 0; i < variables.size; i++) {
    const record = simulated(variables.at(i));
    record.pattern =
      value(variables.at(i) << 1) > 0 ? record.pattern | lanes : record.pattern & ~lanes;
    const bits = random();
    if (<i32>(bits >> 33) % variables.size < 4 * LANES)
      record.pattern ^= (lanes << 1) & ((<u64>1) << bits);
  }
}
