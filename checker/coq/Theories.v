(** What a theorem about integers or declared sorts is stated with, besides [Semantics].

    An integer is a [Z], a declared sort is a type, and an array or function that involves either is
    a Coq function. The unsigned value of a bit-vector needs no operator, since it is that number. *)
From Coq Require Import ZArith Lia.
Local Open Scope Z_scope.

(** Euclidean division, as in SMT-LIB: the remainder is never negative. Division by 0 gives the
    quotient 0 and the remainder [x]. A problem that can divide by 0 tests for that itself. *)
Definition ediv (x y : Z) : Z := Z.sgn y * (x / Z.abs y).
Definition emod (x y : Z) : Z := x mod Z.abs y.

Definition at_most (x y : Z) : Z := Z.b2z (x <=? y).
Definition int_to_bv (w x : Z) : Z := x mod 2 ^ w.

(** A test of equality, and its result as a bit. *)
Definition decidable_equality (A : Type) : Type := forall x y : A, {x = y} + {x <> y}.
Definition equal_by {A : Type} (test : decidable_equality A) (x y : A) : Z := if test x y then 1 else 0.

(** [ite] and [store] at any type. *)
Definition pick {A : Type} (c : Z) (x y : A) : A := if c =? 1 then x else y.
Definition update {A B : Type} (equal : A -> A -> Z) (a : A -> B) (k : A) (v : B) : A -> B :=
  fun j => pick (equal j k) v (a j).

(** The two forms of [let] that [Semantics] has, at any type. *)
Definition let_in {A B : Type} (x : A) (body : A -> B) : B := body x.

Notation "'let!' t : A := x 'in' body" := (@let_in A _ x (fun t : A => body))
  (at level 200, t name, A at level 200, right associativity,
   format "'[v' 'let!'  t  :  A  :=  x  'in' '/' body ']'").

(** For use in proofs: with a positive divisor these are Coq's own operators. *)
Lemma ediv_positive x y : 0 < y -> ediv x y = x / y.
Proof. intros. unfold ediv. rewrite Z.sgn_pos, Z.abs_eq; lia. Qed.

Lemma emod_positive x y : 0 < y -> emod x y = x mod y.
Proof. intros. unfold emod. now rewrite Z.abs_eq by lia. Qed.
