(** A whole certificate, and the theorem that checking it proves. *)
From Tsbtor Require Import Terms Gates Clauses Rules Checker Encoding.

Definition blank : node := Build_node Symbol 0 0 [] Bit 0.

Record certificate := {
  nodes : array node; depth : nat; is_classical : bool; table_sizes : sizes; steps : list piece }.

(** Terms are numbered from 1, and [count] is above the last. *)
Definition load (is_classical : bool) (count : int) (terms : list piece) (n : sizes) (steps : list piece) :=
  {| nodes := set_from (fun n => n) (make count blank) 1 (flat_map (read a_node) terms);
     depth := S (as_nat count); is_classical := is_classical; table_sizes := n; steps := steps |}.

Definition terms_of (c : certificate) : terms :=
  let (table, count) := (nodes c, PArray.length (nodes c)) in
  {| node_at t := if (t <? count)%uint63 then table.[t] else blank;
     fuel := depth c; classical := is_classical c |}.

Definition well_formed (c : certificate) : bool :=
  all_keys (@node_ok (terms_of c)) (PArray.length (nodes c)).

Definition check (c : certificate) (assertions : list int) : verdict :=
  let n := table_sizes c in
  @run_pieces (terms_of c) assertions (make (literal_count n) false).[F <- true]
    _ (read a_step) (steps c) (initial n).

Lemma well_formed_sound {w : world} c : lawful (is_classical c) -> well_formed c = true ->
  @terms_ok (terms_of c) w.
Proof.
  intros L W. split; [clear L | exact L]. intros t.
  destruct (t <? PArray.length (nodes c))%uint63 eqn:L; [exact (all_keys_sound _ _ _ W L)|].
  unfold node_ok, node_sorted. cbn [node_at terms_of]. now rewrite L.
Qed.

(** If the check succeeds, no values of the symbols make all the assertions true, whatever the
    declared sorts are. *)
Theorem check_sound {w : world} c assertions : lawful (is_classical c) ->
  well_formed c = true -> check c assertions = Refuted ->
  forall symbols, ~ Forall (@holds (terms_of c) w (symbols, [])) assertions.
Proof.
  intros L W%(well_formed_sound c L) R symbols. eapply run_pieces_sound; [|exact R|apply initial_holds].
  intros v. apply mark_holds, truth_F. intros l. now rewrite get_make.
Qed.
