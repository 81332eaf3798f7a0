// The steps on terms. Only this file can make a fact.
import type { Clauses } from "../bits/clauses";
import { fail } from "../support/mismatch";
import { type Scope, VALID } from "../support/scopes";
import { Evaluator } from "../term/evaluator";
import { difference } from "../term/polynomial";
import { closed, ground, operandsOf, sameTerm, show, symbolOf } from "../term/show";
import { AXIOMS } from "../term/signature";
import { BOOL, sameSort, widthOf } from "../term/sorts";
import { mapLoose, substitute } from "../term/substitution";
import { sameHead, type Term, type Terms } from "../term/terms";
import type { Reader, Vector } from "./reader";

/** The hypotheses imply the conclusion wherever the assertions up to the scope hold. */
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

interface Context {
  readonly read: Reader;
  readonly terms: Terms;
  readonly clauses: Clauses;
}

/** Reads its arguments, and proves the goal, a formula, or fails. */
type Rule = (goal: Term, context: Context) => Fact;

const NO_HYPOTHESES: readonly Term[] = [];

export function assertion(formula: Term, scope: Scope): Fact {
  sameSort(BOOL, closed(formula).sort);
  return new Fact(NO_HYPOTHESES, formula, scope);
}

/** A fact with the given hypotheses and those of the premises. */
function derived(goal: Term, premises: Fact[] = [], given = NO_HYPOTHESES, scope = VALID): Fact {
  let all: Set<Term> | undefined;
  let hypotheses = given;
  for (const { hypotheses: own, scope: inner } of premises) {
    scope = Math.max(scope, inner);
    // A list is shared, not copied, until a second one turns up.
    if (hypotheses.length === 0) hypotheses = own;
    else if (own !== hypotheses) for (const term of own) (all ??= new Set(hypotheses)).add(term);
  }
  if (all && all.size > hypotheses.length) hypotheses = [...all];
  return new Fact(hypotheses, goal, scope);
}

/** The term that the premise joins to `side`. */
function across(premise: Fact, side: Term): Term {
  const [a, b] = operandsOf(premise.conclusion, "=");
  if (a !== side && b !== side) fail(`an equation with ${show(side)}`, show(premise.conclusion));
  return a === side ? b : a;
}

function formulas(terms: Term[]): readonly Term[] {
  for (const term of terms) sameSort(BOOL, term.sort);
  return terms.length === 0 ? NO_HYPOTHESES : [...new Set(terms)];
}

/** The clause which says that the hypotheses imply the conclusion. */
export function implication(conclusion: Vector, hypotheses: Vector[]): number[] {
  for (const { term } of hypotheses) sameSort(BOOL, term.sort);
  return [conclusion.bits[0], ...hypotheses.map(({ bits }) => bits[0] ^ 1)];
}

function suppose(goal: Term): Fact {
  return derived(goal, [], [goal]);
}

function cut(goal: Term, { read }: Context): Fact {
  const main = read.fact();
  const lemmas = read.rest(read.fact);
  sameTerm(main.conclusion, goal);
  const proved = new Set(lemmas.map((lemma) => lemma.conclusion));
  const left = main.hypotheses.filter((hypothesis) => !proved.has(hypothesis));
  return derived(goal, lemmas, left, main.scope);
}

function convert(goal: Term, { read }: Context): Fact {
  const [fact, equation] = [read.fact(), read.fact()];
  sameTerm(across(equation, fact.conclusion), goal);
  return derived(goal, [fact, equation]);
}

function trans(goal: Term, { read }: Context): Fact {
  const [a, z] = operandsOf(goal, "=");
  const links = read.rest(read.fact);
  const end = links.reduce((side, link) => across(link, side), a);
  sameTerm(end, z);
  return derived(goal, links);
}

