// The numbers that the core and its binding share. This file is both TypeScript and AssemblyScript.

export enum Status {
  Running,
  Sat,
  Unsat,
  /** In the middle of a step, which the next call goes on with. */
  Paused,
}

/** Bit positions in the set of enabled techniques. */
export enum Technique {
  Eliminate,
  Subsume,
  Vivify,
  Probe,
  Decompose,
  Congruence,
  Sweep,
  Lucky,
}

export enum Counter {
  Conflicts,
  Decisions,
  Propagations,
  /** An estimate of memory accesses. It stands in for time, which keeps runs repeatable. */
  Ticks,
  Searches,
  Restarts,
  Reductions,
  Rephases,
  Variables,
  Fixed,
  Eliminated,
  Substituted,
  Restored,
  Subsumed,
  Strengthened,
  Vivified,
  FailedLiterals,
  Congruent,
  Swept,
}
