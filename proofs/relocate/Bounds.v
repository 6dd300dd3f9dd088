(* The two bounds. Customers that never move form a [part] of both solutions; and the customers
   outside any common part can be put right with one relocation each. *)
From Coq Require Import Arith Lia List Permutation.
From Proofs.relocate Require Import Statement Subsequences.
Import ListNotations.

Notation part := (Forall2 subsequence).
Definition size (s : list (list nat)) := length (concat s).

Lemma size_cons r s : size (r :: s) = length r + size s.
Proof. apply app_length. Qed.

Lemma solution_size {nc nv s} : solution nc nv s -> size s = nc.
Proof. intros [_ P%Permutation_length]. now rewrite seq_length in P. Qed.

(* [inserted], in a form that suits induction. *)
Inductive insert (x : nat) : list (list nat) -> list (list nat) -> Prop :=
| in_first r r' s : Add x r r' -> insert x (r :: s) (r' :: s)
| in_later r s t : insert x s t -> insert x (r :: s) (r :: t).
#[local] Hint Constructors insert : core.

Lemma inserted_insert x s t : inserted x s t <-> insert x s t.
Proof.
  split.
  - intros (earlier & front & back & later & -> & ->). induction earlier; simpl; auto using Add_app.
  - induction 1 as [r r' s (front & back & -> & ->)%Add_split|r s t _ (e & f & b & l & -> & ->)].
    + now exists [], front, back, s.
    + now exists (r :: e), f, b, l.
Qed.

Lemma insert_customers {x s t} : insert x s t -> Permutation (x :: concat s) (concat t).
Proof.
  induction 1 as [r r' s A%Permutation_Add|r s t _ IH]; simpl.
  - now rewrite <- A.
  - rewrite <- IH. apply Permutation_middle.
Qed.

Lemma insert_size {x s t} : insert x s t -> size t = S (size s).
Proof. now intros P%insert_customers%Permutation_length. Qed.

Lemma insert_length {x s t} : insert x s t -> length t = length s.
Proof. induction 1; simpl; auto. Qed.

Lemma part_refl s : part s s.
Proof. induction s; auto. Qed.
#[local] Hint Resolve part_refl : core.

Lemma part_trans c s t : part c s -> part s t -> part c t.
Proof. intros C. revert t. induction C; inversion 1; eauto using sub_trans. Qed.

Lemma part_concat {c s} : part c s -> subsequence (concat c) (concat s).
Proof. induction 1; simpl; auto using sub_app. Qed.

Lemma insert_part x s t : insert x s t -> part s t.
Proof. induction 1; eauto using add_sub. Qed.

Lemma part_drop {x s t} : insert x s t -> forall c, part c t ->
  exists c', part c' c /\ part c' s /\ size c <= S (size c').
Proof.
  induction 1 as [r r' s A|r s t _ IH]; intros c C; inversion_clear C as [|d ? ds ? D Ds].
  - destruct (sub_drop _ _ _ A _ D) as (d' & ? & ? & ?). exists (d' :: ds).
    rewrite !size_cons. repeat split; auto; lia.
  - destruct (IH _ Ds) as (c' & ? & ? & ?). exists (d :: c').
    rewrite !size_cons. repeat split; auto; lia.
Qed.

Lemma part_grow {c s} : part c s -> c = s \/ exists x c', insert x c c' /\ part c' s.
Proof.
  induction 1 as [|d r c s [->|(x & d' & ? & ?)]%sub_grow ? IH]; [auto | | right; eauto 6].
  destruct IH as [->|(x & c' & ? & ?)]; [auto|]. right. exists x, (r :: c'). auto.
Qed.

Lemma part_take_out x {c s} : part c s -> In x (concat s) -> ~ In x (concat c) ->
  exists rest, insert x rest s /\ part c rest.
Proof.
  induction 1 as [|d r c s D ? IH]; simpl; [easy|]. rewrite !in_app_iff. intros [Here|Later] Out.
  - destruct (sub_take_out x _ _ D) as (r' & ? & ?); eauto.
  - destruct IH as (rest & ? & ?); auto. exists (r :: rest). auto.
Qed.

Lemma part_put_in {x c c'} : insert x c c' -> forall s, part c s ->
  exists t, insert x s t /\ part c' t.
Proof.
  induction 1 as [d d' c A|d c c' _ IH]; intros s C; inversion_clear C as [|? r ? rs D Ds].
  - destruct (sub_put_in x _ _ D _ A) as (r' & ? & ?). eauto.
  - destruct (IH _ Ds) as (t & ? & ?). exists (r :: t). auto.
Qed.

Lemma whole_part {c s} : part c s -> size c = size s -> c = s.
Proof.
  intros [|(x & c' & I%insert_size & L%part_concat%sub_length)]%part_grow; [easy|].
  unfold size in *. lia.
Qed.

Lemma upper_bound {nc nv} (same : _ -> _ -> Prop) b' b :
  (forall s, solution nc nv s -> same s s) -> solution nc nv b' -> same b' b ->
  forall n a c, solution nc nv a -> part c a -> part c b' -> n + size c = nc -> reaches same n a b.
Proof.
  intros Refl Hb Same. pose proof (solution_size Hb) as Size.
  induction n as [|n IH]; intros a c Ha Ca Cb Sum.
  { rewrite <- (whole_part Ca), (whole_part Cb);
      rewrite ?(solution_size Ha); simpl in *; congruence. }
  destruct (part_grow Cb) as [->|(x & c' & New & Cb')]; [lia|].
  pose proof (part_concat Cb') as Sub. pose proof (insert_customers New) as P.
  destruct (part_take_out x Ca) as (rest & Out & Cr).
  - rewrite (proj2 Ha), <- (proj2 Hb). apply (sub_in _ _ _ Sub). rewrite <- P. now left.
  - apply NoDup_cons_iff. rewrite P. apply (sub_nodup _ _ Sub). rewrite (proj2 Hb). apply seq_NoDup.
  - destruct (part_put_in New _ Cr) as (next & Back & Cn). exists a, next.
    split; [auto|]. split; [exists x, rest; now rewrite !inserted_insert|].
    apply IH with c'; [split|easy..|rewrite (insert_size New); lia].
    + rewrite (insert_length Back), <- (insert_length Out). apply Ha.
    + rewrite <- (insert_customers Back), (insert_customers Out). apply Ha.
Qed.

(* What the proofs need of the free moves. [carry]: a relation between routes that survives turning
   both round can be carried from one solution to an equivalent one. *)
Record free_moves (same : list (list nat) -> list (list nat) -> Prop) : Prop := {
  same_sym : forall s t, same s t -> same t s;
  same_trans : forall s t u, same s t -> same t u -> same s u;
  same_size : forall s t, same s t -> size s = size t;
  carry : forall R : list nat -> list nat -> Prop, (forall r s, R r s -> R (rev r) (rev s)) ->
    forall s t s', same s t -> Forall2 R s s' -> exists t', Forall2 R t t' /\ same s' t' }.

Lemma Forall2_flip {A B} (R : A -> B -> Prop) s t : Forall2 R s t -> Forall2 (fun y x => R x y) t s.
Proof. induction 1; auto. Qed.

Section FreeMoves.
  Context {same} (Free : free_moves same).

  Let carry_part s t c : same s t -> part c s -> exists c', part c' t /\ same c c'.
  Proof.
    intros Same C%Forall2_flip.
    destruct (carry _ Free _ (fun r c => sub_rev c r) _ _ _ Same C) as (c' & ?%Forall2_flip & ?).
    eauto.
  Qed.

  Let survivors n : forall a b, reaches same n a b ->
    exists c c', part c a /\ same c c' /\ part c' b /\ size a <= n + size c.
  Proof.
    induction n as [|n IH]; [intros a b ?; exists a, b; auto|].
    intros a b (a' & next & Same & (x & rest & Out%inserted_insert & Back%inserted_insert) & R).
    destruct (IH _ _ R) as (c & c' & Cn & Cc & Cb & Size).
    destruct (part_drop Back _ Cn) as (e & Ec & Er & Less).
    destruct (carry_part _ _ _ Cc Ec) as (last & Lc & El).
    destruct (carry_part a' a e) as (first & Fa & Ef);
      [now apply Free | eauto using part_trans, insert_part |].
    exists first, last. repeat split; [easy | | eauto using part_trans |].
    - apply (same_trans _ Free) with e; [now apply Free | easy].
    - apply (same_size _ Free) in Same, Ef. apply insert_size in Out, Back. lia.
  Qed.

  Lemma lower_bound {n a b} : reaches same n a b ->
    exists c b', same b b' /\ part c a /\ part c b' /\ size a <= n + size c.
  Proof.
    intros (c & c' & Ca & Same%(same_sym _ Free) & Cb & Size)%survivors.
    destruct (carry _ Free _ sub_rev _ _ _ Same Cb) as (b' & ? & ?). eauto 6.
  Qed.

  Lemma reaches_trans p : forall q a b c,
    reaches same p a b -> reaches same q b c -> reaches same (p + q) a c.
  Proof.
    pose proof (same_trans _ Free). induction p; simpl; intros q a b c.
    - destruct q; simpl; [eauto | intros ? (b' & next & ? & ?); eauto].
    - intros (a' & next & ? & ? & ?) ?. eauto 6.
  Qed.

  Lemma reaches_sym n : forall a b, reaches same n a b -> reaches same n b a.
  Proof.
    pose proof (same_sym _ Free) as Sym. pose proof (same_trans _ Free) as Trans.
    induction n as [|n IH]; [apply Sym|]. intros a b (a' & next & Same & (x & rest & ? & ?) & R%IH).
    assert (Back : relocation next a') by now exists x, rest.
    clear - Sym Same Back R. revert b R. induction n; intros b R; [exists next, a'; simpl; auto|].
    destruct R as (b' & after & ? & ? & ?). exists b', after. auto.
  Qed.
End FreeMoves.
