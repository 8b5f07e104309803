(** The blocks of Construction 2, and sums over them.

    Block j is the piece of a word from j rho - rho up to j rho + rho. Blocks that two words share drop out of a sum,
    so a sum modulo a large enough number tells about the one or two blocks that are left. *)

From Coq Require Import Arith Lia List.
From Burstcheck Require Import Definitions StatementsConstruction Words StepsPositions.
Import ListNotations.

(** * Pieces of a word *)

(** The positions from a up to b, as far as x has them. *)
Definition piece (a b : nat) (x : word) : word := firstn (b - a) (skipn a x).

Lemma piece_length a b x : length (piece a b x) = min b (length x) - a.
Proof. unfold piece. rewrite firstn_length, skipn_length. lia. Qed.

Lemma piece_bit a b x k : a + k < b -> bit (piece a b x) k = bit x (a + k).
Proof.
  intros inside. assert (early : k < b - a) by lia. unfold piece, bit. revert early. generalize (b - a). clear inside.
  revert x. induction a as [|a IH]; intros x len early.
  - simpl. revert x len early. induction k; intros [|c x] [|len] early; simpl; auto with arith; lia.
  - destruct x; simpl; [rewrite firstn_nil; now destruct k|now apply IH].
Qed.

Lemma same_bits (x y : word) : length x = length y -> (forall k, k < length x -> bit x k = bit y k) -> x = y.
Proof. apply nth_ext. Qed.

Lemma same_piece a b x y :
  length x = length y -> piece a b x = piece a b y <-> forall k, a <= k < b -> bit x k = bit y k.
Proof.
  intros size. split.
  - intros same k inside. replace k with (a + (k - a)) by lia. rewrite <- !(piece_bit a b), same by lia. reflexivity.
  - intros same. apply same_bits; rewrite !piece_length; [lia|].
    intros k inside. rewrite !piece_bit by lia. apply same. lia.
Qed.

(** * Blocks *)

Lemma in_block_numbers n rho j : 1 <= rho -> In j (block_numbers n rho) <-> 1 <= j /\ (j = 1 \/ j * rho < n).
Proof. intros positive. unfold block_numbers. rewrite in_seq. pose proof (ceil_div_le n rho j positive). lia. Qed.

Lemma block_length rho j x : length (block rho j x) = min (2 * rho) (length x - (j - 1) * rho).
Proof. unfold block. now rewrite firstn_length, skipn_length. Qed.

Lemma block_piece rho j x : 1 <= j -> block rho j x = piece (j * rho - rho) (j * rho + rho) x.
Proof. destruct j; [lia|]. intros _. unfold block, piece. simpl Nat.sub at 1. f_equal; [|f_equal]; lia. Qed.

Lemma same_block rho j x y :
  1 <= j -> length x = length y ->
  block rho j x = block rho j y <-> forall k, j * rho - rho <= k < j * rho + rho -> bit x k = bit y k.
Proof. intros positive. rewrite !block_piece by assumption. apply same_piece. Qed.

(** Some block holds any rho positions in a row. *)
Lemma block_around n rho a b :
  1 <= rho -> b <= a + rho -> b <= n ->
  exists j, In j (block_numbers n rho) /\ j * rho - rho <= a /\ b <= j * rho + rho.
Proof.
  intros positive short fits. setoid_rewrite (in_block_numbers n rho _ positive).
  pose proof (ceil_div_spec b rho positive) as count.
  destruct (ceil_div b rho) as [|[|j]]; [exists 1; lia..|exists (S j); lia].
Qed.

(** A sketch of the blocks is bounded on each, and tells its two versions apart if they are confusable. *)
Lemma block_sketch_bound {M C n rho f N} j x :
  for_blocks n rho (fun size => is_sketch M C size f N) -> In j (block_numbers n rho) -> length x = n ->
  f (block rho j x) < N.
Proof. intros sketch valid <-. apply (sketch j valid), block_length. Qed.

Lemma block_sketch_recovers {M C n rho f N} j x y :
  for_blocks n rho (fun size => is_sketch M C size f N) -> In j (block_numbers n rho) ->
  length x = n -> length y = n -> confusable M C (block rho j x) (block rho j y) ->
  f (block rho j x) = f (block rho j y) -> block rho j x = block rho j y.
Proof.
  intros sketch valid size_x size_y confused same.
  destruct (list_eq_dec Bool.bool_dec (block rho j x) (block rho j y)) as [|differ]; [assumption|].
  destruct (proj2 (sketch j valid) (block rho j x) (block rho j y)); [|assumption].
  repeat split; try assumption; rewrite block_length; congruence.
Qed.

(** * Sums *)

Lemma sum_except (u v : nat -> nat) E : forall L,
  NoDup E -> NoDup L -> incl E L -> (forall k, In k L -> ~ In k E -> u k = v k) ->
  list_sum (map u L) + list_sum (map v E) = list_sum (map v L) + list_sum (map u E).
Proof.
  induction E as [|j E IH]; intros L distinct_E distinct_L inside same.
  - now rewrite (map_ext_in u v L) by auto.
  - destruct (in_split j L) as (U & V & ->); [apply inside; now left|].
    apply NoDup_cons_iff in distinct_E as [fresh distinct_E]. apply NoDup_remove in distinct_L as [distinct_L once].
    specialize (IH (U ++ V) distinct_E distinct_L). rewrite !map_app, !list_sum_app in *. simpl.
    lapply IH; [intros rest; lapply rest; [lia|]|].
    + intros k member other. apply same; [rewrite in_app_iff in *; simpl; tauto|]. now intros [<-|].
    + intros k member. destruct (in_elt_inv k j U V) as [->|]; [apply inside; now right|easy..].
