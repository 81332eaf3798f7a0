(** The terms of a certificate: a table of nodes, and the value of each. *)
From Tsbtor Require Export Tables Semantics Arithmetic Syntax Signature Axioms.
Local Open Scope Z_scope.

Record node := {
  node_kind : kind; node_p : Z; node_q : Z; node_operands : list int;
  node_width : Z;
  node_loose : Z (* above every loose de Bruijn index *) }.

(** [fuel] bounds the depth of a walk. It has no bearing on soundness. *)
Class terms := { node_at : int -> node; fuel : nat }.

Notation kind_of t := (node_kind (node_at t)).
Notation p_of t := (node_p (node_at t)).
Notation q_of t := (node_q (node_at t)).
Notation operands t := (node_operands (node_at t)).
Notation width t := (node_width (node_at t)).
Notation loose t := (node_loose (node_at t)).

(** The widths of an operator's operands and of its result. *)
Definition shape (k : kind) (p q : Z) : option (list Z * Z) :=
  match k with
  | Symbol => Some ([], p)
  | Constant => require (0 <=? q) &&& (q <? 2 ^ p); Some ([], p)
  | Bound => require 0 <=? q; Some ([], p)
  | Not => Some ([p], p)
  | And | Xor | Plus | Times | Udiv | Urem | Shl | Lshr | Ashr => Some ([p; p], p)
  | Equal | Ult | Slt => Some ([p; p], 1)
  | Ite => Some ([1; p; p], p)
  | Concat => Some ([p; q], p + q)
  | Extract => None
  | SignExtend => require 0 <=? q; Some ([p], p + q)
  | Select => Some ([array_width p q; p], q)
  | Store => Some ([array_width p q; p; q], array_width p q)
  | Lambda => Some ([q], array_width p q)
  | Every => Some ([array_width p 1], 1)
  | Diff => Some ([array_width p q; array_width p q], p)
  | Witness => Some ([array_width p 1], p)
  | Defined place =>
    do d <- nth_error definitions place; require 0 <? p; Some (operand_widths d p, result_width d p)
  end.

Definition well_sorted (k : kind) (p q : Z) (widths : list Z) (result : Z) : bool :=
  match k, widths with
  | Extract, [w] => (0 <=? q) &&& (p <? w) &&& (result =? p - q + 1)
  | _, _ =>
    match shape k p q with
    | Some (expected, w) => all2 Z.eqb expected widths &&& (result =? w)
    | None => false
    end
  end.

Definition loose_of (k : kind) (q : Z) (of_operands : list Z) : Z :=
  let inner := fold_right Z.max 0 of_operands in
  match k with Bound => q + 1 | Lambda => inner - 1 | _ => inner end.

Definition node_ok `{terms} (t : int) : bool :=
  let n := node_at t in
  forallb (fun a => a <? t)%uint63 (node_operands n) &&& (0 <? node_width n) &&&
  well_sorted (node_kind n) (node_p n) (node_q n)
    (map (fun a => width a) (node_operands n)) (node_width n) &&&
  (loose_of (node_kind n) (node_q n) (map (fun a => loose a) (node_operands n)) <=? node_loose n).

Class terms_ok `{terms} : Prop := nodes_ok : forall t, node_ok t = true.

(** The values of the symbols, and of the bound variables from the innermost outwards. *)
Definition environment := ((int -> Z) * list Z)%type.
Definition under (vs : list Z) (env : environment) : environment := (fst env, vs ++ snd env).

Definition value_step `{terms} (value : int -> environment -> Z) t (env : environment) : Z :=
  match kind_of t, operands t with
  | Symbol, _ => fst env t mod 2 ^ p_of t
  | Bound, _ => nth (Z.to_nat (q_of t)) (snd env) 0 mod 2 ^ p_of t
  | Lambda, [a] => lambda (p_of t) (q_of t) (fun v => value a (under [v] env))
  | k, args => apply_to meaning k (p_of t) (q_of t) (map (fun a => value a env) args)
  end.

Definition value `{terms} (env : environment) (t : int) : Z := recursive 0 value_step t env.
Arguments value : simpl never.
Definition holds `{terms} env t : Prop := value env t = 1.

(** The kinds whose value is a function of their operands' values. *)
Definition plain (k : kind) : bool :=
  match k with Symbol | Bound | Lambda => false | _ => true end.

Lemma all2_equal xs ys : all2 Z.eqb xs ys = true -> xs = ys.
Proof. revert ys. induction xs; intros [] H; cbn in H; passed; f_equal; auto. Qed.

Lemma defined_meaning place d p q xs : nth_error definitions place = Some d ->
  apply_to meaning (Defined place) p q xs = function d p (nth 0 xs 0) (nth 1 xs 0).
Proof.
  intros D%(map_nth_error function). apply (nth_error_nth _ _ (fun _ _ _ => 0)) in D.
  now rewrite <- D.
Qed.

Lemma definition_at place d : nth_error definitions place = Some d -> definition_holds d.
Proof. intros D%nth_error_In. revert d D. apply Forall_forall, definitions_hold. Qed.

Section Values.
  Context `{terms_ok}.

  Lemma operand_below t a : In a (operands t) -> to_Z a < to_Z t.
  Proof.
    pose proof (nodes_ok t) as N. unfold node_ok in N. passed. rewrite forallb_forall in *.
    intros. apply ltb_spec. auto.
  Qed.

  Lemma width_pos t : 0 < width t.
  Proof. pose proof (nodes_ok t) as N. unfold node_ok in N. now passed. Qed.

  Lemma sorted t :
    well_sorted (kind_of t) (p_of t) (q_of t) (map (fun a => width a) (operands t)) (width t) = true.
  Proof. pose proof (nodes_ok t) as N. unfold node_ok in N. now passed. Qed.

  Lemma value_eq env t : value env t = value_step (fun a env => value env a) t env.
  Proof.
    apply recursive_eq. clear env t. intros f g t E env.
    assert (forall a env, In a (operands t) -> f a env = g a env) as A by auto using operand_below.
    unfold value_step. rewrite (map_ext_in (fun a => f a env) (fun a => g a env)) by auto.
    destruct (kind_of t); trivial. destruct (operands t) as [|a []]; trivial.
    apply lambda_ext. cbn in A. auto.
  Qed.

  Lemma value_plain env t : plain (kind_of t) = true ->
    value env t = apply_to meaning (kind_of t) (p_of t) (q_of t) (map (value env) (operands t)).
  Proof. rewrite value_eq. unfold value_step. now destruct (kind_of t). Qed.

  Lemma lambda_node t : kind_of t = Lambda -> exists a, operands t = [a] /\ width a = q_of t /\
    forall env, value env t = lambda (p_of t) (q_of t) (fun v => value (under [v] env) a).
  Proof.
    intros K. pose proof (sorted t) as S. rewrite K in S.
    destruct (operands t) as [|a []] eqn:A; cbn in S; passed. exists a. repeat split; auto.
    intros. rewrite value_eq. unfold value_step. now rewrite K, A.
  Qed.

  Lemma term_induction (P : int -> Prop) :
    (forall t, (forall a, In a (operands t) -> P a) -> P t) -> forall t, P t.
  Proof. intros S. apply key_induction. auto using operand_below. Qed.

  Lemma defined_node t place : kind_of t = Defined place -> exists d,
    nth_error definitions place = Some d /\ 0 < p_of t /\
    operand_widths d (p_of t) = map (fun a => width a) (operands t) /\
    width t = result_width d (p_of t).
  Proof.
    intros K. pose proof (sorted t) as S. rewrite K in S. unfold well_sorted, shape in S.
    destruct (nth_error _ _) as [d|]; [|discriminate]. exists d.
    destruct (0 <? _) eqn:P; passed. auto using all2_equal.
  Qed.

  Lemma operands_fit env l : (forall a, In a l -> fits (width a) (value env a)) ->
    Forall2 fits (map (fun a => width a) l) (map (value env) l).
  Proof. induction l; cbn [map]; constructor; auto with datatypes. Qed.

  Theorem value_fits env t : fits (width t) (value env t).
  Proof.
    induction t as [t IH] using term_induction. apply operands_fit in IH.
    pose proof (sorted t) as S. pose proof (width_pos t) as W.
    destruct (kind_of t) eqn:K.
    27: {
      destruct (defined_node _ _ K) as (d & D & P & A & ->). rewrite <- A in IH.
      rewrite value_plain, K, (defined_meaning _ d) by now rewrite ?K.
      now apply (definition_at _ _ D). }
    all: rewrite value_eq; unfold value_step; rewrite K; cbn [well_sorted shape] in S.
    2: destruct ((0 <=? q_of t) &&& (q_of t <? 2 ^ p_of t)) eqn:? in S.
    4,21: destruct (0 <=? q_of t) in S.
    all: try discriminate S.
    all: destruct (operands t) as [|a [|b [|c []]]]; cbn [map all2] in S, IH; passed.
    all: repeat match goal with H : Forall2 _ (_ :: _) _ |- _ => inversion_clear H end.
    all: repeat match goal with H : _ = width _ |- _ => rewrite <- H in *; clear H end.
    all: match goal with H : width _ = _ |- _ => rewrite H in * end.
    all: cbv [apply_to meaning meaning_with interpret map nth]; auto with fits.
    - now split.
    - eapply fits_lambda, fits_width. eassumption.
    - eapply fits_lambda, fits_width. eassumption.
    - apply fits_bool.
    - now apply fits_least.
    - now apply fits_least.
  Qed.

  Lemma value_mod env t : value env t mod 2 ^ width t = value env t.
  Proof. apply Z.mod_small, value_fits. Qed.

  Lemma max_bound (f : int -> Z) l a : In a l -> f a <= fold_right Z.max 0 (map f l).
  Proof. induction l; cbn; [easy | intros [->|I%IHl]; lia]. Qed.

  Lemma value_closed symbols t : forall vs outer outer', loose t <= Z.of_nat (length vs) ->
    value (symbols, vs ++ outer) t = value (symbols, vs ++ outer') t.
  Proof.
    induction t as [t IH] using term_induction. intros vs outer outer' L.
    pose proof (nodes_ok t) as N. apply and_then in N as [_ N%Z.leb_le]. unfold loose_of in N.
    pose proof (max_bound (fun a => loose a) (operands t)) as M. cbn beta in M.
    destruct (plain (kind_of t)) eqn:P.
    - rewrite !(value_plain _ t P). f_equal. apply map_ext_in. intros a A. apply IH; trivial.
      apply M in A. eapply Z.le_trans, L. eapply Z.le_trans, N. now destruct (kind_of t).
    - destruct (kind_of t) eqn:K; try discriminate.
      + rewrite !(value_eq _ t). unfold value_step. now rewrite K.
      + pose proof (sorted t) as S. rewrite !(value_eq _ t). unfold value_step. rewrite K in *.
        cbn in S. destruct (Z.leb_spec 0 (q_of t)); passed. cbn [snd]. now rewrite !app_nth1 by lia.
      + destruct (lambda_node t K) as (a & A & _ & V). rewrite !V. apply lambda_ext. intros v _.
        assert (In a (operands t)) as I by (rewrite A; now left).
        apply (IH a I (v :: vs)). apply M in I. cbn [length]. lia.
  Qed.

  Lemma value_under env vs t : loose t <= 0 -> value (under vs env) t = value env t.
  Proof. destruct env. exact (value_closed _ t [] _ _). Qed.
End Values.

Definition has_operator `{terms} (t : int) (k : kind) (p q : Z) : bool :=
  let n := node_at t in
  (if kind_eq_dec (node_kind n) k then true else false) &&& (node_p n =? p) &&& (node_q n =? q).

Definition same_operator `{terms} (t u : int) : bool := has_operator u (kind_of t) (p_of t) (q_of t).

Lemma has_operator_sound `{terms} t k p q :
  has_operator t k p q = true -> kind_of t = k /\ p_of t = p /\ q_of t = q.
Proof. unfold has_operator. intros. passed. auto. Qed.

(** Given the kind and operands of [t], adds the equations for its widths and its value in [env]. *)
Ltac open_node env t :=
  let S := fresh "S" in let V := fresh "V" in
  pose proof (sorted t) as S; pose proof (value_eq env t) as V; unfold value_step in V;
  match goal with K : kind_of t = _ |- _ => rewrite K in S, V end;
  try match goal with A : operands t = _ |- _ => rewrite A in S, V end;
  cbv [apply_to meaning meaning_with interpret map nth] in V;
  cbn [well_sorted shape map all2] in S;
  try match type of S with
      | match (if ?c then _ else _) with _ => _ end = _ => destruct c eqn:?; cbn [all2] in S
      end;
  passed.
