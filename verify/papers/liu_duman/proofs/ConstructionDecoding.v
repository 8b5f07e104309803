(** What the sums of Construction 2 recover, once the hulls of the bursts are known.

    The sums h and g recover a block that holds all the bursts. A short hull meets at most three blocks in a row, one of
    each residue modulo 3, so the sums phi give f1 of every block. They recover a block that holds one hull and misses
    the other, and after it the other hull. That leaves two hulls that straddle the ends of what two blocks share. *)

From Coq Require Import Arith Lia List.
From Burstcheck Require Import Definitions StatementsConstruction Balls StepsPositions.
From Burstcheck Require Import Blocks ConstructionPieces ConstructionHulls.

Lemma same_residue_is_far m j k : j mod m = k mod m -> j <> k -> j + m <= k \/ k + m <= j.
Proof.
  intros same differ. pose proof (Nat.div_mod_eq j m). pose proof (Nat.div_mod_eq k m).
  destruct (Nat.lt_total (j / m) (k / m)) as [order|[order|order]]; [|congruence|];
    apply (Nat.mul_le_mono_l _ _ m) in order; lia.
Qed.

(** Among three numbers in a row, one has the residue of j. *)
Lemma residue_nearby j p : 1 <= p -> exists k, k mod 3 = j mod 3 /\ k <= p + 1 /\ p <= k + 1.
Proof.
  intros positive. exists (j mod 3 + (p + 1 - j mod 3) / 3 * 3). rewrite Nat.mod_add, Nat.mod_mod by easy.
  pose proof (Nat.mod_upper_bound j 3). pose proof (div_spec (p + 1 - j mod 3) 3). lia.
Qed.

Lemma blocks_apart rho j k : j + 2 <= k -> j * rho + rho <= k * rho - rho.
Proof. intros far%(Nat.mul_le_mono_r _ _ rho). lia. Qed.

(** Block j holds the positions from a up to b. *)
Definition block_holds (n rho j a b : nat) : Prop :=
  In j (block_numbers n rho) /\ j * rho - rho <= a /\ b <= j * rho + rho.

