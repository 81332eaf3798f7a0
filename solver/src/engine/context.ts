import { Effort } from "../procedures/effort";
import type { Context } from "../procedures/procedure";
import { Search } from "./search";

/**
 * Completes a context with the means to make more solvers. Procedures get their solvers this way,
 * so they never import the loop that calls them.
 */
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
