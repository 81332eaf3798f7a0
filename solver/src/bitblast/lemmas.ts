/**
 * Proves the valid formulas that rewrites, passes and procedures rely on, inside the certificate.
 * That is why the checker needs no rule for any of them.
 *
 * A schema states a lemma about any terms, such as that `(and x y)` implies `x`. The first time
 * that a certificate needs it at some sorts, it is proved about symbols of those sorts, usually by
 * bit-blasting its negation in a SAT solver of its own. Every use is then one `instance` step,
 * however large the terms. All of this waits until the certificate is written, so a lemma that the
 * refutation does not need is never proved.
 */
import type { Fact, Proof, Sequent } from "../proof/facts";
import { Op } from "../term/operators";
import { bind, fill, type Pattern } from "../term/patterns";
import { type Implication, corePattern } from "../term/signature";
import { BOOL, type Sort } from "../term/sorts";
import type { Term, Terms } from "../term/terms";
import { BitSolver } from "./bit-solver";
import { isNonlinear } from "./blaster";
import { Folding } from "./folding";

/** A valid implication about any terms of fitting sorts. Its shape may depend on their sorts only. */
export interface Schema {
  state(terms: Terms, args: readonly Term[]): Implication;
  /** Proves the implication about symbols; without it, the implication is bit-blasted. */
  readonly prove?: (lemmas: Lemmas, implication: Implication, symbols: readonly Term[]) => Fact;
}

/**
 * A schema from patterns, such as `schema("x y", ["(and x y)"], "x")`. Defined operators are unfolded.
 * A literal with no operand beside it has the width of the first argument.
 */
export function schema(
  parameters: string,
  hypotheses: readonly string[],
  conclusion: string,
  prove?: Schema["prove"],
): Schema {
  let patterns: Pattern[] | undefined;
  const names = parameters.split(" ");
  return {
    prove,
    state(terms, args) {
      patterns ??= [conclusion, ...hypotheses].map(corePattern);
      const bindings = bind(names, args);
      const [first, ...rest] = patterns.map((part) =>
        fill(terms, part, bindings, terms.width(args[0])),
      );
      return { hypotheses: rest, conclusion: first };
    },
  };
}

/** A formula that holds, or fails, equals that truth value. */
export const HOLDS: Schema = schema("x", ["x"], "(= x true)");
export const FAILS: Schema = schema("x", ["(not x)"], "(= x false)");
/** The same two, by the value of the bit. */
export const TRUTH_VALUES: readonly Schema[] = [FAILS, HOLDS];

export const SAME_BRANCHES: Schema = schema(
  "q x",
  [],
  "(= (ite q x x) x)",
  (lemmas, implication, [q, x]) => {
    const cases = ["ite-then", "ite-else"].map((axiom) => lemmas.proof.axiom(axiom, q, x, x));
    return lemmas.byCases(implication, cases, [implication.conclusion]);
  },
);

export class Lemmas {
  readonly terms: Terms;
  private readonly proved = new Map<string, Fact>();
  private readonly symbols = new Map<string, Term>();
  private folder?: Folding;

  constructor(readonly proof: Proof) {
    this.terms = proof.terms;
  }

  /**
   * The lemma about the arguments, with its proof. This builds its terms at once, unlike `apply`.
   */
  sequent(lemma: Schema, args: readonly Term[]): Sequent {
    const implication = lemma.state(this.terms, args);
    return {
      ...implication,
      fact: this.proof.later(() => this.instance(lemma, args, implication.conclusion)),
    };
  }

  /** The schema's conclusion about the arguments, given proofs of its hypotheses. */
  apply(lemma: Schema, args: readonly Term[], proofs: readonly Fact[] = []): Fact {
    return this.proof.later(() => {
      const { conclusion } = lemma.state(this.terms, args);
      return this.proof.cut(conclusion, this.instance(lemma, args, conclusion), proofs);
    });
  }

