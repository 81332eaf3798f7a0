/** The limits of the library's calls that are no checks. */
import { Allowance } from "../procedures/allowance";
import type { Host } from "../procedures/limits";
import type { Options } from "../procedures/options";
import type { WriterOrReason } from "../script/task";
import { LimitError, type Meter, type Work } from "../term/meter";
import { translatingErrors } from "./errors";
import { collectText } from "./text";

/** The memory is that of the whole process. A browser does not tell. */
export const HOST: Host = { memory: () => globalThis.process?.memoryUsage?.rss() ?? 0 };

/** Runs an action under the time and memory limits. It throws the library's errors. */
export function limited<T>(options: Options, meter: Meter, activity: string, action: () => T): T {
  return translatingErrors(() => new Allowance(options, HOST, activity).run(meter, action));
}

/** `translatingErrors` for work with pauses. */
export function* translating<T>(work: Work<T>): Work<T> {
  for (;;) {
    const step = translatingErrors(() => work.next());
    if (step.done) return step.value;
    yield step.value;
  }
}

/** The certificate's text, or why there is none. A limit while it is written is one such reason. */
export function certificateOf(writer: WriterOrReason): {
  certificate?: string;
  whyNoCertificate?: string;
} {
  if (typeof writer === "string") return { whyNoCertificate: writer };
  try {
    return { certificate: collectText(writer) };
  } catch (error) {
    if (error instanceof LimitError) return { whyNoCertificate: error.message };
    throw error;
  }
}
