// Reads the commands of an SMT-LIB 2 script, and turns them into events. Terms and sorts have
// readers of their own. What is kept here is the stack of scopes, with the names that each declared.
import { Declaration, type Draft, draftOf, draftsOf, inOrder } from "../../datatypes/declarations";
import { membersOf, testerName } from "../../datatypes/members";
import { fail, Mismatch } from "../../support/mismatch";
import type { Term, Terms } from "../../term/terms";
import type { Place } from "../../text/bytes";
import { describe, type Expression, itemsOf, nameOf, readExpression } from "../../text/expression";
import { CLOSE, END, OPEN, type Scanner } from "../../text/scanner";
import type { Event, Problem } from "../events";
import { declaredConstructor } from "./declared";
import { isFaultToAll } from "./faults";
import { failAsDeclared, type Forget, type Meaning } from "./names";
import { expectStandardMeaning, expectStandardTactic } from "./options";
import { SortReader, UNREAD } from "./sorts";
import { TermReader } from "./terms";
import { hasOnlyReals, MissingTheory } from "./theories";
import { BOOLEAN, type Constructor, expectType, INTEGER, type Type } from "./types";

/** Commands that only ask or inform. Whether they are well formed makes no difference to an answer. */
const WITHOUT_EFFECT = /^(get-.+|echo|eval)$/;

/** One open scope. */
class Level {
  /** For each name that the scope declared, the function that forgets it. */
  readonly forgetters: Forget[] = [];
  /** The symbols and sorts that the scope declared, which go into `reserved` if names become global. */
  readonly claims: string[] = [];
  /** The equations of global recursive functions, which must be asserted again when it closes. */
  readonly globalEquations: Term[] = [];
}

export class ScriptReader {
  private sorts!: SortReader;
  private reader!: TermReader;
  private levels!: Level[];
  /** The value of `:global-declarations`: whether new names outlive their scope. */
  private isGlobal = false;
  /**
   * The symbols that were in scope when names became global. A global definition may mention one
   * after it is forgotten, and a new symbol of its name would be taken for it. Likewise for sorts.
   */
  private readonly reserved = new Set<string>();
  /**
   * Whether all solvers have the same scopes and names as we do. If not, what is a fault here may be
   * none to them, and no command is skipped. z3 keeps its scopes and names through `reset-assertions`,
   * never turns `:global-declarations` off, and declares further functions with each datatype.
   */
  private isCommonGround = true;
  /** How many names have been declared, defined or given by `:named`. */
  private nameCount = 0;
  /** How many datatypes of each name have been declared, in any scope. */
  private readonly datatypeCounts = new Map<string, number>();

  /** @param sortPrefix Stands before each declared sort's name, and is no part of it. */
  constructor(
    private readonly scanner: Scanner,
    private readonly terms: Terms,
    private readonly sortPrefix = "",
  ) {
    this.forgetEverything();
  }

  *events(): Problem {
    const { scanner } = this;
    while (scanner.peek() !== END) {
      const place = scanner.open();
      const name = scanner.atom();
      yield* this.command(name, place);
      scanner.mark = place;
      scanner.expect(CLOSE);
      if (name === "exit") return scanner.leave();
    }
  }

  /** Reads a command up to its closing bracket. */
  private command(name: string, place: Place): Iterable<Event> {
    const { scanner } = this;
    const { line } = place;
    const formula = (): Term => this.formula(place);
    if (name === "assert") return this.assertion(place);
    if (name === "maximize" || name === "minimize") return this.objective(name, place);
    if (name === "define-fun-rec") return this.recursion(line, false);
    if (name === "define-funs-rec") return this.recursion(line, true);
    if (name === "check-sat") return this.check(line, scanner.items(formula));
    if (name === "check-sat-assuming") return this.check(line, scanner.list(formula));
    if (name === "check-sat-using") return this.checkUsing(line);
    if (name === "push") return this.push(line);
    if (name === "pop") return this.pop(line);
    if (name === "reset") return this.reset(line);
    if (name === "reset-assertions") return this.resetAssertions(line);
    this.commandWithoutEvent(name);
    return [];
  }

