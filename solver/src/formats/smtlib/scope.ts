/**
 * The names of a script. A declared name lasts until its assertion level is popped, and may be
 * overloaded with several meanings of different types. A local name, from a `let` or a binder,
 * hides the declared ones. Declarations are logged in order, so both a pop and a faulty command are
 * undone by going back through the log.
 */
import type { Expression, Type } from "../../typed/types";
import type { NamedMember } from "./members";
import type { Named } from "../commands";

/** What a name stands for. */
export interface Binding {
  readonly expression: Expression;
  /** How many bound variables were in scope where the expression was built. */
  readonly binders: number;
  /** What the name stood for before. */
  readonly hidden: Binding | undefined;
  /** Counts up from 1 among the meanings of a declared name, and is 0 for a local name. */
  readonly ordinal: number;
  /** The expression as it is written under each greater number of bound variables. */
  shifted?: Map<number, Expression>;
}

/** A sort symbol. Its `parameters` are placeholders inside `type`. */
export interface SortDefinition {
  readonly parameters: readonly Type[];
  readonly type: Type;
}

/** A name whose declaration was passed over, because it needs a theory that tsbtor lacks. */
export type Unread = "unread symbol" | "unread sort";

interface Entry {
  readonly name: string;
  readonly role: "symbol" | "definition" | "label" | "sort" | "member" | Unread;
  readonly member?: NamedMember;
  /** Which of the name's meanings it is, if it stands for a term. */
  readonly binding?: Binding;
  /** The assertion level at which it was made. */
  readonly level: number;
}

const NONE: readonly never[] = [];

export class Scope {
  /** Whether new declarations outlive their assertion level. */
  global = false;
  level = 0;
  /** The latest meaning of each declared name. */
  private readonly bindings = new Map<string, Binding>();
  /** All the meanings of each name that has several. */
  private readonly overloaded = new Map<string, readonly Binding[]>();
  private readonly locals = new Map<string, Binding | undefined>();
  private readonly localNames: string[] = [];
  private readonly sorts = new Map<string, SortDefinition>();
  /** By role and name, the theory that each declaration which was passed over needs. */
  private readonly unread = new Map<string, string[]>();
  /** The constructors, selectors and testers of datatypes. */
  private readonly memberLists = new Map<string, readonly NamedMember[]>();
  private entries: Entry[] = [];
  /** Global entries stand apart, so that a pop takes time only for what it removes. */
  private globals: Entry[] = [];
  private committed = 0;

  lookUp(name: string): Binding | undefined {
    return (this.localNames.length > 0 && this.locals.get(name)) || this.bindings.get(name);
  }

  /** The meanings that declarations and definitions have given to a name. */
  declared(name: string): readonly Binding[] {
    const latest = this.bindings.get(name);
    return latest === undefined ? NONE : (this.overloaded.get(name) ?? [latest]);
  }

  isOverloaded(name: string): boolean {
    return this.overloaded.size > 0 && this.overloaded.has(name);
  }

  nextOrdinal(name: string): number {
    return (this.bindings.get(name)?.ordinal ?? 0) + 1;
  }

  sort(name: string): SortDefinition | undefined {
    return this.sorts.get(name);
  }

  /** The members of datatypes that a name can mean here, beside what it is `declared` as. */
  members(name: string): readonly NamedMember[] {
    if (this.memberLists.size === 0 || this.locals.get(name)) return NONE;
    return this.memberLists.get(name) ?? NONE;
  }

  get hasMembers(): boolean {
    return this.memberLists.size > 0;
  }

  declareMember(name: string, member: NamedMember): void {
    this.memberLists.set(name, [...(this.memberLists.get(name) ?? NONE), member]);
    this.current().push({ name, role: "member", member, level: this.level });
  }

  isDeclared(name: string): boolean {
    if (this.memberLists.has(name)) return true;
    return this.bindings.has(name) || this.unread.has(`unread symbol ${name}`);
  }

