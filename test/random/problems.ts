// Random problems for fast-check, by family, and how a failing one is made smaller.
import fc from "fast-check";
import {
  arrayOf,
  bitVec,
  BOOL,
  type Command,
  DATATYPES,
  DECLARED,
  INT,
  isBitVec,
  literal,
  named,
  type Problem,
  problemText,
  type Sort,
  subterms,
  type Term,
} from "./syntax";
import { apply, TermMaker } from "./terms";

function declare(maker: TermMaker, sort: Sort, parameterSorts: Sort[] = [], macro = false): void {
  const name = `${parameterSorts.length > 0 ? "f" : sort.index ? "a" : "x"}${maker.declarations.length}`;
  const parameters = parameterSorts.map((it, i) => ({ name: `${name}p${i}`, sort: it }));
  const body = macro ? maker.under(parameters, sort, 3) : undefined;
  maker.declarations.push({ name, sort, parameters, body });
}

function vectors(maker: TermMaker, widths: number[], most: number): void {
  const width = maker.pick(widths);
  maker.some(2, most, () => declare(maker, bitVec(maker.chance(80) ? width : maker.pick(widths))));
  if (maker.chance(30)) declare(maker, BOOL);
}

/** With a `box` of so many bits, all their values can be tried. */
function integers(maker: TermMaker, most: number, box?: number): void {
  maker.some(2, most, () => {
    const name = `n${maker.declarations.length}`;
    maker.declarations.push({ name, sort: INT, parameters: [], box });
  });
}

/** Arrays, functions and macros between the sorts, each of which must have a symbol. */
function tables(maker: TermMaker, sorts: Sort[]): void {
  const any = () => maker.pick(sorts);
  const array = arrayOf(any(), maker.chance(15) ? arrayOf(any(), any()) : any());
  // No term but a symbol has the sort of an array over a declared sort.
  if (array.element!.index) declare(maker, array.element!);
  maker.some(0, 3, () => declare(maker, array));
  maker.some(0, 2, () => declare(maker, any(), maker.some(1, 2, any)));
  maker.lambdas = maker.chance(25);
  maker.some(0, 1, () => declare(maker, any(), maker.some(1, 2, any), true));
}

/** Declares one symbol of an index sort and one of an element sort, and gives those sorts. */
function cells(maker: TermMaker, wide: boolean): [Sort, Sort] {
  const tiny = [BOOL, bitVec(1), bitVec(2), bitVec(2)];
  const index = maker.pick(wide ? [bitVec(3), bitVec(4), bitVec(8), bitVec(32)] : tiny);
  const element = maker.pick(wide ? [index, bitVec(2), bitVec(8)] : tiny);
  [index, element, ...(wide ? [index] : [])].forEach((sort) => declare(maker, sort));
  return [index, element];
}

/** What each family of problems without integers declares. */
const WITHOUT_INTEGERS = {
  "narrow vectors": (maker: TermMaker) => vectors(maker, [1, 2, 3, 3, 4, 4], 3),
  "middling vectors": (maker: TermMaker) => vectors(maker, [5, 6, 7, 8], 5),
  "wide vectors": (maker: TermMaker) => vectors(maker, [31, 32, 32, 33, 63, 64, 65], 3),
  arrays(maker: TermMaker) {
    const sort = arrayOf(...cells(maker, maker.chance(50)));
    maker.some(1, 3, () => declare(maker, sort));
  },
  "nested arrays"(maker: TermMaker) {
    const [index, element] = cells(maker, maker.chance(30));
    const inner = arrayOf(index, element);
    const outer = maker.chance(80) ? arrayOf(index, inner) : arrayOf(inner, element);
    [inner, ...maker.some(1, 2, () => outer)].forEach((sort) => declare(maker, sort));
  },
  functions(maker: TermMaker) {
    const [index, element] = cells(maker, maker.chance(50));
    if (maker.chance(40)) declare(maker, arrayOf(index, element));
    const parameters = () => maker.some(1, 2, () => maker.knownSort());
    maker.some(1, 2, () => declare(maker, maker.knownSort(), parameters()));
    maker.some(0, 2, () => declare(maker, maker.knownSort(), parameters(), true));
  },
  lambdas(maker: TermMaker) {
    const [index, element] = cells(maker, false);
    maker.some(1, 2, () => declare(maker, arrayOf(index, element)));
    maker.lambdas = true;
    maker.some(0, 2, () => declare(maker, maker.knownSort(), [index], true));
  },
  quantifiers(maker: TermMaker) {
    vectors(maker, [1, 2, 2, 3], 3);
    if (maker.chance(30)) declare(maker, arrayOf(...cells(maker, false)));
    maker.quantifiers = true;
  },
  "declared sorts"(maker: TermMaker) {
    const other = maker.pick([BOOL, bitVec(1), bitVec(3)]);
    [DECLARED, DECLARED, DECLARED, other].forEach((sort) => declare(maker, sort));
    const either = () => maker.pick([DECLARED, DECLARED, other]);
    maker.some(1, 2, () => declare(maker, either(), maker.some(1, 2, either)));
    const array = arrayOf(either(), either());
    maker.some(0, 2, () => declare(maker, array));
  },
};

