(** The balls of a code are disjoint, which bounds its size from above. *)

From Coq Require Import Arith List Lia.
From Burstcheck Require Import Definitions StatementsBounds Balls Binomials BallSizes Inversion.
Import ListNotations.

Theorem sphere_packing_proved : sphere_packing.
Proof.
  intros A ? M m t1 t2 n X ? ? [[? even] apart].
  rewrite <- (flat_map_length_eq (ball M (bursts m t1 t2))).
  - apply word_set_length; split.
    + apply NoDup_flat_map; auto using NoDup_ball. intros x y z ? ? ? ? ?; apply (apart x y); auto. exists z; auto.
    + intros z (x & ?%even & ?%ball_length)%in_flat_map; lengths.
  - intros x <-%even; apply ball_size_proved; auto.
Qed.

Theorem hamming_bound_proved : hamming_bound.
Proof.
  intros A ? m t1 t2 n X ? ? K packed%sphere_packing_proved; auto.
  pose proof size_two; unfold exact_ball in packed; fold K in packed.
  replace (n - m * t1 + m * t2) with (m * (t2 - 1) + K) in packed by nia; rewrite Nat.pow_add_r in packed.
  apply (Nat.mul_le_mono_pos_l _ _ (size A ^ (m * (t2 - 1)))); [apply Nat.neq_0_lt_0, Nat.pow_nonzero|]; lia.
Qed.

Lemma one_printed_upper_bound t1 t2 n (X : list (list bool)) :
  1 <= t1 -> 1 <= t2 -> 2 * t1 <= n -> code Free (bursts 2 t1 t2) n X ->
  length X * (2 ^ (2 * t1 - 2) * (choose (n - 2 * t1 + 2) 2 + 1)) <= 2 ^ n.
Proof.
  intros ? ? ? packed%hamming_bound_proved; auto; change (size bool) with 2 in packed.
  rewrite binary_volume_two. replace (2 ^ n) with (2 ^ (2 * t1 - 2) * 2 ^ (n - 2 * t1 + 2)).
  - rewrite <- packed; lia.
  - rewrite <- Nat.pow_add_r; f_equal; lia.
Qed.

Theorem printed_upper_bound_proved : printed_upper_bound.
Proof.
  intros t1 t2 n X ? ? ? corrects; rewrite <- Nat.mul_max_distr_l; apply Nat.max_lub.
  - apply (one_printed_upper_bound t1 t2); auto; lia.
  - apply inverse_bursts_equivalent_proved in corrects; [|lengths..].
    apply (one_printed_upper_bound t2 t1); auto; lia.
Qed.
