// Results as Markdown, aligned so that it also reads well on a terminal.
import { SETS, isHeldOut } from "./corpus.mjs";
import * as figures from "./figures.mjs";
import { SLOW } from "./run.mjs";
import { isOurs } from "./solvers.mjs";

const { groupBy, isRight, par2 } = figures;
/** The peers that we measure losses against, best first. */
const LEADERS = ["bitwuzla", "cadical", "btormc"];
const QUICK_IN_COMPETITION = 10;

function fixed(value, digits = 2) {
  return Number.isFinite(value) ? value.toFixed(digits) : "-";
}

function table(header, rows) {
  if (rows.length === 0) return [];
  const cells = [header, ...rows].map((row) => row.map(String));
  const widths = header.map((_, i) => Math.max(3, ...cells.map((row) => row[i].length)));
  cells.splice(
    1,
    0,
    widths.map((width) => "-".repeat(width)),
  );
  const line = (row) => `| ${row.map((cell, i) => cell.padEnd(widths[i])).join(" | ")} |`;
  return [cells.map(line).join("\n")];
}

function titled(title, blocks) {
  return blocks.length > 0 ? [title, ...blocks] : [];
}

function share(runs, test) {
  return `${runs.filter(test).length}/${runs.length}`;
}

function standings(bySolver) {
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
      checked.length > 0 ? share(checked, (run) => run.check.verified) : "-",
      fixed(par2(runs)),
      `${fixed(figures.geometricMean(memory), 0)} / ${fixed(Math.max(...memory), 0)}`,
    ];
  });
  const header = ["Solver", "Solved", "Held out", "Wrong", "Errors", "Verified", "PAR-2 (s)"];
  return table([...header, "Peak MB, mean / most"], rows);
}

