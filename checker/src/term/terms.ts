// The term store. Two invariants carry every rule. Each term is well sorted, because it is checked
// when it is built. And terms of the same structure are the same object, so rules compare with `===`.
// Nothing is simplified: a term is exactly what the certificate or the problem wrote.
import { Datatypes } from "../datatypes/registry";
import { decimal, metered } from "../integers/numbers";
import { keep, keepTable, lengthen, spend } from "../support/limits";
import { fail } from "../support/mismatch";
import { Version } from "../support/version";
import { type Expression, nameOf } from "../text/expression";
import { CORE, oneWidth } from "./operators";
import { CONSTANTS, DEFINITIONS, type Entry } from "./signature";
import { bitVec, INT, sameSort, type Sort, sortWithId, widthOf } from "./sorts";

const NONE: readonly never[] = [];
const BYTES_PER_TERM = 200;
/** The reserved names of a datatype's members. */
const MEMBER = /^\\(new |get |tag$)/;

export class Term {
  /** The loose variables, as the `bound` terms that they would be at the top of this one. */
  loose: readonly Term[] = NONE;
  hasSymbol: boolean;

  constructor(
    readonly id: number,
    /** An operator, "constant", "symbol", or "member" of a datatype. */
    readonly op: string,
    readonly sort: Sort,
    readonly args: readonly Term[],
    /** What the operator is indexed by, such as the two ends of an `extract`. */
    readonly numbers: readonly number[],
    /** The value of a constant, or the name of a declared symbol. */
    readonly label?: bigint | string,
  ) {
    keep(BYTES_PER_TERM);
    this.hasSymbol = op === "symbol";
  }
}

/** Any function of these three would be correct. This one is quick and mixes well. */
function hashOf(op: string, args: readonly Term[], numbers: readonly number[]): number {
  let code = Math.imul(op.charCodeAt(op.length - 1) + 128 * op.length, 0x85ebca6b);
  for (let i = 0; i < args.length; i++) code = Math.imul(code, 0x9e3779b1) ^ args[i].id;
  for (let i = 0; i < numbers.length; i++) code = Math.imul(code, 0x9e3779b1) ^ numbers[i];
  code = Math.imul(code, 0x9e3779b1);
  return (code ^ (code >>> 15)) & 0x1fffffff;
}

function sameItems<T>(a: readonly T[], b: readonly T[]): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

export function sameHead(a: Term, op: string, numbers: readonly number[]): boolean {
  return a.op === op && sameItems(a.numbers, numbers);
}

/** The union of two lists without repeats. It is one of the two where that will do. */
function union(a: readonly Term[], b: readonly Term[]): readonly Term[] {
  if (a.length < b.length) return union(b, a);
  if (b.length === 0 || a === b) return a;
  spend(128 * a.length);
  const all = new Set(a.concat(b));
  if (all.size === a.length) return a;
  keep(8 * all.size);
  return [...all];
}

/** The applications built so far: a hash table of our own, since a `Map` would need text as keys. */
class Applications {
  private readonly terms: Term[] = [];
  /** Open addressing. A slot is two numbers: a term's position counted from 1, and its hash. */
  private slots = new Int32Array(1024);

  find(op: string, args: readonly Term[], numbers: readonly number[]): Term | undefined {
    const { slots } = this;
    const hash = hashOf(op, args, numbers);
    for (let at = this.slot(2 * hash); slots[at] !== 0; at = this.slot(at + 2)) {
      if (slots[at + 1] !== hash) continue;
      const term = this.terms[slots[at] - 1];
      if (sameItems(term.args, args) && sameHead(term, op, numbers)) return term;
    }
    return undefined;
  }

  add(term: Term): void {
    const old = this.slots;
    lengthen(this.terms.length);
    this.enter(this.terms.push(term), hashOf(term.op, term.args, term.numbers));
    if (3 * this.terms.length < old.length) return;
    keepTable(2 * old.byteLength);
    this.slots = new Int32Array(2 * old.length);
    for (let at = 0; at < old.length; at += 2) if (old[at] !== 0) this.enter(old[at], old[at + 1]);
  }

  private enter(position: number, hash: number): void {
    let at = this.slot(2 * hash);
    while (this.slots[at] !== 0) at = this.slot(at + 2);
    this.slots[at] = position;
    this.slots[at + 1] = hash;
  }

  /** Wraps around at the end of the table. */
  private slot(at: number): number {
    spend(32);
    return at & (this.slots.length - 1);
  }
}

export class Terms {
  /** The version of the format, which the readers of certificate and problem both go by. */
  readonly version = new Version();
  readonly datatypes: Datatypes = new Datatypes(this);
  private count = 0;
  private readonly applications = new Applications();
  /** Constants and named symbols. Keyed by text, since V8 hashes only the low word of a bigint. */
  private readonly leaves = new Map<string, Term>();
  /** The sort that a defined operator gives, by its name and the width of its operands. */
  private readonly definedSorts = new Map<string, Sort>();
  readonly true = this.constant(1, 1n);
  readonly false = this.constant(1, 0n);

  /** The value modulo 2^width. */
  constant(width: number, value: bigint): Term {
    const sort = bitVec(width);
    spend(width);
    const label = BigInt.asUintN(width, value);
    return this.leaf(`${width}#${label.toString(16)}`, "constant", sort, label);
  }

