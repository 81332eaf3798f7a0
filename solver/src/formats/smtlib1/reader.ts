/** SMT-LIB 1.2: one benchmark, whose assumptions and formulas are all asserted. */
import type { Term } from "../../term/terms";
import type { Problem } from "../commands";
import { Lexer, Token } from "../smtlib/lexer";
import { Scope } from "../smtlib/scope";
import { excerpt, type Source } from "../text/source";
import type { Builder } from "../../typed/builder";
import type { Type } from "../../typed/types";
import { TermReader } from "./terms";

export function readSmtLib1(source: Source, builder: Builder): Problem {
  return new BenchmarkReader(source, builder).read();
}

class BenchmarkReader {
  private readonly lexer: Lexer;
  private readonly scope = new Scope();
  private readonly terms: TermReader;
  private readonly assertions: Term[] = [];
  private hasFormula = false;

  constructor(
    source: Source,
    private readonly builder: Builder,
  ) {
    this.lexer = new Lexer(source, 1);
    this.terms = new TermReader(this.lexer, this.scope, builder);
  }

  read(): Problem {
    const { lexer } = this;
    lexer.open("benchmark");
    lexer.next();
    if (!lexer.is("benchmark")) throw lexer.unexpected("benchmark");
    lexer.next();
    if (lexer.token !== Token.Number) lexer.name("the name of the benchmark");
    for (lexer.next(); lexer.token !== Token.Close;) this.attribute();
    if (!this.hasFormula) throw lexer.error("the benchmark has no :formula");
    if (lexer.next() !== Token.End) throw lexer.unexpected("the end of the input");
    return { assertions: this.assertions, symbols: this.scope.list("symbol") };
  }

  /** Reads the attribute at the current token, and moves past it. */
  private attribute(): void {
    const { lexer } = this;
    if (lexer.token !== Token.Keyword) throw lexer.unexpected("an attribute");
    const keyword = lexer.text();
    const token = lexer.next();
    if (keyword === ":formula" || keyword === ":assumption") {
      this.hasFormula ||= keyword === ":formula";
      this.assertions.push(this.terms.formula().term);
    } else if (/^:extra(sorts|funs|preds)$/.test(keyword)) {
      if (token !== Token.Open) throw lexer.unexpected("a list of declarations");
      while (lexer.next() !== Token.Close) {
        if (keyword === ":extrasorts") this.sort();
        else this.symbol(keyword === ":extrapreds");
      }
    } else if (token === Token.Keyword || token === Token.Close) {
      return;
    } else if (token === Token.Open) {
      // Only a formula or a declaration stands in parentheses, and neither may be passed over.
      throw lexer.error(`unknown attribute ${excerpt(keyword)}`);
    } else {
      lexer.skipExpression();
    }
    lexer.next();
  }

  private sort(): void {
    const name = this.lexer.name("a sort");
    if (this.scope.sort(name) !== undefined) {
      throw this.lexer.error(`the sort ${excerpt(name)} is already declared`);
    }
    this.scope.declareSort(name, { parameters: [], type: this.builder.types.declare(name) });
  }

  private symbol(isPredicate: boolean): void {
    const { lexer, builder, scope } = this;
    if (lexer.token !== Token.Open) throw lexer.unexpected("a declaration in parentheses");
    const { start } = lexer;
    lexer.next();
    const name = lexer.name();
    if (scope.isDeclared(name))
      throw lexer.error(`the symbol ${excerpt(name)} is already declared`);
    const sorts: Type[] = [];
    let token = lexer.next();
    for (; token === Token.Symbol; token = lexer.next()) sorts.push(this.terms.sort());
    const result = isPredicate ? builder.types.bool : sorts.pop();
    if (result === undefined) throw lexer.unexpected("a sort");
    while (token === Token.Keyword)
      if ((token = lexer.next()) === Token.String) token = lexer.next();
    if (token !== Token.Close) throw lexer.unexpected("a sort or a closing parenthesis");
    try {
      scope.declare(name, "symbol", builder.symbol(name, builder.types.function(sorts, result)));
    } catch (error) {
      throw lexer.source.located(error, start);
    }
  }
}
