// Checks a folder of problems and their certificates. Nothing may go unchecked in silence, so a
// problem without its certificate fails the folder, as do the reverse and a folder with neither.
// Only the folder's own files count: not those in subfolders, nor those that start with a dot.
//
// With TSBTOR_PROOF_DIR, a process leaves NAME.EXT and NAME.lfsc. With `--proof DIR`, each problem
// NAME.EXT stays where it is, and its certificate is NAME.EXT.lfsc.
import { basename, join } from "node:path";
import { describeRejection, type Options, type Result } from "../index";
import { isNamedLikeProblem } from "../problem/formats";
import type { Arguments } from "./arguments";
import { checkFile } from "./check-file";
import { filesIn, isFolder, print, warn } from "./files";

const CERTIFICATE = /\.lfsc(\.\w+)?$/i;
const EXTENSION = /\.\w+(\.(gz|xz|zst|bz2))?$/i;

/** At least one of the paths is there. */
type Pair = Partial<Record<"problem" | "certificate", string>>;

/** What `--json` prints about a pair. It has a result if it could be checked, and else an error. */
type Outcome = Pair & { readonly ok: boolean; readonly result?: Result; readonly error?: string };

/** Prints a line for each pair and a sum, and returns the exit status. */
export function checkFolder(args: Arguments): number {
  const { path, problem: problems = path, json, options } = args;
  if (args.printsStatement) throw new Error("--print-statement takes a certificate, not a folder");
  if (!isFolder(problems)) throw new Error(`${path} is a folder, so --problem must be one too`);

  const outcomes: Outcome[] = [];
  for (const pair of pairsOf(path, problems)) {
    const outcome = checkPair(pair, options);
    outcomes.push(outcome);
    if (!json) print(`${basename(pair.problem ?? pair.certificate!)}: ${describe(outcome)}`);
  }
  const verified = outcomes.filter((outcome) => outcome.ok).length;
  const failed = outcomes.length - verified;
  const ok = verified > 0 && failed === 0;
  const expected = options.expect ?? "unsat";
  if (json) print(JSON.stringify({ ok, expected, verified, failed, pairs: outcomes }));
  else print(`${verified} of ${outcomes.length} verified${failed > 0 ? `, ${failed} failed` : ""}`);

  if (outcomes.length === 0) warn(`${path} holds no problem and no certificate`);
  if (outcomes.some(({ result }) => result && !result.ok && !result.rejection && !result.limit)) {
    warn(`expected ${expected} in every section; --expect changes that`);
  }
  if (args.problem === undefined && outcomes.some((outcome) => !outcome.problem)) {
    warn("if the problems are in another folder, --problem names it");
  }
  if (outcomes.some(({ problem, certificate, error }) => problem && certificate && error)) return 2;
  if (outcomes.some(({ result }) => result?.limit)) return 2;
  return ok ? 0 : 1;
}

/** A certificate is checked against each problem that its name fits, so none is passed over. */
function pairsOf(certificateFolder: string, problemFolder: string): Pair[] {
  const byStem = new Map<string, string[]>();
  for (const name of filesIn(certificateFolder).filter((each) => CERTIFICATE.test(each))) {
    const stem = name.replace(CERTIFICATE, "");
    byStem.set(stem, [...(byStem.get(stem) ?? []), join(certificateFolder, name)]);
  }
  const unpaired = new Set([...byStem.values()].flat());
  const pairs: Pair[] = [];
  for (const name of filesIn(problemFolder).filter((each) => !CERTIFICATE.test(each))) {
    if (!isNamedLikeProblem(name) && !byStem.has(name)) continue;
    const problem = join(problemFolder, name);
    const stems = new Set([name, name.replace(EXTENSION, "")]);
    const certificates = [...stems].flatMap((stem) => byStem.get(stem) ?? []);
    if (certificates.length === 0) pairs.push({ problem });
    for (const certificate of certificates) {
      pairs.push({ problem, certificate });
      unpaired.delete(certificate);
    }
  }
  return pairs.concat(Array.from(unpaired, (certificate) => ({ certificate })));
}

function checkPair(pair: Pair, options: Options): Outcome {
  const { problem, certificate } = pair;
  if (!certificate) return { ...pair, ok: false, error: "it has no certificate" };
  if (!problem) return { ...pair, ok: false, error: "it has no problem" };
  try {
    const result = checkFile(certificate, problem, options);
    return { ...pair, ok: result.ok, result };
  } catch (error) {
    return { ...pair, ok: false, error: (error as Error).message };
  }
}

function describe({ result, error }: Outcome): string {
  if (!result) return `not checked: ${error}`;
  const { ok, sections, rejection, limit, expected } = result;
  if (limit) return `not checked: ${limit.message}`;
  if (rejection) return `rejected: ${describeRejection(rejection)}`;
  // A client may ask thousands of times, so equal answers are counted.
  const counts = new Map<string, number>();
  for (const answer of sections) counts.set(answer, (counts.get(answer) ?? 0) + 1);
  const answers = Array.from(counts, ([answer, n]) => (n > 1 ? `${answer} (${n} times)` : answer));
  return `verified ${answers.join(", ")}${ok ? "" : `, but expected ${expected}`}`;
}
