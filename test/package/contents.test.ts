import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { files } from "../../package.json";
import { ROOT } from "../support/build";

/** npm packs these whatever `files` says. */
const ALWAYS_PACKED = ["README.md", "LICENSE", "package.json"];

function isPacked(path: string): boolean {
  return [...files, ...ALWAYS_PACKED].some((entry) => {
    const pattern = entry.replaceAll(".", "\\.").replaceAll("*", "[^/]*");
    return new RegExp(`^${pattern}(/|$)`).test(path) || entry.startsWith(`${path}/`);
  });
}

test("the README and the manual link only to what package.json packs", () => {
  const manual = readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md"));
  const targets = ["README.md", ...manual.map((name) => `docs/${name}`)].flatMap((page) => {
    const prose = readFileSync(join(ROOT, page), "utf8").replace(/```[^]*?```/g, "");
    const links = [...prose.matchAll(/\]\((?!\w+:)([^)#]+)[^)]*\)/g)];
    return links.map(([, link]) => join(dirname(page), link));
  });
  expect(targets).toContain("examples/average.smt2");
  expect(targets.filter((target) => !isPacked(target))).toEqual([]);
});
