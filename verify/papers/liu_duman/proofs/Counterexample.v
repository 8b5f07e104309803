(** Under Definition 1, two bursts (t1, t2) keep 00...0 apart from 1...10...0, and their inverses do not. *)

From Coq Require Import Arith Bool List Lia Permutation.
From Burstcheck Require Import Definitions StatementsEquivalence Balls BallSizes.
Import ListNotations.

Lemma bit_after u x p : bit (u ++ x) (length u + p) = bit x p.
Proof. apply app_nth2_plus. Qed.

Lemma bit_zeros n p : bit (repeat false n) p = false.
Proof. apply nth_repeat. Qed.

Lemma bit_ones k n p : bit (repeat true k ++ repeat false n) p = (p <? k).
Proof. revert p; induction k; intros p; [apply bit_zeros|destruct p; [auto|apply IHk]]. Qed.

Lemma first_bits_differ d i x z : 1 <= length d -> 1 <= length i ->
  start_differently d i = true -> bit (i ++ z) 0 = negb (bit (d ++ x) 0).
Proof. destruct d as [|[]], i as [|[]]; easy. Qed.

Lemma last_bit u x : 1 <= length u -> bit (u ++ x) (length u - 1) = bit (rev u ++ []) 0.
Proof. intros; unfold bit; rewrite app_nil_r, rev_nth, app_nth1 by lia; auto. Qed.

(** What the first burst, at position i, says about each symbol. *)
Lemma first_burst a b C x z : 1 <= a -> 1 <= b -> turns Strict ((a, b) :: C) x z ->
  exists i x' z', turns Strict C x' z' /\ (forall p, p < i -> bit z p = bit x p)
    /\ bit z i = negb (bit x i) /\ bit z (i + (b - 1)) = negb (bit x (i + (a - 1)))
    /\ (forall p, bit x' p = bit x (i + (a + p))) /\ (forall p, bit z' p = bit z (i + (b + p))).
Proof.
  intros ? ? (u & d & i & x' & z' & -> & -> & <- & <- & [starts ends]%andb_prop & ?)%turns_inv.
  exists (length u), x', z'; repeat split; auto; intros; rewrite ?bit_after; auto.
  - unfold bit; rewrite !app_nth1; auto.
  - rewrite (plus_n_O (length u)), !bit_after; apply first_bits_differ; auto.
  - rewrite !last_bit by auto; apply first_bits_differ; rewrite ?rev_length; auto.
Qed.

(** If x is 0 from position a on, the second burst, at j, writes the last 1 of z. *)
Lemma two_bursts a b x z : 1 <= a -> 1 <= b -> (forall p, a <= p -> bit x p = false) ->
  turns Strict (bursts 2 a b) x z ->
  exists i j, i + b <= j /\ (forall p, p < i -> bit z p = bit x p)
    /\ bit z i = negb (bit x i) /\ bit z (i + (b - 1)) = negb (bit x (i + (a - 1)))
    /\ bit z (j + (b - 1)) = true /\ (forall p, bit z p = true -> p < i + b \/ j <= p < j + b).
