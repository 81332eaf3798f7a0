import { fail } from "../support/mismatch";
import { run, type Task } from "../support/task";
import { show } from "../term/show";
import { DEFINITIONS } from "../term/signature";
import { partsOf } from "../term/sorts";
import type { Term, Terms } from "../term/terms";
import type { ScriptKind } from "./events";
import { isOperator } from "./operators";

const COMMANDS = {
  push: "(push 1)",
  pop: "(pop 1)",
  reset: "(reset-assertions)",
  check: "(check-sat)",
};
const COMPARISON = /^(=|bv[us](lt|le|gt|ge))$/;
const STANDARD = /^(or|bv(neg|sub|sdiv|srem|smod|nand|nor|xnor|[us](le|gt|ge)))$/;

/**
 * Prints a statement as SMT-LIB. A formula is a one-bit vector, and each term is a `define-fun`
 * whose parameters are its loose variables. Names that start with `$` are the printer's own.
 */
export class Printer {
  private readonly names = new Map<Term, string>();
  private readonly taken = new Set<string>();

  constructor(
    private readonly terms: Terms,
    private readonly print: (line: string) => void,
  ) {
    print("(set-option :global-declarations true)");
    print("(set-logic ALL)");
  }

  event(kind: ScriptKind, term?: Term): void {
    this.print(kind === "assert" ? `(assert (= ${run(this.use(term!))} #b1))` : COMMANDS[kind]);
  }

  /** How to refer to the term, under one more binder, of `$x`, if `inner` is 1. */
  private *use(term: Term, inner = 0): Task<string> {
    const variable = ({ numbers: [n] }: Term): string => (n < inner ? "$x" : `$x${n - inner}`);
    if (term.op === "constant") return show(term);
    if (term.op === "bound") return variable(term);
    const name = this.names.get(term) ?? (yield this.define(term));
    this.names.set(term, name);
    return term.loose.length === 0 ? name : `(${name} ${term.loose.map(variable).join(" ")})`;
  }

  private *define(term: Term): Task<string> {
    const { label, sort } = term;
    const own = typeof label === "string" && !/^\$|\\/.test(label) && !isOperator(label);
    const name = own && !this.taken.has(label) ? `|${label}|` : `$${term.id}`;
    if (own) this.taken.add(label);
    const parameters = term.loose.map((x) => `($x${x.numbers[0]} ${x.sort.text})`).join(" ");
    if (term.op === "symbol") this.print(`(declare-const ${name} ${sort.text})`);
    else this.print(`(define-fun ${name} (${parameters}) ${sort.text} ${yield this.body(term)})`);
    return name;
  }

  private *body(term: Term): Task<string> {
    const { op, numbers } = term;
    if (DEFINITIONS.has(op) && !STANDARD.test(op)) return yield this.use(this.terms.unfold(term));
    if (op === "diff" || op === "witness") fail("a term that SMT-LIB can express", show(term));
    const args: string[] = [];
    for (const arg of term.args) args.push(yield this.use(arg, op === "lambda" ? 1 : 0));
    const [x, ...rest] = args;
    if (op === "ite") return `(ite (= ${x} #b1) ${rest.join(" ")})`;
    if (op === "lambda") {
      if (term.args[0].loose.length === 0) return `((as const ${term.sort.text}) ${x})`;
      return `(lambda (($x ${partsOf(term.sort)[0].text})) ${x})`;
    }
    if (op === "forall") {
      const index = partsOf(term.args[0].sort)[0].text;
      return `(ite (forall (($x ${index})) (= (select ${x} $x) #b1)) #b1 #b0)`;
    }
    if (numbers.length > 0) return `((_ ${op} ${numbers.join(" ")}) ${x})`;
    const text = `(${/^(not|and|or|xor)$/.test(op) ? "bv" : ""}${op} ${args.join(" ")})`;
    return COMPARISON.test(op) ? `(ite ${text} #b1 #b0)` : text;
  }
}
