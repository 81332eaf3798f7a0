(** The signature is sound at every width. *)
From Coq Require Import ZArith List Lia Bool.
From Tsbtor Require Import Semantics Theories Arithmetic Syntax Signature.
From Tsbtor Require Domain.
Import ListNotations.
Local Open Scope Z_scope.

Lemma not_bveq_true x y : bvnot 1 (bveq x y) = 1 <-> x <> y.
Proof. unfold bveq. destruct (Z.eqb_spec x y); cbn; lia. Qed.

Lemma bvule_true w x y : bvule w x y = 1 <-> x <= y.
Proof. unfold bvule, bvult. destruct (Z.ltb_spec y x); cbn; lia. Qed.

Lemma at_most_true x y : at_most x y = 1 <-> x <= y.
Proof. unfold at_most. destruct (Z.leb_spec x y); cbn; lia. Qed.

Lemma not_at_most_true x y : bvnot 1 (at_most x y) = 1 <-> y < x.
Proof. unfold at_most. destruct (Z.leb_spec x y); cbn; lia. Qed.

Lemma emod_bounds x y : y <> 0 -> 0 <= emod x y < Z.abs y.
Proof. intros. apply Z.mod_pos_bound. lia. Qed.

Ltac to_integers :=
  hnf; intros *; rewrite ?not_bveq_true, ?bveq_true, ?bvule_true, ?bvult_true,
    ?not_at_most_true, ?at_most_true.

Section Axioms.
  Variables w e : Z.
  Hypotheses (W : 0 < w) (E : 0 < e).

  Lemma ite_then : ite_then_holds w e.
  Proof. to_integers. now intros _ _ _ ->. Qed.

  Lemma ite_else : ite_else_holds w e.
  Proof. to_integers. now intros [->| ->]%fits_bit. Qed.

  Lemma read_hit : read_hit_holds w e.
  Proof. to_integers. intros. now rewrite select_store, Z.eqb_refl. Qed.

  Lemma read_miss : read_miss_holds w e.
  Proof.
    to_integers. intros. rewrite select_store by trivial. destruct (Z.eqb_spec j i); congruence.
  Qed.

  Lemma extensionality : extensionality_holds w e.
  Proof.
    to_integers. intros A B H. apply (array_ext w e); trivial. intros k K.
    apply Z.eqb_eq, negb_false_iff.
    apply (least_none w (fun k => negb (select e a k =? select e b k))); trivial.
    apply negb_false_iff, Z.eqb_eq, H.
  Qed.

  Lemma forall_elim : forall_elim_holds w e.
  Proof. to_integers. rewrite every_true. auto. Qed.

  Lemma forall_intro : forall_intro_holds w e.
  Proof.
    to_integers. rewrite every_true. intros _ H k K. apply Z.eqb_eq, negb_false_iff.
    apply (least_none w (fun k => negb (select 1 p k =? 1))); trivial.
    apply negb_false_iff, Z.eqb_eq, H.
  Qed.

  Lemma division : division_holds w e.
  Proof.
    to_integers. intros X Y. unfold bvadd, bvmul, bvudiv, bvurem.
    rewrite Zplus_mod_idemp_l, <- (Z.mod_small _ _ X) at 1. f_equal.
    pose proof (Z.div_mod x y). destruct (Z.eqb_spec y 0); [subst y|]; lia.
  Qed.

  Lemma quotient_by_zero : quotient_by_zero_holds w e.
  Proof. now to_integers. Qed.

  Lemma quotient_by_power : quotient_by_power_holds w e.
  Proof.
    to_integers. intros _ [K _]. unfold bvshl, bvudiv, bvlshr. rewrite Z.mul_1_l.
    destruct (Z.lt_ge_cases k w).
    - rewrite Z.mod_small by (split; [apply Z.pow_nonneg | apply Z.pow_lt_mono_r]; lia).
      now intros ->%Z.eqb_neq.
    - intros []. replace k with (k - w + w) by lia. rewrite Z.pow_add_r by lia. apply Z_mod_mult.
  Qed.

  Lemma quotient_bound : quotient_bound_holds w e.
  Proof.
    to_integers. unfold fits, bvudiv. pose proof (quotient_le x y). destruct (Z.eqb_spec y 0); lia.
  Qed.

  Lemma quotient_scale : quotient_scale_holds w e.
  Proof.
    to_integers. intros [X _] [Y _] [K _] N. apply power_pos in K.
    unfold bvudiv, bvlshr, bveq, bvult. rewrite (proj2 (Z.eqb_neq y 0) N). f_equal.
    rewrite Z.div_div, Z.mul_comm, <- Z.div_div by lia. apply eq_true_iff_eq.
    rewrite Z.eqb_eq, Z.ltb_lt, Z.div_small_iff by trivial. pose proof (quotient_le x (2 ^ k)). lia.
  Qed.

  Lemma remainder_below_divisor : remainder_below_divisor_holds w e.
  Proof.
    to_integers. unfold fits, bvurem. pose proof (Z.mod_pos_bound x y).
    destruct (Z.eqb_spec y 0); lia.
  Qed.

  Lemma remainder_bound : remainder_bound_holds w e.
  Proof.
    to_integers. unfold fits, bvurem. pose proof (Z.mod_le x y). destruct (Z.eqb_spec y 0); lia.
  Qed.

  (** * Integers *)

  Lemma antisymmetry : antisymmetry_holds w e.
  Proof. to_integers. lia. Qed.

  Lemma product_sign : product_sign_holds w e.
  Proof. to_integers. nia. Qed.

  Lemma euclid : euclid_holds w e.
  Proof.
    to_integers. unfold ediv, emod. rewrite Z.mul_assoc, Z.sgn_abs. apply Z_div_mod_eq_full.
  Qed.

  Lemma div_by_zero : div_by_zero_holds w e.
  Proof. now to_integers. Qed.

  Lemma mod_sign : mod_sign_holds w e.
  Proof. to_integers. pose proof (emod_bounds x y). lia. Qed.

  Lemma mod_below_positive : mod_below_positive_holds w e.
  Proof. to_integers. pose proof (emod_bounds x y). lia. Qed.

  Lemma mod_below_negative : mod_below_negative_holds w e.
  Proof. to_integers. pose proof (emod_bounds x y). lia. Qed.

  (** * The unsigned values of bit-vectors *)

  Let Modulus : 0 < 2 ^ w.
  Proof. apply power_pos. lia. Qed.

  Lemma unsigned_sign : unsigned_sign_holds w e.
  Proof. to_integers. now intros []. Qed.

  Lemma unsigned_injective : unsigned_injective_holds w e.
  Proof. now to_integers. Qed.

  Lemma unsigned_less : unsigned_less_holds w e.
  Proof. to_integers. intros _ _. unfold bvult, at_most. rewrite Z.ltb_antisym. now destruct (y <=? x). Qed.

  Lemma unsigned_not : unsigned_not_holds w e.
  Proof. to_integers. unfold bvnot. lia. Qed.

  Lemma unsigned_concat : unsigned_concat_holds w e.
  Proof. now to_integers. Qed.

  Lemma unsigned_add : unsigned_add_holds w e.
  Proof. to_integers. now rewrite emod_positive. Qed.

  Lemma unsigned_mul : unsigned_mul_holds w e.
  Proof. to_integers. now rewrite emod_positive. Qed.

  Lemma unsigned_div : unsigned_div_holds w e.
  Proof.
    to_integers. intros _ [Y _] N. unfold bvudiv. now rewrite ediv_positive, (proj2 (Z.eqb_neq y 0) N) by lia.
  Qed.

  Lemma unsigned_rem : unsigned_rem_holds w e.
  Proof.
    to_integers. intros _ [Y _]. unfold bvurem.
    destruct (Z.eqb_spec y 0) as [->|]; symmetry; [apply Zmod_0_r | apply emod_positive; lia].
  Qed.

  Lemma unsigned_of_integer : unsigned_of_integer_holds w e.
  Proof. to_integers. now rewrite emod_positive. Qed.

  Theorem statements_hold : Forall (fun statement => statement) (statements w e).
  Proof.
    repeat apply Forall_cons;
      auto using ite_then, ite_else, read_hit, read_miss, extensionality, forall_elim, forall_intro,
        division, quotient_by_zero, quotient_by_power, quotient_bound, quotient_scale,
        remainder_below_divisor, remainder_bound,
        antisymmetry, product_sign, euclid, div_by_zero, mod_sign, mod_below_positive, mod_below_negative,
        unsigned_sign, unsigned_injective, unsigned_less, unsigned_not, unsigned_concat, unsigned_add,
        unsigned_mul, unsigned_div, unsigned_rem, unsigned_of_integer.
  Qed.