  /**
   * Proves an implication by bit-blasting, with the help of other facts. It must follow from them when
   * opaque terms, and those without a circuit, are taken as unknowns.
   */
  blast(
    implication: Implication,
    given: readonly Sequent[] = [],
    isOpaque?: (term: Term) => boolean,
  ): Fact {
    return this.proof.later(() => {
      const folded = isOpaque
        ? undefined
        : (this.folder ??= new Folding(this.proof)).prove(implication.conclusion);
      if (folded) return folded;
      const solver = new BitSolver(this.proof, { isOpaque });
      try {
        for (const sequent of given) solver.add(sequent);
        // As units the assumptions would speed up the search, but the clause would no longer be valid.
        const assumptions = implication.hypotheses.map((hypothesis) => solver.literal(hypothesis));
        solver.start([...assumptions, -solver.literal(implication.conclusion)]);
        let status = solver.sat.step();
        for (; status === "running"; status = solver.sat.step()) this.terms.meter.check();
        if (status === "sat") throw new Error("internal error: a lemma is false");
        return solver.conclude(
          solver.sat.finalClause,
          implication.hypotheses,
          implication.conclusion,
        );
      } finally {
        solver.sat.release();
      }
    });
  }

  /** Like `blast`, where products, quotients and remainders are known only through the given facts. */
  blastLinear(implication: Implication, given: readonly Sequent[]): Fact {
    return this.blast(implication, given, (term) => isNonlinear(this.terms, term));
  }

  /** Proves an implication from facts by Boolean reasoning alone, with the `atoms` as unknowns. */
  byCases(implication: Implication, given: readonly Sequent[], atoms: readonly Term[]): Fact {
    return this.blast(implication, given, (term) => atoms.includes(term));
  }

  /** Proves `p = q` from proofs of `p ⊢ q` and of `q ⊢ p`. This builds the equation. */
  equivalence(p: Term, q: Term, forward: Fact, backward: Fact): Fact {
    const given = [
      { hypotheses: [p], conclusion: q, fact: forward },
      { hypotheses: [q], conclusion: p, fact: backward },
    ];
    return this.byCases({ hypotheses: [], conclusion: this.terms.equal(p, q) }, given, [p, q]);
  }

  /**
   * A new symbol, and the valid fact that it equals a closed term. The format has no definitions,
   * so the certificate writes the symbol as `(ite q term term)` for a fresh q. That provably equals
   * the term, and differs from every other term, as a new symbol must.
   */
  define(term: Term): { symbol: Term; fact: Fact } {
    const { terms } = this;
    const [symbol, q] = [terms.symbol(terms.sort(term)), terms.symbol(BOOL)];
    this.proof.spellings.set(symbol, () => terms.make(Op.Ite, q, term, term));
    return { symbol, fact: this.apply(SAME_BRANCHES, [q, term]) };
  }

  /** The symbol that stands for an argument of this sort and position in every lemma. */
  symbol(sort: Sort, position: number): Term {
    const key = `${sort} ${position}`;
    let symbol = this.symbols.get(key);
    if (!symbol) this.symbols.set(key, (symbol = this.terms.symbol(sort)));
    return symbol;
  }

  /** The fact of a valid implication about lemma symbols; `prove` is asked once for each implication. */
  once(implication: Implication, prove: () => Fact): Fact {
    const key = `${implication.conclusion} ${implication.hypotheses.join(" ")}`;
    let fact = this.proved.get(key);
    if (!fact) this.proved.set(key, (fact = prove()));
    return fact;
  }

  private instance(lemma: Schema, args: readonly Term[], conclusion: Term): Fact {
    const symbols = args.map((arg, i) => this.symbol(this.terms.sort(arg), i));
    const implication = lemma.state(this.terms, symbols);
    const fact = this.once(
      implication,
      () => lemma.prove?.(this, implication, symbols) ?? this.blast(implication),
    );
    return this.proof.instance(conclusion, fact, symbols, args);
  }
}
