import type { ProcedureFactory } from "./procedure";

/** In order: a term is the first claimant's, and a procedure checks only what those before it passed. */
export const PROCEDURES: readonly ProcedureFactory[] = [];
