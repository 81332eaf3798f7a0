/**
 * The kernel has two axioms about `forall`, each for one variable. These are the derived rules for a
 * whole run of variables: instantiation, Skolemisation and generalisation. They build terms, so they
 * belong inside `Proof.later`.
 */
import { HOLDS, type Lemmas, SAME_BRANCHES, schema } from "../../bitblast/lemmas";
import type { Fact, Proof, Sequent } from "../../proof/facts";
import { betaReduce, loosen } from "../../term/binders";
import { Op } from "../../term/operators";
import type { Implication } from "../../term/signature";
import { type Term, type Terms, TRUE } from "../../term/terms";
import { proveVacuous } from "../rules/quantifiers";

const AS_FORMULA = schema("x", ["(= x true)"], "x");

/** A run with more variables is taken apart this many at a time. */
const CHUNK = 24;

/** A move from one formula to the next: a variable takes an argument, or the two are equal. */
export type Stage = { readonly from: Term; readonly to: Term } & (
  { readonly arg: Term; readonly equation?: undefined } | { readonly equation: Fact }
);

/** Proves an implication from facts by what `not` and `and` mean alone. */
export function byConnectives(
  lemmas: Lemmas,
  implication: Implication,
  given: readonly Sequent[],
): Fact {
  const connectives = [Op.Constant, Op.Not, Op.And];
  return lemmas.blast(implication, given, (term) => !connectives.includes(lemmas.terms.op(term)));
}

/**
 * The way from a formula to its body at the arguments. Each step copies the body, which is quadratic
 * in a long run. There the body is wrapped in a closed lambda, which a chunk of steps leaves alone.
 */
export function stages(proof: Proof, formula: Term, args: readonly Term[]): Stage[] {
  const { terms } = proof;
  const result: Stage[] = [];
  const last = (): Term => result.at(-1)?.to ?? formula;
  for (let start = 0; start < args.length; start += CHUNK) {
    const chunk = args.slice(start, start + CHUNK);
    const wrapping = args.length > CHUNK ? wrap(proof, last(), chunk) : undefined;
    if (wrapping) result.push(wrapping.stage);
    for (const arg of chunk) {
      result.push({ from: last(), to: betaReduce(terms, terms.operand(last(), 0), [arg]), arg });
    }
    if (!wrapping) continue;
    const to = betaReduce(terms, wrapping.lambda, chunk);
    result.push({ from: last(), to, equation: proof.beta(last(), to, chunk.length) });
  }
  return result;
}

/** From `∀x y. p` to `∀x y. (λx y. p) x y`, with a variable for each of the arguments. */
function wrap(proof: Proof, from: Term, args: readonly Term[]): { stage: Stage; lambda: Term } {
  const { terms } = proof;
  const sorts = args.map((arg) => terms.sort(arg));
  let plain = sorts.reduce((outer) => terms.operand(terms.operand(outer, 0), 0), from);
  const lambda = sorts.reduceRight((inner, sort) => terms.lambda(sort, inner), plain);
  let to = sorts.reduce(
    (head, sort, i) => terms.make(Op.Select, head, terms.bound(sorts.length - 1 - i, sort)),
    lambda,
  );
  let equation = proof.beta(to, plain, sorts.length);
  for (const sort of sorts.toReversed()) {
    const predicates = [to, plain].map((body) => terms.lambda(sort, body));
    [to, plain] = predicates.map((predicate) => terms.make(Op.Forall, predicate));
    equation = proof.cong(to, plain, [proof.cong(predicates[0], predicates[1], [equation])]);
  }
  return { stage: { from, to, equation }, lambda };
}

/** Proves that the formula implies its body at the arguments. */
export function eliminate({ terms, proof }: Lemmas, formula: Term, args: readonly Term[]): Fact {
  return stages(proof, formula, args).reduce((fact, stage) => {
    if (stage.equation) return proof.convert(stage.to, fact, stage.equation);
    const step = proof.axiom("forall-elim", terms.operand(stage.from, 0), stage.arg);
    const applied = proof.cut(step.conclusion, step.fact, [fact]);
    return proof.convert(stage.to, applied, proof.beta(step.conclusion, stage.to, 1));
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

/** Proves that the end of the stages, whose arguments are Skolem symbols, implies their start. */
export function introduce(lemmas: Lemmas, all: readonly Stage[]): Fact {
  const { terms, proof } = lemmas;
  return all.reduceRight(
    (fact, stage) => {
      if (stage.equation) return proof.convert(stage.from, fact, stage.equation);
      const predicate = terms.operand(stage.from, 0);
      const [marker, witness] = terms.operands(proof.spellings.get(stage.arg)!());
      const [atSymbol, atWitness] = [stage.arg, witness].map((index) =>
        terms.make(Op.Select, predicate, index),
      );
      const same = lemmas.apply(SAME_BRANCHES, [marker, witness]);
      const applied = proof.convert(atSymbol, fact, proof.beta(atSymbol, stage.to, 1));
      const moved = proof.cong(atSymbol, atWitness, [undefined, same]);
      return proof.applyAxiom(
        "forall-intro",
        [predicate],
        [proof.convert(atWitness, applied, moved)],
      );
    },
    proof.suppose(all.at(-1)!.to),
  );
}

/** From a valid fact that concludes the body, its closure over symbols that no hypothesis has. */
export function generalise(lemmas: Lemmas, symbols: readonly Term[], body: Term, fact: Fact): Fact {
  const { terms, proof } = lemmas;
  const bound = symbols.map((symbol, i) => terms.bound(symbols.length - 1 - i, terms.sort(symbol)));
  let formula = loosen(terms, symbols, body);
  const loose = proof.instance(formula, fact, symbols, bound);
  let equation = lemmas.apply(HOLDS, [formula], [loose]);
  for (const symbol of symbols.toReversed()) {
    const [predicate, always] = [formula, TRUE].map((x) => terms.lambda(terms.sort(symbol), x));
    const trivial = terms.make(Op.Forall, always);
    const implication = { hypotheses: [], conclusion: terms.equal(trivial, TRUE) };
    formula = terms.make(Op.Forall, predicate);
    equation = proof.trans(formula, TRUE, [
      proof.cong(formula, trivial, [proof.cong(predicate, always, [equation])]),
      lemmas.once(implication, () => proveVacuous(lemmas, trivial)),
    ]);
  }
  return lemmas.apply(AS_FORMULA, [formula], [equation]);
}
