import { describe, expect, test } from "vitest";
import { writeCnf, writeDrat, writeLrat } from "../src/proof/lrat";
import {
  addPigeons,
  CheckedSat,
  checkHints,
  newVariables,
  randomClause,
  randomSource,
} from "./sat-support";

function written(write) {
  const chunks = [];
  write((bytes) => chunks.push(Buffer.from(bytes)));
  return Buffer.concat(chunks);
}

/** Each line as its letter, if it has one, and its numbers. */
function textLines(bytes) {
  const lines = bytes.toString().trimEnd().split("\n");
  return lines.map((line) => line.split(" ").map((word) => (word === "d" ? word : Number(word))));
}

/** The lines of a binary proof. An addition has this many lists that end in 0, a deletion one. */
function binaryLines(bytes, lists) {
  const lines = [];
  for (let at = 0; at < bytes.length;) {
    const line = bytes[at++] === "d".charCodeAt(0) ? ["d"] : [];
    for (let left = line.length > 0 ? 1 : lists; left > 0;) {
      let code = 0;
      for (let shift = 0; shift === 0 || bytes[at - 1] > 127; shift += 7) {
        code |= (bytes[at++] & 127) << shift;
      }
      line.push(code & 1 ? -(code >> 1) : code >> 1);
      if (code === 0) left--;
    }
    lines.push(line);
  }
  return lines;
}

function checkLrat(formula, lines) {
  const clauses = new Map(formula.map((clause, i) => [i + 1, clause]));
  for (const [id, ...rest] of lines) {
    if (rest[0] === "d") {
      for (const old of rest.slice(1, -1)) expect(clauses.delete(old)).toBe(true);
      continue;
    }
    const literals = rest.slice(0, rest.indexOf(0));
    const hints = rest.slice(literals.length + 1, -1).map((hint) => clauses.get(hint));
    checkHints(literals, hints);
    clauses.set(id, literals);
  }
  expect(lines.at(-1)[1]).toBe(0);
}

function propagationRefutes(clauses, literals) {
  const falsified = new Set(literals);
  for (let size = -1; size < falsified.size;) {
    size = falsified.size;
    for (const clause of clauses) {
      const open = new Set(clause.filter((literal) => !falsified.has(literal)));
      if (open.size === 0) return true;
      if (open.size === 1) falsified.add(-[...open][0]);
    }
  }
  return false;
}

function checkDrat(formula, lines) {
  const clauses = [...formula];
  for (const line of lines) {
    const literals = line.slice(line[0] === "d" ? 1 : 0, -1);
    if (line[0] === "d") {
      const place = clauses.findIndex((clause) => `${clause}` === `${literals}`);
      expect(place).not.toBe(-1);
      clauses.splice(place, 1);
    } else {
      expect(propagationRefutes(clauses, literals)).toBe(true);
      clauses.push(literals);
    }
  }
  expect(lines.at(-1)).toEqual([0]);
}

/** Random problems that are unsatisfiable, with or without their assumptions. */
function refutations() {
  return Array.from({ length: 60 }, (_, seed) => {
    const random = randomSource(seed);
    const solver = new CheckedSat({ interval: 1 });
    const variables = newVariables(solver, 2 + random(70)).length;
    for (;;) {
      for (let i = 0; i < variables; i++) solver.addClause(randomClause(random, variables, 3));
      const assumptions = randomClause(random, variables, random(4));
      if (solver.solve(assumptions) === "sat") continue;
      const { trace, inputs, sat } = solver;
      const formula = [...inputs, ...assumptions.map((literal) => [literal])];
      const proof = (write, binary) =>
        written((sink) => write(trace, sat.finalClause, assumptions, sink, binary));
      solver.finish();
      return { formula, proof, cnf: written((sink) => writeCnf(trace, assumptions, sink)) };
    }
  });
}

describe("for outside checkers", () => {
  const all = refutations();

  test("the CNF is the given clauses and then the assumptions", () => {
    for (const { formula, cnf } of all) {
      const variables = Math.max(...formula.flat().map(Math.abs));
      const body = formula.map((clause) => `${clause.join(" ")} 0\n`).join("");
      expect(cnf.toString()).toBe(`p cnf ${variables} ${formula.length}\n${body}`);
    }
  });

  test("LRAT refutes it hint by hint, and its binary form says the same", () => {
    for (const { formula, proof } of all) {
      const lines = textLines(proof(writeLrat, false));
      checkLrat(formula, lines);
      const unnumbered = lines.map((line) => (line[1] === "d" ? line.slice(1) : line));
      expect(binaryLines(proof(writeLrat, true), 2)).toEqual(unnumbered);
    }
  });

  test("DRAT refutes it by unit propagation, and its binary form says the same", () => {
    for (const { formula, proof } of all) {
      const lines = textLines(proof(writeDrat, false));
      checkDrat(formula, lines);
      expect(binaryLines(proof(writeDrat, true), 1)).toEqual(lines);
    }
  });
});

test("a long trace goes to the spool and comes back whole", () => {
  const chunks = [];
  const spool = {
    write: (chunk) => chunks.push(chunk.slice()) - 1,
    read: (handle, bytes) => bytes.set(chunks[handle]),
  };
  const solver = new CheckedSat({ eliminate: false }, spool);
  addPigeons(solver, 8);
  expect(solver.solve()).toBe("unsat");
  solver.finish();
  expect(chunks.length).toBeGreaterThan(0);
});
