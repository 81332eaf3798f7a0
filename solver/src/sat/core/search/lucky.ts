// Before the first decision, tries to satisfy the formula by giving all variables one value, in
// rising or falling order and with propagation, as CaDiCaL does. A variable for which that fails
// gets the other value. For a circuit, rising order simulates it on nearly constant inputs.
import { assignDecision, backtrack } from "./assign";
import { propagate } from "./propagate";
import { Technique } from "../protocol";
import { disable, isEnabled, isOpen, solver } from "../data/state";

function assignsAll(rising: bool, negative: bool): bool {
  const level = solver.level;
  for (let i = 1; i <= solver.variableCount; i++) {
    const index = rising ? i : solver.variableCount + 1 - i;
    if (!isOpen(index)) continue;
    assignDecision((index << 1) | i32(negative));
    if (!propagate()) continue;
    backtrack(solver.level - 1);
    assignDecision((index << 1) | i32(!negative));
    if (!propagate()) continue;
    backtrack(level);
    return false;
  }
  return true;
}

export function isLuckDue(): bool {
  return isEnabled(Technique.Lucky);
}

/** Leaves either a model or the trail as it was. */
export function tryLuckyPhases(): void {
  disable(Technique.Lucky);
  solver.probing = true;
  for (let way = 0; way < 4; way++) if (assignsAll(way < 2, (way & 1) == 0)) break;
  solver.probing = false;
}
