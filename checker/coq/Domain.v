(** The values of every sort, and the operators on those that are not numbers.

    A declared sort is any type with an element, and a map is a Coq function. Two maps count as the
    same when their elements are, and a number of [w] bits counts modulo [2 ^ w]. So nothing here
    needs functions to be extensional, and no value carries a proof.

    Three things cannot be had in constructive logic: a bit that says whether two maps are the same,
    a quantifier, and a map as an index. A certificate says whether it is [classical], and only one
    that is may use them. The laws that they need are a premise here, which [ClassicalLogic] meets. *)
From Coq Require Export Morphisms Setoid.
From Coq Require Import Eqdep_dec.
From Tsbtor Require Import Tables Semantics Arithmetic Syntax.
Local Open Scope Z_scope.

Fixpoint same_sort (a b : sort) : bool :=
  match a, b with
  | Numbers v, Numbers w => v =? w
  | Declared m, Declared n => Nat.eqb m n
  | Map i e, Map j f => same_sort i j &&& same_sort e f
  | Claim, Claim => true
  | _, _ => false
  end.

Lemma same_sort_sound a : forall b, same_sort a b = true -> a = b.
Proof. induction a; intros [] E; cbn in E; passed; f_equal; auto. now apply Nat.eqb_eq. Qed.

Lemma same_sorts_sound xs ys : all2 same_sort xs ys = true -> xs = ys.
Proof. revert ys. induction xs; intros [] E; cbn in E; passed; f_equal; auto using same_sort_sound. Qed.

(** * Numbers, where the width 0 sets no bound *)

Definition reduced (w x : Z) : Z := if 0 <? w then x mod 2 ^ w else x.
Definition ranged (w x : Z) : Prop := 0 < w -> fits w x.

Lemma ranged_reduced w x : ranged w (reduced w x).
Proof. intros W. unfold reduced. destruct (Z.ltb_spec 0 w); [apply fits_mod|]; lia. Qed.

Lemma reduced_ranged w x : ranged w x -> reduced w x = x.
Proof. intros R. unfold reduced. destruct (Z.ltb_spec 0 w); trivial. now apply Z.mod_small, R. Qed.

Lemma reduced_twice w x : reduced w (reduced w x) = reduced w x.
Proof. apply reduced_ranged, ranged_reduced. Qed.

(** The bit [c] says whether [P] holds. *)
Definition tells (c : Z) (P : Prop) : Prop := c = 1 /\ P \/ c = 0 /\ ~ P.

Lemma tells_true c P : tells c P -> c = 1 <-> P.
Proof. intros [[-> ?]|[-> ?]]; now split. Qed.

Lemma tells_same c d P Q : tells c P -> tells d Q -> P <-> Q -> c = d.
Proof. intros [[-> ?]|[-> ?]] [[-> ?]|[-> ?]]; tauto. Qed.

Lemma tells_iff c P Q : tells c P -> P <-> Q -> tells c Q.
Proof. unfold tells. tauto. Qed.

Lemma tells_reduced c P : tells c P -> reduced 1 c = c.
Proof. now intros [[-> _]|[-> _]]. Qed.

Lemma bveq_tells x y : tells (bveq x y) (x = y).
Proof. unfold bveq, tells. destruct (Z.eqb_spec x y); auto. Qed.

(** * Worlds: what the declared sorts are, and the means of classical logic *)

Universe level.

Record type := { carrier : Type@{level}; point : carrier; equality : carrier -> carrier -> Z }.

Definition chooser := forall A : Type@{level}, A -> (A -> Z) -> A.

Class world := { type_at : nat -> type; decide : Prop -> Z; choose : chooser }.

Definition lawful_type (t : type) : Prop := forall x y, tells (equality t x y) (x = y).

Record classical_laws (decide : Prop -> Z) (choose : chooser) : Prop := {
  decide_tells : forall P, tells (decide P) P;
  choose_finds : forall A some p, p (choose A some p) = 1 -> forall x, p x = 1;
  extensional : forall (A B : Type@{level}) (f g : A -> B), (forall x, f x = g x) -> f = g }.

