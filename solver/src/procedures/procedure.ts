/**
 * The two ways in which a decision method plugs into the engine.
 *
 * A procedure works inside the refinement loop (engine/refinement.ts). It claims terms, whose
 * values the SAT core then guesses freely. Each model of the SAT core is a candidate. The procedure
 * checks those of its terms that are relevant there, and rejects a wrong guess by adding a lemma.
 * Lemmas are valid and come with their facts, so the loop is certified whatever the procedure does
 * to find them.
 *
 * A rival works beside the loop (engine/race.ts). It tries to decide the whole check in another
 * way, and takes turns with the loop until one of them has a verdict.
 */
import type { BitSolver } from "../bitblast/bit-solver";
import type { Bits } from "../bitblast/circuits";
import type { Fact, Goal, Sequent } from "../proof/facts";
import type { Rewriter } from "../simplify/rewriter";
import type { Sort } from "../term/sorts";
import type { Term } from "../term/terms";
import type { Effort } from "./effort";
import type { Host, Limits } from "./limits";
import type { Options } from "./options";

/** What every part of an engine shares. The rewriter also holds the terms, proof and lemmas. */
export interface Context {
  readonly options: Options;
  readonly host: Host;
  readonly limits: Limits;
  readonly rewriter: Rewriter;
  readonly effort: Effort;
  /** Adds to a statistic. */
  count(name: string, amount?: number): void;
  /** A new solver, perhaps with other options, for a procedure's own question. The caller releases it. */
  solver(changes?: Partial<Options>): Solver;
}

/** Gives a symbol a term with its value, or nothing if any value will do. */
export type Model = (symbol: Term) => Term | undefined;

export type Verdict =
  | { readonly status: "sat"; readonly model: Model }
  /** `fact` concludes false, and `used` holds the tracked goals on which it rests. */
  | { readonly status: "unsat"; readonly fact: Fact; readonly used: readonly Goal[] };

/** Decides simplified goals. */
export interface Solver {
  /**
   * Decides the goals of the outermost scope, those of the inner scopes, and the tracked ones, all
   * together. An `unsat` lists the tracked goals that it needs, and may use the others without
   * listing them.
   */
  run(
    permanent: readonly Goal[],
    scoped: readonly Goal[],
    tracked: readonly Goal[],
  ): Generator<void, Verdict>;
  /** Frees the SAT core. */
  release(): void;
}

/** A model of the abstraction, which procedures examine. */
export interface Candidate {
  /**
   * The value of any closed term of core operators that is no array. Asking makes the term relevant:
   * the claimed terms that its value rests on will be checked in this round too.
   */
  value(term: Term): bigint;
  /** Like `value` for a formula. */
  holds(formula: Term): boolean;
  /** Makes relevant a term without bits that another procedure answers for, such as an integer read. */
  require(term: Term): void;
  /** During `check`: has the next procedure that claims one of the caller's terms check it too. */
  handOn(term: Term): void;
  /** For each value of a declared sort, in order, a term of the problem that has it. */
  termsOf(sort: Sort): readonly Term[];
  /** Adds a valid lemma, as it is, and so rejects the candidate. It should be false in it. */
  learn(lemma: Sequent): void;
  /**
   * Like `learn`, and in every later candidate a literal that satisfies the lemma is relevant. A lemma
   * with equations between terms without bits needs that, or no procedure would make them true.
   */
  watch(lemma: Sequent): void;
  /** Has the next search try first for a model in which the formula holds. */
  suggest(formula: Term): void;
  /** Tells that `valueFor` has changed an answer. The procedures that use values then start again. */
  reconsider(): void;
  /**
   * Builds the circuit of a claimed term, which is then no longer claimed, and rejects the
   * candidate.
   */
  expand(term: Term): void;
  /** During `check`: takes the caller's terms that have become relevant since, to check them too. */
  more(): readonly Term[];
  /** The claimed terms that have been found relevant so far. */
  relevantTerms(): readonly Term[];
  /** The formulas that are being decided, without the lemmas. */
  roots(): readonly Term[];
  /** Whether the candidate has been rejected. */
  readonly rejected: boolean;
}

/** One procedure's work on one candidate. */
export interface Examination {
  /** Checks claimed terms that have turned out relevant. It is called again as more do. */
  check(terms: readonly Term[]): Iterable<void> | void;
  /**
   * Called when every relevant term has passed, with the model so far, and again if that made more
   * terms relevant. Work that takes long yields now and then.
   */
  finish?(model: Model): Iterable<void> | void;
  /** The value of a term without bits, if this procedure gives the values of its sort. */
  valueFor?(term: Term): bigint | undefined;
  /** What `Candidate.termsOf` gives, if this procedure gives the values of the sort. */
  termsOf?(sort: Sort): readonly Term[] | undefined;
  /** The value that the procedure gives a symbol, in place of its bits or an earlier procedure's. */
  readonly interpret?: Model;
}

/** Responsible for the terms that it claims, whose bits the SAT core guesses freely. */
export interface Procedure {
  /** Told of each formula before it is bit-blasted, assertions first and then lemmas. */
  notice?(formula: Term): void;
  /**
   * Whether it takes responsibility for a closed term that has bits or was required. It is asked
   * once about each, outermost first.
   */
  claims?(term: Term): boolean;
  /** Asked about a product, quotient or remainder that nobody has claimed, with its operands' bits. */
  claimsCircuit?(term: Term, x: Bits, y: Bits): boolean;
  examine(candidate: Candidate): Examination;
}

/** Makes a procedure for one SAT core, unless the options turn it off. */
export type ProcedureFactory = (context: Context, bits: BitSolver) => Procedure | undefined;

/** The goals of one check, as a rival sees them. */
export interface Problem {
  /** A refutation may use any untracked goal, but must list the tracked ones that it uses. */
  readonly untracked: () => readonly Goal[];
  readonly tracked: readonly Goal[];
  /** A search for these very goals, by a new solver with other options. */
  solveWith(changes: Partial<Options>): Generator<void, Verdict>;
}

/** A rival's search. It gives nothing if it cannot decide the goals. */
export interface Attempt {
  readonly search: Generator<void, Verdict | undefined>;
  /** Its effort at first, as a multiple of the main search's. `Infinity` puts it in place of all others. */
  readonly share: number;
  /** The effort after which that share has halved. */
  readonly patience?: number;
}

/** Another way to decide a whole check, which takes turns with the refinement loop. */
export interface Rival {
  readonly name: string;
  /** The effort that the main search has to itself before this starts. */
  readonly after: number;
  /** Gives nothing if the options turn it off, or if the problem does not suit it. */
  start(context: Context, problem: Problem): Attempt | undefined;
}
