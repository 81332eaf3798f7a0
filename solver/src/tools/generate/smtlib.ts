/** Random formulas over bit-vectors. An operand of the wrong width is cut or extended to fit. */
import type { Random } from "../../term/random";
import { Layers } from "./layers";
import { generateManySorted, MANY_SORTED_LOGICS } from "./many-sorted";

export const LOGICS = ["QF_BV", "QF_ABV", "QF_UFBV", "QF_AUFBV", ...MANY_SORTED_LOGICS] as const;

export interface FormulaShape {
  readonly logic: (typeof LOGICS)[number];
  readonly variables: number;
  /** The size of the main layer. */
  readonly terms: number;
  /** The widths of variables, constants, indices and elements. */
  readonly sizes: readonly number[];
}

interface Word {
  readonly text: string;
  readonly width: number;
}

/** An array or a function. */
interface Table {
  readonly text: string;
  readonly index: number;
  readonly element: number;
}

const BINARY = "and or xor nand nor xnor add sub mul udiv urem sdiv srem smod shl lshr ashr".split(
  " ",
);
const COMPARISONS = "= distinct bvult bvule bvugt bvuge bvslt bvsle bvsgt bvsge".split(" ");

export function generateSmtLib(shape: FormulaShape, random: Random): string {
  if (!shape.logic.endsWith("BV")) return generateManySorted(shape, random);
  return new Generator(shape, random).script();
}

class Generator {
  private readonly layers: Layers;
  private readonly words: Word[] = [];
  private readonly arrays: Table[] = [];
  private readonly functions: Table[] = [];
  /** The words that no term uses yet. */
  private readonly unused = new Set<Word>();
  private readonly widest: number;

  constructor(
    private readonly shape: FormulaShape,
    private readonly random: Random,
  ) {
    this.layers = new Layers(random);
    this.widest = shape.sizes.reduce((a, b) => Math.max(a, b));
  }

  script(): string {
    const { shape, layers } = this;
    this.inputs();
    for (let i = 0; i < shape.terms; i++) this.term();
    const predicates = [...this.unused].map((word) => layers.bind(this.predicate(word)));
    return layers.script(shape.logic, predicates);
  }

  private inputs(): void {
    const { shape, random } = this;
    const { declarations } = this.layers;
    const width = (): number => random.pick(shape.sizes);
    const sort = (bits: number): string => `(_ BitVec ${bits})`;
    for (let i = 0; i < shape.variables; i++) {
      const [variable, constant] = [width(), width()];
      declarations.push(`(declare-fun v${i} () ${sort(variable)})`);
      this.add({ text: `v${i}`, width: variable });
      this.words.push({
        text: `(_ bv${random.cornerBits(constant)} ${constant})`,
        width: constant,
      });
    }
    const [index, element] = [width(), width()];
    for (let i = 0; i < 2; i++) {
      if (shape.logic.includes("A")) {
        declarations.push(`(declare-fun a${i} () (Array ${sort(index)} ${sort(element)}))`);
        this.arrays.push({ text: `a${i}`, index, element });
      }
      if (shape.logic.includes("UF")) {
        const table = { text: `f${i}`, index: width(), element: width() };
        declarations.push(`(declare-fun f${i} (${sort(table.index)}) ${sort(table.element)})`);
        this.functions.push(table);
      }
    }
  }

  private add(word: Word): void {
    this.words.push(word);
    this.unused.add(word);
  }

  private take(): Word {
    const word = this.random.pick(this.words);
    this.unused.delete(word);
    return word;
  }

  /** Some word, extended or cut to the width. */
  private operand(width: number): string {
    const { random } = this;
    const word = this.take();
    const extra = width - word.width;
    if (extra === 0) return word.text;
    if (extra > 0) return `((_ ${random.pick(["zero", "sign"])}_extend ${extra}) ${word.text})`;
    const low = random.below(1 - extra);
    return `((_ extract ${low + width - 1} ${low}) ${word.text})`;
  }

  private predicate({ text, width }: Word): string {
    return `(${this.random.pick(COMPARISONS)} ${text} ${this.operand(width)})`;
  }

  private term(): void {
    const { random, arrays, functions } = this;
    let word: Word;
    if (arrays.length > 0 && random.oneIn(3)) word = this.arrayTerm();
    else if (functions.length > 0 && random.oneIn(6)) {
      const { text, index, element } = random.pick(functions);
      word = { text: `(${text} ${this.operand(index)})`, width: element };
    } else word = random.oneIn(3) ? this.indexedTerm(this.take()) : this.plainTerm(this.take());
    this.add({ text: this.layers.bind(word.text), width: word.width });
  }

  private arrayTerm(): Word {
    const { random, arrays } = this;
    const { index, element } = arrays[0];
    let { text } = random.pick(arrays);
    if (random.oneIn(2)) {
      text = this.layers.bind(`(store ${text} ${this.operand(index)} ${this.operand(element)})`);
      arrays.push({ text, index, element });
    }
    if (random.oneIn(5))
      return { text: `(ite (= ${text} ${random.pick(arrays).text}) #b1 #b0)`, width: 1 };
    return { text: `(select ${text} ${this.operand(index)})`, width: element };
  }

  private plainTerm(word: Word): Word {
    const { random } = this;
    const { text, width } = word;
    switch (random.below(8)) {
      case 0:
        return { text: `(${random.pick(["bvnot", "bvneg"])} ${text})`, width };
      case 1:
        return { text: `(ite ${this.predicate(word)} #b1 #b0)`, width: 1 };
      case 2:
        return {
          text: `(ite ${this.predicate(this.take())} ${text} ${this.operand(width)})`,
          width,
        };
      default:
        return { text: `(bv${random.pick(BINARY)} ${text} ${this.operand(width)})`, width };
    }
  }

  /** No term grows wider than the widest size. */
  private indexedTerm({ text, width }: Word): Word {
    const { random } = this;
    const extra = random.below(this.widest - width + 1);
    const indexed = (op: string, result: number): Word => ({
      text: `((_ ${op}) ${text})`,
      width: result,
    });
    switch (random.below(5)) {
      case 0:
        return indexed(
          `rotate_${random.pick(["left", "right"])} ${random.below(width + 1)}`,
          width,
        );
      case 1: {
        const low = random.below(width);
        const count = 1 + random.below(width - low);
        return indexed(`extract ${low + count - 1} ${low}`, count);
      }
      case 2: {
        const copies = 1 + Math.floor(extra / width);
        return indexed(`repeat ${copies}`, copies * width);
      }
      case 3:
        return indexed(`${random.pick(["zero", "sign"])}_extend ${extra}`, width + extra);
      default:
        if (extra === 0) return { text: `(bvcomp ${text} ${this.operand(width)})`, width: 1 };
        return { text: `(concat ${text} ${this.operand(extra)})`, width: width + extra };
    }
  }
}
