import { shift } from "../../term/binders";
import { type Lexer, Token } from "../smtlib/lexer";
import type { Scope } from "../smtlib/scope";
import { excerpt } from "../text/source";
import { type Builder, expectType } from "../../typed/builder";
import { operate, TYPED_OPERATORS } from "../../typed/operators";
import type { Expression, Type } from "../../typed/types";

/** A term whose opening parenthesis, at `start`, has been read. */
type Frame = { readonly start: number; readonly args: Expression[] } & (
  | { readonly kind: "application"; readonly head: string }
  | { readonly kind: "let"; readonly name: string }
  | { readonly kind: "forall" | "exists"; readonly variables: Type[] }
);

/** The operators that version 2 renamed. */
const RENAMED: ReadonlyMap<string, string> = new Map([
  ["implies", "=>"],
  ["iff", "="],
  ["if_then_else", "ite"],
]);

/** Reads the sorts, terms and formulas of SMT-LIB 1.2, without recursion. */
export class TermReader {
  private readonly frames: Frame[] = [];
  private binders = 0;
  /** Where a typing error would be reported. */
  private blamed = 0;

  constructor(
    private readonly lexer: Lexer,
    private readonly scope: Scope,
    private readonly builder: Builder,
  ) {}

  /** The sort that the current token names. */
  sort(): Type {
    const { lexer } = this;
    const { types } = this.builder;
    const name = lexer.name("a sort");
    const [, width] = /^BitVec\[(\d+)\]$/.exec(name) ?? [];
    const [, index, element] = /^Array\[(\d+):(\d+)\]$/.exec(name) ?? [];
    try {
      if (width !== undefined) return types.bitVector(Number(width));
      if (index !== undefined) {
        return types.array(types.bitVector(Number(index)), types.bitVector(Number(element)));
      }
    } catch (error) {
      throw lexer.source.located(error, lexer.start);
    }
    const type = this.scope.sort(name)?.type;
    if (type === undefined) throw lexer.error(`unknown sort ${excerpt(name)}`);
    return type;
  }

  /** Reads the formula that starts at the current token, and stops at its last. */
  formula(): Expression {
    const { lexer, frames } = this;
    const { start } = lexer;
    try {
      for (; ; lexer.next()) {
        const value = this.step();
        if (value === undefined) continue;
        if (frames.length > 0) {
          this.receive(frames[frames.length - 1], value);
          continue;
        }
        this.blamed = start;
        expectType("the formula", value, this.builder.types.bool);
        return value;
      }
    } catch (error) {
      throw lexer.source.located(error, this.blamed);
    }
  }

  /** Takes the current token. Returns a term if one ends here. */
  private step(): Expression | undefined {
    const { lexer, frames } = this;
    this.blamed = lexer.start;
    while (lexer.token === Token.Keyword && frames.length > 0) {
      if (lexer.next() === Token.String) lexer.next();
    }
    if (lexer.token === Token.Symbol) return this.leaf(lexer.text());
    if (lexer.token === Token.Open) return void this.open(lexer.start);
    if (lexer.token === Token.Close && frames.length > 0) return this.close(frames.pop()!);
    throw lexer.unexpected("a term");
  }

  private open(start: number): void {
    const { lexer, frames } = this;
    lexer.next();
    const head = lexer.name("an operator");
    if (head === "let" || head === "flet") {
      lexer.open(`the binding of ${head}`);
      lexer.next();
      frames.push({ kind: "let", start, args: [], name: lexer.name("a variable") });
    } else if (head === "forall" || head === "exists") {
      frames.push({ kind: head, start, args: [], variables: this.variables() });
    } else {
      frames.push({ kind: "application", start, args: [], head });
    }
  }

  /** Reads `(?x SORT)` for as long as one follows, and brings each into scope. */
  private variables(): Type[] {
    const { lexer } = this;
    const variables: Type[] = [];
    for (;;) {
      const { end, depth } = lexer;
      if (lexer.next() !== Token.Open || lexer.next() !== Token.Symbol || lexer.text()[0] !== "?") {
        Object.assign(lexer, { end, depth });
        if (variables.length === 0) throw lexer.unexpected("a variable and its sort");
        return variables;
      }
      const name = lexer.text();
      lexer.next();
      const type = this.sort();
      lexer.close("the sort of the variable");
      this.scope.bind(name, { term: this.builder.terms.bound(0, type.sort), type }, ++this.binders);
      variables.push(type);
    }
  }

  private receive(frame: Frame, value: Expression): void {
    if (frame.args.push(value) > 1 || frame.kind !== "let") return;
    this.lexer.close("the bound term");
    this.scope.bind(frame.name, value, this.binders);
  }

  private close(frame: Frame): Expression {
    const { args } = frame;
    this.blamed = frame.start;
    if (frame.kind === "application") return this.apply(frame.head, args);
    if (args.length !== (frame.kind === "let" ? 2 : 1)) {
      throw this.lexer.source.error(frame.start, `${frame.kind} takes exactly one body`);
    }
    if (frame.kind === "let") {
      this.scope.unbind(1);
      return args[1];
    }
    this.scope.unbind(frame.variables.length);
    this.binders -= frame.variables.length;
    return this.builder.bind(frame.kind, frame.variables, args[0]);
  }

  private apply(head: string, args: readonly Expression[]): Expression {
    const { builder } = this;
    const declared = this.scope.lookUp(head);
    // A leaf stands in parentheses when it has annotations.
    if (args.length === 0 && !TYPED_OPERATORS.has(head)) return this.leaf(head);
    if (declared !== undefined) return builder.apply(head, this.leaf(head), args);
    const [, name = head, indices] = /^(\w+)\[(\d+(?::\d+)*)\]$/.exec(head) ?? [];
    const operator = TYPED_OPERATORS.get(RENAMED.get(name) ?? name);
    if (operator === undefined) {
      throw this.lexer.source.error(this.blamed, `unknown function ${excerpt(head)}`);
    }
    return operate(builder, operator, args, indices?.split(":").map(Number));
  }

  private leaf(name: string): Expression {
    const { builder } = this;
    const binding = this.scope.lookUp(name);
    if (binding !== undefined) {
      const { term, type } = binding.expression;
      return { term: shift(builder.terms, term, this.binders - binding.binders), type };
    }
    if (name === "true" || name === "false") return builder.boolean(name === "true");
    if (name === "bit0" || name === "bit1") return builder.constant(1, BigInt(name[3]));
    const [, decimal, width] = /^bv(\d+)\[(\d+)\]$/.exec(name) ?? [];
    if (decimal !== undefined) return builder.constant(Number(width), BigInt(decimal));
    const digits = name.slice("bvbin".length);
    if (/^bvbin[01]+$/.test(name)) return builder.constant(digits.length, BigInt(`0b${digits}`));
    if (/^bvhex[\da-fA-F]+$/.test(name)) {
      return builder.constant(4 * digits.length, BigInt(`0x${digits}`));
    }
    throw this.lexer.source.error(this.blamed, `unknown symbol ${excerpt(name)}`);
  }
}
