import type { Event } from "../problem/events";
import { fail } from "../support/mismatch";
import { closed, show, symbolOf } from "../term/show";
import { BOOL, sameSort } from "../term/sorts";
import type { Term } from "../term/terms";

/** The lines that make a design. In a problem, each is followed by an event for each operand. */
export const PARTS = ["init", "next", "constraint", "fair", "bad", "justice"] as const;

export type Part = (typeof PARTS)[number];

export function partEvents(kind: Part, line: number, operands: readonly Term[]): Event[] {
  return [{ kind, line }, ...operands.map((term) => ({ kind: "operand" as const, line, term }))];
}

export interface Property {
  readonly id: string;
  readonly isJustice: boolean;
  readonly conditions: readonly Term[];
}

const LETTERS = { bad: "b", justice: "j", invariant: "i" };

/** A transition system, as a certificate states it. */
export class Design {
  readonly init = new Map<Term, Term>();
  /** Its keys are the registers, in order. */
  readonly next = new Map<Term, Term>();
  readonly constraint: Term[] = [];
  readonly fair: Term[] = [];
  /** By id, in order. */
  readonly properties = new Map<string, Property>();
  private readonly counts = { bad: 0, justice: 0, invariant: 0 };

  /** The operand of an invariant is its negation. */
  add(part: Part | "invariant", operands: readonly Term[]): void {
    const isUpdate = part === "init" || part === "next";
    const count = isUpdate ? 2 : part === "justice" ? operands.length : 1;
    if (operands.length !== count) fail(`${count} terms`, operands.length);
    for (const term of operands) sameSort(isUpdate ? operands[0].sort : BOOL, closed(term).sort);
    if (isUpdate) {
      const [state, value] = operands;
      if (this[part].has(symbolOf(state))) fail(`one ${part} for ${show(state)}`, "a second");
      this[part].set(state, value);
    } else if (part === "constraint" || part === "fair") {
      this[part].push(operands[0]);
    } else {
      const id = LETTERS[part] + this.counts[part]++;
      this.properties.set(id, { id, isJustice: part === "justice", conditions: operands });
    }
  }

  /** The registers, in order, that the terms mention, or the `next` of such a register does. */
  cone(roots: readonly Term[]): Term[] {
    const reached = new Set(roots);
    for (const term of reached) {
      for (const arg of term.args) reached.add(arg);
      reached.add(this.next.get(term) ?? term);
    }
    return [...this.next.keys()].filter((register) => reached.has(register));
  }
}
