(** The axioms about [ite], arrays and quantifiers, at the sorts that are not finite. [Axioms] has
    them for the finite ones. They are listed in the order of the signature, which they begin. *)
From Tsbtor Require Import Terms.
Local Open Scope Z_scope.

(** An equation is a different operator at each sort, so it stands apart from the patterns. *)
Inductive formula := Holds (p : pattern) | Equation (p q : pattern) | Fails (f : formula).

(** [needs] is the operator whose demands on the sorts, in [supported], the axiom shares. *)
Record sorted_axiom := {
  needs : former; argument_sorts : list sort; supposed : list formula; concluded : formula }.

Definition sorted_axioms (i e : sort) : list sorted_axiom :=
  let '(x0, x1, x2, x3) := (Argument 0, Argument 1, Argument 2, Argument 3) in
  let ite := match i with Numbers w => Apply3 Ite w 0 | _ => Apply3 (Sorted Pick i i) 0 0 end in
  let select e := Apply2 (Sorted Read i e) 0 0 in
  let store := Apply3 (Sorted Write i e) 0 0 in
  let diff := Apply2 (Sorted Differ i e) 0 0 x0 x1 in
  let all := Apply1 (Sorted All i Bit) 0 0 x0 in
  let witness := Apply1 (Sorted Counter i Bit) 0 0 x0 in
  [ {| needs := Pick; argument_sorts := [Bit; i; i];
       supposed := [Holds x0]; concluded := Equation (ite x0 x1 x2) x1 |};
    {| needs := Pick; argument_sorts := [Bit; i; i];
       supposed := [Fails (Holds x0)]; concluded := Equation (ite x0 x1 x2) x2 |};
    {| needs := Write; argument_sorts := [Map i e; i; e];
       supposed := []; concluded := Equation (select e (store x0 x1 x2) x1) x2 |};
    {| needs := Write; argument_sorts := [Map i e; i; e; i];
       supposed := [Fails (Equation x1 x3)];
       concluded := Equation (select e (store x0 x1 x2) x3) (select e x0 x3) |};
    {| needs := Differ; argument_sorts := [Map i e; Map i e];
       supposed := [Equation (select e x0 diff) (select e x1 diff)]; concluded := Equation x0 x1 |};
    {| needs := All; argument_sorts := [Map i Bit; i];
       supposed := [Holds all]; concluded := Holds (select Bit x0 x1) |};
    {| needs := All; argument_sorts := [Map i Bit];
       supposed := [Holds (select Bit x0 witness)]; concluded := Holds all |} ].