Qed.

(** The sums of two words differ only by the terms of a list E that has every block in which the words differ. *)
Lemma block_sum_except g rho period residue power x y E :
  length x = length y -> NoDup E ->
  (forall j, In j E -> In j (block_numbers (length x) rho) /\ j mod period = residue) ->
  (forall j, In j (block_numbers (length x) rho) -> j mod period = residue -> ~ In j E ->
    g (block rho j x) = g (block rho j y)) ->
  block_sum g rho period residue power x + list_sum (map (fun j => j ^ power * g (block rho j y)) E) =
  block_sum g rho period residue power y + list_sum (map (fun j => j ^ power * g (block rho j x)) E).
Proof.
  intros size distinct inside same. unfold block_sum. rewrite <- size. apply sum_except.
  - assumption.
  - apply NoDup_filter, seq_NoDup.
  - intros j member. rewrite filter_In, Nat.eqb_eq. auto.
  - intros j [valid class%Nat.eqb_eq]%filter_In other. now rewrite same.
Qed.

Lemma same_remainder m a b u v : a mod m = b mod m -> a + u = b + v -> u < m -> v < m -> u = v.
Proof.
  intros same total small small'. rewrite <- (Nat.mod_small u m), <- (Nat.mod_small v m) by assumption.
  rewrite <- (Nat.mod_add u (a / m) m), <- (Nat.mod_add v (b / m) m) by lia. f_equal.
  pose proof (Nat.div_mod a m). pose proof (Nat.div_mod b m). lia.
Qed.

(** If block j is the only one of its residue that may differ, the plain sum gives its value. *)
Lemma block_sum_one g rho period m j x y :
  length x = length y -> In j (block_numbers (length x) rho) ->
  (forall k, In k (block_numbers (length x) rho) -> k mod period = j mod period -> k <> j ->
    block rho k x = block rho k y) ->
  g (block rho j x) < m -> g (block rho j y) < m ->
  block_sum g rho period (j mod period) 0 x mod m = block_sum g rho period (j mod period) 0 y mod m ->
  g (block rho j x) = g (block rho j y).
Proof.
  intros size valid others small small' same. symmetry. apply (same_remainder _ _ _ _ _ same); try assumption.
  assert (term : forall v, v = 1 * v + 0) by lia. rewrite (term (g (block rho j x))), (term (g (block rho j y))).
  apply (block_sum_except g rho period (j mod period) 0 x y [j] size).
  - now repeat constructor.
  - now intros ? [<-|[]].
  - intros k member class other. simpl in other. rewrite others; auto.
Qed.

(** If blocks j and j' are the only two, the plain sum and the weighted sum give their values. *)
Lemma block_sum_two g rho period N j j' x y :
  let n := length x in
  1 <= rho -> n = length y -> In j (block_numbers n rho) -> In j' (block_numbers n rho) ->
  j <> j' -> j' mod period = j mod period ->
  (forall k, In k (block_numbers n rho) -> k mod period = j mod period -> k <> j -> k <> j' ->
    block rho k x = block rho k y) ->
  (forall k, In k (block_numbers n rho) -> g (block rho k x) < N /\ g (block rho k y) < N) ->
  (forall i, i <= 1 -> block_sum g rho period (j mod period) i x mod (2 * n ^ i * N) =
                       block_sum g rho period (j mod period) i y mod (2 * n ^ i * N)) ->
  g (block rho j x) = g (block rho j y).
Proof.
  intros n positive size valid valid' differ class others small same.
  assert (few : j <= n /\ j' <= n).
  { apply in_block_numbers in valid, valid'; try assumption. clear - positive valid valid' differ. nia. }
  assert (sums : forall i, i <= 1 -> j ^ i * g (block rho j y) + (j' ^ i * g (block rho j' y) + 0) =
                                     j ^ i * g (block rho j x) + (j' ^ i * g (block rho j' x) + 0)).
  { intros i low.
    assert (term : forall k v, k <= n -> v < N -> k ^ i * v < n ^ i * N).
    { intros k v early below. apply Nat.le_lt_trans with (n ^ i * v).
      - now apply Nat.mul_le_mono_r, Nat.pow_le_mono_l.
      - apply Nat.mul_lt_mono_pos_l; [|assumption]. apply Nat.neq_0_lt_0, Nat.pow_nonzero. lia. }
    apply (same_remainder _ _ _ _ _ (same i low)).
    2, 3: rewrite <- Nat.mul_assoc; apply Nat.add_lt_mono; rewrite ?Nat.add_0_r; now apply term, small.
    apply (block_sum_except g rho period (j mod period) i x y [j; j'] size).
    - repeat constructor; simpl; intuition.
    - now intros ? [<-|[<-|[]]].
    - intros k member residue other. simpl in other. rewrite others; auto. }
  pose proof (sums 0 (le_S _ _ (le_n _))) as plain. pose proof (sums 1 (le_n _)) as weighted.
  rewrite !Nat.pow_0_r, !Nat.pow_1_r in *. clear - plain weighted differ. nia.
Qed.