  private commandWithoutEvent(command: string): void {
    const { scanner, sorts, reader } = this;
    if (command === "declare-fun" || command === "declare-const") {
      this.declareUnlessForeign((name) => {
        const parameters = command === "declare-fun" ? scanner.list(() => sorts.read()) : [];
        this.declare(name, parameters, sorts.read());
      });
    } else if (command === "define-fun" || command === "define-const") {
      this.declareUnlessForeign((name) => {
        this.bind(name, reader.defined(command === "define-fun" ? this.expression() : []));
      });
    } else if (command === "declare-sort") {
      this.declareSort(nameOf(scanner.atom()));
    } else if (command === "define-sort") {
      const name = nameOf(scanner.atom());
      const parameters = scanner.list(() => nameOf(scanner.atom()));
      const define = (): void => this.bindSort(name, sorts.defined(parameters, this.expression()));
      if (this.isPassedOver(define)) this.bindSort(name, UNREAD);
    } else if (command === "declare-datatype" || command === "declare-datatypes") {
      const first = this.expression();
      const second = this.expression();
      const isOne = command === "declare-datatype";
      this.declareDatatypes(isOne ? [draftOf(first, second)] : draftsOf(first, second));
    } else if (command === "set-logic") {
      if (hasOnlyReals(nameOf(scanner.atom()))) reader.hasRealNumerals = true;
    } else if (command === "set-option") {
      this.option();
    } else if (command === "set-info" || WITHOUT_EFFECT.test(command)) {
      if (command === "set-info") this.keyword();
      scanner.items(this.expression);
    } else if (command !== "exit") {
      fail("a command", command);
    }
  }

  private readonly expression = (): Expression => readExpression(this.scanner);

  private declareUnlessForeign(declare: (name: string) => void): void {
    const name = nameOf(this.scanner.atom());
    if (this.isPassedOver(() => declare(name))) this.atPop(this.reader.names.declareUnread(name));
  }

  /** Reads the rest of a declaration or a definition, or skips it if it needs a theory that we lack. */
  private isPassedOver(read: () => void): boolean {
    const { nameCount } = this;
    try {
      read();
      return false;
    } catch (fault) {
      if (!(fault instanceof MissingTheory)) throw fault;
      // `:named` declares a name of its own, whose uses could not be refused.
      if (this.nameCount > nameCount) throw fault;
      if (this.scanner.skipToDepth(1, ":named")) throw fault;
      this.reader.abandonTerm();
      return true;
    }
  }

  private formula(place: Place): Term {
    const { term, type } = this.reader.read();
    this.scanner.mark = place;
    expectType(BOOLEAN, type);
    return term;
  }

  private *assertion(place: Place): Problem {
    const { scanner, nameCount } = this;
    try {
      yield { kind: "assert", line: place.line, term: this.formula(place) };
    } catch (fault) {
      if (!(fault instanceof Mismatch) || !this.isCommonGround) throw fault;
      if (!isFaultToAll(fault, this.reader)) throw fault;
      // A solver keeps a name that `:named` gave before the fault, or in a text that we passed over.
      if (this.nameCount > nameCount || scanner.hasUnreadName) throw fault;
      yield* refused(place.line, fault);
      scanner.skipToDepth(1);
      this.reader.abandonTerm();
    }
  }

  private objective(kind: "maximize" | "minimize", place: Place): Event[] {
    const { term, type } = this.reader.read();
    this.scanner.mark = place;
    if (type.kind === "vector" || type === INTEGER) return [{ kind, line: place.line, term }];
    return fail("a bit-vector or an integer as the objective", type.text);
  }

  /** Assumptions are assertions in a scope of their own. */
  private *check(line: number, assumptions: readonly Term[]): Problem {
    if (assumptions.length > 0) yield { kind: "push", line };
    for (const term of assumptions) yield { kind: "assert", line, term };
    yield { kind: "check", line, sizeMatters: this.reader.sortSize.matters };
    if (assumptions.length > 0) yield { kind: "pop", line };
  }

  private checkUsing(line: number): Problem {
    expectStandardTactic([this.expression(), ...this.scanner.items(this.expression)]);
    return this.check(line, []);
  }

  /** As the standard has it, each function is declared, and asserted to equal its body everywhere. */
  private *recursion(line: number, isList: boolean): Problem {
    const { scanner } = this;
    const heads = isList
      ? itemsOf(this.expression())
      : [Array.from({ length: 3 }, this.expression)];
    if (heads.length === 0) fail("a function", "none");
    const signatures = heads.map((head) => {
      const [name, parameters, sort] = itemsOf(head, 3);
      const types = itemsOf(parameters).map((item) => this.sorts.read(itemsOf(item, 2)[1]));
      const result = this.sorts.read(sort);
      return { symbol: this.declare(nameOf(name), types, result), parameters, result };
    });
    if (isList) scanner.expect(OPEN);
    for (const { symbol, parameters, result } of signatures) {
      const term = this.reader.equation(symbol, parameters, result);
      if (this.isGlobal) this.innermost.globalEquations.push(term);
      yield { kind: "assert", line, term };
    }
    if (isList) scanner.expect(CLOSE);
  }

  private levelCount(): number {
    return this.scanner.peek() === CLOSE ? 1 : this.scanner.natural();
  }

  private *push(line: number): Problem {
    for (let left = this.levelCount(); left > 0; left--) {
      this.levels.push(new Level());
      yield { kind: "push", line };
    }
  }

