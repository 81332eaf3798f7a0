(** The rules [ring] and [combine] on integers. Both ask whether a weighted sum of terms is a constant.

    Expanding each subterm into a polynomial of its own would take quadratic time on a long sum. So the
    weights flow the other way, from a sum down to its summands. A heap holds the terms that wait, and
    gives up the one with the greatest number first. By then every term above it has passed its weight
    on, so a shared term is visited once. Only the factors of a true product are expanded by themselves.

    Soundness rests on one invariant: no step changes the total of the heap and the output. It depends
    on the order of neither. *)
From Tsbtor Require Import Terms Forms Ring.
Local Open Scope Z_scope.

(** A skew heap of terms with weights. Two entries for one term are added up when they meet. *)
Inductive heap := Leaf | Branch (term : int) (weight : Z) (left right : heap).

Fixpoint meld (fuel : nat) (a b : heap) : heap :=
  match a, b, fuel with
  | Leaf, _, _ => b
  | _, Leaf, _ => a
  | _, _, O => Branch 0 0 a b
  | Branch s c l r, Branch t d l' r', S fuel =>
    if s == t then Branch s (c + d) (meld fuel r (meld fuel l' r')) l
    else if (t <? s)%uint63 then Branch s c (meld fuel r b) l
    else Branch t d (meld fuel r' a) l'
  end.

(** Polynomials that wait to be added. As in a binary counter, the one at place [n] is the sum of
    [2 ^ n] of them, so that only sums of like size are merged. *)
Definition counter := list (option polynomial).

Fixpoint count_in (f : polynomial) (sums : counter) : counter :=
  match sums with
  | [] => [Some f]
  | None :: sums => Some f :: sums
  | Some g :: sums => None :: count_in (plus f g) sums
  end.

Fixpoint counted (f : polynomial) (sums : counter) : polynomial :=
  match sums with
  | [] => filter (fun '(_, c) => negb (c =? 0)) f
  | None :: sums => counted f sums
  | Some g :: sums => counted (plus f g) sums
  end.

(** Adds [c * f * g]. *)
Definition count_product (c : Z) (f g : polynomial) (sums : counter) : counter :=
  fold_right (fun '(a, d) => count_in (scale a (d * c) g)) sums f.

Section Totals.
  Context `{terms}.
  Variable unknown : int -> Z.

  Definition push (t : int) (c : Z) : heap -> heap := meld fuel (Branch t c Leaf Leaf).

  Fixpoint heap_total (h : heap) : Z :=
    match h with Leaf => 0 | Branch t c l r => c * unknown t + heap_total l + heap_total r end.

  Lemma meld_total n : forall a b, heap_total (meld n a b) = heap_total a + heap_total b.
  Proof.
    induction n as [|n IH]; intros [|s c l r] [|t d l' r']; cbn [meld]; try (cbn [heap_total]; ring).
    destruct (s == t) eqn:E; [passed; subst | destruct (t <? s)%uint63].
    all: cbn [heap_total]; rewrite !IH; cbn [heap_total]; ring.
  Qed.

  Lemma push_total t c h : heap_total (push t c h) = c * unknown t + heap_total h.
  Proof. unfold push. rewrite meld_total. cbn [heap_total]. ring. Qed.

  Fixpoint counter_total (sums : counter) : Z :=
    match sums with
    | [] => 0
    | None :: sums => counter_total sums
    | Some f :: sums => total unknown f + counter_total sums
    end.

  Lemma count_in_total sums : forall f, counter_total (count_in f sums) = total unknown f + counter_total sums.
  Proof.
    induction sums as [|[g|] sums IH]; intros; cbn [count_in counter_total]; rewrite ?IH, ?total_plus; ring.
  Qed.

  Lemma counted_total sums : forall f, total unknown (counted f sums) = total unknown f + counter_total sums.
  Proof.
    induction sums as [|[g|] sums IH]; intros; cbn [counted counter_total]; rewrite ?IH, ?total_plus; try ring.
    induction f as [|[a c] f IH]; trivial. cbn [filter].
    destruct (Z.eqb_spec c 0) as [->|]; cbn [negb total]; rewrite IH; ring.
  Qed.

  Lemma count_product_total c f g sums :
    counter_total (count_product c f g sums) = c * total unknown f * total unknown g + counter_total sums.
  Proof.
    unfold count_product. induction f as [|[a d] f IH]; cbn [fold_right total]; [ring|].
    rewrite count_in_total, total_scale, IH. ring.
  Qed.
End Totals.

Section Expansion.
  Context `{terms_ok}.

  Inductive summand := Known (c : Z) | Added (a b : int) | Scaled (c : Z) (a : int) | Multiplied (a b : int) | Unknown.

  Definition numeral_of (t : int) : option Z :=
    match kind_of t, operands t with Numeral, [] => Some (q_of t) | _, _ => None end.

  (** A listed constant is taken at its value: an identity that holds for an unknown holds for that. *)
  Definition summand_of (listed : dictionary unit) (t : int) : summand :=
    match numeral_of t, lookup t listed, kind_of t, operands t with
    | Some c, _, _, _ => Known c
    | _, None, IntPlus, [a; b] => Added a b
    | _, None, IntTimes, [a; b] =>
      match numeral_of a, numeral_of b with
      | Some c, _ => Scaled c b
      | _, Some c => Scaled c a
      | _, _ => Multiplied a b
      end
    | _, _, _, _ => Unknown
    end.

  (** The polynomials of the factors that have been met. *)
  Definition factors := dictionary polynomial.
  Definition expander := heap -> counter -> factors -> option (polynomial * factors).

  Definition factor (expand : expander) (t : int) (seen : factors) : option (polynomial * factors) :=
    match lookup t seen with
    | Some f => Some (f, seen)
    | None => do (f, seen) <- expand (Branch t 1 Leaf Leaf) [] seen; Some (f, insert t f seen)
    end.

  (** The polynomial of what waits in the heap, plus [sums]. *)
  Fixpoint flow (listed : dictionary unit) (steps : nat) (waiting : heap) (sums : counter) (seen : factors) :=
    match waiting, steps with
    | Leaf, _ => Some (counted [] sums, seen)
    | _, O => None
    | Branch t c l r, S steps =>
      let rest := meld fuel l r in
      if c =? 0 then flow listed steps rest sums seen else
      match summand_of listed t with
      | Known d => flow listed steps rest (count_in [([], d * c)] sums) seen
      | Added a b => flow listed steps (push a c (push b c rest)) sums seen
      | Scaled d a => flow listed steps (push a (d * c) rest) sums seen
      | Multiplied a b =>
        do (f, seen) <- factor (flow listed steps) a seen; do (g, seen) <- factor (flow listed steps) b seen;
        flow listed steps rest (count_product c f g sums) seen
      | Unknown => flow listed steps rest (count_in [([t], c)] sums) seen
      end
    end.

  (** The constant that the weighted terms add up to, if they do. *)
  Definition constant_of (unknowns : list int) (weighted : heap) : option Z :=
    match flow (fold_right (fun t => insert t tt) Empty unknowns) fuel weighted [] Empty with
    | Some ([], _) => Some 0
    | Some ([([], c)], _) => Some c
    | _ => None
    end.

  Definition same_integer (unknowns : list int) (a b : int) : bool :=
    match constant_of unknowns (push a 1 (push b (-1) Leaf)) with Some 0 => true | _ => false end.

  (** A formula says that [upper - lower - gap] is 0 if it is [exact], and otherwise at least 0. *)
  Record reading := Reading { exact : bool; lower : int; upper : int; gap : Z }.

  Definition reading_of (t : int) : option reading :=
    match inequality t, sides t with
    | Some (a, b, gap), _ => Some (Reading false a b gap)
    | _, Some (a, b) => require width a =? 0; Some (Reading true a b 0)
    | _, _ => require has_operator t Constant 1 0; Some (Reading false t t 1)
    end.

  (** Adds [c] times the reading's polynomial to some weighted terms and a constant. *)
  Definition weigh (c : Z) (r : reading) (sum : heap * Z) : heap * Z :=
    (push (upper r) c (push (lower r) (- c) (fst sum)), snd sum - gap r * c).

  (** An inequality may only support an inequality, and only with a factor that is not negative. *)
  Fixpoint weigh_premises (for_equation : bool) (premises : list (Z * int)) (sum : heap * Z) :=
    match premises with
    | [] => Some sum
    | (c, t) :: premises =>
      do r <- reading_of t; require exact r ||| negb for_equation &&& (0 <=? c);
      weigh_premises for_equation premises (weigh c r sum)
    end.

  Definition combines (divisor : Z) (premises : list (Z * int)) (unknowns : list int) (goal : int) : bool :=
    match (do r <- reading_of goal;
           do sum <- weigh_premises (exact r) premises (weigh (- divisor) r (Leaf, 0));
           do c <- constant_of unknowns (fst sum); Some (exact r, c + snd sum)) with
    | Some (is_equation, c) => (0 <? divisor) &&& (if is_equation then c =? 0 else c <? divisor)
    | None => false
    end.

  (** * Soundness *)

  Variable env : environment.
  Notation x := (value env).

  Lemma numeral_sound t c : numeral_of t = Some c -> x t = c.
  Proof.
    unfold numeral_of. destruct (kind_of t) eqn:K; try discriminate. intros. passed.
    now rewrite value_plain, K by now rewrite K.
  Qed.

  Lemma summand_sound listed t : x t =
    match summand_of listed t with
    | Known c => c
    | Added a b => x a + x b
    | Scaled c a => c * x a
    | Multiplied a b => x a * x b
    | Unknown => x t
    end.
  Proof.
    unfold summand_of. destruct (numeral_of t) eqn:N; [now apply numeral_sound | clear N].
    destruct (lookup t listed); trivial.
    destruct (kind_of t) eqn:K; trivial; destruct (operands t) as [|a [|b []]] eqn:A; trivial.
    all: open_node env t; trivial.
    destruct (numeral_of a) eqn:Na; [|destruct (numeral_of b) eqn:Nb]; trivial.
    - now rewrite <- (numeral_sound _ _ Na).
    - rewrite <- (numeral_sound _ _ Nb). lia.
  Qed.

  Let good : factors -> Prop := entries (fun t f => total x f = x t).

  Definition expands (expand : expander) : Prop := forall h sums seen f seen',
    expand h sums seen = Some (f, seen') -> good seen ->
    good seen' /\ total x f = heap_total x h + counter_total x sums.

  Lemma factor_sound expand t seen f seen' : expands expand ->
    factor expand t seen = Some (f, seen') -> good seen -> good seen' /\ total x f = x t.
  Proof.
    unfold factor. intros E F G. destruct (lookup t seen) eqn:L; [injection F as <- <-; auto|].
    destruct (expand _ _ _) as [[g s]|] eqn:X; [injection F as <- <- | discriminate].
    apply E in X as [S T]; trivial. cbn [heap_total counter_total] in T.
    split; [apply entries_insert; trivial|]; lia.
  Qed.

  Lemma flow_sound listed n : expands (flow listed n).
  Proof.
    induction n as [|n IH]; intros [|t c l r] sums seen f seen' F G; cbn [flow] in F; try discriminate.
    1,2: injection F as <- <-; now rewrite counted_total.
    cbn [heap_total]. rewrite (summand_sound listed t).
    destruct (Z.eqb_spec c 0) as [->|_]; [|destruct (summand_of listed t) as [d|a b|d a|a b|]].
    5: destruct (factor _ a _) as [[fa s]|] eqn:A; [apply factor_sound in A as [? <-]; trivial | discriminate].
    5: destruct (factor _ b _) as [[fb s']|] eqn:B; [apply factor_sound in B as [? <-]; trivial | discriminate].
    all: apply IH in F as [? ->]; trivial; split; trivial.
    all: rewrite ?push_total, ?count_in_total, ?count_product_total, meld_total;
      cbn [total product fold_right]; ring.
  Qed.

  Lemma constant_sound unknowns h c : constant_of unknowns h = Some c -> heap_total x h = c.
  Proof.
    unfold constant_of. destruct (flow _ _ _ _ _) as [[f s]|] eqn:F; [|discriminate].
    destruct (flow_sound _ _ _ _ _ _ _ F (entries_empty _)) as [_ T]. clear F.
    destruct f as [|[[] d] []]; intros [= <-]; cbn [total product fold_right counter_total] in T; lia.
  Qed.

  Theorem same_integer_sound unknowns a b : same_integer unknowns a b = true -> x a = x b.
  Proof.
    unfold same_integer. destruct (constant_of _ _) as [[]|] eqn:C; try discriminate.
    apply constant_sound in C. rewrite !push_total in C. cbn [heap_total] in C. lia.
  Qed.

  Definition excess (r : reading) : Z := x (upper r) - x (lower r) - gap r.
  Definition bounded (is_equation : bool) (n : Z) : Prop := if is_equation then n = 0 else 0 <= n.

  Lemma reading_sound t r : reading_of t = Some r -> holds env t <-> bounded (exact r) (excess r).
  Proof.
    unfold reading_of, excess.
    destruct (inequality t) as [[[a b] g]|] eqn:I; [|destruct (sides t) as [[a b]|] eqn:S].
    - intros [= <-]. rewrite (inequality_sound _ _ _ _ _ I). cbn. lia.
    - destruct (Z.eqb_spec (width a) 0); [intros [= <-] | discriminate].
      apply (sides_sound env) in S as [B ->]. cbn [bounded exact upper lower gap].
      rewrite (object_number env a), (object_number env b) by (rewrite ?B; lia).
      split; [intros [E _]; cbn in E; lia | intros; now replace (x b) with (x a) by lia].
    - destruct (has_operator _ _ _ _) eqn:O; [intros [= <-] | discriminate].
      apply has_operator_sound in O as (K & _ & Q). cbn [bounded exact upper lower gap].
      rewrite holds_value, (value_plain env t) at 1 by (try apply numeric_width; now rewrite K).
      rewrite K, Q. change (apply_to _ _ _ _ _) with 0. lia.
  Qed.

  Definition sum_total (sum : heap * Z) : Z := heap_total x (fst sum) + snd sum.

  Lemma weigh_total c r sum : sum_total (weigh c r sum) = sum_total sum + c * excess r.
  Proof. unfold sum_total, weigh, excess. cbn [fst snd]. rewrite !push_total. ring. Qed.

  Lemma weigh_premises_sound is_equation premises : Forall (fun p => holds env (snd p)) premises ->
    forall sum sum', weigh_premises is_equation premises sum = Some sum' ->
    bounded is_equation (sum_total sum' - sum_total sum).
  Proof.
    induction 1 as [|[c t] premises T _ IH]; intros sum sum' W; cbn [weigh_premises snd] in *.
    { injection W as <-. destruct is_equation; cbn; lia. }
    destruct (reading_of t) as [r|] eqn:R; [apply (reading_sound _ _ R) in T | discriminate].
    destruct (exact r ||| _) eqn:C in W; [apply IH in W; rewrite weigh_total in W | discriminate].
    destruct (exact r), is_equation; cbn [bounded negb] in *; passed; nia.
  Qed.

  Theorem combines_sound divisor premises unknowns goal : combines divisor premises unknowns goal = true ->
    Forall (fun p => holds env (snd p)) premises -> holds env goal.
  Proof.
    unfold combines. intros C P. destruct (reading_of goal) as [r|] eqn:R; [|discriminate].
    destruct (weigh_premises _ _ _) as [sum|] eqn:W; [|discriminate].
    destruct (constant_of _ _) as [c|] eqn:K; [apply constant_sound in K | discriminate].
    apply (weigh_premises_sound _ _ P) in W. rewrite weigh_total in W. apply (reading_sound _ _ R).
    unfold sum_total in W. cbn [fst snd heap_total] in W. destruct (exact r); cbn [bounded] in *; passed; nia.
  Qed.
End Expansion.
