; The obligation of Midpoint.v: the trick equals the average, computed with one more bit.
(set-logic QF_BV)
(declare-const lo (_ BitVec 32))
(declare-const hi (_ BitVec 32))
(assert (distinct
  (bvadd (bvand lo hi) (bvlshr (bvxor lo hi) #x00000001))
  ((_ extract 32 1) (bvadd ((_ zero_extend 1) lo) ((_ zero_extend 1) hi)))))
(check-sat)
