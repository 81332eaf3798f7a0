(** How a statement writes values of each sort, and why that agrees with [Domain].

    [Domain] reduces every index and result to its range. A statement should read [f x], so it leaves
    those reductions out and supposes instead that each variable is in range. The values that it writes
    are then [neat], and on neat values the reductions do nothing. *)
From Tsbtor Require Import Terms.
Local Open Scope Z_scope.

(** The definitions that a statement mentions. With these as variables, computing the statement unfolds
    none of them. *)
Class vocabulary := {
  say_let_prop : Z -> (Z -> Prop) -> Prop;
  say_let_value : Z -> (Z -> Z) -> Z;
  say_let_in : forall A B : Type@{level}, A -> (A -> B) -> B;
  say_fits : Z -> Z -> Prop;
  say_le : Z -> Z -> Prop;
  say_lt : Z -> Z -> Prop;
  say_lambda : Z -> Z -> (Z -> Z) -> Z;
  say_pick : forall A : Type@{level}, Z -> A -> A -> A;
  say_update : forall A B : Type@{level}, (A -> A -> Z) -> (A -> B) -> A -> B -> A -> B;
  say_bveq : Z -> Z -> Z;
  say_operator : interpretation }.

Definition standard : vocabulary :=
  Build_vocabulary let_prop let_value (@let_in) fits Z.le Z.lt lambda (@pick) (@update) bveq meaning.

