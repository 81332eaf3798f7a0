// The steps on terms: one function for each rule of the specification. Only this file can make a fact.
//
// The invariant is that every fact is true. That is, in every model of the assertions of its scope,
// and for all values of its loose variables, its hypotheses imply its conclusion. A rule is given the
// goal that the step claims, reads its own arguments, and either fails or returns the goal as a fact.
import type { Clauses } from "../bits/clauses";
import type { Literal } from "../bits/graph";
import { expectCombination, type Premise } from "../integers/combination";
import { keep, spend } from "../support/limits";
import { fail } from "../support/mismatch";
import { innerOf, type Scope, VALID } from "../support/scopes";
import { Evaluator } from "../term/evaluator";
import { difference } from "../term/ring";
import { closed, ground, operandsOf, sameTerm, show, symbolOf } from "../term/show";
import { AXIOMS, INTEGER_AXIOMS } from "../term/signature";
import { BOOL, sameSort } from "../term/sorts";
import { mapLoose, substitute } from "../term/substitution";
import { sameHead, type Term, type Terms } from "../term/terms";
import { CLOSE } from "../text/scanner";
import type { Reader, Vector } from "./reader";

class Fact {
  /** A private member keeps a plain object from passing for a fact. */
  declare private readonly proved: true;

  constructor(
    readonly hypotheses: readonly Term[],
    readonly conclusion: Term,
    readonly scope: Scope,
  ) {}
}

export type { Fact };

/** What a premise needs in order to be true. */
type Needs = Pick<Fact, "hypotheses" | "scope">;

interface Context {
  readonly read: Reader;
  readonly terms: Terms;
  readonly clauses: Clauses;
}

/** Reads its arguments, and proves the goal, a formula, or fails. */
type Rule = (goal: Term, context: Context) => Fact;

const NO_HYPOTHESES: readonly Term[] = [];
const WORK_PER_HYPOTHESIS = 64;

/** An asserted formula is true in the scope that asserts it. */
export function assertion(formula: Term, scope: Scope): Fact {
  sameSort(BOOL, closed(formula).sort);
  return new Fact(NO_HYPOTHESES, formula, scope);
}

/** A law of a datatype is true in every model. */
export function law(formula: Term, terms: Terms): Fact {
  return terms.datatypes.isLaw(formula) ? valid(formula) : fail("a datatype's law", show(formula));
}

/** The union of lists of hypotheses. Where the first will do, it is shared and not copied. */
function union(lists: (readonly Term[])[]): readonly Term[] {
  const first = lists.find((list) => list.length > 0) ?? NO_HYPOTHESES;
  if (lists.every((list) => list === first || list.length === 0)) return first;
  const all = new Set<Term>();
  for (const list of lists) {
    spend(WORK_PER_HYPOTHESIS * list.length);
    for (const term of list) all.add(term);
  }
  if (all.size === first.length) return first;
  keep(8 * all.size);
  return [...all];
}

/** The goal as a fact that rests on the premises: it has all their hypotheses and needs their scopes. */
function derived(goal: Term, premises: readonly Needs[]): Fact {
  let scope = VALID;
  for (const premise of premises) scope = innerOf(scope, premise.scope);
  return new Fact(union(premises.map(({ hypotheses }) => hypotheses)), goal, scope);
}

/** The goal as a fact that rests on no assertion. */
function valid(goal: Term, hypotheses = NO_HYPOTHESES): Fact {
  return new Fact(hypotheses, goal, VALID);
}

/** The other side of the equation that the premise concludes. */
function otherSide(premise: Fact, side: Term): Term {
  const [a, b] = operandsOf(premise.conclusion, "=");
  if (a !== side && b !== side) fail(`an equation with ${show(side)}`, show(premise.conclusion));
  return a === side ? b : a;
}

/** The terms as a list of hypotheses: all formulas, and none twice. */
function formulas(terms: Term[]): readonly Term[] {
  keep(8 * terms.length);
  for (const term of terms) sameSort(BOOL, term.sort);
  return terms.length === 0 ? NO_HYPOTHESES : [...new Set(terms)];
}

