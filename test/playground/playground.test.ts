// Drives the built playground in Chromium. `SCREENSHOTS=folder` keeps a picture of each test's end.
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { type Browser, type BrowserContext, chromium, type Page } from "playwright-core";
import { build, preview, type PreviewServer } from "vite";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { check } from "../../checker/src/index";
import { EXAMPLES } from "../../playground/src/examples";
import { replayWitness } from "../../solver/src/api/index";
import { build as buildBundles, ROOT } from "../support/build";
import { findProgram } from "../support/programs";
import { User } from "./user";

const executablePath = findProgram("chromium") ?? findProgram("chromium-browser");
if (!executablePath) console.warn("Skipping the playground's tests: chromium is not on the PATH.");

const example = (name: string) => fs.readFileSync(join(ROOT, "examples", name), "utf8");

const MINE = "(declare-const |café| Bool)\n(assert (and |café| (not |café|)))\n(check-sat)";
const ENDLESS = `(declare-const p (_ BitVec 64)) (declare-const q (_ BitVec 64))
(assert (= (bvmul ((_ zero_extend 64) p) ((_ zero_extend 64) q)) (_ bv${2n ** 127n - 1n} 128)))
(check-sat)`;
/** A counter that is 2 in frame 2, and 150 in frame 150. */
const COUNTER = `1 sort bitvec 1
2 sort bitvec 20
3 state 2 core.count
4 zero 2
5 init 2 3 4
6 inc 2 3
7 next 2 3 6
8 constd 2 2
9 eq 1 3 8
10 bad 9 early
11 constd 2 150
12 eq 1 3 11
13 bad 12 late`;

