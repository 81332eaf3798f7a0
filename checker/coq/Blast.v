(** The circuit of each operator. *)
From Tsbtor Require Import Terms Circuits.
Local Open Scope Z_scope.

Definition single (c : circuit literal) : circuit bits := wire l <- c; Wire [l].

Definition circuit_of (k : kind) (p q : Z) (operands : list bits) : option (circuit bits) :=
  match k, operands with
  | Constant, [] => Some (Wire (constant (Z.to_nat p) q))
  | Not, [x] => Some (Wire (complement x))
  | And, [x; y] => Some (zip and_gate x y)
  | Xor, [x; y] => Some (zip xor_gate x y)
  | Equal, [x; y] => Some (single (equal x y))
  | Ite, [c; x; y] => Some (choose (hd F c) x y)
  | Ult, [x; y] => Some (single (below x y F))
  | Slt, [x; y] => Some (single (below (flip_sign x) (flip_sign y) F))
  | Plus, [x; y] => Some (wire (sum, _) <- adder x y F; Wire sum)
  | Times, [x; y] => Some (multiplier x y (repeat F (length y)))
  | Udiv, [x; y] => Some (wire (quotient, _) <- divider x y; Wire quotient)
  | Urem, [x; y] => Some (wire (_, remainder) <- divider x y; Wire remainder)
  | Shl, [x; y] => Some (shifter (-1) p F x y)
  | Lshr, [x; y] => Some (shifter 1 p F x y)
  | Ashr, [x; y] => Some (shifter 1 p (sign x) x y)
  | Concat, [x; y] => Some (Wire (y ++ x))
  | Extract, [x] => Some (Wire (slice F q (Z.to_nat (p - q + 1)) x))
  | SignExtend, [x] => Some (Wire (slice (sign x) 0 (Z.to_nat (p + q)) x))
  | _, _ => None
  end.

Lemma single_correct `{valuation} c b r : gives c b -> yields (single c) r -> represents 1 r (Z.b2z b).
Proof. intros G (l & L%G & ->). now apply one_bit. Qed.

Theorem circuit_correct `{valuation} k p q xs w c r :
  circuit_of k p q xs = Some c -> well_sorted k p q (map (fun x => size x) xs) w = true ->
  0 < w -> Forall (fun x => 0 < size x) xs -> yields c r ->
  represents w r (apply_to meaning k p q (map number xs)).
Proof.
  intros C S W P Y.
  destruct k; try discriminate C; destruct xs as [|x [|y [|z []]]]; try discriminate C.
  all: cbn [circuit_of] in C; cbn [well_sorted shape map] in S.
  1: destruct ((0 <=? q) &&& (q <? 2 ^ p)) eqn:? in S.
  19: destruct (0 <=? q) eqn:? in S.
  all: try discriminate S; cbn [all2] in S; passed; subst; try apply Forall_inv in P.
  all: cbv [apply_to meaning meaning_with interpret map nth].
  - wired. rewrite <- (Z2Nat.id p) at 1 by lia. apply constant_correct. now rewrite Z2Nat.id by lia.
  - wired. apply not_correct.
  - apply and_correct; trivial. lia.
  - apply xor_correct; trivial. lia.
  - eapply single_correct, Y. apply equal_correct. lia.
  - destruct x as [|c []]; cbn [length] in *; try lia. apply choose_correct in Y; [|lia].
    cbn [number hd] in *. now destruct (truth c).
  - eapply single_correct, Y. apply ult_correct. lia.
  - eapply single_correct, Y. apply slt_correct; lia.
  - wired. eapply add_correct; eauto. lia.
  - apply mul_correct; trivial. lia.
  - wired. eapply proj1, divider_correct; eauto. lia.
  - wired. eapply proj2, divider_correct; eauto. lia.
  - now apply shl_correct.
  - apply lshr_correct; trivial. lia.
  - now apply ashr_correct.
  - wired. apply concat_correct.
  - wired. apply extract_correct. lia.
  - wired. now apply sign_extend_correct.
Qed.

Definition vector_holds `{terms} `{world} `{valuation} env (t : int) (x : bits) : Prop :=
  0 < width t /\ represents (width t) x (value env t).

Theorem blast_sound `{terms_ok} `{valuation} env t xs c r :
  circuit_of (kind_of t) (p_of t) (q_of t) xs = Some c -> Forall2 (vector_holds env) (operands t) xs ->
  0 < width t -> yields c r -> vector_holds env t r.
Proof.
  intros C V Pos Y. assert (numeric (kind_of t) = true) as K by now destruct (kind_of t).
  split; trivial. rewrite value_plain by trivial.
  assert (map (fun a => width a) (operands t) = map (fun x => size x) xs /\
    map (value env) (operands t) = map number xs /\ Forall (fun x => 0 < size x) xs) as (W & -> & P).
  { clear C. induction V as [|a x ? ? (? & S & N) _ (W & E & P)]; cbn [map]; [auto|].
    repeat split; try congruence. constructor; trivial. now rewrite S. }
  eapply circuit_correct; eauto. rewrite <- W. now apply numeric_node.
Qed.
