/** What model checking has found out about one property, and how that is printed. */
import { traceLines } from "../formats/btor2/witness";
import type { Reason } from "../procedures/limits";
import type { Design, Property, Trace } from "../term/design";

export type Verdict =
  | { readonly status: "sat"; readonly trace: Trace }
  /** Proved by induction over `depth` frames. */
  | { readonly status: "unsat"; readonly depth: number }
  /** No witness ends in a frame up to `bound`, which is -1 if not even frame 0 was settled. */
  | { readonly status: "unknown"; readonly bound: number; readonly reason: Reason };

/** What is printed about a property, without a final line feed. */
export function verdictText(design: Design, { id }: Property, verdict: Verdict): string {
  const head = `${verdict.status}\n${id}`;
  if (verdict.status === "unsat") return head;
  if (verdict.status === "sat") return [head, ...traceLines(design, verdict.trace), "."].join("\n");
  const { bound } = verdict;
  return `${head}\n; ${bound < 0 ? "no bound was reached" : `no witness up to bound ${bound}`}`;
}
