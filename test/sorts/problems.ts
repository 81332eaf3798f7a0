// Random problems about two declared sorts, and a search for their models that shares no code with
// the solver.
import { Random } from "../../solver/src/term/random";

export type Tree = string | Tree[];

/** What problems may have besides constants, functions, predicates and `ite`. */
export interface Features {
  quantifiers?: boolean;
  /** Arrays, bit-vectors and integers. */
  theories?: boolean;
  constantArrays?: boolean;
}

const V = "(Box U)";
const WORD = "(_ BitVec 8)";
const SET = "(Array U Bool)";
const MAP = `(Array ${V} U)`;

/** Each symbol's parameters, and last its result. */
const PURE: Record<string, string[]> = {
  a: ["U"],
  b: ["U"],
  c: ["U"],
  v: [V],
  w: [V],
  f: ["U", "U"],
  g: ["U", V, V],
  h: [V, "Bool", "U"],
  p: ["U", "Bool"],
  r: ["U", V, "Bool"],
};
const MIXED: Record<string, string[]> = {
  ...PURE,
  s: [SET],
  t: [SET],
  m: [MAP],
  n: ["Int"],
  x: [WORD],
  rank: ["U", "Int"],
  nth: ["Int", "U"],
  code: ["U", WORD],
  decode: [WORD, "U"],
  pick: [SET, "U"],
};

function text(tree: Tree): string {
  return typeof tree === "string" ? tree : `(${tree.map(text).join(" ")})`;
}

class Maker {
  private readonly bound: [name: string, sort: string][] = [];
  readonly symbols: Record<string, string[]>;

  constructor(
    readonly random: Random,
    private readonly features: Features,
  ) {
    this.symbols = features.theories ? MIXED : PURE;
  }

  private sort(): string {
    const others = this.features.theories ? [SET, MAP, "Int", WORD] : [];
    return this.random.pick(["U", "U", "U", V, ...others]);
  }

  term(sort: string, depth: number): Tree {
    const { features, bound } = this;
    const sub = (of: string): Tree => this.term(of, depth - 1);
    const choices: (() => Tree)[] = [];
    const add = (isFitting: unknown, make: () => Tree, weight = 1): void => {
      if (isFitting) choices.push(...Array(weight).fill(make));
    };
    for (const [name, of] of bound) add(of === sort, () => name, 4);
    for (const [name, sorts] of Object.entries(this.symbols)) {
      const fits = sorts.at(-1) === sort && (sorts.length === 1 || depth > 0 || sort === "Bool");
      add(fits, () => (sorts.length === 1 ? name : [name, ...sorts.slice(0, -1).map(sub)]));
    }
    add(sort === "Int", () => String(this.random.below(3)));
    add(sort === WORD, () => `#x0${this.random.below(3)}`);
    add(sort === "Bool", () => this.equation(depth), 4);
    if (depth <= 0) return this.random.pick(choices)();
    add(true, () => ["ite", sub("Bool"), sub(sort), sub(sort)]);
    add(sort === "Bool", () => [this.random.pick(["and", "or", "or"]), sub(sort), sub(sort)], 3);
    add(sort === "Bool", () => ["not", sub(sort)], 2);
    add(sort === "Bool" && features.quantifiers, () => this.quantified(depth), 4);
    add(sort === "Bool" && features.theories, () => ["select", sub(SET), sub("U")]);
    add(sort === "Bool" && features.theories, () => ["<", sub("Int"), sub("Int")]);
    add(sort === "U" && features.theories, () => ["select", sub(MAP), sub(V)]);
    add(sort === SET, () => ["store", sub(SET), sub("U"), sub("Bool")], 2);
    add(sort === MAP, () => ["store", sub(MAP), sub(V), sub("U")], 2);
    add(sort === SET && features.constantArrays, () => [`(as const ${SET})`, sub("Bool")], 3);
    add(sort === MAP && features.constantArrays, () => [`(as const ${MAP})`, sub("U")], 3);
    add(sort === "Int", () => ["+", sub(sort), "1"]);
    add(sort === WORD, () => ["bvadd", sub(sort), sub(sort)]);
    return this.random.pick(choices)();
  }

  private equation(depth: number): Tree {
    const sort = this.sort();
    const sides = [this.term(sort, depth - 1), this.term(sort, depth - 1)];
    return [this.random.pick(["=", "=", "distinct"]), ...sides];
  }

