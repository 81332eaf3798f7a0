(** Computes the values of terms that have no symbol. *)
From Tsbtor Require Import Terms Forms.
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
  | ToVector => wrap p x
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

  (** A table is a [Call] whose body is a tree of [Choice]s, so only one branch is evaluated. *)
  Inductive form := Local | Choice (c a b : int) | Call (body index : int) | Operator.

  Definition call_of (t : int) : option (int * int) :=
    do (f, i) <- read_of t; do body <- body_for t f; require 0 <=? width i; Some (body, i).

  Definition form_of (t : int) : form :=
    match call_of t, kind_of t, operands t with
    | Some (body, i), _, _ => Call body i
    | _, Bound, _ => if 0 <=? width t then Local else Operator
    | _, Ite, [c; a; b] => Choice c a b
    | _, _, _ => Operator
    end.

  Lemma form_sound env t : value env t =
    match form_of t with
    | Local => reduced (width t) (number (at_place (Z.to_nat (q_of t)) (snd env)))
    | Choice c a b => value env (if value env c =? 1 then a else b)
    | Call body i => value (under [Number (value env i)] env) body
    | Operator => value env t
    end.
  Proof.
    unfold form_of. destruct (call_of t) as [[body i]|] eqn:C.
    { unfold call_of in C. destruct (read_of t) as [[f k]|] eqn:R; [|discriminate].
      destruct (body_for t f) eqn:B; [|discriminate].
      destruct (Z.leb_spec 0 (width k)); [injection C as -> -> | discriminate].
      apply number_respects. rewrite (read_lambda env env _ _ _ _ _ R B) by reflexivity.
      now apply object_under, object_number. }
    destruct (kind_of t) eqn:K; trivial.
    - destruct (Z.leb_spec 0 (width t)) as [W|]; trivial. unfold value.
      now rewrite object_bound, (numbers_sort _ W).
    - destruct (operands t) as [|a [|b [|c []]]] eqn:A; trivial. open_node env t.
      rewrite V. unfold ite. now destruct (_ =? 1).
  Qed.

  Definition evaluator := int -> dictionary Z -> option (Z * dictionary Z).

  Fixpoint evaluate_all (evaluate : evaluator) ts seen :=
    match ts with
    | [] => Some ([], seen)
    | t :: ts =>
      do (v, seen) <- evaluate t seen; do (vs, seen) <- evaluate_all evaluate ts seen; Some (v :: vs, seen)
    end.

  Definition evaluate_step (evaluate : list Z -> evaluator) (bound : list Z) : evaluator := fun t seen =>
    match form_of t with
    | Local =>
      do v <- nth_error bound (Z.to_nat (q_of t));
      Some (if 0 <? width t then wrap (width t) v else v, seen)
    | Choice c a b => do (v, seen) <- evaluate bound c seen; evaluate bound (if v =? 1 then a else b) seen
    | Call body i =>
      do (k, seen) <- evaluate bound i seen; do (v, _) <- evaluate (k :: bound) body Empty; Some (v, seen)
    | Operator =>
      require numeric (kind_of t); require negb (on_arrays (kind_of t));
      do (vs, seen) <- evaluate_all (evaluate bound) (operands t) seen;
      Some (apply_to compute (kind_of t) (p_of t) (q_of t) vs, seen)
    end.

  Fixpoint evaluate (fuel : nat) (bound : list Z) (t : int) (seen : dictionary Z) :=
    match lookup t seen, fuel with
    | Some v, _ => Some (v, seen)
    | None, O => None
    | None, S fuel => do (v, seen) <- evaluate_step (evaluate fuel) bound t seen; Some (v, insert t v seen)
    end.

  Definition same_value (a b : int) : bool :=
    match evaluate fuel [] a Empty, evaluate fuel [] b Empty with
    | Some (x, _), Some (y, _) => x =? y
    | _, _ => false
    end.

  Definition known env := entries (fun t v => v = value env t).

  Definition evaluates env (f : evaluator) : Prop := forall t seen v seen',
    f t seen = Some (v, seen') -> known env seen -> known env seen' /\ v = value env t.

  Lemma evaluate_all_sound env f : evaluates env f -> forall ts seen vs seen',
    evaluate_all f ts seen = Some (vs, seen') -> known env seen ->
    known env seen' /\ vs = map (value env) ts.
  Proof.
    intros F. induction ts as [|a ts IH]; intros s vs s' A S; cbn [evaluate_all] in A.
    - now injection A as <- <-.
    - destruct (f a s) as [[]|] eqn:X; [apply F in X as [? ->]; trivial | discriminate].
      destruct (evaluate_all _ ts _) as [[]|] eqn:Y; [injection A as <- <- | discriminate].
      now apply IH in Y as [? ->].
  Qed.

  Lemma evaluate_step_sound env f : (forall bound, evaluates (under (map Number bound) env) (f bound)) ->
    forall bound, evaluates (under (map Number bound) env) (evaluate_step f bound).
  Proof.
    intros F bound t seen v seen' E G. unfold evaluate_step in E. rewrite (form_sound _ t).
    destruct (form_of t) as [|c a b|body i|].
    - destruct (nth_error _ _) eqn:N; [injection E as <- <- | discriminate]. split; trivial.
      apply (map_nth_error Number) in N. unfold at_place. cbn [under snd].
      rewrite wrap_eq, app_nth1, (nth_error_nth _ _ _ N); trivial. apply nth_error_Some. congruence.
    - destruct (f bound c seen) as [[]|] eqn:X; [apply F in X as [? ->]; trivial | discriminate].
      eapply F; eassumption.
    - destruct (f bound i seen) as [[]|] eqn:X; [apply F in X as [? ->]; trivial | discriminate].
      destruct (f _ body _) as [[]|] eqn:Y; [injection E as <- <- | discriminate].
      destruct (F _ _ _ _ _ Y (entries_empty _)) as [_ ->]. now split.
    - destruct (numeric (kind_of t)) eqn:P, (on_arrays (kind_of t)); try discriminate. cbn [negb] in E.
      destruct (evaluate_all _ _ _) as [[vs s]|] eqn:A; [injection E as <- <- | discriminate].
      apply (evaluate_all_sound _ _ (F bound)) in A as [S ->]; trivial. split; trivial.
      rewrite value_plain by trivial. apply compute_meaning.
  Qed.

  Lemma evaluate_sound env n : forall bound, evaluates (under (map Number bound) env) (evaluate n bound).
  Proof.
    induction n as [|n IH]; intros bound t seen v seen' E G; cbn [evaluate] in E;
      (destruct (lookup t seen) eqn:L; [injection E as <- <-; auto|]); [discriminate|].
    destruct (evaluate_step _ _ _ _) as [[]|] eqn:X; [injection E as <- <- | discriminate].
    apply (evaluate_step_sound _ _ IH) in X as [? ->]; trivial. split; [apply entries_insert|]; trivial.
  Qed.

  Lemma same_value_sound env a b : same_value a b = true -> value env a = value env b.
  Proof.
    unfold same_value. destruct (evaluate _ _ a _) as [[]|] eqn:A; [|discriminate].
    destruct (evaluate _ _ b _) as [[]|] eqn:B; [|discriminate].
    apply (evaluate_sound env) in A as [_ ->], B as [_ ->]; try apply entries_empty.
    destruct env. apply Z.eqb_eq.
  Qed.
End Evaluation.
