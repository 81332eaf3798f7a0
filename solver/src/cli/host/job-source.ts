/**
 * A job's input, which knows how far the job has come. A client may end its solver at any moment, in
 * the middle of a command or of a check. The answers that were given until then still deserve their
 * certificate, and that is about the input up to the end of the last command that was carried out.
 */
import type { Pieces } from "../../formats/text/encoding";
import { Source } from "../../formats/text/source";

/** Thrown through the solver when a signal ends a job, so that no answer is made up for the check. */
export class CutShort extends Error {}

export class JobSource extends Source {
  /** How many bytes from the input's start belong to commands that were carried out. */
  carriedOut = 0;
  /** How many bytes lie before offset 0. */
  private forgotten = 0;

  /** @param betweenCommands Called before each command of a script is read. It may throw. */
  constructor(
    name: string,
    pieces: Pieces,
    private readonly betweenCommands: () => void,
  ) {
    super(name, pieces);
  }

  /** Whether anything but white space has arrived since the last command that was carried out. */
  get isInCommand(): boolean {
    const rest = this.bytes.subarray(this.carriedOut - this.forgotten, this.length);
    return rest.some((byte) => byte > 32);
  }

  /** The reader of SMT-LIB calls this before each command, with the end of the one before. */
  override forget(offset: number): number {
    this.carriedOut = this.forgotten + offset;
    this.betweenCommands();
    const renumbered = super.forget(offset);
    this.forgotten += offset - renumbered;
    return renumbered;
  }
}
