(** Checks that one term is another with terms in place of its variables. *)
From Tsbtor Require Import Terms.
Local Open Scope Z_scope.

(** For a term, the depths and counterparts with which it has been matched. *)
Definition memo := dictionary (list (nat * int)).

Definition recalled {A} (key : int) (d : dictionary (list A)) : list A :=
  match lookup key d with Some l => l | None => [] end.

Lemma recalled_all {A} (P : int -> A -> Prop) key d :
  entries (fun k => Forall (P k)) d -> Forall (P key) (recalled key d).
Proof. unfold recalled. destruct (lookup key d) eqn:E; auto. Qed.

Section Walk.
  Context `{terms_ok}.

  (** Decides the pairs at which the walk stops, given the number of lambdas above them. *)
  Variable leaf : nat -> int -> int -> bool.

  Fixpoint walk_all (walk : int -> int -> memo -> option memo) ts us seen : option memo :=
    match ts, us with
    | [], [] => Some seen
    | t :: ts, u :: us => do seen <- walk t u seen; walk_all walk ts us seen
    | _, _ => None
    end.

  Fixpoint walk (fuel depth : nat) (t u : int) (seen : memo) : option memo :=
    match fuel with
    | O => None
    | S fuel =>
      let earlier := recalled t seen in
      if existsb (fun '(d, v) => (v == u) &&& Nat.eqb d depth) earlier then Some seen else
      do seen <-
        if leaf depth t u then Some seen else
        require same_operator t u;
        if plain (kind_of t) then walk_all (walk fuel depth) (operands t) (operands u) seen else
        require kind_eq_dec (kind_of t) Lambda;
        walk_all (walk fuel (S depth)) (operands t) (operands u) seen;
      Some (insert t ((depth, u) :: earlier) seen)
    end.

  Definition matched (t u : int) : bool := if walk fuel 0 t u Empty then true else false.

  Variables left right : environment.

  Definition agree (depth : nat) (t u : int) : Prop :=
    forall vs, length vs = depth -> object_of (under vs left) t =~ object_of (under vs right) u.

  Hypothesis leaf_sound : forall depth t u, leaf depth t u = true -> agree depth t u.

  Let good : memo -> Prop := entries (fun t => Forall (fun '(depth, u) => agree depth t u)).

  Lemma walk_sound n : forall depth t u seen seen',
    walk n depth t u seen = Some seen' -> good seen -> good seen' /\ agree depth t u.
  Proof.
    induction n as [|n IH]; intros depth t u seen seen' W G; [discriminate|].
    assert (forall d ts us s s', walk_all (walk n d) ts us s = Some s' -> good s ->
      good s' /\ Forall2 (agree d) ts us) as All.
    { induction ts as [|a ts IHts]; intros [|b us] s s' A S; cbn in A; passed; auto.
      edestruct IH; eauto. edestruct IHts; eauto. }
    pose proof (recalled_all _ t _ G) as R. cbn [walk] in W.
    destruct (existsb _ _) eqn:X.
    { apply existsb_exists in X as ([d v] & I & X). rewrite Forall_forall in R. apply R in I.
      passed. subst. split; trivial. now replace depth with d by now apply Nat.eqb_eq. }
    destruct (if leaf depth t u then _ else _) as [s|] eqn:B; [injection W as <- | discriminate].
    enough (good s /\ agree depth t u) as [] by (split; [apply entries_insert|]; auto).
    destruct (leaf depth t u) eqn:L; [passed; auto|].
    destruct (same_operator t u) eqn:O; [|discriminate]. apply same_operator_sound in O as (K & P & Q & Sort).
    destruct (plain (kind_of t)) eqn:Plain; [|destruct (kind_eq_dec _ _) as [Kt|]; [|discriminate]];
      apply All in B as [S F]; trivial; split; trivial; intros vs V.
    - rewrite (object_plain _ t), (object_plain _ u), K, P, Q by congruence. apply act_alike.
      clear - F V. induction F; constructor; auto.
    - destruct (lambda_node t Kt) as (a & A & _ & ->), (lambda_node u (eq_trans K Kt)) as (b & B & _ & ->).
      rewrite P, Q, Sort. apply abstraction_ext. intros v. rewrite A, B in F. inversion_clear F as [|? ? ? ? E].
      apply (E (v :: vs)). cbn. congruence.
  Qed.

  Lemma matched_sound t u : matched t u = true -> object_of left t =~ object_of right u.
  Proof.
    unfold matched. destruct (walk _ _ _ _ _) eqn:W; [intros _ | discriminate].
    apply walk_sound in W as [_ A]; [|apply entries_empty].
    specialize (A [] eq_refl). now destruct left, right.
  Qed.
End Walk.

Fixpoint replacement (t : int) (pairs : list (int * int)) : option int :=
  match pairs with [] => None | (x, u) :: pairs => if x == t then Some u else replacement t pairs end.

Section Substitution.
  Context `{terms_ok}.

  Definition unchanged (depth : nat) (t u : int) : bool := (t == u) &&& (loose t <=? Z.of_nat depth).

  Lemma unchanged_sound symbols outer outer' depth t u :
    unchanged depth t u = true -> agree (symbols, outer) (symbols, outer') depth t u.
  Proof. unfold unchanged. intros U vs <-. passed. subst u. now apply object_closed. Qed.

  Definition index_of (t : int) : option nat :=
    match kind_of t with Bound => Some (Z.to_nat (q_of t)) | _ => None end.

  Definition is_bound (t : int) (index : nat) (s : sort) : bool :=
    has_operator t Bound 0 (Z.of_nat index) &&& same_sort (sort_of t) s.

  Lemma index_of_sound env t i :
    index_of t = Some i -> object_of env t =~ cast (sort_of t) (nth i (snd env) (Number 0)).
  Proof. unfold index_of. intros. passed. now apply object_bound. Qed.

  Lemma is_bound_sound env t i s :
    is_bound t i s = true -> object_of env t =~ cast s (nth i (snd env) (Number 0)).
  Proof.
    intros [(K & _ & Q)%has_operator_sound <-%same_sort_sound]%and_then. apply index_of_sound.
    unfold index_of. now rewrite K, Q, Nat2Z.id.
  Qed.

  Local Ltac same_place := apply cast_respects, eq_subrelation; [exact _ | f_equal; lia].

  (** [u] is [t] moved under [amount] more lambdas. *)
  Definition shifted (amount : nat) (t u : int) : bool :=
    Nat.eqb amount 0 &&& (t == u) |||
    matched (fun depth t u =>
      unchanged depth t u |||
      match index_of t with
      | Some i => Nat.leb depth i &&& is_bound u (i + amount) (sort_of t)
      | None => false
      end) t u.

  Lemma shifted_sound env vs t u :
    shifted (length vs) t u = true -> object_of env t =~ object_of (under vs env) u.
  Proof.
    destruct env as [symbols outer]. intros [S|S]%or_else.
    - passed. subst. now destruct vs.
    - revert S. apply matched_sound. clear t u. intros depth t u [U|B]%or_else.
      + now apply unchanged_sound.
      + destruct (index_of t) as [i|] eqn:I; [|discriminate]. apply and_then in B as [L%Nat.leb_le B].
        intros ws <-. rewrite (index_of_sound _ _ _ I), (is_bound_sound _ _ _ _ B). cbn [under snd].
        rewrite !app_nth2 by lia. same_place.
  Qed.

  Definition stands_for (depth : nat) (variable argument u : int) : bool :=
    same_sort (sort_of argument) (sort_of variable) &&& shifted depth argument u.

  Lemma stands_for_sound env vs t a u : stands_for (length vs) t a u = true ->
    cast (sort_of t) (object_of env a) =~ object_of (under vs env) u.
  Proof. intros [<-%same_sort_sound S]%and_then. rewrite object_sorted. now apply shifted_sound. Qed.

  (** [u] is [t] with [arguments] for its loose variables, from index 0 up. *)
  Definition applied (arguments : list int) : int -> int -> bool :=
    matched (fun depth t u =>
      unchanged depth t u |||
      match index_of t with
      | Some i =>
        Nat.leb depth i &&&
        match nth_error arguments (i - depth) with
        | Some a => stands_for depth t a u
        | None => is_bound u (i - length arguments) (sort_of t)
        end
      | None => false
      end).

  Lemma applied_sound env arguments t u : applied arguments t u = true ->
    object_of (under (map (object_of env) arguments) env) t =~ object_of env u.
  Proof.
    apply matched_sound. clear t u. intros depth t u [U|B]%or_else.
    { destruct env. now apply unchanged_sound. }
    destruct (index_of t) as [i|] eqn:I; [|discriminate]. apply and_then in B as [L%Nat.leb_le B].
    intros vs <-. rewrite (index_of_sound _ _ _ I). cbn [under snd]. rewrite app_nth2 by lia.
    destruct (nth_error _ _) as [a|] eqn:N.
    - rewrite <- (stands_for_sound _ _ _ _ _ B). apply (map_nth_error (object_of env)) in N.
      rewrite app_nth1, (nth_error_nth _ _ _ N); [reflexivity|]. apply nth_error_Some. congruence.
    - apply nth_error_None in N. rewrite (is_bound_sound _ _ _ _ B). cbn [under snd].
      rewrite !app_nth2; rewrite ?map_length; try lia. same_place.
  Qed.

  (** [u] is [t] with each symbol of [pairs] replaced. *)
  Definition instantiated (pairs : list (int * int)) : int -> int -> bool :=
    matched (fun depth t u =>
      match kind_of t with
      | Symbol => match replacement t pairs with Some a => stands_for depth t a u | None => t == u end
      | Bound => t == u
      | _ => false
      end).

  Definition assigning (pairs : list (int * int)) (env : environment) : environment :=
    (fun t => match replacement t pairs with Some a => object_of env a | None => fst env t end, snd env).

  Lemma instantiated_sound env pairs t u :
    instantiated pairs t u = true -> holds (assigning pairs env) t <-> holds env u.
  Proof.
    intros I. apply is_true_respects. revert I.
    apply matched_sound. clear t u. intros depth t u L vs <-. destruct (kind_of t) eqn:K; try discriminate.
    - rewrite (object_symbol _ t K). cbn [assigning under fst snd].
      destruct (replacement t pairs); [now apply stands_for_sound|]. passed. subst u. now rewrite object_symbol.
    - passed. subst u. now rewrite !object_bound.
  Qed.
End Substitution.
