(* Sequences of exchanges, and the fact that all the rest builds on: an exchange that puts a
   customer in its place lowers the distance by one. *)
From Coq Require Import Arith Lia List.
From Proofs.exchange Require Import Statement Solutions.

Lemma reaches_trans p : forall q a b c, reaches p a b -> reaches q b c -> reaches (p + q) a c.
Proof. induction p; simpl; intros q a b c; [now intros -> | intros (s & E & R) ?; eauto]. Qed.

Lemma exchange_sym s t : exchange s t -> exchange t s.
Proof.
  intros (i & j & Hi & Hj & N & ->). exists i, j. rewrite swap_length, !swap_nth by lia.
  repeat split; try easy; [cases | same_entries].
Qed.

Lemma reaches_sym n : forall a b, reaches n a b -> reaches n b a.
Proof.
  induction n; [easy|]. intros a b (s & E & R). rewrite <- Nat.add_1_r.
  apply reaches_trans with s; simpl; eauto using exchange_sym.
Qed.

Lemma distance_unique {a b p q} : distance a b p -> distance a b q -> p = q.
Proof. intros [P P'] [Q Q']. apply Nat.le_antisymm; auto. Qed.

Lemma distance_self a : distance a a 0.
Proof. split; [easy | lia]. Qed.

(* A swap of interior entries is an exchange, or changes nothing. *)
Lemma reaches_swap n a b i j : interior a i -> interior a j -> reaches n (swap a i j) b ->
  exists m, m <= S n /\ reaches m a b.
Proof.
  unfold interior. intros Hi Hj R. destruct (Nat.eq_dec a.[i] a.[j]).
  - exists n. split; [lia|]. now replace a with (swap a i j) by same_entries.
  - exists (S n). split; [lia|]. exists (swap a i j). split; [now exists i, j | easy].
Qed.

Lemma commute i j p q k : i <> j -> i <> moved p q j ->
  moved i j (moved (if p =? i then j else p) (if q =? i then j else q) k) =
  moved p q (moved i (moved p q j) k).
Proof. unfold moved. intros N. cases. Qed.

(* Any sequence of exchanges must bring the customer from j to i. Move that exchange to the front,
   past the others, each of which stays one swap. *)
Lemma placing_shortens {nc nv b} i : solution nc nv b -> b.[i] <> 0 -> forall n a j,
  interior a i -> interior a j -> a.[j] = b.[i] -> i <> j -> reaches n a b ->
  exists m, m < n /\ reaches m (swap a i j) b.
Proof.
  intros Hb Customer. induction n as [|n IH]; intros a j Hi Hj E N R.
  { simpl in R. subst a. destruct N. now apply (customer_unique Hb). }
  destruct R as (s & (p & q & Hp & Hq & Npq & ->) & R). unfold interior in *.
  assert (Inside : 0 < moved p q j < length a - 1) by (unfold moved; now cases).
  destruct (Nat.eq_dec i (moved p q j)) as [Placed|Not].
  - exists n. split; [lia|]. replace (swap a i j) with (swap a p q); [easy|].
    revert Placed. unfold moved. cases; intros; subst; try easy. apply swap_comm; lia.
  - destruct (IH (swap a p q) (moved p q j)) as (m & Less & R'); rewrite ?swap_length; auto.
    { rewrite swap_nth by lia. unfold moved. cases. }
    pose (p' := if p =? i then j else p). pose (q' := if q =? i then j else q).
    assert (0 < p' < length a - 1 /\ 0 < q' < length a - 1) as [] by (unfold p', q'; now cases).
    replace (swap (swap a p q) _ _) with (swap (swap a i j) p' q') in R'.
    + apply reaches_swap in R' as (k & ? & ?); unfold interior; rewrite ?swap_length; try easy.
      exists k. split; [lia | easy].
    + apply (nth_ext _ _ 0 0); rewrite !swap_length; [easy|]. intros k _.
      rewrite !swap_moved by (rewrite ?swap_length; lia). f_equal. now apply commute.
Qed.

(* Swapping i and j puts a customer where b has it. *)
Definition placing (a b : list nat) i j := a.[j] = b.[i] /\ b.[i] <> 0 /\ i <> j.

Section Placing.
  Context {nc nv a b} (Ha : solution nc nv a) (Hb : solution nc nv b).

  Lemma placing_interior {i j} : placing a b i j -> interior a i /\ interior a j.
  Proof.
    intros (E & Customer & _). split; [|apply (customer_interior Ha); congruence].
    unfold interior. rewrite (solution_length Ha), <- (solution_length Hb).
    now apply (customer_interior Hb).
  Qed.

  Lemma placing_solution {i j} : placing a b i j -> solution nc nv (swap a i j).
  Proof. intros []%placing_interior. now apply swap_solution. Qed.

  Lemma placing_distance {i j d} :
    placing a b i j -> distance (swap a i j) b d -> distance a b (S d).
  Proof.
    intros P [R Least]. destruct (placing_interior P) as [Hi Hj], P as (E & Customer & N). split.
    - exists (swap a i j). split; [|easy]. exists i, j. repeat (split; try easy).
      intros Same. apply N, (customer_unique Ha); congruence.
    - intros n Rn. destruct (placing_shortens i Hb Customer n a j) as (m & ? & ?%Least); auto. lia.
  Qed.
End Placing.
