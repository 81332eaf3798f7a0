/**
 * Proofs that move parts of an equation from one side to the other. The `ring` rule proves only
 * identities, which hold without any premise. These functions combine it with congruence to derive
 * one equation from another.
 */
import type { Lemmas } from "../bitblast/lemmas";
import type { Fact } from "../proof/facts";
import { inverse } from "../term/arithmetic";
import { Build } from "../term/build";
import type { Term } from "../term/terms";

/**
 * From `premise`, which joins a and b, proves `c = d`, where `c - d` is `factor * (a - b)` as a
 * polynomial in the unknowns. Call it while the certificate is written.
 */
export function balance(
  lemmas: Lemmas,
  [a, b]: readonly Term[],
  premise: Fact,
  [c, d]: readonly Term[],
  factor: bigint,
  unknowns: readonly Term[],
): Fact {
  const { proof, terms } = lemmas;
  const build = new Build(terms);
  const scale = build.number(a, factor);
  const rest = build.add(d, build.mul(b, build.number(a, -factor)));
  const [withA, withB] = [build.mul(a, scale), build.mul(b, scale)];
  const [before, after] = [build.add(withA, rest), build.add(withB, rest)];
  const swapped = proof.cong(before, after, [proof.cong(withA, withB, [premise])]);
  return proof.trans(c, d, [
    proof.ring(c, before, unknowns),
    swapped,
    proof.ring(after, d, unknowns),
  ]);
}

/** Proves `first = second` for two equations whose differences are related as in `balance`. */
export function sameEquation(
  lemmas: Lemmas,
  first: Term,
  second: Term,
  oddFactor: bigint,
  unknowns: readonly Term[],
): Fact {
  const { proof, terms } = lemmas;
  const derive = (from: Term, to: Term, factor: bigint): Fact =>
    balance(
      lemmas,
      terms.operands(from),
      proof.suppose(from),
      terms.operands(to),
      factor,
      unknowns,
    );
  const width = terms.width(terms.operand(first, 0));
  const back = inverse(BigInt.asUintN(width, oddFactor), width);
  return lemmas.equivalence(
    first,
    second,
    derive(first, second, oddFactor),
    derive(second, first, back),
  );
}
