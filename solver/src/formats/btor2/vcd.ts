/**
 * Writes a trace as a value change dump (IEEE 1364), the format of waveform viewers, with one time
 * step for each frame. A trace holds only the free variables, so the design is simulated to get the
 * other signals. The format has no arrays, so each cell of a memory is a signal of its own.
 */
import { type Sink, Writer } from "@tsbtor/proofs-format/writer";
import type { Design, Trace } from "../../term/design";
import { Op } from "../../term/operators";
import { framesOf } from "../../term/simulator";
import type { Term } from "../../term/terms";
import type { ArrayValue } from "../../term/values";

interface Signal {
  /** Dots separate the names of its scopes. */
  readonly name: string;
  readonly term: Term;
}

/** When a clock makes its design step: as it rises, as it falls, or at each change. */
export type Clock = "posedge" | "negedge" | "event";

/** What a design does not say about its waveform. */
export interface Layout {
  /** The name of the outermost scope. */
  readonly top?: string;
  /** Whether dots are kept in names, and do not open scopes. */
  readonly isFlat?: boolean;
  /** Signals that tick once in each frame, whatever values the trace gives them. */
  readonly clocks?: ReadonlyMap<Term, Clock>;
}

const TIME_STEP = 10;
/** A memory with at most 2^this cells is shown whole; of a larger one, the cells that the trace sets. */
const WHOLE_BITS = 6;

export function writeVcd(design: Design, trace: Trace, sink: Sink, layout: Layout = {}): void {
  const { top = "top", isFlat, clocks } = layout;
  const { terms } = design;
  const signals = signalsOf(design, trace);
  const out = new Writer(sink);
  const line = (text: string): void => {
    const bytes = /[^ -~]/.test(text) ? text.replace(/[^ -~]/g, "_") : text;
    out.text(`${bytes}\n`);
  };
  line("$timescale 1ns $end");
  const open: string[] = [];
  const enter = (scopes: readonly string[]): void => {
    while (open.some((scope, i) => scope !== scopes[i])) {
      open.pop();
      line("$upscope $end");
    }
    for (const scope of scopes.slice(open.length)) {
      open.push(scope);
      line(`$scope module ${scope} $end`);
    }
  };
  signals.forEach(({ name, term }, i) => {
    const hasScopes = !isFlat && /^[^$.][^.]*(\.[^$.][^.]*)*$/.test(name);
    const path = hasScopes ? name.split(".") : [name];
    const kind = clocks?.get(term) === "event" ? "event" : "wire";
    enter([top, ...path.slice(0, -1)]);
    line(`$var ${kind} ${terms.width(term)} v${i} ${path.at(-1)!.replace(/^\$/, "\\$")} $end`);
  });
  enter([]);
  line("$enddefinitions $end");
  const shown: bigint[] = [];
  const ticking = signals.flatMap(({ term }, i) => {
    const clock = clocks?.get(term);
    return clock === undefined ? [] : [{ clock, code: `v${i}` }];
  });
  for (const frame of framesOf(design, trace)) {
    line(`#${frame.number * TIME_STEP}`);
    for (const { clock, code } of ticking) line(`${clock === "negedge" ? 0 : 1}${code}`);
    signals.forEach(({ term }, i) => {
      if (clocks?.has(term)) return;
      const value = frame.value(term) as bigint;
      const width = terms.width(term);
      if (value === shown[i]) return;
      shown[i] = value;
      line(width === 1 ? `${value}v${i}` : `b${value.toString(2).padStart(width, "0")} v${i}`);
    });
    if (ticking.length > 0) line(`#${(frame.number + 0.5) * TIME_STEP}`);
    for (const { clock, code } of ticking) {
      if (clock !== "event") line(`${clock === "negedge" ? 1 : 0}${code}`);
    }
  }
  line(`#${trace.length * TIME_STEP}`);
  out.flush();
}

/** The bit-vectors to show, sorted so that those of a scope stand together. */
function signalsOf(design: Design, trace: Trace): Signal[] {
  const { terms } = design;
  const byName = new Map<string, Term>();
  const add = (name: string, term: Term): void => {
    const taken = byName.get(name);
    byName.set(taken === undefined || taken === term ? name : `${name}~${byName.size}`, term);
  };
  for (const { symbol, name } of design.inputs.concat(design.states)) {
    add(name ?? terms.name(symbol)!, symbol);
  }
  for (const { name, term } of design.signals) add(name, term);
  for (const { id, kind, conditions } of design.properties) {
    conditions.forEach((term, i) => add(kind === "bad" ? `bad.${id}` : `justice.${id}_${i}`, term));
  }
  const named = Array.from(byName, ([name, term]) => ({ name, term }));
  return named
    .filter(({ term }) => !terms.isArray(term))
    .concat(cellsOf(design, trace, named))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}

function cellsOf(design: Design, trace: Trace, signals: readonly Signal[]): Signal[] {
  const { terms } = design;
  const { sorts } = terms;
  const memories = signals.flatMap(({ name, term }) => {
    const sort = terms.sort(term);
    if (!terms.isArray(term) || sorts.index(sort) < 0 || sorts.element(sort) < 0) return [];
    const width: number = sorts.index(sort);
    const length = width <= WHOLE_BITS ? 2 ** width : 0;
    return { name, term, width, indices: new Set(Array.from({ length }, (_, at) => BigInt(at))) };
  });
  const large = memories.filter(({ width }) => width > WHOLE_BITS);
  for (const frame of large.length > 0 ? framesOf(design, trace) : []) {
    for (const { term, indices } of large) {
      for (const [at] of (frame.value(term) as ArrayValue).cells) indices.add(at as bigint);
    }
  }
  return memories.flatMap(({ name, term, width, indices }) =>
    Array.from(indices, (at) => ({
      name: `${name}<${at.toString(16)}>`,
      term: terms.make(Op.Select, term, terms.constant(width, at)),
    })),
  );
}
