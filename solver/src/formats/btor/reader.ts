/**
 * Reads BTOR, version 1, with Boolector's `param`, `lambda` and `apply` lines. Each line defines
 * one term from earlier ones, so a single pass builds them all. A file without `next` or `anext`
 * lines is a formula, whose roots are asserted. One with them is a design, which btor2/designs.ts
 * makes from the same lines.
 */
import { abstract } from "../../term/binders";
import { PAUSE, type Work } from "../../term/meter";
import { Op } from "../../term/operators";
import type { Term } from "../../term/terms";
import { symbolsOf } from "../../term/walk";
import { type Builder, expectType } from "../../typed/builder";
import { operate } from "../../typed/operators";
import { typeText } from "../../typed/print";
import type { Expression, Type } from "../../typed/types";
import { type Named, type Problem } from "../commands";
import { LineLexer } from "../text/lines";
import { excerpt, InputError, type Place, type Source } from "../text/source";
import { btorOperator } from "./operators";

const SHIFTS = /^(sll|srl|sra|rol|ror)$/;
const WITH_INDEX_WIDTH = /^(array|write|acond|lambda|anext)$/;
const NAMED_CONSTANTS = new Map(Object.entries({ zero: 0n, one: 1n, ones: -1n }));
const DIGITS = new Map(
  Object.entries({
    const: { prefix: "0b", pattern: /^[01]+$/, expected: "a binary number" },
    constd: { prefix: "", pattern: /^-?\d+$/, expected: "a decimal number" },
    consth: { prefix: "0x", pattern: /^[\da-f]+$/i, expected: "a hexadecimal number" },
  }),
);

/** The roots as assertions, and what `next` and `anext` say about symbols. */
interface Lines extends Problem {
  readonly updates: ReadonlyMap<Term, { readonly next: Term; readonly place: Place }>;
}

export function readBtorLines(source: Source, builder: Builder): Work<Lines> {
  return new BtorReader(source, builder).read();
}

/** Reads a combinational file. */
export function* readBtor(source: Source, builder: Builder): Work<Problem> {
  const lines = yield* readBtorLines(source, builder);
  const [update] = lines.updates.values();
  if (!update) return lines;
  const reason = "this line makes the file a transition system, which cannot be read as a formula";
  throw new InputError(update.place, reason);
}

/** The constant of a line in either version, if `name` is that of a constant. */
export function btorConstant(
  lexer: LineLexer,
  builder: Builder,
  name: string,
  width: number,
): Expression | undefined {
  const named = NAMED_CONSTANTS.get(name);
  if (named !== undefined) return builder.constant(width, named);
  const digits = DIGITS.get(name);
  if (digits === undefined) return undefined;
  const value = BigInt(digits.prefix + lexer.matching(digits.pattern, digits.expected));
  const kept = value < 0n ? BigInt.asIntN(width, value) : BigInt.asUintN(width, value);
  if (kept !== value) throw lexer.error(`the constant does not fit in ${width} bits`);
  return builder.constant(width, value);
}

/** The symbols of a file, each under the name by which a model shows it. */
export class ShownSymbols {
  readonly list: Named[] = [];
  private readonly taken = new Set<string>();

  /** The line's own name is used wherever it cannot be mistaken for another symbol's. */
  add(symbol: Expression, id: number, given = ""): void {
    const usable = !/^(n\d+)?$|[|\\]/.test(given) && !this.taken.has(given);
    this.taken.add(given);
    this.list.push({ ...symbol, name: usable ? given : `n${id}` });
  }
}

class BtorReader {
  private readonly lexer: LineLexer;
  private readonly nodes = new Map<number, Expression>();
  /** The ids of the parameters. Until its lambda binds it, a parameter is a nameless symbol. */
  private readonly parameters = new Map<Term, number>();
  private readonly symbols = new ShownSymbols();
  private readonly roots: { formula: Term; place: Place }[] = [];
  private readonly updates = new Map<Term, { next: Term; place: Place }>();

  constructor(
    private readonly source: Source,
    private readonly builder: Builder,
  ) {
    this.lexer = new LineLexer(source);
  }

  *read(): Work<Lines> {
    const { lexer, roots, updates } = this;
    while (lexer.nextLine()) {
      if (this.source.meter.isDue()) yield PAUSE;
      const { start } = lexer;
      try {
        this.line();
      } catch (error) {
        throw this.source.located(error, start);
      }
    }
    if (roots.length === 0) throw lexer.error("the file has no root");
    const assertions = roots.map(({ formula }) => formula);
    const uses = roots.concat(
      [...updates.values()].map(({ next, place }) => ({ formula: next, place })),
    );
    if (this.freeParameter(uses.map(({ formula }) => formula)) !== undefined) {
      const { formula, place } = uses.find((root) => this.freeParameter([root.formula]))!;
      const id = this.freeParameter([formula]);
      throw new InputError(place, `the root depends on the parameter ${id} outside its lambda`);
    }
    return { assertions, symbols: this.symbols.list, updates };
  }

