(** [moment_h] in binary numbers, so that its values can be computed. Positions and counts are small and stay unary. *)

From Coq Require Import Arith List NArith.
From Burstcheck Require Import Definitions StatementsCompression.
Import ListNotations.

Definition power_sum_binary (p : nat) (count : nat -> nat) (places : list nat) : N :=
  fold_right (fun k total => N.of_nat k ^ N.of_nat p * N.of_nat (count k) + total)%N 0%N places.

Definition moment_binary (u : word) (p : nat) : N * N :=
  let places := seq 1 (length u + 1) in
  (power_sum_binary p (changes u) places, power_sum_binary p (fun k => k) places + 1)%N.

Definition from_digits_binary (digits : list (N * N)) : N :=
  fold_right (fun digit higher => fst digit + snd digit * higher)%N 0%N digits.

Definition moment_h_binary (m t1 t2 : nat) (x : word) : N :=
  let rows := moment_rows t1 t2 in
  from_digits_binary
    (flat_map (fun j => map (moment_binary (row rows j x)) (seq 0 (moment_count m t1 t2))) (seq 0 rows)).

Definition pair_binary (digit : nat * nat) : N * N := (N.of_nat (fst digit), N.of_nat (snd digit)).

Lemma power_sum_binary_correct p count places :
  N.of_nat (list_sum (map (fun k => k ^ p * count k) places)) = power_sum_binary p count places.
Proof.
  induction places as [|k places IH]; simpl; [reflexivity|].
  now rewrite Nat2N.inj_add, Nat2N.inj_mul, Nat2N.inj_pow, IH.
Qed.

Lemma moment_binary_correct u p : pair_binary (moment u p) = moment_binary u p.
Proof.
  unfold pair_binary, moment, moment_binary. cbn [fst snd]. now rewrite Nat2N.inj_add, <- !power_sum_binary_correct.
Qed.

Lemma from_digits_binary_correct digits : N.of_nat (from_digits digits) = from_digits_binary (map pair_binary digits).
Proof.
  induction digits as [|[digit base] higher IH]; simpl; [reflexivity|]. now rewrite Nat2N.inj_add, Nat2N.inj_mul, IH.
Qed.

Lemma moment_h_binary_correct : forall m t1 t2 x, N.of_nat (moment_h m t1 t2 x) = moment_h_binary m t1 t2 x.
Proof.
  intros. unfold moment_h, moment_h_binary. rewrite from_digits_binary_correct. f_equal.
  rewrite !flat_map_concat_map, concat_map, map_map. f_equal.
  apply map_ext. intros j. rewrite map_map. apply map_ext, moment_binary_correct.
Qed.
