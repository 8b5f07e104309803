(** The exact size of a ball, in each model. *)

From Coq Require Import Arith Bool FinFun List Lia Permutation.
From Burstcheck Require Import Definitions StatementsBounds StatementsEquivalence Balls Walks Binomials Reach.
Import ListNotations.

Section Sizes.
  Context {A : Type} `{Alphabet A}.
  Notation q := (size A).

  Lemma free_ball_size m t1 t2 s (x : list A) : 1 <= t2 -> length x = s + m * t1 ->
    length (ball Free (bursts m t1 t2) x) = q ^ (m * (t2 - 1)) * volume q (s + m) m.
  Proof.
    intros; assert (all_write (bursts m t1 t2)) by (apply Forall_forall; intros ? ->%repeat_spec; auto).
    rewrite (same_length _ (reach (bursts m t1 t2) s x)); auto using NoDup_ball, NoDup_reach.
    - destruct (reach_length (bursts m t1 t2) s x) as [_ ->]; auto; [lengths|].
      rewrite spare_bursts; unfold bursts; rewrite repeat_length; auto.
    - intros z; rewrite (ball_walks _ s) by lengths; split.
      + intros (? & O & ->%Permutation_sym%Permutation_repeat & ?); apply reach_complete; auto; lengths.
      + intros []%reach_sound; split; auto. exists (bursts m t1 t2); auto.
  Qed.

  (** Where each burst begins with a mismatch, the received word fixes the positions. *)
  Section Constrained.
    Variables (M : model) (t1 t2 c : nat).
    Hypothesis constrained : M <> Free.
    Hypothesis deletes : 1 <= t1.
    Hypothesis inserts : 1 <= t2.
    Hypothesis choices : forall d : list A, length d = t1 -> length (filter (allowed M d) (words t2)) = c.

    Lemma turns_first m a (x z : list A) : t1 <= length (a :: x) ->
      turns M (bursts (S m) t1 t2) (a :: x) z <->
      (exists z', z = a :: z' /\ turns M (bursts (S m) t1 t2) x z') \/
      (exists i z', z = i ++ z' /\ In i (filter (allowed M (firstn t1 (a :: x))) (words t2))
                    /\ turns M (bursts m t1 t2) (skipn t1 (a :: x)) z').
    Proof.
      intros; split.
      - intros ([|b p] & d & i & rest & z' & split & -> & ? & ? & ? & ?)%turns_inv; [right|left].
        + rewrite split; simpl; rewrite firstn_prefix, skipn_prefix by auto.
          exists i, z'; rewrite filter_In, in_words; auto.
        + injection split as -> ->. exists (p ++ i ++ z'); split; auto. constructor; auto.
      - intros [(z' & -> & ?)|(i & z' & -> & [?%in_words ?]%filter_In & ?)]; [apply turns_copy; auto|].
        rewrite <- (firstn_skipn t1 (a :: x)). apply (turns_cons M t1 t2 _ []); auto using firstn_length_le.
    Qed.

    Lemma constrained_outcomes m s (x : list A) : length x = s + m * t1 ->
      exists L, NoDup L /\ length L = c ^ m * choose (s + m) m /\ forall z, In z L <-> turns M (bursts m t1 t2) x z.
    Proof.
      revert s x; induction m as [|m IHm]; intros s x.
      { exists [x]; rewrite choose_none; repeat split; [repeat constructor; auto|intros [<-|[]]; constructor|].
        inversion 1; simpl; auto. }
      revert s; induction x as [|a x IHx]; intros s long; [exfalso; lengths|].
      destruct (IHm s (skipn t1 (a :: x))) as (tails & ? & count_tails & in_tails); [lengths|].
      assert (exists L, NoDup L /\ length L = c ^ S m * choose (s + m) (S m)
                        /\ forall z, In z L <-> turns M (bursts (S m) t1 t2) x z) as (later & ? & count_later & in_later).
      { destruct s as [|s]; [|rewrite Nat.add_succ_comm; apply IHx; lengths].
        exists []; rewrite choose_too_many by auto; repeat split; [constructor|simpl; lia|easy|].
        intros []%turns_length; exfalso; lengths. }
      exists (map (cons a) later ++ joins (filter (allowed M (firstn t1 (a :: x))) (words t2)) tails); split; [|split].
      - apply NoDup_app; [apply (NoDup_prefixed [a]); auto| |].
        + apply (NoDup_joins t2); auto using NoDup_filter, NoDup_words. intros u [?%in_words _]%filter_In; auto.
        + intros z (z' & <- & _)%in_map_iff ([|b u] & v & same & [?%in_words may]%filter_In & _)%in_joins;
            [simpl in *; lia|].
          injection same as <- _. clear - may deletes constrained.
          destruct t1; [lia|]. destruct M; simpl in may; destruct (symbol_eq a a); easy.
      - rewrite app_length, map_length, joins_length, count_later, count_tails, choices by lengths.
        rewrite Nat.add_succ_r; cbn [choose Nat.pow]; ring.
      - intros z; rewrite turns_first, in_app_iff, in_map_iff, in_joins by lengths.
        setoid_rewrite in_later; setoid_rewrite in_tails. split; (intros [(z' & ? & ?)|]; eauto).
    Qed.

    Lemma constrained_ball_size m s (x : list A) : length x = s + m * t1 ->
      length (ball M (bursts m t1 t2) x) = c ^ m * choose (s + m) m.
    Proof.
      intros (L & ? & <- & in_L)%constrained_outcomes; apply same_length; auto using NoDup_ball.
      intros z; rewrite in_L; apply in_ball_bursts.
    Qed.
  End Constrained.

  Lemma count_end_differently a (d p : list A) n :
    length (filter (fun w => start_differently (a :: d) (rev w ++ p)) (words (S n))) = (q - 1) * q ^ n.
  Proof.
    rewrite <- (count_start_differently a d), <- (map_length (@rev A)).
    apply same_length; [apply Injective_map_NoDup|..]; auto using NoDup_filter, NoDup_words.
    { intros u v same; rewrite <- (rev_involutive u), same; apply rev_involutive. }
    intros w; rewrite in_map_iff; setoid_rewrite filter_In; setoid_rewrite in_words; split.
    - intros (v & <- & long & ?); rewrite <- rev_length in long. destruct (rev v); easy.
    - intros []; exists (rev w); rewrite rev_involutive, rev_length. destruct w; easy.
  Qed.

  Lemma strict_choices (d : list A) t2 : 1 <= length d -> 2 <= t2 ->
    length (filter (allowed Strict d) (words t2)) = (q - 1) ^ 2 * q ^ (t2 - 2).
  Proof.
    intros long ?; destruct t2 as [|[|n]]; try lia; cbn [minus]; rewrite Nat.sub_0_r, Nat.pow_2_r, <- Nat.mul_assoc.
    unfold allowed; destruct (rev d) as [|z back] eqn:reversed; [rewrite <- rev_length, reversed in long; easy|].
    destruct d as [|a d]; [easy|]. apply (count_other_starts _ a).
    - intros; simpl; destruct (symbol_eq a a); easy.
    - intros b ?; rewrite <- (count_end_differently z back [b]); f_equal; apply filter_ext; intros w.
      rewrite (proj2 (start_differently_cons a b d w)); auto.
  Qed.

  Lemma substitution_choices (d : list A) : length d = 1 -> length (filter (allowed Strict d) (words 1)) = q - 1.
  Proof.
    destruct d as [|a [|]]; try easy; intros _. rewrite <- (Nat.mul_1_r (q - 1)).
    apply (count_other_starts _ a); intros b; simpl; [destruct (symbol_eq a a)|destruct (symbol_eq a b)]; easy.
  Qed.
End Sizes.

Theorem ball_size_proved : ball_size.
Proof.
  intros A ? M m t1 t2 x range ?; destruct M; simpl in range; unfold exact_ball.
  - apply free_ball_size; lia.
  - apply constrained_ball_size; try easy; try lia. intros d ?; destruct range as [[]|[-> ->]].
    + rewrite Nat.min_l by auto; apply strict_choices; lia.
    + rewrite substitution_choices by auto; simpl; lia.
  - apply constrained_ball_size; try easy; try lia. intros [|a d] ?; [simpl in *; lia|].
    replace t2 with (S (t2 - 1)) at 1 by lia; apply count_start_differently.
Qed.
