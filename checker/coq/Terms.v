(** The terms of a certificate: a table of nodes, and the value of each.

    [object_of] gives the value of a term of any sort. Most of the checker deals in numbers, and uses
    only [value], which is the number in that object. *)
From Tsbtor Require Export Tables Semantics Theories Arithmetic Syntax Domain Signature Axioms Sorting.
Local Open Scope Z_scope.

Record node := {
  node_kind : kind; node_p : Z; node_q : Z; node_operands : list int;
  node_sort : sort;
  node_loose : Z (* above every loose de Bruijn index *) }.

(** [fuel] bounds the depth of a walk. It has no bearing on soundness. *)
Class terms := { node_at : int -> node; fuel : nat; classical : bool }.

Notation kind_of t := (node_kind (node_at t)).
Notation p_of t := (node_p (node_at t)).
Notation q_of t := (node_q (node_at t)).
Notation operands t := (node_operands (node_at t)).
Notation sort_of t := (node_sort (node_at t)).
Notation width t := (width_of (sort_of t)).
Notation loose t := (node_loose (node_at t)).

Definition lambda_sorted `{terms} (p q : Z) (own body : sort) : bool :=
  match own with
  | Map i e => decided classical i &&& same_sort body e
  | _ => (0 <? p) &&& (0 <? q) &&& (width_of body =? q) &&& (width_of own =? array_width p q)
  end.

Definition node_sorted `{terms} (t : int) : bool :=
  let (k, p, q, args, own, _) := node_at t in
  match k with
  | Symbol => true
  | Bound => 0 <=? q
  | Lambda => match args with [a] => lambda_sorted p q own (sort_of a) | _ => false end
  | Sorted f i e =>
    supported classical f i e &&& all2 same_sort (operand_sorts f i e) (map (fun a => sort_of a) args) &&&
    same_sort own (result_sort f i e)
  | _ =>
    let widths := map (fun a => width a) args in
    forallb (Z.leb (least_width k)) (width_of own :: widths) &&& well_sorted k p q widths (width_of own)
  end.

Definition loose_of (k : kind) (q : Z) (of_operands : list Z) : Z :=
  let inner := fold_right Z.max 0 of_operands in
  match k with Bound => q + 1 | Lambda => inner - 1 | _ => inner end.

Definition node_ok `{terms} (t : int) : bool :=
  let n := node_at t in
  forallb (fun a => a <? t)%uint63 (node_operands n) &&& node_sorted t &&&
  (loose_of (node_kind n) (node_q n) (map (fun a => loose a) (node_operands n)) <=? node_loose n).

Class terms_ok {the_terms : terms} {the_world : world} : Prop := {
  nodes_ok : forall t, node_ok t = true;
  laws : lawful classical }.

Section Definitions.
  Context `{terms} `{world}.

  (** The values of the symbols, and of the bound variables from the innermost outwards. *)
  Definition environment := ((int -> object) * list object)%type.
  Definition under (vs : list object) (env : environment) : environment := (fst env, vs ++ snd env).

  Definition at_place (n : nat) (vs : list object) : object := nth n vs (Number 0).

  Definition act (k : kind) (p q : Z) (vs : list object) : object :=
    match k with
    | Sorted f i e => operate f i e (at_place 0 vs) (at_place 1 vs) (at_place 2 vs)
    | _ => Number (apply_to meaning k p q (map number vs))
    end.

  Definition object_step (object_of : int -> environment -> object) t (env : environment) : object :=
    match kind_of t, operands t with
    | Symbol, _ => cast (sort_of t) (fst env t)
    | Bound, _ => cast (sort_of t) (at_place (Z.to_nat (q_of t)) (snd env))
    | Lambda, [a] => abstraction (sort_of t) (p_of t) (q_of t) (fun v => object_of a (under [v] env))
    | k, args => act k (p_of t) (q_of t) (map (fun a => object_of a env) args)
    end.

  (** [height] is above the term's number. It only makes the recursion structural. *)
  Fixpoint unrolled (height : nat) : int -> environment -> object :=
    match height with O => fun _ _ => Number 0 | S height => object_step (unrolled height) end.

  Definition object_of (env : environment) (t : int) : object := unrolled (S (Z.to_nat (to_Z t))) t env.
  Definition value (env : environment) (t : int) : Z := number (object_of env t).
  Definition holds env t : Prop := is_true (object_of env t).
End Definitions.

Arguments object_of : simpl never.
Arguments value : simpl never.

Lemma numbers_sort s : 0 <= width_of s -> s = Numbers (width_of s).
Proof. now destruct s. Qed.

Lemma at_place_alike `{world} n us vs : Forall2 alike us vs -> at_place n us =~ at_place n vs.
Proof. intros F. revert n. induction F; intros []; try easy. apply IHF. Qed.

