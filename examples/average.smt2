; (x & y) + ((x ^ y) >> 1) is the average of two 32-bit numbers, and
; never overflows. We ask for a counterexample, so unsat means that
; the trick is right.
(set-logic QF_BV)
(declare-const x (_ BitVec 32))
(declare-const y (_ BitVec 32))
(define-fun exact () (_ BitVec 32)
  ((_ extract 32 1) (bvadd ((_ zero_extend 1) x) ((_ zero_extend 1) y))))
(define-fun trick () (_ BitVec 32)
  (bvadd (bvand x y) (bvlshr (bvxor x y) #x00000001)))
(assert (distinct exact trick))
(check-sat)
