// Random problems over datatypes, with a meaning of their own that shares nothing with either program.
//
// A value is its text. Whatever a model may choose (a constant, a cell of a function, a selector on
// the wrong constructor) is asked of a `Choose`, and brute force backtracks over the choices that an
// evaluation really makes.
import { Random } from "../../solver/src/term/random";

interface Variant {
  readonly name: string;
  readonly fields: readonly (readonly [name: string, sort: Sort])[];
}

interface Sort {
  readonly text: string;
  /** Absent if there are too many to try. */
  readonly values?: readonly string[];
  readonly literals?: readonly string[];
  readonly variants?: readonly Variant[];
  readonly parts?: readonly [index: Sort, element: Sort];
}

type Choose = (key: string, sort: Sort) => string;
type Bindings = ReadonlyMap<string, string>;

interface Term {
  readonly text: string;
  readonly value: (choose: Choose, bindings: Bindings) => string;
}

const tuple = (items: readonly string[]): string => JSON.stringify(items);
const items = (value: string): string[] => JSON.parse(value) as string[];

function products(sorts: readonly Sort[]): string[][] | undefined {
  if (sorts.some((sort) => !sort.values)) return undefined;
  const extend = (lists: string[][], sort: Sort) =>
    lists.flatMap((list) => sort.values!.map((it) => [...list, it]));
  return sorts.reduce(extend, [[]]);
}

function datatype(text: string, variants: Record<string, Record<string, Sort>>): Sort {
  const list = Object.entries(variants).map(([name, fields]) => ({
    name,
    fields: Object.entries(fields),
  }));
  const made = list.map(({ name, fields }) =>
    products(fields.map(([, sort]) => sort))?.map((values) => tuple([name, ...values])),
  );
  return {
    text,
    variants: list,
    values: made.includes(undefined) ? undefined : made.flatMap((it) => it!),
  };
}

function array(index: Sort, element: Sort): Sort {
  const values = index.values && products(index.values.map(() => element))?.map(tuple);
  return { text: `(Array ${index.text} ${element.text})`, parts: [index, element], values };
}

const option = (of: Sort) => datatype(`(Option ${of.text})`, { none: {}, some: { val: of } });
const pair = (a: Sort, b: Sort) =>
  datatype(`(Pair ${a.text} ${b.text})`, { pair: { fst: a, snd: b } });

const BOOL: Sort = { text: "Bool", values: ["false", "true"], literals: ["false", "true"] };
const BIT: Sort = { text: "(_ BitVec 1)", values: ["#b0", "#b1"], literals: ["#b0", "#b1"] };
const INT: Sort = { text: "Int", literals: ["0", "1", "(- 2)"] };
const OPEN: Sort = { text: "U" };
const UNIT = datatype("Nought", { nought: {} });
const LIGHT = datatype("Light", { red: {}, amber: {}, green: {} });
const DAY = datatype("Day", { mon: {}, tue: {}, wed: {}, thu: {}, fri: {} });
const SHAPE = datatype("Shape", { dot: {}, line: { wide: BOOL }, box: { hue: LIGHT, lid: BIT } });
const FLAGS = array(BOOL, BOOL);
const TABLE = array(INT, option(INT));

const DECLARATIONS = `(declare-sort U 0)
(declare-datatypes ((Shape 0) (Light 0))
  (((dot) (line (wide Bool)) (box (hue Light) (lid (_ BitVec 1)))) ((red) (amber) (green))))
(declare-datatypes () ((Day mon tue wed thu fri) (Nought nought)))
(declare-datatype Option (par (T) ((none) (some (val T)))))
(declare-datatypes (A B) ((Pair (pair (fst A) (snd B)))))`;

/** The sorts of a problem are one of these and its parts. */
const FINITE = [
  LIGHT,
  DAY,
  SHAPE,
  option(UNIT),
  option(option(BOOL)),
  pair(LIGHT, option(BIT)),
  option(FLAGS),
  array(LIGHT, BOOL),
  array(option(UNIT), option(BOOL)),
  array(BOOL, UNIT),
  array(pair(BOOL, UNIT), LIGHT),
];
const INFINITE = [
  option(INT),
  pair(INT, LIGHT),
  pair(OPEN, option(OPEN)),
  pair(TABLE, INT),
  array(option(INT), BOOL),
  array(option(OPEN), LIGHT),
  option(array(OPEN, BOOL)),
];

function partsOf(sort: Sort): readonly Sort[] {
  return sort.parts ?? sort.variants?.flatMap(({ fields }) => fields.map(([, part]) => part)) ?? [];
}

