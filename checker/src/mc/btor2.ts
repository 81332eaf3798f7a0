import { BtorReader } from "../problem/btor";
import type { Problem } from "../problem/events";
import { fail } from "../support/mismatch";
import { arrayOf, bitVec, BOOL, sameSort, type Sort, widthOf } from "../term/sorts";
import type { Term } from "../term/terms";
import { type Part, partEvents, PARTS } from "./design";

const VERSION_1 = new Set("var array param lambda apply root cond acond anext ne".split(" "));
const RENAMED = new Map(Object.entries({ neq: "ne", ite: "cond" }));

/** Reads BTOR2, whose operators are those of version 1 but for a few names. */
export class Btor2Reader extends BtorReader {
  private readonly sorts = new Map<number, Sort>();
  private readonly states = new Set<Term>();

  override *events(): Problem {
    yield { kind: "system", line: this.place.line };
    for (let last = 0; this.nextLine();) {
      const id = this.number();
      last = id > last ? id : fail(`an id above ${last}`, id);
      const op = this.word();
      if (PARTS.includes(op as Part)) {
        yield* partEvents(op as Part, this.place.line, this.partOperands(op as Part));
      } else if (op === "sort") this.sorts.set(id, this.newSort());
      else if (op === "output") this.operand();
      else this.nodes.set(id, this.value(id, op, this.sort()));
      if (this.words.length > 1) fail("the end of the line", this.words[1]);
    }
    yield { kind: "check", line: this.place.line };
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

  private value(id: number, op: string, sort: Sort): Term {
    if (op === "input" || op === "state") {
      const symbol = this.terms.symbol(`n${id}`, sort);
      if (op === "state") this.states.add(symbol);
      return symbol;
    }
    if (VERSION_1.has(op)) fail("an operator of BTOR2", op);
    const term = this.operation(id, op, sort);
    sameSort(sort, term.sort);
    return term;
  }

  private operation(id: number, op: string, sort: Sort): Term {
    if (op === "write") return this.apply("store", 3);
    return this.node(id, RENAMED.get(op) ?? op, op === "ite" || op === "read" ? 1 : widthOf(sort));
  }

  private partOperands(part: Part): Term[] {
    if (part === "init" || part === "next") return this.stateAndValue(part, this.sort());
    const conditions: Term[] = [];
    for (let n = part === "justice" ? this.number() : 1; n > 0; n--)
      conditions.push(this.operand());
    for (const { sort } of conditions) sameSort(BOOL, sort);
    return conditions;
  }

  private stateAndValue(part: Part, sort: Sort): Term[] {
    const [written] = this.words;
    const [state, given] = [this.operand(), this.operand()];
    if (!this.states.has(state) || written[0] === "-") fail("the id of a state", written);
    const fills = part === "init" && sort.parts?.[1] === given.sort;
    const value = fills ? this.terms.lambda(sort.parts![0], given) : given;
    for (const term of [state, value]) sameSort(sort, term.sort);
    return [state, value];
  }
}
