/**
 * Reads SMT-LIB's declarations of datatypes, in the standard's form and in z3's older one.
 *
 * A declaration may have parameters, so it stands for many datatypes of the kernel: one for each list
 * of arguments. Each is stated as soon as the script names it. Its sort's name says which declaration
 * it is from, since a script may declare another datatype of the same name after a `pop`.
 */
import { instanceOf } from "../problem/smtlib2/declared";
import type { Alias, SortReader } from "../problem/smtlib2/sorts";
import { lackTheory } from "../problem/smtlib2/theories";
import { BOOLEAN, type Constructor, type Type, type Typed } from "../problem/smtlib2/types";
import { fail } from "../support/mismatch";
import { DATATYPE_MARK } from "../term/sorts";
import type { Terms } from "../term/terms";
import { describe, type Expression, itemsOf, nameOf, numeralOf } from "../text/expression";
import { Datatype, type Variant, withSorts } from "./datatype";

/** How deep datatypes may lie in each other's fields. It bounds the recursion on instances. */
const MAX_DEPTH = 128;

/** A declaration as it is written. */
export interface Draft {
  readonly name: string;
  readonly parameters: readonly string[];
  readonly variants: readonly Variant<Expression>[];
}

function variantOf(expression: Expression): Variant<Expression> {
  const [name, ...rest] = typeof expression === "string" ? [expression] : expression;
  const fields = rest.map((item) => itemsOf(item, 2));
  return { name: nameOf(name), fields: fields.map(([it, sort]) => ({ name: nameOf(it), sort })) };
}

/** The two parts of `declare-datatype`. */
export function draftOf(name: Expression, body: Expression): Draft {
  const [, names, variants] = itemsOf(body)[0] === "par" ? itemsOf(body, 3) : [[], [], body];
  const parameters = itemsOf(names).map(nameOf);
  return { name: nameOf(name), parameters, variants: itemsOf(variants).map(variantOf) };
}

/** The two lists of `declare-datatypes`. In the older form, the first has the parameters of all. */
export function draftsOf(heads: Expression, bodies: Expression): Draft[] {
  if (itemsOf(heads).every((head) => typeof head === "string")) {
    return itemsOf(bodies).map((body) => {
      const [name, ...variants] = itemsOf(body);
      return draftOf(name, ["par", heads, variants]);
    });
  }
  return itemsOf(bodies, heads.length).map((body, i) => {
    const [name, arity] = itemsOf(heads[i], 2);
    const draft = draftOf(name, body);
    const { length } = draft.parameters;
    if (numeralOf(arity) !== BigInt(length)) fail(`${describe(arity)} parameters`, length);
    return draft;
  });
}

/** The names of sorts in the fields, other than parameters. */
function mentions({ parameters, variants }: Draft): string[] {
  const parts = variants.flatMap(({ fields }) => fields.map(({ sort }) => sort));
  const names: string[] = [];
  for (const part of parts) {
    if (typeof part !== "string") for (const item of part) parts.push(item);
    else names.push(part.startsWith("|") ? nameOf(part) : part);
  }
  return names.filter((name) => !parameters.includes(name));
}

/** The drafts that are not recursive, each after those that it mentions, and then the others. */
export function inOrder(drafts: readonly Draft[]): [plain: Draft[], recursive: Draft[]] {
  const needs = new Map(drafts.map((draft) => [draft, mentions(draft)]));
  const plain: Draft[] = [];
  for (let waiting = [...drafts]; ;) {
    const names = new Set(waiting.map(({ name }) => name));
    const isReady = (draft: Draft): boolean => !needs.get(draft)!.some((name) => names.has(name));
    if (!waiting.some(isReady)) return [plain, waiting];
    for (const draft of waiting.filter(isReady)) plain.push(draft);
    waiting = waiting.filter((draft) => !isReady(draft));
  }
}

export function partsOf(type: Type): readonly Type[] {
  return type.map ? [type.map.index, type.map.element] : (type.instance?.args ?? []);
}

function holdsParameter(type: Type): boolean {
  return type.kind === "parameter" || partsOf(type).some(holdsParameter);
}

function depthOf(type: Type): number {
  const head = type.instance?.head;
  const own = head instanceof Declaration ? head.depth : 0;
  return own + Math.max(0, ...partsOf(type).map(depthOf));
}

/** What the name of a datatype stands for. */
export class Declaration implements Constructor {
  readonly arity: number;
  readonly depth: number;
  /** Like a `define-sort`, each field's sort takes the declaration's arguments. */
  readonly variants: readonly Variant<Alias>[];

  constructor(
    private readonly terms: Terms,
    private readonly draft: Draft,
    private readonly ordinal: number,
    sorts: SortReader,
  ) {
    this.arity = draft.parameters.length;
    this.variants = withSorts(draft.variants, (sort) => sorts.defined(draft.parameters, sort));
    const fields = this.variants.flatMap((variant) => variant.fields);
    this.depth = 1 + fields.reduce((most, { sort }) => Math.max(most, depthOf(sort.pattern)), 0);
    if (this.depth > MAX_DEPTH) lackTheory(`datatypes nested more than ${MAX_DEPTH} deep`);
  }

  apply(args: readonly Type[]): Type {
    const type = instanceOf(this, this.draft.name, args, `${DATATYPE_MARK}${this.ordinal}:`);
    const { sort } = type;
    const { stated } = this.terms.datatypes;
    // With a parameter still in it, the type is part of a definition, and no term will have it.
    if (!stated.has(sort) && !args.some(holdsParameter)) {
      const variants = withSorts(this.variants, (alias) => alias.apply(args).sort);
      stated.set(sort, new Datatype(this.terms, sort, variants));
    }
    return type;
  }

  /** The kernel's datatype for one of this declaration's sorts. */
  datatype(type: Type): Datatype {
    return this.terms.datatypes.stated.get(type.sort)!;
  }

  /** Whether the kth constructor has made the value. */
  test(k: number, { term, type }: Typed): Typed {
    return { term: this.datatype(type).test(k, term), type: BOOLEAN };
  }

  /** The ith field that the kth constructor gives the value. */
  field(k: number, i: number, { term, type }: Typed): Typed {
    const fieldType = this.variants[k].fields[i].sort.apply(type.instance!.args);
    return { term: this.datatype(type).selection(k, i, term), type: fieldType };
  }
}
