/**
 * The lemmas that tie integers to bits. The image of an integer at a width is `int_to_bv` of it.
 * Images commute with sums and products whatever the values are, so a circuit needs no argument about
 * overflow. Ranges come in at two places only: where an image is made wider, and where two are compared.
 *
 * Each lemma is proved from the bridge axioms, once for each combination of widths.
 */
import type { Fact } from "../../proof/facts";
import { Op } from "../../term/operators";
import type { Term } from "../../term/terms";
import { euclid, remainderOf, type RingOperator, uniqueRemainder } from "./remainders";
import type { Case, Multiple, Steps } from "./steps";

/** The fact says that `bits` is the image of `integer`. */
export interface Image {
  readonly integer: Term;
  readonly bits: Term;
  readonly fact: Fact;
}

export function circuitOf(op: RingOperator): Op {
  return op === Op.Plus ? Op.Add : Op.Mul;
}

export function resized(s: Steps, bits: Term, width: number, isSigned: boolean): Term {
  const extra = width - s.terms.width(bits);
  if (extra <= 0) return s.build.low(bits, width);
  return isSigned ? s.terms.signExtend(bits, extra) : s.terms.zeroExtend(bits, extra);
}

/** The least and the greatest number that a vector of this width stands for. */
export function capacity(width: number, isSigned: boolean): [bigint, bigint] {
  const size = 1n << BigInt(width);
  return isSigned ? [-size / 2n, size / 2n - 1n] : [0n, size - 1n];
}

export function comparison(s: Steps, op: Op, a: Term, b: Term): Term {
  return op === Op.Equal ? s.equal(a, b) : s.terms.not(s.build.ult(b, a));
}

export function isImage(s: Steps, x: Term, bits: Term): Term {
  return s.equal(s.terms.toVector(x, s.terms.width(bits)), bits);
}

/** The formulas that a vector like `bits` can stand for x. */
export function fits(s: Steps, x: Term, bits: Term, isSigned: boolean = false): Term[] {
  const [least, greatest] = capacity(s.terms.width(bits), isSigned);
  return [s.atMost(least, x), s.atMost(x, greatest)];
}

/** The facts that a vector's unsigned value fits it. */
export function unsignedRange(s: Steps, a: Term): Fact[] {
  const { proof, terms } = s;
  const high = s.combine(fits(s, s.unsigned(a), a)[1], [
    [1n, proof.applyAxiom("unsigned-sign", [terms.not(a)])],
    [1n, proof.applyAxiom("unsigned-not", [a])],
  ]);
  return [proof.applyAxiom("unsigned-sign", [a]), high];
}

export function constantImage(s: Steps, value: bigint, width: number): Image {
  const [integer, bits] = [s.integer(value), s.terms.constant(width, value)];
  return { integer, bits, fact: s.proof.evaluate(s.terms.toVector(integer, width), bits) };
}

/** The image of an integer that an equation shows to be the same. */
export function ofEqual(s: Steps, integer: Term, equation: Fact, image: Image): Fact {
  const { proof, terms } = s;
  const [left, right] = [integer, image.integer].map((x) =>
    terms.toVector(x, terms.width(image.bits)),
  );
  return proof.trans(left, image.bits, [proof.cong(left, right, [equation]), image.fact]);
}

/** A vector is the image of its unsigned value. */
export function ofUnsigned(s: Steps, a: Term): Fact {
  return s.lemma(
    [a],
    [],
    ([a]) => [isImage(s, s.unsigned(a), a)],
    ([a]) => byMultiple(s, s.unsigned(a), a, s.integer(0n), []),
  );
}

/** The image of z, from the equation `z = op x y`. */
export function ofOperation(
  s: Steps,
  op: RingOperator,
  z: Term,
  equation: Fact,
  [x, y]: readonly Image[],
): Fact {
  const { proof, terms } = s;
  return s.lemma(
    [z, x.integer, y.integer, x.bits, y.bits],
    [equation, x.fact, y.fact],
    ([z, x, y, a, b]) => [
      s.equal(z, s.make(op, x, y)),
      isImage(s, x, a),
      isImage(s, y, b),
      isImage(s, z, s.make(circuitOf(op), a, b)),
    ],
    ([z, x, y, a, b], [equation, first, second]) => {
      const m = modulus(s, a);
      const mod = (term: Term): Term => s.make(Op.Mod, term, m);
      const result = s.make(circuitOf(op), a, b);
      const onRemainders = s.make(op, mod(x), mod(y));
      const onValues = s.make(op, s.unsigned(a), s.unsigned(b));
      const operands = proof.cong(onRemainders, onValues, [
        remainderIs(s, { integer: x, bits: a, fact: first }),
        remainderIs(s, { integer: y, bits: b, fact: second }),
      ]);
      const axiom = terms.op(result) === Op.Add ? "unsigned-add" : "unsigned-mul";
      const chain = proof.trans(mod(z), s.unsigned(result), [
        proof.cong(mod(z), mod(s.make(op, x, y)), [equation, undefined]),
        remainderOf(s, op, x, y, m),
        proof.cong(mod(onRemainders), mod(onValues), [operands, undefined]),
        proof.applyAxiom(axiom, [a, b]),
      ]);
      return byRemainder(s, z, result, chain);
    },
  );
}

