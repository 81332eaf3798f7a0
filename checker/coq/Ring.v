(** Equality of polynomials modulo a power of two. Soundness does not depend on their order. *)
From Tsbtor Require Import Terms Substitution.
Local Open Scope Z_scope.

Definition monomial := list int.
Definition polynomial := list (monomial * Z).

(** By degree first, so that multiplying by a monomial keeps the order. *)
Fixpoint order (a b : monomial) (tie : comparison) : comparison :=
  match a, b with
  | [], [] => tie
  | [], _ => Lt
  | _, [] => Gt
  | x :: a, y :: b =>
    order a b match tie with
              | Eq => if x == y then Eq else if (x <? y)%uint63 then Lt else Gt
              | _ => tie
              end
  end.

Lemma order_equal a : forall b tie, order a b tie = Eq -> tie = Eq /\ a = b.
Proof.
  induction a as [|x a IH]; intros [|y b] tie; try easy. intros [T <-]%IH.
  destruct tie; try easy. destruct (x == y) eqn:E; [passed; now subst | now destruct (x <? y)%uint63].
Qed.

Fixpoint times_unknown (x : int) (a : monomial) : monomial :=
  match a with
  | y :: rest => if (y <? x)%uint63 then y :: times_unknown x rest else x :: a
  | [] => [x]
  end.

Fixpoint plus (f : polynomial) : polynomial -> polynomial :=
  match f with
  | [] => fun g => g
  | (a, c) :: f' => fix plus_f g :=
    match g with
    | [] => f
    | (b, d) :: g' =>
      match order a b Eq with
      | Lt => (a, c) :: plus f' g
      | Eq => (a, c + d) :: plus f' g'
      | Gt => (b, d) :: plus_f g'
      end
    end
  end.