Lemma Forall2_of {A B C} (R : B -> C -> Prop) (f : A -> B) (g : A -> C) l :
  (forall a, In a l -> R (f a) (g a)) -> Forall2 R (map f l) (map g l).
Proof. induction l; cbn [map]; constructor; auto with datatypes. Qed.

Section Values.
  Context `{terms_ok}.

  Lemma operand_below t a : In a (operands t) -> to_Z a < to_Z t.
  Proof.
    pose proof (nodes_ok t) as N. unfold node_ok in N. passed. rewrite forallb_forall in *.
    intros. apply ltb_spec. auto.
  Qed.

  Lemma term_induction (P : int -> Prop) :
    (forall t, (forall a, In a (operands t) -> P a) -> P t) -> forall t, P t.
  Proof. intros S. apply key_induction. auto using operand_below. Qed.

  (** * What is known of a node of each kind *)

  Local Ltac check_of t :=
    pose proof (nodes_ok t) as N; apply and_then in N as [[_ N]%and_then _];
    unfold node_sorted in N; destruct (node_at t) as [k p q args own ?];
      cbn [node_kind node_p node_q node_operands node_sort].

  Lemma numeric_node t : numeric (kind_of t) = true ->
    Forall (Z.le (least_width (kind_of t))) (width t :: map (fun a => width a) (operands t)) /\
    well_sorted (kind_of t) (p_of t) (q_of t) (map (fun a => width a) (operands t)) (width t) = true.
  Proof.
    check_of t. intros K. destruct k; try discriminate K; apply and_then in N as [L S]; split; trivial.
    all: rewrite forallb_forall in L; apply Forall_forall; intros; now apply Z.leb_le, L.
  Qed.

  Lemma sorted_node t f i e : kind_of t = Sorted f i e -> supported classical f i e = true /\
    map (fun a => sort_of a) (operands t) = operand_sorts f i e /\ sort_of t = result_sort f i e.
  Proof.
    check_of t. intros ->. apply and_then in N as [[? ?%same_sorts_sound]%and_then ?%same_sort_sound]. auto.
  Qed.

  Lemma lambda_checked t : kind_of t = Lambda ->
    exists a, operands t = [a] /\ lambda_sorted (p_of t) (q_of t) (sort_of t) (sort_of a) = true.
  Proof. check_of t. intros ->. destruct args as [|a []]; try discriminate. eauto. Qed.

  Lemma bound_checked t : kind_of t = Bound -> 0 <= q_of t.
  Proof. check_of t. intros ->. now apply Z.leb_le. Qed.

  (** * The equations for values *)

  Lemma act_alike t us vs : Forall2 alike us vs ->
    act (kind_of t) (p_of t) (q_of t) us =~ act (kind_of t) (p_of t) (q_of t) vs.
  Proof.
    intros F. assert (map number us = map number vs) as E by (induction F as [|? ? ? ? []]; cbn; congruence).
    unfold act. rewrite E. destruct (kind_of t) eqn:K; try reflexivity.
    apply (operate_respects _ laws); auto using at_place_alike. apply (sorted_node _ _ _ _ K).
  Qed.

  Lemma object_eq env t : object_of env t =~ object_step (fun a env => object_of env a) t env.
  Proof.
    enough (forall n env, to_Z t < Z.of_nat n ->
      unrolled n t env =~ object_step (fun a env => object_of env a) t env)
      as E by (apply E; lia).
    clear env. induction t as [t IH] using term_induction. pose proof (to_Z_bounded t).
    intros [|n] env N; [lia|]. cbn [unrolled].
    assert (forall a env, In a (operands t) -> unrolled n a env =~ object_of env a) as A.
    { intros a ? I. pose proof (operand_below _ _ I). unfold object_of. rewrite !IH by (trivial; lia).
      reflexivity. }
    pose proof (act_alike t _ _ (Forall2_of _ _ _ _ (fun a => A a env))) as Act. unfold object_step.
    destruct (kind_of t); try exact Act; try reflexivity. destruct (operands t) as [|a []]; try exact Act.
    apply abstraction_ext. cbn in A. auto.
  Qed.

  Lemma object_plain env t : plain (kind_of t) = true ->
    object_of env t =~ act (kind_of t) (p_of t) (q_of t) (map (object_of env) (operands t)).
  Proof. intros P. rewrite object_eq. unfold object_step. now destruct (kind_of t). Qed.

  Lemma object_symbol env t : kind_of t = Symbol -> object_of env t =~ cast (sort_of t) (fst env t).
  Proof. intros K. rewrite object_eq. unfold object_step. now rewrite K. Qed.

  Lemma object_bound env t : kind_of t = Bound ->
    object_of env t =~ cast (sort_of t) (at_place (Z.to_nat (q_of t)) (snd env)).
  Proof. intros K. rewrite object_eq. unfold object_step. now rewrite K. Qed.

  Lemma lambda_node t : kind_of t = Lambda -> exists a, operands t = [a] /\
    lambda_sorted (p_of t) (q_of t) (sort_of t) (sort_of a) = true /\ forall env,
    object_of env t =~ abstraction (sort_of t) (p_of t) (q_of t) (fun v => object_of (under [v] env) a).
  Proof.
    intros K. destruct (lambda_checked t K) as (a & A & S). exists a. do 2 (split; trivial).
    intros. rewrite object_eq. unfold object_step. now rewrite K, A.
  Qed.

  Lemma value_plain env t : numeric (kind_of t) = true ->
    value env t = apply_to meaning (kind_of t) (p_of t) (q_of t) (map (value env) (operands t)).
  Proof.
    intros K. unfold value. rewrite object_plain, <- (map_map (object_of env) number)
      by now destruct (kind_of t).
    now destruct (kind_of t).
  Qed.

  (** * Each value is of its term's sort *)

  Lemma cast_number w x : cast (Numbers w) (Number x) =~ Number x <-> ranged w x.
  Proof.
    unfold cast. cbn. split; [intros [E _]; cbn in E; rewrite <- E; apply ranged_reduced|].
    intros R. now rewrite reduced_ranged.
  Qed.

  Lemma sorted_ranged s v : cast s v =~ v -> ranged (width_of s) (number v).
  Proof. destruct s; try easy. intros <-. apply ranged_reduced. Qed.

  Theorem object_sorted t : forall env, cast (sort_of t) (object_of env t) =~ object_of env t.
  Proof.
    induction t as [t IH] using term_induction. intros env. destruct (numeric (kind_of t)) eqn:K.
    { destruct (numeric_node t K) as [[W L]%Forall_cons_iff S].
      rewrite (numbers_sort (sort_of t)) by (destruct (kind_of t); cbn in W; lia).
      rewrite object_plain by now destruct (kind_of t).
      apply (meaning_ranged _ _ _ _ _ (map number (map (object_of env) (operands t)))), cast_number in S;
        trivial.
      - now destruct (kind_of t).
      - rewrite map_map. apply Forall2_of. auto using sorted_ranged. }
    destruct (kind_of t) eqn:E; try discriminate K.
    - rewrite object_symbol by trivial. apply cast_put.
    - rewrite object_bound by trivial. apply cast_put.
    - destruct (lambda_node t E) as (a & _ & S & ->). unfold lambda_sorted in S.
      destruct (sort_of t); [| |apply cast_put|]; cbn [width_of] in S; passed.
      2,3: pose proof (array_width_pos (p_of t) (q_of t)); lia.
      subst. apply cast_number. intros _. apply fits_lambda. lia.
    - rewrite object_plain, E by now rewrite E. destruct (sorted_node _ _ _ _ E) as (_ & _ & ->).
      apply cast_put.
  Qed.

  Lemma value_ranged env t : ranged (width t) (value env t).
  Proof. apply sorted_ranged, object_sorted. Qed.

  Lemma operands_ranged env l : Forall2 ranged (map (fun a => width a) l) (map (value env) l).
  Proof. apply Forall2_of. auto using value_ranged. Qed.

  Lemma object_number env t : 0 <= width t -> object_of env t =~ Number (value env t).
  Proof.
    intros W. rewrite <- object_sorted, (numbers_sort _ W). unfold cast. cbn [put get].
    now rewrite reduced_ranged by apply value_ranged.
  Qed.

  Lemma holds_value env t : 0 <= width t -> holds env t <-> value env t = 1.
  Proof. intros W. unfold holds. now rewrite object_number, is_true_number. Qed.

  Lemma numeric_width t : numeric (kind_of t) = true -> 0 <= width t.
  Proof. intros [W%Forall_inv _]%numeric_node. destruct (kind_of t); cbn in W; lia. Qed.

  (** * A value depends only on the term's loose variables *)

  Lemma max_bound (f : int -> Z) l a : In a l -> f a <= fold_right Z.max 0 (map f l).
  Proof. induction l; cbn; [easy | intros [->|I%IHl]; lia]. Qed.

  Lemma object_depends symbols t : forall us vs,
    (forall n, Z.of_nat n < loose t -> at_place n us =~ at_place n vs) ->
    object_of (symbols, us) t =~ object_of (symbols, vs) t.
  Proof.
    induction t as [t IH] using term_induction. intros us vs L.
    pose proof (nodes_ok t) as N. apply and_then in N as [_ N%Z.leb_le]. unfold loose_of in N.
    pose proof (max_bound (fun a => loose a) (operands t)) as M. cbn beta in M.
    destruct (plain (kind_of t)) eqn:P.
    - rewrite !(object_plain _ t P). apply act_alike, Forall2_of. intros a A. apply IH; trivial.
      intros n B. apply L. apply M in A. destruct (kind_of t); try discriminate P; lia.
    - destruct (kind_of t) eqn:K; try discriminate.
      + now rewrite !object_symbol.
      + pose proof (bound_checked t K). rewrite !object_bound by trivial. apply cast_respects, L. lia.
      + destruct (lambda_node t K) as (a & A & _ & V). rewrite !V. apply abstraction_ext. intros v.
        assert (In a (operands t)) as I by (rewrite A; now left).
        apply (IH a I). apply M in I. intros [|n] B; [reflexivity | apply L; lia].
  Qed.

  Lemma object_closed symbols t vs outer outer' : loose t <= Z.of_nat (length vs) ->
    object_of (symbols, vs ++ outer) t =~ object_of (symbols, vs ++ outer') t.
  Proof. intros L. apply object_depends. intros. unfold at_place. now rewrite !app_nth1 by lia. Qed.

  Lemma holds_under env vs t : loose t <= 0 -> holds (under vs env) t <-> holds env t.
  Proof. destruct env. intros. now apply is_true_respects, (object_closed _ t []). Qed.

  Lemma object_under env u v t : u =~ v -> object_of (under [u] env) t =~ object_of (under [v] env) t.
  Proof. intros E. apply object_depends. now intros []. Qed.
End Values.

Definition has_operator `{terms} (t : int) (k : kind) (p q : Z) : bool :=
  let n := node_at t in
  (if kind_eq_dec (node_kind n) k then true else false) &&& (node_p n =? p) &&& (node_q n =? q).

