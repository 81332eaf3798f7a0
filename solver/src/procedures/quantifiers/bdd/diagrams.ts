/**
 * Reduced ordered binary decision diagrams with complement edges (Brace, Rudell and Bryant, 1990).
 * A diagram is a canonical form of a Boolean function, in which a quantifier can be eliminated
 * outright. Its size may explode, so every operation counts against a budget of steps.
 */
import { F, T } from "../../../bitblast/graph";
import { grown, hash } from "../../../term/tables";

/** A node, negative when negated. As in the gate graph, 1 is true. */
export type Diagram = number;

/** Thrown when the steps have run out. The diagrams are then of no further use. */
export class TooLarge extends Error {}

const CACHE_BITS = 16;
const MAX_NODES = 1 << 23;

export class Diagrams {
  /** One more than the greatest node. */
  size = 2;
  /** Each variable's place in the order, from 0 at the top. */
  readonly levels: number[] = [];
  /** Three numbers for each node: its variable, its low edge and its high edge, which is positive. */
  private nodes = new Int32Array(3 * 1024);
  private slots = new Int32Array(2048);
  /** Four numbers for each entry: the operands of `ite`, and its result. */
  private readonly cache = new Int32Array(4 << CACHE_BITS);

  constructor(
    public steps: number,
    private readonly poll: () => void,
  ) {}

  /** A new variable, below all the others. */
  newVariable(): number {
    return this.levels.push(this.levels.length) - 1;
  }

  variable(diagram: Diagram): number {
    return this.nodes[3 * Math.abs(diagram)];
  }

  low(diagram: Diagram): Diagram {
    return diagram < 0 ? -this.nodes[1 - 3 * diagram] : this.nodes[3 * diagram + 1];
  }

  high(diagram: Diagram): Diagram {
    return diagram < 0 ? -this.nodes[2 - 3 * diagram] : this.nodes[3 * diagram + 2];
  }

  /** The variable must be above those of both edges. */
  node(variable: number, low: Diagram, high: Diagram): Diagram {
    if (low === high) return low;
    if (high < 0) return -this.node(variable, -low, -high);
    if (2 * this.size >= this.slots.length) this.grow();
    const slot = this.slot(variable, low, high);
    if (this.slots[slot] !== 0) return this.slots[slot];
    const at = 3 * this.size;
    this.nodes[at] = variable;
    this.nodes[at + 1] = low;
    this.nodes[at + 2] = high;
    return (this.slots[slot] = this.size++);
  }

  and(a: Diagram, b: Diagram): Diagram {
    return a < b ? this.ite(a, b, F) : this.ite(b, a, F);
  }

  or(a: Diagram, b: Diagram): Diagram {
    return -this.and(-a, -b);
  }

  xor(a: Diagram, b: Diagram): Diagram {
    return this.ite(a, -b, b);
  }

  maj(a: Diagram, b: Diagram, c: Diagram): Diagram {
    return this.ite(a, this.or(b, c), this.and(b, c));
  }

  /** The recursion is as deep as there are variables. */
  ite(c: Diagram, a: Diagram, b: Diagram): Diagram {
    if (c < 0) return this.ite(-c, b, a);
    if (Math.abs(a) === c) a = a === c ? T : F;
    if (Math.abs(b) === c) b = b === c ? F : T;
    if (c === T || a === b) return a;
    if (Math.abs(a) === T && b === -a) return a * c;
    const sign = a < 0 ? -1 : 1;
    a *= sign;
    b *= sign;
    const { cache } = this;
    const at = 4 * (hash(0, c, a, b) & ((1 << CACHE_BITS) - 1));
    if (cache[at] === c && cache[at + 1] === a && cache[at + 2] === b) return sign * cache[at + 3];
    this.spend(1);
    const top = this.variable(this.upper(this.upper(c, a), b));
    const low = this.ite(this.given(c, top, 1), this.given(a, top, 1), this.given(b, top, 1));
    const high = this.ite(this.given(c, top, 2), this.given(a, top, 2), this.given(b, top, 2));
    const result = this.node(top, low, high);
    cache[at] = c;
    cache[at + 1] = a;
    cache[at + 2] = b;
    cache[at + 3] = result;
    return sign * result;
  }

