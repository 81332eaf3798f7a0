(** The operators as data. Each has a kind and two numbers, [p] and [q]. *)
From Coq Require Import ZArith List.
From Tsbtor Require Import Semantics.
Import ListNotations.
Local Open Scope Z_scope.

(** [p] is the operands' width and [q] is unused, except as noted. *)
Inductive kind :=
| Symbol
| Constant (* q is the value *)
| Bound (* q is the de Bruijn index *)
| Not | And | Xor | Equal | Ite | Ult | Slt | Plus | Times | Udiv | Urem | Shl | Lshr | Ashr
| Concat (* the two widths *)
| Extract (* the highest and lowest bit *)
| SignExtend (* q is the number of new bits *)
| Select | Store | Lambda | Every | Diff | Witness (* the widths of indices and elements *)
| Defined (place : nat) (* in the signature *).

Definition kind_eq_dec (a b : kind) : {a = b} + {a <> b}.
Proof. decide equality. apply Nat.eq_dec. Defined.

Definition interpretation := kind -> Z -> Z -> Z -> Z -> Z -> Z.

(** The core operators are parameters here so that [Statement] can keep them from unfolding. *)
Definition interpret bvnot bvand bvxor bveq ite bvult bvslt bvadd bvmul bvudiv bvurem bvshl bvlshr
    bvashr bvconcat extract sign_extend select store every diff witness
    (defined : list (Z -> Z -> Z -> Z)) : interpretation :=
  fun kind p q x y z =>
  match kind with
  | Symbol | Bound | Lambda => 0
  | Constant => q
  | Not => bvnot p x
  | And => bvand x y
  | Xor => bvxor x y
  | Equal => bveq x y
  | Ite => ite x y z
  | Ult => bvult x y
  | Slt => bvslt p x y
  | Plus => bvadd p x y
  | Times => bvmul p x y
  | Udiv => bvudiv p x y
  | Urem => bvurem x y
  | Shl => bvshl p x y
  | Lshr => bvlshr x y
  | Ashr => bvashr p x y
  | Concat => bvconcat q x y
  | Extract => extract p q x
  | SignExtend => sign_extend p q x
  | Select => select q x y
  | Store => store p q x y z
  | Every => every p x
  | Diff => diff p q x y
  | Witness => witness p x
  | Defined place => nth place defined (fun _ _ _ => 0) p x y
  end.

Definition meaning_with := interpret bvnot bvand bvxor bveq ite bvult bvslt bvadd bvmul bvudiv bvurem
  bvshl bvlshr bvashr bvconcat extract sign_extend select store every diff witness.

Definition apply_to (meaning : interpretation) kind p q (operands : list Z) : Z :=
  meaning kind p q (nth 0 operands 0) (nth 1 operands 0) (nth 2 operands 0).

(** A term of the signature. *)
Inductive pattern :=
| Argument (place : nat)
| Apply0 (k : kind) (p q : Z)
| Apply1 (k : kind) (p q : Z) (x : pattern)
| Apply2 (k : kind) (p q : Z) (x y : pattern)
| Apply3 (k : kind) (p q : Z) (x y z : pattern).

Section Patterns.
  Variables (meaning : interpretation) (arguments : list Z).

  Fixpoint pattern_value (t : pattern) : Z :=
    match t with
    | Argument place => nth place arguments 0
    | Apply0 k p q => meaning k p q 0 0 0
    | Apply1 k p q x => meaning k p q (pattern_value x) 0 0
    | Apply2 k p q x y => meaning k p q (pattern_value x) (pattern_value y) 0
    | Apply3 k p q x y z => meaning k p q (pattern_value x) (pattern_value y) (pattern_value z)
    end.
End Patterns.

Record definition := {
  operand_widths : Z -> list Z;
  result_width : Z -> Z;
  function : Z -> Z -> Z -> Z;
  body : Z -> pattern }.

Record axiom := {
  argument_widths : list Z;
  premises : list pattern;
  claim : pattern }.
