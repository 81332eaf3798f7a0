/** Beta reduction of the calls that are too large for the rewriter, outermost first. */
import type { Lemmas, Schema } from "../../bitblast/lemmas";
import type { Goal } from "../../proof/facts";
import { betaReduce } from "../../term/binders";
import { Op } from "../../term/operators";
import type { Term } from "../../term/terms";
import { callOf } from "../arrays/calls";
import { casesOfRead, select } from "../arrays/pointwise";
import { type Batch, type Pass, type Replacement, Replacer } from "../pass";
import type { Rewriter } from "../rewriter";

/** Expansion blows up if it takes more than this many copies of the goals for each closed call. */
const COPIES = 8;
const MOST_TERMS = 2_000_000;

function reduced(rewriter: Rewriter, term: Term): Replacement | undefined {
  const { terms, proof } = rewriter;
  const call = callOf(terms, term);
  if (!call) return undefined;
  const body = betaReduce(terms, call.lambda, call.args);
  const to = rewriter.apply(body);
  const steps = [proof.beta(term, body, call.args.length), rewriter.equation(body)];
  return { to, fact: proof.trans(term, to, steps) };
}

function expandWithinBudget(goals: readonly Goal[], batch: Batch): Goal[] | undefined {
  const { terms } = batch.rewriter;
  const all = batch.subterms(goals);
  const calls = all.filter((term) => terms.op(term) === Op.Select && callOf(terms, term));
  if (calls.length === 0) return undefined;
  const closed = calls.filter((term) => terms.loose(term) === 0).length;
  const limit = terms.size + Math.min(MOST_TERMS, COPIES * all.length * (closed + 1));
  const results = new Replacer(batch, (term) =>
    terms.size > limit ? undefined : reduced(batch.rewriter, term),
  ).all(goals);
  return terms.size > limit ? undefined : results;
}

/** A read of a store or of an `ite`, whose operands are `a`, `b` and `c`, as an `ite`. */
function readAsChoice(op: Op.Store | Op.Ite): Schema {
  return {
    state(terms, [a, b, c, j]) {
      const choice =
        op === Op.Store
          ? terms.make(Op.Ite, terms.equal(b, j), c, select(terms, a, j))
          : terms.make(Op.Ite, a, select(terms, b, j), select(terms, c, j));
      const read = select(terms, terms.make(op, a, b, c), j);
      return { hypotheses: [], conclusion: terms.equal(read, choice) };
    },
    prove(lemmas, claim) {
      const { terms, proof } = lemmas;
      const [read, choice] = terms.operands(claim.conclusion);
      const given = casesOfRead(proof, read).map(({ hypotheses, fact }, i) => {
        const branch = proof.applyAxiom(i === 0 ? "ite-then" : "ite-else", terms.operands(choice));
        return { ...claim, hypotheses, fact: proof.trans(read, choice, [fact, branch]) };
      });
      return lemmas.byCases(claim, given, [claim.conclusion, terms.operand(choice, 0)]);
    },
  };
}

const CHOICES = new Map(([Op.Store, Op.Ite] as const).map((op) => [op as Op, readAsChoice(op)]));

function asChoice(lemmas: Lemmas, term: Term): Replacement | undefined {
  const { terms } = lemmas;
  if (terms.op(term) !== Op.Select) return undefined;
  const [array, index] = terms.operands(term);
  const lemma = CHOICES.get(terms.op(array));
  if (!lemma) return undefined;
  const { conclusion, fact } = lemmas.sequent(lemma, [...terms.operands(array), index]);
  return { to: terms.operand(conclusion, 1), fact };
}

export const expandMacros: Pass = {
  name: "expand-macros",
  enabled: (settings) => settings.rewriteLevel >= 1 && settings.expandMacros,
  once: true,
  run: expandWithinBudget,
};

/** Leaves reads of symbols only, whatever that takes. */
export const fullBeta: Pass = {
  name: "full-beta",
  enabled: (settings) => settings.fullBeta,
  once: true,
  run(goals, batch) {
    const { rewriter } = batch;
    const reduce = (term: Term): Replacement | undefined => reduced(rewriter, term);
    const either = (term: Term): Replacement | undefined =>
      reduce(term) ?? asChoice(rewriter.lemmas, term);
    return new Replacer(batch, reduce, either).all(goals);
  },
};
