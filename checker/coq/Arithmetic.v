(** Each operator gives a value of its width; and what the array operators do to elements. *)
From Coq Require Import ZArith List Lia Bool.
From Tsbtor Require Import Semantics.
Local Open Scope Z_scope.

Lemma power_pos w : 0 <= w -> 0 < 2 ^ w.
Proof. apply Z.pow_pos_nonneg. reflexivity. Qed.

Lemma power_half w : 0 < w -> 2 ^ w = 2 * 2 ^ (w - 1).
Proof. intros. rewrite <- Z.pow_succ_r by lia. f_equal. lia. Qed.

Lemma fits_width w x : fits w x -> 0 <= w.
Proof.
  unfold fits. destruct (Z.le_gt_cases 0 w); trivial. rewrite Z.pow_neg_r by trivial. lia.
Qed.

Lemma fits_mod w x : 0 <= w -> fits w (x mod 2 ^ w).
Proof. intros. apply Z.mod_pos_bound, power_pos. trivial. Qed.

Lemma fits_bool b : fits 1 (Z.b2z b).
Proof. destruct b; now cbv. Qed.

Lemma fits_bit x : fits 1 x -> x = 0 \/ x = 1.
Proof. unfold fits. lia. Qed.

Lemma fits_0 w : 0 < w -> fits w 0.
Proof. split; [lia | apply power_pos; lia]. Qed.

Lemma fits_own_width w : 0 < w -> fits w w.
Proof. split; [lia | apply Z.pow_gt_lin_r; lia]. Qed.

Lemma fits_1 w : 0 < w -> fits w 1.
Proof. intros H. pose proof (fits_own_width w H). unfold fits in *. lia. Qed.

Lemma fits_ones w : 0 < w -> fits w (2 ^ w - 1).
Proof. intros H. pose proof (fits_0 w H). unfold fits in *. lia. Qed.

Lemma fits_min w : 0 < w -> fits w (2 ^ (w - 1)).
Proof. intros H. pose proof (fits_0 w H). unfold fits in *. rewrite (power_half w H) in *. lia. Qed.

Lemma fits_bvnot w x : fits w x -> fits w (bvnot w x).
Proof. unfold fits, bvnot. lia. Qed.

Lemma fits_high_bits w x : 0 <= w -> fits w x <-> Z.shiftr x w = 0.
Proof.
  intros H. apply power_pos in H as P. unfold fits.
  rewrite Z.shiftr_div_pow2, Z.div_small_iff; lia.
Qed.

Lemma fits_bvand w x y : fits w x -> fits w y -> fits w (bvand x y).
Proof.
  intros X. pose proof (fits_width _ _ X). revert X. unfold bvand.
  rewrite !fits_high_bits, Z.shiftr_land by trivial. now intros -> ->.
Qed.

Lemma fits_bvxor w x y : fits w x -> fits w y -> fits w (bvxor x y).
Proof.
  intros X. pose proof (fits_width _ _ X). revert X. unfold bvxor.
  rewrite !fits_high_bits, Z.shiftr_lxor by trivial. now intros -> ->.
Qed.

Lemma fits_ite w c x y : fits w x -> fits w y -> fits w (ite c x y).
Proof. unfold ite. now destruct (c =? 1). Qed.

Lemma quotient_le x y : 0 <= x -> 0 < y -> 0 <= x / y <= x.
Proof. split; [now apply Z.div_pos | apply Z.div_le_upper_bound; nia]. Qed.

Lemma fits_bvudiv w x y : fits w x -> fits w y -> fits w (bvudiv w x y).
Proof.
  unfold fits, bvudiv. pose proof (quotient_le x y). destruct (Z.eqb_spec y 0); lia.
Qed.

Lemma fits_bvurem w x y : fits w x -> fits w y -> fits w (bvurem x y).
Proof.
  unfold fits, bvurem. pose proof (Z.mod_pos_bound x y). destruct (Z.eqb_spec y 0); lia.
Qed.

Lemma fits_bvlshr w x y : fits w x -> fits w y -> fits w (bvlshr x y).
Proof.
  unfold fits, bvlshr. pose proof (quotient_le x (2 ^ y)). pose proof (power_pos y). lia.
Qed.

Lemma fits_concat v w x y : fits v x -> fits w y -> fits (v + w) (bvconcat w x y).
Proof.
  intros X Y. unfold fits, bvconcat. rewrite Z.pow_add_r by eauto using fits_width.
  unfold fits in *. nia.
Qed.

Lemma fits_bveq x y : fits 1 (bveq x y).
Proof. apply fits_bool. Qed.

Lemma fits_bvult x y : fits 1 (bvult x y).
Proof. apply fits_bool. Qed.

Lemma fits_bvslt w x y : fits 1 (bvslt w x y).
Proof. apply fits_bool. Qed.

Lemma bveq_true x y : bveq x y = 1 <-> x = y.
Proof. unfold bveq. now destruct (Z.eqb_spec x y). Qed.

Lemma bvult_true x y : bvult x y = 1 <-> x < y.
Proof. unfold bvult. destruct (Z.ltb_spec x y); cbn; lia. Qed.

Lemma mod_power_le x m w : 0 <= m <= w -> (x mod 2 ^ w) mod 2 ^ m = x mod 2 ^ m.
Proof.
  intros. apply Z.bits_inj'. intros n N. rewrite !Z.testbit_mod_pow2 by lia.
  destruct (Z.ltb_spec n m), (Z.ltb_spec n w); trivial. lia.
Qed.

