// Quantified formulas over integers and declared sorts, with patterns good and bad. No brute force can
// decide them, so each answer is held to its certificate, and to the answers under other options.
import fc from "fast-check";
import { expect, test } from "vitest";
import { check, describeRejection } from "../../checker/src/index";
import { type Options, runScript } from "../../solver/src/api/index";
import { assertSameSearch, samples } from "./properties";

const [INT, U, V, WORD, BOOL] = ["Int", "U", "V", "(_ BitVec 8)", "Bool"];
const TABLE = "(Array Int U)";

/** Each symbol's name, result and parameters. */
const SYMBOLS = [
  ["i", INT],
  ["j", INT],
  ["a", U],
  ["b", U],
  ["v", V],
  ["w", WORD],
  ["t", TABLE],
  ["f", INT, INT],
  ["g", U, U],
  ["h", V, U, U],
  ["size", INT, U],
  ["nth", U, INT],
  ["code", WORD, U],
  ["p", BOOL, INT],
  ["q", BOOL, U],
  ["r", BOOL, U, V],
];

const DECLARATIONS = SYMBOLS.reduce(
  (text, [name, sort, ...parameters]) =>
    `${text}(declare-fun ${name} (${parameters.join(" ")}) ${sort})`,
  "(declare-sort U 0)(declare-sort V 0)",
);

type Scope = readonly (readonly [name: string, sort: string])[];

class Maker {
  private readonly sorts: string[];
  private readonly hasFunctions: boolean;

  constructor(private readonly random: fc.Random) {
    this.sorts = this.pick([[INT], [U], [U, V], [INT, U], [INT, INT, U, U, V, WORD, BOOL, TABLE]]);
    this.hasFunctions = this.sorts.includes(U) || this.chance(50);
  }

  script(): string {
    const assertion = () => `(assert ${this.formula(this.pick([0, 2, 2, 3]), [])})\n`;
    const first = Array.from({ length: this.random.nextInt(2, 5) }, assertion).join("");
    const more = this.chance(20) ? `(push)${assertion()}(check-sat)(pop)(check-sat)` : "";
    return `${DECLARATIONS}\n${first}(check-sat)${more}`;
  }

  private formula(depth: number, scope: Scope): string {
    const next = () => this.formula(depth - 1, scope);
    if (depth <= 0) return this.chance(35) ? `(not ${this.atom(scope)})` : this.atom(scope);
    if (scope.length < 3 && this.chance(scope.length === 0 ? 80 : 25)) {
      return this.quantifier(depth, scope);
    }
    return `(${this.pick(["and", "or", "or", "=>", "="])} ${next()} ${next()})`;
  }

  private quantifier(depth: number, outer: Scope): string {
    const variables = Array.from(
      { length: this.pick([1, 1, 2]) },
      (_, k) => [`x${outer.length + k}`, this.pick(this.sorts)] as const,
    );
    const scope = [...outer, ...variables];
    let body = this.formula(depth - 1, scope);
    if (this.chance(35)) {
      const part = () => this.term(this.pick(this.sorts), 2, scope);
      const advice = this.pick([":pattern (1)", ":pattern (1 2)", ":no-pattern 1"]);
      body = `(! ${body} ${advice.replace(/\d/g, part)})`;
    }
    const list = variables.map(([name, sort]) => `(${name} ${sort})`).join(" ");
    return `(${this.pick(["forall", "forall", "forall", "exists"])} (${list}) ${body})`;
  }

  private atom(scope: Scope): string {
    const sort = this.pick(scope.length > 0 ? scope.map(([, it]) => it) : this.sorts);
    if (this.hasFunctions && this.chance(30)) return this.term(BOOL, 2, scope);
    const relation = sort === INT ? this.pick(["=", "<=", "<"]) : "=";
    return `(${relation} ${this.term(sort, 1, scope)} ${this.term(sort, 2, scope)})`;
  }

