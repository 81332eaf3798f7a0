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
  const [a, b, c] = head;
  const little = (a === 0xff && b === 0xfe) || b === 0;
  if (little || (a === 0xfe && b === 0xff) || a === 0) {
    const decoder = new TextDecoder(little ? "utf-16le" : "utf-16be");
    for (const part of [[head], rest]) {
      for (const bytes of part) {
        yield new TextEncoder().encode(decoder.decode(bytes, { stream: true }));
      }
    }
    return;
  }
  if (a !== 0xef || b !== 0xbb || c !== 0xbf) yield head;
  yield* rest;
}

/** Reads bytes as UTF-8 if they are that, else as Latin-1. */
export function decode(bytes: Uint8Array): string {
  try {
    return utf8.decode(bytes);
  } catch {
    return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  }
}
