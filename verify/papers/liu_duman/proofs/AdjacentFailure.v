(** Construction 2, with the printed blocks and with parts for strict bursts, fails at 12:10.

    With 4^e columns the window is w = 14 e, and halves of blocks have w + 13 and 3 w + 25 columns. A short half then
    lies exactly in the middle of the long half that starts at column (7 e + 6) (3 w + 25). The flips of
    [adjacent_word] reach one column past each end of that long half, and one column into each end of the short one.
    So four blocks of each kind differ, and values exist for them that leave every sum of psi unchanged. *)

From Coq Require Import Arith List Lia.
From Burstcheck Require Import Definitions StatementsCompression StatementsConstruction.
From Burstcheck Require Import Blocks Codes AdjacentBursts AdjacentWords AdjacentSketches AdjacentBlocks.

Lemma window_of_power e : 1 <= e -> paper_window (2 ^ e * 2 ^ e) = 14 * e.
Proof. intros. unfold paper_window. rewrite <- Nat.pow_add_r, <- Nat.pow_mul_r, Nat.log2_up_pow2; lia. Qed.

Lemma line_below_power e : 9 <= e -> 42 * e + 25 <= 2 ^ e.
Proof. induction 1; [apply Nat.leb_le; reflexivity|rewrite Nat.pow_succ_r'; lia]. Qed.

(** With 4 ^ e columns, the flips can be placed so for both kinds of block. *)
Lemma flips_can_be_placed e columns : 9 <= e -> columns = 4 ^ e -> exists s q q',
  let w := paper_window columns in
  14 <= w /\ q * (w + 13) + w + 19 = s /\
  four_blocks w s columns (w + 13) q /\ four_blocks w s columns (3 * w + 25) q'.
Proof.
  intros large ->. change 4 with (2 * 2). rewrite Nat.pow_mul_l.
  pose proof (line_below_power e large) as room. apply (Nat.mul_le_mono _ _ _ _ room) in room as fits.
  exists ((21 * e + 10) * (14 * e + 13) + 14 * e + 19), (21 * e + 10), (7 * e + 4).
  rewrite window_of_power by lia. clear room. revert fits. generalize (2 ^ e * 2 ^ e). intros columns fits w. subst w.
  repeat split; try lia; [exists (7 * e + 6); lia| |exists (21 * e + 12); lia|];
    unfold away_from_runs; intros [|[|[|[|]]]]; lia.
Qed.

Lemma made_for_blocks m n rho f :
  let top := moment_modulus_bound m 12 10 (2 * rho) in
  for_blocks n rho (fun size => compresses m top size f) ->
  made_by_compression m n rho f /\
  for_blocks n rho (fun size => is_sketch Strict (bursts m 12 10) size f (sketch_size m 12 10 (2 * rho))).
Proof. intros top made. split; [exact made|]. intros j member. apply compresses_sketch, made, member. Qed.

(** ** One f2 for both kinds of block *)

Definition by_length (limit : nat) (short long : word -> nat) (x : word) : nat :=
  if length x <=? limit then short x else long x.

Lemma by_length_short n rho short long :
  for_blocks n rho (fun size => forall x, length x = size -> by_length (2 * rho) short long x = short x).
Proof. intros j _ x size. unfold by_length. destruct (Nat.leb_spec (length x) (2 * rho)); lia. Qed.

(** Even the last long block is longer than a short one. *)
Lemma by_length_long n rho limit short long : 1 <= limit <= rho -> rho < n ->
  for_blocks n rho (fun size => forall x, length x = size -> by_length limit short long x = long x).
Proof.
  intros ? ? j member%in_block_numbers x size; [|lia]. unfold by_length.
  destruct (Nat.leb_spec (length x) limit); auto. rewrite Nat.mul_sub_distr_r in size. lia.
Qed.

Lemma block_sum_same f g n rho period residue power x : length x = n ->
  for_blocks n rho (fun size => forall u, length u = size -> f u = g u) ->
  block_sum f rho period residue power x = block_sum g rho period residue power x.
Proof.
  intros <- same. unfold block_sum. f_equal. apply map_ext_in. intros j [member _]%filter_In.
  rewrite (same j member); auto using block_length.
Qed.

(** ** The counterexample *)

Theorem printed_construction_fails_proved : printed_construction_fails.
Proof.
  intros e columns large power.
  destruct (flips_can_be_placed e columns large power) as (s & q & q' & wide & origin & short & long).
  clear e large power. cbv zeta. set (w := paper_window columns) in *. clearbody w.
  assert (radius : rho1 12 10 w = 2 * (w + 13)) by (unfold rho1; change (ceil_div 12 (12 - 10)) with 6; lia).
  replace (printed_rho2 12 10 w) with (2 * (3 * w + 25))
    by (unfold printed_rho2; change (ceil_div 12 (12 - 10)) with 6; lia).
  assert (fits : s + 3 * w + 27 <= columns) by (destruct short as (_ & ? & _ & ? & _); lia).
  destruct (one_burst_sums_agree _ _ _ _ _ wide short) as (one & made_one & sums_one).
  { intros d ?. rewrite !version_stretch by auto. apply short_blocks_apart; auto. }
  destruct (two_burst_sums_agree _ _ _ _ _ wide short) as (two & made_short & sums_short).
  destruct (two_burst_sums_agree _ _ _ _ _ wide long) as (two' & made_long & sums_long).
  pose proof (by_length_short (2 * columns) (2 * (w + 13)) two two') as on_short.
  assert (on_long := by_length_long (2 * columns) (2 * (3 * w + 25)) (2 * (2 * (w + 13))) two two'
                       ltac:(lia) ltac:(lia)).
  set (both := by_length _ two two') in *.
  destruct (made_for_blocks 1 (2 * columns) (2 * (w + 13)) one) as [].
  { intros j _. apply made_one, Nat.le_min_l. }
  destruct (made_for_blocks 2 (2 * columns) (2 * (w + 13)) both) as [].
  { intros j member. apply (compresses_same _ _ _ _ _ (on_short j member)), made_short, Nat.le_min_l. }
  destruct (made_for_blocks 2 (2 * columns) (2 * (3 * w + 25)) both) as [].
  { intros j member. apply (compresses_same _ _ _ _ _ (on_long j member)), made_long, Nat.le_min_l. }
  destruct (parts_exist_proved 12 10 w (2 * (3 * w + 25)) (2 * columns)) as (P & sizes & serves); [lia..|].
  exists {| f_row := f_row P; f_one := one; f_two := both;
            N_row := N_row P; N_one := N_one P; N_short := N_short P; N_long := N_long P |}.
  exists (adjacent_word w s columns false), (adjacent_word w s columns true).
  split; [split; [exact (proj1 (serves Strict))|]|split; [exact sizes|]];
    unfold psi; cbn [f_row f_one f_two N_one N_short N_long].
  - destruct sizes as (_ & -> & -> & ->). rewrite radius. auto.
  - change (12 - 10) with 2. rewrite radius, !adjacent_row by assumption. do 3 (split; [assumption|]).
    split; [apply adjacent_rivals; assumption|]. split; [apply upper_regular; assumption|]. split; [reflexivity|].
    assert (size : forall flip, length (adjacent_word w s columns flip) = 2 * columns) by (intro; apply stretch_length).
    rewrite !(block_sum_same _ _ _ _ _ _ _ _ (size _) on_short), !(block_sum_same _ _ _ _ _ _ _ _ (size _) on_long).
    rewrite !size, !sums_one, !sums_short, !sums_long. reflexivity.
Qed.
