import { fail } from "../support/mismatch";
import { run, type Task } from "../support/task";
import { Arrays, type ArrayValue, concrete, type Frame, isGeneric, type Value } from "./arrays";
import { show } from "./show";
import { DEFINITIONS } from "./signature";
import { partsOf } from "./sorts";
import type { Term, Terms } from "./terms";

/** The result before it is cut to the term's width. The first operand has width w. */
type Arithmetic = (x: bigint, y: bigint, w: number, term: Term) => bigint;

const ARITHMETIC: Record<string, Arithmetic | undefined> = {
  not: (x) => ~x,
  and: (x, y) => x & y,
  xor: (x, y) => x ^ y,
  bvult: (x, y) => BigInt(x < y),
  bvslt: (x, y, w) => BigInt(BigInt.asIntN(w, x) < BigInt.asIntN(w, y)),
  bvadd: (x, y) => x + y,
  bvmul: (x, y) => x * y,
  bvudiv: (x, y) => (y === 0n ? -1n : x / y),
  bvurem: (x, y) => (y === 0n ? x : x % y),
  bvshl: (x, y, w) => (y < w ? x << y : 0n),
  bvlshr: (x, y) => x >> y,
  bvashr: (x, y, w) => BigInt.asIntN(w, x) >> y,
  concat: (x, y, _, term) => (x << BigInt(term.args[1].sort.width)) | y,
  extract: (x, _y, _w, term) => x >> BigInt(term.numbers[1]),
  sign_extend: (x, _, w) => BigInt.asIntN(w, x),
};

/** Evaluates closed terms in a model, which gives each symbol a closed term without symbols. */
export class Evaluator {
  private readonly known = new Map<Term, Value>();
  private readonly arrays = new Arrays((array, index) => this.select(array, index));

  constructor(
    private readonly terms: Terms,
    private readonly model: ReadonlyMap<Term, Term> = new Map(),
  ) {}

  /** The value of a closed bit-vector term, as a constant. */
  constant(term: Term): Term {
    return this.terms.constant(term.sort.width, run(this.evaluate(term, undefined)) as bigint);
  }

  private *evaluate(term: Term, frame: Frame | undefined): Task<Value> {
    if (typeof term.label === "bigint") return term.label;
    if (term.loose.length === 0) frame = undefined;
    const known = frame?.known ?? this.known;
    const value = known.get(term) ?? (yield this.compute(term, frame));
    known.set(term, value);
    return value;
  }

  private *compute(term: Term, frame: Frame | undefined): Task<Value> {
    const { op, args } = term;
    const { arrays } = this;
    if (DEFINITIONS.has(op)) return yield this.evaluate(this.terms.unfold(term), frame);
    if (op === "symbol") {
      const value = this.model.get(term) ?? fail(`a value for ${show(term)}`, "none");
      return yield this.evaluate(value, undefined);
    }
    if (op === "bound") {
      for (let n = term.numbers[0]; n > 0; n--) frame = frame!.outer;
      return frame!.value;
    }
    if (op === "lambda") {
      const base = { lambda: term, frame, results: new Map() };
      return { base, writes: undefined, generic: isGeneric(frame) };
    }
    const x = yield this.evaluate(args[0], frame);
    if (op === "ite") return yield this.evaluate(args[concrete(x) ? 1 : 2], frame);
    if (op === "forall") {
      const everywhere = this.terms.lambda(partsOf(args[0].sort)[0], this.terms.true);
      return yield arrays.equal(x, yield this.evaluate(everywhere, undefined));
    }
    const y = args.length > 1 ? yield this.evaluate(args[1], frame) : 0n;
    if (op === "=" && typeof x === "bigint" && typeof y === "bigint") return BigInt(x === y);
    if (op === "=") return yield arrays.equal(x, y);
    if (op === "select") return yield this.select(concrete(x), y);
    const z = args.length > 2 ? yield this.evaluate(args[2], frame) : 0n;
    if (op === "store") return yield arrays.store(concrete(x), y, z);
    const arithmetic = ARITHMETIC[op] ?? fail("a term whose value is determined", show(term));
    const result = arithmetic(concrete(x), concrete(y), args[0].sort.width, term);
    return BigInt.asUintN(term.sort.width, result);
  }

  private *select({ base, writes }: ArrayValue, index: Value): Task<Value> {
    const written = writes && (yield* this.arrays.written(writes, index));
    if (written !== undefined) return written;
    const [body] = base.lambda.args;
    if (body.loose.length === 0) return yield this.evaluate(body, undefined);
    const slot = typeof index === "bigint" ? index.toString(16) : index;
    const generic = isGeneric(index) || isGeneric(base.frame);
    const result =
      base.results.get(slot) ??
      (yield this.evaluate(body, { value: index, outer: base.frame, known: new Map(), generic }));
    base.results.set(slot, result);
    return result;
  }
}