Definition same_operator `{terms} (t u : int) : bool :=
  has_operator u (kind_of t) (p_of t) (q_of t) &&& same_sort (sort_of u) (sort_of t).

Lemma has_operator_sound `{terms} t k p q :
  has_operator t k p q = true -> kind_of t = k /\ p_of t = p /\ q_of t = q.
Proof. unfold has_operator. intros. passed. auto. Qed.

Lemma same_operator_sound `{terms} t u : same_operator t u = true ->
  kind_of u = kind_of t /\ p_of u = p_of t /\ q_of u = q_of t /\ sort_of u = sort_of t.
Proof. intros [?%has_operator_sound ?%same_sort_sound]%and_then. tauto. Qed.

(** Given the kind and operands of [t], an operator on numbers, adds the equations for its widths and
    its value in [env]. *)
Ltac open_node env t :=
  let L := fresh "L" in let S := fresh "S" in let V := fresh "V" in
  match goal with K : kind_of t = _ |- _ =>
    destruct (numeric_node t (f_equal numeric K)) as [L S];
    pose proof (value_plain env t (f_equal numeric K)) as V; rewrite K in L, S, V
  end;
  try match goal with A : operands t = _ |- _ => rewrite A in L, S, V end;
  cbv [apply_to meaning meaning_with interpret map nth] in V;
  cbn [well_sorted shape map all2 least_width] in L, S;
  repeat (apply Forall_cons_iff in L as [? L]);
  try match type of S with
      | match (if ?c then _ else _) with _ => _ end = _ => destruct c eqn:?; cbn [all2] in S
      end;
  passed.
