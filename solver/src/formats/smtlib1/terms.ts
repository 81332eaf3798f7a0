/**
 * Reads the terms and formulas of SMT-LIB 1.2, and builds them with the operators of version 2.
 * Like the reader of that version it keeps a stack of the terms that are open, and does not
 * recurse.
 */
import { shift } from "../../term/binders";
import { PAUSE, type Work } from "../../term/meter";
import { type Builder, expectType } from "../../typed/builder";
import { decimal } from "../../typed/integers";
import { operate, TYPED_OPERATORS } from "../../typed/operators";
import type { Expression, Type } from "../../typed/types";
import { Token } from "../smtlib/lexer";
import type { Scope } from "../smtlib/scope";
import { missingTheory, realNumeral } from "../smtlib/theories";
import { excerpt } from "../text/source";
import type { BenchmarkLexer } from "./lexer";
import type { SortReader } from "./sorts";

/** A term whose opening parenthesis, at `start`, has been read. */
type Frame = { readonly start: number; readonly args: Expression[] } & (
  | { readonly kind: "application"; readonly head: string }
  | { readonly kind: "let"; readonly name: string }
  | { readonly kind: "forall" | "exists"; readonly variables: Type[] }
);

/** The operators that version 2 renamed. */
export const RENAMED: ReadonlyMap<string, string> = new Map([
  ["implies", "=>"],
  ["iff", "="],
  ["if_then_else", "ite"],
]);

/** Beside these and the constants, a file may give any name a meaning of its own. */
const RESERVED = /^(f?let|forall|exists|not|and|x?or|distinct|implies|iff|if_then_else|ite|=>?)$/;
const NUMERAL = /^\d+$/;
const CONSTANT = /^(true|false|bit[01]|bv\d+\[\d+\]|bvbin[01]+|bvhex[\da-fA-F]+)$/;

export class TermReader {
  /** Whether the benchmark's logic is one in which numerals are reals. */
  hasRealNumerals = false;
  private readonly frames: Frame[] = [];
  private binders = 0;
  /** Where a typing error would be reported. */
  private blamed = 0;

  constructor(
    private readonly lexer: BenchmarkLexer,
    private readonly scope: Scope,
    private readonly sorts: SortReader,
    private readonly builder: Builder,
  ) {}

  /** The current token, as the name of a new symbol or variable. */
  newName(expected: string): string {
    const name = this.lexer.name(expected);
    if (!RESERVED.test(name) && !CONSTANT.test(name)) return name;
    throw this.lexer.error(`${excerpt(name)} is reserved, and cannot be given another meaning`);
  }

  /** Reads the formula that starts at the current token, and stops at its last. */
  *formula(): Work<Expression> {
    const { lexer, frames } = this;
    const { start } = lexer;
    try {
      for (; ; lexer.next()) {
        if (lexer.source.meter.isDue()) yield PAUSE;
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
    if (frames.length > 0) lexer.skipAnnotations();
    if (lexer.token === Token.Symbol) return this.leaf(lexer.text());
    if (lexer.token === Token.Open) return void this.open(lexer.start);
    if (lexer.token === Token.Close && frames.length > 0) return this.close(frames.pop()!);
    if (lexer.token !== Token.Number) throw lexer.unexpected("a term");
    if (NUMERAL.test(lexer.text())) return this.leaf(lexer.text());
    throw missingTheory("literal", lexer.text(), lexer.place()) ?? lexer.unexpected("a term");
  }

  private open(start: number): void {
    const { lexer, frames } = this;
    lexer.next();
    const head = NUMERAL.test(lexer.text()) ? lexer.text() : lexer.name("an operator");
    if (head === "let" || head === "flet") {
      lexer.open(`the binding of ${head}`);
      lexer.next();
      frames.push({ kind: "let", start, args: [], name: this.newName("a variable") });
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
    const names = new Set<string>();
    for (;;) {
      const { end } = lexer;
      if (lexer.next() !== Token.Open || lexer.next() !== Token.Symbol || lexer.text()[0] !== "?") {
        if (variables.length === 0) throw lexer.unexpected("a variable and its sort");
        lexer.end = end;
        return variables;
      }
      const name = lexer.text();
      if (names.has(name)) throw lexer.error(`the variable ${excerpt(name)} is bound twice`);
      names.add(name);
      lexer.next();
      const type = this.sorts.read();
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
    if (args.length === 0 && head !== "and" && head !== "or") return this.leaf(head);
    if (declared !== undefined) return builder.apply(head, this.leaf(head), args);
    // Version 1 writes the minus of one operand as a tilde.
    if (head === "~" && args.length === 1 && this.scope.lookUp("-") === undefined) {
      return operate(builder, "-", args);
    }
    const [, name = head, indices] = /^(\w+)\[(\d+(?::\d+)*)\]$/.exec(head) ?? [];
    const operator = TYPED_OPERATORS.get(RENAMED.get(name) ?? name);
    if (operator === undefined) throw this.unknown("function", head);
    return operate(builder, operator, args, indices?.split(":").map(Number));
  }

  private leaf(name: string): Expression {
    const { builder } = this;
    const binding = this.scope.lookUp(name);
    if (binding !== undefined) {
      const { term, type } = binding.expression;
      return { term: shift(builder.terms, term, this.binders - binding.binders), type };
    }
    if (NUMERAL.test(name)) {
      if (this.hasRealNumerals) throw realNumeral(name, this.lexer.source.place(this.blamed));
      return builder.integer(decimal(builder, name));
    }
    if (name === "true" || name === "false") return builder.boolean(name === "true");
    if (name === "bit0" || name === "bit1") return builder.constant(1, BigInt(name[3]));
    const [, value, width] = /^bv(\d+)\[(\d+)\]$/.exec(name) ?? [];
    if (value !== undefined) return builder.constant(Number(width), BigInt(value));
    const digits = name.slice("bvbin".length);
    if (/^bvbin[01]+$/.test(name)) return builder.constant(digits.length, BigInt(`0b${digits}`));
    if (/^bvhex[\da-fA-F]+$/.test(name)) {
      return builder.constant(4 * digits.length, BigInt(`0x${digits}`));
    }
    throw this.unknown("symbol", name);
  }

  private unknown(role: string, name: string): Error {
    const { source } = this.lexer;
    const missing = missingTheory("symbol", name, source.place(this.blamed));
    return missing ?? source.error(this.blamed, `unknown ${role} ${excerpt(name)}`);
  }
}
