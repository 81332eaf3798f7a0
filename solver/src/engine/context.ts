/**
 * Some procedures put questions to a solver of their own. They get it from the context that is made
 * here, and so never import the loop that calls them.
 */
import { Lemmas } from "../bitblast/lemmas";
import { Effort } from "../procedures/effort";
import type { Options } from "../procedures/options";
import type { Context } from "../procedures/procedure";
import { Proof } from "../proof/facts";
import { Rewriter } from "../simplify/rewriter";
import { Search } from "./search";

type Parts = Omit<Context, "solver" | "effort">;

/** Completes a context with the means to make more solvers, which all count the same effort. */
export function contextOf(
  parts: Parts,
  effort: Effort = new Effort(parts.rewriter.terms.meter),
): Context {
  const solver: Context["solver"] = (changes) =>
    new Search(changes ? contextOf(changed(parts, changes), effort) : context);
  const context: Context = { ...parts, effort, solver };
  return context;
}

/** A solver that is told to produce no proofs gets a rewriter of its own, which records nothing. */
function changed(parts: Parts, changes: Partial<Options>): Parts {
  const options = { ...parts.options, ...changes };
  if (changes.produceProofs !== false) return { ...parts, options };
  const lemmas = new Lemmas(new Proof(parts.rewriter.terms, false));
  return { ...parts, options, rewriter: new Rewriter(lemmas, options, parts.limits.poll) };
}
