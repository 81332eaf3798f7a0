/**
 * Turns a conflict into a lemma. Two values have reached one cell and differ. Each came by a path
 * of moves, and each move had a condition that is true in the candidate, such as that an index
 * differs from that of a store. The lemma says that under these conditions the two terms are equal,
 * which rules the candidate out.
 *
 * The path is also the proof: each move is one equation, by an axiom, congruence or beta reduction,
 * and transitivity joins them.
 */
import { schema } from "../../bitblast/lemmas";
import type { Equation, Fact } from "../../proof/facts";
import type { Rewriter } from "../../simplify/rewriter";
import { PAUSE, type Work } from "../../term/meter";
import { Op } from "../../term/operators";
import type { Term, Terms } from "../../term/terms";
import type { Candidate } from "../procedure";
import type { Comparisons, Restated } from "./comparisons";
import type { Instances } from "./instances";
import { indexEquation, type Indices } from "./keys";
import { Move, moved, type Place } from "./places";
import type { Unfoldings } from "./unfoldings";

/** One move of a path, in either direction. Each condition is true in the candidate. */
interface Link {
  readonly move: Move;
  readonly through: Term;
  /** The end whose term is `through`, if there is one. */
  readonly upper: Place;
  readonly lower: Place;
  readonly conditions: readonly Term[];
}

const DIFFERENT_BOTH_WAYS = schema(
  "x y",
  ["(not (= x y))"],
  "(not (= y x))",
  (lemmas, implication, [x, y]) => {
    const { terms, proof } = lemmas;
    const [forward, backward] = [terms.equal(x, y), terms.equal(y, x)];
    const fact = proof.trans(x, y, [proof.suppose(backward)]);
    const symmetry = { hypotheses: [backward], conclusion: forward, fact };
    return lemmas.byCases(implication, [symmetry], [forward, backward]);
  },
);

export class Conflicts {
  private readonly terms: Terms;
  private readonly pending: [Place, Place][] = [];
  private readonly reported = new Set<Term>();

  constructor(
    private readonly rewriter: Rewriter,
    private readonly instances: Instances,
    private readonly comparisons: Comparisons,
    private readonly unfoldings: Unfoldings,
    private readonly candidate: Candidate,
  ) {
    this.terms = rewriter.terms;
  }

  /** Whether `report` has something to do. */
  get arePending(): boolean {
    return this.pending.length > 0;
  }

  /** Notes a conflict if the places, which have one term and indices of the same values, disagree. */
  compare(a: Place, b: Place): void {
    if (a.value !== b.value) this.pending.push([a, b]);
  }

  /** Learns a lemma for each conflict that has been noted. */
  *report(): Work {
    for (const [a, b] of this.pending.splice(0)) yield* this.learn(a, b);
  }

  private *learn(a: Place, b: Place): Work {
    const { terms, rewriter, instances } = this;
    const { proof } = rewriter;
    const [first, last] = a.origin < b.origin ? [a, b] : [b, a];
    const conclusion = terms.equal(first.origin, last.origin);
    if (this.reported.has(conclusion)) return;
    this.reported.add(conclusion);
    const links = yield* this.path(first, last);
    const conditions = new Map<Term, Restated>();
    for (const { move, conditions: needed } of links) {
      if (terms.meter.isDue()) yield PAUSE;
      for (const condition of needed) conditions.set(condition, this.restate(condition, move));
    }
    for (const { origin } of [first, last]) this.unfoldings.charge(origin, conditions.size);
    const fact = proof.later(() => {
      const equations = links.map((link) => proveLink(rewriter, instances, link));
      const restored = [...conditions].flatMap(([condition, [formula, equation]]) =>
        equation ? proof.convert(condition, proof.suppose(formula), equation) : [],
      );
      return proof.cut(conclusion, proof.trans(first.origin, last.origin, equations), restored);
    });
    const hypotheses = [...new Set([...conditions.values()].map(([formula]) => formula))];
    const lemma = { hypotheses, conclusion, fact };
    const isOnBits = [first, last].every((place) => this.isOnBits(place));
    if (isOnBits) this.candidate.learn(lemma);
    else this.candidate.watch(lemma);
    yield* this.comparisons.relate([...hypotheses, conclusion], this.candidate);
  }

  /** Whether the value and the indices on its way have no integers or declared sorts among them. */
  private isOnBits(end: Place): boolean {
    const { terms } = this;
    for (let place: Place | undefined = end; place; place = place.from) {
      const index = place.indices?.term ?? place.term;
      if (!terms.isVector(index) && !terms.isArray(index)) return false;
    }
    return true;
  }

  /**
   * A condition on indices in the form that comparisons.ts prefers. That form may hold abstracted
   * terms, so it is used only if it too is true in the candidate, which the lemma must rule out.
   */
  private restate(condition: Term, move: Move): Restated {
    if (move !== Move.Miss && move !== Move.Rename) return [condition, undefined];
    const restated = this.comparisons.restate(condition);
    const fits = restated[0] === condition || this.candidate.holds(restated[0]);
    return fits ? restated : [condition, undefined];
  }

