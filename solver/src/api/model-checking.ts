/**
 * Model checking from a program: a design goes in as text, and an answer for each of its properties
 * comes out as plain data. The model checker makes its own engines, so no `Solver` takes part.
 */
import { designReader, readDesign } from "../formats/btor2/designs";
import { writeVcd } from "../formats/btor2/vcd";
import { readWitnesses } from "../formats/btor2/witness-reader";
import { whole } from "../formats/text/encoding";
import { Source } from "../formats/text/source";
import { ModelChecker } from "../mc/model-checker";
import { verdictText } from "../mc/verdict";
import { Allowance } from "../procedures/allowance";
import type { Reason } from "../procedures/limits";
import type { Options } from "../procedures/options";
import { limitedWriter } from "../script/limited";
import type { Property } from "../term/design";
import type { Work } from "../term/meter";
import { expectArgument, expectOptions, refuseSurplus } from "./arguments";
import { expectSignal } from "./checks";
import { translatingErrors } from "./errors";
import { certificateOf, HOST, translating } from "./limits";
import { completeOptions } from "./options";
import { finish, finishAsync } from "./run-work";
import { collectText } from "./text";

/**
 * How to check a design. The solver's limits are for the whole run.
 *
 * @example
 * checkDesign(text, { kmax: 20, kind: true, timeLimit: 5000 });
 */
export interface DesignOptions extends Partial<Options> {
  /** What error messages call the input. */
  readonly name?: string;
  /** The last frame to search. Without it, the search goes on until a limit. */
  readonly kmax?: number;
  /** Whether to try to prove properties by k-induction. */
  readonly kind?: boolean;
}

/**
 * The answer about one property. Its `id` is `b0`, `b1`, … for bad states and `j0`, … for justice.
 *
 * @example
 * if (property.status === "sat") writeFileSync(`${property.id}.vcd`, property.vcd());
 */
export type PropertyResult = { readonly id: string; readonly name?: string } & (
  | {
      readonly status: "sat";
      /** The witness's last frame. */
      readonly depth: number;
      /** In BTOR2's notation. */
      readonly witness: string;
      /** The witness as a value change dump. */
      vcd(): string;
    }
  /** Proved by induction over `depth` frames. */
  | { readonly status: "unsat"; readonly depth: number }
  /** No witness ends in a frame up to `bound`, which is -1 if not even frame 0 was settled. */
  | { readonly status: "unknown"; readonly bound: number; readonly reason: Reason }
);

/**
 * The answers about a design.
 *
 * @example
 * const isSafe = checkDesign(text, { kind: true }).properties.every((it) => it.status === "unsat");
 */
export interface DesignResult {
  /** In the order of the design's lines. */
  readonly properties: readonly PropertyResult[];
  /** With `produceProofs`, the certificate of all the answers. */
  readonly certificate?: string;
  readonly whyNoCertificate?: string;
  readonly statistics: Readonly<Record<string, number>>;
}

/**
 * Model-checks a design in BTOR2 or sequential BTOR.
 *
 * @throws {SolverError} with the code `parse` if the design is malformed.
 * @example
 * const { properties, certificate } = checkDesign(text, { kind: true, kmax: 20, produceProofs: true });
 */
export function checkDesign(
  design: string | Uint8Array,
  options: DesignOptions = {},
): DesignResult {
  refuseSurplus("checkDesign", arguments, 2);
  return finish(decide(design, options));
}

/**
 * Like `checkDesign`, but lets other tasks run. After an abort, what is still open is `unknown`.
 *
 * @example
 * const result = await checkDesignAsync(text, { kind: true, signal: AbortSignal.timeout(5000) });
 */
export async function checkDesignAsync(
  design: string | Uint8Array,
  settings: DesignOptions & { readonly signal?: { readonly aborted: boolean } } = {},
): Promise<DesignResult> {
  refuseSurplus("checkDesignAsync", arguments, 2);
  expectOptions(settings);
  const { signal, ...options } = settings;
  expectSignal(signal);
  const work = decide(design, options, () => signal?.aborted === true);
  // The checker sees to the signal itself, so the work always comes to its result.
  return (await finishAsync<DesignResult | undefined>(work, () => false, undefined))!;
}

/**
 * Replays the witnesses of a text, and gives the ids of the properties that they reach.
 *
 * @throws {SolverError} with the code `parse` if a witness is malformed or does not hold.
 * @example
 * replayWitness(text, "sat\nb0\n@0\n0 1\n.\n"); // ["b0"]
 */
export function replayWitness(design: string | Uint8Array, witness: string | Uint8Array): string[] {
  refuseSurplus("replayWitness", arguments, 2);
  const [first, second] = [sourceOf("design", design), sourceOf("witness", witness)];
  const witnesses = translatingErrors(() => readWitnesses(second, readDesign(first)));
  return witnesses.flatMap(({ claims }) => claims.map(({ id }) => id));
}

function sourceOf(name: string, input: string | Uint8Array): Source {
  expectArgument(typeof input === "string" || input instanceof Uint8Array, "text or bytes", input);
  return new Source(name, whole(input));
}

function* decide(
  input: string | Uint8Array,
  settings: DesignOptions,
  interrupted?: () => boolean,
): Work<DesignResult> {
  expectOptions(settings);
  const { name = "design", kmax, kind = false, ...given } = settings;
  expectArgument(typeof name === "string", "a string as the design's name", name);
  expectArgument(
    kmax === undefined || (Number.isInteger(kmax) && kmax >= 0),
    "a frame as kmax",
    kmax,
  );
  expectArgument(typeof kind === "boolean", "true or false as kind", kind);
  const options = completeOptions(given);
  const source = sourceOf(name, input);
  const reader = translatingErrors(() => designReader(source));
  const design = yield* translating(
    new Allowance(options, HOST, "reading").govern(source.meter, reader),
  );
  const checker = new ModelChecker(design, options, { ...HOST, interrupted }, { kmax, kind });
  yield* checker.run();
  const properties = checker.design.properties.map((property) => answerOf(checker, property));
  const statistics = checker.statistics();
  const writer = limitedWriter(checker.certificate(), source.meter, { options, host: HOST });
  return { properties, statistics, ...certificateOf(writer) };
}

function answerOf({ design, verdicts }: ModelChecker, property: Property): PropertyResult {
  const { id, name } = property;
  const verdict = verdicts.get(property)!;
  if (verdict.status !== "sat") return { id, name, ...verdict };
  const { status, trace } = verdict;
  const witness = `${verdictText(design, property, verdict)}\n`;
  const vcd = (): string => collectText((sink) => writeVcd(design, trace, sink));
  return { id, name, status, depth: trace.length - 1, witness, vcd };
}
