(** Recognises the forms of term that several rules care about, whatever their sorts. *)
From Tsbtor Require Import Terms.
Local Open Scope Z_scope.

Section Forms.
  Context `{terms_ok}.

  (** The two sides of an equation. *)
  Definition sides (t : int) : option (int * int) :=
    match kind_of t, operands t with
    | (Equal | Sorted (Equals | Same) _ _), [a; b] => Some (a, b)
    | _, _ => None
    end.

  Lemma sides_sound env t a b : sides t = Some (a, b) ->
    sort_of b = sort_of a /\ (holds env t <-> object_of env a =~ object_of env b).
  Proof.
    unfold sides. destruct (kind_of t) eqn:K; try discriminate; [|destruct f; try discriminate].
    all: destruct (operands t) as [|? [|? []]] eqn:A; try discriminate; intros [= -> ->].
    { open_node env t. split; [rewrite (numbers_sort (sort_of a)), (numbers_sort (sort_of b)); f_equal; lia|].
      rewrite holds_value, V, bveq_true by lia. split; [|now intros []].
      intros E. now rewrite !object_number, E by lia. }
    all: destruct (sorted_node _ _ _ _ K) as (D & S & _); rewrite A in S; injection S as I J.
    all: split; [congruence|]; unfold holds; rewrite (object_plain env t), K, A by now rewrite K.
    all: rewrite <- (same_alike i) by (first [rewrite <- I; apply object_sorted | rewrite <- J;
      apply object_sorted]).
    - pose proof (equal_tells _ laws i (get i (object_of env a)) (get i (object_of env b)) D) as T.
      rewrite <- (tells_true _ _ T), <- (tells_reduced _ _ T). apply is_true_number.
    - apply is_true_claim.
  Qed.

  Definition negation_of (t : int) : option int :=
    match kind_of t, operands t with Not, [a] => require p_of t =? 1; Some a | _, _ => None end.

  Lemma bit_value env t : width t = 1 -> value env t = 0 \/ value env t = 1.
  Proof. intros W. apply fits_bit. rewrite <- W. apply value_ranged. lia. Qed.

  Lemma negation_sound env t a : negation_of t = Some a -> width a = 1 /\ (holds env t <-> ~ holds env a).
  Proof.
    unfold negation_of. destruct (kind_of t) eqn:K; try discriminate.
    destruct (operands t) as [|b []] eqn:A; try discriminate. intros N. passed.
    open_node env t. pose proof (bit_value env b). rewrite !holds_value, V by lia.
    unfold bvnot. replace (p_of t) with 1. lia.
  Qed.

  (** [(<= a b)] gives [(a, b, 0)], and its negation [(b, a, 1)]: the first number plus the third is at
      most the second. *)
  Definition inequality (t : int) : option (int * int * Z) :=
    let at_most t := match kind_of t, operands t with AtMost, [a; b] => Some (a, b) | _, _ => None end in
    match negation_of t with
    | Some u => do (a, b) <- at_most u; Some (b, a, 1)
    | None => do (a, b) <- at_most t; Some (a, b, 0)
    end.

  Lemma at_most_sound env t a b : kind_of t = AtMost -> operands t = [a; b] ->
    holds env t <-> value env a <= value env b.
  Proof.
    intros K A. open_node env t. rewrite holds_value, V by lia. unfold at_most.
    destruct (Z.leb_spec (value env a) (value env b)); cbn; lia.
  Qed.

  Lemma inequality_sound env t a b gap : inequality t = Some (a, b, gap) ->
    holds env t <-> value env a + gap <= value env b.
  Proof.
    unfold inequality. destruct (negation_of t) as [u|] eqn:N;
      [apply (negation_sound env) in N as [_ ->]; clear t; rename u into t|].
    all: destruct (kind_of t) eqn:K; try discriminate.
    all: destruct (operands t) as [|x [|y []]] eqn:A; try discriminate.
    all: intros [= <- <- <-]; rewrite (at_most_sound _ _ _ _ K A); lia.
  Qed.

  (** The array and index of a [select]. *)
  Definition read_of (t : int) : option (int * int) :=
    match kind_of t, operands t with (Select | Sorted Read _ _), [a; i] => Some (a, i) | _, _ => None end.

  (** The body of [f], if that is a lambda of the sort that the [select] [t] reads. *)
  Definition body_for (t f : int) : option int :=
    match kind_of f, operands f with
    | Lambda, [body] =>
      require match kind_of t, sort_of f with
              | Sorted _ i e, s => same_sort s (Map i e)
              | _, Numbers _ => (p_of f =? p_of t) &&& (q_of f =? q_of t)
              | _, _ => false
              end;
      Some body
    | _, _ => None
    end.

  Lemma read_lambda env inner t a k f body : read_of t = Some (a, k) -> body_for t f = Some body ->
    object_of env a =~ object_of inner f -> object_of env t =~ object_of (under [object_of env k] inner) body.
  Proof.
    unfold read_of, body_for. destruct (kind_of f) eqn:Kf; try discriminate.
    destruct (lambda_node f Kf) as (b & -> & B & ->).
    destruct (kind_of t) eqn:K; try discriminate; [|destruct f0; try discriminate].
    all: destruct (operands t) as [|? [|? []]] eqn:A; try discriminate; intros [= -> ->] C E.
    - destruct (sort_of f); try discriminate C. cbn [lambda_sorted abstraction] in B, E. passed.
      open_node env t.
      rewrite (object_number env t), V by lia. apply proj1 in E. fold (value env a) in E. rewrite E.
      cbn [number Number].
      rewrite (object_under _ _ (Number (value env k))) by (apply object_number; lia).
      rewrite (object_number _ b) by lia.
      replace (q_of t) with (q_of f) by lia. rewrite select_lambda; [reflexivity|..].
      + replace (p_of f) with (width k) by lia. apply value_ranged. lia.
      + replace (q_of f) with (width b) by lia. apply value_ranged. lia.
    - destruct (same_sort _ _) eqn:S in C; [injection C as <- | discriminate].
      apply same_sort_sound in S. rewrite S in B, E. apply and_then in B as [D B%same_sort_sound].
      destruct (sorted_node _ _ _ _ K) as (_ & I & _). rewrite A in I. injection I as _ I.
      rewrite (object_plain env t), K, A by now rewrite K. rewrite <- (object_sorted b), B.
      apply (put_respects e). cbn [operation at_place map nth]. rewrite (cell_respects _ _ _ _ _ E).
      cbn [abstraction]. rewrite cell_put. apply get_respects, object_under.
      rewrite (canonical_same _ laws), <- I by trivial. apply object_sorted.
  Qed.
End Forms.
