/**
 * Random formulas over integers and a declared sort, and in the logic `ALL` over bit-vectors too.
 * Unlike a bit-vector of the wrong width, a term of the wrong sort cannot be made to fit. So the
 * terms are kept in one pool for each sort, and an operator draws its operands from the right pools.
 */
import type { Random } from "../../term/random";
import { integerText } from "../../typed/print";
import { Layers } from "./layers";
import type { FormulaShape } from "./smtlib";

export const MANY_SORTED_LOGICS = [
  "QF_UF",
  "QF_LIA",
  "QF_ALIA",
  "QF_UFLIA",
  "QF_AUFLIA",
  "QF_NIA",
  "QF_UFNIA",
  "ALL",
] as const;

const INT = "Int";
const DECLARED = "U";

const VECTOR_OPERATORS = "bvand bvor bvxor bvadd bvsub bvmul bvudiv bvurem bvlshr".split(" ");

interface Sorted {
  readonly text: string;
  readonly sort: string;
}

/** An array or a function. */
interface Table {
  readonly text: string;
  readonly index: string;
  readonly element: string;
}

export function generateManySorted(shape: FormulaShape, random: Random): string {
  return new Generator(shape, random).script();
}

class Generator {
  private readonly layers: Layers;
  private readonly pools = new Map<string, Sorted[]>();
  private readonly arrays: Table[] = [];
  private readonly functions: Table[] = [];
  /** The terms that no other uses yet. */
  private readonly unused = new Set<Sorted>();
  private readonly sorts: string[] = [];
  /** The width of the one sort of bit-vectors, if there is one. */
  private readonly width: number | undefined;

  constructor(
    private readonly shape: FormulaShape,
    private readonly random: Random,
  ) {
    this.layers = new Layers(random);
    if (this.has("IA")) this.sorts.push(INT);
    if (this.has("UF")) this.sorts.push(DECLARED);
    if (this.has("BV")) {
      this.width = random.pick(shape.sizes);
      this.sorts.push(this.vectorSort);
    }
  }

  script(): string {
    const { shape, layers } = this;
    this.inputs();
    for (let i = 0; i < shape.terms; i++) {
      const { text, sort } = this.term();
      this.add({ text: layers.bind(text), sort });
    }
    const predicates = [...this.unused].map((term) => layers.bind(this.predicate(term)));
    // Sorts without a bound leave so much room that few formulas would be unsat without these.
    const facts = Array.from({ length: shape.variables }, () => this.anyPredicate());
    return layers.script(shape.logic, predicates, facts);
  }

  /** Whether the logic has the theory that these letters stand for in its name. */
  private has(letters: string): boolean {
    return this.shape.logic === "ALL" || this.shape.logic.includes(letters);
  }

  private get vectorSort(): string {
    return `(_ BitVec ${this.width})`;
  }

  private inputs(): void {
    const { shape, random, sorts } = this;
    const { declarations } = this.layers;
    if (sorts.includes(DECLARED)) declarations.push(`(declare-sort ${DECLARED} 0)`);
    for (const sort of sorts) this.pools.set(sort, []);
    for (let i = 0; i < Math.max(shape.variables, sorts.length); i++) {
      const sort = sorts[i % sorts.length];
      declarations.push(`(declare-fun v${i} () ${sort})`);
      this.add({ text: `v${i}`, sort });
      if (sort === INT) this.pools.get(INT)!.push({ text: this.constant(), sort });
    }
    // The standard's logics have arrays from integers to integers only.
    const part = (): string => (shape.logic === "ALL" ? random.pick(sorts) : INT);
    const [index, element] = [part(), part()];
    for (let i = 0; i < 2; i++) {
      if (this.has("_A")) {
        declarations.push(`(declare-fun a${i} () (Array ${index} ${element}))`);
        this.arrays.push({ text: `a${i}`, index, element });
      }
      if (this.has("UF")) {
        const table = { text: `f${i}`, index: random.pick(sorts), element: random.pick(sorts) };
        declarations.push(`(declare-fun f${i} (${table.index}) ${table.element})`);
        this.functions.push(table);
      }
    }
  }

