/**
 * The reader of each format. A format without commands is presented as a script that asserts its
 * formulas and checks once, so that one command loop serves them all.
 */
import type { Work } from "../term/meter";
import type { Builder } from "../typed/builder";
import { readBtor } from "./btor/reader";
import { readConstraints } from "./btor2/designs";
import { type Problem, type Script, singleCheck } from "./commands";
import type { Format } from "./detect";
import { readDimacs } from "./dimacs/reader";
import { SmtLibReader } from "./smtlib/reader";
import { readSmtLib1 } from "./smtlib1/reader";
import type { Source } from "./text/source";

type Reader = (source: Source, builder: Builder) => Work<Problem>;

const READERS: Record<Exclude<Format, "smt2">, Reader> = {
  smt1: readSmtLib1,
  btor: readBtor,
  cnf: readDimacs,
  btor2: readConstraints,
};

/** An input as commands. Its faults come out of `next`. */
export function readScript(format: Format, source: Source, builder: Builder): Script {
  source.meter = builder.terms.meter;
  if (format === "smt2") return new SmtLibReader(source, builder);
  return singleCheck(source, () => READERS[format](source, builder));
}
