(** Generated from the signature in proofs-format/src; docs/coq.md says how. *)
From Coq Require Import ZArith List.
From Tsbtor Require Import Semantics Theories Syntax.
Import ListNotations.
Local Open Scope Z_scope.

(** * The defined operators, on operands of [w] bits *)

Definition bvor (w x y : Z) : Z :=
  bvnot w (bvand (bvnot w x) (bvnot w y)).
Definition bvimplies (w x y : Z) : Z :=
  bvnot w (bvand x (bvnot w y)).
Definition bvnand (w x y : Z) : Z :=
  bvnot w (bvand x y).
Definition bvnor (w x y : Z) : Z :=
  bvand (bvnot w x) (bvnot w y).
Definition bvxnor (w x y : Z) : Z :=
  bvnot w (bvxor x y).
Definition bvredand (w x : Z) : Z :=
  bveq x (2 ^ w - 1).
Definition bvredor (w x : Z) : Z :=
  bvnot 1 (bveq x 0).
Definition bvule (w x y : Z) : Z :=
  bvnot 1 (bvult y x).
Definition bvugt (w x y : Z) : Z :=
  bvult y x.
Definition bvuge (w x y : Z) : Z :=
  bvnot 1 (bvult x y).
Definition bvsle (w x y : Z) : Z :=
  bvnot 1 (bvslt w y x).
Definition bvsgt (w x y : Z) : Z :=
  bvslt w y x.
Definition bvsge (w x y : Z) : Z :=
  bvnot 1 (bvslt w x y).
Definition bvneg (w x : Z) : Z :=
  bvadd w (bvnot w x) 1.
Definition bvsub (w x y : Z) : Z :=
  bvnot w (bvadd w (bvnot w x) y).
Definition bvabs (w x : Z) : Z :=
  ite (bvslt w x 0) (bvneg w x) x.
Definition bvsdiv (w x y : Z) : Z :=
  ite (bvxor (bvslt w x 0) (bvslt w y 0)) (bvneg w (bvudiv w (bvabs w x) (bvabs w y))) (bvudiv w (bvabs w x) (bvabs w y)).
Definition bvsrem (w x y : Z) : Z :=
  ite (bvslt w x 0) (bvneg w (bvurem (bvabs w x) (bvabs w y))) (bvurem (bvabs w x) (bvabs w y)).
Definition bvsmod (w x y : Z) : Z :=
  ite (bvand (bvxor (bvslt w x 0) (bvslt w y 0)) (bvnot 1 (bveq (bvurem (bvabs w x) (bvabs w y)) 0))) (bvadd w (bvsrem w x y) y) (bvsrem w x y).
Definition bvrol (w x y : Z) : Z :=
  bvor w (bvshl w x (bvurem y w)) (bvlshr x (bvsub w w (bvurem y w))).
Definition bvror (w x y : Z) : Z :=
  bvor w (bvlshr x (bvurem y w)) (bvshl w x (bvsub w w (bvurem y w))).
Definition bvwiden (w x : Z) : Z :=
  bvconcat w (ite (bvslt w x 0) (2 ^ w - 1) 0) x.
Definition bvnego (w x : Z) : Z :=
  bveq x (2 ^ (w - 1)).
Definition bvuaddo (w x y : Z) : Z :=
  bvult (bvnot w x) y.
Definition bvusubo (w x y : Z) : Z :=
  bvult x y.
Definition bvsaddo (w x y : Z) : Z :=
  bvslt w (bvand (bvnot w (bvxor x y)) (bvxor x (bvadd w x y))) 0.
Definition bvssubo (w x y : Z) : Z :=
  bvslt w (bvand (bvxor x y) (bvxor x (bvsub w x y))) 0.
Definition bvumulo (w x y : Z) : Z :=
  bvult (bvconcat w 0 (2 ^ w - 1)) (bvmul (w + w) (bvconcat w 0 x) (bvconcat w 0 y)).
Definition bvsmulo (w x y : Z) : Z :=
  bvnot 1 (bveq (bvmul (w + w) (bvwiden w x) (bvwiden w y)) (bvwiden w (bvmul w x y))).
Definition bvsdivo (w x y : Z) : Z :=
  bvand (bveq x (2 ^ (w - 1))) (bveq y (2 ^ w - 1)).
Definition bvumul_noovfl (w x y : Z) : Z :=
  bvnot 1 (bvumulo w x y).
Definition bvsmul_noovfl (w x y : Z) : Z :=
  bvsle (w + w) (bvmul (w + w) (bvwiden w x) (bvwiden w y)) (bvwiden w (bvnot w (2 ^ (w - 1)))).
Definition bvsmul_noudfl (w x y : Z) : Z :=
  bvsge (w + w) (bvmul (w + w) (bvwiden w x) (bvwiden w y)) (bvwiden w (2 ^ (w - 1))).

