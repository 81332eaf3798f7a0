import { arrays } from "./arrays";
import type { ProcedureFactory } from "./procedure";
import { arithmetic } from "./arithmetic/procedure";
import { quantifiers } from "./quantifiers/procedure";
import { unconstrained } from "./unconstrained/procedure";

/** In order: a term is the first claimant's, and a procedure checks only what those before it passed. */
export const PROCEDURES: readonly ProcedureFactory[] = [
  unconstrained,
  arithmetic,
  arrays,
  quantifiers,
];
