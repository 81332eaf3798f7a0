/**
 * The order in which boxes are tried. The next one opens when the widest is refuted, but also when that
 * has resisted for a while: a box that is just too small can be far harder than one with room to spare.
 * Open boxes take equal turns, and a refuted one closes all that are narrower.
 */
import type { Work } from "../../term/meter";
import type { Term } from "../../term/terms";
import type { Verdict } from "../procedure";
import { turn } from "../turns";
import { Box, type BoxOutcome, nextWidth } from "./box";
import type { Task } from "./task";

const MAX_WIDTH = 512;
const MAX_OPEN = 3;
/** The effort that the widest box gets before another opens beside it. It grows each time that happens. */
const FIRST_PATIENCE = 30_000_000;
const PATIENCE_GROWTH = 3;

interface OpenBox {
  readonly search: Work<BoxOutcome>;
  /** The effort of its turns, and where that puts it in the queue. */
  spent: number;
  place: number;
}

export function* searchBoxes(task: Task): Work<Verdict | undefined> {
  const { effort } = task.context;
  if (task.forest.hasHiddenIntegers) return undefined;
  const open: OpenBox[] = [];
  let widths = new Map<Term, number>(task.forest.variables.map((variable) => [variable, 1]));
  let width = 1;
  let patience = FIRST_PATIENCE;
  const close = (from: number, count: number): void =>
    open.splice(from, count).forEach(({ search }) => search.return("empty"));
  try {
    for (;;) {
      const widest = open.at(-1);
      if (width <= MAX_WIDTH && (!widest || widest.spent > patience)) {
        if (widest) {
          // The widths that the stuck box has reached would only repeat its trouble.
          widths = new Map();
          patience *= PATIENCE_GROWTH;
        }
        if (open.length === MAX_OPEN) close(1, 1);
        const search = new Box(task, width, widths).search();
        open.push({ search, spent: 0, place: widest?.place ?? 0 });
        width = nextWidth(width);
      }
      if (open.length === 0) return undefined;
      const box = open.reduce((a, b) => (b.place < a.place ? b : a));
      const before = effort.spent;
      const { isOver, result = "exhausted" } = yield* turn(box.search);
      box.spent += effort.spent - before + 1;
      box.place += effort.spent - before + 1;
      if (isOver && typeof result !== "string") return result;
      if (isOver && result === "empty") close(0, open.indexOf(box) + 1);
      else if (isOver) {
        close(open.indexOf(box), open.length);
        width = Infinity;
      }
      yield;
    }
  } finally {
    close(0, open.length);
  }
}
