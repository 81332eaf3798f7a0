// Both versions of BTOR are lines of words. A line starts with its id, and names earlier lines by theirs.
import { fail } from "../../support/mismatch";
import type { Term, Terms } from "../../term/terms";
import { type Bytes, END, endsLine, SEMICOLON } from "../../text/bytes";

export class Lines {
  /** The number of the current line in the file. */
  line = 1;
  /** The term of each line that has one, by its id. */
  readonly nodes = new Map<number, Term>();
  private words: string[] = [];
  /** How many of the words have been taken. */
  private taken = 0;

  constructor(
    private readonly input: Bytes,
    readonly terms: Terms,
  ) {}

  /** Moves to the next line that has a word, if there is one. The current one must be used up. */
  next(): boolean {
    const { input } = this;
    if (this.hasWord()) fail("the end of the line", this.word());
    if (input.skipBlanks() === END) return false;
    input.mark = input.here;
    this.line = input.line;
    const text = input.takeWhile((byte) => !endsLine(byte) && byte !== SEMICOLON);
    if (/[^\t\v\f -\xff]/.test(text)) fail("words", "a control character");
    this.words = text.split(/[\t\v\f ]+/).filter((word) => word !== "");
    this.taken = 0;
    return true;
  }

  hasWord(): boolean {
    return this.taken < this.words.length;
  }

  word(): string {
    return this.hasWord() ? this.words[this.taken++] : fail("more on the line", "its end");
  }

  /** Takes the name that the line may end with. A certificate knows a symbol by its id alone. */
  skipName(): void {
    if (this.hasWord()) this.word();
  }

  number(): number {
    const word = this.word();
    const isNumber = /^\d+$/.test(word) && Number.isSafeInteger(Number(word));
    return isNumber ? Number(word) : fail("a number below 2^53", word);
  }

  /** The term of the line that the next word names. A minus sign negates it. */
  operand(): Term {
    const word = this.word();
    const term = /^-?\d+$/.test(word) ? this.nodes.get(Math.abs(Number(word))) : undefined;
    if (!term) fail("the id of an earlier line", word);
    return word[0] === "-" ? this.terms.apply("not", [term]) : term;
  }
}
