/**
 * Instantiation by invertibility: turns a counterexample into terms for the quantified variables. An
 * instance at the counterexample's values would rule out one candidate only, but a term that solves
 * the body's literals for a variable rules out all that fail for the same reason. A bit-vector is
 * isolated one operator at a time (`witnesses.ts`), and an integer by its linear bounds
 * (`projection.ts`). A term is kept only if the body is still false with it.
 */
import type { Block, Blocks } from "../../simplify/quantifiers/blocks";
import type { Evaluator } from "../../term/evaluator";
import { Op } from "../../term/operators";
import type { Term, Terms } from "../../term/terms";
import { replace, subterms } from "../../term/walk";
import { evaluatorAt, type Point } from "./point";
import { Projection } from "./projection";
import { hasWitnesses, targets, witnesses } from "./witnesses";

/** How many terms are evaluated, in all, to see whether they too make the body false. */
const TRIAL_WORK = 20_000;
/** The longest way from a literal down to a variable that is followed. */
const MAX_PATH = 64;

const COMPARISONS = [Op.Equal, Op.Ult, Op.Slt, Op.AtMost];

export class Inversion {
  private readonly terms: Terms;
  private readonly size: number;
  /** The variables in each term of the body, as bits by position. */
  private readonly masks = new Map<Term, bigint>();
  private point: Point = new Map();
  private chosen = new Map<Term, Term>();
  private evaluator!: Evaluator;
  private trials = 0;

  constructor(
    private readonly blocks: Blocks,
    private readonly block: Block,
  ) {
    this.terms = blocks.rewriter.terms;
    block.variables.forEach((variable, i) => this.masks.set(variable, 1n << BigInt(i)));
    this.size = subterms(this.terms, [block.body]).length;
  }

  /**
   * Terms for some of the variables. They may mention other variables, but in no cycle. With them
   * the body is still false at the point.
   */
  solve(point: Point): Map<Term, Term> {
    const { terms } = this;
    this.point = point;
    this.chosen = new Map();
    this.evaluator = evaluatorAt(terms, point);
    const literals = this.literals();
    const holds = (literal: Term): boolean => this.evaluator.bits(literal) === 1n;
    const equations = literals.filter((x) => terms.op(x) === Op.Equal && holds(x));
    this.project(literals);
    // Equations come first, as their solutions need no trial.
    this.trials = 0;
    for (const literal of equations) this.solveLiteral(literal);
    this.trials = this.allowedTrials();
    for (const literal of literals) this.solveLiteral(literal);
    return this.chosen;
  }

  private allowedTrials(): number {
    return this.blocks.isQuantified(this.block.body) ? 0 : TRIAL_WORK / this.size + 10;
  }

  /** Chooses terms for the integer variables. */
  private project(literals: readonly Term[]): void {
    const { terms } = this;
    const variables = this.block.variables.filter((variable) => terms.isInteger(variable));
    if (variables.length === 0) return;
    const projection = new Projection(
      this.blocks.rewriter,
      literals.filter((literal) => terms.isInteger(terms.operand(literal, 0))),
      (term) => this.evaluator.bits(term),
    );
    this.trials = this.allowedTrials();
    for (const variable of variables.reverse()) {
      const term = projection.solutions(variable).find((it) => this.tryFor(variable, it));
      projection.eliminate(variable, term ?? this.evaluator.valueTerm(variable));
    }
  }

  /** The comparisons on which the body's value rests. */
  private literals(): Term[] {
    const { terms, evaluator, blocks } = this;
    const found: Term[] = [];
    const reached = new Set([this.block.body]);
    for (const term of reached) {
      const op = terms.op(term);
      if (this.mask(term) === 0n || op === Op.Lambda) continue;
      if (COMPARISONS.includes(op)) found.push(term);
      if (op === Op.Xor && terms.width(term) === 1) found.push(term);
      let operands = terms.operands(term);
      if (op === Op.Ite) operands = [operands[0], this.branch(term)];
      if (op === Op.And && terms.width(term) === 1 && !blocks.isQuantified(term)) {
        const reason = operands.find((operand) => evaluator.bits(operand) === 0n);
        if (reason) operands = [reason];
      }
      for (const operand of operands) reached.add(operand);
    }
    return found.filter((literal) => !blocks.isQuantified(literal));
  }

