/**
 * The theories that tsbtor lacks, and the names by which a script shows that it uses one.
 *
 * A command that uses such a theory is not a mistake of its author: it means something, and what
 * it means is lost when the command is refused. So the error names the theory, and is of a class
 * of its own, by which the interpreter knows that a later `sat` would be about another problem.
 * The tables are asked only about names that the script has not declared.
 *
 * Real scripts often start with definitions that need such a theory and are never used. A
 * declaration or a definition asserts nothing, so it is passed over, and its uses are refused.
 */
import { excerpt, InputError, type Place } from "../text/source";

/** A command was refused because it uses a theory that tsbtor lacks. */
export class MissingTheory extends InputError {
  constructor(
    place: Place,
    reason: string,
    readonly theory: string,
  ) {
    super(place, `${reason}: tsbtor lacks the theory of ${theory}`);
  }
}

type Table = readonly (readonly [theory: string, names: RegExp])[];

const SORTS: Table = [
  ["reals", /^Real$/],
  ["floating point", /^(RoundingMode|FloatingPoint|Float(16|32|64|128))$/],
  ["strings", /^(String|RegLan|RegEx|Char|Unicode)$/],
  ["sequences", /^Seq$/],
  ["sets", /^(Set|FiniteSet|Relation)$/],
  ["bags", /^(Bag|Table)$/],
  ["built-in tuples", /^(Tuple|UnitTuple|Nullable)$/],
  ["recursive datatypes", /^List$/],
  ["finite fields", /^FiniteField$/],
];

const SYMBOLS: Table = [
  ["powers and bitwise operators on integers", /^(\^|iand|int\.\w+)$/],
  ["reals", /^(\/|to_real|to_int|is_int|real\.pi|exp|sqrt|(arc)?(sin|cos|tan|csc|sec|cot))$/],
  ["floating point", /^(fp|fp\..+|to_fp(_unsigned)?|[-+](oo|zero)|NaN)$/],
  ["floating point", /^(RN[EA]|RT[PNZ]|roundNearestTiesTo(Even|Away))$/],
  ["floating point", /^roundToward(Positive|Negative|Zero)$/],
  ["strings", /^((str|re)\..+|char)$/],
  ["sequences", /^seq\..+$/],
  ["sets", /^(set|rel)\..+$/],
  ["bags", /^(bag|(bag|table)\..+)$/],
  ["built-in tuples", /^(tuple|(tuple|nullable)\..+)$/],
  ["updates of fields", /^update(-field)?$/],
  ["finite fields", /^(ff\..+|ff-?\d+)$/],
  ["separation logic", /^(sep|pto|wand|sep\.(emp|nil))$/],
];

const LITERALS: Table = [
  ["reals", /^-?\d+\.\d+$/],
  ["strings", /^"/],
  ["finite fields", /^#f\d+m\d+$/],
];

const COMMANDS: Table = [
  ["codatatypes", /^declare-codatatypes?$/],
  ["separation logic", /^declare-heap$/],
];

const TABLES = { sort: SORTS, symbol: SYMBOLS, literal: LITERALS, command: COMMANDS };

/** The error for a use of a name whose declaration was passed over. */
export function unreadName(name: string, theory: string, place: Place): MissingTheory {
  return new MissingTheory(place, `${excerpt(name)} cannot be used`, theory);
}

/** In these logics a numeral is a real. Those with integers too end in `IRA`. */
export function hasOnlyReals(logic: string): boolean {
  return /(LRA|NRA|RDL)T?$/.test(logic);
}

export function realNumeral(numeral: string, place: Place): MissingTheory {
  return new MissingTheory(place, `${excerpt(numeral)} is a real in this logic`, "reals");
}

/** The error for a word that belongs to a theory that tsbtor lacks. Nothing for any other word. */
export function missingTheory(
  role: keyof typeof TABLES,
  word: string,
  place: Place,
): MissingTheory | undefined {
  const row = TABLES[role].find(([, names]) => names.test(word));
  return row && new MissingTheory(place, `the ${role} ${excerpt(word)} is not supported`, row[0]);
}
