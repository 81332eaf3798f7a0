// What every technique shares: variables, their values, the trail and the counters.
// Variable v, counted from 1, has the literals 2v and 2v + 1, the second being the negative one.
//
// A tick is an estimate of one memory access. Schedules and budgets are counted in ticks or
// conflicts and never in time, so that a run is repeatable. Irredundant clauses are those that make
// up the formula, and redundant ones are learned and may be dropped.
import { Clause } from "./clause";
import { Stack, STACK_BYTES } from "./memory";
import { Counter, Status, Technique } from "../protocol";

export type Literal = i32;
export type ClauseId = i32;

/** Bits of `Variable.flags`. */
export enum Flag {
  /** Eliminated or substituted: its clauses are on the extension stack. */
  Removed = 1,
  Assumed = 2,
  /** It has lost a clause since elimination last tried it. */
  Shrunk = 4,
  /** It has gained a clause since the last subsumption. */
  Grown = 8,
  /** Nothing has chosen its first phase yet. */
  Fresh = 16,
}

/** Bits of `Variable.marks`, which `clearMarks` takes off again. */
export enum Mark {
  Seen = 1,
  Removable = 2,
  Poison = 4,
  Shrinkable = 8,
  Explained = 16,
}

/** One record for all that is known of a variable, so that a visit costs one cache line. */
@unmanaged
export class Variable {
  level: i32;
  /** Null for a decision, and at level 0. */
  reason: Clause | null;
  /** Its place on the trail or, if it is removed, on the extension stack. */
  position: i32;
  marks: u8;
  flags: u8;
  savedPhase: i8;
  targetPhase: i8;
  stamp: u32;
  /** 0 if it is not in the heap. */
  heapIndex: i32;
  previous: i32;
  next: i32;
  score: f64;
  /** The unit clause that fixes it at level 0. */
  unit: ClauseId;
  bestPhase: i8;
  firstPhase: i8;
  /** Its value while a proof step is being worked out. */
  supposed: i8;
  /** Its value in the model, if it is removed. */
  extended: i8;
}

/** A decision level. */
@unmanaged
export class Frame {
  /** The place on the trail where it begins. */
  start: i32;
  /** How many literals of the clause being learned are on it, and the place of the first. */
  used: i32;
  earliest: i32;
  glueStamp: i32;
}

@unmanaged
class Solver {
  variableCount: i32;
  /** Those that are neither fixed nor removed. */
  activeCount: i32;
  variables: usize;
  /** By literal: 1, -1, or 0 if unassigned. */
  values: usize;
  /** By variable: the sign with which it occurs in the clause at hand. */
  signs: usize;
  watches: usize;
  frames: usize;
  level: i32;
  /** The length of the trail's prefix that has been propagated. */
  propagated: i32;
  /** The literals that backtracking has kept, and so propagated again, since it last kept none. */
  repeated: i64;
  /** The empty clause, once there is one. */
  refutation: ClauseId;
  finalClause: ClauseId;
  status: Status;
  /** Stable mode decides by scores and restarts rarely; focused mode does the opposite. */
  stable: bool;
  /** Assignments made to simplify the formula leave the saved phases alone. */
  probing: bool;
  /** A pass has changed clauses or lists, and the watches must be rebuilt. */
  untidy: bool;
  techniques: i32;
  /** The conflicts between rounds of simplification grow by this number each time. */
  interval: i64;
  random: u64;
  /** First phases are random. */
  seeded: bool;
  /** The tick at which control goes back to the caller. */
  sliceEnd: i64;
  /** The conflict at which it does. */
  conflictLimit: i64;
  /** The slice has been interrupted; see search.ts. */
  paused: bool;
  /** The ticks that went into simplifying the formula. */
  simplifyTicks: i64;
}

export const solver = changetype<Solver>(memory.data(offsetof<Solver>()));
/** The clauses or literals that a loop over all of them takes between two pauses. */
export const PORTION = 1 << 15;
export const trail = changetype<Stack<Literal>>(memory.data(STACK_BYTES));
export const assumptions = changetype<Stack<Literal>>(memory.data(STACK_BYTES));
/** The literals of the clause being derived. */
export const derived = changetype<Stack<Literal>>(memory.data(STACK_BYTES));
/** The variables that have marks. */
export const marked = changetype<Stack<i32>>(memory.data(STACK_BYTES));
const counters = memory.data((Counter.Swept + 1) * 8);

export function variable(index: i32): Variable {
  return changetype<Variable>(solver.variables + <usize>index * offsetof<Variable>());
}

export function variableOf(literal: Literal): Variable {
  return variable(literal >> 1);
}

export function frame(level: i32): Frame {
  return changetype<Frame>(solver.frames + <usize>level * offsetof<Frame>());
}

export function value(literal: Literal): i32 {
  return load<i8>(solver.values + <usize>literal);
}

export function signOf(literal: Literal): i8 {
  return <i8>(1 - ((literal & 1) << 1));
}

export function fromDimacs(literal: i32): Literal {
  return literal < 0 ? 1 - 2 * literal : 2 * literal;
}

export function toDimacs(literal: Literal): i32 {
  return (literal >> 1) * signOf(literal);
}

/** Whether the variable is unassigned and part of the formula. */
export function isOpen(index: i32): bool {
  return value(index << 1) == 0 && !(variable(index).flags & Flag.Removed);
}

export function setFlag(record: Variable, flag: Flag): void {
  record.flags |= <u8>flag;
}

export function clearFlag(record: Variable, flag: Flag): void {
  record.flags &= <u8>~flag;
}

export function mark(index: i32, bits: Mark): void {
  const record = variable(index);
  if (record.marks == 0) marked.push(index);
  record.marks |= <u8>bits;
}

export function clearMarks(): void {
  for (let i = 0; i < marked.size; i++) variable(marked.at(i)).marks = 0;
  marked.size = 0;
}

export function noteSign(literal: Literal): void {
  store<i8>(solver.signs + <usize>(literal >> 1), signOf(literal));
}

/** 1 if the literal has been noted, -1 if its negation has, else 0. */
export function notedSign(literal: Literal): i32 {
  return <i32>load<i8>(solver.signs + <usize>(literal >> 1)) * (1 - ((literal & 1) << 1));
}

export function forgetSign(literal: Literal): void {
  store<i8>(solver.signs + <usize>(literal >> 1), 0);
}

export function counted(counter: Counter): i64 {
  return load<i64>((<usize>counter) << 3, counters);
}

export function count(counter: Counter, amount: i64 = 1): void {
  store<i64>((<usize>counter) << 3, counted(counter) + amount, counters);
}

export function ticks(): i64 {
  return counted(Counter.Ticks);
}

export function searchTicks(): i64 {
  return ticks() - solver.simplifyTicks;
}

export function conflicts(): i64 {
  return counted(Counter.Conflicts);
}

export function isEnabled(technique: Technique): bool {
  return ((solver.techniques >> technique) & 1) != 0;
}

export function disable(technique: Technique): void {
  solver.techniques &= ~(1 << technique);
}

/** SplitMix64 (Steele, Lea and Flood, 2014). */
export function random(): u64 {
  let bits = (solver.random += 0x9e3779b97f4a7c15);
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

/** Close to log10(n + 9), which is 1 at 1: the factor by which schedules stretch. */
export function stretch(n: i64): f64 {
  const exponent = <f64>(reinterpret<i64>(<f64>(n + 9)) >> 32) / 1048576 - 1023;
  return exponent * 0.308;
}