function cong(goal: Term, { read }: Context): Fact {
  const [a, b] = operandsOf(goal, "=");
  const premises = read.rest(read.fact);
  if (a.args.length === 0 || !sameHead(a, b.op, b.numbers)) {
    fail("two applications of one operator", show(goal, 2));
  }
  let used = 0;
  for (let i = 0; i < a.args.length; i++) {
    if (a.args[i] === b.args[i]) continue;
    const premise = premises[used++] ?? fail(`a premise for operand ${i + 1}`, "none");
    sameTerm(across(premise, a.args[i]), b.args[i]);
  }
  if (premises.length !== used) fail(`${used} premises`, premises.length);
  const fact = derived(goal, premises);
  // A loose variable in a hypothesis would come to mean another one outside the lambda.
  if (a.op === "lambda") fact.hypotheses.forEach(closed);
  return fact;
}

function evaluate(goal: Term, { terms }: Context): Fact {
  const [a, value] = operandsOf(goal, "=");
  widthOf(a.sort);
  sameTerm(new Evaluator(terms).constant(ground(a)), value);
  return derived(goal);
}

function unfold(goal: Term, { terms }: Context): Fact {
  const [a, b] = operandsOf(goal, "=");
  sameTerm(terms.unfold(a), b);
  return derived(goal);
}

function beta(goal: Term, { read, terms }: Context): Fact {
  const [a, b] = operandsOf(goal, "=");
  const n = read.scanner.natural() || fail("at least one application", 0);
  const indices: Term[] = [];
  let body = a;
  for (let i = 0; i < n; i++) [body, indices[i]] = operandsOf(body, "select");
  for (let i = 0; i < n; i++) [body] = operandsOf(body, "lambda");
  body = mapLoose(terms, body, (i, sort) => (i < n ? indices[i] : terms.bound(i - n, sort)));
  sameTerm(body, b);
  return derived(goal);
}

function ring(goal: Term, { read }: Context): Fact {
  const [a, b] = operandsOf(goal, "=");
  widthOf(a.sort);
  const { size } = difference(a, b, new Set(read.rest(read.operand)));
  if (size > 0) fail(`equal polynomials in ${show(goal)}`, `${size} unequal coefficients`);
  return derived(goal);
}

function axiom(goal: Term, { read, terms }: Context): Fact {
  const name = read.scanner.atom();
  const entry = AXIOMS.get(name) ?? fail("an axiom of the signature", name);
  const args = read.rest(read.operand);
  const { length } = entry.parameters;
  if (args.length !== length) fail(`${length} arguments for ${name}`, args.length);
  sameTerm(terms.fill(entry, entry.body, args), goal);
  return derived(goal, [], formulas(entry.hypotheses.map((h) => terms.fill(entry, h, args))));
}

function instance(goal: Term, { read, terms }: Context): Fact {
  const lemma = read.fact();
  if (lemma.scope !== VALID) fail("a valid fact", "one that rests on an assertion");
  const images = new Map<Term, Term>();
  for (const [symbol, image] of read.rest(() => [symbolOf(read.operand()), read.operand()])) {
    if (images.has(symbol)) fail("each symbol once", `${show(symbol)} twice`);
    sameSort(symbol.sort, image.sort);
    images.set(symbol, image);
  }
  sameTerm(substitute(terms, lemma.conclusion, images), goal);
  return derived(goal, [], formulas(lemma.hypotheses.map((h) => substitute(terms, h, images))));
}

function conclude(goal: Term, { read, clauses }: Context): Fact {
  const clause = read.scanner.natural();
  const conclusion = read.vector();
  const hypotheses = read.rest(read.vector);
  sameTerm(conclusion.term, goal);
  const scope = clauses.within(clause, implication(conclusion, hypotheses));
  return derived(goal, [], formulas(hypotheses.map(({ term }) => term)), scope);
}

const BY_EQUATIONS = { convert, trans, cong, evaluate, unfold, beta, ring };

export const RULES: ReadonlyMap<string, Rule> = new Map(
  Object.entries({ suppose, cut, ...BY_EQUATIONS, axiom, instance, conclude }),
);
