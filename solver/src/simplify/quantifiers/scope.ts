/**
 * Narrows the scope of a block's quantifiers, since the fewer variables a formula has, the fewer
 * instances it needs. Equality resolution removes a variable that the body defines. Miniscoping
 * splits a conjunction or disjunction whose parts share no variable. Both work on the opened body,
 * and prove the new formula equivalent to the old.
 */
import type { Fact, Sequent } from "../../proof/facts";
import { forall } from "../../term/binders";
import { Op } from "../../term/operators";
import type { Term, Terms } from "../../term/terms";
import { subterms } from "../../term/walk";
import type { Replacement } from "../pass";
import type { Rewriter } from "../rewriter";
import { definitions, Substitution } from "./definitions";
import { byConnectives, eliminate, generalise } from "./steps";

/** A formula that is equivalent to the closure of a body over some symbols. */
export interface Closure {
  readonly formula: Term;
  /** `formula ⊢ body` */
  readonly opened: Fact;
  /** From `hypotheses ⊢ body`, where no hypothesis has the symbols, `hypotheses ⊢ formula`. */
  close(hypotheses: readonly Term[], fact: Fact): Fact;
}

/** Conjuncts that are linked by the variables in them. */
interface Group {
  readonly variables: Term[];
  readonly conjuncts: Term[];
}

/** How many steps deep the scope of a quantifier is narrowed. */
const MAX_STEPS = 24;

export class Narrower {
  constructor(
    private readonly rewriter: Rewriter,
    private readonly poll: () => void,
  ) {}

  closure(variables: readonly Term[], body: Term, steps: number = 0): Closure {
    const { terms, build, proof } = this.rewriter;
    if (variables.length === 0) {
      return { formula: body, opened: proof.suppose(body), close: (_, fact) => fact };
    }
    if (steps === MAX_STEPS) return this.plain(variables, body);
    this.poll();
    const defined = definitions(this.rewriter, this.poll, variables, terms.not(body));
    if (defined.size > 0) return this.resolved(variables, body, defined, steps + 1);
    const isDisjunction = terms.op(body) === Op.Not;
    const groups = groupsOf(terms, variables, isDisjunction ? terms.operand(body, 0) : body);
    if (groups.length === 1) {
      const [{ variables: used }] = groups;
      return used.length > 0 ? this.plain(used, body) : this.closure(used, body);
    }
    const bodies = groups.map(({ conjuncts }) => {
      const all = conjuncts.reduce((x, y) => build.and(x, y));
      if (!isDisjunction) return all;
      return terms.op(all) === Op.Not ? terms.operand(all, 0) : terms.not(all);
    });
    const parts = groups.map((group, i) => this.closure(group.variables, bodies[i], steps + 1));
    return this.joined(body, isDisjunction, bodies, parts);
  }

  private plain(variables: readonly Term[], body: Term): Closure {
    const { terms, proof, lemmas } = this.rewriter;
    const formula = forall(terms, variables, body);
    return {
      formula,
      opened: proof.later(() => eliminate(lemmas, formula, variables)),
      close: (_, fact) => generalise(lemmas, variables, body, fact),
    };
  }

  /** `∀x. x ≠ t ∨ p(x)` is `p(t)`. Each definition holds where the body is false. */
  private resolved(
    variables: readonly Term[],
    body: Term,
    defined: ReadonlyMap<Term, Replacement>,
    steps: number,
  ): Closure {
    const { rewriter } = this;
    const { terms, proof, lemmas } = rewriter;
    const substitution = new Substitution(proof, this.poll, defined);
    const raw = substitution.apply(body);
    const next = rewriter.apply(raw);
    const rest = variables.filter((variable) => !defined.has(variable));
    const inner = this.closure(rest, next, steps);
    const { formula } = inner;
    return {
      formula,
      opened: proof.later(() => {
        const substituted = proof.convert(raw, inner.opened, rewriter.equation(raw));
        const fact = proof.convert(body, substituted, substitution.equation(body));
        return byConnectives(lemmas, { hypotheses: [formula], conclusion: body }, [
          { hypotheses: [formula, terms.not(body)], conclusion: body, fact },
        ]);
      }),
      close(hypotheses, fact) {
        const images = [...defined.values()].map(({ to }) => to);
        const instance = proof.instance(raw, fact, [...defined.keys()], images);
        return inner.close(hypotheses, proof.convert(next, instance, rewriter.equation(raw)));
      },
    };
  }

  /** `∀x y. p(x) ∘ q(y)` is `(∀x. p(x)) ∘ (∀y. q(y))`, for ∧ and for ∨. */
  private joined(
    body: Term,
    isDisjunction: boolean,
    bodies: readonly Term[],
    parts: readonly Closure[],
  ): Closure {
    const { terms, build, proof, lemmas } = this.rewriter;
    const formulas = parts.map((part) => part.formula);
    const formula = formulas.reduce((x, y) => (isDisjunction ? build.or(x, y) : build.and(x, y)));
    return {
      formula,
      opened: proof.later(() =>
        byConnectives(
          lemmas,
          { hypotheses: [formula], conclusion: body },
          parts.map(({ opened }, i) => ({
            hypotheses: [formulas[i]],
            conclusion: bodies[i],
            fact: opened,
          })),
        ),
      ),
      close(outer, fact) {
        const steps: Sequent[] = [{ hypotheses: outer, conclusion: body, fact }];
        parts.forEach((part, i) => {
          // A disjunct is closed while the others are supposed false, the earlier ones closed already.
          const others = isDisjunction ? [...formulas.slice(0, i), ...bodies.slice(i + 1)] : [];
          const hypotheses = [...outer, ...others.map((other) => terms.not(other))];
          const given = [steps[isDisjunction ? i : 0]];
          const open = byConnectives(lemmas, { hypotheses, conclusion: bodies[i] }, given);
          steps.push({ hypotheses, conclusion: formulas[i], fact: part.close(hypotheses, open) });
        });
        const given = steps.slice(isDisjunction ? -1 : 1);
        return byConnectives(lemmas, { hypotheses: outer, conclusion: formula }, given);
      },
    };
  }
}

/** The conjuncts of a formula, in groups with no variable in common. Those with none are one group. */
function groupsOf(terms: Terms, variables: readonly Term[], conjunction: Term): Group[] {
  const leaders = new Map(variables.map((variable) => [variable, variable]));
  const leader = (term: Term): Term | undefined => {
    let found = leaders.get(term);
    while (found && leaders.get(found) !== found) found = leaders.get(found);
    if (found) leaders.set(term, found);
    return found;
  };
  const conjuncts = new Set<Term>();
  subterms(terms, [conjunction], (term) => terms.op(term) !== Op.And && !!conjuncts.add(term));
  const all = subterms(terms, conjuncts, (term) => term < variables[0]);
  for (const term of all) {
    const [first, ...others] = terms.operands(term).flatMap((operand) => leader(operand) ?? []);
    if (first) for (const member of [term, ...others]) leaders.set(member, first);
  }
  const groups = new Map<Term | undefined, Group>();
  for (const conjunct of conjuncts) {
    const key = leader(conjunct);
    if (!groups.has(key)) groups.set(key, { variables: [], conjuncts: [] });
    groups.get(key)!.conjuncts.push(conjunct);
  }
  for (const variable of variables) groups.get(leader(variable))?.variables.push(variable);
  return [...groups.values()];
}