function call(
  head: string,
  args: readonly Term[],
  meaning: (values: string[], choose: Choose) => string,
): Term {
  return {
    text: args.length === 0 ? head : `(${head} ${args.map((arg) => arg.text).join(" ")})`,
    value: (choose, bindings) =>
      meaning(
        args.map((arg) => arg.value(choose, bindings)),
        choose,
      ),
  };
}

type Variables = readonly (readonly [name: string, sort: Sort])[];

class Generator {
  readonly sorts: Sort[];
  readonly declarations = new Set<string>();
  private count = 0;

  constructor(
    private readonly random: Random,
    root: Sort,
    private readonly hasQuantifiers: boolean,
  ) {
    const all = new Map([root, BOOL].map((sort) => [sort.text, sort]));
    for (const sort of all.values()) for (const part of partsOf(sort)) all.set(part.text, part);
    this.sorts = [...all.values()];
  }

  term(sort: Sort, depth: number, variables: Variables = []): Term {
    const { random, sorts } = this;
    const part = (of: Sort): Term => this.term(of, depth - 1, variables);
    if (depth <= 0) return this.leaf(sort, variables);
    const other = random.pick(sorts);
    const ways: (() => Term)[] = [
      () =>
        call("ite", [part(BOOL), part(sort), part(sort)], ([c, x, y]) => (c === "true" ? x : y)),
      () => this.application(other, sort, part(other)),
      ...this.makers(sort, part),
      ...sorts.flatMap((whole) => this.takers(whole, sort, part)),
    ];
    if (other.variants) ways.push(() => this.match(other, sort, depth, variables));
    if (sort !== BOOL) return random.oneIn(3) ? this.leaf(sort, variables) : random.pick(ways)();
    if (this.hasQuantifiers && random.oneIn(3)) return this.quantified(other, depth, variables);
    if (random.oneIn(4)) return random.pick(ways)();
    const compared = random.oneIn(2) ? sorts[0] : other;
    return random.pick([
      () => call("=", [part(compared), part(compared)], ([x, y]) => `${x === y}`),
      () =>
        call(
          "distinct",
          [compared, compared, compared].map(part),
          (all) => `${new Set(all).size === 3}`,
        ),
      () => call("not", [part(BOOL)], ([p]) => `${p !== "true"}`),
      () => call("or", [part(BOOL), part(BOOL)], (all) => `${all.includes("true")}`),
    ])();
  }

  private leaf(sort: Sort, variables: Variables): Term {
    const { random } = this;
    const local = variables.filter(([, of]) => of.text === sort.text);
    if (local.length > 0 && !random.oneIn(4)) {
      const [name] = random.pick(local);
      return { text: name, value: (_, bindings) => bindings.get(name)! };
    }
    if (sort.literals && random.oneIn(3)) {
      const literal = random.pick(sort.literals);
      return call(literal, [], () => literal);
    }
    const name = `c${this.numberOf(sort)}_${random.below(3)}`;
    this.declarations.add(`(declare-const ${name} ${sort.text})`);
    return call(name, [], (_, choose) => choose(name, sort));
  }

  private numberOf(sort: Sort): number {
    return this.sorts.findIndex(({ text }) => text === sort.text);
  }

  private application(from: Sort, to: Sort, arg: Term): Term {
    const name = `f${this.numberOf(from)}_${this.numberOf(to)}`;
    this.declarations.add(`(declare-fun ${name} (${from.text}) ${to.text})`);
    return call(name, [arg], ([x], choose) => choose(`${name} ${x}`, to));
  }

  private makers(sort: Sort, part: (of: Sort) => Term): (() => Term)[] {
    if (sort === INT) return [() => call("+", [part(INT), part(INT)], () => "")];
    if (!sort.parts) {
      return (sort.variants ?? []).map(({ name, fields }) => () => {
        const head = name === "none" ? `(as none ${sort.text})` : name;
        return call(
          head,
          fields.map(([, of]) => part(of)),
          (values) => tuple([name, ...values]),
        );
      });
    }
    const [index, element] = sort.parts;
    const store = () =>
      call("store", [sort, index, element].map(part), ([a, i, x]) =>
        tuple(items(a).with(index.values!.indexOf(i), x)),
      );
    const constant = () =>
      call(`(as const ${sort.text})`, [part(element)], ([x]) => tuple(index.values!.map(() => x)));
    return [store, store, constant];
  }

