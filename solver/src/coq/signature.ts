/**
 * Generates the library's Signature.v from the signature that tscheck trusts, so that Coq proves those
 * very axioms and no copy of them. Each entry is written twice: as arithmetic, for people and proofs,
 * and as a `pattern`, which the checker matches against terms. Axioms.v shows that the two agree.
 */
import { OPERATORS, SHAPES } from "../term/operators";
import type { Tree } from "../term/patterns";
import { entries, type Operator, operatorTable } from "./operators";

/** A width as Coq text, or the widths of an array's indices and elements. */
type Width = string | readonly [string, string];

interface Typed {
  readonly width: Width;
  /** The term as an integer, and as a `pattern`. */
  readonly value: string;
  readonly pattern: string;
}

/** The width that the library gives the integers. */
const INTEGER = "0";

const LITERALS: Record<string, string> = {
  0: "0",
  1: "1",
  ones: "(2 ^ w - 1)",
  min: "(2 ^ (w - 1))",
  width: "w",
};

function text(width: Width): string {
  return typeof width === "string" ? width : `(array_width ${width[0]} ${width[1]})`;
}

/** The most general widths of an entry's parameters, in terms of `w` and a second one, `e`. */
export function parameterWidths(parameters: readonly string[], trees: readonly Tree[]): Width[] {
  const widths = new Map<Tree, Width>();
  const visit = (tree: Tree): void => {
    if (typeof tree === "string") return;
    const [head, first, second, third] = tree;
    if (head === "ite") widths.set(first, "1");
    if (head === "forall" || head === "witness") widths.set(first, ["w", "1"]);
    if (head === "concat") widths.set(second, "e");
    if (head === "int_to_bv") widths.set(first, INTEGER);
    if (SHAPES[OPERATORS.get(head as string)!] === "integer") {
      widths.set(first, INTEGER).set(second, INTEGER);
    }
    if (head === "store") widths.set(third, "e");
    if (head === "diff") widths.set(second, ["w", "e"]);
    if ((head === "select" || head === "store" || head === "diff") && !widths.has(first)) {
      widths.set(first, ["w", "e"]);
    }
    tree.forEach(visit);
  };
  trees.forEach(visit);
  return parameters.map((parameter) => widths.get(parameter) ?? "w");
}

/** An operator's `p` and `q`, and the width of its result. */
function typing(name: string, [first, second]: readonly Width[]): [string, string, Width] {
  if (name === "=") return [text(first), "0", "1"];
  if (name === "ite") return [text(second), "0", second];
  if (typeof first !== "string") {
    const results: Record<string, Width> = { select: first[1], store: first, forall: "1" };
    return [first[0], first[1], results[name] ?? first[0]];
  }
  if (name === "concat") return [first, text(second), `(${first} + ${text(second)})`];
  if (name === "<=") return [INTEGER, "0", "1"];
  if (name === "ubv_to_int") return [first, "0", INTEGER];
  if (name === "int_to_bv") return ["w", "0", "w"];
  if (name === "widen") return [first, "0", `(${first} + ${first})`];
  return [first, "0", SHAPES[OPERATORS.get(name)!] === "test" ? "1" : first];
}

function numeral(number: string): Typed {
  const value = /^\d+$/.test(number) ? number : `(${number})`;
  return { width: INTEGER, value, pattern: `(Apply0 Numeral 0 ${value})` };
}

function translate(
  operators: ReadonlyMap<string, Operator>,
  parameters: readonly string[],
  widths: readonly Width[],
  tree: Tree,
): Typed {
  if (typeof tree === "string") {
    const place = parameters.indexOf(tree);
    if (place >= 0) return { width: widths[place], value: tree, pattern: `(Argument ${place})` };
    if (tree.startsWith("#i")) return numeral(tree.slice(2));
    return { width: "w", value: LITERALS[tree], pattern: `(Apply0 Constant w ${LITERALS[tree]})` };
  }
  const name = tree[0] as string;
  if (name === "modulus")
    return numeral(`2 ^ ${text(widths[parameters.indexOf(tree[1] as string)])}`);
  const operator = operators.get(name)!;
  const operands = tree.slice(1).map((part) => translate(operators, parameters, widths, part));
  const [p, q, width] = typing(
    name,
    operands.map((operand) => operand.width),
  );
  const patterns = operands.map((operand) => operand.pattern).join(" ");
  const values = operands.map((operand) => operand.value).join(" ");
  return {
    width,
    value: name === "ubv_to_int" ? values : `(${operator.head(p, q)} ${values})`,
    pattern: `(Apply${operands.length} ${operator.kind} ${p} ${q} ${patterns})`,
  };
}

