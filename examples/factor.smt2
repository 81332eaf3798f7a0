; Splits a number into two factors. Raise the widths to see how soon
; this gets hard.
(set-logic QF_BV)
(declare-const p (_ BitVec 12))
(declare-const q (_ BitVec 12))
(assert (= (bvmul ((_ zero_extend 12) p) ((_ zero_extend 12) q))
           (_ bv10980659 24)))
(assert (bvule p q))
(check-sat)
(get-value (p q))
