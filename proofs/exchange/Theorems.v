(* The six claims of Statement.v, proved. *)
From Proofs.exchange Require Statement OnHold Diameter Cycles AsPrinted Checker Certificate.

Theorem on_hold_is_exact : Statement.claim_1_on_hold_is_exact.
Proof. exact @OnHold.on_hold_exact. Qed.

Theorem metric : Statement.claim_2_metric.
Proof. exact OnHold.metric. Qed.

Theorem largest_distance : Statement.claim_3_largest_distance.
Proof. exact Diameter.largest_distance. Qed.

Theorem closed_form : Statement.claim_4_closed_form.
Proof. exact Cycles.closed_form_as_stated. Qed.

Theorem as_printed_is_not_exact : Statement.claim_5_as_printed_is_not_exact.
Proof. exact AsPrinted.as_printed_errs. Qed.

Theorem check_is_sound : Statement.claim_6_sound Checker.check.
Proof. exact Certificate.check_sound. Qed.
