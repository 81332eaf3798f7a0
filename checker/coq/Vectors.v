(** Lists of literals, lowest first, as numbers; and the operators that need no gates. *)
From Tsbtor Require Export Gates Semantics Arithmetic.
Local Open Scope Z_scope.

Definition bits := list literal.
Notation size x := (Z.of_nat (length x)).

Fixpoint constant (count : nat) (v : Z) : bits :=
  match count with O => [] | S count => (if Z.odd v then T else F) :: constant count (Z.div2 v) end.

Definition complement : bits -> bits := map (fun l => neg l).

Fixpoint take (fill : literal) (count : nat) (x : bits) : bits :=
  match count with O => [] | S count => hd fill x :: take fill count (tl x) end.

(** [count] bits of [x] from place [from] up, with [fill] beyond both its ends. *)
Definition slice (fill : literal) (from : Z) (count : nat) (x : bits) : bits :=
  take fill count (skipn (Z.to_nat from) (repeat fill (Z.to_nat (- from)) ++ x)).

Definition sign (x : bits) : literal := last x F.
Definition flip_sign (x : bits) : bits := removelast x ++ [neg (sign x)].

Definition padded_bit (fill : bool) (w v i : Z) : bool :=
  if (0 <=? i) && (i <? w) then Z.testbit v i else fill.

Lemma power_succ n : 2 ^ Z.of_nat (S n) = 2 * 2 ^ Z.of_nat n.
Proof. rewrite Nat2Z.inj_succ. apply Z.pow_succ_r. lia. Qed.

Lemma padded_inside fill w v i : 0 <= i < w -> padded_bit fill w v i = Z.testbit v i.
Proof. unfold padded_bit. destruct (Z.leb_spec 0 i), (Z.ltb_spec i w); trivial; lia. Qed.

Lemma padded_outside fill w v i : ~ 0 <= i < w -> padded_bit fill w v i = fill.
Proof. unfold padded_bit. destruct (Z.leb_spec 0 i), (Z.ltb_spec i w); trivial; lia. Qed.

Lemma padded_zero w v i : fits w v -> padded_bit false w v i = Z.testbit v i.
Proof.
  intros V. assert (0 <= i < w \/ i < 0 \/ w <= i) as [|[|]] by lia; [now apply padded_inside|..];
    rewrite padded_outside by lia.
  - now rewrite Z.testbit_neg_r.
  - rewrite <- (Z.mod_small _ _ V), Z.mod_pow2_bits_high; eauto using fits_width.
Qed.

Lemma take_length fill count : forall x, length (take fill count x) = count.
Proof. induction count; cbn; auto. Qed.

Lemma slice_length fill from count x : length (slice fill from count x) = count.
Proof. apply take_length. Qed.

Lemma nth_take fill count : forall x i, (i < count)%nat -> nth i (take fill count x) F = nth i x fill.
Proof.
  induction count as [|count IH]; intros x [|i] L; try lia; cbn; rewrite ?IH by lia;
    destruct x; trivial. now destruct i.
Qed.

Lemma nth_skipn (fill : literal) n : forall x i, nth i (skipn n x) fill = nth (n + i) x fill.
Proof. induction n; intros [|l x] i; cbn; trivial. now destruct i. Qed.

