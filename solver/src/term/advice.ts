/**
 * What the user advises about instantiating a quantifier: its `:pattern` and `:no-pattern`.
 *
 * Advice has no meaning, and a certificate must not see it, so it is no part of a term. Nor is it
 * rewritten with its formula. It is written once, over symbols that stand for the user's variables,
 * and each binder remembers which of those variables it binds: its origin. A binder passes its origin
 * on when it is rebuilt, opened or closed, so the advice can be found from whatever the formula becomes.
 */
import type { Term } from "./terms";

export interface Advice {
  /** Alternatives. Each is a list of terms that must all be matched. */
  readonly patterns: (readonly Term[])[];
  /** The terms that an inferred trigger must not have. */
  readonly barred: Term[];
  /** The quantified formula as it was written, which may have loose variables. */
  written?: Term;
}

export interface Origin {
  /** The symbol by which advice names the variable. */
  readonly variable: Term;
  /** The advice of the quantifier that bound it. */
  readonly advice: Advice;
}

/** The origins of `forall` terms, and of the symbols with which they have been opened. */
export class Origins extends Map<Term, Origin> {
  /** Gives `heir` the origin of `source`, unless it has one already, and returns it. */
  pass(source: Term, heir: Term): Term {
    const origin = this.get(source);
    if (origin && !this.has(heir)) this.set(heir, origin);
    return heir;
  }
}
