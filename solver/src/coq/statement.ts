/** Writes a theorem's statement, and the layout from which Statement.v computes the same one. */
import { NAMES, Op } from "../term/operators";
import type { Term, Terms } from "../term/terms";
import { subterms, symbolsOf } from "../term/walk";
import { flattened, type Integer, numbersOf, piece, widthOf } from "./encoding";
import { commented, Names } from "./names";
import { operatorTable } from "./operators";

/** A term of more operators than this gets a name, even if it is used only once. */
const MAX_INLINE = 12;

/** Under more binders than this, Coq takes long to infer the type of an equation. */
const MAX_INFERRED = 100;

/** Numbers from here up are written in hexadecimal. */
const DECIMAL_LIMIT = 1 << 16;

export interface Statement {
  readonly text: string;
  /** Lines that say which symbols could not keep their names. */
  readonly renamed: readonly string[];
  readonly layout: string;
}

/** The innermost lambda around a term: how deep it is, and the names given under it. */
interface Scope {
  readonly depth: number;
  readonly names: ReadonlyMap<Term, string>;
}

/** A term to be written. One that is `bare` needs no parentheses; one `defined` is not its name. */
interface Use {
  readonly term: Term;
  readonly scope: Scope;
  readonly bare?: boolean;
  readonly defined?: boolean;
}

type Part = string | Use;

/** A term, or two with a relation between them. */
type Proposition = readonly [left: Term, relation: string, right?: Term];

export function statementOf(terms: Terms, assertions: readonly Term[]): Statement {
  return new StatementWriter(terms).write(assertions);
}

function integerText(integer: Integer): string {
  if (typeof integer === "object") return `(array_width ${integer.map(integerText).join(" ")})`;
  return integer < DECIMAL_LIMIT ? String(integer) : `0x${integer.toString(16)}`;
}

/** Words separated by spaces, in indented lines. */
function filled(words: readonly string[]): string {
  const lines = [" "];
  for (const word of words) {
    if (lines[lines.length - 1].length + word.length > 98) lines.push(" ");
    lines[lines.length - 1] += ` ${word}`;
  }
  return lines.join("\n");
}

class StatementWriter {
  private readonly operators = operatorTable();
  private readonly names = new Names();
  private readonly closedNames = new Map<Term, string>();
  private readonly boundNames: string[] = [];
  private readonly sharedUnder = new Map<Term, Term[]>();
  private lets = 0;

  constructor(private readonly terms: Terms) {}

  write(assertions: readonly Term[]): Statement {
    const { terms, closedNames } = this;
    const symbols = symbolsOf(terms, assertions).sort((a, b) => a - b);
    const given = symbols.map((symbol) => terms.name(symbol) ?? "fresh");
    const variables = this.names.claimAll(given);
    symbols.forEach((symbol, i) => closedNames.set(symbol, variables[i]));

    const last = assertions.at(-1);
    const denies = last !== undefined && terms.op(last) === Op.Not;
    const stated = denies ? assertions.with(-1, terms.operand(last, 0)) : assertions;
    const propositions = stated.map((formula) => this.proposition(formula));
    const roots = propositions.flatMap(([left, , right]) => (right ? [left, right] : [left]));
    const shared = this.toName(subterms(terms, roots), roots, (term) => terms.loose(term) === 0);

    const ranges = symbols.map(
      (symbol, i) => `fits ${integerText(widthOf(terms, terms.sort(symbol)))} ${variables[i]} ->`,
    );
    const lines =
      symbols.length > 0 ? [filled(["forall", ...variables, ": Z,"]), filled(ranges)] : [];
    for (const term of shared) {
      const text = this.text(term);
      closedNames.set(term, this.newName());
      lines.push(`  let* ${closedNames.get(term)} := ${text} in`);
    }
    const type = symbols.length + shared.length + assertions.length > MAX_INFERRED ? " :> Z" : "";
    const sequent = propositions.map(
      ([left, relation, right]) =>
        `  ${this.text(left)} ${relation} ${right ? this.text(right) : 1}${type}`,
    );
    lines.push(sequent.concat(denies ? [] : ["  False"]).join(" ->\n"));

    const under = [...this.sharedUnder].filter(([, named]) => named.length > 0);
    return {
      text: lines.join("\n"),
      renamed: variables.flatMap((name, i) =>
        name === given[i] ? [] : [`${name} stands for ${commented(given[i])}`],
      ),
      layout: piece(flattened([symbols, shared, under.length, ...under.flat(), assertions])),
    };
  }

