import { fail } from "../support/mismatch";
import { type Expression, nameOf } from "../text/expression";
import { CORE, oneWidth } from "./operators";
import { CONSTANTS, DEFINITIONS, type Entry } from "./signature";
import { bitVec, sameSort, type Sort, sortWithId, widthOf } from "./sorts";

/** A well-sorted term. Terms of the same structure are the same object. */
export class Term {
  /** The loose variables, as the `bound` terms that they would be at the top of this one. */
  loose: readonly Term[] = NONE;
  hasSymbol: boolean;
  /** For the table: comparing hashes saves visiting the operands of the others in a bucket. */
  hash = 0;
  next: Term | undefined = undefined;

  constructor(
    readonly id: number,
    /** An operator, "constant" or "symbol". */
    readonly op: string,
    readonly sort: Sort,
    readonly args: readonly Term[],
    readonly numbers: readonly number[],
    /** The value of a constant, or the name of a declared symbol. */
    readonly label?: bigint | string,
  ) {
    this.hasSymbol = op === "symbol";
  }
}

const NONE: readonly never[] = [];

function hash(op: string, args: readonly Term[], numbers: readonly number[]): number {
  let code = Math.imul(op.charCodeAt(op.length - 1) + 128 * op.length, 0x85ebca6b);
  for (let i = 0; i < args.length; i++) code = Math.imul(code, 0x9e3779b1) ^ args[i].id;
  for (let i = 0; i < numbers.length; i++) code = Math.imul(code, 0x9e3779b1) ^ numbers[i];
  return (code ^ (code >>> 15)) & 0x3fffffff;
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
  const all = new Set(a.concat(b));
  return all.size === a.length ? a : [...all];
}

/** The term store. It builds only well-sorted terms, and simplifies nothing. */
export class Terms {
  private count = 0;
  private buckets = new Array<Term | undefined>(1024).fill(undefined);
  /** Keyed by text, since V8 hashes only the low word of a bigint. */
  private readonly leaves = new Map<string, Term>();
  private readonly definedSorts = new Map<string, Sort>();
  readonly true = this.constant(1, 1n);
  readonly false = this.constant(1, 0n);

  /** The value modulo 2^width. */
  constant(width: number, value: bigint): Term {
    const sort = bitVec(width);
    const label = BigInt.asUintN(width, value);
    return this.leaf(`${width}#${label.toString(16)}`, "constant", sort, label);
  }

  /** The constant that a word spells, if it spells one. */
  literal(word: string): Term | undefined {
    if (word === "true" || word === "false") return this[word];
    if (!/^#(b[01]+|x[\da-fA-F]+)$/.test(word)) return undefined;
    const width = (word.length - 2) * (word[1] === "x" ? 4 : 1);
    return this.constant(width, BigInt(`0${word.slice(1)}`));
  }

  symbol(name: string, sort: Sort): Term {
    return this.leaf(`${sort.id}|${name}`, "symbol", sort, name);
  }

  fresh(sort: Sort): Term {
    return new Term(this.count++, "symbol", sort, NONE, NONE);
  }

  bound(index: number, sort: Sort): Term {
    if (index > 0x7fffffff) fail("a bound variable below 2^31", index);
    return this.apply("bound", NONE, [index, sort.id]);
  }

  lambda(index: Sort, body: Term): Term {
    return this.apply("lambda", [body], [index.id]);
  }

  apply(op: string, args: readonly Term[], numbers: readonly number[] = NONE): Term {
    const code = hash(op, args, numbers);
    for (let term = this.buckets[code & (this.buckets.length - 1)]; term; term = term.next) {
      if (term.hash === code && sameItems(term.args, args) && sameHead(term, op, numbers))
        return term;
    }
    const term = this.create(op, args, numbers);
    term.hash = code;
    if (this.count > this.buckets.length) this.rehash();
    return this.insert(term);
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
      return this.apply(nameOf(pattern[0]), operands);
    }
    if (entry.parameters.includes(pattern)) return args[entry.parameters.indexOf(pattern)];
    const width = widthOf(args[0].sort);
    return this.constant(width, CONSTANTS[pattern](BigInt(width)));
  }

  private leaf(key: string, op: string, sort: Sort, label: bigint | string): Term {
    let term = this.leaves.get(key);
    if (!term) this.leaves.set(key, (term = new Term(this.count++, op, sort, NONE, NONE, label)));
    return term;
  }

  private create(op: string, args: readonly Term[], numbers: readonly number[]): Term {
    const core = CORE.get(op);
    const definition = core ? undefined : (DEFINITIONS.get(op) ?? fail("an operator", op));
    const arity = core?.arity ?? definition!.parameters.length;
    if (args.length !== arity) fail(`${arity} operands for ${op}`, args.length);
    const sorts = args.map((arg) => arg.sort);
    const sort = core?.sort(sorts, numbers) ?? this.definedSort(definition!, args, oneWidth(sorts));
    // The name is the table's own copy, and the operands an exact one: both save memory.
    const term = new Term(this.count++, (core ?? definition!).name, sort, args.slice(), numbers);
    for (const arg of args) {
      term.loose = union(term.loose, arg.loose);
      term.hasSymbol ||= arg.hasSymbol;
    }
    if (op === "bound") term.loose = [term];
    if (op === "lambda") term.loose = this.bind(term.loose, sortWithId(numbers[0]));
    return term;
  }

  private definedSort(definition: Entry, args: readonly Term[], operand: Sort): Sort {
    const key = `${definition.name} ${operand.width}`;
    const sort = this.definedSorts.get(key) ?? this.fill(definition, definition.body, args).sort;
    this.definedSorts.set(key, sort);
    return sort;
  }

  /** What stays loose of a body's variables under a `lambda`, whose own must have its sort. */
  private bind(loose: readonly Term[], index: Sort): Term[] {
    for (const { numbers, sort } of loose) if (numbers[0] === 0) sameSort(index, sort);
    return loose.filter((x) => x.numbers[0] > 0).map((x) => this.bound(x.numbers[0] - 1, x.sort));
  }

  private insert(term: Term): Term {
    const bucket = term.hash & (this.buckets.length - 1);
    term.next = this.buckets[bucket];
    return (this.buckets[bucket] = term);
  }

  private rehash(): void {
    const old = this.buckets;
    this.buckets = new Array<Term | undefined>(4 * old.length).fill(undefined);
    for (let term of old) {
      for (let next; term; term = next) {
        next = term.next;
        this.insert(term);
      }
    }
  }
}
