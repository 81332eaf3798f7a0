; Three exclusive ors swap two cells of a memory, unless both are the
; same cell.
(set-logic QF_ABV)
(define-sort Address () (_ BitVec 32))
(define-sort Memory () (Array Address (_ BitVec 8)))
(declare-const m Memory)
(declare-const p Address)
(declare-const q Address)
(define-fun mix ((a Memory) (to Address) (from Address)) Memory
  (store a to (bvxor (select a to) (select a from))))
(assert (distinct (mix (mix (mix m p q) q p) p q)
                  (store (store m p (select m q)) q (select m p))))
(check-sat)
(get-value (p q (select m p)))
(assert (distinct p q))
(check-sat)
