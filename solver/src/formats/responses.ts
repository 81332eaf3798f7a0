/** Responses in SMT-LIB's notation. */
import type { Engine } from "../engine/engine";
import type { Named } from "./script";
import type { Assignment } from "./task";
import { definitionText, type NumberFormat, typeText, valueText } from "./typed/print";
import type { Expression } from "./typed/types";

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
    private readonly engine: Engine,
    private readonly format: NumberFormat,
  ) {}

  value({ term, type }: Expression): string {
    return valueText(type, this.engine.value(term), this.format);
  }

  definition({ name, term, type }: Named): string {
    return definitionText(name, type, this.engine.value(term), this.format);
  }

  assignment(symbol: Named): Assignment {
    return { name: symbol.name, sort: typeText(symbol.type), value: this.value(symbol) };
  }
}
