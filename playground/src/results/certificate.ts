/** The certificate's card: a summary by rule, and below it the start of the text. */
import { make, withCommas } from "../dom";
import type { Certified } from "../messages";
import { downloadButton, heading, textBox } from "./parts";

/** A few words on each rule, after `proofs-format/SPEC.md`. One without a row is still counted. */
const MEANINGS: Readonly<Record<string, string | undefined>> = {
  declare: "a symbol of the problem",
  fresh: "a new symbol",
  term: "a name for a term",
  assert: "an assertion of the problem",
  push: "opens a scope",
  pop: "closes a scope",
  reset: "closes every scope",
  value: "a symbol's value in a model",
  sat: "the model satisfies the assertions",
  unsat: "the assertions imply false",
  suppose: "assumes a formula",
  cut: "discharges an assumption",
  convert: "replaces a formula by an equal one",
  trans: "chains equations",
  cong: "equal operands, equal results",
  evaluate: "computes a constant",
  unfold: "expands an operator's definition",
  beta: "applies a lambda",
  ring: "equal as polynomials",
  axiom: "an axiom of the signature",
  instance: "reuses a lemma for other terms",
  conclude: "turns a clause into a fact",
  bits: "a variable for each bit of a term",
  blast: "builds an operator's circuit",
  gate: "defines a gate by clauses",
  clause: "turns a fact into a clause",
  resolve: "derives a clause by propagation",
  delete: "forgets clauses",
  merge: "joins two equal gates",
  system: "starts a design",
  init: "a state's first value",
  next: "a state's next value",
  constraint: "holds in every frame",
  bad: "a property of the design",
  justice: "a property of endless runs",
  fair: "holds again and again",
  invariant: "a helper property",
  frame: "unrolls one more frame",
  clear: "no counterexample ends in this frame",
  induction: "opens the inductive step",
  safe: "the inductive step holds",
  trace: "the values are a counterexample",
};

export function certificateCard({ file, opening, rules }: Certified): HTMLElement {
  const label = `Download (${withCommas(Math.ceil(file.size / 1000))} kB)`;
  return make(
    "div",
    { className: "card" },
    heading("Certificate", downloadButton(label, "certificate.lfsc", file)),
    summary(rules),
    textBox("certificate", "The certificate's text", opening),
  );
}

function summary(rules: Certified["rules"]): HTMLElement {
  const total = rules.reduce((sum, [, uses]) => sum + uses, 0);
  const most = rules[0][1];
  const rows = rules.map(([rule, uses]) => {
    const bar = make("div", { className: "share" });
    bar.style.width = `${(100 * uses) / most}%`;
    return make(
      "tr",
      {},
      make("th", { scope: "row" }, rule),
      make("td", { className: "meaning" }, MEANINGS[rule] ?? ""),
      make("td", { className: "uses" }, withCommas(uses)),
      make("td", { className: "chart" }, bar),
    );
  });
  const title = make("summary", {}, `${withCommas(total)} commands, by rule`);
  return make("details", { id: "rules", open: true }, title, make("table", {}, ...rows));
}