  private solveLiteral(literal: Term): void {
    const mask = this.mask(literal);
    this.block.variables.findLast((variable) => {
      if ((mask & this.mask(variable)) === 0n || this.chosen.has(variable)) return false;
      return this.solutions(literal, variable).some((term) => this.tryFor(variable, term));
    });
  }

  /** Terms for a variable, of which one is likely to keep the literal's value. */
  private solutions(literal: Term, variable: Term): Term[] {
    const { terms, evaluator } = this;
    const { build } = this.blocks.rewriter;
    const has = (term: Term): boolean => (this.mask(term) & this.mask(variable)) !== 0n;
    const side = terms.operands(literal).findIndex(has);
    const other = terms.operand(literal, 1 - side);
    const isEquation = terms.op(literal) === Op.Equal && evaluator.bits(literal) === 1n;
    let aims = targets(build, other, isEquation);
    if (terms.op(literal) === Op.Xor) aims = [other, terms.not(other)];
    for (let term = terms.operand(literal, side), steps = 0; term !== variable; steps++) {
      const op = terms.op(term);
      const operands = terms.operands(term);
      let position = operands.findIndex(has);
      if (position < 0 || steps === MAX_PATH) return [];
      if (op === Op.Ite) position = operands.indexOf(this.branch(term), 1);
      else if (op === Op.Store && position === 1) return [];
      else if (op === Op.Store && has(operands[2])) {
        position = 2;
        aims = aims.map((aim) => terms.make(Op.Select, aim, operands[1]));
      } else if (op === Op.Select && position === 0) {
        aims = aims.map((aim) => terms.lambda(terms.sort(operands[1]), aim));
      } else if (op === Op.ToInteger) {
        aims = aims.map((aim) => terms.toVector(aim, terms.width(operands[0])));
      } else if (op === Op.ToVector) {
        aims = aims.map((aim) => terms.make(Op.ToInteger, aim));
      } else if (op === Op.Plus) {
        const negated = terms.make(Op.Times, terms.integer(-1n), operands[1 - position]);
        aims = aims.map((aim) => terms.make(Op.Plus, aim, negated));
      } else if (hasWitnesses(op)) {
        aims = witnesses(build, term, position, aims, (part) => evaluator.bits(part));
      } else if (op !== Op.Store) return [];
      term = operands[position];
    }
    return aims;
  }

  private tryFor(variable: Term, solution: Term): boolean {
    const { terms, chosen, evaluator } = this;
    let term = solution;
    if ((this.mask(term) & this.mask(variable)) !== 0n) {
      term = replace(terms, term, new Map([[variable, evaluator.valueTerm(variable)]]));
    }
    if (this.dependsOn(term, variable)) return false;
    chosen.set(variable, term);
    if (evaluator.bits(terms.equal(variable, term)) === 1n) return true;
    if (this.trials-- > 0) {
      const trial = evaluatorAt(terms, this.point, chosen);
      if (trial.bits(this.block.body) === 0n) {
        this.evaluator = trial;
        return true;
      }
    }
    chosen.delete(variable);
    return false;
  }

  private dependsOn(term: Term, variable: Term): boolean {
    let [reached, before] = [this.mask(term), 0n];
    while (reached !== before) {
      before = reached;
      for (const [other, solution] of this.chosen) {
        if ((reached & this.mask(other)) !== 0n) reached |= this.mask(solution);
      }
    }
    return (reached & this.mask(variable)) !== 0n;
  }

  private branch(ite: Term): Term {
    const { terms } = this;
    return terms.operand(ite, this.evaluator.bits(terms.operand(ite, 0)) === 1n ? 1 : 2);
  }

  private mask(root: Term): bigint {
    const { terms, masks } = this;
    if (!masks.has(root)) {
      for (const term of subterms(terms, [root], (known) => masks.has(known))) {
        masks.set(
          term,
          terms.operands(term).reduce((all, operand) => all | masks.get(operand)!, 0n),
        );
      }
    }
    return masks.get(root)!;
  }
}
