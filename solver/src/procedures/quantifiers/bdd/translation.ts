/**
 * Builds the binary decision diagram of a quantified formula, in the manner of Q3B (Jonáš and
 * Strejček, 2016). Each term becomes a diagram for each of its bits, by the circuits that bit-blasting
 * uses, and a quantifier is eliminated bit by bit. Size depends on the order of the variables, so the
 * bits of symbols that meet in a comparison are interleaved.
 */
import { hasCircuit } from "../../../bitblast/blaster";
import { circuit } from "../../../bitblast/circuits";
import { F, T } from "../../../bitblast/graph";
import type { Blocks } from "../../../simplify/quantifiers/blocks";
import { Op } from "../../../term/operators";
import type { Term, Terms } from "../../../term/terms";
import { type Diagram, Diagrams, TooLarge } from "./diagrams";
import { reorder } from "./sifting";

/** Operations on diagrams recurse once for each variable. */
const MAX_VARIABLES = 1500;
/** The number of nodes at which the variables are first reordered. */
const FIRST_REORDERING = 50_000;
/** Sifting looks at a node in about the time of this many steps, and gets this share of those left. */
const STEPS_A_SIFTED_NODE = 3;
const SIFTING_SHARE = 0.2;

const POSITIVE = 1;
const NEGATIVE = 2;

/** A formula with its blocks opened. */
export interface Outline {
  /** Every term, operands first, with the formula last. A block's one operand is its body. */
  readonly terms: readonly Term[];
  /** The symbols, in groups of those that meet in some comparison. */
  readonly groups: readonly Term[][];
  /** The variables of blocks that stand under negations only, and so are existential. */
  readonly existentials: ReadonlySet<Term>;
}

function partsOf(blocks: Blocks, term: Term): Term[] {
  return blocks.isBlock(term) ? [blocks.open(term).body] : blocks.rewriter.terms.operands(term);
}

/** Gives nothing for a formula with anything but bit-vectors. */
export function outline(blocks: Blocks, formula: Term): Outline | undefined {
  const { terms } = blocks.rewriter;
  const done = new Set<Term>();
  const stack = [formula];
  while (stack.length > 0) {
    const term = stack[stack.length - 1];
    const isKnown = terms.op(term) === Op.Symbol || hasCircuit(terms, term) || blocks.isBlock(term);
    if (!terms.isVector(term) || !isKnown) return undefined;
    const needed = done.has(term) ? [] : partsOf(blocks, term).filter((part) => !done.has(part));
    if (needed.length === 0) done.add(stack.pop()!);
    else stack.push(...needed.reverse());
  }
  const all = [...done];
  const polarities = new Map([[formula, POSITIVE]]);
  const existentials = new Set<Term>();
  for (const term of all.toReversed()) {
    const [op, own] = [terms.op(term), polarities.get(term)!];
    if (op === Op.Forall && own === NEGATIVE) {
      for (const variable of blocks.open(term).variables) existentials.add(variable);
    }
    let inner = op === Op.And || op === Op.Forall ? own : POSITIVE | NEGATIVE;
    if (op === Op.Not && own !== inner) inner -= own;
    for (const part of partsOf(blocks, term)) polarities.set(part, polarities.get(part)! | inner);
  }
  return { terms: all, groups: groupsOf(terms, all), existentials };
}

function groupsOf(terms: Terms, all: readonly Term[]): Term[][] {
  const leaders = new Map<Term, Term>();
  const leader = (term: Term): Term | undefined => {
    let found = leaders.get(term);
    while (found && leaders.get(found) !== found) found = leaders.get(found);
    return found;
  };
  for (const term of all) {
    if (terms.op(term) === Op.Symbol) leaders.set(term, term);
    const words = terms.operands(term).filter((operand) => terms.width(operand) > 1);
    const [first, ...others] = words.flatMap((operand) => leader(operand) ?? []);
    if (first) for (const member of [term, ...others]) leaders.set(member, first);
  }
  const groups = new Map<Term | undefined, Term[]>();
  for (const symbol of all.filter((term) => terms.op(term) === Op.Symbol)) {
    if (!groups.get(leader(symbol))?.push(symbol)) groups.set(leader(symbol), [symbol]);
  }
  return [...groups.values()];
}

