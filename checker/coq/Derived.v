(** What the defined operators compute, for use in proofs. The checker does not need this file. *)
From Coq Require Import ZArith Lia Bool.
From Tsbtor Require Import Semantics Arithmetic Signature.
Local Open Scope Z_scope.

Lemma bvnot_bool b : bvnot 1 (Z.b2z b) = Z.b2z (negb b).
Proof. now destruct b. Qed.

Lemma bvule_spec w x y : bvule w x y = Z.b2z (x <=? y).
Proof. rewrite Z.leb_antisym. apply bvnot_bool. Qed.

Lemma bvuge_spec w x y : bvuge w x y = Z.b2z (y <=? x).
Proof. apply (bvule_spec w). Qed.

Lemma bvsle_spec w x y : bvsle w x y = Z.b2z (signed w x <=? signed w y).
Proof. apply (bvule_spec w). Qed.

Lemma bvsge_spec w x y : bvsge w x y = Z.b2z (signed w y <=? signed w x).
Proof. apply (bvule_spec w). Qed.

Lemma bvuaddo_spec w x y : bvuaddo w x y = Z.b2z (2 ^ w <=? x + y).
Proof. unfold bvuaddo, bvult, bvnot. f_equal. lia. Qed.

Lemma bvumulo_spec w x y : fits w x -> fits w y -> bvumulo w x y = Z.b2z (2 ^ w <=? x * y).
Proof.
  intros X Y. unfold bvumulo, bvult, bvmul, bvconcat. rewrite Z.pow_add_r by eauto using fits_width.
  rewrite Z.mul_0_r, !Z.add_0_l, Z.mod_small by (unfold fits in *; nia). f_equal. lia.
Qed.

Lemma bvneg_spec w x : bvneg w x = (- x) mod 2 ^ w.
Proof. unfold bvneg, bvadd, bvnot. rewrite <- (Z_mod_plus_full (- x) 1). f_equal. ring. Qed.

Lemma bvnot_mod w x : 0 <= w -> bvnot w (x mod 2 ^ w) = Z.lnot x mod 2 ^ w.
Proof.
  intros W%power_pos. pose proof (Z.mod_pos_bound x _ W). pose proof (Z.div_mod x (2 ^ w)).
  unfold bvnot, Z.lnot. apply (Z.mod_unique _ _ (- (x / 2 ^ w) - 1)); lia.
Qed.

Lemma bvsub_spec w x y : 0 <= w -> bvsub w x y = (x - y) mod 2 ^ w.
Proof.
  intros W. unfold bvsub, bvadd. rewrite bvnot_mod, <- (Z_mod_plus_full (x - y) (-1)) by trivial.
  unfold bvnot, Z.lnot. f_equal. lia.
Qed.

Lemma bvor_spec w x y : fits w x -> fits w y -> bvor w x y = Z.lor x y.
Proof.
  intros X Y. pose proof (fits_width _ _ X) as W. unfold bvor, bvand.
  assert (forall op f, (forall a b n, Z.testbit (op a b) n = f (Z.testbit a n) (Z.testbit b n)) ->
    f false false = false -> forall a b, op (a mod 2 ^ w) (b mod 2 ^ w) = op a b mod 2 ^ w) as M.
  { intros op f Bit Zero a b. apply Z.bits_inj'. intros n _.
    rewrite Bit, !Z.testbit_mod_pow2, Bit by trivial. now destruct (n <? w). }
  rewrite <- (Z.mod_small _ _ X), <- (Z.mod_small _ _ Y), !bvnot_mod by trivial.
  rewrite (M _ _ Z.land_spec), (M _ _ Z.lor_spec), bvnot_mod by trivial.
  now rewrite <- Z.lnot_lor, Z.lnot_involutive.
Qed.

Section Signed.
  Variable w : Z.
  Hypothesis W : 0 < w.

  Lemma signed_range x : fits w x -> - 2 ^ (w - 1) <= signed w x < 2 ^ (w - 1).
  Proof. unfold fits, signed. rewrite (power_half w W). case Z.ltb_spec; lia. Qed.

  Lemma signed_mod x : fits w x -> signed w x mod 2 ^ w = x.
  Proof.
    unfold signed. intros X. destruct (_ <? _); [now apply Z.mod_small|].
    symmetry. apply (Z.mod_unique _ _ (-1)); [now left | ring].
  Qed.

  Lemma is_negative x : bvslt w x 0 = Z.b2z (signed w x <? 0).
  Proof.
    unfold bvslt, signed at 2. now rewrite (proj2 (Z.ltb_lt 0 (2 ^ (w - 1)))) by (apply power_pos; lia).
  Qed.

  Lemma bvabs_spec x : fits w x -> bvabs w x = Z.abs (signed w x).
  Proof.
    intros X. unfold bvabs. rewrite is_negative, bvneg_spec. unfold signed, fits in *.
    pose proof (power_half w W).
    destruct (Z.ltb_spec x (2 ^ (w - 1))); case Z.ltb_spec; cbn [ite Z.b2z Z.eqb Pos.eqb]; try lia.
    intros _. symmetry. apply (Z.mod_unique _ _ (-1)); lia.
  Qed.

  Variables x y : Z.
  Hypotheses (X : fits w x) (Y : fits w y) (Nonzero : y <> 0).

  Let Divisor : signed w y <> 0.
  Proof. unfold signed, fits in *. destruct (_ <? _); lia. Qed.

  Lemma bvsdiv_spec : bvsdiv w x y = Z.quot (signed w x) (signed w y) mod 2 ^ w.
  Proof.
    unfold bvsdiv, bvudiv. rewrite !is_negative, !bvabs_spec, bvneg_spec, Z.quot_div by trivial.
    pose proof (signed_range x X). pose proof (power_half w W).
    pose proof (quotient_le (Z.abs (signed w x)) (Z.abs (signed w y))).
    case Z.eqb_spec; [lia | intros _]. set (q := _ / _) in *.
    destruct (signed w x), (signed w y); try easy;
      cbn [Z.ltb Z.compare Z.b2z bvxor Z.lxor Pos.lxor Z.of_N ite Z.eqb Pos.eqb Z.sgn];
      first [f_equal; lia | rewrite Z.mod_small; lia].
  Qed.

  Lemma bvsrem_spec : bvsrem w x y = Z.rem (signed w x) (signed w y) mod 2 ^ w.
  Proof.
    unfold bvsrem, bvurem. rewrite !is_negative, !bvabs_spec, bvneg_spec, Z.rem_mod by trivial.
    pose proof (signed_range y Y). pose proof (power_half w W).
    pose proof (Z.mod_pos_bound (Z.abs (signed w x)) (Z.abs (signed w y))).
    case Z.eqb_spec; [lia | intros _]. destruct (signed w x); [reflexivity|..];
      set (r := Z.abs _ mod _) in *; cbn [Z.ltb Z.compare Z.b2z ite Z.eqb Pos.eqb Z.sgn];
      first [f_equal; lia | rewrite Z.mod_small; lia].
  Qed.
End Signed.
