import { fail } from "./mismatch";

/** Scopes are numbered as they open, so of two open ones the inner has the greater number. */
export type Scope = number;

/** The scope of what rests on no assertion. It never closes. */
export const VALID: Scope = 0;

export class Scopes {
  private readonly isOpen = [true, true];
  /** The open scopes that hold assertions, outermost first. */
  private readonly stack: Scope[] = [1];

  get innermost(): Scope {
    return this.stack[this.stack.length - 1];
  }

  push(): void {
    this.stack.push(this.isOpen.push(true) - 1);
  }

  pop(): void {
    if (this.stack.length === 1) fail("a scope that push opened", "none");
    this.isOpen[this.stack.pop()!] = false;
  }

  reset(): void {
    for (const scope of this.stack.splice(0)) this.isOpen[scope] = false;
    this.push();
  }

  /** The scope of something in an open scope that also uses a premise, whose scope must be open. */
  join(scope: Scope, premise: Scope): Scope {
    if (!this.isOpen[premise]) fail("premises in open scopes", "one from a closed scope");
    return scope > premise ? scope : premise;
  }
}
