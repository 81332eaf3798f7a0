// The command line of Lean's bv_decide, and its reading of the answer and of LRAT.
import * as fs from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { dimacs, Folder, pigeons } from "../cli/support";

const folder = new Folder();
beforeAll(() => expect(folder.run("shim bin").code).toBe(0));

function solve(clauses: number[][], binary: boolean) {
  const flags = `--lrat --binary=${binary} --quiet --shrink=0 --unsat`.split(" ");
  return folder.execute("cadical", [folder.write("in.cnf", dimacs(clauses)), "out.lrat", ...flags]);
}

/** Binary LRAT as text, without the ids that text has before a deletion. */
function decoded(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; text += "\n") {
    const letter = String.fromCharCode(bytes[at++]);
    expect(letter).toMatch(/[ad]/);
    const words: (string | number)[] = letter === "d" ? ["d"] : [];
    for (let zeros = letter === "d" ? 1 : 2; zeros > 0;) {
      let value = 0;
      for (let scale = 1; scale === 1 || bytes[at - 1] > 127; scale *= 128)
        value += (bytes[at++] & 127) * scale;
      words.push(value % 2 ? (1 - value) / 2 : value / 2);
      if (value === 0) zeros--;
    }
    text += words.join(" ");
  }
  return text;
}

/** Follows every hint, and returns the last clause. Added clauses must be numbered without gaps. */
function replay(clauses: number[][], proof: string): number[] | undefined {
  const known: (number[] | undefined)[] = [undefined, ...clauses];
  for (const line of proof.trimEnd().split("\n")) {
    const [id, ...numbers] = line
      .replace(/^\d+ d/, "d")
      .split(" ")
      .map(Number);
    if (Number.isNaN(id)) {
      for (const dead of numbers) known[dead] = undefined;
      continue;
    }
    const literals = numbers.splice(0, numbers.indexOf(0));
    const falsified = new Set(literals);
    const conflict = numbers.slice(1, -1).some((hint) => {
      const open = new Set(known[hint]!.filter((literal) => !falsified.has(literal)));
      expect(open.size).toBeLessThan(2);
      for (const literal of open) falsified.add(-literal);
      return open.size === 0;
    });
    expect([id, conflict]).toEqual([known.push(literals) - 1, true]);
  }
  return known.at(-1);
}

test.each([
  [true, [[1, -1], [2, 2, 7], ...pigeons(5)]],
  [false, pigeons(4)],
  [true, [[1], [], [2]]],
])("with --binary=%s, the proof ends in an explicit empty clause", (binary, clauses) => {
  expect(solve(clauses, binary)).toEqual({ out: "s UNSATISFIABLE\n", err: "", code: 20 });
  const bytes = fs.readFileSync(folder.path("out.lrat"));
  expect(replay(clauses, binary ? decoded(bytes) : bytes.toString())).toEqual([]);
});

test("--lrat refutes what --cnf writes for an SMT-LIB problem, assumptions included", () => {
  const script = `(declare-const x (_ BitVec 4))(declare-const y (_ BitVec 4))
    (check-sat-assuming ((bvult (bvor x y) (bvand x y))))`;
  expect(folder.run("--cnf part.cnf --lrat part.lrat", script).out).toBe("unsat\n");
  const lines = folder.read("part.cnf").trimEnd().split("\n").slice(1);
  const clauses = lines.map((line) => line.split(" ").slice(0, -1).map(Number));
  expect(replay(clauses, folder.read("part.lrat"))).toEqual([]);
});

test("a model follows the verdict, with no comment before it", () => {
  const result = solve([[1], [-1, -2], [2, 3]], true);
  expect(result).toEqual({ out: "s SATISFIABLE\nv 1 -2 3 0\n", err: "", code: 10 });
});
