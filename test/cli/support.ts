import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { check } from "../../checker/src/index";
import { ROOT } from "../support/build";

export const TSBTOR = join(ROOT, "solver/dist/tsbtor.cjs");

export const SAT = "(declare-const x (_ BitVec 4))(assert (= (bvmul x #x3) #x1))(check-sat)";
export const UNSAT = `(declare-const x (_ BitVec 4))(declare-const y (_ BitVec 4))
  (assert (bvult (bvor x y) (bvand x y)))(check-sat)`;

/** No pigeon shares a hole: unsat, and out of any resolution prover's reach from about 14 holes. */
export function pigeons(holes: number): number[][] {
  const birds = Array.from({ length: holes + 1 }, (_, bird) =>
    Array.from({ length: holes }, (_, hole) => bird * holes + hole + 1),
  );
  const apart = birds.flatMap((one, i) =>
    birds.slice(0, i).flatMap((other) => one.map((literal, hole) => [-literal, -other[hole]])),
  );
  return [...birds, ...apart];
}

export function dimacs(clauses: number[][]): string {
  const variables = Math.max(0, ...clauses.flat().map(Math.abs));
  const lines = clauses.map((clause) => `${[...clause, 0].join(" ")}\n`);
  return `p cnf ${variables} ${clauses.length}\n${lines.join("")}`;
}

/** What the checker says of each section, or why it rejects the certificate. */
export function verdicts(proof: string, problem?: string) {
  const { sections, rejection } = check(proof, { problem, expect: "any" });
  return rejection ?? sections;
}

/** A scratch directory in which the command runs. It goes away after the file's tests. */
export class Folder {
  readonly root = fs.mkdtempSync(join(tmpdir(), "tsbtor-test-"));

  constructor(files: Record<string, string | Uint8Array> = {}) {
    afterAll(() => fs.rmSync(this.root, { recursive: true, force: true }));
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  path(name: string): string {
    return join(this.root, name);
  }

  write(name: string, content: string | Uint8Array): string {
    fs.writeFileSync(this.path(name), content);
    return name;
  }

  read(name: string): string {
    return fs.readFileSync(this.path(name), "utf8");
  }

  /** The files whose names start like this. */
  list(prefix: string): string[] {
    return fs.readdirSync(this.root).filter((name) => name.startsWith(prefix));
  }

  /** The files in a subfolder, hidden ones too. */
  filesIn(name: string): string[] {
    return fs.readdirSync(this.path(name)).sort();
  }

  /** Runs a line of the shell, in which `tsbtor` is the command under test. */
  shell(line: string, input = "") {
    const prelude = 'node=$1; program=$2; tsbtor() { "$node" "$program" "$@"; }';
    return this.execute("sh", ["-c", `${prelude}; ${line}`, "sh", process.execPath, TSBTOR], input);
  }

  /** Runs a program, with the launchers of `tsbtor shim bin` first on the PATH. */
  execute(program: string, words: readonly string[], input = "", variables = {}) {
    const { stdout, stderr, status } = spawnSync(program, words, {
      ...this.settings(variables),
      input,
      encoding: "utf8",
    });
    return { out: stdout, err: stderr, code: status };
  }

  run(line: string, input = "") {
    return this.execute(process.execPath, [TSBTOR, ...line.split(" ").filter(Boolean)], input);
  }

  start(program: string, words: readonly string[], variables = {}): Running {
    return new Running(spawn(program, words, this.settings(variables)));
  }

  private settings(variables: Record<string, string>) {
    return {
      cwd: this.root,
      env: { ...process.env, ...variables, PATH: `${this.path("bin")}:${process.env.PATH}` },
    };
  }
}

/** A process at the other end of real pipes. */
export class Running {
  out = "";
  err = "";
  /** Its exit code, or the signal that ended it. */
  readonly ended: Promise<number | string>;
  private closed = false;
  private wake = () => {};

  constructor(readonly child: ChildProcessWithoutNullStreams) {
    child.stdout.on("data", (data) => ((this.out += data), this.wake()));
    child.stderr.on("data", (data) => ((this.err += data), this.wake()));
    this.ended = new Promise((resolve) =>
      child.on("close", (code, signal) => {
        this.closed = true;
        this.wake();
        resolve(code ?? signal!);
      }),
    );
  }

  async until(condition: () => boolean): Promise<void> {
    while (!condition()) {
      if (this.closed) throw new Error(`the process ended after: ${this.out}${this.err}`);
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
  }

  /** Sends text with no line feed after it, and reads lines until their parentheses balance. */
  async ask(text: string): Promise<string> {
    this.child.stdin.write(text);
    const count = (character: string) => this.out.split(character).length;
    await this.until(() => this.out.endsWith("\n") && count("(") === count(")"));
    const reply = this.out.slice(0, -1);
    this.out = "";
    return reply;
  }
}
