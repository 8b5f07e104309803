(** Theorem 7: Construction 2 corrects two bursts, with parts for free bursts or with longer blocks.

    f recovers the first row, the first row bounds the hulls of the bursts, and the sums recover the word. Two hulls
    that straddle the ends of rho1 positions span up to 3 w + 6 t' - 5 columns. They need a long block of that radius,
    or parts that cope with a burst cut in two. *)

From Coq Require Import Arith Lia List.
From Burstcheck Require Import Definitions StatementsLocating StatementsConstruction Balls StepsPositions StepsRows.
From Burstcheck Require Import Blocks ConstructionHulls ConstructionDecoding.

Section Construction.
  Context {M : model} {t1 t2 w rho2 n : nat} {P : parts}.
  Hypothesis range : 1 <= t2 < t1.
  Hypothesis parts_suit : suitable t1 t2 w rho2 P M n.
  Let r := t1 - t2.
  Let t' := ceil_div t1 r.
  Let rho := rho1 t1 t2 w.
  Let near := (w + 2 * t' - 3) * r.

  Let rounded : t1 <= t' * r < t1 + r.
  Proof. apply ceil_div_spec. lia. Qed.

  Lemma radii :
    5 <= w ->
    1 <= rho /\ 2 * t1 <= rho /\ near <= rho /\ rho + 2 * near = (3 * w + 6 * t' - 5) * r /\
    rho <= printed_rho2 t1 t2 w.
  Proof.
    intros wide. unfold rho, near, rho1, printed_rho2. fold r t'.
    replace (3 * w + 6 * t' - 5) with (w + 2 * t' + 1 + 2 * (w + 2 * t' - 3)) by lia.
    assert ((w + 2 * t' - 3) * r <= (w + 2 * t' + 1) * r) by (apply Nat.mul_le_mono_r; lia). lia.
  Qed.

  (** The sums phi, h and g. *)
  Lemma same_sums x y :
    length x = n -> length y = n -> psi t1 t2 w rho2 P x = psi t1 t2 w rho2 P y ->
    let agree g radius period a i m := block_sum g radius period a i x mod m = block_sum g radius period a i y mod m in
    (forall a i, a < 3 -> i <= 1 -> agree (f_one P) rho 3 a i (2 * n ^ i * N_one P)) /\
    (forall a, a < 2 -> agree (f_two P) rho 2 a 0 (N_short P)) /\
    (forall a, a < 2 -> agree (f_two P) rho2 2 a 0 (N_long P)).
  Proof.
    intros size_x size_y same agree. unfold psi in same. rewrite size_x, size_y in same.
    pose proof (fun k => f_equal (fun values => nth k values 0) same) as entry. repeat split.
    - intros a i residue power. specialize (entry (1 + 2 * a + i)).
      destruct a as [|[|[|]]], i as [|[|]]; exact entry || lia.
    - intros [|[|]] residue; [exact (entry 7)|exact (entry 8)|lia].
    - intros [|[|]] residue; [exact (entry 9)|exact (entry 10)|lia].
  Qed.

  Lemma first_row_recovered x y :
    rivals M (bursts 2 t1 t2) n x y -> psi t1 t2 w rho2 P x = psi t1 t2 w rho2 P y -> row r 0 x = row r 0 y.
  Proof.
    intros (size_x & size_y & _ & z & from_x & from_y) same%(f_equal (hd 0)).
    destruct (rows_see_short_bursts_proved M t1 t2 x z 0 range from_x) as (i & j & row_x); [lia|].
    destruct (rows_see_short_bursts_proved M t1 t2 y z 0 range from_y) as (i' & j' & row_y); [lia|].
    apply (proj2 (proj1 parts_suit) _ _ (row r 0 z) i j i' j'); try assumption;
      rewrite row_length; unfold column_from; now rewrite Nat.sub_0_r, ?size_x, ?size_y.
  Qed.

  Lemma single_row_corrects : t1 = t2 + 1 -> psi_corrects t1 t2 w rho2 P M n.
  Proof.
    intros loss x y _ _ rival same%(first_row_recovered x y rival). destruct rival as (size_x & size_y & [] & _).
    replace r with 1 in same by lia. apply same_bits; [congruence|]. intros k _.
    apply (f_equal (fun u => nth k u false)) in same. now rewrite !row_bit, Nat.mul_1_r in same by auto.
  Qed.

  (** Either repair is enough: free bursts, or long blocks that hold two straddling hulls. *)
  Lemma construction_corrects :
    5 <= w -> printed_rho2 t1 t2 w <= rho2 -> M = Free \/ (3 * w + 6 * t' - 5) * r <= rho2 ->
    psi_corrects t1 t2 w rho2 P M n.
  Proof.
    intros wide printed repair x y reg _ rival same. pose proof (first_row_recovered x y rival same) as same_row.
    destruct rival as (size_x & size_y & differ & confused), parts_suit as (_ & sketch1 & sketch2 & sketch_long).
    apply differ. destruct (radii wide) as (positive & room & fits & span & longer_than_short).
    assert (positive2 : 1 <= rho2) by lia.
    destruct (same_sums x y size_x size_y same) as (same_phi & same_h & same_g).
    destruct (short_hulls M t1 t2 x y r t' w) as (a & d & whole & shape); try assumption; try lia.
    assert (long_block : d <= a + rho2 -> x = y).
    { intros short. destruct (block_around n rho2 a d) as (j & holds); [assumption..|destruct whole; lia|].
      exact (one_block_recovers positive2 size_x size_y sketch_long same_g j a d whole holds). }
    destruct shape as [short|(b & c & hulls & short & short')].
    { apply long_block. now apply (Nat.le_trans _ _ _ short), Nat.add_le_mono_l. }
    fold near in short, short'. pose proof (two_hulls_fit _ _ _ _ _ _ _ _ _ hulls) as order.
    destruct (block_around n rho a b) as (p & at_p); [lia..|].
    destruct (block_around n rho c d) as (q & at_q); [lia..|].
    destruct (recovered_or_straddling positive size_x size_y sketch2 same_h sketch1 same_phi hulls at_p at_q whole)
      as [|(next & straddles)]; [assumption|].
    destruct repair as [free|longer]; [|apply long_block; lia].
    apply (free_straddling_recovered positive size_x size_y sketch2 same_h sketch1 same_phi hulls at_p at_q); trivial.
    now rewrite <- free.
  Qed.
End Construction.

Theorem free_parts_correct_proved : free_parts_correct.
Proof.
  intros M t1 t2 w n P range wide rho2 parts_suit x y reg reg' (size_x & size_y & differ & confused%confusable_free).
  now apply (construction_corrects range parts_suit); auto.
Qed.

Theorem longer_blocks_correct_proved : longer_blocks_correct.
Proof.
  intros M t1 t2 w n P range wide rho2 parts_suit.
  apply (construction_corrects range parts_suit wide); [apply Nat.le_max_l|right; apply Nat.le_max_r].
Qed.

Theorem printed_construction_corrects_proved : printed_construction_corrects.
Proof.
  intros M t1 t2 w n P range wide [few|single] rho2 parts_suit; [|now apply single_row_corrects].
  apply (construction_corrects range parts_suit wide (le_n _)). right. apply Nat.mul_le_mono_r.
  assert (ceil_div t1 (t1 - t2) <= 3) by (apply ceil_div_le; lia). lia.
Qed.