Section Meaning.
  Context `{world}.

  Fixpoint pattern_object (vs : list object) (t : pattern) : object :=
    match t with
    | Argument place => at_place place vs
    | Apply0 k p q => act k p q []
    | Apply1 k p q x => act k p q [pattern_object vs x]
    | Apply2 k p q x y => act k p q [pattern_object vs x; pattern_object vs y]
    | Apply3 k p q x y z => act k p q [pattern_object vs x; pattern_object vs y; pattern_object vs z]
    end.

  Fixpoint formula_holds (vs : list object) (f : formula) : Prop :=
    match f with
    | Holds p => is_true (pattern_object vs p)
    | Equation p q => pattern_object vs p =~ pattern_object vs q
    | Fails f => ~ formula_holds vs f
    end.

  Variables (classical : bool) (i e : sort).
  Hypothesis laws : lawful classical.

  Notation none := (Number 0).
  Notation read e a k := (operate Read i e a k none).

  Lemma bit_true c : cast Bit c =~ c -> is_true c <-> number c = 1.
  Proof. intros <-. apply is_true_number. Qed.

  Lemma ite_branch c x y : cast i x =~ x -> cast i y =~ y ->
    act (match i with Numbers _ => Ite | _ => Sorted Pick i i end) 0 0 [c; x;
      y] =~ if number c =? 1 then x else y.
  Proof.
    intros X Y. destruct i.
    { change (Number (ite (number c) (number x) (number y)) =~ if number c =? 1 then x else y).
      assert (forall v, cast (Numbers w) v =~ v -> Number (number v) =~ v) as N.
      { intros v V. now rewrite <- (proj1 V). }
      unfold ite. destruct (_ =? 1); auto. }
    all: unfold act, operate, operation, at_place, nth, result_sort; now destruct (_ =? 1).
  Qed.

  Lemma read_store a k v j : decided classical i = true ->
    read e (operate Write i e a k v) j =~ if equal i (get i j) (get i k) =? 1 then cast e v else read e a j.
  Proof.
    intros D. unfold operate at 1 2. cbn [result_sort operation]. rewrite cell_put.
    rewrite (equal_respects _ laws i _ (get i j) _ (get i k)) by (try easy; now apply (canonical_same _ laws)).
    now destruct (_ =? 1).
  Qed.

  Lemma read_put s a k : decided classical i = true -> read s a (put i k) = put s (cell i s a k).
  Proof.
    intros D. unfold operate. cbn [result_sort operation]. f_equal. apply (cell_index _ laws), get_put. trivial.
  Qed.

  Lemma every_cell p : classical = true ->
    is_true (operate All i Bit p none none) <-> forall k, reduced 1 (cell i Bit p k) = 1.
  Proof.
    intros C. pose proof (decide_tells _ _ (proj2 laws C) (forall k, reduced 1 (cell i Bit p k) = 1)) as T.
    rewrite <- (tells_true _ _ T), <- (tells_reduced _ _ T). apply is_true_number.
  Qed.

  Theorem sorted_axioms_hold : Forall (fun a => supported classical (needs a) i e = true ->
    forall vs, Forall2 (fun s v => cast s v =~ v) (argument_sorts a) vs ->
    Forall (formula_holds vs) (supposed a) -> formula_holds vs (concluded a)) (sorted_axioms i e).
  Proof.
    repeat apply Forall_cons; [..|constructor]; cbn [needs argument_sorts supposed concluded supported].
    all: intros D; refine (Forall2_elim _ _ _ _); cbn [fold_right].
    - intros c C x X y Y P%Forall_inv. apply bit_true in P; trivial. pose proof (ite_branch c x y X Y) as B.
      cbn [pattern_object at_place nth] in P. rewrite P in B. now destruct i.
    - intros c C x X y Y P%Forall_inv. pose proof (ite_branch c x y X Y) as B.
      destruct (Z.eqb_spec (number c) 1); [destruct P; now apply bit_true | now destruct i].
    - intros a _ k _ v V _. refine (transitivity (read_store a k v k D) _).
      now rewrite (proj2 (tells_true _ _ (equal_tells _ laws i _ _ D))).
    - intros a _ k K v _ j J P%Forall_inv. refine (transitivity (read_store a k v j D) _).
      destruct (Z.eqb_spec (equal i (get i j) (get i k)) 1) as [E|]; [destruct P | reflexivity].
      apply (tells_true _ _ (equal_tells _ laws i _ _ D)) in E. now apply (same_alike i).
    - intros a A b B P%Forall_inv. apply and_then in D as [[C I]%and_then E].
      apply (same_alike (Map i e)); trivial. intros k. apply (tells_true _ _ (equal_tells _ laws e _ _ E)).
      apply (choose_finds _ _ (proj2 laws C) _ (some_value i) (fun k => equal e (cell i e a k) (cell i e b k))).
      apply (tells_true _ _ (equal_tells _ laws e _ _ E)).
      change (read e a (put i (operation Differ i e a b none)) =~
        read e b (put i (operation Differ i e a b none))) in P.
      rewrite !read_put in P by trivial. apply (get_respects e) in P. now rewrite !get_put in P.
    - intros p _ k _ P%Forall_inv. apply and_then in D as [C _]. apply is_true_number. now apply every_cell.
    - intros p _ P%Forall_inv. apply and_then in D as [C I]. apply every_cell; trivial.
      apply (choose_finds _ _ (proj2 laws C) _ (some_value i) (fun k => reduced 1 (cell i Bit p k))).
      change (is_true (read Bit p (put i (operation Counter i Bit p none none)))) in P.
      rewrite read_put in P by trivial. now apply is_true_number in P.
  Qed.
End Meaning.