Create HintDb defined.

#[export] Hint Unfold bvor bvimplies bvnand bvnor bvxnor bvredand bvredor bvule bvugt bvuge bvsle bvsgt bvsge bvneg bvsub bvabs bvsdiv bvsrem bvsmod bvrol bvror bvwiden bvnego bvuaddo bvusubo bvsaddo bvssubo bvumulo bvsmulo bvsdivo bvumul_noovfl bvsmul_noovfl bvsmul_noudfl : defined.

Definition definitions : list definition := [
  {| operand_widths := fun w => [w; w]; result_width := fun w => w; function := bvor;
     body := fun w => Apply1 Not w 0 (Apply2 And w 0 (Apply1 Not w 0 (Argument 0)) (Apply1 Not w 0 (Argument 1))) |};
  {| operand_widths := fun w => [w; w]; result_width := fun w => w; function := bvimplies;
     body := fun w => Apply1 Not w 0 (Apply2 And w 0 (Argument 0) (Apply1 Not w 0 (Argument 1))) |};
  {| operand_widths := fun w => [w; w]; result_width := fun w => w; function := bvnand;
     body := fun w => Apply1 Not w 0 (Apply2 And w 0 (Argument 0) (Argument 1)) |};
  {| operand_widths := fun w => [w; w]; result_width := fun w => w; function := bvnor;
     body := fun w => Apply2 And w 0 (Apply1 Not w 0 (Argument 0)) (Apply1 Not w 0 (Argument 1)) |};
  {| operand_widths := fun w => [w; w]; result_width := fun w => w; function := bvxnor;
     body := fun w => Apply1 Not w 0 (Apply2 Xor w 0 (Argument 0) (Argument 1)) |};
  {| operand_widths := fun w => [w]; result_width := fun w => 1; function := fun w x _ => bvredand w x;
     body := fun w => Apply2 Equal w 0 (Argument 0) (Apply0 Constant w (2 ^ w - 1)) |};
  {| operand_widths := fun w => [w]; result_width := fun w => 1; function := fun w x _ => bvredor w x;
     body := fun w => Apply1 Not 1 0 (Apply2 Equal w 0 (Argument 0) (Apply0 Constant w 0)) |};
  {| operand_widths := fun w => [w; w]; result_width := fun w => 1; function := bvule;
     body := fun w => Apply1 Not 1 0 (Apply2 Ult w 0 (Argument 1) (Argument 0)) |};
  {| operand_widths := fun w => [w; w]; result_width := fun w => 1; function := bvugt;
     body := fun w => Apply2 Ult w 0 (Argument 1) (Argument 0) |};
  {| operand_widths := fun w => [w; w]; result_width := fun w => 1; function := bvuge;
     body := fun w => Apply1 Not 1 0 (Apply2 Ult w 0 (Argument 0) (Argument 1)) |};
  {| operand_widths := fun w => [w; w]; result_width := fun w => 1; function := bvsle;
     body := fun w => Apply1 Not 1 0 (Apply2 Slt w 0 (Argument 1) (Argument 0)) |};
  {| operand_widths := fun w => [w; w]; result_width := fun w => 1; function := bvsgt;
     body := fun w => Apply2 Slt w 0 (Argument 1) (Argument 0) |};
  {| operand_widths := fun w => [w; w]; result_width := fun w => 1; function := bvsge;
     body := fun w => Apply1 Not 1 0 (Apply2 Slt w 0 (Argument 0) (Argument 1)) |};
  {| operand_widths := fun w => [w]; result_width := fun w => w; function := fun w x _ => bvneg w x;
     body := fun w => Apply2 Plus w 0 (Apply1 Not w 0 (Argument 0)) (Apply0 Constant w 1) |};
  {| operand_widths := fun w => [w; w]; result_width := fun w => w; function := bvsub;
     body := fun w => Apply1 Not w 0 (Apply2 Plus w 0 (Apply1 Not w 0 (Argument 0)) (Argument 1)) |};
  {| operand_widths := fun w => [w]; result_width := fun w => w; function := fun w x _ => bvabs w x;
     body := fun w => Apply3 Ite w 0 (Apply2 Slt w 0 (Argument 0) (Apply0 Constant w 0)) (Apply1 (Defined 13) w 0 (Argument 0)) (Argument 0) |};
  {| operand_widths := fun w => [w; w]; result_width := fun w => w; function := bvsdiv;
     body := fun w => Apply3 Ite w 0 (Apply2 Xor 1 0 (Apply2 Slt w 0 (Argument 0) (Apply0 Constant w 0)) (Apply2 Slt w 0 (Argument 1) (Apply0 Constant w 0))) (Apply1 (Defined 13) w 0 (Apply2 Udiv w 0 (Apply1 (Defined 15) w 0 (Argument 0)) (Apply1 (Defined 15) w 0 (Argument 1)))) (Apply2 Udiv w 0 (Apply1 (Defined 15) w 0 (Argument 0)) (Apply1 (Defined 15) w 0 (Argument 1))) |};
  {| operand_widths := fun w => [w; w]; result_width := fun w => w; function := bvsrem;
     body := fun w => Apply3 Ite w 0 (Apply2 Slt w 0 (Argument 0) (Apply0 Constant w 0)) (Apply1 (Defined 13) w 0 (Apply2 Urem w 0 (Apply1 (Defined 15) w 0 (Argument 0)) (Apply1 (Defined 15) w 0 (Argument 1)))) (Apply2 Urem w 0 (Apply1 (Defined 15) w 0 (Argument 0)) (Apply1 (Defined 15) w 0 (Argument 1))) |};
  {| operand_widths := fun w => [w; w]; result_width := fun w => w; function := bvsmod;
     body := fun w => Apply3 Ite w 0 (Apply2 And 1 0 (Apply2 Xor 1 0 (Apply2 Slt w 0 (Argument 0) (Apply0 Constant w 0)) (Apply2 Slt w 0 (Argument 1) (Apply0 Constant w 0))) (Apply1 Not 1 0 (Apply2 Equal w 0 (Apply2 Urem w 0 (Apply1 (Defined 15) w 0 (Argument 0)) (Apply1 (Defined 15) w 0 (Argument 1))) (Apply0 Constant w 0)))) (Apply2 Plus w 0 (Apply2 (Defined 17) w 0 (Argument 0) (Argument 1)) (Argument 1)) (Apply2 (Defined 17) w 0 (Argument 0) (Argument 1)) |};
  {| operand_widths := fun w => [w; w]; result_width := fun w => w; function := bvrol;
     body := fun w => Apply2 (Defined 0) w 0 (Apply2 Shl w 0 (Argument 0) (Apply2 Urem w 0 (Argument 1) (Apply0 Constant w w))) (Apply2 Lshr w 0 (Argument 0) (Apply2 (Defined 14) w 0 (Apply0 Constant w w) (Apply2 Urem w 0 (Argument 1) (Apply0 Constant w w)))) |};
  {| operand_widths := fun w => [w; w]; result_width := fun w => w; function := bvror;
     body := fun w => Apply2 (Defined 0) w 0 (Apply2 Lshr w 0 (Argument 0) (Apply2 Urem w 0 (Argument 1) (Apply0 Constant w w))) (Apply2 Shl w 0 (Argument 0) (Apply2 (Defined 14) w 0 (Apply0 Constant w w) (Apply2 Urem w 0 (Argument 1) (Apply0 Constant w w)))) |};
  {| operand_widths := fun w => [w]; result_width := fun w => (w + w); function := fun w x _ => bvwiden w x;
     body := fun w => Apply2 Concat w w (Apply3 Ite w 0 (Apply2 Slt w 0 (Argument 0) (Apply0 Constant w 0)) (Apply0 Constant w (2 ^ w - 1)) (Apply0 Constant w 0)) (Argument 0) |};
  {| operand_widths := fun w => [w]; result_width := fun w => 1; function := fun w x _ => bvnego w x;
     body := fun w => Apply2 Equal w 0 (Argument 0) (Apply0 Constant w (2 ^ (w - 1))) |};
  {| operand_widths := fun w => [w; w]; result_width := fun w => 1; function := bvuaddo;
     body := fun w => Apply2 Ult w 0 (Apply1 Not w 0 (Argument 0)) (Argument 1) |};
  {| operand_widths := fun w => [w; w]; result_width := fun w => 1; function := bvusubo;
     body := fun w => Apply2 Ult w 0 (Argument 0) (Argument 1) |};
  {| operand_widths := fun w => [w; w]; result_width := fun w => 1; function := bvsaddo;
     body := fun w => Apply2 Slt w 0 (Apply2 And w 0 (Apply1 Not w 0 (Apply2 Xor w 0 (Argument 0) (Argument 1))) (Apply2 Xor w 0 (Argument 0) (Apply2 Plus w 0 (Argument 0) (Argument 1)))) (Apply0 Constant w 0) |};
  {| operand_widths := fun w => [w; w]; result_width := fun w => 1; function := bvssubo;
     body := fun w => Apply2 Slt w 0 (Apply2 And w 0 (Apply2 Xor w 0 (Argument 0) (Argument 1)) (Apply2 Xor w 0 (Argument 0) (Apply2 (Defined 14) w 0 (Argument 0) (Argument 1)))) (Apply0 Constant w 0) |};
  {| operand_widths := fun w => [w; w]; result_width := fun w => 1; function := bvumulo;
     body := fun w => Apply2 Ult (w + w) 0 (Apply2 Concat w w (Apply0 Constant w 0) (Apply0 Constant w (2 ^ w - 1))) (Apply2 Times (w + w) 0 (Apply2 Concat w w (Apply0 Constant w 0) (Argument 0)) (Apply2 Concat w w (Apply0 Constant w 0) (Argument 1))) |};
  {| operand_widths := fun w => [w; w]; result_width := fun w => 1; function := bvsmulo;
     body := fun w => Apply1 Not 1 0 (Apply2 Equal (w + w) 0 (Apply2 Times (w + w) 0 (Apply1 (Defined 21) w 0 (Argument 0)) (Apply1 (Defined 21) w 0 (Argument 1))) (Apply1 (Defined 21) w 0 (Apply2 Times w 0 (Argument 0) (Argument 1)))) |};
  {| operand_widths := fun w => [w; w]; result_width := fun w => 1; function := bvsdivo;
     body := fun w => Apply2 And 1 0 (Apply2 Equal w 0 (Argument 0) (Apply0 Constant w (2 ^ (w - 1)))) (Apply2 Equal w 0 (Argument 1) (Apply0 Constant w (2 ^ w - 1))) |};
  {| operand_widths := fun w => [w; w]; result_width := fun w => 1; function := bvumul_noovfl;
     body := fun w => Apply1 Not 1 0 (Apply2 (Defined 27) w 0 (Argument 0) (Argument 1)) |};
  {| operand_widths := fun w => [w; w]; result_width := fun w => 1; function := bvsmul_noovfl;
     body := fun w => Apply2 (Defined 10) (w + w) 0 (Apply2 Times (w + w) 0 (Apply1 (Defined 21) w 0 (Argument 0)) (Apply1 (Defined 21) w 0 (Argument 1))) (Apply1 (Defined 21) w 0 (Apply1 Not w 0 (Apply0 Constant w (2 ^ (w - 1))))) |};
  {| operand_widths := fun w => [w; w]; result_width := fun w => 1; function := bvsmul_noudfl;
     body := fun w => Apply2 (Defined 12) (w + w) 0 (Apply2 Times (w + w) 0 (Apply1 (Defined 21) w 0 (Argument 0)) (Apply1 (Defined 21) w 0 (Argument 1))) (Apply1 (Defined 21) w 0 (Apply0 Constant w (2 ^ (w - 1)))) |}].

