// A certificate among the solver's replies, as `tsbtor --proof -` prints it.
import { expect, test } from "vitest";
import { Transcript } from "../src/cli/transcript";
import { check, describeRejection } from "../src/index";

const UNSAT = "(certificate 1)\n(assert f1 false)\n(unsat f1)\n(end)\n";
const SAT = "(certificate 1)\n(sat)\n(end)\n";
const BOTH = "(certificate 1)\n(sat)\n(assert f1 false)\n(unsat f1)\n(end)\n";

/** The verdict, which must be the same however the pipe cuts the stream. */
function verdict(stream: string, relay = (line: string): unknown => line): string {
  const verdicts = [1, 5, 1000].map((size) => {
    const transcript = new Transcript(stream.match(new RegExp(`[^]{1,${size}}`, "g"))!, relay);
    const { sections, rejection } = transcript.compare(check(transcript.certificate()));
    return rejection ? describeRejection(rejection) : sections.join(" ");
  });
  expect(new Set(verdicts).size).toBe(1);
  return verdicts[0];
}

test.each([
  ["nothing", UNSAT, "unsat"],
  ["a mark and comments", `\ufeff; (end)\n  ${UNSAT}; done`, "unsat"],
  ["an answer", `success\nunsat\n${UNSAT}`, "unsat"],
  ["a model", `sat\n(\n  (define-fun |)\n"| () Bool true)\n)\n${SAT}`, "sat"],
  ["replies after it", `${BOTH}sat\n((x #b1))\nunsat\n(a b)\n`, "sat unsat"],
  ["JSON", `${SAT}{"file":"(|","status":"sat"}\n`, "sat"],
  ["the SAT competition's lines", `s SATISFIABLE\nv 1 -2 0\n${SAT}`, "sat"],
  ["a witness with odd names", `sat\nb0\n@0\n0 1 a("|@0\n.\n${SAT}`, "sat"],
  ["a design's answers, in any order", `unsat\nb1\nsat\nb0\n.\n${BOTH}`, "sat unsat"],
  ["a core of suggestive names", `unsat\n(certificate end)\n(end)\n${UNSAT}`, "unsat"],
  ["another one in an echo", `"a""\n${UNSAT}"\nsat\n${SAT}`, "sat"],
  ["an earlier one from get-proof", `sat\n(\n${SAT})\nunsat\n${BOTH}`, "sat unsat"],
  ["one from get-proof after it", `${SAT}sat\n(\n${SAT})\n`, "sat"],
  [
    "its last line in a name",
    "(certificate 1)\n(declare t1 |\n(end)\n| Bool)\n(sat)\n(end)\n",
    "sat",
  ],
])("a certificate is found with %s", (_, stream, expected) => {
  expect(verdict(stream)).toBe(expected);
});

test.each([
  ["no certificate", "unsat\n", /expected \(certificate \d\), found the end of the file/],
  ["one in an echo only", `"\n${UNSAT}"\nunknown\n`, /found the end of the file/],
  ["two certificates", `unsat\n${UNSAT}${SAT}`, /nothing after \(end\)/],
  ["half a certificate", `unsat\n${UNSAT.slice(0, -6)}`, /found the end of the file/],
  ["a reply inside it", UNSAT.replace("(unsat", "unsat\n(unsat"), /^line 3: /],
  ["a forged step", `sat\n(\n)\n${UNSAT.replace("false", "true")}`, /^line 6, unsat: /],
  ["another answer", `sat\n${UNSAT}`, /^line 1: expected an answer that .* found sat$/],
  ["another answer after it", `${UNSAT}s SATISFIABLE\n`, /^line 5: .* found s SATISFIABLE$/],
  ["an answer more", `unsat\nunknown\n${UNSAT}`, /^line 2: .* found unknown$/],
  ["answers in another order", `unsat\nsat\n${BOTH}`, /^line 2: .* found sat$/],
])("a stream with %s is rejected", (_, stream, message) => {
  expect(verdict(stream)).toMatch(message);
});

test("the solver's errors are passed on", () => {
  const said = new Set<string>();
  expect(verdict(`unsat\n(error "no model")\n${UNSAT}`, (line) => said.add(line))).toBe("unsat");
  expect([...said]).toEqual(['the solver said (error "no model")']);
});
