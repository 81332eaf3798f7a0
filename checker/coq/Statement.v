(** From the terms of a certificate to the theorem as a person reads it. *)
From Tsbtor Require Import Terms Substitution Checker Encoding Certificate.
Local Open Scope Z_scope.

(** Which terms a theorem quantifies, names and assumes. *)
Record layout := {
  quantified : list int;
  shared : list int;
  shared_under : list (int * list int) (* for each lambda *);
  assumed : list int }.

Definition a_layout : reader layout :=
  let under_lambda := supply (supply (give pair) one) ints in
  supply (supply (supply (supply (give Build_layout) ints) ints) (many under_lambda)) ints.

Definition layout_of (words : piece) : layout := fst (a_layout (unpack words)).

(** The value of a term that the layout does not account for. *)
Definition fallback := environment -> int -> Z.

Section Rendering.
  Context `{terms}.
  Variables (l : layout) (otherwise : fallback).

  (** With these as variables, computing the statement unfolds none of them. *)
  Variables (let_prop : Z -> (Z -> Prop) -> Prop) (let_value : Z -> (Z -> Z) -> Z).
  Variables (fits : Z -> Z -> Prop) (lambda : Z -> Z -> (Z -> Z) -> Z) (meaning : interpretation).

  Definition symbols_of (values : dictionary Z) (t : int) : Z :=
    match lookup t values with Some v => v | None => 0 end.

  Definition names_under (t : int) : list int :=
    match find (fun entry => fst entry == t) (shared_under l) with Some (_, ts) => ts | None => [] end.

  Fixpoint local_lets (render : dictionary Z -> int -> Z) (ts : list int) (body : int) local : Z :=
    match ts with
    | [] => render local body
    | t :: ts => let_value (render local t) (fun v => local_lets render ts body (insert t v local))
    end.

  Section Term.
    Variables (symbols : int -> Z) (closed : dictionary Z).

    (** [bound] has the width and value of each bound variable. *)
    Fixpoint render (fuel : nat) (bound : list (Z * Z)) (local : dictionary Z) (t : int) : Z :=
      let unaccounted (_ : unit) := otherwise (symbols, map snd bound) t in
      match lookup t local, lookup t closed, fuel with
      | Some v, _, _ | _, Some v, _ => v
      | _, _, O => unaccounted tt
      | _, _, S fuel =>
        if plain (kind_of t)
        then apply_to meaning (kind_of t) (p_of t) (q_of t) (map (render fuel bound local) (operands t))
        else match kind_of t, operands t with
        | Bound, _ =>
          match nth_error bound (Z.to_nat (q_of t)) with
          | Some (w, v) => if w =? p_of t then v else unaccounted tt
          | None => unaccounted tt
          end
        | Lambda, [a] =>
          lambda (p_of t) (q_of t) (fun v =>
            local_lets (render fuel ((p_of t, v) :: bound)) (names_under t) a Empty)
        | _, _ => unaccounted tt
        end
      end.

    Definition term : int -> Z := render fuel [] Empty.

    Definition negation_of (t : int) : option int :=
      match kind_of t, operands t with Not, [a] => require p_of t =? 1; Some a | _, _ => None end.

    Definition proposition (t : int) : Prop :=
      match Rules.sides t, (do a <- negation_of t; Rules.sides a) with
      | Some (a, b), _ => term a = term b
      | _, Some (a, b) => term a <> term b
      | _, _ => term t = 1
      end.

    (** If the last assertion is a negation, what it denies is the conclusion. *)
    Fixpoint sequent (assertions : list int) : Prop :=
      match assertions with
      | [] => False
      | t :: rest =>
        match rest, negation_of t with
        | [], Some a => proposition a
        | _, _ => proposition t -> sequent rest
        end
      end.
  End Term.

  Fixpoint lets (symbols : int -> Z) (ts : list int) (closed : dictionary Z) : Prop :=
    match ts with
    | [] => sequent symbols closed (assumed l)
    | t :: ts =>
      let_prop (term symbols closed t) (fun v =>
        lets symbols ts (if loose t <=? 0 then insert t v closed else closed))
    end.

  Fixpoint ranges (variables : list (int * Z)) (values : dictionary Z) : Prop :=
    match variables with
    | [] => lets (symbols_of values) (shared l) values
    | (t, v) :: variables =>
      fits (p_of t) v -> ranges variables (if kind_eq_dec (kind_of t) Symbol then insert t v values else values)
    end.

  Fixpoint quantify (ts : list int) (variables : list (int * Z)) : Prop :=
    match ts with
    | [] => ranges (rev' variables) Empty
    | t :: ts => forall v : Z, quantify ts ((t, v) :: variables)
    end.

  Definition statement : Prop := quantify (quantified l) [].
End Rendering.

Section Soundness.
  Context `{terms_ok}.
  Variable l : layout.

  Section Symbols.
    Variable symbols : int -> Z.

    Definition closed_values := entries (fun t v => forall outer, v = value (symbols, outer) t).

    Variable closed : dictionary Z.
    Hypothesis Closed : closed_values closed.

    Lemma render_sound n : forall bound local t, Forall (fun '(w, v) => fits w v) bound ->
      entries (fun t v => v = value (symbols, map snd bound) t) local ->
      render l value let_value lambda meaning symbols closed n bound local t =
      value (symbols, map snd bound) t.
    Proof.
      induction n as [|n IH]; intros bound local t B L; cbn [render];
        (destruct (lookup t local) eqn:X; [exact (L _ _ X)|]);
        (destruct (lookup t closed) eqn:Y; [now apply Closed|]); trivial.
      destruct (plain _) eqn:P; [rewrite value_plain by trivial; f_equal; apply map_ext; auto|].
      destruct (kind_of t) eqn:K; trivial.
      - destruct (nth_error _ _) as [[w v]|] eqn:N; trivial. destruct (Z.eqb_spec w (p_of t)) as [->|]; trivial.
        rewrite value_eq. unfold value_step. rewrite K. cbn [snd].
        rewrite (nth_error_nth _ _ _ (map_nth_error snd _ _ N)). symmetry. apply Z.mod_small.
        rewrite Forall_forall in B. exact (B _ (nth_error_In _ _ N)).
      - destruct (lambda_node t K) as (a & -> & _ & ->). apply lambda_ext. intros v V.
        generalize (@Empty Z), (entries_empty (fun u x => x = value (symbols, v :: map snd bound) u)).
        induction (names_under l t) as [|u us IHus]; intros inner Inner; cbn [local_lets].
        + apply (IH ((p_of t, v) :: bound)); auto.
        + apply IHus, entries_insert, (IH ((p_of t, v) :: bound)); auto.
    Qed.

    Lemma term_sound t : term l value let_value lambda meaning symbols closed t = value (symbols, []) t.
    Proof. apply (render_sound _ []); auto using entries_empty. Qed.

    Lemma negation_sound env t a : negation_of t = Some a -> holds env t <-> ~ holds env a.
    Proof.
      unfold negation_of, holds. destruct (kind_of t) eqn:K; try discriminate.
      destruct (operands t) as [|b []] eqn:A; try discriminate. intros N. passed.
      open_node env t. pose proof (value_fits env b) as Fit. rewrite V. unfold bvnot, fits in *.
      replace (width b) with 1 in Fit by lia. replace (p_of t) with 1. lia.
    Qed.

    Lemma proposition_sound t :
      proposition l value let_value lambda meaning symbols closed t <-> holds (symbols, []) t.
    Proof.
      unfold proposition. destruct (Rules.sides t) as [[a b]|] eqn:S.
      { now rewrite !term_sound, (Rules.sides_sound _ _ _ _ S). }
      destruct (negation_of t) as [u|] eqn:N; [destruct (Rules.sides u) as [[a b]|] eqn:U|];
        rewrite !term_sound; try easy.
      now rewrite (negation_sound _ _ _ N), (Rules.sides_sound _ _ _ _ U).
    Qed.

    Lemma sequent_sound assertions : ~ Forall (holds (symbols, [])) assertions ->
      sequent l value let_value lambda meaning symbols closed assertions.
    Proof.
      induction assertions as [|t rest IH]; intros N; [now apply N|]. cbn [sequent].
      destruct rest; [destruct (negation_of t) as [a|] eqn:A|].
      2,3: intros P%proposition_sound; apply IH; auto.
      apply proposition_sound. destruct (Z.eq_dec (value (symbols, []) a) 1); trivial.
      destruct N. repeat constructor. now apply (negation_sound _ _ _ A).
    Qed.
  End Symbols.

  Hypothesis unsatisfiable : forall symbols, ~ Forall (holds (symbols, [])) (assumed l).

  Lemma lets_sound symbols ts : forall closed, closed_values symbols closed ->
    lets l value let_prop let_value lambda meaning symbols ts closed.
  Proof.
    induction ts as [|t ts IH]; intros closed C; [now apply sequent_sound|].
    apply IH. destruct (Z.leb_spec (loose t) 0); trivial. apply entries_insert; trivial.
    intros outer. rewrite term_sound by trivial. now apply (value_closed symbols t []).
  Qed.

  Lemma ranges_sound variables : forall values,
    entries (fun t v => kind_of t = Symbol /\ fits (p_of t) v) values ->
    ranges l value let_prop let_value fits lambda meaning variables values.
  Proof.
    induction variables as [|[t v] variables IH]; intros values V.
    - apply lets_sound. intros t v L outer. destruct (V _ _ L) as [K Fit].
      rewrite value_eq. unfold value_step, symbols_of. cbn [fst]. now rewrite K, L, Z.mod_small.
    - intros Fit. apply IH. destruct (kind_eq_dec _ _); trivial. now apply entries_insert.
  Qed.

  Theorem statement_sound : statement l value let_prop let_value fits lambda meaning.
  Proof.
    unfold statement. generalize (@nil (int * Z)).
    induction (quantified l); intros variables; cbn [quantify]; auto. apply ranges_sound, entries_empty.
  Qed.
End Soundness.

(** The statement as a function of the operators. *)
Definition abstracted (c : certificate) (words : piece) (otherwise : fallback)
    let_prop let_value fits lambda bvnot bvand bvxor bveq ite bvult bvslt bvadd bvmul bvudiv bvurem
    bvshl bvlshr bvashr bvconcat extract sign_extend select store every diff witness :=
  over_definitions (fun defined =>
    @statement (terms_of c) (layout_of words) otherwise let_prop let_value fits lambda
      (interpret bvnot bvand bvxor bveq ite bvult bvslt bvadd bvmul bvudiv bvurem
         bvshl bvlshr bvashr bvconcat extract sign_extend select store every diff witness defined)).

Theorem replayed c words theorem :
  (fun _ : fallback => theorem) = abstracted c words ->
  well_formed c = true -> check c (assumed (layout_of words)) = Refuted ->
  at_definitions (theorem let_prop let_value fits lambda bvnot bvand bvxor bveq ite bvult bvslt bvadd
    bvmul bvudiv bvurem bvshl bvlshr bvashr bvconcat extract sign_extend select store every diff witness).
Proof.
  intros E%(f_equal (fun f => f (@value (terms_of c)))) W R. cbn beta in E. rewrite E.
  exact (@statement_sound _ (well_formed_sound c W) _ (check_sound c _ W R)).
Qed.

(** Proves the goal, which must be the layout's statement. [Qed] does the computing. *)
Ltac replay c words :=
  let goal := lazymatch goal with |- ?goal => goal end in
  let over_defined := abstract_definitions goal in
  lazymatch eval pattern let_prop, let_value, fits, lambda, bvnot, bvand, bvxor, bveq, ite, bvult, bvslt,
    bvadd, bvmul, bvudiv, bvurem, bvshl, bvlshr, bvashr, bvconcat, extract, sign_extend, select, store,
    every, diff, witness in over_defined with
  | ?theorem _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ =>
    exact_no_check (replayed c words theorem
      ltac:(vm_cast_no_check (eq_refl (abstracted c words)))
      ltac:(vm_cast_no_check (eq_refl true))
      ltac:(vm_cast_no_check (eq_refl Refuted)))
  end.