End Axioms.

(** * The same, for the form in which the checker holds the signature *)

Definition meaning : interpretation := meaning_with (map function definitions).

Definition axiom_holds (a : axiom) : Prop := forall xs,
  Forall2 Domain.ranged (argument_widths a) xs ->
  Forall (fun h => pattern_value meaning xs h = 1) (premises a) ->
  pattern_value meaning xs (claim a) = 1.

Lemma Forall2_elim {A B} (R : A -> B -> Prop) (P : list B -> Prop) xs :
  fold_right (fun x rest P => forall y, R x y -> rest (fun ys => P (y :: ys))) (fun P => P []) xs P ->
  forall ys, Forall2 R xs ys -> P ys.
Proof.
  intros H ys F. revert P H. induction F as [|x y xs ys Y F IH]; intros P H; [exact H|].
  exact (IH _ (H y Y)).
Qed.

Lemma array_width_pos i e : 0 < i -> 0 < e -> 0 < array_width i e.
Proof. intros. apply Z.mul_pos_pos; [apply power_pos|]; lia. Qed.

Theorem axioms_hold w e : 0 < w -> 0 < e -> Forall (fun a => axiom_holds (a w e)) axioms.
Proof.
  intros W E. pose proof (statements_hold w e W E) as S. unfold statements in S.
  repeat (apply Forall_cons; [apply Forall_inv in S | apply Forall_inv_tail in S]); [..|constructor].
  all: refine (Forall2_elim _ _ _ _); cbn [fold_right argument_widths premises]; intros *; intros.
  all: repeat match goal with H : Forall _ (_ :: _) |- _ => apply Forall_cons_iff in H as [? ?] end.
  all: eapply S; eauto using array_width_pos, Z.lt_0_1.
Qed.

Definition definition_holds (d : definition) : Prop := forall w, 0 < w ->
  forall xs, Forall2 fits (operand_widths d w) xs ->
  let value := function d w (nth 0 xs 0) (nth 1 xs 0) in
  value = pattern_value meaning xs (body d w) /\ fits (result_width d w) value.

Theorem definitions_hold : Forall definition_holds definitions.
Proof.
  repeat apply Forall_cons; [..|constructor].
  all: intros w W; refine (Forall2_elim _ _ _ _).
  all: cbn [fold_right operand_widths result_width function nth]; intros; split; [reflexivity|].
  all: autounfold with defined; auto 12 with fits.
Qed.
