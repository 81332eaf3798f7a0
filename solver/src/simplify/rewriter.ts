/**
 * The rewriter brings a term to a normal form. At each subterm it folds constants, or unfolds a
 * defined operator, or applies the first rule of rules/ that fits. Its equations are valid,
 * whatever is asserted, so its results are cached for good and hold in every scope.
 */
import type { Lemmas } from "../bitblast/lemmas";
import type { Fact } from "../proof/facts";
import { operate } from "../term/arithmetic";
import { Build } from "../term/build";
import { isDefined, Op } from "../term/operators";
import { definitionOf } from "../term/signature";
import { IntMap } from "../term/tables";
import type { Term } from "../term/terms";
import { valueTerm } from "../term/values";
import { Spans } from "./arrays/spans";
import { IntegerPolynomials } from "./integers/polynomials";
import { match, RuleIndex } from "./matcher";
import { Polynomials } from "./polynomials";
import type { Rule, Tools } from "./rule";
import { RULES } from "./rules";
import type { Settings } from "./settings";
import { Transformer } from "./transformer";

const indices: RuleIndex[] = [];

export class Rewriter extends Transformer implements Tools {
  readonly build: Build;
  readonly polynomials: Polynomials;
  readonly integers: IntegerPolynomials;
  readonly spans: Spans;
  /** How often each rule has been used. */
  readonly uses = new Map<Rule, number>();
  private readonly index: RuleIndex;
  /** For a term that a rule rewrote, the rule's place among the term's candidates, from 1. */
  private readonly applied = new IntMap();

  constructor(
    readonly lemmas: Lemmas,
    readonly settings: Settings,
    poll: () => void,
  ) {
    super(lemmas.proof, poll);
    const level = settings.rewriteLevel;
    this.build = new Build(this.terms);
    this.polynomials = new Polynomials(this.build);
    this.integers = new IntegerPolynomials(this.terms);
    this.spans = new Spans(lemmas);
    this.index = indices[level] ??= new RuleIndex(RULES.filter((rule) => rule.level <= level));
  }

  protected step(term: Term): Term {
    const { terms } = this;
    if (terms.arity(term) === 0) return term;
    if (this.folds(term)) {
      const [x, y] = terms.operands(term).map((operand) => terms.value(operand));
      return valueTerm(terms, terms.sort(term), operate(terms, term, x, y));
    }
    if (isDefined(terms.op(term))) return definitionOf(terms, term);
    const candidates = this.index.candidates(terms, term);
    for (let i = 0; i < candidates.length; i++) {
      const { rule, pattern } = candidates[i];
      const found = match(terms, pattern, term);
      const result = found && rule.apply(found, this);
      if (result === undefined || result === term) continue;
      this.uses.set(rule, (this.uses.get(rule) ?? 0) + 1);
      if (this.proof.recording) this.applied.set(term, i + 1);
      return result;
    }
    return term;
  }

  protected justify(term: Term, result: Term): Fact {
    const { terms, proof } = this;
    if (this.folds(term)) return proof.evaluate(term, result);
    if (isDefined(terms.op(term))) return proof.unfold(term, result);
    const { rule, pattern } = this.index.candidates(terms, term)[this.applied.get(term) - 1];
    return rule.prove(match(terms, pattern, term)!, result, this, pattern);
  }

  private folds(term: Term): boolean {
    const { terms } = this;
    const op = terms.op(term);
    if (op === Op.Ite || op === Op.Lambda || !this.isNumber(terms.operand(term, 0))) return false;
    return terms.arity(term) === 1 || this.isNumber(terms.operand(term, 1));
  }

  private isNumber(term: Term): boolean {
    return this.terms.isConstant(term) || this.terms.isNumeral(term);
  }
}
