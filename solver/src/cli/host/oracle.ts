/**
 * The reducer's judge: it runs the user's command on a candidate text, and tells how that ended. The
 * command gets a process group of its own, so that a timeout also ends whatever it has started.
 */
import type { ChildProcess } from "node:child_process";
import { writeFileSync } from "node:fs";
import { builtin } from "./builtins";
import { causeOf, Failure } from "../failure";

/** How much of a run's output is kept for matching, in characters. */
const KEPT_OUTPUT = 1 << 24;
const HAS_GROUPS = process.platform !== "win32";

/** Runs a user's command on one text after another. The path replaces `{}`, or comes last. */
export class Oracle {
  runs = 0;
  private readonly words: string[];
  private child?: ChildProcess;

  constructor(
    command: readonly string[],
    private readonly path: string,
    private readonly pattern: RegExp | undefined,
  ) {
    const words = command.some((word) => word.includes("{}")) ? command : [...command, "{}"];
    this.words = words.map((word) => word.replaceAll("{}", () => path));
  }

  /** How the run ended, or nothing if its output does not match. A timeout of 0 is none. */
  ending(text: string, timeout: number): Promise<string | undefined> {
    const [program, ...args] = this.words;
    writeFileSync(this.path, text);
    this.runs++;
    const child = builtin("child_process").spawn(program, args, {
      stdio: ["ignore", "pipe", "pipe"],
      detached: HAS_GROUPS,
    });
    this.child = child;
    const outputs = ["", ""];
    [child.stdout, child.stderr].forEach((stream, i) =>
      stream.setEncoding("utf8").on("data", (piece: string) => {
        if (outputs[i].length < KEPT_OUTPUT) outputs[i] += piece;
      }),
    );
    let isLate = false;
    const expire = (): void => {
      isLate = true;
      this.stop();
    };
    const timer = timeout > 0 ? setTimeout(expire, timeout) : undefined;
    return new Promise<string | undefined>((resolve, reject) => {
      child.on("error", (error) => reject(new Failure(`cannot run ${program}: ${causeOf(error)}`)));
      child.on("close", (code, signal) => {
        if (this.pattern?.test(outputs.join("\n")) === false) resolve(undefined);
        else resolve(isLate ? "a timeout" : signal ? `signal ${signal}` : `exit code ${code}`);
      });
    }).finally(() => {
      clearTimeout(timer);
      this.child = undefined;
    });
  }

  /** Ends the current run with its process group: a wrapper script would leave its solver running. */
  stop(): void {
    const { child } = this;
    if (child?.pid === undefined) return;
    child.stdout?.destroy();
    child.stderr?.destroy();
    try {
      process.kill(HAS_GROUPS ? -child.pid : child.pid, "SIGKILL");
    } catch {
      // It has just ended by itself.
    }
  }
}