  /** Removes variables: `combine` gives what stands for a node of one, from its edges' results. */
  eliminate(
    root: Diagram,
    variables: ReadonlySet<number>,
    combine: (low: Diagram, high: Diagram) => Diagram,
  ): Diagram {
    const lowest = Math.max(...[...variables].map((variable) => this.levels[variable]));
    const results = new Map<Diagram, Diagram>();
    const visit = (diagram: Diagram): Diagram => {
      if (this.level(diagram) > lowest) return diagram;
      let result = results.get(diagram);
      if (result === undefined) {
        this.spend(1);
        const variable = this.variable(diagram);
        const [low, high] = [visit(this.low(diagram)), visit(this.high(diagram))];
        result = variables.has(variable) ? combine(low, high) : this.node(variable, low, high);
        results.set(diagram, result);
      }
      return result;
    };
    return visit(root);
  }

  exists(root: Diagram, variables: ReadonlySet<number>): Diagram {
    return this.eliminate(root, variables, (low, high) => this.or(low, high));
  }

  /** A diagram that equals the root wherever `care` holds, and is mostly smaller (Coudert, Madre). */
  restrict(root: Diagram, care: Diagram): Diagram {
    const results = new Map<number, Diagram>();
    const visit = (f: Diagram, c: Diagram): Diagram => {
      if (Math.abs(c) === T || Math.abs(f) === T) return f;
      const key = f * 4 * MAX_NODES + c;
      let result = results.get(key);
      if (result === undefined) {
        this.spend(1);
        const top = this.variable(this.upper(f, c));
        const [low, high] = [this.given(c, top, 1), this.given(c, top, 2)];
        if (this.variable(f) !== top) result = visit(f, this.or(low, high));
        else if (low === F) result = visit(this.high(f), high);
        else if (high === F) result = visit(this.low(f), low);
        else result = this.node(top, visit(this.low(f), low), visit(this.high(f), high));
        results.set(key, result);
      }
      return result;
    };
    return visit(root, care);
  }

  /** Forgets every node. The order of the variables may then be changed. */
  clear(): void {
    this.size = 2;
    this.slots.fill(0);
    this.cache.fill(0);
  }

  spend(steps: number): void {
    const before = this.steps;
    if ((this.steps -= steps) < 0) throw new TooLarge();
    if (before >> 14 !== this.steps >> 14) this.poll();
  }

  private level(diagram: Diagram): number {
    return Math.abs(diagram) === T ? this.levels.length : this.levels[this.variable(diagram)];
  }

  private upper(a: Diagram, b: Diagram): Diagram {
    return this.level(a) <= this.level(b) ? a : b;
  }

  /** The low (1) or the high (2) cofactor by a variable that no other in the diagram is above. */
  private given(diagram: Diagram, variable: number, edge: 1 | 2): Diagram {
    const at = 3 * Math.abs(diagram);
    if (at === 3 || this.nodes[at] !== variable) return diagram;
    return diagram < 0 ? -this.nodes[at + edge] : this.nodes[at + edge];
  }

  private slot(variable: number, low: Diagram, high: Diagram): number {
    const { nodes, slots } = this;
    const mask = slots.length - 1;
    let slot = hash(0, variable, low, high) & mask;
    for (let at; (at = 3 * slots[slot]) !== 0; slot = (slot + 1) & mask) {
      if (nodes[at + 1] === low && nodes[at + 2] === high && nodes[at] === variable) break;
    }
    return slot;
  }

  private grow(): void {
    if (this.size >= MAX_NODES) throw new TooLarge();
    const nodes = (this.nodes = grown(this.nodes, 0));
    this.slots = new Int32Array(2 * this.slots.length);
    for (let node = 2, at = 6; node < this.size; node++, at += 3) {
      this.slots[this.slot(nodes[at], nodes[at + 1], nodes[at + 2])] = node;
    }
  }
}
