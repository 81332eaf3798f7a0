import type { Sequent } from "../../proof/facts";
import { type Block, Blocks } from "../../simplify/quantifiers/blocks";
import { Unevaluable } from "../../term/evaluator";
import type { Term } from "../../term/terms";
import { replace, symbolsOf } from "../../term/walk";
import type { Context } from "../procedure";
import { Inversion } from "./inversion";
import type { Point } from "./point";

/** A quantified formula that a solver has taken for true: its counterexamples and its instances. */
export class Universal {
  readonly block: Block;
  /** The free symbols. */
  readonly symbols: readonly Term[];
  readonly instances = new Set<Term>();
  private readonly blocks: Blocks;
  private readonly points: Point[] = [];
  private readonly inversion: Inversion;

  constructor(
    private readonly context: Context,
    formula: Term,
  ) {
    this.blocks = Blocks.of(context.rewriter);
    this.block = this.blocks.open(formula);
    this.symbols = symbolsOf(context.rewriter.terms, [formula]);
    this.inversion = new Inversion(this.blocks, this.block);
  }

  /** New instances that rule out a counterexample. */
  refute(point: Point): Sequent[] {
    this.points.push(point);
    const lemmas: Sequent[] = [];
    const add = (technique: string, choose: () => ReadonlyMap<Term, Term> | undefined): void => {
      const lemma = this.instance(point, choose);
      if (!lemma || this.instances.has(lemma.conclusion)) return;
      this.instances.add(lemma.conclusion);
      this.context.count(`instances by ${technique}`);
      lemmas.push(lemma);
    };
    if (this.symbols.length > 0 && this.context.options.quantifiers !== "values") {
      add("inversion", () => this.inversion.solve(point));
    }
    if (lemmas.length === 0) add("value", () => new Map());
    return lemmas;
  }

  /** The instance at the chosen terms. A variable without one takes its value at the point. */
  private instance(
    point: Point,
    choose: () => ReadonlyMap<Term, Term> | undefined,
  ): Sequent | undefined {
    const { terms } = this.context.rewriter;
    const { variables } = this.block;
    let chosen;
    try {
      chosen = choose();
    } catch (error) {
      if (!(error instanceof Unevaluable)) throw error;
    }
    if (!chosen) return undefined;
    const resolved = new Map<Term, Term>();
    for (const x of variables) if (!chosen.has(x)) resolved.set(x, point.get(x)!);
    const pending = [...chosen].map(([x, term]) => ({ x, term, needs: symbolsOf(terms, [term]) }));
    for (const entry of pending) {
      if (entry.needs.some((y) => chosen.has(y) && !resolved.has(y))) pending.push(entry);
      else resolved.set(entry.x, replace(terms, entry.term, resolved));
    }
    return this.blocks.instance(
      this.block,
      variables.map((x) => resolved.get(x)!),
    );
  }
}