Definition over_definitions (k : list (Z -> Z -> Z -> Z) -> Prop) bvor bvimplies bvnand bvnor bvxnor bvredand bvredor bvule bvugt bvuge bvsle bvsgt bvsge bvneg bvsub bvabs bvsdiv bvsrem bvsmod bvrol bvror bvwiden bvnego bvuaddo bvusubo bvsaddo bvssubo bvumulo bvsmulo bvsdivo bvumul_noovfl bvsmul_noovfl bvsmul_noudfl :=
  k [bvor; bvimplies; bvnand; bvnor; bvxnor; fun w x _ => bvredand w x; fun w x _ => bvredor w x; bvule; bvugt; bvuge; bvsle; bvsgt; bvsge; fun w x _ => bvneg w x; bvsub; fun w x _ => bvabs w x; bvsdiv; bvsrem; bvsmod; bvrol; bvror; fun w x _ => bvwiden w x; fun w x _ => bvnego w x; bvuaddo; bvusubo; bvsaddo; bvssubo; bvumulo; bvsmulo; bvsdivo; bvumul_noovfl; bvsmul_noovfl; bvsmul_noudfl].

Notation at_definitions f := (f bvor bvimplies bvnand bvnor bvxnor bvredand bvredor bvule bvugt bvuge bvsle bvsgt bvsge bvneg bvsub bvabs bvsdiv bvsrem bvsmod bvrol bvror bvwiden bvnego bvuaddo bvusubo bvsaddo bvssubo bvumulo bvsmulo bvsdivo bvumul_noovfl bvsmul_noovfl bvsmul_noudfl) (only parsing).