Section Decoding.
  Context {M : model} {t1 t2 n rho : nat} {x y : word}.
  Hypothesis positive : 1 <= rho.
  Hypothesis size_x : length x = n.
  Hypothesis size_y : length y = n.
  Let size : length x = length y := eq_trans size_x (eq_sym size_y).

  Let from_one j : In j (block_numbers n rho) -> 1 <= j.
  Proof. now intros [? _]%in_seq. Qed.

  Lemma confusable_block C j :
    1 <= j -> confusable_on M C (j * rho - rho) (j * rho + rho) x y -> confusable M C (block rho j x) (block rho j y).
  Proof. intros valid. now rewrite !block_piece. Qed.

  (** * The sums h and g *)

  Context {f2 : word -> nat} {N2 : nat}.
  Hypothesis sketch2 : for_blocks n rho (fun size => is_sketch M (bursts 2 t1 t2) size f2 N2).
  Hypothesis same_h : forall a, a < 2 -> block_sum f2 rho 2 a 0 x mod N2 = block_sum f2 rho 2 a 0 y mod N2.

  (** They recover block j if only the blocks beside it may differ too. *)
  Lemma parity_recovers j :
    In j (block_numbers n rho) -> confusable_on M (bursts 2 t1 t2) (j * rho - rho) (j * rho + rho) x y ->
    (forall k, In k (block_numbers n rho) -> k + 2 <= j \/ j + 2 <= k -> block rho k x = block rho k y) ->
    forall k, j * rho - rho <= k < j * rho + rho -> bit x k = bit y k.
  Proof.
    intros valid confused others. apply same_block; auto.
    apply (block_sketch_recovers j x y sketch2); auto using confusable_block.
    apply (block_sum_one f2 rho 2 N2); rewrite ?size_x; eauto using block_sketch_bound, same_residue_is_far.
    now apply same_h, Nat.mod_upper_bound.
  Qed.

  Lemma one_block_recovers j a b : one_hull M t1 t2 x y a b -> block_holds n rho j a b -> x = y.
  Proof.
    intros [fits outside confused] (valid & from & upto). apply (same_bits x y size). intros k _.
    assert (a <= k < b \/ k < a \/ b <= k) as [inside|] by lia; [|now apply outside].
    apply (parity_recovers j valid); [| |lia].
    - apply (confusable_wider _ _ confused size); try lia. intros. apply outside. lia.
    - intros j' valid' far. apply same_block; auto. intros. apply outside.
      destruct far as [far|far]; apply (blocks_apart rho) in far; lia.
  Qed.

  (** * The sums phi *)

  Context {f1 : word -> nat} {N1 : nat}.
  Hypothesis sketch1 : for_blocks n rho (fun size => is_sketch M (bursts 1 t1 t2) size f1 N1).
  Hypothesis same_phi : forall a i, a < 3 -> i <= 1 ->
    block_sum f1 rho 3 a i x mod (2 * n ^ i * N1) = block_sum f1 rho 3 a i y mod (2 * n ^ i * N1).

  (** They give f1 of block j if at most one other block of its residue differs. *)
  Lemma phi_gives_value j j' :
    In j (block_numbers n rho) -> j' mod 3 = j mod 3 ->
    (forall k, In k (block_numbers n rho) -> k mod 3 = j mod 3 -> k <> j -> k <> j' -> block rho k x = block rho k y) ->
    f1 (block rho j x) = f1 (block rho j y).
  Proof.
    intros valid class others. pose proof (fun i => same_phi _ i (Nat.mod_upper_bound j 3 ltac:(easy))) as same.
    assert (small : forall k, In k (block_numbers n rho) -> f1 (block rho k x) < N1 /\ f1 (block rho k y) < N1).
    { intros k member. split; now apply (block_sketch_bound k _ sketch1). }
    assert (choice : In j' (block_numbers n rho) /\ j <> j' \/ (In j' (block_numbers n rho) -> j' = j)).
    { destruct (in_dec Nat.eq_dec j' (block_numbers n rho)), (Nat.eq_dec j j'); auto; tauto. }
    destruct choice as [[valid' differ]|alone].
    - apply (block_sum_two f1 rho 3 N1 j j'); rewrite ?size_x; auto.
    - destruct (small j valid). apply (block_sum_one f1 rho 3 (2 * n ^ 0 * N1)); rewrite ?size_x; auto.
      + intros k member residue other. apply others; auto. intros ->. auto.
      + simpl. lia.
      + simpl. lia.
  Qed.

  Context {a b c d p q : nat}.
  Hypothesis hulls : two_hulls M t1 t2 x y a b c d.
  Hypothesis first_block : block_holds n rho p a b.
  Hypothesis second_block : block_holds n rho q c d.

  Lemma far_blocks_agree k :
    In k (block_numbers n rho) -> k + 2 <= p \/ p + 2 <= k -> k + 2 <= q \/ q + 2 <= k -> block rho k x = block rho k y.
  Proof.
    destruct hulls as [_ outside _ _], first_block as [_ at_p], second_block as [_ at_q].
    intros valid far far'. apply same_block; auto. intros. apply outside.
    destruct far as [far|far], far' as [far'|far']; apply (blocks_apart rho) in far, far'; lia.
  Qed.

  (** So they recover any block whose two versions one burst confuses. *)
  Lemma phi_recovers j :
    In j (block_numbers n rho) -> confusable_on M (bursts 1 t1 t2) (j * rho - rho) (j * rho + rho) x y ->
    forall k, j * rho - rho <= k < j * rho + rho -> bit x k = bit y k.
  Proof.
    intros valid confused. apply same_block; auto.
    apply (block_sketch_recovers j x y sketch1); auto using confusable_block.
    destruct (residue_nearby j p) as (u & class_u & near_p); [apply from_one, first_block|].
    destruct (residue_nearby j q) as (v & class_v & near_q); [apply from_one, second_block|].
    assert (others : forall k, In k (block_numbers n rho) -> k mod 3 = j mod 3 -> k <> u -> k <> v ->
      block rho k x = block rho k y).
    { intros k member class not_u%(same_residue_is_far 3) not_v%(same_residue_is_far 3); try congruence.
      apply far_blocks_agree; [assumption|clear - near_p not_u; lia|clear - near_q not_v; lia]. }
    destruct (Nat.eq_dec j u) as [<-|]; [apply (phi_gives_value j v); auto|].
    destruct (Nat.eq_dec j v) as [<-|]; [apply (phi_gives_value j u); auto|]. now rewrite others.
  Qed.

  (** A block that holds a hull recovers it, if the words agree in the rest of the block. *)
  Lemma phi_recovers_hull j from upto :
    block_holds n rho j from upto -> from <= upto -> confusable_on M (bursts 1 t1 t2) from upto x y ->
    (forall k, j * rho - rho <= k < from \/ upto <= k < j * rho + rho -> bit x k = bit y k) ->
    forall k, from <= k < upto -> bit x k = bit y k.
  Proof.
    intros (valid & holds) order confused rest k inside. apply (phi_recovers j valid); [|lia].
    apply (confusable_wider _ _ confused size); assumption || lia.
  Qed.

  Lemma first_hull_suffices : (forall k, a <= k < b -> bit x k = bit y k) -> x = y.
  Proof.
    destruct hulls as [fit outside _ confused]. intros same.
    assert (rest : forall k, k < c \/ d <= k -> bit x k = bit y k).
    { intros k beyond. assert (a <= k < b \/ k < a \/ b <= k < c \/ d <= k) as [|] by lia; auto. }
    apply (same_bits x y size). intros k _. assert (c <= k < d \/ k < c \/ d <= k) as [|] by lia; [|now apply rest].
    apply (phi_recovers_hull q c d); try tauto. intros. apply rest. tauto.
  Qed.

  (** Unless the hulls straddle the two ends of what their blocks share, the sums recover the word. *)
  Lemma recovered_or_straddling :
    one_hull M t1 t2 x y a d -> x = y \/ q = p + 1 /\ p * rho < b /\ c < p * rho + rho.
  Proof.
    intros whole. pose proof hulls as [fit outside first second].
    pose proof first_block as [valid_p at_p]. pose proof second_block as [valid_q at_q].
    destruct (le_lt_dec (p * rho + rho) c) as [misses|meets].
    { left. apply first_hull_suffices, (phi_recovers_hull p); try tauto. intros. apply outside. lia. }
    destruct (le_lt_dec b (q * rho - rho)) as [misses|meets'].
    { left. apply first_hull_suffices, (phi_recovers_hull p); try tauto. intros k beyond.
      assert (c <= k < d \/ k < a \/ b <= k < c \/ d <= k) as [|] by lia; [|now apply outside].
      apply (phi_recovers_hull q c d); try tauto. intros. apply outside. lia. }
    destruct (le_lt_dec q p) as [early|late].
    { left. apply (one_block_recovers p a d whole). apply (Nat.mul_le_mono_r _ _ rho) in early.
      split; [assumption|lia]. }
    right. pose proof (blocks_apart rho p q). assert (q = p + 1) as next by lia. rewrite next in meets'. lia.
  Qed.

  (** Free bursts can be cut at the end of a block. So phi recovers the block after q, and then h recovers block p. *)
  Lemma free_straddling_recovered :
    M = Free -> 2 * t1 <= rho -> confusable Free (bursts 2 t1 t2) x y -> q = p + 1 -> x = y.
  Proof.
    intros free room confused next. pose proof hulls as [fit outside _ second].
    pose proof first_block as [valid_p at_p]. pose proof (from_one p valid_p) as late.
    pose proof second_block as [[_ reach]%in_block_numbers _]; [|assumption].
    apply (Nat.mul_le_mono_r _ _ rho) in late as start. rewrite next in reach.
    apply first_hull_suffices. intros k inside. apply (parity_recovers p valid_p); [| |lia].
    - rewrite free. apply free_pieces_confusable; try assumption. rewrite deleted_bursts. lia.
    - clear k inside. intros j valid far. destruct (Nat.eq_dec j (p + 2)) as [->|];
        [|apply far_blocks_agree; auto; lia].
      apply same_block; auto. apply (phi_recovers _ valid). apply in_block_numbers in valid; [|assumption].
      assert (tail : confusable_on M (bursts 1 t1 t2) b (d + ((p + 2) * rho + rho)) x y).
      { apply (confusable_wider _ _ second size); try lia. intros. apply outside. lia. }
      rewrite free in tail |- *. apply (confusable_narrower _ _ tail size); rewrite ?deleted_bursts; lia.
  Qed.
End Decoding.
