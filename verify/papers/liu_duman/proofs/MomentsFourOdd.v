(** A slow sequence with at most four odd values is zero if its first three moments vanish.

    This serves two bursts 1:1, where counting pieces gives four, which is one too many. Each odd value starts a piece.
    If no two of the pieces join, the sequence is 1, -1, 1, -1 (or the opposite) at four places and 0 between them,
    and it keeps its sign after the last. Then its first moment about the last place is not zero. *)

From Coq Require Import Arith Lia ZArith.
From Burstcheck Require Import SignChanges.

Local Open Scope Z_scope.

Lemma sum_below_skip f p q :
  (p < q)%nat -> (forall k, (p < k < q)%nat -> f k <= 0) -> sum_below f q <= sum_below f p + f p.
Proof.
  induction 1 as [|q order IH]; simpl; intros signs; [lia|].
  pose proof (signs q). enough (sum_below f q <= sum_below f p + f p) by lia. apply IH. intros. apply signs. lia.
Qed.

Section FourOdd.
  Variable D : nat -> Z.
  Hypothesis moves : slow D.

  Definition even_between (p q : nat) : Prop := forall k, (p < k < q)%nat -> Z.Even (D k).

  Lemma evens_are_constant p q k : even_between p q -> (p < k)%nat -> (k < q)%nat -> D k = D (S p).
  Proof.
    intros even. induction 1 as [|k order IH]; intros inside; [reflexivity|].
    destruct (even k), (even (S k)); try lia. pose proof (proj2 moves k). lia.
  Qed.

  Lemma evens_keep_sign p q k :
    even_between p q -> (p <= k < q)%nat -> (0 <= D p -> 0 <= D k) /\ (D p <= 0 -> D k <= 0).
  Proof.
    intros even inside. destruct (Nat.eq_dec k p) as [->|]; [lia|].
    rewrite (evens_are_constant p q k even) by lia. destruct (even (S p)); [lia|]. pose proof (proj2 moves p). lia.
  Qed.

  Lemma evens_one_signed p q : even_between p q -> one_signed D p q.
  Proof.
    intros even. destruct (Z_le_gt_dec 0 (D p)); [left|right]; intros k inside;
      apply (evens_keep_sign p q k even inside); lia.
  Qed.

  (** The sequence goes from 1 at p to -1 at q, or the other way, through zeros. *)
  Definition flips (p q : nat) : Prop := Z.abs (D p) = 1 /\ D q = - D p /\ forall k, (p < k < q)%nat -> D k = 0.

  Lemma joins_or_flips p q r : (p < q)%nat -> even_between p q -> even_between q r -> one_signed D p r \/ flips p q.
  Proof.
    intros order first second.
    assert ((0 <= D p /\ 0 <= D q \/ D p <= 0 /\ D q <= 0) \/ (D p < 0 < D q \/ D q < 0 < D p))
      as [same|opposite] by lia.
    - left. destruct same; [left|right]; intros k inside;
        (destruct (le_lt_dec q k); [apply (evens_keep_sign q r k second)|apply (evens_keep_sign p q k first)]; lia).
    - right. destruct q as [|q]; [lia|]. pose proof (proj2 moves p). pose proof (proj2 moves q).
      assert (zero : D q = 0) by (pose proof (evens_keep_sign p (S q) q first); lia).
      assert (p <> q) by (intros ->; lia). pose proof (evens_are_constant p (S q) q first ltac:(lia) ltac:(lia)).
      repeat split; try lia. intros k inside. rewrite (evens_are_constant p (S q) k first); lia.
  Qed.

  Variables a b c d q : nat.
  Hypothesis order : (0 < a < b /\ b < c < d)%nat.
  Hypothesis even : forall k, k <> a -> k <> b -> k <> c -> k <> d -> Z.Even (D k).

  Lemma zero_before_first : pieces D 0 a.
  Proof. apply (pieces_over_evens D moves 0 0); [easy|]. intros. apply even; lia. Qed.

  Lemma three_flips_have_moment : flips a b -> flips b c -> flips c d -> (d < q)%nat -> ~ moments_vanish D 2 q.
  Proof.
    intros (unit & at_b & first) (_ & at_c & second) (_ & at_d & third) inside vanish.
    apply (moments_vanish_times (D a) (- D a * Z.of_nat d)) in vanish. specialize (vanish 0%nat (le_n _)).
    set (f := fun k => _) in vanish.
    assert (value : forall k, f k = (Z.of_nat k - Z.of_nat d) * (D a * D k)).
    { intros k. unfold f. rewrite Nat.pow_0_r. ring. }
    assert (skip : forall p r, (p < r)%nat -> (forall k, (p < k < r)%nat -> D k = 0) ->
                               sum_below f r <= sum_below f p + f p).
    { intros p r ? zero. apply sum_below_skip; [assumption|]. intros k ?. rewrite value, (zero k); lia. }
    assert (tail : sum_below f q <= sum_below f d + f d).
    { apply sum_below_skip; [assumption|]. intros k late. rewrite value. apply Z.mul_nonneg_nonpos; [lia|].
      destruct (evens_keep_sign d q k); [intros ? ?; apply even; lia|lia|].
      assert (D a = 1 \/ D a = -1) as [sign|sign] by lia; rewrite sign; lia. }
    apply skip in first, second, third; try lia.
    assert (start : sum_below f a <= 0 + f 0%nat) by (apply (skip 0%nat); [|intros; apply zero_before_first]; lia).
    rewrite value in start, first, second, third, tail. rewrite (proj1 moves) in start.
    rewrite at_c, at_b in *. clear - order unit vanish start first second third tail.
    assert (D a = 1 \/ D a = -1) as [sign|sign] by lia; rewrite sign in *; lia.
  Qed.

  Theorem four_odd_values_zero :
    (forall k, (q <= k)%nat -> Z.Even (D k)) -> moments_vanish D 3 q -> forall k, (k < q)%nat -> D k = 0.
  Proof.
    intros even_end vanish. apply (few_pieces_zero 3); [|assumption].
    assert (even_between a b /\ even_between b c /\ even_between c d /\ even_between d q) as (ab & bc & cd & dq).
    { repeat split; intros ? ?; apply even; lia. }
    assert (cuts : forall p r, one_signed D a p -> one_signed D p r -> one_signed D r q -> pieces D 3 q).
    { intros p r ? ? ?. exists r. split; [exists p; split; [exists a; split; [apply zero_before_first|]|]|]; auto. }
    destruct (joins_or_flips a b c) as [|first]; [easy..|apply (cuts c d); auto using evens_one_signed|].
    destruct (joins_or_flips b c d) as [|second]; [easy..|apply (cuts b d); auto using evens_one_signed|].
    destruct (joins_or_flips c d q) as [|third]; [easy..|apply (cuts b c); auto using evens_one_signed|].
    destruct (three_flips_have_moment first second third); [|intros p low; apply vanish; lia].
    destruct (le_lt_dec q d) as [[half ?]%even_end|]; [|assumption]. destruct third as (? & ? & _). lia.
  Qed.
End FourOdd.
