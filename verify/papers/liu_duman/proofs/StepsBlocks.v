(** Observation 3: the overlapping blocks of Construction 2. *)

From Coq Require Import Arith Lia.
From Burstcheck Require Import Definitions StatementsLocating StepsPositions.

Theorem blocks_overlap_in_pairs_proved : blocks_overlap_in_pairs.
Proof.
  intros n rho positive. unfold in_block. split.
  - intros i len short fits.
    pose proof (ceil_div_spec n rho positive) as count.
    pose proof (div_spec i rho positive) as start.
    set (last := max 1 (ceil_div n rho - 1)).
    assert (reach : n <= (last + 1) * rho).
    { transitivity (ceil_div n rho * rho); [lia|]. apply Nat.mul_le_mono_r. lia. }
    destruct (le_lt_dec last (i / rho)) as [late|early].
    + exists last. intros k inside.
      assert ((last - 1) * rho <= i / rho * rho) by (apply Nat.mul_le_mono_r; lia). lia.
    + exists (i / rho + 1). intros k inside. rewrite Nat.add_sub. lia.
  - intros j j' k [_ here] [_ there].
    assert (j' - 1 < j + 1) by (apply (Nat.mul_lt_mono_pos_r rho); lia). lia.
Qed.
