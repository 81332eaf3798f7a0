/**
 * Turns the steps on terms into the rules of the library's Rules.v. It checks none of them. Coq's
 * checker cannot build terms, so where a rule makes new ones, such as the hypotheses of an axiom, they
 * are built here and handed over for Coq to compare.
 */
import { rebuildByDepth, shift } from "../term/binders";
import { Op } from "../term/operators";
import { axiomInstance } from "../term/signature";
import type { Term } from "../term/terms";
import { subterms } from "../term/walk";
import { encoded, encodedSort, type Item } from "./encoding";
import { entries } from "./operators";
import type { CertificateReader } from "./reader";
import { parameterWidths } from "./signature";
import { type Integer, isFiniteSort, widthOf } from "./sorts";

/** In the order of `a_rule` in Encoding.v. */
export enum Code {
  Assert,
  Suppose,
  Cut,
  Convert,
  Trans,
  Cong,
  Evaluate,
  Unfold,
  Beta,
  Ring,
  Axiom,
  Instance,
  Specialise,
  Combine,
  SortedAxiom,
}

/** So many axioms, at the start of the signature, hold at every sort. SortedAxioms.v has them. */
const SORTED_AXIOMS = 7;

export interface Fact {
  readonly number: number;
  readonly hypotheses: readonly Term[];
  readonly conclusion: Term;
}

export interface Context {
  readonly read: CertificateReader;
  /** The conclusion as the certificate has it, and with macros expanded. */
  readonly written: Term;
  readonly goal: Term;
  fact(): Fact;
}

/** Reads a rule's arguments. Gives the new fact's hypotheses, and the rule and arguments in Coq. */
type Rule = (context: Context) => [hypotheses: readonly Term[], Code, ...items: Item[]];

export function together(premises: readonly Fact[], own: readonly Term[] = []): Term[] {
  return [...new Set(premises.flatMap(({ hypotheses }) => hypotheses).concat(own))];
}

export function numbers(facts: readonly Fact[]): number[] {
  return facts.map(({ number }) => number);
}

const trans: Rule = ({ read, fact }) => {
  const premises = read.rest(fact);
  return [together(premises), Code.Trans, numbers(premises)];
};

/** Operands that differed may have become the same when macros were expanded. */
const cong: Rule = ({ read, fact }) => {
  const premises = read.rest(fact).filter(({ conclusion }) => {
    const [a, b] = read.terms.operands(conclusion);
    return a !== b;
  });
  return [together(premises), Code.Cong, numbers(premises)];
};

/** Expanding a macro has already taken away some of the reads. */
const beta: Rule = ({ read, written }) => {
  const { terms, macros } = read;
  const count = read.number();
  let [redex] = terms.operands(written);
  for (let left = 0; left < count && redex && terms.op(redex) === Op.Select; left++) {
    redex = terms.operand(redex, 0);
    if (macros.isVast(terms.sort(redex))) return [[], Code.Beta, left];
  }
  return [[], Code.Beta, count];
};

const cut: Rule = ({ read, fact }) => {
  const [main, lemmas] = [fact(), read.rest(fact)];
  const proved = new Set(lemmas.map(({ conclusion }) => conclusion));
  const left = main.hypotheses.filter((hypothesis) => !proved.has(hypothesis));
  return [together(lemmas, left), Code.Cut, main.number, numbers(lemmas)];
};

const convert: Rule = ({ fact }) => {
  const premises = [fact(), fact()];
  return [together(premises), Code.Convert, ...numbers(premises)];
};

/** Of all uses of an array, Evaluation.v computes only a read of a lambda. */
const evaluate: Rule = ({ read: { terms, lexer }, goal }) => {
  const isComputed = (term: Term): boolean =>
    terms.op(term) === Op.Select
      ? terms.op(terms.operand(term, 0)) === Op.Lambda
      : !terms.operands(term).some((operand) => terms.isArray(operand));
  if (subterms(terms, [goal]).every(isComputed)) return [[], Code.Evaluate];
  throw lexer.error("the rule evaluate is not replayed in Coq for arrays other than a lambda read");
};

const combine: Rule = ({ read, fact }) => {
  const divisor = read.integer();
  read.open();
  const factors = read.rest(() => read.integer());
  read.close();
  const premises = factors.map(fact);
  const unknowns = read.rest(() => read.operand());
  const items = [...encoded(divisor), factors.length, ...factors.flatMap(encoded)];
  return [together(premises), Code.Combine, ...items, numbers(premises), unknowns];
};

function axiomRule(): Rule {
  const axioms = new Map(
    entries("axiom").map(([name, parameters, ...trees], place) => [
      name,
      { name, place, widths: parameterWidths(parameters, trees) },
    ]),
  );
  return ({ read }) => {
    const { terms, lexer } = read;
    const { start } = lexer;
    const { name, place, widths } = read.choice(axioms, "axiom");
    const args = widths.map(() => read.operand());
    const { hypotheses } = read.wellSorted(start, () => axiomInstance(terms, name, args));
    const { sorts } = terms;
    const given = args.map((argument) => terms.sort(argument));
    if (place < SORTED_AXIOMS && !given.every((sort) => isFiniteSort(sorts, sort))) {
      const both = terms.isArray(args[0])
        ? [sorts.index(given[0]), sorts.element(given[0])]
        : [given[1], given[1]];
      const items = both.flatMap((sort) => encodedSort(sorts, sort));
      return [hypotheses, Code.SortedAxiom, place, ...items, args, hypotheses];
    }
    const found: Record<string, Integer> = { w: 1, e: 1 };
    widths.forEach((width, i) => {
      const own = widthOf(sorts, given[i]);
      if (typeof width === "string") found[width] = own;
      else if (typeof own === "object") [found[width[0]], found[width[1]]] = own;
    });
    return [
      hypotheses,
      Code.Axiom,
      place,
      ...[found.w, found.e].flatMap(encoded),
      args,
      hypotheses,
    ];
  };
}

const instance: Rule = ({ read, fact }) => {
  const { terms, lexer } = read;
  const { start } = lexer;
  const lemma = fact();
  const pairs = read.rest((): [Term, Term] => [read.operand(), read.operand()]);
  const images = new Map(pairs);
  const image = (term: Term, depth: number): Term | undefined =>
    terms.op(term) === Op.Symbol && images.has(term)
      ? shift(terms, images.get(term)!, depth)
      : undefined;
  const hypotheses = read.wellSorted(start, () =>
    lemma.hypotheses.map((hypothesis) => rebuildByDepth(terms, hypothesis, image)),
  );
  return [hypotheses, Code.Instance, lemma.number, pairs.length, ...pairs.flat(), hypotheses];
};

/** The rules by their names in certificates. */
export function ruleTable(): ReadonlyMap<string, Rule> {
  const rules: Record<string, Rule> = {
    suppose: ({ goal }) => [[goal], Code.Suppose],
    cut,
    convert,
    trans,
    cong,
    evaluate,
    unfold: () => [[], Code.Unfold],
    beta,
    ring: ({ read }) => [[], Code.Ring, read.rest(() => read.operand())],
    axiom: axiomRule(),
    instance,
    combine,
  };
  return new Map(Object.entries(rules));
}
