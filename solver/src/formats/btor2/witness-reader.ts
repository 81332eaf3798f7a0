/**
 * Reads BTOR2's witnesses, and checks them against their design. The values of free variables make
 * up the trace, which is then replayed on the simulator. A witness may also list states that the
 * design determines. Those do not steer the run, but are compared with it.
 */
import type { Design, Property, Trace } from "../../term/design";
import { Op } from "../../term/operators";
import { type Frame, framesOf, replay } from "../../term/simulator";
import { isArray, type Sort } from "../../term/sorts";
import type { Term, Terms } from "../../term/terms";
import { type ArrayValue, type Value, valueTerm, zeroOf } from "../../term/values";
import { LineLexer } from "../text/lines";
import { excerpt, InputError, type Place, type Source } from "../text/source";

export interface Witness {
  /** The properties that it reaches. A trace without the `sat` header claims none. */
  readonly claims: readonly Property[];
  readonly trace: Trace;
}

/** A value that the witness states although the design determines it. */
interface Observation {
  readonly symbol: Term;
  readonly index?: Value;
  readonly value: Value;
  readonly place: Place;
}

interface FrameText {
  readonly place: Place;
  readonly values: Map<Term, Value>;
  /** The cells of each array, by the text of the index. */
  readonly cells: Map<Term, Map<string, readonly [Value, Value]>>;
  readonly observations: Observation[];
}

/** Every witness of a file. One that is malformed or does not hold is an `InputError`. */
export function readWitnesses(source: Source, design: Design): Witness[] {
  return new WitnessReader(source, design).read();
}

class WitnessReader {
  private readonly lexer: LineLexer;
  private readonly terms: Terms;
  /** The first word of the current line; empty at the end of the file. */
  private word = "";

  constructor(
    private readonly source: Source,
    private readonly design: Design,
  ) {
    this.lexer = new LineLexer(source);
    this.terms = design.terms;
  }

  read(): Witness[] {
    const witnesses: Witness[] = [];
    for (this.nextLine(); this.word !== "";) {
      if (this.word === "unsat" || this.word === "unknown") this.claims();
      else witnesses.push(this.witness());
    }
    if (witnesses.length === 0) throw this.lexer.error("the file holds no witness");
    return witnesses;
  }

  private nextLine(): void {
    const { lexer } = this;
    if (this.word !== "") lexer.expectLineEnd();
    this.word = lexer.nextLine() ? lexer.word("a word") : "";
  }

  private unexpected(expected: string): InputError {
    const found = this.word === "" ? "the end of the file" : excerpt(this.word);
    return this.lexer.error(`expected ${expected}, but found ${found}`);
  }

  /** Reads the line of properties that follows the current one. */
  private claims(): Property[] {
    const { lexer } = this;
    const claims: Property[] = [];
    for (this.nextLine(); ; this.word = lexer.word("a property")) {
      const claim = this.design.properties.find(({ id }) => id === this.word);
      if (!claim) throw this.unexpected("a property of the design, such as b0");
      claims.push(claim);
      if (!lexer.hasWord()) break;
    }
    this.nextLine();
    return claims;
  }

