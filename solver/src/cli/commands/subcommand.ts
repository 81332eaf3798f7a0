/** What every command has, so that parsing, help and the manual's tables serve them all alike. */
import type { Arguments, Flags } from "../arguments";

/** One way to call the program. */
export interface Subcommand {
  /** The operands, as the help shows them. */
  readonly operands: string;
  readonly summary: string;
  readonly flags: Flags;
  /** A command whose flags it takes too. */
  readonly extends?: Subcommand;
  /** Whether it also takes `--config` and a flag for each of the solver's options. */
  readonly takesOptions?: boolean;
  /** Rewrites the words of another program's command line. */
  translate?(words: readonly string[]): string[];
  /** Returns the exit code. A `Failure` ends the run with its message. */
  run(args: Arguments): number | Promise<number>;
}
