(* The proved functions as OCaml. Numbers stay unary: no arithmetic is replaced by machine code. *)
From Coq Require Import ExtrOcamlBasic.
From Proofs Require exchange.Statement exchange.Checker relocate.Formula.

Extraction "model/proved.ml"
  exchange.Statement.on_hold Checker.check Formula.all_differ Formula.with_kinds.
