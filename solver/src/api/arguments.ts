/**
 * Checks on what callers pass. Plain JavaScript has no compiler to catch a misspelt key or an
 * argument too many, and a solver that drops one in silence answers a question that was not asked.
 * So every public function refuses what it would not use.
 */
import { shown, SolverError } from "./errors";

type Method = (...args: unknown[]) => unknown;

/** The count of a method that takes any number of arguments. */
export const ANY_NUMBER = Infinity;

export function expectArgument(holds: boolean, expected: string, found: unknown): asserts holds {
  if (!holds) throw new SolverError("argument", `expected ${expected}, but got ${shown(found)}`);
}

export function listOf<T>(items: Iterable<T>, expected = "a list"): T[] {
  expectArgument(typeof items === "object" && Symbol.iterator in Object(items), expected, items);
  return [...items];
}

/** Checks that a value is an object of options, with no other keys than these if they are given. */
export function expectOptions(value: unknown, keys?: readonly string[]): void {
  const isObject = typeof value === "object" && value !== null && !Array.isArray(value);
  const wrongKey =
    isObject && keys ? Object.keys(value).find((it) => !keys.includes(it)) : undefined;
  if (isObject && wrongKey === undefined) return;
  const known = keys?.join(", ");
  // The keys of a term, or of any other instance that was passed by mistake, would only confuse.
  if (isObject && [Object.prototype, null].includes(Object.getPrototypeOf(value))) {
    throw new SolverError("argument", `no option is called ${shown(wrongKey)}; there are ${known}`);
  }
  expectArgument(false, known ? `an object of options (${known})` : "an object of options", value);
}

/**
 * Whether the last arguments are an element, its key and its collection. That is how `map`,
 * `forEach` and `reduce` call back, and nobody who writes `widths.map(Sort.bitVec)` means to pass
 * the last two.
 */
function isCallback(args: readonly unknown[]): boolean {
  if (args.length < 3) return false;
  const [element, key, collection] = args.slice(-3);
  if (collection instanceof Map) return collection.has(key) && collection.get(key) === element;
  if (collection instanceof Set) return key === element && collection.has(element);
  const isList = Array.isArray(collection) || ArrayBuffer.isView(collection);
  return isList && typeof key === "number" && Object.is(Reflect.get(collection, key), element);
}

/** The arguments that a function which takes at most so many is to use. It refuses any others. */
export function usedArguments(name: string, args: readonly unknown[], most: number): unknown[] {
  if (isCallback(args)) return args.slice(0, Math.min(most, args.length - 2));
  if (args.length > most && args.slice(most).some((it) => it !== undefined)) {
    const allowed = most === 0 ? "no argument" : `at most ${most} argument${most > 1 ? "s" : ""}`;
    throw new SolverError("argument", `${name} takes ${allowed}, not ${args.length}`);
  }
  return args as unknown[];
}

/** For a function or constructor, which passes its own `arguments`. */
export function refuseSurplus(name: string, args: ArrayLike<unknown>, most: number): void {
  if (args.length > most) usedArguments(name, Array.from(args), most);
}

/**
 * Makes every method of a prototype, or every static method of a class, refuse surplus arguments.
 * A method takes as many as it declares. JavaScript does not count rest parameters or those with
 * a default, so a method that has one must be listed in `counts`.
 */
export function refuseSurplusIn(
  methods: object,
  counts: Readonly<Record<string, number>> = {},
): void {
  for (const name of Object.getOwnPropertyNames(methods)) {
    const { value } = Object.getOwnPropertyDescriptor(methods, name)!;
    if (name === "constructor" || typeof value !== "function") continue;
    const most = Object.hasOwn(counts, name) ? counts[name] : value.length;
    Object.defineProperty(methods, name, { value: checked(name, value, most) });
  }
}

function checked(name: string, method: Method, most: number): Method {
  function call(this: unknown, ...args: unknown[]): unknown {
    return method.apply(this, usedArguments(name, args, most));
  }
  // A method that returns a promise reports every error through it.
  async function callAsync(this: unknown, ...args: unknown[]): Promise<unknown> {
    return call.apply(this, args);
  }
  const isAsync = Reflect.get(method, Symbol.toStringTag) === "AsyncFunction";
  return Object.defineProperties(isAsync ? callAsync : call, {
    name: { value: name },
    length: { value: method.length },
  });
}