/** The clause which says that the hypotheses imply the conclusion. */
export function implication(conclusion: Vector, hypotheses: Vector[]): Literal[] {
  for (const { term } of hypotheses) sameSort(BOOL, term.sort);
  return [conclusion.bits[0], ...hypotheses.map(({ bits }) => bits[0] ^ 1)];
}

/** p implies p. */
function suppose(goal: Term): Fact {
  return valid(goal, [goal]);
}

/** Hypotheses of the main fact are discharged by lemmas that conclude them. */
function cut(goal: Term, { read }: Context): Fact {
  const main = read.fact();
  const lemmas = read.rest(read.fact);
  sameTerm(main.conclusion, goal);
  const proved = new Set(lemmas.map((lemma) => lemma.conclusion));
  spend(WORK_PER_HYPOTHESIS * main.hypotheses.length);
  const unproved = main.hypotheses.filter((hypothesis) => !proved.has(hypothesis));
  keep(8 * unproved.length);
  return derived(goal, [{ hypotheses: unproved, scope: main.scope }, ...lemmas]);
}

/** From p and p = q follows q. */
function convert(goal: Term, { read }: Context): Fact {
  const fact = read.fact();
  const equation = read.fact();
  sameTerm(otherSide(equation, fact.conclusion), goal);
  return derived(goal, [fact, equation]);
}

/** From a = b, b = c, ..., y = z follows a = z. With no premise this is a = a. */
function trans(goal: Term, { read }: Context): Fact {
  const [a, z] = operandsOf(goal, "=");
  const links = read.rest(read.fact);
  let end = a;
  for (const link of links) end = otherSide(link, end);
  sameTerm(end, z);
  return derived(goal, links);
}

/** An operator gives equal results for equal operands. */
function cong(goal: Term, { read }: Context): Fact {
  const [a, b] = operandsOf(goal, "=");
  const premises = read.rest(read.fact);
  if (a.args.length === 0 || !sameHead(a, b.op, b.numbers)) {
    fail("two applications of one operator", show(goal, 2));
  }
  let used = 0;
  for (let i = 0; i < a.args.length; i++) {
    if (a.args[i] === b.args[i]) continue;
    const premise = premises[used] ?? fail(`a premise for operand ${i + 1}`, "none");
    used++;
    sameTerm(otherSide(premise, a.args[i]), b.args[i]);
  }
  if (premises.length !== used) fail(`${used} premises`, premises.length);
  const fact = derived(goal, premises);
  // A loose variable in a hypothesis would come to mean another one outside the lambda.
  if (a.op === "lambda") {
    spend(WORK_PER_HYPOTHESIS * fact.hypotheses.length);
    for (const hypothesis of fact.hypotheses) closed(hypothesis);
  }
  return fact;
}

/** A term without symbols or loose variables equals its value. */
function evaluate(goal: Term, { terms }: Context): Fact {
  const [a, value] = operandsOf(goal, "=");
  sameTerm(new Evaluator(terms).constant(ground(a)), value);
  return valid(goal);
}

/** A defined operator equals its definition. */
function unfold(goal: Term, { terms }: Context): Fact {
  const [a, b] = operandsOf(goal, "=");
  sameTerm(terms.unfold(a), b);
  return valid(goal);
}

/** n lambdas, applied to n indices, equal their body with the indices put in. */
function beta(goal: Term, { read, terms }: Context): Fact {
  const [a, b] = operandsOf(goal, "=");
  const n = read.scanner.natural();
  if (n === 0) fail("at least one application", 0);
  // The outermost select has the last argument, which is for the innermost lambda: variable 0.
  const indices: Term[] = [];
  let body = a;
  for (let i = 0; i < n; i++) {
    const [array, index] = operandsOf(body, "select");
    indices.push(index);
    body = array;
  }
  for (let i = 0; i < n; i++) body = operandsOf(body, "lambda")[0];
  spend(128 * n);
  // Variables from further out lose the n lambdas that were around them.
  const reduced = mapLoose(terms, body, (i, sort) =>
    i < n ? indices[i] : terms.bound(i - n, sort),
  );
  sameTerm(reduced, b);
  return valid(goal);
}

