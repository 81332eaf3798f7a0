/**
 * Compressed inputs and outputs. An input is known by its first bytes, whatever it is called, and is
 * unpacked whole before it is read. Node has gzip; xz and zstd come from libraries that hold the
 * reference decoders as WebAssembly, and that are loaded only when such data turns up.
 */
import type { Sink } from "@tsbtor/proofs-format/writer";
import { causeOf, errorCode, Failure } from "../failure";
import { builtin } from "./builtins";

export interface Compression {
  readonly name: string;
  /** The bytes with which such data starts, one character each. */
  readonly magic: string;
  /** Throws `TooLarge` as soon as it is known that the result has more than `most` bytes. */
  readonly unpack?: (data: Buffer, most: number) => Uint8Array[] | Promise<Uint8Array[]>;
}

class TooLarge extends Error {}

const XZ_MAGIC = "\xfd7zXZ\0";
const ZSTD_MAGIC = "\x28\xb5\x2f\xfd";

const COMPRESSIONS: readonly Compression[] = [
  { name: "gzip", magic: "\x1f\x8b", unpack: unpackGzip },
  { name: "xz", magic: XZ_MAGIC, unpack: unpackXz },
  { name: "zstd", magic: ZSTD_MAGIC, unpack: unpackZstd },
  // pzstd starts with a frame that holds only sizes.
  { name: "zstd", magic: "\x50\x2a\x4d\x18", unpack: unpackZstd },
  { name: "bzip2", magic: "BZh" },
];

/** The compression whose magic agrees with the first bytes of an input, however few those are. */
export function compressionLike(head: Uint8Array): Compression | undefined {
  const start = String.fromCharCode(...head.subarray(0, XZ_MAGIC.length));
  return COMPRESSIONS.find(({ magic }) => magic.startsWith(start) || start.startsWith(magic));
}

/** @param megabytes The limit on memory, or 0. A small file can unpack to any size. */
export async function unpacked(
  file: string,
  { name, unpack }: Compression,
  data: Buffer,
  megabytes: number,
): Promise<Uint8Array[]> {
  if (unpack === undefined) {
    throw new Failure(`${file}: this is ${name} data: unpack it first, or use gzip, xz or zstd`);
  }
  try {
    // For a moment the result is there twice: in the decoder, and as it is handed over.
    return await unpack(data, (megabytes * 2 ** 20) / 2 || Infinity);
  } catch (error) {
    if (error instanceof TooLarge) throw new Failure(`${file}: memory ran out while unpacking`);
    throw new Failure(`${file}: cannot undo ${name}: ${causeOf(error)}`);
  }
}

/** The last extensions of a name, in lower case: `A.SMT2.gz` has `smt2` and `gz`. */
export function splitName(name: string): { stem: string; extension: string; compression?: string } {
  const [, unpackedName, compression] = /^(.*?)(?:\.(gz|xz|zst|bz2))?$/is.exec(name)!;
  const [, stem, extension = ""] = /^(.*?)(?:\.(\w+))?$/s.exec(unpackedName)!;
  return { stem, extension: extension.toLowerCase(), compression: compression?.toLowerCase() };
}

const DAMAGED = "the data is damaged or cut short";

function unpackGzip(data: Buffer, most: number): Uint8Array[] {
  try {
    return [builtin("zlib").gunzipSync(data, most < 2 ** 32 ? { maxOutputLength: most } : {})];
  } catch (error) {
    throw errorCode(error) === "ERR_BUFFER_TOO_LARGE" ? new TooLarge() : error;
  }
}

async function unpackXz(data: Buffer, most: number): Promise<Uint8Array[]> {
  const { XzReadableStream } = await import("xz-decompress");
  const pieces: Uint8Array[] = [];
  let length = 0;
  for (const stream of xzStreams(data)) {
    const packed = new ReadableStream<Uint8Array>({
      start(controller) {
        controller.enqueue(stream);
        controller.close();
      },
    });
    try {
      const reader = new XzReadableStream(packed).getReader();
      for (let step = await reader.read(); !step.done; step = await reader.read()) {
        pieces.push(step.value);
        length += step.value.length;
        if (length <= most) continue;
        await reader.cancel();
        throw new TooLarge();
      }
    } catch (error) {
      if (error instanceof TooLarge || error instanceof RangeError) throw new TooLarge();
      throw new Error(`${DAMAGED}, or uses SHA-256 or a rare filter`);
    }
  }
  return pieces;
}