Proof.
  intros ? ? zeros (i & x' & z' & second & ? & ? & ? & in_x & in_z)%first_burst; auto.
  apply first_burst in second as (k & x'' & z'' & rest & between & _ & ends & after_x & after_z); auto.
  assert (x'' = z'') as <- by (inversion rest; auto).
  assert (zeros' : forall p, bit x' p = false) by (intros; rewrite in_x; apply zeros; lia).
  exists i, (i + (b + k)); repeat split; auto; [lia| |].
  - rewrite zeros', in_z, !Nat.add_assoc in *; auto.
  - intros p one; destruct (le_lt_dec (i + b) p); [right|auto].
    replace p with (i + (b + (p - i - b))) in one by lia; rewrite <- in_z in one.
    destruct (le_lt_dec k (p - i - b)); [|rewrite between, zeros' in one; easy].
    destruct (le_lt_dec (k + b) (p - i - b)); [|lia].
    replace (p - i - b) with (k + (b + (p - i - b - k - b))) in one by lia.
    rewrite <- after_z, after_x, zeros' in one; easy.
Qed.

Lemma kept_apart t1 t2 n r : 2 <= t2 < t1 ->
  ~ confusable Strict (bursts 2 t1 t2) (repeat false n) (repeat true (t2 + 1) ++ repeat false r).
Proof.
  intros ? (z & from_x%in_ball_bursts & from_y%in_ball_bursts).
  apply two_bursts in from_x as (i & j & ? & before_i & start_i & end_i & last_j & ones_x); auto using bit_zeros; try lia.
  apply two_bursts in from_y as (k & l & ? & before_k & start_k & end_k & last_l & ones_y); try lia.
  2: { intros; rewrite bit_ones; apply Nat.ltb_ge; lia. }
  rewrite bit_zeros, bit_ones in *.
  (* Both second bursts end at the last 1 of z, so they are at the same place. *)
  apply ones_y in last_j; apply ones_x in last_l; apply ones_y in end_i.
  destruct k as [|k].
  - (* z begins with 0, so the first burst on x is at a later position, and writes a 1 too far right. *)
    destruct i; [|lia]. rewrite start_i, (proj2 (Nat.ltb_lt _ _)) in start_k by lia; easy.
  - (* z begins with 1, so the first burst on x is at 0, and the first burst on y writes a 1 too far right. *)
    rewrite (proj2 (Nat.ltb_ge _ _)) in end_k by lia; apply ones_x in end_k.
    destruct i; [lia|]. specialize (before_k 0).
    rewrite before_i, bit_zeros, bit_ones, (proj2 (Nat.ltb_lt _ _)) in before_k by lia; lia.
Qed.

Lemma strict_outcome C (x : list bool) : Forall (fun b => 1 <= fst b /\ 2 <= snd b) C -> deleted_by C <= length x ->
  exists z, turns Strict C x z.
Proof.
  intros long; revert x; induction long as [|[a b] C [? ?] _ IH]; intros x ?; [exists x; constructor|].
  cbn [fst snd] in *. destruct (split_at a x) as (d & rest & -> & ?); [lengths|]. destruct (IH rest) as (z & ?); [lengths|].
  assert (count := strict_choices d b ltac:(lia) ltac:(lia)); change (size bool) with 2 in count.
  destruct (filter _ _) as [|i others] eqn:choices; [pose proof (Nat.pow_nonzero 2 (b - 2)); simpl in count; lia|].
  assert (chosen := in_eq i others); rewrite <- choices, filter_In, in_words in chosen.
  exists (i ++ z); apply (turns_cons Strict a b C []); tauto.
Qed.

Lemma overwrites_run c k middle : 1 <= k -> allowed Strict (repeat c k) (negb c :: middle ++ [negb c]) = true.
Proof.
  destruct k; [easy|intros _]. unfold allowed; rewrite app_comm_cons, rev_unit.
  cbn [repeat]; rewrite repeat_cons at 2; rewrite rev_unit; destruct c; auto.
Qed.

(** One burst (t2, t1) takes both words to 101...10 and zeros, and the other burst treats those zeros alike. *)
Lemma brought_together t1 t2 b r : 2 <= t2 < t1 -> 1 <= fst b <= r -> 2 <= snd b ->
  exists z, turns Strict [(t2, t1); b] (repeat false (t2 + S r)) z
            /\ turns Strict [(t2, t1); b] (repeat true (t2 + 1) ++ repeat false r) z.
Proof.
  intros; destruct (strict_outcome [b] (repeat false r)) as (tail & ?); [constructor; easy|destruct b; simpl fst in *; lengths|].
  set (ones := repeat true (t1 - 3)); assert (length ones = t1 - 3) by apply repeat_length.
  exists ((true :: (false :: ones) ++ [true]) ++ false :: tail); split.
  - rewrite repeat_app; apply (turns_cons Strict t2 t1 _ [] _ (true :: (false :: ones) ++ [true])); try (cbn [length app]; lengths).
    + apply (overwrites_run false); lia.
    + apply turns_copy; auto.
  - replace (_ ++ false :: tail) with ([true] ++ (false :: (ones ++ [true]) ++ [false]) ++ tail)
      by (simpl; rewrite <- !app_assoc; auto).
    rewrite Nat.add_1_r; apply (turns_cons Strict t2 t1 _ [true]); auto; try (cbn [length app]; lengths).
    apply (overwrites_run true); lia.
Qed.

Theorem strict_equivalence_fails_proved : strict_equivalence_fails.
Proof.
  intros t1 t2 n ? ?; cbv zeta.
  set (x := repeat false n); set (y := repeat true (t2 + 1) ++ _).
  assert (different : x <> y).
  { intros same%(f_equal (fun w => bit w 0)); unfold x, y in same; rewrite bit_zeros, bit_ones, Nat.add_1_r in same; easy. }
  assert (apart : ~ confusable Strict (bursts 2 t1 t2) x y) by (apply kept_apart; auto).
  repeat split.
  - repeat constructor; simpl; intuition.
  - intros w [<-|[<-|[]]]; unfold x, y; lengths.
  - intros u v [<-|[<-|[]]] [<-|[<-|[]]]; auto using confusable_sym.
  - intros D listed [_ corrects]; apply (corrects x y); simpl; auto.
    assert (exists b, Permutation D [(t2, t1); b] /\ 1 <= fst b <= t1 /\ 2 <= snd b) as (b & ? & ? & ?).
    { destruct listed as [<-|[<-|[]]]; [exists (t2, t1)|exists (t1, t2)]; simpl; repeat split; auto using perm_swap; lia. }
    destruct (brought_together t1 t2 b (n - t2 - 1)) as (z & from_x & ?); try lia.
    replace (t2 + S (n - t2 - 1)) with n in from_x by lia. exists z; split; apply in_ball; eauto.
  - intros C w listed ? empty; destruct (strict_outcome C w) as (z & ?).
    + destruct listed as [<-|[<-|[<-|[]]]]; repeat apply Forall_cons; auto; simpl; lia.
    + destruct listed as [<-|[<-|[<-|[]]]]; lengths.
    + apply (in_nil (a := z)); rewrite <- empty; apply in_ball; eauto.
Qed.
