(** Lemmas 9 and 10: how closely a regular first row locates two bursts.

    Where two explanations shift x by different amounts, x has period 1 or 2, and such stretches are short. *)

From Coq Require Import Arith Lia List.
From Burstcheck Require Import Definitions StatementsLocating StepsPositions StepsRegular StepsExplanations.
From Burstcheck Require Import StepsExtremes StepsRows.

Section TwoExplanations.
  Context {w : nat} {x z : list bool}.
  Hypothesis reg : regular w x.
  Hypothesis window : 3 <= w <= length x.
  Context {s s' i j u u' p q : nat}.
  Hypothesis early : explains s s' i j x z.
  Hypothesis late : explains u u' p q x z.

  (** Shifts 1 and 0, up to [stop]: a run. *)
  Lemma first_run stop : stop <= p -> stop < j -> stop + 4 <= i + s + w.
  Proof.
    destruct early as [fits _ between _], late as [_ before _ _]. intros unshifted shifted.
    enough (stop + 3 <= i + s - 1 + w) by lia. apply (runs_are_short w x); auto; [lia|].
    intros k inside. rewrite <- before by lia. apply between; lia.
  Qed.

  (** Shifts 2 and 0: a run or an alternating stretch. *)
  Lemma middle_stretch : p + 4 < j + s' + w.
  Proof.
    destruct early as [fits _ _ after], late as [fits' before _ _].
    destruct (le_lt_dec (j + s') (p + 4)); [|lia]. enough (p + 4 - (j + s') < w) by lia.
    apply (periodic_stretches_are_short_proved w x (j + s' - 2)); auto; [lia|].
    intros k from upto. rewrite <- before by lia. apply after; lia.
  Qed.

  (** Shifts 2 and 1, from [start] on: a run. *)
  Lemma second_run start : j + s' <= start + 1 -> p + u <= start -> q + 3 <= start + w.
  Proof.
    destruct early as [_ _ _ after], late as [fits _ between _]. intros twice once.
    apply (runs_are_short w x); auto; [lia|].
    intros k inside. rewrite <- (between (k - 1) k) by lia. apply after; lia.
  Qed.
End TwoExplanations.

Lemma short_bursts_explain M t i j x z :
  short_bursts_at M t i j x z ->
  exists s s', explains s s' i j x z /\ 1 <= s <= t /\ 1 <= s' <= t /\ i < j < length x /\
    (M <> Free -> (2 <= s -> bit z i <> bit x i) /\ (2 <= s' -> bit z (j - 1) <> bit x j)).
Proof.
  intros (s & s' & size & size' & hit). exists s, s'.
  assert (explained : explains s s' i j x z) by now apply (bursts_explain M).
  do 3 (split; [assumption|]). split; [destruct explained; lia|].
  intros model. now apply (leading_symbols_change M).
Qed.

Theorem starts_are_close_proved : starts_are_close.
Proof.
  intros M w t x z wide reg. apply located_by_extremes.
  intros a a' b b' [ja at_a] [ja' at_a'] [ib at_b] [ib' at_b'] range.
  pose proof (range _ _ at_a) as range_a. pose proof (range _ _ at_b') as range_b'.
  apply short_bursts_explain in at_a as (sa & ? & by_a & size_a & _).
  apply short_bursts_explain in at_a' as (? & ? & by_a' & _).
  apply short_bursts_explain in at_b as (? & sb & by_b & _ & size_b & inside_b & _).
  apply short_bursts_explain in at_b' as (sb' & ? & by_b' & size_b' & _ & inside_b' & _).
  destruct (le_lt_dec w (length x)); [|lia]. assert (window : 3 <= w <= length x) by lia.
  pose proof (first_run reg window by_a by_a') as first.
  pose proof (second_run reg window by_b by_b') as second.
  destruct (le_lt_dec b a').
  - right. specialize (first (b - 1)). specialize (second (a' + t)).
    pose proof (middle_stretch reg window by_b by_a'). lia.
  - left. specialize (first a'). specialize (second (b + t - 1)). lia.
Qed.

(** Under Definition 2 only a plain deletion can move, and the paper's lengths are enough. *)
Theorem leading_starts_are_close_proved : leading_starts_are_close.
Proof.
  intros M w t x z model wide reg. apply located_by_extremes.
  intros a a' b b' [ja at_a] [ja' at_a'] [ib at_b] [ib' at_b'] range.
  pose proof (range _ _ at_a) as range_a. pose proof (range _ _ at_b') as range_b'.
  apply short_bursts_explain in at_a as (sa & ? & by_a & size_a & _ & _ & changes_a).
  apply short_bursts_explain in at_a' as (? & ? & by_a' & _).
  apply short_bursts_explain in at_b as (? & sb & by_b & _ & size_b & inside_b & changes_b).
  apply short_bursts_explain in at_b' as (sb' & ? & by_b' & size_b' & _ & inside_b' & _).
  destruct (le_lt_dec w (length x)); [|lia]. assert (window : 3 <= w <= length x) by lia.
  pose proof (first_run reg window by_a by_a') as first.
  pose proof (second_run reg window by_b by_b') as second.
  specialize (changes_a model) as [changes_a _]. specialize (changes_b model) as [_ changes_b].
  assert (plain_a : a < a' -> sa = 1).
  { intros moves. destruct (le_lt_dec 2 sa) as [long|]; [|lia]. destruct (changes_a long). now apply by_a'. }
  destruct (le_lt_dec (a' + t) b); [left|right; destruct (le_lt_dec b a')].
  - assert (plain_b : b < b' -> sb = 1).
    { intros moves. destruct (le_lt_dec 2 sb) as [long|]; [|lia]. destruct (changes_b long).
      apply (explains_between _ _ _ _ _ _ by_b'); lia. }
    specialize (first a'). specialize (second b). lia.
  - specialize (first (b - 1)). specialize (second (a' + t)).
    pose proof (middle_stretch reg window by_b by_a'). lia.
  - specialize (first a'). specialize (second (b + t - 1)). lia.
Qed.

Theorem first_row_locates_proved : first_row_locates.
Proof.
  intros M t1 t2 w sent received. apply in_matrix_intro. intros r t' _ positive loss rounded wide reg.
  assert (in_row : forall i j,
    (exists x z, row r 0 x = sent /\ row r 0 z = received /\ bursts_at M (t1, t2) (t1, t2) i j x z) ->
    short_bursts_at Free t' (column_from r 0 i) (column_from r 0 j) sent received).
  { intros i j (x & z & <- & <- & hit). now apply (first_row_bursts t1 t2 r t' positive loss rounded M). }
  assert (in_word : forall a width width' k,
    a <= column_from r 0 k /\ column_from r 0 k + 1 <= a + width -> width + t' <= width' ->
    a * r - r <= k /\ k + t1 <= a * r - r + width' * r).
  { intros a width width' k [from upto] enough. pose proof (column_from_spec r 0 k positive).
    apply (Nat.mul_le_mono_r _ _ r) in from, upto, enough. lia. }
  destruct (starts_are_close_proved Free w t' sent received wide reg) as [(a & b & close)|(a & close)].
  - left. exists (a * r - r), (b * r - r). intros i j [first second]%in_row%close.
    split; eapply in_word; eauto; lia.
  - right. exists (a * r - r). intros i j [first second]%in_row%close.
    split; eapply in_word; eauto; lia.
Qed.
