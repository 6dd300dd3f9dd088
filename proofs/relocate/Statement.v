(* What is claimed about the relocate distance. Theorems.v proves claims 1 to 4. *)
From Coq Require Import Arith List Permutation.
Import ListNotations.

(* A solution has a route for each of nv vehicles, and visits each of the customers 1..nc once. *)
Definition solution nc nv (s : list (list nat)) :=
  length s = nv /\ Permutation (concat s) (seq 1 nc).

(* A relocation takes one customer x out, and puts it anywhere in any route. *)
Definition inserted (x : nat) s t := exists earlier front back later,
  s = earlier ++ [front ++ back] ++ later /\ t = earlier ++ [front ++ [x] ++ back] ++ later.
Definition relocation a b := exists x rest, inserted x rest a /\ inserted x rest b.

(* The distance is the least number of relocations. At any moment a solution may be replaced, for
   free, by one that counts as the [same]. With [eq] for [same], nothing is free. *)
Fixpoint reaches same n (a b : list (list nat)) : Prop :=
  match n with
  | 0 => same a b
  | S m => exists a' next, same a a' /\ relocation a' next /\ reaches same m next b
  end.
Definition distance same a b d := reaches same d a b /\ forall n, reaches same n a b -> d <= n.

(* [kinds] has a label for each vehicle. Vehicles of one kind may trade routes, which keeps the
   pairs (kind, route). If routes are [reversible], any of them may also be turned round. *)
Definition traded (kinds : list nat) (s t : list (list nat)) :=
  length s = length kinds /\ length t = length kinds /\
  Permutation (combine kinds s) (combine kinds t).
Definition turned reversible (r s : list nat) := s = r \/ reversible = true /\ s = rev r.
Definition equivalent kinds reversible s t :=
  exists u, traded kinds s u /\ Forall2 (turned reversible) u t.

(* The claims. Nothing above depends on anything below. Each is made of a function [lcs] that gives
   the length of a longest common subsequence. *)

Inductive subsequence : list nat -> list nat -> Prop :=
| nothing : subsequence [] []
| keep x c r : subsequence c r -> subsequence (x :: c) (x :: r)
| skip x c r : subsequence c r -> subsequence c (x :: r).
Definition is_lcs lcs := forall r s,
  (exists c, subsequence c r /\ subsequence c s /\ length c = lcs r s) /\
  (forall c, subsequence c r -> subsequence c s -> length c <= lcs r s).

(* The sum, over the vehicles, of f of the vehicle's two routes. *)
Definition total f (a b : list (list nat)) := list_sum (map (fun '(r, s) => f r s) (combine a b)).
Definition cell lcs (reversible : bool) (r s : list nat) :=
  if reversible then max (lcs r s) (lcs r (rev s)) else lcs r s.

Definition claim_1_vehicles_that_differ lcs := forall nc nv a b,
  solution nc nv a -> solution nc nv b -> exists d, distance eq a b d /\ d + total lcs a b = nc.

Definition claim_2_kinds_and_reversal lcs := forall nc kinds reversible a b,
  solution nc (length kinds) a -> solution nc (length kinds) b ->
  let kept := total (cell lcs reversible) a in
  exists best d, traded kinds b best /\ (forall t, traded kinds b t -> kept t <= kept best) /\
                 distance (equivalent kinds reversible) a b d /\ d + kept best = nc.

Definition claim_3_metric_on_classes := forall nc kinds reversible a b,
  solution nc (length kinds) a -> solution nc (length kinds) b ->
  let same := equivalent kinds reversible in
  exists d, distance same a b d /\ (d = 0 <-> same a b) /\ distance same b a d /\
            forall c p q, distance same a c p -> distance same c b q -> d <= p + q.

(* A certificate: d relocations, a number u for each route of a and a number w for each of b. *)
Definition claim_4_certificate lcs := forall nc kinds reversible a b d u w,
  let nv := length kinds in
  solution nc nv a -> solution nc nv b -> length u = nv -> length w = nv ->
  (forall i j, i < nv -> j < nv -> nth i kinds 0 = nth j kinds 0 ->
     cell lcs reversible (nth i a []) (nth j b []) <= nth i u 0 + nth j w 0) ->
  reaches (equivalent kinds reversible) d a b -> d + list_sum u + list_sum w = nc ->
  distance (equivalent kinds reversible) a b d.
