/** Random designs, after FuzzBtor2 (Xiao et al., 2023): a tree for each root, grown from its sort. */
import type { Random } from "../../term/random";

export interface DesignShape {
  readonly bvStates: number;
  readonly arrStates: number;
  readonly maxInputs: number;
  readonly badProperties: number;
  readonly constraints: number;
  readonly maxDepth: number;
  /** The widths of variables, indices and elements. */
  readonly sizes: readonly number[];
  /** Whether to leave out the operators that the translator to VMT lacks. */
  readonly toVmt: boolean;
}

/** A width, or the widths of an array's index and element. */
type Sort = number | readonly [index: number, element: number];

interface Node {
  readonly id: number;
  readonly sort: Sort;
}

const OVERFLOWS = "uaddo saddo usubo ssubo umulo smulo sdivo";
const UNARY = "not neg inc dec".split(" ");
const BINARY = "and or xor nand nor xnor add sub mul udiv sdiv urem srem smod sll srl sra rol ror";
const WORD_OPERATORS = [...UNARY, ...BINARY.split(" "), "ite", "slice", "read"];
const RESIZING = ["concat", "uext", "sext"];
const REDUCTIONS = ["redand", "redor", "redxor"];
const PREDICATES = `eq neq ult ulte ugt ugte slt slte sgt sgte ${OVERFLOWS}`.split(" ");
const BIT_OPERATORS = [...PREDICATES, ...REDUCTIONS, "implies", "iff"];
const NOT_IN_VMT = new Set(`inc dec iff slte nand nor rol ror smod ${OVERFLOWS}`.split(" "));

export function generateBtor2(shape: DesignShape, random: Random): string {
  return new Generator(shape, random).design();
}

class Generator {
  private readonly lines: string[] = [];
  private readonly sortIds = new Map<string, number>();
  /** The values so far, by sort. */
  private readonly pools = new Map<string, number[]>();
  private readonly words: Node[] = [];
  private readonly arrays: Node[] = [];
  private inputsLeft = 0;

  constructor(
    private readonly shape: DesignShape,
    private readonly random: Random,
  ) {}

  design(): string {
    const { shape, random } = this;
    this.sortId(1);
    for (let i = 0; i < shape.bvStates; i++) this.state(this.width(), `s${i}`);
    for (let i = 0; i < shape.arrStates; i++) this.state([this.width(), this.width()], `m${i}`);
    const states = this.arrays.concat(this.words);
    // Not sooner, as an initial value must not mention an input.
    this.inputsLeft = shape.maxInputs;
    for (const { id, sort } of states) {
      if (random.oneIn(10)) continue;
      this.line("next", this.sortId(sort), id, this.tree(sort, shape.maxDepth));
    }
    for (let i = 0; i < shape.constraints; i++)
      this.line("constraint", this.tree(1, shape.maxDepth));
    for (let i = 0; i < shape.badProperties; i++) this.line("bad", this.tree(1, shape.maxDepth));
    return this.lines.join("");
  }

  private line(...words: (string | number)[]): number {
    return this.lines.push(`${this.lines.length + 1} ${words.join(" ")}\n`);
  }

  private width(): number {
    return this.random.pick(this.shape.sizes);
  }

  private sortId(sort: Sort): number {
    let id = this.sortIds.get(String(sort));
    id ??=
      typeof sort === "number"
        ? this.line("sort bitvec", sort)
        : this.line("sort array", this.sortId(sort[0]), this.sortId(sort[1]));
    this.sortIds.set(String(sort), id);
    return id;
  }

  private value(op: string, sort: Sort, ...rest: (string | number)[]): number {
    const id = this.line(op, this.sortId(sort), ...rest);
    if (!this.pools.get(String(sort))?.push(id)) this.pools.set(String(sort), [id]);
    return id;
  }

  /** The reference parser wants an initial value to come before its state. */
  private state(sort: Sort, name: string): void {
    const { random } = this;
    const isWord = typeof sort === "number";
    const initial = (): number =>
      isWord && random.oneIn(3)
        ? this.tree(sort, this.shape.maxDepth)
        : this.constant(isWord ? sort : sort[1]);
    const init = random.oneIn(isWord ? 8 : 2) ? undefined : initial();
    const id = this.value("state", sort, name);
    (isWord ? this.words : this.arrays).push({ id, sort });
    if (init !== undefined) this.line("init", this.sortId(sort), id, init);
  }

