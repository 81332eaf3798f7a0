/**
 * Finds the operator and operands of a term that has no record of how it was written, because it
 * was parsed or simplified. The term store has forgotten the operands' types: one bit may be a
 * formula or a vector, and an array may be a function. They are worked out from the symbols below
 * them and, where those do not tell, from the term above.
 */
import { memberForm } from "../../formats/export/members";
import { betaReduce } from "../../term/binders";
import { NAMES, Op, SHAPES } from "../../term/operators";
import { INT, isArray, isDatatype, isDeclared, type Sort } from "../../term/sorts";
import type { Term } from "../../term/terms";
import { postOrder } from "../../term/walk";
import { integerForm } from "../../typed/integer-forms";
import { type Expression, signatureOf, type Type } from "../../typed/types";
import type { Store } from "./store";
import { type Binding, NO_BINDINGS, type Structure, unwritten, type Written } from "./written";

/** What a term shows by itself, whatever stands above it. */
interface Evidence {
  readonly type?: Type;
  readonly hasParameter: boolean;
}

const CONNECTIVES = [Op.Not, Op.And, Op.Or, Op.Xor];
const FORMULAS = [Op.Equal, Op.Implies, Op.Forall, Op.AtMost];
const REDUCTIONS = [Op.RedAnd, Op.RedOr];

/** The binding of parameters that were made only to show a body. */
const ENDED: readonly Binding[] = [{ open: false }];

export class Inspector {
  private readonly evidence = new Map<Term, Evidence>();
  /** Each binder is opened once, so that its `parameters` are those in its `operands`. */
  private readonly opened = new Map<string, Structure>();

  constructor(private readonly store: Store) {}

  structureOf(expression: Written): Structure {
    const { terms } = this.store;
    const { term, type } = expression;
    const op = terms.op(term);
    if (op === Op.Constant || op === Op.Numeral) return { operator: "constant", operands: [] };
    const conversion = this.conversion(expression);
    if (conversion) return conversion;
    if (op === Op.Symbol) {
      return { operator: terms.name(term) === undefined ? "parameter" : "symbol", operands: [] };
    }
    const form = integerForm(terms, term);
    if (form) {
      const { int } = this.store.builder.types;
      return { ...form, operands: form.operands.map((it) => this.part(expression, it, int)) };
    }
    const member = memberForm(terms, term);
    if (member) {
      const { operator, indices, operandTypes } = member;
      const operands = member.operands.map((it, i) => this.part(expression, it, operandTypes[i]));
      return { operator, operands, indices };
    }
    if (op === Op.Lambda || op === Op.Forall) return this.binder(expression);
    if (op === Op.Select) return this.selection(expression);
    const types = this.operandTypes(term, type);
    return {
      operator: operatorName(op, type),
      operands: terms.operands(term).map((it, i) => this.part(expression, it, types[i])),
      indices: this.indices(term),
    };
  }

  /** A formula that stands where a vector is wanted, or the reverse. */
  private conversion(expression: Written): Structure | undefined {
    const { term, type } = expression;
    const own = this.evidenceOf(term).type;
    if (own === undefined || own === type || ![own.kind, type.kind].includes("bool")) return;
    const operands = [this.part(expression, term, own)];
    if (own.kind === "bool") return { operator: "to-bit-vector", operands };
    return { operator: "bit", operands, indices: [0] };
  }

  private operandTypes(term: Term, type: Type): Type[] {
    const { terms, builder } = this.store;
    const op = terms.op(term);
    const operands = terms.operands(term);
    if (op === Op.Ite) return [builder.types.bool, type, type];
    if (op === Op.Store && "index" in type) return [type, type.index, type.element];
    if (op === Op.Implies || CONNECTIVES.includes(op)) return [type, type];
    const shared = op === Op.Equal ? this.sharedType(operands) : undefined;
    return operands.map((operand) => shared ?? this.plainType(terms.sort(operand)));
  }

  private indices(term: Term): number[] {
    const { terms } = this.store;
    if (terms.op(term) === Op.Extract) return [terms.high(term), terms.low(term)];
    if (terms.op(term) === Op.ToVector) return [terms.width(term)];
    if (terms.op(term) !== Op.SignExtend) return [];
    return [terms.width(term) - terms.width(terms.operand(term, 0))];
  }

  /** A read of an array, or a call, which is a read for each argument. */
  private selection(whole: Written): Structure {
    const { terms, builder } = this.store;
    const args: Written[] = [];
    let target: Expression = whole;
    do {
      const [term, index] = terms.operands(target.term);
      const indexType = this.evidenceOf(index).type ?? this.plainType(terms.sort(index));
      const type = this.evidenceOf(term).type ?? builder.types.array(indexType, target.type);
      args.unshift(this.part(whole, index, "index" in type ? type.index : indexType));
      target = { term, type };
    } while (this.isPartialCall(target.term));
    const operator = target.type.kind === "function" ? "apply" : "select";
    return { operator, operands: [this.part(whole, target.term, target.type), ...args] };
  }

