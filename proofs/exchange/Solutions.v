(* Facts about swaps and solutions. *)
From Coq Require Import Arith Lia List Permutation.
From Proofs.exchange Require Import Statement.
Import ListNotations.

(* Decide each test [x =? y] of the goal, innermost first, and drop the impossible cases. *)
Ltac cases :=
  repeat match goal with |- context [?x =? ?y] =>
    lazymatch constr:((x, y)) with context [_ =? _] => fail | _ => idtac end;
    destruct (Nat.eqb_spec x y); try congruence
  end.

Lemma set_length s : forall i x, length (set s i x) = length s.
Proof. induction s; intros [|i] x; simpl; auto. Qed.

Lemma set_nth s : forall i x k, i < length s -> (set s i x).[k] = if k =? i then x else s.[k].
Proof. induction s; intros [|i] x [|k] H; simpl in *; try easy. apply IHs; lia. Qed.

Lemma set_permutation s : forall i x, i < length s -> Permutation (s.[i] :: set s i x) (x :: s).
Proof.
  induction s; intros [|i] x H; simpl in *; try easy; [apply perm_swap|].
  rewrite perm_swap, IHs by lia. apply perm_swap.
Qed.

Lemma swap_length s i j : length (swap s i j) = length s.
Proof. unfold swap. now rewrite !set_length. Qed.

Lemma swap_nth s i j k : i < length s -> j < length s ->
  (swap s i j).[k] = if k =? j then s.[i] else if k =? i then s.[j] else s.[k].
Proof. intros. unfold swap. now rewrite !set_nth by now rewrite ?set_length. Qed.

(* Where the entry at k goes when i and j are swapped. *)
Definition moved i j k := if k =? j then i else if k =? i then j else k.

Lemma swap_moved s i j k : i < length s -> j < length s -> (swap s i j).[k] = s.[moved i j k].
Proof. intros. rewrite swap_nth by easy. unfold moved. now cases. Qed.

Lemma swap_permutation s i j : i < length s -> j < length s -> Permutation (swap s i j) s.
Proof.
  intros Hi Hj. apply Permutation_cons_inv with (set s i s.[j]).[j]. unfold swap.
  rewrite !set_permutation by now rewrite ?set_length. rewrite set_nth by easy. now cases.
Qed.

(* Prove two compositions of swaps equal, entry by entry. *)
Ltac same_entries :=
  apply (nth_ext _ _ 0 0); rewrite ?swap_length; [easy|]; intros ? _;
  rewrite !swap_nth by (rewrite ?swap_length; lia); cases.

Lemma swap_comm s i j : i < length s -> j < length s -> swap s i j = swap s j i.
Proof. intros. same_entries. Qed.

Definition interior (s : list nat) i := 0 < i < length s - 1.

Section OneSolution.
  Context {nc nv s} (Hs : solution nc nv s).

  Lemma solution_length : length s = nc + nv + 1.
  Proof.
    destruct Hs as [P _].
    rewrite (Permutation_length P), app_length, seq_length, repeat_length. lia.
  Qed.

  Lemma solution_in x : In x s <-> x <= nc.
  Proof.
    destruct Hs as [P _]. rewrite P, in_app_iff, in_seq, (Nat.add_1_r nv). split.
    - intros [H|H%repeat_spec]; lia.
    - destruct x; simpl; [auto | lia].
  Qed.

  Lemma entry_bound i : s.[i] <= nc.
  Proof. destruct (nth_in_or_default i s 0) as [H| ->]; [now apply solution_in | lia]. Qed.

  Lemma customer_index x : x <= nc -> exists i, i < length s /\ s.[i] = x.
  Proof. intros. now apply In_nth, solution_in. Qed.

  Lemma customer_interior i : s.[i] <> 0 -> interior s i.
  Proof.
    intros H. pose proof solution_length. destruct Hs as (_ & First & Last).
    assert (i <> 0 /\ i <> nc + nv) by (split; congruence).
    pose proof (@nth_overflow _ s i 0). unfold interior. lia.
  Qed.

  Lemma customer_unique i j : s.[i] = s.[j] -> s.[i] <> 0 -> i = j.
  Proof.
    intros E H. remember s.[i] as x eqn:Ei.
    assert (Once : count_occ Nat.eq_dec s x <= 1).
    { destruct Hs as [P _]. rewrite (proj1 (Permutation_count_occ Nat.eq_dec _ _) P).
      rewrite count_occ_app, count_occ_repeat_neq, Nat.add_0_r by easy.
      apply NoDup_count_occ, seq_NoDup. }
    assert (Occurs : forall t k, x = t.[k] -> count_occ Nat.eq_dec t x > 0).
    { intros t k Ek. apply count_occ_In. destruct (nth_in_or_default k t 0); congruence. }
    clear Hs. revert i j Ei E. induction s as [|y t IH]; intros [|i] [|j] Ei Ej; try easy;
      simpl in *; destruct (Nat.eq_dec y x); try congruence.
    - apply Occurs in Ej. lia.
    - apply Occurs in Ei. lia.
    - apply Occurs in Ei. lia.
    - auto.
  Qed.

  Lemma swap_solution i j : interior s i -> interior s j -> solution nc nv (swap s i j).
  Proof.
    unfold interior, solution.
    intros. pose proof solution_length. destruct Hs as (P & First & Last).
    split; [now rewrite swap_permutation by lia|]. rewrite !swap_nth by lia. cases; lia.
  Qed.
End OneSolution.

(* The zeros are in place once the customers are. *)
Lemma all_placed {nc nv a b} : solution nc nv a -> solution nc nv b ->
  (forall i, b.[i] <> 0 -> a.[i] = b.[i]) -> a = b.
Proof.
  intros Ha Hb H. apply (nth_ext _ _ 0 0).
  - now rewrite (solution_length Ha), (solution_length Hb).
  - intros i _. destruct (Nat.eq_dec a.[i] 0) as [Z|N]; [specialize (H i); lia|].
    destruct (customer_index Hb _ (entry_bound Ha i)) as (j & _ & E).
    enough (i = j) by congruence. apply (customer_unique Ha); [rewrite (H j)|]; congruence.
Qed.

Lemma in_combine a b (x y : nat) : length a = length b ->
  In (x, y) (combine a b) <-> exists i, i < length a /\ a.[i] = x /\ b.[i] = y.
Proof.
  intros L. assert (length (combine a b) = length a) by (rewrite combine_length; lia). split.
  - intros (i & Hi & E)%(In_nth _ _ (0, 0)). rewrite combine_nth in E by easy.
    exists i. split; [lia | now inversion E].
  - intros (i & Hi & <- & <-). rewrite <- combine_nth by easy. apply nth_In. lia.
Qed.
