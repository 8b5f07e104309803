(** The two words differ in four consecutive blocks of each kind, and Construction 1 can hide that in the sums.

    The blocks have an odd number R of columns per half, so four consecutive ones start at the four phases of
    1100 1100 ... in the first row. Their eight versions are therefore distinct, and can be given chosen values. *)

From Coq Require Import Arith Bool List Lia.
From Burstcheck Require Import Definitions StatementsCompression StatementsConstruction.
From Burstcheck Require Import Balls Blocks AdjacentBursts AdjacentWords AdjacentSketches.
Import ListNotations.

(** Two symbols of 1100 1100 ... tell the position modulo 4. *)
Lemma phases_differ origin R d d' : Nat.Odd R -> d < 4 -> d' < 4 ->
  (forall p, p < 2 -> ((origin + d * R + p) mod 4 <? 2) = ((origin + d' * R + p) mod 4 <? 2)) -> d = d'.
Proof.
  intros odd ? ? same. pose proof (same 0 Nat.lt_0_2) as first. pose proof (same 1 Nat.lt_1_2) as second.
  assert (reduce : forall k p, (origin + k * R + p) mod 4 = (origin mod 4 + k * (R mod 4) + p) mod 4).
  { intros. rewrite <- (Nat.mod_add (origin mod 4 + _ + _) (origin / 4 + k * (R / 4))) by auto. f_equal.
    rewrite (Nat.div_mod_eq origin 4), (Nat.div_mod_eq R 4) at 1. lia. }
  rewrite (reduce d), (reduce d') in first, second. clear same reduce.
  assert (step : R mod 4 = 1 \/ R mod 4 = 3).
  { destruct odd. pose proof (Nat.div_mod_eq R 4). pose proof (Nat.mod_upper_bound R 4). lia. }
  assert (four : forall k, k < 4 -> k = 0 \/ k = 1 \/ k = 2 \/ k = 3) by (clear; lia).
  assert (phase : origin mod 4 < 4) by (apply Nat.mod_upper_bound; auto).
  revert first second.
  destruct step as [-> | ->], (four _ phase) as [->|[->|[->| ->]]], (four d) as [->|[->|[->| ->]]]; auto;
    destruct (four d') as [->|[->|[->| ->]]]; auto; discriminate.
Qed.

(** The flips lie in the three middle halves of the blocks q + 1 to q + 4, and in both of the outer two.
    Those blocks start away from the runs. *)
Definition four_blocks (w s columns R q : nat) : Prop :=
  Nat.Odd R /\ q * R + 5 * R <= columns /\
  q * R + R <= s < q * R + 2 * R /\ q * R + 3 * R < s + 3 * w + 27 <= q * R + 4 * R /\
  forall d p, d < 4 -> p < 2 -> away_from_runs w s (q * R + d * R + p).

Section FourBlocks.
  Variables w s columns R q : nat.
  Hypotheses (wide : 14 <= w) (placed : four_blocks w s columns R q).
  Let x := adjacent_word w s columns false.
  Let y := adjacent_word w s columns true.

  (** Block q + 1 + d of either word. *)
  Definition version (i : nat * bool) : word := block (2 * R) (S q + fst i) (adjacent_word w s columns (snd i)).
  Let versions := list_prod (seq 0 4) [false; true].

  Lemma in_versions d flip : In (d, flip) versions <-> d < 4.
  Proof. unfold versions. rewrite in_prod_iff, in_seq. destruct flip; simpl; intuition lia. Qed.

  Lemma version_stretch d flip : d < 4 ->
    version (d, flip) = stretch (adjacent_bit w s flip) (2 * (q * R + d * R)) (2 * (2 * R)).
  Proof.
    intros. destruct placed as (_ & fits & _). unfold version, block, adjacent_word. cbn [fst snd].
    replace (S q + d - 1) with (q + d) by lia. replace ((q + d) * (2 * R)) with (2 * (q * R + d * R)) by lia.
    apply stretch_inside. pose proof (Nat.mul_le_mono_r d 3 R). lia.
  Qed.

  Lemma versions_distinct i j : In i versions -> In j versions -> version i = version j -> i = j.
  Proof.
    destruct i as [d flip], j as [d' flip']. intros ?%in_versions ?%in_versions.
    rewrite !version_stretch, stretch_eq by auto. intros same. destruct placed as (odd & _ & first & last & away).
    assert (d = d') as <-.
    { apply (phases_differ (q * R) R); auto. intros p ?. rewrite <- !(upper_elsewhere w s) by auto.
      specialize (same (2 * p)). rewrite <- !Nat.mul_add_distr_l, !(bit_upper _ _ _ _ _ eq_refl) in same.
      apply same; lia. }
    assert (exists c, flipped w s c /\ q * R + d * R <= c < q * R + d * R + 2 * R) as (c & ? & ?).
    { unfold flipped. destruct d as [|[|[|[|]]]]; [exists s|exists s|exists (s + 3 * w + 26)..]; lia. }
    specialize (same (2 * c + 1 - 2 * (q * R + d * R))).
    rewrite (Nat.add_comm (2 * _) (_ - _)), Nat.sub_add in same by lia.
    destruct flip, flip'; auto; destruct (flipped_differs w s wide c _ eq_refl); auto; rewrite same; auto; lia.
  Qed.

  Lemma other_blocks_agree j : 1 <= j -> j <= q \/ q + 5 <= j -> block (2 * R) j x = block (2 * R) j y.
  Proof.
    intros ? outside. destruct placed as (_ & _ & first & last & _).
    assert (j * R <= q * R \/ (q + 5) * R <= j * R) by (destruct outside; auto using Nat.mul_le_mono_r).
    apply same_block; unfold x, y, adjacent_word; rewrite ?stretch_length; auto. intros p ?.
    destruct (le_lt_dec (2 * columns) p).
    - unfold bit; rewrite !nth_overflow; rewrite ?stretch_length; auto.
    - rewrite !bit_stretch by auto. apply bits_agree; unfold flipped; lia.
  Qed.

  (** Only those four blocks count in a sum. *)
  Lemma sums_agree f period residue power :
    let total z := list_sum (map (fun j => j ^ power * f (block (2 * R) j z))
                               (filter (fun j => j mod period =? residue) (map (Nat.add (S q)) (seq 0 4)))) in
    total x = total y -> block_sum f (2 * R) period residue power x = block_sum f (2 * R) period residue power y.
  Proof.
    intros total same. apply (Nat.add_cancel_r _ _ (total y)). rewrite <- same at 2.
    assert (size : forall flip, length (adjacent_word w s columns flip) = 2 * columns) by (intro; apply stretch_length).
    assert (four : forall j, In j (map (Nat.add (S q)) (seq 0 4)) <-> q < j < q + 5) by (simpl; lia).
    destruct placed as (_ & fits & first & _).
    apply block_sum_except; unfold x, y; rewrite ?size; auto.
    - apply NoDup_filter, FinFun.Injective_map_NoDup, seq_NoDup. intros ? ?; apply Nat.add_cancel_l.
    - intros j [?%four ?%Nat.eqb_eq]%filter_In. rewrite in_block_numbers by lia.
      pose proof (Nat.mul_le_mono_r j (q + 4) R). lia.
    - intros j [? _]%in_block_numbers ?; [|lia]. rewrite filter_In, four, Nat.eqb_eq.
      intros; f_equal; apply other_blocks_agree; lia.
  Qed.

  Let made m f := forall size, size <= 2 * (2 * R) -> compresses m (moment_modulus_bound m 12 10 (2 * (2 * R))) size f.

  (** If one burst confuses no block with its other version, the two can have one value. *)
  Lemma one_burst_sums_agree :
    (forall d, d < 4 -> ~ confusable Strict (bursts 1 12 10) (version (d, false)) (version (d, true))) ->
    exists f, made 1 f /\
      forall residue power, block_sum f (2 * R) 3 residue power x = block_sum f (2 * R) 3 residue power y.
  Proof.
    intros apart. destruct (chosen_values 1 (2 * (2 * R)) versions version fst) as (f & base & values & ?).
    - auto.
    - intros [d flip] ?%in_versions; simpl; lia.
    - apply versions_distinct.
    - intros [d flip] [d' flip'] early%in_versions _ same. simpl in same; subst d'.
      intros differ confused. destruct flip, flip'.
      1, 4: exact (differ eq_refl).
      1: apply confusable_sym in confused.
      all: exact (apart d early confused).
    - exists f. split; auto. intros. apply sums_agree. f_equal. apply map_ext_in.
      intros j [(d & <- & [_ ?]%in_seq)%in_map_iff _]%filter_In. f_equal.
      transitivity (base + d); [apply (values (d, false))|symmetry; apply (values (d, true))]; apply in_versions; auto.
  Qed.

  (** Eight different colours. The second word gains 1 in the first two blocks, and loses 1 in the last two. *)
  Definition balanced (i : nat * bool) : nat := 2 * fst i + Nat.b2n (xorb (snd i) (2 <=? fst i)).

  Lemma two_burst_sums_agree :
    exists f, made 2 f /\ forall residue, block_sum f (2 * R) 2 residue 0 x = block_sum f (2 * R) 2 residue 0 y.
  Proof.
    destruct (chosen_values 2 (2 * (2 * R)) versions version balanced) as (f & base & values & ?).
    - auto.
    - intros [d flip] ?%in_versions. unfold balanced. destruct (xorb _ _); simpl; lia.
    - apply versions_distinct.
    - intros [d flip] [d' flip'] _ _ same []. unfold balanced in same; cbn [fst snd] in same.
      assert (d = d') as <- by (do 2 destruct (xorb _ _); simpl in same; lia).
      destruct flip, flip', (2 <=? d); auto; simpl in same; lia.
    - exists f. split; auto. intros residue. apply sums_agree.
      assert (value : forall d flip, d < 4 ->
        f (block (2 * R) (S q + d) (adjacent_word w s columns flip)) = base + balanced (d, flip)).
      { intros; apply (values (d, flip)), in_versions; auto. }
      cbn [seq map filter].
      rewrite <- (Nat.mod_add (S q + 0) 1), <- (Nat.mod_add (S q + 1) 1), <- !Nat.add_assoc by auto.
      change (0 + 1 * 2) with 2. change (1 + 1 * 2) with 3. clear - value.
      destruct ((S q + 2) mod 2 =? residue), ((S q + 3) mod 2 =? residue); cbn [map];
        unfold x, y; rewrite ?value by lia; unfold balanced; simpl; lia.
  Qed.
End FourBlocks.
