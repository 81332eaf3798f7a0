(** Sorts and operators as data. Each operator has a kind and two numbers, [p] and [q]. *)
From Coq Require Import ZArith List.
From Tsbtor Require Import Semantics Theories.
Import ListNotations.
Local Open Scope Z_scope.

Inductive sort :=
(** A bit-vector of [w] bits, or a finite array, which is one long vector. The integers have the
    width 0, so that the operators and rules on numbers serve them too. *)
| Numbers (w : Z)
| Declared (place : nat)
(** An array or function that involves the integers or a declared sort. *)
| Map (index element : sort)
(** An equation between maps, where there is no classical logic to make a bit of it. *)
| Claim.

Notation Integer := (Numbers 0).
Notation Bit := (Numbers 1).

(** Negative for a sort that does not consist of numbers. *)
Definition width_of (s : sort) : Z := match s with Numbers w => w | _ => -1 end.

Definition sort_eq_dec (a b : sort) : {a = b} + {a <> b}.
Proof. decide equality; [apply Z.eq_dec | apply Nat.eq_dec]. Defined.

(** The operators that take values other than numbers. They are [=] as a bit and as a [Claim], [ite],
    [select], [store], [forall], [diff] and [witness]. *)
Inductive former := Equals | Same | Pick | Read | Write | All | Differ | Counter.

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
| Defined (place : nat) (* in the signature *)
| Numeral (* q is the value *)
| IntPlus | IntTimes | AtMost | IntDiv | IntMod
| ToInteger | ToVector (* p is the vector's width *)
| Sorted (f : former) (i e : sort) (* the sorts of indices and elements, or twice that of operands *).

Definition kind_eq_dec (a b : kind) : {a = b} + {a <> b}.
Proof. decide equality; try apply sort_eq_dec; [apply Nat.eq_dec | decide equality]. Defined.

Definition interpretation := kind -> Z -> Z -> Z -> Z -> Z -> Z.

(** The core operators are parameters here so that [Statement] can keep them from unfolding. *)
Definition interpret add mul at_most ediv emod int_to_bv
    bvnot bvand bvxor bveq ite bvult bvslt bvadd bvmul bvudiv bvurem bvshl bvlshr
    bvashr bvconcat extract sign_extend select store every diff witness
    (defined : list (Z -> Z -> Z -> Z)) : interpretation :=
  fun kind p q x y z =>
  match kind with
  | Symbol | Bound | Lambda | Sorted _ _ _ => 0
  | Constant | Numeral => q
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
  | IntPlus => add x y
  | IntTimes => mul x y
  | AtMost => at_most x y
  | IntDiv => ediv x y
  | IntMod => emod x y
  | ToInteger => x
  | ToVector => int_to_bv p x
  end.

Definition meaning_with := interpret Z.add Z.mul at_most ediv emod int_to_bv
  bvnot bvand bvxor bveq ite bvult bvslt bvadd bvmul bvudiv bvurem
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