const WITH_INTEGERS = {
  "linear integers": (maker: TermMaker) => integers(maker, 5),
  "nonlinear integers"(maker: TermMaker) {
    integers(maker, 3);
    maker.nonlinear = true;
  },
  "integers in a box"(maker: TermMaker) {
    integers(maker, 3, 3);
    if (maker.chance(50)) declare(maker, bitVec(maker.between(1, 3)));
    maker.nonlinear = true;
  },
  "integers and vectors"(maker: TermMaker) {
    integers(maker, 2);
    vectors(maker, [1, 2, 3, 4, 8, 32], 2);
    maker.nonlinear = maker.chance(15);
  },
  "tables of integers"(maker: TermMaker) {
    const other = maker.pick([INT, BOOL, bitVec(2), bitVec(8)]);
    integers(maker, 3);
    declare(maker, other);
    tables(maker, [INT, INT, other]);
  },
  "quantified integers"(maker: TermMaker) {
    integers(maker, 2);
    if (maker.chance(30)) declare(maker, bitVec(2));
    maker.quantifiers = true;
  },
  "all sorts"(maker: TermMaker) {
    const sorts = [INT, DECLARED, BOOL, bitVec(maker.pick([1, 2, 4]))];
    [INT, DECLARED, ...sorts].forEach((sort) => declare(maker, sort));
    tables(maker, sorts);
    maker.some(1, 2, () => declare(maker, maker.pick(sorts), [maker.pick(sorts)]));
  },
};

function datatypes(maker: TermMaker): void {
  const sorts = [...maker.some(2, 3, () => maker.pick(DATATYPES)), INT, DECLARED];
  [...sorts, sorts[0]].forEach((sort) => declare(maker, sort));
  if (maker.chance(60)) tables(maker, sorts);
}

const DECLARE = { ...WITHOUT_INTEGERS, ...WITH_INTEGERS, datatypes };

export type Family = keyof typeof DECLARE;
export const FAMILIES = Object.keys(WITHOUT_INTEGERS) as Family[];
export const INTEGER_FAMILIES = Object.keys(WITH_INTEGERS) as Family[];
/** All but `datatypes`, whose problems only have a text, and cannot be built with the library. */
export const ALL_FAMILIES = [...FAMILIES, ...INTEGER_FAMILIES];

/** A term much like the given one, and often equal to it. */
function variant(maker: TermMaker, term: Term): Term {
  if (term.args.length === 0 || term.binds) return term;
  const args = term.args.map((arg) => variant(maker, arg));
  const [a, b] = args;
  if (args.length === 2 && term.op !== "name" && a.sort === b.sort && maker.chance(40))
    args.reverse();
  if (term.op === "store" && a.op === "store" && maker.chance(50)) {
    return { ...a, args: [{ ...term, args: args.with(0, a.args[0]) }, ...a.args.slice(1)] };
  }
  if (term.op === "bvmul" && args.length === 2 && b.op === "bvadd") {
    return { ...b, args: b.args.map((summand) => ({ ...term, args: [a, summand] })) };
  }
  return { ...term, args };
}

function formula(maker: TermMaker): Term {
  const symbol = named(maker.pick(maker.declarations.filter((it) => it.parameters.length === 0)));
  const term = (sort: Sort) => maker.term(sort, maker.between(1, 3));
  const miter = (one: Term) => apply("distinct", BOOL, one, variant(maker, one));
  const bounded = () =>
    apply("bvult", BOOL, symbol, literal(symbol.sort, BigInt(maker.between(1, 9))));
  return maker.weighted([
    [12, () => maker.term(BOOL, maker.between(2, 4))],
    [4, () => apply("=", BOOL, symbol, term(symbol.sort))],
    [1, () => miter(term(maker.knownSort()))],
    [isBitVec(symbol.sort) && symbol.sort.bits > 4 ? 4 : 0, bounded],
  ]);
}

