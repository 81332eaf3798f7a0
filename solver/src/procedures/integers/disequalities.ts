/**
 * That two integers differ is not a constraint, since it has two cases. It is ignored until values
 * break it. From then on the SAT core decides which side is the greater, by an atom `x <= y`.
 */
import { type Schema, schema } from "../../bitblast/lemmas";
import type { Sequent } from "../../proof/facts";
import type { Linear } from "../../simplify/integers/linear";
import { byLiterals } from "../../simplify/integers/steps";
import type { Tools } from "../../simplify/rule";
import { Op } from "../../term/operators";
import type { Term } from "../../term/terms";
import type { Constraint } from "./constraint";
import type { Translations } from "./translations";

/** Terms that differ, of which the first has at most the value of the second, are in strict order. */
function strict(value: (term: string) => string, axioms: readonly string[]): Schema {
  const [a, b] = [value("x"), value("y")];
  const hypotheses = ["(not (= x y))", `(<= ${a} ${b})`];
  return schema("x y", hypotheses, `(not (<= ${b} ${a}))`, (lemmas, claim, symbols) => {
    const { terms, proof } = lemmas;
    const given = axioms.map((name) => proof.axiom(name, ...symbols));
    given.push(proof.axiom("antisymmetry", ...terms.operands(claim.hypotheses[1])));
    return byLiterals(lemmas, claim, given);
  });
}

const INTEGERS = strict((x) => x, []);
const VECTORS = strict((x) => `(ubv_to_int ${x})`, ["unsigned-injective"]);

/** A false equation between integers or bit-vectors. */
export class Disequality {
  /** Whether values have ever broken it. */
  isSplit = false;
  /** The atom that picks the case. */
  readonly order: Term;
  /** What must not be zero. */
  readonly difference: Linear;
  private readonly lemma: Sequent;

  constructor(
    { terms, lemmas, integers }: Tools,
    private readonly translations: Translations,
    private readonly equation: Term,
  ) {
    const sides = terms.operands(equation);
    this.lemma = lemmas.sequent(terms.isInteger(sides[0]) ? INTEGERS : VECTORS, sides);
    this.order = this.lemma.hypotheses[1];
    const [left, right] = terms.operands(this.order).map((side) => translations.folder.apply(side));
    this.difference = integers.reading(terms.make(Op.AtMost, left, right)).sum;
  }

  /** The constraint for the case in which `order` holds. */
  strictly(): readonly Constraint[] {
    return this.translations.once(this.equation, "apart", () => [this.lemma]);
  }
}
