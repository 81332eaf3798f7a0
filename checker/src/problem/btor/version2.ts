// BTOR2. A file is a design, unless it has only inputs, operators and constraints. Then it asks, as
// it does of Bitwuzla, whether the constraints can hold together.
import { type Part, partEvents, PARTS } from "../../mc/design";
import { fail } from "../../support/mismatch";
import { arrayOf, bitVec, BOOL, sameSort, type Sort, widthOf } from "../../term/sorts";
import type { Term } from "../../term/terms";
import type { Problem } from "../events";
import { Lines } from "./lines";
import { applying, isConstant, type Operator, readConstant, SHARED_OPERATORS } from "./operators";

export const BTOR2_OPERATORS: ReadonlyMap<string, Operator> = new Map([
  ...SHARED_OPERATORS,
  ["neq", applying("distinct", 2)],
  ["ite", applying("ite", 3)],
]);

/** The lines that make a file a design. */
const DESIGN_LINES = new Set(["state", "init", "next", "bad", "fair", "justice", "output"]);

export class Btor2Reader extends Lines {
  private readonly sorts = new Map<number, Sort>();
  private readonly states = new Map<number, Term>();
  private readonly parts: { kind: Part; line: number; operands: Term[] }[] = [];
  private isDesign = false;
  private lastId = 0;

  *events(): Problem {
    const { parts } = this;
    while (this.next()) this.readLine();
    if (this.lastId === 0) fail("a line", "none");
    if (this.isDesign) {
      yield { kind: "system", line: 1 };
      for (const { kind, line, operands } of parts) yield* partEvents(kind, line, operands);
    } else {
      for (const { line, operands } of parts) yield { kind: "assert", line, term: operands[0] };
    }
    yield { kind: "check", line: this.line };
  }

  private readLine(): void {
    const id = this.number();
    if (id <= this.lastId) fail(`an id above ${this.lastId}`, id);
    this.lastId = id;
    const op = this.word();
    if (DESIGN_LINES.has(op)) this.isDesign = true;
    const kind = PARTS.find((part) => part === op);
    if (kind) this.parts.push({ kind, line: this.line, operands: this.operandsOf(kind) });
    else if (op === "sort") this.sorts.set(id, this.newSort());
    else if (op === "output") this.operand();
    else this.nodes.set(id, this.node(id, op, this.sort()));
    this.skipName();
  }

  private sort(): Sort {
    const id = this.number();
    return this.sorts.get(id) ?? fail("the id of an earlier sort", id);
  }

  private newSort(): Sort {
    const kind = this.word();
    if (kind === "bitvec") return bitVec(this.number());
    return kind === "array" ? arrayOf(this.sort(), this.sort()) : fail("bitvec or array", kind);
  }

  private node(id: number, op: string, sort: Sort): Term {
    if (op === "input" || op === "state") {
      const symbol = this.terms.symbol(`n${id}`, sort);
      if (op === "state") this.states.set(id, symbol);
      return symbol;
    }
    if (isConstant(op)) return readConstant(this, op, widthOf(sort), true);
    const term = (BTOR2_OPERATORS.get(op) ?? fail("an operator of BTOR2", op))(this);
    sameSort(sort, term.sort);
    return term;
  }

  private operandsOf(part: Part): Term[] {
    if (part === "init" || part === "next") return this.stateAndValue(part, this.sort());
    const count = part === "justice" ? this.number() : 1;
    const conditions: Term[] = [];
    while (conditions.length < count) conditions.push(this.operand());
    for (const { sort } of conditions) sameSort(BOOL, sort);
    return conditions;
  }

  /** An array may be initialised by an element, which it then holds everywhere. */
  private stateAndValue(part: "init" | "next", sort: Sort): Term[] {
    const id = this.number();
    const state = this.states.get(id) ?? fail("the id of a state", id);
    let value = this.operand();
    if (part === "init" && sort.parts?.[1] === value.sort) {
      value = this.terms.lambda(sort.parts[0], value);
    }
    sameSort(sort, state.sort);
    sameSort(sort, value.sort);
    return [state, value];
  }
}
