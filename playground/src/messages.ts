/** What the page and its worker say to each other. */

export interface Job {
  readonly text: string;
  /** For a design, the last frame to search. */
  readonly lastFrame: number;
}

/** The worker posts `solved` for each job. If there is a certificate, the other two follow. */
export type Message = Solved | Certified | Checked;

export interface Solved {
  readonly kind: "solved";
  readonly milliseconds: number;
  readonly answers: readonly string[];
  readonly output: string;
  readonly error?: InputError;
  readonly counterexamples: readonly Counterexample[];
  readonly whyNoCertificate?: string;
}

export interface Certified {
  readonly kind: "certified";
  /** The whole certificate. A blob reaches the page without being copied, whatever its size. */
  readonly file: Blob;
  readonly opening: Excerpt;
  /** How often each rule is used, the most frequent first. */
  readonly rules: readonly (readonly [rule: string, uses: number])[];
}

export interface Checked {
  readonly kind: "checked";
  readonly milliseconds: number;
  readonly accepted: boolean;
  readonly verdict: string;
}

/** Lines and columns count from 1. */
export interface InputError {
  readonly line: number;
  readonly column: number;
  readonly reason: string;
}

/** The start of a text, and how many characters follow it. */
export interface Excerpt {
  readonly text: string;
  readonly omitted: number;
}

export interface Counterexample {
  /** The property's id, such as `b0`, and its name if the design gives one. */
  readonly id: string;
  readonly name?: string;
  readonly vcd: Blob;
  readonly witness: Blob;
  readonly waveform: Waveform;
}

/** The part of a counterexample that is drawn: some of its signals, from `firstFrame` to the end. */
export interface Waveform {
  readonly firstFrame: number;
  /** The length of the whole counterexample. */
  readonly frames: number;
  readonly signals: readonly Signal[];
  readonly omittedSignals: number;
}

export interface Signal {
  readonly name: string;
  readonly width: number;
  /** Whether it is a property that the counterexample reaches. */
  readonly isFailing: boolean;
  /** Its values in the order of time, each with the number of frames that it lasts. */
  readonly spans: readonly { readonly value: bigint; readonly frames: number }[];
}
