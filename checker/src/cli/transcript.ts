// What `tsbtor --proof -` prints: a certificate, with answers, models and other replies around it.
//
// Skipping text cannot make a falsehood pass, since what is left must be a whole certificate. But it
// could make us check the wrong certificate, or pass a stream whose answers are not the proved ones.
// So a reply is skipped as a whole, and a certificate inside an `echo` or a `get-proof` is never
// taken. A second certificate is rejected, and so is a printed answer that has not been proved.
//
// Printed answers are compared by their words alone: each needs a section of its own with the same
// answer, in order for a script and in any order for a design. So which property of a design has which
// answer is told by the checker's own output, and not by the solver's.
import type { Result, Source } from "../index";
import { BAR, Bytes, CLOSE, END, OPEN, QUOTE } from "../text/bytes";

/** No reply starts like this: an unsat core may hold the name `certificate`, but no number. */
const HEADER = /^\(\s*certificate\s+\d/;
const HEADER_OR_END = /^\((\s*certificate\s+\d|end\))/;
/** The last line of a certificate, as tsbtor writes it. */
const LAST_LINE = "\n(end)\n";

/** The lines that are answers, each with the first word of the section that would prove it. */
const ANSWERS: ReadonlyMap<string, string> = new Map([
  ["sat", "sat"],
  ["unsat", "unsat"],
  ["unknown", "bounded"],
  ["s SATISFIABLE", "sat"],
  ["s UNSATISFIABLE", "unsat"],
  ["s UNKNOWN", "bounded"],
]);

/** An answer that the solver printed, and the line of the stream on which it did. */
interface Printed {
  readonly text: string;
  readonly line: number;
  /** Whether a property's name follows. A design's answers come in the order of their finding. */
  isOfDesign: boolean;
}

export class Transcript {
  private readonly printed: Printed[] = [];

  /** @param relay Receives the solver's errors, which the pipe would otherwise hide. */
  constructor(
    private readonly stream: Source,
    private readonly relay: (line: string) => void,
  ) {}

  /** The stream without the replies. Its lines keep their numbers, for the sake of rejections. */
  *certificate(): Generator<string | Uint8Array> {
    const input = new Bytes(this.stream);
    this.skipReplies(input, HEADER);
    yield "\n".repeat(input.line - 1);

    const pieces = input.rest();
    let tail = "";
    let lines = input.line - 1;
    for (const piece of pieces) {
      const text = tail + Buffer.from(piece).toString("latin1");
      const found = text.indexOf(LAST_LINE);
      const length = found < 0 ? piece.length : found + LAST_LINE.length - tail.length;
      lines += text.slice(tail.length, tail.length + length).split("\n").length - 1;
      yield piece.subarray(0, length);
      tail = text.slice(-LAST_LINE.length);
      if (found < 0) continue;
      const after = new Uint8Array(piece.subarray(length));
      const rest = [after, ...Array.from(pieces, (next) => new Uint8Array(next))];
      // What follows is dropped if it is all replies. Otherwise the checker gets to judge it.
      const replies = new Bytes(rest);
      replies.line += lines;
      this.skipReplies(replies, HEADER_OR_END);
      if (replies.byte() !== END) yield* rest;
    }
  }

  /** The result, or a rejection if an answer was printed that the certificate does not prove. */
  compare(result: Result): Result {
    if (result.rejection || result.limit) return result;
    const proved = result.sections.map((section) => section.split(" ")[0]);
    let next = 0;
    for (const { text, line, isOfDesign } of this.printed) {
      const found = proved.indexOf(ANSWERS.get(text)!, isOfDesign ? 0 : next);
      if (found < 0) {
        const expected = "an answer that the certificate proves";
        const rejection = { line, step: "", rule: "", expected, found: text };
        return { ...result, ok: false, rejection };
      }
      proved[found] = "used";
      next = found + 1;
    }
    return result;
  }

  /** Takes replies, up to the end of the stream or to a list that starts as `stop` says. */
  private skipReplies(input: Bytes, stop: RegExp): void {
    for (let byte; (byte = input.skipBlanks()) !== END;) {
      const ahead = input.preview(64);
      if (stop.test(ahead)) return;
      if (/^(\(error "|c error: )/.test(ahead)) {
        this.relay(`the solver said ${Buffer.from(firstLine(input.preview(400)), "latin1")}`);
      }
      if (byte === OPEN || byte === QUOTE) {
        skipExpression(input);
      } else {
        this.note(firstLine(ahead), input.line);
        input.skipLine();
      }
    }
  }

  private note(text: string, line: number): void {
    const last = this.printed.at(-1);
    if (ANSWERS.has(text)) this.printed.push({ text, line, isOfDesign: false });
    else if (last?.line === line - 1 && /^[bj]\d+$/.test(text)) last.isOfDesign = true;
  }
}

function firstLine(text: string): string {
  return text.split(/[\r\n]/)[0];
}

/** Takes a list or a string, which may span lines. A doubled quote reads as two strings. */
function skipExpression(input: Bytes): void {
  let depth = 0;
  do {
    const byte = input.take();
    if (byte === OPEN) depth++;
    if (byte === CLOSE) depth--;
    if (byte === QUOTE || byte === BAR) while (input.byte() !== END && input.take() !== byte);
  } while (depth > 0 && input.byte() !== END);
}
