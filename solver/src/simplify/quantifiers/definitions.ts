/**
 * Finds the variables of a block that its body defines, as `x` in `∀x. x ≠ t ∨ p(x)`. The body only
 * matters where it is false, so this is the question that substitution answers for assertions: the
 * same passes run on the negated body, and may eliminate the block's variables only.
 */
import type { Fact, Goal, Proof } from "../../proof/facts";
import { NONE, type Term } from "../../term/terms";
import { collectSubterms } from "../../term/walk";
import { type Batch, type Replacement, Replacer } from "../pass";
import { flatten } from "../passes/flatten";
import { solveLinear, substitute } from "../passes/substitute";
import type { Rewriter } from "../rewriter";
import { Transformer } from "../transformer";

/** Puts terms in the place of symbols, and rewrites nothing. */
export class Substitution extends Transformer {
  constructor(
    proof: Proof,
    poll: () => void,
    private readonly replacements: ReadonlyMap<Term, Replacement>,
  ) {
    super(proof, poll);
  }

  protected override shortcut(term: Term): Term {
    return this.replacements.get(term)?.to ?? NONE;
  }

  protected step(term: Term): Term {
    return term;
  }

  protected justify(term: Term): Fact {
    return this.replacements.get(term)!.fact;
  }
}

/**
 * The variables that a supposed formula defines, each with a term in which no such variable is left.
 * They are found by the passes that eliminate symbols, to which every other symbol is frozen.
 */
export function definitions(
  rewriter: Rewriter,
  poll: () => void,
  variables: readonly Term[],
  supposed: Term,
): Map<Term, Replacement> {
  const { terms, proof, settings } = rewriter;
  const free = new Set(variables);
  const found = new Map<Term, Replacement>();
  // The variables are in order of age, and no term is older than its operands.
  const isFrozen = (term: Term): boolean =>
    term < variables[0] || (terms.arity(term) === 0 && !free.has(term));
  const replacer = (): Replacer => new Replacer(batch, (term) => found.get(term));
  const batch: Batch = {
    rewriter,
    poll,
    isFrozen,
    subterms: (goals) =>
      collectSubterms(
        terms,
        goals.map((goal) => goal.formula),
        isFrozen,
      ),
    *eliminate(goals, replacements) {
      for (const [symbol, replacement] of replacements) found.set(symbol, replacement);
      return (yield* replacer().all(goals)) ?? [...goals];
    },
  };
  let goals: readonly Goal[] | undefined = [
    rewriter.goal({ formula: supposed, fact: proof.suppose(supposed) }),
  ];
  while (goals) {
    const flat: Goal[] = terms.meter.finish(flatten(goals, rewriter));
    goals = terms.meter.finish(substitute.run(flat, batch));
    if (!goals && solveLinear.enabled(settings))
      goals = terms.meter.finish(solveLinear.run(flat, batch));
  }
  const resolver = replacer();
  return new Map(
    [...found.keys()].map((x) => [x, { to: resolver.apply(x), fact: resolver.equation(x)! }]),
  );
}
