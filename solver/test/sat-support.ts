import { Sat } from "../src/sat/sat";
import { Trace } from "../src/proof/trace";

/** A seeded source of whole numbers below a bound. */
export function randomSource(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (bound) => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) % bound;
  };
}

/** Throws unless the hints prove the clause, as the certificate's `resolve` demands. */
export function checkHints(literals, hints) {
  const falsified = new Set(literals);
  if (literals.some((literal) => falsified.has(-literal))) return;
  for (const [position, hint] of hints.entries()) {
    const open = hint.filter((literal) => !falsified.has(literal));
    if (open.length === 0 && position === hints.length - 1) return;
    if (new Set(open).size !== 1 || falsified.has(-open[0])) {
      throw new Error(`hint ${position} (${hint}) of clause (${literals}) is not unit`);
    }
    falsified.add(-open[0]);
  }
  throw new Error(`the hints of clause (${literals}) end without a conflict`);
}

/** Remembers the derived clauses, so that those which no refutation uses get checked too. */
class ListingTrace extends Trace {
  ids = [];

  addDerived(records) {
    for (let at = 0; at < records.length; at += 3 + records[at + 1] + records[at + 2]) {
      this.ids.push(records[at]);
    }
    super.addDerived(records);
  }
}

/** A solver that checks each answer: a model against the clauses, a refutation by its hints. */
export class CheckedSat {
  clauses = new Map();
  inputs = [];
  claims = [];
  variables = 0;

  constructor(options = {}, spool = undefined) {
    this.trace = new ListingTrace(spool);
    this.sat = new Sat(options, this.trace);
  }

  newVariable() {
    return (this.variables = this.sat.newVariable());
  }

  addClause(literals) {
    this.inputs.push(literals);
    this.clauses.set(this.sat.addClause(literals), literals);
  }

  solve(assumptions = []) {
    const { sat } = this;
    const status = solve(sat, assumptions);
    if (status === "sat") {
      const units = assumptions.map((literal) => [literal]);
      const wrong = [...this.inputs, ...units].find((clause) => !clause.some((l) => sat.value(l)));
      if (wrong) throw new Error(`the model falsifies (${wrong})`);
    } else {
      if (!sat.failed.every((l) => assumptions.includes(l))) throw new Error("not an assumption");
      this.claims.push([sat.finalClause, sat.failed.map((literal) => -literal)]);
    }
    return status;
  }

  /** Checks every clause derived so far, and releases the solver. */
  finish() {
    const { clauses, claims, sat } = this;
    sat.release();
    const trimmed = this.trace.trim([...claims.map(([id]) => id), ...this.trace.ids]);
    trimmed.replay(
      trimmed.lastUse.length - 1,
      (id) => {
        if (!clauses.has(id)) throw new Error(`clause ${id} was never given`);
      },
      (id, words, literalStart, literalEnd, hintStart, hintEnd) => {
        const literals = [...words.subarray(literalStart, literalEnd)];
        const hints = [...words.subarray(hintStart, hintEnd)].map((hint) => clauses.get(hint));
        checkHints(literals, hints);
        clauses.set(id, literals);
      },
    );
    for (const [id, literals] of claims) {
      if (`${clauses.get(id).toSorted()}` !== `${literals.toSorted()}`) {
        throw new Error(`clause ${id} is (${clauses.get(id)}), not (${literals})`);
      }
    }
    return sat.statistics();
  }
}

export function solve(sat, assumptions = [], budget = undefined) {
  sat.start(assumptions);
  let status = sat.step(budget);
  while (status === "running") status = sat.step(budget);
  return status;
}

export function newVariables(sat, count) {
  return Array.from({ length: count }, () => sat.newVariable());
}

function randomLiteral(random, variables) {
  return (1 + random(variables)) * (random(2) ? 1 : -1);
}

export function randomClause(random, variables, size) {
  return Array.from({ length: size }, () => randomLiteral(random, variables));
}

/** More pigeons than holes, each in a hole of its own. */
export function addPigeons(sat, holes) {
  const pigeons = Array.from({ length: holes + 1 }, () => newVariables(sat, holes));
  pigeons.forEach((pigeon, index) => {
    sat.addClause(pigeon);
    for (const other of pigeons.slice(0, index)) {
      for (let hole = 0; hole < holes; hole++) sat.addClause([-pigeon[hole], -other[hole]]);
    }
  });
}

/** Tseitin gates: each function adds the clauses of a new variable, and returns it. */
export function gatesOf(sat) {
  const gate =
    (clausesOf) =>
    (...inputs) => {
      const output = sat.newVariable();
      for (const clause of clausesOf(output, ...inputs)) sat.addClause(clause);
      return output;
    };
  const bothWays = (...clauses) => [...clauses, ...clauses.map((clause) => clause.map((l) => -l))];
  return {
    and: gate((g, ...inputs) => [...inputs.map((a) => [-g, a]), [g, ...inputs.map((a) => -a)]]),
    xor: gate((g, a, b) => [
      [-g, a, b],
      [-g, -a, -b],
      [g, -a, b],
      [g, a, -b],
    ]),
    ite: gate((g, c, a, b) => [
      [-g, -c, a],
      [-g, c, b],
      [g, -c, -a],
      [g, c, -b],
    ]),
    maj: gate((g, a, b, c) => bothWays([-g, a, b], [-g, a, c], [-g, b, c])),
  };
}
