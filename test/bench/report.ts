// Results as Markdown, aligned so that it also reads well on a terminal.
import { SETS, isHeldOut } from "./corpus";
import * as figures from "./figures";
import type { Results, Run, Session } from "./records";
import { SLOW } from "./run";
import { isOurs } from "./solvers";

type Cell = string | number;
type BySolver = ReadonlyMap<string, Run[]>;

const { groupBy, isRight, par2 } = figures;
const QUICK_IN_COMPETITION = 10;

function fixed(value = NaN, digits = 2): string {
  return Number.isFinite(value) ? value.toFixed(digits) : "-";
}

function table(header: readonly string[], rows: readonly Cell[][]): string[] {
  if (rows.length === 0) return [];
  const cells = [header, ...rows].map((row) => row.map(String));
  const widths = header.map((_, i) => Math.max(3, ...cells.map((row) => row[i].length)));
  cells.splice(
    1,
    0,
    widths.map((width) => "-".repeat(width)),
  );
  const line = (row: readonly string[]): string =>
    `| ${row.map((cell, i) => cell.padEnd(widths[i])).join(" | ")} |`;
  return [cells.map(line).join("\n")];
}

function titled(title: string, blocks: readonly string[]): string[] {
  return blocks.length > 0 ? [title, ...blocks] : [];
}

function share(runs: readonly Run[], test: (run: Run) => unknown): string {
  return `${runs.filter(test).length}/${runs.length}`;
}

function standings(bySolver: BySolver): string[] {
  const rows = [...bySolver].map(([name, runs]) => {
    const checked = runs.filter((run) => run.check);
    const memory = runs.filter(isRight).map((run) => run.memory);
    return [
      name,
      share(runs, isRight),
      share(
        runs.filter((run) => isHeldOut(run.file)),
        isRight,
      ),
      runs.filter((run) => run.wrong).length,
      runs.filter((run) => run.answer === "error").length,
      checked.length > 0 ? share(checked, (run) => run.check!.verified) : "-",
      fixed(par2(runs)),
      `${fixed(figures.geometricMean(memory), 0)} / ${fixed(Math.max(...memory), 0)}`,
    ];
  });
  const header = ["Solver", "Solved", "Held out", "Wrong", "Errors", "Verified", "PAR-2 (s)"];
  return table([...header, "Peak MB, mean / most"], rows);
}

function comparisons(bySolver: BySolver, nodeMemory: number): string[] {
  const onNode = (name: string): boolean => isOurs(name) || name === "z3-solver";
  const ownMemory = (run: Run): number =>
    Math.max(1, run.memory - (onNode(run.solver) ? nodeMemory : 0));
  const rows = [...bySolver].flatMap(([name, theirs]) => {
    const all = figures.pairUp(bySolver.get("tsbtor") ?? [], theirs);
    if (name === "tsbtor" || all.length === 0) return [];
    const heldOut = all.filter(([run]) => isHeldOut(run.file));
    const parts = new Map([[name, all]]);
    if (heldOut.length > 0) parts.set(`${name}, held out`, heldOut);
    return [...parts].map(([label, pairs]) => {
      const it = figures.compare(pairs, ownMemory);
      return [
        label,
        fixed(it.solved, 3),
        fixed(it.par2),
        it.slowFiles,
        fixed(it.time),
        fixed(it.memory),
      ];
    });
  });
  return titled(
    `tsbtor as a multiple of each other solver. Time and memory (less Node's own) are geometric ` +
      `means over the slow files: both solve them, and one takes ${SLOW} s or more.`,
    table(["Against", "Solved", "PAR-2", "Slow files", "Time", "Memory"], rows),
  );
}

