/** Responses in SMT-LIB's notation. */
import type { Engine } from "../engine/engine";
import type { Named } from "../formats/commands";
import { closedFormText } from "../formats/export/smtlib";
import { TABULATED_BITS, Unevaluable } from "../term/evaluator";
import type { Term, Terms } from "../term/terms";
import { bodyText, type NumberFormat, parametersText, symbolText, typeText } from "../typed/print";
import { type Expression, signatureOf, type Type } from "../typed/types";
import type { Assignment } from "./task";

/** Clients read one line and count its parentheses, with no regard to quotes. */
export function errorText(message: string): string {
  let depth = 0;
  for (const character of message) {
    if (character === "(") depth++;
    if (character === ")" && --depth < 0) break;
  }
  const balanced = depth === 0 ? message : message.replaceAll("(", "[").replaceAll(")", "]");
  return `(error "${balanced.replaceAll('"', '""').replaceAll("\n", " ")}")`;
}

export function listText(items: readonly string[]): string {
  return `(${items.join(" ")})`;
}

/** A list with each item on a line of its own. */
export function blockText(items: readonly string[]): string {
  return `(\n${items.map((item) => `  ${item}\n`).join("")})`;
}

export function statisticsText(statistics: Record<string, number>): string {
  return listText(Object.entries(statistics).map(([name, value]) => `:${name} ${value}`));
}

/**
 * A certificate as one s-expression, so that a client can tell where the response ends.
 *
 * SBV 8 parses the response, and fails on a negative number, such as a negated literal. It knows
 * strings but no comments, so a quote in a comment before the first such number, and another after
 * the last, hide those lines from it and change nothing for any other reader.
 */
export function proofText(certificate: string): string {
  const first = certificate.search(/[ (]-\d/);
  if (first < 0) return `(\n${certificate})`;
  const start = certificate.lastIndexOf(")\n", first) + 1;
  const end = certificate.indexOf(")\n", certificate.lastIndexOf("-")) + 1;
  const parts = [
    certificate.slice(0, start),
    certificate.slice(start, end),
    certificate.slice(end),
  ];
  return `(\n${parts.join(' ; "')})`;
}

/** Prints the engine's current model. */
export class ModelPrinter {
  constructor(
    private readonly terms: Terms,
    private readonly engine: Pick<Engine, "value" | "valueTerm">,
    private readonly format: NumberFormat,
  ) {}

  value(expression: Expression): string {
    const { type } = expression;
    const body = this.body(expression);
    return type.kind === "function" ? `(lambda ${parametersText(type)} ${body})` : body;
  }

  definition(symbol: Named): string {
    const { name, type } = symbol;
    const sort = typeText(signatureOf(type).result);
    return `(define-fun ${symbolText(name)} ${parametersText(type)} ${sort} ${this.body(symbol)})`;
  }

  assignment(symbol: Named): Assignment {
    return { name: symbol.name, sort: typeText(symbol.type), value: this.value(symbol) };
  }

  private body({ term, type }: Expression): string {
    const text = this.tableOrFormula(term, type);
    this.terms.meter.spend(text.length >> 4);
    return text;
  }

  private tableOrFormula(term: Term, type: Type): string {
    const { sorts } = this.terms;
    const bits = signatureOf(type).parameters.reduce((sum, { sort }) => sum + sorts.bits(sort), 0);
    // A function that is given by a formula is spelled out in cases only if it has few arguments in all.
    const mostCells = bits > TABULATED_BITS ? 1 : undefined;
    try {
      return bodyText(type, this.engine.value(term, mostCells), this.format);
    } catch (error) {
      if (!(error instanceof Unevaluable && this.terms.isArray(term))) throw error;
      return closedFormText(this.terms, type, this.engine.valueTerm(term));
    }
  }
}
