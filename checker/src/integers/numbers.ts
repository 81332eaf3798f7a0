// Integers of any size, within the limits. A few lines of repeated squaring ask for a number that
// fills the memory, and one operation on it cannot be interrupted. So each number that is read or
// computed is measured, and one that is too large ends the check without a verdict.
import { borrow, spend } from "../support/limits";
import { fail } from "../support/mismatch";

/** Room for the product of four of the widest bit-vectors. */
const MOST_BYTES = 2 ** 21;
const DIGITS_PER_BYTE = Math.log10(256);
const DIGITS_AT_ONCE = 2 ** 16;
const WORK_PER_DIGIT = 16;

function requireRoom(bytes: number): void {
  if (bytes > MOST_BYTES) throw new RangeError("an integer has more than 2^24 bits");
  borrow(bytes);
}

/** About how many bytes the number takes. */
export function bytesOf(n: bigint): number {
  return BigInt.asIntN(64, n) === n ? 8 : n.toString(16).length / 2;
}

/** The same number, once the limits have allowed for it. */
export function metered(n: bigint): bigint {
  requireRoom(bytesOf(n));
  return n;
}

/** Converting millions of digits at once takes seconds, so a long number is converted in halves. */
function valueOfDigits(digits: string): bigint {
  if (digits.length <= DIGITS_AT_ONCE) return BigInt(digits);
  const half = digits.length >> 1;
  const high = valueOfDigits(digits.slice(0, -half));
  const low = valueOfDigits(digits.slice(-half));
  spend(WORK_PER_DIGIT * digits.length);
  return high * 10n ** BigInt(half) + low;
}

/** The integer that decimal digits spell, with a minus sign or without. */
export function decimal(word: string): bigint {
  if (!/^-?\d+$/.test(word)) fail("an integer", word);
  requireRoom(word.length / DIGITS_PER_BYTE);
  return word[0] === "-" ? -valueOfDigits(word.slice(1)) : valueOfDigits(word);
}
