/**
 * Opening an input. It is read a piece at a time, and only as far as a reader asks, so that a command
 * on a pipe is answered before the next one has been written.
 */
import { accessSync, closeSync, constants, fstatSync, openSync, readSync, statSync } from "node:fs";
import { atLeast, type Pieces } from "../../formats/text/encoding";
import { Source } from "../../formats/text/source";
import { causeOf, errorCode, Failure, usageError } from "../failure";
import { tuneCompiler } from "./compiler";
import { compressionLike, unpacked } from "./compression";
import { patiently } from "./streams";

/** The most bytes that are read at once. */
export const PIECE = 1 << 20;

/** What messages call an input. */
export function inputName(file: string): string {
  return file === "-" ? "<stdin>" : file;
}

/** Opens a file, or standard input for `-`, and unpacks it if it is compressed. */
export async function openInput(file: string): Promise<Source> {
  return new Source(inputName(file), await plainPieces(file, piecesOf(file)));
}

/** Why a file cannot be read, if so. It opens no named pipe, whose writer would notice that. */
export function whyUnreadable(file: string): Failure | undefined {
  if (file === "-") return undefined;
  try {
    if (statSync(file).isDirectory()) throw new Error("it is a directory");
    accessSync(file, constants.R_OK);
    return undefined;
  } catch (error) {
    return usageError(`cannot read ${file}: ${causeOf(error)}`);
  }
}

/** The descriptor from which an input is read. */
export function openFile(file: string): number {
  if (file === "-") return 0;
  try {
    const descriptor = openSync(file, "r");
    if (!fstatSync(descriptor).isDirectory()) return descriptor;
    closeSync(descriptor);
    throw new Error("it is a directory");
  } catch (error) {
    throw usageError(`cannot read ${file}: ${causeOf(error)}`);
  }
}

/** The bytes of an input as they are stored. */
export function piecesOf(file: string): Pieces {
  const descriptor = openFile(file);
  let buffer: Uint8Array | undefined = new Uint8Array(PIECE);
  return () => {
    if (buffer === undefined) return undefined;
    try {
      const length = patiently(() => readSync(descriptor, buffer!, 0, PIECE, null));
      if (length > 0) return buffer.slice(0, length);
    } catch (error) {
      if (errorCode(error) !== "ECONNRESET") {
        throw new Failure(`cannot read ${inputName(file)}: ${causeOf(error)}`);
      }
    }
    if (descriptor !== 0) closeSync(descriptor);
    return (buffer = undefined);
  };
}

/**
 * The same input without its compression, if it has any. This waits for its first bytes.
 * @param megabytes The limit on memory, or 0.
 */
export async function plainPieces(
  file: string,
  read: Pieces,
  megabytes: number = 0,
): Promise<Pieces> {
  let head = read();
  if (head === undefined) return () => undefined;
  // More is waited for only while the bytes so far could start a magic, as a client's command cannot.
  let compression = compressionLike(head);
  while (compression !== undefined && head.length < compression.magic.length) {
    const longer = atLeast(head.length + 1, head, read);
    compression = longer === head ? undefined : compressionLike(longer);
    head = longer;
  }
  let ready = [head];
  if (compression !== undefined) {
    for (let piece = read(); piece !== undefined; piece = read()) ready.push(piece);
    ready = (await unpacked(inputName(file), compression, Buffer.concat(ready), megabytes)).flatMap(
      cut,
    );
  }
  ready.reverse();
  return () => {
    const piece = ready.pop() ?? read();
    tuneCompiler(piece?.length ?? 0);
    return piece;
  };
}

/** Pieces of the usual size. They are no `Buffer`s, so that the readers meet one kind of array only. */
function cut({ buffer, byteOffset, length }: Uint8Array): Uint8Array[] {
  return Array.from({ length: Math.ceil(length / PIECE) }, (_, i) => {
    const start = i * PIECE;
    return new Uint8Array(buffer, byteOffset + start, Math.min(PIECE, length - start));
  });
}
