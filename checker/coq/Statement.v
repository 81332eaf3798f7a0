(** The theorem that [Rendering] computes follows from the check of the certificate; and the tactic
    with which an exported theorem is proved. *)
From Tsbtor Require Import Terms Forms Spelling Checker Encoding Certificate Rendering.
Local Open Scope Z_scope.

Definition semantic `{terms} : fallback :=
  fun w env t => box (sort_of t) (neatened (sort_of t) (get (sort_of t) (object_of env t))).

Section Soundness.
  Context `{terms_ok}.
  Local Existing Instance standard.
  Variables (l : layout) (is_spelled : dictionary unit).

  Lemma connective_sound env t :
    match connective_of t with
    | Ordered strictly a b => holds env t <-> (if strictly then Z.lt else Z.le) (value env a) (value env b)
    | Equated a b =>
      decided classical (sort_of a) = true /\ sort_of b = sort_of a /\
      (holds env t <-> object_of env a =~ object_of env b)
    | Negated a => holds env t <-> ~ holds env a
    | Joined how a b => forall P Q, P <-> holds env a -> Q <-> holds env b -> how P Q <-> holds env t
    | Quantified i p => exists e, kind_of t = Sorted All i e /\ operands t = [p]
    | Atomic => True
    end.
  Proof.
    unfold connective_of. destruct (inequality t) as [[[a b] gap]|] eqn:I.
    { apply (inequality_sound env) in I.
      destruct (Z.eqb_spec gap 0), (Z.eqb_spec gap 1); trivial; rewrite I; lia. }
    destruct (sides t) as [[a b]|] eqn:S; [destruct (decided _ _) eqn:D; auto using sides_sound|].
    destruct (negation_of t) as [a|] eqn:N; [now apply negation_sound|].
    destruct (junction (kind_of t)) as [how|] eqn:J.
    2: { destruct (kind_of t); trivial. destruct f, (operands t) as [|p []]; eauto. }
    assert (numeric (kind_of t) = true) as K by now destruct (kind_of t).
    destruct (operands t) as [|a [|b []]] eqn:A; trivial.
    destruct ((p_of t =? 1) &&& _ &&& _) eqn:C; trivial. passed. intros P Q.
    rewrite !holds_value, (value_plain env t K), A by (auto using numeric_width; lia).
    replace (p_of t) with 1. cbn [map].
    destruct (bit_value env a) as [-> | ->]; trivial; destruct (bit_value env b) as [-> | ->]; trivial.
    all: unfold junction in J; passed; cbv; intuition discriminate.
  Qed.

  Definition variable_holds '((s, x) : sort * object) : Prop := shows x x /\ cast s x =~ x.

  Lemma boxed_variable s k : neat s k -> variable_holds (s, box s k).
  Proof.
    intros N. pose proof (shows_box s k k N (reflexivity _)) as S. cbn [variable_holds].
    rewrite box_put in * by trivial. auto using cast_put.
  Qed.

  Section Symbols.
    Variable symbols : int -> object.

    Notation env_of bound := (symbols, map snd bound).
    Definition local_values (bound : list (sort * object)) :=
      entries (fun t x => shows x (object_of (env_of bound) t)).
    Definition closed_values := entries (fun t x => forall outer, shows x (object_of (symbols, outer) t)).

    Definition writes {A} (R : A -> environment -> int -> Prop) (write : writer A) : Prop :=
      forall bound local t, Forall variable_holds bound -> local_values bound local ->
      R (write bound local t) (env_of bound) t.

    Definition renders := writes (fun x env t => shows x (object_of env t)).
    Definition proposes := writes (fun (P : Prop) env t => P <-> holds env t).

    Lemma unaccounted_sound bound t : shows (unaccounted semantic symbols bound t) (object_of (env_of bound) t).
    Proof. apply shows_neatened, object_sorted. Qed.

    Section Step.
      Variables (render : writer object) (proposition : writer Prop).
      Hypotheses (Render : renders render) (Propose : proposes proposition).

      Lemma operand_sound bound local a s : Forall variable_holds bound -> local_values bound local ->
        sort_of a = s ->
        neat s (get s (render bound local a)) /\
        same s (get s (render bound local a)) (get s (object_of (env_of bound) a)).
      Proof. intros B L <-. apply shows_get, object_sorted. now apply Render. Qed.

      Lemma local_lets_sound {A} name bound (finish : dictionary object -> A) ts :
        (forall s x f, name s x f = f x) -> Forall variable_holds bound ->
        exists local, local_values bound local /\ local_lets name (render bound) finish ts Empty = finish local.
      Proof.
        intros Name B. generalize (entries_empty _ : local_values bound Empty). generalize (@Empty object).
        induction ts as [|t ts IH]; intros local L; cbn [local_lets]; [eauto|].
        rewrite Name. apply IH, entries_insert, shows_rebox, object_sorted; trivial. now apply Render.
      Qed.

      Variables (bound : list (sort * object)) (local : dictionary object).
      Hypotheses (Bound : Forall variable_holds bound) (Local : local_values bound local).
      Notation env := (env_of bound).

      Lemma lambda_at_sound t a i e k : sort_of a = e -> neat i k ->
        let x := lambda_at l render bound t a i e k in
        neat e x /\ same e x (get e (object_of (under [box i k] env) a)).
      Proof.
        intros E K%boxed_variable. unfold lambda_at.
        edestruct (local_lets_sound (name_in_value e) ((i, box i k) :: bound)) as (inner & L & ->);
          [now destruct e, s | now constructor|].
        apply (operand_sound ((i, box i k) :: bound)); auto.
      Qed.

      Lemma universal_sound t i e p : kind_of t = Sorted All i e -> operands t = [p] ->
        tells (value env t) (universal l render proposition bound local i p).
      Proof.
        intros K A. destruct (sorted_node _ _ _ _ K) as ([C D]%and_then & S & _). rewrite A in S.
        injection S as S.
        pose proof (decide_tells _ _ (proj2 laws C) (forall k, reduced 1 (cell i Bit (object_of env p) k) = 1)) as T.
        unfold value. rewrite (proj1 (object_plain env t (f_equal plain K))), K, A.
        cbn [act operate operation result_sort put number Number at_place map nth].
        rewrite (tells_reduced _ _ T). apply (tells_iff _ _ _ T). symmetry.
        apply (guarded_all i _ (fun k => reduced 1 (get (Map i Bit) (object_of env p) k) = 1) D).
        intros k N. unfold true_at. destruct (body_of p) as [a|] eqn:Body.
        - unfold body_of in Body. destruct (kind_of p) eqn:Kp; try discriminate.
          destruct (lambda_node p Kp) as (b & B & Sorts & V). rewrite B in Body. injection Body as ->.
          rewrite S in Sorts, V. apply and_then in Sorts as [_ W%same_sort_sound].
          edestruct (local_lets_sound name_in_proposition ((i, box i k) :: bound)) as (inner & L & ->);
            [now destruct s | constructor; eauto using boxed_variable|].
          rewrite (Propose _ _ _ (Forall_cons _ (boxed_variable i k N) Bound) L), holds_value by now rewrite W.
          assert (reduced 1 (cell i Bit (object_of env p) k) = reduced 1 (value (under [box i k] env) a)) as E.
          { change (same Bit (cell i Bit (object_of env p) k) (get Bit (object_of (under [box i k] env) a))).
            rewrite (cell_respects _ _ _ _ _ (V env)). cbn [abstraction]. rewrite cell_put.
            apply get_respects, object_under. now rewrite box_put, (canonical_same _ laws). }
          unfold cell in E. rewrite E, reduced_ranged; [reflexivity|].
          pose proof (value_ranged (under [box i k] env) a) as R. now rewrite W in R.
        - destruct (operand_sound _ _ p _ Bound Local S) as [Neat Same]. cbn [same] in Same.
          rewrite index_sound, <- Same, reduced_ranged by (trivial; apply Neat). reflexivity.
      Qed.

      Lemma sorted_step_sound t f i e : kind_of t = Sorted f i e ->
        shows (sorted_step l semantic symbols render proposition bound local t f i e) (object_of env t).
      Proof.
        intros K. pose proof (unaccounted_sound bound t) as Otherwise.
        pose proof (object_plain env t (f_equal plain K)) as V. rewrite K in V. symmetry in V.
        destruct (sorted_node _ _ _ _ K) as (D & S & R). unfold sorted_step.
        destruct f; trivial; destruct (operands t) as [|a [|b [|c []]]] eqn:A; trivial; clear Otherwise.
        5: { pose proof (universal_sound t i e a K A) as T. apply and_then in D as [C _].
             apply shows_number. rewrite object_number by now rewrite R.
             now rewrite (tells_same _ _ _ _ T (decide_tells _ _ (proj2 laws C) _) (reflexivity _)). }
        all: refine (shows_alike _ _ _ _ V); cbn [supported] in D; injection S; clear V S R.
        all: repeat (intros Next; destruct (operand_sound _ _ _ _ Bound Local Next); clear Next).
        - apply (shows_box Bit); rewrite equality_bit_sound by trivial.
          + rewrite <- (tells_reduced _ _ (equal_tells _ laws i _ _ D)). apply ranged_reduced.
          + cbn [same]. f_equal. now apply (equal_respects _ laws).
        - apply (shows_box i); cbn [say_pick standard operation at_place map nth]; unfold pick.
          + now destruct (_ =? 1).
          + cbn [get]. rewrite (proj1 (proj1 (Render _ _ a Bound Local))). now destruct (_ =? 1).
        - rewrite index_sound by trivial. apply (shows_box e); [auto|]. cbn [operation at_place map nth].
          rewrite (cell_index _ laws i e _ _ (get i (render bound local b))) by easy. unfold cell. auto.
        - apply (shows_box (Map i e)); intros k; cbn [say_update standard operation at_place map nth];
            unfold update, pick.
          + destruct (_ =? 1); auto.
          + rewrite equality_bit_sound by auto using neat_canonical.
            rewrite (equal_respects _ laws i _ (canonical i k) _ (get i (object_of env b))) by easy.
            destruct (_ =? 1); auto.
      Qed.

      Lemma render_step_sound t :
        shows (render_step l semantic symbols render proposition bound local t) (object_of env t).
      Proof.
        pose proof (unaccounted_sound bound t) as Otherwise. unfold render_step. destruct (numeric _) eqn:N.
        { apply shows_number. rewrite object_number, value_plain by auto using numeric_width.
          erewrite map_ext; [reflexivity|]. intros a. now apply Render. }
        destruct (kind_of t) eqn:K; auto using sorted_step_sound.
        - destruct (nth_error _ _) as [[s v]|] eqn:E; trivial. destruct (same_sort _ _) eqn:S; trivial.
          apply same_sort_sound in S as ->.
          destruct (proj1 (Forall_forall _ _) Bound _ (nth_error_In _ _ E)) as [V S].
          apply (shows_alike _ _ _ V). rewrite object_bound by trivial. unfold at_place. cbn [snd].
          now rewrite (nth_error_nth _ _ _ (map_nth_error snd _ _ E)).
        - destruct (lambda_node t K) as (a & -> & S & V). refine (shows_alike _ _ _ _ (symmetry (V env))).
          destruct (sort_of t) as [w|n|i e|]; cbn [lambda_sorted abstraction] in *.
          3: { apply and_then in S as [_ E%same_sort_sound].
               apply shows_box; intros k; [|rewrite <- box_put by apply neat_canonical].
               all: apply lambda_at_sound; auto using neat_canonical. }
          all: passed; apply shows_number; cbn [say_lambda standard]; erewrite lambda_ext; [reflexivity|].
          all: assert (sort_of a = Numbers (q_of t)) as E by (rewrite (numbers_sort (sort_of a));
            [f_equal|]; lia).
          all: intros k F; destruct (lambda_at_sound t a (Numbers (p_of t)) _ k E (fun _ => F)) as [Neat Same].
          all: cbn [same get box] in Same; rewrite !reduced_ranged in Same; trivial.
          all: replace (q_of t) with (width a) by lia; apply value_ranged.
      Qed.

      Lemma proposition_step_sound t :
        proposition_step l is_spelled render proposition bound local t <-> holds env t.
      Proof.
        assert (forall a, number (render bound local a) = value env a) as N by (intros; now apply Render).
        assert ((if 0 <=? width t then number (render bound local t) = 1 else is_true (render bound local t))
          <-> holds env t) as Atom.
        { destruct (Z.leb_spec 0 (width t));
            [now rewrite N, holds_value | now apply is_true_respects, Render]. }
        unfold proposition_step. destruct (lookup t is_spelled); trivial.
        pose proof (connective_sound env t) as C.
        destruct (connective_of t) as [strictly a b|a b|a|how a b|i p|]; trivial.
        - now rewrite !N.
        - destruct C as (D & S & ->).
          destruct (operand_sound _ _ a _ Bound Local eq_refl)
            as [? X], (operand_sound _ _ b _ Bound Local S) as [? Y].
          rewrite equated_sound, X, Y by trivial. apply same_alike; [|rewrite <- S]; apply object_sorted.
        - now rewrite C, (Propose _ _ a Bound Local).
        - apply C; now apply Propose.
        - destruct C as (e & K & A). destruct (sorted_node _ _ _ _ K) as (_ & _ & R).
          rewrite holds_value by now rewrite R. symmetry. eapply tells_true, universal_sound; eassumption.
      Qed.
    End Step.

    Variable closed : dictionary object.
    Hypothesis Closed : closed_values closed.

    Theorem render_sound n : renders (render l semantic is_spelled symbols closed n) /\
      proposes (proposition l semantic is_spelled symbols closed n).
    Proof.
      induction n as [|n [R P]]; split; intros bound local t B L; cbn [render proposition].
      1,3: destruct (lookup t local) eqn:X; [exact (L _ _ X)|].
      1,2: destruct (lookup t closed) eqn:Y; [now apply Closed|].
      - apply unaccounted_sound.
      - now apply render_step_sound.
      - apply is_true_respects, unaccounted_sound.
      - now apply proposition_step_sound.
    Qed.

    Lemma sequent_sound assertions : ~ Forall (holds (symbols, [])) assertions ->
      sequent l semantic is_spelled symbols closed assertions.
    Proof.
      pose proof (fun t => proj2 (render_sound fuel) [] Empty t (Forall_nil _) (entries_empty _)) as Meaning.
      induction assertions as [|t rest IH]; intros N; [now apply N|]. cbn [sequent].
      destruct rest; [destruct (negation_of t) as [a|] eqn:A|].
      2,3: intros P%Meaning; apply IH; auto.
      apply (negation_sound (symbols, [])) in A as [W A]. apply Meaning, holds_value; [lia|]. cbn [map].
      destruct (Z.eq_dec (value (symbols, []) a) 1); trivial.
      destruct N. constructor; trivial. apply A. now rewrite holds_value by lia.
    Qed.
  End Symbols.

  Hypothesis unsatisfiable : forall symbols, ~ Forall (holds (symbols, [])) (assumed l).

  Lemma lets_sound symbols ts : forall closed, closed_values symbols closed ->
    lets l semantic is_spelled symbols ts closed.
  Proof.
    induction ts as [|t ts IH]; intros closed C; [now apply sequent_sound|]. cbn [lets].
    assert (forall s x f, name_in_proposition s x f = f x) as -> by now intros [].
    apply IH. destruct (Z.leb_spec (loose t) 0); trivial. apply entries_insert; trivial. intros outer.
    apply shows_rebox, object_sorted. eapply shows_alike; [|now apply (object_closed symbols t [] [])].
    apply (proj1 (render_sound _ _ C _) []); [constructor | apply entries_empty].
  Qed.

  Lemma ranges_sound variables : forall values,
    entries (fun t v => kind_of t = Symbol /\ variable_holds (sort_of t, v)) values ->
    ranges l semantic is_spelled variables values.
  Proof.
    induction variables as [|[t v] variables IH]; intros values V; cbn [ranges].
    - apply lets_sound. intros t v L outer. destruct (V _ _ L) as (K & Shows & S).
      apply (shows_alike _ _ _ Shows). rewrite object_symbol by trivial. unfold symbols_of. cbn [fst].
      now rewrite L.
    - apply guarded_intro. intros N%boxed_variable. apply IH. destruct (kind_eq_dec _ _); trivial.
      now apply entries_insert.
  Qed.

  Lemma quantify_sound ts : forall variables, quantify l semantic is_spelled ts variables.
  Proof. induction ts; intros variables; cbn [quantify]; auto. apply ranges_sound, entries_empty. Qed.
