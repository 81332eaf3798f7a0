(** The shared graph of gates, which builds circuits. *)
From Tsbtor Require Export Gates.
Local Open Scope uint63_scope.

Inductive source :=
| Unused
| Input (term : int) (place : Z)
| Output (g : gate) (a b c : literal).

(** Only [sources] has a meaning: [next] and [buckets] serve to find a place in it. *)
Record graph := { sources : array source; next : literal; buckets : array (list literal) }.

Definition empty_graph (size : int) : graph :=
  {| sources := make size Unused; next := 2; buckets := make (size lor 1) [] |}.

Definition is_node (l : literal) : bool := is_even l &&& (T <? l).
Definition precede (a b c l : literal) : bool := (a <? l) &&& (b <? l) &&& (c <? l).

Definition allocate (s : source) (buckets : array (list literal)) (g : graph) : option graph :=
  let l := next g in
  match (sources g).[l] with
  | Unused =>
    require is_node l &&& (l <? PArray.length (sources g));
    Some {| sources := (sources g).[l <- s]; next := l + 2; buckets := buckets |}
  | _ => None
  end.

Definition same_gate (g h : gate) : bool :=
  match g, h with GAnd, GAnd | GXor, GXor | GIte, GIte | GMaj, GMaj => true | _, _ => false end.

Definition names (g : graph) (kind : gate) (a b c l : literal) : bool :=
  match (sources g).[l] with
  | Output kind' a' b' c' => (a == a') &&& (b == b') &&& (c == c') &&& same_gate kind kind' &&& is_node l
  | _ => false
  end.

Definition share (kind : gate) (a b c : literal) (g : graph) : option (literal * graph) :=
  let slot := ((a * 0x1e3779b97f4a7c15 + b * 0x42b2ae3d27d4eb4f + c * 0x165667b19e3779f9) >> 24)
    mod PArray.length (buckets g) in
  let bucket := (buckets g).[slot] in
  match find (names g kind a b c) bucket with
  | Some l => Some (l, g)
  | None =>
    do g' <- allocate (Output kind a b c) (buckets g).[slot <- next g :: bucket] g; Some (next g, g')
  end.

(** [merged] gives literals that are known to equal others, and are built in their place. *)
Fixpoint build (merged : array (option literal)) {A} (c : circuit A) : graph -> option (A * graph) :=
  match c with
  | Wire x => fun g => Some (x, g)
  | Gate kind a b c => fun g =>
    do (l, g) <- share kind a b c g;
    require precede a b c l;
    Some (match merged.[l] with Some m => m | None => l end, g)
  | Then first rest => fun g => do (x, g) <- build merged first g; build merged (rest x) g
  end.

