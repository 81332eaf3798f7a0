(** Tables keyed by machine integers, and functions on graphs whose edges point to smaller keys. *)
From Coq Require Export Uint63 PArray.
From Coq Require Export ZArith List Lia Bool.
Export ListNotations.
Global Close Scope uint63_scope.

(** Unlike [&&] and [||], these leave their second argument alone when the first decides. *)
Notation "a &&& b" := (if a then b else false) (at level 40, left associativity).
Notation "a ||| b" := (if a then true else b) (at level 50, left associativity).

Notation "'do' x <- a ; b" := (match a with Some x => b | None => None end)
  (at level 200, x pattern, a at level 100, b at level 200).
Notation "'require' a ; b" := (if a then b else None)
  (at level 200, a at level 100, b at level 200).

Notation "a == b" := (Uint63.eqb a b) (at level 70).

Lemma and_then (a b : bool) : a &&& b = true -> a = true /\ b = true.
Proof. now destruct a. Qed.

Lemma or_else (a b : bool) : a ||| b = true -> a = true \/ b = true.
Proof. destruct a; auto. Qed.

(** Takes apart the hypotheses that say that a check succeeded. *)
Ltac passed :=
  repeat match goal with
  | H : false = true |- _ => discriminate H
  | H : None = Some _ |- _ => discriminate H
  | H : Some ?a = Some ?b |- _ => assert (a = b) by congruence; clear H; try subst b
  | H : _ &&& _ = true |- _ => apply and_then in H; destruct H
  | H : _ ||| _ = true |- _ => apply or_else in H; destruct H
  | H : (_ == _) = true |- _ => apply eqb_correct in H
  | H : (_ =? _)%Z = true |- _ => apply Z.eqb_eq in H
  | H : (_ <? _)%Z = true |- _ => apply Z.ltb_lt in H
  | H : (_ <=? _)%Z = true |- _ => apply Z.leb_le in H
  | H : match ?x with _ => _ end = true |- _ => destruct x eqn:?; try discriminate H
  | H : match ?x with _ => _ end = Some _ |- _ => destruct x eqn:?; try discriminate H
  end.

Fixpoint all2 {A B} (f : A -> B -> bool) (xs : list A) (ys : list B) : bool :=
  match xs, ys with
  | [], [] => true
  | x :: xs, y :: ys => f x y &&& all2 f xs ys
  | _, _ => false
  end.

Lemma all2_sound {A B} (f : A -> B -> bool) (R : A -> B -> Prop) xs ys :
  all2 f xs ys = true -> (forall x y, f x y = true -> R x y) -> Forall2 R xs ys.
Proof. intros H F. revert ys H. induction xs; intros [] H; cbn in H; passed; auto. Qed.

Lemma Forall2_same {A B C} (f : A -> C) (g : B -> C) xs ys :
  Forall2 (fun x y => f x = g y) xs ys -> map f xs = map g ys.
Proof. induction 1; cbn; congruence. Qed.

Fixpoint member (x : int) (l : list int) : bool :=
  match l with [] => false | y :: l => (x == y) ||| member x l end.

Lemma member_in x l : member x l = true -> In x l.
Proof. induction l; cbn; intros; passed; auto. Qed.

Definition subset (a b : list int) : bool := forallb (fun x => member x b) a.

Lemma subset_incl a b : subset a b = true -> incl a b.
Proof. unfold subset. rewrite forallb_forall. intros H x X. now apply member_in, H. Qed.

Polymorphic Lemma set_preserves {A} (P : int -> A -> Prop) (t : array A) i v :
  (forall j, P j t.[j]) -> P i v -> forall j, P j t.[i <- v].[j].
Proof.
  intros T V j. destruct (i == j) eqn:E.
  - passed. subst j. destruct (i <? PArray.length t)%uint63 eqn:L; [now rewrite get_set_same|].
    rewrite get_out_of_bounds, default_set, <- (get_out_of_bounds _ _ _ L) by now rewrite length_set.
    apply T.
  - rewrite get_set_other by now apply eqb_false_correct. apply T.
Qed.

(** A digital search tree. *)
Inductive dictionary (A : Type) :=
| Empty
| Entry (even : dictionary A) (key : int) (value : A) (odd : dictionary A).
Arguments Empty {A}.
Arguments Entry {A}.

