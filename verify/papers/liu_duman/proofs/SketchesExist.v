(** A simple bound on the rivals of a word, at every length.

    [neighbour_bound] gives it once the word has room for all the bursts. A shorter word has few rivals because
    there are few words. *)

From Coq Require Import Arith List Lia.
From Burstcheck Require Import Definitions StatementsBounds StatementsCompression.
From Burstcheck Require Import Words Binomials Neighbours.

Lemma choose_below_exponential n k : choose n k <= 2 ^ n.
Proof.
  revert k. induction n as [|n IH]; intros [|k]; simpl; try lia.
  - specialize (IH 0). rewrite choose_none in IH. lia.
  - pose proof (IH k). pose proof (IH (S k)). lia.
Qed.

Lemma volume_below_power K r : volume 2 K r <= (K + 1) ^ r.
Proof.
  revert r. induction K as [|K IH]; intros r.
  - rewrite Nat.pow_1_l. induction r; [reflexivity|]. rewrite volume_wider. simpl. lia.
  - destruct r as [|r]; [now rewrite volume_zero|].
    rewrite volume_pascal, !Nat.pow_succ_r', <- (Nat.pow_le_mono_l (K + 1) (S K + 1) r) by lia.
    pose proof (IH r). pose proof (IH (S r)) as wider. rewrite Nat.pow_succ_r' in wider. lia.
Qed.

Definition rival_bound (m t1 t2 n : nat) : nat := 2 ^ (m * (t1 + t2 + 2)) * (n + 1) ^ (2 * m).

Lemma neighbour_count_below m t1 t2 n :
  1 <= t1 -> 1 <= t2 -> m * (t1 + t2) <= n -> neighbour_count 2 m t1 t2 n <= rival_bound m t1 t2 n.
Proof.
  intros deletes inserts room. apply Nat.mul_le_mono.
  - replace (m * (t1 + t2 + 2)) with (2 * m + m * (t1 + t2)) by lia. rewrite Nat.pow_add_r. apply Nat.mul_le_mono.
    + destruct (t1 =? t2); [rewrite <- (choose_none (2 * m)) at 1|]; apply choose_below_exponential.
    + apply Nat.pow_le_mono_r, Nat.mul_le_mono_l; lia.
  - rewrite volume_below_power. apply Nat.pow_le_mono_l. nia.
Qed.

(** In every model, no word has more than [rival_bound] rivals. *)
Lemma few_rivals M m t1 t2 n : 1 <= t1 -> 1 <= t2 -> rivals_at_most M (bursts m t1 t2) n (rival_bound m t1 t2 n).
Proof.
  intros deletes inserts x Y distinct rival.
  assert (set : word_set n Y) by (split; [assumption|]; intros y inside; apply (rival y inside)).
  destruct (le_lt_dec (m * (t1 + t2)) n) as [room|short].
  - destruct Y as [|y Y]; [apply Nat.le_0_l|]. rewrite <- neighbour_count_below by assumption.
    apply (neighbour_bound_proved bool binary M m t1 t2 n x); auto; [apply (rival y); now left|apply rival].
  - rewrite (word_set_length n Y set), <- (Nat.mul_1_r (_ ^ n)). apply Nat.mul_le_mono.
    + apply (Nat.pow_le_mono_r 2); lia.
    + apply Nat.neq_0_lt_0, Nat.pow_nonzero. lia.
Qed.
