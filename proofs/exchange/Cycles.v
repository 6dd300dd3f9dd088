(* The closed form. Place the customers from the greatest down: each exchange takes one customer
   out of its cycle or path, where it is not the least, and makes it a cycle of its own. *)
From Coq Require Import Arith Lia List.
From Proofs.exchange Require Import Statement Solutions Walks.
Import ListNotations.

Definition arrow (a b : list nat) x y := exists i, a.[i] = x /\ b.[i] = y.

(* The arrows lead from y to x through customers greater than x. *)
Inductive returns a b x y : Prop :=
| at_once : arrow a b y x -> returns a b x y
| through z : arrow a b y z -> x < z -> returns a b x z -> returns a b x y.

Definition least a b x := 0 < x /\ returns a b x x.

Lemma least_spec a b x : length a = length b -> least a b x <-> least_of_a_cycle a b x.
Proof.
  intros L.
  assert (Arrow : forall y z, 0 < y -> In (y, z) (combine a b) <-> arrow a b y z).
  { intros y z Hy. rewrite in_combine by easy. split; intros [i H]; exists i; [easy|].
    pose proof (@nth_overflow _ a i 0). lia. }
  split; intros [Hx H]; (split; [easy|]).
  - enough (forall y, returns a b x y -> 0 < y -> exists others, Forall (lt x) others /\
              incl (combine (y :: others) (others ++ [x])) (combine a b)) by auto.
    induction 1 as [y A|y z A Hz _ IH]; intros Hy.
    + exists []. split; [easy|]. intros p [<-|[]]. now apply Arrow.
    + destruct IH as (others & Greater & Arrows); [lia|]. exists (z :: others).
      split; [auto|]. apply incl_cons; [now apply Arrow | easy].
  - destruct H as (others & Greater & Arrows).
    enough (forall y, 0 < y -> incl (combine (y :: others) (others ++ [x])) (combine a b) ->
              returns a b x y) by auto.
    clear Arrows. induction Greater as [|z others Hz _ IH]; intros y Hy [A Arrows]%incl_cons_inv.
    + now apply at_once, Arrow.
    + apply through with z; [now apply Arrow | easy | apply IH; [lia | easy]].
Qed.

Lemma arrow_unique {nc nv a b x y z} :
  solution nc nv a -> x <> 0 -> arrow a b x y -> arrow a b x z -> y = z.
Proof.
  intros Ha Hx (i & <- & <-) (j & E & <-). now rewrite (customer_unique Ha i j).
Qed.

(* Every customer above k has the same index in a and b. *)
Definition placed_above k (a b : list nat) := forall i, k < b.[i] -> a.[i] = b.[i].

