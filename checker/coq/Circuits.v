(** The reference circuits of the certificate format, each proved correct at every width. *)
From Tsbtor Require Export Vectors.
Local Open Scope Z_scope.

Fixpoint zip (f : literal -> literal -> circuit literal) (x y : bits) : circuit bits :=
  match x, y with
  | a :: x, b :: y => wire l <- f a b; wire r <- zip f x y; Wire (l :: r)
  | _, _ => Wire []
  end.

Definition choose (c : literal) : bits -> bits -> circuit bits := zip (ite_gate c).

Fixpoint pairs (x : bits) : circuit bits :=
  match x with
  | a :: b :: x => wire l <- and_gate a b; wire r <- pairs x; Wire (l :: r)
  | _ => Wire x
  end.

Fixpoint conjunction (rounds : nat) (x : bits) : circuit literal :=
  match x, rounds with
  | _ :: _ :: _, S rounds => wire r <- pairs x; conjunction rounds r
  | _, _ => Wire (hd T x)
  end.

Definition equal (x y : bits) : circuit literal :=
  wire d <- zip xor_gate x y; conjunction (length d) (complement d).

Fixpoint below (x y : bits) (r : literal) : circuit literal :=
  match x, y with
  | a :: x, b :: y => wire r <- maj_gate (neg a) b r; below x y r
  | _, _ => Wire r
  end.

(** The sum and the last carry. *)
Fixpoint adder (x y : bits) (c : literal) : circuit (bits * literal) :=
  match x, y with
  | a :: x, b :: y =>
    wire h <- xor_gate a b; wire s <- xor_gate h c; wire c <- maj_gate a b c;
    wire (r, c) <- adder x y c; Wire (s :: r, c)
  | _, _ => Wire ([], c)
  end.

(** Adds [x] times the bit [b] to [r]. A row of zeros would build no gate. *)
Definition add_row (r x : bits) (b : literal) : circuit bits :=
  if b == F then Wire r else
  wire row <- zip (fun _ a => and_gate a b) r x; wire (s, _) <- adder r row F; Wire s.

Fixpoint multiplier (x y r : bits) : circuit bits :=
  match y with
  | [] => Wire []
  | b :: y => wire s <- add_row r x b; wire rest <- multiplier x y (tl s); Wire (hd F s :: rest)
  end.

Section Shifter.
  (** Bit [i] comes from bit [i + direction * amount]. *)
  Variables (direction w : Z) (fill : literal).

  Fixpoint stages (y : bits) (step : Z) (r : bits) (over : literal) : circuit bits :=
    match y with
    | [] => choose over (repeat fill (length r)) r
    | b :: y =>
      if step <? w
      then wire r <- choose b (slice fill (direction * step) (length r) r) r; stages y (2 * step) r over
      else wire over <- or_gate over b; stages y (2 * step) r over
    end.

  Definition shifter (x y : bits) : circuit bits := stages y 1 x F.
End Shifter.

(** Item [n] says that [y] is zero from bit [n] up. *)
Fixpoint zero_from (y : bits) : circuit bits :=
  match y with
  | [] => Wire []
  | b :: y => wire z <- zero_from y; wire l <- and_gate (nth 0 z T) (neg b); Wire (l :: z)
  end.

(** One bit of the quotient, and what is left of [r]. *)
Definition subtract_row (y z r : bits) : circuit (literal * bits) :=
  wire (d, c) <- adder (complement r) (firstn (length r) y) F;
  wire q <- and_gate (nth (length r) z T) (neg c);
  wire r <- choose q (complement d) r; Wire (q, r).

Fixpoint rows (x y z : bits) : circuit (bits * bits) :=
  match x with
  | [] => Wire ([], [])
  | a :: x => wire (q, r) <- rows x y z; wire (l, r) <- subtract_row y z (a :: r); Wire (l :: q, r)
  end.

(** The quotient and the remainder. *)
Definition divider (x y : bits) : circuit (bits * bits) := wire z <- zero_from y; rows x y z.