/** The image of z is the complement of x's, from `total = x + z`, where the image of `total` is all ones. */
export function ofComplement(s: Steps, z: Term, total: bigint, equation: Fact, x: Image): Fact {
  const { proof, terms } = s;
  const width = terms.width(x.bits);
  return s.lemma(
    [z, x.integer, x.bits],
    [equation, x.fact],
    ([z, x, a]) => [s.equal(total, s.plus(x, z)), isImage(s, x, a), isImage(s, z, terms.not(a))],
    ([z, x, a], [equation, fact], claim) => {
      const b = terms.toVector(z, width);
      const ones = constantImage(s, total, width);
      const added = ofOperation(s, Op.Plus, ones.integer, equation, [
        { integer: x, bits: a, fact },
        { integer: z, bits: b, fact: proof.trans(b, b, []) },
      ]);
      const sum = s.build.add(a, b);
      const isOnes = proof.trans(sum, ones.bits, [added, ones.fact]);
      return s.byCases(claim, [[[], s.equal(sum, ones.bits), isOnes]]);
    },
  );
}

/** The image of `choice + k`, where `choice` is `ite c x y`, from those of `x + k` and `y + k`. */
export function ofChoice(s: Steps, choice: Term, k: bigint, [a, b]: readonly Image[]): Fact {
  const { proof, terms, build } = s;
  return s.lemma(
    [...terms.operands(choice), s.integer(k), a.bits, b.bits],
    [a.fact, b.fact],
    ([c, x, y, k, a, b]) => [
      isImage(s, s.plus(x, k), a),
      isImage(s, s.plus(y, k), b),
      isImage(s, s.plus(build.ite(c, x, y), k), build.ite(c, a, b)),
    ],
    ([c, x, y, k, ...vectors], given, claim) => {
      const whole = s.plus(build.ite(c, x, y), k);
      const cases = ["ite-then", "ite-else"].map((name, i): Case => {
        const { hypotheses, fact } = proof.axiom(name, c, x, y);
        const branch = { integer: s.plus([x, y][i], k), bits: vectors[i], fact: given[i] };
        const isSame = proof.cong(whole, branch.integer, [fact, undefined]);
        return [hypotheses, isImage(s, whole, branch.bits), ofEqual(s, whole, isSame, branch)];
      });
      return s.byCases(claim, cases);
    },
  );
}

/** A narrower image is the low bits of a wider one. */
export function ofTruncation(s: Steps, image: Image, width: number): Fact {
  const { proof, build } = s;
  return s.lemma(
    [image.integer, image.bits],
    [image.fact],
    ([x, a]) => [isImage(s, x, a), isImage(s, x, build.low(a, width))],
    ([x, a], [fact]) => {
      const [high, low] = [build.above(a, width), build.low(a, width)];
      const joined = build.concat(high, low);
      const isJoined = s.lemmas.blast({ hypotheses: [], conclusion: s.equal(a, joined) });
      const above = s.times(modulus(s, high), s.make(Op.Div, x, modulus(s, a)));
      return byMultiple(s, x, low, s.plus(above, s.unsigned(high)), [
        [1n, euclid(s, x, modulus(s, a))],
        [1n, remainderIs(s, { integer: x, bits: a, fact })],
        [1n, proof.cong(s.unsigned(a), s.unsigned(joined), [isJoined])],
        [1n, proof.applyAxiom("unsigned-concat", [high, low])],
      ]);
    },
  );
}

/** A wider image extends a narrower one, given the facts that the integer fits that. */
export function ofExtension(
  s: Steps,
  image: Image,
  width: number,
  isSigned: boolean,
  range: readonly Fact[],
): Fact {
  return s.lemma(
    [image.integer, image.bits],
    [image.fact, ...range],
    ([x, a]) => [
      isImage(s, x, a),
      ...fits(s, x, a, isSigned),
      isImage(s, x, resized(s, a, width, isSigned)),
    ],
    ([integer, bits], [fact, ...range]) =>
      (isSigned ? bySign : byZeros)(s, { integer, bits, fact }, width, range),
  );
}

/**
 * That the atom `op x y` equals the comparison of the images of `x + k` and `y + k`, given the facts
 * that both fit as unsigned numbers.
 */
