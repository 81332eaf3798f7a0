/**
 * Writes a certificate from the events of a run: its assertions, pushes, pops and answers. A term
 * or a fact is written when something first asks for its name. Writing starts from the answers, so
 * all that they do not rest on is left out, and no separate pass has to trim the proof.
 *
 * Asking for a name may write whole lines, so ask for all of a line's names before starting it.
 */
import type { Sink } from "@tsbtor/proofs-format/writer";
import { memberName } from "../term/datatypes";
import { NAMES, Op } from "../term/operators";
import { INT, isDatatype, isNamed, isVector, type Sort } from "../term/sorts";
import { IntTable } from "../term/tables";
import { FALSE, NONE, type Term, type Terms, TRUE } from "../term/terms";
import { postOrder } from "../term/walk";
import { ClauseWriter } from "./clause-writer";
import type { Fact, Proof } from "./facts";

/** One command of the statement, or the end of a section. */
export type Event =
  | { readonly kind: "push" | "pop" | "reset" | "refused" }
  | { readonly kind: "maximize" | "minimize"; readonly objective: Term }
  /** The next objective's best value. `refutation` refutes `better`, that there is a better one. */
  | {
      readonly kind: "optimum";
      readonly value: Term;
      readonly better: Fact;
      readonly refutation: Fact;
    }
  | { readonly kind: "assert" | "unsat"; readonly fact: Fact }
  /** Later events are about the terms of another store. Facts that have been written stay. */
  | { readonly kind: "move"; readonly from: Proof; readonly to: Proof }
  /** `facts` prove the quantified assertions under the model. */
  | {
      readonly kind: "sat";
      readonly model: ReadonlyMap<Term, Term>;
      readonly sizes?: ReadonlyMap<Sort, number>;
      readonly facts?: Fact[];
    };

const DELETIONS_A_LINE = 64;
const FACT = "f".charCodeAt(0);
export const TERM = "t".charCodeAt(0);

let editions = 0;

export class Certificate {
  readonly out: ClauseWriter;
  private terms: Terms;
  private readonly edition = ++editions;
  private termNumbers = new IntTable();
  private readonly counts = { terms: 0, facts: 0, vectors: 0, variables: 1, clauses: 0 };
  private readonly dead = new Int32Array(DELETIONS_A_LINE);
  /** The names of the datatypes that have been declared. */
  private readonly datatypes = new Set<string>();
  private deadCount = 0;
  private readonly free: number[] = [];

  constructor(
    private proof: Proof,
    sink: Sink,
  ) {
    this.terms = proof.terms;
    this.out = new ClauseWriter(sink);
    this.line("certificate 2");
  }

  line(command: string): void {
    this.out.text("(");
    this.out.text(command);
    this.out.text(")\n");
  }

  event(event: Event): void {
    if (event.kind === "assert") {
      const formula = this.term(event.fact.left);
      this.line(`assert f${this.number(event.fact, ++this.counts.facts)} ${formula}`);
    } else if (event.kind === "unsat") {
      this.line(`unsat ${this.fact(event.fact)}`);
    } else if (event.kind === "sat") {
      for (const [sort, size] of event.sizes ?? []) this.line(`size ${this.sort(sort)} ${size}`);
      for (const [symbol, value] of event.model) {
        this.line(`value ${this.term(symbol)} ${this.term(value)}`);
      }
      this.line(["sat", ...(event.facts ?? []).map((fact) => this.fact(fact))].join(" "));
    } else if (event.kind === "maximize" || event.kind === "minimize") {
      this.line(`${event.kind} ${this.term(event.objective)}`);
    } else if (event.kind === "optimum") {
      const value = this.term(event.value);
      this.line(`better f${this.number(event.better, ++this.counts.facts)} ${value}`);
      this.line(`optimal ${this.fact(event.refutation)}`);
    } else if (event.kind === "move") {
      [this.proof, this.terms, this.termNumbers] = [event.to, event.to.terms, new IntTable()];
    } else {
      this.line(event.kind);
    }
  }

  end(): void {
    this.line("end");
    this.out.flush();
  }

  term(root: Term): string {
    return `t${this.termNumber(root)}`;
  }

  fact(root: Fact): string {
    // Beside a deferred fact on the stack stands what it expanded to.
    const stack: { fact: Fact; expanded?: Fact }[] = [{ fact: root, expanded: undefined }];
    while (stack.length > 0) {
      const height = stack.length;
      const frame = stack[height - 1];
      const { fact } = frame;
      if (fact.edition === this.edition) stack.pop();
      else if (frame.expanded) this.number(fact, frame.expanded.number);
      else if (typeof fact.rule === "function")
        stack.push({ fact: (frame.expanded = fact.rule()), expanded: undefined });
      else {
        for (let i = fact.premises.length - 1; i >= 0; i--) {
          const premise = fact.premises[i];
          if (premise.edition !== this.edition) stack.push({ fact: premise, expanded: undefined });
        }
        if (stack.length === height) this.writeStep(fact, fact.rule);
      }
    }
    return `f${root.number}`;
  }

  newVector(): number {
    return ++this.counts.vectors;
  }

  /** The first of `count` new variables. */
  newVariables(count: number): number {
    return (this.counts.variables += count) - count + 1;
  }

  /** The first of `count` consecutive clause numbers. */
  newClauses(count: number): number {
    return (this.counts.clauses += count) - count + 1;
  }

  /** A clause number; deleted ones are used again, which keeps numbers and tables small. */
  newClause(): number {
    return this.free.pop() ?? this.newClauses(1);
  }

