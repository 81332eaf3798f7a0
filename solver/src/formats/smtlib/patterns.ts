/**
 * Turns the `:pattern` and `:no-pattern` of a quantifier into advice (see term/advice.ts). The
 * attributes cannot change what a problem means, and the checker skips them. So one that cannot be
 * read is dropped without an error, and none may bind or name anything.
 */
import type { Advice, Origin } from "../../term/advice";
import { rebuildByDepth } from "../../term/binders";
import { Op } from "../../term/operators";
import type { Term, Terms } from "../../term/terms";
import type { Type } from "../../typed/types";
import { InputError } from "../text/source";
import { Lexer, Token } from "./lexer";

const BINDING_WORDS: ReadonlySet<string> = new Set("! let forall exists lambda match".split(" "));

/** A binder whose body is being read. */
interface Open {
  readonly variables: readonly Type[];
  /** How many bound variables are in scope outside it. */
  readonly outside: number;
  /** Made when advice first needs them. */
  origins?: Origin[];
}

export class PatternReader {
  private readonly open: Open[] = [];

  /** `readTerm` reads the term at the current token of another lexer, in the present scope. */
  constructor(
    private readonly terms: Terms,
    private readonly readTerm: (lexer: Lexer) => Term,
  ) {}

  /** Forgets the binders that an error has left open. */
  clear(): void {
    this.open.length = 0;
  }

  enter(variables: readonly Type[], outside: number): void {
    this.open.push({ variables, outside });
  }

  /** Closes the innermost binder. `whole` is the term that it has become. */
  leave(whole: Term): void {
    const { terms } = this;
    let level = terms.op(whole) === Op.Not ? terms.operand(whole, 0) : whole;
    for (const origin of this.open.pop()!.origins ?? []) {
      if (terms.op(level) !== Op.Forall) return;
      terms.origins.set(level, origin);
      origin.advice.written = whole;
      level = terms.operand(terms.operand(level, 0), 0);
    }
  }

  /**
   * Advises the innermost binder with the attribute's value that `lexer` has just skipped, and that
   * began at `start`. `binders` is the number of bound variables in scope.
   */
  advise(isPattern: boolean, lexer: Lexer, start: number, binders: number): void {
    const innermost = this.open.at(-1);
    if (!innermost || bindsNames(lexerAt(lexer, start), lexer.end)) return;
    const again = lexerAt(lexer, start);
    const parts: Term[] = [];
    try {
      if (!isPattern) parts.push(this.readTerm(again));
      else if (again.token === Token.Open) {
        while (again.next() !== Token.Close) parts.push(this.readTerm(again));
      }
    } catch (error) {
      if (error instanceof InputError) return;
      throw error;
    }
    const [{ advice }] = this.originsOf(innermost);
    const closed = parts.map((part) => this.overSymbols(part, binders));
    if (!isPattern) advice.barred.push(...closed);
    else if (closed.length > 0) advice.patterns.push(closed);
  }

  private overSymbols(root: Term, binders: number): Term {
    const { terms } = this;
    return rebuildByDepth(terms, root, (term, depth) => {
      if (terms.loose(term) <= depth) return term;
      if (terms.op(term) !== Op.Bound) return undefined;
      const place = binders - (terms.loose(term) - depth);
      const owner = this.open.findLast(({ outside }) => outside <= place);
      // The parameter of a macro has no binder here, and will match anything.
      const origin = owner && this.originsOf(owner)[place - owner.outside];
      return origin?.variable ?? terms.symbol(terms.sort(term));
    });
  }

  private originsOf(binder: Open): Origin[] {
    const advice: Advice = { patterns: [], barred: [] };
    return (binder.origins ??= binder.variables.map(({ sort }) => ({
      variable: this.terms.symbol(sort),
      advice,
    })));
  }
}

/** A second lexer on the same text, at the token that begins at `start`. */
function lexerAt({ source }: Lexer, start: number): Lexer {
  const lexer = new Lexer(source);
  lexer.end = start;
  lexer.next();
  return lexer;
}

function bindsNames(lexer: Lexer, end: number): boolean {
  for (; lexer.end < end; lexer.next()) {
    if (lexer.token === Token.Symbol && BINDING_WORDS.has(lexer.text())) return true;
  }
  return false;
}
