/** A notation for the integer terms and proof steps of this folder. Proofs belong inside `later`. */
import type { Lemmas } from "../../bitblast/lemmas";
import type { Fact, Proof } from "../../proof/facts";
import { Build } from "../../term/build";
import { Op } from "../../term/operators";
import type { Implication } from "../../term/signature";
import type { Term, Terms } from "../../term/terms";

/** 1 for a lower bound and -1 for an upper one. Multiplying by it makes either a lower bound. */
export type Side = 1n | -1n;

export const LOW = 1n;
export const HIGH = -1n;
export const SIDES: readonly Side[] = [LOW, HIGH];

export function opposite(side: Side): Side {
  return side === LOW ? HIGH : LOW;
}

/** The side to which multiplying by a number takes a bound. */
export function scaledSide(side: Side, factor: bigint): Side {
  return factor < 0n ? opposite(side) : side;
}

/** A premise of `combine` with its multiplier. */
export type Multiple = readonly [factor: bigint, premise: Fact];

/** A fact that holds under some more hypotheses than those of the claim that it helps to prove. */
export type Case = readonly [hypotheses: readonly Term[], conclusion: Term, fact: Fact];

export class Steps {
  readonly terms: Terms;
  readonly proof: Proof;
  readonly build: Build;

  constructor(readonly lemmas: Lemmas) {
    this.terms = lemmas.terms;
    this.proof = lemmas.proof;
    this.build = new Build(this.terms);
  }

  integer(x: Term | bigint): Term {
    return typeof x === "bigint" ? this.terms.integer(x) : x;
  }

  make(op: Op, x: Term | bigint, y: Term | bigint): Term {
    return this.terms.make(op, this.integer(x), this.integer(y));
  }

  plus(x: Term | bigint, y: Term | bigint): Term {
    return this.make(Op.Plus, x, y);
  }

  times(x: Term | bigint, y: Term | bigint): Term {
    return this.make(Op.Times, x, y);
  }

  equal(x: Term | bigint, y: Term | bigint): Term {
    return this.make(Op.Equal, x, y);
  }

  atMost(x: Term | bigint, y: Term | bigint): Term {
    return this.make(Op.AtMost, x, y);
  }

  /** The formula that a term has a limit on one side. */
  bounded(term: Term, side: Side, limit: Term | bigint): Term {
    return side === LOW ? this.atMost(limit, term) : this.atMost(term, limit);
  }

  unsigned(vector: Term): Term {
    return this.terms.make(Op.ToInteger, vector);
  }

  /** Proves a formula by the rule `combine`, which does not look into the `operands`. */
  combine(
    formula: Term,
    parts: readonly Multiple[],
    operands: readonly Term[] = [],
    divisor: bigint = 1n,
  ): Fact {
    const factors = parts.map(([factor]) => factor);
    const premises = parts.map(([, premise]) => premise);
    return this.proof.combine(formula, divisor, factors, premises, this.unknowns(operands));
  }

  /** Proves two terms equal as polynomials in the `operands`. */
  ring(left: Term, right: Term, operands: readonly Term[] = []): Fact {
    return this.proof.ring(left, right, this.unknowns(operands));
  }

  /**
   * A use of a lemma that is proved once for each shape. `state` lists its hypotheses and then its
   * conclusion. `prove` is given symbols for the arguments, and the hypotheses as facts.
   */
  lemma(
    args: readonly Term[],
    premises: readonly Fact[],
    state: (args: readonly Term[]) => readonly Term[],
    prove: (symbols: readonly Term[], given: readonly Fact[], claim: Implication) => Fact,
  ): Fact {
    const claimAbout = (about: readonly Term[]): Implication => {
      const formulas = state(about);
      return { hypotheses: formulas.slice(0, -1), conclusion: formulas.at(-1)! };
    };
    const suppose = (hypothesis: Term): Fact => this.proof.suppose(hypothesis);
    return this.lemmas.apply(
      {
        state: (_, about) => claimAbout(about),
        prove: (_, claim, symbols) => prove(symbols, claim.hypotheses.map(suppose), claim),
      },
      args,
      premises,
    );
  }

  /** Proves a claim on its bits, from facts that may rest on its hypotheses. `atoms` get no circuits. */
  byCases(claim: Implication, cases: readonly Case[], atoms: readonly Term[] = []): Fact {
    const given = cases.map(([hypotheses, conclusion, fact]) => ({
      hypotheses: [...claim.hypotheses, ...hypotheses],
      conclusion,
      fact,
    }));
    return this.lemmas.byCases(claim, given, atoms);
  }

  /**
   * The terms to list as unknowns. Added and multiplied constants are taken off first: proofs wrap
   * operands in constants too, and the result might by chance be another operand.
   */
  private unknowns(operands: readonly Term[]): Term[] {
    const { terms } = this;
    const isArithmetic = (term: Term): boolean =>
      terms.op(term) === Op.Plus || terms.op(term) === Op.Times;
    const unwrapped = operands.map((term) => {
      while (isArithmetic(term)) {
        const [x, y] = terms.operands(term);
        if (!terms.isNumeral(x) && !terms.isNumeral(y)) break;
        term = terms.isNumeral(x) ? y : x;
      }
      return term;
    });
    return [...new Set(unwrapped)].filter(isArithmetic);
  }
}
