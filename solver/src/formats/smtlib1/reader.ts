/** SMT-LIB 1.2: one benchmark, whose assumptions and formulas, if it has any, are all asserted. */
import { PAUSE, type Work } from "../../term/meter";
import type { Term } from "../../term/terms";
import type { Builder } from "../../typed/builder";
import type { Type } from "../../typed/types";
import type { Problem } from "../commands";
import { Token } from "../smtlib/lexer";
import { Scope } from "../smtlib/scope";
import { hasOnlyReals } from "../smtlib/theories";
import { excerpt, type Source } from "../text/source";
import { BenchmarkLexer } from "./lexer";
import { SortReader } from "./sorts";
import { TermReader } from "./terms";

/** After any other attribute a name is refused, as it may be the formula of a mistyped `:formula`. */
const DESCRIPTIVE = /^:(logic|status|category|difficulty|source|notes)$/;

export function readSmtLib1(source: Source, builder: Builder): Work<Problem> {
  return new BenchmarkReader(source, builder).read();
}

class BenchmarkReader {
  private readonly lexer: BenchmarkLexer;
  private readonly scope = new Scope();
  private readonly sorts: SortReader;
  private readonly terms: TermReader;
  private readonly assertions: Term[] = [];

  constructor(
    source: Source,
    private readonly builder: Builder,
  ) {
    this.lexer = new BenchmarkLexer(source);
    this.sorts = new SortReader(this.lexer, builder.types);
    this.terms = new TermReader(this.lexer, this.scope, this.sorts, builder);
  }

  *read(): Work<Problem> {
    const { lexer } = this;
    lexer.open("benchmark");
    lexer.next();
    if (!lexer.is("benchmark")) throw lexer.unexpected("benchmark");
    lexer.next();
    if (lexer.token !== Token.Number) lexer.name("the name of the benchmark");
    for (lexer.next(); lexer.token !== Token.Close;) yield* this.attribute();
    if (lexer.next() !== Token.End) throw lexer.unexpected("the end of the input");
    return { assertions: this.assertions, symbols: this.scope.list("symbol") };
  }

  /** Reads the attribute at the current token, and moves past it. */
  private *attribute(): Work {
    const { lexer } = this;
    if (lexer.token !== Token.Keyword) throw lexer.unexpected("an attribute");
    const keyword = lexer.text();
    const token = lexer.next();
    if (keyword === ":formula" || keyword === ":assumption") {
      this.assertions.push((yield* this.terms.formula()).term);
    } else if (/^:extra(sorts|funs|preds)$/.test(keyword)) {
      if (token !== Token.Open) throw lexer.unexpected("a list of declarations");
      while (lexer.next() !== Token.Close) {
        if (lexer.source.meter.isDue()) yield PAUSE;
        if (keyword === ":extrasorts") this.sorts.declare();
        else this.symbol(keyword === ":extrapreds");
      }
    } else if (token === Token.Keyword || token === Token.Close) {
      return;
    } else if (token === Token.End) {
      throw lexer.unexpected("a closing parenthesis");
    } else {
      const isRemark = token === Token.String || token === Token.Number;
      if (!isRemark && !(token === Token.Symbol && DESCRIPTIVE.test(keyword))) {
        throw lexer.error(`unknown attribute ${excerpt(keyword)}, or a wrong value for it`);
      }
      if (keyword === ":logic") {
        this.sorts.logic = lexer.text();
        this.terms.hasRealNumerals ||= hasOnlyReals(lexer.text());
      }
    }
    lexer.next();
  }

  private symbol(isPredicate: boolean): void {
    const { lexer, builder, scope } = this;
    if (lexer.token !== Token.Open) throw lexer.unexpected("a declaration in parentheses");
    const { start } = lexer;
    lexer.next();
    const name = this.terms.newName("a symbol");
    if (scope.isDeclared(name))
      throw lexer.error(`the symbol ${excerpt(name)} is already declared`);
    const sorts: Type[] = [];
    while (lexer.next() === Token.Symbol) sorts.push(this.sorts.read());
    const result = isPredicate ? builder.types.bool : sorts.pop();
    if (result === undefined) throw lexer.unexpected("a sort");
    lexer.skipAnnotations();
    if (!lexer.is(")")) throw lexer.unexpected("a sort or a closing parenthesis");
    try {
      scope.declare(name, "symbol", builder.symbol(name, builder.types.function(sorts, result)));
    } catch (error) {
      throw lexer.source.located(error, start);
    }
  }
}