  private witness(): Witness {
    const { design } = this;
    if (!/^(sat|[#@]0)$/.test(this.word)) throw this.unexpected("sat");
    const claims = this.word === "sat" ? this.claims() : [];
    const frames: FrameText[] = [];
    do frames.push(this.frame(frames.length));
    while (this.word !== ".");
    this.nextLine();
    const trace = frames.map(({ values }) => values);
    for (const frame of framesOf(design, trace)) {
      for (const observation of frames[frame.number].observations) this.compare(observation, frame);
    }
    const fault = replay(design, trace, claims);
    if (fault) throw new InputError(frames[fault.frame].place, fault.reason);
    return { claims, trace };
  }

  private frame(number: number): FrameText {
    const place = this.source.place(this.lexer.start);
    const frame: FrameText = { place, values: new Map(), cells: new Map(), observations: [] };
    const hasStates = this.word === `#${number}`;
    if (hasStates) this.part(frame, "state", number);
    if (this.word !== `@${number}`) {
      throw this.unexpected(`@${number}${number > 0 && !hasStates ? " or a full stop" : ""}`);
    }
    this.part(frame, "input", number);
    for (const [symbol, cells] of frame.cells) {
      const rest = frame.values.get(symbol) ?? zeroOf(this.terms, this.terms.sort(symbol));
      frame.values.set(symbol, { ...(rest as ArrayValue), cells: [...cells.values()] });
    }
    return frame;
  }

  private part(frame: FrameText, kind: "state" | "input", number: number): void {
    const { lexer, design } = this;
    const variables = kind === "state" ? design.states : design.inputs;
    for (this.nextLine(); /^\d+$/.test(this.word); this.nextLine()) {
      const variable = variables[Number(this.word)];
      if (!variable) throw lexer.error(`the design has no ${kind} ${excerpt(this.word)}`);
      const isFree = variable[number === 0 ? "init" : "next"] === undefined;
      this.assignment(frame, variable.symbol, isFree);
      if (lexer.hasWord()) lexer.word("a name");
    }
  }

  private assignment(frame: FrameText, symbol: Term, isFree: boolean): void {
    const { lexer, terms } = this;
    const place = this.source.place(lexer.start);
    const sort = terms.sort(symbol);
    const at = isArray(sort)
      ? lexer.matching(/^\[.+\]$/, "an index in brackets").slice(1, -1)
      : "*";
    const index = at === "*" ? undefined : this.value(terms.sorts.index(sort), at);
    const value = this.value(
      isArray(sort) ? terms.sorts.element(sort) : sort,
      lexer.word("a value"),
    );
    const fills = isArray(sort) && index === undefined;
    if (!isFree) {
      // What fills an array may be overridden by the cells that follow, so it says nothing alone.
      if (!fills) frame.observations.push({ symbol, index, value, place });
    } else if (index === undefined) {
      if (frame.values.has(symbol)) throw new InputError(place, "the frame has this value already");
      frame.values.set(symbol, fills ? { cells: [], otherwise: value } : value);
    } else {
      const cells = frame.cells.get(symbol) ?? new Map();
      frame.cells.set(symbol, cells.set(at, [index, value]));
    }
  }

  private value(whole: Sort, text: string): Value {
    const { sorts } = this.terms;
    const tokens = text
      .split(/([{},:])/)
      .filter(Boolean)
      .reverse();
    const wrong = (expected: string): InputError =>
      this.lexer.error(`expected ${expected}, but found ${excerpt(text)}`);
    const expect = (mark: string | undefined): void => {
      if (tokens.pop() !== mark) throw wrong(isArray(whole) ? "{REST,INDEX:ELEMENT,…}" : "bits");
    };
    const read = (sort: Sort): Value => {
      if (!isArray(sort)) {
        const bits = tokens.pop() ?? "";
        if (bits.length === sort && /^[01]+$/.test(bits)) return BigInt(`0b${bits}`);
        throw wrong(`${sort} binary digit${sort === 1 ? "" : "s"}`);
      }
      expect("{");
      const otherwise = read(sorts.element(sort));
      const cells: [Value, Value][] = [];
      while (tokens.at(-1) === ",") {
        expect(",");
        const index = read(sorts.index(sort));
        expect(":");
        cells.push([index, read(sorts.element(sort))]);
      }
      expect("}");
      return { cells, otherwise };
    };
    const value = read(whole);
    expect(undefined);
    return value;
  }

  private compare({ symbol, index, value, place }: Observation, frame: Frame): void {
    const { terms } = this;
    const at = (cell: Value): Term => valueTerm(terms, terms.sorts.index(terms.sort(symbol)), cell);
    const term = index === undefined ? symbol : terms.make(Op.Select, symbol, at(index));
    if (frame.holds(terms.equal(term, valueTerm(terms, terms.sort(term), value)))) return;
    const source = frame.number === 0 ? "init" : "next";
    throw new InputError(place, `the value contradicts the ${source} of the state`);
  }
}