function comparisons(bySolver, nodeMemory) {
  const onNode = (name) => isOurs(name) || name === "z3-solver";
  const ownMemory = (run) => Math.max(1, run.memory - (onNode(run.solver) ? nodeMemory : 0));
  const rows = [...bySolver].flatMap(([name, theirs]) => {
    const all = figures.pairUp(bySolver.get("tsbtor") ?? [], theirs);
    if (name === "tsbtor" || all.length === 0) return [];
    const heldOut = all.filter(([run]) => isHeldOut(run.file));
    const parts = [[name, all], ...(heldOut.length > 0 ? [[`${name}, held out`, heldOut]] : [])];
    return parts.map(([label, pairs]) => {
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

function proofCosts(runs) {
  const cost = figures.proofCost(runs);
  if (cost.files === 0) return [];
  const row = (label, files, it) => [
    label,
    files,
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
        row("Time with proof / without", cost.files, cost.proof),
        row("Check time / time without proof", cost.checkedFiles, cost.check),
        row("Checker memory / solver memory", cost.checkedFiles, cost.memory),
      ],
    ),
  ];
}

/** The leading peer's runs: those beside ours, or else the times that the manifest records. */
function leader(set, bySolver) {
  const name = LEADERS.find((peer) => bySolver.has(peer));
  if (name) return { name, runs: bySolver.get(name) };
  const runs = bySolver.get("tsbtor").map(({ file, recorded, limit }) => {
    return { file, limit, time: recorded, answer: recorded <= limit ? "sat" : "timeout" };
  });
  return { name: `${SETS[set].recorded} as the manifest records it`, runs };
}

function losses(set, bySolver) {
  if (!bySolver.has("tsbtor") || !SETS[set].recorded) return [];
  const { name, runs } = leader(set, bySolver);
  const families = [...groupBy(bySolver.get("tsbtor"), "family")].map(([family, all]) => {
    const pairs = figures.pairUp(all, runs);
    const [ours, theirs] = [pairs.map(([a]) => a), pairs.map(([, b]) => b)];
    return { family, ours, theirs, loss: (par2(ours) - par2(theirs)) * pairs.length };
  });
  const rows = families
    .filter(({ loss }) => loss >= SLOW)
    .sort((a, b) => b.loss - a.loss)
    .map((it) => [
      it.family,
      share(it.ours, isRight),
      share(it.theirs, isRight),
      fixed(it.loss, 1),
    ]);
  return titled(
    `The families where tsbtor loses ${SLOW} s of total PAR-2 or more to ${name}.`,
    table(["Family", "tsbtor", "Peer", "Seconds lost"], rows),
  );
}

function competitionShare(runs) {
  const quick = runs.filter((run) => run.set === "mc" && run.recorded <= QUICK_IN_COMPETITION);
  if (quick.length === 0) return [];
  return [
    `Of the designs that BtorMC decided within ${QUICK_IN_COMPETITION} s in the competition, ` +
      `tsbtor decides ${share(quick, isRight)}.`,
  ];
}

function corpusSection(set, runs, nodeMemory) {
  const bySolver = groupBy(runs, "solver");
  const ours = bySolver.get("tsbtor") ?? [];
  return [
    `## Set \`${set}\`, ${[...groupBy(runs, "limit").keys()].join(" or ")} s a file`,
    ...standings(bySolver),
    ...comparisons(bySolver, nodeMemory),
    ...competitionShare(ours),
    ...proofCosts(ours),
    ...losses(set, bySolver),
  ];
}

function scaling(runs, nodeMemory) {
  const time = (run) => (isRight(run) ? run.time + (run.check?.time ?? 0) : NaN);
  const memory = (run) => Math.max(run.memory, run.check?.memory ?? 0) - nodeMemory;
  const rows = runs.map((run) => {
    const base = runs.find(
      (it) => it.family === run.family && it.solver === run.solver && 10 * it.size === run.size,
    );
    const growth = (of) => (base && isRight(run) ? fixed(of(run) / of(base), 1) : "-");
    const times = [isRight(run) ? fixed(run.time) : run.answer, fixed(run.check?.time)];
    return [
      run.family,
      run.size,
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

function queries(runs) {
  const rows = runs.map(({ file, size, solver, answer, time, samples = [] }) => {
    const peer = runs.find((it) => it.file === file && it.solver === "z3-solver" && it.digest);
    const memory = [0, (samples.length >> 1) - 1, -1].map((i) => fixed(samples.at(i), 0));
    const speed = answer === "done" ? [fixed(time), fixed(peer?.time / time, 1)] : [answer, "-"];
    return [file, size, solver, ...speed, memory.join(" / ")];
  });
  const header = ["Mode", "Queries", "Library", "Seconds", "Speed against z3-solver"];
  return table([...header, "MB after a tenth / half / all"], rows);
}

function startUp(runs) {
  const ms = (seconds) => `${fixed(1000 * seconds, 0)} ms`;
  return runs.map(
    ({ time, bare }) =>
      `A trivial problem takes ${ms(time)} and \`node -e 0\` takes ${ms(bare)} (medians): ` +
      `${ms(time - bare)} more.`,
  );
}

/** What is amiss with a run, if anything. `runs` are all those of the same results. */
export function fault(run, runs) {
  if (run.wrong) return `wrong answer ${run.answer}`;
  if (run.answer === "error") return run.message;
  if (run.check?.verified === false) return `${run.answer} not verified: ${run.check.message}`;
  if (run.plain?.answer === "error") return `without a proof, ${run.plain.message}`;
  const differs = (it) => it.file === run.file && it.digest && it.digest !== run.digest;
  return run.digest && runs.some(differs) ? "the libraries' answers differ" : undefined;
}

function describe({ date, machine, node, clock, jobs, proof, flags }) {
  const options = Object.entries(flags).map(([name, text]) => ` ${name} runs with \`${text}\`.`);
  return (
    `Measured on ${date.slice(0, 10)}: ${machine}, Node ${node}, ${clock} time, ${jobs} at a time, ` +
    `proofs ${proof ? "on" : "off"}.${options.join("")}`
  );
}

export function report({ sessions, runs }) {
  const { nodeMemory } = sessions.at(-1);
  const bySet = groupBy(runs, "set");
  const of = (set) => bySet.get(set) ?? [];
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
