/**
 * Runs rival searches beside the main one, on one thread. They take turns by the effort that each
 * has spent, which unlike time is the same in every run. The first verdict wins. A rival starts only
 * once the main search has had some effort to itself, so an easy problem never meets one.
 */
import { Stopped } from "../procedures/limits";
import type { Attempt, Context, Problem, Rival, Verdict } from "../procedures/procedure";
import { turn } from "../procedures/turns";
import type { Work } from "../term/meter";

interface Runner extends Attempt {
  readonly name?: string;
  spent: number;
}

/** The runner's effort on the main search's scale: the one that is furthest behind goes next. */
function progress({ spent, share, patience = Infinity }: Runner): number {
  return (spent / share) * (1 + spent / patience);
}

export function* race(
  context: Context,
  main: Work<Verdict>,
  rivals: readonly Rival[],
  problem: Problem,
): Work<Verdict> {
  const { effort } = context;
  const leader: Runner = { search: main, share: 1, spent: 0 };
  const runners = [leader];
  const waiting = new Set(rivals);
  const admit = (): void => {
    for (const rival of waiting) {
      if (leader.spent < rival.after && runners.includes(leader)) continue;
      waiting.delete(rival);
      const attempt = rival.start(context, problem);
      if (attempt?.share === Infinity) {
        waiting.clear();
        for (const { search } of runners.splice(0)) search.return(undefined);
      }
      if (attempt) runners.push({ ...attempt, name: rival.name, spent: 0 });
    }
  };
  try {
    admit();
    while (runners.length > 0) {
      const runner = runners.reduce((a, b) => (progress(b) < progress(a) ? b : a));
      const before = effort.spent;
      const step = yield* turn(runner.search);
      runner.spent += effort.spent - before + 1;
      if (step.result && runner.name) context.count(`answers by ${runner.name}`);
      if (step.result) return step.result;
      if (step.isOver) runners.splice(runners.indexOf(runner), 1);
      admit();
      yield;
    }
    throw new Stopped("incomplete");
  } finally {
    for (const { search } of runners) search.return(undefined);
  }
}
