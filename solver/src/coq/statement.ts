/**
 * Writes a theorem's statement: the declared sorts, the symbols and their ranges, the named terms, and
 * then the assertions. It also writes the layout, from which the library's Rendering.v computes the
 * same statement. Coq compares the two, so a mistake here cannot give a false theorem.
 */
import { Op } from "../term/operators";
import { isDeclared, type Sort } from "../term/sorts";
import type { Term, Terms } from "../term/terms";
import { subterms, symbolsOf } from "../term/walk";
import { flattened, piece } from "./encoding";
import { commented, Names } from "./names";
import { Plan } from "./plan";
import { Level, Printer } from "./printer";
import { leavesOf, placeOf } from "./sorts";
import { Spelling, type TypeNames } from "./spelling";

/** Under more binders than this, Coq takes long to infer the type of an equation. */
const MAX_INFERRED = 100;

/** What a certificate puts before the name of a datatype. */
const DATATYPE_MARK = /%d\d+:/g;

export interface Statement {
  readonly text: string;
  /** Lines that say which sorts and symbols could not keep their names. */
  readonly renamed: readonly string[];
  readonly layout: string;
  /** Whether it has no integer and no declared sort. */
  readonly isFinite: boolean;
}

export function statementOf(
  terms: Terms,
  assertions: readonly Term[],
  isClassical = false,
): Statement {
  const last = assertions.at(-1);
  const denies = last !== undefined && terms.op(last) === Op.Not;
  const stated = denies ? assertions.with(-1, terms.operand(last, 0)) : assertions;
  const plan = new Plan(terms, stated);
  const names = new Names(plan.isFinite);

  const symbols = symbolsOf(terms, assertions).sort((a, b) => a - b);
  const declared = plan.isFinite ? [] : declaredSorts(terms, assertions);
  const given = symbols
    .map((symbol) => terms.name(symbol) ?? "fresh")
    .concat(declared.map((sort) => terms.sorts.name(sort).replace(DATATYPE_MARK, "")));
  const claimed = names.claimAll(given);
  const types = new Map<Sort, TypeNames>();
  const lines = declared.map((sort, i) => {
    const type = claimed[symbols.length + i];
    const [some, test] = [names.claim(`some_${type}`), names.claim(`${type}_eq_dec`)];
    types.set(sort, { type, test });
    const decidable = isClassical ? "" : ` (${test} : decidable_equality ${type})`;
    return `  forall (${type} : Type) (${some} : ${type})${decidable},`;
  });

  const spelling = new Spelling(terms.sorts, names, types, isClassical);
  const printer = new Printer(terms, plan, names, spelling, isClassical);
  symbols.forEach((symbol, i) => printer.closedNames.set(symbol, claimed[i]));
  const sorts = symbols.map((symbol) => terms.sort(symbol));
  const ranges = sorts.map((sort, i) => spelling.guard(sort, claimed[i]).trim()).filter(Boolean);
  const typeTexts = sorts.map((sort) => spelling.type(sort));
  if (symbols.length > 0) lines.push(filled(quantifier(claimed, typeTexts)));
  if (ranges.length > 0) lines.push(filled(ranges));

  const shared = plan.closedNames();
  printer.statesTypes = symbols.length + shared.length + assertions.length > MAX_INFERRED;
  for (const term of shared) lines.push(`  ${printer.define(term)}`);
  const sequent = stated.map((formula, i) => {
    const isConclusion = denies && i === stated.length - 1;
    return `  ${printer.formula(formula, isConclusion ? Level.Binder : Level.Or)}`;
  });
  lines.push(sequent.concat(denies ? [] : ["  False"]).join(" ->\n"));

  const under = [...plan.namedUnder].filter(([, named]) => named.length > 0);
  const layout = flattened([declared.map(placeOf), symbols, shared, under.length, ...under.flat()]);
  return {
    text: lines.join("\n"),
    renamed: claimed.flatMap((name, i) =>
      name === given[i] ? [] : [`${name} stands for ${commented(given[i])}`],
    ),
    layout: piece(flattened([[...printer.spelled], assertions], layout)),
    isFinite: plan.isFinite,
  };
}

function declaredSorts(terms: Terms, assertions: readonly Term[]): Sort[] {
  const sorts = new Set(subterms(terms, assertions).map((term) => terms.sort(term)));
  return [...new Set([...sorts].flatMap((sort) => leavesOf(terms.sorts, sort)))].filter(isDeclared);
}

/** The words of a `forall` over variables of the given types. Neighbours of one type share it. */
function quantifier(variables: readonly string[], types: readonly string[]): string[] {
  if (types.every((type) => type === types[0])) {
    return ["forall", ...variables.slice(0, types.length), `: ${types[0]},`];
  }
  const words = types.map((type, i) => {
    const opening = type === types[i - 1] ? "" : "(";
    const closing = type === types[i + 1] ? "" : ` : ${type})`;
    return `${opening}${variables[i]}${closing}${i === types.length - 1 ? "," : ""}`;
  });
  return ["forall", ...words];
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
