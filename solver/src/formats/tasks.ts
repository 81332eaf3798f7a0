import { Terms } from "../term/terms";
import type { Format } from "./detect";
import { competitionReply, DimacsTask } from "./dimacs/task";
import { Interpreter } from "./interpreter";
import { readScript } from "./readers";
import type { Settings, Task } from "./task";
import type { Source } from "./text/source";
import { Builder } from "./typed/builder";

type Start = (source: Source, settings: Settings) => Task;

function interpreted(format: Format): Start {
  return (source, settings) => {
    const builder = new Builder(new Terms());
    return new Interpreter(readScript(format, source, builder), builder, settings);
  };
}

/** A certificate is about terms, so the clauses become formulas when one is wanted. */
const dimacs: Start = (source, settings) => {
  if (!settings.options.produceProofs) return new DimacsTask(source, settings);
  return interpreted("cnf")(source, {
    ...settings,
    models: true,
    reply: (reply) => settings.reply(competitionReply(reply)),
  });
};

/** What solves an input of each format. */
export const TASKS: Readonly<Record<Format, Start>> = {
  smt2: interpreted("smt2"),
  smt1: interpreted("smt1"),
  btor: interpreted("btor"),
  btor2: interpreted("btor2"),
  cnf: dimacs,
};