  deleteClause(clause: number): void {
    const { dead, out } = this;
    dead[this.deadCount++] = clause;
    if (this.deadCount < DELETIONS_A_LINE) return;
    out.text("(delete");
    out.numbers(dead, 0, DELETIONS_A_LINE);
    out.text(")\n");
    for (let i = 0; i < DELETIONS_A_LINE; i++) this.free.push(dead[i]);
    this.deadCount = 0;
  }

  /** Derives a new clause. `words` holds its literals from 1 to `split`, then its hints to `end`. */
  resolve(words: Int32Array, split: number, end: number): number {
    const { out } = this;
    words[0] = this.newClause();
    out.text("(resolve");
    out.numbers(words, 0, 1);
    out.text(" (");
    out.numbers(words, 1, split);
    out.text(")");
    out.numbers(words, split, end);
    out.text(")\n");
    return words[0];
  }

  private number(fact: Fact, number: number): number {
    fact.edition = this.edition;
    return (fact.number = number);
  }

  termNumber(root: Term): number {
    if (!this.isWritten(root)) postOrder(this.terms, root, this.isWritten, this.writeTerm);
    return this.termNumbers.get(root);
  }

  // Steps and terms go out piece by piece: joining strings took most of the time of writing them.
  private writeStep(fact: Fact, rule: string): void {
    const { out } = this;
    const bits = fact.bits?.(this) ?? "";
    for (const arg of fact.args) this.termNumber(arg);
    const left = this.termNumber(fact.left);
    if (rule === "law") return this.line(`law f${this.number(fact, ++this.counts.facts)} t${left}`);
    const right = fact.right === NONE ? 0 : this.termNumber(fact.right);
    out.text("(step");
    out.number(this.number(fact, ++this.counts.facts), FACT);
    if (right !== 0) out.text(" (=");
    out.number(left, TERM);
    if (right !== 0) out.number(right, TERM);
    out.text(right !== 0 ? ") (" : " (");
    out.text(rule);
    out.text(bits);
    for (const premise of fact.premises) out.number(premise.number, FACT);
    for (const arg of fact.args) out.number(this.termNumbers.get(arg), TERM);
    out.text("))\n");
  }

  private readonly isWritten = (term: Term): boolean => this.termNumbers.get(term) !== 0;

  private readonly writeTerm = (term: Term): void => {
    const { terms, out } = this;
    const op = terms.op(term);
    const spelling = op === Op.Symbol && this.proof.spellings.get(term)?.();
    if (spelling) return this.termNumbers.set(term, this.termNumber(spelling));
    if (terms.sorts.hasDatatypes) this.declareDatatypes(terms.sort(term));
    const number = ++this.counts.terms;
    this.termNumbers.set(term, number);
    if (op === Op.Symbol || op === Op.Member) {
      const name = op === Op.Member ? memberName(terms, term) : terms.name(term);
      const sort = this.sort(terms.sort(term));
      return this.line(
        name === undefined ? `fresh t${number} ${sort}` : `declare t${number} |${name}| ${sort}`,
      );
    }
    if (op === Op.Constant) return this.line(`term t${number} ${this.constant(term)}`);
    if (op === Op.Numeral) return this.line(`term t${number} #i${terms.value(term)}`);
    out.text("(term");
    out.number(number, TERM);
    out.text(" (");
    out.text(NAMES[op]);
    this.writeIndices(term, op);
    for (let i = 0; i < terms.arity(term); i++) {
      out.number(this.termNumbers.get(terms.operand(term, i)), TERM);
    }
    out.text("))\n");
  };

  /** Declares the datatypes in a sort, each after those in its fields. */
  private declareDatatypes(sort: Sort): void {
    const { sorts } = this.terms;
    if (isDatatype(sort) && this.datatypes.has(sorts.name(sort))) return;
    for (const part of sorts.partsOf(sort)) this.declareDatatypes(part);
    if (!isDatatype(sort)) return;
    this.datatypes.add(sorts.name(sort));
    const variants = sorts.variants(sort).map(({ name, fields }) => {
      const texts = fields.map((field) => ` (|${field.name}| ${this.sort(field.sort)})`);
      return ` (|${name}|${texts.join("")})`;
    });
    this.line(`datatype ${this.sort(sort)}${variants.join("")}`);
  }

  private writeIndices(term: Term, op: Op): void {
    const { terms, out } = this;
    if (op === Op.Bound) out.text(` ${terms.loose(term) - 1} ${this.sort(terms.sort(term))}`);
    if (op === Op.Lambda) out.text(` ${this.sort(terms.sorts.index(terms.sort(term)))}`);
    if (op === Op.SignExtend) out.number(terms.width(term) - terms.width(terms.operand(term, 0)));
    if (op === Op.Element) out.text(` ${terms.value(term)} ${this.sort(terms.sort(term))}`);
    if (op === Op.ToVector) out.number(terms.width(term));
    if (op !== Op.Extract) return;
    out.number(terms.high(term));
    out.number(terms.low(term));
  }

  private constant(term: Term): string {
    if (term === TRUE || term === FALSE) return String(term === TRUE);
    const width = this.terms.width(term);
    const value = this.terms.value(term);
    if (width % 4 === 0) return `#x${value.toString(16).padStart(width / 4, "0")}`;
    return `#b${value.toString(2).padStart(width, "0")}`;
  }

  private sort(sort: Sort): string {
    if (sort === INT) return "Int";
    if (isVector(sort)) return sort === 1 ? "Bool" : `(BitVec ${sort})`;
    const { sorts } = this.terms;
    if (isNamed(sort)) return `(Sort |${sorts.name(sort)}|)`;
    return `(Array ${this.sort(sorts.index(sort))} ${this.sort(sorts.element(sort))})`;
  }
}
