// A shorthand for hand-written certificates.
import { expect } from "vitest";
import { check, describeRejection, type Options } from "../src/index";

const SORTS = {
  x: "BV",
  y: "BV",
  z: "BV",
  p: "Bool",
  q: "Bool",
  mem: "(Array BV BV)",
  other: "(Array BV BV)",
  set: "(Array BV Bool)",
};

/** The symbols that every assembled certificate declares, in SMT-LIB. */
export const DECLARATIONS = Object.entries(SORTS)
  .map(([name, sort]) => `(declare-const ${name} ${sort.replaceAll("BV", "(_ BitVec 4)")})`)
  .join("");

/** Wraps commands into a certificate. `[op operand…]` is a term in place, and BV has four bits. */
export function assemble(commands: string, sorts: Record<string, string> = SORTS): string {
  const symbols = Object.keys(sorts);
  const lines = Object.entries(sorts).map(([s, sort], i) => `(declare t${i + 1} |${s}| ${sort})`);
  let count = lines.length;
  for (let line of commands.split("\n")) {
    line = line.replace(/(?<=[ ])[a-z]+(?=[ )\]])/g, (word) =>
      symbols.includes(word) ? `t${symbols.indexOf(word) + 1}` : word,
    );
    while (line.includes("[")) {
      line = line.replace(/\[([^[\]]*)\]/, (_, form) => {
        lines.push(`(term t${++count} (${form}))`);
        return `t${count}`;
      });
    }
    lines.push(line.trim());
  }
  return ["(certificate 2)", ...lines, "(end)"].join("\n").replaceAll("BV", "(BitVec 4)");
}

/** The verified answers, or the rejection without its line. */
export function verdict(certificate: string, options: Options = {}): string {
  const { sections, rejection } = check(certificate, options);
  return rejection ? describeRejection(rejection).replace(/^line \d+,? ?/, "") : sections.join();
}

/** What is forged, the text replaced, its replacement, and the rejection. */
export type Forgery = [name: string, from: string, to: string, rejection: RegExp];

/** Checks that the commands prove the answer, and no longer do with the one replacement. */
export function expectCaught(commands: string, answer: string, [, from, to, why]: Forgery): void {
  expect(verdict(assemble(commands))).toBe(answer);
  expect(commands).toContain(from);
  expect(verdict(assemble(commands.replace(from, to)))).toMatch(why);
}