  private isPartialCall(term: Term): boolean {
    const isRead = this.store.terms.op(term) === Op.Select;
    return isRead && this.evidenceOf(term).type?.kind === "function";
  }

  private binder(expression: Written): Structure {
    const key = `${expression.term} ${expression.type.id}`;
    if (!this.opened.has(key)) this.opened.set(key, this.open(expression));
    return this.opened.get(key)!;
  }

  private open(whole: Written): Structure {
    const { terms, builder } = this.store;
    const isQuantifier = terms.op(whole.term) === Op.Forall;
    const map = isQuantifier ? terms.operand(whole.term, 0) : whole.term;
    const { parameters: types, result } = this.signature(whole.type, map);
    if (whole.type.kind === "array" && terms.loose(terms.operand(map, 0)) === 0) {
      const element = this.part(whole, terms.operand(map, 0), result);
      return { operator: "constant-array", operands: [element] };
    }
    const parameters = types.map((type) => {
      const term = builder.terms.symbol(type.sort);
      this.evidence.set(term, { type, hasParameter: true });
      return unwritten({ term, type }, ENDED);
    });
    const body = parameters.reduce(
      (inner, { term }) =>
        terms.op(inner) === Op.Lambda
          ? betaReduce(terms, inner, [term])
          : terms.make(Op.Select, inner, term),
      map,
    );
    const operator = isQuantifier ? "forall" : whole.type.kind === "array" ? "lambda" : "function";
    return { operator, parameters, operands: [this.part(parameters[0], body, result)] };
  }

  /** The types of the parameters and the body of a binder of this type. */
  private signature(type: Type, map: Term): { parameters: Type[]; result: Type } {
    const { terms } = this.store;
    if (type.kind === "function") return signatureOf(type);
    if (type.kind === "array") return { parameters: [type.index], result: type.element };
    return { parameters: [this.plainType(terms.sorts.index(terms.sort(map)))], result: type };
  }

  private part(whole: Written, term: Term, type: Type): Written {
    const { hasParameter } = this.evidenceOf(term);
    return unwritten({ term, type }, hasParameter ? whole.bindings : NO_BINDINGS);
  }

  /** The type that has no formulas and no functions in it. */
  private plainType(sort: Sort): Type {
    const { terms, builder } = this.store;
    if (sort === INT) return builder.types.int;
    if (isDeclared(sort)) return this.store.declaredType(sort);
    if (isDatatype(sort)) return builder.types.datatypeOf(sort);
    if (!isArray(sort)) return builder.types.bitVector(sort);
    const [index, element] = [terms.sorts.index(sort), terms.sorts.element(sort)];
    return builder.types.array(this.plainType(index), this.plainType(element));
  }

  private evidenceOf(root: Term): Evidence {
    const { terms } = this.store;
    const { evidence } = this;
    const visit = (term: Term): void => {
      const isParameter = terms.op(term) === Op.Symbol && terms.name(term) === undefined;
      const isAboveOne = terms.operands(term).some((it) => evidence.get(it)!.hasParameter);
      evidence.set(term, { type: this.evidentType(term), hasParameter: isParameter || isAboveOne });
    };
    if (!evidence.has(root)) postOrder(terms, root, (term) => evidence.has(term), visit);
    return evidence.get(root)!;
  }

  /** The type of a term, as far as its operator and the evidence of its operands tell it. */
  private evidentType(term: Term): Type | undefined {
    const { terms, builder, symbols } = this.store;
    const op = terms.op(term);
    const operands = terms.operands(term);
    if (terms.sort(term) === INT) return builder.types.int;
    const member = memberForm(terms, term);
    if (member || op === Op.Member) return member?.result;
    if (op === Op.Symbol) return symbols.get(terms.name(term)!)?.type;
    if (op === Op.Constant || op === Op.Bound || op === Op.Lambda) return undefined;
    if (op === Op.Ite) return this.sharedType(operands.slice(1));
    if (CONNECTIVES.includes(op)) return this.sharedType(operands);
    const first = this.evidenceOf(operands[0]).type;
    if (op === Op.Store) return first;
    if (op === Op.Select) return first && "element" in first ? first.element : undefined;
    const isTest = SHAPES[op] === "test" && !REDUCTIONS.includes(op);
    return isTest || FORMULAS.includes(op) ? builder.types.bool : this.plainType(terms.sort(term));
  }

  /** The type of terms that must have the same. Where one is a formula, all are read as formulas. */
  private sharedType(operands: readonly Term[]): Type | undefined {
    const types = operands.flatMap((operand) => this.evidenceOf(operand).type ?? []);
    return types.find(({ kind }) => kind === "bool") ?? types[0];
  }
}

function operatorName(op: Op, type: Type): string {
  const isBitwise = CONNECTIVES.includes(op) && type.kind !== "bool";
  return isBitwise || op === Op.Rol || op === Op.Ror ? `bv${NAMES[op]}` : NAMES[op];
}
