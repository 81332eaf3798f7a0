// A design: a transition system and its properties, as a certificate states them. A register is a
// symbol with a `next`. Any other symbol is an input, which is free in every frame. Every term of a
// design is closed, and a symbol has at most one `init` and one `next`, of its own sort.
import type { Event } from "../problem/events";
import { lengthen, spend } from "../support/limits";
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
  /** An invariant is one that the certificate adds to help a proof. It needs no answer. */
  readonly kind: keyof typeof LETTERS;
  /** The one formula of a `bad`, or those of a `justice`. */
  readonly conditions: readonly Term[];
}

const LETTERS = { bad: "b", justice: "j", invariant: "i" };

export class Design {
  readonly init = new Map<Term, Term>();
  /** Its keys are the registers, in order. */
  readonly next = new Map<Term, Term>();
  readonly constraint: Term[] = [];
  readonly fair: Term[] = [];
  /** By id, in order. */
  readonly properties = new Map<string, Property>();
  private readonly counts = { bad: 0, justice: 0, invariant: 0 };

  /** The operand of an invariant is its negation, so that it can be treated as a `bad`. */
  add(part: Part | "invariant", operands: readonly Term[]): void {
    if (part === "init" || part === "next") return this.addUpdate(part, operands);
    if (part !== "justice" && operands.length !== 1) fail("1 term", operands.length);
    for (const term of operands) sameSort(BOOL, closed(term).sort);
    if (part !== "constraint" && part !== "fair") return this.addProperty(part, operands);
    lengthen(this[part].length);
    this[part].push(operands[0]);
  }

  private addUpdate(part: "init" | "next", operands: readonly Term[]): void {
    if (operands.length !== 2) fail("2 terms", operands.length);
    const [state, value] = operands;
    sameSort(closed(state).sort, closed(value).sort);
    if (this[part].has(symbolOf(state))) fail(`one ${part} for ${show(state)}`, "a second");
    this[part].set(state, value);
  }

  private addProperty(kind: keyof typeof LETTERS, conditions: readonly Term[]): void {
    const id = `${LETTERS[kind]}${this.counts[kind]}`;
    this.counts[kind]++;
    this.properties.set(id, { id, kind, conditions });
  }

  /** The registers, in order, that the terms mention, or the `next` of such a register does. */
  cone(roots: readonly Term[]): Term[] {
    const reached = new Set(roots);
    // A loop over a set also visits what is added on the way.
    for (const term of reached) {
      spend(128);
      for (const arg of term.args) reached.add(arg);
      const next = this.next.get(term);
      if (next) reached.add(next);
    }
    spend(64 * this.next.size);
    return [...this.next.keys()].filter((register) => reached.has(register));
  }
}
