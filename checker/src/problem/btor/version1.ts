// BTOR, version 1, with Boolector's `param`, `lambda` and `apply` lines. A file asserts its roots,
// unless it has a `next` or `anext` line. Then it is a design, and each root is a bad state.
import { partEvents } from "../../mc/design";
import { fail } from "../../support/mismatch";
import { closed, show, symbolOf } from "../../term/show";
import { arrayOf, bitVec, sameSort, type Sort, widthOf } from "../../term/sorts";
import { mapLoose } from "../../term/substitution";
import type { Term } from "../../term/terms";
import type { Event, Problem } from "../events";
import { termOf } from "../operators";
import { Lines } from "./lines";
import {
  applying,
  isConstant,
  type Operator,
  readConstant,
  SHARED_OPERATORS,
  SHIFTS,
} from "./operators";

/** The amount of a shift may be narrower than its operand. */
function shifting(op: string): Operator {
  return (lines) => {
    const [x, amount] = [lines.operand(), lines.operand()];
    const missing = Math.max(0, widthOf(x.sort) - widthOf(amount.sort));
    const extended = termOf(lines.terms, "zero_extend", [amount], [BigInt(missing)]);
    return lines.terms.apply(op, [x, extended]);
  };
}

export const BTOR1_OPERATORS: ReadonlyMap<string, Operator> = new Map([
  ...SHARED_OPERATORS,
  ...Object.entries(SHIFTS).map(([name, op]) => [name, shifting(op)] as const),
  ["ne", applying("distinct", 2)],
  ["cond", applying("ite", 3)],
  ["acond", applying("ite", 3)],
]);

/** The lines that state the width of an index after that of an element. */
const ARRAY_LINES = new Set(["array", "write", "acond", "lambda", "anext"]);

export class Btor1Reader extends Lines {
  private readonly roots: { line: number; term: Term }[] = [];
  /** What the `next` and `anext` lines state. */
  private readonly updates: Event[] = [];
  private readonly updated = new Set<Term>();
  private parameters = 0;

  *events(): Problem {
    const { roots, updates } = this;
    while (this.next()) this.readLine();
    if (roots.length === 0) fail("a root", "none");
    if (updates.length === 0) {
      for (const { line, term } of roots) yield { kind: "assert", line, term };
    } else {
      yield { kind: "system", line: updates[0].line };
      yield* updates;
      for (const { line, term } of roots) yield* partEvents("bad", line, [term]);
    }
    yield { kind: "check", line: this.line };
  }

  private readLine(): void {
    const id = this.number();
    if (id === 0 || this.nodes.has(id)) fail("a new id above 0", id);
    const op = this.word();
    const element = bitVec(this.number());
    const stated = ARRAY_LINES.has(op) ? arrayOf(bitVec(this.number()), element) : element;
    const term = this.node(id, op, stated);
    sameSort(stated, asStated(term.sort));
    this.nodes.set(id, term);
  }

  private node(id: number, op: string, stated: Sort): Term {
    const { terms } = this;
    if (isConstant(op)) return readConstant(this, op, widthOf(stated), false);
    if (op === "var" || op === "array" || op === "param") this.skipName();
    if (op === "var" || op === "array") return terms.symbol(`n${id}`, stated);
    // Until its lambda binds it, a parameter is a loose variable with a number of its own.
    if (op === "param") return terms.bound(this.parameters++, stated);
    if (op === "lambda") return this.lambda(this.operand(), this.operand());
    if (op === "apply") return this.call(this.operand());
    if (op === "root") return this.root(this.operand());
    if (op === "next" || op === "anext") return this.update(this.operand(), this.operand());
    return (BTOR1_OPERATORS.get(op) ?? fail("an operator", op))(this);
  }

  /** Under the lambda its own parameter is variable 0, and each other is one further away. */
  private lambda(parameter: Term, body: Term): Term {
    const { terms } = this;
    if (parameter.op !== "bound") fail("a param", show(parameter));
    const [own] = parameter.numbers;
    const renumber = (n: number, sort: Sort): Term => terms.bound(n === own ? 0 : n + 1, sort);
    return terms.lambda(parameter.sort, mapLoose(terms, body, renumber));
  }

  private call(target: Term): Term {
    let result = target;
    do result = this.terms.apply("select", [result, this.operand()]);
    while (result.sort.parts);
    return result;
  }

  /** A root says that its operand is not zero. */
  private root(operand: Term): Term {
    const isBit = widthOf(closed(operand).sort) === 1;
    const term = isBit ? operand : this.terms.apply("bvredor", [operand]);
    this.roots.push({ line: this.line, term });
    return operand;
  }

  /** A register starts at zero, and a memory anyhow. */
  private update(state: Term, value: Term): Term {
    const { line } = this;
    const sort = sameSort(symbolOf(state).sort, closed(value).sort);
    if (this.updated.has(state)) fail(`one next for ${show(state)}`, "a second");
    this.updated.add(state);
    const zero = sort.parts ? undefined : this.terms.constant(sort.width, 0n);
    if (zero) this.updates.push(...partEvents("init", line, [state, zero]));
    this.updates.push(...partEvents("next", line, [state, value]));
    return value;
  }
}

/** A function of several parameters is stated with its first one and its result. */
function asStated(sort: Sort): Sort {
  let result = sort;
  while (result.parts) result = result.parts[1];
  return sort.parts ? arrayOf(sort.parts[0], result) : sort;
}
