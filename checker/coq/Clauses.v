(** Clauses, and unit propagation along hints. *)
From Tsbtor Require Export Gates.

(** What a fact or clause rests on: no assertion, those of the theorem, or others as well. *)
Inductive scope := Valid | Asserted | Foreign.

Definition join (a b : scope) : scope :=
  match a, b with Valid, s | s, Valid => s | Asserted, Asserted => Asserted | _, _ => Foreign end.

Definition within (asserted : Prop) (s : scope) : Prop :=
  match s with Valid => True | Asserted => asserted | Foreign => False end.

Lemma within_join asserted a b : within asserted (join a b) -> within asserted a /\ within asserted b.
Proof. now destruct a, b. Qed.

Definition clause := (scope * list literal)%type.

(** Which literals are false. Arrays are persistent, so going back to an earlier one undoes them. *)
Definition marks := array bool.

Fixpoint all_but (m : marks) (unit : literal) (ls : list literal) : bool :=
  match ls with
  | [] => true
  | l :: ls => if m.[l] then all_but m unit ls else (l == unit) &&& all_but m unit ls
  end.

Fixpoint skip_false (m : marks) (ls : list literal) : list literal :=
  match ls with l :: rest => if m.[l] then skip_false m rest else ls | [] => [] end.

Fixpoint propagate (clauses : array clause) (m : marks) (s : scope) (hints : list int) : option scope :=
  match hints with
  | [] => None
  | hint :: hints =>
    let (own, ls) := clauses.[hint] in
    match skip_false m ls with
    | [] => Some (join own s)
    | unit :: rest =>
      require all_but m unit rest; propagate clauses m.[neg unit <- true] (join own s) hints
    end
  end.

Fixpoint resolve (clauses : array clause) (m : marks) (ls : list literal) (hints : list int) :=
  match ls with
  | [] => propagate clauses m Valid hints
  | l :: ls => if m.[neg l] then Some Valid else resolve clauses m.[l <- true] ls hints
  end.

Definition gate_clauses (kind : gate) (g a b c : literal) : list (list literal) :=
  match kind with
  | GAnd => [[neg g; a]; [neg g; b]; [g; neg a; neg b]]
  | GXor => [[neg g; a; b]; [neg g; neg a; neg b]; [g; neg a; b]; [g; a; neg b]]
  | GIte => [[neg g; neg a; b]; [neg g; a; c]; [g; neg a; neg b]; [g; a; neg c]]
  | GMaj => [[neg g; a; b]; [neg g; a; c]; [neg g; b; c];
             [g; neg a; neg b]; [g; neg a; neg c]; [g; neg b; neg c]]
  end.

Section Soundness.
  Context `{valuation}.
  Variable asserted : Prop.

  Definition satisfied (ls : list literal) : Prop := existsb truth ls = true.
  Definition clause_holds (c : clause) : Prop := within asserted (fst c) -> satisfied (snd c).
  Definition marks_hold (m : marks) : Prop := forall l, m.[l] = true -> truth l = false.

  Lemma gate_clauses_hold kind g a b c :
    truth g = gate_value kind (truth a) (truth b) (truth c) ->
    Forall satisfied (gate_clauses kind g a b c).
  Proof.
    intros G. destruct kind; repeat constructor; unfold satisfied; cbn [existsb];
      rewrite ?truth_neg, G; truth_table.
  Qed.

  Lemma mark_holds m l : marks_hold m -> truth l = false -> marks_hold m.[l <- true].
  Proof. intros M L. refine (set_preserves (fun l b => b = true -> truth l = false) _ _ _ M _). auto. Qed.

  Lemma skip_false_sound m ls : marks_hold m -> satisfied ls -> satisfied (skip_false m ls).
  Proof.
    intros M. induction ls as [|l ls IH]; trivial. cbn [skip_false].
    destruct m.[l] eqn:L; trivial. unfold satisfied at 1. cbn [existsb]. now rewrite M.
  Qed.

  Lemma all_but_sound m unit ls :
    marks_hold m -> all_but m unit ls = true -> satisfied (unit :: ls) -> truth unit = true.
  Proof.
    intros M. unfold satisfied. cbn [existsb]. destruct (truth unit) eqn:U; trivial.
    induction ls as [|l ls IH]; trivial. cbn [all_but existsb].
    destruct m.[l] eqn:L; [now rewrite M|]. intros [->%eqb_correct A]%and_then. rewrite U. auto.
  Qed.

  Variable clauses : array clause.
  Hypothesis clauses_hold : forall id, clause_holds clauses.[id].

  Lemma propagate_sound hints : forall m s s', propagate clauses m s hints = Some s' ->
    within asserted s' -> within asserted s /\ ~ marks_hold m.
  Proof.
    induction hints as [|hint hints IH]; intros m s s' P W; [discriminate|]. cbn [propagate] in P.
    pose proof (clauses_hold hint) as C. destruct clauses.[hint] as [own ls].
    pose proof (skip_false_sound m ls) as S. destruct (skip_false m ls) as [|unit rest]; passed.
    - apply within_join in W as [O W]. split; trivial. intros M. discriminate (S M (C O)).
    - apply IH in P as [[O ?]%within_join N]; trivial. split; trivial. intros M.
      apply N, mark_holds; trivial. now rewrite truth_neg, (all_but_sound m unit rest) by auto.
  Qed.

  Theorem resolve_sound ls hints s : forall m,
    resolve clauses m ls hints = Some s -> marks_hold m -> clause_holds (s, ls).
  Proof.
    induction ls as [|l ls IH]; intros m R M W; cbn [resolve fst snd] in *.
    - now apply propagate_sound in R as [_ []].
    - unfold satisfied. cbn [existsb]. destruct (truth l) eqn:L; trivial.
      destruct m.[neg l] eqn:N; [apply M in N; now rewrite truth_neg, L in N|].
      apply (IH _ R); auto using mark_holds.
  Qed.
End Soundness.
