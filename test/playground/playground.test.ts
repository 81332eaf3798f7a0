// Drives the built playground in Chromium. `SCREENSHOTS=folder` keeps a picture of each test's end.
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Browser, chromium, type Page } from "playwright-core";
import { build, preview, type PreviewServer } from "vite";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { check } from "../../checker/src/index";
import { build as buildBundles, ROOT } from "../support/build";
import { findProgram } from "../support/programs";

const executablePath = findProgram("chromium") ?? findProgram("chromium-browser");
if (!executablePath) console.warn("Skipping the playground's tests: chromium is not on the PATH.");

const EXAMPLES = fs.readdirSync(join(ROOT, "examples")).filter((name) => name.endsWith(".smt2"));
const ENDLESS = `(declare-const p (_ BitVec 64)) (declare-const q (_ BitVec 64))
(assert (= (bvmul ((_ zero_extend 64) p) ((_ zero_extend 64) q)) (_ bv${2n ** 127n - 1n} 128)))
(check-sat)`;

describe.skipIf(!executablePath)("the playground", () => {
  let outDir: string;
  let server: PreviewServer;
  let browser: Browser;
  let page: Page;
  let complaints: string[];

  beforeAll(async () => {
    outDir = fs.mkdtempSync(join(tmpdir(), "tsbtor-playground-"));
    const config = {
      root: join(ROOT, "playground"),
      logLevel: "error",
      build: { outDir },
    } as const;
    await build(config);
    server = await preview({ ...config, preview: { port: 0 } });
    browser = await chromium.launch({ executablePath });
  });

  afterAll(async () => {
    await browser?.close();
    await server?.close();
    fs.rmSync(outDir, { recursive: true });
  });

  beforeEach(async () => {
    const [address] = server.resolvedUrls!.local;
    complaints = [];
    page = await browser.newPage();
    page.setDefaultTimeout(120_000);
    page.on("pageerror", ({ message }) => complaints.push(message));
    page.on("request", (request) => {
      if (!request.url().includes(address)) complaints.push(`asked for ${request.url()}`);
    });
    await page.goto(address);
  });

  afterEach(async ({ task }) => {
    const { SCREENSHOTS } = process.env;
    const name = `${task.name.replace(/\W+/g, "-")}.png`;
    if (SCREENSHOTS) await page.screenshot({ path: join(SCREENSHOTS, name) });
    await page.close();
    expect(complaints).toEqual([]);
  });

  const text = (id: string) => page.locator(`#${id}`).textContent();

  async function solve(problem?: string): Promise<void> {
    if (problem !== undefined) await page.fill("#problem", problem);
    await page.click("#solve");
    await page.waitForSelector("#solve:enabled");
  }

  test("proves the first example with no special headers, and offers the certificate", async () => {
    expect(await page.evaluate("crossOriginIsolated")).toBe(false);
    await solve();
    expect(await text("output")).toBe("unsat\n");
    expect(await text("verdict")).toMatch(/^tscheck: verified unsat/);
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
    const problem = await page.inputValue("#problem");
    expect(check(fs.readFileSync(await download.path()), { problem }).ok).toBe(true);
  });

  test("the packed libraries load in a page as they are", async () => {
    buildBundles("library", "checker-library");
    for (const name of ["solver", "checker"]) {
      fs.copyFileSync(join(ROOT, name, "dist/index.js"), join(outDir, `${name}.js`));
    }
    const sections = await page.evaluate(`(async () => {
      const [{ Solver }, { check }] = [await import("./solver.js"), await import("./checker.js")];
      const solver = new Solver({ produceProofs: true });
      const x = solver.bitVec("x", 16);
      await solver.checkAsync({ assume: [x.mul(x).and(3).eq(2)] });
      return check(solver.certificate()).sections;
    })()`);
    expect(sections).toEqual(["unsat"]);
  });

  test("verifies every example", async () => {
    for (const name of EXAMPLES) {
      await page.selectOption("#example", { label: name.replace(".smt2", "") });
      await solve();
      expect(await text("verdict"), name).toMatch(/^tscheck: verified (un)?sat/);
    }
  });

  test("shows the model of a problem that does not ask for it", async () => {
    await solve("(declare-const x (_ BitVec 8))\n(assert (= (bvmul x #x03) #x01))\n(check-sat)");
    expect(await text("output")).toContain("(define-fun x () (_ BitVec 8) #xab)");
  });

  test("stops a long search, and solves again afterwards", async () => {
    await page.fill("#problem", ENDLESS);
    await page.click("#solve");
    expect(await text("status")).toBe("Solving…");
    await page.click("#stop");
    expect(await text("status")).toBe("Stopped");
    await solve("(assert false)(check-sat)");
    expect(await text("verdict")).toMatch(/^tscheck: verified unsat/);
  });

  test("leads to the place of an error", async () => {
    await solve("(declare-const p Bool)\n(assert q)");
    expect(await text("output")).toContain("problem:2:9:");
    await page.click("#locate");
    expect(await page.evaluate("getSelection().toString()")).toBe("q");
  });

  test("keeps markup in names, echoes and errors as text", async () => {
    const markup = "<img src=x onerror=document.title=1>";
    await solve(
      `(declare-const |${markup}| Bool)(assert |${markup}|)(echo "${markup}")(check-sat)`,
    );
    expect(await text("output")).toContain(markup);
    expect(await text("certificate")).toContain(markup);
    expect(await page.locator("img").count()).toBe(0);
    await solve(`(assert |${markup}|)`);
    expect(await text("output")).toContain(markup);
    expect(await page.locator("img").count()).toBe(0);
  });
});
