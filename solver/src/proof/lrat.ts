/**
 * The SAT part of a refutation, for checkers other than tscheck: the formula as DIMACS, and its
 * proof as LRAT (Cruz-Filipe et al., 2017) or DRAT (Wetzler, Heule and Hunt, 2014), in text or
 * binary. These formats have no assumptions, so each assumption becomes a unit clause of the
 * formula.
 */
import type { Sink } from "@tsbtor/proofs-format/writer";
import type { ClauseId, Trace } from "./trace";

const CAPACITY = 1 << 16;
const LONGEST_TOKEN = 16;
const [SPACE, NEWLINE, MINUS, ZERO] = [32, 10, 45, 48];

/** Writes lines of numbers, in text or in the binary encoding that both formats share. */
class Lines {
  private readonly bytes = new Uint8Array(CAPACITY);
  private length = 0;

  constructor(
    private readonly sink: Sink,
    private readonly binary: boolean,
  ) {}

  /** Says what a line does. Text has no letter for an addition. */
  letter(letter: "a" | "d"): void {
    if (!this.binary && letter === "a") return;
    if (this.length > CAPACITY - LONGEST_TOKEN) this.flush();
    this.bytes[this.length++] = letter.charCodeAt(0);
    if (!this.binary) this.bytes[this.length++] = SPACE;
  }

  number(value: number): void {
    if (this.length > CAPACITY - LONGEST_TOKEN) this.flush();
    const { bytes } = this;
    let rest = Math.abs(value);
    if (this.binary) {
      rest = 2 * rest + (value < 0 ? 1 : 0);
      for (; rest > 127; rest >>>= 7) bytes[this.length++] = 128 | (rest & 127);
      bytes[this.length++] = rest;
      return;
    }
    if (value < 0) bytes[this.length++] = MINUS;
    let last = this.length;
    for (let power = 10; power <= rest; power *= 10) last++;
    for (let at = last; at >= this.length; at--, rest = (rest / 10) | 0)
      bytes[at] = ZERO + (rest % 10);
    bytes[last + 1] = SPACE;
    this.length = last + 2;
  }

  numbers(words: ArrayLike<number>, start = 0, end = words.length): void {
    for (let i = start; i < end; i++) this.number(words[i]);
  }

  endLine(): void {
    this.number(0);
    if (!this.binary) this.bytes[this.length - 1] = NEWLINE;
  }

  flush(): void {
    if (this.length > 0) this.sink(this.bytes.subarray(0, this.length));
    this.length = 0;
  }
}

/** Writes the given clauses in their order, then each assumption as a unit clause. */
export function writeCnf(trace: Trace, assumptions: readonly number[], sink: Sink): void {
  let variables = assumptions.reduce((most, literal) => Math.max(most, Math.abs(literal)), 0);
  trace.forEachInput((_, words, start, end) => {
    for (let i = start; i < end; i++) variables = Math.max(variables, Math.abs(words[i]));
  });
  sink(new TextEncoder().encode(`p cnf ${variables} ${trace.inputCount + assumptions.length}\n`));
  const out = new Lines(sink, false);
  trace.forEachInput((_, words, start, end) => {
    out.numbers(words, start, end);
    out.endLine();
  });
  for (const literal of assumptions) {
    out.number(literal);
    out.endLine();
  }
  out.flush();
}

/** The hints that refute the final clause with the assumptions, whose units start at `firstUnit`. */
function closingHints(
  final: { number: number; literals: Int32Array },
  assumptions: readonly number[],
  firstUnit: number,
): number[] {
  const units = new Map(assumptions.map((literal, i) => [literal, firstUnit + i]));
  const hints = Array.from(final.literals, (literal) => units.get(-literal)!);
  return isTautology(final.literals) ? hints : [...hints, final.number];
}

/** The core derives only one kind: that of two opposite assumptions. */
function isTautology(literals: Int32Array): boolean {
  return literals.length === 2 && literals[0] === -literals[1];
}

/** Refutes the formula of `writeCnf`. Added clauses are numbered without gaps after its last one. */
export function writeLrat(
  trace: Trace,
  finalClause: ClauseId,
  assumptions: readonly number[],
  sink: Sink,
  binary: boolean,
): void {
  const out = new Lines(sink, binary);
  const trimmed = trace.trim([finalClause]);
  const numbers = new Int32Array(finalClause + 1);
  let literals: Int32Array = new Int32Array(0);
  let last = 0;
  trace.forEachInput((id, words, start, end) => {
    last++;
    if (id <= finalClause) numbers[id] = last;
    if (id === finalClause) literals = words.slice(start, end);
  });
  last += assumptions.length;
  let isRefuted = false;
  const unused: number[] = [];

  trimmed.replay(
    finalClause,
    () => {},
    (id, words, literalStart, literalEnd, hintStart, hintEnd) => {
      if (id === finalClause) literals = words.slice(literalStart, literalEnd);
      if (hintStart === hintEnd) return;
      out.letter("a");
      out.number((numbers[id] = ++last));
      out.numbers(words, literalStart, literalEnd);
      out.number(0);
      unused.length = 0;
      for (let i = hintStart; i < hintEnd; i++) {
        out.number(numbers[words[i]]);
        if (trimmed.lastUse[words[i]] === id) unused.push(numbers[words[i]]);
      }
      out.endLine();
      isRefuted = literalStart === literalEnd;
      if (isRefuted || unused.length === 0) return;
      if (!binary) out.number(last);
      out.letter("d");
      out.numbers(unused);
      out.endLine();
    },
  );
  if (!isRefuted) {
    const final = { number: numbers[finalClause], literals };
    out.letter("a");
    out.numbers([last + 1, 0, ...closingHints(final, assumptions, trace.inputCount + 1)]);
    out.endLine();
  }
  out.flush();
}

/**
 * Refutes the formula of `writeCnf`. A checker finds the hints itself, and with them the way from
 * the assumptions to the empty clause, so they need no mention.
 */
export function writeDrat(
  trace: Trace,
  finalClause: ClauseId,
  _assumptions: readonly number[],
  sink: Sink,
  binary: boolean,
): void {
  const out = new Lines(sink, binary);
  const trimmed = trace.trim([finalClause]);
  /** The derived clauses to delete later. Units stay, since checkers ignore their deletion. */
  const live = new Map<number, Int32Array>();
  trimmed.replay(
    finalClause,
    () => {},
    (id, words, literalStart, literalEnd, hintStart, hintEnd) => {
      if (literalStart === literalEnd || hintStart === hintEnd) return;
      out.letter("a");
      out.numbers(words, literalStart, literalEnd);
      out.endLine();
      if (literalEnd - literalStart > 1) live.set(id, words.slice(literalStart, literalEnd));
      for (let i = hintStart; i < hintEnd; i++) {
        const literals = trimmed.lastUse[words[i]] === id && live.get(words[i]);
        if (!literals) continue;
        live.delete(words[i]);
        out.letter("d");
        out.numbers(literals);
        out.endLine();
      }
    },
  );
  out.letter("a");
  out.endLine();
  out.flush();
}
