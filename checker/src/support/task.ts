// Recursion without the call stack. Real terms are nested 100,000 deep, and JavaScript's stack ends
// near 10,000. So a recursive function is written as a generator, a task, and `run` keeps the stack
// on the heap. To read a task, take `yield f(x)` and `yield* f(x)` both for the plain call `f(x)`.
// The second uses the real stack, so it serves only for helpers that do not nest.
import { borrow } from "./limits";

/** A function whose recursive calls give a T. An error in a task ends all tasks of its `run`. */
export type Task<T, Result = T> = Generator<Task<T>, Result, T>;

const BYTES_PER_STEP = 64;

export function run<T>(task: Task<T>): T {
  const callers: Task<T>[] = [];
  let current: Task<T> | undefined = task;
  let result: T | undefined;
  while (current) {
    borrow(BYTES_PER_STEP);
    const step: IteratorResult<Task<T>, T> = current.next(result as T);
    if (step.done) {
      result = step.value;
      current = callers.pop();
    } else {
      callers.push(current);
      current = step.value;
    }
  }
  return result as T;
}
