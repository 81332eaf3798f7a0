/**
 * The configurations that `--threads` races. No one set of techniques is best on all problems, so the
 * threads differ in those that most often decide whether a problem is easy.
 */
import { defaultOptions, type Options } from "../../procedures/options";

/** How the threads of a race differ from the first, which runs the options as they were given. */
const VARIATIONS: readonly Partial<Options>[] = [
  { abstraction: false, localSearch: "none", satEliminate: false, quantifiers: "inversion" },
  { approximateWidths: true, fullBeta: true, quantifiers: "synthesis" },
  { localSearch: "score", skeleton: true, assertionAbstraction: 100, quantifiers: "bdd" },
  { rewriteLevel: 1, localSearch: "none", quantifiers: "values" },
];

/** The options of one thread. An option that is not at its default is the same in all. */
export function configuration(options: Options, thread: number): Options {
  if (thread === 0) return options;
  const defaults = defaultOptions();
  const variation = Object.entries(VARIATIONS[(thread - 1) % VARIATIONS.length]).filter(
    ([name]) => options[name as keyof Options] === defaults[name as keyof Options],
  );
  return { ...options, ...Object.fromEntries(variation), seed: (options.seed + thread) % 2 ** 31 };
}
