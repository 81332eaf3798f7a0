/** The table of commands: tsbtor's own, and then those that stand in for other programs. */
import { bitwuzla } from "../dialects/bitwuzla";
import { boolector } from "../dialects/boolector";
import { btormc } from "../dialects/btormc";
import { btorsim } from "../dialects/btorsim";
import { cadical } from "../dialects/cadical";
import { yices } from "../dialects/yices";
import { convert } from "./convert";
import { coq } from "./coq";
import { generate } from "./generate";
import { reduce } from "./reduce";
import { shim } from "./shim";
import { sim } from "./sim";
import type { Subcommand } from "./subcommand";

/** What the first word of a command line may be. Without one of these, the program solves. */
export const SUBCOMMANDS: Readonly<Record<string, Subcommand>> = {
  convert,
  coq,
  sim,
  generate,
  reduce,
  shim,
  boolector,
  bitwuzla,
  "yices-smt2": yices,
  cadical,
  btormc,
  btorsim,
};
