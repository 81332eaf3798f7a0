/**
 * A script as the reducer sees it: s-expressions in a flat list of tokens, where an expression is
 * the position of its first token. The solver's own reader would not do, since the input may be
 * malformed and its notation has to survive.
 */

const TOKEN = /[()]|;.*|\|[^|]*\||"(?:[^"]|"")*"|[^\s();|"]+|\S/g;

export class Expressions {
  readonly tokens: readonly string[];
  /** The position after each expression. */
  private readonly ends: number[];

  constructor(text: string) {
    const tokens = (text.match(TOKEN) ?? []).filter((token) => token[0] !== ";");
    const open: number[] = [];
    this.tokens = tokens;
    this.ends = tokens.map((token, at) => (token === "(" ? tokens.length : at + 1));
    tokens.forEach((token, at) => {
      if (token === "(") open.push(at);
      else if (token === ")" && open.length > 0) this.ends[open.pop()!] = at + 1;
    });
  }

  /** The outermost expressions. */
  commands(): number[] {
    return this.between(0, this.tokens.length);
  }

  /** The items of a list; none for an atom. */
  items(at: number): number[] {
    return this.tokens[at] === "(" ? this.between(at + 1, this.ends[at] - 1) : [];
  }

  slice(at: number): string[] {
    return this.tokens.slice(at, this.ends[at]);
  }

  size(at: number): number {
    return this.ends[at] - at;
  }

  /** The text with other tokens in place of some expressions, a command to a line. */
  edited(replacements: ReadonlyMap<number, readonly string[]>): string {
    let text = "";
    let depth = 0;
    let last = "(";
    for (let at = 0; at < this.tokens.length; at = replacements.has(at) ? this.ends[at] : at + 1) {
      for (const token of replacements.get(at) ?? [this.tokens[at]]) {
        text += (depth === 0 || last === "(" || token === ")" ? "" : " ") + token;
        depth = Math.max(0, depth + Number(token === "(") - Number(token === ")"));
        if (depth === 0) text += "\n";
        last = token;
      }
    }
    return text;
  }

  private between(start: number, end: number): number[] {
    const found: number[] = [];
    for (let at = start; at < end; at = this.ends[at]) found.push(at);
    return found;
  }
}
