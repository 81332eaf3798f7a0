/** Functions, declared or defined. To the stages below, a function is an array for each parameter. */
import { signatureOf } from "../../typed/types";
import { ANY_NUMBER, refuseSurplusIn } from "../arguments";
import { SolverError } from "../errors";
import { Sort } from "../sorts";
import { type Operand, Term } from "../terms/term";
import { plainTable } from "./array";
import type { Kind } from "./kind";

/**
 * A declared or defined function with parameters `P` and result `R`.
 *
 * @example
 * solver.assert(hash.apply(x).ne(hash.apply(0)));
 */
export class Fun<P extends readonly Term[] = readonly Term[], R extends Term = Term> extends Term {
  static {
    refuseSurplusIn(this.prototype, { apply: ANY_NUMBER });
  }

  /** The function's result on these arguments, one for each parameter. */
  apply(...args: { [K in keyof P]: Operand<P[K]> }): R {
    const { context } = this;
    const { parameters } = signatureOf(this.expression.type);
    if (args.length !== parameters.length) {
      const wanted = `${parameters.length} argument${parameters.length === 1 ? "" : "s"}`;
      const name = this.name ?? "the function";
      throw new SolverError("argument", `${name} takes ${wanted}, not ${args.length}`);
    }
    const operands = parameters.map((type, i) => context.operand(args[i], type));
    return context.operate("apply", [this, ...operands]);
  }
}

export const FUNCTION: Kind<"function"> = {
  termClass: Fun,
  typeOf: (types, _, parts) => types.function(parts.slice(0, -1), parts.at(-1)!),
  sortOf(type, sortOfPart) {
    const { parameters, result } = signatureOf(type);
    const sorts = parameters.map((parameter) => sortOfPart(parameter));
    return Sort.fun<readonly Term[], Term>(sorts, sortOfPart(result));
  },
  plainValue: plainTable,
};