Ltac abstract_definitions statement :=
  lazymatch eval pattern bvor, bvimplies, bvnand, bvnor, bvxnor, bvredand, bvredor, bvule, bvugt, bvuge, bvsle, bvsgt, bvsge, bvneg, bvsub, bvabs, bvsdiv, bvsrem, bvsmod, bvrol, bvror, bvwiden, bvnego, bvuaddo, bvusubo, bvsaddo, bvssubo, bvumulo, bvsmulo, bvsdivo, bvumul_noovfl, bvsmul_noovfl, bvsmul_noudfl in statement with
  | ?f _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ => f
  end.

(** * The axioms, which [Axioms] proves. [w] is the width of bit-vectors and of indices,
    and [e] that of elements and of the lower part of a [concat]. *)

Definition ite_then_holds (w e : Z) : Prop := forall c x y : Z,
  fits 1 c -> fits w x -> fits w y ->
  c = 1 ->
  bveq (ite c x y) x = 1.
Definition ite_else_holds (w e : Z) : Prop := forall c x y : Z,
  fits 1 c -> fits w x -> fits w y ->
  bvnot 1 c = 1 ->
  bveq (ite c x y) y = 1.
Definition read_hit_holds (w e : Z) : Prop := forall a i v : Z,
  fits (array_width w e) a -> fits w i -> fits e v ->
  bveq (select e (store w e a i v) i) v = 1.
