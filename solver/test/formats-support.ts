import { defaultOptions, type Options } from "../src/procedures/options";
import { detectFormat } from "../src/formats/detect";
import type { Evidence, Settings } from "../src/script/task";
import { TASKS } from "../src/script/tasks";
import { type Pieces, whole } from "../src/formats/text/encoding";
import { Source } from "../src/formats/text/source";

/** Runs an input called `f` as if it came over a pipe: errors do not end it. */
export function run(
  input: string | Uint8Array | Pieces,
  options: Partial<Options> = {},
  name = "f",
  settings: Partial<Settings> = {},
) {
  const source = new Source(name, typeof input === "function" ? input : whole(input));
  const lines: string[] = [];
  const task = TASKS[detectFormat(source)](source, {
    options: { ...defaultOptions(), ...options },
    ...settings,
    reply: ({ text }) => lines.push(text),
  });
  Array.from(task.run());
  const statistics = task.statistics();
  const evidence = (kind: Evidence): string => {
    const offer = task.evidence(kind, false);
    if (typeof offer === "string") return `none, as ${offer}`;
    const pieces: Buffer[] = [];
    offer((bytes) => pieces.push(Buffer.from(bytes)));
    return Buffer.concat(pieces).toString();
  };
  const proof = options.produceProofs ? evidence("proof") : "";
  task.release();
  return { lines, proof, statistics };
}

export function replies(input: string | Uint8Array | Pieces, name?: string): string[] {
  return run(input, {}, name).lines;
}