export function ofComparison(
  s: Steps,
  op: Op,
  [x, y, k]: readonly Term[],
  [a, b]: readonly Image[],
  ranges: readonly Fact[],
): Fact {
  const { proof } = s;
  return s.lemma(
    [x, y, k, a.bits, b.bits],
    [a.fact, b.fact, ...ranges],
    ([x, y, k, a, b]) => [
      isImage(s, s.plus(x, k), a),
      isImage(s, s.plus(y, k), b),
      ...fits(s, s.plus(x, k), a),
      ...fits(s, s.plus(y, k), b),
      s.equal(s.make(op, x, y), comparison(s, op, a, b)),
    ],
    ([x, y, k, a, b], [first, second, ...ranges], claim) => {
      const left = valueOf(s, { integer: s.plus(x, k), bits: a, fact: first }, ranges.slice(0, 2));
      const right = valueOf(s, { integer: s.plus(y, k), bits: b, fact: second }, ranges.slice(2));
      const implication = (from: Term, to: Term, sign: bigint): Case => [
        [from],
        to,
        s.combine(to, [
          [1n, proof.suppose(from)],
          [-sign, left],
          [sign, right],
        ]),
      ];
      const [atom, onValues] = [s.make(op, x, y), s.make(op, s.unsigned(a), s.unsigned(b))];
      const cases = [implication(atom, onValues, 1n), implication(onValues, atom, -1n)];
      const onBits = op === Op.Equal ? s.equal(a, b) : s.build.ult(b, a);
      const bridge =
        op === Op.Equal
          ? proof.axiom("unsigned-injective", a, b)
          : proof.axiom("unsigned-less", b, a);
      cases.push([bridge.hypotheses, bridge.conclusion, bridge.fact]);
      if (op === Op.Equal) {
        const isSame = proof.cong(s.unsigned(a), s.unsigned(b), [proof.suppose(onBits)]);
        cases.push([[onBits], onValues, isSame]);
      }
      return s.byCases(claim, cases, [onBits, ...claim.hypotheses]);
    },
  );
}

function modulus(s: Steps, bits: Term): bigint {
  return 1n << BigInt(s.terms.width(bits));
}

/** The fact `mod x 2^w = ubv_to_int bits`. */
function remainderIs(s: Steps, { integer, bits, fact }: Image): Fact {
  const { proof, terms } = s;
  const own = s.unsigned(terms.toVector(integer, terms.width(bits)));
  return proof.trans(s.make(Op.Mod, integer, modulus(s, bits)), s.unsigned(bits), [
    proof.applyAxiom("unsigned-of-integer", [bits, integer]),
    proof.cong(own, s.unsigned(bits), [fact]),
  ]);
}

/** The converse: from that equation, that `bits` is the image of x. */
function byRemainder(s: Steps, x: Term, bits: Term, equation: Fact): Fact {
  const { proof, terms } = s;
  const own = terms.toVector(x, terms.width(bits));
  const isSame = proof.trans(s.unsigned(own), s.unsigned(bits), [
    proof.applyAxiom("unsigned-of-integer", [bits, x]),
    equation,
  ]);
  return proof.applyAxiom("unsigned-injective", [own, bits], [isSame]);
}

/** That `bits` is the image of x, where the parts add up to `ubv_to_int bits + 2^w * k - x`. */
function byMultiple(s: Steps, x: Term, bits: Term, k: Term, parts: readonly Multiple[]): Fact {
  const expansion = [x, s.unsigned(bits), k];
  const equation = uniqueRemainder(s, expansion, modulus(s, bits), parts, unsignedRange(s, bits));
  return byRemainder(s, x, bits, equation);
}

/** The fact `x = ubv_to_int bits`, for an integer that fits its image. */
function valueOf(s: Steps, image: Image, range: readonly Fact[]): Fact {
  const { integer, bits } = image;
  const isOwn = uniqueRemainder(s, [integer, integer, s.integer(0n)], modulus(s, bits), [], range);
  return s.proof.trans(integer, s.unsigned(bits), [isOwn, remainderIs(s, image)]);
}

function byZeros(s: Steps, image: Image, width: number, range: readonly Fact[]): Fact {
  const { proof, terms } = s;
  const wide = resized(s, image.bits, width, false);
  const zeros = terms.operand(wide, 0);
  return byMultiple(s, image.integer, wide, s.integer(0n), [
    [1n, valueOf(s, image, range)],
    [-1n, proof.applyAxiom("unsigned-concat", [zeros, image.bits])],
    [-modulus(s, image.bits), proof.evaluate(s.unsigned(zeros), s.integer(0n))],
  ]);
}

/** Moves the integer up until it is not negative, extends it with zeros, and moves it back. */
function bySign(s: Steps, image: Image, width: number, range: readonly Fact[]): Fact {
  const { proof, terms, build } = s;
  const moved = (from: Image, distance: bigint, integer: Term): Image => {
    const constant = constantImage(s, distance, terms.width(from.bits));
    const equation = s.ring(integer, s.plus(from.integer, distance));
    const fact = ofOperation(s, Op.Plus, integer, equation, [from, constant]);
    return { integer, bits: build.add(from.bits, constant.bits), fact };
  };
  const half = modulus(s, image.bits) / 2n;
  const up = moved(image, half, s.plus(image.integer, half));
  const upRange = fits(s, up.integer, up.bits).map((limit, i) =>
    s.combine(limit, [[1n, range[i]]]),
  );
  const wide = {
    integer: up.integer,
    bits: resized(s, up.bits, width, false),
    fact: ofExtension(s, up, width, false, upRange),
  };
  const back = moved(wide, -half, image.integer);
  const extended = resized(s, image.bits, width, true);
  const isSame = s.lemmas.blast({ hypotheses: [], conclusion: s.equal(back.bits, extended) });
  return proof.trans(terms.toVector(image.integer, width), extended, [back.fact, isSame]);
}
