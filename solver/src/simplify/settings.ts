/** The options that simplification reads; the engine's option table describes each. */
export interface Settings {
  readonly rewriteLevel: number;
  readonly substitute: boolean;
  readonly solveLinear: boolean;
  readonly embeddedConstraints: boolean;
  readonly eliminateSlices: boolean;
  readonly normalise: boolean;
  readonly skeleton: boolean;
  readonly narrowQuantifiers: boolean;
  readonly readOverWrite: boolean;
  readonly sortStores: boolean;
  readonly extractLambdas: boolean;
  readonly mergeLambdas: boolean;
  readonly expandMacros: boolean;
  readonly fullBeta: boolean;
  readonly ackermann: boolean;
}