End Soundness.

Theorem statement_sound c l decide choose : (is_classical c = true -> classical_laws decide choose) ->
  well_formed c = true -> check c (assumed l) = Refuted ->
  @statement (terms_of c) standard l (@semantic (terms_of c)) decide choose.
Proof.
  intros Laws W R. unfold statement.
  assert (forall n : nat, lawful_type unmentioned) as Types by (intros _ [] []; now left).
  revert Types. change (forall n : nat, lawful_type unmentioned)
    with (forall n, lawful_type ((fun _ : nat => unmentioned) n)).
  generalize (fun _ : nat => unmentioned).
  induction (declared l) as [|place places IH]; intros chosen Types; cbn [quantify_types].
  - pose (w := Build_world chosen decide choose). assert (@lawful w (is_classical c)) as L by now split.
    exact (@quantify_sound _ w (well_formed_sound c L W) _ _ (check_sound c _ L W R) _ _).
  - intros U some. change (@classical (terms_of c)) with (is_classical c).
    destruct (is_classical c); [|intros test]; apply IH; intros n; destruct (Nat.eqb n place); trivial;
      intros x y.
    + now apply (decide_tells decide choose), Laws.
    + cbn. unfold equal_by, tells. destruct (test x y); auto.
Qed.

(** * The tactic *)

