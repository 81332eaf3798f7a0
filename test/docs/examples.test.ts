// Runs the examples of the README and the manual. In a `console` block each `$` line is a command,
// and the lines below it are its output. A `js` block is a module that prints its `// =>` comments.
// In both, `...` stands for any text. A block with a file name after its language is saved first.
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { bin as COMMANDS } from "../../package.json";
import { build, ROOT } from "../support/build";
import { findProgram } from "../support/programs";

const PAGES = [
  "README.md",
  ...fs
    .readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const BLOCK = /^( *)```(\w*) ?(\S*)\n([^]*?)^\1```$/gm;

/** A page that runs one of these is skipped where it is not installed. */
const OUTSIDE = /^ *\$ (yosys[\w-]*|coq\w+|drat-trim|lrat-check)\b/gm;

const scratch = fs.mkdtempSync(join(tmpdir(), "tsbtor-docs-"));
const bin = join(scratch, "node_modules/.bin");

beforeAll(() => {
  build("tsbtor", "launcher", "tscheck", "library", "checker-library");
  fs.mkdirSync(bin, { recursive: true });
  fs.symlinkSync(ROOT, join(scratch, "node_modules/tsbtor"));
  for (const [name, path] of Object.entries(COMMANDS)) {
    fs.symlinkSync(join(ROOT, path), join(bin, name));
  }
});
afterAll(() => fs.rmSync(scratch, { recursive: true }));

function expectOutput(cwd: string, command: string, expected: string): void {
  const env = { ...process.env, PATH: bin + delimiter + process.env.PATH, FORCE_COLOR: undefined };
  const { stdout } = spawnSync("bash", ["-c", `exec 2>&1\n${command}`], { cwd, env });
  const parts = expected.trimEnd().split("...");
  const pattern = parts.map((part) => part.replace(/[^\w\s]/g, (it) => `\\${it}`)).join("[^]*");
  const found = stdout.toString().trimEnd();
  if (!new RegExp(`^${pattern}$`).test(found)) expect(found, command).toBe(expected.trimEnd());
}

function runBlock(folder: string, language: string, text: string): void {
  if (language === "js") {
    fs.writeFileSync(join(folder, "example.mjs"), text);
    const printed = [...text.matchAll(/\/\/ => (.*)/g)].map(([, line]) => line);
    return expectOutput(folder, "node example.mjs", printed.join("\n"));
  }
  const commands = [...text.matchAll(/^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)/gm)];
  expect(commands.length).toBeGreaterThan(0);
  for (const [, command, output] of commands) expectOutput(folder, command, output);
}

describe.each(PAGES)("%s", (page) => {
  const markdown = fs.readFileSync(join(ROOT, page), "utf8");
  const folder = join(scratch, page);
  beforeAll(() => fs.cpSync(join(ROOT, "examples"), join(folder, "examples"), { recursive: true }));

  test("links to files that exist", () => {
    const links = [...markdown.replace(BLOCK, "").matchAll(/\]\((?!\w+:)([^)#]+)[^)]*\)/g)];
    const paths = links.map(([, link]) => join(ROOT, dirname(page), link));
    expect(paths.filter((path) => !fs.existsSync(path))).toEqual([]);
  });

  const programs = [...markdown.matchAll(OUTSIDE)].map(([, program]) => program);
  const missing = programs.find((program) => !findProgram(program));
  if (missing) console.warn(`Skipping the examples of ${page}: ${missing} is not on the PATH.`);

  const files: [name: string, text: string][] = [];
  for (const { 1: indent, 2: language, 3: name, 4: body, index } of markdown.matchAll(BLOCK)) {
    const text = body.replace(new RegExp(`^${indent}`, "gm"), "");
    if (name) files.push([name, text]);
    if (name || (language !== "js" && language !== "console")) continue;
    const needed = files.splice(0);
    test.skipIf(missing)(
      `line ${markdown.slice(0, index).split("\n").length} does what it shows`,
      () => {
        for (const [file, contents] of needed) fs.writeFileSync(join(folder, file), contents);
        runBlock(folder, language, text);
      },
    );
  }
});

test("the README links to every page of the manual", () => {
  const readme = fs.readFileSync(join(ROOT, "README.md"), "utf8");
  expect(PAGES.slice(1).filter((page) => !readme.includes(`](${page})`))).toEqual([]);
});
