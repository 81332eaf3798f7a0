/** Responses in SMT-LIB's notation. */
import type { Engine } from "../engine/engine";
import { Unevaluable } from "../term/evaluator";
import type { Terms } from "../term/terms";
import { closedFormText } from "../formats/export/smtlib";
import type { Named } from "../formats/commands";
import type { Assignment } from "./task";
import { bodyText, type NumberFormat, parametersText, symbolText, typeText } from "../typed/print";
import { type Expression, signatureOf } from "../typed/types";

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

/** Prints the engine's current model. */
export class ModelPrinter {
  constructor(
    private readonly terms: Terms,
    private readonly engine: Engine,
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
    try {
      return bodyText(type, this.engine.value(term), this.format);
    } catch (error) {
      if (!(error instanceof Unevaluable && this.terms.isArray(term))) throw error;
      return closedFormText(this.terms, type, this.engine.valueTerm(term));
    }
  }
}
