/**
 * Prints a certificate's statement as SMT-LIB, for a reader or another solver to compare with the
 * problem. No verdict rests on it.
 *
 * A formula is a one-bit vector. Terms are shared, so each becomes a `define-fun` whose parameters
 * are its loose variables. Names that start with `$` are the printer's own.
 */
import { declarationText, memberText } from "../datatypes/print";
import { fail } from "../support/mismatch";
import { run, type Task } from "../support/task";
import { show } from "../term/show";
import { DEFINITIONS } from "../term/signature";
import { INT, partsOf, type Sort } from "../term/sorts";
import type { Term, Terms } from "../term/terms";
import type { ScriptKind } from "./events";
import { INDEXED_INTEGER_OPERATORS, INTEGER_OPERATORS } from "./smtlib2/integers";
import { INDEXED_OPERATORS, OPERATORS } from "./smtlib2/operators";

const COMMANDS = new Map([
  ["push", "(push 1)"],
  ["pop", "(pop 1)"],
  ["reset", "(reset-assertions)"],
  ["check", "(check-sat)"],
]);
/** The operators that give a `Bool` in SMT-LIB. */
const COMPARISON = /^(=|<=|bv[us](lt|le|gt|ge))$/;
/** The defined operators that SMT-LIB has too. The others are printed as their definitions. */
const STANDARD = /^(or|bv(neg|sub|sdiv|srem|smod|nand|nor|xnor|[us](le|gt|ge)))$/;

/** Words that a printed script needs in their built-in meaning, beside the operators. */
const RESERVED = /^(true|false|const|_|!|as|let|forall|exists|lambda|match)$/;

function canBeDeclared(name: string): boolean {
  if (name.startsWith("$") || name.includes("\\")) return false;
  const tables = [OPERATORS, INDEXED_OPERATORS, INTEGER_OPERATORS, INDEXED_INTEGER_OPERATORS];
  return !RESERVED.test(name) && !tables.some((table) => table.has(name));
}

function constantText(constant: Term): string {
  if (constant.sort !== INT) return show(constant);
  const value = constant.label as bigint;
  return value < 0n ? `(- ${-value})` : `${value}`;
}

export class Printer {
  private readonly names = new Map<Term, string>();
  private readonly taken = new Set<string>();
  private readonly sorts = new Set<Sort>();

  constructor(
    private readonly terms: Terms,
    private readonly print: (line: string) => void,
  ) {
    print("(set-option :global-declarations true)");
    print("(set-logic ALL)");
  }

  event(kind: ScriptKind, term?: Term): void {
    const text = term && run(this.use(term));
    if (kind === "assert") this.print(`(assert (= ${text} #b1))`);
    else this.print(COMMANDS.get(kind) ?? `(${kind} ${text})`);
  }

  /** How to refer to the term, under one more binder, of `$x`, if `inner` is 1. */
  private *use(term: Term, inner = 0): Task<string> {
    const variable = ({ numbers: [n] }: Term): string => (n < inner ? "$x" : `$x${n - inner}`);
    if (term.op === "constant") return constantText(term);
    if (term.op === "bound") return variable(term);
    const name = this.names.get(term) ?? (yield this.define(term));
    this.names.set(term, name);
    return term.loose.length === 0 ? name : `(${name} ${term.loose.map(variable).join(" ")})`;
  }

  /** Prints the command that gives the term a name, and returns the name. */
  private *define(term: Term): Task<string> {
    const { sort } = term;
    const name = this.nameFor(term);
    for (const each of [term, ...term.loose]) run(this.declareSorts(each.sort));
    if (term.op === "symbol" || term.op === "element") {
      this.print(`(declare-const ${name} ${sort.text})`);
      return name;
    }
    const body = term.op === "member" ? this.member(term) : yield this.body(term);
    const parameters = term.loose.map((x) => `($x${x.numbers[0]} ${x.sort.text})`).join(" ");
    this.print(`(define-fun ${name} (${parameters}) ${sort.text} ${body})`);
    return name;
  }

  /** Declares the sorts inside this one that have not been met yet, and then itself. */
  private *declareSorts(sort: Sort): Task<void> {
    if (this.sorts.has(sort)) return;
    this.sorts.add(sort);
    const datatype = this.terms.datatypes.declared.get(sort);
    const fields = datatype?.variants.flatMap((variant) => variant.fields);
    for (const part of fields?.map((field) => field.sort) ?? sort.parts ?? []) {
      yield this.declareSorts(part);
    }
    if (datatype) this.print(declarationText(datatype));
    else if (sort.kind === "declared") this.print(`(declare-sort ${sort.text} 0)`);
  }

  private member(member: Term): string {
    const { roles, declared } = this.terms.datatypes;
    return memberText(member, roles.get(member) ?? fail("a member", show(member)), declared);
  }

  /** A symbol keeps its own name, unless that is built in or another symbol has it. */
  private nameFor({ label, id }: Term): string {
    if (typeof label !== "string" || !canBeDeclared(label) || this.taken.has(label))
      return `$${id}`;
    this.taken.add(label);
    return `|${label}|`;
  }

  private *body(term: Term): Task<string> {
    const { op, numbers } = term;
    if (DEFINITIONS.has(op) && !STANDARD.test(op)) return yield this.use(this.terms.unfold(term));
    if (op === "diff" || op === "witness") fail("a term that SMT-LIB can express", show(term));
    const args: string[] = [];
    for (const arg of term.args) args.push(yield this.use(arg, op === "lambda" ? 1 : 0));
    const [x, ...rest] = args;
    if (op === "ite") return `(ite (= ${x} #b1) ${rest.join(" ")})`;
    // The kernel's division is total, and SMT-LIB's is not.
    if (op === "div") return `(ite (= ${args[1]} 0) 0 (div ${args.join(" ")}))`;
    if (op === "mod") return `(ite (= ${args[1]} 0) ${x} (mod ${args.join(" ")}))`;
    if (op === "lambda") {
      if (term.args[0].loose.length === 0) return `((as const ${term.sort.text}) ${x})`;
      return `(lambda (($x ${partsOf(term.sort)[0].text})) ${x})`;
    }
    if (op === "forall") {
      const index = partsOf(term.args[0].sort)[0].text;
      return `(ite (forall (($x ${index})) (= (select ${x} $x) #b1)) #b1 #b0)`;
    }
    if (numbers.length > 0) return `((_ ${op} ${numbers.join(" ")}) ${x})`;
    const name = /^(not|and|or|xor)$/.test(op) ? `bv${op}` : op;
    const text = `(${name} ${args.join(" ")})`;
    return COMPARISON.test(op) ? `(ite ${text} #b1 #b0)` : text;
  }
}
