(** The moments tell rivals apart, and have O(log n) bits.

    Words of one length use the same bases, so equal values of h mean equal moments in every row. In each row a burst
    shifts by at most one place, and then equal moments force equal rows. *)

From Coq Require Import Arith Lia List.
From Burstcheck Require Import Definitions StatementsCompression Balls Walks StepsPositions StepsRows.
From Burstcheck Require Import MomentsAlignment MomentsPieces.
Import ListNotations.

(** * Digits in mixed bases *)

Section Digits.
  Context {I : Type}.

  Lemma from_digits_below (f : I -> nat * nat) B e L :
    (forall i, fst (f i) < snd (f i) <= B ^ e i) -> from_digits (map f L) < B ^ list_sum (map e L).
  Proof.
    intros range. induction L as [|i L IH]; simpl; [lia|].
    specialize (range i). destruct (f i) as [digit base]. simpl in range. rewrite Nat.pow_add_r.
    pose proof (Nat.mul_le_mono _ _ _ _ (proj2 range) IH). lia.
  Qed.

  Lemma from_digits_injective (f g : I -> nat * nat) L :
    (forall i, fst (f i) < snd (f i) /\ fst (g i) < snd (g i) /\ snd (f i) = snd (g i)) ->
    from_digits (map f L) = from_digits (map g L) -> forall i, In i L -> f i = g i.
  Proof.
    intros range. induction L as [|i L IH]; simpl; [easy|]. specialize (range i).
    destruct (f i) as [a base] eqn:of_f, (g i) as [b base'] eqn:of_g. simpl in range. destruct range as (? & ? & <-).
    rewrite (Nat.add_comm a), (Nat.add_comm b). intros [higher <-]%Nat.div_mod_unique; [|assumption..].
    intros j [<-|later]; [congruence|auto].
  Qed.
End Digits.

(** * The size of h *)

Lemma list_sum_map_le {I} (f g : I -> nat) L :
  (forall i, In i L -> f i <= g i) -> list_sum (map f L) <= list_sum (map g L).
Proof. induction L; simpl; intros; auto using Nat.add_le_mono. Qed.

Lemma moment_below_base u p : fst (moment u p) < snd (moment u p).
Proof.
  cbn [moment fst snd]. rewrite (Nat.add_1_r (list_sum _)). apply le_n_S, list_sum_map_le. intros k _.
  apply Nat.mul_le_mono_l. pose proof (changes_between u 0 k). change (changes u 0) with 0 in *. lia.
Qed.

Lemma moment_base_small u p n : length u <= n -> snd (moment u p) <= (n + 2) ^ (2 + p).
Proof.
  intros short. cbn [moment snd]. set (top := (n + 2) ^ p * (n + 2)).
  assert (sums : forall len, len <= n + 1 -> list_sum (map (fun k => k ^ p * k) (seq 1 len)) <= len * top).
  { induction len as [|len IH]; intros inside; [reflexivity|]. rewrite seq_S, map_app, list_sum_app. simpl.
    enough (S len ^ p * S len <= top) by lia. apply Nat.mul_le_mono; [apply Nat.pow_le_mono_l|]; lia. }
  assert (top <> 0) by (apply Nat.neq_mul_0; split; [apply Nat.pow_nonzero|]; lia).
  replace ((n + 2) ^ (2 + p)) with ((n + 2) * top) by (unfold top; simpl; ring).
  specialize (sums (length u + 1)). pose proof (Nat.mul_le_mono_r _ _ top short). lia.
Qed.

Section Separate.
  Variables m t1 t2 : nat.
  Let r := moment_rows t1 t2.
  Let count := moment_count m t1 t2.

  Lemma moment_rows_positive : 1 <= r.
  Proof. apply Nat.le_max_l. Qed.

  (** One digit for each row and each power. *)
  Definition moment_digit (x : word) (index : nat * nat) : nat * nat := moment (row r (fst index) x) (snd index).

  Lemma moment_h_digits x : moment_h m t1 t2 x = from_digits (map (moment_digit x) (list_prod (seq 0 r) (seq 0 count))).
  Proof.
    unfold moment_h. fold r count. f_equal. induction (seq 0 r) as [|j L IH]; [reflexivity|].
    cbn [flat_map list_prod]. now rewrite map_app, map_map, IH.
  Qed.

  Lemma moment_h_small x : moment_h m t1 t2 x < (length x + 2) ^ moment_degree m t1 t2.
  Proof.
    replace (moment_degree m t1 t2) with (list_sum (map (fun i => 2 + snd i) (list_prod (seq 0 r) (seq 0 count)))).
    - rewrite moment_h_digits. apply from_digits_below. intros [j p]. split; [apply moment_below_base|].
      apply moment_base_small. rewrite row_length. pose proof moment_rows_positive. apply ceil_div_le; nia.
    - unfold moment_degree. fold r count. rewrite <- (seq_length r 0) at 2.
      induction (seq 0 r) as [|j L IH]; [reflexivity|]. cbn [list_prod length Nat.mul].
      now rewrite map_app, list_sum_app, IH, <- (seq_shift count 1), <- (seq_shift count 0), !map_map.
  Qed.

  (** * Rivals *)

  Lemma equal_h_equal_moments x y j p :
    length x = length y -> moment_h m t1 t2 x = moment_h m t1 t2 y -> j < r -> p < count ->
    moment (row r j x) p = moment (row r j y) p.
  Proof.
    rewrite !moment_h_digits. intros same_length same_h ? ?.
    apply from_digits_injective with (i := (j, p)) in same_h; [assumption| |apply in_prod; apply in_seq; lia].
    intros i. repeat split; try apply moment_below_base.
    unfold moment_digit, moment. cbn [snd]. now rewrite !row_length, same_length.
  Qed.

  (** In a row, the two sides of a burst differ by at most 1. *)
  Lemma rounded_sides :
    let a := ceil_div t1 r in
    let b := ceil_div t2 r in
    a <= S b /\ b <= S a /\ ceil_div (max t1 t2) r = max a b /\ exists spare, a * r = t1 + spare /\ b * r = t2 + spare.
  Proof.
    pose proof moment_rows_positive as positive.
    assert (next : forall t, ceil_div (t + r) r = S (ceil_div t r)).
    { intros t. unfold ceil_div. rewrite <- (Nat.add_1_r (_ / r)), <- Nat.div_add by lia. f_equal. lia. }
    assert (t1 = t2 \/ t1 = t2 + r \/ t2 = t1 + r) as cases by (unfold r, moment_rows; lia).
    pose proof (ceil_div_spec t1 r positive). pose proof (ceil_div_spec t2 r positive). clearbody r. clear count.
    destruct cases as [-> |[-> | ->]]; [rewrite Nat.max_id|rewrite Nat.max_l by lia|rewrite Nat.max_r by lia];
      rewrite ?next; repeat split; try lia;
      [exists (ceil_div t2 r * r - t2)..|exists (ceil_div t1 r * r - t1)]; lia.
  Qed.

  Lemma equal_h_equal_rows M x y j :
    m <= 2 -> length x = length y -> confusable M (bursts m t1 t2) x y -> moment_h m t1 t2 x = moment_h m t1 t2 y ->
    j < r -> row r j x = row r j y.
  Proof.
    intros few same_length confused same_h valid. destruct rounded_sides as (? & ? & longer & spare & ? & ?).
    destruct (confusable_rows_align r moment_rows_positive M (bursts m t1 t2) x y
                (after_zero (row r j x)) (after_zero (row r j y)) j) as (J & reordered & lined);
      try assumption; try (intros k; now apply row_bit); unfold jumps in *; rewrite inverse_bursts in *.
    - apply Forall_forall. intros ? [->%repeat_spec| ->%repeat_spec]%in_app_or; now exists spare.
    - assert (rounded : forall a b, map (row_jump r) (bursts m a b) = bursts m (ceil_div a r) (ceil_div b r)).
      { intros a b. unfold bursts. generalize m as k. induction k; simpl; now f_equal. }
      rewrite map_app, !rounded in reordered.
      apply equal_moments_same_rows with (5 := reordered); try assumption; [now rewrite !row_length, same_length|].
      rewrite <- longer. intros p. now apply equal_h_equal_moments.
  Qed.
End Separate.

Theorem moments_separate_proved : moments_separate.
Proof.
  intros M m t1 t2 n few. split; [intros x <-; apply moment_h_small|].
  intros x y (<- & same_length & different & confused) same_h. symmetry in same_length.
  apply different, (nth_ext _ _ false false same_length). intros k _.
  pose proof (moment_rows_positive t1 t2) as positive. set (r := moment_rows t1 t2) in *.
  assert (valid : k mod r < r) by (apply Nat.mod_upper_bound; lia).
  replace k with (k mod r + k / r * r) by (pose proof (Nat.div_mod k r); lia).
  rewrite <- !row_bit by assumption. f_equal. now apply (equal_h_equal_rows m t1 t2 M).
Qed.

(** Rivals exist: two strict bursts 2:1 turn both of these words into 1 1 0 1. *)
Example moments_separate_two_rivals :
  let x := [false; false; true; false; false; false] in
  let y := [true; false; false; true; true; true] in
  rivals Strict (bursts 2 2 1) 6 x y /\ moment_h 2 2 1 x <> moment_h 2 2 1 y.
Proof.
  intros x y. assert (rival : rivals Strict (bursts 2 2 1) 6 x y).
  { repeat split; [discriminate|]. exists [true; true; false; true]. vm_compute. tauto. }
  exact (conj rival (proj2 (moments_separate_proved Strict 2 2 1 6 (le_n 2)) x y rival)).
Qed.
