/**
 * Tells the faults that a certificate survives. A dialogue goes on after an error, but tscheck skips
 * a faulty command only if no solver could have carried it out. SPEC.md lists those commands, and
 * this file must not be more lenient than that list.
 */
import type { Type } from "../../typed/types";
import type { InputError } from "../text/source";

/** Some solver may have a name of this shape built in. */
const SIGNS = /\W/;
const PREFIXES = /^([su]?bv|bit|ext_|int|nat|to_|fp|ff|round|euler|epsilon|nil|null|emp|tuple)/i;
const OPERATORS = /^(select|store|concat|extract|repeat|rotate|zero_|sign_)/i;
const CONSTANTS = /^(r[nt][aenpz]|nan|pi|oo|true|false|and|or|xor|distinct|mkbv)$/i;

function mayBeBuiltIn(name: string): boolean {
  return [SIGNS, PREFIXES, OPERATORS, CONSTANTS].some((shape) => shape.test(name));
}

export class Faults {
  /** Whether another solver may by now have other scopes or names than we do. */
  solversDiffer = false;

  /** z3 falls back on a function of its own where the arguments do not fit the declared one. */
  noteName(name: string, type: Type): void {
    this.solversDiffer ||= "index" in type && mayBeBuiltIn(name);
  }

  /** Whether every solver refuses the command that gave this error. */
  isUniversal(command: string, { reason }: InputError): boolean {
    if (this.solversDiffer) return false;
    if (command === "pop") return reason.startsWith("cannot pop");
    if (command !== "assert") return false;
    const unknown = /^unknown symbol (.*)$/.exec(reason);
    if (unknown) return !mayBeBuiltIn(unknown[1]);
    // z3 pays no heed to the sort that `as` asks of an application.
    if (reason.startsWith("the application has sort")) return false;
    return /has sort \(_ BitVec \d+\), but \(_ BitVec \d+\) is expected$/.test(reason);
  }
}
