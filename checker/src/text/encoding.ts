/**
 * The one place that knows of encodings. Editors on Windows save UTF-16 or add a byte-order mark, and
 * old files are Latin-1. What comes out is UTF-8 or Latin-1, which agree on all that has syntax.
 */
import { spend } from "../support/limits";

/** A whole text, or its pieces in order. A piece may be overwritten once the next is asked for. */
export type Source = string | Uint8Array | Iterable<string | Uint8Array>;

const PIECE = 2 ** 16;
/** About what reading one byte of text costs. */
const WORK_PER_BYTE = 16;

const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const encoder = new TextEncoder();

/** The source as bytes. The pieces are small and metered, so the limits hold in every reader. */
function* pieces(source: Source): Generator<Uint8Array> {
  const isWhole = typeof source === "string" || ArrayBuffer.isView(source);
  for (const part of isWhole ? [source] : source) {
    spend(WORK_PER_BYTE);
    for (let start = 0, end = 0; start < part.length; start = end) {
      end = Math.min(start + PIECE, part.length);
      // The two halves of a surrogate pair must be encoded together.
      if (typeof part === "string" && part.codePointAt(end - 1)! > 0xffff) end++;
      spend(WORK_PER_BYTE * (end - start));
      if (typeof part === "string") yield encoder.encode(part.slice(start, end));
      else yield part.subarray(start, end);
    }
  }
}

/** Drops a byte-order mark, and turns UTF-16 into UTF-8. */
export function* chunks(source: Source): Generator<Uint8Array> {
  const rest = pieces(source);
  let head = new Uint8Array(0);
  for (let next; head.length < 3 && !(next = rest.next()).done;) {
    head = Uint8Array.from([...head, ...next.value]);
  }
  const encoding = utf16Of(head);
  if (encoding === undefined) {
    const isMarked = head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf;
    yield head.subarray(isMarked ? 3 : 0);
    return yield* rest;
  }
  const decoder = new TextDecoder(encoding);
  yield encoder.encode(decoder.decode(head, { stream: true }));
  for (const bytes of rest) yield encoder.encode(decoder.decode(bytes, { stream: true }));
}

/** Every format starts with an ASCII character, so a zero byte beside it tells UTF-16 as a mark does. */
function utf16Of([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return undefined;
}

/** Reads bytes as UTF-8 if they are that, else as Latin-1. */
export function decode(bytes: Uint8Array): string {
  try {
    return utf8.decode(bytes);
  } catch {
    return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  }
}
