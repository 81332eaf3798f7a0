import { check } from "../../checker/src/index";
import { Lemmas } from "../../solver/src/bitblast/lemmas";
import { defaultOptions } from "../../solver/src/procedures/options";
import { Certificate } from "../../solver/src/proof/certificate";
import { Proof } from "../../solver/src/proof/facts";
import { Rewriter } from "../../solver/src/simplify/rewriter";
import { FALSE, Terms } from "../../solver/src/term/terms";

export function newTools() {
  return new Rewriter(new Lemmas(new Proof(new Terms(), true)), defaultOptions(), () => {});
}

/** What tscheck says of a certificate that refutes, for each sequent, a counterexample to it. */
export function checkSequents({ terms, proof, lemmas }, sequents) {
  const chunks = [];
  const certificate = new Certificate(proof, (bytes) => chunks.push(bytes.slice()));
  for (const sequent of sequents) {
    const atoms = [sequent.conclusion, ...sequent.hypotheses];
    const formulas = [terms.not(sequent.conclusion), ...sequent.hypotheses];
    const facts = formulas.map((formula) => proof.assertion(formula));
    const isAtom = (term) =>
      atoms.includes(term) && !atoms.some((atom) => terms.not(atom) === term);
    const absurd = lemmas.blast({ hypotheses: formulas, conclusion: FALSE }, [sequent], isAtom);
    certificate.event({ kind: "push" });
    for (const fact of facts) certificate.event({ kind: "assert", fact });
    certificate.event({ kind: "unsat", fact: proof.cut(FALSE, absurd, facts) });
    certificate.event({ kind: "pop" });
  }
  certificate.end();
  return check(chunks);
}
