(** The printed bounds on the number of rivals hold for strict and for leading bursts.

    A rival of x is reached by one step into the ball of x and one step back. The step back is a burst of the same
    model with its two lengths exchanged, so the product of two ball sizes bounds the rivals. *)

From Coq Require Import Arith Bool List Lia.
From Burstcheck Require Import Definitions StatementsBounds StatementsCompression Balls Binomials BallSizes.
Import ListNotations.

Section Models.
  Context {A : Type} `{Alphabet A}.

  Lemma allowed_exchanged M (d i : list A) : allowed M d i = allowed M i d.
  Proof.
    assert (exchange : forall u v : list A, start_differently u v = start_differently v u).
    { intros [|a u] [|b v]; simpl; auto. destruct (symbol_eq a b), (symbol_eq b a); congruence. }
    destruct M; simpl; rewrite ?(exchange d), ?(exchange (rev d)); auto.
  Qed.

  (** The inverse bursts of the same model undo the channel. *)
  Lemma ball_back M m t1 t2 (x z : list A) : In z (ball M (bursts m t1 t2) x) -> In x (ball M (bursts m t2 t1) z).
  Proof.
    rewrite !in_ball_bursts, <- (inverse_bursts m t1 t2).
    induction 1; constructor; auto. rewrite allowed_exchanged; auto.
  Qed.

  Lemma strict_ball_within_leading C (x : list A) : length (ball Strict C x) <= length (ball Leading C x).
  Proof.
    apply NoDup_incl_length; [apply NoDup_ball|]. intros z; rewrite !in_ball.
    intros (O & same & turned); exists O; split; auto.
    clear same; induction turned as [|? ? ? ? ? ? ? ? ? ? [? _]%andb_prop]; constructor; auto.
  Qed.
End Models.

(** Only the balls of the step back need to have one size. *)
Lemma rivals_in_two_steps M m t1 t2 n B N : even_balls M t2 t1 ->
  (forall x : word, length x = n -> length (ball M (bursts m t1 t2) x) <= B) ->
  B * exact_ball M 2 m t2 t1 (n - m * t1 + m * t2) <= N -> rivals_at_most M (bursts m t1 t2) n N.
Proof.
  intros even forward product x Y distinct near; rewrite <- product; set (R := exact_ball _ _ _ _ _ _).
  destruct (Nat.eq_dec (length x) n) as [long|].
  2: { destruct Y as [|y]; [apply Nat.le_0_l|destruct (near y); simpl; tauto]. }
  destruct (cover_union (fun z y => In z (ball M (bursts m t1 t2) y)) R (ball M (bursts m t1 t2) x))
    as (L & short & covers).
  - intros z ?%ball_length; exists (ball M (bursts m t2 t1) z); split; [|intros y; apply ball_back].
    rewrite ball_size_proved by (auto; lengths). replace (length z) with (n - m * t1 + m * t2) by lengths; auto.
  - rewrite <- (forward x long), <- short. apply NoDup_incl_length; auto.
    intros y (_ & _ & _ & z & ? & ?)%near; eauto.
Qed.

Lemma leading_pair_size t1 t2 n : exact_ball Leading 2 2 t1 t2 n = 2 ^ ((t2 - 1) * 2) * choose (n - 2 * t1 + 2) 2.
Proof. unfold exact_ball; change (2 - 1) with 1; rewrite Nat.mul_1_l, Nat.pow_mul_r; auto. Qed.

Lemma strict_pair_size t1 t2 n : exact_ball Strict 2 2 t1 t2 n = 2 ^ ((t2 - 2) * 2) * choose (n - 2 * t1 + 2) 2.
Proof. unfold exact_ball; change (2 - 1) with 1; rewrite Nat.pow_1_l, Nat.mul_1_l, Nat.pow_mul_r; auto. Qed.

(** Strict balls differ in size when t2 = 1, but the formula still bounds them. *)
Lemma strict_pair_bound t1 t2 (x : word) : 1 <= t1 -> 1 <= t2 -> 2 * t1 <= length x ->
  length (ball Strict (bursts 2 t1 t2) x) <= exact_ball Strict 2 2 t1 t2 (length x).
Proof.
  intros; destruct (Nat.eq_dec t2 1) as [->|].
  - rewrite strict_ball_within_leading, ball_size_proved by (simpl; auto); reflexivity.
  - rewrite ball_size_proved by (simpl; lia); reflexivity.
Qed.

Lemma two_pairs_under_fourth_power a b n : a <= n -> b <= n -> 4 * choose a 2 * choose b 2 <= n ^ 4.
Proof.
  intros; rewrite (choose_monotone a n), (choose_monotone b n) by auto.
  assert (half : 2 * choose n 2 <= n * n).
  { destruct n as [|k]; auto. rewrite <- (Nat.add_1_r k), choose_two; lia. }
  pose proof (Nat.mul_le_mono _ _ _ _ half half); cbn [Nat.pow]; lia.
Qed.

Theorem printed_word_bound_proved : printed_word_bound.
Proof.
  intros t1 t2 n [? ?] ?; unfold printed_word_rivals; split.
  - apply rivals_in_two_steps with (B := exact_ball Strict 2 2 t1 t2 n);
      [simpl; lia|intros w <-; apply strict_pair_bound; lia|].
    replace (if t2 =? 1 then _ else _) with ((t2 - 2) * 2 + (t1 - 2) * 2) by (destruct (Nat.eqb_spec t2 1); lia).
    rewrite !strict_pair_size, Nat.add_sub, Nat.pow_add_r.
    rewrite <- (choose_monotone (n - 2 * t1 + 2) (n - 2 * t1 + 2 * t2 + 1)) by lia. apply Nat.eq_le_incl; ring.
  - apply Nat.mul_le_mono; [|apply Nat.pow_le_mono_r; destruct (t2 =? 1); lia].
    rewrite <- (two_pairs_under_fourth_power (n - 2 * t1 + 2) (n - 2 * t1 + 2 * t2 + 1)); lia.
Qed.

Theorem printed_row_bound_proved : printed_row_bound.
Proof.
  intros t n ? ?; unfold printed_row_rivals; split.
  - apply rivals_in_two_steps with (B := exact_ball Leading 2 2 (t + 1) t n);
      [simpl; lia|intros w <-; rewrite ball_size_proved by (simpl; lia); reflexivity|].
    rewrite !leading_pair_size, !Nat.add_sub. replace (n - 2 * (t + 1) + 2) with (n - 2 * t) by lia.
    replace (t * 2) with (2 + (t - 1) * 2) by lia.
    replace (4 * (t - 1)) with ((t - 1) * 2 + (t - 1) * 2) by lia.
    rewrite <- (choose_monotone (n - 2 * t) (n - 2 * t + 1)), !Nat.pow_add_r by lia.
    change (2 ^ 2) with 4; apply Nat.eq_le_incl; ring.
  - apply Nat.mul_le_mono_r, two_pairs_under_fourth_power; lia.
Qed.
