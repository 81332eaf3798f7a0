/** The limits on writing evidence, for every kind of task. */
import { Allowance } from "../procedures/allowance";
import type { Meter } from "../term/meter";
import type { Offer, Settings } from "./task";

/** An offer whose writer throws `LimitError` once it has used the limits of so many checks. */
export function limitedOffer(
  offer: Offer,
  meter: Meter,
  { options, host = {} }: Pick<Settings, "options" | "host">,
  checks: number = 1,
): Offer {
  if (typeof offer === "string") return offer;
  return (sink) => new Allowance(options, host, "writing", checks).write(meter, offer, sink);
}
