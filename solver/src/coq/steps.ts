/**
 * Turns a certificate, command by command, into the steps of the library's Checker.v. On the way it
 * notes the assertions of each `unsat` section, which become a theorem, and the sizes of the tables
 * that Coq has to make. Nothing here is trusted: a mistake makes the replay fail.
 */
import { GATE_ARITIES, GATE_CLAUSES, GATE_NAMES } from "../bitblast/graph";
import { Op } from "../term/operators";
import type { Term, Terms } from "../term/terms";
import { Token } from "../formats/smtlib/lexer";
import type { Source } from "../formats/text/source";
import { Pieces } from "./encoding";
import { type Derive, MacroSteps } from "./macro-steps";
import { CertificateReader } from "./reader";
import { Code, type Fact, ruleTable, together } from "./rules";
import { equatesMaps, isClassical } from "./sorts";

/** The greatest length of one of Coq's arrays. */
const MAX_LENGTH = 2 ** 22 - 1;

/** In the order of `a_step` in Encoding.v. */
enum Step {
  Resolve,
  NameGate,
  Derive,
  Conclude,
  Bits,
  Blast,
  Clause,
  Merge,
  Unsat,
}

export interface Refutation {
  /** Its place among all sections, from 1. */
  readonly section: number;
  readonly assertions: readonly Term[];
}

export interface Replay {
  readonly terms: Terms;
  readonly steps: readonly string[];
  /** The fields of `sizes` in Checker.v. */
  readonly sizes: readonly number[];
  readonly sections: number;
  /** Whether the replay needs the axioms of classical logic. */
  readonly isClassical: boolean;
  readonly refutations: readonly Refutation[];
}

export function readReplay(source: Source): Replay {
  return new Translator(new CertificateReader(source)).translate();
}

/** No fewer than the gates of a term's circuit. */
function gateBound(terms: Terms, term: Term): number {
  const op = terms.op(term);
  if (terms.arity(term) < 2 || op === Op.Concat) return 0;
  const width = terms.sorts.bits(terms.sort(terms.operand(term, 1)));
  if (op === Op.Mul || op === Op.Udiv || op === Op.Urem) return 2 * width * (width + 3);
  const isShift = op === Op.Shl || op === Op.Lshr || op === Op.Ashr;
  return width * (3 + (isShift ? Math.ceil(Math.log2(width)) : 0));
}

class Translator {
  private readonly steps = new Pieces();
  private readonly rules = ruleTable();
  private readonly gates = new Map(GATE_NAMES.map((name, gate) => [name, gate] as const).slice(1));
  private readonly facts: Fact[] = [];
  private readonly vectors: Term[] = [];
  private readonly refutations: Refutation[] = [];
  private readonly assertions: Term[] = [];
  /** The laws of datatypes so far. No scope ends them, so each later theorem supposes them. */
  private readonly laws: Term[] = [];
  /** How many assertions there were at each open `push`. */
  private readonly pushes: number[] = [];
  private readonly counts = { sections: 0, facts: 0, variables: 1, clauses: 0, nodes: 1 };
  private readonly macroSteps: MacroSteps;
  /** For each term, whether it has a `diff` or `witness` of a map in it. */
  private readonly chooses: boolean[] = [false];
  private ended = false;

  constructor(private readonly read: CertificateReader) {
    this.macroSteps = new MacroSteps(read.terms, read.macros, this.derive);
  }

  translate(): Replay {
    const { read, counts, vectors, refutations } = this;
    const { lexer, terms } = read;
    if (!read.accept(Token.Open) || !lexer.is("certificate")) {
      throw lexer.error("this is not a certificate; tsbtor --proof FILE writes one");
    }
    lexer.next();
    if (!lexer.is("1") && !lexer.is("2")) throw lexer.unexpected("version 1 or 2");
    lexer.next();
    read.close();
    for (const commands = this.commands(); !this.ended; read.close()) {
      if (lexer.token === Token.End) throw lexer.unexpected("(end)");
      read.open();
      read.choice(commands, "command")();
    }
    if (lexer.token !== Token.End) throw lexer.unexpected("nothing after (end)");
    const sizes = [counts.facts, vectors.length, counts.variables, counts.clauses].map(
      (n) => n + 1,
    );
    if (Math.max(terms.size, ...sizes, 2 * counts.variables) > MAX_LENGTH) {
      throw lexer.error(`Coq's arrays cannot hold over ${MAX_LENGTH} terms, literals or clauses`);
    }
    sizes.push(Math.min(2 * counts.nodes, MAX_LENGTH));
    const [steps, isClassical] = [this.steps.finish(), this.needsClassicalLogic()];
    return { terms, steps, sizes, sections: counts.sections, isClassical, refutations };
  }

