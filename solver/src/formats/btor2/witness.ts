/**
 * Writes BTOR2's witnesses. The format lists cells of arrays, and a cell that is not listed is zero.
 * An array of ours may have any value in all its other cells. Tools write that as `[*]`, but `btorsim`,
 * which SymbiYosys and the model checking competition judge by, reads `[*]` in some places only, and
 * compares arrays by how they were written. So the way to write an array depends on where it stands.
 */
import type { Design, Trace, Variable } from "../../term/design";
import { Op } from "../../term/operators";
import { framesOf } from "../../term/simulator";
import type { Sort } from "../../term/sorts";
import type { Terms } from "../../term/terms";
import { type ArrayValue, type Value, zeroOf } from "../../term/values";
import { subterms } from "../../term/walk";

/** An array with at most 2^this cells may have them all listed. */
const LISTED_BITS = 8;

/** What stands for the cells that an array value does not name. With neither, they must be zero. */
interface Filling {
  /** A line with the index `*`. */
  readonly star: boolean;
  /** A line for each of them. */
  readonly each: boolean;
}

/** Bits, top one first. The standard has no arrays within arrays: they are `{REST,INDEX:ELEMENT,…}`. */
function valueText(terms: Terms, sort: Sort, value: Value): string {
  if (typeof value === "bigint") return value.toString(2).padStart(sort, "0");
  const [index, element] = [terms.sorts.index(sort), terms.sorts.element(sort)];
  const array = value as ArrayValue;
  const cells = array.cells.map(
    ([at, cell]) => `,${valueText(terms, index, at)}:${valueText(terms, element, cell)}`,
  );
  return `{${valueText(terms, element, array.otherwise)}${cells.join("")}}`;
}

/** An array as the lines of a witness have it, between the position and the name. */
function cellTexts(terms: Terms, sort: Sort, value: ArrayValue, { star, each }: Filling): string[] {
  const [index, element] = [terms.sorts.index(sort), terms.sorts.element(sort)];
  const rest = valueText(terms, element, value.otherwise);
  const cells = new Map<string, string>();
  if (star) cells.set("*", rest);
  for (let at = 0n; each && at < 2 ** index; at++) cells.set(valueText(terms, index, at), rest);
  if (cells.size === 0) cells.set(valueText(terms, index, zeroOf(terms, index)), rest);
  for (const [at, cell] of value.cells) {
    cells.set(valueText(terms, index, at), valueText(terms, element, cell));
  }
  return Array.from(cells, ([at, cell]) => `[${at}] ${cell}`);
}

/** Whether any line of the design is an equation between arrays. */
function comparesArrays({ terms, parts }: Design): boolean {
  const roots = parts.flatMap(({ operands }) => operands);
  return subterms(terms, roots).some(
    (term) => terms.op(term) === Op.Equal && terms.isArray(terms.operands(term)[0]),
  );
}

class WitnessWriter {
  private compares: boolean | undefined;

  constructor(private readonly design: Design) {}

  /** The state part and the input part of one frame, with the variables that have a value. */
  frameLines(frame: number, valueOf: (variable: Variable) => Value | undefined): string[] {
    const { design } = this;
    const part = (mark: string, variables: readonly Variable[]): string[] => [
      `${mark}${frame}`,
      ...variables.flatMap((variable, position) => {
        const value = valueOf(variable);
        if (value === undefined) return [];
        const name = variable.name === undefined ? "" : ` ${variable.name}${mark}${frame}`;
        return this.texts(variable, frame, value).map((text) => `${position} ${text}${name}`);
      }),
    ];
    const states = part("#", design.states);
    return (frame === 0 || states.length > 1 ? states : []).concat(part("@", design.inputs));
  }

  private texts(variable: Variable, frame: number, value: Value): string[] {
    const { terms } = this.design;
    const sort = terms.sort(variable.symbol);
    if (typeof value === "bigint") return [valueText(terms, sort, value)];
    const [index, element] = [terms.sorts.index(sort), terms.sorts.element(sort)];
    const isInput = this.design.state(variable.symbol) === undefined;
    const canList = index > 0 && index <= LISTED_BITS;
    const isAllZero = (cell: Value): boolean => !valueText(terms, element, cell).includes("1");
    const array = value as ArrayValue;
    const isZero = isAllZero(array.otherwise);
    const written = (filling: Filling): string[] => cellTexts(terms, sort, array, filling);

    // btorsim fails on any line for an input that is an array, so none is written without need.
    if (isInput && isZero && array.cells.every(([, cell]) => isAllZero(cell))) return [];
    const init = frame === 0 ? variable.init : undefined;
    if (init !== undefined) {
      // btorsim takes `[*]` alone if `init` fills the array with one element, and otherwise cells
      // alone. What cannot be said so is left out, since the design determines it anyway.
      const isFilled = terms.op(init) === Op.Lambda;
      if (isFilled) return [`[*] ${valueText(terms, element, array.otherwise)}`];
      return canList ? written({ star: false, each: true }) : [];
    }
    const isFreeState = !isInput && (frame === 0 || variable.next === undefined);
    // To btorsim, an array that was filled differs from one that was not, unless all cells are listed.
    if (isFreeState && (this.compares ??= comparesArrays(this.design))) {
      return written({ star: true, each: canList });
    }
    return written({ star: !canList && !isZero, each: canList && !isZero });
  }
}

/** The frames of a trace. The states that the design determines are left out unless it is `full`. */
export function traceLines(design: Design, trace: Trace, full: boolean = false): string[] {
  const writer = new WitnessWriter(design);
  return Array.from(framesOf(design, trace), (frame) => {
    const free = new Set(design.free(frame.number));
    return writer.frameLines(frame.number, (variable) =>
      full || free.has(variable) ? frame.value(variable.symbol) : undefined,
    );
  }).flat();
}
