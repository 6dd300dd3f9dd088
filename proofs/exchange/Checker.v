(* The check of verify/checker.py, on a certificate that has been parsed. *)
From Coq Require Import Arith Bool List.
From Proofs.exchange Require Import Statement.
Import ListNotations.

Record evidence :=
  Evidence { exchanges : list (list nat); cycles : list (list nat); paths : list (list nat) }.

Definition customers s := filter (fun x => negb (x =? 0)) s.

Definition each_once nc listed :=
  (length listed =? nc) && forallb (fun x => existsb (Nat.eqb x) listed) (seq 1 nc).

Definition is_solution nc nv s :=
  (length s =? nc + nv + 1) && each_once nc (customers s) && (s.[0] =? 0) && (s.[nc + nv] =? 0).

Fixpoint leads_to b moves s :=
  match moves with
  | [] => if list_eq_dec Nat.eq_dec s b then true else false
  | [i; j] :: later =>
      (0 <? i) && (i <? length s - 1) && (0 <? j) && (j <? length s - 1) &&
      negb (s.[i] =? s.[j]) && leads_to b later (swap s i j)
  | _ => false
  end.

(* The arrows lead along the chain, and from its last customer to [last]. *)
Fixpoint follows (arrows : list (nat * nat)) chain last :=
  match chain with
  | [] => true
  | x :: rest =>
      existsb (fun '(u, v) => (u =? x) && (v =? hd last rest)) arrows && follows arrows rest last
  end.

Definition check a b d e :=
  let nc := length (customers a) in
  let nv := length a - nc - 1 in
  (1 <=? nc) && (1 <=? nv) && is_solution nc nv a && is_solution nc nv b &&
  (* The upper bound. *)
  leads_to b (exchanges e) a && (length (exchanges e) =? d) &&
  (* The lower bound. *)
  forallb (fun chain => 1 <=? length chain) (cycles e ++ paths e) &&
  each_once nc (concat (cycles e ++ paths e)) &&
  forallb (fun chain => follows (combine a b) chain (hd 0 chain)) (cycles e) &&
  forallb (fun chain => follows (combine a b) chain 0) (paths e) &&
  (d + length (cycles e) =? nc).