Definition scale (a : monomial) (c : Z) : polynomial -> polynomial :=
  map (fun '(b, d) => (fold_right times_unknown b a, c * d)).

Definition times (f g : polynomial) : polynomial :=
  fold_right (fun '(a, c) => plus (scale a c g)) [] f.

Definition reduce (m : Z) : polynomial -> polynomial :=
  let mask := Z.ones m in
  fold_right (fun '(a, c) f => let c := Z.land c mask in if c =? 0 then f else (a, c) :: f) [].

Section Evaluation.
  Variable unknown : int -> Z.

  Definition product : monomial -> Z := fold_right (fun x r => unknown x * r) 1.

  Fixpoint total (f : polynomial) : Z :=
    match f with [] => 0 | (a, c) :: f => c * product a + total f end.

  Lemma total_plus f : forall g, total (plus f g) = total f + total g.
  Proof.
    induction f as [|[a c] f IHf]; trivial. induction g as [|[b d] g IHg]; [cbn; ring|].
    cbn [plus] in *. destruct (order a b Eq) eqn:O; cbn [total]; rewrite ?IHf, ?IHg; cbn [total].
    1: apply order_equal in O as [_ <-].
    all: ring.
  Qed.

  Lemma product_times a b : product (fold_right times_unknown b a) = product a * product b.
  Proof.
    assert (forall x l, product (times_unknown x l) = unknown x * product l) as T.
    { induction l as [|y l IH]; trivial. cbn. destruct (y <? x)%uint63; trivial.
      cbn. fold product. rewrite IH. ring. }
    induction a as [|x a IH]; cbn [fold_right]; [symmetry; apply Z.mul_1_l|].
    rewrite T, IH. apply Z.mul_assoc.
  Qed.

  Lemma total_scale a c f : total (scale a c f) = c * product a * total f.
  Proof.
    unfold scale. induction f as [|[b d] f IH]; cbn [map total]; rewrite ?IH, ?product_times; ring.
  Qed.

  Lemma total_times f g : total (times f g) = total f * total g.
  Proof.
    unfold times. induction f as [|[a c] f IH]; trivial. cbn [fold_right total].
    rewrite total_plus, total_scale, IH. ring.
  Qed.

  Lemma total_reduce m f : 0 <= m -> exists k, total (reduce m f) = total f + k * 2 ^ m.
  Proof.
    intros M. unfold reduce. induction f as [|[a c] f [k IH]]; [now exists 0|].
    exists (k - c / 2 ^ m * product a). cbn [fold_right].
    transitivity (Z.land c (Z.ones m) * product a + (total f + k * 2 ^ m)).
    - rewrite <- IH. now destruct (Z.eqb_spec (Z.land c (Z.ones m)) 0) as [->|].
    - rewrite Z.land_ones, Z.mod_eq by (trivial; apply Z.pow_nonzero; easy). cbn [total]. ring.
  Qed.
End Evaluation.

Lemma wrap_congruent x m w : 0 <= m <= w -> exists k, x mod 2 ^ w = x + k * 2 ^ m.
Proof.
  intros. exists (- (x / 2 ^ w) * 2 ^ (w - m)). rewrite Z.mod_eq by (apply Z.pow_nonzero; lia).
  rewrite <- Z.mul_assoc, <- Z.pow_add_r, Z.sub_add by lia. ring.
Qed.

Section Expansion.
  Context `{terms_ok}.
  Variable unknowns : list int.

  (** How a term's polynomial is made from those of other terms, each at its own precision. *)
  Inductive recipe :=
  | Given (f : polynomial)
  | Affine (constant factor : Z) (a : int)
  | Sum (factor : Z) (a : int) (precision : Z) (b : int)
  | Product (a b : int).

  Definition recipe_of (t : int) (m : Z) : recipe :=
    let unknown := Given [([t], 1)] in
    if m =? 0 then Given [] else
    if member t unknowns then unknown else
    match kind_of t, operands t with
    | Constant, [] => Given [([], q_of t)]
    | Not, [a] => Affine (2 ^ p_of t - 1) (-1) a
    | Concat, [a; b] => Sum (2 ^ q_of t) a (Z.max 0 (m - q_of t)) b
    | Plus, [a; b] => if m <=? width t then Sum 1 a m b else unknown
    | Times, [a; b] => if m <=? width t then Product a b else unknown
    | Extract, [a] => if (m <=? width t) &&& (q_of t =? 0) then Affine 0 1 a else unknown
    | _, _ => unknown
    end.

  Definition expansions := dictionary (list (Z * polynomial)).

  Fixpoint expand (fuel : nat) (t : int) (m : Z) (seen : expansions) : option (polynomial * expansions) :=
    match fuel with
    | O => None
    | S fuel =>
      let earlier := recalled t seen in
      match find (fun entry => fst entry =? m) earlier with
      | Some (_, f) => Some (f, seen)
      | None =>
        do (f, seen) <-
          match recipe_of t m with
          | Given f => Some (f, seen)
          | Affine c d a => do (f, seen) <- expand fuel a m seen; Some (plus [([], c)] (scale [] d f), seen)
          | Sum c a n b =>
            do (f, seen) <- expand fuel a n seen; do (g, seen) <- expand fuel b m seen;
            Some (plus (scale [] c f) g, seen)
          | Product a b =>
            do (f, seen) <- expand fuel a m seen; do (g, seen) <- expand fuel b m seen;
            Some (times f g, seen)
          end;
        let f := reduce m f in Some (f, insert t ((m, f) :: earlier) seen)
      end
    end.

  Definition same_polynomial (a b : int) : bool :=
    match (do (f, seen) <- expand fuel a (width a) Empty; do (g, _) <- expand fuel b (width a) seen;
          Some (reduce (width a) (plus f (scale [] (-1) g)))) with
    | Some [] => (0 <? width a) &&& (width b =? width a)
    | _ => false
    end.

  Variable env : environment.

  Definition congruent (m x y : Z) : Prop := exists k, x = y + k * 2 ^ m.

  Lemma recipe_sound t m : 0 <= m ->
    match recipe_of t m with
    | Given f => congruent m (value env t) (total (value env) f)
    | Affine c d a => congruent m (value env t) (c + d * value env a)
    | Sum c a n b => congruent m (value env t) (c * value env a + value env b) /\ 0 <= n /\ (2 ^ m | c * 2 ^ n)
    | Product a b => congruent m (value env t) (value env a * value env b)
    end.
  Proof.
    intros M. unfold recipe_of.
    assert (congruent m (value env t) (total (value env) [([t], 1)])) as U
      by (exists 0; cbn [total product fold_right]; ring).
    destruct (Z.eqb_spec m 0) as [->|_]; [exists (value env t); cbn; ring|].
    destruct (member t unknowns); trivial.
    destruct (kind_of t) eqn:K; trivial; destruct (operands t) as [|a [|b []]] eqn:A; trivial.
    3,4: destruct (Z.leb_spec m (width t)); trivial.
    6: destruct ((m <=? width t) &&& (q_of t =? 0)) eqn:?; trivial.
    all: clear U; open_node env t; rewrite V.
    - exists 0. cbn [total product fold_right]. ring.
    - exists 0. unfold bvnot. ring.
    - repeat split; [rewrite Z.mul_1_l; apply wrap_congruent | | exists 1]; lia.
    - apply wrap_congruent. lia.
    - repeat split; [exists 0; unfold bvconcat; ring | lia|].
      exists (2 ^ Z.max 0 (q_of t - m)). rewrite <- !Z.pow_add_r by lia. f_equal. lia.
    - unfold extract. replace (q_of t) with 0 in * by lia. rewrite Z.div_1_r, Z.mul_1_l.
      apply wrap_congruent. lia.
  Qed.

  Let stands t '(m, f) := congruent m (value env t) (total (value env) f).
  Let good : expansions -> Prop := entries (fun t => Forall (stands t)).

  Lemma expand_sound n : forall t m seen f seen', expand n t m seen = Some (f, seen') ->
    0 <= m -> good seen -> good seen' /\ stands t (m, f).
  Proof.
    induction n as [|n IH]; intros t m seen f seen' E M G; [discriminate|].
    pose proof (recalled_all _ t _ G) as R. cbn [expand] in E.
    destruct (find _ _) as [[m' f']|] eqn:F.
    { injection E as <- <-. apply find_some in F as [I <-%Z.eqb_eq].
      rewrite Forall_forall in R. auto. }
    destruct (match recipe_of t m with Given _ => _ | _ => _ end) as [[h s]|] eqn:B in E; [|discriminate].
    injection E as <- <-. enough (good s /\ stands t (m, h)) as [S [k T]].
    { assert (stands t (m, reduce m h)); [|split; [apply entries_insert|]; auto].
      destruct (total_reduce (value env) m h M) as [j J]. exists (k - j). rewrite J, T. ring. }
    pose proof (recipe_sound t m M) as C. destruct (recipe_of t m) as [g|c d a|c a p b|a b].
    1: injection B as <- <-; auto.
    all: destruct (expand n a _ seen) as [[f s1]|] eqn:X; [|discriminate].
    all: apply IH in X as [G1 [i X]]; try easy.
    2,3: destruct (expand n b m s1) as [[g s2]|] eqn:Y; [|discriminate].
    2,3: apply IH in Y as [G2 [j Y]]; trivial.
    all: assert (forall (a b : polynomial) (c d : expansions), Some (a, c) = Some (b, d) -> a = b /\ c = d)
      as I by (split; congruence).
    all: apply I in B as [<- <-]; split; trivial; unfold stands.
    all: rewrite ?total_plus, ?total_scale, ?total_times; cbn [total product fold_right].
    - destruct C as [k ->]. exists (k + d * i). rewrite X. ring.
    - destruct C as ([k ->] & _ & [l L]). exists (k + l * i + j). rewrite X, Y.
      apply (f_equal (Z.mul i)) in L. lia.
    - destruct C as [k ->]. rewrite X, Y.
      exists (k + i * total (value env) g + j * total (value env) f + i * j * 2 ^ m). ring.
  Qed.

  Lemma same_polynomial_sound a b : same_polynomial a b = true -> value env a = value env b.
  Proof.
    unfold same_polynomial. destruct (Z.ltb_spec 0 (width a)) as [P|]; [|intros; now passed].
    assert (0 <= width a) as W by lia.
    destruct (expand _ a _ _) as [[f s]|] eqn:X; [|discriminate].
    destruct (expand _ b _ _) as [[g s']|] eqn:Y; [|discriminate].
    apply expand_sound in X as [G [i X]]; [|trivial|apply entries_empty].
    apply expand_sound in Y as [_ [j Y]]; trivial.
    destruct (total_reduce (value env) _ (plus f (scale [] (-1) g)) W) as [k R].
    destruct (reduce _ _); [intros B%Z.eqb_eq | discriminate].
    rewrite total_plus, total_scale in R. cbn [total product fold_right] in R.
    rewrite <- (Z.mod_small (value env a) (2 ^ width a)), <- (Z.mod_small (value env b) (2 ^ width b)), B
      by (apply value_ranged; lia).
    rewrite <- (Z_mod_plus_full (value env b) (i - j - k)). f_equal. lia.
  Qed.
End Expansion.
