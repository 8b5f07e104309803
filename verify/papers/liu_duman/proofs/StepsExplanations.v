(** Two bursts that each lose one symbol, described symbol by symbol. *)

From Coq Require Import Arith Lia List.
From Burstcheck Require Import Definitions StatementsLocating StepsPositions.

(** Bursts s:s-1 at i and s':s'-1 at j: z follows x with a shift of 0, then of 1, then of 2. *)
Record explains (s s' i j : nat) (x z : list bool) : Prop := {
  explains_fits : 1 <= s /\ 1 <= s' /\ i + s <= j /\ j + s' <= length x /\ length z + 2 = length x;
  explains_before : forall k, k < i -> bit z k = bit x k;
  explains_between : forall k k', k' = k + 1 -> i + s <= k' < j -> bit z k = bit x k';
  explains_after : forall k k', k' = k + 2 -> j + s' <= k' -> bit z k = bit x k'
}.

Lemma bursts_explain M s s' i j x z :
  1 <= s -> 1 <= s' -> bursts_at M (s, s - 1) (s', s' - 1) i j x z -> explains s s' i j x z.
Proof.
  intros size size' (apart & y & later & earlier). simpl in apart.
  apply (burst_at_splice false) in later as [[fits' length' before' after'] _].
  apply (burst_at_splice false) in earlier as [[fits length before after] _].
  split; unfold bit; [lia| | |].
  - intros k early. rewrite before by lia. apply before'. lia.
  - intros k k' -> inside. rewrite (after k (k + 1)) by lia. apply before'. lia.
  - intros k k' -> late. rewrite (after k (k + 1)) by lia. apply after'; lia.
Qed.

(** Unless bursts are free, each is a plain deletion or changes its first symbol. *)
Lemma leading_symbols_change M s s' i j x z :
  M <> Free -> bursts_at M (s, s - 1) (s', s' - 1) i j x z -> 1 <= s ->
  (2 <= s -> bit z i <> bit x i) /\ (2 <= s' -> bit z (j - 1) <> bit x j).
Proof.
  intros model (apart & y & later & earlier) size. simpl in apart.
  apply (burst_at_splice false) in later as [[_ _ before' _] ends'].
  apply (burst_at_splice false) in earlier as [[_ _ _ after] ends].
  unfold bit. split; intros long.
  - rewrite <- before' by lia. apply ends; auto; lia.
  - rewrite (after (j - 1) j) by lia. apply ends'; auto; lia.
Qed.

Lemma crossover (x z : list bool) a b :
  a <= length x -> b <= length z ->
  exists y, length y + b = a + length z /\ (forall k, k < a -> bit y k = bit x k) /\
    forall k k', a <= k -> k + b = k' + a -> bit y k = bit z k'.
Proof.
  intros fits fits'.
  destruct (cut_at x a fits) as (u & v & -> & <-). destruct (cut_at z b fits') as (u' & v' & -> & <-).
  exists (u ++ v'). unfold bit. rewrite !app_length. repeat split; [lia| |].
  - intros k early. now rewrite !app_nth1.
  - intros k k' late shift. rewrite !app_nth2 by lia. f_equal. lia.
Qed.

Lemma explained_by_bursts s s' i j x z : explains s s' i j x z -> bursts_at Free (s, s - 1) (s', s' - 1) i j x z.
Proof.
  intros [fits before between after]. split; [simpl; lia|].
  destruct (crossover x z (i + s) (i + s - 1)) as (y & size & like_x & like_z); try lia.
  unfold bit in *. exists y. split; apply (free_burst_at false); split; try lia.
  - intros k early. destruct (le_lt_dec (i + s) k); [|now apply like_x].
    rewrite (like_z k (k - 1)) by lia. apply between; lia.
  - intros k k' late shift. rewrite (like_z k (k - 1)) by lia. apply after; lia.
  - intros k early. rewrite like_x by lia. now apply before.
  - intros k k' late shift. symmetry. apply like_z; lia.
Qed.

(** Short bursts can be widened to t:t-1. The second moves only to fit in, and may push the first aside. *)
Lemma widen_both t s s' i j x z :
  explains s s' i j x z -> s <= t -> s' <= t -> 2 * t <= length x ->
  let j' := min (max j t) (length x - t) in explains t t (min i (j' - t)) j' x z.
Proof.
  intros [fits before between after] short short' room j'.
  split; intros; [|apply before|apply between|apply after]; lia.
Qed.

Lemma widen_one t s i (x z : list bool) :
  splice false s (s - 1) i x z -> 1 <= s <= t -> t <= length x -> splice false t (t - 1) (min i (length x - t)) x z.
Proof. intros [fits size before after] short room. split; intros; [| |apply before|apply after]; lia. Qed.
