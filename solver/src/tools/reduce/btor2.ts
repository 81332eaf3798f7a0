/** The edits that shrink a design. */
import { readDesign } from "../../formats/btor2/designs";
import { whole } from "../../formats/text/encoding";
import { InputError, Source } from "../../formats/text/source";
import { type Reduction, removals, type Site } from "./reducer";

/** The words of a line: its id, its operator and the rest. */
type Line = readonly string[];

const ROOT = /^(bad|constraint|fair|output|justice)$/;
const UPDATE = /^(init|next)$/;
const VARIABLE = /^(input|state)$/;
const CONSTANT = /^(const[dh]?|zero|ones?)$/;
const UNARY = /^(not|neg|inc|dec|red(and|or|xor)|slice|[us]ext)$/;

function linesOf(text: string): Line[] {
  const lines = text.split("\n").map((line) => line.split(";")[0].trim().split(/\s+/));
  return lines.filter(([id]) => id !== "");
}

function textOf(lines: readonly Line[]): string {
  return lines.map((line) => `${line.join(" ")}\n`).join("");
}

/** The positions of the words that name earlier lines, sorts included. */
function references([, op, third, ...rest]: Line): number[] {
  const from = (first: number, length: number): number[] =>
    Array.from({ length: Math.min(length, rest.length + 3 - first) }, (_, i) => first + i);
  if (op === "sort") return from(3, third === "array" ? 2 : 0);
  if (op === "justice") return from(3, Number(third));
  if (third === undefined) return [];
  if (ROOT.test(op) || VARIABLE.test(op) || CONSTANT.test(op)) return from(2, 1);
  return from(2, UNARY.test(op) ? 2 : op === "ite" || op === "write" ? 4 : 3);
}

function idOf(reference: string): string {
  return reference.replace(/^-/, "");
}

/** The lines that the roots need. A state needs its `init` and `next`. */
function needed(lines: readonly Line[]): Line[] {
  const byId = new Map<string, Line[]>();
  for (const line of lines) {
    const owner = UPDATE.test(line[1]) ? line[3] : line[0];
    if (!byId.get(owner)?.push(line)) byId.set(owner, [line]);
  }
  const live = new Set(lines.filter(([, op]) => ROOT.test(op)));
  for (const line of live) {
    for (const at of references(line)) byId.get(idOf(line[at]))?.forEach((used) => live.add(used));
  }
  return lines.filter((line) => live.has(line));
}

/** The lines with other ids in place of some; a negative one complements. */
function renamed(lines: readonly Line[], ids: ReadonlyMap<string, string>): Line[] {
  return lines.map((line) => {
    const words = [...line];
    for (const at of [0, ...references(line)]) {
      words[at] = line[at].replace(/\d+/, (id) => ids.get(id) ?? id).replace("--", "");
    }
    return words;
  });
}

function dropRoots(text: string): Site[] {
  const lines = linesOf(text);
  const roots = lines.filter(([, op]) => ROOT.test(op) || UPDATE.test(op));
  const without = (removed: Set<Line>): string =>
    textOf(needed(lines.filter((it) => !removed.has(it))));
  return [() => [without(new Set())], ...removals(roots, without)];
}

/** Each value, from the roots down, becomes a constant, an operand or an input. */
function replaceValues(text: string): Site[] {
  const lines = linesOf(text);
  const sorts = new Map(lines.map(([id, , sort]) => [id, sort]));
  const values = lines.filter(
    ([, op]) => !ROOT.test(op) && !UPDATE.test(op) && !/^(sort|zero)$/.test(op),
  );
  return values.reverse().map(
    (line) =>
      function* () {
        const [id, op, sort] = line;
        const others = lines.filter((it) => !UPDATE.test(it[1]) || it[3] !== id);
        const turnedInto = (kind: string): Line[] =>
          others.map((it) => (it === line ? [id, kind, sort] : it));
        yield textOf(needed(turnedInto("zero")));
        if (op !== "one") yield textOf(needed(turnedInto("one")));
        if (CONSTANT.test(op)) return;
        // The failure may lie in a line that no root needs.
        yield textOf(turnedInto("zero"));
        for (const operand of references(line)
          .slice(1)
          .map((at) => line[at])) {
          if (sorts.get(idOf(operand)) !== sort) continue;
          const rest = others.filter((it) => it !== line);
          const bypassed = renamed(rest, new Map([[id, operand]]));
          yield textOf(needed(bypassed));
          yield textOf(bypassed);
        }
        if (op !== "input") yield textOf(needed(turnedInto("input")));
      },
  );
}

/** This finds what the other passes take for dead, such as a line that a parser stumbles over. */
function dropLines(text: string): Site[] {
  const lines = linesOf(text);
  return removals(lines, (removed) => textOf(lines.filter((line) => !removed.has(line))));
}

function renumber(text: string): Site[] {
  const lines = linesOf(text);
  return [() => [textOf(renamed(lines, new Map(lines.map(([id], i) => [id, String(i + 1)]))))]];
}

export const btor2Reduction: Reduction = {
  passes: [dropRoots, replaceValues, dropLines, renumber],
  isWellFormed(text) {
    try {
      return readDesign(new Source("candidate.btor2", whole(text))).properties.length > 0;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  },
};