function commands(maker: TermMaker, incremental: boolean): Command[] {
  const command = (kind: Command["kind"], ...formulas: Term[]) => ({ kind, formulas });
  const assertion = () => command("assert", formula(maker));
  if (!incremental) return [...maker.some(1, 4, assertion), command("check-sat")];
  let level = 0;
  const steps = maker.some(5, 16, () => {
    const roll = maker.between(0, 9);
    if (roll < 3) return assertion();
    if (roll < 5) return command("check-sat");
    if (roll < 6) return command("check-sat-assuming", ...maker.some(1, 3, () => formula(maker)));
    const opens = roll < 8 || level === 0;
    level += opens ? 1 : -1;
    return command(opens ? "push" : "pop");
  });
  return [...steps, command("check-sat")];
}

function* smallerTerms(term: Term, leaves: readonly Term[]): Generator<Term> {
  const { sort, args } = term;
  if (args.length === 0) return;
  const closed = (it: Term): Term[] => (it.binds ? [it] : [it, ...it.args.flatMap(closed)]);
  if (sort === BOOL || sort === INT || isBitVec(sort))
    yield* [literal(sort, 0n), literal(sort, -1n)];
  yield* [...leaves, ...closed(term).slice(1)].filter((it) => it.sort === sort);
  for (const [i, arg] of args.entries()) {
    for (const smaller of smallerTerms(arg, leaves)) yield { ...term, args: args.with(i, smaller) };
  }
}

function isWellFormed(list: readonly Command[]): boolean {
  let level = 0;
  const balanced = list.every(({ kind }) => (level += +(kind === "push") - +(kind === "pop")) >= 0);
  return balanced && list.some(({ kind }) => kind.startsWith("check"));
}

function* smallerProblems({ declarations, commands }: Problem): Generator<Problem> {
  const dropped = commands.map((_, i) => commands.toSpliced(i, 1)).reverse();
  for (const fewer of dropped.filter(isWellFormed)) yield { declarations, commands: fewer };
  const leaves = declarations.filter((it) => it.parameters.length === 0).map((it) => named(it));
  for (const [i, { kind, formulas }] of commands.entries()) {
    for (const [j, original] of formulas.entries()) {
      for (const smaller of smallerTerms(original, leaves)) {
        const changed = { kind, formulas: formulas.with(j, smaller) };
        yield { declarations, commands: commands.with(i, changed) };
      }
    }
  }
  for (const [i, declaration] of declarations.entries()) {
    for (const body of declaration.body ? smallerTerms(declaration.body, leaves) : []) {
      yield { declarations: declarations.with(i, { ...declaration, body }), commands };
    }
  }
}

/** Problems that differ from the given one in one smaller term or one missing command. */
export function neighbours(problem: Problem): Problem[] {
  return [...smallerProblems(problem)];
}

/** A problem with more nodes than this is drawn again. */
const LARGEST = 250;

function draw(random: fc.Random, families: readonly Family[], incremental: number): Problem {
  const maker = new TermMaker(random);
  DECLARE[maker.pick(families)](maker);
  const list = commands(maker, maker.chance(incremental));
  const size = list.flatMap(({ formulas }) => formulas.flatMap(subterms)).length;
  if (size > LARGEST) return draw(random, families, incremental);
  return { declarations: maker.declarations, commands: list };
}

function printable(problem: Problem): fc.Value<Problem> {
  return new fc.Value({ ...problem, [fc.toStringMethod]: () => `\n${problemText(problem)}` }, true);
}

class Problems extends fc.Arbitrary<Problem> {
  constructor(
    private readonly families: readonly Family[],
    private readonly incremental: number,
  ) {
    super();
  }

  generate(random: fc.Random): fc.Value<Problem> {
    return printable(draw(random, this.families, this.incremental));
  }

  canShrinkWithoutContext(value: unknown): value is Problem {
    return typeof value === "object" && value !== null && "commands" in value;
  }

  shrink(problem: Problem): fc.Stream<fc.Value<Problem>> {
    return fc.stream(smallerProblems(problem)).map(printable);
  }
}

/** Problems of these families; `incremental` is the percentage that has several checks. */
export function problems(families: readonly Family[], incremental = 25): fc.Arbitrary<Problem> {
  return new Problems(families, incremental);
}