/**
 * The diagram of a formula or, with an effective width, of one that implies it: the `reduced` symbols
 * and the existential variables are then sign extensions of that many bits.
 */
export class Translation {
  readonly diagrams: Diagrams;
  /** The variable for each bit of each symbol, lowest first. */
  readonly variables = new Map<Term, number[]>();
  readonly root: Diagram;
  /** Whether the effective width has cut nothing. */
  isExact = true;

  constructor(
    private readonly blocks: Blocks,
    private readonly shape: Outline,
    reduced: (symbol: Term) => boolean,
    effectiveWidth: number,
    steps: number,
    poll: () => void,
  ) {
    this.diagrams = new Diagrams(steps, poll);
    const { terms } = blocks.rewriter;
    const widthOf = (symbol: Term): number =>
      reduced(symbol) || shape.existentials.has(symbol)
        ? Math.min(effectiveWidth, terms.width(symbol))
        : terms.width(symbol);
    for (const group of shape.groups) this.interleave(group, group.map(widthOf));
    this.root = this.build();
  }

  /** High bits go on top: each bit of a sum then shares its carry with the bit before. */
  private interleave(group: readonly Term[], widths: readonly number[]): void {
    const { diagrams } = this;
    const total = widths.reduce((sum, width) => sum + width, diagrams.levels.length);
    if (total > MAX_VARIABLES) throw new TooLarge();
    const vectors = group.map((): number[] => []);
    for (let bit = Math.max(...widths) - 1; bit >= 0; bit--) {
      vectors.forEach((vector, i) => bit < widths[i] && vector.unshift(diagrams.newVariable()));
    }
    group.forEach((symbol, i) => {
      const spare = this.blocks.rewriter.terms.width(symbol) - widths[i];
      this.isExact &&= spare === 0;
      this.variables.set(symbol, vectors[i].concat(Array(spare).fill(vectors[i].at(-1))));
    });
  }

  private build(): Diagram {
    const { blocks, diagrams } = this;
    const all = this.shape.terms;
    const lastUse = new Map(all.flatMap((term) => partsOf(blocks, term).map((x) => [x, term])));
    const vectors = new Map<Term, Diagram[]>();
    let reorderAt = FIRST_REORDERING;
    for (const term of all) {
      const parts = partsOf(blocks, term);
      const operands = parts.map((part) => vectors.get(part)!);
      vectors.set(term, this.vector(term, operands));
      for (const part of parts) if (lastUse.get(part) === term) vectors.delete(part);
      if (diagrams.size < reorderAt || term === all.at(-1)) continue;
      const work = (SIFTING_SHARE * diagrams.steps) / STEPS_A_SIFTED_NODE;
      diagrams.spend(STEPS_A_SIFTED_NODE * reorder(diagrams, [...vectors.values()], work));
      reorderAt = Math.max(2 * reorderAt, 4 * diagrams.size);
    }
    return vectors.get(all.at(-1)!)![0];
  }

  private vector(term: Term, operands: readonly Diagram[][]): Diagram[] {
    const { blocks, diagrams, variables } = this;
    const { terms } = blocks.rewriter;
    diagrams.spend(terms.width(term));
    const own = variables.get(term);
    if (own) return own.map((variable) => diagrams.node(variable, F, T));
    if (!blocks.isBlock(term)) {
      return [...circuit(diagrams, terms, term, operands, () => diagrams.spend(terms.width(term)))];
    }
    const bound = blocks.open(term).variables.flatMap((symbol) => variables.get(symbol) ?? []);
    return [-diagrams.exists(-operands[0][0], new Set(bound))];
  }
}
