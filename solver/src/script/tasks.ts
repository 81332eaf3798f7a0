/**
 * Chooses the task for an input. A file in either version of BTOR may be a design or a single
 * formula, and its lines tell which.
 */
import { isCombinational, isSequential } from "../formats/btor2/designs";
import type { Format } from "../formats/detect";
import { readScript } from "../formats/readers";
import type { Source } from "../formats/text/source";
import { Terms } from "../term/terms";
import { Builder } from "../typed/builder";
import { DesignTask } from "./design-task";
import { DimacsTask } from "./dimacs/task";
import { Interpreter } from "./interpreter";
import type { Settings, Task } from "./task";

type Start = (source: Source, settings: Settings) => Task;

function interpreted(format: Format): Start {
  return (source, settings) => {
    const builder = new Builder(new Terms());
    return new Interpreter(readScript(format, source, builder), builder, settings);
  };
}

const design: Start = (source, settings) => new DesignTask(source, settings);

/** What solves an input of each format. */
export const TASKS: Readonly<Record<Format, Start>> = {
  smt2: interpreted("smt2"),
  smt1: interpreted("smt1"),
  btor: (source, settings) =>
    (isSequential(source) ? design : interpreted("btor"))(source, settings),
  btor2: (source, settings) =>
    (isCombinational(source) ? interpreted("btor2") : design)(source, settings),
  cnf: (source, settings) => new DimacsTask(source, settings),
};
