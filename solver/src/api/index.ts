export { type ErrorCode, SolverError } from "./errors";
export {
  checkDesign,
  checkDesignAsync,
  type DesignOptions,
  type DesignResult,
  type PropertyResult,
  replayWitness,
} from "./model-checking";
export { listOptions, type OptionInfo } from "./options";
export type { ReadOptions } from "./parse";
export { runScript, type ScriptOptions, type ScriptResult } from "./script";
export { type CheckOptions, Solver, type Status } from "./solver";
export { Sort } from "./sorts";
export type { ArrayTerm, BitVec, Bool, Fun, Opaque, Operand, Term } from "./terms";
export type { Base, DumpFormat } from "./text";
export type { Table, ValueOf } from "./values";
export type { Options } from "../procedures/options";
