/**
 * E-matching (Detlefs, Nelson and Saxe, 2005): finds the terms for a trigger's variables with which
 * each of its patterns equals a term of the candidate. A pattern is matched from the top, and an
 * operand may be matched by any member of its class. A sum such as `x + 1` also matches any number,
 * by solving for `x`. The recursion follows the pattern, whose size is bounded.
 */
import type { Rewriter } from "../../../simplify/rewriter";
import { isCommutative, Op } from "../../../term/operators";
import type { Term, Terms } from "../../../term/terms";
import { replace } from "../../../term/walk";
import { difference } from "../matching";
import type { Class, Graph } from "./graph";
import type { Trigger } from "./triggers";

/** What to do once a part has matched. The binding is taken back when it returns. */
type Next = () => void;

export class Matcher {
  /** The comparisons that may still be made. */
  steps = 0;
  private readonly terms: Terms;
  private readonly binding = new Map<Term, Term>();
  /** The terms of the candidate that the match so far has used. */
  private readonly used: Term[] = [];

  constructor(
    private readonly rewriter: Rewriter,
    private readonly graph: Graph,
    private readonly trigger: Trigger,
  ) {
    this.terms = rewriter.terms;
  }

  /** Reports each match, until the steps run out. Both arguments are valid during the call only. */
  run(found: (binding: ReadonlyMap<Term, Term>, used: readonly Term[]) => void): void {
    const { patterns } = this.trigger;
    const from = (position: number): void => {
      if (position === patterns.length) found(this.binding, this.used);
      else this.find(patterns[position], () => from(position + 1));
    };
    from(0);
  }

  /** Goes through the candidate's terms that match a pattern. */
  private find(pattern: Term, next: (term: Term) => void): void {
    const { terms, graph } = this;
    const op = terms.op(pattern);
    const [array, index] = terms.operands(pattern);
    const among = (reads: readonly Term[]): void => {
      for (const read of reads) {
        if (this.steps-- < 0) return;
        this.used.push(read);
        this.match(index, terms.operand(read, 1), () => next(read));
        this.used.pop();
      }
    };
    const readsOf = (of: Class): void => among(graph.reads(of, this.settled(index)));
    const known = op === Op.Select ? this.settled(array) : undefined;
    if (known) readsOf(known);
    else if (op === Op.Select && terms.op(array) === Op.Select) {
      // Rows at indices that are equal by chance are one class, and each lists the reads of all.
      const seen = new Set<string>();
      this.find(array, (row) => {
        const key = `${graph.classOf(row)} ${[...this.binding.values()].join()}`;
        if (!seen.has(key)) readsOf(graph.classOf(row));
        seen.add(key);
      });
    } else {
      for (const term of graph.applications(op)) this.operands(pattern, term, () => next(term));
    }
  }

  /** The class of a closed pattern or of a variable that has been bound. */
  private settled(pattern: Term): Class | undefined {
    const term = this.trigger.open.has(pattern) ? this.binding.get(pattern) : pattern;
    return term && this.graph.classOf(term);
  }

  /** Matches a pattern with anything that equals the term. */
  private match(pattern: Term, term: Term, next: Next): void {
    const { terms, graph, binding } = this;
    if (this.steps-- < 0 || terms.sort(pattern) !== terms.sort(term)) return;
    const known = this.settled(pattern);
    if (known) {
      if (known === graph.classOf(term)) next();
    } else if (terms.arity(pattern) === 0) {
      binding.set(pattern, graph.representative(term));
      next();
      binding.delete(pattern);
    } else if (!this.solve(pattern, term, next)) {
      for (const member of graph.members(graph.classOf(term))) this.operands(pattern, member, next);
    }
  }

  /** Matches a pattern with this very term, operand by operand. */
  private operands(pattern: Term, term: Term, next: Next): void {
    const { terms } = this;
    const op = terms.op(pattern);
    if (terms.op(term) !== op || terms.sort(term) !== terms.sort(pattern)) return;
    if (op === Op.Extract && terms.low(term) !== terms.low(pattern)) return;
    const parts = terms.operands(pattern);
    const from = (position: number, operands: readonly Term[]): void => {
      if (position === parts.length) next();
      else this.match(parts[position], operands[position], () => from(position + 1, operands));
    };
    this.used.push(term);
    from(0, terms.operands(term));
    if (isCommutative(op)) from(0, terms.operands(term).reverse());
    this.used.pop();
  }

  /** Matches a sum with a known summand, or a negation, by undoing it. Tells whether it was one. */
  private solve(pattern: Term, term: Term, next: Next): boolean {
    const { terms, binding } = this;
    const { rewriter } = this;
    const op = terms.op(pattern);
    if (op !== Op.Plus && op !== Op.Add && op !== Op.Times) return false;
    const parts = terms.operands(pattern);
    const side = parts.findIndex((part) => this.settled(part) !== undefined);
    if (side < 0) return false;
    const given = replace(terms, parts[side], binding);
    if (op === Op.Times && given !== terms.integer(-1n)) return false;
    const [x, y] = op === Op.Times ? [terms.integer(0n), term] : [term, given];
    const rest = rewriter.apply(difference(rewriter, x, y));
    this.match(parts[1 - side], rest, next);
    return true;
  }
}
