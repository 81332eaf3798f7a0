import { fail } from "../support/mismatch";
import { closed, show } from "../term/show";
import { arrayOf, bitVec, partsOf, sameSort, widthOf } from "../term/sorts";
import { mapLoose } from "../term/substitution";
import type { Term, Terms } from "../term/terms";
import { numeralOf, type Place } from "../text/expression";
import { END, type Scanner } from "../text/scanner";
import type { Problem } from "./events";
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

/** Reads combinational BTOR, version 1. */
export class BtorReader {
  place: Place = { line: 1, column: 1 };
  private readonly nodes = new Map<number, Term>();
  /** What is left of the current line. */
  private words: string[] = [];

  constructor(
    private readonly scanner: Scanner,
    private readonly terms: Terms,
  ) {}

  *events(): Problem {
    const { scanner, terms } = this;
    while (scanner.peek() !== END) {
      const { line, column } = scanner;
      this.place = { line, column };
      this.words = scanner.restOfLine().split(";")[0].trim().split(/\s+/);
      const id = this.number();
      if (id === 0 || id >= 2 ** 30 || this.nodes.has(id)) fail("a new id from 1 to 2^30", id);
      const op = this.word();
      if (["sort", "next", "anext"].includes(op)) fail("combinational BTOR, version 1", op);
      const width = this.number();
      const term = this.node(id, op, width);
      let { sort } = term;
      while (sort.parts) sort = sort.parts[1];
      sameSort(bitVec(width), sort);
      this.nodes.set(id, term);
      if (op !== "root") continue;
      const formula = widthOf(closed(term).sort) === 1 ? term : terms.apply("bvredor", [term]);
      yield { kind: "assert", line, term: formula };
    }
    yield { kind: "check", line: this.place.line };
  }

  private node(id: number, op: string, width: number): Term {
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
        return this.array(op);
      case "apply":
        return this.call(this.operand());
      default:
        return fail("an operator", op);
    }
  }

  private apply(op: string, arity: number): Term {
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
    const term = op === "lambda" ? this.lambda() : this.apply(op === "write" ? "store" : "ite", 3);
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

  private operand(): Term {
    const word = this.word();
    const term = /^-?\d+$/.test(word) ? this.nodes.get(Math.abs(Number(word))) : undefined;
    if (!term) fail("the id of an earlier line", word);
    return word[0] === "-" ? this.terms.apply("not", [term]) : term;
  }

  private number(): number {
    const number = numeralOf(this.word());
    return number < 2 ** 31 ? Number(number) : fail("a number below 2^31", String(number));
  }

  private word(): string {
    return this.words.shift() ?? fail("more on the line", "its end");
  }
}
