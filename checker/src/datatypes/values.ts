// The values of datatypes in a model. A datatype may be infinite, so its values are never listed.
// Each gets a number when a constructor first makes it. The invariant is that two values have the
// same number exactly if they have the same constructor and equal fields. So the rest of the evaluator
// compares them, and indexes arrays by them, as it does with any number.
import { borrow, spend } from "../support/limits";
import { fail } from "../support/mismatch";
import type { Task } from "../support/task";
import type { Arrays } from "../term/arrays";
import { show } from "../term/show";
import type { Term } from "../term/terms";
import { type Outcome, UNDECIDED, type Value } from "../term/values";
import type { Role } from "./registry";

/** A member with all its arguments. */
export interface Call {
  readonly member: Term;
  readonly role: Role;
  readonly args: readonly Term[];
}

export class DatatypeValues {
  private readonly made: { readonly variant: number; readonly fields: readonly Value[] }[] = [];
  private readonly numbers = new Map<string, bigint>();

  constructor(
    private readonly roles: ReadonlyMap<Term, Role>,
    private readonly arrays: Arrays,
  ) {}

  /** The term as a call, if it is one. A member that lacks arguments has no value. */
  callIn(term: Term): Call | undefined {
    if (this.roles.size === 0) return undefined;
    const args: Term[] = [];
    let member = term;
    for (; member.op === "select"; member = member.args[0]) args.push(member.args[1]);
    spend(8 * args.length);
    const role = this.roles.get(member);
    return role?.arity === args.length ? { member, role, args: args.reverse() } : undefined;
  }

  *apply({ member, role }: Call, operands: readonly Value[]): Task<Outcome> {
    if (role.kind === "make") return yield this.make(member, role.variant, operands);
    // An operand that is no number is a probe.
    if (typeof operands[0] !== "bigint") return UNDECIDED;
    const { variant, fields } = this.made[Number(operands[0])];
    if (role.kind === "tag") return BigInt(variant);
    if (variant !== role.variant) fail(`a value that has ${show(member)}`, "another constructor");
    return fields[role.field];
  }

  private *make(member: Term, variant: number, fields: readonly Value[]): Task<Outcome> {
    const keys = [member.id];
    for (const field of fields) {
      const key = yield* this.arrays.keyOf(field);
      if (key === UNDECIDED) return UNDECIDED;
      keys.push(key);
    }
    const text = keys.join(" ");
    borrow(64 + 2 * text.length);
    const number = this.numbers.get(text) ?? BigInt(this.made.push({ variant, fields }) - 1);
    this.numbers.set(text, number);
    return number;
  }
}
