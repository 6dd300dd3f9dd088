(* The four claims of Statement.v, proved, and that the extracted functions give the distance. *)
From Proofs.relocate Require Statement Subsequences Formula.

Theorem lcs_is_lcs : Statement.is_lcs Subsequences.lcs.
Proof. exact Subsequences.lcs_correct. Qed.

Theorem vehicles_that_differ : Statement.claim_1_vehicles_that_differ Subsequences.lcs.
Proof. exact Formula.vehicles_that_differ. Qed.

Theorem kinds_and_reversal : Statement.claim_2_kinds_and_reversal Subsequences.lcs.
Proof. exact Formula.kinds_and_reversal. Qed.

Theorem metric_on_classes : Statement.claim_3_metric_on_classes.
Proof. exact Formula.metric_on_classes. Qed.

Theorem certificate : Statement.claim_4_certificate Subsequences.lcs.
Proof. exact Formula.certificate. Qed.

Theorem extracted_functions : forall nc kinds reversible a b,
  Statement.solution nc (length kinds) a -> Statement.solution nc (length kinds) b ->
  Statement.distance eq a b (Formula.all_differ a b) /\
  Statement.distance (Statement.equivalent kinds reversible) a b
    (Formula.with_kinds kinds reversible a b).
Proof.
  split; [eapply Formula.all_differ_correct | eapply Formula.with_kinds_correct]; eassumption.
Qed.
