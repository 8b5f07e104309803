(** Observation 2: what bursts do to the rows of the matrix. *)

From Coq Require Import Arith Bool Lia List.
From Burstcheck Require Import Definitions StatementsLocating StepsPositions StepsExplanations.
Import ListNotations.

(** The first column in which row j holds a position from p on. *)
Definition column_from (r j p : nat) : nat := ceil_div (p - j) r.

Lemma column_from_spec r j p : j < r -> p <= j + column_from r j p * r < p + r.
Proof.
  intros valid. unfold column_from. pose proof (ceil_div_spec (p - j) r ltac:(lia)).
  destruct (ceil_div (p - j) r); lia.
Qed.

Lemma column_from_le r j p k : j < r -> column_from r j p <= k <-> p <= j + k * r.
Proof. intros valid. unfold column_from. rewrite ceil_div_le; lia. Qed.

Lemma column_from_mono r j p q : j < r -> p <= q -> column_from r j p <= column_from r j q.
Proof. intros valid order. apply column_from_le; [assumption|]. pose proof (column_from_spec r j q). lia. Qed.

Lemma column_from_add r j p k : j < r -> column_from r j (p + k * r) = column_from r j p + k.
Proof.
  intros valid. pose proof (column_from_spec r j p valid). pose proof (column_from_spec r j (p + k * r) valid).
  apply Nat.le_antisymm; apply Nat.lt_succ_r, (Nat.mul_lt_mono_pos_r r); lia.
Qed.

Lemma row_length r j x : length (row r j x) = column_from r j (length x).
Proof. unfold row. now rewrite map_length, seq_length. Qed.

Lemma row_bit r j x k : j < r -> nth k (row r j x) false = nth (j + k * r) x false.
Proof.
  intros valid. destruct (le_lt_dec (column_from r j (length x)) k) as [past|inside].
  - rewrite !nth_overflow; [reflexivity|now apply column_from_le|now rewrite row_length].
  - unfold row. now rewrite nth_map_seq.
Qed.

