/**
 * A design is a transition system, as BTOR2 states one: inputs, states with their initial and next
 * values, constraints, and the properties to check. A frame is one step of time. The terms here
 * speak of a single frame, and mc/path.ts copies them for each frame of a path.
 */
import { Op } from "./operators";
import type { Term, Terms } from "./terms";
import type { Value } from "./values";
import { subterms } from "./walk";

/** An input or a state. A state with `next` is a register; without, it is free after frame 0. */
export interface Variable {
  readonly symbol: Term;
  readonly name?: string;
  init?: Term;
  next?: Term;
}

export interface Property {
  /** As a witness writes it: `b0`, `b1`, … for bad states and `j0`, `j1`, … for justice. */
  readonly id: string;
  readonly name?: string;
  readonly kind: "bad" | "justice";
  /** A bad property has exactly one. */
  readonly conditions: readonly Term[];
}

type Part = "init" | "next" | "constraint" | "fair" | Property["kind"];

/** No state's `init` may depend on itself. */
export class Design {
  readonly inputs: Variable[] = [];
  readonly states: Variable[] = [];
  readonly constraints: Term[] = [];
  readonly fairness: Term[] = [];
  readonly properties: Property[] = [];
  /** Named terms without logical effect. */
  readonly signals: { readonly name: string; readonly term: Term }[] = [];
  /** The states that have a `next`, in the order of those lines. */
  readonly registers: Variable[] = [];
  /** The design's lines in order, as a certificate states them. */
  readonly parts: { readonly kind: Part; readonly operands: readonly Term[] }[] = [];
  private readonly bySymbol = new Map<Term, Variable>();
  private readonly counts = { bad: 0, justice: 0 };

  constructor(readonly terms: Terms) {}

  addState(state: Variable): void {
    this.states.push(state);
    this.bySymbol.set(state.symbol, state);
  }

  /** The operands of `init` and `next` are a state and its value. Only a property keeps its name. */
  add(kind: Part, operands: readonly Term[], name?: string): void {
    this.parts.push({ kind, operands });
    if (kind === "init" || kind === "next") {
      const state = this.state(operands[0])!;
      state[kind] = operands[1];
      if (kind === "next") this.registers.push(state);
    } else if (kind === "constraint" || kind === "fair") {
      this[kind === "fair" ? "fairness" : "constraints"].push(operands[0]);
    } else {
      const id = `${kind[0]}${this.counts[kind]++}`;
      this.properties.push({ id, name, kind, conditions: operands });
    }
  }

  state(symbol: Term): Variable | undefined {
    return this.bySymbol.get(symbol);
  }

  /** The variables whose values a path chooses in a frame. */
  free(frame: number): Variable[] {
    const part = frame === 0 ? "init" : "next";
    return this.states.filter((state) => state[part] === undefined).concat(this.inputs);
  }

  /** The registers on which the terms depend, in this frame or through earlier ones. */
  cone(roots: readonly Term[]): Variable[] {
    const { terms } = this;
    const seen = new Set<Term>();
    for (let wave = roots; wave.length > 0;) {
      const found = subterms(terms, wave, (term) => seen.has(term));
      for (const term of found) seen.add(term);
      wave = found.flatMap(
        (term) => (terms.op(term) === Op.Symbol && this.state(term)?.next) || [],
      );
    }
    return this.registers.filter((register) => seen.has(register.symbol));
  }
}

/** A path from an initial state: for each frame, the values of its free variables. Missing is zero. */
export type Trace = readonly ReadonlyMap<Term, Value>[];