  /** The moves from one origin to the other, without loops. */
  private *path(a: Place, b: Place): Work<Link[]> {
    const places = this.history(a).reverse().concat(this.history(b));
    const lastVisits = new Map<number, Map<Term, number>>();
    const visits = ({ indices }: Place): Map<Term, number> => {
      const id = indices?.id ?? 0;
      return lastVisits.get(id) ?? lastVisits.set(id, new Map()).get(id)!;
    };
    places.forEach((place, i) => visits(place).set(place.term, i));
    const links: Link[] = [];
    for (let i = 0; i < places.length; i++) {
      if (this.terms.meter.isDue()) yield PAUSE;
      const arrival = places[i];
      i = visits(arrival).get(arrival.term)!;
      const [here, next] = [places[i], places[i + 1]];
      if (here !== arrival) links.push(this.link(Move.Rename, here.term, arrival, here));
      if (!next) break;
      const { move, through } = next.from === here ? next : here;
      if (move === Move.Select) continue;
      const [upper, lower] = next.term === through ? [next, here] : [here, next];
      links.push(this.link(move, through, upper, lower));
    }
    return links;
  }

  /** The places back to the origin, with each `Skip` spelled out. */
  private history(end: Place): Place[] {
    const { terms } = this;
    const recorded: Place[] = [];
    for (let place: Place | undefined = end; place; place = place.from) recorded.push(place);
    const places = [recorded.pop()!];
    for (const { move, through, term, indices } of recorded.reverse()) {
      let last = places[places.length - 1];
      if (move !== Move.Skip) places.push(moved(last, move, through, term, indices));
      while (move === Move.Skip && last.term !== term) {
        const above = last.term;
        const isStore = terms.op(above) === Op.Store;
        const position = isStore ? 0 : this.candidate.holds(terms.operand(above, 0)) ? 1 : 2;
        const below = terms.operand(above, position);
        places.push((last = moved(last, isStore ? Move.Miss : Move.Branch, above, below, indices)));
      }
    }
    return places.reverse();
  }

  private link(move: Move, through: Term, upper: Place, lower: Place): Link {
    const { terms } = this;
    const conditions: Term[] = [];
    if (move === Move.Across) conditions.push(through);
    else if (move === Move.Miss) {
      conditions.push(terms.not(missEquation(terms, through, upper.indices!.term)));
    } else if (move === Move.Branch) {
      const condition = terms.operand(through, 0);
      conditions.push(this.candidate.holds(condition) ? condition : terms.not(condition));
    } else if (move === Move.Rename) {
      for (let [a, b] = [upper.indices, lower.indices]; a && b; a = a.rest, b = b.rest) {
        if (a.term !== b.term) conditions.push(indexEquation(terms, a.term, b.term));
      }
    }
    return { move, through, upper, lower, conditions };
  }
}

/** Between bit-vectors the order of the sides is free, so it is that of the axiom. */
function missEquation(terms: Terms, store: Term, index: Term): Term {
  const written = terms.operand(store, 1);
  return terms.isArray(index) ? indexEquation(terms, written, index) : terms.equal(written, index);
}

/** Proves that the ends of a link, each read at its indices, are equal under its conditions. */
function proveLink(rewriter: Rewriter, instances: Instances, link: Link): Equation {
  const { terms, proof, lemmas } = rewriter;
  const { move, through, upper, lower, conditions } = link;
  const select = (array: Term, index: Term): Term => terms.make(Op.Select, array, index);
  const readOn = (left: Term, right: Term, core: Equation, start?: Indices): Equation => {
    let [equation, others] = [core, move === Move.Rename ? lower.indices : start];
    for (let ours = start; ours && others; ours = ours.rest, others = others.rest) {
      const [i, j] = [ours.term, others.term];
      const same: Equation = i === j ? undefined : proof.suppose(indexEquation(terms, i, j));
      [left, right] = [select(left, i), select(right, j)];
      equation = left === right ? undefined : proof.cong(left, right, [equation, same]);
    }
    return equation;
  };
  const operands = terms.operands(through);
  if (move === Move.Rename) return readOn(through, through, undefined, upper.indices);
  if (move === Move.Across) {
    return readOn(upper.term, lower.term, proof.suppose(through), upper.indices);
  }
  if (move === Move.Branch) {
    const axiom = conditions[0] === operands[0] ? "ite-then" : "ite-else";
    return readOn(through, lower.term, proof.applyAxiom(axiom, operands), upper.indices);
  }
  const { term: index, rest } = upper.indices!;
  const read = select(through, index);
  if (move === Move.Beta) return readOn(read, lower.term, instances.prove(through, index), rest);
  if (move === Move.Hit) {
    return readOn(read, lower.term, proof.applyAxiom("read-hit", operands), rest);
  }
  const turned: Fact[] =
    terms.operand(terms.operand(conditions[0], 0), 0) === operands[1]
      ? []
      : [lemmas.apply(DIFFERENT_BOTH_WAYS, [index, operands[1]])];
  const miss = proof.applyAxiom("read-miss", [...operands, index], turned);
  return readOn(read, select(lower.term, index), miss, rest);
}
