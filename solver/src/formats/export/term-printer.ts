/**
 * Terms in SMT-LIB's notation, in a size that is linear in their graph's. The term store does not
 * tell `Bool` from one bit, so each term is printed as whichever suits it, and converted where the
 * other is needed. Inside arrays and signatures, one bit is always a bit-vector.
 */
import { NAMES, Op, SHAPES } from "../../term/operators";
import { INT, isArray, isDatatype, isDeclared, type Sort } from "../../term/sorts";
import { type Term, type Terms, TRUE } from "../../term/terms";
import { integerForm, mentionsIntegers, operatorByZero } from "../../typed/integer-forms";
import { INTEGER_ROWS } from "../../typed/integers";
import { TYPED_OPERATORS } from "../../typed/operators";
import {
  applicationText,
  constantText,
  constructorText,
  integerText,
  symbolText,
  typeText,
} from "../../typed/print";
import { headOf, writtenName } from "../../typed/sort-names";
import { Types } from "../../typed/types";
import { type MemberForm, memberForm } from "./members";
import { inOrder, nestedLambdas, unfolded, Unrepresentable } from "./prepare";

/** How a symbol was declared. */
export interface Declared {
  readonly name: string;
  readonly isBool: boolean;
  readonly parameters: number;
}

/** A declaration, or a definition if it has a body. */
export interface Definition {
  readonly name: string;
  readonly parameters: string;
  readonly sort: string;
  readonly body?: string;
}

interface Printed {
  readonly text: string;
  readonly isBool?: boolean;
  /** How many more arguments a function needs. Its text is then a call without parentheses. */
  readonly missing?: number;
}

/** Printing that may ask for the body of a binder, under so many variables in all. */
type Printing = Generator<[body: Term, depth: number], Printed, Printed>;
type Lookup = (term: Term) => Printed;

const BUILT_IN = /^(|true|false|const|_|!|as|let|forall|exists|lambda|match)$/;

/** A longer text is given a name. */
const LONG = 160;
const LACKING = [Op.Abs, Op.Widen, Op.Rol, Op.Ror];
const BITWISE = [Op.Not, Op.And, Op.Or, Op.Xor];

export class TermPrinter {
  /** In an order in which each uses only earlier ones. */
  readonly definitions: Definition[] = [];
  private readonly roots: Term[];
  private readonly closed = new Map<Term, Printed>();
  private readonly uses = new Map<Term, number>();
  /** The fewest arguments that each term is applied to, over all its uses. */
  private readonly applied = new Map<Term, number>();
  private prefix = "_";
  private count = 0;
  private readonly taken = new Set<string>();
  readonly hasIntegers: boolean;

  /** @param functions Whether a lambda may become a definition with parameters. */
  constructor(
    private readonly terms: Terms,
    roots: readonly Term[],
    private readonly symbols: ReadonlyMap<Term, Declared>,
    private readonly functions: boolean,
  ) {
    const names = [...symbols.values()].map(({ name }) => name);
    while (names.some((name) => name.startsWith(this.prefix))) this.prefix += "_";
    this.roots = unfolded(terms, roots, LACKING);
    const order = inOrder(this.roots, (term) => this.parts(term));
    this.hasIntegers = order.some((term) => mentionsIntegers(terms, terms.sort(term)));
    for (const root of this.roots) this.use(root, 0);
    for (const term of order.toReversed()) {
      const isRead =
        terms.op(term) === Op.Select && !memberForm(terms, term) && !integerForm(terms, term);
      const calls = isRead ? this.applied.get(term)! + 1 : 0;
      this.parts(term).forEach((part, i) => this.use(part, i === 0 ? calls : 0));
    }
    for (const term of order) if (terms.loose(term) === 0) this.closed.set(term, this.define(term));
  }

  root(position: number, isBool: boolean): string {
    return converted(this.closed.get(this.roots[position])!, isBool);
  }

  private use(term: Term, calls: number): void {
    this.uses.set(term, (this.uses.get(term) ?? 0) + 1);
    this.applied.set(term, Math.min(this.applied.get(term) ?? calls, calls));
  }

  /** The operands; a quantifier and its lambda count as one. */
  private parts(term: Term): Term[] {
    const { terms } = this;
    const member = memberForm(terms, term);
    if (member) return [...member.operands];
    const form = integerForm(terms, term);
    if (form) return form.operands;
    const quantifies = terms.op(term) === Op.Forall && this.isBinder(term);
    return terms.operands(quantifies ? terms.operand(term, 0) : term);
  }

  private isBinder(term: Term): boolean {
    const { terms } = this;
    return terms.op(terms.op(term) === Op.Forall ? terms.operand(term, 0) : term) === Op.Lambda;
  }

