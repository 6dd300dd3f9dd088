(* The largest distance. *)
From Coq Require Import Arith Lia List Permutation.
From Proofs.exchange Require Import Statement Solutions Walks Cycles.
Import ListNotations.

Lemma at_most_nc {nc nv a b d} : solution nc nv a -> solution nc nv b -> distance a b d -> d <= nc.
Proof.
  intros Ha Hb D. destruct (closed_form Ha Hb) as (cycles & e & _ & _ & E & Sum).
  rewrite (distance_unique D E). lia.
Qed.

Lemma no_interior_zero {nc s} i : solution nc 1 s -> interior s i -> s.[i] <> 0.
Proof.
  intros Hs [Low High] Zero.
  pose proof (solution_length Hs) as L. destruct Hs as (P & First & Last).
  destruct s as [|z t], i as [|i]; try easy. rewrite Nat.add_1_r in Last. simpl in *. subst z.
  apply Permutation_cons_app_inv in P. rewrite <- Permutation_cons_append in P.
  assert (Once : NoDup t) by (rewrite P; apply (seq_NoDup (S nc) 0)).
  enough (i = nc) by lia. apply (proj1 (NoDup_nth t 0) Once); lia.
Qed.

(* With one vehicle, customer 1 is in place as soon as all the others are. *)
Lemma one_vehicle {nc b} k : solution nc 1 b -> forall a, solution nc 1 a ->
  S k <= nc -> placed_above (S k) a b -> exists d, d <= k /\ distance a b d.
Proof.
  intros Hb. induction k as [|k IH]; intros a Ha Hk Above;
    destruct (place_next Ha Hb Hk Above) as [Done|(i & j & P & Ei & Done)].
  - exists 0. rewrite (all_placed Ha Hb) by (intros; apply Done; lia). auto using distance_self.
  - assert (b.[j] <> 0).
    { apply (no_interior_zero j Hb). unfold interior.
      rewrite (solution_length Hb), <- (solution_length Ha). apply (placing_interior Ha Hb P). }
    pose proof (Above j). pose proof (customer_unique Hb i j). unfold placing in P. lia.
  - destruct (IH a) as (d & ? & ?); eauto with arith.
  - destruct (IH _ (placing_solution Ha Hb P)) as (d & ? & D); auto with arith.
    exists (S d). split; [lia | exact (placing_distance Ha Hb P D)].
Qed.

(* The customers in order, then z zeros. *)
Definition in_order n z := seq 1 n ++ repeat 0 z.

Lemma in_order_nth n z i : (in_order n z).[i] = if i <? n then S i else 0.
Proof.
  unfold in_order. destruct (Nat.ltb_spec i n).
  - now rewrite app_nth1, seq_nth by now rewrite ?seq_length.
  - now rewrite app_nth2, nth_repeat by now rewrite seq_length.
Qed.

Lemma in_order_last n z i : n <= i -> (in_order n z).[i] = 0.
Proof. rewrite in_order_nth. destruct (Nat.ltb_spec i n); lia. Qed.

Lemma in_order_solution nc nv : nv >= 1 -> solution nc nv (0 :: in_order nc nv).
Proof.
  split; [rewrite Nat.add_1_r; apply Permutation_middle|]. split; [easy|].
  destruct nv; [easy|]. rewrite Nat.add_succ_r. apply in_order_last. lia.
Qed.

(* If b has the customers one index later, every arrow from a customer other than 1 leads down. *)
Lemma shifted {nc nv x y n z} : least (0 :: in_order nc nv) (0 :: y :: in_order n z) x ->
  x = 1 /\ y <> 0.
Proof.
  intros [Hx R].
  assert (exists i, (0 :: in_order nc nv).[i] = x /\ x <= (0 :: y :: in_order n z).[i])
    as ([|[|i]] & A & B) by (destruct R as [(i & ?)|? (i & ?) ? _]; exists i; lia);
    revert A B; simpl; rewrite ?in_order_nth; repeat destruct (_ <? _); lia.
Qed.

Lemma largest_distance : claim_3_largest_distance.
Proof.
  intros [|m] nv Hnc Hnv; [easy|]. pose proof (in_order_solution (S m) nv Hnv) as Ha.
  destruct nv as [|[|v]]; [easy|..]; cbn [Nat.eqb].
  - assert (Upper : forall a b d,
      solution (S m) 1 a -> solution (S m) 1 b -> distance a b d -> d <= m).
    { intros a b d Sa Sb D. destruct (one_vehicle m Sb a Sa) as (e & ? & E); [easy|..].
      - intros i. pose proof (entry_bound Sb i). lia.
      - now rewrite (distance_unique D E). }
    assert (Hb : solution (S m) 1 (0 :: S m :: in_order m 1)).
    { split; [|split; [easy | rewrite Nat.add_1_r; now apply in_order_last]].
      rewrite seq_S, <- app_assoc. unfold in_order. rewrite perm_swap.
      apply Permutation_cons_app, Permutation_middle. }
    replace (S m - 1) with m by lia. split; [easy|]. do 2 eexists.
    split; [exact Ha|]. split; [exact Hb|].
    destruct (closed_form Ha Hb) as (cycles & d & Once & Spec & D & Sum).
    assert (length cycles <= length [1]).
    { apply NoDup_incl_length; [easy|]. intros x [-> _]%Spec%shifted. now left. }
    pose proof (Upper _ _ _ Ha Hb D). replace d with m in D by (simpl in *; lia). exact D.
  - split; [intros a b d; apply at_most_nc|].
    assert (Hb : solution (S m) (S (S v)) (0 :: 0 :: in_order (S m) (S v))).
    { split; [|split; [easy | rewrite 2 Nat.add_succ_r; apply in_order_last; lia]].
      rewrite Nat.add_1_r. apply Permutation_cons_app, Permutation_middle. }
    do 2 eexists. split; [exact Ha|]. split; [exact Hb|].
    destruct (closed_form Ha Hb) as ([|x cycles] & d & _ & Spec & D & Sum).
    + rewrite Nat.add_0_r in Sum. now subst d.
    + now destruct (shifted (proj1 (Spec x) (in_eq _ _))).
Qed.
