(* On-hold makes only exchanges that place a customer, and ends at the second solution. *)
From Coq Require Import Arith Bool Lia List.
From Proofs.exchange Require Import Statement Solutions Walks.
Import ListNotations.

Section OnHold.
  Context {nc nv a b} (Ha : solution nc nv a) (Hb : solution nc nv b).

  (* What is true before the step at index i. *)
  Record invariant i s held made : Prop := {
    is_solution : solution nc nv s;
    placed : forall k, k < i -> b.[k] <> 0 -> s.[k] = b.[k];
    waiting : forall k, In k held -> k < i /\ s.[k] <> 0 /\ b.[k] = 0;
    no_waste : forall d, distance s b d -> distance a b (made + d) }.

  Definition invariant_of i st := invariant i (current st) (memory st) (count st).

  (* The three rules that exchange i and j. *)
  Lemma exchange_invariant i j s held held' made : invariant i s held made ->
    placing s b i j \/ placing s b j i /\ b.[i] = 0 ->
    (forall k, In k held' -> In k held /\ (k = j -> s.[i] <> 0)) ->
    invariant (S i) (swap s i j) held' (made + 1).
  Proof.
    intros [Hs Placed Waiting Exact] P Held.
    assert (interior s i /\ interior s j) as [Hi Hj]
      by (destruct P as [P|[P _]]; now apply (placing_interior Hs Hb) in P).
    split; [now apply swap_solution|..]; unfold interior in *.
    - intros k Hk Customer. rewrite swap_nth by lia.
      pose proof (Placed k). pose proof (customer_unique Hb k i). unfold placing in P.
      cases; subst; lia.
    - intros k [(? & ? & ?)%Waiting ?]%Held. rewrite swap_nth by lia. cases; lia.
    - intros d D. rewrite <- Nat.add_assoc. apply Exact.
      destruct P as [P|[P _]]; [|rewrite swap_comm in D by lia]; exact (placing_distance Hs Hb P D).
  Qed.

  Lemma step_invariant i st : invariant_of i st -> invariant_of (S i) (step true b st i).
  Proof.
    destruct st as [s held t made l]. unfold invariant_of. simpl. intros I.
    pose proof I as [Hs Placed Waiting Exact].
    destruct (Nat.eqb_spec s.[i] b.[i]) as [Right|Wrong]; simpl.
    { split; auto; intros k Hk; [|apply Waiting in Hk; lia].
      destruct (Nat.eq_dec k i) as [->|]; [easy | apply Placed; lia]. }
    destruct (find _ held) as [j|] eqn:Listed; simpl.
    { apply find_some in Listed as [Hj%Waiting E%Nat.eqb_eq].
      apply exchange_invariant with held; [easy | left; unfold placing; lia |].
      intros k. cases; [intros []%in_remove|]; easy. }
    destruct (Nat.eqb_spec b.[i] 0) as [Zero|Customer];
      destruct (find _ (seq _ _)) as [j|] eqn:Found; simpl.
    - apply find_some in Found as [_ [Z%Nat.eqb_eq E%Nat.eqb_eq]%andb_prop].
      apply exchange_invariant with held; [easy | right; repeat split; congruence |].
      split; congruence.
    - split; auto; intros k Hk.
      + destruct (Nat.eq_dec k i) as [->|]; [easy | apply Placed; lia].
      + apply in_app_iff in Hk as [Hk%Waiting|[<-|[]]]; lia.
    - apply find_some in Found as [_ E%Nat.eqb_eq].
      apply exchange_invariant with held; [easy | left; repeat split; congruence |].
      intros k Hk. split; [easy|]. intros ->. now apply (find_none _ _ Listed), Nat.eqb_neq in Hk.
    - destruct (customer_index Hs _ (entry_bound Hb i)) as (j & Hj & E).
      apply find_none with (x := j), Nat.eqb_neq in Found; [easy | apply in_seq; lia].
  Qed.

  Lemma loop_invariant n : forall i st,
    invariant_of i st -> invariant_of (n + i) (fold_left (step true b) (seq i n) st).
  Proof.
    induction n; intros i st I; [easy|]. rewrite Nat.add_succ_comm. now apply IHn, step_invariant.
  Qed.

  Lemma on_hold_exact :
    distance a b (count (on_hold true a b)) /\ current (on_hold true a b) = b.
  Proof.
    assert (invariant_of (length a + 1) (on_hold true a b)) as [Hs Placed _ Exact].
    { apply loop_invariant. split; try easy.
      intros k Hk [? _]%(customer_interior Hb). lia. }
    assert (End : current (on_hold true a b) = b).
    { apply (all_placed Hs Hb). intros k Hk. apply Placed; [|easy].
      apply (customer_interior Hb) in Hk as [_ Hk].
      rewrite (solution_length Ha), <- (solution_length Hb). lia. }
    split; [|easy]. rewrite End in Exact. rewrite <- Nat.add_0_r. apply Exact, distance_self.
  Qed.
End OnHold.

Lemma metric : claim_2_metric.
Proof.
  intros nc nv a b Ha Hb. destruct (on_hold_exact Ha Hb) as [D _].
  revert D. generalize (count (on_hold true a b)). intros d [R Least]. exists d. repeat split; auto.
  - now intros ->.
  - intros E. apply (Least 0) in E. lia.
  - now apply reaches_sym.
  - auto using reaches_sym.
  - intros c p q [P _] [Q _]. eauto using reaches_trans.
Qed.
