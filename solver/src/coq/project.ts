/**
 * The files of an exported theorem, other than the library: the certificate as data, the theorems, and
 * a Makefile. The data has a file of its own so that the one which a person reads stays short.
 */
import { termPieces } from "./encoding";
import { type Statement, statementOf } from "./statement";
import type { Replay } from "./steps";

/** Starts every file that the exporter writes for a theorem. */
export const MARK = "Written by tsbtor coq.";

const MAKEFILE = `# ${MARK}
# To use a library that is already built: make LIBRARY=its/folder
LIBRARY ?= Tsbtor
COQC ?= coqc
COQTOP ?= coqtop
THEOREMS := $(patsubst %Data.v,%.vo,$(wildcard *Data.v))

# Coq's stack grows with the length of a statement.
COMPILE = ulimit -s $$(ulimit -H -s); $(COQC) -q -noglob -Q "$(LIBRARY)" Tsbtor $<

# Coq says only that a check failed. This shows the step at which it did.
EXPLAIN = echo 'Require $*Data. Import Checker Rules Uint63. Open Scope uint63_scope. Compute $*Data.verdicts tt.' | \\
  $(COQTOP) -q -Q "$(LIBRARY)" Tsbtor 2>&1 | sed -n '/Rejected/,/: list/p' >&2

all:
	@$(MAKE) --no-print-directory -s -C "$(LIBRARY)"
	@$(MAKE) --no-print-directory -s $(THEOREMS)

$(THEOREMS): %.vo: %.v %Data.vo
	$(COMPILE) || { $(EXPLAIN); exit 1; }

%Data.vo: %Data.v $(LIBRARY)/Statement.vo
	$(COMPILE)

clean:
	rm -f *.vo *.vok *.vos .*.aux

.PHONY: all clean
`;

function list(names: readonly string[]): string {
  return `(${names.map((name) => `${name} :: `).join("")}nil)%list`;
}

function tacticFor({ isFinite }: Statement, isClassical: boolean): string {
  if (isClassical) return "ClassicalLogic.replay";
  return isFinite ? "Statement.replay" : "Statement.replay_sorted";
}

/** The files by name, each as parts of its text. `name` is the module that has the theorems. */
export function theoremFiles(replay: Replay, name: string): Map<string, string[]> {
  const { terms, steps, sizes, sections, isClassical, refutations } = replay;
  const data = [
    `(* ${MARK} Nothing here is trusted: ${name}.v checks it. *)\n`,
    "From Coq Require Import Uint63 PArray.\n",
    "From Tsbtor Require Import Checker Encoding Certificate Rendering.\n",
    "Local Open Scope uint63_scope.\n",
  ];
  const define = (constant: string, piece: string): string => {
    data.push(`Definition ${constant} : piece := ${piece}.\n`);
    return constant;
  };
  const termNames = termPieces(terms, isClassical).map((piece, i) =>
    define(`terms_${i + 1}`, piece),
  );
  const stepNames = steps.map((piece, i) => define(`steps_${i + 1}`, piece));
  data.push(
    `Definition certificate := load ${isClassical} ${terms.size} ${list(termNames)}\n`,
    `  (Build_sizes ${sizes.join(" ")}) ${list(stepNames)}.\n`,
  );

  const statements = refutations.map(({ assertions }) =>
    statementOf(terms, assertions, isClassical),
  );
  const isFinite = statements.every((statement) => statement.isFinite);
  const theorems = [
    `(* ${MARK} *)\n`,
    "From Coq Require Import ZArith.\n",
    `From Tsbtor Require Export Semantics Signature${isFinite ? "" : " Theories"}.\n`,
    isClassical
      ? "From Tsbtor Require Export ClassicalLogic.\n"
      : "From Tsbtor Require Statement.\n",
    `Require ${name}Data.\n`,
    "Local Open Scope Z_scope.\n",
  ];
  for (const [i, { section }] of refutations.entries()) {
    const { text, renamed, layout } = statements[i];
    const tactic = tacticFor(statements[i], isClassical);
    const constant = define(`layout_${section}`, layout);
    theorems.push(
      renamed.length > 0 ? `\n(* ${renamed.join("\n   ")} *)\n` : "\n",
      `Theorem ${sections > 1 ? `unsat_${section}` : "unsat"} :\n${text}.\n`,
      `Proof. ${tactic} ${name}Data.certificate ${name}Data.${constant}. Qed.\n`,
    );
  }
  const verdicts = refutations.map(({ section }) => `verdict_on certificate layout_${section}`);
  data.push(`Definition verdicts (_ : unit) := ${list(verdicts)}.\n`);
  return new Map([
    ["Makefile", [MAKEFILE]],
    ["_CoqProject", [`# ${MARK}\n-Q Tsbtor Tsbtor\n`]],
    [`${name}Data.v`, data],
    [`${name}.v`, theorems],
  ]);
}
