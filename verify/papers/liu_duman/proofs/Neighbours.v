(** How many words one word can be confused with. *)

From Coq Require Import Arith List Lia Permutation.
From Burstcheck Require Import Definitions StatementsBounds StatementsCompression.
From Burstcheck Require Import Balls Walks Binomials Reach BallSizes.
Import ListNotations.

(** Bursts of two kinds, m and k of each, can come in C(m + k, m) orders. *)
Lemma orders_of_two_kinds (a b : burst) m k :
  exists L, length L <= choose (m + k) m /\ forall O, Permutation (repeat a m ++ repeat b k) O -> In O L.
Proof.
  revert k; induction m as [|m IHm]; intros k.
  { exists [repeat b k]; rewrite choose_none; split; auto. intros O ->%Permutation_sym%Permutation_repeat; left; auto. }
  induction k as [|k (with_b & ? & in_b)].
  { exists [repeat a (S m)]; rewrite Nat.add_0_r, choose_all, app_nil_r; split; auto.
    intros O ->%Permutation_sym%Permutation_repeat; left; auto. }
  destruct (IHm (S k)) as (with_a & ? & in_a).
  exists (map (cons a) with_a ++ map (cons b) with_b); split.
  - rewrite app_length, !map_length; cbn [plus choose]. rewrite Nat.add_succ_comm in *. apply Nat.add_le_mono; auto.
  - intros [|c O] same; [apply Permutation_length in same; easy|]. apply in_or_app.
    assert (first : In c (repeat a (S m) ++ repeat b (S k))) by (rewrite same; left; auto).
    apply in_app_or in first as [->%repeat_spec| ->%repeat_spec]; [left|right]; apply in_map.
    + apply in_a, (Permutation_cons_inv same).
    + apply in_b; symmetry; apply (Permutation_cons_app_inv _ _ (Permutation_sym same)).
Qed.

Definition order_count (m t1 t2 : nat) : nat := if t1 =? t2 then 1 else choose (2 * m) m.

Lemma orders_of_jumps m t1 t2 :
  exists L, length L <= order_count m t1 t2 /\ forall O, Permutation (jumps (bursts m t1 t2)) O -> In O L.
Proof.
  unfold jumps, order_count; rewrite inverse_bursts; unfold bursts; destruct (Nat.eqb_spec t1 t2) as [<-|_].
  - rewrite <- repeat_app; exists [repeat (t1, t1) (m + m)]; split; auto.
    intros O ->%Permutation_sym%Permutation_repeat; left; auto.
  - replace (2 * m) with (m + m) by lia; apply orders_of_two_kinds.
Qed.

Lemma any_order_of_jumps m t1 t2 O : Permutation (jumps (bursts m t1 t2)) O ->
  length O = 2 * m /\ deleted_by O = m * (t1 + t2) /\ inserted_by O = m * (t1 + t2)
  /\ spare O = m * (t1 - 1 + (t2 - 1)).
Proof.
  unfold jumps; intros same; destruct (totals_in_any_order _ _ same) as [<- <-]; repeat split; try lengths.
  - rewrite <- same, app_length, map_length; unfold bursts; rewrite repeat_length; lia.
  - unfold spare; rewrite <- same, inverse_bursts, map_app, list_sum_app.
    rewrite Nat.mul_add_distr_l, Nat.add_comm; f_equal; apply spare_bursts.
Qed.

(** [neighbour_count], in a form that also holds when t1 or t2 is 0. *)
Definition cover_count (q m t1 t2 n : nat) : nat :=
  order_count m t1 t2 * (q ^ (m * (t1 - 1 + (t2 - 1))) * volume q (n - m * (t1 + t2) + 2 * m) (2 * m)).

Lemma cover_count_positive q m t1 t2 n : 1 <= t1 -> 1 <= t2 -> cover_count q m t1 t2 n = neighbour_count q m t1 t2 n.
Proof.
  intros; unfold cover_count, neighbour_count, order_count.
  replace (t1 - 1 + (t2 - 1)) with (t1 + t2 - 2) by lia; apply Nat.mul_assoc.
Qed.

Lemma channel_eq (C D : channel) : {C = D} + {C <> D}.
Proof. repeat decide equality. Qed.

Section Neighbours.
  Context {A : Type} `{Alphabet A}.

  Lemma neighbours_covered M m t1 t2 n (x : list A) : m * (t1 + t2) <= n -> length x = n ->
    exists L, length L <= cover_count (size A) m t1 t2 n /\
              forall y, length y = n /\ (x = y \/ confusable M (bursts m t1 t2) x y) -> In y L.
  Proof.
    intros fits long; set (J := jumps (bursts m t1 t2)); set (k := n - m * (t1 + t2)).
    destruct (orders_of_jumps m t1 t2) as (Os & few & every_order).
    destruct (cover_union (fun O y => Permutation J O /\ length y = n /\ walk O k x y)
                (size A ^ (m * (t1 - 1 + (t2 - 1))) * volume (size A) (k + 2 * m) (2 * m)) Os) as (L & short & covers).
    { intros O _; destruct (in_dec channel_eq O (orders J)) as [same|other];
        rewrite in_orders in *; [|exists []; split; [simpl; lia|tauto]].
      apply any_order_of_jumps in same as (count & ? & ? & <-); exists (reach O k x); split.
      - rewrite <- count; apply reach_length; lia.
      - intros y (_ & ? & ?); apply reach_complete; auto; lia. }
    exists L; split; [rewrite short, few; auto|]. intros y [? near].
    assert (walks J k x y) as (O & ? & ?); [|eauto].
    destruct near as [<-|near%confusable_free]; [exists J; split; auto; apply walk_same; lia|].
    apply (confusable_walks _ n) in near; auto; [|lengths].
    destruct (any_order_of_jumps m t1 t2 _ (Permutation_refl _)) as (_ & total & _); rewrite total in near; auto.
  Qed.
End Neighbours.

Theorem neighbour_bound_proved : neighbour_bound.
Proof.
  intros A ? M m t1 t2 n x Y ? ? ? ? [? even] near; rewrite <- cover_count_positive by auto.
  destruct (neighbours_covered M m t1 t2 n x) as (L & <- & covers); auto.
  apply NoDup_incl_length; auto. intros y ?; auto.
Qed.

Theorem two_step_bound_proved : two_step_bound.
Proof.
  intros A ? M m t1 t2 n x Y ? ? ? <- [? _] near B R.
  destruct (cover_union (fun z y => y <> x /\ In z (ball Free (bursts m t1 t2) y)) (R - 1) (ball Free (bursts m t1 t2) x))
    as (L & short & covers).
  - intros z inside; exists (remove (list_eq_dec symbol_eq) x (ball Free (bursts m t2 t1) z)); split.
    + pose proof (ball_length _ _ _ _ inside). apply ball_reverse in inside; rewrite inverse_bursts in inside.
      apply (remove_length_lt (list_eq_dec symbol_eq)) in inside. rewrite ball_size_proved in inside by (auto; lengths).
      replace (length z) with (length x - m * t1 + m * t2) in inside by lengths. fold R in inside; lia.
    + intros y [? back%ball_reverse]; rewrite inverse_bursts in back; apply in_in_remove; auto.
  - rewrite ball_size_proved in short by auto; fold B in short; rewrite <- short.
    apply NoDup_incl_length; auto. intros y (? & (z & ? & ?)%confusable_free)%near; eauto.
Qed.
