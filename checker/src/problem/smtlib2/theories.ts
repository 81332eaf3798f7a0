/**
 * The theories that the checker lacks, such as reals, strings and floating point.
 *
 * Real scripts often start with definitions that need one of them and are never used. A declaration
 * or a definition asserts nothing, so it can be passed over, as long as every use of its name is
 * refused. That is sound whatever the fault was. The patterns below only tell such a theory from a
 * mistake, which still makes the file unreadable.
 */
import { brief, Mismatch } from "../../support/mismatch";

export class MissingTheory extends Mismatch {}

const SORTS =
  "Int Real RoundingMode FloatingPoint Float\\d+ String RegLan RegEx Char Unicode Seq " +
  "Set FiniteSet Relation Bag Table Tuple UnitTuple Nullable List FiniteField";
const OPERATORS =
  "/ \\^ iand to_real to_int is_int exp sqrt (arc)?(sin|cos|tan|csc|sec|cot) " +
  "fp to_fp to_fp_unsigned char match is update tuple bag sep pto wand " +
  "(int|real|fp|str|re|seq|set|rel|bag|table|tuple|nullable|ff|sep)\\..+";
const CONSTANTS =
  '\\d+\\.\\d+ "[^]* #f\\d+m\\d+ ff-?\\d+ [-+](oo|zero) NaN R[NT][AENPZ] round[NT].+';

const FOREIGN = new RegExp(`^(${[SORTS, OPERATORS, CONSTANTS].join(" ").replaceAll(" ", "|")})$`);

/** Fails for a word of such a theory. The caller has found no meaning for it. */
export function refuseForeign(word: string): void {
  if (FOREIGN.test(word)) lackTheory(word);
}

export function lackTheory(found: string): never {
  throw new MissingTheory("a theory that the checker has", brief(found));
}

/** In these logics a numeral is a real. Those with integers too end in `IRA`. */
export function hasOnlyReals(logic: string): boolean {
  return /(LRA|NRA|RDL)T?$/.test(logic);
}
