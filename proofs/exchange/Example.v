(* The worked example of RR-7263, section 3.3, computed from the definitions of Statement.v. *)
From Coq Require Import List.
From Proofs.exchange Require Import Statement Checker Certificate Theorems.
Import ListNotations.

Definition s1 := [0; 1; 3; 2; 7; 0; 6; 0; 4; 5; 0].
Definition s2 := [0; 1; 3; 2; 0; 4; 7; 5; 0; 6; 0].

Example both_are_solutions : solution 7 3 s1 /\ solution 7 3 s2.
Proof. split; now apply is_solution_sound. Qed.

(* The solution, the list and the distance after the step at index i. *)
Definition after i :=
  let st := fold_left (step true s2) (seq 1 i) (State s1 [] None 0 []) in
  (current st, memory st, count st).

Example step_by_step :
  after 3 = ([0; 1; 3; 2; 7; 0; 6; 0; 4; 5; 0], [], 0) /\
  after 4 = ([0; 1; 3; 2; 7; 0; 6; 0; 4; 5; 0], [4], 0) /\
  after 5 = ([0; 1; 3; 2; 7; 4; 6; 0; 0; 5; 0], [4], 1) /\
  after 6 = ([0; 1; 3; 2; 6; 4; 7; 0; 0; 5; 0], [4], 2) /\
  after 7 = ([0; 1; 3; 2; 6; 4; 7; 5; 0; 0; 0], [4], 3) /\
  after 8 = ([0; 1; 3; 2; 6; 4; 7; 5; 0; 0; 0], [4], 3) /\
  after 9 = ([0; 1; 3; 2; 0; 4; 7; 5; 0; 6; 0], [], 4).
Proof. repeat split. Qed.

Example its_exchanges : log (on_hold true s1 s2) = [(5, 8); (6, 4); (7, 9); (9, 4)].
Proof. reflexivity. Qed.

Example its_distance : distance s1 s2 4.
Proof. destruct both_are_solutions as [A B]. exact (proj1 (on_hold_is_exact _ _ _ _ A B)). Qed.

Example its_certificate :
  check s1 s2 4 (Evidence [[5; 8]; [4; 6]; [7; 9]; [4; 9]] [[1]; [2]; [3]] [[4]; [5; 6; 7]]) = true.
Proof. reflexivity. Qed.