(** The statement as a function of the definitions that it may mention. *)
Definition abstracted (c : certificate) (words : piece) (choose : chooser) (otherwise : fallback)
    decide let_in le lt pick update add mul at_most ediv emod int_to_bv
    let_prop let_value fits lambda bvnot bvand bvxor bveq ite bvult bvslt bvadd bvmul bvudiv bvurem
    bvshl bvlshr bvashr bvconcat extract sign_extend select store every diff witness :=
  over_definitions (fun defined =>
    @statement (terms_of c)
      (Build_vocabulary let_prop let_value let_in fits le lt lambda pick update bveq
        (interpret add mul at_most ediv emod int_to_bv
           bvnot bvand bvxor bveq ite bvult bvslt bvadd bvmul bvudiv bvurem
           bvshl bvlshr bvashr bvconcat extract sign_extend select store every diff witness defined))
      (layout_of words) otherwise decide choose).

Theorem replayed c words decide choose theorem :
  (is_classical c = true -> classical_laws decide choose) ->
  (fun _ : fallback => theorem) = abstracted c words choose ->
  well_formed c = true -> check c (assumed (layout_of words)) = Refuted ->
  at_definitions (theorem decide (@let_in) Z.le Z.lt (@pick) (@update) Z.add Z.mul at_most ediv emod int_to_bv
    let_prop let_value fits lambda bvnot bvand bvxor bveq ite bvult bvslt bvadd
    bvmul bvudiv bvurem bvshl bvlshr bvashr bvconcat extract sign_extend select store every diff witness).
