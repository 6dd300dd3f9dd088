(* Trading and turning routes are free moves in the sense of Bounds.v. *)
From Coq Require Import Arith Lia List Permutation.
From Proofs.relocate Require Import Statement Bounds.
Import ListNotations.

Lemma Forall2_length {A B} {R : A -> B -> Prop} {s t} : Forall2 R s t -> length s = length t.
Proof. induction 1; simpl; auto. Qed.

Lemma routes_of (kinds : list nat) : forall s : list (list nat),
  length s = length kinds -> map snd (combine kinds s) = s /\ map fst (combine kinds s) = kinds.
Proof. induction kinds; intros [|r s] [=]; simpl; [easy|]. now destruct (IHkinds s) as [-> ->]. Qed.

Lemma combine_unzip {A B} (l : list (A * B)) : combine (map fst l) (map snd l) = l.
Proof. induction l as [|[]]; simpl; congruence. Qed.

Lemma traded_sym kinds s t : traded kinds s t -> traded kinds t s.
Proof. now intros (? & ? & ?). Qed.

Lemma traded_trans kinds s t u : traded kinds s t -> traded kinds t u -> traded kinds s u.
Proof. intros (? & _ & P) (_ & ? & Q). repeat split; eauto using perm_trans. Qed.

Lemma traded_carry {kinds} {R : list nat -> list nat -> Prop} {s t s'} :
  traded kinds s t -> Forall2 R s s' -> exists t', Forall2 R t t' /\ traded kinds s' t'.
Proof.
  intros (Ls & Lt & P) F. pose (R' := fun p q : nat * _ => fst p = fst q /\ R (snd p) (snd q)).
  assert (F' : Forall2 R' (combine kinds s) (combine kinds s')).
  { clear - F. revert kinds. induction F; intros [|k kinds]; simpl; constructor; now auto. }
  destruct (Permutation_Forall2 P F') as (l & Q & G).
  assert (map fst (combine kinds t) = map fst l /\
          Forall2 R (map snd (combine kinds t)) (map snd l))
    as [K G'] by (clear - G; induction G as [|? ? ? ? [] _ []]; simpl; split; auto; congruence).
  destruct (routes_of kinds t Lt) as [Snd Fst]. rewrite Snd in G'. rewrite Fst in K.
  exists (map snd l). split; [easy|]. apply Forall2_length in F, G'.
  repeat split; try congruence. rewrite K at 2. now rewrite combine_unzip.
Qed.

Section Equivalent.
  Context (kinds : list nat) (reversible : bool).
  Notation turn := (Forall2 (turned reversible)).
  Notation same := (equivalent kinds reversible).

  Let turn_sym s t : turn s t -> turn t s.
  Proof.
    induction 1 as [|r ? ? ? [->|[? ->]]];
      constructor; unfold turned; rewrite ?rev_involutive; auto.
  Qed.

  Let turn_trans s t u : turn s t -> turn t u -> turn s u.
  Proof.
    intros T. revert u.
    induction T as [|r ? ? ? A]; inversion_clear 1 as [|? ? ? ? B]; constructor; auto.
    destruct A as [->|[? ->]], B as [->|[? ->]]; unfold turned; rewrite ?rev_involutive; auto.
  Qed.

  Lemma equivalent_refl s : length s = length kinds -> same s s.
  Proof. exists s. split; [easy|]. clear. induction s; constructor; [now left | easy]. Qed.

  Lemma equivalent_customers s t : same s t -> Permutation (concat s) (concat t).
  Proof.
    intros (u & (Ls & Lu & P) & T). transitivity (concat u).
    - rewrite <- (proj1 (routes_of _ _ Ls)), <- (proj1 (routes_of _ _ Lu)), <- !flat_map_concat_map.
      now apply Permutation_flat_map.
    - clear - T.
      induction T as [|r ? ? ? [->|[_ ->]]]; simpl; auto using Permutation_app, Permutation_rev.
  Qed.

  Lemma equivalent_solution {nc s t} :
    same s t -> solution nc (length kinds) s -> solution nc (length kinds) t.
  Proof.
    intros Same [_ P]. split; [|now rewrite <- (equivalent_customers _ _ Same)].
    now destruct Same as (u & (_ & ? & _) & <-%Forall2_length).
  Qed.

  Lemma equivalent_free : free_moves same.
  Proof.
    split.
    - intros s t (u & Trade%traded_sym & T). destruct (traded_carry Trade T) as (v & ? & ?).
      exists v. auto.
    - intros s t w (u & First & T%turn_sym) (v & Second & T').
      destruct (traded_carry Second T) as (v' & ? & ?). exists v'. eauto using traded_trans.
    - intros s t Same. now apply Permutation_length, equivalent_customers.
    - intros R Rev s t s' (u & Trade & T) F. destruct (traded_carry Trade F) as (u' & G & Trade').
      enough (exists t', Forall2 R t t' /\ turn u' t') as (t' & ? & ?)
        by (exists t'; split; [|exists u']; easy).
      clear - Rev T G. revert u' G.
      induction T as [|r ? u t A _ IH]; inversion_clear 1 as [|? r' ? ? ? G']; eauto.
      destruct (IH _ G') as (t' & ? & ?), A as [->|[? ->]];
        [exists (r' :: t') | exists (rev r' :: t')];
        split; constructor; unfold turned; auto.
  Qed.
End Equivalent.

(* All the ways to trade routes, by brute force. *)

Fixpoint insertions {A} (x : A) l :=
  (x :: l) :: match l with [] => [] | y :: rest => map (cons y) (insertions x rest) end.

Fixpoint permutations {A} (l : list A) :=
  match l with [] => [[]] | x :: rest => flat_map (insertions x) (permutations rest) end.

Definition trades kinds (s : list (list nat)) :=
  map (map snd) (filter (fun l => if list_eq_dec Nat.eq_dec (map fst l) kinds then true else false)
                        (permutations (combine kinds s))).

Lemma insertions_spec {A} (x : A) l m : In m (insertions x l) <-> Add x l m.
Proof.
  split.
  - revert m. induction l; intros m [<-|H]; try constructor; [easy|].
    apply in_map_iff in H as (? & <- & ?). constructor. auto.
  - induction 1 as [[]|]; simpl; auto using in_map.
Qed.

Lemma permutations_spec {A} (l : list A) : forall m, In m (permutations l) <-> Permutation l m.
Proof.
  induction l as [|x l IH]; intros m; simpl.
  - split; [now intros [<-|[]] | intros ->%Permutation_nil; auto].
  - rewrite in_flat_map. split.
    + intros (m' & P%IH & New%insertions_spec%Permutation_Add). eauto using perm_trans.
    + intros P. destruct (Add_inv x m) as [m' New]; [rewrite <- P; now left|]. exists m'.
      rewrite IH, insertions_spec. split; [|easy]. now apply (Permutation_Add_inv P (Add_head _ _)).
Qed.

Lemma trades_spec kinds s t : length s = length kinds -> In t (trades kinds s) <-> traded kinds s t.
Proof.
  intros L. unfold trades. rewrite in_map_iff. split.
  - intros (l & <- & [P%permutations_spec K]%filter_In). destruct list_eq_dec as [<-|]; [|easy].
    repeat split; [easy | now rewrite !map_length | now rewrite combine_unzip].
  - intros (_ & [Snd Fst]%routes_of & P). exists (combine kinds t).
    rewrite filter_In, permutations_spec. now destruct list_eq_dec.
Qed.