Section Dictionary.
  Context {A : Type}.

  Fixpoint search (path key : int) (d : dictionary A) : option A :=
    match d with
    | Empty => None
    | Entry l k v r =>
      if key == k then Some v
      else if is_even path then search (path >> 1) key l else search (path >> 1) key r
    end.

  Fixpoint place (path key : int) (value : A) (d : dictionary A) : dictionary A :=
    match d with
    | Empty => Entry Empty key value Empty
    | Entry l k v r =>
      if key == k then Entry l key value r
      else if is_even path then Entry (place (path >> 1) key value l) k v r
      else Entry l k v (place (path >> 1) key value r)
    end.

  Definition lookup key := search key key.
  Definition insert key := place key key.
  Definition entries (P : int -> A -> Prop) d := forall k v, lookup k d = Some v -> P k v.

  Lemma entries_empty P : entries P Empty.
  Proof. discriminate. Qed.

  Lemma entries_insert (P : int -> A -> Prop) key value d :
    entries P d -> P key value -> entries P (insert key value d).
  Proof.
    intros D V k v H.
    enough (forall p q, search p k (place q key value d) = Some v ->
      k = key /\ v = value \/ search p k d = Some v) as E by now destruct (E _ _ H) as [[-> ->]|]; auto.
    clear. induction d as [|l IHl k' v' r IHr]; intros p q; cbn [search place].
    - intros. passed. auto.
    - destruct (key == k') eqn:E; [passed; subst k' | destruct (is_even q)]; cbn [search];
        destruct (k == _) eqn:F; eauto; try destruct (is_even p); eauto; intros; passed; auto.
  Qed.
End Dictionary.

Local Open Scope Z_scope.

Definition all_keys (f : int -> bool) (limit : int) : bool :=
  let next '((i, ok) : int * bool) := ((i + 1)%uint63, ok &&& f i) in
  snd (Z.iter (to_Z limit) next (0%uint63, true)).

Lemma all_keys_sound f limit i : all_keys f limit = true -> (i <? limit)%uint63 = true -> f i = true.
Proof.
  unfold all_keys. rewrite ltb_spec. set (next := fun _ : int * bool => _).
  pose proof (to_Z_bounded limit) as L. pose proof (to_Z_bounded i) as I.
  rewrite iter_nat_of_Z by apply L. set (run := nat_rect _ _ _).
  enough (forall n, Z.of_nat n < wB -> to_Z (fst (run n)) = Z.of_nat n /\
    (snd (run n) = true -> to_Z i < Z.of_nat n -> f i = true)) as E
    by (intros; apply (E (Z.abs_nat (to_Z limit))); trivial; lia).
  induction n as [|n IH]; intros N; [split; [reflexivity | lia]|].
  change (run (S n)) with (next (run n)). destruct (run n) as [j ok].
  cbn [next fst snd] in *. destruct IH as [J IH]; [lia|]. split.
  - rewrite Uint63.add_spec, to_Z_1, Z.mod_small; lia.
  - intros. passed. destruct (Z.eq_dec (to_Z i) (to_Z j)) as [->%to_Z_inj|]; trivial.
    apply IH; trivial. lia.
Qed.

Lemma key_induction (P : int -> Prop) :
  (forall i, (forall j, to_Z j < to_Z i -> P j) -> P i) -> forall i, P i.
Proof.
  apply well_founded_ind, (well_founded_lt_compat _ (fun i => Z.to_nat (to_Z i))).
  intros i j. pose proof (to_Z_bounded i). lia.
Qed.

Section Recursion.
  Context {X A : Type} (default : A) (step : (int -> X -> A) -> int -> X -> A).

  Fixpoint unroll (fuel : nat) : int -> X -> A :=
    match fuel with O => fun _ _ => default | S fuel => step (unroll fuel) end.

  Definition recursive (i : int) := unroll (S (Z.to_nat (to_Z i))) i.

  Hypothesis descends : forall f g i,
    (forall j x, to_Z j < to_Z i -> f j x = g j x) -> forall x, step f i x = step g i x.

  Lemma recursive_eq i x : recursive i x = step recursive i x.
  Proof.
    enough (forall n x, to_Z i < Z.of_nat n -> unroll n i x = step recursive i x) as E
      by (apply E; lia).
    clear x. induction i as [i IH] using key_induction. pose proof (to_Z_bounded i).
    intros [|n] x N; [lia|]. apply descends. intros j y J. unfold recursive.
    rewrite !IH; trivial; lia.
  Qed.
End Recursion.
