/**
 * The constraints of one candidate. They start with the relevant atoms. Each unknown in them brings
 * what is known about it, which may have more unknowns, until the system is closed.
 */
import type { Linear } from "../../simplify/integers/linear";
import type { IntegerPolynomials } from "../../simplify/integers/polynomials";
import { operateOnIntegers } from "../../term/integers";
import { Op } from "../../term/operators";
import type { Term, Terms } from "../../term/terms";
import type { Candidate } from "../procedure";
import { isTranslated } from "./bridge";
import { type Constraint, holdsAt, type Point } from "./constraint";
import type { Disequality } from "./disequalities";
import { exact, variablesOf } from "./monomials";
import type { Theory } from "./theory";

export class System {
  readonly constraints: Constraint[] = [];
  /** Each variable that is no product, with the constraints that have it, alone or in a product. */
  readonly variables = new Map<number, Constraint[]>();
  /** The present values. */
  readonly point: Point;
  private readonly terms: Terms;
  private readonly integers: IntegerPolynomials;
  private readonly atoms = new Set<Term>();
  private readonly added = new Set<Constraint>();
  private readonly unexplored: number[] = [];
  private disequalities: Disequality[] = [];
  /** For a bit-vector, the slices of it whose values occur; and those that have new ones. */
  private readonly slices = new Map<Term, Term[]>();
  private readonly resliced = new Set<Term>();

  constructor(
    private readonly theory: Theory,
    private readonly candidate: Candidate,
  ) {
    ({ terms: this.terms, integers: this.integers } = theory.context.rewriter);
    this.point = exact(this.integers, (variable) => theory.values.get(variable) ?? 0n);
  }

  /** Takes in a claimed term, and tells whether it is new. */
  take(term: Term): boolean {
    const { terms, theory } = this;
    if (this.atoms.has(term)) return false;
    this.atoms.add(term);
    if (terms.op(term) === Op.ToVector) {
      this.mention(this.integers.of(terms.make(Op.ToInteger, term)));
      return true;
    }
    const holds = this.candidate.holds(term);
    if (holds || terms.op(term) !== Op.Equal) this.add(theory.literal(term, holds));
    else {
      const disequality = theory.disequality(term);
      this.mention(disequality.difference);
      if (disequality.isSplit) this.split(disequality);
      else this.disequalities.push(disequality);
    }
    return true;
  }

  /** Makes the unknowns of a polynomial part of the system. */
  mention(sum: Linear, constraint?: Constraint): void {
    for (const monomial of sum.variables) {
      for (const variable of variablesOf(this.integers, monomial)) {
        let constraints = this.variables.get(variable);
        if (!constraints) {
          this.variables.set(variable, (constraints = []));
          this.unexplored.push(variable);
        }
        if (constraint) constraints.push(constraint);
      }
    }
  }

  /** Adds what is known about the new unknowns, and gives those that are defined their values. */
  close(): void {
    const fresh: number[] = [];
    while (this.unexplored.length + this.resliced.size > 0) {
      for (let variable; (variable = this.unexplored.pop()) !== undefined;) {
        fresh.push(variable);
        this.explore(variable);
      }
      for (const term of this.resliced) this.relateSlices(term);
      this.resliced.clear();
    }
    fresh.sort((x, y) => this.unknown(x) - this.unknown(y));
    for (const variable of fresh) {
      const value = this.expectedValue(this.unknown(variable));
      if (value !== undefined) this.theory.values.set(variable, value);
    }
  }

  /** Brings in the cases of the disequalities that the values break, and tells whether there were any. */
  splitDisequalities(): boolean {
    const broken = this.disequalities.filter(
      ({ difference }) => difference.valueAt(this.point) === 0n,
    );
    for (const disequality of broken) this.split(disequality);
    this.disequalities = this.disequalities.filter(({ isSplit }) => !isSplit);
    return broken.length > 0;
  }