  private define(term: Term): Printed {
    const { terms } = this;
    const byZero = operatorByZero(terms, term);
    if (byZero) return { text: `(lambda ((${this.prefix}x Int)) (${byZero} ${this.prefix}x 0))` };
    if (terms.op(term) === Op.Symbol) return this.declare(term);
    const lambdas = nestedLambdas(terms, term).slice(
      0,
      this.functions ? this.applied.get(term) : 0,
    );
    const inner = lambdas.length === 0 ? term : terms.operand(lambdas.at(-1)!, 0);
    const body = this.finish(
      inner === term
        ? this.node(term, 0, (part) => this.closed.get(part)!)
        : this.scope(inner, lambdas.length),
    );
    if (inner === term && !this.needsName(term, body)) return body;
    const name = this.newName();
    const parameters = lambdas.map((lambda, i) => this.variable(i, terms.sort(lambda))).join(" ");
    const sort = body.isBool ? "Bool" : this.sort(terms.sort(inner));
    this.definitions.push({ name, parameters, sort, body: body.text });
    return { text: name, isBool: body.isBool, missing: lambdas.length };
  }

  private declare(symbol: Term): Printed {
    const { sorts } = this.terms;
    const { name = "", isBool = false, parameters = 0 } = this.symbols.get(symbol) ?? {};
    const missing = this.applied.get(symbol)! >= parameters ? parameters : 0;
    const domain: string[] = [];
    let sort = this.terms.sort(symbol);
    for (; domain.length < missing; sort = sorts.element(sort)) {
      domain.push(this.sort(sorts.index(sort)));
    }
    // Overloads are renamed, since their sorts may be printed alike.
    const isFree = !this.isBuiltIn(name) && !this.taken.has(name);
    const text = isFree ? symbolText(name) : this.newName();
    this.taken.add(name);
    const result = isBool ? "Bool" : this.sort(sort);
    this.definitions.push({ name: text, parameters: domain.join(" "), sort: result });
    return { text, isBool, missing };
  }

  /** Away from integers, a symbol may keep the name of one of their operators, or z3's `implies`. */
  private isBuiltIn(name: string): boolean {
    if (Object.hasOwn(INTEGER_ROWS, name) || /^-\d/.test(name)) return this.hasIntegers;
    return BUILT_IN.test(name) || (TYPED_OPERATORS.has(name) && name !== "implies");
  }

  private needsName(term: Term, { text, missing }: Printed): boolean {
    if (missing) return false;
    return text.length > LONG || (this.terms.arity(term) > 0 && this.uses.get(term)! > 1);
  }

  /** Runs a printing, and those of the bodies in it, on a stack of its own. */
  private finish(printing: Printing): Printed {
    const stack = [printing];
    let last: Printed | undefined;
    while (stack.length > 0) {
      const step = stack.at(-1)!.next(last!);
      if (!step.done) stack.push(this.scope(...step.value));
      else [last] = [step.value, stack.pop()];
    }
    return last!;
  }

  /** The body of a binder, with a `let` for each of its open terms that needs a name. */
  private *scope(body: Term, depth: number): Printing {
    const { terms } = this;
    const open = new Map<Term, Printed>();
    const get: Lookup = (term) => open.get(term) ?? this.closed.get(term)!;
    const parts = (term: Term): Term[] =>
      terms.loose(term) === 0 || this.isBinder(term) ? [] : this.parts(term);
    let lets = "";
    let count = 0;
    for (const term of inOrder([body], parts)) {
      if (terms.loose(term) === 0) continue;
      let printed = yield* this.node(term, depth, get);
      if (term !== body && this.needsName(term, printed)) {
        const name = this.newName();
        lets += `(let ((${name} ${printed.text})) `;
        count++;
        printed = { text: name, isBool: printed.isBool };
      }
      open.set(term, printed);
    }
    return { text: lets + get(body).text + ")".repeat(count), isBool: get(body).isBool };
  }

  private *node(term: Term, depth: number, get: Lookup): Printing {
    const { terms } = this;
    const member = memberForm(terms, term);
    if (member) return memberText(member, get);
    if (!this.isBinder(term)) return this.application(term, depth, get);
    const [inner] = this.parts(term);
    const body = yield [inner, depth + 1];
    if (terms.op(term) === Op.Forall) {
      const variable = this.variable(depth, terms.sort(terms.operand(term, 0)));
      return { text: `(forall (${variable}) ${converted(body, true)})`, isBool: true };
    }
    const head =
      terms.loose(inner) === 0
        ? `(as const ${this.sort(terms.sort(term))})`
        : `lambda (${this.variable(depth, terms.sort(term))})`;
    return { text: `(${head} ${converted(body, false)})` };
  }

