/**
 * Finds SMT-LIB's constructors, selectors and testers again in the terms that stand for them, for those
 * who print a term or look into one.
 */
import { callIn, CONSTRUCTOR, TAG } from "../../term/datatypes";
import { Op } from "../../term/operators";
import type { Term, Terms } from "../../term/terms";
import { type DatatypeType, type Type, Types } from "../../typed/types";

export interface MemberForm {
  /** Only a simplified term has a `tag` that is not compared with a constant. */
  readonly operator: "construct" | "field" | "is" | "tag";
  readonly datatype: DatatypeType;
  /** The position of the constructor, and for `field` that of the field. */
  readonly indices: readonly number[];
  readonly operands: readonly Term[];
  readonly operandTypes: readonly Type[];
  readonly result: Type;
}

export function memberForm(terms: Terms, term: Term): MemberForm | undefined {
  if (!terms.sorts.hasDatatypes) return undefined;
  const op = terms.op(term);
  if (op === Op.Equal) return testerForm(terms, term);
  if (op === Op.Ite) return selectorForm(terms, term);
  const call = callIn(terms, term);
  if (call === undefined) return undefined;
  const types = Types.of(terms.sorts);
  const { variant, field, args: operands } = call;
  const datatype = types.datatypeOf(call.datatype);
  const { fields } = datatype.variants[variant];
  if (field === CONSTRUCTOR) {
    const operandTypes = fields.map(({ type }) => type);
    return {
      operator: "construct",
      datatype,
      indices: [variant],
      operands,
      operandTypes,
      result: datatype,
    };
  }
  const onValue = { datatype, operands, operandTypes: [datatype] };
  if (field === TAG) {
    return { ...onValue, operator: "tag", indices: [], result: types.bitVector(terms.width(term)) };
  }
  return { ...onValue, operator: "field", indices: [variant, field], result: fields[field].type };
}

function testerForm(terms: Terms, equation: Term): MemberForm | undefined {
  const [tag, position] = terms.operands(equation);
  if (callIn(terms, tag)?.field !== TAG || !terms.isConstant(position)) return undefined;
  const form = memberForm(terms, tag)!;
  const variant = Number(terms.value(position));
  if (variant >= form.datatype.variants.length) return undefined;
  return { ...form, operator: "is", indices: [variant], result: Types.of(terms.sorts).bool };
}

/** The `ite` that typed/datatypes.ts makes of a selector. */
function selectorForm(terms: Terms, ite: Term): MemberForm | undefined {
  const [, proper, unspecified] = terms.operands(ite);
  if (terms.op(unspecified) !== Op.Select || !callIn(terms, proper)) return undefined;
  const table = terms.operand(unspecified, 0);
  const isReserved = terms.op(table) === Op.Symbol && terms.name(table)?.startsWith("\\else ");
  const form = memberForm(terms, proper)!;
  const isWhole = form.operator === "field" && form.operands[0] === terms.operand(unspecified, 1);
  return isReserved && isWhole ? form : undefined;
}
