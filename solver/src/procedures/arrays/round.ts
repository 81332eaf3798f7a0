import type { Terms } from "../../term/terms";
import type { Candidate } from "../procedure";
import type { Conflicts } from "./conflicts";
import type { Instances } from "./instances";
import type { Keys } from "./keys";

/** What the checks of one candidate share. */
export interface Round {
  readonly terms: Terms;
  readonly candidate: Candidate;
  readonly keys: Keys;
  readonly instances: Instances;
  readonly conflicts: Conflicts;
}
