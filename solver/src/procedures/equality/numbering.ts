/**
 * Gives the classes of a candidate their values: the numbers from 0 up, in each sort. A class is
 * numbered when its value is first asked for. If a later equation changes an answer that has been
 * given, the numbering starts anew, and so do the procedures that asked.
 */
import { Op } from "../../term/operators";
import type { Sort } from "../../term/sorts";
import type { Term } from "../../term/terms";
import type { Node } from "./graph";
import type { Theory } from "./theory";

/** What has been given out about one sort. */
interface Answers {
  /** The number of each class, by its root. */
  readonly numbers: Map<Node, number>;
  /** A term for each number, once all classes have been asked for. */
  representatives?: readonly Term[];
}

export class Numbering {
  private readonly nodes = new Map<Sort, Node[]>();
  private readonly answers = new Map<Sort, Answers>();

  /** @param retract Called when an answer no longer holds. */
  constructor(
    private readonly theory: Theory,
    private readonly retract: () => void,
  ) {}

  isEmpty(sort: Sort): boolean {
    return !this.nodes.has(sort);
  }

  add(node: Node): void {
    const { terms } = this.theory;
    const sort = terms.sort(node.term);
    if (!this.nodes.get(sort)?.push(node)) this.nodes.set(sort, [node]);
    const answers = this.answers.get(sort);
    if (!answers?.representatives) return;
    // The sort may now be larger than it was said to be. The numbers still hold.
    answers.representatives = undefined;
    this.retract();
  }

  merge(root: Node, absorbed: Node): void {
    if (this.answers.size === 0) return;
    const sort = this.theory.terms.sort(root.term);
    const numbers = this.answers.get(sort)?.numbers;
    const number = numbers?.get(absorbed);
    if (!numbers || number === undefined) return;
    numbers.delete(absorbed);
    if (!numbers.has(root)) return void numbers.set(root, number);
    this.answers.delete(sort);
    this.retract();
  }

  of({ root, term }: Node): number {
    const { numbers } = this.answersOn(this.theory.terms.sort(term));
    if (!numbers.has(root)) numbers.set(root, numbers.size);
    return numbers.get(root)!;
  }

  /** The best term of each class, in the order of the numbers. */
  representatives(sort: Sort): readonly Term[] {
    const answers = this.answersOn(sort);
    if (answers.representatives) return answers.representatives;
    const best: Term[] = [];
    for (const node of this.nodes.get(sort)!) {
      const number = this.of(node);
      const isBetter = best[number] === undefined || this.theory.precedes(node.term, best[number]);
      if (isBetter) best[number] = node.term;
    }
    return (answers.representatives = best);
  }

  /**
   * A question about a finite model holds that model's elements, and states that they differ (see
   * `term/universe.ts`). They are numbered first, so that each is its own value.
   */
  private answersOn(sort: Sort): Answers {
    const { terms } = this.theory;
    let answers = this.answers.get(sort);
    if (answers) return answers;
    this.answers.set(sort, (answers = { numbers: new Map() }));
    const elements = this.nodes.get(sort)!.filter(({ term }) => terms.op(term) === Op.Element);
    elements.sort((a, b) => Number(terms.value(a.term) - terms.value(b.term)));
    for (const element of elements) this.of(element);
    return answers;
  }
}
