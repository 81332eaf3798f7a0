/** Writes BTOR2's witnesses. */
import type { Design, Trace, Variable } from "../../term/design";
import { framesOf } from "../../term/simulator";
import type { Sort } from "../../term/sorts";
import type { Terms } from "../../term/terms";
import { type Value, zeroOf } from "../../term/values";

/** Over more indices than 2^this, what fills an array is written `[*]`, which not every tool reads. */
const LISTED_BITS = 8;

/** Bits, top one first. The standard has no arrays within arrays: they are `{REST,INDEX:ELEMENT,…}`. */
function valueText(terms: Terms, sort: Sort, value: Value): string {
  if (typeof value === "bigint") return value.toString(2).padStart(sort, "0");
  const [index, element] = [terms.sorts.index(sort), terms.sorts.element(sort)];
  const cells = value.cells.map(
    ([at, cell]) => `,${valueText(terms, index, at)}:${valueText(terms, element, cell)}`,
  );
  return `{${valueText(terms, element, value.otherwise)}${cells.join("")}}`;
}

/** A value as the lines of a witness have it, between the position and the name. */
function assignments(terms: Terms, sort: Sort, value: Value): string[] {
  if (typeof value === "bigint") return [valueText(terms, sort, value)];
  const [index, element] = [terms.sorts.index(sort), terms.sorts.element(sort)];
  const rest = valueText(terms, element, value.otherwise);
  const cells = new Map<string, string>();
  if (!rest.includes("1")) {
    cells.set(valueText(terms, index, zeroOf(terms, index)), rest);
  } else if (index > 0 && index <= LISTED_BITS) {
    for (let at = 0n; at < 2 ** index; at++) cells.set(valueText(terms, index, at), rest);
  } else {
    cells.set("*", rest);
  }
  for (const [at, cell] of value.cells) {
    cells.set(valueText(terms, index, at), valueText(terms, element, cell));
  }
  return Array.from(cells, ([at, cell]) => `[${at}] ${cell}`);
}

/** The state part and the input part of one frame, with the variables that have a value. */
function frameLines(
  design: Design,
  frame: number,
  valueOf: (variable: Variable) => Value | undefined,
): string[] {
  const { terms } = design;
  const part = (mark: string, variables: readonly Variable[]): string[] => [
    `${mark}${frame}`,
    ...variables.flatMap((variable, position) => {
      const value = valueOf(variable);
      if (value === undefined) return [];
      const name = variable.name === undefined ? "" : ` ${variable.name}${mark}${frame}`;
      const texts = assignments(terms, terms.sort(variable.symbol), value);
      return texts.map((text) => `${position} ${text}${name}`);
    }),
  ];
  const states = part("#", design.states);
  return (frame === 0 || states.length > 1 ? states : []).concat(part("@", design.inputs));
}

/** The frames of a trace. The states that the design determines are left out unless it is `full`. */
export function traceLines(design: Design, trace: Trace, full: boolean = false): string[] {
  return Array.from(framesOf(design, trace), (frame) => {
    const free = new Set(design.free(frame.number));
    return frameLines(design, frame.number, (variable) =>
      full || free.has(variable) ? frame.value(variable.symbol) : undefined,
    );
  }).flat();
}
