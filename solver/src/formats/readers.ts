import { readBtor } from "./btor/reader";
import { readConstraints } from "./btor2/designs";
import type { Format } from "./detect";
import { readDimacs } from "./dimacs/reader";
import { type Problem, type Script, singleCheck } from "./commands";
import { SmtLibReader } from "./smtlib/reader";
import { readSmtLib1 } from "./smtlib1/reader";
import type { Source } from "./text/source";
import type { Builder } from "../typed/builder";
import type { Work } from "../term/meter";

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
