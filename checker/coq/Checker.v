(** The checker of steps, and its soundness. *)
From Tsbtor Require Import Terms Circuits Blast Graph Clauses Rules.

(** As in the certificate, where facts, vectors and clauses are named by their numbers. Variable [v]
    has the number [v - 1]; its literal is twice that, plus one if it is negated. *)
Inductive step :=
| Derive (id goal : int) (r : rule)
| Conclude (id clause vector : int) (hypotheses : list int)
| Bits (id term first : int)
| Blast (id term : int) (operands : list int)
| NameGate (variable first : int) (kind : gate) (a b c : int)
| Clause (id fact vector : int) (hypotheses : list int)
| Resolve (id : int) (literals hints : list int)
| Merge (gate equal forth back : int)
| Unsat (fact : int).

(** The sizes of the checker's tables. If one is too small, a step fails. *)
Record sizes := { fact_count : int; vector_count : int; variable_count : int;
  clause_count : int; literal_count : int }.

Record state := State {
  facts : array fact;
  vectors : array (option (int * bits));
  clauses : array clause;
  merged : array (option literal);
  variables : array literal;
  gates : graph }.

Definition initial (n : sizes) : state :=
  State (make (fact_count n) (Fact Foreign [] 0)) (make (vector_count n) None)
    (make (clause_count n) (Foreign, [])) (make (literal_count n) None) (make (variable_count n) T)
    (empty_graph (literal_count n)).

Inductive verdict := Refuted | Rejected (s : step) | Unfinished.

Polymorphic Fixpoint set_from {A B} (f : B -> A) (table : array A) (first : int) (items : list B) : array A :=
  match items with
  | [] => table
  | item :: items => set_from f table.[first <- f item] (first + 1) items
  end.

Polymorphic Lemma set_from_preserves {A B} (P : A -> Prop) (f : B -> A) items : Forall (fun b => P (f b)) items ->
  forall table first, (forall i, P table.[i]) -> forall i, P (set_from f table first items).[i].
Proof.
  induction 1 as [|b items Item _ IH]; intros table first All; trivial.
  apply IH. now apply (set_preserves (fun _ => P)).
Qed.

Section Checker.
  Context `{terms_ok}.
  Variables (assertions : list int) (unmarked : marks).

  Definition literal_of (variables : array literal) (code : int) : literal :=
    (variables.[code >> 1] lxor (code land 1))%uint63.

  Fixpoint vectors_of (vectors : array (option (int * bits))) (terms ids : list int) : option (list bits) :=
    match terms, ids with
    | [], [] => Some []
    | t :: terms, id :: ids =>
      do (u, x) <- vectors.[id]; require t == u; do xs <- vectors_of vectors terms ids; Some (x :: xs)
    | _, _ => None
    end.

  (** The terms and literals of some vectors of formulas. *)
  Fixpoint formulas (vectors : array (option (int * bits))) (ids : list int) :=
    match ids with
    | [] => Some ([], [])
    | id :: ids =>
      match vectors.[id] with
      | Some (t, [l]) => do (ts, ls) <- formulas vectors ids; Some (t :: ts, l :: ls)
      | _ => None
      end
    end.

  (** A conclusion, hypotheses, and the clause which says that they imply it. *)
  Definition implication vectors (ids : list int) : option (int * list int * list literal) :=
    match formulas vectors ids with
    | Some (t :: ts, l :: ls) => Some (t, ts, l :: complement ls)
    | _ => None
    end.

  Definition valid clauses (ls : list literal) (hint : int) : bool :=
    match resolve clauses unmarked ls [hint] with Some Valid => true | _ => false end.

  Definition perform (s : step) (before : state) : option state :=
    let (facts, vectors, clauses, merged, variables, gates) := before in
    match s with
    | Derive id goal r =>
      do f <- apply_rule assertions facts goal r;
      Some (State facts.[id <- f] vectors clauses merged variables gates)
    | Conclude id clause vector given =>
      do (t, ts, ls) <- implication vectors (vector :: given);
      do scope <- resolve clauses unmarked ls [clause];
      Some (State facts.[id <- Fact scope ts t] vectors clauses merged variables gates)
    | Bits id t first =>
      require (0 <? width t)%Z;
      do (x, gates) <- inputs t 0 (Z.to_nat (width t)) gates;
      Some (State facts vectors.[id <- Some (t, x)] clauses merged (set_from (fun l => l) variables first x) gates)
    | Blast id t ids =>
      require (0 <? width t)%Z;
      do xs <- vectors_of vectors (operands t) ids;
      do c <- circuit_of (kind_of t) (p_of t) (q_of t) xs;
      do (x, gates) <- build merged c gates;
      Some (State facts vectors.[id <- Some (t, x)] clauses merged variables gates)
    | NameGate variable first kind a b c =>
      let '(a, b, c) := (literal_of variables a, literal_of variables b, literal_of variables c) in
      do (g, gates) <- build merged (folded kind a b c) gates;
      let clauses :=
        if first == 0 then clauses else set_from (pair Valid) clauses first (gate_clauses kind g a b c) in
      Some (State facts vectors clauses merged variables.[variable <- g] gates)
    | Clause id f vector given =>
      let f := facts.[f] in
      do (t, ts, ls) <- implication vectors (vector :: given);
      require (conclusion f == t) &&& subset (hypotheses f) ts;
      Some (State facts vectors clauses.[id <- (rests_on f, ls)] merged variables gates)
    | Resolve id codes hints =>
      let ls := map (literal_of variables) codes in
      do scope <- resolve clauses unmarked ls hints;
      Some (State facts vectors clauses.[id <- (scope, ls)] merged variables gates)
    | Merge g l forth back =>
      let (g, l) := (literal_of variables g, literal_of variables l) in
      require valid clauses [neg g; l] forth &&& valid clauses [g; neg l] back;
      Some (State facts vectors clauses merged.[g <- Some l].[neg g <- Some (neg l)] variables gates)
    | Unsat _ => Some before
    end.

  (** An [Unsat] that rests on other assertions ends the section of another theorem. *)
  Definition refutes (s : step) (before : state) : bool :=
    match s with
    | Unsat f =>
      match (facts before).[f] with
      | Fact (Valid | Asserted) [] t => has_operator t Constant 1 0
      | _ => false
      end
    | _ => false
    end.

  Fixpoint run (steps : list step) (afterwards : state -> verdict) (before : state) : verdict :=
    match steps with
    | [] => afterwards before
    | s :: steps =>
      if refutes s before then Refuted else
      match perform s before with Some after => run steps afterwards after | None => Rejected s end
    end.

  (** Reads one piece at a time, so that the steps are never all in memory. *)
  Fixpoint run_pieces {A} (read : A -> list step) (pieces : list A) (before : state) : verdict :=
    match pieces with
    | [] => Unfinished
    | piece :: pieces => run (read piece) (run_pieces read pieces) before
    end.

  (** * Soundness *)

  Section Valuation.
    Context `{valuation}.
    Variable env : environment.

    Definition entry_holds (v : option (int * bits)) : Prop :=
      match v with Some (t, x) => vector_holds env t x | None => True end.

    Variable table : array (option (int * bits)).
    Hypothesis entries_hold : forall id, entry_holds table.[id].

    Lemma vectors_of_sound ts : forall ids xs,
      vectors_of table ts ids = Some xs -> Forall2 (vector_holds env) ts xs.
    Proof.
      induction ts as [|t ts IH]; intros [|id ids] xs V; cbn [vectors_of] in V; try discriminate.
      - now passed.
      - specialize (entries_hold id). destruct table.[id]; passed. subst. eauto.
    Qed.

    Lemma formulas_sound ids : forall ts ls, formulas table ids = Some (ts, ls) ->
      Forall2 (fun t l => holds env t <-> truth l = true) ts ls.
    Proof.
      induction ids as [|id ids IH]; intros ts ls V; cbn [formulas] in V; [now injection V as <- <-|].
      pose proof (entries_hold id) as E. destruct table.[id] as [[t [|l []]]|]; try discriminate.
      destruct (formulas table ids) as [[]|]; [injection V as <- <- | discriminate].
      constructor; auto. destruct E as (W & _ & E). rewrite holds_value, <- E by lia.
      cbn [Vectors.number]. now destruct (truth l).
    Qed.

    Lemma implication_sound ids t ts ls : implication table ids = Some (t, ts, ls) ->
      satisfied ls <-> (Forall (holds env) ts -> holds env t).
    Proof.
      unfold implication. destruct (formulas _ _) as [[[|u us] [|l ks]]|] eqn:E; try discriminate.
      intros [= <- <- <-]. apply formulas_sound in E. inversion_clear E as [|? ? ? ? Head All]. rewrite Head.
      assert (Forall (holds env) us <-> existsb truth (complement ks) = false) as ->.
      { induction All as [|? ? ? ? Same _ IH]; [now split|]. cbn [complement map existsb].
        now rewrite Forall_cons_iff, orb_false_iff, truth_neg, negb_false_iff, Same, IH. }
      unfold satisfied. cbn [existsb]. destruct (truth l), (existsb _ _); intuition discriminate.
    Qed.
  End Valuation.

  Hypothesis unmarked_holds : forall `(valuation), marks_hold unmarked.

  (** What is known of literals holds however the graph is followed, and it can always be. *)
  Definition state_holds (s : state) : Prop :=
    (forall id, fact_holds assertions (facts s).[id]) /\
    forall env `(valuation), follows (value env) (gates s) ->
      (forall id, entry_holds env (vectors s).[id]) /\
      (forall id, clause_holds (asserted assertions (fst env)) (clauses s).[id]) /\
      (forall l, equal_literals l (merged s).[l]).

  Lemma initial_holds n : state_holds (initial n).
  Proof.
    repeat split; cbn [initial facts vectors clauses merged]; intro; rewrite get_make; try easy.
    now intros ? [].
  Qed.

  Lemma valid_sound `{valuation} asserted table ls hint :
    (forall id, clause_holds asserted table.[id]) -> valid table ls hint = true -> satisfied ls.
  Proof.
    unfold valid. intros C. destruct (resolve _ _ _ _) as [[]|] eqn:R; try discriminate.
    intros _. now apply (resolve_sound _ _ C _ _ _ _ R).
  Qed.

  Theorem perform_sound s before after :
    perform s before = Some after -> state_holds before -> state_holds after.
  Proof.
    destruct before as [fs vs cs ms names g]. unfold state_holds. cbn [facts vectors clauses merged gates].
    intros P [Facts Rest].
    destruct s; cbn [perform] in P; passed; subst; cbn [facts vectors clauses merged gates];
      split; trivial.
    1,2: apply (set_preserves (fun _ => fact_holds assertions)); trivial.
    3-8: intros env v G.
    - eapply apply_rule_sound; eauto.
    - intros env [W Hs]. destruct (followed (value env) g) as [v G], (Rest env v G) as (V & C & _).
      eapply implication_sound; eauto. eapply (resolve_sound _ _ C); eauto.
    - edestruct inputs_sound as (G' & L & B); [eassumption..|]. destruct (Rest env v G') as (V & ?).
      split; trivial. apply (set_preserves (fun _ => entry_holds env)); trivial.
      split; trivial. apply by_bits; [lia | now apply value_ranged|]. rewrite L. exact B.
    - edestruct (@build_sound (value env) v ms) as [G' Y]; [eassumption..|].
      destruct (Rest env v G') as (V & C & M). split; auto.
      apply (set_preserves (fun _ => entry_holds env)); trivial.
      eapply blast_sound; eauto using vectors_of_sound.
    - edestruct (@build_sound (value env) v ms) as [G' Y]; [eassumption..|].
      destruct (Rest env v G') as (V & C & M). repeat split; trivial. destruct (first == 0); trivial.
      apply set_from_preserves; trivial. apply Y, folded_sound, gate_clauses_hold in M.
      revert M. apply Forall_impl. now intros ls S _.
    - destruct (Rest env v G) as (V & C & M). repeat split; trivial.
      apply (set_preserves (fun _ => clause_holds _)); trivial. intros W.
      eapply implication_sound; eauto. intros Hs. apply Facts. split; trivial.
      eapply incl_Forall, Hs. now apply subset_incl.
    - destruct (Rest env v G) as (V & C & M). repeat split; trivial.
      apply (set_preserves (fun _ => clause_holds _)); trivial. eapply resolve_sound; eauto.
    - destruct (Rest env v G) as (V & C & M). repeat split; trivial.
      repeat match goal with X : valid _ _ _ = true |- _ => apply (valid_sound _ _ _ _ C) in X; revert X end.
      unfold satisfied. cbn [existsb]. intros A B.
      repeat apply (set_preserves equal_literals); trivial; cbn [equal_literals]; truths;
        now destruct (truth (literal_of names gate)), (truth (literal_of names equal)).
  Qed.

  Lemma refutes_sound s before symbols :
    refutes s before = true -> state_holds before -> ~ asserted assertions symbols.
  Proof.
    destruct s; try discriminate. intros R [Facts _] A. specialize (Facts fact (symbols, [])).
    cbn [refutes] in R. destruct (facts before).[fact] as [[] [] t]; try discriminate.
    all: apply has_operator_sound in R as (K & _ & Q); cbn [conclusion] in Facts.
    all: rewrite holds_value, value_plain, K, Q in Facts by (try apply numeric_width; now rewrite K).
    all: discriminate Facts; now split; cbn.
  Qed.

  Theorem run_pieces_sound {A} (read : A -> list step) symbols pieces : forall before,
    run_pieces read pieces before = Refuted -> state_holds before -> ~ asserted assertions symbols.
  Proof.
    induction pieces as [|piece pieces IH]; [discriminate|]. cbn [run_pieces].
    induction (read piece) as [|s steps IHs]; trivial. intros before. cbn [run].
    destruct (refutes s before) eqn:R; [eauto using refutes_sound|].
    destruct (perform s before) eqn:P; [eauto using perform_sound | discriminate].
  Qed.
End Checker.
