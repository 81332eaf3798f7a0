/**
 * Writes terms and formulas as Coq text, in the way that the library's Rendering.v computes them. It
 * works from a stack, since a term can be deeper than JavaScript's.
 */
import { NAMES, Op } from "../term/operators";
import { isDeclared, type Sort } from "../term/sorts";
import type { Term, Terms } from "../term/terms";
import { formerOf, numbersOf } from "./encoding";
import type { Names } from "./names";
import { operatorTable } from "./operators";
import type { Plan } from "./plan";
import { isMap } from "./sorts";
import { integerText, numeralText, type Spelling } from "./spelling";

/** The levels of Coq's notations. A phrase needs parentheses where only a lower level may stand. */
export enum Level {
  Argument = 0,
  Application = 10,
  Product = 40,
  Sum = 50,
  Relation = 70,
  Negation = 75,
  And = 80,
  Or = 85,
  Arrow = 99,
  Binder = 200,
}

const INFIXES = new Map<Op, readonly [symbol: string, Level]>([
  [Op.Times, [" * ", Level.Product]],
  [Op.Plus, [" + ", Level.Sum]],
]);

const JUNCTIONS = new Map<Op, readonly [symbol: string, Level]>([
  [Op.And, [" /\\ ", Level.And]],
  [Op.Or, [" \\/ ", Level.Or]],
  [Op.Implies, [" -> ", Level.Arrow]],
]);

/** The innermost lambda around a term: how deep it is, and the names given under it. */
interface Scope {
  readonly depth: number;
  readonly names: ReadonlyMap<Term, string>;
}

/** A term that is still to be written: as a value, as the definition of its name, or as a proposition. */
interface Use {
  readonly term: Term;
  readonly scope: Scope;
  /** The highest level that needs no parentheses here. */
  readonly room: number;
  readonly role: "value" | "definition" | "proposition";
}

type Part = string | Use;
type Phrase = readonly [Level, parts: Part[]];

const OUTERMOST: Scope = { depth: 0, names: new Map() };

function value(term: Term, scope: Scope, room: number = Level.Argument): Use {
  return { term, scope, room, role: "value" };
}

function proposition(term: Term, scope: Scope, room: number): Use {
  return { term, scope, room, role: "proposition" };
}

function applied(head: string, operands: readonly Term[], scope: Scope): Phrase {
  return [Level.Application, [head, ...operands.flatMap((it) => [" ", value(it, scope)])]];
}

export class Printer {
  /** The names of symbols and of closed terms. */
  readonly closedNames = new Map<Term, string>();
  /** The formulas that have been spelled. */
  readonly spelled = new Set<Term>();
  /** Whether an equation states its type, so that Coq need not infer it. */
  statesTypes = false;
  private readonly operators = operatorTable();
  private readonly boundNames: string[] = [];
  private lets = 0;

  constructor(
    private readonly terms: Terms,
    private readonly plan: Plan,
    private readonly names: Names,
    private readonly spelling: Spelling,
    private readonly isClassical: boolean,
  ) {}

  /** Names a closed term. Returns the `let` that does so. */
  define(term: Term): string {
    const text = this.text(value(term, OUTERMOST, Level.Binder));
    const name = this.newName();
    this.closedNames.set(term, name);
    return `${this.letOf(name, this.terms.sort(term), "let*")}${text} in`;
  }

  formula(term: Term, room: number): string {
    return this.text(proposition(term, OUTERMOST, room));
  }

  private text(root: Use): string {
    const stack: Part[] = [root];
    let text = "";
    for (let part = stack.pop(); part !== undefined; part = stack.pop()) {
      if (typeof part === "string") text += part;
      else {
        const [level, parts] = this.phrase(part);
        const isEnclosed = (level as number) > part.room;
        if (isEnclosed) stack.push(")");
        for (const inner of parts.reverse()) stack.push(inner);
        if (isEnclosed) stack.push("(");
      }
    }
    return text;
  }

