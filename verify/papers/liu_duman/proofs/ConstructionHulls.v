(** Where two confusable words with one regular first row can differ.

    The hull of two bursts is the least interval that holds both. Either the hull of all four bursts is short, or the
    two first bursts and the two second bursts have hulls that are shorter still, and apart. *)

From Coq Require Import Arith Lia List.
From Burstcheck Require Import Definitions StatementsLocating StepsPositions StepsExplanations StepsRows StepsLocating.
From Burstcheck Require Import Blocks ConstructionPieces.

Section Hulls.
  Variables (M : model) (t1 t2 : nat) (x y : word).

  (** The words differ only from a up to b, and two bursts confuse them there. *)
  Record one_hull (a b : nat) : Prop := {
    one_hull_fits : a <= b <= length x;
    one_hull_outside : forall k, k < a \/ b <= k -> bit x k = bit y k;
    one_hull_confusable : confusable_on M (bursts 2 t1 t2) a b x y
  }.

  (** They differ only from a up to b and from c up to d, and one burst confuses them in each. *)
  Record two_hulls (a b c d : nat) : Prop := {
    two_hulls_fit : a <= b <= c /\ c <= d <= length x;
    two_hulls_outside : forall k, k < a \/ b <= k < c \/ d <= k -> bit x k = bit y k;
    two_hulls_first : confusable_on M (bursts 1 t1 t2) a b x y;
    two_hulls_second : confusable_on M (bursts 1 t1 t2) c d x y
  }.

  Variables r t' w : nat.
  Hypothesis positive : 1 <= r.
  Hypothesis loss : t1 = t2 + r.
  Hypothesis rounded : t1 <= t' * r < t1 + r.
  Hypothesis wide : 5 <= w.
  Hypothesis size : length x = length y.
  Hypothesis reg : regular w (row r 0 x).
  Hypothesis same_row : row r 0 x = row r 0 y.

  Section Bursts.
    Context {i j i' j' : nat} {z : word}.
    Hypothesis from_x : bursts_at M (t1, t2) (t1, t2) i j x z.
    Hypothesis from_y : bursts_at M (t1, t2) (t1, t2) i' j' y z.

    Lemma hulls_of_bursts a b c d :
      a <= i /\ a <= i' -> i + t1 <= b /\ i' + t1 <= b -> c <= j /\ c <= j' -> j + t1 <= d /\ j' + t1 <= d ->
      d <= length x -> one_hull a d /\ (b <= c -> two_hulls a b c d).
    Proof.
      clear positive rounded wide. intros at_a at_b at_c at_d fits.
      pose proof (bursts_fit from_x) as [apart _].
      assert (outside : forall k, k < a \/ b <= k < c \/ d <= k -> bit x k = bit y k).
      { intros k. destruct (bits_outside_bursts r loss from_x k) as (before & between & after).
        destruct (bits_outside_bursts r loss from_y k) as (before' & between' & after').
        intros [|[|]]; [rewrite before, before'|rewrite between, between'|rewrite after, after']; trivial; lia. }
      split; split; try lia.
      - intros k beyond. apply outside. tauto.
      - eexists. split; [apply (piece_with_both r loss from_x)|apply (piece_with_both r loss from_y)]; tauto.
      - assumption.
      - eexists. split; [apply (piece_with_first r loss from_x)|apply (piece_with_first r loss from_y)]; lia.
      - eexists. split; [apply (piece_with_second r loss from_x)|apply (piece_with_second r loss from_y)]; lia.
    Qed.

    (** Lemma 9, carried from the columns to the word. *)
    Lemma bursts_are_close :
      let close len k k' := k + t1 <= k' + len * r /\ k' + t1 <= k + len * r in
      let near := w + 2 * t' - 3 in
      let far := 3 * w + 4 * t' + 1 in
      close near i i' /\ close near j j' \/ close far i j /\ close far i j' /\ close far i' j /\ close far i' j'.
    Proof.
      intros close near far.
      assert (in_word : forall a width len k k',
        a <= column_from r 0 k /\ column_from r 0 k + 1 <= a + width ->
        a <= column_from r 0 k' /\ column_from r 0 k' + 1 <= a + width -> width + t' <= len -> close len k k').
      { intros a width len k k' [from upto] [from' upto'] enough.
        pose proof (column_from_spec r 0 k positive). pose proof (column_from_spec r 0 k' positive).
        apply (Nat.mul_le_mono_r _ _ r) in from, upto, from', upto', enough. unfold close. lia. }
      apply (first_row_bursts t1 t2 r t' positive loss rounded) in from_x as row_x, from_y as row_y.
      rewrite <- same_row in row_y.
      destruct (starts_are_close_proved Free w t' _ (row r 0 z) wide reg) as [(a & b & inside)|(a & inside)];
        apply inside in row_x as [at_i at_j], row_y as [at_i' at_j'].
      - left. split; eapply in_word; try eassumption; lia.
      - right. split; [|split; [|split]]; eapply in_word; try eassumption; lia.
    Qed.
  End Bursts.

  (** Two short hulls that overlap make one that a long block holds. *)
  Lemma short_hulls :
    confusable M (bursts 2 t1 t2) x y ->
    let near := (w + 2 * t' - 3) * r in
    exists a d, one_hull a d /\
      (d <= a + (3 * w + 4 * t' + 1) * r \/ exists b c, two_hulls a b c d /\ b <= a + near /\ d <= c + near).
  Proof.
    intros (z & (i & j & from_x)%two_bursts & (i' & j' & from_y)%two_bursts) near.
    pose proof (bursts_fit from_x) as [_ fits_x]. pose proof (bursts_fit from_y) as [_ fits_y].
    destruct (hulls_of_bursts from_x from_y (min i i') (max i i' + t1) (min j j') (max j j' + t1)) as [one two];
      [lia..|].
    do 2 eexists. split; [exact one|].
    assert (twice : 2 * near <= (3 * w + 4 * t' + 1) * r).
    { unfold near. rewrite Nat.mul_assoc. apply Nat.mul_le_mono_r. lia. }
    assert (once : t1 <= near) by (transitivity (t' * r); [|apply Nat.mul_le_mono_r]; lia).
    pose proof (bursts_are_close from_x from_y) as close. cbv beta zeta in close. fold near in close.
    revert twice close. generalize ((3 * w + 4 * t' + 1) * r). clearbody near. clear - two once.
    intros far twice [close|close]; [|left; lia].
    destruct (le_lt_dec (max i i' + t1) (min j j')) as [apart|]; [right|left; lia].
    do 2 eexists. split; [exact (two apart)|lia].
  Qed.
End Hulls.
