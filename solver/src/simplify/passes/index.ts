import type { Pass } from "../pass";

/** In the order in which each round runs them. */
export const PASSES: readonly Pass[] = [];
