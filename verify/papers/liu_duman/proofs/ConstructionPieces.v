(** When the pieces of two confusable words are confusable too.

    In every model, a piece keeps the bursts that it holds, and can be widened over positions where the words agree.
    With free bursts it can also be narrowed, even through a burst, because a walk can be cut anywhere. *)

From Coq Require Import Arith Lia List.
From Burstcheck Require Import Definitions StatementsLocating Balls Walks StepsPositions Blocks.
Import ListNotations.

(** The two versions of the piece from a up to b are confusable. *)
Definition confusable_on (M : model) (C : channel) (a b : nat) (x y : word) : Prop :=
  confusable M C (piece a b x) (piece a b y).

Lemma piece_app a b c x : a <= b <= c -> piece a c x = piece a b x ++ piece b c x.
Proof.
  intros order. unfold piece. rewrite <- (firstn_skipn (b - a) (firstn (c - a) _)) at 1.
  rewrite firstn_firstn, skipn_firstn_comm, skipn_skipn. repeat (lia || f_equal).
Qed.

Lemma piece_of_piece a b c d x : a <= c -> d <= b -> piece (c - a) (d - a) (piece a b x) = piece c d x.
Proof.
  intros from upto. unfold piece. rewrite skipn_firstn_comm, firstn_firstn, skipn_skipn. repeat (lia || f_equal).
Qed.

Lemma piece_around a b p d s :
  a <= length p -> length p + length d <= b ->
  piece a b (p ++ d ++ s) = skipn a p ++ d ++ firstn (b - (length p + length d)) s.
Proof.
  intros from upto. unfold piece. rewrite skipn_app. replace (a - length p) with 0 by lia. simpl.
  rewrite !firstn_app, skipn_length, firstn_all2, (firstn_all2 d) by lengths. do 3 f_equal. lia.
Qed.

(** * A burst inside, after or before a piece *)

Section OneBurst.
  Context {M : model} {t1 t2 i : nat} {x z : word} (r : nat).
  Hypothesis loss : t1 = t2 + r.
  Hypothesis hit : burst_at M (t1, t2) i x z.

  Lemma burst_inside_piece a b :
    a <= i -> i + t1 <= b -> burst_at M (t1, t2) (i - a) (piece a b x) (piece a (b - r) z).
  Proof.
    destruct hit as (p & d & e & s & -> & -> & <- & [= size_d size_e] & permitted). intros from upto.
    rewrite !piece_around by lia. exists (skipn a p), d, e, (firstn (b - (length p + length d)) s).
    repeat split; [do 3 f_equal; lia|apply skipn_length|congruence|assumption].
  Qed.

  Lemma burst_after_piece a b : b <= i -> piece a b x = piece a b z.
  Proof.
    apply (burst_at_splice false) in hit as [[fits size before _] _]. intros early.
    apply same_bits; rewrite !piece_length; [lia|]. intros k inside. rewrite !piece_bit by lia.
    symmetry. apply before. lia.
  Qed.

  Lemma burst_before_piece a b : i + t1 <= a -> piece a b x = piece (a - r) (b - r) z.
  Proof.
    destruct hit as (p & d & e & s & -> & -> & <- & [= size_d size_e] & _). intros late.
    unfold piece. rewrite !app_assoc, !(skipn_app _ (_ ++ _)), !(skipn_all2 (_ ++ _)), !app_length by lengths.
    simpl. f_equal; [|f_equal]; lia.
  Qed.
End OneBurst.

(** * Two bursts *)

