(** The least redundancy for m bursts lies between m log n - O(1) and 2 m log n + O(1), in every model.

    For the lower bound, take k of about n / (5 m t1). Balls have at least C(m k, m) >= k^m words. Under strict bursts
    t1:1 some words are exceptions, but no more than one in 2^(m k), which is no more than one in k^m.
    The upper bound is the greedy code, since a Hamming ball of radius 2 m grows like n^(2 m). *)

From Coq Require Import Arith List Lia.
From Burstcheck Require Import Definitions StatementsBounds Balls Binomials UpperBounds LowerBounds Neighbours.
From Burstcheck Require Import UnevenPacking.

(** ** Estimates *)

(** One way to choose m things is to take one from each of m groups of k. *)
Lemma power_under_choose k m : k ^ m <= choose (m * k) m.
Proof.
  assert (one_more : forall n j i, i * choose n j <= choose (i + n) (S j)).
  { induction i; simpl; [lia|]. pose proof (choose_monotone n (i + n) j); lia. }
  induction m as [|m IH]; auto. cbn [Nat.pow mult]; rewrite IH; apply one_more.
Qed.

(** Chernoff's bound, with the weight 1/2 on each difference. *)
Lemma weighted_volume K g : volume 2 K g * 2 ^ K <= 3 ^ K * 2 ^ g.
Proof.
  revert g; induction K as [|K IH]; intros g.
  - rewrite volume_of_no_length; pose proof (Nat.pow_nonzero 2 g); simpl; lia.
  - pose proof (IH g) as same; destruct g as [|g].
    + rewrite volume_zero in *; cbn [Nat.pow] in *; lia.
    + specialize (IH g); rewrite volume_pascal; cbn [Nat.pow minus] in *; lia.
Qed.

(** At most one word in 2^g lies within distance g <= K / 5, because 4 * 3^5 <= 4^5. *)
Lemma narrow_volume K g : 5 * g <= K -> volume 2 K g * 2 ^ g <= 2 ^ K.
Proof.
  intros narrow; assert (gap : 3 ^ K * 4 ^ g <= 4 ^ K).
  { replace K with (K - 5 * g + 5 * g) by lia; rewrite !Nat.pow_add_r, !Nat.pow_mul_r, <- Nat.mul_assoc.
    rewrite <- Nat.pow_mul_l; apply Nat.mul_le_mono; apply Nat.pow_le_mono_l, Nat.leb_le; reflexivity. }
  change 4 with (2 * 2) in gap; rewrite !Nat.pow_mul_l in gap.
  apply (Nat.mul_le_mono_pos_r _ _ (2 ^ K)); [apply Nat.neq_0_lt_0, Nat.pow_nonzero; auto|].
  rewrite <- gap, Nat.mul_assoc, <- weighted_volume; apply Nat.eq_le_incl; ring.
Qed.

Lemma binary_volume_under_power K r : volume 2 K r <= S K ^ r.
Proof.
  revert r; induction K as [|K IH]; intros r; [rewrite volume_of_no_length, Nat.pow_1_l; auto|].
  destruct r as [|r]; [rewrite volume_zero; auto|].
  rewrite volume_pascal; cbn [Nat.pow]; rewrite <- (Nat.pow_le_mono_l (S K) (S (S K))) by auto.
  pose proof (IH r); pose proof (IH (S r)); cbn [Nat.pow minus] in *; lia.
Qed.

(** ** The lower bound *)

Lemma choose_under_exact_ball M m t1 t2 n : choose (n - m * t1 + m) m <= exact_ball M 2 m t1 t2 n.
Proof.
  unfold exact_ball; generalize (n - m * t1 + m); intros K; change (2 - 1) with 1.
  assert (scaled : forall e c, c <= 2 ^ e * c) by (intros e c; pose proof (Nat.pow_nonzero 2 e); nia).
  destruct M; rewrite ?Nat.pow_1_l, ?Nat.mul_1_l, <- ?Nat.pow_mul_r, <- scaled; auto.
  destruct m; [rewrite volume_zero, choose_none|rewrite volume_wider, Nat.pow_1_l]; lia.
Qed.

Lemma even_code_bound M m t1 t2 k n (X : list word) : even_balls M t1 t2 -> m * t1 + m * k <= n ->
  code M (bursts m t1 t2) n X -> length X * k ^ m <= 2 ^ (n + m * t2).
Proof.
  intros ? ? packed%sphere_packing_proved; [|auto|lia]. change (size bool) with 2 in packed.
  rewrite power_under_choose, (choose_monotone _ (n - m * t1 + m)), (choose_under_exact_ball M m t1 t2) by lia.
  apply (Nat.le_trans _ _ _ packed), Nat.pow_le_mono_r; lia.
Qed.

Lemma uneven_code_bound m t1 k n (X : list word) : 2 <= t1 -> m * t1 <= n -> t1 * (5 * (m * k)) <= n ->
  code Strict (bursts m t1 1) n X -> length X * k ^ m <= 2 ^ n + 2 ^ (n + m).
Proof.
  intros ? ? room%Nat.div_le_lower_bound packed%(uneven_sphere_packing_proved m t1 (m * k)); try lia.
  assert (short : n / t1 <= n) by (apply Nat.div_le_upper_bound; nia).
  cbv zeta in packed; set (K := n / t1) in *; set (few := 2 ^ (n - K) * _) in packed.
  transitivity (few * k ^ m + (length X - few) * k ^ m); [|apply Nat.add_le_mono].
  - rewrite <- Nat.mul_add_distr_r; apply Nat.mul_le_mono_r; lia.
  - rewrite (Nat.pow_le_mono_l k (2 ^ k)) by (apply Nat.lt_le_incl, Nat.pow_gt_lin_r; auto).
    unfold few; rewrite <- Nat.pow_mul_r, (Nat.mul_comm k), <- Nat.mul_assoc, narrow_volume by auto.
    rewrite <- Nat.pow_add_r, Nat.sub_add; auto.
  - rewrite power_under_choose, packed; apply Nat.pow_le_mono_r; lia.
Qed.

Lemma any_code_bound M m t1 t2 k n (X : list word) : 1 <= t1 -> 1 <= t2 -> 1 <= k -> 5 * m * t1 * k <= n ->
  code M (bursts m t1 t2) n X -> length X * k ^ m <= (1 + 2 ^ (m * t2)) * 2 ^ n.
Proof.
  intros ? ? ? ? corrects.
  assert (m * t1 + m * k <= n).
  { assert (m * (t1 + k) <= m * (5 * t1 * k)) by (apply Nat.mul_le_mono_l; nia). lia. }
  rewrite Nat.mul_add_distr_r, Nat.mul_1_l, <- Nat.pow_add_r, (Nat.add_comm _ n).
  assert (even_balls M t1 t2 \/ M = Strict /\ t2 = 1 /\ 2 <= t1) as [|(-> & -> & ?)].
  { destruct M; simpl; auto. destruct (le_lt_dec 2 t2), (le_lt_dec 2 t1); auto; [right; split; auto|left]; lia. }
  - rewrite (even_code_bound M m t1 t2 k n); auto using Nat.le_add_l.
  - rewrite Nat.mul_1_r; apply (uneven_code_bound m t1); auto; lia.
Qed.

Lemma every_code_is_small M m t1 t2 : 1 <= t1 -> 1 <= t2 ->
  exists K, forall n (X : list word), code M (bursts m t1 t2) n X -> length X * n ^ m <= K * 2 ^ n.
Proof.
  intros; set (step := S (5 * m * t1)); exists ((2 * step) ^ m * (1 + 2 ^ (m * t2))); intros n X corrects.
  pose proof (Nat.div_mod_eq n step) as cut; pose proof (Nat.mod_upper_bound n step (Nat.neq_succ_0 _)) as rest.
  revert cut rest; generalize (n mod step); destruct (n / step) as [|k]; intros r ? ?.
  - rewrite (word_set_length n X), (Nat.pow_le_mono_l n (2 * step)) by (apply corrects || lia).
    change (size bool) with 2; lia.
  - rewrite (Nat.pow_le_mono_l n (2 * step * S k)), (Nat.pow_mul_l _ (S k)), <- Nat.mul_assoc by lia.
    rewrite <- (any_code_bound M m t1 t2 (S k) n X) by (auto; lia); lia.
Qed.

(** ** The upper bound *)

Lemma some_code_is_large M m t1 t2 : exists B, codes_within M (bursts m t1 t2) B /\ log_plus_constant (2 * m) B.
Proof.
  set (short := 2 ^ (m * (t1 + t2))); exists (fun n => short + cover_count 2 m t1 t2 n); split.
  - intros n; destruct (large_code (A := bool) M m t1 t2 n) as (X & corrects & one & many).
    exists X; split; auto. unfold redundancy_within, word; change (size bool) with 2 in many.
    destruct (le_lt_dec (m * (t1 + t2)) n); [lia|].
    rewrite <- one, (Nat.pow_le_mono_r 2 n (m * (t1 + t2))); lia.
  - exists (short + order_count m t1 t2 * (2 ^ (m * (t1 - 1 + (t2 - 1))) * (2 * m + 2) ^ (2 * m))); intros n ?.
    rewrite Nat.mul_add_distr_r; apply Nat.add_le_mono.
    + rewrite <- (Nat.pow_le_mono_l 1 n), Nat.pow_1_l by auto; lia.
    + unfold cover_count; rewrite binary_volume_under_power, <- !Nat.mul_assoc, <- Nat.pow_mul_l.
      do 2 apply Nat.mul_le_mono_l; apply Nat.pow_le_mono_l.
      pose proof (Nat.le_sub_l n (m * (t1 + t2))); generalize dependent (n - m * (t1 + t2)); nia.
Qed.

Theorem least_redundancy_proved : least_redundancy.
Proof. split; auto using every_code_is_small, some_code_is_large. Qed.
