/** The files of an exported theorem, other than the library. */
import { termPieces } from "./encoding";
import { statementOf } from "./statement";
import type { Replay } from "./steps";

/** Starts every file that the exporter writes for a theorem. */
export const MARK = "Written by tsbtor coq.";

const MAKEFILE = `# ${MARK}
# To use a library that is already built: make LIBRARY=its/folder
LIBRARY ?= Tsbtor
COQC ?= coqc
THEOREMS := $(patsubst %Data.v,%.vo,$(wildcard *Data.v))

# Coq's stack grows with the length of a statement.
COMPILE = ulimit -s $$(ulimit -H -s); $(COQC) -q -noglob -Q "$(LIBRARY)" Tsbtor $<

all:
	@$(MAKE) --no-print-directory -s -C "$(LIBRARY)"
	@$(MAKE) --no-print-directory -s $(THEOREMS)

$(THEOREMS): %.vo: %.v %Data.vo
	$(COMPILE)

%Data.vo: %Data.v $(LIBRARY)/Statement.vo
	$(COMPILE)

clean:
	rm -f *.vo *.vok *.vos .*.aux

.PHONY: all clean
`;

function list(names: readonly string[]): string {
  return `(${names.map((name) => `${name} :: `).join("")}nil)%list`;
}

/** The files by name, each as parts of its text. `name` is the module that has the theorems. */
export function theoremFiles(replay: Replay, name: string): Map<string, string[]> {
  const { terms, steps, sizes, sections, refutations } = replay;
  const data = [
    `(* ${MARK} Nothing here is trusted: ${name}.v checks it. *)\n`,
    "From Coq Require Import Uint63 PArray.\n",
    "From Tsbtor Require Import Checker Encoding Certificate.\n",
    "Local Open Scope uint63_scope.\n",
  ];
  const define = (constant: string, piece: string): string => {
    data.push(`Definition ${constant} : piece := ${piece}.\n`);
    return constant;
  };
  const termNames = termPieces(terms).map((piece, i) => define(`terms_${i + 1}`, piece));
  const stepNames = steps.map((piece, i) => define(`steps_${i + 1}`, piece));
  data.push(
    `Definition certificate := load ${terms.size} ${list(termNames)}\n`,
    `  (Build_sizes ${sizes.join(" ")}) ${list(stepNames)}.\n`,
  );

  const theorems = [
    `(* ${MARK} *)\n`,
    "From Coq Require Import ZArith.\n",
    "From Tsbtor Require Export Semantics Signature.\n",
    "From Tsbtor Require Statement.\n",
    `Require ${name}Data.\n`,
    "Local Open Scope Z_scope.\n",
  ];
  for (const { section, assertions } of refutations) {
    const { text, renamed, layout } = statementOf(terms, assertions);
    const constant = define(`layout_${section}`, layout);
    theorems.push(
      renamed.length > 0 ? `\n(* ${renamed.join("\n   ")} *)\n` : "\n",
      `Theorem ${sections > 1 ? `unsat_${section}` : "unsat"} :\n${text}.\n`,
      `Proof. Statement.replay ${name}Data.certificate ${name}Data.${constant}. Qed.\n`,
    );
  }
  return new Map([
    ["Makefile", [MAKEFILE]],
    ["_CoqProject", [`# ${MARK}\n-Q Tsbtor Tsbtor\n`]],
    [`${name}Data.v`, data],
    [`${name}.v`, theorems],
  ]);
}
