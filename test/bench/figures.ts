// The numbers of a report, computed from runs.
import type { Run } from "./records";
import { SLOW, isSolved } from "./run";
import { isOurs } from "./solvers";

type Pair = readonly [ours: Run, theirs: Run];

/** Readings are rounded to this many seconds, and may be 0. */
const RESOLUTION = 0.01;

export function groupBy<T, K extends keyof T>(items: readonly T[], key: K): Map<T[K], T[]> {
  const groups = new Map<T[K], T[]>();
  for (const item of items) {
    if (!groups.has(item[key])) groups.set(item[key], []);
    groups.get(item[key])!.push(item);
  }
  return groups;
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(sum(values.map(Math.log)) / values.length);
}

/** Marks the answers that contradict the manifest or, where it has none, a verified certificate. */
export function markWrong(runs: readonly Run[]): Run[] {
  const proved = new Map(runs.filter((r) => r.check?.verified).map((r) => [r.file, r.answer]));
  return runs.map((run) => {
    const truth = isSolved({ answer: run.expected }) ? run.expected : proved.get(run.file);
    return { ...run, wrong: isSolved(run) && truth !== undefined && run.answer !== truth };
  });
}

export function isRight(run: Run): boolean {
  return isSolved(run) && !run.wrong;
}

/** The mean time, counting twice the limit for a file that was not solved. */
export function par2(runs: readonly Run[]): number {
  return sum(runs.map((run) => (isRight(run) ? run.time : 2 * run.limit))) / runs.length;
}

function isAccepted({ solver, answer }: Run): boolean {
  return isOurs(solver) || answer !== "error";
}

/** Pairs each of our runs with the peer's on the same file, unless the peer refused the file. */
export function pairUp(ours: readonly Run[], theirs: readonly Run[]): Pair[] {
  const byFile = new Map(theirs.filter(isAccepted).map((run) => [run.file, run]));
  return ours.filter(({ file }) => byFile.has(file)).map((run) => [run, byFile.get(run.file)!]);
}

/** Our figures as multiples of the peer's. `ownMemory` gives a run's memory less Node's own. */
export function compare(
  pairs: readonly Pair[],
  ownMemory: (run: Run) => number,
): Record<"solved" | "par2" | "slowFiles" | "time" | "memory", number> {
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

/** A ratio over several files. */
export interface Ratios {
  readonly files: number;
  readonly mean: number;
  readonly total: number;
  readonly worst: number;
}

function ratios(pairs: readonly (readonly [number, number])[]): Ratios {
  const each = pairs.map(([above, below]) => above / below);
  const total = sum(pairs.map(([above]) => above)) / sum(pairs.map(([, below]) => below));
  return { files: pairs.length, mean: geometricMean(each), total, worst: Math.max(...each) };
}

/** What certifying costs, as multiples of the run without a proof, over the slow files. */
export function proofCost(
  runs: readonly Run[],
): Record<"proof" | "check" | "memory", Ratios> & { checkerLarger: number } {
  const slow = runs.filter((run) => isRight(run) && run.plain && isSolved(run.plain));
  const checked = slow.filter((run) => run.check?.verified);
  return {
    proof: ratios(slow.map((run) => [run.time, run.plain!.time])),
    check: ratios(checked.map((run) => [run.check!.time, run.plain!.time])),
    memory: ratios(checked.map((run) => [run.check!.memory, run.memory])),
    checkerLarger: checked.filter((run) => run.check!.memory >= run.memory).length,
  };
}

/** The manifest's times for a solver, as runs under the limits of ours. */
export function recordedRuns(ours: readonly Run[], solver: string): Run[] {
  return ours.flatMap(({ file, set, limit, recorded }): Run[] => {
    const cell = recorded?.[solver];
    if (cell === undefined) return [];
    const isInTime = cell !== "timeout" && cell <= limit;
    // The manifest does not say which answer it was, and only the time is compared.
    const answer = isInTime ? "sat" : "timeout";
    return [{ file, set, limit, solver, answer, time: isInTime ? cell : limit, memory: NaN }];
  });
}
