import type { Context } from "../procedures/procedure";
import { Search } from "./search";

/**
 * Completes a context with the means to make more solvers. Procedures get their solvers this way,
 * so they never import the loop that calls them.
 */
export function contextOf(parts: Omit<Context, "solver">): Context {
  const context: Context = { ...parts, solver: () => new Search(context) };
  return context;
}
