(* The midpoint of a binary search, in 32-bit arithmetic that cannot overflow. *)
From Coq Require Import ZArith Lia.
Require Import Trick.
Open Scope Z_scope.

Definition midpoint (lo hi : Z) : Z := (Z.land lo hi + Z.lxor lo hi / 2) mod 2 ^ 32.

(* tsbtor has done the reasoning about bits. What is left is to drop the wrap-around. *)
Lemma midpoint_exact lo hi : fits 32 lo -> fits 32 hi -> midpoint lo hi = (lo + hi) / 2.
Proof.
  intros Lo Hi. etransitivity; [exact (Trick.unsat lo hi Lo Hi)|].
  change ((lo + hi) mod 2 ^ 33 / 2 mod 2 ^ 32 = (lo + hi) / 2).
  unfold fits in *. Z.div_mod_to_equations. lia.
Qed.

Theorem search_narrows lo hi : 0 <= lo < hi -> hi < 2 ^ 32 -> lo <= midpoint lo hi < hi.
Proof.
  intros. rewrite midpoint_exact by (unfold fits; lia). Z.div_mod_to_equations. lia.
Qed.

Check search_narrows.