  private proposition(formula: Term): Proposition {
    const { terms } = this;
    const negated = terms.op(formula) === Op.Not;
    const inner = negated ? terms.operand(formula, 0) : formula;
    if (terms.op(inner) !== Op.Equal) return [formula, "="];
    return [terms.operand(inner, 0), negated ? "<>" : "=", terms.operand(inner, 1)];
  }

  /** Those of the terms, which come operands first, that are shared or long, and may be named. */
  private toName(
    all: readonly Term[],
    roots: readonly Term[],
    may: (term: Term) => boolean,
  ): Term[] {
    const { terms } = this;
    const uses = new Map<Term, number>();
    for (const term of all.flatMap((it) => terms.operands(it)).concat(roots)) {
      uses.set(term, (uses.get(term) ?? 0) + 1);
    }
    const sizes = new Map<Term, number>();
    return all.filter((term) => {
      const isShort = terms.isConstant(term) ? terms.value(term) < 2n ** 64n : !terms.arity(term);
      if (isShort || !may(term)) return false;
      const size = terms.operands(term).reduce((sum, it) => sum + (sizes.get(it) ?? 0), 1);
      if (size > MAX_INLINE || uses.get(term)! > 1) return true;
      sizes.set(term, size);
      return false;
    });
  }

  /** The terms with loose variables that get a name directly under a lambda. */
  private namedUnder(lambda: Term): Term[] {
    const { terms, sharedUnder } = this;
    if (!sharedUnder.has(lambda)) {
      const body = terms.operand(lambda, 0);
      const found = new Set([body]);
      for (const term of found) {
        if (terms.loose(term) === 0 || terms.op(term) === Op.Lambda) continue;
        for (const operand of terms.operands(term)) found.add(operand);
      }
      const open = [...found].filter((term) => terms.loose(term) > 0).sort((a, b) => a - b);
      sharedUnder.set(
        lambda,
        this.toName(open, [body], (term) => term !== body),
      );
    }
    return sharedUnder.get(lambda)!;
  }

  private newName(): string {
    return this.names.claim(`t${++this.lets}`);
  }

  private boundName(depth: number): string {
    return (this.boundNames[depth] ??= this.names.claim(`i${depth}`));
  }

  private text(root: Term): string {
    const stack: Part[] = [{ term: root, scope: { depth: 0, names: new Map() }, bare: true }];
    let text = "";
    for (let part = stack.pop(); part !== undefined; part = stack.pop()) {
      if (typeof part === "string") text += part;
      else {
        const parts = this.parts(part);
        const enclosed = parts.length > 1 && !part.bare;
        if (enclosed) stack.push(")");
        for (const inner of parts.reverse()) stack.push(inner);
        if (enclosed) stack.push("(");
      }
    }
    return text;
  }

  private parts({ term, scope, defined }: Use): Part[] {
    const { terms } = this;
    const op = terms.op(term);
    const name = scope.names.get(term) ?? this.closedNames.get(term);
    if (name !== undefined && !defined) return [name];
    if (op === Op.Constant) return [integerText(terms.value(term))];
    if (op === Op.Bound) return [this.boundName(scope.depth - terms.loose(term))];
    const [p, q] = numbersOf(terms, term).map(integerText);
    const head = this.operators.get(NAMES[op])!.head(p, q);
    if (op !== Op.Lambda) {
      return [head, ...terms.operands(term).flatMap((operand) => [" ", { term: operand, scope }])];
    }
    const named = this.namedUnder(term);
    const inner = {
      depth: scope.depth + 1,
      names: new Map(named.map((it) => [it, this.newName()])),
    };
    return [
      `${head} (fun ${this.boundName(scope.depth)} : Z => `,
      ...named.flatMap((it) => [
        `\n    let+ ${inner.names.get(it)} := `,
        { term: it, scope: inner, bare: true, defined: true },
        " in ",
      ]),
      { term: terms.operand(term, 0), scope: inner, bare: true },
      ")",
    ];
  }
}