(** New nodes for [count] bits of a term, from [place] up. *)
Fixpoint inputs (term : int) (place : Z) (count : nat) (g : graph) : option (list literal * graph) :=
  match count with
  | O => Some ([], g)
  | S count =>
    do g' <- allocate (Input term place) (buckets g) g;
    do (rest, g') <- inputs term (place + 1)%Z count g'; Some (next g :: rest, g')
  end.

Section Meaning.
  Variable term_value : int -> Z.

  Definition source_value (truth : literal -> bool) (l : literal) (s : source) : option bool :=
    match s with
    | Unused => None
    | Input term place => Some (Z.testbit (term_value term) place)
    | Output g a b c => require precede a b c l; Some (gate_value g (truth a) (truth b) (truth c))
    end.

  Definition follows `{valuation} (g : graph) : Prop :=
    forall l b, is_node l = true -> source_value truth l (sources g).[l] = Some b -> truth l = b.

  Lemma neg_spec l : to_Z (neg l) = (if is_even l then to_Z l + 1 else to_Z l - 1)%Z.
  Proof.
    pose proof (is_even_spec l) as E. pose proof (to_Z_bounded l) as [L _].
    rewrite lxor_spec', to_Z_1. rewrite Zmod_odd in E.
    destruct (to_Z l) as [|[p|p|]|], (is_even l); easy.
  Qed.

  Lemma neg_parity l : is_even (neg l) = negb (is_even l).
  Proof. rewrite !is_even_bit, lxor_spec. now destruct (bit l 0). Qed.

  Lemma neg_neg l : neg (neg l) = l.
  Proof. rewrite <- lxorA. apply lxor0_r. Qed.

  (** Gates only name values, so they exclude no values of the terms. *)
  Theorem followed g : exists v : valuation, follows g.
  Proof.
    set (step (f : int -> unit -> bool) l (_ : unit) :=
      if is_even l then if is_node l then
        match source_value (fun a => f a tt) l (sources g).[l] with Some b => b | None => true end
      else true else negb (f (neg l) tt)).
    set (f l := recursive true step l tt).
    assert (forall l, f l = step (fun a _ => f a) l tt) as E.
    { intros l. apply (recursive_eq true step). clear f l. intros f h l S []. unfold step.
      pose proof (neg_spec l). destruct (is_even l); [|now rewrite S by lia].
      destruct (sources g).[l]; trivial. cbn [source_value].
      destruct (precede a b c l) eqn:P; trivial. unfold precede in P. passed.
      now rewrite !S by now apply ltb_spec. }
    clearbody f. unshelve eexists (Build_valuation f _ _).
    - now rewrite E.
    - intros l. destruct (is_even l) eqn:P; [rewrite (E (neg l)) | rewrite (E l)]; unfold step.
      + now rewrite neg_parity, P, neg_neg.
      + now rewrite P, negb_involutive.
    - intros l b N S. cbn [truth] in *. rewrite E. unfold step. rewrite N.
      apply and_then in N as [-> _]. change (fun a => f a) with f. now rewrite S.
  Qed.

  Context `{valuation}.

  Lemma allocate_sound s table g g' : allocate s table g = Some g' -> follows g' ->
    follows g /\ forall b, source_value truth (next g) s = Some b -> truth (next g) = b.
  Proof.
    unfold allocate, follows. intros A G. passed. cbn [sources] in G. split.
    - intros l b N S. apply G; trivial. rewrite get_set_other; trivial.
      intros <-. now replace (sources g).[next g] with Unused in S.
    - intros b S. apply G; trivial. now rewrite get_set_same.
  Qed.

  Lemma share_sound kind a b c g l g' : share kind a b c g = Some (l, g') -> follows g' ->
    follows g /\ (precede a b c l = true -> truth l = gate_value kind (truth a) (truth b) (truth c)).
  Proof.
    unfold share. destruct (find _ _) eqn:N.
    - intros [= <- <-] G. split; trivial. intros P. apply find_some in N as [_ N]. unfold names in N.
      destruct (sources g).[i] as [| |k] eqn:S; passed. subst. apply G; trivial.
      rewrite S. cbn [source_value]. rewrite P. now destruct kind, k.
    - destruct (allocate _ _ _) eqn:A; [intros [= <- <-] G | discriminate].
      apply allocate_sound in A as [? A]; trivial. split; trivial.
      intros P. apply A. cbn [source_value]. now rewrite P.
  Qed.

  Definition equal_literals (l : literal) (m : option literal) : Prop :=
    match m with Some m => truth m = truth l | None => True end.

  Theorem build_sound merged {A} (c : circuit A) : forall g x g',
    build merged c g = Some (x, g') -> follows g' ->
    follows g /\ ((forall l, equal_literals l merged.[l]) -> yields c x).
  Proof.
    induction c as [A y|kind a b c|A B first IHf rest IHr]; intros g x g' E G; cbn [build yields] in *.
    - now injection E as <- <-.
    - destruct (share _ _ _ _ _) as [[l h]|] eqn:S; [|discriminate].
      destruct (precede a b c l) eqn:P; [injection E as <- <- | discriminate].
      apply share_sound in S as [? <-]; trivial. split; trivial.
      intros M. specialize (M l). now destruct merged.[l].
    - destruct (build merged first g) as [[y h]|] eqn:X; [|discriminate].
      apply IHr in E as [G1 ?]; trivial. apply IHf in X as [? ?]; eauto 6.
  Qed.

  Theorem inputs_sound term count : forall place g x g',
    inputs term place count g = Some (x, g') -> follows g' ->
    follows g /\ length x = count /\
    forall i, (i < count)%nat -> truth (nth i x F) = Z.testbit (term_value term) (place + Z.of_nat i).
  Proof.
    induction count as [|count IH]; intros place g x g' E G; cbn [inputs] in E.
    - injection E as <- <-. now repeat split.
    - destruct (allocate _ _ _) as [h|] eqn:A; [|discriminate].
      destruct (inputs _ _ _ h) as [[rest k]|] eqn:I; [injection E as <- <- | discriminate].
      apply IH in I as (G1 & <- & B); trivial. apply allocate_sound in A as [? A]; trivial.
      repeat split; trivial. intros [|i] L; cbn [nth].
      + rewrite Z.add_0_r. now apply A.
      + rewrite B by lia. f_equal. lia.
  Qed.
End Meaning.