  private freeParameter(formulas: readonly Term[]): number | undefined {
    const { parameters } = this;
    if (parameters.size === 0) return undefined;
    const free = symbolsOf(this.builder.terms, formulas).find((symbol) => parameters.has(symbol));
    return free && parameters.get(free);
  }

  private line(): void {
    const { lexer, builder } = this;
    const { start } = lexer;
    const id = lexer.natural("an id");
    if (id === 0) throw lexer.error("an id must be 1 or more");
    if (this.nodes.has(id)) throw lexer.error(`the id ${id} is already defined`);
    const name = lexer.word("an operator");
    if (name === "sort") throw lexer.error("sort belongs to BTOR2, and this is read as version 1");
    const at = lexer.start;
    const element = builder.types.bitVector(lexer.natural("a width"));
    const stated = WITH_INDEX_WIDTH.test(name)
      ? builder.types.array(builder.types.bitVector(lexer.natural("an index width")), element)
      : element;
    const node = this.node(id, name, stated) ?? this.application(name, element.sort, at);
    lexer.expectLineEnd();
    if (!agrees(node.type, stated)) {
      const sorts = `${typeText(stated)}, but its ${name} has sort ${typeText(node.type)}`;
      throw this.source.error(start, `the line states the sort ${sorts}`);
    }
    if (name === "root") {
      const formula = element.sort === 1 ? node.term : builder.terms.make(Op.RedOr, node.term);
      this.roots.push({ formula, place: this.source.place(start) });
    }
    this.nodes.set(id, node);
  }

  /** Reads the rest of a line that is not an ordinary operator's. */
  private node(id: number, name: string, type: Type): Expression | undefined {
    const { lexer, builder } = this;
    const width = type.sort;
    switch (name) {
      case "var":
      case "array":
        return this.symbol(id, type);
      case "param": {
        if (lexer.hasWord()) lexer.word("a name");
        const term = builder.terms.symbol(type.sort);
        this.parameters.set(term, id);
        return { term, type };
      }
      case "next":
      case "anext":
        return this.update(name);
      case "root":
        return this.operand();
      case "lambda":
        return this.lambda();
      case "apply": {
        const target = this.operand();
        const args = [this.operand()];
        while (lexer.hasWord()) args.push(this.operand());
        return builder.apply("the function", target, args);
      }
      default:
        return btorConstant(lexer, builder, name, width);
    }
  }

  private symbol(id: number, type: Type): Expression {
    const symbol = this.builder.symbol(`n${id}`, type);
    this.symbols.add(symbol, id, this.lexer.hasWord() ? this.lexer.word("a name") : undefined);
    return symbol;
  }

  private update(name: string): Expression {
    const { lexer } = this;
    const { term, type } = this.operand();
    if (this.builder.terms.op(term) !== Op.Symbol || this.parameters.has(term)) {
      throw lexer.error(`the first operand of ${name} must be a var or an array`);
    }
    if (this.updates.has(term)) throw lexer.error(`the operand already has its ${name}`);
    const place = this.source.place(lexer.start);
    const value = this.operand();
    expectType(`the value of ${name}`, value, type);
    this.updates.set(term, { next: value.term, place });
    return value;
  }

  private lambda(): Expression {
    const { terms, types } = this.builder;
    const parameter = this.operand();
    if (!this.parameters.has(parameter.term)) {
      throw this.lexer.error("the first operand of lambda must be a param");
    }
    const body = this.operand();
    const type = types.array(parameter.type, body.type);
    return { term: abstract(terms, [parameter.term], body.term), type };
  }

  private application(name: string, width: number, at: number): Expression {
    const { lexer, builder } = this;
    const operator = btorOperator(name);
    if (operator === undefined || name === "neq" || name === "ite") {
      throw this.source.error(at, `unknown operator ${excerpt(name)}`);
    }
    const args = Array.from({ length: operator.operands }, () => this.operand());
    const indices = Array.from({ length: operator.indices }, () => lexer.natural("a number"));
    if (SHIFTS.test(name) && args[1].type.kind === "bitvector" && args[1].type.width < width) {
      args[1] = operate(builder, "zero_extend", [args[1]], [width - args[1].type.width]);
    }
    return operator.build(builder, args, indices);
  }

  private operand(): Expression {
    const { lexer } = this;
    const id = lexer.reference("an operand");
    const node = this.nodes.get(Math.abs(id));
    if (node === undefined) throw lexer.error(`the id ${Math.abs(id)} is not defined before`);
    if (id > 0) return node;
    if (node.type.kind === "array") throw lexer.error("an array or function cannot be negated");
    return operate(this.builder, "bvnot", [node]);
  }
}

/**
 * Whether a line's term has the sort that the line states. For a function of several parameters,
 * the line gives only the first parameter and the result.
 */
function agrees(found: Type, stated: Type): boolean {
  if (found.kind !== "array" || stated.kind !== "array") return found === stated;
  let result = found.element;
  while (result.kind === "array") result = result.element;
  return found.index === stated.index && result === stated.element;
}