(** Of a burst s:s-1, the symbols that it leaves as they were at its start can be dropped. *)
Lemma trim M s : forall c (x z : list bool),
  1 <= s -> splice false s (s - 1) c x z ->
  exists c' s', burst_at (row_model M) (s', s' - 1) c' x z /\ 1 <= s' <= s /\ c' + s' = c + s /\
    (M = Free \/ bit z c <> bit x c -> c' = c).
Proof.
  induction s as [|s IH]; intros c x z size spliced; [lia|].
  assert (choice : (M = Free \/ s = 0 \/ bit z c <> bit x c) \/ (M <> Free /\ 1 <= s /\ bit z c = bit x c)).
  { destruct (bool_dec (bit z c) (bit x c)), s, M; auto; right; repeat split; easy || lia. }
  destruct choice as [stays|(model & long & same)].
  - exists c, (S s). split; [|lia]. apply (burst_at_splice false). split; [assumption|].
    intros _ inserts. destruct M; simpl; intuition (congruence || lia).
  - destruct (IH (S c) x z long) as (c' & s' & hit & size' & stop & _).
    + destruct spliced as [fits length before after]. split; try lia.
      * intros k early. destruct (Nat.eq_dec k c) as [->|]; [assumption|apply before; lia].
      * intros. apply after; lia.
    + exists c', s'. repeat split; try tauto; lia.
Qed.

Section Rows.
  Variables t1 t2 r t' : nat.
  Hypothesis positive : 1 <= r.
  Hypothesis loss : t1 = t2 + r.
  Hypothesis rounded : t1 <= t' * r < t1 + r.

  (** The burst takes t' or t' - 1 entries from row j, and puts one fewer back. *)
  Lemma row_splice M i x z j :
    j < r -> burst_at M (t1, t2) i x z ->
    exists s, splice false s (s - 1) (column_from r j i) (row r j x) (row r j z) /\
      1 <= s <= t' /\ t' <= s + 1 /\ column_from r j i + s = column_from r j (i + t1).
  Proof.
    intros valid hit. apply (burst_at_splice false) in hit as [[fits size before after] _].
    pose proof (column_from_mono r j (i + 1 * r) (i + t1) valid ltac:(lia)) as at_least_one.
    pose proof (column_from_mono r j (i + t1) (i + t' * r) valid ltac:(lia)) as at_most.
    pose proof (column_from_mono r j (i + t' * r) (i + t1 + 1 * r) valid ltac:(lia)) as at_least.
    pose proof (column_from_mono r j _ _ valid fits) as row_fits.
    rewrite !column_from_add in * by assumption.
    exists (column_from r j (i + t1) - column_from r j i). split; [|lia]. split; rewrite ?row_length.
    - lia.
    - replace (length x) with (length z + 1 * r) by lia. rewrite column_from_add; lia.
    - intros k early. rewrite !row_bit by assumption. apply before. pose proof (column_from_le r j i k). lia.
    - intros k k' late shift. assert (k' = k + 1) as -> by lia. rewrite !row_bit by assumption.
      assert (i + t1 <= j + (k + 1) * r) by (apply column_from_le; lia). apply after; lia.
  Qed.

  Lemma row_short_burst M i x z j :
    j < r -> burst_at M (t1, t2) i x z ->
    exists b s, burst_at (row_model M) (s, s - 1) b (row r j x) (row r j z) /\ 1 <= s <= t' /\
      column_from r j i <= b < column_from r j i + t' /\ b + s = column_from r j (i + t1) /\
      (M = Free \/ bit (row r j z) (column_from r j i) <> bit (row r j x) (column_from r j i) -> b = column_from r j i).
  Proof.
    intros valid hit. destruct (row_splice M i x z j valid hit) as (s & spliced & sizes).
    apply (trim M) in spliced as (b & s' & hit' & size & stop & stays); [|lia].
    exists b, s'. repeat split; try assumption; lia.
  Qed.

  Lemma row_explained M i i' x z j :
    j < r -> bursts_at M (t1, t2) (t1, t2) i i' x z ->
    exists s s', explains s s' (column_from r j i) (column_from r j i') (row r j x) (row r j z) /\
      s <= t' <= s + 1 /\ s' <= t' <= s' + 1 /\
      column_from r j i + s = column_from r j (i + t1) /\ column_from r j i' + s' = column_from r j (i' + t1).
  Proof.
    intros valid (apart & y & later & earlier). apply (column_from_mono r j _ _ valid) in apart. simpl in apart.
    destruct (row_splice _ _ _ _ j valid earlier) as (s & spliced & sizes).
    destruct (row_splice _ _ _ _ j valid later) as (s' & spliced' & sizes').
    exists s, s'. split; [|lia]. apply (bursts_explain Free); try lia.
    split; [simpl; lia|]. exists (row r j y). split; now apply (free_burst_at false).
  Qed.

  Lemma first_row_bursts M i i' x z : bursts_at M (t1, t2) (t1, t2) i i' x z ->
    short_bursts_at Free t' (column_from r 0 i) (column_from r 0 i') (row r 0 x) (row r 0 z).
  Proof.
    intros (s & s' & explained & sizes)%(row_explained M i i' x z 0 positive).
    exists s, s'. pose proof (explains_fits _ _ _ _ _ _ explained).
    do 2 (split; [lia|]). now apply explained_by_bursts.
  Qed.
End Rows.

Lemma in_matrix_intro t1 t2 (P : nat -> nat -> Prop) :
  (forall r t', 1 <= t2 -> 1 <= r -> t1 = t2 + r -> t1 <= t' * r < t1 + r -> P r t') -> in_matrix t1 t2 P.
Proof. intros general range. apply general; try lia. apply ceil_div_spec. lia. Qed.

Lemma first_row_column r i : 1 <= r -> column_from r 0 i = if i mod r =? 0 then i / r else i / r + 1.
Proof.
  intros positive. pose proof (Nat.div_mod i r). pose proof (Nat.mod_upper_bound i r).
  pose proof (column_from_spec r 0 i positive).
  destruct (Nat.eqb_spec (i mod r) 0); apply Nat.le_antisymm; apply Nat.lt_succ_r, (Nat.mul_lt_mono_pos_r r); lia.
Qed.

Theorem row_burst_columns_proved : row_burst_columns.
Proof.
  intros M t1 t2 i x z. apply in_matrix_intro. intros r t' inserts positive loss rounded hit.
  pose proof (fun j valid => row_short_burst t1 t2 r t' positive loss rounded M i x z j valid hit) as rows.
  destruct (rows 0 positive) as (b & s & first & size & range & _ & stays).
  exists b. split; [now exists s|]. split.
  - unfold bit in stays. rewrite !row_bit in stays by assumption. rewrite first_row_column in * by assumption.
    destruct (Nat.eqb_spec (i mod r) 0) as [aligned|]; [apply stays|lia].
    replace (0 + i / r * r) with i by (pose proof (Nat.div_mod i r); lia).
    apply (burst_at_splice false), proj2 in hit. destruct hit as [leading _]; try lia.
    destruct M; [now left| |]; right; now apply leading.
  - intros j valid. destruct (rows j valid) as (b' & s' & other & size' & range' & _).
    exists b'. split; [|now exists s'].
    assert (column_from r 0 i <= column_from r j i + 1); [|lia].
    apply column_from_le; [assumption|]. pose proof (column_from_spec r j i valid). lia.
Qed.

Theorem printed_columns_fail_proved : printed_columns_fail.
Proof.
  exists 3, [false; false; false; false; false; false; true; true], [false; false; false; true; false; true].
  split; [now exists [false; false; false], [false; false; false; true], [true; false], [true]|].
  split; [discriminate|]. intros b range (s & size & hit). simpl in range. assert (b = 2) as -> by lia.
  apply (burst_at_splice false) in hit as [[_ _ _ after] ends].
  assert (s = 1 \/ s = 2) as [-> | ->] by lia.
  - now specialize (after 2 3 (le_n _) eq_refl).
  - destruct ends as [leading _]; [lia|lia|]. now apply leading.
Qed.

Theorem rows_see_short_bursts_proved : rows_see_short_bursts.
Proof.
  intros M t1 t2 x z j. apply in_matrix_intro. intros r t' _ positive loss rounded hit valid.
  apply two_bursts in hit as (i & i' & apart & y & later & earlier).
  apply (column_from_mono r j _ _ valid) in apart. simpl in apart.
  apply (row_short_burst t1 t2 r t') with (j := j) in earlier as (b & s & hit & size & _ & stop & _); try assumption.
  apply (row_short_burst t1 t2 r t') with (j := j) in later as (b' & s' & hit' & size' & start & _); try assumption.
  exists b, b', s, s'. repeat split; try (simpl; lia). now exists (row r j y).
Qed.

Theorem rows_see_free_bursts_proved : rows_see_free_bursts.
Proof.
  intros M m t1 t2 x z j. apply in_matrix_intro. intros r t' _ positive loss rounded few hit valid room.
  assert (m = 1 \/ m = 2) as [-> | ->] by lia.
  - apply one_burst in hit as [i hit].
    apply (row_splice t1 t2 r t') with (j := j) in hit as (s & spliced & size & _); try assumption.
    apply one_burst. eexists. apply (free_burst_at false), (widen_one _ _ _ _ _ spliced); lia.
  - apply two_bursts in hit as (i & i' & hit).
    apply (row_explained t1 t2 r t') with (j := j) in hit as (s & s' & explained & sizes); try assumption.
    apply two_bursts. do 2 eexists. apply explained_by_bursts, (widen_both _ _ _ _ _ _ _ explained); lia.
Qed.

Theorem row_bursts_cover_proved : row_bursts_cover.
Proof.
  intros M t1 t2 i j x z. apply in_matrix_intro. intros r t' _ positive loss rounded covers hit room.
  assert (covered : forall b k, b <= column_from r 0 k + 1 -> column_from r 0 (k + t1) <= b + t' + 1 -> covers b k).
  { intros b k start stop. apply (Nat.mul_le_mono_r _ _ r) in start. apply column_from_le in stop; [|assumption].
    pose proof (column_from_spec r 0 k positive). unfold covers. lia. }
  apply (row_explained t1 t2 r t') with (j := 0) in hit as (s & s' & explained & sizes); try assumption.
  do 2 eexists. split; [apply explained_by_bursts, (widen_both _ _ _ _ _ _ _ explained); lia|].
  destruct explained as [fits _ _ _]. split; apply covered; lia.
Qed.
