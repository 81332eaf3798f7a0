// Random applications of every operator, each with the value that tscheck's evaluator gives it.
import fc from "fast-check";
import { Evaluator } from "../../checker/src/term/evaluator";
import { bitVec, INT } from "../../checker/src/term/sorts";
import { type Term, Terms } from "../../checker/src/term/terms";
import { ARITIES, NAMES, Op, SHAPES } from "../../solver/src/term/operators";

const WIDTHS = [1, 2, 3, 4, 7, 31, 32, 33, 64, 65, 256];
const ROUNDS = 3;

/** Writes terms of the checker's store into a certificate. */
class Script {
  readonly lines = ["(certificate 2)"];
  private readonly names = new Map<Term, string>();

  name(term: Term): string {
    if (!this.names.has(term)) {
      const text = this.text(term);
      this.names.set(term, `t${this.names.size + 1}`);
      this.lines.push(`(term ${this.names.get(term)} ${text})`);
    }
    return this.names.get(term)!;
  }

  private text({ op, args, numbers, sort, label }: Term): string {
    if (sort === INT && args.length === 0) return `#i${label}`;
    if (op === "constant") return `#b${label!.toString(2).padStart(sort.width, "0")}`;
    const operands = args.map((operand) => this.name(operand));
    if (op === "bound") return `(bound ${numbers[0]} (BitVec ${sort.width}))`;
    if (op === "lambda") return `(lambda (BitVec ${INDEX}) ${operands[0]})`;
    return `(${[op, ...numbers, ...operands].join(" ")})`;
  }
}

/** An array is one number in Coq, so it can be computed only if it is short. */
const INDEX = 2;

function applications(terms: Terms, width: number, seed: number): Term[] {
  const top = 1n << BigInt(width - 1);
  const value = fc.oneof(fc.bigUintN(width), fc.constantFrom(0n, 1n, -1n, top, top - 1n));
  const values = fc.sample(value, { seed, numRuns: 200 });
  const naturals = fc.sample(fc.nat(), { seed, numRuns: 20, unbiased: true });
  const below = (limit: number) => naturals.pop()! % limit;
  const any = (own = width) => terms.constant(own, values.pop()!);
  const make = (op: string, ...args: Term[]) => terms.apply(op, args);

  const uniform = NAMES.flatMap((name, op) => {
    if (SHAPES[op] === "other" || SHAPES[op] === "integer") return [];
    // The meaning of a shift has 2 to the power of its amount.
    const isShift = op === Op.Shl || op === Op.Lshr || op === Op.Ashr;
    const second = isShift ? terms.constant(width, BigInt(below(width + 3))) : any();
    return [terms.apply(name, [any(), second].slice(0, ARITIES[op]))];
  });
  const index = terms.bound(0, bitVec(INDEX));
  const lambda = (body: Term) => terms.lambda(bitVec(INDEX), body);
  const a = lambda(make("ite", make("bvult", index, any(INDEX)), any(), any()));
  const b = make("store", a, any(INDEX), any());
  const outer = make("bvadd", terms.bound(1, bitVec(INDEX)), any(INDEX));
  const nested = lambda(lambda(make("concat", make("bvmul", outer, outer), index)));
  const high = below(width);
  const integer = () => terms.integer(BigInt.asIntN(width, values.pop()!));
  return [
    ...uniform,
    ...["+", "*", "<=", "div", "mod"].map((op) => make(op, integer(), integer())),
    make("ubv_to_int", any()),
    terms.apply("int_to_bv", [integer()], [1 + below(width + 3)]),
    make("=", any(), any()),
    make("widen", any()),
    make("concat", any(), any(1 + below(9))),
    terms.apply("extract", [any()], [high, below(high + 1)]),
    terms.apply("sign_extend", [any()], [1 + below(9)]),
    make("select", b, any(INDEX)),
    make("select", make("select", nested, any(INDEX)), any(INDEX)),
    make("=", a, b),
    make("forall", lambda(make("bvule", make("select", b, index), any()))),
  ];
}

/**
 * A certificate without steps that asserts, for each application, that it has its value. The
 * evaluator has none for `diff` and `witness`, whose meaning is only what the axioms say.
 */
export function evaluations(): { certificate: string; count: number } {
  const terms = new Terms();
  const script = new Script();
  const all = WIDTHS.flatMap((width) =>
    Array.from({ length: ROUNDS }, (_, round) => applications(terms, width, 10 * width + round)),
  ).flat();
  all.forEach((term, i) => {
    const equation = script.name(terms.apply("=", [term, new Evaluator(terms).constant(term)]));
    script.lines.push(`(assert f${i + 1} ${equation})`);
  });
  return { certificate: [...script.lines, "(unsat f1)(end)"].join("\n"), count: all.length };
}
