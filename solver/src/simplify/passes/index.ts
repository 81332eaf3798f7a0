import type { Pass } from "../pass";
import { ackermann } from "./ackermann";
import { embeddedConstraints } from "./embedded";
import { expandMacros, fullBeta } from "./expand";
import { extractLambdas } from "./extract";
import { mergeLambdas } from "./merge";
import { extractMoves } from "./moves";
import { normalise } from "./normalise";
import { projections } from "./projections";
import { quantifiers } from "./quantifiers";
import { reduceEquations } from "./reduce";
import { skeleton } from "./skeleton";
import { eliminateSlices } from "./slices";
import { solveLinear, substitute } from "./substitute";
import { collectTables } from "./tables";

/** In the order in which each round runs them. */
export const PASSES: readonly Pass[] = [
  quantifiers,
  substitute,
  projections,
  embeddedConstraints,
  solveLinear,
  eliminateSlices,
  normalise,
  reduceEquations,
  expandMacros,
  collectTables,
  extractMoves,
  extractLambdas,
  mergeLambdas,
  fullBeta,
  ackermann,
  skeleton,
];
