/**
 * Applies the narrowing of `scope.ts` to every quantifier of a formula. Inner blocks come first,
 * since what they give up may let an outer one be split. The results are equations that hold in
 * every scope, so they are remembered.
 */
import type { Fact } from "../../proof/facts";
import { forall } from "../../term/binders";
import { NONE, type Term } from "../../term/terms";
import type { Rewriter } from "../rewriter";
import { Transformer } from "../transformer";
import { Blocks } from "./blocks";
import { Narrower } from "./scope";

/** Blocks that lie deeper inside others are left as they are. */
const MAX_DEPTH = 64;

const shared = new WeakMap<Rewriter, Simplifier>();

/**
 * Narrows the scope of each quantifier in a rewritten term, innermost first. A block is opened
 * before the work and closed after it, so that no step is taken under a binder.
 */
export class Simplifier extends Transformer {
  private readonly blocks: Blocks;
  private readonly narrower: Narrower;
  private readonly facts = new Map<Term, Fact>();
  private readonly narrowest = new Set<Term>();
  private depth = 0;

  private constructor(
    private readonly rewriter: Rewriter,
    poll: () => void,
  ) {
    super(rewriter.proof, poll);
    this.blocks = Blocks.of(rewriter);
    this.narrower = new Narrower(rewriter, poll);
  }

  static of(rewriter: Rewriter, poll: () => void): Simplifier {
    let simplifier = shared.get(rewriter);
    if (!simplifier) shared.set(rewriter, (simplifier = new Simplifier(rewriter, poll)));
    return simplifier;
  }

  protected override shortcut(term: Term): Term {
    const { blocks } = this;
    if (!blocks.isQuantified(term) || this.narrowest.has(term)) return term;
    if (!blocks.isBlock(term)) return NONE;
    if (this.depth === MAX_DEPTH) return term;
    this.depth++;
    try {
      return this.narrow(term);
    } finally {
      this.depth--;
    }
  }

  protected step(term: Term): Term {
    return this.rewriter.apply(term);
  }

  protected justify(term: Term): Fact {
    return this.facts.get(term) ?? this.rewriter.equation(term)!;
  }

  private narrow(formula: Term): Term {
    const { rewriter, terms, proof, blocks } = this;
    const { lemmas } = rewriter;
    const block = blocks.open(formula);
    const { variables } = block;
    const body = this.apply(block.body);
    const closure = this.narrower.closure(variables, body);
    const whole = forall(terms, variables, block.body);
    if (closure.formula === whole) return formula;
    const result = rewriter.apply(closure.formula);
    for (const part of blocks.outermost([result])) this.narrowest.add(part);
    const fact = proof.later(() => {
      const inner = this.equation(block.body);
      const forward = closure.close([formula], proof.convert(body, block.fact, inner));
      const opened = proof.convert(block.body, closure.opened, inner);
      const backward = blocks.close(block, opened);
      const same = lemmas.equivalence(formula, closure.formula, forward, backward);
      return proof.trans(formula, result, [same, rewriter.equation(closure.formula)]);
    });
    if (proof.recording) this.facts.set(formula, fact);
    return result;
  }
}
