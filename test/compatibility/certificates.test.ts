// People keep certificates, so every later checker must accept this one. Never write it anew.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { check } from "../../checker/src/index";

const read = (name: string) => readFileSync(new URL(name, import.meta.url));

test("a stored certificate of version 1 still verifies against its problem", () => {
  const result = check(read("version-1.lfsc"), { problem: read("version-1.smt2"), expect: "any" });
  expect(result.rejection).toBeUndefined();
  expect(result.sections).toEqual(["sat", ...Array(6).fill("unsat")]);
});

test("a stored certificate of version 2, with integers and an optimum, verifies", () => {
  const result = check(read("version-2.lfsc"), { problem: read("version-2.smt2"), expect: "any" });
  expect(result.rejection).toBeUndefined();
  expect(result.sections).toEqual(["sat", "unsat", "unsat", "unsat", "sat"]);
});

test.each(["version-1.cnf", "version-1.smt"])(
  "the stored one for %s verifies against it",
  (name) => {
    const result = check(read(`${name}.lfsc`), { problem: read(name) });
    expect(result).toMatchObject({ ok: true, statement: "problem", sections: ["unsat"] });
  },
);
