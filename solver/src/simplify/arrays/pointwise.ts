/**
 * Proves lemmas about arrays, which cannot be bit-blasted as they are. Two arrays are equal if they
 * agree at the index that extensionality gives. The axioms reduce the reads at that index to cases
 * on bit-vectors, and those can be bit-blasted. All of this runs while a certificate is written.
 */
import type { Lemmas, Schema } from "../../bitblast/lemmas";
import type { Equation, Fact, Proof, Sequent } from "../../proof/facts";
import { betaReduce } from "../../term/binders";
import { Op } from "../../term/operators";
import type { Implication } from "../../term/signature";
import { type Term, type Terms, TRUE } from "../../term/terms";
import { subterms } from "../../term/walk";
import { balance } from "../balance";
import { distance } from "./addresses";

export function select(terms: Terms, array: Term, index: Term): Term {
  return terms.make(Op.Select, array, index);
}

/** Proves that a store gives its element at an index that `same` joins to its own. */
export function proveHit(proof: Proof, store: Term, index: Term, same: Equation): Fact {
  const { terms } = proof;
  const operands = terms.operands(store);
  const hit = proof.applyAxiom("read-hit", operands);
  if (index === operands[1]) return hit;
  const read = select(terms, store, index);
  const renamed = proof.cong(read, select(terms, store, operands[1]), [undefined, same]);
  return proof.trans(read, operands[2], [renamed, hit]);
}

/** `left = right` by congruence, supposing the equations between the operands that differ. */
export function congruence(proof: Proof, left: Term, right: Term): Sequent {
  const { terms } = proof;
  const hypotheses: Term[] = [];
  const premises = terms.operands(left).map((operand, i) => {
    if (operand === terms.operand(right, i)) return undefined;
    hypotheses.push(terms.equal(operand, terms.operand(right, i)));
    return proof.suppose(hypotheses[hypotheses.length - 1]);
  });
  const fact = proof.cong(left, right, premises);
  return { hypotheses, conclusion: terms.equal(left, right), fact };
}

/** What a read of a store, an `ite` or a lambda is, case by case. */
export function casesOfRead(proof: Proof, read: Term): Sequent[] {
  const { terms } = proof;
  const [array, index] = terms.operands(read);
  const operands = terms.operands(array);
  const op = terms.op(array);
  if (op === Op.Lambda) {
    const body = betaReduce(terms, array, [index]);
    return [
      { hypotheses: [], conclusion: terms.equal(read, body), fact: proof.beta(read, body, 1) },
    ];
  }
  if (op === Op.Store) {
    const same = terms.equal(operands[1], index);
    const fact = proveHit(proof, array, index, proof.suppose(same));
    const hit = { hypotheses: [same], conclusion: terms.equal(read, operands[2]), fact };
    return [hit, proof.axiom("read-miss", ...operands, index)];
  }
  return (op === Op.Ite ? ["ite-then", "ite-else"] : []).map((axiom, i) => {
    const { hypotheses, fact } = proof.axiom(axiom, ...operands);
    const branch = select(terms, operands[i + 1], index);
    const conclusion = terms.equal(read, branch);
    return { hypotheses, conclusion, fact: proof.cong(read, branch, [fact]) };
  });
}

/** What a `forall` says about an index. At its witness, that and the `forall` are equivalent. */
export function forallAt(proof: Proof, forall: Term, index: Term): Sequent[] {
  const { terms } = proof;
  const predicate = terms.operand(forall, 0);
  const [read, body] = [select(terms, predicate, index), betaReduce(terms, predicate, [index])];
  const beta = { hypotheses: [], conclusion: terms.equal(read, body) };
  return [
    { ...beta, fact: proof.beta(read, body, 1) },
    index === witness(terms, forall)
      ? proof.axiom("forall-intro", predicate)
      : proof.axiom("forall-elim", predicate, index),
  ];
}