Definition read_miss_holds (w e : Z) : Prop := forall a i v j : Z,
  fits (array_width w e) a -> fits w i -> fits e v -> fits w j ->
  bvnot 1 (bveq i j) = 1 ->
  bveq (select e (store w e a i v) j) (select e a j) = 1.
Definition extensionality_holds (w e : Z) : Prop := forall a b : Z,
  fits (array_width w e) a -> fits (array_width w e) b ->
  bveq (select e a (diff w e a b)) (select e b (diff w e a b)) = 1 ->
  bveq a b = 1.
Definition forall_elim_holds (w e : Z) : Prop := forall p x : Z,
  fits (array_width w 1) p -> fits w x ->
  every w p = 1 ->
  select 1 p x = 1.
Definition forall_intro_holds (w e : Z) : Prop := forall p : Z,
  fits (array_width w 1) p ->
  select 1 p (witness w p) = 1 ->
  every w p = 1.
Definition division_holds (w e : Z) : Prop := forall x y : Z,
  fits w x -> fits w y ->
  bveq x (bvadd w (bvmul w (bvudiv w x y) y) (bvurem x y)) = 1.
Definition quotient_by_zero_holds (w e : Z) : Prop := forall x : Z,
  fits w x ->
  bveq (bvudiv w x 0) (2 ^ w - 1) = 1.
Definition quotient_by_power_holds (w e : Z) : Prop := forall x k : Z,
  fits w x -> fits w k ->
  bvnot 1 (bveq (bvshl w 1 k) 0) = 1 ->
  bveq (bvudiv w x (bvshl w 1 k)) (bvlshr x k) = 1.
Definition quotient_bound_holds (w e : Z) : Prop := forall x y : Z,
  fits w x -> fits w y ->
  bvnot 1 (bveq y 0) = 1 ->
  bvule w (bvudiv w x y) x = 1.
Definition quotient_scale_holds (w e : Z) : Prop := forall x y k : Z,
  fits w x -> fits w y -> fits w k ->
  bvnot 1 (bveq y 0) = 1 ->
  bveq (bveq (bvlshr (bvudiv w x y) k) 0) (bvult (bvlshr x k) y) = 1.
Definition remainder_below_divisor_holds (w e : Z) : Prop := forall x y : Z,
  fits w x -> fits w y ->
  bvnot 1 (bveq y 0) = 1 ->
  bvult (bvurem x y) y = 1.
Definition remainder_bound_holds (w e : Z) : Prop := forall x y : Z,
  fits w x -> fits w y ->
  bvule w (bvurem x y) x = 1.
Definition antisymmetry_holds (w e : Z) : Prop := forall x y : Z,
  at_most x y = 1 ->
  at_most y x = 1 ->
  bveq x y = 1.
Definition product_sign_holds (w e : Z) : Prop := forall x y : Z,
  at_most 0 x = 1 ->
  at_most 0 y = 1 ->
  at_most 0 (Z.mul x y) = 1.
Definition euclid_holds (w e : Z) : Prop := forall x y : Z,
  bveq x (Z.add (Z.mul y (ediv x y)) (emod x y)) = 1.
Definition div_by_zero_holds (w e : Z) : Prop := forall x : Z,
  bveq (ediv x 0) 0 = 1.
Definition mod_sign_holds (w e : Z) : Prop := forall x y : Z,
  bvnot 1 (bveq y 0) = 1 ->
  at_most 0 (emod x y) = 1.
Definition mod_below_positive_holds (w e : Z) : Prop := forall x y : Z,
  at_most 1 y = 1 ->
  bvnot 1 (at_most y (emod x y)) = 1.
Definition mod_below_negative_holds (w e : Z) : Prop := forall x y : Z,
  at_most y (-1) = 1 ->
  at_most (Z.add (emod x y) y) (-1) = 1.
Definition unsigned_sign_holds (w e : Z) : Prop := forall x : Z,
  fits w x ->
  at_most 0 x = 1.
