import type { Named } from "../commands";
import type { Expression, Type } from "../../typed/types";

/** What a name stands for. */
export interface Binding {
  readonly expression: Expression;
  /** How many bound variables were in scope where the expression was built. */
  readonly binders: number;
  /** What the name stood for before. */
  readonly hidden: Binding | undefined;
  /** The expression as it is written under each greater number of bound variables. */
  shifted?: Map<number, Expression>;
}

/** A sort symbol. Its `parameters` are placeholders inside `type`. */
export interface SortDefinition {
  readonly parameters: readonly Type[];
  readonly type: Type;
}

interface Entry {
  readonly name: string;
  readonly role: "symbol" | "definition" | "label" | "sort";
  /** The assertion level at which it was made. */
  readonly level: number;
}

/** The names of a script: declared ones by assertion level, and local ones that hide them. */
export class Scope {
  /** Whether new declarations outlive their assertion level. */
  global = false;
  level = 0;
  private readonly bindings = new Map<string, Binding>();
  private readonly locals = new Map<string, Binding | undefined>();
  private readonly localNames: string[] = [];
  private readonly sorts = new Map<string, SortDefinition>();
  private entries: Entry[] = [];
  /** Global entries stand apart, so that a pop takes time only for what it removes. */
  private globals: Entry[] = [];
  private committed = 0;

  lookUp(name: string): Binding | undefined {
    return (this.localNames.length > 0 && this.locals.get(name)) || this.bindings.get(name);
  }

  sort(name: string): SortDefinition | undefined {
    return this.sorts.get(name);
  }

  isDeclared(name: string): boolean {
    return this.bindings.has(name);
  }

  declare(name: string, role: "symbol" | "definition" | "label", expression: Expression): void {
    this.bindings.set(name, { expression, binders: 0, hidden: undefined });
    this.record(name, role);
  }

  declareSort(name: string, definition: SortDefinition): void {
    this.sorts.set(name, definition);
    this.record(name, "sort");
  }

  bind(name: string, expression: Expression, binders: number): void {
    this.locals.set(name, { expression, binders, hidden: this.locals.get(name) });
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

  rollBack(): void {
    this.localNames.length = 0;
    const entries = this.current();
    while (entries.length > this.committed) this.remove(entries.pop()!);
  }

  /** Forgets what was declared above a level; with -1, all but what is global. */
  popTo(level: number): void {
    const { entries } = this;
    while (entries.length > 0 && entries.at(-1)!.level > level) this.remove(entries.pop()!);
    this.level = Math.max(level, 0);
  }

  reset(): void {
    this.bindings.clear();
    this.sorts.clear();
    this.entries = [];
    this.globals = [];
    this.level = 0;
    this.global = false;
  }

  list(role: "symbol" | "label"): Named[] {
    return [...this.globals, ...this.entries]
      .filter((entry) => entry.role === role)
      .map(({ name }) => ({ name, ...this.bindings.get(name)!.expression }));
  }

  private current(): Entry[] {
    return this.global ? this.globals : this.entries;
  }

  private record(name: string, role: Entry["role"]): void {
    this.current().push({ name, role, level: this.level });
  }

  private remove({ name, role }: Entry): void {
    (role === "sort" ? this.sorts : this.bindings).delete(name);
  }
}
