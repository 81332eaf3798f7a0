; Before it allocates count * size bytes, a program tests that count is
; at most MAX / size. Can the product still overflow 64 bits? Circuits
; are of no help here, so tsbtor reads the words as integers.
(set-logic QF_BV)
(declare-const count (_ BitVec 64))
(declare-const size (_ BitVec 64))
(assert (bvule count (bvudiv #xffffffffffffffff size)))
(define-fun exact () (_ BitVec 128)
  (bvmul ((_ zero_extend 64) count) ((_ zero_extend 64) size)))
(assert (bvugt exact ((_ zero_extend 64) #xffffffffffffffff)))
(check-sat)
