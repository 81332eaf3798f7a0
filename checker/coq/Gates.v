(** Literals, circuits as programs that ask for gates, and the folding of gates. *)
From Tsbtor Require Export Tables.

(** An even number names a node, and the next number is its negation. *)
Notation literal := int (only parsing).
Notation T := 0%uint63.
Notation F := 1%uint63.
Notation neg l := (l lxor 1)%uint63.

Class valuation := {
  truth : literal -> bool;
  truth_T : truth T = true;
  truth_neg : forall l, truth (neg l) = negb (truth l) }.

Lemma truth_F `{valuation} : truth F = false.
Proof. change F with (neg T). now rewrite truth_neg, truth_T. Qed.

Inductive gate := GAnd | GXor | GIte | GMaj.

Definition gate_value (g : gate) (a b c : bool) : bool :=
  match g with
  | GAnd => a && b
  | GXor => xorb a b
  | GIte => if a then b else c
  | GMaj => a && b || a && c || b && c
  end.

Inductive circuit : Type -> Type :=
| Wire {A} (x : A) : circuit A
| Gate (g : gate) (a b c : literal) : circuit literal
| Then {A B} (first : circuit A) (rest : A -> circuit B) : circuit B.

Notation "'wire' x <- a ; b" := (Then a (fun x => b))
  (at level 200, x pattern, a at level 100, b at level 200).

(** The circuit can give [x] when each of its gates is answered by a literal of the right value. *)
Fixpoint yields `{valuation} {A} (c : circuit A) : A -> Prop :=
  match c with
  | Wire y => fun x => x = y
  | Gate g a b c => fun l => truth l = gate_value g (truth a) (truth b) (truth c)
  | Then first rest => fun y => exists x, yields first x /\ yields (rest x) y
  end.

(** Takes apart the hypotheses that say what a circuit yields. *)
Ltac wired :=
  repeat match goal with
  | H : yields (Wire _) _ |- _ => cbn [yields] in H; try injection H as ? ?; subst
  | H : yields (Then _ _) _ |- _ => destruct H as (? & ? & H)
  | H : yields (let (_, _) := ?x in _) _ |- _ => destruct x
  end.

Definition negated (c : circuit literal) : circuit literal := wire l <- c; Wire (neg l).

Local Open Scope uint63_scope.

Definition and_ordered (a b : literal) : circuit literal :=
  if (a == F) ||| (a == neg b) then Wire F else
  if (a == T) ||| (a == b) then Wire b else Gate GAnd a b T.

Definition and_gate (a b : literal) := if b <? a then and_ordered b a else and_ordered a b.
Definition or_gate (a b : literal) := negated (and_gate (neg a) (neg b)).

Definition xor_ordered (a b : literal) : circuit literal :=
  if a == b then Wire F else if a == T then Wire (neg b) else Gate GXor a b T.

Definition xor_positive (a b : literal) := if b <? a then xor_ordered b a else xor_ordered a b.

Definition xor_gate (a b : literal) : circuit literal :=
  if is_even a
  then if is_even b then xor_positive a b else negated (xor_positive a (neg b))
  else if is_even b then negated (xor_positive (neg a) b) else xor_positive (neg a) (neg b).

Definition ite_positive (c a b : literal) : circuit literal :=
  if is_even a then Gate GIte c a b else negated (Gate GIte c (neg a) (neg b)).

Definition ite_gate (c a b : literal) : circuit literal :=
  if (c == T) ||| (a == b) then Wire a else
  if c == F then Wire b else
  if (a == T) ||| (a == c) then or_gate c b else
  if (a == F) ||| (a == neg c) then and_gate (neg c) b else
  if (b == F) ||| (b == c) then and_gate c a else
  if (b == T) ||| (b == neg c) then or_gate (neg c) a else
  if a == neg b then xor_gate c b else
  if is_even c then ite_positive c a b else ite_positive (neg c) b a.

Definition maj_ordered (a b c : literal) : circuit literal :=
  if (a == b) ||| (b == c) then Wire b else
  if a == neg b then Wire c else
  if b == neg c then Wire a else
  if a == T then or_gate b c else
  if a == F then and_gate b c else
  if is_even a then Gate GMaj a b c else negated (Gate GMaj (neg a) (neg b) (neg c)).