  /** The ways to get a sort out of a whole. */
  private takers(whole: Sort, sort: Sort, part: (of: Sort) => Term): (() => Term)[] {
    if (whole.parts?.[1].text === sort.text) {
      const [index] = whole.parts;
      return [
        () =>
          call(
            "select",
            [part(whole), part(index)],
            ([a, i]) => items(a)[index.values!.indexOf(i)],
          ),
      ];
    }
    return (whole.variants ?? []).flatMap(({ name, fields }) => {
      const head =
        this.random.oneIn(2) || whole.text.startsWith("(") ? `(_ is ${name})` : `is-${name}`;
      const tester = () => call(head, [part(whole)], ([x]) => `${items(x)[0] === name}`);
      const selectors = fields.flatMap(([field, of], i) => {
        const meaning = ([x]: string[], choose: Choose) =>
          items(x)[0] === name ? items(x)[i + 1] : choose(`${field} ${whole.text} ${x}`, of);
        return of.text === sort.text ? [() => call(field, [part(whole)], meaning)] : [];
      });
      // z3 cannot tell which instance of a datatype a tester is of.
      const hasTester = sort === BOOL && (whole.values || !whole.text.startsWith("("));
      return hasTester ? [tester, ...selectors] : selectors;
    });
  }

  private match(whole: Sort, sort: Sort, depth: number, variables: Variables): Term {
    const subject = this.term(whole, depth - 1, variables);
    const listed = whole.variants!.filter(() => !this.random.oneIn(4));
    const cases = listed.map(({ name, fields }) => {
      const bound = fields.map(([, of]) => [`v${this.count++}`, of] as const);
      const pattern = bound.length === 0 ? name : `(${name} ${bound.map(([it]) => it).join(" ")})`;
      return { name, bound, pattern, body: this.term(sort, depth - 1, [...variables, ...bound]) };
    });
    if (listed.length < whole.variants!.length) {
      const bound = [[`v${this.count++}`, whole] as const];
      const body = this.term(sort, depth - 1, [...variables, ...bound]);
      cases.push({ name: "", bound, pattern: bound[0][0], body });
    }
    return {
      text: `(match ${subject.text} (${cases.map((it) => `(${it.pattern} ${it.body.text})`).join(" ")}))`,
      value(choose, bindings) {
        const value = subject.value(choose, bindings);
        const [made, ...fields] = items(value);
        const { name, bound, body } = cases.find((it) => it.name === made || it.name === "")!;
        const more = bound.map(([it], i) => [it, name === "" ? value : fields[i]] as const);
        return body.value(choose, new Map([...bindings, ...more]));
      },
    };
  }

  private quantified(sort: Sort, depth: number, variables: Variables): Term {
    const name = `v${this.count++}`;
    const body = this.term(BOOL, depth - 1, [...variables, [name, sort]]);
    const isAll = this.random.oneIn(2);
    return {
      text: `(${isAll ? "forall" : "exists"} ((${name} ${sort.text})) ${body.text})`,
      value(choose, bindings) {
        const holds = (x: string) => body.value(choose, new Map(bindings).set(name, x)) === "true";
        return `${isAll ? sort.values!.every(holds) : sort.values!.some(holds)}`;
      },
    };
  }
}

/** Tries the choices in order, and gives up after so many evaluations. */
function bruteForce(formulas: readonly Term[]): string {
  const trail: { position: number; count: number }[] = [];
  for (let tries = 0; tries < 5000; tries++) {
    const chosen = new Map<string, string>();
    const choose: Choose = (key, { values }) => {
      if (!chosen.has(key)) {
        const { position } = (trail[chosen.size] ??= { position: 0, count: values!.length });
        chosen.set(key, values![position]);
      }
      return chosen.get(key)!;
    };
    if (formulas.every((formula) => formula.value(choose, new Map()) === "true")) return "sat";
    while (trail.length > 0 && ++trail.at(-1)!.position === trail.at(-1)!.count) trail.pop();
    if (trail.length === 0) return "unsat";
  }
  return "unknown";
}

export interface Problem {
  readonly text: string;
  /** The answer to each check, or `unknown`. Only for a problem of finite sorts. */
  readonly answers: () => string[];
}

/** A problem with two checks, the first in a scope of its own. */
export function randomProblem(seed: number, isFinite: boolean, hasQuantifiers = false): Problem {
  const random = new Random(seed);
  const generator = new Generator(
    random,
    random.pick(isFinite ? FINITE : INFINITE),
    hasQuantifiers,
  );
  const formulas = (count: number) =>
    Array.from({ length: count }, () => generator.term(BOOL, 2 + random.below(2)));
  const [outer, inner, last] = [formulas(1 + random.below(3)), formulas(2), formulas(1)];
  const assert = (list: Term[]) => list.map(({ text }) => `(assert ${text})`);
  const commands = [
    ...assert(outer),
    "(push 1)",
    ...assert(inner),
    "(check-sat)",
    "(pop 1)",
    ...assert(last),
    "(check-sat)",
  ];
  return {
    text: [DECLARATIONS, ...generator.declarations, ...commands].join("\n"),
    answers: () => [inner, last].map((more) => bruteForce([...outer, ...more])),
  };
}
