; x & (x - 1) clears the lowest set bit of x, and x & -x keeps only
; that bit. We ask for an x that the two parts do not add up to.
(benchmark lowest_bit
  :logic QF_BV
  :extrafuns ((x BitVec[16]))
  :formula
    (let (?rest (bvand x (bvsub x bv1[16])))
      (let (?lowest (bvand x (bvneg x)))
        (not (= (bvadd ?rest ?lowest) x)))))
