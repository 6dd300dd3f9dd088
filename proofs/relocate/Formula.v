(* The formula in each variant, the metric and the certificate. *)
From Coq Require Import Arith Lia List Permutation.
From Proofs.relocate Require Import Statement Subsequences Bounds Trades.
Import ListNotations.

(* The two functions that are extracted. The second tries every trade, so it suits small fleets. *)
Definition all_differ a b := size a - total lcs a b.
Definition with_kinds kinds reversible a b :=
  size a - list_max (map (total (cell lcs reversible) a) (trades kinds b)).

Lemma total_cons f r a s b : total f (r :: a) (s :: b) = f r s + total f a b.
Proof. reflexivity. Qed.

Lemma longest_part a : forall b, length a = length b ->
  exists c, part c a /\ part c b /\ size c = total lcs a b.
Proof.
  induction a as [|r a IH]; intros [|s b] [=]; [exists []; auto|].
  destruct (IH b) as (c & ? & ? & ?), (lcs_correct r s) as [(d & ? & ? & ?) _]; [easy|].
  exists (d :: c). rewrite size_cons, total_cons. auto.
Qed.

Lemma no_longer_part {c a} : part c a -> forall b, part c b -> size c <= total lcs a b.
Proof.
  induction 1; inversion_clear 1; [easy|]. rewrite size_cons, total_cons.
  apply Nat.add_le_mono; [now apply lcs_correct | auto].
Qed.

Lemma enough_moves {nc nv} (same : _ -> _ -> Prop) a b' b :
  (forall s, solution nc nv s -> same s s) ->
  solution nc nv a -> solution nc nv b' -> same b' b ->
  exists d, reaches same d a b /\ d + total lcs a b' = nc.
