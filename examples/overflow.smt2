; Is (low + high) / 2 always between low and high, as a binary search
; assumes? sat means no: the model is a pair for which the sum
; overflows.
(set-logic QF_BV)
(declare-const low (_ BitVec 32))
(declare-const high (_ BitVec 32))
(define-fun middle () (_ BitVec 32)
  (bvsdiv (bvadd low high) #x00000002))
(assert (and (bvsle #x00000000 low) (bvsle low high)))
(assert (not (and (bvsle low middle) (bvsle middle high))))
(check-sat)
(get-value (low high middle))
