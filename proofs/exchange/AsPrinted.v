(* Algorithm 1 as printed makes four swaps from 0 1 2 3 0 to 0 2 0 1 3, where three exchanges do.
   Any further customers and zeros go after these five entries, alike in both solutions. *)
From Coq Require Import Arith Bool Lia List Permutation.
From Proofs.exchange Require Import Statement Solutions OnHold.
Import ListNotations.

Lemma idle clear indices st : fold_left (step clear (current st)) indices st = st.
Proof. destruct st. induction indices; simpl; [easy | now rewrite Nat.eqb_refl]. Qed.

Lemma four_swaps rest :
  count (on_hold false ([0; 1; 2; 3; 0] ++ rest) ([0; 2; 0; 1; 3] ++ rest)) = 4.
Proof.
  set (b := [0; 2; 0; 1; 3] ++ rest). set (s := [0; 2; 1; 3; 0] ++ rest).
  assert (Held : step false b (State s [] (Some 2) 1 [(1, 2)]) 2 =
                 State s [2] (Some 2) 2 [(1, 2); (2, 2)]).
  { unfold step. destruct (find _ (seq _ _)) as [j|] eqn:Found at 1; [|easy].
    apply find_some in Found as [_ [A%Nat.eqb_eq B%Nat.eqb_eq]%andb_prop].
    do 5 (destruct j as [|j]; [easy|]). simpl in A, B. congruence. }
  unfold on_hold. cbn [app length seq fold_left].
  change (step false b _ 1) with (State s [] (Some 2) 1 [(1, 2)]).
  rewrite Held.
  change (step false b _ 4) with (State b [] (Some 2) 4 [(1, 2); (2, 2); (3, 2); (4, 2)]).
  now rewrite (idle false (5 :: _) (State b _ _ _ _) : fold_left _ _ (step _ _ _ 5) = _).
Qed.

Lemma three_exchanges rest : rest <> [] ->
  reaches 3 ([0; 1; 2; 3; 0] ++ rest) ([0; 2; 0; 1; 3] ++ rest).
Proof.
  destruct rest; [easy|]. intros _.
  eexists. split; [exists 1, 2; simpl; repeat split; lia|].
  eexists. split; [exists 2, 3; simpl; repeat split; lia|].
  eexists. split; [exists 2, 4; simpl; repeat split; lia|]. reflexivity.
Qed.

Lemma as_printed_errs : claim_5_as_printed_is_not_exact.
Proof.
  intros [|[|[|c]]] [|[|v]] Hnc Hnv; try lia. set (rest := seq 4 c ++ repeat 0 (S v)).
  assert (Last : rest.[c + v] = 0)
    by (unfold rest; rewrite app_nth2, nth_repeat; rewrite ?seq_length; lia).
  assert (Ha : solution (3 + c) (2 + v) ([0; 1; 2; 3; 0] ++ rest)).
  { split; [|now replace (3 + c + (2 + v)) with (5 + (c + v)) by lia].
    rewrite Nat.add_1_r. apply Permutation_cons_app. do 3 constructor. apply Permutation_middle. }
  assert (Hb : solution (3 + c) (2 + v) ([0; 2; 0; 1; 3] ++ rest)).
  { split; [|now replace (3 + c + (2 + v)) with (5 + (c + v)) by lia].
    rewrite <- (proj1 Ha). apply Permutation_app_tail, (Permutation_count_occ Nat.eq_dec).
    now intros [|[|[|[|x]]]]. }
  destruct (on_hold_exact Ha Hb) as [D _]. do 3 eexists. split; [exact Ha|]. split; [exact Hb|].
  split; [exact D|]. rewrite four_swaps. apply not_eq_sym, Nat.lt_neq, le_n_S, D, three_exchanges.
  apply not_eq_sym, app_cons_not_nil.
Qed.
