// Rewrites a benchmark of SMT-LIB 1.2 as the script of SMT-LIB 2 that means the same. The versions
// differ in notation only, so this checks the grammar and leaves sorts and scopes to the script's
// reader. A name that the file introduces is put in bars, where it cannot be a word of version 2.
import { IntList } from "../../support/int-list";
import { fail } from "../../support/mismatch";
import { run, type Task } from "../../support/task";
import type { Place } from "../../text/bytes";
import { isOperator } from "../smtlib2/integers";
import { END_OF_FILE, QUOTATION, type Tokens } from "./tokens";

/** The operators that version 2 renamed. */
export const RENAMED: ReadonlyMap<string, string> = new Map([
  ["implies", "=>"],
  ["iff", "="],
  ["if_then_else", "ite"],
]);

/** Beside these and the constants, a file may give any name a meaning of its own. */
const RESERVED = new Set([
  ..."let flet forall exists not and or xor distinct".split(" "),
  ...RENAMED.keys(),
  ...RENAMED.values(),
]);

/** Version 2 does not let a function of such a name head a list, so `select` applies it. */
const NEW_KEYWORDS = new Set(["_", "!", "as", "lambda", "match"]);

/** This keeps the sorts of the file apart from those that version 2 has built in. */
export const SORT_PREFIX = "sort ";

function declared(sort: string): string {
  return `|${SORT_PREFIX}${sort}|`;
}

/** The sorts that a logic has without a declaration. The first three are like declared sorts. */
const SORTS_OF_LOGIC: ReadonlyMap<string, string> = new Map([
  ["QF_UF U", declared("U")],
  ["QF_AX Index", declared("Index")],
  ["QF_AX Element", declared("Element")],
  ["QF_AX Array", `(Array ${declared("Index")} ${declared("Element")})`],
  ["QF_ALIA Array", "(Array Int Int)"],
  ["QF_AUFLIA Array", "(Array Int Int)"],
  ["AUFLIA Array", "(Array Int Int)"],
]);
const PREDECLARED = ["U", "Index", "Element"];

/** After any other attribute a name is refused, as it may be the formula of a mistyped `:formula`. */
const DESCRIPTIVE = /^:(logic|status|category|difficulty|source|notes)$/;

const LINES_A_PIECE = 4096;

