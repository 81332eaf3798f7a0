/** Writes a problem as an SMT-LIB script, and a value that no table can hold as an SMT-LIB term. */
import type { Writer } from "@tsbtor/proofs-format/writer";
import { Op } from "../../term/operators";
import type { Term, Terms } from "../../term/terms";
import { symbolText, typeText } from "../../typed/print";
import { declarationsIn } from "../../typed/sort-names";
import { signatureOf, type Type } from "../../typed/types";
import { declaredSortsOf } from "../../term/universe";
import type { Problem } from "../commands";
import { expanded, Unrepresentable } from "./prepare";
import { type Declared, TermPrinter } from "./term-printer";

function declared(name: string, type: Type): Declared {
  return { name, isBool: type.kind === "bool", parameters: signatureOf(type).parameters.length };
}

export function writeSmtLib(terms: Terms, { assertions, symbols }: Problem, out: Writer): void {
  const known = new Map(symbols.map(({ term, name, type }) => [term, declared(name, type)]));
  const printer = new TermPrinter(terms, assertions, known, true);
  out.text("(set-logic ALL)\n");
  const sorts = declaredSortsOf(terms, assertions).map((sort) => terms.sorts.name(sort));
  for (const [name, arity] of declarationsIn(sorts)) {
    if (name === "Int" && printer.hasIntegers) {
      throw new Unrepresentable("it has integers, and a declared sort is named Int");
    }
    out.text(`(declare-sort ${symbolText(name)} ${arity})\n`);
  }
  for (const { name, parameters, sort, body } of printer.definitions) {
    const head = `${name} (${parameters}) ${sort}`;
    out.text(body === undefined ? `(declare-fun ${head})\n` : `(define-fun ${head} ${body})\n`);
  }
  assertions.forEach((_, i) => out.text(`(assert ${printer.root(i, true)})\n`));
  out.text("(check-sat)\n");
}

/**
 * A value that no finite table holds, given as a term without symbols. An array becomes a lambda,
 * and a function becomes a body over its parameters `x0`, `x1` and so on.
 */
export function closedFormText(terms: Terms, type: Type, value: Term): string {
  const variables = new Map<Term, Declared>();
  let [term, result, before, after] = [value, type, "", ""];
  for (; result.kind === "array" || result.kind === "function"; result = result.element) {
    const name = `x${variables.size}`;
    const variable = terms.symbol(result.index.sort);
    variables.set(variable, declared(name, result.index));
    term = terms.make(Op.Select, term, variable);
    if (result.kind === "function") continue;
    before += `(lambda ((${name} ${typeText(result.index)})) `;
    after += ")";
  }
  const printer = new TermPrinter(terms, expanded(terms, [term]), variables, false);
  for (const { name, body } of printer.definitions) {
    if (body === undefined) continue;
    before += `(let ((${name} ${body})) `;
    after += ")";
  }
  return before + printer.root(0, result.kind === "bool") + after;
}
