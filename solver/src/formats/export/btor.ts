/**
 * Writes a problem as BTOR or as BTOR2. BTOR2 describes designs, so there the symbols become
 * inputs, and the conjunction of the assertions is a bad state. That state is reached in the first
 * frame exactly if the problem is satisfiable.
 */
import type { Writer } from "@tsbtor/proofs-format/writer";
import { betaReduce } from "../../term/binders";
import { NAMES, Op } from "../../term/operators";
import { isArray, type Sort } from "../../term/sorts";
import { type Term, type Terms, TRUE } from "../../term/terms";
import type { Problem } from "../commands";
import { conjunction, expanded, inOrder, unfolded, Unrepresentable } from "./prepare";

const LACKING = [
  Op.Abs,
  Op.Widen,
  Op.NegO,
  Op.UmulNoOverflow,
  Op.SmulNoOverflow,
  Op.SmulNoUnderflow,
];

/** Most operators are named as in a certificate, without the prefix `bv`. These are the others. */
const RENAMED: ReadonlyMap<Op, string> = new Map([
  [Op.Equal, "eq"],
  [Op.Shl, "sll"],
  [Op.Lshr, "srl"],
  [Op.Ashr, "sra"],
  [Op.Extract, "slice"],
  [Op.SignExtend, "sext"],
  [Op.Select, "read"],
  [Op.Store, "write"],
  [Op.Implies, "implies"],
  [Op.Ule, "ulte"],
  [Op.Uge, "ugte"],
  [Op.Sle, "slte"],
  [Op.Sge, "sgte"],
]);

/** The numbered lines of either version. */
class Lines {
  readonly ids = new Map<Term, number>();
  private readonly names: ReadonlyMap<Term, string>;
  private count = 0;

  constructor(
    private readonly terms: Terms,
    { symbols }: Problem,
    private readonly out: Writer,
  ) {
    this.names = new Map(symbols.map(({ term, name }) => [term, name.replace(/[\0- ;]/g, "_")]));
  }

  add(...words: (string | number | undefined)[]): number {
    this.out.text(`${++this.count} ${words.join(" ").trimEnd()}\n`);
    return this.count;
  }

  /** The line of a term whose operands have theirs. */
  node(term: Term, name: string, sort: string | number, operands: readonly Term[]): number {
    const ids = operands.map((operand) => this.ids.get(operand));
    return this.add(name, sort, ...ids, this.trailer(term));
  }

  private trailer(term: Term): string | number | undefined {
    const { terms } = this;
    switch (terms.op(term)) {
      case Op.Constant:
        return terms.value(term).toString(2).padStart(terms.width(term), "0");
      case Op.Extract:
        return `${terms.high(term)} ${terms.low(term)}`;
      case Op.SignExtend:
        return terms.width(term) - terms.width(terms.operand(term, 0));
      default:
        return this.names.get(term);
    }
  }
}

function operatorName(op: Op): string {
  if (op === Op.Forall || op === Op.Witness) throw new Unrepresentable("it has no quantifiers");
  if (op === Op.Diff) throw new Unrepresentable("it cannot name where two arrays differ");
  return op === Op.Constant ? "const" : (RENAMED.get(op) ?? NAMES[op].replace(/^bv/, ""));
}

export function writeBtor(terms: Terms, problem: Problem, out: Writer): void {
  const lines = new Lines(terms, problem, out);
  const parameters = new Set<Term>();
  const operands = new Map<Term, Term[]>();
  // A lambda is opened with a symbol for its parameter, and nested reads are one application.
  const parts = (term: Term): Term[] => {
    const found = terms.operands(term);
    if (terms.op(term) === Op.Lambda) {
      const parameter = terms.symbol(terms.sorts.index(terms.sort(term)));
      parameters.add(parameter);
      found.splice(0, 1, parameter, betaReduce(terms, term, [parameter]));
    }
    while (terms.op(term) === Op.Select && terms.op(found[0]) === Op.Select) {
      found.splice(0, 1, ...terms.operands(found[0]));
    }
    operands.set(term, found);
    return found;
  };
  const name = (term: Term): string => {
    const op = terms.op(term);
    if (op === Op.Symbol) {
      return parameters.has(term) ? "param" : terms.isArray(term) ? "array" : "var";
    }
    if (op === Op.Ite) return terms.isArray(term) ? "acond" : "cond";
    const isCall = op === Op.Select && terms.op(operands.get(term)![0]) === Op.Lambda;
    return isCall ? "apply" : operatorName(op);
  };
  const roots =
    problem.assertions.length > 0 ? unfolded(terms, problem.assertions, LACKING) : [TRUE];
  for (const term of inOrder(roots, parts)) {
    lines.ids.set(term, lines.node(term, name(term), widths(terms, term), operands.get(term)!));
  }
  for (const root of roots) lines.add("root", 1, lines.ids.get(root));
}

/** The width of a term or of its elements, and then that of its indices. */
function widths(terms: Terms, term: Term): string {
  const { sorts } = terms;
  const sort = terms.sort(term);
  if (!isArray(sort)) return String(sort);
  let element = sorts.element(sort);
  while (terms.op(term) === Op.Lambda && isArray(element)) element = sorts.element(element);
  if (isArray(element) || isArray(sorts.index(sort)) || terms.op(term) === Op.Select) {
    throw new Unrepresentable("it has no nested arrays, and no functions of several arguments");
  }
  return `${element} ${sorts.index(sort)}`;
}

export function writeBtor2(terms: Terms, problem: Problem, out: Writer): void {
  const lines = new Lines(terms, problem, out);
  const sortIds = new Map<Sort, number>();
  const sortId = (sort: Sort): number => {
    if (!sortIds.has(sort)) {
      const shape = isArray(sort)
        ? `array ${sortId(terms.sorts.index(sort))} ${sortId(terms.sorts.element(sort))}`
        : `bitvec ${sort}`;
      sortIds.set(sort, lines.add("sort", shape));
    }
    return sortIds.get(sort)!;
  };
  // The only way to say that an array is constant is to give a state that initial value.
  const constantArray = (lambda: Term, sort: number): number => {
    const element = terms.operand(lambda, 0);
    if (!terms.isConstant(element)) {
      throw new Unrepresentable("it has no lambdas, and its constant arrays hold a literal");
    }
    const state = lines.add("state", sort);
    lines.add("init", sort, state, lines.ids.get(element));
    lines.add("next", sort, state, state);
    return state;
  };
  const all = conjunction(terms, problem.assertions);
  const [bad] = unfolded(terms, expanded(terms, [all]), LACKING);
  const parts = (term: Term): Term[] => {
    operatorName(terms.op(term));
    return terms.operands(term).filter((operand) => terms.loose(operand) === 0);
  };
  for (const term of inOrder([bad], parts)) {
    const op = terms.op(term);
    const sort = sortId(terms.sort(term));
    const name = op === Op.Symbol ? "input" : operatorName(op);
    const id =
      op === Op.Lambda ? constantArray(term, sort) : lines.node(term, name, sort, parts(term));
    lines.ids.set(term, id);
  }
  lines.add("bad", lines.ids.get(bad));
}
