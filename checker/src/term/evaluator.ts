// The value of a term in a model. Every `sat` rests on this, and so does the rule `evaluate`.
//
// A bit-vector's value is a bigint from 0 to 2^width - 1: each operator computes on unbounded
// integers, and its result is then cut to the width. Where a value is not determined, as for `diff`
// or for a symbol that the model leaves out, the evaluator rejects and never guesses.
import { DatatypeValues } from "../datatypes/values";
import { Sizes } from "../declared/sizes";
import { bytesOf } from "../integers/numbers";
import { INTEGER_OPERATORS, integerValue } from "../integers/operators";
import { borrow, spend } from "../support/limits";
import { fail } from "../support/mismatch";
import { run, type Task } from "../support/task";
import { Arrays } from "./arrays";
import { show } from "./show";
import { DEFINITIONS } from "./signature";
import { INT, partsOf, widthOf } from "./sorts";
import type { Term, Terms } from "./terms";
import { type ArrayValue, type Closure, type Environment, hasProbe, type Outcome } from "./values";
import { Probe, truth, UNDECIDED, type Value } from "./values";

/** The result before it is cut to the term's width. The first operand has width w. */
type Arithmetic = (x: bigint, y: bigint, w: number, term: Term) => bigint;

const ARITHMETIC: Record<string, Arithmetic | undefined> = {
  not: (x) => ~x,
  and: (x, y) => x & y,
  xor: (x, y) => x ^ y,
  bvult: (x, y) => truth(x < y),
  bvslt: (x, y, w) => truth(BigInt.asIntN(w, x) < BigInt.asIntN(w, y)),
  bvadd: (x, y) => x + y,
  bvmul: (x, y) => x * y,
  bvudiv: (x, y) => (y === 0n ? -1n : x / y),
  bvurem: (x, y) => (y === 0n ? x : x % y),
  bvshl: (x, y, w) => (y < w ? x << y : 0n),
  bvlshr: (x, y) => x >> y,
  bvashr: (x, y, w) => BigInt.asIntN(w, x) >> y,
  concat: (x, y, _w, term) => (x << BigInt(term.args[1].sort.width)) | y,
  extract: (x, _y, _w, term) => x >> BigInt(term.numbers[1]),
  sign_extend: (x, _y, w) => BigInt.asIntN(w, x),
};

function calculate(term: Term, [x, y = 0n]: Value[]): Outcome {
  const arithmetic = ARITHMETIC[term.op];
  const isDetermined = arithmetic || INTEGER_OPERATORS.has(term.op);
  if (!isDetermined) fail("a term whose value is determined", show(term));
  // The operands are bit-vectors or integers, so one that is no number is a probe.
  if (typeof x !== "bigint" || typeof y !== "bigint") return UNDECIDED;
  if (!arithmetic) return integerValue(term.op, x, y, term.numbers);
  const operandWidth = term.args[0].sort.width;
  spend(operandWidth);
  borrow(term.sort.width >> 3);
  return BigInt.asUintN(term.sort.width, arithmetic(x, y, operandWidth, term));
}

/** The value of the variable of the Nth enclosing `lambda`. */
function boundValue(n: number, environment: Environment): Value {
  spend(8 * n);
  let current = environment;
  for (let i = 0; i < n; i++) current = current.outer!;
  return current.value;
}

function arrayOfLambda(lambda: Term, environment: Environment | undefined): ArrayValue {
  const base = { lambda, environment, elements: new Map() };
  return { base, writes: undefined, hasProbe: hasProbe(environment) };
}

/** Evaluates closed terms in a model, which gives each symbol a closed term without symbols. */
export class Evaluator {
  /** The closed terms evaluated so far. They mean the same in every environment. */
  private readonly known = new Map<Term, Outcome>();
  private readonly arrays: Arrays;
  private readonly datatypes: DatatypeValues;

  constructor(
    private readonly terms: Terms,
    private readonly model: ReadonlyMap<Term, Term> = new Map(),
    private readonly sizes = new Sizes(),
  ) {
    this.arrays = new Arrays((closure, index) => this.apply(closure, index), sizes);
    this.datatypes = new DatatypeValues(sizes.datatypes?.roles ?? new Map(), this.arrays);
  }

