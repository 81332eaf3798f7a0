(** The steps on terms. *)
From Tsbtor Require Import Terms Forms Substitution Ring Combination Evaluation SortedAxioms Clauses.
Local Open Scope Z_scope.

Record fact := Fact { rests_on : scope; hypotheses : list int; conclusion : int }.

(** As in the certificate, with what would otherwise have to be searched for or built:
    an axiom's widths, and the hypotheses of an axiom or instance. *)
Inductive rule :=
| Assert
| Suppose
| Cut (main : int) (lemmas : list int)
| Convert (premise equation : int)
| Trans (links : list int)
| Cong (premises : list int)
| Evaluate
| Unfold
| Beta (count : nat)
| Polynomials (unknowns : list int)
| UseAxiom (place : nat) (w e : Z) (arguments hypotheses : list int)
| Instantiate (lemma : int) (pairs : list (int * int)) (hypotheses : list int)
(** Puts terms for a fact's loose variables. The exporter needs it where it expands a macro. *)
| Specialise (premise : int) (arguments : list int)
| Combine (divisor : Z) (factors : list Z) (premises unknowns : list int)
| UseSortedAxiom (place : nat) (i e : sort) (arguments hypotheses : list int).

Definition union (a b : list int) : list int :=
  match b with
  | [] => a
  | _ => fold_right (fun t rest => if member t b then rest else t :: rest) b a
  end.

Lemma union_all (P : int -> Prop) a b : Forall P (union a b) -> Forall P a /\ Forall P b.
Proof.
  unfold union. destruct b as [|u b']; [auto|]. generalize (u :: b'). intros b.
  induction a as [|t a IH]; cbn [fold_right]; [auto|]. destruct (member t b) eqn:M.
  - intros [A B]%IH. split; trivial. constructor; trivial.
    rewrite Forall_forall in B. now apply B, member_in.
  - intros [? []%IH]%Forall_cons_iff. auto.
Qed.

(** A fact with its own scope and hypotheses, and those of its premises. *)
Definition with_premises (premises : list fact) (own : fact) : fact :=
  fold_right (fun f g =>
    Fact (join (rests_on f) (rests_on g)) (union (hypotheses f) (hypotheses g)) (conclusion g))
    own premises.

Definition conclusions (facts : list fact) : dictionary unit :=
  fold_right (fun f => insert (conclusion f) tt) Empty facts.

Section Rules.
  Context `{terms_ok}.
  Variables (assertions : list int) (facts : array fact).

  Definition across (f : fact) (side : int) : option int :=
    do (a, b) <- sides (conclusion f); if a == side then Some b else require b == side; Some a.

  Fixpoint chain (links : list fact) (a z : int) : bool :=
    match links with
    | [] => a == z
    | f :: links => match across f a with Some b => chain links b z | None => false end
    end.

  Fixpoint joined (premises : list fact) (xs ys : list int) : bool :=
    match xs, ys, premises with
    | [], [], _ => true
    | x :: xs, y :: ys, [] => (x == y) &&& joined [] xs ys
    | x :: xs, y :: ys, f :: rest =>
      if x == y then joined premises xs ys else chain [f] x y &&& joined rest xs ys
    | _, _, _ => false
    end.

  Definition congruent (premises : list fact) (a b : int) : bool :=
    same_operator a b &&& joined premises (operands a) (operands b) &&&
    (plain (kind_of a) |||
     (if kind_eq_dec (kind_of a) Lambda then true else false) &&&
     forallb (fun f => forallb (fun h => loose h <=? 0) (hypotheses f)) premises).

  (** [allowed] are the kinds that the pattern may have. *)
  Fixpoint matches (allowed : kind -> bool) (arguments : list int) (pattern : pattern) (t : int) : bool :=
    let headed k p q := allowed k &&& has_operator t k p q in
    let inner := matches allowed arguments in
    match pattern, operands t with
    | Argument place, _ => match nth_error arguments place with Some a => a == t | None => false end
    | Apply0 k p q, [] => headed k p q
    | Apply1 k p q x, [a] => headed k p q &&& inner x a
    | Apply2 k p q x y, [a; b] => headed k p q &&& inner x a &&& inner y b
    | Apply3 k p q x y z, [a; b; c] => headed k p q &&& inner x a &&& inner y b &&& inner z c
    | _, _ => false
    end.

  Definition asserts (arguments : list int) (pattern : pattern) (t : int) : bool :=
    (0 <=? width t) &&& matches numeric arguments pattern t.

  Definition unfolds (a b : int) : bool :=
    match kind_of a with
    | Defined place =>
      match nth_error definitions place with
      | Some d => matches numeric (operands a) (body d (p_of a)) b
      | None => false
      end
    | _ => false
    end.

  (** For [count] selects on as many lambdas: the body, and the indices from the last to the first. *)
  Fixpoint redex (count : nat) (t : int) : option (int * list int) :=
    match count with
    | O => Some (t, [])
    | S count =>
      do (a, i) <- read_of t; do (f, indices) <- redex count a; do body <- body_for t f;
      Some (body, i :: indices)
    end.

  Definition reduces (count : nat) (a b : int) : bool :=
    match redex count a with Some (body, indices) => applied indices body b | None => false end.

  Definition is_axiom (place : nat) (w e : Z) (arguments given : list int) (goal : int) : bool :=
    match nth_error axioms place with
    | Some a =>
      let a := a w e in
      (0 <? w) &&& (0 <? e) &&& all2 Z.eqb (argument_widths a) (map (fun t => width t) arguments) &&&
      all2 (asserts arguments) (premises a) given &&& asserts arguments (claim a) goal
    | None => false
    end.

  Fixpoint states (arguments : list int) (f : formula) (t : int) : bool :=
    match f with
    | Holds p => matches plain arguments p t
    | Equation p q =>
      match sides t with
      | Some (a, b) => matches plain arguments p a &&& matches plain arguments q b
      | None => false
      end
    | Fails f => match negation_of t with Some a => states arguments f a | None => false end
    end.

  Definition is_sorted_axiom (place : nat) (i e : sort) (arguments given : list int) (goal : int) : bool :=
    match nth_error (sorted_axioms i e) place with
    | Some a =>
      supported classical (needs a) i e &&&
      all2 same_sort (argument_sorts a) (map (fun t => sort_of t) arguments) &&&
      all2 (states arguments) (supposed a) given &&& states arguments (concluded a) goal
    | None => false
    end.

  (** For the tests that compare only numbers. *)
  Definition on_numbers (test : int -> int -> bool) (a b : int) : bool :=
    (0 <=? width a) &&& (0 <=? width b) &&& test a b.

  Definition same_ring_element (unknowns : list int) (a b : int) : bool :=
    if width a =? 0 then same_integer unknowns a b else same_polynomial unknowns a b.

  Definition equation (goal : int) (premises : list fact) (test : int -> int -> bool) : option fact :=
    do (a, b) <- sides goal; require test a b; Some (with_premises premises (Fact Valid [] goal)).

  Definition named : list int -> list fact := map (fun f => facts.[f]).

  Definition apply_rule (goal : int) (r : rule) : option fact :=
    match r with
    | Assert =>
      require loose goal <=? 0; Some (Fact (if member goal assertions then Asserted else Foreign) [] goal)
    | Suppose => Some (Fact Valid [goal] goal)
    | Cut main lemmas =>
      let (main, lemmas) := (facts.[main], named lemmas) in
      let proved := conclusions lemmas in
      let left := filter (fun h => if lookup h proved then false else true) (hypotheses main) in
      require conclusion main == goal; Some (with_premises lemmas (Fact (rests_on main) left goal))
    | Convert f g =>
      let (f, g) := (facts.[f], facts.[g]) in
      require chain [g] (conclusion f) goal; Some (with_premises [f; g] (Fact Valid [] goal))
    | Trans links => let links := named links in equation goal links (chain links)
    | Cong premises => let premises := named premises in equation goal premises (congruent premises)
    | Evaluate => equation goal [] (on_numbers same_value)
    | Unfold => equation goal [] (on_numbers unfolds)
    | Beta count => equation goal [] (reduces count)
    | Polynomials unknowns => equation goal [] (on_numbers (same_ring_element unknowns))
    | UseAxiom place w e arguments given =>
      require is_axiom place w e arguments given goal; Some (Fact Valid given goal)
    | Instantiate lemma pairs given =>
      match facts.[lemma] with
      | Fact Valid hs c =>
        require instantiated pairs c goal;
        require forallb (fun h => existsb (instantiated pairs h) given) hs;
        Some (Fact Valid given goal)
      | _ => None
      end
    | Specialise f arguments =>
      let f := facts.[f] in
      require forallb (fun h => loose h <=? 0) (hypotheses f); require applied arguments (conclusion f) goal;
      Some (Fact (rests_on f) (hypotheses f) goal)
    | Combine divisor factors premises unknowns =>
      let premises := named premises in
      require combines divisor (combine factors (map conclusion premises)) unknowns goal;
      Some (with_premises premises (Fact Valid [] goal))
    | UseSortedAxiom place i e arguments given =>
      require is_sorted_axiom place i e arguments given goal; Some (Fact Valid given goal)
    end.

  (** * Soundness *)

  Definition asserted (symbols : int -> object) : Prop := Forall (holds (symbols, [])) assertions.

  Definition granted (env : environment) (f : fact) : Prop :=
    within (asserted (fst env)) (rests_on f) /\ Forall (holds env) (hypotheses f).

  Definition fact_holds (f : fact) : Prop := forall env, granted env f -> holds env (conclusion f).

  Hypothesis facts_hold : forall f, fact_holds facts.[f].

  Lemma named_hold ids : Forall fact_holds (named ids).
  Proof. apply Forall_map, Forall_forall. auto. Qed.

  Lemma with_premises_holds premises own :
    (forall env, Forall (granted env) premises -> granted env own -> holds env (conclusion own)) ->
    fact_holds (with_premises premises own).
  Proof.
    intros P env G. replace (conclusion _) with (conclusion own) by (clear; now induction premises).
    enough (Forall (granted env) premises /\ granted env own) as [] by auto.
    clear P. induction premises as [|f premises IH]; [auto|].
    destruct G as [[]%within_join []%union_all], IH; [now split|]. split; trivial. now constructor.
  Qed.

  Definition all_true env : list fact -> Prop := Forall (fun f => holds env (conclusion f)).

  Lemma premises_true env premises :
    Forall fact_holds premises -> Forall (granted env) premises -> all_true env premises.
  Proof. unfold all_true. rewrite !Forall_forall. intros A B f I. apply A; auto. Qed.

  Lemma chain_sound env links z : all_true env links ->
    forall a, chain links a z = true -> object_of env a =~ object_of env z.
  Proof.
    induction 1 as [|f links C _ IH]; intros a E; cbn [chain] in E; [passed; now subst|].
    destruct (across f a) as [b|] eqn:A; [|discriminate]. rewrite <- (IH _ E). unfold across in A.
    destruct (sides _) as [[x y]|] eqn:S; [|discriminate]. apply (sides_sound _ _ _ _ S) in C.
    clear E. passed; now subst.
  Qed.

  Lemma joined_sound env xs : forall premises ys, all_true env premises ->
    joined premises xs ys = true -> Forall2 alike (map (object_of env) xs) (map (object_of env) ys).
  Proof.
    induction xs as [|x xs IH]; intros premises [|y ys] P J; try easy; [constructor|]. cbn [joined map] in *.
    destruct premises as [|f rest]; [passed; subst; constructor; now eauto|].
    destruct (x == y) eqn:E; [passed; subst; constructor; now eauto|].
    apply and_then in J as [C J]. apply Forall_cons_iff in P as []. constructor; eauto.
    eapply chain_sound, C. now constructor.
  Qed.

  Lemma congruent_sound env premises a b : Forall fact_holds premises -> Forall (granted env) premises ->
    congruent premises a b = true -> object_of env a =~ object_of env b.
  Proof.
    intros Hold G [[(K & P & Q & S)%same_operator_sound J]%and_then [Plain|[L C]%and_then]%or_else]%and_then.
    - rewrite (object_plain _ a), (object_plain _ b), K, P, Q by congruence.
      eauto using act_alike, joined_sound, premises_true.
    - destruct (kind_eq_dec _ _) as [Ka|]; [rewrite Ka in K | discriminate].
      destruct (lambda_node a Ka) as (x & X & _ & ->), (lambda_node b K) as (y & Y & _ & ->).
      rewrite P, Q, S. apply abstraction_ext. intros v. rewrite X, Y in J.
      apply (joined_sound (under [v] env)) in J; [now inversion_clear J|].
      apply premises_true; trivial. rewrite Forall_forall, forallb_forall in *. intros f I.
      destruct (G f I) as [W Hs]. split; trivial. apply C in I.
      rewrite Forall_forall, forallb_forall in *. intros h Ih.
      apply holds_under; [now apply Z.leb_le, I | now apply Hs].
  Qed.

  Lemma matches_object env arguments pattern : forall t, matches plain arguments pattern t = true ->
    object_of env t =~ pattern_object (map (object_of env) arguments) pattern.
  Proof.
    induction pattern; intros t M; cbn [matches pattern_object] in *.
    { passed. subst. unfold at_place. erewrite nth_error_nth; [reflexivity | now apply map_nth_error]. }
    all: destruct (operands t) as [|a [|b [|c []]]] eqn:A; try discriminate; passed.
    all: destruct (has_operator_sound t k p q) as (<- & <- & <-); [assumption|].
    all: rewrite object_plain, A by trivial; apply act_alike; cbn [map]; auto.
  Qed.

  Lemma matches_sound env arguments pattern : forall t, matches numeric arguments pattern t = true ->
    value env t = pattern_value meaning (map (value env) arguments) pattern.
  Proof.
    induction pattern; intros t M; cbn [matches pattern_value] in *.
    { passed. subst. symmetry. now apply nth_error_nth, map_nth_error. }
    all: destruct (operands t) as [|a [|b [|c []]]] eqn:A; try discriminate; passed.
    all: destruct (has_operator_sound t k p q) as (<- & <- & <-); [assumption|].
    all: rewrite value_plain, A by trivial; unfold apply_to; cbn [map nth]; f_equal; auto.
  Qed.

  Lemma asserts_sound env arguments pattern t : asserts arguments pattern t = true ->
    holds env t <-> pattern_value meaning (map (value env) arguments) pattern = 1.
  Proof. intros [W%Z.leb_le <-%(matches_sound env)]%and_then. now apply holds_value. Qed.

  Lemma unfolds_sound env a b : unfolds a b = true -> value env a = value env b.
  Proof.
    unfold unfolds. destruct (kind_of a) eqn:K; try discriminate.
    destruct (numeric_node a (f_equal numeric K)) as [L%Forall_inv_tail S]. rewrite K in L, S.
    destruct (defined_sorted _ _ _ _ _ S) as (d & D & P & W & _). rewrite D. intros ->%(matches_sound env).
    rewrite value_plain, K, (defined_meaning _ d) by now rewrite ?K.
    apply (definition_at _ _ D); trivial. rewrite W. auto using all_fit, operands_ranged.
  Qed.

  Lemma redex_sound env count : forall t body indices, redex count t = Some (body, indices) ->
    object_of env t =~ object_of (under (map (object_of env) indices) env) body.
  Proof.
    induction count as [|count IH]; intros t body indices R; cbn [redex] in R.
    { injection R as <- <-. now destruct env. }
    destruct (read_of t) as [[a i]|] eqn:A; [|discriminate].
    destruct (redex count a) as [[f rest]|] eqn:X; [apply IH in X | discriminate].
    destruct (body_for t f) eqn:B; [injection R as <- <- | discriminate].
    exact (read_lambda _ _ _ _ _ _ _ A B X).
  Qed.

  Lemma reduces_sound env count a b : reduces count a b = true -> object_of env a =~ object_of env b.
  Proof.
    unfold reduces. destruct (redex count a) as [[]|] eqn:R; [|discriminate].
    rewrite (redex_sound _ _ _ _ _ R). apply applied_sound.
  Qed.

  Lemma is_axiom_sound place w e arguments given goal :
    is_axiom place w e arguments given goal = true -> fact_holds (Fact Valid given goal).
  Proof.
    unfold is_axiom. destruct (nth_error _ _) as [a|] eqn:N; [apply nth_error_In in N | discriminate].
    intros [[[[W%Z.ltb_lt E%Z.ltb_lt]%and_then A%all2_equal]%and_then P]%and_then C]%and_then env [_ G].
    pose proof (axioms_hold w e W E) as All. rewrite Forall_forall in All. cbn [conclusion hypotheses] in *.
    apply (asserts_sound env _ _ _ C), (All a N).
    - rewrite A. apply operands_ranged.
    - eapply all2_sound in P; [|exact (asserts_sound env arguments)].
      induction P; constructor; apply Forall_cons_iff in G as []; tauto.
  Qed.

  Lemma states_sound env arguments f : forall t, states arguments f t = true ->
    holds env t <-> formula_holds (map (object_of env) arguments) f.
  Proof.
    induction f as [p|p q|f IH]; intros t; cbn [states formula_holds].
    - intros M. now apply is_true_respects, matches_object.
    - destruct (sides t) as [[a b]|] eqn:S; [|discriminate]. apply (sides_sound env) in S as [_ ->].
      now intros [<-%(matches_object env) <-%(matches_object env)]%and_then.
    - destruct (negation_of t) as [a|] eqn:N; [|discriminate]. apply (negation_sound env) in N as [_ ->].
      now intros ->%IH.
  Qed.

  Lemma is_sorted_axiom_sound place i e arguments given goal :
    is_sorted_axiom place i e arguments given goal = true -> fact_holds (Fact Valid given goal).
  Proof.
    unfold is_sorted_axiom. destruct (nth_error _ _) as [a|] eqn:N; [apply nth_error_In in N | discriminate].
    intros [[[D A%same_sorts_sound]%and_then P]%and_then C]%and_then env [_ G].
    pose proof (sorted_axioms_hold _ i e laws) as All. rewrite Forall_forall in All.
    cbn [conclusion hypotheses] in *. apply (states_sound env _ _ _ C), (All a N D).
    - rewrite A. apply Forall2_of. auto using object_sorted.
    - eapply all2_sound in P; [|exact (states_sound env arguments)].
      induction P; constructor; apply Forall_cons_iff in G as []; tauto.
  Qed.

  Lemma on_numbers_sound env test a b : (test a b = true -> value env a = value env b) ->
    on_numbers test a b = true -> object_of env a =~ object_of env b.
  Proof. unfold on_numbers. intros E T. passed. now rewrite !object_number, E. Qed.

  Lemma equation_sound goal premises test f : equation goal premises test = Some f ->
    (forall env a b, Forall (granted env) premises -> test a b = true -> object_of env a =~ object_of env b) ->
    fact_holds f.
  Proof.
    unfold equation. intros E Test. passed. apply with_premises_holds. intros env G _.
    eapply sides_sound; eauto.
  Qed.

  Lemma conclusions_true env lemmas :
    all_true env lemmas -> entries (fun t _ => holds env t) (conclusions lemmas).
  Proof. induction 1; [apply entries_empty | now apply entries_insert]. Qed.

  Theorem apply_rule_sound goal r f : apply_rule goal r = Some f -> fact_holds f.
  Proof.
    destruct r; cbn [apply_rule]; intros R.
    5-10: apply (equation_sound _ _ _ _ R); intros env a b G.
    - passed. intros [symbols outer] [W _]. cbn in W. destruct (member _ _) eqn:M; [|easy].
      apply member_in in M. unfold within, asserted in W. rewrite Forall_forall in W.
      apply W, (holds_under _ outer) in M; trivial. unfold under in M. cbn [fst snd] in M.
      now rewrite app_nil_r in M.
    - passed. now intros env [_ G%Forall_inv].
    - passed. subst. apply with_premises_holds. intros env G [W L]. apply facts_hold. split; trivial.
      apply premises_true, conclusions_true in G; [|apply named_hold].
      cbn [hypotheses] in L. rewrite Forall_forall in *. intros h I.
      destruct (lookup h (conclusions (named lemmas))) eqn:E; [exact (G _ _ E)|].
      apply L, filter_In. now rewrite E.
    - destruct (chain _ _ _) eqn:C; [injection R as <- | discriminate].
      apply (with_premises_holds [_; _] (Fact Valid [] goal)). intros env G _.
      apply premises_true, Forall_cons_iff in G as [P E]; [|auto].
      unfold holds. cbn [conclusion]. now rewrite <- (chain_sound _ _ _ E _ C).
    - apply chain_sound, premises_true, G. apply named_hold.
    - eauto using congruent_sound, named_hold.
    - apply on_numbers_sound, same_value_sound.
    - apply on_numbers_sound, unfolds_sound.
    - apply reduces_sound.
    - apply on_numbers_sound. unfold same_ring_element.
      destruct (_ =? 0); [apply same_integer_sound | apply same_polynomial_sound].
    - passed. eauto using is_axiom_sound.
    - pose proof (facts_hold lemma) as L. destruct facts.[lemma] as [[] hs c]; try discriminate.
      destruct (instantiated pairs c goal) eqn:C; [|discriminate].
      destruct (forallb _ hs) eqn:A; passed. intros env [_ G].
      cbn [conclusion hypotheses] in *. apply (instantiated_sound _ _ _ _ C).
      apply L. split; [exact I|]. cbn [hypotheses]. clear L.
      rewrite Forall_forall, forallb_forall in *. intros h (u & U & Same)%A%existsb_exists.
      now apply (instantiated_sound _ _ _ _ Same), G.
    - destruct (forallb _ _) eqn:C; [|discriminate].
      destruct (applied _ _ _) eqn:A; [injection R as <- | discriminate]. intros env [W G].
      unfold holds. cbn [conclusion hypotheses rests_on] in *. rewrite <- (applied_sound env _ _ _ A).
      apply facts_hold. split; [exact W|]. rewrite Forall_forall, forallb_forall in *. intros h Ih.
      apply holds_under; [now apply Z.leb_le, C | now apply G].
    - destruct (combines _ _ _ _) eqn:C; [injection R as <- | discriminate].
      apply with_premises_holds. intros env G _. apply (combines_sound env _ _ _ _ C).
      apply premises_true in G; [|apply named_hold]. unfold all_true in G. rewrite Forall_forall in *.
      intros [c t] (f & <- & I)%in_combine_r%in_map_iff. now apply G.
    - passed. eauto using is_sorted_axiom_sound.
  Qed.
End Rules.
