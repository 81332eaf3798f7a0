/**
 * Arrays, functions and lambdas by lemmas on demand (Brummayer and Biere, 2009; Preiner, Niemetz
 * and Biere, 2013). The SAT core guesses the value of each read, and the truth of each equation
 * between arrays. The guesses are then checked in three parts:
 *
 * - reads.ts follows each read down to the store or the cell that it reads.
 * - network.ts spreads values across the equations that are true.
 * - An equation that is false gets an index at which its sides must differ.
 *
 * Where two different values meet at one cell, conflicts.ts makes the lemma and its proof.
 *
 * Only reads that give bit-vectors get bits. A read of a nested array, like an application to
 * several arguments, is followed with all its indices at once.
 */
import type { Fact, Proof, Sequent } from "../../proof/facts";
import { PAUSE } from "../../term/meter";
import { Op } from "../../term/operators";
import type { Term } from "../../term/terms";
import { valueTerm } from "../../term/values";
import { Stopped } from "../limits";
import type { Candidate, Context, Examination, Procedure } from "../procedure";
import { Comparisons } from "./comparisons";
import { Conflicts } from "./conflicts";
import { Instances } from "./instances";
import { Keys } from "./keys";
import { Lambdas } from "./lambdas";
import { arrayValue } from "./model";
import { Network } from "./network";
import type { Cells } from "./places";
import { Reads } from "./reads";
import type { Round } from "./round";
import { Unfoldings } from "./unfoldings";

class Arrays implements Procedure {
  private readonly instances: Instances;
  private readonly comparisons: Comparisons;
  private readonly unfoldings: Unfoldings;
  private readonly lambdas: Lambdas;
  /** For an equation between arrays, the lemma that derives it from one between bit-vectors. */
  private readonly witnesses = new Map<Term, Sequent>();

  constructor(private readonly context: Context) {
    this.instances = new Instances(context.rewriter);
    this.comparisons = new Comparisons(context.rewriter);
    this.unfoldings = new Unfoldings(context, this.comparisons);
    this.lambdas = new Lambdas(context.rewriter);
  }

  claims(term: Term): boolean {
    const { terms } = this.context.rewriter;
    const op = terms.op(term);
    this.comparisons.note(term);
    if (op === Op.Equal) return terms.isArray(terms.operand(term, 0));
    return op === Op.Select || op === Op.Diff;
  }

  examine(candidate: Candidate): Examination {
    const { instances, comparisons, unfoldings, lambdas } = this;
    const { rewriter } = this.context;
    const { terms, proof } = rewriter;
    const keys = new Keys(proof, candidate);
    const conflicts = new Conflicts(rewriter, instances, comparisons, unfoldings, candidate);
    const round: Round = { terms, candidate, keys, instances, conflicts };
    const [reads, network] = [new Reads(round), new Network(round)];
    const cellsOf = (array: Term): Cells | undefined =>
      network.cellsOf(array) ?? reads.cells.get(array);
    const checkEquation = (equation: Term): void => {
      if (!candidate.holds(equation)) this.tellApart(equation, candidate);
      else if (!lambdas.quantify(equation, candidate)) network.equate(equation);
    };
    return {
      *check(relevant) {
        for (let batch = relevant; batch.length > 0; batch = candidate.more()) {
          for (const term of batch) {
            if (terms.meter.isDue()) yield PAUSE;
            const op = terms.op(term);
            if (op === Op.Equal) checkEquation(term);
            else if (op === Op.Select && !unfoldings.check(term, candidate))
              yield* reads.check(term);
            if (conflicts.arePending) yield* conflicts.report();
          }
          yield* network.grow();
        }
        yield* network.spread(reads.cells);
      },
      finish() {
        if (!network.isComplete) throw new Stopped("incomplete");
      },
      interpret: (symbol) =>
        terms.isArray(symbol)
          ? valueTerm(terms, terms.sort(symbol), arrayValue(round, cellsOf, symbol))
          : undefined,
    };
  }

  /** Arrays that differ do so at a witness, whose reads are then relevant. */
  private tellApart(equation: Term, candidate: Candidate): void {
    const known = this.witnesses.get(equation);
    if (known && !candidate.holds(known.hypotheses[0])) return;
    const lemma = known ?? extensionality(this.context.rewriter.proof, equation);
    this.witnesses.set(equation, lemma);
    candidate.learn(lemma);
  }
}

/** Two arrays are equal if they agree at their `diff`, and so on down to bit-vectors. */
function extensionality(proof: Proof, equation: Term): Sequent {
  const { terms } = proof;
  let [hypothesis, fact]: [Term, Fact | undefined] = [equation, undefined];
  while (terms.isArray(terms.operand(hypothesis, 0))) {
    const step = proof.axiom("extensionality", ...terms.operands(hypothesis));
    fact = fact ? proof.cut(equation, fact, [step.fact]) : step.fact;
    hypothesis = step.hypotheses[0];
  }
  return { hypotheses: [hypothesis], conclusion: equation, fact: fact! };
}

export function arrays(context: Context): Procedure {
  return new Arrays(context);
}
