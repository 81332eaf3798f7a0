(benchmark stored :logic QF_AUFBV :source { What was written is read back. }
  :extrasorts (S)
  :extrafuns ((x BitVec[2]) (m Array[2:2]) (f BitVec[2] S))
  :extrapreds ((p))
  :assumption (iff p (= x (extract[1:0] bvhex6)))
  :formula (let (?y (select (store m x bv2[2]) x))
    (flet ($same (= (f ?y) (f bvbin10))) (not (implies p $same)))))
