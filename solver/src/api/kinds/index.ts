/** The kinds of sort that the library offers. kind.ts tells how to add one. */
import type { Type } from "../../typed/types";
import { ARRAY } from "./array";
import { BIT_VECTOR } from "./bit-vector";
import { BOOL } from "./bool";
import { DATATYPE } from "./datatype";
import { DECLARED } from "./declared";
import { FUNCTION } from "./function";
import { INTEGER } from "./int";
import type { Kind } from "./kind";

const KINDS: { readonly [Name in Type["kind"]]: Kind<Name> } = {
  bool: BOOL,
  int: INTEGER,
  bitvector: BIT_VECTOR,
  array: ARRAY,
  function: FUNCTION,
  declared: DECLARED,
  datatype: DATATYPE,
};

/** The kind of a sort or of a type. */
export function kindOf({ kind }: { readonly kind: Type["kind"] }): Kind {
  return KINDS[kind] as Kind;
}
