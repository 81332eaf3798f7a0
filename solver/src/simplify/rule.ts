/**
 * A rewrite rule is a pattern and a result, and usually needs no proof from its author. When a
 * certificate uses the rule, the matched terms are replaced by symbols, and that general equation
 * is proved inside the certificate, by bit-blasting unless the rule names another method. Each use
 * at the same widths is then one `instance` step. So the checker knows none of the rules, and a
 * wrong one cannot get past it.
 */
import type { Lemmas } from "../bitblast/lemmas";
import type { Fact } from "../proof/facts";
import type { Build } from "../term/build";
import { type Bindings, fill, type Pattern } from "../term/patterns";
import { corePattern } from "../term/signature";
import type { Term, Terms } from "../term/terms";
import type { Spans } from "./arrays/spans";
import type { IntegerPolynomials } from "./integers/polynomials";
import type { Polynomials } from "./polynomials";
import type { Settings } from "./settings";

/** What rules may use. */
export interface Tools {
  readonly terms: Terms;
  readonly build: Build;
  readonly lemmas: Lemmas;
  readonly polynomials: Polynomials;
  readonly integers: IntegerPolynomials;
  readonly spans: Spans;
  readonly settings: Settings;
}

/** The terms that a pattern's variables matched, and as `term` the whole. */
export type Match = Bindings;

/** Proves `match.term = result`. */
export type Method = (match: Match, result: Term, tools: Tools) => Fact;

export interface Rule {
  readonly name: string;
  /** The lowest rewrite level at which the rule is used. */
  readonly level: number;
  /** A variable that starts with `#` matches constants only. Operands may commute. */
  readonly pattern: string;
  /** An equal term, if the rule applies. */
  apply(match: Match, tools: Tools): Term | undefined;
  /** `variant` is the pattern, with its operands in the order that matched. */
  prove(match: Match, result: Term, tools: Tools, variant: Pattern): Fact;
}

export interface RuleSettings {
  readonly level?: number;
  /** A further condition. The rule must be right without it, at the matched widths and constants. */
  readonly when?: (match: Match, tools: Tools) => boolean;
  /** Whether one proof serves for all values of the `#` variables, where that is not the default. */
  readonly anyConstants?: boolean;
  /** How the rule is proved for symbols; by default by bit-blasting, for bit-vectors only. */
  readonly by?: Method;
}

export const blasting: Method = ({ term }, result, { terms, lemmas }) =>
  lemmas.blast({ hypotheses: [], conclusion: terms.equal(term, result) });

export const ring: Method = ({ term }, result, { lemmas }) => lemmas.proof.ring(term, result, []);

/**
 * A rule that is proved once for each shape, with symbols for its variables; each use is then an
 * instance. A result that is a function may look at widths and at the values of `#` variables, and
 * at nothing else. A result that is a pattern is proved for any constants at once, unless the rule
 * has a condition.
 */
export function rule(
  name: string,
  pattern: string,
  result: string | Rule["apply"],
  { level = 1, when, by = blasting, anyConstants }: RuleSettings = {},
): Rule {
  let parsed: Pattern | undefined;
  const produce: Rule["apply"] =
    typeof result === "string"
      ? (match, { terms }) =>
          fill(terms, (parsed ??= corePattern(result)), match, terms.width(match.term))
      : result;
  const keepsConstants = !(anyConstants ?? (typeof result === "string" && !when));
  return {
    name,
    level,
    pattern,
    apply(match, tools) {
      const { terms } = tools;
      const hasBits = terms.isVector(match.term) && terms.isVector(terms.operand(match.term, 0));
      if (!hasBits && by === blasting) return undefined;
      return !when || when(match, tools) ? produce(match, tools) : undefined;
    },
    prove(match, instance, tools, variant) {
      const { terms, lemmas } = tools;
      const { general, symbols, args } = generalise(tools, variant, match.term, keepsConstants);
      const right = produce(general, tools)!;
      const implication = { hypotheses: [], conclusion: terms.equal(general.term, right) };
      const fact = lemmas.once(implication, () => by(general, right, tools));
      return lemmas.proof.instance(terms.equal(match.term, instance), fact, symbols, args);
    },
  };
}

/** A rule that may look at anything, and proves each use by itself. */
export function procedural(
  name: string,
  pattern: string,
  apply: Rule["apply"],
  prove: Method,
  level: number = 1,
): Rule {
  return { name, level, pattern, apply, prove };
}

/** The same match with a symbol for each variable. */
function generalise(
  { terms, lemmas }: Tools,
  variant: Pattern,
  root: Term,
  keepsConstants: boolean,
): { general: Match; symbols: Term[]; args: Term[] } {
  const general: Match = {};
  const symbols: Term[] = [];
  const args: Term[] = [];
  const visit = (pattern: Pattern, term: Term): Term => {
    if (pattern.kind === "literal" || pattern.kind === "integer") return term;
    if (pattern.kind === "apply") {
      const [a, b, c] = pattern.operands.map((part, i) => visit(part, terms.operand(term, i)));
      return terms.rebuild(term, a, b, c);
    }
    if (pattern.constant && keepsConstants) return (general[pattern.name] = term);
    if (general[pattern.name] === undefined) {
      symbols.push((general[pattern.name] = lemmas.symbol(terms.sort(term), args.length)));
      args.push(term);
    }
    return general[pattern.name];
  };
  general.term = visit(variant, root);
  return { general, symbols, args };
}

/** Whether the whole match is one bit wide. */
export function isBit({ term }: Match, { terms }: Tools): boolean {
  return terms.width(term) === 1;
}

/** Whether the variable `x` is one bit wide. */
export function onBits({ x }: Match, { terms }: Tools): boolean {
  return terms.width(x) === 1;
}

/** Whether the variable `x` is a bit-vector of more than one bit. */
export function onWords({ x }: Match, { terms }: Tools): boolean {
  return terms.width(x) > 1;
}
