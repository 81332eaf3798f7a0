/**
 * Redoes the steps that speak of a macro, for terms in which macros are expanded. Once an application
 * has become the macro's body, one step of congruence on the application no longer fits. It becomes a
 * step for each subterm of the body that the changed argument is in.
 */
import { betaReduce, rebuildByDepth, shift } from "../term/binders";
import { Op } from "../term/operators";
import type { Sort } from "../term/sorts";
import { type Term, type Terms, TRUE } from "../term/terms";
import type { Item } from "./encoding";
import type { Macros } from "./macros";
import { Code, type Fact, numbers } from "./rules";

/** Adds a step that the certificate does not have. It keeps the hypotheses of its premises. */
export type Derive = (goal: Term, rule: Code, premises: Fact[], ...items: Item[]) => Fact;

export class MacroSteps {
  constructor(
    private readonly terms: Terms,
    private readonly macros: Macros,
    private readonly derive: Derive,
  ) {}

  /** Whether a `cong` with this conclusion joins two macros, or two applications of macros. */
  concerns(written: Term): boolean {
    const { terms, macros } = this;
    const isConcerned = (side: Term): boolean =>
      macros.isMacro(side) ||
      (terms.op(side) === Op.Select && macros.isMacro(macros.expanded(terms.operand(side, 0))));
    if (terms.op(written) !== Op.Equal) return false;
    const [left, right] = terms.operands(written);
    return terms.op(left) === terms.op(right) && isConcerned(left) && isConcerned(right);
  }

  congruence(written: Term, premises: readonly Fact[]): Fact {
    const { terms, macros } = this;
    const [left, right] = terms.operands(written);
    const links = terms.op(left) === Op.Lambda ? [...premises] : this.links(left, right, premises);
    return this.derive(macros.conclusion(written), Code.Trans, links, numbers(links));
  }

  /** From one application to the other: first the macro changes, and then the argument. */
  private links(left: Term, right: Term, premises: readonly Fact[]): Fact[] {
    const { terms, macros } = this;
    const [[f, x], [g, y]] = [left, right].map((side) => terms.operands(side));
    const [macro, from, to] = [g, x, y].map((term) => macros.expanded(term));
    const [[middle, depth], [end]] = [from, to].map((argument) =>
      macros.opened(betaReduce(terms, macro, [argument])),
    );
    const links: Fact[] = [];
    if (premises.length !== Number(f !== g) + Number(x !== y)) return links;
    if (f !== g) {
      const image = (index: number, sort: Sort): Term =>
        index === depth
          ? shift(terms, from, depth)
          : terms.bound(index - Number(index > depth), sort);
      links.push(this.specialised(premises[0], image));
    }
    if (middle !== end) links.push(this.replaced(middle, end, depth, [from, to], premises.at(-1)!));
    return links;
  }

  /** The fact with other terms for its loose variables. */
  private specialised(fact: Fact, image: (index: number, sort: Sort) => Term): Fact {
    const { terms } = this;
    const images = new Array<Term>(terms.loose(fact.conclusion)).fill(TRUE);
    if (images.length === 0) return fact;
    const goal = rebuildByDepth(terms, fact.conclusion, (term, depth) => {
      if (terms.loose(term) <= depth) return term;
      if (terms.op(term) !== Op.Bound) return undefined;
      const index = terms.loose(term) - 1 - depth;
      images[index] = image(index, terms.sort(term));
      return shift(terms, images[index], depth);
    });
    return this.derive(goal, Code.Specialise, [fact], fact.number, images);
  }

  /** Joins two terms, under `outer` lambdas, that differ only in the two that `premise` joins. */
  private replaced(left: Term, right: Term, outer: number, ends: Term[], premise: Fact): Fact {
    const { terms } = this;
    type Pair = [a: Term, b: Term, depth: number];
    const facts = new Map<string, Fact>();
    const stack: Pair[] = [[left, right, outer]];
    while (stack.length > 0) {
      const [a, b, depth] = stack[stack.length - 1];
      const key = stack[stack.length - 1].join();
      if (facts.has(key)) stack.pop();
      else if (a === shift(terms, ends[0], depth) && b === shift(terms, ends[1], depth)) {
        const moved = this.specialised(premise, (index, sort) => terms.bound(index + depth, sort));
        facts.set(key, moved);
      } else {
        const inner = depth + Number(terms.op(a) === Op.Lambda);
        const pairs = terms
          .operands(a)
          .map((operand, i): Pair => [operand, terms.operand(b, i), inner])
          .filter(([one, other]) => one !== other);
        const waiting = pairs.filter((pair) => !facts.has(pair.join()));
        stack.push(...waiting);
        if (waiting.length > 0) continue;
        const parts = pairs.map((pair) => facts.get(pair.join())!);
        facts.set(key, this.derive(terms.equal(a, b), Code.Cong, parts, numbers(parts)));
      }
    }
    return facts.get([left, right, outer].join())!;
  }
}
