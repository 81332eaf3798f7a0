/** The one place that knows of encodings and line ends. Readers see UTF-8 or Latin-1, with LF. */

/** Gives the next piece of an input, waiting for it if need be; nothing at the end. */
export type Pieces = () => Uint8Array | undefined;

const LF = 10;
const CR = 13;

/** An input that is all there already. */
export function whole(content: Uint8Array | string): Pieces {
  let rest: Uint8Array | undefined =
    typeof content === "string" ? new TextEncoder().encode(content) : content;
  return () => {
    const piece = rest;
    rest = undefined;
    return piece;
  };
}

/** Drops a byte-order mark, turns UTF-16 into UTF-8, and CR and CRLF into LF. */
export function normalised(pieces: Pieces): Pieces {
  let decode: ((piece: Uint8Array) => Uint8Array) | undefined;
  let afterReturn = false;
  return () => {
    let piece = pieces();
    if (piece === undefined) return undefined;
    if (decode === undefined) {
      piece = atLeast(3, piece, pieces);
      decode = decoderFor(piece);
      if (piece[0] === 0xef && piece[1] === 0xbb && piece[2] === 0xbf) piece = piece.subarray(3);
    }
    piece = decode(piece);
    if (piece.length === 0) return piece;
    const start = afterReturn && piece[0] === LF ? 1 : 0;
    afterReturn = piece[piece.length - 1] === CR;
    return withLineFeeds(piece.subarray(start));
  };
}

/** The first piece, with as many of the next as it takes to have `length` bytes. */
export function atLeast(length: number, first: Uint8Array, pieces: Pieces): Uint8Array {
  let head = first;
  while (head.length < length) {
    const more = pieces();
    if (more === undefined) break;
    const joined = new Uint8Array(head.length + more.length);
    joined.set(head);
    joined.set(more, head.length);
    head = joined;
  }
  return head;
}

/** Every format starts with an ASCII character, so a zero byte beside it tells UTF-16. */
function decoderFor([first, second]: Uint8Array): (piece: Uint8Array) => Uint8Array {
  const little = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const big = (first === 0xfe && second === 0xff) || (first === 0 && second > 0);
  if (!little && !big) return (piece) => piece;
  const decoder = new TextDecoder(little ? "utf-16le" : "utf-16be");
  return (piece) => new TextEncoder().encode(decoder.decode(piece, { stream: true }));
}

function withLineFeeds(piece: Uint8Array): Uint8Array {
  if (!piece.includes(CR)) return piece;
  const result = new Uint8Array(piece.length);
  let length = 0;
  for (let i = 0; i < piece.length; i++) {
    result[length++] = piece[i] === CR ? LF : piece[i];
    if (piece[i] === CR && piece[i + 1] === LF) i++;
  }
  return result.subarray(0, length);
}

let utf8: TextDecoder | undefined;

/** The text of some bytes: as UTF-8 if they are valid UTF-8, and as Latin-1 otherwise. */
export function textOf(bytes: Uint8Array, start: number, end: number): string {
  // For a few characters, a call to the decoder costs more than the decoding.
  if (end - start < 64) {
    const codes = new Array<number>(end - start);
    let at = start;
    for (; at < end && bytes[at] < 0x80; at++) codes[at - start] = bytes[at];
    if (at === end) return String.fromCharCode(...codes);
  }
  try {
    utf8 ??= new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
    return utf8.decode(bytes.subarray(start, end));
  } catch {
    return Array.from(bytes.subarray(start, end), (byte) => String.fromCharCode(byte)).join("");
  }
}
