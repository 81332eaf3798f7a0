// Usage: node dist/queries.js tsbtor|z3-solver push-pop|new-solvers COUNT
// Asks many small questions in one process, each library through its own term-building interface,
// and prints the time, the answers and the resident memory as JSON.
import type * as Library from "../../solver/src/api/index";

interface Query {
  readonly low: number;
  readonly bound: number;
  readonly sum: number;
}

/** A solver of either library, with its symbols. */
interface Session {
  readonly solver: { push(): void; pop(): void };
  ask(query: Query): Library.Status | Promise<Library.Status>;
  release(): void;
}

/** The built library, as seen from this file's own bundle. */
const LIBRARY = new URL("../../../solver/dist/index.js", import.meta.url);
const WIDTH = 16;
const SAMPLES = 10;

/**
 * Query n has constants of its own, so no cache answers it: is there an x below `bound` whose low
 * bits are `low`, with x + y = `sum` and y above x? A quarter ask for a bit outside the mask.
 */
function constants(n: number): Query {
  const random = (salt: number): number => Math.imul(n + 1, salt) >>> (32 - WIDTH);
  const low = (random(0x9e3779b1) & 0xf) | (n % 4 === 0 ? 0x10 : 0);
  return { low, bound: random(0x85ebca6b), sum: random(0xc2b2ae35) };
}

async function tsbtor(): Promise<() => Session> {
  const { Solver } = (await import(LIBRARY.href)) as typeof Library;
  return () => {
    const solver = new Solver();
    const [x, y] = [solver.bitVec("x", WIDTH), solver.bitVec("y", WIDTH)];
    return {
      solver,
      ask({ low, bound, sum }) {
        solver.assert(x.and(0xf).eq(low), x.ult(bound), x.add(y).eq(sum), y.ugt(x));
        return solver.check();
      },
      release: () => solver.dispose(),
    };
  };
}

async function z3Solver(): Promise<() => Session> {
  const { init } = await import("z3-solver");
  const { Solver, BitVec } = (await init()).Context("main");
  return () => {
    const solver = new Solver("QF_BV");
    const [x, y] = [BitVec.const("x", WIDTH), BitVec.const("y", WIDTH)];
    return {
      solver,
      ask({ low, bound, sum }) {
        const [lowBits, total] = [low, sum].map((value) => BitVec.val(value, WIDTH));
        solver.add(x.and(0xf).eq(lowBits), x.ult(bound), x.add(y).eq(total), y.ugt(x));
        return solver.check();
      },
      release: () => solver.release(),
    };
  };
}

const [library, mode, count] = process.argv.slice(2);
const open = await (library === "tsbtor" ? tsbtor() : z3Solver());
const shared = mode === "push-pop" ? open() : undefined;
const memory: number[] = [];
let answers = "";

const [wallBefore, cpuBefore] = [performance.now(), process.cpuUsage()];
for (let n = 0; n < Number(count); n++) {
  const session = shared ?? open();
  shared?.solver.push();
  answers += { sat: "s", unsat: "u", unknown: "?" }[await session.ask(constants(n))];
  if (shared) shared.solver.pop();
  else session.release();
  if ((n + 1) % Math.ceil(Number(count) / SAMPLES) === 0)
    memory.push(process.memoryUsage.rss() / 2 ** 20);
}
const { user, system } = process.cpuUsage(cpuBefore);
const times = { wall: (performance.now() - wallBefore) / 1e3, cpu: (user + system) / 1e6 };
// The worker threads of z3-solver would keep the process alive.
process.stdout.write(JSON.stringify({ ...times, memory, answers }), () => process.exit(0));