Section Correctness.
  Context `{valuation}.

  Ltac bit_cases :=
    repeat match goal with E : truth _ = _ |- _ => rewrite E in *; clear E end; truths;
    repeat match goal with
    | |- context [truth ?l] => destruct (truth l)
    | _ : context [truth ?l] |- _ => destruct (truth l)
    end;
    cbn [Z.b2z negb andb orb xorb gate_value] in *.

  (** Induction on two lists of one length. *)
  Ltac side_by_side x :=
    induction x as [|a x IH]; intros [|b y]; try discriminate; cbn [length number]; intros.

  Lemma zip_bits f op : (forall a b, gives (f a b) (op (truth a) (truth b))) ->
    forall x y r, length x = length y -> yields (zip f x y) r -> length r = length x /\
    forall i, (i < length x)%nat -> truth (nth i r F) = op (truth (nth i x F)) (truth (nth i y F)).
  Proof.
    intros G. side_by_side x; cbn [zip] in *; wired; [now split|].
    edestruct (IH y) as [L B]; eauto. split; [cbn; congruence|].
    intros [|i] I; [now apply G | apply B; lia].
  Qed.

  Theorem and_correct x y r : length x = length y -> yields (zip and_gate x y) r ->
    represents (size x) r (bvand (number x) (number y)).
  Proof.
    intros L [R B]%(zip_bits _ _ and_sound); trivial. apply by_bits; [congruence|..].
    - apply fits_bvand; [|rewrite L]; apply number_fits.
    - intros. unfold bvand. rewrite Z.land_spec, !number_bit. apply B. lia.
  Qed.

  Theorem xor_correct x y r : length x = length y -> yields (zip xor_gate x y) r ->
    represents (size x) r (bvxor (number x) (number y)).
  Proof.
    intros L [R B]%(zip_bits _ _ xor_sound); trivial. apply by_bits; [congruence|..].
    - apply fits_bvxor; [|rewrite L]; apply number_fits.
    - intros. unfold bvxor. rewrite Z.lxor_spec, !number_bit. apply B. lia.
  Qed.

  Theorem choose_correct c x y r : length x = length y -> yields (choose c x y) r ->
    represents (size x) r (if truth c then number x else number y).
  Proof.
    intros L [R B]%(zip_bits _ (fun a b => if truth c then a else b) (ite_sound c)); trivial.
    apply by_bits; [congruence|..].
    - destruct (truth c); [|rewrite L]; apply number_fits.
    - intros. rewrite B by lia. now destruct (truth c); rewrite number_bit.
  Qed.

  Lemma pairs_sound : forall x r, yields (pairs x) r ->
    forallb truth r = forallb truth x /\ (2 * length r <= length x + 1)%nat.
  Proof.
    fix IH 1. intros [|a [|b x]] r Y; cbn [pairs] in Y; gates; [cbn; auto..|].
    edestruct (IH x) as [E ?]; [eassumption|]. clear IH. cbn [forallb length]. rewrite E.
    split; [now bit_cases | lia].
  Qed.

  Lemma conjunction_sound rounds : forall x, (length x <= rounds)%nat ->
    gives (conjunction rounds x) (forallb truth x).
  Proof.
    induction rounds as [|n IH]; intros [|a [|b x]] L l Y; cbn [length] in L; try lia;
      cbn [conjunction hd] in Y.
    1-3: wired; cbn [forallb]; now bit_cases.
    destruct Y as (r & [<- R]%pairs_sound & Y). apply IH; trivial. cbn [length] in R. lia.
  Qed.

  Lemma all_zero x : forallb truth (complement x) = (number x =? 0).
  Proof.
    induction x as [|l x IH]; trivial. cbn [complement map forallb number]. fold complement.
    rewrite IH. destruct (number_fits x). bit_cases; repeat case Z.eqb_spec; trivial; lia.
  Qed.

  Theorem equal_correct x y : length x = length y -> gives (equal x y) (number x =? number y).
  Proof.
    intros L l (d & [_ D]%xor_correct & ->%conjunction_sound); trivial.
    - rewrite all_zero, D. apply eq_true_iff_eq. rewrite !Z.eqb_eq. apply Z.lxor_eq_0_iff.
    - unfold complement. now rewrite map_length.
  Qed.

  Lemma below_sound x : forall y r l, length x = length y -> yields (below x y r) l ->
    truth l = (number x <? number y + Z.b2z (truth r)).
  Proof.
    side_by_side x; cbn [below] in *; gates; [now bit_cases|].
    erewrite (IH y _ l) by eauto. clear IH. bit_cases; repeat case Z.ltb_spec; trivial; lia.
  Qed.

  Theorem ult_correct x y : length x = length y -> gives (below x y F) (number x <? number y).
  Proof. intros L l ->%below_sound; trivial. now rewrite truth_F, Z.add_0_r. Qed.

  Theorem slt_correct x y : 0 < size x -> length x = length y ->
    gives (below (flip_sign x) (flip_sign y) F) (signed (size x) (number x) <? signed (size x) (number y)).
  Proof.
    intros X L l Y. destruct (sign_split x) as (_ & ? & A), (sign_split y) as (_ & ? & B); try lia.
    apply ult_correct in Y as ->; [|lia]. rewrite A, B, <- L. repeat case Z.ltb_spec; trivial; lia.
  Qed.

  Lemma adder_sound x : forall y c s c', length x = length y -> yields (adder x y c) (s, c') ->
    length s = length x /\
    number s + 2 ^ size x * Z.b2z (truth c') = number x + number y + Z.b2z (truth c).
  Proof.
    side_by_side x; cbn [adder] in *; gates; [now bit_cases|].
    edestruct (IH y) as [? E]; eauto. clear IH. rewrite power_succ. cbn [length number].
    split; [congruence|]. bit_cases; lia.
  Qed.

  Lemma wrapped w x v k : size x = w -> number x + 2 ^ w * k = v -> represents w x (v mod 2 ^ w).
  Proof.
    intros <- <-. split; trivial. now rewrite Z.mul_comm, Z_mod_plus_full, Z.mod_small by apply number_fits.
  Qed.

  Theorem add_correct x y s c : length x = length y -> yields (adder x y F) (s, c) ->
    represents (size x) s (bvadd (size x) (number x) (number y)).
  Proof.
    intros L [S E]%adder_sound; trivial. rewrite truth_F, Z.add_0_r in E. eapply wrapped, E. congruence.
  Qed.

  Lemma row_sound b r : forall x row, (length r <= length x)%nat ->
    yields (zip (fun _ a => and_gate a b) r x) row ->
    length row = length r /\ exists k, number row + 2 ^ size r * k = number x * Z.b2z (truth b).
  Proof.
    induction r as [|l r IH]; intros x row L Y.
    { cbn [zip] in Y. wired. split; trivial. eexists. apply Z.mul_1_l. }
    destruct x as [|a x]; cbn [length zip] in *; [lia|]. gates.
    edestruct (IH x) as (? & k & E); eauto with arith. clear IH. cbn [length number].
    split; [congruence | exists k]. rewrite power_succ. bit_cases; lia.
  Qed.

  Lemma add_row_sound r x b s : (length r <= length x)%nat -> yields (add_row r x b) s ->
    length s = length r /\ exists k, number s + 2 ^ size r * k = number r + number x * Z.b2z (truth b).
  Proof.
    unfold add_row. intros L Y. destruct (b == F) eqn:B.
    - passed. wired. split; [trivial | exists 0]. bit_cases. ring.
    - destruct Y as (row & (? & k & <-)%row_sound & [s' c] & [? E]%adder_sound & Y); auto.
      wired. split; [trivial | exists (k + Z.b2z (truth c))]. bit_cases; lia.
  Qed.

  Lemma multiplier_sound x y : forall r p, length r = length y -> (length y <= length x)%nat ->
    yields (multiplier x y r) p ->
    length p = length y /\ exists k, number p + 2 ^ size y * k = number r + number x * number y.
  Proof.
    induction y as [|b y IH]; intros r p R L Y; cbn [multiplier] in Y.
    { wired. split; trivial. eexists. apply Z.mul_1_l. }
    destruct Y as (s & (S & j & J)%add_row_sound & rest & Y & P); [|lia]. wired. rewrite R in *.
    destruct s as [|l s]; [discriminate|]. cbn [length number hd tl] in *.
    apply IH in Y as (? & k & K); try lia. split; [congruence | exists (j + k)].
    rewrite power_succ in *. lia.
  Qed.

  Lemma number_zeros n : number (repeat F n) = 0.
  Proof. induction n as [|n IH]; trivial. cbn [repeat number]. now rewrite IH, truth_F. Qed.

  Theorem mul_correct x y p : length x = length y -> yields (multiplier x y (repeat F (length y))) p ->
    represents (size x) p (bvmul (size x) (number x) (number y)).
  Proof.
    intros L (P & k & K)%multiplier_sound; rewrite ?repeat_length; try lia.
    rewrite number_zeros, <- L in K. eapply wrapped, K. congruence.
  Qed.

  Section Shifts.
    Variables (direction w v : Z) (fill : literal).
    Hypothesis Direction : direction = 1 \/ direction = -1.

    Let moved (amount : Z) (over : bool) (r : bits) : Prop := size r = w /\ forall i, 0 <= i < w ->
      (if over then truth fill else Z.testbit (number r) i) =
      padded_bit (truth fill) w v (i + direction * amount).

    Lemma stages_sound y : forall step r over amount s, 0 < step -> 0 <= amount ->
      moved amount (truth over) r -> (truth over = true -> w <= amount) ->
      yields (stages direction w fill y step r over) s -> moved (amount + step * number y) false s.
    Proof.
      induction y as [|b y IH]; intros step r over amount s Step A [R M] O Y; cbn [stages number] in *.
      { apply choose_correct in Y as [S N]; rewrite ?repeat_length in *; trivial.
        split; [congruence|]. intros i I. rewrite Z.mul_0_r, Z.add_0_r, N, <- M by trivial.
        destruct (truth over); trivial. rewrite <- (Z2Nat.id i), number_bit by lia.
        now rewrite (nth_indep _ _ fill), nth_repeat by (rewrite repeat_length; lia). }
      replace (amount + _) with (amount + step * Z.b2z (truth b) + 2 * step * number y) by ring.
      destruct (Z.ltb_spec step w); destruct Y as (x & X & Y); revert Y.
      - apply choose_correct in X as [S N]; rewrite ?slice_length in *; trivial.
        apply IH; try (destruct (truth b), (truth over); cbn [Z.b2z]; lia).
        split; [congruence|]. intros i I. rewrite N.
        destruct (truth b); cbn [Z.b2z]; [|rewrite M by trivial; f_equal; ring].
        destruct (truth over); [rewrite padded_outside by lia; trivial|].
        rewrite <- (Z2Nat.id i), number_bit, slice_bit, R, Z2Nat.id by lia.
        assert (0 <= direction * step + i < w \/ ~ 0 <= direction * step + i < w) as [|] by lia.
        + rewrite padded_inside, M by trivial. f_equal. ring.
        + now rewrite !padded_outside by lia.
      - apply or_sound in X.
        apply IH; rewrite ?X; try (destruct (truth b), (truth over); cbn [Z.b2z orb]; lia).
        split; trivial. intros i I. destruct (truth b); cbn [Z.b2z].
        + now rewrite orb_true_r, padded_outside by lia.
        + rewrite orb_false_r, M by trivial. f_equal. ring.
    Qed.
  End Shifts.

  Lemma shifter_sound direction fill x y s v : direction = 1 \/ direction = -1 ->
    yields (shifter direction (size x) fill x y) s -> fits (size x) v ->
    (forall i, 0 <= i < size x ->
      Z.testbit v i = padded_bit (truth fill) (size x) (number x) (i + direction * number y)) ->
    represents (size x) s v.
  Proof.
    intros D Y V B. apply (stages_sound _ _ (number x) _ D _ _ _ _ 0) in Y as [S M]; truths; try easy.
    - apply by_bits; trivial. intros i I. rewrite <- number_bit, M, B by lia. f_equal. ring.
    - split; trivial. intros. now rewrite Z.mul_0_r, Z.add_0_r, padded_inside.
  Qed.

  Theorem shl_correct x y s : yields (shifter (-1) (size x) F x y) s ->
    represents (size x) s (bvshl (size x) (number x) (number y)).
  Proof.
    intros Y. eapply shifter_sound; [|exact Y|apply fits_mod|]; try lia. intros i I.
    destruct (number_fits y). unfold bvshl. rewrite truth_F, padded_zero by apply number_fits.
    rewrite Z.mod_pow2_bits_low, Z.mul_pow2_bits by lia. now f_equal.
  Qed.

  Theorem lshr_correct x y s : length x = length y -> yields (shifter 1 (size x) F x y) s ->
    represents (size x) s (bvlshr (number x) (number y)).
  Proof.
    intros L Y. eapply shifter_sound; [now left|exact Y|..].
    { apply fits_bvlshr; [|rewrite L]; apply number_fits. }
    intros i I. destruct (number_fits y). rewrite truth_F, padded_zero by apply number_fits.
    unfold bvlshr. now rewrite Z.div_pow2_bits, Z.mul_1_l by lia.
  Qed.

  Theorem ashr_correct x y s : yields (shifter 1 (size x) (sign x) x y) s ->
    represents (size x) s (bvashr (size x) (number x) (number y)).
  Proof.
    intros Y. eapply shifter_sound; [|exact Y|apply fits_mod|]; try lia. intros i I.
    destruct (number_fits y). unfold bvashr.
    now rewrite Z.mod_pow2_bits_low, Z.div_pow2_bits, signed_bit, Z.mul_1_l by lia.
  Qed.

  Definition zeros_of (y z : bits) : Prop := forall n, truth (nth n z T) = (number (skipn n y) =? 0).

  Lemma zero_from_sound y : forall z, yields (zero_from y) z -> zeros_of y z.
  Proof.
    induction y as [|b y IH]; intros z Y; cbn [zero_from] in Y; [wired; intros []; apply truth_T|].
    destruct Y as (z' & Z%IH & l & L%and_sound & ->). intros [|n]; [|apply Z].
    cbn [nth skipn]. rewrite L, Z, <- !all_zero. apply andb_comm.
  Qed.

  Lemma subtract_row_sound y z r q r' : zeros_of y z -> (length r <= length y)%nat ->
    yields (subtract_row y z r) (q, r') ->
    length r' = length r /\ truth q = (number y <=? number r) /\
    number r' = number r - Z.b2z (truth q) * number y.
  Proof.
    intros Z L ([d c] & A & l & Q%and_sound & s & C & [= <- <-]).
    assert (forall x, length (complement x) = length x) as N by apply map_length.
    apply adder_sound in A as [D A]; rewrite ?N, ?firstn_length_le in *; trivial.
    apply choose_correct in C as [S C]; rewrite ?N in *; trivial. split; [lia|].
    pose proof (number_app (firstn (length r) y) (skipn (length r) y)) as Y.
    pose proof (number_fits d) as Fd. pose proof (number_fits r) as Fr.
    destruct (number_fits (firstn (length r) y)) as [? _], (number_fits (skipn (length r) y)) as [? _].
    rewrite firstn_skipn, firstn_length_le in Y by trivial.
    rewrite number_complement, D in *. rewrite C, Q, Z. truths. unfold fits in *. clear Z N Q C.
    case Z.eqb_spec; case Z.leb_spec; destruct (truth c); cbn [andb negb Z.b2z] in *; intros;
      solve [exfalso; nia | split; [reflexivity | nia]].
  Qed.

  Lemma rows_sound y z x : zeros_of y z -> forall q r, (length x <= length y)%nat ->
    yields (rows x y z) (q, r) ->
    length q = length x /\ length r = length x /\ number x = number y * number q + number r /\
    (number y = 0 -> number q = 2 ^ size x - 1) /\ (0 < number y -> number r < number y).
  Proof.
    intros Z. induction x as [|a x IH]; intros q r L Y; cbn [rows length] in *; [wired; cbn; lia|].
    destruct Y as ([q' r'] & I%IH & [l s] & S%subtract_row_sound & [= -> ->]); cbn [length];
      trivial; try lia.
    destruct S as (S & Q & N), (number_fits r') as [? _]. cbn [length number] in *.
    rewrite power_succ, N, Q. clear IH Z. case Z.leb_spec; destruct (truth a); cbn [Z.b2z]; lia.
  Qed.

  Theorem divider_correct x y q r : length x = length y -> yields (divider x y) (q, r) ->
    represents (size x) q (bvudiv (size x) (number x) (number y)) /\
    represents (size x) r (bvurem (number x) (number y)).
  Proof.
    intros L (z & Z%zero_from_sound & Y). apply rows_sound in Y as (Q & R & E & ? & ?); trivial; [|lia].
    destruct (number_fits y) as [? _], (number_fits r) as [? _]. unfold represents, bvudiv, bvurem.
    case Z.eqb_spec; [intros Y; rewrite Y in *; lia | intros].
    rewrite <- (Z.div_unique _ _ (number q) (number r)), <- (Z.mod_unique _ _ (number q) (number r)); lia.
  Qed.
End Correctness.
