// The datatypes of one check: those that the certificate declares, and those that the problem states.
//
// Proofs and models use only the certificate's declarations. Two things make that sound. First, a
// datatype's fields hold only datatypes that were declared before it. So it is not recursive, it exists
// whatever the other sorts are, and its laws rule out no model. Second, at each check, a datatype that
// both sides have must be the same on both. One that only the problem has is opaque to the certificate:
// no law speaks of it, and evaluation rejects its members.
import type { Reader } from "../proof/reader";
import { spend } from "../support/limits";
import { fail } from "../support/mismatch";
import type { Sort } from "../term/sorts";
import type { Term, Terms } from "../term/terms";
import { Datatype, type Field, type Variant } from "./datatype";

/** What a member does, and to how many arguments. */
export type Role = { readonly arity: number } & (
  | { readonly kind: "tag" }
  | { readonly kind: "make"; readonly variant: number }
  | { readonly kind: "get"; readonly variant: number; readonly field: number }
);

export class Datatypes {
  /** The certificate's datatypes. */
  readonly declared = new Map<Sort, Datatype>();
  /** The problem's, as far as it has been read. */
  readonly stated = new Map<Sort, Datatype>();
  /** The members of the certificate's datatypes. */
  readonly roles = new Map<Term, Role>();
  private readonly laws = new Set<Term>();
  /** The declared datatypes whose laws no step has asked for yet. */
  private readonly lawless: Datatype[] = [];

  constructor(private readonly terms: Terms) {}

  /** Reads the rest of the certificate's command `datatype`. */
  declare(read: Reader): void {
    const sort = read.sort();
    if (!sort.isDatatype) fail("a sort that is named as a datatype", sort.shortText);
    if (this.declared.has(sort)) fail(`one declaration of ${sort.shortText}`, "a second");
    const variants = read.lists(() => this.variant(read));
    const datatype = new Datatype(this.terms, sort, variants);
    this.declared.set(sort, datatype);
    this.lawless.push(datatype);
    this.roles.set(datatype.tag, { kind: "tag", arity: 1 });
    for (const [variant, it] of variants.entries()) {
      this.roles.set(datatype.maker(it), { kind: "make", variant, arity: it.fields.length });
      for (const [field, each] of it.fields.entries()) {
        this.roles.set(datatype.getter(each), { kind: "get", variant, field, arity: 1 });
      }
    }
  }

  isLaw(formula: Term): boolean {
    for (const datatype of this.lawless.splice(0)) {
      for (const law of datatype.laws()) this.laws.add(law);
    }
    return this.laws.has(formula);
  }

  expectAsStated(): void {
    spend(64 * this.declared.size);
    for (const [sort, { key }] of this.declared) {
      const stated = this.stated.get(sort);
      if (stated && stated.key !== key) fail(`the problem's datatype ${sort.shortText}`, "another");
    }
  }

  private variant(read: Reader): Variant {
    const name = read.quotedName();
    return { name, fields: read.lists(() => this.field(read)) };
  }

  private field(read: Reader): Field {
    const name = read.quotedName();
    const sort = read.sort();
    const parts = [sort];
    for (const part of parts) {
      parts.push(...(part.parts ?? []));
      const isUnknown = part.isDatatype && !this.declared.has(part);
      if (isUnknown) fail("a datatype that was declared earlier", part.shortText);
    }
    return { name, sort };
  }
}