Section TwoBursts.
  Context {M : model} {t1 t2 i j : nat} {x z : word} (r : nat).
  Hypothesis loss : t1 = t2 + r.
  Hypothesis hit : bursts_at M (t1, t2) (t1, t2) i j x z.

  Lemma piece_with_both a b :
    a <= i -> j + t1 <= b -> In (piece a (b - r - r) z) (ball M (bursts 2 t1 t2) (piece a b x)).
  Proof.
    destruct hit as (apart & y & later & earlier). simpl in apart. intros from upto.
    apply two_bursts. exists (i - a), (j - a). split; [simpl; lia|].
    exists (piece a (b - r) y). split; apply burst_inside_piece; assumption || lia.
  Qed.

  Lemma piece_with_first a b :
    a <= i -> i + t1 <= b <= j -> In (piece a (b - r) z) (ball M (bursts 1 t1 t2) (piece a b x)).
  Proof.
    destruct hit as (_ & y & later & earlier). intros from upto. rewrite (burst_after_piece r loss later) by lia.
    apply one_burst. exists (i - a). now apply burst_inside_piece.
  Qed.

  Lemma piece_with_second a b :
    i + t1 <= a <= j -> j + t1 <= b -> In (piece (a - r) (b - r - r) z) (ball M (bursts 1 t1 t2) (piece a b x)).
  Proof.
    destruct hit as (_ & y & later & earlier). intros from upto. rewrite <- (burst_before_piece r loss earlier) by lia.
    apply one_burst. exists (j - a). now apply burst_inside_piece.
  Qed.

  (** Outside the bursts, z follows x with a shift of 0, then of r, then of 2 r. *)
  Lemma bits_outside_bursts k :
    (k < i -> bit x k = bit z k) /\ (i + t1 <= k < j -> bit x k = bit z (k - r)) /\
    (j + t1 <= k -> bit x k = bit z (k - r - r)).
  Proof.
    destruct hit as (apart & y & later & earlier). simpl in apart.
    apply (burst_at_splice false) in later as [[_ _ before' after'] _], earlier as [[_ _ before after] _].
    unfold bit. repeat split; intros outside.
    - now rewrite before, before' by lia.
    - now rewrite (after _ k), before' by lia.
    - now rewrite (after _ (k - r)), (after' _ k) by lia.
  Qed.

  Lemma bursts_fit : i + t1 <= j /\ j + t1 <= length x.
  Proof. destruct hit as (apart & y & [[fits _ _ _] _]%(burst_at_splice false) & _). now split. Qed.
End TwoBursts.

(** * Widening *)

Lemma turns_framed M C (p s x z : word) : turns M C x z -> turns M C (p ++ x ++ s) (p ++ z ++ s).
Proof.
  intros turned. induction p; [|now apply turns_copy]. simpl.
  induction turned; rewrite <- ?app_assoc; now constructor.
Qed.

Lemma confusable_wider {M C a b x y} a' b' :
  confusable_on M C a b x y -> length x = length y -> a' <= a <= b -> b <= b' ->
  (forall k, a' <= k < a \/ b <= k < b' -> bit x k = bit y k) -> confusable_on M C a' b' x y.
Proof.
  intros (z & from_x & from_y) size from upto same. exists (piece a' a x ++ z ++ piece b b' x).
  rewrite !(piece_app a' a b'), !(piece_app a b b') by lia.
  rewrite <- (proj2 (same_piece a' a x y size)), <- (proj2 (same_piece b b' x y size)) by auto.
  apply in_ball in from_x as (O & ? & ?), from_y as (O' & ? & ?). rewrite !in_ball.
  split; [exists O|exists O']; auto using turns_framed.
Qed.

(** * Narrowing *)

Lemma walk_cut J s (x y : word) : walk J s x y -> forall s' k l,
  s' <= s -> s' <= k - deleted_by J -> s' <= l - inserted_by J -> walk J s' (firstn k x) (firstn l y).
Proof.
  induction 1 as [|J s c x y _ IH|J s a b x y _ IH]; intros [|s'] k l fewer room room'; try apply walk_done.
  - lia.
  - destruct k, l; try lia. apply walk_copy, IH; lia.
  - apply walk_jump. rewrite !skipn_firstn_comm. apply IH; lengths.
Qed.

(** Any piece that has room for the bursts will do. *)
Lemma free_pieces_confusable C a b x y :
  confusable Free C x y -> length x = length y -> deleted_by C <= min b (length x) - a -> confusable_on Free C a b x y.
Proof.
  intros confused size room. apply (confusable_walks C (length x)) in confused as (O & order & walked); try lia.
  apply (confusable_walks C (min b (length x) - a)); rewrite ?piece_length; try lia.
  exists O. split; [assumption|]. apply totals_in_any_order in order. unfold jumps in *.
  apply (walk_cut _ _ _ _ (walk_drop _ _ _ _ walked a)); lengths.
Qed.

Lemma confusable_narrower {C a b x y} a' b' :
  confusable_on Free C a b x y -> length x = length y -> a <= a' -> b' <= b ->
  deleted_by C <= min b' (length x) - a' -> confusable_on Free C a' b' x y.
Proof.
  intros confused size from upto room. unfold confusable_on. rewrite <- !(piece_of_piece a b a' b') by assumption.
  apply free_pieces_confusable; rewrite ?piece_length; assumption || lia.
Qed.
