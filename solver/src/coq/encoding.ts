/** Writes numbers as the arrays of machine integers that the library's Encoding.v reads. */
import { NAMES, Op } from "../term/operators";
import { isArray, type Sort } from "../term/sorts";
import { type Term, type Terms, TRUE } from "../term/terms";
import { Macros } from "./macros";
import { operatorTable } from "./operators";

const WORD_BITS = 60;
const MOST_IN_A_WORD = 7;
const DIGIT_BITS = 30;
const NUMBERS_A_PIECE = 16_000;
const WORDS_A_LINE = 5;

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

/** A number, or the widths of an array's indices and elements. */
export type Integer = number | bigint | readonly [Integer, Integer];

export function encoded(integer: Integer): number[] {
  if (typeof integer === "object") return [0, ...integer.flatMap(encoded)];
  if (integer < 2 ** DIGIT_BITS) return [Number(integer) + 2];
  const binary = integer.toString(2);
  const digits: number[] = [];
  for (let end = binary.length; end > 0; end -= DIGIT_BITS) {
    digits.push(parseInt(binary.slice(Math.max(0, end - DIGIT_BITS), end), 2));
  }
  return flattened([1, digits]);
}

export function widthOf(terms: Terms, sort: Sort): Integer {
  if (!isArray(sort)) return sort;
  return [widthOf(terms, terms.sorts.index(sort)), widthOf(terms, terms.sorts.element(sort))];
}

/** The `p` and `q` of a term's operator, as Syntax.v describes them. */
export function numbersOf(terms: Terms, term: Term): readonly [Integer, Integer] {
  const own = widthOf(terms, terms.sort(term));
  const [first, second] = terms.operands(term).map((it) => widthOf(terms, terms.sort(it)));
  switch (terms.op(term)) {
    case Op.Symbol:
    case Op.Ite:
      return [own, 0];
    case Op.Constant:
      return [own, terms.value(term)];
    case Op.Bound:
      return [own, terms.loose(term) - 1];
    case Op.Equal:
      return [first, 0];
    case Op.Concat:
      return [first, second];
    case Op.Extract:
      return [terms.high(term), terms.low(term)];
    case Op.SignExtend:
      return [first, terms.width(term) - terms.width(terms.operand(term, 0))];
    case Op.Lambda:
      return own as [Integer, Integer];
    default:
      return typeof first === "object" ? first : [first, 0];
  }
}

export function termPieces(terms: Terms): readonly string[] {
  const operators = operatorTable();
  const pieces = new Pieces();
  const macros = new Macros(terms);
  for (let place = 1 as Term; place < terms.size; place++) {
    // No step names a macro, so any term can keep its place.
    const term = macros.hasVastPart(place) ? TRUE : place;
    pieces.add(
      operators.get(NAMES[terms.op(term)])!.code,
      ...numbersOf(terms, term).flatMap(encoded),
      terms.operands(term),
      ...encoded(widthOf(terms, terms.sort(term))),
      ...encoded(terms.loose(term)),
    );
  }
  return pieces.finish();
}
