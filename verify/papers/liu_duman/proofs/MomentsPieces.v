(** Two rows that line up, and have the same moments, are equal.

    Let D be the difference of their running counts of changes. It moves by at most 1 a step, and is even exactly where
    the rows agree. Along a stretch that is shifted by d, it lies between an even number e and e + d, so for d <= 2 it
    has one sign. That bounds the pieces of D by the number of moments, and so D is zero. *)

From Coq Require Import Arith Bool Lia List Permutation ZArith.
From Burstcheck Require Import Definitions StatementsCompression Balls SignChanges MomentsFourOdd MomentsAlignment.
Import ListNotations.

(** * The running count *)

Definition after_zero (u : word) : nat -> bool := bit (false :: u).

Lemma changes_step u k : changes u (S k) = changes u k + Nat.b2n (xorb (after_zero u (S k)) (after_zero u k)).
Proof.
  unfold changes. rewrite seq_S, filter_app, app_length. f_equal.
  change (after_zero u (S k)) with (bit u k). unfold after_zero. cbn [filter Nat.add]. now destruct (xorb _ _).
Qed.

Lemma changes_between u p q : p <= q -> changes u p <= changes u q <= changes u p + (q - p).
Proof. induction 1; [lia|]. rewrite changes_step. destruct (xorb _ _); cbn [Nat.b2n]; lia. Qed.

Lemma changes_parity u k : exists half, changes u k = 2 * half + Nat.b2n (after_zero u k).
Proof.
  induction k as [|k [half IH]]; [now exists 0|]. rewrite changes_step, IH.
  destruct (after_zero u k), (after_zero u (S k)); [exists half|exists (S half)|exists half..]; simpl; lia.
Qed.

Definition lead (u v : word) (i j : nat) : Z := Z.of_nat (changes u i) - Z.of_nat (changes v j).
Definition count_difference (u v : word) (k : nat) : Z := lead u v k k.

Lemma count_difference_slow u v : slow (count_difference u v).
Proof.
  split; [reflexivity|]. intros k. unfold count_difference, lead.
  pose proof (changes_between u k (S k)). pose proof (changes_between v k (S k)). lia.
Qed.

Lemma lead_even u v i j : after_zero u i = after_zero v j <-> Z.Even (lead u v i j).
Proof.
  unfold lead. destruct (changes_parity u i) as [a ->], (changes_parity v j) as [b ->]. split.
  - intros ->. exists (Z.of_nat a - Z.of_nat b)%Z. lia.
  - intros [half even]. apply Nat.b2n_inj. destruct (after_zero u i), (after_zero v j); cbn [Nat.b2n] in *; lia.
Qed.

(** * Stretches *)

Lemma lead_constant u v i j len k :
  agree_along (after_zero u) (after_zero v) i j len -> k < len -> lead u v (i + k) (j + k) = lead u v i j.
Proof.
  intros agree. induction k as [|k IH]; intros inside; [now rewrite !Nat.add_0_r|].
  rewrite <- IH by lia. unfold lead. rewrite !Nat.add_succ_r, !changes_step, <- !Nat.add_succ_r, !agree; lia.
Qed.

(** The sign holds from the earlier start of the stretch to its later end. *)
Lemma stretch_one_signed u v i j len :
  agree_along (after_zero u) (after_zero v) i j len -> i <= j + 2 -> j <= i + 2 ->
  one_signed (count_difference u v) (min i j) (max i j + len).
Proof.
  intros agree ? ?. destruct len as [|len]; [apply neighbours_one_signed; [apply count_difference_slow|lia]|].
  assert (Z.Even (lead u v i j)) as [half even].
  { apply lead_even. rewrite (plus_n_O i), (plus_n_O j). apply agree. lia. }
  assert (exists low, forall k, min i j <= k < max i j + S len ->
                                (2 * low <= count_difference u v k <= 2 * low + 2)%Z) as [low range].
  { exists (if le_lt_dec i j then half else half - 1)%Z. intros k inside.
    assert (exists l, l < S len /\ min i j + l <= k <= max i j + l) as (l & matched & near).
    { exists (min (k - min i j) len). lia. }
    apply (lead_constant u v i j _ _ agree) in matched. rewrite even in matched. clear even inside.
    unfold count_difference, lead in *. destruct (le_lt_dec i j).
    - pose proof (changes_between u (i + l) k). pose proof (changes_between v k (j + l)). lia.
    - pose proof (changes_between u k (i + l)). pose proof (changes_between v (j + l) k). lia. }
  destruct (Z_le_gt_dec 0 low); [left|right]; intros k inside%range; lia.
Qed.

(** * Counting the pieces *)

(** A burst t+1:t, or its inverse. *)
Definition shifts_by_one (t : nat) (jump : burst) : Prop := jump = (S t, t) \/ jump = (t, S t).

