/**
 * Reads `declare-datatype` and `declare-datatypes`, in the standard's form and in z3's older one.
 *
 * The datatypes of one command may mention each other in any order. So a first pass takes the names
 * and skips the fields' sorts, and those are read afterwards, each datatype after the ones that it
 * mentions. What is left over is recursive. It is passed over, like a datatype with a field of a theory
 * that tsbtor lacks, and only its use is an error: generated scripts declare many that they never use.
 */
import { type DatatypeDeclaration, type Type, type Types } from "../../typed/types";
import { excerpt } from "../text/source";
import { Lexer, Token } from "./lexer";
import { declareMembers, testerName } from "./members";
import type { Scope } from "./scope";
import { SortReader } from "./sorts";
import { shown } from "./symbols";
import { MissingTheory } from "./theories";

/** How deep datatypes may lie in each other's fields. It bounds every recursion on them. */
const MAX_DEPTH = 128;
const MAX_FIELDS = 2000;
const RECURSION = "recursive datatypes";

/** A constructor as the first pass finds it. `start` is where a field's sort stands. */
interface DraftVariant {
  readonly name: string;
  readonly fields: { readonly name: string; readonly start: number }[];
}

interface Draft {
  readonly name: string;
  readonly parameters: readonly string[];
  readonly variants: DraftVariant[];
  /** The words in the fields' sorts, other than parameters. */
  readonly mentions: Set<string>;
}

/** What the reader of commands does for this one. Each takes the current token. */
export interface NameChecks {
  newSort(): string;
  newMember(): string;
}

export class DatatypeReader {
  /** How many datatypes of each name have been declared, in any scope. */
  private readonly counts = new Map<string, number>();
  /** The names of the present command's sorts. */
  private readonly names = new Set<string>();

  constructor(
    private readonly lexer: Lexer,
    private readonly scope: Scope,
    private readonly types: Types,
    private readonly checks: NameChecks,
  ) {}

  /** Reads the rest of the command. */
  read(several: boolean): void {
    const { lexer } = this;
    this.names.clear();
    const drafts = several ? this.drafts() : [this.single()];
    lexer.close("the declaration");
    const declared: DatatypeDeclaration[] = [];
    for (let waiting = drafts; waiting.length > 0;) {
      const names = new Set(waiting.map(({ name }) => name));
      const isReady = ({ mentions }: Draft): boolean => ![...mentions].some((it) => names.has(it));
      const ready = waiting.filter(isReady);
      for (const draft of ready) declared.push(...this.declare(draft));
      if (ready.length === 0) for (const draft of waiting) this.passOver(draft, RECURSION);
      waiting = ready.length === 0 ? [] : waiting.filter((draft) => !isReady(draft));
    }
    // A faulty command has no effect, so nothing is counted before all is read.
    for (const { name, ordinal } of declared) this.counts.set(name, ordinal);
  }

  private single(): Draft {
    this.lexer.next();
    const name = this.sortName();
    this.lexer.next();
    return this.body(name);
  }

  /** The two lists of `declare-datatypes`. In the older form, the first has the parameters of all. */
  private drafts(): Draft[] {
    const { lexer } = this;
    lexer.open("the sorts");
    if (lexer.next() !== Token.Open) return this.olderDrafts(this.parameters());
    const heads: [name: string, arity: number][] = [];
    for (; lexer.token !== Token.Close; lexer.next()) {
      this.expectOpen("a sort and its arity in parentheses");
      lexer.next();
      const name = this.sortName();
      lexer.next();
      heads.push([name, lexer.numeral("an arity")]);
      lexer.close("the arity");
    }
    lexer.open("the datatypes");
    const drafts = heads.map(([name, arity]) => {
      lexer.next();
      const draft = this.body(name);
      const { length } = draft.parameters;
      if (length === arity) return draft;
      throw lexer.error(`${excerpt(name)} has the arity ${arity}, but ${length} parameters`);
    });
    lexer.close("the datatypes");
    return drafts;
  }

  private olderDrafts(parameters: readonly string[]): Draft[] {
    const { lexer } = this;
    const drafts: Draft[] = [];
    lexer.open("the datatypes");
    while (lexer.next() !== Token.Close) {
      this.expectOpen("a datatype in parentheses");
      lexer.next();
      const name = this.sortName();
      lexer.next();
      drafts.push(this.variants(name, parameters));
    }
    return drafts;
  }

