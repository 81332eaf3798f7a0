(** Reads terms and steps from arrays of machine integers, the only data that Coq loads quickly.
    Soundness does not depend on this file: whatever it reads is checked. *)
From Tsbtor Require Import Terms Gates Rules Checker.
Local Open Scope uint63_scope.

Definition piece := array int.

(** [Uint63.to_Z] visits all 63 bits of even the smallest number. *)
Fixpoint short_Z (fuel : nat) (i : int) : Z :=
  match fuel with
  | O => 0%Z
  | S fuel =>
    if i == 0 then 0%Z else (if is_even i then Z.double else Z.succ_double) (short_Z fuel (i >> 1))
  end.

Definition as_Z : int -> Z := short_Z 63.
Definition as_nat (i : int) : nat := Z.to_nat (as_Z i).

Fixpoint fields (fuel : nat) (count bits word : int) (rest : list int) : list int :=
  match fuel with
  | O => rest
  | S fuel =>
    if count == 0 then rest
    else fields fuel (count - 1) bits (word >> bits) (word land (1 << bits - 1) :: rest)
  end.

(** A word's lowest three bits say how many numbers share its other 60, the first at the top. *)
Definition unpack (words : piece) : list int :=
  let previous '((i, rest) : int * list int) :=
    let word := words.[i - 1] in
    let count := word land 7 in (i - 1, fields 7 count (60 / count) (word >> 3) rest) in
  snd (Z.iter (as_Z (PArray.length words)) previous (PArray.length words, [])).

Definition reader (A : Type) := list int -> A * list int.

Definition give {A} (x : A) : reader A := fun input => (x, input).
Definition supply {A B} (f : reader (A -> B)) (r : reader A) : reader B :=
  fun input => let (g, input) := f input in let (x, input) := r input in (g x, input).
Local Infix "$" := supply (at level 45, left associativity).

Definition one : reader int := fun input => match input with [] => (0, []) | i :: rest => (i, rest) end.

Fixpoint several {A} (r : reader A) (count : nat) (input : list int) : list A * list int :=
  match count with
  | O => ([], input)
  | S count =>
    let (x, input) := r input in let (xs, input) := several r count input in (x :: xs, input)
  end.

(** A count, and then as many items. *)
Definition many {A} (r : reader A) : reader (list A) :=
  fun input => let (count, input) := one input in several r (as_nat count) input.

Definition ints := many one.

(** A place in the list, and then what that reader reads. *)
Definition one_of {A} (first : reader A) (others : list (reader A)) : reader A :=
  fun input => let (place, input) := one input in nth (as_nat place) (first :: others) first input.

(** 0 starts the width of an array, 1 a list of 30-bit digits, and 2 a number to negate. 3 starts a
    sort that is no width. Any other [n] is [n - 4]. *)
Fixpoint nested (depth : nat) (input : list int) : Z * list int :=
  let (tag, input) := one input in
  match depth with
  | O => (0%Z, input)
  | S depth =>
    if 3 <? tag then (as_Z (tag - 4), input) else
    if tag == 0 then (give array_width $ nested depth $ nested depth) input else
    if tag == 1 then (give (fold_right (fun d v => as_Z d + Z.shiftl v 30)%Z 0%Z) $ ints) input else
    (give Z.opp $ nested depth) input
  end.

Definition integer : reader Z := nested 1000.
Definition natural : reader nat := give as_nat $ one.

Fixpoint nested_sort (depth : nat) (input : list int) : sort * list int :=
  match depth, one input with
  | O, _ => (Claim, input)
  | S depth, (tag, rest) =>
    if tag == 3
    then one_of (give Claim) [give Declared $ natural; give Map $ nested_sort depth $ nested_sort depth] rest
    else (give Numbers $ integer) input
  end.

Definition a_sort : reader sort := nested_sort 1000.

Definition a_kind : reader kind :=
  one_of (give Symbol)
    (map give [Constant; Bound; Not; And; Xor; Equal; Ite; Ult; Slt; Plus; Times; Udiv; Urem; Shl; Lshr; Ashr;
               Concat; Extract; SignExtend; Select; Store; Lambda; Every; Diff; Witness;
               Numeral; IntPlus; IntTimes; AtMost; IntDiv; IntMod; ToInteger; ToVector]
     ++ map (fun place => give (Defined place)) (seq 0 (length definitions))
     ++ map (fun f => give (Sorted f) $ a_sort $ a_sort) [Equals; Same; Pick; Read; Write; All; Differ; Counter]).

Definition a_node : reader node := give Build_node $ a_kind $ integer $ integer $ ints $ a_sort $ integer.

Definition a_rule : reader rule :=
  one_of (give Assert)
    [give Suppose;
     give Cut $ one $ ints;
     give Convert $ one $ one;
     give Trans $ ints;
     give Cong $ ints;
     give Evaluate;
     give Unfold;
     give Beta $ natural;
     give Polynomials $ ints;
     give UseAxiom $ natural $ integer $ integer $ ints $ ints;
     give Instantiate $ one $ many (give pair $ one $ one) $ ints;
     give Specialise $ one $ ints;
     give Combine $ integer $ many integer $ ints $ ints;
     give UseSortedAxiom $ natural $ a_sort $ a_sort $ ints $ ints].

Definition a_gate : reader gate := one_of (give GAnd) [give GXor; give GIte; give GMaj].

Definition a_step : reader step :=
  one_of (give Resolve $ one $ ints $ ints)
    [give NameGate $ one $ one $ a_gate $ one $ one $ one;
     give Derive $ one $ one $ a_rule;
     give Conclude $ one $ one $ one $ ints;
     give Bits $ one $ one $ one;
     give Blast $ one $ one $ ints;
     give Clause $ one $ one $ one $ ints;
     give Merge $ one $ one $ one $ one;
     give Unsat $ one].

Definition read {A} (r : reader A) (words : piece) : list A := fst (many r (unpack words)).
