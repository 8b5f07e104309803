(** A code to which no word can be added is large, because each codeword rules out few others. *)

From Coq Require Import Arith List Lia.
From Burstcheck Require Import Definitions StatementsBounds Balls Binomials Neighbours.
Import ListNotations.

Section Greedy.
  Context {A : Type} `{Alphabet A}.

  Lemma greedy_code M C n (W : list (list A)) : (forall w, In w W -> length w = n) ->
    exists X, code M C n X /\ forall y, In y W -> exists x, In x X /\ (x = y \/ confusable M C x y).
  Proof.
    induction W as [|w W IH]; intros even; [exists []; repeat split; easy || constructor|].
    destruct IH as (X & [[? even_X] apart] & covered); [auto using in_cons|].
    assert (Exists (fun x => x = w \/ confusable M C x w) X \/ Forall (fun x => x <> w /\ ~ confusable M C x w) X)
      as [near%Exists_exists|far].
    { clear; induction X as [|x X [|]]; auto.
      destruct (list_eq_dec symbol_eq x w), (confusable_dec M C x w); auto. }
    - exists X; repeat split; auto. intros y [<-|]; auto.
    - rewrite Forall_forall in far; exists (w :: X); repeat split.
      + constructor; auto. intros []%far; auto.
      + intros x [<-|]; auto using in_eq.
      + intros x y [<-|in_x] [<-|in_y]; auto; intros _.
        * intros ?%confusable_sym; apply (far y); auto.
        * apply far; auto.
      + intros y [<-|(x & ? & ?)%covered]; [exists w|exists x]; simpl; auto.
  Qed.

  Lemma large_code M m t1 t2 n : exists X : list (list A), code M (bursts m t1 t2) n X /\ 1 <= length X /\
    (m * (t1 + t2) <= n -> size A ^ n <= length X * cover_count (size A) m t1 t2 n).
  Proof.
    destruct (greedy_code M (bursts m t1 t2) n (words n)) as (X & corrects & covered); [apply in_words|].
    exists X; split; [auto|split].
    - destruct (some_word n) as (w & (x & ? & _)%in_words%covered), X; [easy|simpl; lia].
    - intros; destruct (cover_union (fun x y => length y = n /\ (x = y \/ confusable M (bursts m t1 t2) x y))
                          (cover_count (size A) m t1 t2 n) X) as (L & <- & covers).
      + intros; apply neighbours_covered, corrects; auto.
      + rewrite <- words_length; apply NoDup_incl_length; [apply NoDup_words|].
        intros y inside; destruct (covered y inside) as (x & ? & ?). apply in_words in inside; eauto.
  Qed.
End Greedy.

Theorem sharp_lower_bound_proved : sharp_lower_bound.
Proof.
  intros A ? M m t1 t2 n ? ? ?; rewrite <- cover_count_positive by auto.
  destruct (large_code M m t1 t2 n) as (X & ? & _ & ?); eauto.
Qed.

(** ** The printed bound is weaker, or asks for one word *)

Lemma order_count_two a b : order_count 2 a b <= 6.
Proof. unfold order_count; destruct (a =? b); simpl; lia. Qed.

Lemma volume_under_pairs k : 6 * volume 2 (k + 4) 4 <= 4 * (choose (k + 4) 2 * choose (k + 5) 2).
Proof.
  pose proof (binary_volume_four k); pose proof (f_equal2 mult (choose_two (k + 3)) (choose_two (k + 4))).
  rewrite <- !(Nat.add_assoc k) in *; cbn [plus] in *; lia.
Qed.

Lemma volume_under_fewer_pairs k : 6 <= k -> 6 * volume 2 (k + 4) 4 <= 4 * (choose (k + 2) 2 * choose (k + 1) 2).
Proof.
  intros; pose proof (binary_volume_four k) as volume_k.
  pose proof (f_equal2 mult (choose_two (k + 1)) (choose_two k)) as pairs.
  rewrite <- !(Nat.add_assoc k) in *; cbn [plus] in *.
  assert (k * k * k * k + 14 * k * k * k + 83 * k * k + 262 * k + 384 <= 4 * ((k + 2) * (k + 1) * ((k + 1) * k))); [|lia].
  replace k with (k - 6 + 6) by lia; generalize (k - 6); clear; lia.
Qed.

(** The factor for the orders of the jumps is at most 6, and then a power of 4 is to spare. *)
Lemma cover_count_under a b n pairs :
  6 * volume 2 (n - 2 * (a + b) + 4) 4 <= 4 * pairs -> cover_count 2 2 a b n <= 2 ^ (2 * (a + b)) * pairs.
Proof.
  intros under; unfold cover_count; change (2 * 2) with 4. set (V := volume _ _ _) in *.
  destruct (Nat.eq_dec (a + b) 0).
  - replace a with 0 by lia; replace b with 0 by lia; simpl; lia.
  - rewrite order_count_two. transitivity (2 ^ (2 * (a - 1 + (b - 1)) + 2) * pairs).
    + rewrite Nat.pow_add_r; change (2 ^ 2) with 4; generalize (2 ^ (2 * (a - 1 + (b - 1)))); intros; nia.
    + apply Nat.mul_le_mono_r, Nat.pow_le_mono_r; lia.
Qed.

Lemma gamma_suffices a b n : 2 * a < n ->
  2 ^ n <= gamma a b n \/ (2 * (a + b) <= n /\ cover_count 2 2 a b n <= gamma a b n).
Proof.
  intros; unfold gamma; rewrite <- Nat.mul_assoc.
  destruct (le_lt_dec (2 * (a + b)) n).
  2: { left; rewrite <- !choose_positive, !Nat.mul_1_r by lia; apply Nat.pow_le_mono_r; lia. }
  destruct b as [|b].
  - rewrite Nat.mul_0_r, !Nat.add_0_r in *. destruct (le_lt_dec 6 (n - 2 * a)); [right; split; auto|left].
    + rewrite <- (Nat.add_0_r a) at 2; apply cover_count_under; rewrite Nat.add_0_r; apply volume_under_fewer_pairs; auto.
    + replace n with (2 * a + (n - 2 * a)) at 1 by lia; rewrite Nat.pow_add_r; apply Nat.mul_le_mono_l.
      destruct (n - 2 * a) as [|[|[|[|[|[|]]]]]] eqn:rest; try lia; apply Nat.leb_le; reflexivity.
  - right; split; auto; apply cover_count_under; rewrite volume_under_pairs.
    apply Nat.mul_le_mono_l, Nat.mul_le_mono; apply choose_monotone; lia.
Qed.

Lemma cover_count_sym q m a b n : cover_count q m a b n = cover_count q m b a n.
Proof. unfold cover_count, order_count; rewrite Nat.eqb_sym, (Nat.add_comm a), (Nat.add_comm (a - 1)); auto. Qed.

Theorem printed_lower_bound_proved : printed_lower_bound.
Proof.
  intros M t1 t2 n ?.
  destruct (large_code M 2 t1 t2 n) as (X & ? & one & many); exists X; split; auto.
  change (size bool) with 2 in many; rewrite <- Nat.mul_min_distr_l; apply Nat.min_glb.
  - destruct (gamma_suffices t1 t2 n) as [|[? <-]]; [lia|rewrite <- one; lia|auto].
  - destruct (gamma_suffices t2 t1 n) as [|[? <-]]; [lia|rewrite <- one; lia|rewrite cover_count_sym; apply many; lia].
Qed.