  integer(value: bigint): Term {
    return this.leaf(`i#${metered(value).toString(16)}`, "constant", INT, value);
  }

  /** The bit-vector constant that a word spells, if it spells one. */
  literal(word: string): Term | undefined {
    if (word === "true") return this.true;
    if (word === "false") return this.false;
    if (!/^#(b[01]+|x[\da-fA-F]+)$/.test(word)) return undefined;
    const width = (word.length - 2) * (word[1] === "x" ? 4 : 1);
    return this.constant(width, BigInt(`0${word.slice(1)}`));
  }

  symbol(name: string, sort: Sort): Term {
    const op = MEMBER.test(name) && !this.version.isFirst ? "member" : "symbol";
    return this.leaf(`${sort.id}|${name}`, op, sort, name);
  }

  fresh(sort: Sort): Term {
    return new Term(this.count++, "symbol", sort, NONE, NONE);
  }

  bound(index: number, sort: Sort): Term {
    if (index > 0x7fffffff) fail("a bound variable below 2^31", index);
    return this.apply("bound", NONE, [index, sort.id]);
  }

  element(position: number, sort: Sort): Term {
    return this.apply("element", NONE, [position, sort.id]);
  }

  lambda(index: Sort, body: Term): Term {
    return this.apply("lambda", [body], [index.id]);
  }

  /** The variables of as many lambdas, from the outermost, as their body sees them. */
  variables(sorts: readonly Sort[]): Term[] {
    return sorts.map((sort, i) => this.bound(sorts.length - 1 - i, sort));
  }

  /** A lambda for each sort, of which the last is the innermost. */
  lambdas(sorts: readonly Sort[], body: Term): Term {
    return sorts.reduceRight((inner, sort) => this.lambda(sort, inner), body);
  }

  forall(sorts: readonly Sort[], body: Term): Term {
    return sorts.reduceRight((all, sort) => this.apply("forall", [this.lambda(sort, all)]), body);
  }

  apply(op: string, args: readonly Term[], numbers: readonly number[] = NONE): Term {
    return this.applications.find(op, args, numbers) ?? this.create(op, args, numbers);
  }

  /** The body of the defined operator that the term applies, with the term's operands in it. */
  unfold({ op, args }: Term): Term {
    const definition = DEFINITIONS.get(op) ?? fail("a defined operator", op);
    return this.fill(definition, definition.body, args);
  }

  /** A pattern of an entry of the signature, with arguments for the entry's parameters. */
  fill(entry: Entry, pattern: Expression, args: readonly Term[]): Term {
    if (typeof pattern !== "string") {
      const operands = pattern.slice(1).map((item) => this.fill(entry, item, args));
      const op = nameOf(pattern[0]);
      if (op === "modulus") return this.integer(1n << BigInt(widthOf(operands[0].sort)));
      if (op === "int_to_bv") return this.apply(op, operands, [widthOf(args[0].sort)]);
      return this.apply(op, operands);
    }
    if (pattern.startsWith("#i")) return this.integer(decimal(pattern.slice(2)));
    if (entry.parameters.includes(pattern)) return args[entry.parameters.indexOf(pattern)];
    const width = widthOf(args[0].sort);
    return this.constant(width, CONSTANTS[pattern](BigInt(width)));
  }

  private leaf(key: string, op: string, sort: Sort, label: bigint | string): Term {
    const known = this.leaves.get(key);
    if (known) return known;
    keep(2 * key.length);
    const term = new Term(this.count++, op, sort, NONE, NONE, label);
    this.leaves.set(key, term);
    return term;
  }

  private create(op: string, args: readonly Term[], numbers: readonly number[]): Term {
    const operator = CORE.get(op) ?? DEFINITIONS.get(op) ?? fail("an operator", op);
    const isCore = "arity" in operator;
    const arity = isCore ? operator.arity : operator.parameters.length;
    if (args.length !== arity) fail(`${arity} operands for ${op}`, args.length);
    const sorts = args.map((arg) => arg.sort);
    const sort = isCore ? operator.sort(sorts, numbers) : this.definedSort(operator, args, sorts);
    // The name is the table's own copy, and the operands an exact one: both save memory.
    const term = new Term(this.count++, operator.name, sort, args.slice(), numbers);
    for (const arg of args) {
      term.loose = union(term.loose, arg.loose);
      term.hasSymbol ||= arg.hasSymbol;
    }
    if (op === "bound") term.loose = [term];
    if (op === "lambda") term.loose = this.looseOutside(term.loose, sortWithId(numbers[0]));
    this.applications.add(term);
    return term;
  }

  /** A defined operator has the sort of its body, which depends only on the sort of its operands. */
  private definedSort(definition: Entry, args: readonly Term[], sorts: Sort[]): Sort {
    const key = `${definition.name} ${oneWidth(sorts).width}`;
    const sort = this.definedSorts.get(key) ?? this.fill(definition, definition.body, args).sort;
    this.definedSorts.set(key, sort);
    return sort;
  }

  /** A `lambda` binds variable 0, which must have its index sort. The others move down by one. */
  private looseOutside(looseInBody: readonly Term[], indexSort: Sort): Term[] {
    keep(8 * looseInBody.length);
    const outside: Term[] = [];
    for (const { numbers, sort } of looseInBody) {
      if (numbers[0] === 0) sameSort(indexSort, sort);
      else outside.push(this.bound(numbers[0] - 1, sort));
    }
    return outside;
  }
}