  private quantified(depth: number): Tree {
    const sort = this.random.pick([
      "U",
      "U",
      "U",
      V,
      ...(this.features.theories ? [WORD, SET] : []),
    ]);
    const name = `y${this.bound.length}`;
    this.bound.push([name, sort]);
    const body = this.term("Bool", depth - (this.bound.length > 2 ? 1 : 0));
    this.bound.pop();
    return [this.random.pick(["forall", "forall", "exists"]), [[name, sort]], body];
  }
}

export interface Problem {
  script: string;
  /** The assertions of each check. */
  checks: Tree[][];
}

/** Two checks: one within a scope, and one after it is popped. */
export function problemOf(seed: number, features: Features): Problem {
  const maker = new Maker(new Random(seed), features);
  const some = (least: number): Tree[] =>
    Array.from({ length: least + maker.random.below(4) }, () =>
      maker.term("Bool", 1 + maker.random.below(3)),
    );
  const [outer, inner, later] = [some(features.quantifiers ? 1 : 4), some(2), some(1)];
  const asserted = (formulas: Tree[]) => formulas.map((formula) => text(["assert", formula]));
  const lines = [
    "(declare-sort U 0) (declare-sort Box 1)",
    ...Object.entries(maker.symbols).map(([name, sorts]) =>
      text(["declare-fun", name, sorts.slice(0, -1), sorts.at(-1)!]),
    ),
    ...[...asserted(outer), "(push 1)", ...asserted(inner), "(check-sat)", "(pop 1)"],
    ...[...asserted(later), "(check-sat)"],
  ];
  return { script: lines.join("\n"), checks: [outer.concat(inner), outer.concat(later)] };
}

/** Thrown by an evaluation that meets a cell without a value. */
class Missing {
  constructor(
    readonly cell: string,
    readonly sort: string,
  ) {}
}

/**
 * Whether formulas without theories have a model in which the two sorts have these sizes. Cells get
 * values as evaluation meets them. It gives nothing if that takes more than so many evaluations.
 */
export function hasModel(formulas: Tree[], sizes: number[], steps: number): boolean | undefined {
  const sizeOf = (sort: string) => (sort === "Bool" ? 2 : sizes[sort === "U" ? 0 : 1]);
  const range = (length: number) => Array.from({ length }, (_, i) => i);
  const cells = new Map<string, number>();

  function value(tree: Tree, bound: Record<string, number>): number {
    const [head, ...args] = typeof tree === "string" ? [tree] : (tree as [string, ...Tree[]]);
    const of = (i: number) => value(args[i], bound);
    if (head in bound) return bound[head];
    if (head === "=" || head === "distinct") return Number((of(0) === of(1)) === (head === "="));
    if (head === "not") return 1 - of(0);
    if (head === "and") return of(0) && of(1);
    if (head === "or") return of(0) || of(1);
    if (head === "ite") return of(0) ? of(1) : of(2);
    if (head === "forall" || head === "exists") {
      const [name, sort] = args[0][0] as string[];
      const holds = (k: number) => value(args[1], { ...bound, [name]: k }) === 1;
      return Number(range(sizeOf(sort))[head === "forall" ? "every" : "some"](holds));
    }
    const cell = `${head} ${args.map((_, i) => of(i)).join(" ")}`;
    if (!cells.has(cell)) throw new Missing(cell, PURE[head].at(-1)!);
    return cells.get(cell)!;
  }

  /** Without a bound on its size, a sort's next cell has an old value or the first new one. */
  function extend(used: Record<string, number>): boolean {
    if (steps-- <= 0) return false;
    let missing: Missing | undefined;
    for (const formula of formulas) {
      try {
        if (value(formula, {}) === 0) return false;
      } catch (error) {
        if (!(error instanceof Missing)) throw error;
        missing ??= error;
      }
    }
    if (!missing) return true;
    const { cell, sort } = missing;
    const count = used[sort] ?? 0;
    const isFound = range(sizeOf(sort) === Infinity ? count + 1 : sizeOf(sort)).some((k) => {
      cells.set(cell, k);
      return extend({ ...used, [sort]: Math.max(count, k + 1) });
    });
    cells.delete(cell);
    return isFound;
  }

  return extend({}) || (steps > 0 ? false : undefined);
}
