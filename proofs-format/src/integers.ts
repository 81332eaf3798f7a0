/**
 * The axioms about integers, and those that tie bit-vectors to their unsigned values. SPEC.md gives
 * the notation. tscheck trusts them, and each is proved in Coq.
 */
export const INTEGER_SIGNATURE: string = `
(axiom antisymmetry (x y) ((<= x y) (<= y x)) (= x y))
(axiom product-sign (x y) ((<= #i0 x) (<= #i0 y)) (<= #i0 (* x y)))
(axiom euclid (x y) () (= x (+ (* y (div x y)) (mod x y))))
(axiom div-by-zero (x) () (= (div x #i0) #i0))
(axiom mod-sign (x y) ((not (= y #i0))) (<= #i0 (mod x y)))
(axiom mod-below-positive (x y) ((<= #i1 y)) (not (<= y (mod x y))))
(axiom mod-below-negative (x y) ((<= y #i-1)) (<= (+ (mod x y) y) #i-1))

(axiom unsigned-sign (x) () (<= #i0 (ubv_to_int x)))
(axiom unsigned-injective (x y) ((= (ubv_to_int x) (ubv_to_int y))) (= x y))
(axiom unsigned-less (x y) () (= (bvult x y) (not (<= (ubv_to_int y) (ubv_to_int x)))))
(axiom unsigned-not (x) () (= (+ (+ (ubv_to_int (not x)) (ubv_to_int x)) #i1) (modulus x)))
(axiom unsigned-concat (x y) ()
  (= (ubv_to_int (concat x y)) (+ (* (modulus y) (ubv_to_int x)) (ubv_to_int y))))
(axiom unsigned-add (x y) ()
  (= (ubv_to_int (bvadd x y)) (mod (+ (ubv_to_int x) (ubv_to_int y)) (modulus x))))
(axiom unsigned-mul (x y) ()
  (= (ubv_to_int (bvmul x y)) (mod (* (ubv_to_int x) (ubv_to_int y)) (modulus x))))
(axiom unsigned-div (x y) ((not (= y 0)))
  (= (ubv_to_int (bvudiv x y)) (div (ubv_to_int x) (ubv_to_int y))))
(axiom unsigned-rem (x y) () (= (ubv_to_int (bvurem x y)) (mod (ubv_to_int x) (ubv_to_int y))))
(axiom unsigned-of-integer (like n) () (= (ubv_to_int (int_to_bv n)) (mod n (modulus like))))
`;
