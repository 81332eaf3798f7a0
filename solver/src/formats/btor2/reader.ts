/**
 * Reads BTOR2 into a design (Niemetz, Preiner, Wolf and Biere, "Btor2, BtorMC and Boolector 3.0",
 * 2018). Each line defines a sort or a term from earlier ones, so a single pass builds them all.
 * The symbol of an input or a state is named after its line's id, since the names in a file are
 * optional and may repeat.
 */
import { Design, type Variable } from "../../term/design";
import { PAUSE, type Work } from "../../term/meter";
import { Op } from "../../term/operators";
import type { Term } from "../../term/terms";
import { type Builder, expectType } from "../../typed/builder";
import { operate } from "../../typed/operators";
import type { Expression, Type } from "../../typed/types";
import { btorOperator } from "../btor/operators";
import { btorConstant, ShownSymbols } from "../btor/reader";
import type { Problem } from "../commands";
import { LineLexer } from "../text/lines";
import { excerpt, InputError, type Place, type Source } from "../text/source";

const VERSION_1 = /^(var|array|cond|acond|anext|root|ne)$/;

export function readBtor2(source: Source, builder: Builder): Work<Design> {
  return new Btor2Reader(source, builder).read();
}

/** The constraints of a file as assertions, and its inputs as symbols. */
export function* readBtor2Problem(source: Source, builder: Builder): Work<Problem> {
  const inputs = new ShownSymbols();
  const { constraints } = yield* new Btor2Reader(source, builder, inputs).read();
  return { assertions: constraints, symbols: inputs.list };
}

/** A design, and the term of each of its lines, for files that refer to those by id. */
export function readNumberedBtor2(
  source: Source,
  builder: Builder,
): { design: Design; node: (id: number) => Term | undefined } {
  const reader = new Btor2Reader(source, builder);
  return { design: source.meter.finish(reader.read()), node: (id) => reader.nodes.get(id)?.term };
}

class Btor2Reader {
  private readonly lexer: LineLexer;
  private readonly design: Design;
  private readonly sorts = new Map<number, Type>();
  readonly nodes = new Map<number, Expression>();
  private readonly states = new Map<number, Variable>();
  private readonly initPlaces = new Map<Term, Place>();
  private lastId = 0;

  constructor(
    private readonly source: Source,
    private readonly builder: Builder,
    private readonly shown?: ShownSymbols,
  ) {
    this.lexer = new LineLexer(source);
    this.design = new Design(builder.terms);
  }

  *read(): Work<Design> {
    const { lexer } = this;
    while (lexer.nextLine()) {
      if (this.source.meter.isDue()) yield PAUSE;
      const { start } = lexer;
      try {
        this.line();
      } catch (error) {
        throw this.source.located(error, start);
      }
      lexer.expectLineEnd();
    }
    const cyclic = cyclicState(this.design);
    if (cyclic) {
      throw new InputError(this.initPlaces.get(cyclic)!, "the initial value depends on itself");
    }
    return this.design;
  }

  private line(): void {
    const { lexer, design } = this;
    const id = lexer.natural("an id");
    if (id <= this.lastId) {
      throw lexer.error(
        id === 0 ? "an id must be 1 or more" : `the id must be above ${this.lastId}`,
      );
    }
    this.lastId = id;
    const tag = lexer.word("an operator");
    switch (tag) {
      case "sort":
        this.sorts.set(id, this.newSort());
        return void this.name();
      case "input":
      case "state":
        return this.variable(id, tag);
      case "init":
      case "next":
        return this.update(tag);
      case "constraint":
      case "fair":
      case "bad":
        return design.add(tag, [this.condition(tag)], this.name());
      case "justice": {
        const conditions: Term[] = [];
        for (let n = lexer.natural("a count"); n > 0; n--) conditions.push(this.condition(tag));
        return design.add(tag, conditions, this.name());
      }
      case "output":
        return void design.signals.push({
          term: this.operand().term,
          name: this.name() ?? `n${id}`,
        });
      default:
        return this.node(id, tag);
    }
  }

  private name(): string | undefined {
    return this.lexer.hasWord() ? this.lexer.word("a name") : undefined;
  }

  private newSort(): Type {
    const { types } = this.builder;
    return this.lexer.matching(/^(bitvec|array)$/, "bitvec or array") === "array"
      ? types.array(this.sort(), this.sort())
      : types.bitVector(this.lexer.natural("a width"));
  }