Definition unsigned_injective_holds (w e : Z) : Prop := forall x y : Z,
  fits w x -> fits w y ->
  bveq x y = 1 ->
  bveq x y = 1.
Definition unsigned_less_holds (w e : Z) : Prop := forall x y : Z,
  fits w x -> fits w y ->
  bveq (bvult x y) (bvnot 1 (at_most y x)) = 1.
Definition unsigned_not_holds (w e : Z) : Prop := forall x : Z,
  fits w x ->
  bveq (Z.add (Z.add (bvnot w x) x) 1) (2 ^ w) = 1.
Definition unsigned_concat_holds (w e : Z) : Prop := forall x y : Z,
  fits w x -> fits e y ->
  bveq (bvconcat e x y) (Z.add (Z.mul (2 ^ e) x) y) = 1.
Definition unsigned_add_holds (w e : Z) : Prop := forall x y : Z,
  fits w x -> fits w y ->
  bveq (bvadd w x y) (emod (Z.add x y) (2 ^ w)) = 1.
Definition unsigned_mul_holds (w e : Z) : Prop := forall x y : Z,
  fits w x -> fits w y ->
  bveq (bvmul w x y) (emod (Z.mul x y) (2 ^ w)) = 1.
Definition unsigned_div_holds (w e : Z) : Prop := forall x y : Z,
  fits w x -> fits w y ->
  bvnot 1 (bveq y 0) = 1 ->
  bveq (bvudiv w x y) (ediv x y) = 1.
Definition unsigned_rem_holds (w e : Z) : Prop := forall x y : Z,
  fits w x -> fits w y ->
  bveq (bvurem x y) (emod x y) = 1.
Definition unsigned_of_integer_holds (w e : Z) : Prop := forall like n : Z,
  fits w like ->
  bveq (int_to_bv w n) (emod n (2 ^ w)) = 1.

Definition statements (w e : Z) : list Prop := [
  ite_then_holds w e;
  ite_else_holds w e;
  read_hit_holds w e;
  read_miss_holds w e;
  extensionality_holds w e;
  forall_elim_holds w e;
  forall_intro_holds w e;
  division_holds w e;
  quotient_by_zero_holds w e;
  quotient_by_power_holds w e;
  quotient_bound_holds w e;
  quotient_scale_holds w e;
  remainder_below_divisor_holds w e;
  remainder_bound_holds w e;
  antisymmetry_holds w e;
  product_sign_holds w e;
  euclid_holds w e;
  div_by_zero_holds w e;
  mod_sign_holds w e;
  mod_below_positive_holds w e;
  mod_below_negative_holds w e;
  unsigned_sign_holds w e;
  unsigned_injective_holds w e;
  unsigned_less_holds w e;
  unsigned_not_holds w e;
  unsigned_concat_holds w e;
  unsigned_add_holds w e;
  unsigned_mul_holds w e;
  unsigned_div_holds w e;
  unsigned_rem_holds w e;
  unsigned_of_integer_holds w e].