  /** A list of constructors, perhaps under `par`. */
  private body(name: string): Draft {
    const { lexer } = this;
    this.expectOpen(`the constructors of ${excerpt(name)} in parentheses`);
    lexer.next();
    if (!lexer.is("par")) return this.variants(name, []);
    lexer.open("the parameters");
    lexer.next();
    const parameters = this.parameters();
    lexer.open("the constructors");
    lexer.next();
    const draft = this.variants(name, parameters);
    lexer.close("the constructors");
    return draft;
  }

  /** The names from the current token up to a closing parenthesis. */
  private parameters(): string[] {
    const { lexer } = this;
    const names = new Set<string>();
    for (; lexer.token !== Token.Close; lexer.next()) this.add(names, lexer.name("a parameter"));
    return [...names];
  }

  /** The constructors from the current token up to a closing parenthesis. */
  private variants(name: string, parameters: readonly string[]): Draft {
    const { lexer, checks } = this;
    const draft: Draft = { name, parameters, variants: [], mentions: new Set() };
    const [constructors, selectors] = [new Set<string>(), new Set<string>()];
    for (; lexer.token !== Token.Close; lexer.next()) {
      const isList = lexer.token === Token.Open;
      if (isList) lexer.next();
      const variant: DraftVariant = {
        name: this.add(constructors, checks.newMember()),
        fields: [],
      };
      while (isList && lexer.next() !== Token.Close) {
        this.expectOpen("a selector and its sort in parentheses");
        if (variant.fields.length === MAX_FIELDS) {
          throw lexer.error(`a constructor has more fields than the limit of ${MAX_FIELDS}`);
        }
        lexer.next();
        const selector = this.add(selectors, checks.newMember());
        variant.fields.push({ name: selector, start: this.skipSort(draft.mentions) });
        lexer.close("the sort of the selector");
      }
      draft.variants.push(variant);
    }
    if (draft.variants.length === 0) throw lexer.unexpected("a constructor");
    for (const parameter of parameters) draft.mentions.delete(parameter);
    return draft;
  }

  /** Moves past the next sort, notes its words, and tells where it starts. */
  private skipSort(mentions: Set<string>): number {
    const { lexer } = this;
    const { depth, end } = lexer;
    do {
      const token = lexer.next();
      const isBroken = token === Token.End || token === Token.Invalid || lexer.depth < depth;
      if (isBroken) throw lexer.unexpected("a sort");
      if (token === Token.Symbol) mentions.add(lexer.name());
    } while (lexer.depth > depth);
    return end;
  }

  /** Reads the fields' sorts and declares the datatype, unless it has to be passed over. */
  private declare(draft: Draft): DatatypeDeclaration[] {
    const { scope, types } = this;
    const { name } = draft;
    const byName = new Map(draft.parameters.map((it) => [it, types.parameter(it)]));
    const again = new Lexer(this.lexer.source);
    const sorts = new SortReader(again, scope, types);
    const sortAt = (start: number): Type => {
      again.end = start;
      again.next();
      return sorts.read(byName);
    };
    let variants: DatatypeDeclaration["variants"];
    try {
      variants = draft.variants.map((variant) => ({
        name: variant.name,
        fields: variant.fields.map((field) => ({ name: field.name, type: sortAt(field.start) })),
      }));
    } catch (error) {
      if (!(error instanceof MissingTheory)) throw error;
      return this.passOver(draft, error.theory);
    }
    const parameters = [...byName.values()];
    const ordinal = (this.counts.get(name) ?? 0) + 1;
    const declaration = types.datatypeDeclaration(name, ordinal, parameters, variants);
    if (declaration.depth > MAX_DEPTH) {
      return this.passOver(draft, `datatypes nested more than ${MAX_DEPTH} deep`);
    }
    scope.declareSort(name, { parameters, type: types.instance(declaration, parameters) });
    declareMembers(scope, declaration);
    return [declaration];
  }

  /** Has every use of a datatype and of its members refused. */
  private passOver(draft: Draft, theory: string): never[] {
    const { scope } = this;
    scope.declareUnread("unread sort", draft.name, theory);
    for (const { name, fields } of draft.variants) {
      for (const each of [name, testerName(name), ...fields.map((field) => field.name)]) {
        scope.declareUnread("unread symbol", each, theory);
      }
    }
    return [];
  }

  private sortName(): string {
    return this.add(this.names, this.checks.newSort());
  }

  private add(names: Set<string>, name: string): string {
    if (name.includes("\\")) throw this.lexer.error(`the name ${shown(name)} holds a backslash`);
    if (names.has(name)) throw this.lexer.error(`${shown(name)} is listed twice`);
    names.add(name);
    return name;
  }

  private expectOpen(what: string): void {
    if (this.lexer.token !== Token.Open) throw this.lexer.unexpected(what);
  }
}
