(** Lemma 7, and the reduction of two t:t bursts to symbol errors. *)

From Coq Require Import Arith Bool Lia List.
From Burstcheck Require Import Definitions StatementsSubstitution StepsPositions.
Import ListNotations.

Lemma column_length r x k : length (column r x k) = r.
Proof. unfold column. now rewrite map_length, seq_length. Qed.

Lemma same_column r x z k :
  column r z k = column r x k <-> forall p, k * r <= p < k * r + r -> bit z p = bit x p.
Proof.
  unfold column. rewrite map_ext_in_iff. split.
  - intros same p inside. replace p with (p - k * r + k * r) by lia. apply same, in_seq. lia.
  - intros same j inside. apply in_seq in inside. apply same. lia.
Qed.

Lemma column_untouched r t i x z k :
  splice false t t i x z -> k * r + r <= i \/ i + t <= k * r -> column r z k = column r x k.
Proof.
  intros [_ _ before after] outside. apply same_column. intros p inside.
  destruct outside; [apply before|apply after]; lia.
Qed.

(** A burst of r + 1 bits starts in one column and ends in the next. *)
Lemma two_columns r i x z k :
  1 <= r -> splice false (S r) (S r) i x z -> k <> i / r -> k <> i / r + 1 -> column r z k = column r x k.
Proof.
  intros positive spliced not_first not_second. apply (column_untouched _ _ _ _ _ _ spliced).
  pose proof (div_spec i r positive). destruct (le_lt_dec k (i / r)); [left|right]; nia.
Qed.

Theorem burst_hits_two_symbols_proved : burst_hits_two_symbols.
Proof.
  intros A alphabet symbol M [|r] x z long; [lia|]. replace (S r - 1) with r by lia.
  intros injective hit. assert (positive : 1 <= r) by lia.
  apply one_burst in hit as [i hit]. apply (burst_at_splice false) in hit as [spliced ends].
  pose proof spliced as [fits size _ _]. pose proof (div_spec i r positive) as start.
  unfold columns. rewrite !map_map. replace (length z) with (length x) by lia.
  set (count := ceil_div (length x) r).
  assert (room : i / r + 2 <= count).
  { pose proof (ceil_div_le (length x) r (i / r + 1) positive). lia. }
  assert (changed : forall k p, k * r <= p < k * r + r -> bit z p <> bit x p ->
                                symbol (column r z k) <> symbol (column r x k)).
  { intros k p inside differ same. apply injective in same; try apply column_length.
    now apply differ, (proj1 (same_column r x z k)). }
  apply one_burst. exists (i / r). apply (burst_at_splice (symbol [])). split.
  - split; rewrite ?map_length, ?seq_length; try lia.
    + intros k early. rewrite !nth_map_seq by lia. f_equal. apply (two_columns r i); auto; lia.
    + intros k k' late shift. replace k' with k by lia. destruct (le_lt_dec count k).
      * now rewrite !nth_overflow by now rewrite map_length, seq_length.
      * rewrite !nth_map_seq by lia. f_equal. apply (two_columns r i); auto; lia.
  - intros _ _. destruct ends as [first last]; try lia. rewrite !nth_map_seq by lia. split; intros model.
    + apply (changed _ i); [lia|now apply first].
    + apply (changed _ (i + S r - 1)); [|now apply last].
      replace (i / r + 2 - 1) with (i / r + 1) by lia. lia.
Qed.

(** * Counting the columns that differ *)

Definition differ_within (r : nat) (places : list nat) (x z : list bool) : Prop :=
  forall k, ~ In k places -> column r z k = column r x k.

Lemma differ_within_sym r places x z : differ_within r places x z -> differ_within r places z x.
Proof. intros same k outside. symmetry. now apply same. Qed.

Lemma differ_within_trans r places places' x y z :
  differ_within r places x y -> differ_within r places' y z -> differ_within r (places ++ places') x z.
Proof. intros same same' k outside. rewrite same', same; auto with datatypes. Qed.

Lemma distance_within r places x z : differ_within r places x z -> column_distance r x z <= length places.
Proof.
  intros same. apply NoDup_incl_length; [apply NoDup_filter, seq_NoDup|].
  intros k member. apply filter_In, proj2 in member.
  destruct (in_dec Nat.eq_dec k places) as [|outside]; [assumption|].
  rewrite (same k outside) in member. now destruct list_eq_dec.
Qed.

Lemma reduction t r e :
  (forall i x z, splice false t t i x z -> exists places, length places = e /\ differ_within r places x z) ->
  reduces_to_symbol_errors t r (2 * e).
Proof.
  intros one M.
  assert (two : forall x z, In z (ball M (bursts 2 t t) x) ->
                            exists places, length places = 2 * e /\ differ_within r places x z).
  { intros x z hit. apply two_bursts in hit as (i & j & _ & y & later & earlier).
    apply (burst_at_splice false), proj1, one in later as (places & size & same).
    apply (burst_at_splice false), proj1, one in earlier as (places' & size' & same').
    exists (places ++ places'). split; [rewrite app_length; lia|now apply differ_within_trans with y]. }
  split.
  - intros x z hit. destruct (two x z hit) as (places & <- & same). now apply distance_within.
  - intros n X set far. split; [assumption|]. intros x y has_x has_y distinct (z & from_x & from_y).
    apply two in from_x as (places & size & same). apply two in from_y as (places' & size' & same').
    apply differ_within_sym, (differ_within_trans _ _ _ _ _ _ same), distance_within in same'.
    rewrite app_length in same'. specialize (far x y has_x has_y distinct). lia.
Qed.

Theorem four_symbol_errors_proved : four_symbol_errors.
Proof.
  intros [|r] long; [lia|]. replace (S r - 1) with r by lia. apply (reduction _ _ 2).
  intros i x z spliced. exists [i / r; i / r + 1]. split; [reflexivity|].
  intros k outside. simpl in outside. apply (two_columns r i); auto; lia.
Qed.

Theorem two_bit_errors_proved : two_bit_errors.
Proof.
  apply (reduction _ _ 1). intros i x z spliced. exists [i]. split; [reflexivity|].
  intros k outside. simpl in outside. apply (column_untouched _ _ _ _ _ _ spliced). lia.
Qed.