Section OneExchange.
  Context {nc nv a b} {i j : nat} (Ha : solution nc nv a) (Hb : solution nc nv b).
  Context (P : placing a b i j) (Above : placed_above b.[i] a b).

  Let entries k : (swap a i j).[k] = if k =? j then a.[i] else if k =? i then a.[j] else a.[k].
  Proof. destruct (placing_interior Ha Hb P) as [[] []]. apply swap_nth; lia. Qed.

  Let successor_less : b.[j] < b.[i].
  Proof.
    destruct P as (E & ? & ?). pose proof (Above j). pose proof (customer_unique Hb i j). lia.
  Qed.

  Lemma now_placed : placed_above (b.[i] - 1) (swap a i j) b.
  Proof.
    intros k Hk. rewrite entries. destruct P as (E & ? & ?).
    pose proof (Above k). pose proof (customer_unique Hb i k). cases; subst; lia.
  Qed.

  Lemma was_not_least : ~ least a b b.[i].
  Proof.
    destruct P as (E & Customer & _). assert (A : arrow a b b.[i] b.[j]) by now exists j.
    intros [_ [A'|z A' ? _]]; pose proof (arrow_unique Ha Customer A A'); lia.
  Qed.

  (* The arrows a.[i] -> b.[i] -> b.[j] become a.[i] -> b.[j] and the loop at b.[i]. *)
  Lemma returns_before x y : x <> b.[i] ->
    returns (swap a i j) b x y -> returns a b x y.
  Proof.
    destruct P as (E & Customer & N). intros Hx.
    induction 1 as [y (k & A & B)|y z (k & A & B) Hz _ IH]; revert A; rewrite entries; cases;
      intros A; try subst k.
    - apply through with b.[i]; [now exists i | lia | apply at_once; now exists j].
    - apply at_once. now exists k.
    - apply through with b.[i]; [now exists i | lia |]. apply through with z; auto. now exists j.
    - apply through with z; auto. now exists k.
  Qed.

  Lemma returns_after x y : x <> b.[i] ->
    returns a b x y -> returns (swap a i j) b x (if y =? b.[i] then a.[i] else y).
  Proof.
    destruct P as (E & Customer & N). intros Hx.
    assert (Arrow : forall y z, arrow a b y z -> z <> b.[i] ->
              arrow (swap a i j) b (if y =? b.[i] then a.[i] else y) z).
    { intros u z (k & <- & <-) Hz. exists k. rewrite entries.
      pose proof (customer_unique Ha j k). cases; lia. }
    induction 1 as [y A|y z A Hz _ IH]; [auto using at_once|].
    destruct (Nat.eqb_spec z b.[i]) as [->|]; [|eauto using through].
    destruct A as (k & <- & B). rewrite <- (customer_unique Hb i k) by congruence. now cases.
  Qed.

  Lemma least_after x : least (swap a i j) b x <-> least a b x \/ x = b.[i].
  Proof.
    destruct (Nat.eq_dec x b.[i]) as [->|Hx].
    - destruct P as (E & Customer & N). split; [auto|]. split; [lia|].
      apply at_once. exists i. rewrite entries. now cases.
    - split; [intros [? ?%returns_before]; now try left|].
      intros [[? R%returns_after]|]; try easy. split; [easy|]. revert R. now cases.
  Qed.
End OneExchange.

Lemma place_next {nc nv a b k} : solution nc nv a -> solution nc nv b ->
  S k <= nc -> placed_above (S k) a b ->
  placed_above k a b \/ exists i j, placing a b i j /\ b.[i] = S k /\ placed_above k (swap a i j) b.
Proof.
  intros Ha Hb Hk Above.
  destruct (customer_index Hb _ Hk) as (i & _ & Ei), (customer_index Ha _ Hk) as (j & _ & Ej).
  destruct (Nat.eq_dec i j) as [<-|N]; [left | right; exists i, j].
  - intros m Hm. destruct (Nat.eq_dec i m) as [<-|]; [congruence|].
    apply Above. pose proof (customer_unique Hb i m). lia.
  - assert (P : placing a b i j) by (unfold placing; lia). do 2 (split; [easy|]).
    replace k with (b.[i] - 1) by lia. apply (now_placed Ha Hb P). now rewrite Ei.
Qed.

Lemma closed_form {nc nv a b} : solution nc nv a -> solution nc nv b -> exists cycles d,
  NoDup cycles /\ (forall x, In x cycles <-> least a b x) /\ distance a b d /\
    d + length cycles = nc.
Proof.
  intros Ha Hb.
  assert (Above : placed_above nc a b) by (intros i; pose proof (entry_bound Hb i); lia).
  revert Above. generalize (le_n nc). generalize nc at 1 3 as k. intros k. revert a Ha.
  induction k as [|k IH]; intros a Ha Hk Above.
  { rewrite (all_placed Ha Hb) by (intros; apply Above; lia). exists (seq 1 nc), 0.
    split; [apply seq_NoDup|]. split; [|now rewrite seq_length; auto using distance_self].
    intros x. rewrite in_seq. split.
    - intros Hx. destruct (customer_index Hb x) as (i & _ & E); [lia|].
      split; [lia | apply at_once; now exists i].
    - intros [? [(i & E & _)|z (i & E & _) _ _]]; pose proof (entry_bound Hb i); lia. }
  destruct (place_next Ha Hb Hk Above) as [Done|(i & j & P & Ei & Done)]; [apply IH; auto; lia|].
  destruct (IH _ (placing_solution Ha Hb P)) as (cycles & d & Once & Spec & D & Sum); [lia|easy|].
  rewrite <- Ei in Above.
  pose proof (least_after Ha Hb P Above) as After.
  destruct (Add_inv b.[i] cycles) as [rest New]; [apply Spec, After; auto|].
  apply (NoDup_Add New) in Once as [Once Fresh]. exists rest, (S d).
  split; [easy|]. split; [|split; [exact (placing_distance Ha Hb P D)|]].
  - intros x. generalize (Spec x) (was_not_least Ha Hb P Above).
    rewrite (Add_in New), After. simpl. intuition congruence.
  - apply Add_length in New. lia.
Qed.

Lemma closed_form_as_stated : claim_4_closed_form.
Proof.
  intros nc nv a b Ha Hb. destruct (closed_form Ha Hb) as (cycles & d & ? & Spec & ?).
  exists cycles, d. split; [easy|]. split; [|easy]. intros x. rewrite Spec. apply least_spec.
  now rewrite (solution_length Ha), (solution_length Hb).
Qed.
