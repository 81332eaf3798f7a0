/**
 * The frame of a random formula, after FuzzSMT (Brummayer and Biere, 2009). It is built in layers:
 * inputs, terms, predicates, connectives. Each term is named by a `let`, so later ones can share it.
 */
import type { Random } from "../../term/random";

const CONNECTIVES = "and and and or xor => = ite not".split(" ");

export class Layers {
  readonly declarations: string[] = [];
  private readonly bindings: string[] = [];

  constructor(private readonly random: Random) {}

  /** Gives a term a name. */
  bind(text: string): string {
    const name = `e${this.bindings.length}`;
    this.bindings.push(`(let ((${name} ${text}))`);
    return name;
  }

  /** The script that asserts a random combination of all the predicates, and each of the `facts`. */
  script(logic: string, predicates: string[], facts: readonly string[] = []): string {
    const { bindings, declarations } = this;
    const combination = this.connect(predicates);
    const root = facts.length === 0 ? combination : `(and ${combination} ${facts.join(" ")})`;
    const assertion = ["(assert", ...bindings, root + ")".repeat(bindings.length + 1)];
    return [`(set-logic ${logic})`, ...declarations, ...assertion, "(check-sat)\n"].join("\n");
  }

  /** Joins formulas until one is left. */
  private connect(roots: string[]): string {
    const { random } = this;
    const take = (): string => roots.splice(random.below(roots.length), 1)[0];
    while (roots.length > 1) {
      const op = random.pick(CONNECTIVES);
      const length = op === "not" ? 1 : op === "ite" ? 3 : 2;
      if (length > roots.length) continue;
      roots.push(this.bind(`(${op} ${Array.from({ length }, take).join(" ")})`));
    }
    return roots[0];
  }
}