  /** The theory for whose lack this name cannot be used here, if there is one. */
  lack(role: Unread, name: string): string | undefined {
    if (this.unread.size === 0) return undefined;
    const isLocal = role === "unread symbol" && this.localNames.length > 0 && this.locals.get(name);
    return isLocal ? undefined : this.unread.get(`${role} ${name}`)?.[0];
  }

  declareUnread(role: Unread, name: string, theory: string): void {
    const key = `${role} ${name}`;
    this.unread.set(key, [...(this.unread.get(key) ?? []), theory]);
    this.record(name, role);
  }

  declare(name: string, role: "symbol" | "definition" | "label", expression: Expression): void {
    const binding = { expression, binders: 0, hidden: undefined, ordinal: this.nextOrdinal(name) };
    if (binding.ordinal > 1) this.overloaded.set(name, [...this.declared(name), binding]);
    this.bindings.set(name, binding);
    this.record(name, role, binding);
  }

  declareSort(name: string, definition: SortDefinition): void {
    this.sorts.set(name, definition);
    this.record(name, "sort");
  }

  bind(name: string, expression: Expression, binders: number): void {
    this.locals.set(name, { expression, binders, hidden: this.locals.get(name), ordinal: 0 });
    this.localNames.push(name);
  }

  /** Ends the scope of the latest local names. */
  unbind(count: number): void {
    for (let i = 0; i < count; i++) {
      const name = this.localNames.pop()!;
      this.locals.set(name, this.locals.get(name)!.hidden);
    }
  }

  /** Starts a command, which `rollBack` can undo. */
  begin(): void {
    this.committed = this.current().length;
    if (this.locals.size > 0) this.locals.clear();
  }

  /** Returns whether the command had declared a name. */
  rollBack(): boolean {
    this.localNames.length = 0;
    const entries = this.current();
    const hasDeclared = entries.length > this.committed;
    while (entries.length > this.committed) this.remove(entries.pop()!);
    return hasDeclared;
  }

  /** Forgets what was declared above a level; with -1, all but what is global. */
  popTo(level: number): void {
    const { entries } = this;
    while (entries.length > 0 && entries.at(-1)!.level > level) this.remove(entries.pop()!);
    this.level = Math.max(level, 0);
  }

  reset(): void {
    this.bindings.clear();
    this.overloaded.clear();
    this.sorts.clear();
    this.memberLists.clear();
    this.unread.clear();
    this.entries = [];
    this.globals = [];
    this.level = 0;
    this.global = false;
  }

  list(role: "symbol" | "label"): Named[] {
    return [...this.globals, ...this.entries]
      .filter((entry) => entry.role === role)
      .map(({ name, binding }) => ({ name, ...binding!.expression }));
  }

  private current(): Entry[] {
    return this.global ? this.globals : this.entries;
  }

  private record(name: string, role: Entry["role"], binding?: Binding): void {
    this.current().push({ name, role, binding, level: this.level });
  }

  private remove({ name, role, binding, member }: Entry): void {
    if (role === "member") {
      const others = this.memberLists.get(name)!.filter((other) => other !== member);
      if (others.length > 0) this.memberLists.set(name, others);
      else this.memberLists.delete(name);
      return;
    }
    if (role === "sort") {
      this.sorts.delete(name);
      return;
    }
    if (role === "unread symbol" || role === "unread sort") {
      const theories = this.unread.get(`${role} ${name}`)!;
      theories.pop();
      if (theories.length === 0) this.unread.delete(`${role} ${name}`);
      return;
    }
    const rest = this.declared(name).filter((other) => other !== binding);
    if (rest.length > 1) this.overloaded.set(name, rest);
    else this.overloaded.delete(name);
    if (rest.length > 0) this.bindings.set(name, rest[rest.length - 1]);
    else this.bindings.delete(name);
  }
}
