(** Which operators on numbers are well sorted, and that each gives a value within its width. *)
From Tsbtor Require Import Tables Semantics Theories Arithmetic Syntax Domain Signature Axioms.
Local Open Scope Z_scope.

(** The kinds whose value is a function of their operands' values. *)
Definition plain (k : kind) : bool :=
  match k with Symbol | Bound | Lambda => false | _ => true end.

(** Those of them that take numbers and give a number. *)
Definition numeric (k : kind) : bool :=
  match k with Symbol | Bound | Lambda | Sorted _ _ _ => false | _ => true end.

(** The width 0 stands for the integers, which only some operators take or give. *)
Definition least_width (k : kind) : Z :=
  match k with
  | Equal | Ite | Numeral | IntPlus | IntTimes | AtMost | IntDiv | IntMod | ToInteger | ToVector => 0
  | _ => 1
  end.

(** The widths of an operator's operands and of its result. *)
Definition shape (k : kind) (p q : Z) : option (list Z * Z) :=
  match k with
  | Symbol | Bound | Lambda | Sorted _ _ _ => None
  | Constant => require (0 <=? q) &&& (q <? 2 ^ p); Some ([], p)
  | Not => Some ([p], p)
  | And | Xor | Plus | Times | Udiv | Urem | Shl | Lshr | Ashr => Some ([p; p], p)
  | Equal | Ult | Slt => Some ([p; p], 1)
  | Ite => Some ([1; p; p], p)
  | Concat => Some ([p; q], p + q)
  | Extract => None
  | SignExtend => require 0 <=? q; Some ([p], p + q)
  | Select => Some ([array_width p q; p], q)
  | Store => Some ([array_width p q; p; q], array_width p q)
  | Every => Some ([array_width p 1], 1)
  | Diff => Some ([array_width p q; array_width p q], p)
  | Witness => Some ([array_width p 1], p)
  | Defined place =>
    do d <- nth_error definitions place; require 0 <? p; Some (operand_widths d p, result_width d p)
  | Numeral => Some ([], 0)
  | IntPlus | IntTimes | IntDiv | IntMod => Some ([0; 0], 0)
  | AtMost => Some ([0; 0], 1)
  | ToInteger => Some ([p], 0)
  | ToVector => Some ([0], p)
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

Lemma defined_sorted place p q widths w : well_sorted (Defined place) p q widths w = true -> exists d,
  nth_error definitions place = Some d /\ 0 < p /\ operand_widths d p = widths /\ w = result_width d p.
Proof.
  unfold well_sorted, shape. destruct (nth_error _ _) as [d|]; [|discriminate]. exists d.
  destruct (0 <? _) eqn:P; passed. auto using all2_equal.
Qed.

Lemma all_fit widths xs : Forall (Z.le 1) widths -> Forall2 ranged widths xs -> Forall2 fits widths xs.
Proof.
  intros W R. induction R as [|w x ? ? X]; constructor; apply Forall_cons_iff in W as []; auto.
  apply X. lia.
Qed.

Local Ltac each_operand widths S :=
  destruct widths as [|a [|b [|c []]]]; cbn [all2] in S; passed;
  repeat match goal with H : Forall2 _ (_ :: _) _ |- _ => inversion_clear H end;
  subst; cbv [apply_to meaning meaning_with interpret nth].

Theorem meaning_ranged k p q widths w xs : well_sorted k p q widths w = true ->
  Forall (Z.le (least_width k)) widths -> Forall2 ranged widths xs -> ranged w (apply_to meaning k p q xs).
Proof.
  intros S L R W. destruct (Z.eq_dec (least_width k) 0) as [I|I].
  { destruct k; try discriminate I; cbn [well_sorted shape] in S; each_operand widths S.
    all: try lia; try apply fits_bool; auto with fits. }
  assert (Forall2 fits widths xs) as F by (apply all_fit; trivial; now destruct k). clear L R.
  destruct k; try now destruct I; try discriminate S.
  22: {
    destruct (defined_sorted _ _ _ _ _ S) as (d & D & P & <- & ->). rewrite (defined_meaning _ d) by trivial.
    now apply (definition_at _ _ D). }
  all: cbn [well_sorted shape] in S.
  all: try match type of S with
           | match (if ?c then _ else _) with _ => _ end = _ => destruct c eqn:?; [|discriminate S]
           end.
  all: each_operand widths S; auto with fits.
  - now split.
  - eapply fits_lambda, fits_width. eassumption.
  - apply fits_bool.
  - now apply fits_least.
  - now apply fits_least.
Qed.
