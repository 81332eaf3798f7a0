// Datatypes in the printed statement, on which no verdict rests. Constructors and fields are named
// by their positions, and a member is printed as a lambda over SMT-LIB's own function.
import { partsOf, type Sort } from "../term/sorts";
import type { Term } from "../term/terms";
import type { Datatype } from "./datatype";
import type { Role } from "./registry";

export function declarationText({ sort, variants }: Datatype): string {
  const texts = variants.map(({ fields }, k) => {
    const name = `${sort.text}.${k}`;
    return `(${[name, ...fields.map((it, i) => `(${name}.${i} ${it.sort.text})`)].join(" ")})`;
  });
  return `(declare-datatype ${sort.text} (${texts.join(" ")}))`;
}

export function memberText(member: Term, role: Role, all: ReadonlyMap<Sort, Datatype>): string {
  const parameters: Sort[] = [];
  let result = member.sort;
  for (; parameters.length < role.arity; result = partsOf(result)[1]) {
    parameters.push(partsOf(result)[0]);
  }
  let body: string;
  if (role.kind === "make") {
    const words = [`${result.text}.${role.variant}`, ...parameters.map((_, i) => `$x${i}`)];
    body = role.arity === 0 ? words[0] : `(${words.join(" ")})`;
  } else if (role.kind === "get") {
    body = `(${parameters[0].text}.${role.variant}.${role.field} $x0)`;
  } else {
    const { sort, variants } = all.get(parameters[0])!;
    body = variants
      .map((_, k) => `(_ bv${k} ${result.width})`)
      .reduceRight((rest, tag, k) => `(ite ((_ is ${sort.text}.${k}) $x0) ${tag} ${rest})`);
  }
  return parameters.reduceRight((rest, it, i) => `(lambda (($x${i} ${it.text})) ${rest})`, body);
}
