// Problems as plain trees, and their text in SMT-LIB. Nothing here comes from the solver or checker.

export interface Sort {
  readonly text: string;
  /** How many bits tell its values apart: `Infinity` if they are not tried one by one. */
  readonly bits: number;
  readonly index?: Sort;
  readonly element?: Sort;
  /** For a datatype, the fields of each constructor, by the names of their selectors. */
  readonly constructors?: Record<string, Record<string, Sort>>;
}

const sorts = new Map<string, Sort>();

function interned(sort: Sort): Sort {
  if (!sorts.has(sort.text)) sorts.set(sort.text, sort);
  return sorts.get(sort.text)!;
}

export const BOOL = interned({ text: "Bool", bits: 1 });
export const INT = interned({ text: "Int", bits: Infinity });
export const DECLARED = interned({ text: "U", bits: Infinity });

export function bitVec(width: number): Sort {
  return interned({ text: `(_ BitVec ${width})`, bits: width });
}

export function arrayOf(index: Sort, element: Sort): Sort {
  const text = `(Array ${index.text} ${element.text})`;
  return interned({ text, bits: 2 ** index.bits * element.bits, index, element });
}

function datatype(text: string, constructors: Sort["constructors"]): Sort {
  return interned({ text, bits: Infinity, constructors });
}

const COLOUR = datatype("Colour", { red: {}, green: {}, blue: {} });
const OPTION = datatype("Option", { none: {}, some: { content: INT } });
const PAIR = datatype("Pair", { pair: { first: COLOUR, second: bitVec(1) } });
const EITHER = datatype("Either", { left: { owner: DECLARED, flag: BOOL }, right: { rest: PAIR } });

/** Each needs only earlier ones. */
export const DATATYPES = [COLOUR, OPTION, PAIR, EITHER];

function datatypeText({ text, constructors }: Sort): string {
  const cases = Object.entries(constructors!).map(([name, fields]) => {
    const selectors = Object.entries(fields).map(([field, sort]) => ` (${field} ${sort.text})`);
    return `(${name}${selectors.join("")})`;
  });
  return `(declare-datatype ${text} (${cases.join(" ")}))\n`;
}

export function isBitVec(sort: Sort): boolean {
  return sort.text.startsWith("(_");
}

export interface Variable {
  readonly name: string;
  readonly sort: Sort;
}

/** A symbol, a function or, if it has a body, a macro. `sort` is that of its result. */
export interface Declaration extends Variable {
  readonly parameters: readonly Variable[];
  readonly body?: Term;
  /** For an integer symbol that is asserted to fit them, the number of bits, with the sign. */
  readonly box?: number;
}

/** `op` is an SMT-LIB operator, or `literal`, `name` (applied to any arguments), `const` or `lambda`. */
export interface Term {
  readonly op: string;
  readonly sort: Sort;
  readonly args: readonly Term[];
  readonly indices?: readonly number[];
  readonly value?: bigint;
  /** What `name` refers to, or what a lambda or quantifier binds. */
  readonly name?: string;
  /** The sort of what is bound. */
  readonly binds?: Sort;
}

export interface Command {
  readonly kind: "assert" | "check-sat" | "check-sat-assuming" | "push" | "pop";
  readonly formulas: readonly Term[];
}

export interface Problem {
  readonly declarations: readonly Declaration[];
  readonly commands: readonly Command[];
}

export function literal(sort: Sort, value: bigint): Term {
  return { op: "literal", sort, args: [], value: reduced(sort, value) };
}

/** The value of the sort that a number stands for. */
export function reduced(sort: Sort, value: bigint): bigint {
  return sort === INT ? value : BigInt.asUintN(sort.bits, value);
}

export function named({ name, sort }: Variable, args: readonly Term[] = []): Term {
  return { op: "name", name, sort, args };
}

export function subterms(term: Term): Term[] {
  return [term, ...term.args.flatMap(subterms)];
}

export function termText({ op, sort, args, indices, value, name, binds }: Term): string {
  if (op === "literal") {
    if (sort === INT) return value! < 0n ? `(- ${-value!})` : String(value);
    return sort === BOOL
      ? String(value === 1n)
      : `#b${value!.toString(2).padStart(sort.bits, "0")}`;
  }
  if (binds) return `(${op} ((${name} ${binds.text})) ${termText(args[0])})`;
  const heads: Record<string, string | undefined> = { name, const: `(as const ${sort.text})` };
  const head = heads[op] ?? (indices ? `(_ ${op} ${indices.join(" ")})` : op);
  return args.length === 0 ? head : `(${head} ${args.map(termText).join(" ")})`;
}

/** The declarations that the commands depend on. */
export function usedDeclarations({ declarations, commands }: Problem): Declaration[] {
  const namesIn = (term: Term) => subterms(term).map(({ name }) => name);
  const used = new Set(commands.flatMap(({ formulas }) => formulas.flatMap(namesIn)));
  for (const { name, body } of declarations.toReversed()) {
    if (body && used.has(name)) namesIn(body).forEach((inner) => used.add(inner));
  }
  return declarations.filter(({ name }) => used.has(name));
}

function declarationText({ name, parameters, sort, body, box }: Declaration): string {
  const list = parameters.map((it) => (body ? `(${it.name} ${it.sort.text})` : it.sort.text));
  const head = `${name} (${list.join(" ")}) ${sort.text}`;
  const edge = 2 ** (box! - 1);
  if (box) return `(declare-fun ${head}) (assert (<= (- ${edge}) ${name} ${edge - 1}))`;
  return body ? `(define-fun ${head} ${termText(body)})` : `(declare-fun ${head})`;
}

function commandText({ kind, formulas }: Command): string {
  const text = formulas.map(termText).join(" ");
  if (kind === "check-sat") return "(check-sat)";
  if (kind === "check-sat-assuming") return `(${kind} (${text}))`;
  return `(${kind} ${kind === "assert" ? text : 1})`;
}

export function problemText(problem: Problem): string {
  const declarations = usedDeclarations(problem).map(declarationText);
  const hasDatatypes = problem.declarations.some(({ sort }) => sort.constructors);
  const datatypes = hasDatatypes ? DATATYPES.map(datatypeText).join("") : "";
  const text = datatypes + [...declarations, ...problem.commands.map(commandText)].join("\n");
  return `${/\bU\b/.test(text) ? "(declare-sort U 0)\n" : ""}${text}\n`;
}

/** For each check of the problem, the formulas that are then in force. */
export function questions({ commands }: Problem): Term[][] {
  const levels: Term[][] = [[]];
  const asked: Term[][] = [];
  for (const { kind, formulas } of commands) {
    if (kind === "push") levels.push([]);
    else if (kind === "pop") levels.pop();
    else if (kind === "assert") levels.at(-1)!.push(...formulas);
    else asked.push([...levels.flat(), ...formulas]);
  }
  return asked;
}
