/**
 * Rewrites of slices (`extract`), concatenations and sign extensions. These cost no gates, but they
 * hide equal terms from the other rules. So slices move inwards where that simplifies an operand,
 * and neighbouring slices of one term are joined again.
 */
import { Op } from "../../term/operators";
import type { Term, Terms } from "../../term/terms";
import { type Match, onBits, ring, type Rule, rule, type Tools } from "../rule";

/** A slice of a longer chain of concatenations stays, or many slices would take quadratic time. */
const MAX_DESCENT = 48;

/** The same slice of another term. */
function sliceOf(x: Term, { term }: Match, { terms }: Tools): Term {
  return terms.extract(x, terms.high(term), terms.low(term));
}

function ofConcat({ term, x, y }: Match, { terms, build }: Tools): Term {
  const [high, low, cut] = [terms.high(term), terms.low(term), terms.width(y)];
  return build.concat(
    high >= cut ? build.bits(x, high - cut, Math.max(0, low - cut)) : undefined,
    low < cut ? build.bits(y, Math.min(high, cut - 1), low) : undefined,
  );
}

function isShallow({ term }: Match, { terms }: Tools): boolean {
  return [terms.low(term), terms.high(term)].every((bit) => {
    let part = terms.operand(term, 0);
    for (let depth = 0; terms.op(part) === Op.Concat; depth++) {
      if (depth === MAX_DESCENT) return false;
      const cut = terms.width(terms.operand(part, 1));
      part = terms.operand(part, bit < cut ? 1 : 0);
      if (bit >= cut) bit -= cut;
    }
    return true;
  });
}

function ofExtension({ term, x }: Match, { terms, build }: Tools): Term {
  const top = terms.width(x) - 1;
  const kept = build.bits(x, Math.min(top, terms.high(term)), Math.min(top, terms.low(term)));
  return terms.signExtend(kept, terms.width(term) - terms.width(kept));
}

/** Whether a slice of the term is simpler than the term. */
function slicesWell(terms: Terms, term: Term): boolean {
  const op = terms.op(terms.op(term) === Op.Not ? terms.operand(term, 0) : term);
  return op === Op.Constant || op === Op.Concat || op === Op.SignExtend;
}

function inward(match: Match, tools: Tools): Term {
  const { term, x, y } = match;
  return tools.terms.rebuild(
    tools.terms.operand(term, 0),
    sliceOf(x, match, tools),
    sliceOf(y, match, tools),
  );
}

const oneSlicesWell = ({ x }: Match, { terms }: Tools): boolean => slicesWell(terms, x);
const bothSliceWell = ({ x, y }: Match, { terms }: Tools): boolean =>
  slicesWell(terms, x) && slicesWell(terms, y);
const truncates = (match: Match, tools: Tools): boolean =>
  tools.terms.low(match.term) === 0 && bothSliceWell(match, tools);

/** The slice that two neighbouring slices make up. */
function joined(high: Term, low: Term, { terms }: Tools): Term | undefined {
  if (terms.low(high) !== terms.high(low) + 1) return undefined;
  return terms.extract(terms.operand(low, 0), terms.high(high), terms.low(low));
}

/** The sign extension of x that a concatenation is, if its high part is made of x's top bit. */
function extended({ term, x }: Match, { terms }: Tools): Term | undefined {
  let high = terms.operand(term, 0);
  if (high !== x && terms.op(high) === Op.SignExtend) high = terms.operand(high, 0);
  if (high !== x && terms.low(high) !== terms.width(x) - 1) return undefined;
  return terms.signExtend(x, terms.width(term) - terms.width(x));
}

export const sliceRules: readonly Rule[] = [
  rule("extract-all", "(extract x)", ({ term, x }, { terms }) =>
    terms.width(term) === terms.width(x) ? x : undefined,
  ),
  rule("extract-extract", "(extract (extract x))", ({ term, x }, { terms }) => {
    const offset = terms.low(terms.operand(term, 0));
    return terms.extract(x, terms.high(term) + offset, terms.low(term) + offset);
  }),
  rule("extract-not", "(extract (not x))", (match, tools) =>
    tools.terms.not(sliceOf(match.x, match, tools)),
  ),
  rule("extract-concat", "(extract (concat x y))", ofConcat, { when: isShallow }),
  rule("extract-extension", "(extract (sign_extend x))", ofExtension),
  rule("extract-and", "(extract (and x y))", inward, { level: 2, when: oneSlicesWell }),
  rule("extract-xor", "(extract (xor x y))", inward, { level: 2, when: oneSlicesWell }),
  rule("extract-add", "(extract (bvadd x y))", inward, { level: 2, when: truncates, by: ring }),
  rule("extract-mul", "(extract (bvmul x y))", inward, { level: 2, when: truncates, by: ring }),
  rule(
    "extract-ite",
    "(extract (ite c x y))",
    (match, tools) =>
      tools.build.ite(match.c, sliceOf(match.x, match, tools), sliceOf(match.y, match, tools)),
    { level: 2, when: bothSliceWell },
  ),

  rule("concat-constants-high", "(concat #c (concat #d x))", "(concat (concat c d) x)"),
  rule("concat-constants-low", "(concat (concat x #c) #d)", "(concat x (concat c d))"),
  rule("concat-constant-out", "(concat (concat #c x) y)", "(concat c (concat x y))"),
  rule("concat-nots", "(concat (not x) (not y))", "(not (concat x y))"),
  rule("concat-slices", "(concat (extract x) (extract x))", ({ term }, tools) =>
    joined(tools.terms.operand(term, 0), tools.terms.operand(term, 1), tools),
  ),
  rule("concat-slices-low", "(concat (concat y (extract x)) (extract x))", ({ term, y }, tools) => {
    const [upper, low] = tools.terms.operands(term);
    const slice = joined(tools.terms.operand(upper, 1), low, tools);
    return slice && tools.build.concat(y, slice);
  }),
  rule(
    "concat-slices-high",
    "(concat (extract x) (concat (extract x) y))",
    ({ term, y }, tools) => {
      const [high, lower] = tools.terms.operands(term);
      const slice = joined(high, tools.terms.operand(lower, 0), tools);
      return slice && tools.build.concat(slice, y);
    },
  ),

  rule("concat-sign", "(concat (extract x) x)", extended),
  rule("concat-signs", "(concat (sign_extend (extract x)) x)", extended),
  rule("concat-more-sign", "(concat (extract x) (sign_extend x))", extended),
  rule("concat-bits", "(concat (sign_extend x) x)", extended, { when: onBits }),
  rule("concat-bit", "(concat x (sign_extend x))", extended, { when: onBits }),
  rule("concat-same-bit", "(concat x x)", extended, { when: onBits }),

  rule("extend-extend", "(sign_extend (sign_extend x))", ({ term, x }, { terms }) =>
    terms.signExtend(x, terms.width(term) - terms.width(x)),
  ),
  rule("extend-constant", "(sign_extend (concat #c x))", ({ term, c, x }, { terms, build }) =>
    build.concat(terms.signExtend(c, terms.width(term) - terms.width(c) - terms.width(x)), x),
  ),
];
