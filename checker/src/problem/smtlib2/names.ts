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

const CORE = new Set("true false not and or xor => = distinct ite".split(" "));
const NONE: readonly never[] = [];

export class Names {
  private readonly declared = new Map<string, readonly Overload[]>();
  /** For each local name, its meanings from the outermost to the innermost. */
  private readonly locals = new Map<string, Meaning[]>();
  /** For each name, how many of its declarations were passed over for a theory that we lack. */
  private readonly unread = new Map<string, number>();
  /** The constructors, selectors and testers of datatypes. */
  private readonly memberLists = new Map<string, readonly Member[]>();

  meanings(name: string): readonly Meaning[] {
    const local = this.locals.get(name)?.at(-1);
    if (local) return [local];
    if (this.unread.get(name)) lackTheory(`${name}, whose declaration needs another`);
    return this.overloads(name);
  }

  /** The members that the name can mean here, beside its `meanings`. */
  members(name: string): readonly Member[] {
    if (this.memberLists.size === 0 || this.locals.get(name)?.length) return NONE;
    return this.memberLists.get(name) ?? NONE;
  }

  /** Adds a member, and returns the function that removes it. */
  declareMember(name: string, member: Member): () => void {
    if (CORE.has(name)) fail("a new name", `${name}, which is already declared`);
    if (name.includes("\\")) fail("a name without a backslash", name);
    const lists = this.memberLists;
    lists.set(name, [...(lists.get(name) ?? NONE), member]);
    return () =>
      lists.set(
        name,
        lists.get(name)!.filter((other) => other !== member),
      );
  }

  isDeclared(name: string): boolean {
    if (this.memberLists.get(name)?.length) return true;
    return this.declared.has(name) || Boolean(this.unread.get(name));
  }

  /**
   * The kernel's name for the symbol that is declared next under this name. Two types can share a
   * sort of the kernel, so overloads need names of their own. A backslash keeps those apart from
   * every name that a script can declare.
   */
  symbolName(name: string): string {
    if (name.includes("\\")) fail("a name without a backslash", name);
    const ordinal = this.nextOrdinal(name);
    return ordinal === 1 ? name : `${name}\\${ordinal}`;
  }

  /** Adds a meaning, and returns the function that removes it. */
  declare(name: string, meaning: Meaning): () => void {
    const others = this.overloads(name);
    if (CORE.has(name) || others.some((other) => isSameType(other.type, meaning.type))) {
      fail("a new name", `${name}, which is already declared`);
    }
    const overload = { ...meaning, ordinal: this.nextOrdinal(name) };
    this.declared.set(name, [...others, overload]);
    return () => {
      const rest = this.overloads(name).filter((other) => other !== overload);
      if (rest.length > 0) this.declared.set(name, rest);
      else this.declared.delete(name);
    };
  }

  /** Has every use of the name refused, and returns the function that ends that. */
  declareUnread(name: string): () => void {
    if (CORE.has(name)) fail("a new name", `${name}, which is already declared`);
    this.unread.set(name, (this.unread.get(name) ?? 0) + 1);
    return () => this.unread.set(name, this.unread.get(name)! - 1);
  }

  bind(name: string, meaning: Meaning): void {
    const outer = this.locals.get(name);
    if (outer) outer.push(meaning);
    else this.locals.set(name, [meaning]);
  }

  unbind(name: string): void {
    this.locals.get(name)!.pop();
  }

  unbindAll(): void {
    this.locals.clear();
  }

  private overloads(name: string): readonly Overload[] {
    return this.declared.get(name) ?? NONE;
  }

  private nextOrdinal(name: string): number {
    return (this.overloads(name).at(-1)?.ordinal ?? 0) + 1;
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
