/**
 * Some procedures put questions to a solver of their own. They get it from the context that is made
 * here, and so never import the loop that calls them.
 */
import { Effort } from "../procedures/effort";
import type { Context } from "../procedures/procedure";
import { Search } from "./search";

/** Completes a context with the means to make more solvers, which all count the same effort. */
export function contextOf(
  parts: Omit<Context, "solver" | "effort">,
  effort: Effort = new Effort(parts.rewriter.terms.meter),
): Context {
  const solver: Context["solver"] = (changes) =>
    new Search(
      changes
        ? contextOf({ ...parts, options: { ...parts.options, ...changes } }, effort)
        : context,
    );
  const context: Context = { ...parts, effort, solver };
  return context;
}
