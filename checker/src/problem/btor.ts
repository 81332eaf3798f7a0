import { partEvents } from "../mc/design";
import { fail } from "../support/mismatch";
import { closed, show, symbolOf } from "../term/show";
import { arrayOf, bitVec, partsOf, sameSort, widthOf } from "../term/sorts";
import { mapLoose } from "../term/substitution";
import type { Term, Terms } from "../term/terms";
import { numeralOf, type Place } from "../text/expression";
import { END, type Scanner } from "../text/scanner";
import type { Event, Problem } from "./events";
import { applyIndexed, nestLeft } from "./operators";

const WITH_BV =
  "neg add sub mul udiv sdiv urem srem smod nand nor xnor redand redor ult ugt slt sgt";
const OVERFLOWS = "uaddo saddo usubo ssubo umulo smulo sdivo";
const RENAMED =
  "ulte:bvule ugte:bvuge slte:bvsle sgte:bvsge implies:=> iff:= eq:= cond:ite read:select";

/** The lines that are one application, with the name of its operator. */
const OPERATORS = new Map([
  ..."not and or xor concat".split(" ").map((name) => [name, name] as const),
  ...`${WITH_BV} ${OVERFLOWS}`.split(" ").map((name) => [name, `bv${name}`] as const),
  ...RENAMED.split(" ").map((pair) => pair.split(":") as [string, string]),
]);
const UNARY = new Set(["not", "neg", "redand", "redor"]);
const SHIFTS = new Map(
  Object.entries({ sll: "bvshl", srl: "bvlshr", sra: "bvashr", rol: "rol", ror: "ror" }),
);
const NAMED_CONSTANTS = new Map(Object.entries({ zero: 0n, one: 1n, ones: -1n }));
const DIGITS = new Map(
  Object.entries({
    const: { pattern: /^[01]+$/, prefix: "0b" },
    constd: { pattern: /^-?\d+$/, prefix: "" },
    consth: { pattern: /^[\da-f]+$/i, prefix: "0x" },
  }),
);

interface Line {
  readonly place: Place;
  readonly words: string[];
}

export function readLine(scanner: Scanner): Line | undefined {
  if (scanner.peek() === END) return undefined;
  const place = { line: scanner.line, column: scanner.column };
  return {
    place,
    words:
      scanner
        .restOfLine()
        .split(";")[0]
        .match(/[^\t\v\f ]+/g) ?? [],
  };
}

/** Reads BTOR, version 1. */
export class BtorReader {
  place: Place = { line: 1, column: 1 };
  protected readonly nodes = new Map<number, Term>();
  /** What the `next` and `anext` lines state. With any, the file is a design. */
  private readonly updates: Event[] = [];
  /** What is left of the current line. */
  protected words: string[] = [];

  constructor(
    private readonly scanner: Scanner,
    protected readonly terms: Terms,
    private ahead: Line | undefined,
  ) {}

  *events(): Problem {
    const { terms, updates } = this;
    const roots: Event[] = [];
    while (this.nextLine()) {
      const id = this.number();
      if (id === 0 || id >= 2 ** 30 || this.nodes.has(id)) fail("a new id from 1 to 2^30", id);
      const op = this.word();
      const width = this.number();
      const term = this.node(id, op, width);
      let { sort } = term;
      while (sort.parts) sort = sort.parts[1];
      sameSort(bitVec(width), sort);
      this.nodes.set(id, term);
      if (op !== "root") continue;
      const formula = widthOf(closed(term).sort) === 1 ? term : terms.apply("bvredor", [term]);
      roots.push({ kind: "assert", line: this.place.line, term: formula });
    }
    if (updates.length === 0) yield* roots;
    else {
      yield { kind: "system", line: updates[0].line };
      yield* updates;
      for (const { line, term } of roots) yield* partEvents("bad", line, [term!]);
    }
    yield { kind: "check", line: this.place.line };
  }

  protected nextLine(): boolean {
    if (!this.ahead) return false;
    ({ place: this.place, words: this.words } = this.ahead);
    this.ahead = readLine(this.scanner);
    return true;
  }

  /** A register starts at zero, and a memory anyhow. */
  private update(state: Term, value: Term): Term {
    const { line } = this.place;
    sameSort(symbolOf(state).sort, closed(value).sort);
    const zero = state.sort.parts ? undefined : this.terms.constant(state.sort.width, 0n);
    if (zero) this.updates.push(...partEvents("init", line, [state, zero]));
    this.updates.push(...partEvents("next", line, [state, value]));
    return value;
  }

