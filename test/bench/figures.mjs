// The numbers of a report, computed from runs.
import { SLOW, isSolved } from "./run.mjs";

/** Readings are rounded to this many seconds, and may be 0. */
const RESOLUTION = 0.01;

export function groupBy(items, key) {
  const groups = new Map();
  for (const item of items) {
    if (!groups.has(item[key])) groups.set(item[key], []);
    groups.get(item[key]).push(item);
  }
  return groups;
}

export function sum(values) {
  return values.reduce((total, value) => total + value, 0);
}

export function geometricMean(values) {
  return Math.exp(sum(values.map(Math.log)) / values.length);
}

/** Marks the answers that contradict the manifest or, where it has none, a verified certificate. */
export function markWrong(runs) {
  const proved = new Map(runs.filter((r) => r.check?.verified).map((r) => [r.file, r.answer]));
  return runs.map((run) => {
    const truth = isSolved({ answer: run.expected }) ? run.expected : proved.get(run.file);
    return { ...run, wrong: isSolved(run) && truth !== undefined && run.answer !== truth };
  });
}

export function isRight(run) {
  return isSolved(run) && !run.wrong;
}

/** The mean time, counting twice the limit for a file that was not solved. */
export function par2(runs) {
  return sum(runs.map((run) => (isRight(run) ? run.time : 2 * run.limit))) / runs.length;
}

/** Pairs each of our runs with the peer's on the same file. */
export function pairUp(ours, theirs) {
  const byFile = new Map(theirs.map((run) => [run.file, run]));
  return ours.filter(({ file }) => byFile.has(file)).map((run) => [run, byFile.get(run.file)]);
}

/** Our figures as multiples of the peer's. `ownMemory` gives a run's memory less Node's own. */
export function compare(pairs, ownMemory) {
  const [ours, theirs] = [pairs.map(([a]) => a), pairs.map(([, b]) => b)];
  const slow = pairs.filter(
    ([a, b]) => isRight(a) && isRight(b) && Math.max(a.time, b.time) >= SLOW,
  );
  return {
    solved: ours.filter(isRight).length / theirs.filter(isRight).length,
    par2: par2(ours) / par2(theirs),
    slowFiles: slow.length,
    time: geometricMean(
      slow.map(([a, b]) => Math.max(a.time, RESOLUTION) / Math.max(b.time, RESOLUTION)),
    ),
    memory: geometricMean(slow.map(([a, b]) => ownMemory(a) / ownMemory(b))),
  };
}

/** What certifying costs, as multiples of the run without a proof, over the slow files. */
export function proofCost(runs) {
  const slow = runs.filter((run) => isRight(run) && run.plain && isSolved(run.plain));
  const checked = slow.filter((run) => run.check?.verified);
  const ratios = (some, time) => ({
    mean: geometricMean(some.map((run) => time(run) / run.plain.time)),
    total: sum(some.map(time)) / sum(some.map((run) => run.plain.time)),
    worst: Math.max(...some.map((run) => time(run) / run.plain.time)),
  });
  const memory = checked.map((run) => run.check.memory / run.memory);
  return {
    files: slow.length,
    checkedFiles: checked.length,
    proof: ratios(slow, (run) => run.time),
    check: ratios(checked, (run) => run.check.time),
    memory: {
      mean: geometricMean(memory),
      total: sum(checked.map((run) => run.check.memory)) / sum(checked.map((run) => run.memory)),
      worst: Math.max(...memory),
    },
    checkerLarger: memory.filter((ratio) => ratio >= 1).length,
  };
}
