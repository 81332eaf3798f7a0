/**
 * What the symbols of an SMT-LIB script stand for.
 *
 * A declared or defined name may be overloaded: it may have several meanings of different types, and
 * each use must fit exactly one. A local name, of a `let` or a binder, hides all of them.
 */
import type { Member } from "../../datatypes/members";
import { fail } from "../../support/mismatch";
import type { Expansion } from "./sort-size";
import { lackTheory } from "./theories";
import { isSameType, type Type, type Typed } from "./types";

export interface Meaning extends Typed {
  /** For a local name: how many variables were in scope when its term was read. */
  readonly depth?: number;
  /** For a `define-fun` with parameters. */
  readonly macro?: Expansion;
}

interface Overload extends Meaning {
  /** Counts up from 1 among the meanings of one name. */
  readonly ordinal: number;
}

/** Undoes the declaration that gave it. */
export type Forget = () => void;

const CORE = new Set("true false not and or xor => = distinct ite".split(" "));
const NONE: readonly never[] = [];

/** For each name, a list of things from the earliest to the latest. */
class Lists<T> {
  private readonly lists = new Map<string, T[]>();

  get(name: string): readonly T[] {
    return this.lists.get(name) ?? NONE;
  }

  add(name: string, item: T): Forget {
    const list = this.lists.get(name) ?? [];
    if (list.length === 0) this.lists.set(name, list);
    list.push(item);
    return () => list.splice(list.lastIndexOf(item), 1);
  }
}

export function failAsDeclared(name: string): never {
  fail("a new name", `${name}, which is already declared`);
}

export class Names {
  private readonly declared = new Lists<Overload>();
  /** The declarations that were passed over for a theory that we lack. */
  private readonly unread = new Lists<true>();
  /** The constructors, selectors and testers of datatypes. */
  private readonly memberLists = new Lists<Member>();
  /** The names of a `let` or a binder. It is replaced when a term is not read to its end. */
  private locals = new Lists<Meaning>();

  meanings(name: string): readonly Meaning[] {
    const local = this.locals.get(name).at(-1);
    if (local) return [local];
    if (this.unread.get(name).length > 0) lackTheory(`${name}, whose declaration needs another`);
    return this.declared.get(name);
  }

  /** The members that the name can mean here, beside its `meanings`. */
  members(name: string): readonly Member[] {
    const members = this.memberLists.get(name);
    return members.length > 0 && this.locals.get(name).length > 0 ? NONE : members;
  }

  isDeclared(name: string): boolean {
    return [this.declared, this.unread, this.memberLists].some((all) => all.get(name).length > 0);
  }

  /**
   * The kernel's name for the symbol that is declared next under this name. Two types can share a
   * sort of the kernel, as `Bool` and `(_ BitVec 1)` do, so overloads need names of their own. A
   * backslash keeps those apart from every name that a script can declare.
   */
  symbolName(name: string): string {
    if (name.includes("\\")) fail("a name without a backslash", name);
    const ordinal = this.nextOrdinal(name);
    return ordinal === 1 ? name : `${name}\\${ordinal}`;
  }

  declare(name: string, { term, type, macro }: Meaning): Forget {
    const isRepeated = this.declared.get(name).some((other) => isSameType(other.type, type));
    if (CORE.has(name) || isRepeated) failAsDeclared(name);
    return this.declared.add(name, { term, type, macro, ordinal: this.nextOrdinal(name) });
  }

  declareMember(name: string, member: Member): Forget {
    if (CORE.has(name)) failAsDeclared(name);
    if (name.includes("\\")) fail("a name without a backslash", name);
    return this.memberLists.add(name, member);
  }

  /** Has every use of the name refused. */
  declareUnread(name: string): Forget {
    return CORE.has(name) ? failAsDeclared(name) : this.unread.add(name, true);
  }

  bind(name: string, meaning: Meaning): Forget {
    return this.locals.add(name, meaning);
  }

  unbindAll(): void {
    this.locals = new Lists();
  }

  private nextOrdinal(name: string): number {
    return (this.declared.get(name).at(-1)?.ordinal ?? 0) + 1;
  }
}

/** The one meaning whose type fits. If there is only one, its user says why it does not fit. */
export function choose(
  name: string,
  meanings: readonly Meaning[],
  fits: (type: Type) => boolean,
): Meaning {
  if (meanings.length === 1) return meanings[0];
  const fitting = meanings.filter((meaning) => fits(meaning.type));
  if (fitting.length !== 1) fail(`one meaning of ${name} that fits here`, fitting.length);
  return fitting[0];
}