  private needsClassicalLogic(): boolean {
    const { terms, macros } = this.read;
    for (let term = 1 as Term; term < terms.size; term++) {
      if (!macros.hasVastPart(term) && isClassical(terms, term)) return true;
    }
    const asBits = this.refutations.flatMap(({ assertions }) => assertions).concat(this.vectors);
    return asBits.some((term) => equatesMaps(terms, term));
  }

  private commands(): ReadonlyMap<string, () => unknown> {
    const { read, steps, assertions, pushes, counts } = this;
    const number = (): number => read.number();
    const literal = (): number => read.literal();
    return new Map<string, () => unknown>(
      Object.entries({
        declare: () => read.define(() => read.symbol()),
        fresh: () => read.define(() => read.terms.symbol(read.sort())),
        term: () => read.define(() => read.term()),
        assert: () => this.assert(assertions),
        datatype: () => read.skipRest(),
        law: () => this.assert(this.laws),
        push: () => pushes.push(assertions.length),
        pop: () => this.pop(),
        reset: () => (assertions.length = pushes.length = 0),
        refused: () => undefined,
        unsat: () => this.unsat(),
        value: () => [read.operand(), read.operand()],
        size: () => [read.sort(), read.number()],
        sat: () => [read.rest(this.fact), counts.sections++],
        step: () => this.step(),
        bits: () => this.bits(),
        blast: () => this.blast(),
        gate: () => this.gate(),
        clause: () =>
          steps.add(
            Step.Clause,
            this.clause(),
            this.fact().number,
            this.vector(),
            this.vectorList(),
          ),
        resolve: () => steps.add(Step.Resolve, this.clause(), this.literals(), read.rest(number)),
        // The checker lets a new clause overwrite an old one.
        delete: () => read.rest(number),
        merge: () => steps.add(Step.Merge, literal(), literal(), number(), number()),
        end: () => (this.ended = true),
      }),
    );
  }

  private assert(among: Term[]): void {
    const { read } = this;
    const number = this.newFact();
    const { start } = read.lexer;
    const formula = read.operand();
    if (read.terms.width(formula) !== 1 || read.terms.loose(formula) > 0) {
      throw read.lexer.error("an assertion must be a closed formula");
    }
    this.checkStatable(start, formula);
    this.facts.push({ number, hypotheses: [], conclusion: formula });
    among.push(formula);
    this.steps.add(Step.Derive, number, formula, Code.Assert);
  }

  /** A statement has no words for `diff` and `witness` on maps. No problem file has them either. */
  private checkStatable(offset: number, formula: Term): void {
    const { terms, lexer } = this.read;
    for (let next = this.chooses.length as Term; next <= formula; next++) {
      const op = terms.op(next);
      const isChoice = (op === Op.Diff || op === Op.Witness) && isClassical(terms, next);
      this.chooses.push(isChoice || terms.operands(next).some((it) => this.chooses[it]));
    }
    if (!this.chooses[formula]) return;
    const message = "diff and witness in an assertion are replayed in Coq only at finite sorts";
    throw lexer.source.error(offset, message);
  }

  private pop(): void {
    if (this.pushes.length === 0) throw this.read.lexer.error("there is no scope to pop");
    this.assertions.length = this.pushes.pop()!;
  }

  private unsat(): void {
    this.steps.add(Step.Unsat, this.fact().number);
    const assertions = [...this.laws, ...this.assertions];
    this.refutations.push({ section: ++this.counts.sections, assertions });
  }