function proofCosts(runs: readonly Run[]): string[] {
  const cost = figures.proofCost(runs);
  if (cost.proof.files === 0) return [];
  const row = (label: string, it: figures.Ratios): Cell[] => [
    label,
    it.files,
    fixed(it.mean),
    fixed(it.total),
    fixed(it.worst),
  ];
  return [
    `The cost of certifying, over the files that take tsbtor ${SLOW} s or more. ` +
      `The checker needs more memory than the solver on ${cost.checkerLarger} of them.`,
    ...table(
      ["Ratio", "Files", "Geometric mean", "Of totals", "Worst"],
      [
        row("Time with proof / without", cost.proof),
        row("Check time / time without proof", cost.check),
        row("Checker memory / solver memory", cost.memory),
      ],
    ),
  ];
}

/** How tsbtor stands to each solver whose times the manifest has, on the files that it has. */
function recordedStandings(ours: readonly Run[]): string[] {
  const solvers = new Set(ours.flatMap(({ recorded }) => Object.keys(recorded ?? {})));
  const rows = [...solvers].map((solver) => {
    const pairs = figures.pairUp(ours, figures.recordedRuns(ours, solver));
    const [own, theirs] = [pairs.map(([a]) => a), pairs.map(([, b]) => b)];
    return [solver, share(theirs, isRight), share(own, isRight), fixed(par2(own) / par2(theirs))];
  });
  return titled(
    "Against the manifest's times, which were taken at another time or on another machine.",
    table(["Column", "It solves", "tsbtor solves", "PAR-2, tsbtor's to its"], rows),
  );
}

/** The leading peer's runs: those beside ours, or else the times that the manifest records. */
function leader(name: string, bySolver: BySolver): { name: string; runs: Run[] } {
  if (bySolver.has(name)) return { name, runs: bySolver.get(name)! };
  const runs = figures.recordedRuns(bySolver.get("tsbtor")!, name);
  return { name: `${name} as the manifest records it`, runs };
}

function losses(set: string, bySolver: BySolver): string[] {
  const peer = SETS[set].leader;
  if (!bySolver.has("tsbtor") || peer === undefined) return [];
  const { name, runs } = leader(peer, bySolver);
  const families = [...groupBy(bySolver.get("tsbtor")!, "family")].map(([family, all]) => {
    const pairs = figures.pairUp(all, runs);
    const [ours, theirs] = [pairs.map(([a]) => a), pairs.map(([, b]) => b)];
    return { family, ours, theirs, loss: (par2(ours) - par2(theirs)) * pairs.length };
  });
  const rows = families
    .filter(({ loss }) => loss >= SLOW)
    .sort((a, b) => b.loss - a.loss)
    .map((it) => [
      it.family!,
      share(it.ours, isRight),
      share(it.theirs, isRight),
      fixed(it.loss, 1),
    ]);
  return titled(
    `The families where tsbtor loses ${SLOW} s of total PAR-2 or more to ${name}.`,
    table(["Family", "tsbtor", "Peer", "Seconds lost"], rows),
  );
}

function competitionShare(runs: readonly Run[]): string[] {
  const quick = runs.filter((run) => Number(run.recorded?.btormc) <= QUICK_IN_COMPETITION);
  if (quick.length === 0) return [];
  return [
    `Of the designs that BtorMC decided within ${QUICK_IN_COMPETITION} s in the competition, ` +
      `tsbtor decides ${share(quick, isRight)}.`,
  ];
}

function corpusSection(set: string, runs: readonly Run[], nodeMemory: number): string[] {
  const bySolver = groupBy(runs, "solver");
  const ours = bySolver.get("tsbtor") ?? [];
  return [
    `## Set \`${set}\`, ${[...groupBy(runs, "limit").keys()].join(" or ")} s a file`,
    ...standings(bySolver),
    ...comparisons(bySolver, nodeMemory),
    ...recordedStandings(ours),
    ...competitionShare(ours),
    ...proofCosts(ours),
    ...losses(set, bySolver),
  ];
}