function isName(token: string): boolean {
  return token !== QUOTATION && token !== END_OF_FILE && !/^[():#\d]/.test(token);
}

const NUMERAL = /^\d+$/;

function startsTerm(token: string): boolean {
  return token === "(" || isName(token) || NUMERAL.test(token);
}

/** The constant that a word spells, in the notation of version 2. */
function constantOf(word: string): string | undefined {
  if (word === "true" || word === "false" || NUMERAL.test(word)) return word;
  if (word === "bit0" || word === "bit1") return word.replace("bit", "#b");
  if (/^bvbin[01]+$/.test(word)) return word.replace("bvbin", "#b");
  if (/^bvhex[\da-fA-F]+$/.test(word)) return word.replace("bvhex", "#x");
  const [, value, width] = /^bv(\d+)\[(\d+)\]$/.exec(word) ?? [];
  return value === undefined ? undefined : `(_ bv${value} ${width})`;
}

export class Translation {
  /** The script. Each of its lines stems from one token of the file. */
  readonly pieces: string[] = [];
  private unjoined: string[] = [];
  /** For each line of the script, the line and the column of that token. */
  private readonly origins = new IntList();
  private readonly sorts = new Set<string>();
  private readonly symbols = new Set<string>();
  /** The symbols, and the variables of any `let` or quantifier so far. */
  private readonly names = new Set<string>();
  private logic = "";

  constructor(private readonly tokens: Tokens) {}

  /** The place in the file from which a line of the script stems. */
  origin(line: number): Place {
    const { items, length } = this.origins;
    const at = Math.min(2 * line, length) - 2;
    return { line: items[at], column: items[at + 1] };
  }

  benchmark(): void {
    const { tokens } = this;
    tokens.expect("(");
    tokens.expect("benchmark");
    const name = tokens.take();
    if (!isName(name) && !/^\d/.test(name)) fail("the name of the benchmark", name);
    for (const sort of PREDECLARED) this.emit(`(declare-sort ${declared(sort)} 0)`);
    while (!tokens.accept(")")) this.attribute(tokens.take());
    this.emit("(check-sat)");
    tokens.expect(END_OF_FILE);
    this.endPiece();
  }

  private attribute(keyword: string): void {
    const { tokens } = this;
    if (keyword[0] !== ":") fail("an attribute", keyword);
    if (keyword === ":formula" || keyword === ":assumption") {
      this.emit("(assert");
      run(this.term());
      this.emit(")");
    } else if (keyword === ":extrasorts") {
      for (tokens.expect("("); !tokens.accept(")");) this.declareSort();
    } else if (keyword === ":extrafuns" || keyword === ":extrapreds") {
      for (tokens.expect("("); !tokens.accept(")");) this.declare(keyword === ":extrapreds");
    } else if (tokens.peek()[0] !== ":" && tokens.peek() !== ")") {
      const value = tokens.take();
      const isRemark = value === QUOTATION || /^\d/.test(value);
      if (!isRemark && !(DESCRIPTIVE.test(keyword) && isName(value))) {
        fail("a known attribute and its value", `${keyword} ${value}`);
      }
      if (keyword !== ":logic") return;
      this.logic = value;
      this.emit(`(set-logic |${value}|)`);
    }
  }

  private declareSort(): void {
    const name = this.name("a sort");
    if (/^(BitVec|Array)\[/.test(name) || this.sorts.has(name)) fail("a new name", name);
    this.sorts.add(name);
    if (!PREDECLARED.includes(name)) this.emit(`(declare-sort ${declared(name)} 0)`);
  }

  private declare(isPredicate: boolean): void {
    const { tokens } = this;
    tokens.expect("(");
    const name = this.newName();
    // A script may overload a name, but a benchmark may not.
    if (this.symbols.has(name)) fail("a new name", `${name}, which is already declared`);
    this.symbols.add(name);
    this.emit(`(declare-fun ${name}`);
    const sorts: string[] = [];
    while (isName(tokens.peek())) sorts.push(this.sort());
    const result = isPredicate ? "Bool" : (sorts.pop() ?? fail("a sort", tokens.take()));
    this.close();
    this.emit(`(${sorts.join(" ")}) ${result})`);
  }

  private sort(): string {
    const name = this.name("a sort");
    const [, width] = /^BitVec\[(\d+)\]$/.exec(name) ?? [];
    if (width !== undefined) return `(_ BitVec ${width})`;
    const [, index, element] = /^Array\[(\d+):(\d+)\]$/.exec(name) ?? [];
    if (index !== undefined) return `(Array (_ BitVec ${index}) (_ BitVec ${element}))`;
    if (this.sorts.has(name)) return declared(name);
    if (name === "Int") return name;
    return SORTS_OF_LOGIC.get(`${this.logic} ${name}`) ?? fail("a sort", name);
  }

  private *term(): Task<void> {
    const { tokens } = this;
    if (!tokens.accept("(")) return this.leaf(this.word("a term"));
    const head = this.word("an operator");
    const hasOperand = startsTerm(tokens.peek());
    if (head === "let" || head === "flet") {
      tokens.expect("(");
      this.emit(`(let ((${this.newName()}`);
      yield this.term();
      tokens.expect(")");
      this.emit("))");
      yield this.term();
    } else if (head === "forall" || head === "exists") {
      this.emit(`(${head} (${this.variables()})`);
      yield this.term();
    } else if (head === "~" && hasOperand && !this.known("~") && !this.known("-")) {
      this.emit("(-");
      yield this.term();
    } else if (hasOperand || head === "and" || head === "or") {
      this.emit(`(${this.operator(head)}`);
      while (startsTerm(tokens.peek())) yield this.term();
    } else {
      // A leaf stands in parentheses when it has annotations.
      this.leaf(head);
      return this.close();
    }
    this.close();
    this.emit(")");
  }

  private leaf(name: string): void {
    this.emit(constantOf(name) ?? this.known(name) ?? fail("a declared symbol", name));
  }

  private operator(head: string): string {
    const known = this.known(head);
    if (known) return NEW_KEYWORDS.has(head) ? `select ${known}` : known;
    const [, name, indices] = /^(\w+)\[(\d+(?::\d+)*)\]$/.exec(head) ?? [];
    if (name !== undefined) return `(_ ${name} ${indices.replaceAll(":", " ")})`;
    if (isOperator(head)) return head;
    return RENAMED.get(head) ?? fail("a declared symbol or an operator", head);
  }

  /** Reads `(?x SORT)` for as long as one follows. */
  private variables(): string {
    const { tokens } = this;
    const variables: string[] = [];
    while (tokens.peek() === "(" && tokens.peek(1)[0] === "?") {
      tokens.take();
      variables.push(`(${this.newName()} ${this.sort()})`);
      tokens.expect(")");
    }
    return variables.join(" ");
  }

  /** Takes a closing parenthesis, and the annotations before it. They have no logical effect. */
  private close(): void {
    const { tokens } = this;
    while (tokens.peek()[0] === ":") {
      tokens.take();
      tokens.accept(QUOTATION);
    }
    tokens.expect(")");
  }

  private name(expected: string): string {
    const token = this.tokens.take();
    return isName(token) ? token : fail(expected, token);
  }

  private word(expected: string): string {
    return NUMERAL.test(this.tokens.peek()) ? this.tokens.take() : this.name(expected);
  }

  private newName(): string {
    const name = this.name("a name");
    if (RESERVED.has(name) || constantOf(name)) fail("a name that is not reserved", name);
    this.names.add(name);
    return `|${name}|`;
  }

  private known(name: string): string | undefined {
    return this.names.has(name) ? `|${name}|` : undefined;
  }

  private emit(line: string): void {
    const place = this.tokens.input.mark!;
    this.origins.push(place.line);
    this.origins.push(place.column);
    if (this.unjoined.push(line) === LINES_A_PIECE) this.endPiece();
  }

  private endPiece(): void {
    this.pieces.push([...this.unjoined, ""].join("\n"));
    this.unjoined = [];
  }
}
