// BTOR2. A file is a design, unless it has only inputs, operators and constraints. Then it asks, as
// it does of Bitwuzla, whether the constraints can hold together.
import { type Part, partEvents, PARTS } from "../../mc/design";
import { fail } from "../../support/mismatch";
import { arrayOf, bitVec, BOOL, sameSort, type Sort, widthOf } from "../../term/sorts";
import type { Term, Terms } from "../../term/terms";
import type { Bytes } from "../../text/bytes";
import type { Place } from "../../text/expression";
import type { Problem } from "../events";
import { Lines } from "./lines";
import { applying, differ, isConstant, type Operator, readConstant } from "./operators";
import { SHARED_OPERATORS } from "./operators";

export const BTOR2_OPERATORS: ReadonlyMap<string, Operator> = new Map([
  ...SHARED_OPERATORS,
  ["neq", differ],
  ["ite", applying("ite", 3)],
]);

/** The lines that make a file a design. */
const DESIGN_LINES = new Set(["state", "init", "next", "bad", "fair", "justice", "output"]);

export class Btor2Reader {
  private readonly lines: Lines;
  private readonly sorts = new Map<number, Sort>();
  private readonly states = new Map<number, Term>();
  private readonly parts: { kind: Part; line: number; operands: Term[] }[] = [];
  private isDesign = false;
  private lastId = 0;

  constructor(
    input: Bytes,
    private readonly terms: Terms,
  ) {
    this.lines = new Lines(input, terms);
  }

  get place(): Place {
    return this.lines.place;
  }

  *events(): Problem {
    const { lines, parts } = this;
    while (lines.next()) this.line();
    if (this.lastId === 0) fail("a line", "none");
    if (this.isDesign) {
      yield { kind: "system", line: 1 };
      for (const { kind, line, operands } of parts) yield* partEvents(kind, line, operands);
    } else {
      for (const { line, operands } of parts) yield { kind: "assert", line, term: operands[0] };
    }
    yield { kind: "check", line: this.place.line };
  }

  private line(): void {
    const { lines } = this;
    const id = lines.number();
    if (id <= this.lastId) fail(`an id above ${this.lastId}`, id);
    this.lastId = id;
    const op = lines.word();
    if (DESIGN_LINES.has(op)) this.isDesign = true;
    const kind = PARTS.find((part) => part === op);
    if (kind) this.parts.push({ kind, line: this.place.line, operands: this.operandsOf(kind) });
    else if (op === "sort") this.sorts.set(id, this.newSort());
    else if (op === "output") lines.operand();
    else lines.nodes.set(id, this.node(id, op, this.sort()));
    lines.skipName();
  }

  private sort(): Sort {
    const id = this.lines.number();
    return this.sorts.get(id) ?? fail("the id of an earlier sort", id);
  }

  private newSort(): Sort {
    const kind = this.lines.word();
    if (kind === "bitvec") return bitVec(this.lines.number());
    return kind === "array" ? arrayOf(this.sort(), this.sort()) : fail("bitvec or array", kind);
  }

  private node(id: number, op: string, sort: Sort): Term {
    if (op === "input" || op === "state") {
      const symbol = this.terms.symbol(`n${id}`, sort);
      if (op === "state") this.states.set(id, symbol);
      return symbol;
    }
    if (isConstant(op)) return readConstant(this.lines, op, widthOf(sort), true);
    const term = (BTOR2_OPERATORS.get(op) ?? fail("an operator of BTOR2", op))(this.lines);
    sameSort(sort, term.sort);
    return term;
  }

  private operandsOf(part: Part): Term[] {
    const { lines } = this;
    if (part === "init" || part === "next") return this.stateAndValue(part, this.sort());
    const count = part === "justice" ? lines.number() : 1;
    const conditions: Term[] = [];
    while (conditions.length < count) conditions.push(lines.operand());
    for (const { sort } of conditions) sameSort(BOOL, sort);
    return conditions;
  }

  /** An array may be initialised by an element, which it then holds everywhere. */
  private stateAndValue(part: "init" | "next", sort: Sort): Term[] {
    const id = this.lines.number();
    const state = this.states.get(id) ?? fail("the id of a state", id);
    let value = this.lines.operand();
    if (part === "init" && sort.parts?.[1] === value.sort) {
      value = this.terms.lambda(sort.parts[0], value);
    }
    sameSort(sort, state.sort);
    sameSort(sort, value.sort);
    return [state, value];
  }
}
