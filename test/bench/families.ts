// Generated problems that grow with a size n. All are unsatisfiable.
const ADDRESS = "(_ BitVec 32)";
const BYTE = "(_ BitVec 8)";
const MEMORY = `(Array ${ADDRESS} ${BYTE})`;

const address = (n: number): string => `(_ bv${n} 32)`;
const offset = (base: string, n: number): string => `(bvadd ${base} ${address(n)})`;
const range = (n: number): number[] => Array.from({ length: n }, (_, i) => i);

function script(symbols: Record<string, string>, ...commands: (string | string[])[]): string {
  const declarations = Object.entries(symbols).map(([x, sort]) => `(declare-const ${x} ${sort})`);
  return ["(set-logic QF_AUFBV)", ...declarations, ...commands.flat(), "(check-sat)\n"].join("\n");
}

/** Defines `name0` as `base`, and each `name(k+1)` as `name(k)` after the kth write. */
function chain(name: string, base: string, writes: readonly string[][]): string[] {
  const define = (k: number, term: string): string =>
    `(define-fun ${name}${k} () ${MEMORY} ${term})`;
  const stores = writes.map(([at, value], k) =>
    define(k + 1, `(store ${name}${k} ${at} ${value})`),
  );
  return [define(0, base), ...stores];
}

function memset(n: number): string {
  const writes = range(n).map((k) => [offset("to", k), "fill"]);
  return script(
    { memory: MEMORY, to: ADDRESS, i: ADDRESS, fill: BYTE },
    chain("m", "memory", writes),
    `(assert (bvult i ${address(n)}))`,
    `(assert (distinct (select m${n} (bvadd to i)) fill))`,
  );
}

function memcpy(n: number): string {
  const writes = range(n).map((k) => [offset("to", k), `(select memory ${offset("from", k)})`]);
  return script(
    { memory: MEMORY, from: ADDRESS, to: ADDRESS, i: ADDRESS },
    chain("m", "memory", writes),
    `(assert (bvult i ${address(n)}))`,
    `(assert (distinct (select m${n} (bvadd to i)) (select memory (bvadd from i))))`,
  );
}

/** The same n writes, upwards and downwards, give the same memory. */
function writeOrders(n: number): string {
  const values = Object.fromEntries(range(n).map((k) => [`v${k}`, BYTE]));
  const writes = range(n).map((k) => [offset("to", k), `v${k}`]);
  return script(
    { memory: MEMORY, to: ADDRESS, ...values },
    chain("up", "memory", writes),
    chain("down", "memory", writes.toReversed()),
    `(assert (distinct up${n} down${n}))`,
  );
}

/** n macros, each calling the one before twice, give equal results on equal arguments. */
function macros(n: number, body: (earlier: string) => string): string {
  const define = (k: number, term: string): string =>
    `(define-fun f${k} ((x ${BYTE})) ${BYTE} ${term})`;
  return script(
    { a: BYTE, b: BYTE },
    `(declare-fun f0 (${BYTE}) ${BYTE})`,
    range(n).map((k) => define(k + 1, body(`f${k}`))),
    "(assert (and (bvule a b) (bvule b a)))",
    `(assert (distinct (f${n} a) (f${n} b)))`,
  );
}

/** Each family with its base size; the benchmark also runs ten times that size. */
export const FAMILIES: Record<string, { size: number; generate: (n: number) => string }> = {
  memset: { size: 4096, generate: memset },
  memcpy: { size: 4096, generate: memcpy },
  "write-orders": { size: 256, generate: writeOrders },
  // Expanded, this is a tree of 2^n calls that shares down to n.
  "shared-macros": {
    size: 100,
    generate: (n) => macros(n, (f) => `(bvadd (${f} x) (bvand x (${f} x)))`),
  },
  // Expanded, this is 2^n different calls.
  "nested-macros": { size: 100, generate: (n) => macros(n, (f) => `(${f} (${f} x))`) },
};
