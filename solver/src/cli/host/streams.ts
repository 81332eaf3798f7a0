/**
 * Standard output and standard error, written with blocking calls. Node's own streams cost start-up
 * time and may hold text back, and a client on a pipe waits for each response before it goes on.
 */
import { writeSync } from "node:fs";
import { causeOf, errorCode, EXIT, Failure } from "../failure";

/** Repeats a call on a descriptor that its other end has made non-blocking, until it goes through. */
export function patiently(call: () => number): number {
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

/** Nobody reads standard output any more. It has no message, since that is no fault. */
export class OutputClosed extends Failure {
  constructor() {
    super("", EXIT.ok);
  }
}

/** Writes to standard output. If nobody reads it any more, the run ends quietly. */
export function write(bytes: Uint8Array): void {
  try {
    writeAll(1, bytes);
  } catch (error) {
    const closed = errorCode(error) === "EPIPE" || errorCode(error) === "ECONNRESET";
    throw closed ? new OutputClosed() : new Failure(`standard output: ${causeOf(error)}`);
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
