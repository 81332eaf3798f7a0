/**
 * Two lemmas that turn array operators into `ite`s: a read of a store or of an `ite` is a choice
 * between its cases, and a store is a lambda that chooses by its index.
 */
import type { Lemmas, Schema } from "../../bitblast/lemmas";
import { Op } from "../../term/operators";
import type { Term } from "../../term/terms";
import type { Replacement } from "../pass";
import { casesOfRead, pointwise, select } from "./pointwise";

/** The arguments are the operands of the array, and the index. */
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
    prove(lemmas, implication) {
      const { terms, proof } = lemmas;
      const [read, choice] = terms.operands(implication.conclusion);
      const given = casesOfRead(proof, read).map(({ hypotheses, fact }, i) => {
        const branch = proof.applyAxiom(i === 0 ? "ite-then" : "ite-else", terms.operands(choice));
        return { ...implication, hypotheses, fact: proof.trans(read, choice, [fact, branch]) };
      });
      return lemmas.byCases(implication, given, [implication.conclusion, terms.operand(choice, 0)]);
    },
  };
}

const CHOICES = new Map(([Op.Store, Op.Ite] as const).map((op) => [op as Op, readAsChoice(op)]));

/** A read of a store or of an `ite` as an `ite`. */
export function asChoice(lemmas: Lemmas, term: Term): Replacement | undefined {
  const { terms } = lemmas;
  if (terms.op(term) !== Op.Select) return undefined;
  const [array, index] = terms.operands(term);
  const lemma = CHOICES.get(terms.op(array));
  if (!lemma) return undefined;
  const { conclusion, fact } = lemmas.sequent(lemma, [...terms.operands(array), index]);
  return { to: terms.operand(conclusion, 1), fact };
}

const STORE_AS_LAMBDA: Schema = {
  state(terms, [a, i, v]) {
    const x = terms.bound(0, terms.sort(i));
    const body = terms.make(Op.Ite, terms.equal(x, i), v, select(terms, a, x));
    const store = terms.make(Op.Store, a, i, v);
    return { hypotheses: [], conclusion: terms.equal(store, terms.lambda(terms.sort(i), body)) };
  },
  prove: (lemmas, implication) => pointwise(lemmas, implication),
};

/** A closed store of a bit-vector at a bit-vector, as a lambda. */
export function asLambda(lemmas: Lemmas, store: Term): Replacement {
  const { terms } = lemmas;
  const { conclusion, fact } = lemmas.sequent(STORE_AS_LAMBDA, terms.operands(store));
  return { to: terms.operand(conclusion, 1), fact };
}
