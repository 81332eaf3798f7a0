import { arrays } from "../procedures/arrays";
import type { ProcedureFactory, Rival } from "../procedures/procedure";
import { arithmetic } from "../procedures/arithmetic/procedure";
import { bitsAsIntegers } from "../procedures/integers/beside";
import { integers } from "../procedures/integers/procedure";
import { quantifiers } from "../procedures/quantifiers/procedure";
import { unconstrained } from "../procedures/unconstrained/procedure";

/** In order: a term is the first claimant's, and a procedure checks only what those before it passed. */
export const PROCEDURES: readonly ProcedureFactory[] = [
  unconstrained,
  arithmetic,
  integers,
  arrays,
  quantifiers,
];

/** The searches that may run beside the refinement loop. */
export const RIVALS: readonly Rival[] = [bitsAsIntegers];
