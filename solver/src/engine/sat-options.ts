import type { Options } from "../procedures/options";
import type { SatOptions } from "../sat/sat";

/** The part of the options that the SAT core reads. */
export function satOptions(options: Options): Partial<SatOptions> {
  return {
    seed: options.seed,
    interval: options.satInterval,
    eliminate: options.satEliminate,
    subsume: options.satSubsume,
    vivify: options.satVivify,
    probe: options.satProbe,
    decompose: options.satDecompose,
    congruence: options.satCongruence,
    sweep: options.satSweep,
    lucky: options.satLucky,
  };
}
