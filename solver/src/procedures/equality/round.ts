/**
 * The equality procedure's work on one candidate. It closes the relevant true equations under
 * congruence, and rejects the candidate if a false one follows. Otherwise each class is one value of
 * its sort, and the sort has no other values. Arrays and quantifiers see only those values.
 */
import { PAUSE, type Work } from "../../term/meter";
import { Op } from "../../term/operators";
import { isDatatype, type Sort } from "../../term/sorts";
import type { Term, Terms } from "../../term/terms";
import type { Candidate, Examination } from "../procedure";
import { Explanations } from "./explanations";
import { type Application, Graph, type Node, type Observer, type Path } from "./graph";
import { Numbering } from "./numbering";
import { Steps } from "./steps";
import type { Tables } from "./tables";
import type { Theory } from "./theory";

/** The effort of adding a term to the graph, or of looking up an application. */
const TICKS_A_TERM = 10;

export class Round implements Examination, Observer {
  private readonly terms: Terms;
  private readonly graph = new Graph(this);
  private readonly steps: Steps;
  private readonly explanations: Explanations;
  private readonly numbering: Numbering;
  /** A number for each value that a bit-vector argument has. */
  private readonly words = new Map<bigint, number>();
  /** The `ite`s whose nodes are yet to be merged with their branches. */
  private readonly choices: Node[] = [];

  constructor(
    private readonly theory: Theory,
    private readonly tables: Tables,
    private readonly candidate: Candidate,
  ) {
    this.terms = theory.terms;
    this.steps = new Steps(theory, candidate);
    this.explanations = new Explanations(theory, this.graph, this.steps, tables);
    this.numbering = new Numbering(theory, () => candidate.reconsider());
  }

  *check(relevant: readonly Term[]): Work {
    const { terms, candidate, graph } = this;
    const equations: Term[] = [];
    for (let batch = relevant; batch.length > 0; batch = candidate.more()) {
      for (const term of batch) {
        if (terms.meter.isDue()) yield PAUSE;
        if (terms.op(term) === Op.Select) {
          this.addPredicate(term);
          continue;
        }
        const left = this.nodeOf(terms.operand(term, 0));
        const right = this.nodeOf(terms.operand(term, 1));
        if (candidate.holds(term)) equations.push(term);
        else graph.separate(term, left, right);
      }
    }
    // Equations with constants go first, so that explanations lead through those.
    const hasConstant = (atom: Term): boolean =>
      terms.arity(terms.operand(atom, 0)) === 0 || terms.arity(terms.operand(atom, 1)) === 0;
    yield* terms.meter.each(equations, (atom) => hasConstant(atom) && this.equate(atom));
    this.close();
    yield* terms.meter.each(equations, (atom) => {
      if (hasConstant(atom)) return;
      this.equate(atom);
      this.close();
    });
    if (candidate.rejected) this.tables.extend(this.steps);
  }

  valueFor(term: Term): bigint {
    const node = this.nodeOf(term);
    this.close();
    return BigInt(this.numbering.of(node));
  }

  termsOf(sort: Sort): readonly Term[] {
    if (this.numbering.isEmpty(sort)) this.nodeOf(this.theory.inhabitant(sort));
    return this.numbering.representatives(sort);
  }

  interpret(symbol: Term): Term | undefined {
    const { terms } = this;
    const sort = terms.sortSizedBy(symbol);
    if (sort !== undefined) return terms.integer(BigInt(this.termsOf(sort).length));
    const node = this.graph.find(symbol);
    return node && terms.element(terms.sort(symbol), BigInt(this.numbering.of(node)));
  }

  contradicted(atom: Term, path: Path): void {
    this.theory.context.count("equality conflicts");
    this.explanations.explain(atom, path);
  }

  congruent(left: Application, right: Application): void {
    const { candidate } = this;
    if (candidate.value(left.term) === candidate.value(right.term)) return;
    this.theory.context.count("equality conflicts");
    this.explanations.explainCongruence(left, right);
  }

  merging(root: Node, absorbed: Node): void {
    this.numbering.merge(root, absorbed);
  }

  private equate(atom: Term): void {
    const { terms, graph } = this;
    const left = graph.find(terms.operand(atom, 0))!;
    graph.merge(left, graph.find(terms.operand(atom, 1))!, { kind: "equation", atom });
  }

  private close(): void {
    const { terms, candidate, graph } = this;
    for (const node of this.choices.splice(0)) {
      const ite = node.term;
      const holds = candidate.holds(terms.operand(ite, 0));
      const branch = graph.find(terms.operand(ite, holds ? 1 : 2))!;
      graph.merge(node, branch, { kind: "branch", ite, holds });
    }
    this.theory.context.effort.spend(TICKS_A_TERM * graph.close());
  }

  /** The node of a term of a declared sort. A new term is added after the terms that it rests on. */
  private nodeOf(root: Term): Node {
    const { graph } = this;
    const known = graph.find(root);
    if (known) return known;
    for (const stack = [root]; stack.length > 0;) {
      const height = stack.length;
      const term = stack[height - 1];
      if (!graph.find(term)) {
        for (const part of this.partsOf(term)) if (!graph.find(part)) stack.push(part);
        if (stack.length > height) continue;
        this.add(term);
      }
      stack.pop();
    }
    return graph.find(root)!;
  }

  private partsOf(term: Term): readonly Term[] {
    const { terms } = this;
    const op = terms.op(term);
    if (op === Op.Ite) {
      return [terms.operand(term, this.candidate.holds(terms.operand(term, 0)) ? 1 : 2)];
    }
    if (op !== Op.Select) return [];
    return this.theory.applicationOf(term).args.filter((arg) => terms.isNamed(arg));
  }

  private add(term: Term): void {
    const { terms } = this;
    const node = this.graph.add(term);
    const op = terms.op(term);
    if (op === Op.Ite) this.choices.push(node);
    if (op === Op.Select) this.addCall(term, node);
    if (op === Op.Select || isDatatype(terms.sort(term))) this.candidate.require(term);
    this.numbering.add(node);
    this.theory.context.effort.spend(TICKS_A_TERM);
  }

  private addPredicate(term: Term): void {
    this.addCall(term, undefined);
    this.candidate.handOn(term);
  }

  /** Integers and arrays count as equal only if they are one term. The array procedure sees the rest. */
  private addCall(term: Term, node: Node | undefined): void {
    const { terms, words } = this;
    const application = this.theory.applicationOf(term);
    const args = application.args.map((arg) => {
      if (terms.isNamed(arg)) return this.nodeOf(arg);
      if (!terms.isVector(arg)) return arg;
      const value = this.candidate.value(arg);
      if (!words.has(value)) words.set(value, words.size);
      return words.get(value)!;
    });
    this.graph.addCall({ application, args, node });
  }
}
