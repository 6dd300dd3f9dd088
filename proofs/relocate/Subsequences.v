(* Subsequences of one route, and the usual table for the longest common one. [Add x r s], of the
   standard library, says that s is r with x inserted. *)
From Coq Require Import Arith Lia List.
From Proofs.relocate Require Import Statement.
Import ListNotations.

#[export] Hint Constructors subsequence Add : core.

Lemma sub_nil r : subsequence [] r.
Proof. induction r; auto. Qed.

Lemma sub_refl r : subsequence r r.
Proof. induction r; auto. Qed.

#[export] Hint Resolve sub_nil sub_refl : core.

Lemma sub_trans c r s : subsequence c r -> subsequence r s -> subsequence c s.
Proof. intros C R. revert c C. induction R; auto. inversion 1; auto. Qed.

Lemma sub_app c r c' r' : subsequence c r -> subsequence c' r' -> subsequence (c ++ c') (r ++ r').
Proof. induction 1; simpl; auto. Qed.

Lemma sub_rev c r : subsequence c r -> subsequence (rev c) (rev r).
Proof.
  induction 1; simpl; auto using sub_app. rewrite <- (app_nil_r (rev c)). auto using sub_app.
Qed.

Lemma sub_length c r : subsequence c r -> length c <= length r.
Proof. induction 1; simpl; lia. Qed.

Lemma sub_in c r x : subsequence c r -> In x c -> In x r.
Proof. induction 1; simpl; tauto. Qed.

Lemma sub_nodup c r : subsequence c r -> NoDup r -> NoDup c.
Proof. induction 1; inversion 1; auto; constructor; eauto using sub_in. Qed.

Lemma add_sub x r s : Add x r s -> subsequence r s.
Proof. induction 1; auto. Qed.

Lemma sub_drop x r s : Add x r s -> forall c, subsequence c s ->
  exists c', subsequence c' c /\ subsequence c' r /\ length c <= S (length c').
Proof.
  induction 1 as [r|y r s _ IH]; intros c C; inversion_clear C as [|? d ? D|? ? ? D]; eauto 6.
  - destruct (IH _ D) as (c' & ? & ? & ?). exists (y :: c'). simpl. auto with arith.
  - destruct (IH _ D) as (c' & ? & ? & ?). eauto.
Qed.

Lemma sub_grow c r : subsequence c r -> c = r \/ exists x c', Add x c c' /\ subsequence c' r.
Proof.
  induction 1 as [|y c r _ [->|(x & c' & ? & ?)]|y c r ? _]; auto; right.
  - exists x, (y :: c'). auto.
  - exists y, (y :: c). auto.
Qed.

Lemma sub_take_out x c r : subsequence c r -> In x r -> ~ In x c ->
  exists r', Add x r' r /\ subsequence c r'.
Proof.
  induction 1 as [|y c r _ IH|y c r ? IH]; simpl; [easy|..]; intros [->|?] ?; try tauto; eauto;
    destruct IH as (r' & ? & ?); auto; exists (y :: r'); auto.
Qed.

Lemma sub_put_in x c r : subsequence c r -> forall c', Add x c c' ->
  exists r', Add x r r' /\ subsequence c' r'.
Proof.
  induction 1 as [|y c r C IH|y c r C IH]; intros c' A.
  - eauto.
  - inversion_clear A as [|? ? ? A']; [exists (x :: y :: r); auto|].
    destruct (IH _ A') as (r' & ? & ?). exists (y :: r'). auto.
  - destruct (IH _ A) as (r' & ? & ?). exists (y :: r'). auto.
Qed.

(* [row r s] has the length of a longest common subsequence of r and each suffix of s. *)
Fixpoint next_row x s below :=
  match s with
  | [] => [0]
  | y :: s' =>
      let right := next_row x s' (tl below) in
      max (max (hd 0 below) (hd 0 right)) (if x =? y then S (hd 0 (tl below)) else 0) :: right
  end.
Fixpoint row r s := match r with [] => [] | x :: r' => next_row x s (row r' s) end.
Definition lcs r s := hd 0 (row r s).

Lemma row_tail r y s : tl (row r (y :: s)) = row r s.
Proof. induction r; simpl; congruence. Qed.

Lemma lcs_cons x r y s : lcs (x :: r) (y :: s) =
  max (max (lcs r (y :: s)) (lcs (x :: r) s)) (if x =? y then S (lcs r s) else 0).
Proof. unfold lcs. simpl. now rewrite row_tail. Qed.

Lemma lcs_correct : is_lcs lcs.
Proof.
  intros r. induction r as [|x r IHr]; [|induction s as [|y s IHs]].
  1, 2: split; [exists []; auto | intros c C%sub_length D%sub_length; easy].
  rewrite lcs_cons. split.
  - repeat apply Nat.max_case.
    + destruct (IHr (y :: s)) as [(c & ? & ? & ?) _]. eauto.
    + destruct IHs as [(c & ? & ? & ?) _]. eauto.
    + destruct (Nat.eqb_spec x y) as [->|]; [|exists []; auto].
      destruct (IHr s) as [(c & ? & ? & <-) _]. exists (y :: c). auto.
  - intros c C D. inversion C as [|? c' ? C'|? ? ? C']; subst.
    + inversion D as [|? ? ? D'|? ? ? D']; subst.
      * rewrite Nat.eqb_refl. apply (IHr s) in D'; [simpl length; lia | easy].
      * apply IHs in D'; [lia | easy].
    + apply (IHr (y :: s)) in D; [lia | easy].
Qed.