describe.skipIf(!executablePath)("the playground", () => {
  let outDir: string;
  let server: PreviewServer;
  let browser: Browser;
  let context: BrowserContext;
  let address: string;
  let page: Page;
  let user: User;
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
    [address] = server.resolvedUrls!.local;
    fs.writeFileSync(join(outDir, "blank.html"), '<link rel="icon" href="data:,">');
    browser = await chromium.launch({ executablePath });
    context = await browser.newContext({ permissions: ["clipboard-read", "clipboard-write"] });
    context.setDefaultTimeout(120_000);
    context.on("weberror", (it) => complaints.push(it.error().message));
    context.on("console", (it) => it.type() === "error" && complaints.push(it.text()));
    context.on("request", (request) => {
      if (!request.url().includes(address)) complaints.push(`asked for ${request.url()}`);
    });
    page = await context.newPage();
    user = new User(page);
  });

  afterAll(async () => {
    await browser?.close();
    await server?.close();
    fs.rmSync(outDir, { recursive: true });
  });

  async function newTab(url: string): Promise<User> {
    const tab = await context.newPage();
    await tab.goto(url);
    return new User(tab);
  }

  // The tests share one tab, since starting another costs more than most of them do. Its storage is
  // emptied from a blank page of the same site, as the playground writes there when it is left.
  beforeEach(async () => {
    complaints = [];
    await page.goto(`${address}blank.html`);
    await page.evaluate("localStorage.clear(); sessionStorage.clear()");
    await page.emulateMedia({ colorScheme: "light" });
    await page.setViewportSize({ width: 1280, height: 720 });
    await page.goto(address);
  });

  afterEach(async ({ task }) => {
    const { SCREENSHOTS } = process.env;
    const name = `${task.name.replace(/\W+/g, "-")}.png`;
    if (SCREENSHOTS) await page.screenshot({ path: join(SCREENSHOTS, name) });
    for (const tab of context.pages()) if (tab !== page) await tab.close();
    expect(complaints).toEqual([]);
  });

  async function expectNoResult(): Promise<void> {
    expect(await user.read("status")).toBe("Not solved yet");
    expect(await user.read("verdict")).toBe("");
    expect(await user.all("#cards .card")).toEqual([]);
  }

  async function copyLink(): Promise<string> {
    await page.click("#share");
    await user.sees("#notice", "Copied");
    return page.evaluate("navigator.clipboard.readText()");
  }

  test("proves the first example with no special headers, and offers the certificate", async () => {
    expect(await page.evaluate("crossOriginIsolated")).toBe(false);
    await user.solve();
    expect(await user.read("output")).toBe("unsat\n");
    expect(await user.read("verdict")).toMatch(/^tscheck: verified unsat/);
    const certificate = await user.download("Download");
    expect(check(certificate, { problem: example("average.smt2") }).ok).toBe(true);

    const rules = await user.rules();
    expect(rules.resolve).toBe(certificate.match(/^\(resolve /gm)!.length);
    expect(rules.conclude).toBe(certificate.match(/\(conclude /g)!.length);
    expect(rules.unsat).toBe(1);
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

  test("verifies every example against its text, in every format", async () => {
    const formats = new Set();
    for (const { file, verdict } of EXAMPLES) {
      await user.choose(file);
      await user.solve();
      expect(await user.read("verdict"), file).toContain(`tscheck: verified ${verdict} (`);
      expect(await user.all(".cm-line .comment"), file).toContain(example(file).split("\n")[0]);
      formats.add(await user.read("format"));
    }
    expect(formats).toEqual(
      new Set(["SMT-LIB 2", "SMT-LIB 1.2", "BTOR", "BTOR2 design", "DIMACS"]),
    );
  });

  test("shows the model of a problem that does not ask for it", async () => {
    await user.solve(
      "(declare-const x (_ BitVec 8))\n(assert (= (bvmul x #x03) #x01))\n(check-sat)",
    );
    expect(await user.read("output")).toContain("(define-fun x () (_ BitVec 8) #xab)");
    expect(await user.all(".cm-line .keyword")).toEqual([
      "declare-const",
      "_",
      "assert",
      "check-sat",
    ]);
    expect(await user.all(".cm-line .operator")).toEqual(["=", "bvmul"]);
    expect(await user.all(".cm-lineNumbers > :visible")).toEqual(["1", "2", "3"]);
  });

  test("takes a result away when its text changes, in whatever way", async () => {
    const changes = [
      () => user.append(" "),
      () => page.press(".cm-content", "ControlOrMeta+Z"),
      () => user.choose("factor.smt2"),
      () => user.pick("a.btor2", COUNTER).then(() => user.sees("#format", "BTOR2")),
      () => page.fill("#last-frame", "3"),
    ];
    for (const change of changes) {
      await user.solve();
      expect(await user.read("verdict")).toMatch(/^tscheck: verified/);
      await change();
      await expectNoResult();
    }
  });

  test("ends a search on request or when the text changes, and solves again", async () => {
    await user.write(ENDLESS);
    await page.click("#solve");
    expect(await user.read("status")).toBe("Solving…");
    await page.click("#stop");
    expect(await user.read("status")).toBe("Stopped");

    await expect.poll(() => page.workers(), { timeout: 60_000 }).toEqual([]);
    await Promise.all([page.waitForEvent("worker"), page.click("#solve")]);
    await user.append(" ");
    await expect.poll(() => page.workers(), { timeout: 60_000 }).toEqual([]);
    await expectNoResult();

    await user.solve("(assert false)(check-sat)");
    expect(await user.read("verdict")).toMatch(/^tscheck: verified unsat/);
  });

  test("keeps the user's text through a reload, a look at an example and a second tab", async () => {
    await user.write(MINE);
    await page.reload();
    expect(await user.problem()).toBe(MINE);

    const other = await newTab(address);
    expect(await other.problem()).toBe(MINE);
    await other.write("; another");
    await other.page.reload();

    await user.choose("factor.smt2");
    await page.reload();
    expect(await user.problem()).toBe(example("factor.smt2"));
    await user.choose("Your text");
    expect(await user.problem()).toBe(MINE);

    await user.choose("factor.smt2");
    await user.append("; edited");
    await page.reload();
    expect(await user.problem()).toBe(`${example("factor.smt2")}; edited`);
    await user.choose("Your earlier text");
    expect(await user.problem()).toBe(MINE);
  });

  test("warns of a text that is too large to keep", async () => {
    await user.pick("large.smt2", `;${"x".repeat(999)}\n`.repeat(6_000));
    await user.sees("#notice", "a reload would lose it");
  });

  test("marks an error in its place, in every format", async () => {
    const faults = [
      ["(declare-const |é| Bool)\n(assert (or |é| oops))", "oops", 2],
      ["(benchmark b :logic QF_BV\n:formula (not oops))", "oops", 2],
      ["1 var 8\n2 oops 8 1", "oops", 2],
      ["1 sort bitvec 1\n2 input 1\n3 bad 77", "77", 3],
      ["p cnf 2 1\n1 oops 0", "oops", 2],
    ] as const;
    for (const [text, word, line] of faults) {
      await user.write(text);
      expect(await user.all(".error-place, .error-reason")).toEqual([]);
      await user.solve();
      expect(await user.read("status")).toBe(`Error in line ${line}`);
      expect(await user.all(".error-place"), text).toEqual([word]);
      const [reason] = await user.all(".error-reason");
      expect(await user.read("output")).toContain(reason);
      await page.click("#locate");
      expect(await page.evaluate("getSelection().toString()")).toBe(word);
    }
  });

  test("verifies an answer before an error only if the error leaves the problem whole", async () => {
    await user.solve("(check-sat)\n(assert");
    expect(await user.read("status")).toBe("sat, then an error in line 2");
    expect(await user.read("verdict")).toBe("No certificate, as the input has an error");
    await user.solve("(assert false)(check-sat)\n(get-model)");
    expect(await user.read("status")).toBe("unsat, then an error in line 2");
    expect(await user.read("verdict")).toMatch(/^tscheck: verified unsat/);
  });

  test("opens a file that is packed, in another encoding, or dropped", async () => {
    const files = {
      gzip: gzipSync(`${MINE};gzip`),
      latin1: Buffer.from(`${MINE};latin1`.replaceAll("\n", "\r\n"), "latin1"),
      utf16: Buffer.from(`\ufeff${MINE};utf16`, "utf16le"),
    };
    for (const [name, content] of Object.entries(files)) {
      await user.pick(name, content);
      await user.sees(".cm-line", `;${name}`);
      expect(await user.problem()).toBe(`${MINE};${name}`);
    }

    const dataTransfer = await page.evaluateHandle((text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], "dropped"));
      return transfer;
    }, COUNTER);
    await page.dispatchEvent(".cm-content", "drop", { dataTransfer });
    await user.sees("#format", "BTOR2");
    await page.reload();
    expect(await user.problem()).toBe(COUNTER);
    await user.choose("Your earlier text");
    expect(await user.problem()).toBe(`${MINE};utf16`);
  });

  test("refuses a file that it cannot read, and keeps the text", async () => {
    await user.write(MINE);
    await user.pick("a.bin", Buffer.from([1, 2, 3, 0]));
    await user.sees("#notice", "a.bin cannot be opened: it is not text.");
    await user.pick("a.gz", gzipSync(MINE).subarray(0, 30));
    await user.sees("#notice", "a.gz cannot be opened: it is damaged or cut short.");
    expect(await user.problem()).toBe(MINE);
  });

  test("makes a link that carries the problem, and spares the visitor's own text", async () => {
    await user.write(COUNTER);
    await page.fill("#last-frame", "7");
    const link = await copyLink();
    await page.fill("#last-frame", "9");
    await user.write(MINE);
    expect(page.url()).toBe(address);
    await page.reload();

    const visitor = await newTab(link);
    await visitor.sees("#format", "BTOR2");
    expect(await visitor.problem()).toBe(COUNTER);
    expect(await visitor.page.inputValue("#last-frame")).toBe("7");
    await visitor.choose("Your text");
    expect(await visitor.problem()).toBe(MINE);

    await user.solve();
    await page.goto(link.slice(0, -8));
    await user.sees("#notice", "The link cannot be opened: it is damaged or cut short.");
    expect(await user.problem()).toBe(MINE);
    await page.goto(link);
    await user.sees("#format", "BTOR2");
    await expectNoResult();
  });

  test("draws a design's counterexample as a waveform", async () => {
    await user.choose("queue-faulty.btor2");
    await user.solve();
    expect(await user.waveform()).toMatchObject({
      count: "0 1 2 3 4 5",
      room: "1 1 1 1 1 0",
      "bad.b0": "0 0 0 0 0 1",
    });
    expect(await user.download("VCD")).toContain("$enddefinitions");
    const witness = await user.download("Witness");
    expect(replayWitness(example("queue-faulty.btor2"), witness)).toEqual(["b0"]);
  });

  test("searches a design up to the last frame, and draws each property's waveform", async () => {
    await user.solve(COUNTER);
    expect(await user.read("output")).toContain(
      "b1 (late): unknown, no counterexample up to frame 20",
    );
    expect(await user.read("verdict")).toMatch(/^tscheck: verified sat, bounded 20 /);

    await page.fill("#last-frame", "150");
    await user.solve();
    expect((await user.waveform())["core.count"]).toBe("0x0 0x1 0x2");
    await page.getByLabel("Property").selectOption("b1 (late)");
    const long = await user.waveform();
    expect(long["core.count"]).toMatch(/^0x33 0x34 .* 0x96$/);
    expect(long["bad.b1"]).toBe(`${"0 ".repeat(99)}1`);
    expect(await user.read("waveform")).toContain("the last 100 of 151 frames");
  });

  test("shows only the start of a large proof, and counts and offers all of it", async () => {
    const problem = `(declare-const p (_ BitVec 10)) (declare-const q (_ BitVec 10))
(assert (= (bvmul ((_ zero_extend 10) p) ((_ zero_extend 10) q)) (_ bv524287 20))) (check-sat)`;
    await user.solve(problem);
    const [shown, whole] = [await user.read("certificate"), await user.download("Download")];
    expect(whole.length).toBeGreaterThan(100_000);
    const omitted = (whole.length - 50_000).toLocaleString("en");
    expect(shown).toBe(`${whole.slice(0, 50_000)}\n… and ${omitted} more characters`);
    expect((await user.rules()).resolve).toBe(whole.match(/^\(resolve /gm)!.length);
  });

  test("works by keyboard alone", async () => {
    const focused = () => page.evaluate("document.activeElement.id || document.activeElement.role");
    const stops = [];
    for (let i = 0; i < 5; i++) {
      await page.keyboard.press("Tab");
      stops.push(await focused());
    }
    expect(stops).toEqual(["example", "open", "share", "textbox", "solve"]);

    await user.write(ENDLESS);
    await page.keyboard.press("Control+Enter");
    await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    expect(await user.read("status")).toBe("Stopped");
    expect(await focused()).toBe("solve");
    expect(await user.problem()).toBe(ENDLESS);
  });

  test("fits a narrow screen, and follows a dark theme", async () => {
    const background = () =>
      page.evaluate("getComputedStyle(document.documentElement).backgroundColor");
    const light = await background();
    await page.emulateMedia({ colorScheme: "dark" });
    expect(await background()).not.toBe(light);

    await page.setViewportSize({ width: 360, height: 740 });
    await user.choose("queue-faulty.btor2");
    await user.solve();
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
  });

  test("keeps markup in names, echoes and errors as text", async () => {
    const markup = "<img src=x onerror=document.title=1>";
    await user.solve(
      `(declare-const |${markup}| Bool)(assert |${markup}|)(echo "${markup}")(check-sat)`,
    );
    expect(await user.read("output")).toContain(markup);
    expect(await user.read("certificate")).toContain(markup);
    expect(await page.locator("img[src]").count()).toBe(0);
    await user.solve(`(assert |${markup}|)`);
    expect(await user.read("output")).toContain(markup);
    expect(await page.locator("img[src]").count()).toBe(0);
  });
});
