import { cadical } from "./cadical";
import { convert } from "./convert";
import { shim } from "./shim";
import type { Subcommand } from "./subcommand";

/** What the first word of a command line may be. Without one of these, the program solves. */
export const SUBCOMMANDS: Readonly<Record<string, Subcommand>> = {
  convert,
  shim,
  cadical,
};