  private variable(id: number, tag: "input" | "state"): void {
    const node = this.builder.symbol(`n${id}`, this.sort());
    const variable = { symbol: node.term, name: this.name() };
    this.nodes.set(id, node);
    this.shown?.add(node, id, variable.name);
    if (tag === "input") return void this.design.inputs.push(variable);
    this.design.addState(variable);
    this.states.set(id, variable);
  }

  private update(tag: "init" | "next"): void {
    const { lexer } = this;
    const type = this.sort();
    const id = lexer.reference("a state");
    const state = this.states.get(id);
    if (!state) throw lexer.error(`the first operand of ${tag} must be a state, and ${id} is not`);
    if (state[tag]) throw lexer.error(`the state ${id} already has its ${tag}`);
    expectType(`the state of ${tag}`, this.nodes.get(id)!, type);
    let value = this.operand();
    if (tag === "init") {
      this.initPlaces.set(state.symbol, this.source.place(lexer.start));
      const fills = type.kind === "array" && type.element === value.type;
      if (fills) value = this.builder.constantArray(type, value);
    }
    expectType(`the value of ${tag}`, value, type);
    this.design.add(tag, [state.symbol, value.term], this.name());
  }

  private condition(tag: string): Term {
    const node = this.operand();
    expectType(`the operand of ${tag}`, node, this.builder.types.bitVector(1));
    return node.term;
  }

  private node(id: number, tag: string): void {
    const { lexer, builder } = this;
    if (VERSION_1.test(tag)) throw lexer.error(`${tag} belongs to version 1 of BTOR, not to BTOR2`);
    const operator = btorOperator(tag);
    if (!operator && !/^(const[dh]?|zero|ones?)$/.test(tag)) {
      throw lexer.error(`unknown operator ${excerpt(tag)}`);
    }
    const type = this.sort();
    let node: Expression;
    if (operator) {
      const args = Array.from({ length: operator.operands }, () => this.operand());
      const indices = Array.from({ length: operator.indices }, () => lexer.natural("a number"));
      node = operator.build(builder, args, indices);
      expectType(`the result of ${tag}`, node, type);
    } else {
      node = this.constant(tag, type);
    }
    this.nodes.set(id, node);
    const name = this.name();
    if (name !== undefined) this.design.signals.push({ name, term: node.term });
  }

  private constant(tag: string, type: Type): Expression {
    const { lexer } = this;
    if (type.kind !== "bitvector") throw lexer.error("a constant needs a bit-vector sort");
    const node = btorConstant(lexer, this.builder, tag, type.width)!;
    if (tag === "const" && lexer.length !== type.width) {
      throw lexer.error(`the constant has ${lexer.length} digits, but ${type.width} are expected`);
    }
    return node;
  }

  private sort(): Type {
    const id = this.lexer.natural("the id of a sort");
    const type = this.sorts.get(id);
    if (!type) throw this.lexer.error(`the id ${id} is not that of an earlier sort`);
    return type;
  }

  private operand(): Expression {
    const { lexer } = this;
    const id = lexer.reference("an operand");
    const node = this.nodes.get(Math.abs(id));
    if (!node) throw lexer.error(`the id ${Math.abs(id)} is not that of an earlier value`);
    if (id > 0) return node;
    if (node.type.kind === "array") throw lexer.error("an array cannot be negated");
    return operate(this.builder, "bvnot", [node]);
  }
}

/** A state whose initial value depends on itself, if there is one. */
function cyclicState(design: Design): Term | undefined {
  const { terms } = design;
  const isFinished = new Map<Term, boolean>();
  // A negated term on the stack is being worked on.
  const stack: number[] = design.states.map(({ symbol }) => symbol);
  for (let entry; (entry = stack.pop());) {
    const term = Math.abs(entry) as Term;
    if (entry < 0) {
      isFinished.set(term, true);
    } else if (isFinished.get(term) === false) {
      return -stack.findLast((open) => open < 0 && terms.op(-open as Term) === Op.Symbol)! as Term;
    } else if (!isFinished.has(term)) {
      isFinished.set(term, false);
      const init = design.state(term)?.init;
      stack.push(-term, ...(init ? [init] : terms.operands(term)));
    }
  }
  return undefined;
}
