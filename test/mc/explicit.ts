// Explicit-state search over BTOR2, with a reader and a semantics of its own. An array is its table,
// packed into one number. An `init` must come after the lines that its value needs.
import { BINARY, COMPARISONS, OVERFLOWS, REDUCTIONS, UNARY } from "../random/semantics";

const SMT = { ...UNARY, ...REDUCTIONS, ...BINARY, ...COMPARISONS, ...OVERFLOWS };
const RENAMED = {
  sll: "shl",
  srl: "lshr",
  sra: "ashr",
  ulte: "ule",
  ugte: "uge",
  slte: "sle",
  sgte: "sge",
};
const rotated = (a, by, width) => (a << by) | (a >> (width - by));

/** Each takes the operands and numbers, then the widths of the operands. */
const OWN = {
  inc: ([a]) => a + 1n,
  dec: ([a]) => a - 1n,
  redxor: ([a]) => a.toString(2).replaceAll("0", "").length % 2,
  eq: ([a, b]) => a === b,
  iff: ([a, b]) => a === b,
  neq: ([a, b]) => a !== b,
  implies: ([a, b]) => a <= b,
  ite: ([c, a, b]) => (c ? a : b),
  rol: ([a, b], [w]) => rotated(a, b % w, w),
  ror: ([a, b], [w]) => rotated(a, w - (b % w), w),
  concat: ([a, b], [, w]) => (a << w) | b,
  slice: ([a, , low]) => a >> low,
  uext: ([a]) => a,
  sext: ([a], [w]) => BigInt.asIntN(Number(w), a),
  read: ([a, i], [all, index]) => a >> (i * (all >> index)),
  write: ([a, i, v], [, , w]) => (a & ~(((1n << w) - 1n) << (i * w))) | (v << (i * w)),
};
const PREFIXES = { const: "0b", constd: "", consth: "0x" };
const NAMED = { zero: 0n, one: 1n, ones: -1n };

export class Explicit {
  private readonly lines = new Map<string, string[]>();
  private readonly init = new Map<string, string>();
  private readonly next = new Map<string, string>();

  constructor(text: string) {
    for (const [id, ...words] of text
      .trim()
      .split("\n")
      .map((line) => line.split(" "))) {
      this.lines.set(id, words);
      if (words[0] === "init" || words[0] === "next") this[words[0]].set(words[2], words[3]);
    }
  }

  get stateBits(): number {
    return this.ids("state", "input").reduce((sum, id) => sum + this.width(id), 0);
  }

  /** For each property, the last frame of its shortest witness, if it has one. */
  shortest(): Record<string, number | undefined> {
    const depths = {};
    const seen = new Set();
    const graph = new Map();
    // A path's first frame is a node apart, as `init` binds more than the registers.
    for (let wave = ["start"], depth = 0; wave.length > 0; depth++) {
      for (const node of wave) graph.set(node, this.moves(node));
      const moves = wave.flatMap((node) => graph.get(node));
      this.ids("bad").forEach((id, i) => {
        if (moves.some(({ holds }) => holds(this.lines.get(id)![1]))) depths[`b${i}`] ??= depth;
      });
      wave = moves.map(({ to }) => to).filter((node) => !seen.has(node) && seen.add(node));
    }
    this.ids("justice").forEach((id, i) => (depths[`j${i}`] = this.shortestLasso(graph, id)));
    return depths;
  }

  /** A search over triples: the state, where the loop began, and the conditions met since. */
  private shortestLasso(graph, id: string): number | undefined {
    const fair = this.ids("fair").map((each) => this.lines.get(each)![1]);
    const conditions = this.lines.get(id)!.slice(2).concat(fair);
    const seen = new Set();
    let wave = [{ node: "start", loop: undefined, met: 0 }];
    for (let depth = 0; wave.length > 0; depth++) {
      const successors = wave.flatMap(({ node, loop, met }) =>
        graph.get(node).flatMap(({ from, to, holds }) => {
          const now = conditions.reduce((all, each, i) => all | (Number(holds(each)) << i), met);
          const looping = { node: to, loop: loop ?? from, met: now };
          return loop === undefined ? [looping, { node: to, loop, met }] : [looping];
        }),
      );
      const all = 2 ** conditions.length - 1;
      if (successors.some(({ node, loop, met }) => node === loop && met === all)) return depth;
      wave = successors.filter(
        (it) => !seen.has(JSON.stringify(it)) && seen.add(JSON.stringify(it)),
      );
    }
    return undefined;
  }

  /** The frames that can follow, each under the constraints, with the registers before and after. */
  private moves(node: string) {
    const registers = [...this.next.keys()];
    const isFirst = node === "start";
    const free = this.ids("state", "input").filter(
      (id) => !this[isFirst ? "init" : "next"].has(id),
    );
    const bits = free.reduce((sum, id) => sum + this.width(id), 0);
    return Array.from({ length: 2 ** bits }, (_, choice) => {
      const values = new Map(
        isFirst ? [] : registers.map((id, i) => [id, BigInt(node.split(",")[i])]),
      );
      for (const id of free) {
        values.set(id, BigInt(choice % 2 ** this.width(id)));
        choice >>= this.width(id);
      }
      const value = (id) => this.value(id, values);
      const to = registers.map((id) => value(this.next.get(id))).join();
      return { from: registers.map(value).join(), to, holds: (id) => value(id) === 1n };
    }).filter(({ holds }) => this.ids("constraint").every((id) => holds(this.lines.get(id)![1])));
  }

  private ids(...ops: string[]): string[] {
    return [...this.lines].filter(([, [op]]) => ops.includes(op)).map(([id]) => id);
  }

  private width(id: string): number {
    const [op, ...rest] = this.lines.get(id.replace("-", ""))!;
    if (op !== "sort") return this.width(rest[0]);
    return rest[0] === "bitvec" ? Number(rest[1]) : this.width(rest[2]) << this.width(rest[1]);
  }

  private value(id: string, values: Map<string, bigint>): bigint {
    if (!values.has(id)) {
      const result = id[0] === "-" ? ~this.value(id.slice(1), values) : this.compute(id, values);
      values.set(id, BigInt.asUintN(this.width(id), BigInt(result)));
    }
    return values.get(id)!;
  }

  private compute(id: string, values: Map<string, bigint>) {
    const [op, , ...rest] = this.lines.get(id)!;
    if (op in NAMED) return NAMED[op];
    if (op in PREFIXES) return PREFIXES[op] + rest[0];
    if (op === "state") {
      const init = this.init.get(id)!;
      const cell = this.value(init, values).toString(2).padStart(this.width(init), "0");
      return `0b${cell.repeat(this.width(id) / cell.length)}`;
    }
    const operands = /^(slice|.ext)$/.test(op) ? rest.slice(0, 1) : rest;
    const args = rest.map((word, i) =>
      i < operands.length ? this.value(word, values) : BigInt(word),
    );
    if (op in OWN)
      return OWN[op](
        args,
        operands.map((each) => BigInt(this.width(each))),
      );
    return SMT[`bv${RENAMED[op] ?? op}`](args[0], args[1], this.width(rest[0]));
  }
}
