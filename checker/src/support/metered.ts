// The inputs of a check, metered, so that the limits hold in every reader without its help.
import type { Source } from "../text/encoding";
import { borrow, spend } from "./limits";

const PIECE = 2 ** 16;
/** About what reading one byte of text costs, and what one event of a problem leaves behind. */
const WORK_PER_BYTE = 16;
const BYTES_PER_EVENT = 64;

function endsInHalfACharacter(text: string): boolean {
  return /[\ud800-\udbff]/.test(text[text.length - 1]);
}

/** The same text, in small pieces. */
export function* meteredText(source: Source): Generator<string | Uint8Array> {
  const isWhole = typeof source === "string" || ArrayBuffer.isView(source);
  for (const part of isWhole ? [source] : source) {
    spend(WORK_PER_BYTE);
    let start = 0;
    while (start < part.length) {
      const end = start + PIECE;
      let piece = typeof part === "string" ? part.slice(start, end) : part.subarray(start, end);
      if (typeof piece === "string" && endsInHalfACharacter(piece)) {
        piece = part.slice(start, end + 1);
      }
      spend(WORK_PER_BYTE * piece.length);
      yield piece;
      start += piece.length;
    }
  }
}

/** The same events. A short text such as `(push 2000000000)` can stand for very many. */
export function* meteredEvents<T>(events: Iterable<T>): Generator<T, void> {
  for (const event of events) {
    borrow(BYTES_PER_EVENT);
    yield event;
  }
}
