/**
 * Guesses the sort of every term of a script, so that the reducer can propose a constant in its
 * place. It takes no account of scopes. A wrong guess does no harm: it gives an ill-sorted
 * candidate, which is not tried.
 */
import type { Expressions } from "./expressions";

/**
 * The width of a bit-vector, or of what an array or function holds. 0 is Bool and -1 is Int. Each
 * declared sort has a number below those.
 */
type Width = number | undefined;

export const INTEGER = -1;

const PREDICATE =
  /^(true|false|not|and|or|xor|=>?|[<>]=?|distinct|forall|exists|bv[us][lg][te]|bv[a-z]+o)$/;
const INTEGRAL = /^(Int|-?\d+|[us]bv_to_int|bv2(nat|int))$/;

/** The width of each expression, by its position. */
export function guessWidths(script: Expressions): Width[] {
  const { tokens } = script;
  const widths: Width[] = new Array(tokens.length);
  const named = new Map<string, Width>();
  const atom = (word: string): Width => {
    if (/^#[bx]/.test(word)) return (word.length - 2) * (word[1] === "x" ? 4 : 1);
    if (word === "Bool" || PREDICATE.test(word)) return 0;
    return named.get(word) ?? (INTEGRAL.test(word) ? INTEGER : undefined);
  };
  const list = ([head, ...args]: number[], isBinding: boolean): Width => {
    const op = tokens[head];
    const [first, last] = [widths[args[0]], widths[args[args.length - 1]]];
    if (isBinding) named.set(op, last);
    else if (op === "declare-sort") named.set(tokens[args[0]], INTEGER - 1 - head);
    else if (/^(declare|define)-/.test(op)) named.set(tokens[args[0]], last);
    else if (op === "(") return indexed(script.slice(head).slice(2), first, widths[head]);
    else if (op === "_")
      return /^(bv|BitVec)/.test(tokens[args[0]]) ? Number(tokens[args[1]]) : undefined;
    else if (op === "concat") return args.reduce((sum, at) => sum + widths[at]!, 0);
    else if (op === "bvcomp") return 1;
    else if (/^(let|ite|Array|as|lambda)$/.test(op)) return last;
    else return widths[head] ?? first;
    return undefined;
  };
  const open: number[] = [];
  tokens.forEach((token, at) => {
    if (token === "(") return open.push(at);
    if (token !== ")") return (widths[at] = atom(token));
    const start = open.pop();
    if (start === undefined) return;
    // A binding or a parameter stands in a list that starts with a list, after a word.
    const outer = open[open.length - 1];
    const isBinding = tokens[outer + 1] === "(" && !/^[(_]$|^as$/.test(tokens[outer + 2]);
    widths[start] = list(script.items(start), isBinding);
  });
  return widths;
}

function indexed([op, ...indices]: string[], operand: Width, annotated: Width): Width {
  const [a, b] = indices.map(Number);
  if (op === "const") return annotated;
  if (op === "divisible") return 0;
  if (/^(int_to_bv|int2bv|nat2bv)$/.test(op)) return a;
  if (op === "extract") return a - b + 1;
  if (op === "repeat") return a * operand!;
  return op?.endsWith("_extend") ? a + operand! : operand;
}
