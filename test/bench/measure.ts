// Runs one process under a time limit, and reports its output, time and peak memory.
import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Readable } from "node:stream";
import type { Clock } from "./records";

export interface Limits {
  /** Seconds of the clock. */
  readonly limit: number;
  readonly clock: Clock;
}

export interface Measurement {
  readonly status: number | null;
  readonly timedOut: boolean;
  /** Seconds of the clock. */
  readonly time: number;
  /** The peak resident size in MB. */
  readonly memory: number;
  readonly stdout: string;
  readonly stderr: string;
}

const KEPT_OUTPUT = 1 << 22;
/** When CPU time is the clock, wall time only ends a process that is stuck. */
const WALL_SLACK = 20;
/** The kernel's CPU limit and GNU time's reading differ, on a busy machine by tenths of a second. */
const TICKS = 0.5;

/** Without GNU time there is no reading of CPU time or memory. */
export const hasGnuTime = spawnSync("time", ["-f", "%M", "true"]).status === 0;

const running = new Set<ChildProcess>();
const scratch = mkdtempSync(join(tmpdir(), "tsbtor-bench-"));

function killGroup(child: ChildProcess): void {
  try {
    process.kill(-child.pid!, "SIGKILL");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ESRCH") throw error;
  }
}

process.on("exit", () => {
  running.forEach(killGroup);
  rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
});
process.on("SIGINT", () => process.exit(130));
process.on("SIGTERM", () => process.exit(143));

/** Gives `use` an empty folder, which is removed afterwards. */
export async function withFolder<T>(use: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(scratch, "run-"));
  try {
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

function collect(stream: Readable): { text: string } {
  const output = { text: "" };
  stream.on("data", (chunk: Buffer) => {
    if (output.text.length < KEPT_OUTPUT) output.text += chunk;
  });
  return output;
}

function readUsage(path: string): { cpu: number; memory: number } {
  const figures = /^(\S+) (\S+) (\d+)$/m.exec(readFileSync(path, { encoding: "utf8", flag: "a+" }));
  if (!figures) return { cpu: NaN, memory: NaN };
  return { cpu: Number(figures[1]) + Number(figures[2]), memory: Number(figures[3]) / 1024 };
}

/** Runs `command`, which is a program and its arguments. */
export function measure(
  command: readonly string[],
  { limit, clock }: Limits,
): Promise<Measurement> {
  return withFolder(async (folder) => {
    const usageFile = join(folder, "usage");
    const timer = hasGnuTime ? ["time", "-o", usageFile, "-f", "%U %S %M"] : [];
    const limiter =
      clock === "cpu" ? ["sh", "-c", `ulimit -t ${Math.ceil(limit)}; exec "$@"`, "sh"] : [];
    const [program, ...args] = [...timer, ...limiter, ...command];

    const started = performance.now();
    const child = spawn(program, args, {
      detached: true,
      stdio: ["ignore", "pipe", "pipe"],
      env: { ...process.env, TMPDIR: folder },
    });
    const [stdout, stderr] = [collect(child.stdout), collect(child.stderr)];
    let killed = false;
    const deadline = setTimeout(
      () => {
        killed = true;
        killGroup(child);
      },
      1000 * limit * (clock === "cpu" ? WALL_SLACK : 1),
    );
    const status = await new Promise<number | null>((resolve, reject) => {
      child
        .on("spawn", () => running.add(child))
        .on("error", reject)
        .on("close", resolve);
    });
    const wall = (performance.now() - started) / 1000;
    clearTimeout(deadline);
    running.delete(child);

    const { cpu, memory } = readUsage(usageFile);
    const timedOut = killed || (clock === "cpu" && cpu >= limit - TICKS);
    const time = timedOut ? limit : clock === "cpu" ? cpu : wall;
    return { status, timedOut, time, memory, stdout: stdout.text, stderr: stderr.text };
  });
}