Section Numbers.
  Context `{valuation}.

  Fixpoint number (x : bits) : Z :=
    match x with [] => 0 | l :: x => Z.b2z (truth l) + 2 * number x end.

  Definition represents (w : Z) (x : bits) (v : Z) : Prop := size x = w /\ number x = v.

  Lemma number_fits x : fits (size x) (number x).
  Proof.
    unfold fits. induction x as [|l x IH]; [now cbv|]. cbn [length number]. rewrite power_succ.
    destruct (truth l); cbn [Z.b2z]; lia.
  Qed.

  Lemma number_app x y : number (x ++ y) = number x + 2 ^ size x * number y.
  Proof.
    induction x as [|l x IH]; cbn [length number app]; [now rewrite Z.mul_1_l|].
    rewrite power_succ, IH. ring.
  Qed.

  Lemma number_bit x : forall i, Z.testbit (number x) (Z.of_nat i) = truth (nth i x F).
  Proof.
    induction x as [|l x IH]; intros i; cbn [number].
    - rewrite Z.bits_0. destruct i; symmetry; apply truth_F.
    - rewrite Z.add_comm. destruct i; [apply Z.testbit_0_r|].
      rewrite Nat2Z.inj_succ, Z.testbit_succ_r by lia. apply IH.
  Qed.

  Lemma by_bits w x v : size x = w -> fits w v ->
    (forall i, (i < length x)%nat -> truth (nth i x F) = Z.testbit v (Z.of_nat i)) -> represents w x v.
  Proof.
    intros <- V B. split; trivial. apply Z.bits_inj'. intros i I.
    rewrite <- (padded_zero _ _ _ V), <- (padded_zero _ _ _ (number_fits x)).
    destruct (Z.lt_ge_cases i (size x)); [|now rewrite !padded_outside by lia].
    rewrite !padded_inside, <- (Z2Nat.id i), number_bit by lia. apply B. lia.
  Qed.

  Lemma one_bit l b : truth l = b -> represents 1 [l] (Z.b2z b).
  Proof. intros <-. split; [reflexivity | apply Z.add_0_r]. Qed.

  Lemma slice_bit fill from count x i : (i < count)%nat ->
    truth (nth i (slice fill from count x) F) =
    padded_bit (truth fill) (size x) (number x) (from + Z.of_nat i).
  Proof.
    intros I. unfold slice. rewrite nth_take, nth_skipn by trivial. set (j := from + Z.of_nat i).
    destruct (Z.lt_ge_cases j 0).
    { now rewrite app_nth1, nth_repeat, padded_outside by (rewrite ?repeat_length; lia). }
    rewrite app_nth2; rewrite repeat_length; [|lia].
    destruct (Z.lt_ge_cases j (size x)); [|now rewrite nth_overflow, padded_outside by lia].
    rewrite padded_inside, <- (Z2Nat.id j), number_bit, (nth_indep _ _ F) by lia. do 2 f_equal. lia.
  Qed.

  Lemma number_complement x : number (complement x) = 2 ^ size x - 1 - number x.
  Proof.
    induction x as [|l x IH]; trivial. cbn [complement map length number]. fold complement.
    rewrite power_succ, IH, truth_neg. destruct (truth l); cbn [negb Z.b2z]; lia.
  Qed.

  Lemma sign_split x : 0 < size x ->
    signed (size x) (number x) = number x - Z.b2z (truth (sign x)) * 2 ^ size x /\
    represents (size x) (flip_sign x) (signed (size x) (number x) + 2 ^ (size x - 1)).
  Proof.
    intros X. destruct (@exists_last _ x) as (y & l & ->); [now intros ->|].
    unfold represents, flip_sign, sign, signed. rewrite removelast_last, last_last.
    rewrite !number_app, !app_length, !Nat.add_1_r, power_succ.
    replace (Z.of_nat (S (length y)) - 1) with (size y) by lia. cbn [number]. rewrite truth_neg.
    pose proof (number_fits y) as Y. unfold fits in Y.
    destruct (truth l); cbn [negb Z.b2z]; case Z.ltb_spec; lia.
  Qed.

  Lemma signed_bit x i : 0 < size x -> 0 <= i ->
    Z.testbit (signed (size x) (number x)) i = padded_bit (truth (sign x)) (size x) (number x) i.
  Proof.
    intros X I. destruct (sign_split x X) as [-> _]. pose proof (number_fits x) as N. unfold fits in N.
    rewrite <- Z.add_opp_r, <- Z.mul_opp_l. destruct (Z.lt_ge_cases i (size x)).
    - now rewrite padded_inside, <- (Z.mod_pow2_bits_low _ (size x)), Z_mod_plus_full, Z.mod_small.
    - rewrite padded_outside, <- (Z.sub_add (size x) i), <- Z.div_pow2_bits by lia.
      rewrite Z.div_add, Z.div_small by lia.
      destruct (truth (sign x)); [apply Z.bits_m1; lia | apply Z.bits_0].
  Qed.

  Theorem constant_correct count : forall v, fits (Z.of_nat count) v ->
    represents (Z.of_nat count) (constant count v) v.
  Proof.
    unfold fits, represents. induction count as [|count IH]; intros v V; [cbn in *; lia|].
    rewrite power_succ in V. cbn [constant length number]. pose proof (Z.div2_odd v).
    specialize (IH (Z.div2 v)). destruct (Z.odd v); truths; cbn [Z.b2z] in *; lia.
  Qed.

  Theorem not_correct x : represents (size x) (complement x) (bvnot (size x) (number x)).
  Proof. split; [unfold complement; now rewrite map_length | apply number_complement]. Qed.

  Theorem concat_correct x y :
    represents (size x + size y) (y ++ x) (bvconcat (size y) (number x) (number y)).
  Proof. split; [rewrite app_length; lia | rewrite number_app; apply Z.add_comm]. Qed.

  Theorem extract_correct high low x : 0 <= low <= high ->
    represents (high - low + 1) (slice F low (Z.to_nat (high - low + 1)) x) (extract high low (number x)).
  Proof.
    intros L. apply by_bits; rewrite ?slice_length; [lia | apply fits_mod; lia|]. intros i I.
    unfold extract. rewrite slice_bit, truth_F, padded_zero by auto using number_fits.
    now rewrite Z.mod_pow2_bits_low, Z.div_pow2_bits, Z.add_comm by lia.
  Qed.

  Theorem sign_extend_correct n x : 0 < size x -> 0 <= n ->
    represents (size x + n) (slice (sign x) 0 (Z.to_nat (size x + n)) x) (sign_extend (size x) n (number x)).
  Proof.
    intros X N. apply by_bits; rewrite ?slice_length; [lia | apply fits_mod; lia|]. intros i I.
    unfold sign_extend. now rewrite slice_bit, Z.mod_pow2_bits_low, signed_bit by lia.
  Qed.
End Numbers.