Lemma in_indices i k : In k (indices i) <-> fits i k.
Proof.
  unfold indices, fits. rewrite in_map_iff. split.
  - intros (n & <- & H). apply in_seq in H. lia.
  - exists (Z.to_nat k). rewrite in_seq. lia.
Qed.

Lemma fits_digits e l : 0 <= e -> fits (Z.of_nat (length l) * e) (of_digits e l).
Proof.
  intros E. induction l as [|d l IH]; [now cbv|].
  cbn [length]. rewrite Nat2Z.inj_succ, Z.mul_succ_l.
  cbn [of_digits fold_right]. rewrite (Z.add_comm (d mod _)).
  apply fits_concat; [exact IH | now apply fits_mod].
Qed.

Lemma fits_lambda i e f : 0 <= e -> fits (array_width i e) (lambda i e f).
Proof.
  intros E. generalize (fits_digits e (map f (indices i)) E). unfold indices at 1.
  rewrite !map_length, seq_length, Z2Nat.id by now apply Z.pow_nonneg. trivial.
Qed.

Lemma fits_least i p : 0 < i -> fits i (least i p).
Proof.
  unfold least. destruct (find _ _) eqn:F; [|apply fits_0].
  intros _. apply find_some in F. now apply in_indices.
Qed.

Lemma least_none i p k : p (least i p) = false -> fits i k -> p k = false.
Proof.
  unfold least. destruct (find _ _) eqn:F.
  - apply find_some in F as [_ F]. congruence.
  - intros _ K. now apply (find_none _ _ F), in_indices.
Qed.

Lemma select_digits e l n : 0 <= e -> select e (of_digits e l) (Z.of_nat n) = nth n l 0 mod 2 ^ e.
Proof.
  intros E. apply power_pos in E as P. unfold select. revert n.
  induction l as [|d l IH]; intros n; [now destruct n|].
  change (of_digits e (d :: l)) with (d mod 2 ^ e + 2 ^ e * of_digits e l).
  rewrite (Z.mul_comm (2 ^ e)). destruct n as [|n]; cbn [nth].
  - rewrite Z.mul_0_r, Z.div_1_r, Z.mod_add, Z.mod_mod by lia. reflexivity.
  - assert (0 <= e * Z.of_nat n) as N by nia. apply power_pos in N as Q.
    rewrite Nat2Z.inj_succ, Z.mul_succ_r, (Z.add_comm _ e), Z.pow_add_r, <- Z.div_div by lia.
    rewrite Z.div_add, (Z.div_small (d mod _)) by (try apply Z.mod_pos_bound; lia). apply IH.
Qed.

Theorem select_lambda i e f k : fits i k -> fits e (f k) -> select e (lambda i e f) k = f k.
Proof.
  intros K F. unfold lambda, indices, fits in *. rewrite <- (Z2Nat.id k) at 1 by lia.
  rewrite select_digits, map_map by eauto using fits_width.
  rewrite (nth_indep _ 0 (f (Z.of_nat 0))) by (rewrite map_length, seq_length; lia).
  rewrite (map_nth (fun n => f (Z.of_nat n))), seq_nth by lia.
  cbn [Nat.add]. rewrite Z2Nat.id by lia. now apply Z.mod_small.
Qed.

Theorem select_store i e a k v j : fits i j -> fits e v ->
  select e (store i e a k v) j = if j =? k then v else select e a j.
Proof.
  intros J V. unfold store. rewrite select_lambda; trivial.
  destruct (j =? k); trivial. eapply fits_mod, fits_width, V.
Qed.

Theorem lambda_ext i e f g : (forall k, fits i k -> f k = g k) -> lambda i e f = lambda i e g.
Proof. intros H. unfold lambda. f_equal. apply map_ext_in. intros k K. now apply H, in_indices. Qed.

Theorem array_ext i e a b : 0 < e -> fits (array_width i e) a -> fits (array_width i e) b ->
  (forall k, fits i k -> select e a k = select e b k) -> a = b.
Proof.
  intros E A B H. pose proof (fits_width _ _ A).
  rewrite <- (Z.mod_small _ _ A), <- (Z.mod_small _ _ B).
  apply Z.bits_inj'. intros n N. rewrite !Z.testbit_mod_pow2 by trivial.
  destruct (Z.ltb_spec n (array_width i e)) as [L|]; trivial. unfold array_width in L.
  assert (fits i (n / e)) as K by (split; [apply Z.div_pos | apply Z.div_lt_upper_bound]; lia).
  pose proof (Z.mod_pos_bound n e E). assert (0 <= e * (n / e)) by (destruct K; nia).
  apply H, (f_equal (fun x => Z.testbit x (n mod e))) in K. unfold select in K.
  rewrite !Z.mod_pow2_bits_low, !Z.div_pow2_bits, Z.add_comm, <- Z.div_mod in K by lia. exact K.
Qed.

Theorem every_true i p : every i p = 1 <-> forall k, fits i k -> select 1 p k = 1.
Proof.
  assert (forall b, Z.b2z b = 1 <-> b = true) as B by now intros [].
  unfold every. rewrite B, forallb_forall.
  split; intros H k K; apply Z.eqb_eq, H, in_indices, K.
Qed.

Create HintDb fits.
#[export] Hint Resolve fits_0 fits_1 fits_own_width fits_ones fits_min fits_bvnot fits_bvand
  fits_bvxor fits_ite fits_bvudiv fits_bvurem fits_bvlshr fits_concat fits_bveq fits_bvult
  fits_bvslt Z.add_pos_pos : fits.
#[export] Hint Extern 1 (fits _ _) => apply fits_mod; lia : fits.