Definition lawful `{world} (classical : bool) : Prop :=
  (forall n, lawful_type (type_at n)) /\ (classical = true -> classical_laws decide choose).

(** The sorts whose equality is a bit. Only these can be indices. *)
Fixpoint decided (classical : bool) (s : sort) : bool :=
  match s with
  | Numbers _ | Declared _ => true
  | Map i e => classical &&& decided classical i &&& decided classical e
  | Claim => false
  end.

Definition supported (classical : bool) (f : former) (i e : sort) : bool :=
  match f with
  | Same | Pick => true
  | Equals | Read | Write => decided classical i
  | All | Counter => classical &&& decided classical i
  | Differ => decided classical (Map i e)
  end.

Definition operand_sorts (f : former) (i e : sort) : list sort :=
  match f with
  | Equals | Same => [i; i]
  | Pick => [Bit; i; i]
  | Read => [Map i e; i]
  | Write => [Map i e; i; e]
  | All | Counter => [Map i Bit]
  | Differ => [Map i e; Map i e]
  end.

Definition result_sort (f : former) (i e : sort) : sort :=
  match f with
  | Equals | All => Bit
  | Same => Claim
  | Pick | Differ | Counter => i
  | Read => e
  | Write => Map i e
  end.

Section Values.
  Context `{world}.

  Fixpoint denote (s : sort) : Type@{level} :=
    match s with
    | Numbers _ => Z
    | Declared n => carrier (type_at n)
    | Map i e => denote i -> denote e
    | Claim => Prop
    end.

  Fixpoint some_value (s : sort) : denote s :=
    match s with
    | Numbers _ => 0
    | Declared n => point (type_at n)
    | Map i e => fun _ => some_value e
    | Claim => False
    end.

  (** One value for all that are the same. A map is read only at such indices. *)
  Fixpoint canonical (s : sort) : denote s -> denote s :=
    match s with
    | Numbers w => reduced w
    | Map i e => fun f k => canonical e (f (canonical i k))
    | _ => fun x => x
    end.

  Fixpoint same (s : sort) : denote s -> denote s -> Prop :=
    match s with
    | Numbers w => fun x y => reduced w x = reduced w y
    | Declared _ => eq
    | Map i e => fun f g => forall k, same e (f (canonical i k)) (g (canonical i k))
    | Claim => iff
    end.

  Global Instance same_equivalence s : Equivalence (same s).
  Proof.
    induction s as [| |i _ e IH|]; cbn [same]; [split; congruence | exact _ | | exact _].
    split; repeat intro; [reflexivity | now symmetry | etransitivity; eauto].
  Qed.

  Definition equal (s : sort) : denote s -> denote s -> Z :=
    match s with
    | Numbers w => fun x y => bveq (reduced w x) (reduced w y)
    | Declared n => equality (type_at n)
    | Map i e => fun f g => decide (same (Map i e) f g)
    | Claim => fun _ _ => 0
    end.

  (** * Objects: one type for the values of all sorts *)

  (** An object can be read at any sort, and gives [some_value] at those that are not its own. *)
  Record object := { number : Z; part : forall s, denote s }.

  Definition Number (x : Z) : object := {| number := x; part := some_value |}.

  Definition only (s : sort) (x : denote s) : object :=
    {| number := 0;
       part t := match sort_eq_dec s t with left E => eq_rect s denote x t E | right _ => some_value t end |}.

  Definition get (s : sort) (v : object) : denote s :=
    match s with
    | Numbers _ => number v
    | Declared n => part v (Declared n)
    | Map i e => part v (Map i e)
    | Claim => part v Claim
    end.

  Definition put (s : sort) : denote s -> object :=
    match s with
    | Numbers w => fun x => Number (reduced w x)
    | Declared n => only (Declared n)
    | Map i e => only (Map i e)
    | Claim => only Claim
    end.

  Definition cast (s : sort) (v : object) : object := put s (get s v).

  Definition alike (u v : object) : Prop := number u = number v /\ forall s, same s (part u s) (part v s).
  Infix "=~" := alike (at level 70).

  Definition is_true (v : object) : Prop := number v = 1 \/ part v Claim.

  Global Instance alike_equivalence : Equivalence alike.
  Proof.
    split; [now split | intros u v []; now split | intros u v w [] []].
    split; [congruence | intros; etransitivity; eauto].
  Qed.

  Global Instance number_respects : Proper (alike ==> eq) number.
  Proof. now intros u v []. Qed.

  Global Instance is_true_respects : Proper (alike ==> iff) is_true.
  Proof. intros u v [N P]. specialize (P Claim). unfold is_true. cbn in P. now rewrite N, P. Qed.

  Global Instance get_respects s : Proper (alike ==> same s) (get s).
  Proof. intros u v [N P]. destruct s; try apply P. cbn. now rewrite N. Qed.

  Lemma only_respects s x y : same s x y -> only s x =~ only s y.
  Proof. intros S. split; trivial. intros t. cbn. now destruct (sort_eq_dec s t) as [<-|]. Qed.

  Global Instance put_respects s : Proper (same s ==> alike) (put s).
  Proof. intros x y S. destruct s; try now apply only_respects. cbn in *. now rewrite S. Qed.

  Global Instance cast_respects s : Proper (alike ==> alike) (cast s).
  Proof. intros u v E. now apply put_respects, get_respects. Qed.

  Lemma part_only s x : part (only s x) s = x.
  Proof. cbn. destruct (sort_eq_dec s s); [|easy]. symmetry. apply eq_rect_eq_dec, sort_eq_dec. Qed.

  Lemma get_put s x : same s (get s (put s x)) x.
  Proof. destruct s; cbn [get put]; rewrite ?part_only; try reflexivity. apply reduced_twice. Qed.

  Lemma cast_put s x : cast s (put s x) =~ put s x.
  Proof. apply put_respects, get_put. Qed.

  Lemma is_true_number x : is_true (Number x) <-> x = 1.
  Proof. unfold is_true. cbn. tauto. Qed.

  Lemma is_true_claim P : is_true (put Claim P) <-> P.
  Proof. unfold is_true. cbn [put]. rewrite part_only. cbn. intuition discriminate. Qed.

  Lemma same_alike s u v : cast s u =~ u -> cast s v =~ v -> same s (get s u) (get s v) <-> u =~ v.
  Proof. intros U V. split; [rewrite <- U, <- V at 2; apply put_respects | apply get_respects]. Qed.

  (** * The operators *)

  Definition cell (i e : sort) (a : object) (k : denote i) : denote e := get (Map i e) a (canonical i k).

  Definition operation (f : former) (i e : sort) (x y z : object) : denote (result_sort f i e) :=
    match f with
    | Equals => equal i (get i x) (get i y)
    | Same => same i (get i x) (get i y)
    | Pick => if number x =? 1 then get i y else get i z
    | Read => cell i e x (get i y)
    | Write => fun k => if equal i k (get i y) =? 1 then get e z else get (Map i e) x k
    | All => decide (forall k, reduced 1 (cell i Bit x k) = 1)
    | Differ => choose _ (some_value i) (fun k => equal e (cell i e x k) (cell i e y k))
    | Counter => choose _ (some_value i) (fun k => reduced 1 (cell i Bit x k))
    end.

  Definition operate f i e x y z : object := put (result_sort f i e) (operation f i e x y z).

  (** A lambda of the sort [s]. If that is a finite array, [p] and [q] are its widths. *)
  Definition abstraction (s : sort) (p q : Z) (body : object -> object) : object :=
    match s with
    | Map i e => put (Map i e) (fun k => get e (body (put i k)))
    | _ => Number (lambda p q (fun k => number (body (Number k))))
    end.

  Lemma abstraction_ext s p q f g : (forall v, f v =~ g v) -> abstraction s p q f =~ abstraction s p q g.
  Proof.
    intros E. destruct s; cbn [abstraction].
    3: apply put_respects; intros k; apply get_respects, E.
    all: erewrite lambda_ext; [reflexivity | intros; apply E].
  Qed.

  Lemma cell_put i e f k : same e (cell i e (put (Map i e) f) k) (f (canonical i k)).
  Proof. apply (get_put (Map i e)). Qed.

  Lemma cell_respects i e a b k : a =~ b -> same e (cell i e a k) (cell i e b k).
  Proof. intros E. now apply (get_respects (Map i e)). Qed.

  Variable classical : bool.
  Hypothesis laws : lawful classical.

  Lemma canonical_twice s : decided classical s = true -> forall x, canonical s (canonical s x) = canonical s x.
  Proof.
    induction s as [| |i I e E|]; cbn [decided canonical]; intros D x; auto using reduced_twice.
    apply and_then in D as [[C ?]%and_then ?]. apply (extensional _ _ (proj2 laws C)).
    intros k. now rewrite I, E.
  Qed.

  Lemma same_canonical s : decided classical s = true ->
    forall x y, same s x y <-> canonical s x = canonical s y.
  Proof.
    induction s as [| |i _ e E|]; cbn [decided canonical same]; intros D x y; try easy.
    apply and_then in D as [[C _]%and_then D]. split.
    - intros S. apply (extensional _ _ (proj2 laws C)). intros k. now apply E.
    - intros S k. apply E; trivial. exact (f_equal (fun f => f k) S).
  Qed.

  Lemma canonical_same s x : decided classical s = true -> same s (canonical s x) x.
  Proof. intros D. now apply same_canonical, canonical_twice. Qed.

  Lemma equal_tells s x y : decided classical s = true -> tells (equal s x y) (same s x y).
  Proof.
    destruct s; cbn [decided]; intros D; [apply bveq_tells | apply laws | | discriminate].
    apply and_then in D as [[C _]%and_then _]. apply (decide_tells _ _ (proj2 laws C)).
  Qed.

  Lemma equal_respects s x x' y y' : decided classical s = true ->
    same s x x' -> same s y y' -> equal s x y = equal s x' y'.
  Proof. intros D X Y. eapply tells_same; try now apply equal_tells. now rewrite X, Y. Qed.

  Lemma cell_index i e a j k : decided classical i = true -> same i j k -> cell i e a j = cell i e a k.
  Proof. intros D S. unfold cell. f_equal. now apply same_canonical. Qed.

  Theorem operate_respects f i e x x' y y' z z' : supported classical f i e = true ->
    x =~ x' -> y =~ y' -> z =~ z' -> operate f i e x y z =~ operate f i e x' y' z'.
  Proof.
    intros D X Y Z. apply put_respects.
    assert (forall s (a b : denote s), a = b -> same s a b) as Equal by now intros ? ? ? ->.
    assert (forall k, reduced 1 (cell i Bit x k) = reduced 1 (cell i Bit x' k)) as Bits
      by (intros; now apply (cell_respects i Bit)).
    destruct f; cbn [supported operation result_sort] in *.
    - apply Equal, equal_respects; trivial; now apply get_respects.
    - cbn [same]. now rewrite X, Y.
    - rewrite (proj1 X). destruct (_ =? 1); now apply get_respects.
    - rewrite (cell_index i e x _ (get i y')) by (trivial; now apply get_respects). now apply cell_respects.
    - intros k. rewrite (equal_respects i _ (canonical i k) _ (get i y')) by (try easy; now apply get_respects).
      destruct (_ =? 1); [now apply get_respects | now apply cell_respects].
    - apply and_then in D as [C _]. apply Equal.
      eapply tells_same; try apply (decide_tells _ _ (proj2 laws C)).
      split; intros A k; [rewrite <- Bits | rewrite Bits]; apply A.
    - apply and_then in D as [[C _]%and_then D]. apply Equal. f_equal.
      apply (extensional _ _ (proj2 laws C)). auto using equal_respects, cell_respects.
    - apply and_then in D as [C _]. apply Equal. f_equal. now apply (extensional _ _ (proj2 laws C)).
  Qed.
End Values.

Infix "=~" := alike (at level 70).
