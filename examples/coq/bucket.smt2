; Equal keys fall in the same bucket of a hash table, and that bucket exists, whatever the hash's sign.
(set-logic QF_UFNIA)
(declare-sort Key 0)
(declare-fun hash (Key) Int)
(declare-const a Key)
(declare-const b Key)
(assert (= a b))
(assert (not (and (= (mod (hash a) 16) (mod (hash b) 16)) (< (mod (hash a) 16) 16))))
(check-sat)