  private term(sort: string, depth: number, scope: Scope): string {
    const of = (inner: string) => this.term(inner, depth - 1, scope);
    const makers: (() => string)[] = [];
    for (const [name, own] of scope) if (own === sort) makers.push(...Array(3).fill(() => name));
    for (const [name, own, ...parameters] of SYMBOLS) {
      if (own !== sort) continue;
      if (parameters.length === 0) makers.push(() => name);
      else if (
        depth > 0 &&
        this.hasFunctions &&
        parameters.every((it) => this.sorts.includes(it))
      ) {
        makers.push(...Array(3).fill(() => `(${name} ${parameters.map(of).join(" ")})`));
      }
    }
    const number = () => String(this.random.nextInt(0, 4));
    if (sort === INT) makers.push(number);
    if (sort === INT && depth > 0) {
      makers.push(() => `(${this.pick(["+", "-"])} ${of(INT)} ${of(INT)})`);
      makers.push(() => `(${this.pick(["*", "*", "div", "mod"])} ${of(INT)} ${number()})`);
    }
    if (depth > 0 && this.sorts.includes(TABLE)) {
      if (sort === INT) makers.push(() => `(ubv_to_int ${of(WORD)})`);
      if (sort === WORD) makers.push(() => `(bvadd ${of(WORD)} ((_ int_to_bv 8) ${of(INT)}))`);
      if (sort === U) makers.push(() => `(select ${of(TABLE)} ${of(INT)})`);
      if (sort === TABLE) makers.push(() => `(store ${of(TABLE)} ${of(INT)} ${of(U)})`);
    }
    if (depth > 0 && sort !== BOOL && this.chance(15)) {
      makers.push(() => `(ite ${this.atom(scope)} ${of(sort)} ${of(sort)})`);
    }
    return makers.length > 0 ? this.pick(makers)() : "true";
  }

  private pick<Item>(items: readonly Item[]): Item {
    return items[this.random.nextInt(0, items.length - 1)];
  }

  private chance(percent: number): boolean {
    return this.random.nextInt(0, 99) < percent;
  }
}

class Scripts extends fc.Arbitrary<string> {
  generate = (random: fc.Random) => new fc.Value(new Maker(random).script(), undefined);
  canShrinkWithoutContext = () => false;
  shrink = () => fc.Stream.nil<fc.Value<string>>();
}

const scripts = samples(new Scripts(), 25);
/** For each script, the answers that have been given to each of its checks. */
const given = scripts.map((): Set<string>[] => []);

function solve(script: string, options: Partial<Options>) {
  const result = runScript(script, { conflictLimit: 300, lemmaLimit: 150, ...options });
  expect(result.errors).toEqual([]);
  return result;
}

test.each<[Partial<Options>, used: string[]]>([
  [{}, ["instances by triggers", "instances by conflicts", "instances by inversion"]],
  [{ ematching: false, narrowQuantifiers: false }, ["instances by enumeration"]],
  [{ rewriteLevel: 0, finiteModels: false }, ["instances by conflicts"]],
])("with %o the answers are certified, and the same without a proof", (options, used) => {
  const seen = new Set<string>();
  let decided = 0;
  scripts.forEach((script, k) => {
    try {
      const result = solve(script, { ...options, produceProofs: true });
      assertSameSearch(solve(script, options), result);
      result.answers.forEach((answer, i) => (given[k][i] ??= new Set()).add(answer));
      expect(given[k].some((all) => all.has("sat") && all.has("unsat"))).toBe(false);
      for (const name of [...result.answers, ...Object.keys(result.statistics)]) seen.add(name);
      if (result.answers.includes("unknown")) return;
      const verdict = check(result.certificate!, { problem: script, expect: "any" });
      expect(verdict.rejection && describeRejection(verdict.rejection)).toBeUndefined();
      expect(verdict.sections).toEqual(result.answers);
      decided++;
    } catch (cause) {
      throw new Error(`it fails on\n${script}`, { cause });
    }
  });
  expect([...seen]).toEqual(expect.arrayContaining(["sat", "unsat", ...used]));
  expect(decided).toBeGreaterThan(0.75 * scripts.length);
});
