/** Combinational BTOR, version 1, with Boolector's `param`, `lambda` and `apply` lines. */
import { abstract } from "../../term/binders";
import { Op } from "../../term/operators";
import type { Term } from "../../term/terms";
import { symbolsOf } from "../../term/walk";
import { type Named, type Problem } from "../script";
import { LineLexer } from "../text/lines";
import { excerpt, InputError, type Place, type Source } from "../text/source";
import type { Builder } from "../typed/builder";
import { operate } from "../typed/operators";
import { typeText } from "../typed/print";
import type { Expression, Type } from "../typed/types";
import { btorOperator } from "./operators";

const SHIFTS = /^(sll|srl|sra|rol|ror)$/;
const WITH_INDEX_WIDTH = /^(array|write|acond|lambda)$/;

export function readBtor(source: Source, builder: Builder): Problem {
  return new BtorReader(source, builder).read();
}

class BtorReader {
  private readonly lexer: LineLexer;
  private readonly nodes = new Map<number, Expression>();
  /** The ids of the parameters. Until its lambda binds it, a parameter is a nameless symbol. */
  private readonly parameters = new Map<Term, number>();
  private readonly symbols: Named[] = [];
  private readonly names = new Set<string>();
  private readonly roots: { formula: Term; place: Place }[] = [];

  constructor(
    private readonly source: Source,
    private readonly builder: Builder,
  ) {
    this.lexer = new LineLexer(source);
  }

  read(): Problem {
    const { lexer, roots } = this;
    while (lexer.nextLine()) {
      const { start } = lexer;
      try {
        this.line();
      } catch (error) {
        throw this.source.located(error, start);
      }
    }
    if (roots.length === 0) throw lexer.error("the file has no root");
    const assertions = roots.map(({ formula }) => formula);
    if (this.freeParameter(assertions) !== undefined) {
      const { formula, place } = roots.find((root) => this.freeParameter([root.formula]))!;
      const id = this.freeParameter([formula]);
      throw new InputError(place, `the root depends on the parameter ${id} outside its lambda`);
    }
    return { assertions, symbols: this.symbols };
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
    if (name === "next" || name === "anext") {
      throw lexer.error(`${name} belongs to sequential BTOR, which is not supported: use BTOR2`);
    }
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
      case "const":
        return this.constant(width, `0b${lexer.matching(/^[01]+$/, "a binary number")}`);
      case "constd":
        return this.constant(width, lexer.matching(/^-?\d+$/, "a decimal number"));
      case "consth":
        return this.constant(width, `0x${lexer.matching(/^[\da-f]+$/i, "a hexadecimal number")}`);
      case "zero":
        return builder.constant(width, 0n);
      case "one":
        return builder.constant(width, 1n);
      case "ones":
        return builder.constant(width, -1n);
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
        return undefined;
    }
  }

  private symbol(id: number, type: Type): Expression {
    const symbol = this.builder.symbol(`n${id}`, type);
    const given = this.lexer.hasWord() ? this.lexer.word("a name") : "";
    // A model shows the line's own name wherever that cannot be mistaken for another symbol's.
    const usable = !/^(n\d+)?$|[|\\]/.test(given) && !this.names.has(given);
    this.names.add(given);
    this.symbols.push({ ...symbol, name: usable ? given : `n${id}` });
    return symbol;
  }

  private constant(width: number, text: string): Expression {
    const value = BigInt(text);
    const kept = value < 0n ? BigInt.asIntN(width, value) : BigInt.asUintN(width, value);
    if (kept !== value) throw this.lexer.error(`the constant does not fit in ${width} bits`);
    return this.builder.constant(width, value);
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

/** A function of several parameters is stated with its first one and its result. */
function agrees(found: Type, stated: Type): boolean {
  if (found.kind !== "array" || stated.kind !== "array") return found === stated;
  let result = found.element;
  while (result.kind === "array") result = result.element;
  return found.index === stated.index && result === stated.element;
}
