// The benchmark files, as the corpus's MANIFEST.tsv lists them.
import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Problem } from "./records";

interface CorpusSet {
  /** Seconds a file, as for the manifest's own times. */
  readonly limit: number;
  /** The solver against which losses are listed, by its column in the manifest. */
  readonly leader?: string;
  /** Files are SMT-LIB scripts with one check, unless this says otherwise. */
  readonly holds?: "many checks" | "designs" | "clauses";
}

export const SETS: Readonly<Record<string, CorpusSet>> = {
  bv: { limit: 10, leader: "bitwuzla" },
  arrays: { limit: 10, leader: "bitwuzla" },
  quant: { limit: 10, leader: "bitwuzla" },
  incremental: { limit: 20, leader: "bitwuzla", holds: "many checks" },
  wide: { limit: 10, leader: "bitwuzla" },
  fp: { limit: 10, leader: "bitwuzla" },
  fpquant: { limit: 10, leader: "bitwuzla" },
  fpops: { limit: 10, leader: "bitwuzla" },
  int: { limit: 10, leader: "z3" },
  lia: { limit: 10, leader: "z3" },
  uf: { limit: 10, leader: "z3" },
  parametric: { limit: 10 },
  btor: { limit: 10 },
  cnf: { limit: 20, leader: "cadical", holds: "clauses" },
  mc: { limit: 20, leader: "abc", holds: "designs" },
  aig: { limit: 20, leader: "abc", holds: "designs" },
};

/** Every other column of the manifest holds the times of one solver. */
const DESCRIPTIONS = ["file", "set", "family", "expected", "repo", "commit", "path"];

type Row = Readonly<Record<string, string>>;

interface Filters {
  readonly corpus: string;
  readonly sets: readonly string[];
  readonly family?: readonly string[];
  readonly match?: string;
  readonly files?: string;
  readonly part: string;
}

/** A quarter of the files is for leaving out of tuning, to show whether a gain carries over. */
export function isHeldOut(file: string): boolean {
  return createHash("sha256").update(file).digest()[0] % 4 === 0;
}

function readManifest(corpus: string): Row[] {
  const path = join(corpus, "MANIFEST.tsv");
  if (!existsSync(path)) throw new Error(`${path} is missing; name the corpus with --corpus`);
  const [header, ...rows] = readFileSync(path, "utf8").trimEnd().split("\n");
  const columns = header.split("\t");
  return rows.map((row) => Object.fromEntries(row.split("\t").map((v, i) => [columns[i], v])));
}

function readList(path: string, rows: readonly Row[]): Set<string> {
  const listed = readFileSync(path, "utf8").split(/\s+/).filter(Boolean);
  const files = listed.map((name) => {
    const row = rows.find(({ file }) => name === file || name.endsWith(`/${file}`));
    if (!row) throw new Error(`${path}: ${name} is not in the manifest`);
    return row.file;
  });
  return new Set(files);
}

/** The problems that pass every filter given. With no set named, `files` alone decides. */
export function selectProblems({ corpus, sets, family, match, files, part }: Filters): Problem[] {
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
    const { file, set, family, expected } = row;
    if (!(set in SETS)) throw new Error(`${file} is in the set ${set}, which is not known here`);
    return { file, set, family, expected, recorded: recordedTimes(row) };
  });
}

/** A cell is seconds or `timeout`. It is `none` where the solver refused, and `-` where it did not run. */
function recordedTimes(row: Row): Problem["recorded"] {
  const times: Record<string, number | "timeout"> = {};
  for (const [column, cell] of Object.entries(row)) {
    if (DESCRIPTIONS.includes(column)) continue;
    if (cell === "timeout") times[column] = cell;
    else if (/^\d/.test(cell)) times[column] = Number.parseFloat(cell);
  }
  return times;
}
