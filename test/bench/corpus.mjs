// The benchmark files, as the corpus's MANIFEST.tsv lists them.
import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** For each set: seconds a file, and the manifest column with the leading peer's recorded time. */
export const SETS = {
  bv: { limit: 10, recorded: "bitwuzla" },
  arrays: { limit: 10, recorded: "bitwuzla" },
  btor: { limit: 10 },
  cnf: { limit: 20, recorded: "cadical" },
  quant: { limit: 10, recorded: "bitwuzla" },
  mc: { limit: 30, recorded: "btormc" },
};

/** A quarter of the files is for leaving out of tuning, to show whether a gain carries over. */
export function isHeldOut(file) {
  return createHash("sha256").update(file).digest()[0] % 4 === 0;
}

function readManifest(corpus) {
  const path = join(corpus, "MANIFEST.tsv");
  if (!existsSync(path)) throw new Error(`${path} is missing; name the corpus with --corpus`);
  const [header, ...rows] = readFileSync(path, "utf8").trimEnd().split("\n");
  const columns = header.split("\t");
  return rows.map((row) => Object.fromEntries(row.split("\t").map((v, i) => [columns[i], v])));
}

function readList(path, rows) {
  const listed = readFileSync(path, "utf8").split(/\s+/).filter(Boolean);
  const files = listed.map((name) => {
    const row = rows.find(({ file }) => name === file || name.endsWith(`/${file}`));
    if (!row) throw new Error(`${path}: ${name} is not in the manifest`);
    return row.file;
  });
  return new Set(files);
}

/** The problems that pass every filter given. With no set named, `files` alone decides. */
export function selectProblems({ corpus, sets, family, match, files, part }) {
  const rows = readManifest(corpus);
  const listed = files && readList(files, rows);
  const selected = rows.filter(
    (row) =>
      (sets.length === 0 || sets.includes(row.set)) &&
      (!family || family.includes(row.family)) &&
      (!match || new RegExp(match).test(row.file)) &&
      (!listed || listed.has(row.file)) &&
      (part === "all" || isHeldOut(row.file) === (part === "held-out")),
  );
  if (selected.length === 0) throw new Error("no file of the corpus passes these filters");
  return selected.map((row) => {
    const recorded = Number.parseFloat(row[SETS[row.set].recorded]);
    return {
      file: row.file,
      set: row.set,
      family: row.family,
      expected: row.expected,
      recorded: Number.isNaN(recorded) ? undefined : recorded,
    };
  });
}