Definition maj_insert (a b c : literal) :=
  if b <? c then maj_ordered a b c else if a <? c then maj_ordered a c b else maj_ordered c a b.

Definition maj_gate (a b c : literal) := if a <? b then maj_insert a b c else maj_insert b a c.

Definition folded (g : gate) (a b c : literal) : circuit literal :=
  match g with
  | GAnd => and_gate a b
  | GXor => xor_gate a b
  | GIte => ite_gate a b c
  | GMaj => maj_gate a b c
  end.

Ltac truths := rewrite ?truth_neg, ?truth_T, ?truth_F in *.

Ltac truth_table :=
  truths; repeat match goal with |- context [truth ?l] => destruct (truth l) end; reflexivity.

Create HintDb gives discriminated.
#[local] Hint Constants Opaque : gives.

Section Folding.
  Context `{valuation}.

  Definition gives (c : circuit literal) (b : bool) : Prop := forall l, yields c l -> truth l = b.

  Lemma gives_if (t : bool) c d b :
    (t = true -> gives c b) -> gives d b -> gives (if t then c else d) b.
  Proof. destruct t; auto. Qed.

  Lemma gives_wire l : gives (Wire l) (truth l).
  Proof. now intros ? ->. Qed.

  Lemma gives_gate g a b c : gives (Gate g a b c) (gate_value g (truth a) (truth b) (truth c)).
  Proof. now intros l. Qed.

  Lemma gives_negated c b : gives c b -> gives (negated c) (negb b).
  Proof. intros G l (x & <-%G & ->). apply truth_neg. Qed.

  Lemma gives_same c a b : gives c a -> a = b -> gives c b.
  Proof. now intros G <-. Qed.

  Hint Resolve gives_wire gives_gate gives_negated : gives.

  Ltac cases :=
    repeat match goal with
    | |- gives (if _ then _ else _) _ => apply gives_if; [intro; passed; subst|]
    end;
    (eapply gives_same; [solve [eauto with gives nocore] | truth_table]).

  Lemma and_sound a b : gives (and_gate a b) (truth a && truth b).
  Proof. unfold and_gate, and_ordered. cases. Qed.
  Hint Resolve and_sound : gives.

  Lemma or_sound a b : gives (or_gate a b) (truth a || truth b).
  Proof. unfold or_gate. cases. Qed.

  Lemma xor_positive_sound a b : gives (xor_positive a b) (xorb (truth a) (truth b)).
  Proof. unfold xor_positive, xor_ordered. cases. Qed.
  Hint Resolve xor_positive_sound : gives.

  Lemma xor_sound a b : gives (xor_gate a b) (xorb (truth a) (truth b)).
  Proof. unfold xor_gate. cases. Qed.
  Hint Resolve or_sound xor_sound : gives.

  Lemma ite_sound c a b : gives (ite_gate c a b) (if truth c then truth a else truth b).
  Proof. unfold ite_gate, ite_positive. cases. Qed.

  Lemma maj_ordered_sound a b c :
    gives (maj_ordered a b c) (gate_value GMaj (truth a) (truth b) (truth c)).
  Proof. unfold maj_ordered. cases. Qed.
  Hint Resolve maj_ordered_sound : gives.

  Lemma maj_sound a b c : gives (maj_gate a b c) (gate_value GMaj (truth a) (truth b) (truth c)).
  Proof. unfold maj_gate, maj_insert. cases. Qed.

  Lemma folded_sound g a b c : gives (folded g a b c) (gate_value g (truth a) (truth b) (truth c)).
  Proof. destruct g; [apply and_sound | apply xor_sound | apply ite_sound | apply maj_sound]. Qed.
End Folding.

Global Opaque and_gate or_gate xor_gate ite_gate maj_gate.

(** Replaces what the gates yield by equations between truth values. *)
Ltac gates :=
  wired;
  repeat match goal with
  | H : yields (and_gate _ _) _ |- _ => apply and_sound in H
  | H : yields (or_gate _ _) _ |- _ => apply or_sound in H
  | H : yields (xor_gate _ _) _ |- _ => apply xor_sound in H
  | H : yields (ite_gate _ _ _) _ |- _ => apply ite_sound in H
  | H : yields (maj_gate _ _ _) _ |- _ => apply maj_sound in H
  end.
