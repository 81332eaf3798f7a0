/** The limits on reading and on writing evidence, for every kind of task. */
import { designReader } from "../formats/btor2/designs";
import type { Source } from "../formats/text/source";
import { Allowance } from "../procedures/allowance";
import type { Design } from "../term/design";
import type { Meter } from "../term/meter";
import type { WriterOrReason, Settings } from "./task";

/** @throws {LimitError} if reading takes more than the limits allow. */
export function readDesignWithin(source: Source, { options, host = {} }: Settings): Design {
  const reader = designReader(source);
  const { meter } = source;
  return new Allowance(options, host, "reading").run(meter, () => meter.finish(reader));
}

/** The same writer, except that it throws `LimitError` once it has used the limits of so many checks. */
export function limitedWriter(
  writer: WriterOrReason,
  meter: Meter,
  { options, host = {} }: Pick<Settings, "options" | "host">,
  checks: number = 1,
): WriterOrReason {
  if (typeof writer === "string") return writer;
  return (sink) => new Allowance(options, host, "writing", checks).write(meter, writer, sink);
}
