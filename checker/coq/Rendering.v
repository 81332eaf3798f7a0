(** Computes, from the terms of a certificate, the theorem as a person reads it.

    The exporter writes that theorem as text, and with it a [layout], which records its choices. Coq
    then checks that the text is what this file computes. [Statement] proves that it is true. *)
From Tsbtor Require Import Terms Forms Spelling Encoding Certificate.
Local Open Scope Z_scope.

Record layout := {
  declared : list nat (* the sorts that are quantified *);
  quantified : list int (* the symbols *);
  shared : list int (* the closed terms that get a name *);
  shared_under : list (int * list int) (* the other terms that do, for each lambda *);
  spelled : list int (* the formulas that are written as propositions, and not as [p = 1] *);
  assumed : list int }.

Definition a_layout : reader layout :=
  let under_lambda := supply (supply (give pair) one) ints in
  supply (supply (supply (supply (supply (supply (give Build_layout)
    (many natural)) ints) ints) (many under_lambda)) ints) ints.

Definition layout_of (words : piece) : layout := fst (a_layout (unpack words)).

(** The check of the certificate, against the assertions of one theorem. *)
Definition verdict_on (c : certificate) (words : piece) := check c (assumed (layout_of words)).

(** The value of a term that the layout does not account for. The check of a statement leaves it
    unknown, so no such term can be in a theorem. *)
Definition fallback := forall w : world, environment -> int -> object.

Inductive connective :=
| Ordered (strictly : bool) (a b : int)
| Equated (a b : int)
| Negated (a : int)
| Joined (how : Prop -> Prop -> Prop) (a b : int)
| Quantified (i : sort) (p : int)
| Atomic.