  private step(): void {
    const { read, steps, macroSteps } = this;
    const number = this.newFact();
    const { start } = read.lexer;
    const written = read.term();
    const goal = read.representable(start, read.macros.conclusion(written));
    read.open();
    if (read.lexer.is("cong") && macroSteps.concerns(written)) {
      read.word();
      const premises = read.rest(this.fact);
      this.facts.push(read.wellSorted(start, () => macroSteps.congruence(written, premises)));
    } else if (read.lexer.is("conclude")) {
      read.word();
      const [clause, vector, given] = [read.number(), this.vector(), this.vectorList()];
      steps.add(Step.Conclude, number, clause, vector, given);
      const hypotheses = given.map((it) => this.vectors[it - 1]);
      this.facts.push({ number, hypotheses, conclusion: goal });
    } else {
      const rule = read.choice(this.rules, "rule");
      const [hypotheses, ...items] = rule({ read, written, goal, fact: this.fact });
      steps.add(Step.Derive, number, goal, ...items);
      this.facts.push({ number, hypotheses, conclusion: goal });
    }
    read.close();
  }

  private readonly derive: Derive = (goal, rule, premises, ...items) => {
    const number = ++this.counts.facts;
    this.steps.add(Step.Derive, number, goal, rule, ...items);
    return { number, hypotheses: together(premises), conclusion: goal };
  };

  /** Its number in Coq, where there may be more facts than in the certificate. */
  private newFact(): number {
    this.introduce("f", this.facts);
    return ++this.counts.facts;
  }

  private bits(): void {
    const { read, counts } = this;
    const [number, term] = this.newVector();
    const width = read.terms.width(term);
    counts.nodes += width;
    this.steps.add(Step.Bits, number, term, this.newVariables(width));
  }

  private blast(): void {
    const [number, term] = this.newVector();
    this.counts.nodes += gateBound(this.read.terms, term);
    this.steps.add(Step.Blast, number, term, this.vectorList());
  }

  private gate(): void {
    const { read, counts } = this;
    const [variable, first] = [this.newVariables(1), read.number()];
    const gate = read.choice(this.gates, "gate");
    const [a, b, c] = [read.literal(), read.literal(), GATE_ARITIES[gate] > 2 ? read.literal() : 0];
    counts.nodes++;
    counts.clauses = Math.max(counts.clauses, first + GATE_CLAUSES[gate].length);
    this.steps.add(Step.NameGate, variable, first, gate - 1, a, b, c);
  }

  private newVector(): [number, Term] {
    const { read } = this;
    const [number, term] = [this.introduce("b", this.vectors), read.operand()];
    if (read.terms.isArray(term)) throw read.lexer.error("an array has no bits");
    if (!read.terms.isVector(term)) throw read.lexer.error("only a bit-vector has bits");
    this.vectors.push(term);
    return [number, term];
  }

  /** The first one's number in Checker.v. */
  private newVariables(count: number): number {
    const { read, counts } = this;
    const last = counts.variables;
    if (!read.lexer.is(String(last + 1))) throw read.lexer.unexpected(`the variable ${last + 1}`);
    read.lexer.next();
    counts.variables += count;
    return last;
  }

  private clause(): number {
    const number = this.read.number();
    this.counts.clauses = Math.max(this.counts.clauses, number);
    return number;
  }

  private literals(): number[] {
    const { read } = this;
    read.open();
    const literals = read.rest(() => read.literal());
    read.close();
    return literals;
  }

  private introduce(prefix: string, earlier: readonly unknown[]): number {
    const name = `${prefix}${earlier.length + 1}`;
    if (!this.read.lexer.is(name)) throw this.read.lexer.unexpected(name);
    return this.read.number(prefix);
  }

  private reference(prefix: string, earlier: readonly unknown[]): number {
    const { start, source } = this.read.lexer;
    const number = this.read.number(prefix);
    if (number >= 1 && number <= earlier.length) return number;
    throw source.error(start, `there is no ${prefix}${number} yet`);
  }

  private readonly fact = (): Fact => this.facts[this.reference("f", this.facts) - 1];

  private vector(): number {
    return this.reference("b", this.vectors);
  }

  private vectorList(): number[] {
    return this.read.rest(() => this.vector());
  }
}