export function witness(terms: Terms, forall: Term): Term {
  return terms.make(Op.Witness, terms.operand(forall, 0));
}

/** Two indices are equal exactly if their distances from an origin are. */
export function sameDistance(lemmas: Lemmas, i: Term, j: Term, origin: Term): Sequent[] {
  const { terms, proof } = lemmas;
  const indices = [i, j];
  const distances = indices.map((index) => distance(terms, index, origin));
  return [
    [indices, distances],
    [distances, indices],
  ].map(([from, to]) => {
    const [hypothesis, conclusion] = [from, to].map(([x, y]) => terms.equal(x, y));
    const fact = balance(lemmas, from, proof.suppose(hypothesis), to, 1n, [i, j, origin]);
    return { hypotheses: [hypothesis], conclusion, fact };
  });
}

/** Picks the sums in distances from an origin. Leaving their adders out keeps a lemma easy. */
export function measuresFrom(terms: Terms, origin: Term | undefined): (term: Term) => boolean {
  return (term) => terms.op(term) === Op.Add && terms.operand(term, 1) === origin;
}

/**
 * Proves an implication about arrays from bit-vectors to bit-vectors: reads each equation between arrays at
 * the points, and at the witnesses of those that are not hypotheses, follows the reads down to
 * symbols, and bit-blasts. `origin` is that of the distances in the implication, if it has any.
 */
export function pointwise(
  lemmas: Lemmas,
  implication: Implication,
  points: readonly Term[] = [],
  origin?: Term,
): Fact {
  const { terms, proof } = lemmas;
  const seen = new Set<Term>();
  const newTerms = ({ hypotheses, conclusion }: Implication): Term[] =>
    subterms(terms, [conclusion, ...hypotheses], (term) => seen.has(term) || terms.loose(term) > 0)
      .filter((term) => seen.add(term))
      .filter((term) => terms.isArray(terms.operand(term, 0)) && terms.arity(term) === 2);
  const pending = newTerms(implication);
  const given: Sequent[] = [];
  const give = (sequent: Sequent): void => {
    given.push(sequent);
    pending.push(...newTerms(sequent));
  };

  const equations = pending.filter((term) => terms.op(term) === Op.Equal);
  const indices = [...points];
  for (const equation of equations.filter((term) => !implication.hypotheses.includes(term))) {
    const [a, b] = terms.operands(equation);
    indices.push(terms.make(Op.Diff, a, b));
    give(proof.axiom("extensionality", a, b));
  }
  for (const index of indices) {
    for (const equation of equations) {
      const [a, b] = terms.operands(equation).map((array) => select(terms, array, index));
      if (a !== b) give(congruence(proof, a, b));
    }
  }
  const reads: Term[] = [];
  for (const read of pending) {
    if (terms.op(read) !== Op.Select) continue;
    const [array, index] = terms.operands(read);
    casesOfRead(proof, read).forEach(give);
    if (origin && terms.op(array) === Op.Store && terms.operand(array, 1) !== index) {
      sameDistance(lemmas, terms.operand(array, 1), index, origin).forEach(give);
    }
    if (terms.op(array) !== Op.Symbol) continue;
    for (const other of reads) {
      if (terms.operand(other, 0) === array) give(congruence(proof, other, read));
    }
    reads.push(read);
  }
  return lemmas.blast(implication, given, measuresFrom(terms, origin));
}

/** Applies a schema whose last hypothesis is `(= CONDITION true)`, for a condition on constants. */
export function applyChecked(
  lemmas: Lemmas,
  lemma: Schema,
  args: readonly Term[],
  proofs: readonly Fact[],
): Fact {
  const { terms, proof } = lemmas;
  const { hypotheses, conclusion, fact } = lemmas.sequent(lemma, args);
  const condition = terms.operand(hypotheses[hypotheses.length - 1], 0);
  return proof.cut(conclusion, fact, [...proofs, proof.evaluate(condition, TRUE)]);
}
