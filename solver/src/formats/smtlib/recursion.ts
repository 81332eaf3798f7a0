/**
 * Reads `define-fun-rec` and `define-funs-rec` as the standard defines them: each function is
 * declared, and it is asserted to equal its body at all arguments. Nothing is assumed about
 * termination, so a definition may have many solutions, or none.
 */
import { forall } from "../../term/binders";
import { Op } from "../../term/operators";
import type { Term } from "../../term/terms";
import { symbolsOf } from "../../term/walk";
import { type Builder, expectType } from "../../typed/builder";
import type { Type } from "../../typed/types";
import type { Named } from "../commands";
import { excerpt } from "../text/source";
import { type Lexer, Token } from "./lexer";
import type { Scope } from "./scope";
import type { SortReader } from "./sorts";
import type { TermReader } from "./terms";

interface Signature {
  readonly symbol: Named;
  readonly parameters: ReadonlyMap<string, Type>;
  readonly result: Type;
}

export class RecursionReader {
  constructor(
    private readonly lexer: Lexer,
    private readonly scope: Scope,
    private readonly sorts: SortReader,
    private readonly terms: TermReader,
    private readonly builder: Builder,
  ) {}

  /** Reads the rest of either command. Returns the functions, and the equation of each. */
  read(several: boolean): { functions: Named[]; equations: Term[] } {
    const { lexer } = this;
    const signatures = several ? this.signatures() : [this.signature()];
    if (several) lexer.open("the bodies");
    const equations = signatures.map((signature) => this.equation(signature));
    if (several) lexer.close("one body for each function");
    lexer.close(several ? "the bodies" : "the body");
    return { functions: signatures.map(({ symbol }) => symbol), equations };
  }

  private signatures(): Signature[] {
    const { lexer } = this;
    const signatures: Signature[] = [];
    lexer.open("the functions");
    lexer.open("a function");
    do {
      signatures.push(this.signature());
      lexer.close("the sort");
    } while (lexer.next() === Token.Open);
    if (lexer.token !== Token.Close) throw lexer.unexpected("a function in parentheses");
    return signatures;
  }

  /** Reads a name, its parameters and its sort, and declares the function. */
  private signature(): Signature {
    const { lexer, builder } = this;
    lexer.next();
    const name = this.terms.overloadableName();
    const parameters = new Map<string, Type>();
    lexer.open("the parameters");
    while (lexer.next() === Token.Open) {
      lexer.next();
      const parameter = lexer.name();
      if (parameters.has(parameter)) throw lexer.error(`${excerpt(parameter)} is listed twice`);
      lexer.next();
      parameters.set(parameter, this.sorts.read());
      lexer.close("the sort of the parameter");
    }
    if (lexer.token !== Token.Close) throw lexer.unexpected("a parameter and its sort");
    lexer.next();
    const result = this.sorts.read();
    const symbol = this.terms.declare(
      name,
      builder.types.function([...parameters.values()], result),
    );
    return { symbol: { ...symbol, name }, parameters, result };
  }

  /** The parameters are symbols while the body is read, and are bound afterwards. */
  private equation({ symbol, parameters, result }: Signature): Term {
    const { builder, scope, lexer } = this;
    const { terms } = builder;
    const variables = [...parameters].map(([name, type]) => {
      const term = terms.symbol(type.sort);
      scope.bind(name, { term, type }, 0);
      return term;
    });
    lexer.next();
    const body = this.terms.read();
    scope.unbind(variables.length);
    expectType("the body", body, result);
    const named = scope.list("label").filter(({ term }) => term >= Math.min(...variables));
    const inNamed = symbolsOf(
      terms,
      named.map(({ term }) => term),
    );
    if (inNamed.some((each) => variables.includes(each))) {
      throw lexer.error("a term that is named in this body holds a parameter");
    }
    const call = variables.reduce((partial, x) => terms.make(Op.Select, partial, x), symbol.term);
    return forall(terms, variables, terms.equal(call, body.term));
  }
}
