import type { BitSolver } from "../../bitblast/bit-solver";
import { Op } from "../../term/operators";
import type { Term } from "../../term/terms";
import type { Context } from "../procedure";
import { Ages } from "./ages";
import { BoundOrder } from "./bounds";
import { Bridge } from "./bridge";
import type { Constraint } from "./constraint";
import { Decider } from "./decide";
import { Definitions } from "./definitions";
import { Disequality } from "./disequalities";
import { Refutations } from "./reasons";
import { Residues } from "./residues";
import type { Split } from "./splits";
import { Translations } from "./translations";

/** What the integer procedure keeps from one candidate to the next. */
export class Theory {
  /** The last value of each variable. The next search starts there, and often need not move. */
  readonly values = new Map<number, bigint>();
  /** For a variable, the atoms that were made to tell cases apart. They count wherever it does. */
  readonly splits = new Map<number, Set<Term>>();
  /** Comparisons of bit-vectors that tie bits to integers, and so must have their circuits. */
  readonly links = new Set<Term>();
  readonly ages = new Ages();
  readonly residues: Residues;
  readonly bounds: BoundOrder;
  readonly bridge: Bridge;
  readonly definitions: Definitions;
  readonly decider: Decider;
  readonly refutations: Refutations;
  private readonly translations: Translations;
  private readonly disequalities = new Map<Term, Disequality>();

  constructor(
    readonly context: Context,
    readonly bits: BitSolver,
  ) {
    const { rewriter } = context;
    this.translations = new Translations(context);
    this.residues = new Residues(rewriter);
    this.bounds = new BoundOrder(rewriter);
    this.bridge = new Bridge(rewriter, this.translations);
    this.definitions = new Definitions(rewriter, this.translations);
    this.decider = new Decider(context, (variable) => this.splits.get(variable)?.size ?? 0);
    this.refutations = new Refutations(rewriter);
  }

  /** What an atom's truth value says. A false equation is a `disequality` instead. */
  literal(atom: Term, holds: boolean): readonly Constraint[] {
    const { terms, proof } = this.context.rewriter;
    if (!terms.isInteger(terms.operand(atom, 0))) return this.bridge.literal(atom, holds);
    return this.translations.once(atom, holds ? "true" : "false", () => {
      const literal = holds ? atom : terms.not(atom);
      return [{ hypotheses: [literal], conclusion: literal, fact: proof.suppose(literal) }];
    });
  }

  disequality(equation: Term): Disequality {
    let disequality = this.disequalities.get(equation);
    if (!disequality) {
      disequality = new Disequality(this.context.rewriter, this.translations, equation);
      this.disequalities.set(equation, disequality);
    }
    return disequality;
  }

  /** The atom for a split. An atom that is new to the SAT core is false, so it names the unlikely case. */
  atomOf({ sum, bound, isLikely }: Split): Term {
    const { terms, integers } = this.context.rewriter;
    const term = integers.term(sum);
    return isLikely
      ? terms.make(Op.AtMost, terms.integer(bound + 1n), term)
      : terms.make(Op.AtMost, term, terms.integer(bound));
  }

  addSplit(variable: number, atom: Term): void {
    this.splits.set(variable, (this.splits.get(variable) ?? new Set()).add(atom));
  }
}
