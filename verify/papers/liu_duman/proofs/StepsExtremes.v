(** The earliest and the latest explanations exist. With no excluded middle, that takes a finite search. *)

From Coq Require Import Arith Bool Decidable Lia List.
From Burstcheck Require Import Definitions StatementsLocating Balls StepsPositions StepsExplanations.

Lemma search_list {B} (P : B -> Prop) candidates :
  (forall a, P a -> In a candidates) -> (forall a, decidable (P a)) -> decidable (exists a, P a).
Proof.
  intros listed decide.
  assert (search : forall l, (exists a, P a) \/ forall a, In a l -> ~ P a).
  { induction l as [|b l [found|none]]; auto. destruct (decide b); eauto. right. intros a [<-|]; auto. }
  destruct (search candidates) as [|none]; [now left|right]. intros [a holds]. now apply (none a); auto.
Qed.

Lemma search_numbers (P : nat -> Prop) n :
  (forall k, P k -> k <= n) -> (forall k, decidable (P k)) -> decidable (exists k, P k).
Proof. intros bounded. apply (search_list P (seq 0 (S n))). intros k holds%bounded. apply in_seq. lia. Qed.

Lemma search_words (P : list bool -> Prop) n :
  (forall u, P u -> length u <= n) -> (forall u, decidable (P u)) -> decidable (exists u, P u).
Proof.
  intros bounded. apply (search_list P (flat_map words (seq 0 (S n)))). intros u holds%bounded.
  apply in_flat_map. exists (length u). rewrite in_seq, in_words. lia.
Qed.

Lemma burst_at_decidable M b i (x z : list bool) : decidable (burst_at M b i x z).
Proof.
  assert (word_eq : forall u v : list bool, decidable (u = v)).
  { intros u v. destruct (list_eq_dec bool_dec u v); [now left|now right]. }
  do 4 (apply (search_words _ (length x + length z)); intros ?;
        [intros parts; decompose [ex and] parts; subst; rewrite !app_length; lia|]).
  repeat apply dec_and; auto using Nat.eq_decidable; unfold decidable; repeat decide equality.
Qed.

Lemma short_bursts_decidable M t i j x z : decidable (short_bursts_at M t i j x z).
Proof.
  do 2 (apply (search_numbers _ t); intros ?; [intros parts; decompose [ex and] parts; lia|]).
  repeat apply dec_and; try apply dec_le. apply (search_words _ (length x)).
  - intros y [[[_ size _ _] _]%(burst_at_splice false) _]. lia.
  - intros y. apply dec_and; apply burst_at_decidable.
Qed.

Lemma extremes (P : nat -> Prop) n :
  (forall k, decidable (P k)) ->
  (forall k, k < n -> ~ P k) \/
  exists low high, P low /\ P high /\ high < n /\ forall k, k < n -> P k -> low <= k <= high.
Proof.
  intros decide. induction n as [|n IH]; [left; lia|].
  assert (cases : forall k, k < S n -> k < n \/ k = n) by lia.
  destruct IH as [none|(low & high & at_low & at_high & below & between)], (decide n) as [holds|fails].
  - right. exists n, n. do 3 (split; auto). intros k [early| ->]%cases at_k; [now destruct (none k)|lia].
  - left. intros k [early| ->]%cases; auto.
  - right. exists low, n. do 3 (split; auto). pose proof (between high below at_high).
    intros k [early| ->]%cases at_k; [specialize (between k early at_k)|]; lia.
  - right. exists low, high. do 3 (split; auto). intros k [early| ->]%cases at_k; [auto|contradiction].
Qed.

(** It is enough to compare the least and greatest starts of the first burst, a and a', and of the second, b and b'. *)
Lemma located_by_extremes M t x z near far :
  let starts i j := short_bursts_at M t i j x z in
  (forall a a' b b',
     (exists j, starts a j) -> (exists j, starts a' j) -> (exists i, starts i b) -> (exists i, starts i b') ->
     (forall i j, starts i j -> a <= i <= a' /\ b <= j <= b') -> (a' < a + near /\ b' < b + near) \/ b' < a + far) ->
  located starts 1 near far.
Proof.
  intros starts close.
  assert (inside : forall i j, starts i j -> i < j < length x).
  { intros i j (s & s' & size & size' & [fits _ _ _]%bursts_explain); lia. }
  destruct (extremes (fun i => exists j, starts i j) (length x)) as [none|(a & a' & at_a & at_a' & _ & firsts)].
  { intros i. apply (search_numbers _ (length x)); [intros j ?%inside; lia|intros j; apply short_bursts_decidable]. }
  { right. exists 0. intros i j start. destruct (none i); [apply inside in start; lia|eauto]. }
  destruct (extremes (fun j => exists i, starts i j) (length x)) as [none|(b & b' & at_b & at_b' & _ & seconds)].
  { intros j. apply (search_numbers _ (length x)); [intros i ?%inside; lia|intros i; apply short_bursts_decidable]. }
  { right. exists 0. intros i j start. destruct (none j); [apply inside in start; lia|eauto]. }
  assert (range : forall i j, starts i j -> a <= i <= a' /\ b <= j <= b').
  { intros i j start. pose proof (inside i j start). split; [apply firsts|apply seconds]; eauto; lia. }
  destruct (close a a' b b'); auto; [left; exists a, b|right; exists a];
    intros i j start; specialize (range i j start); specialize (inside i j start); lia.
Qed.
