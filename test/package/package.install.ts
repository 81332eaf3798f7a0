// Installs the packages outside the checkout, as a user would. The git URL gives the last commit.
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { ROOT } from "../support/build";

const scratch = fs.mkdtempSync(join(tmpdir(), "tsbtor-install-"));
const PROBLEM = join(ROOT, "examples/average.smt2");

/** npm puts the checkout's commands on the PATH of a script, which would hide a missing one. */
const PATH = process.env.PATH!.split(":").filter((folder) => !folder.includes("node_modules"));
const env = { ...process.env, PATH: ["node_modules/.bin", ...PATH].join(":") };

function run(cwd: string, command: string, ...args: string[]): string {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env, encoding: "utf8" });
  expect(status, `${command} ${args.join(" ")}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

function pack(folder: string): string {
  const output = run(folder, "npm", "pack", "--silent", "--pack-destination", scratch);
  return join(scratch, output.trim().split("\n").at(-1)!);
}

function install(source: string): string {
  const project = fs.mkdtempSync(join(scratch, "project-"));
  fs.writeFileSync(join(project, "package.json"), "{}");
  run(project, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", source);
  return project;
}

let tarball: string;
beforeAll(() => void (tarball = pack(ROOT)));
afterAll(() => fs.rmSync(scratch, { recursive: true }));

test("the tarball is under 1 MB", () => {
  expect(fs.statSync(tarball).size).toBeLessThan(1e6);
});

describe.each([
  ["a tarball", () => tarball],
  ["a git URL", () => `git+${pathToFileURL(ROOT)}`],
])("installed from %s", (_, source) => {
  let project: string;
  beforeAll(() => void (project = install(source())));

  test("the two commands solve and check", () => {
    expect(run(project, "tsbtor", "--proof", "out.lfsc", PROBLEM)).toBe("unsat\n");
    expect(run(project, "tscheck", "out.lfsc", "--problem", PROBLEM)).toBe("verified unsat\n");
  });

  test("what is loaded on demand is there: help, option files and workers", () => {
    expect(run(project, "tsbtor", "--help")).toContain("--proof");
    fs.writeFileSync(join(project, "options.json"), '{ "seed": 3 }');
    const flags = ["--config", "options.json", "--threads", "2"];
    expect(run(project, "tsbtor", ...flags, PROBLEM)).toBe("unsat\n");
  });

  test("both module formats type-check, solve and check", () => {
    const sources = ["consumer.mts", "consumer.cts"];
    for (const name of sources) {
      fs.copyFileSync(join(ROOT, "test/package/consumer.ts"), join(project, name));
    }
    const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
    run(project, "node", tsc, "--strict", "--module", "node16", "--target", "es2022", ...sources);
    for (const name of ["consumer.mjs", "consumer.cjs"]) {
      const expected = "sat 3 bigint unsat sat,unsat\nsort\nsort\nargument\noption\n";
      expect(run(project, "node", name)).toBe(expected);
    }
  });
});

test("the checker installs alone, with no dependency", () => {
  const project = install(pack(join(ROOT, "checker")));
  const installed = fs.readdirSync(join(project, "node_modules"));
  expect(installed.filter((name) => !name.startsWith("."))).toEqual(["tscheck"]);

  run(project, "node", join(ROOT, "solver/dist/tsbtor.cjs"), "--proof", "out.lfsc", PROBLEM);
  expect(run(project, "tscheck", "out.lfsc", "--problem", PROBLEM)).toBe("verified unsat\n");
  const use = 'console.log(check(fs.readFileSync("out.lfsc")).sections.join())';
  const imported = `import fs from "node:fs"; import { check } from "tscheck"; ${use}`;
  expect(run(project, "node", "--input-type=module", "-e", imported)).toBe("unsat\n");
  expect(run(project, "node", "-e", `const { check } = require("tscheck"); ${use}`)).toBe(
    "unsat\n",
  );
});
