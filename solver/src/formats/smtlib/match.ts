/**
 * `match`. Its cases become a chain of `ite` whose last case needs no test, and the names in a pattern
 * stand for selectors of the matched term, as if a `let` had bound them.
 */
import { Op } from "../../term/operators";
import { type Term, TRUE } from "../../term/terms";
import { type Builder, expectType } from "../../typed/builder";
import { select, test } from "../../typed/datatypes";
import { typeText } from "../../typed/print";
import { type DatatypeType, type Expression, TypingError } from "../../typed/types";
import { type Lexer, Token } from "./lexer";
import type { Scope } from "./scope";
import { shown } from "./symbols";

/** One `match` that is being read. The term reader hands it each term as it ends. */
export class Match {
  private subject: (Expression & { readonly type: DatatypeType }) | undefined;
  private readonly tests: Term[] = [];
  private readonly bodies: Expression[] = [];
  private readonly covered = new Set<number>();
  /** How many names the present case binds. */
  private bound = 0;

  /** @param binders How many bound variables are in scope. */
  constructor(
    private readonly lexer: Lexer,
    private readonly scope: Scope,
    private readonly builder: Builder,
    private readonly binders: number,
  ) {}

  /** Takes the matched term or a case's body. Gives the whole if it ends; otherwise a body comes next. */
  resume(value: Expression): Expression | undefined {
    const { lexer } = this;
    if (this.subject === undefined) {
      const { term, type } = value;
      if (type.kind !== "datatype") {
        throw new TypingError("sort", `match needs a datatype, not ${typeText(type)}`);
      }
      this.subject = { term, type };
      lexer.open("the cases of match");
      lexer.open("a case of match");
    } else {
      this.bodies.push(value);
      expectType(`case ${this.bodies.length} of match`, value, this.bodies[0].type);
      this.scope.unbind(this.bound);
      lexer.close("the case");
      if (lexer.next() === Token.Close) return this.result();
      if (lexer.token !== Token.Open) throw lexer.unexpected("another case of match");
    }
    const locals = this.pattern();
    for (const [name, local] of locals) this.scope.bind(name, local, this.binders);
    this.bound = locals.size;
    return undefined;
  }

  /** Reads a pattern, and gives the names that it binds. */
  private pattern(): Map<string, Expression> {
    const { lexer, builder } = this;
    const subject = this.subject!;
    const { variants } = subject.type;
    const isList = lexer.next() === Token.Open;
    if (isList) lexer.next();
    const name = lexer.name("a pattern");
    const variant = variants.findIndex((it) => it.name === name);
    if (variant < 0) {
      if (isList)
        throw lexer.error(`${shown(name)} is no constructor of ${typeText(subject.type)}`);
      variants.forEach((_, each) => this.covered.add(each));
      this.tests.push(TRUE);
      return new Map([[name, subject]]);
    }
    const names: string[] = [];
    while (isList && lexer.next() !== Token.Close) names.push(lexer.name("a variable"));
    const { length } = variants[variant].fields;
    if (names.length !== length) {
      throw lexer.error(
        `a pattern of ${shown(name)} takes ${length} variables, not ${names.length}`,
      );
    }
    const locals = new Map(names.map((it, i) => [it, select(builder, subject, variant, i)]));
    if (locals.size < length) throw lexer.error("a name is bound twice in this pattern");
    this.covered.add(variant);
    this.tests.push(test(builder, subject, variant).term);
    return locals;
  }

  private result(): Expression {
    const { tests, bodies } = this;
    const { terms } = this.builder;
    this.lexer.close("the cases of match");
    const missing = this.subject!.type.variants.find((_, variant) => !this.covered.has(variant));
    if (missing) throw new TypingError("sort", `match has no case for ${shown(missing.name)}`);
    const term = bodies
      .map((body) => body.term)
      .reduceRight((otherwise, body, i) => terms.make(Op.Ite, tests[i], body, otherwise));
    return { term, type: bodies[0].type };
  }
}