Lemma total_shift t J : Forall (shifts_by_one t) J ->
  deleted_by J <= inserted_by J + length J /\ inserted_by J <= deleted_by J + length J.
Proof. induction 1 as [|? J [-> | ->]]; lengths. Qed.

Section Pieces.
  Variables u v : word.
  Let D := count_difference u v.
  Let moves : slow D := count_difference_slow u v.
  Notation lined_up := (aligned (after_zero u) (after_zero v)).

  Lemma unshifted_even i len k : agree_along (after_zero u) (after_zero v) i i len -> i <= k < i + len -> Z.Even (D k).
  Proof. intros agree inside. apply lead_even. replace k with (i + (k - i)) by lia. apply agree. lia. Qed.

  Lemma pieces_over_stretch n i len :
    agree_along (after_zero u) (after_zero v) i i len -> pieces D n i -> pieces D n (i + len).
  Proof. intros agree split. apply (pieces_over_evens D moves n i); eauto using unshifted_even. Qed.

  Lemma pieces_to_end n i q : lined_up [] i i -> pieces D n i -> pieces D n q.
  Proof.
    intros agree split. apply (pieces_shorter _ _ _ (i + q)); [|lia]. apply pieces_over_stretch; [|assumption].
    intros k _. apply agree.
  Qed.

  Lemma no_pieces_at_start : pieces D 0 1.
  Proof. intros k first. now replace k with 0 by lia. Qed.

  (** A jump and the stretch before it cost t + 1 pieces. The shift cannot pass 2, or it could not be undone. *)
  Lemma shifting_pieces t J q : Forall (shifts_by_one t) J -> forall i j n,
    lined_up J i j -> i + deleted_by J = j + inserted_by J -> i + length J <= j + 4 -> j + length J <= i + 4 ->
    pieces D n (min i j) -> pieces D (length J * S t + n) q.
  Proof.
    induction J as [|[a b] J IH]; intros shifts i j n lined balance ahead behind split.
    - assert (j = i) as -> by lengths. rewrite Nat.min_id in split. now apply (pieces_to_end n i).
    - pose proof (total_shift _ _ shifts) as total. apply Forall_cons_iff in shifts as [shift shifts].
      destruct lined as (len & agree & lined). apply stretch_one_signed in agree; [|lia..]. clear total.
      assert (sides : a = S t /\ b = t \/ a = t /\ b = S t) by (destruct shift as [[= ]|[= ]]; auto).
      rewrite deleted_cons, inserted_cons in balance. cbn [length] in *.
      replace (_ + n) with (length J * S t + (t + S n)) by lia. apply (IH shifts _ _ _ lined); [lia..|].
      apply (pieces_over_gap D moves (S n) (max i j + len)); [now exists (min i j)|lia].
  Qed.

  (** The first stretch costs nothing. *)
  Lemma shifting_rows_pieces m t J q :
    m <= 2 -> Permutation (bursts m (S t) t ++ bursts m t (S t)) J -> lined_up J 1 1 ->
    pieces D (m * (2 * S t - 1) + 1) q.
  Proof.
    intros few reordered lined.
    assert (shifts : Forall (shifts_by_one t) J).
    { rewrite <- reordered. apply Forall_forall. intros ? [?%repeat_spec|?%repeat_spec]%in_app_or; [left|right]; easy. }
    assert (balance : deleted_by J = inserted_by J) by (apply totals_in_any_order in reordered; lengths).
    assert (count : length J = 2 * m) by (apply Permutation_length in reordered; unfold bursts in *; lengths).
    destruct shifts as [|[a b] J shift shifts].
    { apply (pieces_more _ 0); [apply (pieces_to_end 0 1 q lined no_pieces_at_start)|lia]. }
    destruct lined as (len & agree & lined). apply (pieces_over_stretch 0) in agree; [|apply no_pieces_at_start].
    assert (sides : a = S t /\ b = t \/ a = t /\ b = S t) by (destruct shift as [[= ]|[= ]]; auto).
    rewrite deleted_cons, inserted_cons in balance. cbn [length] in count.
    apply (pieces_more _ (length J * S t + (t + 0))).
    - apply (shifting_pieces t J q shifts _ _ _ lined); [lia..|]. apply (pieces_over_gap D moves _ _ _ agree). lia.
    - assert (m = 1 /\ length J = 1 \/ m = 2 /\ length J = 3) as [[-> ->]|[-> ->]] by lia; lia.
  Qed.

  (** Without shifts, only the jumps cost pieces. *)
  Lemma unshifted_pieces t c count q : t <= 2 * c -> forall i n,
    lined_up (bursts count t t) i i -> pieces D n i -> pieces D (count * c + n) q.
  Proof.
    intros half. induction count as [|count IH]; intros i n lined split; [now apply (pieces_to_end n i)|].
    destruct lined as (len & agree & lined). replace (_ + n) with (count * c + (c + n)) by lia.
    apply (IH _ _ lined), (pieces_over_gap D moves n (i + len)); [now apply pieces_over_stretch|lia].
  Qed.

  (** * Equal moments *)

  Hypothesis same_length : length u = length v.
  Let stop := S (length u + 1).

  Lemma zero_difference_same_rows : (forall k, k < stop -> D k = 0%Z) -> u = v.
  Proof.
    intros zero. apply (nth_ext _ _ false false same_length). intros k inside.
    apply (lead_even u v (S k) (S k)). exists 0%Z. apply zero. lia.
  Qed.

  Lemma equal_moments_vanish count : (forall p, p < count -> moment u p = moment v p) -> moments_vanish D count stop.
  Proof.
    intros same p low. specialize (same p low). injection same as same _. rewrite <- same_length in same.
    set (total w len := list_sum (map (fun k => k ^ p * changes w k) (seq 1 len))).
    assert (sums : forall len, sum_below (fun k => Z.of_nat (k ^ p) * D k)%Z (S len)
                               = (Z.of_nat (total u len) - Z.of_nat (total v len))%Z).
    { induction len as [|len IH]; [apply Z.mul_0_r|]. cbn [sum_below] in *. rewrite IH. unfold total.
      rewrite seq_S, !map_app, !list_sum_app. cbn [map list_sum fold_right Nat.add].
      unfold D, count_difference, lead. lia. }
    unfold stop. rewrite sums. unfold total. rewrite same. apply Z.sub_diag.
  Qed.

  Lemma four_substitutions_same_rows : lined_up (bursts 4 1 1) 1 1 -> moments_vanish D 3 stop -> u = v.
  Proof.
    intros (a & first & b & second & c & third & d & fourth & last) vanish. apply zero_difference_same_rows.
    apply (four_odd_values_zero D moves (1 + a) (2 + a + b) (3 + a + b + c) (4 + a + b + c + d)); [lia| | |assumption].
    - intros k ? ? ? ?.
      destruct (le_lt_dec k 0); [replace k with 0 by lia; now exists 0%Z|].
      destruct (le_lt_dec k (1 + a)); [apply (unshifted_even _ _ _ first); lia|].
      destruct (le_lt_dec k (2 + a + b)); [apply (unshifted_even _ _ _ second); lia|].
      destruct (le_lt_dec k (3 + a + b + c)); [apply (unshifted_even _ _ _ third); lia|].
      destruct (le_lt_dec k (4 + a + b + c + d)); [apply (unshifted_even _ _ _ fourth); lia|].
      apply (unshifted_even _ k _ (fun k _ => last k)). lia.
    - intros k late. apply lead_even. unfold after_zero, bit. rewrite !nth_overflow; simpl; lia || reflexivity.
  Qed.

  (** The rows are joined by m jumps a:b and m jumps b:a, where a and b differ by at most 1. *)
  Theorem equal_moments_same_rows m a b J :
    m <= 2 -> a <= S b -> b <= S a -> Permutation (bursts m a b ++ bursts m b a) J -> lined_up J 1 1 ->
    (forall p, p < m * (2 * max a b - 1) + 1 -> moment u p = moment v p) -> u = v.
  Proof.
    intros few ? ? reordered lined vanish%equal_moments_vanish.
    pose proof (fun split => zero_difference_same_rows (few_pieces_zero _ D stop split vanish)) as by_pieces.
    assert (a = S b \/ b = S a \/ a = b) as [-> |[-> | <-]] by lia.
    - apply by_pieces. rewrite Nat.max_l by lia. now apply (shifting_rows_pieces m b J).
    - apply by_pieces. rewrite Nat.max_r by lia. rewrite Permutation_app_comm in reordered.
      now apply (shifting_rows_pieces m a J).
    - unfold bursts in reordered. rewrite <- repeat_app in reordered. symmetry in reordered.
      apply Permutation_repeat in reordered as ->. rewrite Nat.max_id in *.
      assert (m = 2 /\ a = 1 \/ ~ (m = 2 /\ a = 1)) as [[-> ->]|roomy] by lia;
        [now apply four_substitutions_same_rows|].
      assert (exists c, a <= 2 * c <= a + 1) as (c & half & close).
      { destruct (Nat.Even_or_Odd a) as [[c ->]|[c ->]]; [exists c|exists (S c)]; lia. }
      apply by_pieces, (pieces_more _ _ _ _ (unshifted_pieces a c _ _ half 1 0 lined no_pieces_at_start)).
      assert (m = 0 \/ m = 1 \/ m = 2) as [-> |[-> | ->]] by lia; lia.
  Qed.
End Pieces.
