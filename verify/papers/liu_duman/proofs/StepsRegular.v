(** Observation 1: runs and alternating stretches of a regular word are short. *)

From Coq Require Import Arith Bool Lia List.
From Burstcheck Require Import Definitions StatementsRegular.

Lemma period_two_pairs x i stop :
  (forall k, i <= k -> k + 2 < stop -> bit x k = bit x (k + 2)) ->
  forall k b, i <= k -> k + 2 <= stop -> bit x k = b -> bit x (k + 1) = b -> bit x i = b.
Proof.
  intros period k b after. induction after as [|k after IH]; intros inside first second; [assumption|].
  apply IH; [lia| |now rewrite Nat.add_1_r].
  rewrite period by lia. now replace (k + 2) with (S k + 1) by lia.
Qed.

Theorem periodic_stretches_are_short_proved : periodic_stretches_are_short.
Proof.
  intros w x i len reg fits period. apply Nat.nle_gt. intros long.
  destruct (reg i (negb (bit x i))) as (k & after & inside & first & second); [lia|].
  apply (no_fixpoint_negb (bit x i)). symmetry.
  apply (period_two_pairs x i (i + len) period k); auto; lia.
Qed.

(** A run from a to b has at most w - 2 symbols, since one more symbol beside it cannot complete both pairs. *)
Lemma runs_are_short w x a b :
  regular w x -> 3 <= w <= length x -> b < length x ->
  (forall k, a <= k < b -> bit x k = bit x (k + 1)) -> b + 3 <= a + w.
Proof.
  intros reg window fits run. apply Nat.nlt_ge. intros long.
  assert (constant : forall k, a <= k -> k <= b -> bit x k = bit x a).
  { induction 1 as [|k after IH]; intros inside; [reflexivity|].
    rewrite <- IH, (run k), Nat.add_1_r by lia. reflexivity. }
  destruct (reg (min a (length x - w)) (negb (bit x a))) as (k & after & inside & first & second); [lia|].
  apply (no_fixpoint_negb (bit x a)). destruct (le_lt_dec a k).
  - rewrite <- first. apply constant; lia.
  - rewrite <- second. apply constant; lia.
Qed.
