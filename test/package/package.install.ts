// Installs the packages outside the checkout, as a user would. The git URL gives the last commit.
import { execFile } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { ROOT } from "../support/build";

const scratch = fs.mkdtempSync(join(tmpdir(), "tsbtor-install-"));
const PROBLEM = join(ROOT, "examples/average.smt2");

/** npm puts the checkout's commands on the PATH of a script, which would hide a missing one. */
const PATH = process.env.PATH!.split(":").filter((folder) => !folder.includes("node_modules"));
const env = { ...process.env, PATH: ["node_modules/.bin", ...PATH].join(":") };

/** The standard output of a command that must succeed. */
async function run(cwd: string, command: string, ...args: string[]): Promise<string> {
  const { stdout } = await promisify(execFile)(command, args, { cwd, env }).catch((error) => {
    throw new Error(error.message + error.stdout);
  });
  return stdout;
}

async function pack(folder: string): Promise<string> {
  const output = await run(folder, "npm", "pack", "--silent", "--pack-destination", scratch);
  return join(scratch, output.trim().split("\n").at(-1)!);
}

async function install(source: string): Promise<string> {
  const project = fs.mkdtempSync(join(scratch, "project-"));
  fs.writeFileSync(join(project, "package.json"), "{}");
  await run(project, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", source);
  return project;
}

let tarball: string;
beforeAll(async () => void (tarball = await pack(ROOT)));
afterAll(() => fs.rmSync(scratch, { recursive: true }));

test("the tarball is under 3 MB", () => {
  expect(fs.statSync(tarball).size).toBeLessThan(3e6);
});

describe.each([
  ["a tarball", () => tarball],
  ["a git URL", () => `git+${pathToFileURL(ROOT)}`],
])("installed from %s", (_, source) => {
  let project: string;
  beforeAll(async () => void (project = await install(source())));

  test("the two commands solve and check", async () => {
    expect(await run(project, "tsbtor", "--proof", "out.lfsc", PROBLEM)).toBe("unsat\n");
    expect(await run(project, "tscheck", "out.lfsc", "--problem", PROBLEM)).toBe(
      "verified unsat\n",
    );
  });

  test("what is loaded on demand is there: help, option files and workers", async () => {
    expect(await run(project, "tsbtor", "--help")).toContain("--proof");
    fs.writeFileSync(join(project, "options.json"), '{ "seed": 3 }');
    const flags = ["--config", "options.json", "--threads", "2"];
    expect(await run(project, "tsbtor", ...flags, PROBLEM)).toBe("unsat\n");
  });

  test("the README and the manual link only to what the package holds", () => {
    const root = join(project, "node_modules/tsbtor");
    const manual = fs.readdirSync(join(root, "docs")).filter((name) => name.endsWith(".md"));
    const targets = ["README.md", ...manual.map((name) => `docs/${name}`)].flatMap((page) => {
      const prose = fs.readFileSync(join(root, page), "utf8").replace(/```[^]*?```/g, "");
      const links = [...prose.matchAll(/\]\((?!\w+:)([^)#]+)[^)]*\)/g)];
      return links.map(([, link]) => join(dirname(page), link));
    });
    expect(targets).toContain("examples/average.smt2");
    expect(targets.filter((target) => !fs.existsSync(join(root, target)))).toEqual([]);
  });

  test("a profile of the command shows the names of the source", async () => {
    const command = "node_modules/tsbtor/solver/dist/launch.cjs";
    const profiling = ["--cpu-prof", "--cpu-prof-interval=50", "--cpu-prof-name=run.cpuprofile"];
    await run(project, "node", ...profiling, command, PROBLEM);
    const { nodes } = JSON.parse(fs.readFileSync(join(project, "run.cpuprofile"), "utf8"));
    const frames = nodes.map((it) => it.callFrame).filter(({ url }) => url.endsWith("tsbtor.cjs"));
    // Which functions are sampled varies. A minifier would leave many of them with two letters.
    const short = frames.filter(({ functionName }) => /^.{1,2}$/.test(functionName));
    expect(short.length).toBeLessThan(frames.length / 10);
    expect(frames.filter(({ url }) => url.includes(".staging"))).toEqual([]);
  });

  test("both module formats type-check, solve and check", async () => {
    const sources = ["consumer.mts", "consumer.cts"];
    for (const name of sources) {
      fs.copyFileSync(join(ROOT, "test/package/consumer.ts"), join(project, name));
    }
    const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
    await run(
      project,
      "node",
      tsc,
      "--strict",
      "--module",
      "node16",
      "--target",
      "es2022",
      ...sources,
    );
    for (const name of ["consumer.mjs", "consumer.cjs"]) {
      const expected = "sat 3 bigint unsat sat,unsat\nsort\nsort\nargument\noption\n";
      expect(await run(project, "node", name)).toBe(expected);
    }
  });
});

test("the checker installs alone, with no dependency", async () => {
  const project = await install(await pack(join(ROOT, "checker")));
  const installed = fs.readdirSync(join(project, "node_modules"));
  expect(installed.filter((name) => !name.startsWith("."))).toEqual(["tscheck"]);

  await run(project, "node", join(ROOT, "solver/dist/tsbtor.cjs"), "--proof", "out.lfsc", PROBLEM);
  expect(await run(project, "tscheck", "out.lfsc", "--problem", PROBLEM)).toBe("verified unsat\n");
  const use = 'console.log(check(fs.readFileSync("out.lfsc")).sections.join())';
  const imported = `import fs from "node:fs"; import { check } from "tscheck"; ${use}`;
  expect(await run(project, "node", "--input-type=module", "-e", imported)).toBe("unsat\n");
  expect(await run(project, "node", "-e", `const { check } = require("tscheck"); ${use}`)).toBe(
    "unsat\n",
  );
});