  private constant(width: number): number {
    const { random } = this;
    if (random.oneIn(2)) return this.value(random.pick(["zero", "one", "ones"]), width);
    const value = random.bits(width);
    const op = random.pick(["const", "constd", "consth"]);
    if (op === "const") return this.value(op, width, value.toString(2).padStart(width, "0"));
    return this.value(op, width, value.toString(op === "constd" ? 10 : 16));
  }

  /** A variable, cut or extended to the width if none has it, or a constant. */
  private leaf(width: number): number {
    const { random, words } = this;
    if (this.inputsLeft > 0 && random.oneIn(3)) {
      const sort = this.shape.sizes.includes(width) ? width : this.width();
      const name = `i${this.shape.maxInputs - this.inputsLeft--}`;
      words.push({ id: this.value("input", sort, name), sort });
    }
    if (words.length === 0 || random.oneIn(6)) return this.constant(width);
    const fitting = words.filter(({ sort }) => sort === width);
    const { id, sort } = random.pick(fitting.length > 0 && !random.oneIn(4) ? fitting : words);
    const extra = width - (sort as number);
    if (extra === 0) return id;
    return extra > 0
      ? this.value("uext", width, id, extra)
      : this.value("slice", width, id, width - 1, 0);
  }

  private tree(sort: Sort, depth: number): number {
    const { random } = this;
    const pool = this.pools.get(String(sort));
    if (typeof sort !== "number") {
      if (depth <= 1) return random.pick(pool!);
      if (random.oneIn(3)) return this.apply("ite", sort, [1, sort, sort], depth);
      return this.apply("write", sort, [sort, ...sort], depth);
    }
    if (depth <= 1) return this.leaf(sort);
    return pool && depth < this.shape.maxDepth && random.oneIn(5)
      ? random.pick(pool)
      : this.operation(sort, depth);
  }

  private operation(width: number, depth: number): number {
    const { random, shape } = this;
    const memories = this.arrays.filter(({ sort }) => (sort as readonly number[])[1] === width);
    const special = width === 1 ? BIT_OPERATORS : RESIZING;
    const operators = random.oneIn(width === 1 ? 2 : 6) ? special : WORD_OPERATORS;
    const usable = operators.filter(
      (op) => !(shape.toVmt && NOT_IN_VMT.has(op)) && (op !== "read" || memories.length > 0),
    );
    const op = memories.length > 0 && random.oneIn(4) ? "read" : random.pick(usable);
    const apply = (sorts: Sort[], ...numbers: number[]): number =>
      this.apply(op, width, sorts, depth, numbers);
    if (RESIZING.includes(op)) {
      const part = 1 + random.below(width - 1);
      return op === "concat" ? apply([part, width - part]) : apply([part], width - part);
    }
    if (op === "slice") {
      const whole = Math.max(width, this.width());
      const low = random.below(whole - width + 1);
      return apply([whole], low + width - 1, low);
    }
    if (op === "read") {
      const sort = random.pick(memories).sort as readonly [number, number];
      return apply([sort, sort[0]]);
    }
    if (REDUCTIONS.includes(op)) return apply([this.width()]);
    if (PREDICATES.includes(op)) {
      const onArrays = op.endsWith("eq") && this.arrays.length > 0 && random.oneIn(3);
      const sort = onArrays ? random.pick(this.arrays).sort : this.width();
      return apply([sort, sort]);
    }
    return apply(op === "ite" ? [1, width, width] : UNARY.includes(op) ? [width] : [width, width]);
  }

  /** One operand has the full depth that is left, and the others any depth up to that. */
  private apply(
    op: string,
    sort: Sort,
    sorts: Sort[],
    depth: number,
    numbers: number[] = [],
  ): number {
    const { random } = this;
    const deepest = random.below(sorts.length);
    const operands = sorts.map((each, i) => {
      const id = this.tree(each, i === deepest ? depth - 1 : 1 + random.below(depth - 1));
      return typeof each === "number" && random.oneIn(8) ? -id : id;
    });
    return this.value(op, sort, ...operands, ...numbers);
  }
}
