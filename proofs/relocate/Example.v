(* The example of docs/relocate-proof.md: one pair, at a different distance in each variant. *)
From Coq Require Import Arith List Permutation.
From Proofs.relocate Require Import Statement Theorems.
Import ListNotations.

Definition a := [[1; 2; 3]; [4; 5; 6]].
Definition b := [[6; 5]; [1; 2; 4; 3]].

Example both_are_solutions : solution 6 2 a /\ solution 6 2 b.
Proof.
  repeat split; [easy|]. apply (Permutation_count_occ Nat.eq_dec). intros x.
  now do 7 (destruct x as [|x]; [easy|]).
Qed.

Example its_distances :
  distance eq a b 5 /\
  distance (equivalent [1; 1] false) a b 2 /\
  distance (equivalent [1; 1] true) a b 1.
Proof.
  destruct both_are_solutions as [A B].
  pose proof (extracted_functions 6 [1; 1] false a b A B) as [].
  now pose proof (extracted_functions 6 [1; 1] true a b A B) as [].
Qed.