(** One function each: [w] may be an array's width, at which another's [2 ^ w] is too long. *)
Definition axioms : list (Z -> Z -> axiom) := [
  fun w e => {| argument_widths := [1; w; w];
     premises := [Argument 0];
     claim := Apply2 Equal w 0 (Apply3 Ite w 0 (Argument 0) (Argument 1) (Argument 2)) (Argument 1) |};
  fun w e => {| argument_widths := [1; w; w];
     premises := [Apply1 Not 1 0 (Argument 0)];
     claim := Apply2 Equal w 0 (Apply3 Ite w 0 (Argument 0) (Argument 1) (Argument 2)) (Argument 2) |};
  fun w e => {| argument_widths := [(array_width w e); w; e];
     premises := [];
     claim := Apply2 Equal e 0 (Apply2 Select w e (Apply3 Store w e (Argument 0) (Argument 1) (Argument 2)) (Argument 1)) (Argument 2) |};
  fun w e => {| argument_widths := [(array_width w e); w; e; w];
     premises := [Apply1 Not 1 0 (Apply2 Equal w 0 (Argument 1) (Argument 3))];
     claim := Apply2 Equal e 0 (Apply2 Select w e (Apply3 Store w e (Argument 0) (Argument 1) (Argument 2)) (Argument 3)) (Apply2 Select w e (Argument 0) (Argument 3)) |};
  fun w e => {| argument_widths := [(array_width w e); (array_width w e)];
     premises := [Apply2 Equal e 0 (Apply2 Select w e (Argument 0) (Apply2 Diff w e (Argument 0) (Argument 1))) (Apply2 Select w e (Argument 1) (Apply2 Diff w e (Argument 0) (Argument 1)))];
     claim := Apply2 Equal (array_width w e) 0 (Argument 0) (Argument 1) |};
  fun w e => {| argument_widths := [(array_width w 1); w];
     premises := [Apply1 Every w 1 (Argument 0)];
     claim := Apply2 Select w 1 (Argument 0) (Argument 1) |};
  fun w e => {| argument_widths := [(array_width w 1)];
     premises := [Apply2 Select w 1 (Argument 0) (Apply1 Witness w 1 (Argument 0))];
     claim := Apply1 Every w 1 (Argument 0) |};
  fun w e => {| argument_widths := [w; w];
     premises := [];
     claim := Apply2 Equal w 0 (Argument 0) (Apply2 Plus w 0 (Apply2 Times w 0 (Apply2 Udiv w 0 (Argument 0) (Argument 1)) (Argument 1)) (Apply2 Urem w 0 (Argument 0) (Argument 1))) |};
  fun w e => {| argument_widths := [w];
     premises := [];
     claim := Apply2 Equal w 0 (Apply2 Udiv w 0 (Argument 0) (Apply0 Constant w 0)) (Apply0 Constant w (2 ^ w - 1)) |};
  fun w e => {| argument_widths := [w; w];
     premises := [Apply1 Not 1 0 (Apply2 Equal w 0 (Apply2 Shl w 0 (Apply0 Constant w 1) (Argument 1)) (Apply0 Constant w 0))];
     claim := Apply2 Equal w 0 (Apply2 Udiv w 0 (Argument 0) (Apply2 Shl w 0 (Apply0 Constant w 1) (Argument 1))) (Apply2 Lshr w 0 (Argument 0) (Argument 1)) |};
  fun w e => {| argument_widths := [w; w];
     premises := [Apply1 Not 1 0 (Apply2 Equal w 0 (Argument 1) (Apply0 Constant w 0))];
     claim := Apply2 (Defined 7) w 0 (Apply2 Udiv w 0 (Argument 0) (Argument 1)) (Argument 0) |};
  fun w e => {| argument_widths := [w; w; w];
     premises := [Apply1 Not 1 0 (Apply2 Equal w 0 (Argument 1) (Apply0 Constant w 0))];
     claim := Apply2 Equal 1 0 (Apply2 Equal w 0 (Apply2 Lshr w 0 (Apply2 Udiv w 0 (Argument 0) (Argument 1)) (Argument 2)) (Apply0 Constant w 0)) (Apply2 Ult w 0 (Apply2 Lshr w 0 (Argument 0) (Argument 2)) (Argument 1)) |};
  fun w e => {| argument_widths := [w; w];
     premises := [Apply1 Not 1 0 (Apply2 Equal w 0 (Argument 1) (Apply0 Constant w 0))];
     claim := Apply2 Ult w 0 (Apply2 Urem w 0 (Argument 0) (Argument 1)) (Argument 1) |};
  fun w e => {| argument_widths := [w; w];
     premises := [];
     claim := Apply2 (Defined 7) w 0 (Apply2 Urem w 0 (Argument 0) (Argument 1)) (Argument 0) |};
  fun w e => {| argument_widths := [0; 0];
     premises := [Apply2 AtMost 0 0 (Argument 0) (Argument 1); Apply2 AtMost 0 0 (Argument 1) (Argument 0)];
     claim := Apply2 Equal 0 0 (Argument 0) (Argument 1) |};
  fun w e => {| argument_widths := [0; 0];
     premises := [Apply2 AtMost 0 0 (Apply0 Numeral 0 0) (Argument 0); Apply2 AtMost 0 0 (Apply0 Numeral 0 0) (Argument 1)];
     claim := Apply2 AtMost 0 0 (Apply0 Numeral 0 0) (Apply2 IntTimes 0 0 (Argument 0) (Argument 1)) |};
  fun w e => {| argument_widths := [0; 0];
     premises := [];
     claim := Apply2 Equal 0 0 (Argument 0) (Apply2 IntPlus 0 0 (Apply2 IntTimes 0 0 (Argument 1) (Apply2 IntDiv 0 0 (Argument 0) (Argument 1))) (Apply2 IntMod 0 0 (Argument 0) (Argument 1))) |};
  fun w e => {| argument_widths := [0];
     premises := [];
     claim := Apply2 Equal 0 0 (Apply2 IntDiv 0 0 (Argument 0) (Apply0 Numeral 0 0)) (Apply0 Numeral 0 0) |};
  fun w e => {| argument_widths := [0; 0];
     premises := [Apply1 Not 1 0 (Apply2 Equal 0 0 (Argument 1) (Apply0 Numeral 0 0))];
     claim := Apply2 AtMost 0 0 (Apply0 Numeral 0 0) (Apply2 IntMod 0 0 (Argument 0) (Argument 1)) |};
  fun w e => {| argument_widths := [0; 0];
     premises := [Apply2 AtMost 0 0 (Apply0 Numeral 0 1) (Argument 1)];
     claim := Apply1 Not 1 0 (Apply2 AtMost 0 0 (Argument 1) (Apply2 IntMod 0 0 (Argument 0) (Argument 1))) |};
  fun w e => {| argument_widths := [0; 0];
     premises := [Apply2 AtMost 0 0 (Argument 1) (Apply0 Numeral 0 (-1))];
     claim := Apply2 AtMost 0 0 (Apply2 IntPlus 0 0 (Apply2 IntMod 0 0 (Argument 0) (Argument 1)) (Argument 1)) (Apply0 Numeral 0 (-1)) |};
  fun w e => {| argument_widths := [w];
     premises := [];
     claim := Apply2 AtMost 0 0 (Apply0 Numeral 0 0) (Apply1 ToInteger w 0 (Argument 0)) |};
  fun w e => {| argument_widths := [w; w];
     premises := [Apply2 Equal 0 0 (Apply1 ToInteger w 0 (Argument 0)) (Apply1 ToInteger w 0 (Argument 1))];
     claim := Apply2 Equal w 0 (Argument 0) (Argument 1) |};
  fun w e => {| argument_widths := [w; w];
     premises := [];
     claim := Apply2 Equal 1 0 (Apply2 Ult w 0 (Argument 0) (Argument 1)) (Apply1 Not 1 0 (Apply2 AtMost 0 0 (Apply1 ToInteger w 0 (Argument 1)) (Apply1 ToInteger w 0 (Argument 0)))) |};
  fun w e => {| argument_widths := [w];
     premises := [];
     claim := Apply2 Equal 0 0 (Apply2 IntPlus 0 0 (Apply2 IntPlus 0 0 (Apply1 ToInteger w 0 (Apply1 Not w 0 (Argument 0))) (Apply1 ToInteger w 0 (Argument 0))) (Apply0 Numeral 0 1)) (Apply0 Numeral 0 (2 ^ w)) |};
  fun w e => {| argument_widths := [w; e];
     premises := [];
     claim := Apply2 Equal 0 0 (Apply1 ToInteger (w + e) 0 (Apply2 Concat w e (Argument 0) (Argument 1))) (Apply2 IntPlus 0 0 (Apply2 IntTimes 0 0 (Apply0 Numeral 0 (2 ^ e)) (Apply1 ToInteger w 0 (Argument 0))) (Apply1 ToInteger e 0 (Argument 1))) |};
  fun w e => {| argument_widths := [w; w];
     premises := [];
     claim := Apply2 Equal 0 0 (Apply1 ToInteger w 0 (Apply2 Plus w 0 (Argument 0) (Argument 1))) (Apply2 IntMod 0 0 (Apply2 IntPlus 0 0 (Apply1 ToInteger w 0 (Argument 0)) (Apply1 ToInteger w 0 (Argument 1))) (Apply0 Numeral 0 (2 ^ w))) |};
  fun w e => {| argument_widths := [w; w];
     premises := [];
     claim := Apply2 Equal 0 0 (Apply1 ToInteger w 0 (Apply2 Times w 0 (Argument 0) (Argument 1))) (Apply2 IntMod 0 0 (Apply2 IntTimes 0 0 (Apply1 ToInteger w 0 (Argument 0)) (Apply1 ToInteger w 0 (Argument 1))) (Apply0 Numeral 0 (2 ^ w))) |};
  fun w e => {| argument_widths := [w; w];
     premises := [Apply1 Not 1 0 (Apply2 Equal w 0 (Argument 1) (Apply0 Constant w 0))];
     claim := Apply2 Equal 0 0 (Apply1 ToInteger w 0 (Apply2 Udiv w 0 (Argument 0) (Argument 1))) (Apply2 IntDiv 0 0 (Apply1 ToInteger w 0 (Argument 0)) (Apply1 ToInteger w 0 (Argument 1))) |};
  fun w e => {| argument_widths := [w; w];
     premises := [];
     claim := Apply2 Equal 0 0 (Apply1 ToInteger w 0 (Apply2 Urem w 0 (Argument 0) (Argument 1))) (Apply2 IntMod 0 0 (Apply1 ToInteger w 0 (Argument 0)) (Apply1 ToInteger w 0 (Argument 1))) |};
  fun w e => {| argument_widths := [w; 0];
     premises := [];
     claim := Apply2 Equal 0 0 (Apply1 ToInteger w 0 (Apply1 ToVector w 0 (Argument 1))) (Apply2 IntMod 0 0 (Argument 1) (Apply0 Numeral 0 (2 ^ w))) |}].