  private phrase({ term, scope, role, room }: Use): Phrase {
    const { terms } = this;
    if (role === "proposition") return this.proposition(term, scope);
    const name = scope.names.get(term) ?? this.closedNames.get(term);
    if (name !== undefined && role === "value") return [Level.Argument, [name]];
    const op = terms.op(term);
    const operands = terms.operands(term);
    switch (op) {
      case Op.Constant:
        return [Level.Argument, [integerText(terms.value(term))]];
      case Op.Numeral:
        return [Level.Argument, [numeralText(terms.value(term))]];
      case Op.Bound:
        return [Level.Argument, [this.boundName(scope.depth - terms.loose(term))]];
      case Op.ToInteger:
        return [Level.Argument, [value(operands[0], scope, room)]];
      case Op.Lambda:
        return this.lambda(term, scope);
    }
    if (formerOf(terms, term) !== undefined) return this.onOtherSorts(term, scope);
    if (INFIXES.has(op)) {
      const [symbol, level] = INFIXES.get(op)!;
      const [a, b] = operands;
      return [level, [value(a, scope, level), symbol, value(b, scope, level - 1)]];
    }
    return applied(this.head(term), operands, scope);
  }

  private head(term: Term): string {
    const [p, q] = numbersOf(this.terms, term).map(integerText);
    return this.operators.get(NAMES[this.terms.op(term)])!.head(p, q);
  }

  /** An operator with an operand that is not a number. */
  private onOtherSorts(term: Term, scope: Scope): Phrase {
    const { terms, spelling } = this;
    const operands = terms.operands(term);
    const [a, b] = operands;
    const bitOf = ([, parts]: Phrase): Phrase => [Level.Application, ["bit_of (", ...parts, ")"]];
    switch (terms.op(term)) {
      case Op.Equal:
        if (this.isClassical) return bitOf(this.equation(a, b, scope));
        return applied(spelling.equality(terms.sort(a)).slice(1, -1), operands, scope);
      case Op.Ite:
        return applied("pick", operands, scope);
      case Op.Select: {
        const index = spelling.index<Use>(terms.sort(b), [value(b, scope)]);
        return [Level.Application, [value(a, scope, Level.Application), " ", ...index]];
      }
      case Op.Store:
        return applied(`update ${spelling.equality(terms.sort(b))}`, operands, scope);
      default:
        return bitOf(this.universal(a, scope));
    }
  }

  private lambda(term: Term, scope: Scope): Phrase {
    const { terms } = this;
    const sort = terms.sort(term);
    const body = terms.operand(term, 0);
    const [inner, lets] = this.scopeUnder(
      term,
      scope,
      this.isNumber(terms.sort(body)) ? "let+" : "let!",
    );
    const type = this.spelling.type(terms.sorts.index(sort));
    const parts = [
      `fun ${this.boundName(scope.depth)} : ${type} => `,
      ...lets,
      value(body, inner, Level.Binder),
    ];
    if (isMap(terms.sorts, sort)) return [Level.Binder, parts];
    return [Level.Application, [`${this.head(term)} (`, ...parts, ")"]];
  }

  private proposition(formula: Term, scope: Scope): Phrase {
    const { terms } = this;
    if (!this.plan.isSpelled(formula)) {
      return this.related(value(formula, scope, Level.Sum), " = ", "1", terms.sort(formula));
    }
    this.spelled.add(formula);
    const op = terms.op(formula);
    const [a, b] = terms.operands(formula);
    if (op === Op.Equal) return this.equation(a, b, scope);
    if (op === Op.AtMost) return this.ordered(a, " <= ", b, scope);
    if (op === Op.Not) return this.negation(a, scope);
    if (op === Op.Forall) return this.universal(a, scope);
    const [symbol, level] = JUNCTIONS.get(op)!;
    return [level, [proposition(a, scope, level - 1), symbol, proposition(b, scope, level)]];
  }

