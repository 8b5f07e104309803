(** Binomial coefficients and volumes of Hamming balls. *)

From Coq Require Import Arith List Lia Morphisms.
From Burstcheck Require Import Definitions.

(** Lets [rewrite] use an inequality inside a product. *)
#[export] Instance product_monotone : Proper (le ==> le ==> le) Nat.mul.
Proof. intros ? ? ? ? ? ?; apply Nat.mul_le_mono; auto. Qed.

Lemma choose_none n : choose n 0 = 1.
Proof. destruct n; auto. Qed.

Lemma choose_too_many n k : n < k -> choose n k = 0.
Proof. revert k; induction n; intros [|k] ?; simpl; try lia. rewrite !IHn; lia. Qed.

Lemma choose_all n : choose n n = 1.
Proof. induction n; simpl; auto. rewrite IHn, choose_too_many; auto. Qed.

Lemma choose_positive n k : k <= n -> 1 <= choose n k.
Proof. revert k; induction n; intros [|k] ?; simpl; try lia. specialize (IHn k); lia. Qed.

Lemma choose_monotone n n' k : n <= n' -> choose n k <= choose n' k.
Proof. induction 1; auto. destruct k; simpl; rewrite ?choose_none; lia. Qed.

Lemma choose_one n : choose n 1 = n.
Proof. induction n; simpl; rewrite ?choose_none; lia. Qed.

Lemma choose_two n : 2 * choose (n + 1) 2 = (n + 1) * n.
Proof. induction n; auto. cbn [plus choose]; rewrite choose_one; lia. Qed.

Lemma choose_three n : 6 * choose (n + 2) 3 = (n + 2) * (n + 1) * n.
Proof.
  induction n; auto. cbn [plus choose].
  pose proof (choose_two (n + 1)) as two; rewrite <- Nat.add_assoc in two; cbn [plus] in two; lia.
Qed.

Lemma choose_four n : 24 * choose (n + 3) 4 = (n + 3) * (n + 2) * (n + 1) * n.
Proof.
  induction n; auto. cbn [plus choose].
  pose proof (choose_three (n + 1)) as three; rewrite <- Nat.add_assoc in three; cbn [plus] in three; lia.
Qed.

Lemma volume_zero q K : volume q K 0 = 1.
Proof. unfold volume; simpl; rewrite choose_none; auto. Qed.

Lemma volume_wider q K r : volume q K (S r) = volume q K r + choose K (S r) * (q - 1) ^ S r.
Proof. unfold volume; cbn [plus]; rewrite seq_S, map_app, list_sum_app, Nat.add_1_r; simpl; lia. Qed.

Lemma volume_pascal q K r : volume q (S K) (S r) = volume q K (S r) + (q - 1) * volume q K r.
Proof.
  induction r.
  - rewrite !volume_wider, !volume_zero; simpl; rewrite choose_none; lia.
  - rewrite volume_wider, IHr, !volume_wider; cbn [choose Nat.pow]; ring.
Qed.

Lemma volume_full q m : 1 <= q -> volume q m m = q ^ m.
Proof.
  intros; induction m; auto.
  rewrite volume_pascal, volume_wider, choose_too_many, IHm by auto; cbn [Nat.pow]; nia.
Qed.

Lemma binary_volume_two K : choose K 2 + 1 <= volume 2 K 2.
Proof. rewrite !volume_wider, volume_zero; simpl; lia. Qed.

Lemma binary_volume_four k : 24 * volume 2 (k + 4) 4 = k * k * k * k + 14 * k * k * k + 83 * k * k + 262 * k + 384.
Proof.
  pose proof (choose_two (k + 3)); pose proof (choose_three (k + 2)); pose proof (choose_four (k + 1)).
  rewrite !volume_wider, volume_zero, choose_one, !Nat.pow_1_l.
  rewrite <- !(Nat.add_assoc k) in *; cbn [plus] in *; lia.
Qed.