Proof.
  intros Refl Ha Hb Same.
  destruct (longest_part a b') as (c & Ca & Cb & <-); [now destruct Ha as [->], Hb|].
  assert (size c <= nc) by (rewrite <- (solution_size Ha); now apply sub_length, part_concat).
  exists (nc - size c). split; [apply (upper_bound same b' b Refl Hb Same) with c; auto|]; lia.
Qed.

Lemma vehicles_that_differ : claim_1_vehicles_that_differ lcs.
Proof.
  intros nc nv a b Ha Hb.
  destruct (enough_moves eq a b b (fun _ _ => eq_refl) Ha Hb eq_refl) as (d & R & Sum).
  exists d. repeat split; [easy | | easy].
  assert (Free : free_moves eq) by (split; intros; subst; eauto).
  intros n (c & b' & <- & Ca & Cb%(no_longer_part Ca) & Size)%(lower_bound Free).
  rewrite (solution_size Ha) in Size. lia.
Qed.

Lemma best_turn reversible a : forall t,
  exists t', Forall2 (turned reversible) t t' /\ total lcs a t' = total (cell lcs reversible) a t.
Proof.
  induction a as [|r a IH]; intros t.
  { exists t. split; [|easy]. induction t; constructor; [now left | easy]. }
  destruct t as [|s t]; [now exists []|]. destruct (IH t) as (t' & T & E).
  assert (exists s', turned reversible s s' /\ lcs r s' = cell lcs reversible r s) as (s' & ? & ?).
  { unfold cell, turned. destruct reversible; [apply Nat.max_case|]; eauto. }
  exists (s' :: t'). rewrite !total_cons. auto.
Qed.

Lemma no_better_turn {reversible t t'} : Forall2 (turned reversible) t t' ->
  forall a, total lcs a t' <= total (cell lcs reversible) a t.
Proof.
  induction 1 as [|s s' t t' T _ IH]; intros [|r a]; try easy. rewrite !total_cons.
  apply Nat.add_le_mono; [|easy].
  unfold cell. destruct T as [->|[-> ->]]; [destruct reversible|]; lia.
Qed.

Lemma best_of {A} (f : A -> nat) l : l <> [] -> exists x, In x l /\ f x = list_max (map f l).
Proof.
  induction l as [|x [|y l] IH]; intros N; [easy | exists x; simpl; split; [auto | lia] |].
  remember (y :: l) as m. destruct IH as (z & ? & ?); [congruence|].
  simpl. apply Nat.max_case; eauto.
Qed.

Section Kinds.
  Context {nc : nat} {kinds : list nat} (reversible : bool) {a b : list (list nat)}.
  Context (Ha : solution nc (length kinds) a) (Hb : solution nc (length kinds) b).
  Notation same := (equivalent kinds reversible).
  Notation kept := (total (cell lcs reversible) a).
  Let Free := equivalent_free kinds reversible.

  Lemma some_trade_keeps {n} : reaches same n a b -> exists t, traded kinds b t /\ nc <= n + kept t.
  Proof.
    intros (c & b' & (t & ? & T) & Ca & Cb%(no_longer_part Ca) & Size)%(lower_bound Free).
    exists t. split; [easy|]. pose proof (no_better_turn T a). rewrite (solution_size Ha) in Size.
    lia.
  Qed.

  Lemma best_trade : exists best d,
    traded kinds b best /\ (forall t, traded kinds b t -> kept t <= kept best) /\
    distance same a b d /\ d + kept best = nc /\ d = with_kinds kinds reversible a b.
  Proof.
    pose proof (fun t => trades_spec kinds b t (proj1 Hb)) as Spec.
    destruct (best_of kept (trades kinds b)) as (best & Trade%Spec & Max).
    { intros E. apply (@in_nil _ b). rewrite <- E. apply Spec. now destruct Hb. }
    assert (Best : forall t, traded kinds b t -> kept t <= kept best).
    { intros t T%Spec%(in_map kept). revert T. generalize (kept t).
      apply Forall_forall, list_max_le. now rewrite Max. }
    destruct (best_turn reversible a best) as (b' & T & E).
    assert (Same : same b b') by now exists best.
    destruct (enough_moves (nc := nc) (nv := length kinds) same a b' b) as (d & R & Sum);
      [intros s []; now apply equivalent_refl | easy | exact (equivalent_solution _ _ Same Hb)
      | now apply Free |].
    exists best, d. do 2 (split; [easy|]). unfold with_kinds. rewrite (solution_size Ha).
    split; [|lia]. split; [easy|]. intros n (t & ?%Best & ?)%some_trade_keeps. lia.
  Qed.
End Kinds.

Lemma kinds_and_reversal : claim_2_kinds_and_reversal lcs.
Proof.
  intros nc kinds reversible a b Ha Hb.
  destruct (best_trade reversible Ha Hb) as (best & d & ?). now exists best, d.
Qed.

Lemma metric_on_classes : claim_3_metric_on_classes.
Proof.
  intros nc kinds reversible a b Ha Hb same. pose proof (equivalent_free kinds reversible) as Free.
  destruct (best_trade reversible Ha Hb) as (_ & d & _ & _ & [R Least] & _). exists d.
  repeat split; auto.
  - now intros ->.
  - intros E%(Least 0). lia.
  - now apply reaches_sym.
  - auto using reaches_sym.
  - intros c p q [P _] [Q _]. eauto using reaches_trans.
Qed.

Lemma Forall2_nth {A B} (R : A -> B -> Prop) x y s : forall t, length s = length t ->
  Forall2 R s t <-> forall i, i < length s -> R (nth i s x) (nth i t y).
Proof.
  induction s as [|? s IH]; intros [|? t] [=]; [now split|]. split.
  - inversion_clear 1. intros [|i] ?; [easy|]. simpl. apply IH; auto with arith.
  - intros All. constructor; [apply (All 0), Nat.lt_0_succ|].
    apply IH; [easy|]. intros i ?. apply (All (S i)). simpl. lia.
Qed.

Lemma total_le f n : forall a t u w, length a = n -> length t = n -> length u = n -> length w = n ->
  (forall i, i < n -> f (nth i a []) (nth i t []) <= nth i u 0 + nth i w 0) ->
  total f a t <= list_sum u + list_sum w.
Proof.
  induction n as [|n IH]; [intros [|]; [intros; apply Nat.le_0_l | easy]|].
  intros [|r a] [|s t] [|x u] [|y w] [= La] [= Lt] [= Lu] [= Lw] All. rewrite total_cons.
  specialize (IH a t u w La Lt Lu Lw (fun i H => All (S i) (le_n_S _ _ H))).
  specialize (All 0). simpl in *. lia.
Qed.

(* Trade the numbers w along with the routes of b. Then each cell of the trade is covered by two
   numbers, and no number is used twice. *)
Lemma certificate : claim_4_certificate lcs.
Proof.
  intros nc kinds reversible a b d u w nv Ha Hb Lu Lw Covered R Sum. split; [easy|].
  intros n (t & (Lb & Lt & P) & Kept)%(some_trade_keeps reversible Ha).
  enough (total (cell lcs reversible) a t <= list_sum u + list_sum w) by lia.
  pose (covers := fun '(k, s) y => forall i, i < nv -> nth i kinds 0 = k ->
                    cell lcs reversible (nth i a []) s <= nth i u 0 + y).
  assert (length (combine kinds b) = nv /\ length (combine kinds t) = nv) as [Cb Ct]
    by (rewrite !combine_length; lia).
  assert (F : Forall2 covers (combine kinds b) w).
  { apply (Forall2_nth _ (0, []) 0); [lia|]. rewrite Cb. intros j Hj.
    rewrite combine_nth by easy. intros i Hi. now apply Covered. }
  destruct (Permutation_Forall2 P F) as (w' & Q & G). rewrite (Permutation_list_sum Q).
  pose proof (Forall2_length G) as Lw'. rewrite (Forall2_nth _ (0, []) 0 _ _ Lw'), Ct in G.
  apply total_le with nv; [apply Ha | lia.. |]. intros i Hi. specialize (G i Hi).
  rewrite combine_nth in G by easy. now apply G.
Qed.

Lemma all_differ_correct nc nv a b :
  solution nc nv a -> solution nc nv b -> distance eq a b (all_differ a b).
Proof.
  intros Ha Hb. destruct (vehicles_that_differ _ _ _ _ Ha Hb) as (d & D & Sum).
  unfold all_differ. rewrite (solution_size Ha), <- Sum. now rewrite Nat.add_sub.
Qed.

Lemma with_kinds_correct nc kinds reversible a b :
  solution nc (length kinds) a -> solution nc (length kinds) b ->
  distance (equivalent kinds reversible) a b (with_kinds kinds reversible a b).
Proof.
  intros Ha Hb. now destruct (best_trade reversible Ha Hb) as (? & d & _ & _ & D & _ & <-).
Qed.
