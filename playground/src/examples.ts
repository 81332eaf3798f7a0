/** The menu of examples. To add one, put its file in `examples/` and its row here. */

export interface Example {
  readonly file: string;
  readonly title: string;
  /** What tscheck verifies. The page's test holds each example to it. */
  readonly verdict: string;
}

/** A new visitor sees the first. */
export const EXAMPLES: readonly Example[] = [
  { file: "average.smt2", title: "Prove a bit trick", verdict: "unsat" },
  { file: "overflow.smt2", title: "Find an overflow", verdict: "sat" },
  { file: "factor.smt2", title: "Factor a number", verdict: "sat" },
  { file: "swap.smt2", title: "Swap two cells of a memory", verdict: "sat, unsat" },
  { file: "stamps.smt2", title: "Pay with stamps (integers)", verdict: "unsat, sat" },
  { file: "allocation.smt2", title: "Prove a 64-bit overflow check", verdict: "unsat" },
  { file: "queue-faulty.btor2", title: "Find a bug in a design (BTOR2)", verdict: "sat" },
  { file: "queue.btor2", title: "Prove a design (BTOR2)", verdict: "unsat" },
  { file: "square.btor", title: "Find a square root (BTOR)", verdict: "sat" },
  { file: "lowest-bit.smt", title: "Clear the lowest bit (SMT-LIB 1.2)", verdict: "unsat" },
  { file: "pigeons.cnf", title: "Four pigeons, three holes (DIMACS)", verdict: "unsat" },
];

const TEXTS = import.meta.glob<string>("../../examples/*.*", {
  query: "?raw",
  import: "default",
  eager: true,
});

export function exampleText(file: string): string | undefined {
  return TEXTS[`../../examples/${file}`];
}
