/**
 * Rewrites of reads, stores, and choices and equations between arrays. Arrays have no bits, so
 * these rules cannot be proved by bit-blasting alone, and each names a method that starts from the
 * axioms.
 */
import type { Proof, Sequent } from "../../proof/facts";
import { Op } from "../../term/operators";
import type { Term } from "../../term/terms";
import { isFlat } from "../arrays/addresses";
import { pointwise } from "../arrays/pointwise";
import { type Method, procedural, type Rule, rule, type RuleSettings } from "../rule";

/** The term itself and each branch under it, with the instances of axioms that lead there. */
function branches(proof: Proof, term: Term): { end: Term; steps: Sequent[] }[] {
  const { terms } = proof;
  const below = (terms.op(term) === Op.Ite ? ["ite-then", "ite-else"] : []).flatMap((axiom, i) => {
    const step = proof.axiom(axiom, ...terms.operands(term));
    const inner = branches(proof, terms.operand(term, i + 1));
    return inner.map(({ end, steps }) => ({ end, steps: [step, ...steps] }));
  });
  return [{ end: term, steps: [] }, ...below];
}

/** In every case the two sides come down to the same branch. */
const byBranches: Method = ({ term }, result, { terms, lemmas }) => {
  const { proof } = lemmas;
  const conclusion = terms.equal(term, result);
  const given = branches(proof, term).flatMap((left) =>
    branches(proof, result)
      .filter((right) => right.end === left.end)
      .map((right) => {
        const steps = [...left.steps, ...right.steps.toReversed()];
        const links = steps.map((step) => step.fact);
        const hypotheses = steps.flatMap((step) => step.hypotheses);
        return { hypotheses, conclusion, fact: proof.trans(term, result, links) };
      }),
  );
  return lemmas.blast({ hypotheses: [], conclusion }, given);
};

/** The two sides are equations, and each follows from the other or from none. */
const bySymmetry: Method = ({ term, x, y }, result, { terms, lemmas }) => {
  const { proof } = lemmas;
  const turned = (from: Term, a: Term, b: Term): Sequent => ({
    hypotheses: a === b ? [] : [from],
    conclusion: terms.equal(a, b),
    fact: proof.trans(a, b, [proof.suppose(from)]),
  });
  const given = [turned(term, y ?? x, x), turned(result, x, y ?? x)];
  return lemmas.blast({ hypotheses: [], conclusion: terms.equal(term, result) }, given);
};

/** These serve every sort without bits: arrays, integers and declared sorts. */
const CHOICE: RuleSettings = { when: ({ x }, { terms }) => !terms.isVector(x), by: byBranches };

const STORE: RuleSettings = {
  when: ({ a }, { terms }) => isFlat(terms, a),
  by: ({ term, i }, result, { terms, lemmas }) =>
    pointwise(lemmas, { hypotheses: [], conclusion: terms.equal(term, result) }, [i]),
};

export const arrayRules: readonly Rule[] = [
  rule("array-ite-true", "(ite true x y)", "x", CHOICE),
  rule("array-ite-false", "(ite false x y)", "y", CHOICE),
  rule("array-ite-same", "(ite c x x)", "x", CHOICE),
  rule("array-ite-not", "(ite (not c) x y)", "(ite c y x)", CHOICE),
  rule("array-ite-then-again", "(ite c (ite c x y) z)", "(ite c x z)", CHOICE),
  rule("array-ite-else-again", "(ite c x (ite c y z))", "(ite c x z)", CHOICE),
  rule("array-equal-self", "(= x x)", "true", { ...CHOICE, by: bySymmetry }),
  rule("array-equal-commute", "(= x y)", "(= y x)", {
    when: ({ x, y }, { terms }) => !terms.isVector(x) && !terms.isInteger(x) && x > y,
    by: bySymmetry,
  }),

  rule("store-again", "(store (store a i v) i w)", "(store a i w)", STORE),
  rule("store-unchanged", "(store a i (select a i))", "a", STORE),
  rule("store-equal", "(= (store a i v) (store a i w))", "(= v w)", STORE),
  rule("store-equal-base", "(= (store a i v) a)", "(= (select a i) v)", STORE),

  procedural(
    "read-hit",
    "(select (store a i v) i)",
    ({ v }) => v,
    ({ a, i, v }, _, { lemmas }) => lemmas.proof.applyAxiom("read-hit", [a, i, v]),
  ),
  procedural(
    "read-over-write",
    "(select (store a i v) j)",
    ({ term, j }, { terms, spans, settings }) =>
      settings.readOverWrite && terms.loose(term) === 0 && terms.isVector(j)
        ? spans.read(terms.operand(term, 0), j)
        : undefined,
    ({ term, j }, _, { terms, spans }) => spans.prove(terms.operand(term, 0), j),
  ),
];
