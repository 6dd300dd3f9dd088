(* What is claimed about the exchange distance of INRIA RR-7263. Theorems.v proves claims 1 to 6. *)
From Coq Require Import Arith Bool List Permutation.
Import ListNotations.

(* Indices count from 0, and s.[i] is 0 past the end. [seq k n] is the n numbers from k upwards. *)
Notation "s .[ i ]" := (nth i s 0) (at level 2, left associativity, format "s .[ i ]").
Fixpoint set (s : list nat) (i x : nat) : list nat :=
  match s, i with [], _ => [] | _ :: rest, 0 => x :: rest | y :: rest, S k => y :: set rest k x end.
Definition swap s i j := set (set s i s.[j]) j s.[i].

(* Section 2.3. A solution holds the customers 1..nc and nv + 1 zeros, with a zero at each end. *)
Definition solution nc nv s :=
  Permutation s (seq 1 nc ++ repeat 0 (nv + 1)) /\ s.[0] = 0 /\ s.[nc + nv] = 0.
(* An exchange swaps two unequal entries, neither of them at an end. *)
Definition exchange s t := exists i j,
  0 < i < length s - 1 /\ 0 < j < length s - 1 /\ s.[i] <> s.[j] /\ t = swap s i j.

(* Section 3.2. The distance from a to b is d if d exchanges lead there, and no fewer do. *)
Fixpoint reaches n a b :=
  match n with 0 => a = b | S m => exists next, exchange a next /\ reaches m next b end.
Definition distance a b d := reaches d a b /\ forall n, reaches n a b -> d <= n.

(* Algorithm 1. [memory] is its list, [count] its distance, and [log] records its exchanges. With
   [clear], temp is forgotten at each step; without, the algorithm is as printed. [find] gives the
   first element that passes a test, or None. *)
Record state := State
  { current : list nat; memory : list nat; temp : option nat; count : nat; log : list (nat * nat) }.
Definition step (clear : bool) s2 before i :=
  let '(State s1 memory temp count log) := before in
  let temp := if clear then None else temp in
  if s1.[i] =? s2.[i] then before else
    let (temp, memory) :=
      match find (fun j => s1.[j] =? s2.[i]) memory with
      | Some j => (Some j, if s1.[i] =? 0 then remove Nat.eq_dec j memory else memory)
      | None =>
          if s2.[i] =? 0 then
            match find (fun j => (s1.[j] =? 0) && (s1.[i] =? s2.[j])) (seq 0 (length s1)) with
            | Some j => (Some j, memory)
            | None => (temp, memory ++ [i])
            end
          else (find (fun j => s1.[j] =? s2.[i]) (seq 0 (length s1)), memory)
      end in
    match temp with
    | Some j => State (swap s1 i j) memory temp (count + 1) (log ++ [(i, j)])
    | None => State s1 memory temp count log
    end.
Definition on_hold clear s1 s2 := (* for i = 1 to N *)
  fold_left (step clear s2) (seq 1 (length s1)) (State s1 [] None 0 []).

(* The claims. Nothing above depends on anything below. *)

Definition claim_1_on_hold_is_exact := forall nc nv a b, solution nc nv a -> solution nc nv b ->
  distance a b (count (on_hold true a b)) /\ current (on_hold true a b) = b.

Definition claim_2_metric := forall nc nv a b, solution nc nv a -> solution nc nv b ->
  exists d, distance a b d /\ (d = 0 <-> a = b) /\ distance b a d /\
            forall c p q, distance a c p -> distance c b q -> d <= p + q.

Definition claim_3_largest_distance := forall nc nv, nc >= 1 -> nv >= 1 ->
  let largest := if nv =? 1 then nc - 1 else nc in
  (forall a b d, solution nc nv a -> solution nc nv b -> distance a b d -> d <= largest) /\
  (exists a b, solution nc nv a /\ solution nc nv b /\ distance a b largest).

(* The arrows a.[i] -> b.[i] are the pairs [combine a b]. Each cycle of customers is counted by its
   least customer x: the arrows lead from x through greater customers, if any, back to x. *)
Definition least_of_a_cycle a b x := 0 < x /\ exists others,
  Forall (fun y => x < y) others /\ incl (combine (x :: others) (others ++ [x])) (combine a b).
Definition claim_4_closed_form := forall nc nv a b, solution nc nv a -> solution nc nv b ->
  exists cycles d, NoDup cycles /\ (forall x, In x cycles <-> least_of_a_cycle a b x) /\
                   distance a b d /\ d + length cycles = nc.

Definition claim_5_as_printed_is_not_exact := forall nc nv, nc >= 3 -> nv >= 2 ->
  exists a b d, solution nc nv a /\ solution nc nv b /\
                distance a b d /\ count (on_hold false a b) <> d.

(* Theorems.v proves this of the function [check] in Checker.v. *)
Definition claim_6_sound {Evidence} (check : list nat -> list nat -> nat -> Evidence -> bool) :=
  forall a b d evidence, check a b d evidence = true ->
  exists nc nv, nc >= 1 /\ nv >= 1 /\ solution nc nv a /\ solution nc nv b /\ distance a b d.
