import type { Pass } from "../pass";
import { embeddedConstraints } from "./embedded";
import { normalise } from "./normalise";
import { skeleton } from "./skeleton";
import { eliminateSlices } from "./slices";
import { solveLinear, substitute } from "./substitute";

/** In the order in which each round runs them. */
export const PASSES: readonly Pass[] = [
  substitute,
  embeddedConstraints,
  solveLinear,
  eliminateSlices,
  normalise,
  skeleton,
];
