(** Computes the values of terms that have no symbol. *)
From Tsbtor Require Import Terms.
Local Open Scope Z_scope.

(** [Semantics] is written to be read: its division takes quadratic time, and its shifts
    exponential time. These give the same values. *)
Definition wrap (w x : Z) : Z := if 0 <=? w then Z.land x (Z.ones w) else x mod 2 ^ w.

Definition shift_up (w x y : Z) : Z := if (0 <=? w) &&& (w <=? y) then 0 else wrap w (x * 2 ^ y).

Definition shift_down (x y : Z) : Z :=
  if y <? 0 then 0 else
  if Z.log2 (Z.abs x) <? y then if x <? 0 then -1 else 0 else Z.shiftr x y.

Definition compute : interpretation := fun k p q x y z =>
  match k with
  | Plus => wrap p (x + y)
  | Times => wrap p (x * y)
  | Shl => shift_up p x y
  | Lshr => shift_down x y
  | Ashr => wrap p (shift_down (signed p x) y)
  | Extract => wrap (p - q + 1) (shift_down x q)
  | SignExtend => wrap (p + q) (signed p x)
  | _ => meaning k p q x y z
  end.

Lemma wrap_eq w x : wrap w x = x mod 2 ^ w.
Proof. unfold wrap. destruct (Z.leb_spec 0 w); auto using Z.land_ones. Qed.

Lemma shift_up_eq w x y : shift_up w x y = bvshl w x y.
Proof.
  unfold shift_up, bvshl. destruct ((0 <=? w) &&& (w <=? y)) eqn:?; [passed | apply wrap_eq].
  now rewrite <- (Z.sub_add w y), Z.pow_add_r, Z.mul_assoc, Z_mod_mult by lia.
Qed.

Lemma shift_down_eq x y : shift_down x y = x / 2 ^ y.
Proof.
  unfold shift_down. destruct (Z.ltb_spec y 0); [now rewrite Z.pow_neg_r, Zdiv_0_r|].
  destruct (Z.ltb_spec (Z.log2 (Z.abs x)) y) as [L|]; [|now apply Z.shiftr_div_pow2].
  destruct (Z.eq_dec x 0) as [->|]; trivial. apply Z.log2_lt_pow2 in L; [|lia].
  destruct (Z.ltb_spec x 0); [apply (Z.div_unique _ _ _ (x + 2 ^ y)) | rewrite Z.div_small]; lia.
Qed.

Theorem compute_meaning k p q x y z : compute k p q x y z = meaning k p q x y z.
Proof. destruct k; cbn [compute]; now rewrite ?wrap_eq, ?shift_up_eq, ?shift_down_eq. Qed.

Definition on_arrays (k : kind) : bool :=
  match k with Select | Store | Every | Diff | Witness => true | _ => false end.

Section Evaluation.
  Context `{terms_ok}.

  Fixpoint evaluate_all (evaluate : int -> dictionary Z -> option (Z * dictionary Z)) ts seen :=
    match ts with
    | [] => Some ([], seen)
    | t :: ts =>
      do (v, seen) <- evaluate t seen; do (vs, seen) <- evaluate_all evaluate ts seen; Some (v :: vs, seen)
    end.

  Fixpoint evaluate (fuel : nat) (t : int) (seen : dictionary Z) : option (Z * dictionary Z) :=
    match lookup t seen, fuel with
    | Some v, _ => Some (v, seen)
    | None, O => None
    | None, S fuel =>
      require plain (kind_of t); require negb (on_arrays (kind_of t));
      do (vs, seen) <- evaluate_all (evaluate fuel) (operands t) seen;
      let v := apply_to compute (kind_of t) (p_of t) (q_of t) vs in Some (v, insert t v seen)
    end.

  Definition same_value (a b : int) : bool :=
    match evaluate fuel a Empty, evaluate fuel b Empty with
    | Some (x, _), Some (y, _) => x =? y
    | _, _ => false
    end.

  Variable env : environment.
  Let good := entries (fun t v => v = value env t).

  Lemma evaluate_sound n : forall t seen v seen',
    evaluate n t seen = Some (v, seen') -> good seen -> good seen' /\ v = value env t.
  Proof.
    induction n as [|n IH]; intros t seen v seen' E G; cbn [evaluate] in E;
      (destruct (lookup t seen) eqn:L; [injection E as <- <-; auto|]); [discriminate|].
    assert (forall ts s vs s', evaluate_all (evaluate n) ts s = Some (vs, s') -> good s ->
      good s' /\ vs = map (value env) ts) as All.
    { induction ts as [|a ts IHts]; intros s vs s' A S; cbn [evaluate_all] in A.
      - now injection A as <- <-.
      - destruct (evaluate n a s) as [[]|] eqn:X; [apply IH in X as [? ->]; trivial | discriminate].
        destruct (evaluate_all _ ts _) as [[]|] eqn:Y; [injection A as <- <- | discriminate].
        now apply IHts in Y as [? ->]. }
    destruct (plain (kind_of t)) eqn:P, (on_arrays (kind_of t)); try discriminate.
    cbn [negb] in E. destruct (evaluate_all _ _ _) as [[vs s]|] eqn:A; [|discriminate]. apply All in A as [S ->]; trivial.
    replace (apply_to _ _ _ _ _) with (value env t) in E.
    - injection E as <- <-. split; [apply entries_insert|]; trivial.
    - rewrite value_plain by trivial. symmetry. apply compute_meaning.
  Qed.

  Lemma same_value_sound a b : same_value a b = true -> value env a = value env b.
  Proof.
    unfold same_value. destruct (evaluate _ a _) as [[]|] eqn:A; [|discriminate].
    destruct (evaluate _ b _) as [[]|] eqn:B; [|discriminate].
    apply evaluate_sound in A as [_ <-], B as [_ <-]; try apply entries_empty. apply Z.eqb_eq.
  Qed.
End Evaluation.
