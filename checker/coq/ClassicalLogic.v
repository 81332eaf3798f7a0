(** Classical logic, choice and extensionality of functions, from the standard library. Only a theorem
    that needs them loads this file, so no other depends on their axioms. *)
From Coq Require Import ZArith ClassicalEpsilon FunctionalExtensionality.
From Tsbtor Require Theories Domain Statement.
Local Open Scope Z_scope.

(** A proposition as a bit. *)
Definition bit_of (P : Prop) : Z := if excluded_middle_informative P then 1 else 0.

Lemma bit_of_true P : bit_of P = 1 <-> P.
Proof. unfold bit_of. now destruct (excluded_middle_informative P). Qed.

(** For a theorem that asks for a test of equality, where a type has no better one. *)
Definition classical_equality (A : Type) : Theories.decidable_equality A :=
  fun x y => excluded_middle_informative (x = y).

Definition counterexample : Domain.chooser := fun A some p => epsilon (inhabits some) (fun x => p x <> 1).

Lemma classical_laws_hold : Domain.classical_laws bit_of counterexample.
Proof.
  split.
  - intros P. unfold Domain.tells, bit_of. destruct (excluded_middle_informative P); auto.
  - intros A some p Chosen x. destruct (Z.eq_dec (p x) 1) as [|N]; trivial.
    now destruct (epsilon_spec (inhabits some) (fun x => p x <> 1) (ex_intro _ x N)).
  - intros A B. apply functional_extensionality.
Qed.

Ltac replay c words :=
  Statement.replay_in c words bit_of counterexample uconstr:(fun _ => classical_laws_hold).