Section Rendering.
  Context `{terms} `{world} `{vocabulary}.
  Variables (l : layout) (otherwise : fallback) (is_spelled : dictionary unit).

  (** The signature's first two definitions are [or] and [=>]. *)
  Definition junction (k : kind) : option (Prop -> Prop -> Prop) :=
    match k with
    | And => Some and
    | Defined 0 => Some or
    | Defined 1 => Some (fun P Q : Prop => P -> Q)
    | _ => None
    end.

  Definition connective_of (t : int) : connective :=
    match inequality t, sides t, negation_of t, junction (kind_of t) with
    | Some (a, b, gap), _, _, _ =>
      if gap =? 0 then Ordered false a b else if gap =? 1 then Ordered true a b else Atomic
    | _, Some (a, b), _, _ => if decided classical (sort_of a) then Equated a b else Atomic
    | _, _, Some a, _ => Negated a
    | _, _, _, Some how =>
      match operands t with
      | [a; b] => if (p_of t =? 1) &&& (width a =? 1) &&& (width b =? 1) then Joined how a b else Atomic
      | _ => Atomic
      end
    | _, _, _, _ => match kind_of t, operands t with Sorted All i _, [p] => Quantified i p | _, _ => Atomic end
    end.

  Definition symbols_of (values : dictionary object) (t : int) : object :=
    match lookup t values with Some v => v | None => Number 0 end.

  Definition names_under (t : int) : list int :=
    match find (fun entry => fst entry == t) (shared_under l) with Some (_, ts) => ts | None => [] end.

  Definition body_of (t : int) : option int :=
    match kind_of t, operands t with Lambda, [a] => Some a | _, _ => None end.

  (** The sort and value of each bound variable, and the values of the terms named under the last. *)
  Definition writer (A : Type) := list (sort * object) -> dictionary object -> int -> A.

  (** Names each of [ts], and goes on to [finish]. *)
  Fixpoint local_lets {A : Type} (name : forall s, denote s -> (denote s -> A) -> A)
      (render : dictionary object -> int -> object) (finish : dictionary object -> A)
      (ts : list int) local : A :=
    match ts with
    | [] => finish local
    | t :: ts =>
      let s := sort_of t in
      name s (get s (render local t)) (fun v => local_lets name render finish ts (insert t (box s v) local))
    end.

  Section Term.
    Variables (symbols : int -> object) (closed : dictionary object).

    Definition unaccounted (bound : list (sort * object)) (t : int) : object :=
      otherwise _ (symbols, map snd bound) t.

    (** One level of a term or formula, given how to write its parts. *)
    Section Step.
      Variables (render : writer object) (proposition : writer Prop).
      Variables (bound : list (sort * object)) (local : dictionary object).

      (** The lambda [t], whose body is [a], at the index [k]. *)
      Definition lambda_at (t a : int) (i e : sort) (k : denote i) : denote e :=
        let inner := render ((i, box i k) :: bound) in
        local_lets (name_in_value e) inner (fun local => get e (inner local a)) (names_under t) Empty.

      Definition true_at (p : int) (i : sort) (k : denote i) : Prop :=
        let inner := (i, box i k) :: bound in
        match body_of p with
        | Some a =>
          local_lets name_in_proposition (render inner) (fun local => proposition inner local a)
            (names_under p) Empty
        | None => get (Map i Bit) (render bound local p) (index i k) = 1 :> Z
        end.

      Definition universal (i : sort) (p : int) : Prop := forall k, guarded i k (true_at p i k).

      Definition sorted_step (t : int) (f : former) (i e : sort) : object :=
        let operand s a := get s (render bound local a) in
        match f, operands t with
        | Equals, [a; b] => Number (equality_bit i (operand i a) (operand i b))
        | Pick, [c; a; b] => box i (say_pick _ (operand Bit c) (operand i a) (operand i b))
        | Read, [a; k] => box e (operand (Map i e) a (index i (operand i k)))
        | Write, [a; k; v] =>
          box (Map i e) (say_update _ _ (equality_bit i) (operand (Map i e) a) (operand i k) (operand e v))
        | All, [p] => Number (decide (universal i p))
        | _, _ => unaccounted bound t
        end.

      Definition render_step (t : int) : object :=
        if numeric (kind_of t) then
          Number (apply_to say_operator (kind_of t) (p_of t) (q_of t)
            (map (fun a => number (render bound local a)) (operands t)))
        else match kind_of t, operands t with
        | Bound, _ =>
          match nth_error bound (Z.to_nat (q_of t)) with
          | Some (s, v) => if same_sort s (sort_of t) then v else unaccounted bound t
          | None => unaccounted bound t
          end
        | Lambda, [a] =>
          match sort_of t with
          | Map i e => box (Map i e) (lambda_at t a i e)
          | _ => Number (say_lambda (p_of t) (q_of t) (lambda_at t a (Numbers (p_of t)) (Numbers (q_of t))))
          end
        | Sorted f i e, _ => sorted_step t f i e
        | _, _ => unaccounted bound t
        end.

      Definition proposition_step (t : int) : Prop :=
        let term := render bound local in
        match (if lookup t is_spelled then connective_of t else Atomic) with
        | Ordered strictly a b => (if strictly then say_lt else say_le) (number (term a)) (number (term b))
        | Equated a b => let s := sort_of a in equated s (get s (term a)) (get s (term b))
        | Negated a => ~ proposition bound local a
        | Joined how a b => how (proposition bound local a) (proposition bound local b)
        | Quantified i p => universal i p
        | Atomic => if 0 <=? width t then number (term t) = 1 else is_true (term t)
        end.
    End Step.

    Fixpoint render (fuel : nat) bound local (t : int) : object :=
      match lookup t local, lookup t closed, fuel with
      | Some v, _, _ | _, Some v, _ => v
      | _, _, O => unaccounted bound t
      | _, _, S fuel => render_step (render fuel) (proposition fuel) bound local t
      end
    with proposition (fuel : nat) bound local (t : int) : Prop :=
      match fuel with
      | O => is_true (unaccounted bound t)
      | S fuel => proposition_step (render fuel) (proposition fuel) bound local t
      end.

    (** If the last assertion is a negation, what it denies is the conclusion. *)
    Fixpoint sequent (assertions : list int) : Prop :=
      match assertions with
      | [] => False
      | t :: rest =>
        match rest, negation_of t with
        | [], Some a => proposition fuel [] Empty a
        | _, _ => proposition fuel [] Empty t -> sequent rest
        end
      end.
  End Term.

  Fixpoint lets (symbols : int -> object) (ts : list int) (closed : dictionary object) : Prop :=
    match ts with
    | [] => sequent symbols closed (assumed l)
    | t :: ts =>
      let s := sort_of t in
      name_in_proposition s (get s (render symbols closed fuel [] Empty t)) (fun v =>
        lets symbols ts (if loose t <=? 0 then insert t (box s v) closed else closed))
    end.

  Fixpoint ranges (variables : list (int * object)) (values : dictionary object) : Prop :=
    match variables with
    | [] => lets (symbols_of values) (shared l) values
    | (t, v) :: variables =>
      let s := sort_of t in
      guarded s (get s v)
        (ranges variables (if kind_eq_dec (kind_of t) Symbol then insert t (box s (get s v)) values else values))
    end.

  Fixpoint quantify (ts : list int) (variables : list (int * object)) : Prop :=
    match ts with
    | [] => ranges (rev' variables) Empty
    | t :: ts => forall v : denote (sort_of t), quantify ts ((t, box (sort_of t) v) :: variables)
    end.
End Rendering.

(** A sort that the theorem does not mention may be anything. *)
Definition unmentioned : type := {| carrier := unit; point := tt; equality _ _ := 1 |}.

Section Types.
  Context `{terms} `{vocabulary}.
  Variables (l : layout) (otherwise : fallback) (decide : Prop -> Z) (choose : chooser).

  (** Without classical logic, a type comes with a test of equality. *)
  Fixpoint quantify_types (places : list nat) (chosen : nat -> type) : Prop :=
    match places with
    | [] =>
      @quantify _ (Build_world chosen decide choose) _ l otherwise
        (fold_right (fun t => insert t tt) Empty (spelled l)) (quantified l) []
    | place :: places =>
      forall (U : Type@{level}) (some : U),
      let go_on equality :=
        quantify_types places (fun n => if Nat.eqb n place then Build_type U some equality else chosen n) in
      if classical then go_on (fun x y => decide (x = y))
      else forall test : decidable_equality U, go_on (equal_by test)
    end.

  Definition statement : Prop := quantify_types (declared l) (fun _ => unmentioned).
End Types.
