/**
 * The public library. What this file exports is promised to keep working; nothing else of the solver
 * can be imported from the package. Start reading at solver.ts.
 */
export type { CheckOptions, Status } from "./checks";
export { type ErrorCode, SolverError } from "./errors";
export type { ArrayTerm } from "./kinds/array";
export type { BitVec } from "./kinds/bit-vector";
export type { Bool } from "./kinds/bool";
export type { Data } from "./kinds/datatype";
export type { Opaque } from "./kinds/declared";
export type { Fun } from "./kinds/function";
export type { Int } from "./kinds/int";
export type { Model } from "./model";
export {
  checkDesign,
  checkDesignAsync,
  type DesignOptions,
  type DesignResult,
  type PropertyResult,
  replayWitness,
} from "./model-checking";
export type { ObjectiveOptions } from "./objectives";
export { listOptions, type OptionInfo, type Options } from "./options";
export type { ReadOptions } from "./parse";
export { runScript, type ScriptOptions, type ScriptResult } from "./script";
export { Solver } from "./solver";
export { Sort } from "./sorts";
export type { Operand, Term } from "./terms/term";
export type { Base, DumpFormat } from "./text";
export type { DataValue, Table, ValueOf } from "./values";