function scaling(runs: readonly Run[], nodeMemory: number): string[] {
  const time = (run: Run): number => (isRight(run) ? run.time + (run.check?.time ?? 0) : NaN);
  const memory = (run: Run): number => Math.max(run.memory, run.check?.memory ?? 0) - nodeMemory;
  const rows = runs.map((run) => {
    const base = runs.find(
      (it) => it.family === run.family && it.solver === run.solver && 10 * it.size! === run.size,
    );
    const growth = (of: (run: Run) => number): string =>
      base && isRight(run) ? fixed(of(run) / of(base), 1) : "-";
    const times = [isRight(run) ? fixed(run.time) : run.answer, fixed(run.check?.time)];
    return [
      run.family!,
      run.size!,
      run.solver,
      ...times,
      fixed(memory(run), 0),
      growth(time),
      growth(memory),
    ];
  });
  const header = ["Family", "Size", "Solver", "Solve (s)", "Check (s)", "MB above Node"];
  return table([...header, "Time growth", "Memory growth"], rows);
}

function queries(runs: readonly Run[]): string[] {
  const rows = runs.map(({ file, size, solver, answer, time, samples = [] }) => {
    const peer = runs.find((it) => it.file === file && it.solver === "z3-solver" && it.digest);
    const memory = [0, (samples.length >> 1) - 1, -1].map((i) => fixed(samples.at(i), 0));
    const speed =
      answer === "done" ? [fixed(time), fixed((peer?.time ?? NaN) / time, 1)] : [answer, "-"];
    return [file, size!, solver, ...speed, memory.join(" / ")];
  });
  const header = ["Mode", "Queries", "Library", "Seconds", "Speed against z3-solver"];
  return table([...header, "MB after a tenth / half / all"], rows);
}

function startUp(runs: readonly Run[]): string[] {
  const ms = (seconds: number): string => `${fixed(1000 * seconds, 0)} ms`;
  return runs.map(
    ({ time, bare = NaN }) =>
      `A trivial problem takes ${ms(time)} and \`node -e 0\` takes ${ms(bare)} (medians): ` +
      `${ms(time - bare)} more.`,
  );
}

/** What is amiss with a run, if anything. `runs` are all those of the same results. */
export function fault(run: Run, runs: readonly Run[]): string | undefined {
  if (run.wrong) return `wrong answer ${run.answer}`;
  if (run.answer === "error") return run.message;
  if (run.check?.verified === false) return `${run.answer} not verified: ${run.check.message}`;
  if (run.plain?.answer === "error") return `without a proof, ${run.plain.message}`;
  const differs = (it: Run): boolean =>
    it.file === run.file && it.digest !== undefined && it.digest !== run.digest;
  return run.digest && runs.some(differs) ? "the solvers' answers differ" : undefined;
}

function describe({ date, machine, node, clock, jobs, proof, flags }: Session): string {
  const options = Object.entries(flags).map(([name, text]) => ` ${name} runs with \`${text}\`.`);
  return (
    `Measured on ${date.slice(0, 10)}: ${machine}, Node ${node}, ${clock} time, ${jobs} at a time, ` +
    `proofs ${proof ? "on" : "off"}.${options.join("")}`
  );
}

export function report({ sessions, runs }: Results): string {
  const { nodeMemory } = sessions.at(-1)!;
  const bySet = groupBy(runs, "set");
  const of = (set: string): Run[] => bySet.get(set) ?? [];
  const faults = runs.filter((run) => fault(run, runs));
  const blocks = [
    ...new Set(sessions.map(describe)),
    ...Object.keys(SETS).flatMap((set) =>
      bySet.has(set) ? corpusSection(set, of(set), nodeMemory) : [],
    ),
    ...titled("## Scaling", scaling(of("scaling"), nodeMemory)),
    ...titled("## Small queries in one process", queries(of("queries"))),
    ...titled("## Start-up", startUp(of("start-up"))),
  ];
  if (faults.length > 0) {
    const lines = faults.map((run) => `- ${run.solver} on ${run.file}: ${fault(run, runs)}`);
    blocks.push("## Faults", lines.join("\n"));
  }
  return `${blocks.join("\n\n")}\n`;
}
