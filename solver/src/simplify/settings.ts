/** The options that simplification reads; the engine's option table describes each. */
export interface Settings {
  readonly rewriteLevel: number;
  readonly substitute: boolean;
  readonly solveLinear: boolean;
  readonly embeddedConstraints: boolean;
  readonly eliminateSlices: boolean;
  readonly normalise: boolean;
  readonly skeleton: boolean;
}
