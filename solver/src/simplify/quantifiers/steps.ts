/** Derived rules for runs of `forall`. They build terms, so they belong inside `Proof.later`. */
import { type Lemmas, type Schema, schema } from "../../bitblast/lemmas";
import type { Fact, Sequent } from "../../proof/facts";
import { betaReduce, loosen } from "../../term/binders";
import { Op } from "../../term/operators";
import type { Claim } from "../../term/signature";
import { type Term, type Terms, TRUE } from "../../term/terms";
import { proveVacuous } from "../rules/quantifiers";

const AS_EQUATION = schema("x", ["x"], "(= x true)");
const AS_FORMULA = schema("x", ["(= x true)"], "x");

/** `(ite q x x) = x`, at any sort. */
const SAME_BRANCHES: Schema = {
  state: (terms, [q, x]) => ({
    hypotheses: [],
    conclusion: terms.equal(terms.make(Op.Ite, q, x, x), x),
  }),
  prove(lemmas, claim, [q, x]) {
    const cases = ["ite-then", "ite-else"].map((name) => lemmas.proof.axiom(name, q, x, x));
    return byConnectives(lemmas, claim, cases);
  },
};

/** Proves a claim from facts by what `not` and `and` mean alone. */
export function byConnectives(lemmas: Lemmas, claim: Claim, given: readonly Sequent[]): Fact {
  const connectives = [Op.Constant, Op.Not, Op.And];
  return lemmas.blast(claim, given, (term) => !connectives.includes(lemmas.terms.op(term)));
}

/** The formula, and what is left of it as each of its variables in turn takes an argument. */
export function stages(terms: Terms, formula: Term, args: readonly Term[]): Term[] {
  const result = [formula];
  for (const arg of args) result.push(betaReduce(terms, terms.operand(result.at(-1)!, 0), [arg]));
  return result;
}

/** Proves that the formula implies its body at the arguments. */
export function eliminate({ terms, proof }: Lemmas, formula: Term, args: readonly Term[]): Fact {
  const all = stages(terms, formula, args);
  return args.reduce((fact, arg, i) => {
    const step = proof.axiom("forall-elim", terms.operand(all[i], 0), arg);
    const applied = proof.cut(step.conclusion, step.fact, [fact]);
    return proof.convert(all[i + 1], applied, proof.beta(step.conclusion, all[i + 1], 1));
  }, proof.suppose(formula));
}

/**
 * How the certificate spells a Skolem symbol: as the formula's witness, set apart by a fresh
 * `marker` from any other symbol for the same one.
 */
export function skolemSpelling(terms: Terms, formula: Term, marker: Term): Term {
  const witness = terms.make(Op.Witness, terms.operand(formula, 0));
  return terms.make(Op.Ite, marker, witness, witness);
}

/** Proves that the last of the stages at Skolem symbols implies the first. */
export function introduce(lemmas: Lemmas, all: readonly Term[], symbols: readonly Term[]): Fact {
  const { terms, proof } = lemmas;
  return symbols.reduceRight((fact, symbol, i) => {
    const predicate = terms.operand(all[i], 0);
    const [marker, witness] = terms.operands(proof.spellings.get(symbol)!());
    const [atSymbol, atWitness] = [symbol, witness].map((index) =>
      terms.make(Op.Select, predicate, index),
    );
    const same = lemmas.apply(SAME_BRANCHES, [marker, witness]);
    const applied = proof.convert(atSymbol, fact, proof.beta(atSymbol, all[i + 1], 1));
    const moved = proof.cong(atSymbol, atWitness, [undefined, same]);
    return proof.applyAxiom(
      "forall-intro",
      [predicate],
      [proof.convert(atWitness, applied, moved)],
    );
  }, proof.suppose(all[symbols.length]));
}

/** From a valid fact that concludes the body, its closure over symbols that no hypothesis has. */
export function generalise(lemmas: Lemmas, symbols: readonly Term[], body: Term, fact: Fact): Fact {
  const { terms, proof } = lemmas;
  const bound = symbols.map((symbol, i) => terms.bound(symbols.length - 1 - i, terms.sort(symbol)));
  let formula = loosen(terms, symbols, body);
  const loose = proof.instance(formula, fact, symbols, bound);
  let equation = lemmas.apply(AS_EQUATION, [formula], [loose]);
  for (const symbol of symbols.toReversed()) {
    const [predicate, always] = [formula, TRUE].map((x) => terms.lambda(terms.sort(symbol), x));
    const trivial = terms.make(Op.Forall, always);
    const claim = { hypotheses: [], conclusion: terms.equal(trivial, TRUE) };
    formula = terms.make(Op.Forall, predicate);
    equation = proof.trans(formula, TRUE, [
      proof.cong(formula, trivial, [proof.cong(predicate, always, [equation])]),
      lemmas.once(claim, () => proveVacuous(lemmas, trivial)),
    ]);
  }
  return lemmas.apply(AS_FORMULA, [formula], [equation]);
}
