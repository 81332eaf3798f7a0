/**
 * Constructors, selectors and testers in SMT-LIB's terms.
 *
 * A name may be a member of several datatypes and a declared symbol too, and a datatype may have
 * parameters. So each meaning is tried on the arguments, and exactly one must fit.
 */
import { type Builder } from "../../typed/builder";
import { construct, inferred, select, test } from "../../typed/datatypes";
import { typeText } from "../../typed/print";
import {
  type DatatypeDeclaration,
  type DatatypeType,
  type Expression,
  resultFor,
  type Type,
  TypingError,
} from "../../typed/types";
import { excerpt } from "../text/source";
import type { Scope } from "./scope";

/** What a name stands for in one datatype. A selector has the position of its field as its role. */
export interface NamedMember {
  readonly declaration: DatatypeDeclaration;
  readonly variant: number;
  readonly role: "constructor" | "tester" | number;
}

const TESTER = "is|";

/** The name under which a constructor's tester is kept. No symbol can hold a bar. */
export function testerName(constructor: string): string {
  return TESTER + constructor;
}

export function declareMembers(scope: Scope, declaration: DatatypeDeclaration): void {
  declaration.variants.forEach(({ name, fields }, variant) => {
    scope.declareMember(name, { declaration, variant, role: "constructor" });
    scope.declareMember(testerName(name), { declaration, variant, role: "tester" });
    fields.forEach((field, role) =>
      scope.declareMember(field.name, { declaration, variant, role }),
    );
  });
}

/** The members that a name can mean. `is-C` is a tester unless the script has given it a meaning. */
export function membersNamed(scope: Scope, name: string): readonly NamedMember[] {
  const members = scope.members(name);
  if (!scope.hasMembers) return members;
  if (members.length > 0 || !name.startsWith("is-") || scope.lookUp(name)) return members;
  return scope.members(testerName(name.slice("is-".length)));
}

/**
 * Applies a name that has members, where `result` is the sort that `as` asks for. It gives nothing if
 * the meaning that fits is a declared symbol.
 */
export function applyMember(
  builder: Builder,
  scope: Scope,
  name: string,
  args: readonly Expression[],
  result?: Type,
): Expression | undefined {
  const faults: TypingError[] = [];
  const written = excerpt(name.startsWith(TESTER) ? `(_ is ${name.slice(TESTER.length)})` : name);
  const fits = (type: Type | undefined): boolean =>
    type !== undefined && type.family === (result ?? type).family;
  const fitting = membersNamed(scope, name).flatMap((member) => {
    try {
      const value = applied(builder, member, written, args, result);
      if (fits(value.type)) return [value];
      const sorts = `${typeText(value.type)}, but ${typeText(result!)} is expected`;
      faults.push(new TypingError("sort", `${written} has sort ${sorts}`));
    } catch (error) {
      if (!(error instanceof TypingError)) throw error;
      faults.push(error);
    }
    return [];
  });
  const others = scope.declared(name).map(({ expression }) => expression.type);
  const fitsBare = (type: Type): boolean => type.kind !== "function" && fits(type);
  const rivals = others.filter((type) =>
    args.length > 0 ? fits(resultFor(type, args)) : fitsBare(type),
  );
  const count = fitting.length + rivals.length;
  if (count === 1) return fitting[0];
  if (faults.length === 1 && count + others.length === 0) throw faults[0];
  const reason =
    count === 0
      ? `none of the meanings of ${written} fits here`
      : `${written} has ${count} meanings here: choose one with (as ${written} SORT)`;
  throw new TypingError("sort", reason);
}

function applied(
  builder: Builder,
  member: NamedMember,
  name: string,
  args: readonly Expression[],
  result: Type | undefined,
): Expression {
  const { declaration, variant, role } = member;
  const count = role === "constructor" ? declaration.variants[variant].fields.length : 1;
  if (args.length !== count) {
    const wanted = `${count} argument${count === 1 ? "" : "s"}`;
    throw new TypingError("arity", `${name} takes ${wanted}, not ${args.length}`);
  }
  const isInstance = (type?: Type): type is DatatypeType =>
    type?.kind === "datatype" && type.declaration === declaration;
  if (role === "constructor") {
    const sorts = isInstance(result) ? result.args : inferred(declaration, variant, args);
    if (!sorts)
      throw new TypingError("sort", `the sort of ${name} is open: give it with (as ${name} SORT)`);
    return construct(
      builder,
      builder.types.instance(declaration, sorts) as DatatypeType,
      variant,
      args,
    );
  }
  const [value] = args;
  if (!isInstance(value.type)) {
    const sorts = `${typeText(value.type)}, but ${excerpt(declaration.name)} is expected`;
    throw new TypingError("sort", `the argument of ${name} has sort ${sorts}`);
  }
  return role === "tester" ? test(builder, value, variant) : select(builder, value, variant, role);
}
