/**
 * A recursive function that keeps its stack on the heap, so that the depth of the input does not
 * matter. It is a generator in which `yield f(x)` stands for the call `f(x)`, of type T.
 */
export type Task<T, Result = T> = Generator<Task<T>, Result, T>;

export function run<T>(task: Task<T>): T {
  const stack = [task];
  let result: T | undefined;
  let failure: unknown;
  while (stack.length > 0) {
    const top = stack[stack.length - 1];
    try {
      const step = failure ? top.throw(failure) : top.next(result as T);
      failure = undefined;
      if (step.done) {
        result = step.value;
        stack.pop();
      } else stack.push(step.value);
    } catch (error) {
      failure = error;
      stack.pop();
    }
  }
  if (failure) throw failure;
  return result as T;
}
