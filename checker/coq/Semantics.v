(** The meaning of terms. An exported theorem is stated with the definitions of this file and
    those of [Signature]. If it has integers or declared sorts it also needs [Theories].

    Every value here is a number. A bit-vector is its unsigned value, and a formula is 0 or 1.
    An operator's first arguments are the widths that it needs to know. *)
From Coq Require Import ZArith List.
Local Open Scope Z_scope.

(** [x] is a value of [w] bits. *)
Definition fits (w x : Z) : Prop := 0 <= x < 2 ^ w.

(** The two's complement reading of [x]. *)
Definition signed (w x : Z) : Z := if x <? 2 ^ (w - 1) then x else x - 2 ^ w.

Definition bvnot (w x : Z) : Z := 2 ^ w - 1 - x.
Definition bvand (x y : Z) : Z := Z.land x y.
Definition bvxor (x y : Z) : Z := Z.lxor x y.
Definition bveq (x y : Z) : Z := Z.b2z (x =? y).
Definition ite (c x y : Z) : Z := if c =? 1 then x else y.
Definition bvult (x y : Z) : Z := Z.b2z (x <? y).
Definition bvslt (w x y : Z) : Z := Z.b2z (signed w x <? signed w y).
Definition bvadd (w x y : Z) : Z := (x + y) mod 2 ^ w.
Definition bvmul (w x y : Z) : Z := (x * y) mod 2 ^ w.
Definition bvudiv (w x y : Z) : Z := if y =? 0 then 2 ^ w - 1 else x / y.
Definition bvurem (x y : Z) : Z := if y =? 0 then x else x mod y.
Definition bvshl (w x y : Z) : Z := (x * 2 ^ y) mod 2 ^ w.
Definition bvlshr (x y : Z) : Z := x / 2 ^ y.
Definition bvashr (w x y : Z) : Z := (signed w x / 2 ^ y) mod 2 ^ w.

(** [w] is the width of [y]. *)
Definition bvconcat (w x y : Z) : Z := 2 ^ w * x + y.
Definition extract (high low x : Z) : Z := (x / 2 ^ low) mod 2 ^ (high - low + 1).

(** From [w] bits to [w + n]. *)
Definition sign_extend (w n x : Z) : Z := signed w x mod 2 ^ (w + n).

(** An array or function, with indices of [i] bits and elements of [e] bits, is the number whose
    digits in base [2 ^ e] are its elements. So two are equal when all their elements are.
    These numbers are reasoned about and never computed. *)
Definition array_width (i e : Z) : Z := 2 ^ i * e.

Definition indices (i : Z) : list Z := map Z.of_nat (seq 0 (Z.to_nat (2 ^ i))).

Definition of_digits (e : Z) : list Z -> Z :=
  fold_right (fun digit rest => digit mod 2 ^ e + 2 ^ e * rest) 0.

Definition lambda (i e : Z) (f : Z -> Z) : Z := of_digits e (map f (indices i)).
Definition select (e a k : Z) : Z := (a / 2 ^ (e * k)) mod 2 ^ e.
Definition store (i e a k v : Z) : Z := lambda i e (fun j => if j =? k then v else select e a j).
Definition every (i p : Z) : Z := Z.b2z (forallb (fun k => select 1 p k =? 1) (indices i)).

(** The least index with a property, or 0 if there is none. *)
Definition least (i : Z) (property : Z -> bool) : Z :=
  match find property (indices i) with Some k => k | None => 0 end.

Definition diff (i e a b : Z) : Z := least i (fun k => negb (select e a k =? select e b k)).
Definition witness (i p : Z) : Z := least i (fun k => negb (select 1 p k =? 1)).

(** Two forms of [let], around a proposition and around a value. Coq compares a plain [let] by
    expanding it, which takes exponential time on a problem with much sharing. *)
Definition let_prop (x : Z) (body : Z -> Prop) : Prop := body x.
Definition let_value (x : Z) (body : Z -> Z) : Z := body x.

Notation "'let*' t := x 'in' body" := (let_prop x (fun t : Z => body))
  (at level 200, t name, right associativity,
   format "'[v' 'let*'  t  :=  x  'in' '/' body ']'").
Notation "'let+' t := x 'in' body" := (let_value x (fun t : Z => body))
  (at level 200, t name, right associativity,
   format "'[v' 'let+'  t  :=  x  'in' '/' body ']'").
