// Scopes say which assertions a fact or a clause rests on. `push` opens one and `pop` closes it, and
// an assertion belongs to the innermost scope that is open when it is made.
//
// The invariant is that whatever has scope s follows from the assertions of s and of the scopes
// around it. So it may be used as long as s is open. A closed scope never opens again.
import { keep, lengthen } from "./limits";
import { fail } from "./mismatch";

/** Scopes are numbered as they open, so of two open ones the inner has the greater number. */
export type Scope = number;

/** The scope of what rests on no assertion. It never closes. */
export const VALID: Scope = 0;

export class Scopes {
  /** By scope. At the start there are VALID and the outermost scope of assertions. */
  private readonly isOpen = [true, true];
  /** The open scopes that hold assertions, outermost first. */
  private readonly stack: Scope[] = [1];

  get innermost(): Scope {
    return this.stack[this.stack.length - 1];
  }

  push(): void {
    const scope = this.isOpen.length;
    lengthen(scope);
    keep(16);
    this.isOpen.push(true);
    this.stack.push(scope);
  }

  pop(): void {
    if (this.stack.length === 1) fail("a scope that push opened", "none");
    this.isOpen[this.stack.pop()!] = false;
  }

  reset(): void {
    for (const scope of this.stack.splice(0)) this.isOpen[scope] = false;
    this.push();
  }

  requireOpen(scope: Scope): void {
    if (!this.isOpen[scope]) fail("premises in open scopes", "one from a closed scope");
  }
}

/** The scope of what rests on premises from two open scopes. */
export function innerOf(a: Scope, b: Scope): Scope {
  return a > b ? a : b;
}