  /** The sets of constraints that share variables with some of the `seeds` that the values break. */
  brokenComponents(seeds: readonly Constraint[]): Constraint[][] {
    const reached = new Set<Constraint>();
    const visited = new Set<number>();
    const components: Constraint[][] = [];
    for (const seed of seeds) {
      if (reached.has(seed) || holdsAt(seed, this.point)) continue;
      const component = [seed];
      reached.add(seed);
      for (const { sum } of component) {
        for (const x of sum.variables.flatMap((monomial) => variablesOf(this.integers, monomial))) {
          if (visited.has(x)) continue;
          visited.add(x);
          for (const other of this.variables.get(x)!) {
            if (!reached.has(other)) component.push(other);
            reached.add(other);
          }
        }
      }
      components.push(component);
    }
    return components;
  }

  unknown(variable: number): Term {
    return this.integers.factors[variable][0];
  }

  /** For U(t), the value of t's bits, if it has any or must have them. */
  valueOfBits(unknown: Term): bigint | undefined {
    const { terms } = this;
    if (terms.op(unknown) !== Op.ToInteger) return undefined;
    const vector = terms.operand(unknown, 0);
    const hasBits = !isTranslated(terms, vector) || this.theory.bits.blaster.find(vector);
    return hasBits ? this.candidate.value(vector) : undefined;
  }

  private add(constraints: readonly Constraint[]): void {
    for (const constraint of constraints) {
      if (this.added.has(constraint)) continue;
      this.added.add(constraint);
      this.constraints.push(constraint);
      this.mention(constraint.sum, constraint);
      this.theory.context.effort.spend(20 + 10 * constraint.sum.size);
    }
  }

  private split(disequality: Disequality): void {
    disequality.isSplit = true;
    this.take(disequality.order);
    if (this.candidate.holds(disequality.order)) this.add(disequality.strictly());
  }

  private explore(variable: number): void {
    const { terms, theory, candidate } = this;
    const unknown = this.unknown(variable);
    const op = terms.op(unknown);
    for (const atom of theory.splits.get(variable) ?? []) this.take(atom);
    if (op === Op.Select) return candidate.require(unknown);
    if (op !== Op.ToInteger) return this.add(theory.definitions.of(unknown, candidate));
    const vector = terms.operand(unknown, 0);
    this.add(theory.bridge.of(vector, candidate));
    if (terms.op(vector) !== Op.Extract) return;
    const whole = terms.operand(vector, 0);
    if (!this.slices.get(whole)?.push(vector)) this.slices.set(whole, [vector]);
    this.resliced.add(whole);
  }

  /**
   * Cuts a bit-vector wherever one of its slices begins or ends. It and its slices are then weighted
   * sums of the same pieces.
   */
  private relateSlices(whole: Term): void {
    const { terms } = this;
    const spans = this.slices.get(whole)!.map((slice) => [terms.high(slice), terms.low(slice)]);
    const cuts = [...new Set(spans.flatMap(([high, low]) => [high + 1, low]))].sort(
      (a, b) => b - a,
    );
    for (const [high, low] of [[terms.width(whole) - 1, 0], ...spans]) {
      const cut = cuts.find((position) => position <= high);
      if (cut !== undefined && cut > low)
        this.add(this.theory.bridge.slices(whole, high, cut, low));
    }
  }

  /** The value that an unknown's definition gives it, at the present values of older unknowns. */
  private expectedValue(unknown: Term): bigint | undefined {
    const { terms } = this;
    const op = terms.op(unknown);
    const operand = (position: number): bigint =>
      this.integers.of(terms.operand(unknown, position)).valueAt(this.point);
    if (op === Op.Ite) return operand(this.candidate.holds(terms.operand(unknown, 0)) ? 1 : 2);
    if (op === Op.Div || op === Op.Mod)
      return operateOnIntegers(terms, unknown, operand(0), operand(1));
    return this.valueOfBits(unknown);
  }
}