function bare(term: string): string {
  return term.slice(1, -1);
}

function list(items: readonly string[]): string {
  return `[\n  ${items.join(";\n  ")}]`;
}

function definitions(operators: ReadonlyMap<string, Operator>): string[] {
  const all = entries("define").map(([entry, parameters, tree]) => {
    const widths = parameters.map(() => "w");
    const name = operators.get(entry)!.name!;
    const binary = parameters.length === 2 ? name : `fun w x _ => ${name} w x`;
    return { name, parameters, widths, binary, ...translate(operators, parameters, widths, tree) };
  });
  const names = all.map(({ name }) => name);
  const records = all.map(
    ({ widths, width, binary, pattern }) =>
      `{| operand_widths := fun w => [${widths.join("; ")}]; ` +
      `result_width := fun w => ${text(width)}; function := ${binary};\n` +
      `     body := fun w => ${bare(pattern)} |}`,
  );
  return [
    "(** * The defined operators, on operands of [w] bits *)",
    all
      .map(
        (d) => `Definition ${d.name} (w ${d.parameters.join(" ")} : Z) : Z :=\n  ${bare(d.value)}.`,
      )
      .join("\n"),
    "Create HintDb defined.",
    `#[export] Hint Unfold ${names.join(" ")} : defined.`,
    `Definition definitions : list definition := ${list(records)}.`,
    `Definition over_definitions (k : list (Z -> Z -> Z -> Z) -> Prop) ${names.join(" ")} :=\n` +
      `  k [${all.map(({ binary }) => binary).join("; ")}].`,
    `Notation at_definitions f := (f ${names.join(" ")}) (only parsing).`,
    "Ltac abstract_definitions statement :=\n" +
      `  lazymatch eval pattern ${names.join(", ")} in statement with\n` +
      `  | ?f${" _".repeat(names.length)} => f\n  end.`,
  ];
}

function axioms(operators: ReadonlyMap<string, Operator>): string[] {
  const all = entries("axiom").map(([entry, parameters, hypotheses, conclusion]) => {
    const trees = [...(hypotheses as Tree[]), conclusion];
    const widths = parameterWidths(parameters, trees);
    const parts = trees.map((tree) => translate(operators, parameters, widths, tree));
    const ranges = parameters.flatMap((parameter, i) =>
      widths[i] === INTEGER ? [] : [`fits ${text(widths[i])} ${parameter}`],
    );
    const formulas = parts.map(({ value }) => `${value[0] === "(" ? bare(value) : value} = 1`);
    const patterns = parts.map(({ pattern }) => bare(pattern));
    const name = `${entry.replaceAll("-", "_")}_holds`;
    return {
      name,
      statement:
        `Definition ${name} (w e : Z) : Prop := forall ${parameters.join(" ")} : Z,\n` +
        `  ${[ranges.join(" -> "), ...formulas].filter(Boolean).join(" ->\n  ")}.`,
      record:
        `fun w e => {| argument_widths := [${widths.map(text).join("; ")}];\n` +
        `     premises := [${patterns.slice(0, -1).join("; ")}];\n` +
        `     claim := ${patterns.at(-1)} |}`,
    };
  });
  const names = all.map(({ name }) => name);
  return [
    "(** * The axioms, which [Axioms] proves. [w] is the width of bit-vectors and of indices,\n" +
      "    and [e] that of elements and of the lower part of a [concat]. *)",
    all.map(({ statement }) => statement).join("\n"),
    `Definition statements (w e : Z) : list Prop := ${list(names.map((name) => `${name} w e`))}.`,
    "(** One function each: [w] may be an array's width, at which another's [2 ^ w] is too long. *)\n" +
      `Definition axioms : list (Z -> Z -> axiom) := ${list(all.map(({ record }) => record))}.`,
  ];
}

export function signatureFile(): string {
  const operators = operatorTable();
  const header = [
    "(** Generated from the signature in proofs-format/src; docs/coq.md says how. *)",
    "From Coq Require Import ZArith List.",
    "From Tsbtor Require Import Semantics Theories Syntax.",
    "Import ListNotations.",
    "Local Open Scope Z_scope.",
  ];
  return `${[header.join("\n"), ...definitions(operators), ...axioms(operators)].join("\n\n")}\n`;
}
