// Builds the random tests' trees with the library's own methods.
import { type Solver, Sort } from "../../solver/src/api/index";
import * as syntax from "../random/syntax";

const METHODS: Record<string, string> = {
  "=>": "implies",
  rotate_left: "rol",
  rotate_right: "ror",
  zero_extend: "zeroExtend",
  sign_extend: "signExtend",
  "+": "add",
  "*": "mul",
  "<": "lt",
  "<=": "le",
  ">": "gt",
  ">=": "ge",
  divisible: "divisibleBy",
  ubv_to_int: "toInt",
  sbv_to_int: "toSignedInt",
  int_to_bv: "toBitVec",
};

function sortOf(sort: syntax.Sort): Sort {
  if (sort.index) return Sort.array(sortOf(sort.index), sortOf(sort.element!));
  if (sort === syntax.INT) return Sort.int;
  if (sort === syntax.DECLARED) return Sort.declared(sort.text);
  return sort === syntax.BOOL ? Sort.bool : Sort.bitVec(sort.bits);
}

function symbol(solver: Solver, declarations: readonly syntax.Declaration[], name: string) {
  const { sort, parameters, body } = declarations.find((it) => it.name === name)!;
  const sorts = parameters.map((parameter) => sortOf(parameter.sort));
  if (sorts.length === 0) return solver.declare(name, sortOf(sort));
  if (!body) return solver.declare(name, Sort.fun(sorts, sortOf(sort)));
  return solver.define(sorts, (...args) => {
    const bound = Object.fromEntries(parameters.map((it, i) => [it.name, args[i]]));
    return build(solver, declarations, body, bound);
  });
}

export function build(
  solver: Solver,
  declarations: readonly syntax.Declaration[],
  { op, sort, args: trees, indices = [], value, name, binds }: syntax.Term,
  bound = {},
) {
  if (binds) {
    const body = (variable) =>
      build(solver, declarations, trees[0], { ...bound, [name!]: variable });
    return solver[op](op === "lambda" ? sortOf(binds) : [sortOf(binds)], body);
  }
  const args = trees.map((tree) => build(solver, declarations, tree, bound));
  const [first, ...rest] = args;
  const signsAgree = () => first.slt(0).eq(rest[0].slt(0));
  switch (op) {
    case "literal":
      if (sort === syntax.INT) return solver.integer(value!);
      return sort === syntax.BOOL
        ? solver.constant(value === 1n)
        : solver.constant(value!, sort.bits);
    case "name": {
      const named = bound[name!] ?? symbol(solver, declarations, name!);
      return args.length === 0 ? named : named.apply(...args);
    }
    case "const":
      return solver.constantArray(sortOf(sort.index!), first);
    case "=":
      return solver.and(rest.map((other) => first.eq(other)));
    case "distinct":
      return solver.distinct(args);
    case "-":
      return rest.length === 0 ? first.neg() : first.sub(...rest);
    case "bvcomp":
      return first.eq(rest[0]).toBitVec();
    case "bvumul_noovfl":
      return first.umulo(rest[0]).not();
    case "bvsmul_noovfl":
      return first.smulo(rest[0]).and(signsAgree()).not();
    case "bvsmul_noudfl":
      return first.smulo(rest[0]).implies(signsAgree());
    default:
      return first[METHODS[op] ?? op.replace(/^bv/, "")](...rest, ...indices);
  }
}
