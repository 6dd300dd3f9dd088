(* The check is sound. The least customer of a cycle is on no listed path, and no listed cycle holds
   two of them, so there are no more cycles than are listed. *)
From Coq Require Import Arith Bool Lia List Permutation Relations.
From Proofs.exchange Require Import Statement Solutions Cycles Checker.
Import ListNotations.

Ltac split_tests :=
  repeat match goal with H : _ && _ = true |- _ => apply andb_prop in H as [? ?] end.
Ltac read_tests := split_tests; repeat match goal with
  | H : (_ =? _) = true |- _ => apply Nat.eqb_eq in H
  | H : (_ <? _) = true |- _ => apply Nat.ltb_lt in H
  | H : (_ <=? _) = true |- _ => apply Nat.leb_le in H
  | H : negb (_ =? _) = true |- _ => apply negb_true_iff, Nat.eqb_neq in H
  end.

Lemma each_once_sound nc listed : each_once nc listed = true -> Permutation (seq 1 nc) listed.
Proof.
  intros [L%Nat.eqb_eq All]%andb_prop. rewrite forallb_forall in All.
  apply NoDup_Permutation_bis; [apply seq_NoDup | rewrite seq_length; lia |].
  now intros x (y & ? & ->%Nat.eqb_eq)%All%existsb_exists.
Qed.

Lemma customers_and_zeros s : exists z, Permutation s (customers s ++ repeat 0 z).
Proof.
  induction s as [|[|x] s [z IH]]; [now exists 0 | exists (S z) | exists z]; simpl;
    auto using Permutation_cons_app.
Qed.

Lemma is_solution_sound nc nv s : is_solution nc nv s = true -> solution nc nv s.
Proof.
  intros [[[L P%each_once_sound]%andb_prop ?]%andb_prop ?]%andb_prop. read_tests. split; [|easy].
  destruct (customers_and_zeros s) as [z Z]. rewrite <- P in Z.
  rewrite (Permutation_length Z), app_length, seq_length, repeat_length in L.
  now replace (nv + 1) with z by lia.
Qed.

Lemma leads_to_sound b moves : forall s, leads_to b moves s = true -> reaches (length moves) s b.
Proof.
  induction moves as [|[|i [|j []]] later IH]; intros s H; try easy; cbn [leads_to] in H.
  - now destruct list_eq_dec.
  - read_tests. exists (swap s i j). split; [now exists i, j | auto].
Qed.

Lemma one_in_each (xs : list nat) chains : NoDup xs -> incl xs (concat chains) ->
  (forall chain x y, In chain chains -> In x xs -> In y xs -> In x chain -> In y chain -> x = y) ->
  length xs <= length chains.
Proof.
  revert chains. induction xs as [|x xs IH]; intros chains Once Listed One; [apply Nat.le_0_l|].
  apply NoDup_cons_iff in Once as [Fresh Once].
  apply incl_cons_inv in Listed as [(chain & Hc & Hx)%in_concat Listed].
  destruct (Add_inv _ _ Hc) as [rest New]. rewrite (Add_length New). apply le_n_S, IH; [easy|..].
  - intros y Hy. destruct (proj1 (in_concat _ _) (Listed y Hy)) as (c & [<-|?]%(Add_in New) & ?).
    + destruct Fresh. rewrite (One chain x y); simpl; auto.
    + apply in_concat. eauto.
  - intros c y z ? ? ?. apply One; [apply (Add_in New)|..]; now right.
Qed.

Section Chains.
  Context {nc nv a b} (Ha : solution nc nv a) (Hb : solution nc nv b).

  Let leads := clos_refl_trans nat (arrow a b).

  Lemma follows_sound last chain x : follows (combine a b) chain last = true -> In x chain ->
    leads (hd 0 chain) x /\ leads x last.
  Proof.
    revert x. induction chain as [|y rest IH]; [easy|]. cbn [follows hd].
    intros x [([u v] & A & ?)%existsb_exists F]%andb_prop Hx. read_tests. subst u v.
    apply in_combine in A as (i & _ & A); [|now rewrite (solution_length Ha), (solution_length Hb)].
    assert (Next : leads y (hd last rest)) by (apply rt_step; now exists i).
    destruct Hx as [<-|Hx].
    - split; [apply rt_refl|]. destruct rest as [|z rest]; [easy|].
      apply rt_trans with z; [easy | apply IH; simpl; auto].
    - destruct (IH x F Hx), rest as [|z rest]; [easy|]. split; [now apply rt_trans with z | easy].
  Qed.

  Lemma least_leads_up x y : least a b x -> leads x y -> x <= y.
  Proof.
    intros [Hx R] L. enough (x <= y /\ returns a b x y) by easy.
    apply clos_rt_rtn1 in L. induction L as [|y z A _ [Hy [A'|w A' ? ?]]]; [easy|..].
    all: rewrite (arrow_unique Ha (x := y) ltac:(lia) A A'); auto with arith.
  Qed.
End Chains.

Lemma check_sound : claim_6_sound check.
Proof.
  intros a b d [moves listed chains] H. unfold check in H. cbn [exchanges cycles paths] in H.
  set (nc := length (customers a)) in *. set (nv := length a - nc - 1) in *. clearbody nc nv.
  apply andb_prop in H as [[[[[[[[[[? ?]%andb_prop Ha%is_solution_sound]%andb_prop
    Hb%is_solution_sound]%andb_prop R%leads_to_sound]%andb_prop ?]%andb_prop _]%andb_prop
    All%each_once_sound]%andb_prop Cycles]%andb_prop Paths]%andb_prop ?].
  read_tests. rewrite forallb_forall in Cycles, Paths. exists nc, nv. do 4 (split; [easy|]).
  destruct (closed_form Ha Hb) as (leasts & e & Once & Spec & D & Sum).
  enough (length leasts <= length listed) by (apply D in R; now replace d with e by lia).
  apply one_in_each; [easy|..].
  - intros x L%Spec. assert (Hx : In x (seq 1 nc)).
    { apply in_seq.
      destruct L as [? [(i & E & _)|z (i & E & _) _ _]]; pose proof (entry_bound Ha i); lia. }
    rewrite All, concat_app in Hx.
    apply in_app_or in Hx as [|(c & F%Paths & Hx)%in_concat]; [easy|].
    destruct (follows_sound Ha Hb _ _ _ F Hx) as [_ Zero].
    apply (least_leads_up Ha _ _ L) in Zero. destruct L. lia.
  - intros c x y F%Cycles Lx%Spec Ly%Spec Hx Hy.
    destruct (follows_sound Ha Hb _ _ _ F Hx), (follows_sound Ha Hb _ _ _ F Hy).
    apply Nat.le_antisymm; apply (least_leads_up (b := b) Ha); eauto using rt_trans.
Qed.