  private application(term: Term, depth: number, get: Lookup): Printed {
    const { terms } = this;
    const op = terms.op(term);
    const form = integerForm(terms, term);
    const operands = (form?.operands ?? terms.operands(term)).map(get);
    const [a, b, c] = operands;
    const call = (head: string, asBool: boolean, isBool: boolean): Printed => ({
      text: operands.reduce((text, each) => `${text} ${converted(each, asBool)}`, `(${head}`) + ")",
      isBool,
    });
    const someBool = operands.some(({ isBool }) => isBool);
    if (form) return call(form.operator, false, form.operator === "<");
    switch (op) {
      case Op.Numeral:
        return { text: integerText(terms.value(term)) };
      case Op.AtMost:
        return call("<=", false, true);
      case Op.ToVector:
        return call(`(_ int_to_bv ${terms.width(term)})`, false, false);
      case Op.Div:
      case Op.Mod: {
        // The kernel's division is total, and SMT-LIB's is not.
        const divisor = terms.operand(term, 1);
        const { text } = call(NAMES[op], false, false);
        if (terms.isNumeral(divisor) && terms.value(divisor) !== 0n) return { text };
        return { text: `(ite (= ${b.text} 0) ${op === Op.Div ? 0 : a.text} ${text})` };
      }
      case Op.Constant:
        if (terms.width(term) === 1) return { text: term === TRUE ? "#b1" : "#b0" };
        return { text: constantText(terms.width(term), terms.value(term), "hex") };
      case Op.Element: {
        const sort = terms.sort(term);
        const name = symbolText(`@${headOf(terms.sorts.name(sort))}_${terms.value(term)}`);
        return { text: `(as ${name} ${this.sort(sort)})` };
      }
      case Op.Bound:
        return { text: `${this.prefix}x${depth - terms.loose(term)}` };
      case Op.Extract:
        return call(`(_ extract ${terms.high(term)} ${terms.low(term)})`, false, false);
      case Op.SignExtend: {
        const extra = terms.width(term) - terms.width(terms.operand(term, 0));
        return call(`(_ sign_extend ${extra})`, false, false);
      }
      case Op.Ite: {
        const isBool = b.isBool === true || c.isBool === true;
        const branches = `${converted(b, isBool)} ${converted(c, isBool)}`;
        return { text: `(ite ${converted(a, true)} ${branches})`, isBool };
      }
      case Op.Equal:
      case Op.Implies:
        return call(NAMES[op], someBool || op === Op.Implies, true);
      case Op.Select: {
        if (!a.missing) return call("select", false, false);
        const text = `${a.text} ${converted(b, false)}`;
        return { ...a, text: a.missing === 1 ? `(${text})` : text, missing: a.missing - 1 };
      }
      case Op.Forall: {
        const variable = this.variable(depth, terms.sort(terms.operand(term, 0)));
        const holds = `(= (select ${a.text} ${this.prefix}x${depth}) #b1)`;
        return { text: `(forall (${variable}) ${holds})`, isBool: true };
      }
      case Op.Member:
      case Op.Diff:
      case Op.Witness:
        throw new Unrepresentable(`SMT-LIB has no ${NAMES[op]} term`);
      default:
        if (BITWISE.includes(op))
          return call((someBool ? "" : "bv") + NAMES[op], someBool, someBool);
        return call(NAMES[op], false, SHAPES[op] === "test" && op !== Op.RedAnd && op !== Op.RedOr);
    }
  }

  /** The declaration of the variable that ranges over an array's indices. */
  private variable(depth: number, array: Sort): string {
    return `(${this.prefix}x${depth} ${this.sort(this.terms.sorts.index(array))})`;
  }

  private sort(sort: Sort): string {
    const { sorts } = this.terms;
    if (isDatatype(sort)) return typeText(Types.of(sorts).datatypeOf(sort));
    if (isDeclared(sort)) return writtenName(sorts.name(sort), symbolText);
    if (sort === INT) return "Int";
    if (!isArray(sort)) return `(_ BitVec ${sort})`;
    return `(Array ${this.sort(sorts.index(sort))} ${this.sort(sorts.element(sort))})`;
  }

  private newName(): string {
    return `${this.prefix}t${++this.count}`;
  }
}

function memberText(form: MemberForm, get: Lookup): Printed {
  const { operator, datatype, operands, operandTypes, result } = form;
  const [variant, field] = form.indices;
  const args = operands.map((it, i) => converted(get(it), operandTypes[i].kind === "bool"));
  const test = (k: number): string =>
    `((_ is ${symbolText(datatype.variants[k].name)}) ${args[0]})`;
  if (operator === "is") return { text: test(variant), isBool: true };
  if (operator === "tag") {
    const tags = datatype.variants.map((_, k) => constantText(result.sort, BigInt(k)));
    return { text: tags.reduceRight((rest, tag, k) => `(ite ${test(k)} ${tag} ${rest})`) };
  }
  const { fields } = datatype.variants[variant];
  const head =
    operator === "field" ? symbolText(fields[field].name) : constructorText(datatype, variant);
  return { text: applicationText(head, args), isBool: result.kind === "bool" };
}

function converted({ text, isBool = false }: Printed, toBool: boolean): string {
  if (isBool === toBool) return text;
  if (!toBool) return `(ite ${text} #b1 #b0)`;
  return text === "#b1" || text === "#b0" ? String(text === "#b1") : `(= ${text} #b1)`;
}
