/** Blocking input and output. Node's streams cost start-up time, and a reply must not wait. */
import { closeSync, fstatSync, openSync, readSync, writeSync } from "node:fs";
import { atLeast, type Pieces } from "../../formats/text/encoding";
import { Source } from "../../formats/text/source";
import { builtin } from "./builtins";
import { tuneCompiler } from "./compiler";
import { causeOf, errorCode, EXIT, Failure, usageError } from "../failure";

const PIECE = 1 << 20;

/** Repeats a call on a descriptor that its other end has made non-blocking, until it goes through. */
function patiently(call: () => number): number {
  for (let pause = 0.05; ; pause = Math.min(pause * 1.2, 20)) {
    try {
      return call();
    } catch (error) {
      // Windows reports the end of a pipe as an error.
      if (errorCode(error) === "EOF") return 0;
      if (errorCode(error) !== "EAGAIN" && errorCode(error) !== "EINTR") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
}

export function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) {
    done += patiently(() => writeSync(descriptor, bytes, done));
  }
}

/** Writes to standard output. If nobody reads it any more, the run ends quietly. */
export function write(bytes: Uint8Array): void {
  try {
    writeAll(1, bytes);
  } catch (error) {
    const closed = errorCode(error) === "EPIPE" || errorCode(error) === "ECONNRESET";
    throw closed ? new Failure("", EXIT.ok) : new Failure(`standard output: ${causeOf(error)}`);
  }
}

export function print(line: string): void {
  write(Buffer.from(`${line}\n`));
}

export function writeDiagnostic(text: string): void {
  try {
    writeAll(2, Buffer.from(text));
  } catch {
    // There is nowhere left to report it.
  }
}

export function warn(message: string): void {
  writeDiagnostic(`tsbtor: ${message}\n`);
}

/**
 * Opens a file, or standard input for `-`, and undoes gzip.
 * @param beforePiece Called before each further megabyte is read; it may throw.
 */
export function openInput(file: string, beforePiece?: () => void): Source {
  const name = file === "-" ? "<stdin>" : file;
  const read = piecesOf(file === "-" ? 0 : openFile(file), name);
  let started = false;
  let unchecked = 0;
  return new Source(name, () => {
    if (unchecked >= PIECE) {
      unchecked = 0;
      beforePiece?.();
    }
    const piece = read();
    tuneCompiler(piece?.length ?? 0);
    unchecked += piece?.length ?? 0;
    if (started || piece === undefined) return piece;
    started = true;
    const head = atLeast(2, piece, read);
    return head[0] === 0x1f && head[1] === 0x8b ? unzipped(name, head, read) : head;
  });
}

function openFile(file: string): number {
  try {
    const descriptor = openSync(file, "r");
    if (!fstatSync(descriptor).isDirectory()) return descriptor;
    closeSync(descriptor);
    throw new Error("it is a directory");
  } catch (error) {
    throw usageError(`cannot read ${file}: ${causeOf(error)}`);
  }
}

function piecesOf(descriptor: number, name: string): Pieces {
  let buffer: Uint8Array | undefined = new Uint8Array(PIECE);
  return () => {
    if (buffer === undefined) return undefined;
    try {
      const length = patiently(() => readSync(descriptor, buffer!, 0, PIECE, null));
      if (length > 0) return buffer.slice(0, length);
    } catch (error) {
      if (errorCode(error) !== "ECONNRESET") {
        throw new Failure(`cannot read ${name}: ${causeOf(error)}`);
      }
    }
    if (descriptor !== 0) closeSync(descriptor);
    return (buffer = undefined);
  };
}

function unzipped(name: string, head: Uint8Array, read: Pieces): Uint8Array {
  const pieces = [head];
  for (let piece = read(); piece !== undefined; piece = read()) pieces.push(piece);
  try {
    const { buffer, byteOffset, length } = builtin("zlib").gunzipSync(Buffer.concat(pieces));
    return new Uint8Array(buffer, byteOffset, length);
  } catch (error) {
    throw new Failure(`${name}: cannot undo gzip: ${causeOf(error)}`);
  }
}
