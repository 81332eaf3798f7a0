; Stamps cost 7 and 11. Every amount from 60 up can be paid with them,
; but 59 cannot. Integers have no width, so nothing here can overflow.
(set-logic QF_LIA)
(declare-const sevens Int)
(declare-const elevens Int)
(define-fun paid () Int (+ (* 7 sevens) (* 11 elevens)))
(assert (and (>= sevens 0) (>= elevens 0)))

(push 1)
(assert (= paid 59))
(check-sat)
(pop 1)

(assert (= paid 60))
(check-sat)
(get-value (sevens elevens))