  private negation(formula: Term, scope: Scope): Phrase {
    const { terms } = this;
    const op = terms.op(formula);
    const [a, b] = terms.operands(formula);
    if (op === Op.AtMost) return this.ordered(b, " < ", a, scope);
    if (op === Op.Equal && !this.spelling.isPointwise(terms.sort(a))) {
      this.spelled.add(formula);
      return this.equation(a, b, scope, " <> ");
    }
    if (this.plan.isSpelled(formula)) {
      return [Level.Negation, ["~ ", proposition(formula, scope, Level.Application)]];
    }
    return this.related(value(formula, scope, Level.Sum), " <> ", "1", terms.sort(formula));
  }

  private ordered(a: Term, relation: string, b: Term, scope: Scope): Phrase {
    return [Level.Relation, [value(a, scope, Level.Sum), relation, value(b, scope, Level.Sum)]];
  }

  private equation(a: Term, b: Term, scope: Scope, relation = " = "): Phrase {
    const sort = this.terms.sort(a);
    if (!this.spelling.isPointwise(sort)) {
      return this.related(value(a, scope, Level.Sum), relation, value(b, scope, Level.Sum), sort);
    }
    const [left, right] = [a, b].map((side) => [value(side, scope, Level.Application)]);
    return [Level.Binder, this.spelling.equation<Use>(sort, left, right)];
  }

  private related(left: Part, relation: string, right: Part, sort: Sort): Phrase {
    const type = this.statesTypes ? [` :> ${this.spelling.simpleType(sort)}`] : [];
    return [Level.Relation, [left, relation, right, ...type]];
  }

  /** That a map of bits is 1 at every index. */
  private universal(predicate: Term, scope: Scope): Phrase {
    const { terms, spelling } = this;
    const sort = terms.sorts.index(terms.sort(predicate));
    if (terms.op(predicate) !== Op.Lambda) {
      const variable = this.names.claim("k");
      const at = spelling.index<Use>(sort, [variable]);
      const read = [value(predicate, scope, Level.Application), " ", ...at];
      return [Level.Binder, [this.binder(variable, sort), ...read, " = 1"]];
    }
    const [inner, lets] = this.scopeUnder(predicate, scope, "let*");
    const body = proposition(terms.operand(predicate, 0), inner, Level.Binder);
    return [Level.Binder, [this.binder(this.boundName(scope.depth), sort), ...lets, body]];
  }

  private binder(variable: string, sort: Sort): string {
    const { spelling } = this;
    return `forall ${variable} : ${spelling.type(sort)}, ${spelling.guard(sort, variable)}`;
  }

  /** The scope of a lambda's body, and the lets with which it starts. `keyword` names a number. */
  private scopeUnder(lambda: Term, scope: Scope, keyword: string): [Scope, Part[]] {
    const named = this.plan.localNames(lambda, keyword === "let*");
    const names = new Map(named.map((term) => [term, this.newName()]));
    const inner = { depth: scope.depth + 1, names };
    const lets = named.flatMap((term): Part[] => [
      `\n    ${this.letOf(names.get(term)!, this.terms.sort(term), keyword)}`,
      { term, scope: inner, room: Level.Binder, role: "definition" },
      " in ",
    ]);
    return [inner, lets];
  }

  /** `let*` and `let+` take only numbers. `let!` takes any type, and states it. */
  private letOf(name: string, sort: Sort, keyword: string): string {
    if (keyword !== "let!" && this.isNumber(sort)) return `${keyword} ${name} := `;
    return `let! ${name} : ${this.spelling.type(sort)} := `;
  }

  private isNumber(sort: Sort): boolean {
    return !isDeclared(sort) && !isMap(this.terms.sorts, sort);
  }

  private newName(): string {
    return this.names.claim(`t${++this.lets}`);
  }

  private boundName(depth: number): string {
    return (this.boundNames[depth] ??= this.names.claim(`i${depth}`));
  }
}