  protected node(id: number, op: string, width: number): Term {
    const { terms } = this;
    if (OPERATORS.has(op))
      return this.apply(OPERATORS.get(op)!, UNARY.has(op) ? 1 : op === "cond" ? 3 : 2);
    if (NAMED_CONSTANTS.has(op)) return terms.constant(width, NAMED_CONSTANTS.get(op)!);
    if (DIGITS.has(op)) return this.constant(op, width);
    if (SHIFTS.has(op)) return this.shift(SHIFTS.get(op)!, width);
    switch (op) {
      case "var":
        return terms.symbol(`n${id}`, bitVec(width));
      case "array":
        return terms.symbol(`n${id}`, arrayOf(bitVec(this.number()), bitVec(width)));
      case "param":
        // Until its lambda binds it, a parameter is the loose variable numbered by its id.
        return terms.bound(id, bitVec(width));
      case "root":
        return this.operand();
      case "next":
        return this.update(this.operand(), this.operand());
      case "ne":
        return terms.apply("not", [this.apply("=", 2)]);
      case "inc":
      case "dec":
        return terms.apply(op === "inc" ? "bvadd" : "bvsub", [
          this.operand(),
          terms.constant(width, 1n),
        ]);
      case "redxor":
        return this.parity(this.operand());
      case "slice":
        return terms.apply("extract", [this.operand()], [this.number(), this.number()]);
      case "uext":
      case "sext":
        return this.extend(
          op === "uext" ? "zero_extend" : "sign_extend",
          this.operand(),
          this.number(),
        );
      case "write":
      case "acond":
      case "lambda":
      case "anext":
        return this.array(op);
      case "apply":
        return this.call(this.operand());
      default:
        return fail("an operator", op);
    }
  }

  protected apply(op: string, arity: number): Term {
    return this.terms.apply(
      op,
      Array.from({ length: arity }, () => this.operand()),
    );
  }

  private constant(op: string, width: number): Term {
    const { pattern, prefix } = DIGITS.get(op)!;
    const word = this.word();
    const value = pattern.test(word) ? BigInt(prefix + word) : fail(`the digits of a ${op}`, word);
    if ((value < 0n ? -value : value) >> BigInt(width)) fail(`a value of ${width} bits`, word);
    return this.terms.constant(width, value);
  }

  private extend(op: string, x: Term, extra: number): Term {
    return applyIndexed(this.terms, op, [BigInt(extra)], x);
  }

  private shift(op: string, width: number): Term {
    const [x, amount] = [this.operand(), this.operand()];
    const missing = Math.max(0, width - widthOf(amount.sort));
    return this.terms.apply(op, [x, this.extend("zero_extend", amount, missing)]);
  }

  private parity(x: Term): Term {
    const bit = (_: unknown, i: number): Term => this.terms.apply("extract", [x], [i, i]);
    return nestLeft(this.terms, "xor", Array.from({ length: widthOf(x.sort) }, bit));
  }

  private array(op: string): Term {
    const index = bitVec(this.number());
    let term: Term;
    if (op === "anext") term = this.update(this.operand(), this.operand());
    else term = op === "lambda" ? this.lambda() : this.apply(op === "write" ? "store" : "ite", 3);
    sameSort(index, partsOf(term.sort)[0]);
    return term;
  }

  private lambda(): Term {
    const { terms } = this;
    const parameter = this.operand();
    if (parameter.op !== "bound") fail("a param", show(parameter));
    const [own] = parameter.numbers;
    const body = mapLoose(terms, this.operand(), (n, sort) =>
      terms.bound(n === own ? 0 : n + 1, sort),
    );
    return terms.lambda(parameter.sort, body);
  }

  private call(term: Term): Term {
    do term = this.terms.apply("select", [term, this.operand()]);
    while (term.sort.parts);
    return term;
  }

  protected operand(): Term {
    const word = this.word();
    const term = /^-?\d+$/.test(word) ? this.nodes.get(Math.abs(Number(word))) : undefined;
    if (!term) fail("the id of an earlier line", word);
    return word[0] === "-" ? this.terms.apply("not", [term]) : term;
  }

  protected number(): number {
    const number = numeralOf(this.word());
    return number < 2 ** 31 ? Number(number) : fail("a number below 2^31", String(number));
  }

  protected word(): string {
    return this.words.shift() ?? fail("more on the line", "its end");
  }
}
