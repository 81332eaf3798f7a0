/**
 * Recursive definitions, and the calls of them on which a term's value rests in a model. A call in
 * the branch that an `ite` does not take, or after an operand that decides an `and` or an `or`, is
 * never reached. That is what makes a recursion end.
 */
import type { Goal } from "../../proof/facts";
import type { Block, Blocks } from "../../simplify/quantifiers/blocks";
import { betaReduce } from "../../term/binders";
import type { Evaluator } from "../../term/evaluator";
import { Op } from "../../term/operators";
import { BOOL } from "../../term/sorts";
import { type Term, type Terms, TRUE } from "../../term/terms";
import { replace, symbolsOf } from "../../term/walk";

/** The assertion `forall variables. symbol(variables) = body`, taken apart. */
export interface Definition {
  readonly equation: Goal;
  readonly block: Block;
  readonly symbol: Term;
  readonly variables: readonly Term[];
  readonly body: Term;
}

/** The definitions in scope, by the symbol that each defines. */
export type Definitions = ReadonlyMap<Term, Definition>;

export interface Call {
  readonly definition: Definition;
  readonly args: readonly Term[];
  /** The conditions on the way to the call, all true in the model. */
  readonly guard: Term;
}

export function definitionsOf(blocks: Blocks, equations: readonly Goal[]): Definitions {
  const { terms } = blocks.rewriter;
  const definitions = new Map<Term, Definition>();
  for (const equation of equations) {
    const block = blocks.open(equation.formula);
    const [call, body] = terms.operands(block.raw);
    const symbol = applicationOf(terms, call).head;
    definitions.set(symbol, { equation, block, symbol, variables: block.variables, body });
  }
  return definitions;
}

export function applied(terms: Terms, head: Term, args: readonly Term[]): Term {
  return args.reduce((partial, arg) => terms.make(Op.Select, partial, arg), head);
}

/** A definition's body with closed arguments in place of its variables. */
export function bodyAt(terms: Terms, { variables, body }: Definition, args: readonly Term[]): Term {
  return replace(terms, body, new Map(variables.map((variable, i) => [variable, args[i]])));
}

function applicationOf(terms: Terms, term: Term): { head: Term; args: Term[] } {
  const args: Term[] = [];
  let head = term;
  for (; terms.op(head) === Op.Select; head = terms.operand(head, 0)) {
    args.push(terms.operand(head, 1));
  }
  return { head, args: args.reverse() };
}

/** For each connective, the value of its first operand that makes the second matter. */
const GOES_ON: Partial<Record<Op, boolean>> = {
  [Op.And]: true,
  [Op.Or]: false,
  [Op.Implies]: true,
};

/** A term to look at, a term whose first operand has been looked at, or a call to report. */
type Step = { readonly term: Term; readonly guard: Term; readonly decided?: true } | Call;

/** Finds calls in the order in which a program would make them, and looks at each term once. */
export class CallFinder {
  /** Whether a defined function was met under a binder or as a value, where no call can be seen. */
  missedSome = false;
  private readonly seen = new Set<Term>();

  constructor(
    private readonly terms: Terms,
    private readonly definitions: Definitions,
    private readonly evaluator: Evaluator,
  ) {}

  *calls(root: Term, guard: Term = TRUE): Generator<Call, void> {
    const stack: Step[] = [{ term: root, guard }];
    for (let step = stack.pop(); step !== undefined; step = stack.pop()) {
      if ("definition" in step) {
        yield step;
      } else if (step.decided) {
        stack.push(...this.branch(step.term, step.guard));
      } else if (!this.seen.has(step.term)) {
        this.seen.add(step.term);
        stack.push(...this.parts(step.term, step.guard).reverse());
      }
    }
  }

  private parts(term: Term, guard: Term): Step[] {
    const { terms, definitions } = this;
    const op = terms.op(term);
    const steps = (parts: readonly Term[]): Step[] => parts.map((part) => ({ term: part, guard }));
    if (op === Op.Ite || (op in GOES_ON && terms.sort(term) === BOOL)) {
      return [...steps([terms.operand(term, 0)]), { term, guard, decided: true }];
    }
    if (op === Op.Symbol || (op === Op.Lambda && terms.loose(terms.operand(term, 0)) > 0)) {
      this.missedSome ||= symbolsOf(terms, [term]).some((symbol) => definitions.has(symbol));
      return [];
    }
    if (op !== Op.Select) return steps(terms.operands(term));
    const { head, args } = applicationOf(terms, term);
    const definition = definitions.get(head);
    if (definition?.variables.length === args.length) {
      return [...steps(args), { definition, args, guard }];
    }
    if (terms.op(head) !== Op.Lambda) return steps(terms.operands(term));
    // A macro's calls show once its arguments are put in.
    return steps([applied(terms, betaReduce(terms, head, args.slice(0, 1)), args.slice(1))]);
  }

  /** The operand that the value of the first one selects, if any. */
  private branch(term: Term, outer: Term): Step[] {
    const { terms } = this;
    const op = terms.op(term);
    const condition = terms.operand(term, 0);
    const holds = this.evaluator.bits(condition) === 1n;
    if (op !== Op.Ite && holds !== GOES_ON[op]) return [];
    const guard = terms.make(Op.And, outer, holds ? condition : terms.not(condition));
    return [{ term: terms.operand(term, op === Op.Ite && !holds ? 2 : 1), guard }];
  }
}
