/**
 * The proof as the solver holds it: a graph of facts, each made by one rule of SPEC.md from earlier
 * ones. Whatever derives a formula makes its fact at the same place, so a certificate has no holes
 * to fill afterwards. With recording off, every fact is one shared placeholder, and the same code
 * runs at almost no cost.
 *
 * Most facts never reach a certificate. `Proof.later` therefore keeps only a function, which runs
 * if the certificate needs its fact. That also keeps the search the same with and without a proof:
 * the search depends on the numbers of terms, so a term that only a proof needs must be built
 * inside `later`.
 */
import { axiomInstance, type Implication } from "../term/signature";
import { NONE, type Term, type Terms } from "../term/terms";
import type { Certificate } from "./certificate";

/** A node of the proof graph. Only `Certificate` looks inside one. */
export class Fact {
  /** The certificate that last wrote the fact, and its number there. */
  edition = 0;
  number = 0;

  constructor(
    /** The rule with its leading words, or a function that gives the real fact when it is needed. */
    readonly rule: string | (() => Fact),
    /** The conclusion is `(= left right)`, or `left` alone when `right` is NONE. */
    readonly left: Term = NONE,
    readonly right: Term = NONE,
    readonly premises: readonly Fact[] = [],
    readonly args: readonly Term[] = [],
    /** Writes the steps on bits that the fact rests on, and gives the arguments that name them. */
    readonly bits?: (certificate: Certificate) => string,
  ) {}
}

/** An implication with its proof. The proof may need fewer hypotheses than are listed. */
export interface Sequent extends Implication {
  readonly fact: Fact;
}

/** A proof that two terms are equal; none is needed when they are the same term. */
export type Equation = Fact | undefined;

/** A formula with a proof that needs no hypothesis. */
export interface Goal {
  readonly formula: Term;
  readonly fact: Fact;
}

const UNRECORDED = new Fact("unrecorded");

/** Makes facts, with one method for each rule of SPEC.md. It checks nothing: tscheck does. */
export class Proof {
  /** Symbols that the certificate writes as terms; see `Lemmas.define`. */
  readonly spellings = new Map<Term, () => Term>();

  constructor(
    readonly terms: Terms,
    public recording: boolean,
  ) {}

  /** A fact that is worked out only if a certificate depends on it. */
  later(derive: () => Fact): Fact {
    return this.recording ? new Fact(derive) : UNRECORDED;
  }

  /** The fact that an assertion of the statement holds. */
  assertion(formula: Term): Fact {
    return this.step("assert", formula, NONE);
  }

  /** One of the laws that tscheck builds from a datatype's declaration. */
  law(formula: Term): Fact {
    return this.step("law", formula, NONE);
  }

  suppose(formula: Term): Fact {
    return this.step("suppose", formula, NONE);
  }

  /** Discharges those hypotheses of `fact` that the `proofs` conclude. */
  cut(conclusion: Term, fact: Fact, proofs: readonly Fact[]): Fact {
    return proofs.length === 0 ? fact : this.step("cut", conclusion, NONE, [fact, ...proofs]);
  }

  /** From a formula and an equation between it and `conclusion`. */
  convert(conclusion: Term, fact: Fact, equation: Equation): Fact {
    return equation ? this.step("convert", conclusion, NONE, [fact, equation]) : fact;
  }

  /** `left = right` through a chain of equations, each of which may point either way. */
  trans(left: Term, right: Term, chain: readonly Equation[]): Fact {
    if (!this.recording) return UNRECORDED;
    const links = left === right ? [] : chain.filter((link) => link !== undefined);
    return new Fact("trans", left, right, links);
  }

  /** Like `trans` for two equations, where the result too may point either way. */
  join(left: Term, right: Term, first: Equation, second: Equation): Equation {
    if (left === right) return undefined;
    return first && second ? this.step("trans", left, right, [first, second]) : (first ?? second);
  }

  /** `left = right` from equations between their operands, given by position. */
  cong(left: Term, right: Term, operands: readonly Equation[]): Fact {
    if (!this.recording) return UNRECORDED;
    const { terms } = this;
    const premises = operands.filter((_, i) => terms.operand(left, i) !== terms.operand(right, i));
    if (left === right) return new Fact("trans", left, right);
    return new Fact("cong", left, right, premises as Fact[]);
  }

  evaluate(term: Term, constant: Term): Fact {
    return this.step("evaluate", term, constant);
  }

  unfold(term: Term, definition: Term): Fact {
    return this.step("unfold", term, definition);
  }

  /** Reduces `count` nested selects on as many lambdas. */
  beta(term: Term, reduced: Term, count: number): Fact {
    return this.step(`beta ${count}`, term, reduced);
  }

  ring(left: Term, right: Term, unknowns: readonly Term[]): Fact {
    return this.step("ring", left, right, [], unknowns);
  }

  /** A literal on integers, from multiples of others, added up, divided and rounded. */
  combine(
    conclusion: Term,
    divisor: bigint,
    factors: readonly bigint[],
    premises: readonly Fact[],
    unknowns: readonly Term[],
  ): Fact {
    const rule = `combine ${divisor} (${factors.join(" ")})`;
    return this.step(rule, conclusion, NONE, premises, unknowns);
  }

  /** An instance of an axiom of the signature. This builds the instance's terms. */
  axiom(name: string, ...args: Term[]): Sequent {
    const implication = axiomInstance(this.terms, name, args);
    return {
      ...implication,
      fact: this.step(`axiom ${name}`, implication.conclusion, NONE, [], args),
    };
  }

  /** The conclusion of an axiom, given proofs of its hypotheses. This builds the instance's terms. */
  applyAxiom(name: string, args: readonly Term[], proofs: readonly Fact[] = []): Fact {
    const { conclusion, fact } = this.axiom(name, ...args);
    return this.cut(conclusion, fact, proofs);
  }

  /** A valid fact with terms in place of its symbols. */
  instance(conclusion: Term, fact: Fact, symbols: readonly Term[], args: readonly Term[]): Fact {
    const pairs = symbols.flatMap((symbol, i) => [symbol, args[i]]);
    return pairs.length === 0 ? fact : this.step("instance", conclusion, NONE, [fact], pairs);
  }

  /** A fact read off a clause. */
  conclude(conclusion: Term, bits: (certificate: Certificate) => string): Fact {
    return this.recording ? new Fact("conclude", conclusion, NONE, [], [], bits) : UNRECORDED;
  }

  private step(
    rule: string,
    left: Term,
    right: Term,
    premises?: readonly Fact[],
    args?: readonly Term[],
  ): Fact {
    return this.recording ? new Fact(rule, left, right, premises, args) : UNRECORDED;
  }
}