/** Terms that are the same polynomial are equal. */
function ring(goal: Term, { read }: Context): Fact {
  const [a, b] = operandsOf(goal, "=");
  const unknowns = new Set(read.rest(read.operand));
  const { size } = difference(a, b, unknowns);
  if (size > 0) fail(`equal polynomials in ${show(goal)}`, `${size} unequal coefficients`);
  return valid(goal);
}

/** Multiples of equations and inequalities between integers are added up, divided and rounded. */
function combine(goal: Term, { read, terms }: Context): Fact {
  terms.version.requireSecond("combine");
  const divisor = read.decimal();
  const multipliers = read.scanner.list(read.decimal);
  const facts = multipliers.map(() => read.fact());
  const unknowns = new Set(read.rest(read.operand));
  const premises = facts.map((fact, i): Premise => [multipliers[i], fact.conclusion]);
  expectCombination(goal, divisor, premises, unknowns);
  return derived(goal, facts);
}

/** An axiom of the signature holds for any arguments that make it well sorted. */
function axiom(goal: Term, { read, terms }: Context): Fact {
  const name = read.scanner.atom();
  if (INTEGER_AXIOMS.has(name)) terms.version.requireSecond(name);
  const entry =
    AXIOMS.get(name) ?? INTEGER_AXIOMS.get(name) ?? fail("an axiom of the signature", name);
  const args = read.rest(read.operand);
  const { length } = entry.parameters;
  if (args.length !== length) fail(`${length} arguments for ${name}`, args.length);
  sameTerm(terms.fill(entry, entry.body, args), goal);
  const hypotheses = entry.hypotheses.map((pattern) => terms.fill(entry, pattern, args));
  return valid(goal, formulas(hypotheses));
}

/** Pairs of a symbol and the term that replaces it. */
function readSubstitution(read: Reader): Map<Term, Term> {
  const images = new Map<Term, Term>();
  while (read.scanner.peek() !== CLOSE) {
    const symbol = symbolOf(read.operand());
    const image = read.operand();
    if (images.has(symbol)) fail("each symbol once", `${show(symbol)} twice`);
    sameSort(symbol.sort, image.sort);
    images.set(symbol, image);
  }
  return images;
}

/** What holds with no assertion holds for all values of its symbols, so terms may replace them. */
function instance(goal: Term, { read, terms }: Context): Fact {
  const lemma = read.fact();
  if (lemma.scope !== VALID) fail("a valid fact", "one that rests on an assertion");
  const images = readSubstitution(read);
  sameTerm(substitute(terms, lemma.conclusion, images), goal);
  spend(WORK_PER_HYPOTHESIS * lemma.hypotheses.length);
  const hypotheses = lemma.hypotheses.map((hypothesis) => substitute(terms, hypothesis, images));
  return valid(goal, formulas(hypotheses));
}

/** The way back from bits: a clause about the bits of formulas is a fact about the formulas. */
function conclude(goal: Term, { read, clauses }: Context): Fact {
  const clause = read.scanner.natural();
  const conclusion = read.vector();
  const hypotheses = read.rest(read.vector);
  sameTerm(conclusion.term, goal);
  const scope = clauses.within(clause, implication(conclusion, hypotheses));
  return new Fact(formulas(hypotheses.map(({ term }) => term)), goal, scope);
}

export const RULES: ReadonlyMap<string, Rule> = new Map([
  ...Object.entries<Rule>({ suppose, cut, convert, trans, cong, instance, axiom }),
  ...Object.entries<Rule>({ evaluate, unfold, beta, ring, combine, conclude }),
]);
