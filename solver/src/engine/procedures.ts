/** Where procedures and rivals are registered. procedures/procedure.ts explains both. */
import { arithmetic } from "../procedures/arithmetic/procedure";
import { arrays } from "../procedures/arrays";
import { datatypes } from "../procedures/datatypes/procedure";
import { equality } from "../procedures/equality/procedure";
import { integersAsBits, integersAsBitsOnly } from "../procedures/boxes/rival";
import { bitsAsIntegers } from "../procedures/integers/beside";
import { integers } from "../procedures/integers/procedure";
import type { ProcedureFactory, Rival } from "../procedures/procedure";
import { finiteModels } from "../procedures/quantifiers/finite/sizes";
import { quantifiers } from "../procedures/quantifiers/procedure";
import { unconstrained } from "../procedures/unconstrained/procedure";

/**
 * The order matters: a term belongs to the first procedure that claims it, and a procedure checks a
 * candidate only once those before it have found nothing wrong.
 */
export const PROCEDURES: readonly ProcedureFactory[] = [
  unconstrained,
  arithmetic,
  equality,
  datatypes,
  integers,
  arrays,
  quantifiers,
];

/** The searches that may run beside the refinement loop. */
export const RIVALS: readonly Rival[] = [
  finiteModels,
  bitsAsIntegers,
  integersAsBits,
  integersAsBitsOnly,
];
