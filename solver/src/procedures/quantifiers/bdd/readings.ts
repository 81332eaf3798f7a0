/**
 * What is read off diagrams: Skolem functions, which become instances, and models. Both are only
 * proposals that the ordinary machinery proves, so no certificate mentions a diagram.
 */
import { F, T } from "../../../bitblast/graph";
import type { Block, Blocks } from "../../../simplify/quantifiers/blocks";
import { FALSE, type Term, TRUE } from "../../../term/terms";
import { symbolsOf } from "../../../term/walk";
import { type Diagram, TooLarge } from "./diagrams";
import { outline, Translation } from "./translation";

/** The most nodes that are turned into terms for one instance. */
const MAX_TERMS = 20_000;

/**
 * Reads the exact diagram of a formula or, if that is too large, ever wider approximations of it.
 * Half the steps are for the one, and half for the others.
 */
function* readings<Result>(
  blocks: Blocks,
  formula: Term,
  reduced: readonly Term[],
  steps: number,
  poll: () => void,
  read: (translation: Translation) => Result,
): Generator<Result> {
  const shape = outline(blocks, formula);
  if (!shape) return;
  const isReduced = (symbol: Term): boolean => reduced.includes(symbol);
  let left = Math.floor(steps / 2);
  for (let width = Infinity; ; width = width === Infinity ? 1 : 2 * width) {
    try {
      const translation = new Translation(blocks, shape, isReduced, width, left, poll);
      yield read(translation);
      if (translation.isExact) return;
      left = translation.diagrams.steps;
    } catch (error) {
      if (!(error instanceof TooLarge)) throw error;
      if (width !== Infinity) return;
    }
  }
}

/** Values for the symbols of a formula that make it true. */
export function modelByDiagrams(
  blocks: Blocks,
  formula: Term,
  steps: number,
  poll: () => void,
): Map<Term, Term> | undefined {
  const { terms } = blocks.rewriter;
  const symbols = symbolsOf(terms, [formula]);
  const read = ({ diagrams, root, variables }: Translation): Map<Term, Term> | undefined => {
    if (root === F) return undefined;
    const ones = new Set<number>();
    for (let node = root; node !== T;) {
      const isHigh = diagrams.low(node) === F;
      if (isHigh) ones.add(diagrams.variable(node));
      node = isHigh ? diagrams.high(node) : diagrams.low(node);
    }
    const valueOf = (symbol: Term): bigint =>
      (variables.get(symbol) ?? []).reduceRight((high, x) => 2n * high + BigInt(ones.has(x)), 0n);
    return new Map(symbols.map((x) => [x, terms.constant(terms.width(x), valueOf(x))]));
  };
  for (const model of readings(blocks, formula, symbols, steps, poll, read))
    if (model) return model;
  return undefined;
}

/** Terms for a block's variables, over its free symbols, that make its body false wherever any do. */
export function instanceByDiagrams(
  blocks: Blocks,
  { body, variables }: Block,
  steps: number,
  poll: () => void,
): Map<Term, Term> | undefined {
  const negation = blocks.rewriter.terms.not(body);
  const read = (translation: Translation): Map<Term, Term> | undefined =>
    translation.root === F ? undefined : skolemFunctions(blocks, translation, variables);
  return [...readings(blocks, negation, variables, steps, poll, read)].at(-1);
}

/** Chooses the bits of the symbols one by one, each so that the later ones can satisfy the root. */
function skolemFunctions(
  { rewriter: { build } }: Blocks,
  { diagrams, root, variables }: Translation,
  symbols: readonly Term[],
): Map<Term, Term> {
  const bits = new Map<number, Term>();
  for (const [symbol, vector] of variables) {
    vector.forEach((variable, i) => bits.set(variable, build.bits(symbol, i, i)));
  }
  const own = new Set(symbols.flatMap((symbol) => variables.get(symbol) ?? []));
  const choices: [variable: number, choice: Diagram][] = [];
  let rest = root;
  for (const variable of [...own].sort((a, b) => diagrams.levels[a] - diagrams.levels[b])) {
    const low = diagrams.eliminate(rest, new Set([variable]), (edge) => edge);
    const high = diagrams.eliminate(rest, new Set([variable]), (_, edge) => edge);
    choices.push([variable, low === high ? F : diagrams.restrict(high, diagrams.xor(low, high))]);
    rest = diagrams.or(low, high);
  }
  const known = new Map([
    [T, TRUE],
    [F, FALSE],
  ]);
  const termOf = (diagram: Diagram): Term => {
    let term = known.get(diagram);
    if (term) return term;
    if (known.size > MAX_TERMS) throw new TooLarge();
    if (diagram < 0) return build.not(termOf(-diagram));
    const [low, high] = [termOf(diagrams.low(diagram)), termOf(diagrams.high(diagram))];
    known.set(diagram, (term = build.ite(bits.get(diagrams.variable(diagram))!, high, low)));
    return term;
  };
  for (const [variable, choice] of choices.reverse()) bits.set(variable, termOf(choice));
  const present = symbols.filter((symbol) => variables.has(symbol));
  const wordOf = (symbol: Term): Term =>
    build.concat(
      ...variables
        .get(symbol)!
        .map((variable) => bits.get(variable))
        .reverse(),
    );
  return new Map(present.map((symbol) => [symbol, wordOf(symbol)]));
}
