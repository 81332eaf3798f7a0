// What the benchmark records about a run. Saved results are these, as JSON. Times are in seconds
// and memory is the peak resident size in MB, or NaN where there is no reading.

export type Clock = "wall" | "cpu";

export interface Problem {
  readonly file: string;
  readonly set: string;
  readonly family?: string;
  readonly expected?: string;
  /** The size of a generated problem, or the number of small queries. */
  readonly size?: number;
  /** The manifest's time for each solver that ran on the file and did not refuse it. */
  readonly recorded?: Readonly<Record<string, number | "timeout">>;
}

export interface Outcome {
  /** `done` is the end of a series of queries, whose answers `digest` stands for. */
  readonly answer: "sat" | "unsat" | "unknown" | "timeout" | "error" | "done";
  readonly time: number;
  readonly memory: number;
  readonly message?: string;
  /** A hash of all the answers, where there are several. */
  readonly digest?: string;
  readonly proofBytes?: number;
  readonly check?: Check;
  /** The same run without a proof. */
  readonly plain?: Outcome;
  /** The resident memory at even steps through a series of queries. */
  readonly samples?: readonly number[];
  /** The time of `node -e 0`, beside that of start-up. */
  readonly bare?: number;
}

export interface Check {
  readonly verified: boolean;
  readonly time: number;
  readonly memory: number;
  readonly message?: string;
}

/** A run that is yet to be made. */
export interface Planned extends Problem {
  readonly solver: string;
  readonly limit: number;
}

export interface Run extends Planned, Outcome {
  readonly wrong?: boolean;
}

/** One start of the benchmark. */
export interface Session {
  readonly date: string;
  readonly machine: string;
  readonly node: string;
  readonly nodeMemory: number;
  readonly flags: Readonly<Record<string, string>>;
  readonly clock: Clock;
  readonly jobs: number;
  readonly proof: boolean;
}

export interface Results {
  readonly sessions: Session[];
  readonly runs: Run[];
}
