/**
 * The one place that knows of encodings. Editors on Windows save UTF-16 or add a byte-order mark, and
 * old files are Latin-1. What comes out is UTF-8 or Latin-1, which agree on all that has syntax.
 */

/** A whole text, or its pieces in order. A piece may be overwritten once the next is asked for. */
export type Source = string | Uint8Array | Iterable<string | Uint8Array>;

const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** The source's pieces as bytes, the first long enough to hold a byte-order mark. */
function* pieces(source: Source): Generator<Uint8Array> {
  let head: number[] | undefined = [];
  const whole = typeof source === "string" || ArrayBuffer.isView(source);
  for (const piece of whole ? [source] : source) {
    let bytes = typeof piece === "string" ? new TextEncoder().encode(piece) : piece;
    if (head) {
      const missing = 3 - head.length;
      head.push(...bytes.subarray(0, missing));
      if (head.length < 3) continue;
      yield Uint8Array.from(head);
      head = undefined;
      bytes = bytes.subarray(missing);
    }
    yield bytes;
  }
  if (head) yield Uint8Array.from(head);
}

/** Drops a byte-order mark, and turns UTF-16 into UTF-8. */
export function* chunks(source: Source): Generator<Uint8Array> {
  const rest = pieces(source);
  const head: Uint8Array = rest.next().value;
  const encoding = utf16Of(head);
  if (encoding === undefined) {
    const isMark = head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf;
    if (!isMark) yield head;
    yield* rest;
    return;
  }
  const decoder = new TextDecoder(encoding);
  const toUtf8 = (bytes: Uint8Array): Uint8Array =>
    new TextEncoder().encode(decoder.decode(bytes, { stream: true }));
  yield toUtf8(head);
  for (const bytes of rest) yield toUtf8(bytes);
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