(** The sort's values include some that are out of range. *)
Fixpoint restricted (s : sort) : bool :=
  match s with Numbers w => 0 <? w | Map _ e => restricted e | _ => false end.

(** The sort has no bit-vector in it, so it is exactly its Coq type. *)
Fixpoint bare (s : sort) : bool :=
  match s with Numbers w => w <=? 0 | Map i e => bare i &&& bare e | _ => true end.

Section Spelling.
  Context `{world} `{vocabulary}.

  Definition box (s : sort) : denote s -> object :=
    match s with
    | Numbers _ => Number
    | Declared n => only (Declared n)
    | Map i e => only (Map i e)
    | Claim => only Claim
    end.

  Fixpoint range (s : sort) : denote s -> Prop :=
    match s with
    | Numbers w => say_fits w
    | Map i e => fun f => forall k, if restricted i then range i k -> range e (f k) else range e (f k)
    | _ => fun _ => True
    end.

  (** [P], on condition that [x] is in range. *)
  Definition guarded (s : sort) (x : denote s) (P : Prop) : Prop := if restricted s then range s x -> P else P.

  (** Only a map over bit-vectors has to be reduced before it can be an index. *)
  Definition index (s : sort) : denote s -> denote s :=
    match s with Map _ _ => if bare s then fun k => k else canonical s | _ => fun k => k end.

  Fixpoint equated (s : sort) : denote s -> denote s -> Prop :=
    match s with
    | Map i e =>
      if bare (Map i e) then eq else fun f g => forall k, guarded i k (equated e (f (index i k)) (g (index i k)))
    | _ => eq
    end.

  Definition equality_bit (s : sort) : denote s -> denote s -> Z :=
    match s with
    | Numbers _ => say_bveq
    | Declared n => equality (type_at n)
    | Map i e => fun f g => decide (equated (Map i e) f g)
    | Claim => fun _ _ => 0
    end.

  Definition name_in_proposition (s : sort) : denote s -> (denote s -> Prop) -> Prop :=
    match s return denote s -> (denote s -> Prop) -> Prop with
    | Numbers _ => say_let_prop
    | _ => say_let_in _ Prop
    end.

  Definition name_in_value (result s : sort) : denote s -> (denote s -> denote result) -> denote result :=
    match result, s return denote s -> (denote s -> denote result) -> denote result with
    | Numbers _, Numbers _ => say_let_value
    | _, _ => say_let_in _ _
    end.
End Spelling.

Section Agreement.
  Context `{terms_ok}.
  Local Existing Instance standard.

  Fixpoint neat (s : sort) : denote s -> Prop :=
    match s with
    | Numbers w => ranged w
    | Map i e => fun f => forall k, neat e (f (canonical i k))
    | _ => fun _ => True
    end.

  Lemma neat_canonical s : forall x, neat s (canonical s x).
  Proof. induction s; cbn [neat canonical]; auto using ranged_reduced. Qed.

  Lemma neat_some s : neat s (some_value s).
  Proof. induction s; cbn [neat some_value]; auto. exact (fits_0 w). Qed.

  Lemma range_canonical s : restricted s = true -> forall x, range s (canonical s x).
  Proof.
    induction s as [w| |i _ e E|]; cbn [restricted range canonical]; try discriminate; intros R x.
    - now apply ranged_reduced, Z.ltb_lt.
    - intros k. destruct (restricted i); auto.
  Qed.

  Lemma range_neat s : forall x, (restricted s = true -> range s x) -> neat s x.
  Proof.
    induction s as [w| |i _ e E|]; cbn [restricted range neat]; trivial; intros x R.
    - intros W. now apply R, Z.ltb_lt.
    - intros k. apply E. intros X. specialize (R X (canonical i k)). pose proof (range_canonical i).
      destruct (restricted i); auto.
  Qed.

  Lemma guarded_intro s x (P : Prop) : (neat s x -> P) -> guarded s x P.
  Proof. pose proof (range_neat s x). unfold guarded. destruct (restricted s); intuition discriminate. Qed.

  Lemma guarded_all s (P Q : denote s -> Prop) : decided classical s = true ->
    (forall k, neat s k -> P k <-> Q (canonical s k)) ->
    (forall k, guarded s k (P k)) <-> forall k, Q (canonical s k).
  Proof.
    intros D E. split; intros A k; [|apply guarded_intro; intros; now apply E].
    rewrite <- (canonical_twice _ laws) by trivial. apply E; [apply neat_canonical|].
    specialize (A (canonical s k)). pose proof (range_canonical s). unfold guarded in A.
    destruct (restricted s); auto.
  Qed.

  Lemma bare_canonical s : decided classical s = true -> bare s = true -> forall x, canonical s x = x.
  Proof.
    induction s as [w| |i I e E|]; cbn [decided bare canonical]; trivial; intros D B x.
    - apply reduced_ranged. intro. lia.
    - apply and_then in D as [[C ?]%and_then ?], B as []. apply (extensional _ _ (proj2 laws C)).
      intros k. now rewrite I, E.
  Qed.

  Lemma index_sound s k : decided classical s = true -> neat s k -> index s k = canonical s k.
  Proof.
    intros D N. destruct s; trivial; [symmetry; now apply reduced_ranged|].
    unfold index. destruct (bare _) eqn:B; trivial. symmetry. now apply bare_canonical.
  Qed.

  Lemma equated_sound s : decided classical s = true ->
    forall x y, neat s x -> neat s y -> equated s x y <-> same s x y.
  Proof.
    induction s as [w| |i _ e E|]; try easy; intros D x y X Y; [cbn; now rewrite !reduced_ranged|].
    cbn [equated]. destruct (bare (Map i e)) eqn:B; [now rewrite (same_canonical _ laws), !bare_canonical|].
    apply and_then in D as [[_ I]%and_then D]. apply (guarded_all i _ (fun k => same e (x k) (y k)) I).
    intros k K. rewrite index_sound by trivial. auto.
  Qed.

  Lemma equality_bit_sound s x y : decided classical s = true -> neat s x -> neat s y ->
    equality_bit s x y = equal s x y.
  Proof.
    intros D X Y. destruct s; trivial; [cbn; now rewrite !reduced_ranged|].
    pose proof (equated_sound _ D _ _ X Y) as E. apply and_then in D as [[C _]%and_then _].
    revert E. apply tells_same; apply (decide_tells _ _ (proj2 laws C)).
  Qed.

  (** [x], which a statement writes, stands for [v]. *)
  Definition shows (x v : object) : Prop := x =~ v /\ forall s, neat s (part x s).

  Lemma shows_alike x u v : shows x u -> u =~ v -> shows x v.
  Proof. intros [E N] F. split; trivial. now rewrite E. Qed.

  Lemma shows_number x v : Number x =~ v -> shows (Number x) v.
  Proof. split; trivial. apply neat_some. Qed.

  Lemma box_put s x : neat s x -> box s x = put s x.
  Proof. destruct s; trivial. intros R. cbn. now rewrite reduced_ranged. Qed.

  Lemma shows_box s x y : neat s x -> same s x y -> shows (box s x) (put s y).
  Proof.
    intros N S. split; [rewrite box_put by trivial; now apply put_respects|].
    assert (forall t, neat t (part (only s x) t)) as O.
    { intros t. cbn. destruct (sort_eq_dec s t) as [<-|]; [exact N | apply neat_some]. }
    destruct s; trivial. apply neat_some.
  Qed.

  Lemma shows_get s x v : shows x v -> cast s v =~ v -> neat s (get s x) /\ same s (get s x) (get s v).
  Proof.
    intros [E N] S. split; [|now apply get_respects]. destruct s; try apply N.
    cbn [neat get]. rewrite (proj1 E). exact (sorted_ranged _ _ S).
  Qed.

  Lemma shows_rebox s x v : shows x v -> cast s v =~ v -> shows (box s (get s x)) v.
  Proof. intros X S. destruct (shows_get s _ _ X S). eapply shows_alike, S. now apply shows_box. Qed.

  (** A neat value for any value, where it does not matter how it reads. *)
  Fixpoint neatened (s : sort) : denote s -> denote s :=
    match s with
    | Numbers w => reduced w
    | Map i e => fun f k => neatened e (f k)
    | _ => fun x => x
    end.

  Lemma shows_neatened s v : cast s v =~ v -> shows (box s (neatened s (get s v))) v.
  Proof.
    apply shows_alike. apply shows_box; generalize (get s v).
    all: induction s; cbn [neat same neatened]; auto using ranged_reduced, reduced_twice. easy.
  Qed.
End Agreement.
