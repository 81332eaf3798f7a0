/**
 * Tells what the candidate says of an instance, without building it. The body is evaluated with
 * three values: a read that the candidate does not have is unknown, and so is what depends on it.
 * An instance that comes out false is a conflict (Reynolds, Tinelli and de Moura, 2014), one that
 * comes out true would teach nothing, and any other brings new terms.
 */
import type { Block } from "../../../simplify/quantifiers/blocks";
import { operate } from "../../../term/arithmetic";
import { Op } from "../../../term/operators";
import { BOOL, isDeclared } from "../../../term/sorts";
import { FALSE, NONE, type Term, type Terms, TRUE } from "../../../term/terms";
import { valueTerm } from "../../../term/values";
import { subterms } from "../../../term/walk";
import type { Class, Graph } from "./graph";

const UNKNOWN = NONE;

export class Forecast {
  /** The variables, and then the body's other terms outside binders, operands first. */
  private readonly parts: Term[];
  /** For each part, the places of its operands. */
  private readonly places: number[][];
  private readonly values: Class[] = [];
  private readonly root: number;

  constructor(
    private readonly terms: Terms,
    { body, variables }: Block,
  ) {
    const leaves = new Set(variables);
    const compound = subterms(terms, [body], (term) => {
      const isLeaf = terms.arity(term) === 0 || terms.op(term) === Op.Lambda;
      if (isLeaf) leaves.add(term);
      return isLeaf;
    });
    this.parts = [...leaves, ...compound];
    const places = new Map(this.parts.map((part, i) => [part, i]));
    this.places = this.parts.map((part) =>
      leaves.has(part) ? [] : terms.operands(part).map((operand) => places.get(operand)!),
    );
    this.root = places.get(body)!;
  }

  /** The number of terms that one forecast evaluates. */
  get cost(): number {
    return this.parts.length;
  }

  /** The truth of the body with these terms for its variables, if the candidate settles it. */
  of(graph: Graph, args: readonly Term[]): boolean | undefined {
    const { parts, values } = this;
    for (let i = 0; i < parts.length; i++) {
      if (i < args.length) values[i] = graph.classOf(args[i]);
      else if (this.places[i].length === 0) values[i] = this.leaf(graph, parts[i]);
      else values[i] = this.compound(graph, parts[i], this.places[i]);
    }
    return values[this.root] === UNKNOWN ? undefined : values[this.root] === TRUE;
  }

  private leaf(graph: Graph, term: Term): Class {
    const { terms } = this;
    const isKnown = terms.isVector(term) || terms.isNumeral(term) || graph.has(term);
    return isKnown ? graph.classOf(term) : UNKNOWN;
  }

  private compound(graph: Graph, term: Term, places: readonly number[]): Class {
    const { terms, values } = this;
    const op = terms.op(term);
    const a = values[places[0]];
    const b = places.length > 1 ? values[places[1]] : a;
    if (op === Op.Ite) {
      const c = values[places[2]];
      if (a === UNKNOWN) return b === c ? b : UNKNOWN;
      return a === TRUE ? b : c;
    }
    if (op === Op.And && terms.sort(term) === BOOL && (a === FALSE || b === FALSE)) return FALSE;
    if (a === UNKNOWN || b === UNKNOWN) return UNKNOWN;
    if (op === Op.Select) {
      const [read] = graph.reads(a, b);
      return read ? graph.classOf(read) : UNKNOWN;
    }
    if (op === Op.Equal && a === b) return TRUE;
    if (op === Op.Equal && isDeclared(terms.sort(a))) return FALSE;
    if (!this.isNumber(a) || !this.isNumber(b)) return UNKNOWN;
    if (op === Op.Not && terms.sort(term) === BOOL) return a === TRUE ? FALSE : TRUE;
    return valueTerm(terms, terms.sort(term), operate(terms, term, terms.value(a), terms.value(b)));
  }

  private isNumber(term: Term): boolean {
    return this.terms.isConstant(term) || this.terms.isNumeral(term);
  }
}