/**
 * An xz file may hold several streams, and the library would stop in silence after the first. A
 * stream ends in `YZ`, and zeros may follow it.
 */
function xzStreams(data: Buffer): Buffer[] {
  const streams: Buffer[] = [];
  for (let start = 0, next = 0; next < data.length;) {
    next = data.indexOf(XZ_MAGIC, next + 1, "latin1");
    if (next < 0) next = data.length;
    let end = next;
    while (data[end - 1] === 0) end--;
    if (data.toString("latin1", end - 2, end) === "YZ") {
      streams.push(data.subarray(start, end));
      start = next;
    } else if (next === data.length) {
      throw new Error(DAMAGED);
    }
  }
  return streams;
}

/** The library unpacks one frame at a time, and must be told how much room that may take. */
async function unpackZstd(data: Buffer, most: number): Promise<Uint8Array[]> {
  const { init, decompress } = await import("@bokuweb/zstd-wasm");
  await init();
  const pieces: Uint8Array[] = [];
  try {
    for (let rest = data, left = most; rest.length > 0;) {
      const { length, room } = zstdFrame(rest);
      if (length > rest.length) throw new Error(DAMAGED);
      left -= room;
      if (left < 0) throw new TooLarge();
      if (room > 0) pieces.push(decompress(rest.subarray(0, length), { defaultHeapSize: room }));
      rest = rest.subarray(length);
    }
  } catch (error) {
    throw error instanceof TooLarge ? error : new Error(`${DAMAGED}, or too large`);
  }
  return pieces;
}

const ZSTD_BLOCK = 1 << 17;

/** The length of the first frame, and a bound on what it holds. The layout is RFC 8878's, 3.1. */
function zstdFrame(data: Buffer): { length: number; room: number } {
  const isSkippable = data.readUInt32LE(0) >>> 4 === 0x184d2a5;
  if (isSkippable) return { length: 8 + data.readUInt32LE(4), room: 0 };
  if (data.toString("latin1", 0, 4) !== ZSTD_MAGIC) throw new Error(DAMAGED);
  const descriptor = data.readUInt8(4);
  const isSingleSegment = (descriptor & 0x20) !== 0;
  const hasChecksum = (descriptor & 0x04) !== 0;
  const windowBytes = isSingleSegment ? 0 : 1;
  const dictionaryBytes = [0, 1, 2, 4][descriptor & 3];
  const sizeBytes = [isSingleSegment ? 1 : 0, 2, 4, 8][descriptor >> 6];
  let length = 5 + windowBytes + dictionaryBytes + sizeBytes;
  // A size of four bytes is exact. Without one, each block is taken to be full.
  const size = sizeBytes === 4 ? data.readUInt32LE(length - sizeBytes) : undefined;
  let room = 0;
  for (let isLast = false; !isLast; room += ZSTD_BLOCK) {
    const header = data.readUIntLE(length, 3);
    const repeatsOneByte = ((header >> 1) & 3) === 1;
    isLast = (header & 1) === 1;
    length += 3 + (repeatsOneByte ? 1 : header >> 3);
  }
  return { length: length + (hasChecksum ? 4 : 0), room: size || room };
}

const GZIP_MEMBER = 8 << 20;

/**
 * The same content, gzipped. Node's blocking zlib takes only whole buffers, so a long output becomes
 * a row of gzip members, which every reader of gzip joins again.
 */
export function gzipping(produce: (sink: Sink) => void): (sink: Sink) => void {
  return (sink) => {
    let pieces: Buffer[] = [];
    let length = 0;
    const flush = (): void => {
      sink(builtin("zlib").gzipSync(Buffer.concat(pieces)));
      pieces = [];
      length = 0;
    };
    produce((bytes) => {
      if (length >= GZIP_MEMBER) flush();
      // The writer may use its buffer again, so the bytes are copied.
      pieces.push(Buffer.from(bytes));
      length += bytes.length;
    });
    flush();
  };
}
