/**
 * Writes terms and steps as the arrays of machine integers that the library's Encoding.v reads. Coq
 * takes far longer to parse and check a certificate written as ordinary data than to replay it, so
 * everything is flattened to numbers, packed into words, and decoded inside Coq's virtual machine.
 */
import { NAMES, Op } from "../term/operators";
import { isDeclared, type Sort, type Sorts } from "../term/sorts";
import { type Term, type Terms, TRUE } from "../term/terms";
import { Macros } from "./macros";
import { operatorTable } from "./operators";
import { equatesMaps, type Integer, isMap, placeOf, widthOf } from "./sorts";

const WORD_BITS = 60;
const MOST_IN_A_WORD = 7;
const DIGIT_BITS = 30;
const NUMBERS_A_PIECE = 16_000;
const WORDS_A_LINE = 5;

/** What the first number of an integer or a sort announces. From `Small` up it is the value itself. */
enum Tag {
  ArrayWidth,
  Digits,
  Negated,
  OtherSort,
  Small,
}

/** In the order of `nested_sort` in Encoding.v. */
enum OtherSort {
  Claim,
  Declared,
  Map,
}

/** The operators on values that are not numbers, in the order of `former` in Syntax.v. */
enum Former {
  Equals,
  Same,
  Pick,
  Read,
  Write,
  All,
  Differ,
  Counter,
}

const ON_MAPS = new Map([
  [Op.Select, Former.Read],
  [Op.Store, Former.Write],
  [Op.Forall, Former.All],
  [Op.Diff, Former.Differ],
  [Op.Witness, Former.Counter],
]);

/** A list is its length and then its items. */
export type Item = number | readonly number[];

export function flattened(items: readonly Item[], numbers: number[] = []): number[] {
  for (const item of items) {
    if (typeof item === "number") numbers.push(item);
    else {
      numbers.push(item.length);
      for (const number of item) numbers.push(number);
    }
  }
  return numbers;
}

/** Coq's time goes by the number of literals, so each holds as many numbers as fit. */
export function piece(numbers: readonly number[]): string {
  let text = "[|";
  for (let at = 0, words = 0; at < numbers.length; words++) {
    let count = 0;
    for (let most = 0; count < MOST_IN_A_WORD && at + count < numbers.length; count++) {
      most = Math.max(most, numbers[at + count]);
      if (most >= 2 ** Math.floor(WORD_BITS / (count + 1))) break;
    }
    const bits = BigInt(Math.floor(WORD_BITS / count));
    let word = 0n;
    for (const end = at + count; at < end; at++) word = (word << bits) | BigInt(numbers[at]);
    text += `${words === 0 ? "" : ";"}${words % WORDS_A_LINE === 0 ? "\n" : ""}`;
    text += `0x${((word << 3n) | BigInt(count)).toString(16)}`;
  }
  return `${text}|0|]`;
}

/** Cuts a sequence of records into pieces, each of which starts with how many it holds. */
export class Pieces {
  private readonly texts: string[] = [];
  private numbers = [0];

  add(...items: Item[]): void {
    flattened(items, this.numbers)[0]++;
    if (this.numbers.length >= NUMBERS_A_PIECE) this.finish();
  }

  finish(): readonly string[] {
    if (this.numbers[0] > 0) this.texts.push(piece(this.numbers));
    this.numbers = [0];
    return this.texts;
  }
}

export function encoded(integer: Integer): number[] {
  if (typeof integer === "object") return [Tag.ArrayWidth, ...integer.flatMap(encoded)];
  if (integer < 0) return [Tag.Negated, ...encoded(-integer)];
  if (integer < 2 ** DIGIT_BITS) return [Number(integer) + Tag.Small];
  const binary = integer.toString(2);
  const digits: number[] = [];
  for (let end = binary.length; end > 0; end -= DIGIT_BITS) {
    digits.push(parseInt(binary.slice(Math.max(0, end - DIGIT_BITS), end), 2));
  }
  return flattened([Tag.Digits, digits]);
}

export function encodedSort(sorts: Sorts, sort: Sort): number[] {
  if (isDeclared(sort)) return [Tag.OtherSort, OtherSort.Declared, placeOf(sort)];
  if (!isMap(sorts, sort)) return encoded(widthOf(sorts, sort));
  const parts = [sorts.index(sort), sorts.element(sort)];
  return [Tag.OtherSort, OtherSort.Map, ...parts.flatMap((part) => encodedSort(sorts, part))];
}

/** The operator and its two sorts, if the term has an operand that is not a number. */
export function formerOf(terms: Terms, term: Term): [Former, Sort, Sort] | undefined {
  const { sorts } = terms;
  const op = terms.op(term);
  if (op === Op.Equal || op === Op.Ite) {
    const sort = terms.sort(terms.operand(term, 1));
    if (!isDeclared(sort) && !isMap(sorts, sort)) return undefined;
    return [op === Op.Equal ? Former.Equals : Former.Pick, sort, sort];
  }
  if (!ON_MAPS.has(op)) return undefined;
  const sort = terms.sort(terms.operand(term, 0));
  return isMap(sorts, sort)
    ? [ON_MAPS.get(op)!, sorts.index(sort), sorts.element(sort)]
    : undefined;
}

/** The `p` and `q` of a term's operator, as Syntax.v describes them. */
export function numbersOf(terms: Terms, term: Term): readonly [Integer, Integer] {
  const { sorts } = terms;
  const own = widthOf(sorts, terms.sort(term));
  const [first, second] = terms.operands(term).map((it) => widthOf(sorts, terms.sort(it)));
  switch (terms.op(term)) {
    case Op.Symbol:
      return [0, 0];
    case Op.Ite:
    case Op.ToVector:
      return [own, 0];
    case Op.Constant:
    case Op.Numeral:
      return [own, terms.value(term)];
    case Op.Bound:
      return [0, terms.loose(term) - 1];
    case Op.Equal:
      return [first, 0];
    case Op.Concat:
      return [first, second];
    case Op.Extract:
      return [terms.high(term), terms.low(term)];
    case Op.SignExtend:
      return [first, terms.width(term) - terms.width(terms.operand(term, 0))];
    case Op.Lambda:
      return isMap(sorts, terms.sort(term)) ? [0, 0] : (own as [Integer, Integer]);
    default:
      return typeof first === "object" ? first : [first, 0];
  }
}

export function termPieces(terms: Terms, isClassical: boolean): readonly string[] {
  const { sorts } = terms;
  const operators = operatorTable();
  const pieces = new Pieces();
  const macros = new Macros(terms);
  const operatorOf = (term: Term, isClaim: boolean): number[] => {
    const sorted = formerOf(terms, term);
    if (sorted === undefined) {
      const { code } = operators.get(NAMES[terms.op(term)])!;
      return [code, ...numbersOf(terms, term).flatMap(encoded)];
    }
    const [former, ...both] = sorted;
    return [
      operators.size + (isClaim ? Former.Same : former),
      ...both.flatMap((sort) => encodedSort(sorts, sort)),
      ...[0, 0].flatMap(encoded),
    ];
  };
  for (let place = 1 as Term; place < terms.size; place++) {
    // No step names a macro, so any term can keep its place.
    const term = macros.hasVastPart(place) ? TRUE : place;
    const isClaim = !isClassical && equatesMaps(terms, term);
    pieces.add(
      ...operatorOf(term, isClaim),
      terms.operands(term),
      ...(isClaim ? [Tag.OtherSort, OtherSort.Claim] : encodedSort(sorts, terms.sort(term))),
      ...encoded(terms.loose(term)),
    );
  }
  return pieces.finish();
}
