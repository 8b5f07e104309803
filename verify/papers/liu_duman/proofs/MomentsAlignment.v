(** How the rows of two confusable words line up.

    Rows are read as endless, with zeros after their end, so every jump has room. One walk joins the two words. If both
    sides of a jump fall short of a multiple of r by the same amount, then every row sees it with its sides divided by
    r and rounded up. *)

From Coq Require Import Arith Lia List Permutation.
From Burstcheck Require Import Definitions Balls Walks StepsPositions.
Import ListNotations.

Section Aligned.
  Variables U V : nat -> bool.

  Definition agree_along (i j len : nat) : Prop := forall k, k < len -> U (i + k) = V (j + k).

  (** From i in U and j in V on, the two agree except where they take the jumps of J. *)
  Fixpoint aligned (J : channel) (i j : nat) : Prop :=
    match J with
    | [] => forall k, U (i + k) = V (j + k)
    | (a, b) :: rest => exists len, agree_along i j len /\ aligned rest (i + len + a) (j + len + b)
    end.

  Lemma aligned_copy J i j : U i = V j -> aligned J (S i) (S j) -> aligned J i j.
  Proof.
    intros same. destruct J as [|[a b] J].
    - intros rest [|k]; [now rewrite !Nat.add_0_r|]. rewrite !Nat.add_succ_r. apply rest.
    - intros (len & agree & rest). exists (S len). rewrite !Nat.add_succ_r. split; [|exact rest].
      intros [|k] inside; [now rewrite !Nat.add_0_r|]. rewrite !Nat.add_succ_r. apply agree. lia.
  Qed.

  Lemma aligned_jump J a b i j : aligned J (i + a) (j + b) -> aligned ((a, b) :: J) i j.
  Proof. exists 0. rewrite !Nat.add_0_r. now split. Qed.
End Aligned.

Lemma bit_skipn a : forall x k, bit (skipn a x) k = bit x (a + k).
Proof. induction a as [|a IH]; intros [|c x] k; try reflexivity; [now destruct k|apply IH]. Qed.

Section RowJumps.
  Variable r : nat.
  Hypothesis positive : 1 <= r.

  Definition row_jump (jump : burst) : burst := (ceil_div (fst jump) r, ceil_div (snd jump) r).

  Definition keeps_rows (jump : burst) : Prop :=
    exists spare, fst (row_jump jump) * r = fst jump + spare /\ snd (row_jump jump) * r = snd jump + spare.

  (** From i on, U is every r-th symbol of x from [start] on. *)
  Definition samples (U : nat -> bool) (i start : nat) (x : word) : Prop :=
    forall k, U (i + k) = bit x (start + k * r).

  Lemma samples_skip U i start x a columns next :
    samples U i start x -> start + columns * r = a + next -> samples U (i + columns) next (skipn a x).
  Proof. intros sampled same k. rewrite <- Nat.add_assoc, sampled, bit_skipn. f_equal. lia. Qed.

  Lemma walk_aligns_samples U V J s (x y : word) :
    walk J s x y -> Forall keeps_rows J -> length x <= s + deleted_by J -> length y <= s + inserted_by J ->
    forall i j start, samples U i start x -> samples V j start y -> aligned U V (map row_jump J) i j.
  Proof.
    induction 1 as [J x y|J s c x y _ IH|J s a b x y _ IH]; intros kept.
    - revert x y. induction kept as [|[a b] J (spare & wide_x & wide_y) _ IH];
        intros x y short_x short_y i j start of_x of_y.
      + intros k. rewrite of_x, of_y. destruct x, y; easy.
      + apply aligned_jump, (IH (skipn a x) (skipn b y)) with (start := start + spare); [lengths..| |];
          (eapply samples_skip; [eassumption|simpl in *; lia]).
    - intros short_x%le_S_n short_y%le_S_n i j [|start] of_x of_y; [|now apply IH with (start := start)].
      apply aligned_copy; [now rewrite (plus_n_O i), (plus_n_O j), of_x, of_y|].
      rewrite <- (Nat.add_1_r i), <- (Nat.add_1_r j). apply IH with (start := r - 1); try assumption;
        [apply (samples_skip _ _ _ _ 1 _ _ of_x)|apply (samples_skip _ _ _ _ 1 _ _ of_y)]; lia.
    - apply Forall_cons_iff in kept as [(spare & wide_x & wide_y) kept]. intros short_x short_y i j start of_x of_y.
      apply aligned_jump, IH with (start := start + spare); [assumption|lengths..| |];
        (eapply samples_skip; [eassumption|simpl in *; lia]).
  Qed.

  (** Each row, with a zero before it, takes the rounded jumps in some order. *)
  Theorem confusable_rows_align M C (x y : word) U V start :
    Forall keeps_rows (jumps C) -> length x = length y -> confusable M C x y ->
    samples U 1 start x -> samples V 1 start y ->
    exists J, Permutation (map row_jump (jumps C)) J /\ aligned U V J 1 1.
  Proof.
    intros kept same confused%confusable_free of_x of_y.
    assert (fits : deleted_by C <= length x) by now destruct confused as (z & ?%ball_length & _).
    apply (confusable_walks C (length x)) in confused as (J & reordered & walked); try easy.
    exists (map row_jump J). split; [now apply Permutation_map|]. rewrite reordered in kept.
    apply totals_in_any_order in reordered. unfold jumps in *.
    apply (walk_aligns_samples U V _ _ _ _ walked kept) with (start := start); try assumption; lengths.
  Qed.
End RowJumps.
