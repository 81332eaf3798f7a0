/** Problems at the level of bits: AIGER, and DIMACS by Tseitin's encoding. */
import { Writer, type Sink } from "@tsbtor/proofs-format/writer";
import { type Aig, circuitOf } from "../../bitblast/export";
import type { Problem } from "../../formats/commands";
import { conjunction, expanded, Unrepresentable } from "../../formats/export/prepare";
import { Op } from "../../term/operators";
import type { Terms } from "../../term/terms";
import { subterms } from "../../term/walk";

/** A circuit with one output, and a name for each input. */
function circuit(terms: Terms, { assertions, symbols }: Problem): Aig & { names: string[] } {
  const roots = expanded(terms, [conjunction(terms, assertions)]);
  const parts = subterms(terms, roots);
  if (parts.some((term) => terms.op(term) === Op.Forall)) {
    throw new Unrepresentable("it has no quantifiers");
  }
  if (parts.some((term) => terms.isArray(term))) {
    throw new Unrepresentable("it has no arrays or functions");
  }
  const aig = circuitOf(terms, roots);
  const known = new Map(symbols.map(({ term, name }) => [term, name.replaceAll("\n", " ")]));
  const names = aig.inputs.map(({ symbol, bit }) => {
    const name = known.get(symbol) ?? `fresh${symbol}`;
    return terms.width(symbol) === 1 ? name : `${name}[${bit}]`;
  });
  return { ...aig, names };
}

export function writeAiger(terms: Terms, problem: Problem, sink: Sink, binary: boolean): void {
  const { names, ands, outputs } = circuit(terms, problem);
  const out = new Writer(sink);
  const sizes = `${names.length + ands.length} ${names.length} 0 1 ${ands.length}`;
  const gate = (position: number): number => 2 * (names.length + position + 1);
  out.text(`${binary ? "aig" : "aag"} ${sizes}\n`);
  if (!binary) names.forEach((_, i) => out.text(`${2 * i + 2}\n`));
  out.text(`${outputs[0]}\n`);
  if (binary) {
    const bytes = new Uint8Array(10 * ands.length);
    let length = 0;
    ands.forEach(([a, b], i) => {
      for (let delta of [gate(i) - Math.max(a, b), Math.abs(a - b)]) {
        for (; delta > 127; delta >>>= 7) bytes[length++] = (delta & 127) | 128;
        bytes[length++] = delta;
      }
    });
    out.flush();
    sink(bytes.subarray(0, length));
  } else {
    ands.forEach(([a, b], i) => out.text(`${gate(i)} ${a} ${b}\n`));
  }
  names.forEach((name, i) => out.text(`i${i} ${name}\n`));
  out.flush();
}

export function writeDimacs(terms: Terms, problem: Problem, out: Writer): void {
  const { names, ands, outputs } = circuit(terms, problem);
  // The last variable stands for AIGER's node 0, which is false.
  const variables = names.length + ands.length + 1;
  const literal = (of: number): number => (of >> 1 || variables) * (of & 1 ? -1 : 1);
  names.forEach((name, i) => out.text(`c ${i + 1} ${name}\n`));
  out.text(`p cnf ${variables} ${3 * ands.length + 2}\n`);
  ands.forEach(([left, right], i) => {
    const [gate, a, b] = [names.length + i + 1, literal(left), literal(right)];
    out.text(`${-gate} ${a} 0\n${-gate} ${b} 0\n${gate} ${-a} ${-b} 0\n`);
  });
  out.text(`${-variables} 0\n${literal(outputs[0])} 0\n`);
}
