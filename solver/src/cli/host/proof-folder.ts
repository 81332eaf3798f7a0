/**
 * Certificates from inside a client. A client decides the command line and talks over a pipe, so the
 * user can add no flag and has no file to check against. With `TSBTOR_PROOF_DIR` set, each input is
 * therefore copied to that folder as it is read, and its certificate is written beside it.
 *
 * The copy is hidden until the first answer, and shown before that answer goes out. So a process that
 * answers nothing leaves nothing, and one that is killed outright leaves an input without a
 * certificate, which `tscheck` reports. No answer can go missing unnoticed.
 */
import type { Sink } from "@tsbtor/proofs-format/writer";
import {
  accessSync,
  closeSync,
  constants,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Format } from "../../formats/detect";
import { normalised, type Pieces } from "../../formats/text/encoding";
import { causeOf, Failure, usageError } from "../failure";
import { splitName } from "./compression";
import { piecesOf } from "./input";
import { type Output, randomWord, writeOutput } from "./output-file";
import { writeAll } from "./streams";

const EXTENSIONS: Record<Format, string> = {
  smt2: "smt2",
  smt1: "smt",
  btor: "btor",
  btor2: "btor2",
  cnf: "cnf",
};

/** The folder that the environment asks for, if any. It is made if it is missing. */
export function proofFolder(): string | undefined {
  const folder = process.env.TSBTOR_PROOF_DIR;
  if (!folder) return undefined;
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
    return realpathSync.native(folder);
  } catch (error) {
    throw usageError(`TSBTOR_PROOF_DIR: cannot write in ${resolve(folder)}: ${causeOf(error)}`);
  }
}

/** A path without an extension that no other run has: the time, the process, and the input's name. */
export function recordName(folder: string, file: string): string {
  const time = new Date().toISOString().replace(/[-:]|\..*/g, "");
  const stem = file === "-" ? "stdin" : splitName(basename(file)).stem;
  const label = stem.replace(/\W+/g, "_").slice(0, 40);
  return join(folder, `${time}-${process.pid}-${label}-${randomWord()}`);
}

/** Removes all that was written under a name, for a run whose answers were never printed. */
export function discardRecord(name: string): void {
  for (const extension of new Set([...Object.values(EXTENSIONS), "lfsc"])) {
    rmSync(`${name}.${extension}`, { force: true });
  }
  for (const part of ["input", "cut", "lfsc"]) rmSync(hidden(name, part), { force: true });
}

function hidden(name: string, part: string): string {
  return join(dirname(name), `.${basename(name)}.${part}.partial`);
}

/** The copy of one input, and then its certificate. */
export class Recording {
  /** Where the copy is, once it is shown. */
  path: string | undefined;
  private readonly descriptor: number;

  constructor(private readonly name: string) {
    this.descriptor = this.attempt(() => openSync(hidden(name, "input"), "wx"));
  }

  get certificate(): Output {
    return this.output(`${this.name}.lfsc`, "lfsc");
  }

  /** The same pieces, each of which is copied on its way. */
  copying(pieces: Pieces): Pieces {
    return () => {
      const piece = pieces();
      if (piece !== undefined) this.attempt(() => writeAll(this.descriptor, piece));
      return piece;
    };
  }

  /** To be called before each answer. */
  show(format: Format): void {
    if (this.path !== undefined) return;
    const path = `${this.name}.${EXTENSIONS[format]}`;
    this.attempt(() => renameSync(hidden(this.name, "input"), path));
    this.path = path;
  }

  /** Cuts the copy to a length, which counts bytes as a `Source` has them: in UTF-8, with LF. */
  cut(length: number): void {
    const path = this.path!;
    writeOutput(this.output(path, "cut"), (sink: Sink) => {
      const pieces = normalised(piecesOf(path));
      let left = length;
      for (let piece = pieces(); piece !== undefined; piece = pieces()) {
        if (left > 0) sink(piece.subarray(0, left));
        left -= piece.length;
      }
    });
  }

  close(): void {
    closeSync(this.descriptor);
    if (this.path === undefined) discardRecord(this.name);
  }

  private output(path: string, part: string): Output {
    return { name: path, kind: "replace", path, temporary: hidden(this.name, part) };
  }

  private attempt<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      throw new Failure(`cannot keep the input in ${dirname(this.name)}: ${causeOf(error)}`);
    }
  }
}
