/**
 * Constructors, selectors, testers and `match` in SMT-LIB's terms.
 *
 * A name may be a member of several datatypes, and a datatype may have parameters. So a member is
 * tried on its arguments: it gives the application if they fit, and nothing otherwise.
 */
import { isSameType, type Type, type Typed } from "../problem/smtlib2/types";
import { fail } from "../support/mismatch";
import type { Term, Terms } from "../term/terms";
import { describe, type Expression, nameOf } from "../text/expression";
import { Declaration, partsOf } from "./declarations";

/** `result` is the sort that `as` asks for. */
export type Member = (args: readonly Typed[], result?: Type) => Typed | undefined;

/** The name under which a constructor's tester is kept. No symbol can hold a bar. */
export function testerName(constructor: string): string {
  return `is|${constructor}`;
}

/** Notes what stands in a type where the pattern has a parameter. It is only a guess, checked later. */
function infer(pattern: Type, type: Type, parameters: readonly Type[], found: Type[]): void {
  if (parameters.includes(pattern)) found[parameters.indexOf(pattern)] = type;
  if (pattern.instance?.head !== type.instance?.head || (pattern.map && !type.map)) return;
  partsOf(pattern).forEach((part, i) => infer(part, partsOf(type)[i], parameters, found));
}

function maker(head: Declaration, k: number): Member {
  const { fields } = head.variants[k];
  return (args, result) => {
    if (args.length !== fields.length) return undefined;
    if (result && result.instance?.head !== head) return undefined;
    const found: Type[] = [];
    fields.forEach(({ sort }, i) => infer(sort.pattern, args[i].type, sort.parameters, found));
    const sorts = result?.instance!.args ?? found;
    // A parameter that no argument has settled leaves a gap in the array, which has no key.
    if (Object.keys(sorts).length < head.arity) return undefined;
    if (!fields.every(({ sort }, i) => isSameType(sort.apply(sorts), args[i].type)))
      return undefined;
    const type = head.apply(sorts);
    const operands = args.map((arg) => arg.term);
    return { term: head.datatype(type).make(k, operands), type };
  };
}

/** Each name that a declaration gives a meaning, with that meaning. */
export function* membersOf(head: Declaration): Generator<[string, Member]> {
  const onValue =
    (take: (value: Typed) => Typed): Member =>
    (args, result) => {
      if (args.length !== 1 || args[0].type.instance?.head !== head) return undefined;
      const taken = take(args[0]);
      return isSameType(result ?? taken.type, taken.type) ? taken : undefined;
    };
  for (const [k, { name, fields }] of head.variants.entries()) {
    yield [name, maker(head, k)];
    yield [testerName(name), onValue((value) => head.test(k, value))];
    for (const [i, field] of fields.entries()) {
      yield [field.name, onValue((value) => head.field(k, i, value))];
    }
  }
}

/** The cases of a `match`, which become a chain of `ite` whose last case needs no test. */
export class Match {
  private readonly head: Declaration;
  private readonly tests: Term[] = [];
  private readonly bodies: Typed[] = [];
  private readonly covered = new Set<number>();

  constructor(
    private readonly terms: Terms,
    private readonly value: Typed,
  ) {
    const head = value.type.instance?.head;
    this.head = head instanceof Declaration ? head : fail("a datatype", value.type.text);
  }

  /** Starts a case, and gives the names that its pattern binds. */
  pattern(pattern: Expression): Map<string, Typed> {
    const { variants } = this.head;
    const [name, ...names] = (typeof pattern === "string" ? [pattern] : pattern).map(nameOf);
    const k = variants.findIndex((variant) => variant.name === name);
    if (k < 0 && typeof pattern === "string") {
      variants.forEach((_, each) => this.covered.add(each));
      this.tests.push(this.terms.true);
      return new Map([[name, this.value]]);
    }
    if (variants[k]?.fields.length !== names.length) fail("a pattern", describe(pattern));
    const locals = new Map(names.map((each, i) => [each, this.head.field(k, i, this.value)]));
    if (locals.size < names.length) fail("distinct names", describe(pattern));
    this.covered.add(k);
    this.tests.push(this.head.test(k, this.value).term);
    return locals;
  }

  body(body: Typed): void {
    const { type } = this.bodies[0] ?? body;
    if (!isSameType(type, body.type)) fail(`a case of the sort ${type.text}`, body.type.text);
    this.bodies.push(body);
  }

  result(): Typed {
    const { terms, tests, bodies } = this;
    if (this.covered.size < this.head.variants.length) fail("a case for each constructor", "fewer");
    const term = bodies
      .map((body) => body.term)
      .reduceRight((otherwise, body, i) => terms.apply("ite", [tests[i], body, otherwise]));
    return { term, type: bodies[0].type };
  }
}
