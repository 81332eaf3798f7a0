/**
 * A function of several parameters is nested lambdas, and a call of it is nested selects. These
 * functions recognise a whole call, and estimate how many terms its beta reduction would copy.
 */
import { Op } from "../../term/operators";
import type { Term, Terms } from "../../term/terms";

/** Nested selects on as many nested lambdas. */
export interface Call {
  readonly lambda: Term;
  readonly args: readonly Term[];
  readonly body: Term;
}

/** The term under all the selects, and their indices in the order in which they apply. */
export function spineOf(terms: Terms, term: Term): [head: Term, indices: Term[]] {
  const indices: Term[] = [];
  for (; terms.op(term) === Op.Select; term = terms.operand(term, 0)) {
    indices.push(terms.operand(term, 1));
  }
  return [term, indices.reverse()];
}

/** The call that a term is, even if it gives another lambda. */
export function partialCallOf(terms: Terms, term: Term): Call | undefined {
  const [lambda, args] = spineOf(terms, term);
  let body = lambda;
  for (let i = 0; i < args.length; i++, body = terms.operand(body, 0)) {
    if (terms.op(body) !== Op.Lambda) return undefined;
  }
  return args.length === 0 ? undefined : { lambda, args, body };
}

/** A lambda of several parameters waits for all its arguments, so that its body is copied once. */
export function callOf(terms: Terms, term: Term): Call | undefined {
  const call = partialCallOf(terms, term);
  return call && terms.op(call.body) === Op.Lambda && terms.loose(call.body) > 0 ? undefined : call;
}

/** What is left of a budget of terms after copying a lambda's body and all that it calls. */
export function afterCopying(terms: Terms, lambda: Term, budget: number): number {
  const parts = new Set([terms.operand(lambda, 0)]);
  for (const part of parts) {
    if (terms.loose(part) === 0) continue;
    if (--budget < 0) break;
    const call = callOf(terms, part);
    if (call) budget = afterCopying(terms, call.lambda, budget);
    for (const operand of call?.args ?? terms.operands(part)) parts.add(operand);
  }
  return budget;
}