  /** The value of a closed term, as a constant. Only bit-vectors and integers have constants. */
  constant(term: Term): Term {
    const width = term.sort === INT ? 0 : widthOf(term.sort);
    const value = run(this.evaluate(term, undefined));
    if (typeof value !== "bigint") {
      fail("arrays that can be compared at finitely many points", "a lambda over too many indices");
    }
    return width === 0 ? this.terms.integer(value) : this.terms.constant(width, value);
  }

  private *evaluate(term: Term, around: Environment | undefined): Task<Outcome> {
    if (typeof term.label === "bigint") return term.label;
    const environment = term.loose.length === 0 ? undefined : around;
    const known = environment?.known ?? this.known;
    const outcome = known.get(term) ?? (yield this.compute(term, environment));
    known.set(term, outcome);
    return outcome;
  }

  private *compute(term: Term, environment: Environment | undefined): Task<Outcome> {
    const { op, args } = term;
    if (DEFINITIONS.has(op)) return yield this.evaluate(this.terms.unfold(term), environment);
    if (op === "symbol") return yield this.evaluate(this.valueInModel(term), undefined);
    if (op === "bound") return boundValue(term.numbers[0], environment!);
    if (op === "element") return this.sizes.element(term);
    if (op === "lambda") return arrayOfLambda(term, environment);
    if (op === "ite") return yield this.chosenBranch(term, environment);

    const call = this.datatypes.callIn(term);
    const operands: Value[] = [];
    for (const arg of call?.args ?? args) {
      const outcome = yield this.evaluate(arg, environment);
      if (outcome === UNDECIDED) return UNDECIDED;
      operands.push(outcome);
    }
    if (call) return yield this.datatypes.apply(call, operands);
    const [x, y, z] = operands;
    if (op === "=" && typeof x === "bigint") spend(bytesOf(x));
    if (op === "=") return yield this.arrays.equal(x, y);
    if (op === "forall") return yield this.isAllTrue(x, args[0]);
    if (op !== "select" && op !== "store") return calculate(term, operands);
    if (x instanceof Probe) return UNDECIDED;
    const array = x as ArrayValue;
    return yield op === "select" ? this.arrays.select(array, y) : this.arrays.store(array, y, z);
  }

  private valueInModel(symbol: Term): Term {
    return this.model.get(symbol) ?? fail(`a value for ${show(symbol)}`, "none");
  }

  /** Only the branch that is taken is evaluated, so the other needs no value. */
  private *chosenBranch(ite: Term, environment: Environment | undefined): Task<Outcome> {
    const [condition, whenTrue, whenFalse] = ite.args;
    const outcome = yield this.evaluate(condition, environment);
    if (typeof outcome !== "bigint") return UNDECIDED;
    return yield this.evaluate(outcome === truth(true) ? whenTrue : whenFalse, environment);
  }

  /** `(forall p)` says that p equals the array that is true everywhere. */
  private *isAllTrue(value: Value, predicate: Term): Task<Outcome> {
    const [indexSort] = partsOf(predicate.sort);
    const allTrue = yield this.evaluate(this.terms.lambda(indexSort, this.terms.true), undefined);
    return yield this.arrays.equal(value, allTrue as ArrayValue);
  }

  /** The element that a `lambda` has at an index. */
  private *apply({ lambda, environment: outer, elements }: Closure, index: Value): Task<Outcome> {
    const [body] = lambda.args;
    if (body.loose.length === 0) return yield this.evaluate(body, undefined);
    // A number is looked up by its digits, since V8 hashes only the low word of a bigint.
    const slot = typeof index === "bigint" ? index.toString(16) : index;
    if (typeof slot === "string") borrow(slot.length);
    const earlier = elements.get(slot);
    if (earlier !== undefined) return earlier;
    const holdsProbe = hasProbe(index) || hasProbe(outer);
    const inner = { value: index, outer, known: new Map(), hasProbe: holdsProbe };
    const element = yield this.evaluate(body, inner);
    elements.set(slot, element);
    return element;
  }
}