  /** An integer of either sign, whose magnitude has one of the sizes as its number of bits. */
  private constant(): string {
    const { random, shape } = this;
    const magnitude = random.cornerBits(random.pick(shape.sizes));
    return integerText(random.oneIn(3) ? -magnitude : magnitude);
  }

  private add(term: Sorted): void {
    this.pools.get(term.sort)!.push(term);
    this.unused.add(term);
  }

  private operand(sort: string): string {
    const term = this.random.pick(this.pools.get(sort)!);
    this.unused.delete(term);
    return term.text;
  }

  private predicate({ text, sort }: Sorted): string {
    const orderings = sort === INT ? ["<", "<=", ">", ">="] : ["bvult", "bvsle"];
    const comparisons = ["=", "distinct", ...(sort === DECLARED ? [] : orderings)];
    return `(${this.random.pick(comparisons)} ${text} ${this.operand(sort)})`;
  }

  private anyPredicate(): string {
    const sort = this.random.pick(this.sorts);
    return this.predicate({ text: this.operand(sort), sort });
  }

  private term(): Sorted {
    const { random, arrays, functions } = this;
    if (arrays.length > 0 && random.oneIn(4)) return this.read();
    const sort = random.pick(this.sorts);
    if (functions.length > 0 && random.oneIn(sort === DECLARED ? 2 : 6)) {
      const { text, index, element } = random.pick(functions);
      return { text: `(${text} ${this.operand(index)})`, sort: element };
    }
    if (sort === DECLARED || random.oneIn(6)) return this.choice(sort);
    return { text: sort === INT ? this.integerTerm() : this.vectorTerm(), sort };
  }

  private choice(sort: string): Sorted {
    const condition = this.anyPredicate();
    return { text: `(ite ${condition} ${this.operand(sort)} ${this.operand(sort)})`, sort };
  }

  private read(): Sorted {
    const { random, arrays } = this;
    const { index, element } = arrays[0];
    let { text } = random.pick(arrays);
    if (random.oneIn(2)) {
      text = this.layers.bind(`(store ${text} ${this.operand(index)} ${this.operand(element)})`);
      arrays.push({ text, index, element });
    }
    if (random.oneIn(5)) {
      const other = random.pick(arrays).text;
      const branches = `${this.operand(element)} ${this.operand(element)}`;
      return { text: `(ite (= ${text} ${other}) ${branches})`, sort: element };
    }
    return { text: `(select ${text} ${this.operand(index)})`, sort: element };
  }

  private integerTerm(): string {
    const { random } = this;
    if (this.width !== undefined && random.oneIn(4)) {
      return `(${random.pick(["ubv_to_int", "sbv_to_int"])} ${this.operand(this.vectorSort)})`;
    }
    const x = this.operand(INT);
    if (this.has("NIA") && random.oneIn(3)) {
      const op = random.pick(["*", "*", "div", "mod", "abs"]);
      if (op === "abs") return `(abs ${x})`;
      return `(${op} ${x} ${op !== "*" && random.oneIn(2) ? this.constant() : this.operand(INT)})`;
    }
    if (random.oneIn(3)) return random.oneIn(4) ? `(- ${x})` : `(* ${this.constant()} ${x})`;
    return `(${random.pick(["+", "-"])} ${x} ${this.operand(INT)})`;
  }

  private vectorTerm(): string {
    const { random, vectorSort } = this;
    if (random.oneIn(3)) return `((_ int_to_bv ${this.width}) ${this.operand(INT)})`;
    const op = random.pick(VECTOR_OPERATORS);
    return `(${op} ${this.operand(vectorSort)} ${this.operand(vectorSort)})`;
  }
}