Proof.
  intros Laws E%(f_equal (fun f => f (@semantic (terms_of c)))) W R. cbn beta in E. rewrite E.
  exact (statement_sound c _ _ _ Laws W R).
Qed.

(** A certificate that is not classical never asks for these. *)
Definition no_decision (_ : Prop) : Z := 0.
Definition no_choice : chooser := fun _ some _ => some.

Lemma constructive c : is_classical c = false -> is_classical c = true -> classical_laws no_decision no_choice.
Proof. congruence. Qed.

Ltac abstract_vectors statement :=
  let over_defined := abstract_definitions statement in
  lazymatch eval pattern let_prop, let_value, fits, lambda, bvnot, bvand, bvxor, bveq, ite, bvult, bvslt,
    bvadd, bvmul, bvudiv, bvurem, bvshl, bvlshr, bvashr, bvconcat, extract, sign_extend, select, store,
    every, diff, witness in over_defined with
  | ?theorem _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ => theorem
  end.

(** [Qed] does the computing. *)
Ltac conclude c words decide choose laws theorem :=
  exact_no_check (replayed c words decide choose theorem laws
    ltac:(vm_cast_no_check (eq_refl (abstracted c words choose)))
    ltac:(vm_cast_no_check (eq_refl true))
    ltac:(vm_cast_no_check (eq_refl Refuted))).

