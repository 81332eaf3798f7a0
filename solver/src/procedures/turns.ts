/** Searches share one thread by taking turns. A turn lasts until the search ends a step with a plain `yield`. */
import { PAUSE, type Work } from "../term/meter";
import { Stopped } from "./limits";

export interface Turn<Result> {
  readonly isOver: boolean;
  readonly result?: Result;
}

/** Runs one step of a search. One that turns out incomplete is over, and leaves the field to the others. */
export function* turn<Result>(search: Work<Result>): Work<Turn<Result>> {
  try {
    for (;;) {
      const step = search.next();
      if (step.done) return { isOver: true, result: step.value };
      if (step.value !== PAUSE) return { isOver: false };
      yield PAUSE;
    }
  } catch (error) {
    if (error instanceof Stopped && error.reason === "incomplete") return { isOver: true };
    throw error;
  }
}