  private *pop(line: number): Problem {
    const count = this.levelCount();
    if (count >= this.levels.length) {
      const fault = new Mismatch("a scope to pop", "none");
      if (!this.isCommonGround) throw fault;
      return yield* refused(line, fault);
    }
    const closed = this.levels.splice(this.levels.length - count);
    for (let left = count; left > 0; left--) yield { kind: "pop", line };
    yield* this.leave(closed, line);
  }

  private reset(line: number): Event[] {
    this.forgetEverything();
    return [{ kind: "reset", line }];
  }

  private *resetAssertions(line: number): Problem {
    const closed = this.levels;
    this.levels = [new Level()];
    this.isCommonGround = false;
    yield { kind: "reset", line };
    yield* this.leave(closed, line);
  }

  /** Forgets the names of scopes that have been closed, and restates what outlives them. */
  private *leave(closed: readonly Level[], line: number): Problem {
    for (const level of closed) {
      for (const forget of level.forgetters) forget();
      for (const term of level.globalEquations) {
        this.innermost.globalEquations.push(term);
        yield { kind: "assert", line, term };
      }
    }
  }

  private forgetEverything(): void {
    this.sorts = new SortReader(this.scanner, this.terms.version);
    this.reader = new TermReader(this.scanner, this.terms, this.sorts, this.bind.bind(this));
    this.levels = [new Level()];
    this.reserved.clear();
    this.setGlobal(false);
  }

  private keyword(): string {
    const word = this.scanner.atom();
    return word.startsWith(":") ? word : fail("a keyword", word);
  }

  private option(): void {
    const keyword = this.keyword();
    const value = this.expression();
    expectStandardMeaning(keyword, value);
    if (keyword !== ":global-declarations") return;
    if (value !== "true" && value !== "false") fail("true or false", describe(value));
    this.setGlobal(value === "true");
  }

  private setGlobal(isGlobal: boolean): void {
    if (this.isGlobal && !isGlobal) this.isCommonGround = false;
    this.isGlobal = isGlobal;
    if (!isGlobal) return;
    for (const name of this.levels.flatMap((level) => level.claims)) this.reserved.add(name);
  }

  private get innermost(): Level {
    return this.levels[this.levels.length - 1];
  }

  private declare(name: string, parameters: readonly Type[], result: Type): Term {
    this.claim("symbol", name);
    const meaning = this.reader.symbol(name, parameters, result);
    this.bind(name, meaning);
    return meaning.term;
  }

  private claim(kind: "symbol" | "sort", name: string): void {
    const key = `${kind} ${name}`;
    if (this.reserved.has(key)) fail("a name that was not in use before names became global", name);
    if (!this.isGlobal) this.innermost.claims.push(key);
  }

  private bind(name: string, meaning: Meaning): void {
    this.nameCount++;
    this.atPop(this.reader.names.declare(name, meaning));
  }

  private declareSort(name: string): void {
    const { version } = this.terms;
    const arity = this.scanner.peek() === CLOSE ? 0 : this.scanner.natural();
    if (!version.readsSortsAsBits) this.claim("sort", name);
    this.bindSort(name, declaredConstructor(name.slice(this.sortPrefix.length), arity, version));
  }

  private declareDatatypes(drafts: readonly Draft[]): void {
    this.terms.version.requireSecond("a datatype");
    this.isCommonGround = false;
    const [plain, recursive] = inOrder(drafts);
    for (const draft of recursive) this.passOver(draft);
    for (const draft of plain) {
      if (this.isPassedOver(() => this.declareDatatype(draft))) this.passOver(draft);
    }
  }

  private declareDatatype(draft: Draft): void {
    const ordinal = (this.datatypeCounts.get(draft.name) ?? 0) + 1;
    const declaration = new Declaration(this.terms, draft, ordinal, this.sorts);
    this.datatypeCounts.set(draft.name, ordinal);
    this.bindSort(draft.name, declaration);
    for (const [name, member] of membersOf(declaration)) {
      this.atPop(this.reader.names.declareMember(name, member));
    }
  }

  /** Has every use of a datatype and of its members refused. */
  private passOver(draft: Draft): void {
    this.bindSort(draft.name, UNREAD);
    for (const { name, fields } of draft.variants) {
      for (const each of [name, testerName(name), ...fields.map((field) => field.name)]) {
        this.atPop(this.reader.names.declareUnread(each));
      }
    }
  }

  private bindSort(name: string, definition: Constructor | typeof UNREAD): void {
    const { names } = this.sorts;
    if (names.has(name)) failAsDeclared(name);
    names.set(name, definition);
    this.atPop(() => names.delete(name));
  }

  private atPop(forget: Forget): void {
    if (!this.isGlobal) this.innermost.forgetters.push(forget);
  }
}

/** Offers a faulty command to be skipped. Unless the certificate takes the offer, the fault stands. */
function* refused(line: number, fault: Mismatch): Problem {
  let isSkipped = false;
  yield { kind: "refused", line, skip: () => (isSkipped = true) };
  if (!isSkipped) throw fault;
}