(** Each [Type] in a statement has a universe of its own, and the virtual machine will not equate it
    with the library's. This does so beforehand. *)
Ltac share_universes :=
  try (lazymatch goal with |- forall (U : ?T) (_ : U), _ => unify T Type@{level} end;
       let U := fresh in let some := fresh in let test := fresh in
       intros U some;
       lazymatch goal with
       | |- forall _ : decidable_equality _, _ => intros test; share_universes; revert test
       | |- _ => share_universes
       end;
       revert U some).

Ltac replay_in c words decide choose laws :=
  share_universes;
  let goal := lazymatch goal with |- ?goal => goal end in
  let over_vectors := abstract_vectors goal in
  lazymatch eval pattern decide, @let_in, Z.le, Z.lt, @pick, @update, Z.add, Z.mul, at_most, ediv, emod,
    int_to_bv in over_vectors with
  | ?theorem _ _ _ _ _ _ _ _ _ _ _ _ => conclude c words decide choose laws theorem
  end.

Ltac without_classical_logic c := constr:(constructive c ltac:(vm_cast_no_check (eq_refl false))).

(** These prove the goal, which must be the layout's statement. The first is for one that has only
    finite sorts, and saves the search for what that cannot mention. *)
Ltac replay c words :=
  let goal := lazymatch goal with |- ?goal => goal end in
  let theorem := abstract_vectors goal in
  let laws := without_classical_logic c in
  conclude c words no_decision no_choice laws uconstr:(fun _ _ _ _ _ _ _ _ _ _ _ _ => theorem).

Ltac replay_sorted c words :=
  let laws := without_classical_logic c in replay_in c words no_decision no_choice laws.
