(** Lemma 1: at least half of all words are regular.

    Cut the first 2 h symbols of a window into h pairs, where h = w / 2. If the window lacks bb, each pair has
    only three values. So at most 2 n (3/4)^h of all words are not regular, by a union bound over b and the window.
    If there is a window at all, then w^7 <= n^7 <= 2^w. That forces h >= 17, and then the share is at most 1/2. *)

From Coq Require Import Arith Bool List Lia NArith.
From Burstcheck Require Import Definitions StatementsRegular Words.
Import ListNotations.

(** * The arithmetic, in binary numbers *)

Section Arithmetic.
  Local Open Scope N_scope.

  Lemma window_is_wide w : 7 <= w -> w ^ 7 <= 2 ^ w -> 34 <= w.
  Proof.
    intros seven fits.
    assert (step : forall a b, a <= w -> 2 ^ b <= a ^ 7 -> b <= w).
    { intros a b below reaches. apply (N.pow_le_mono_r_iff 2); [reflexivity|].
      rewrite reaches, <- fits. now apply N.pow_le_mono_l. }
    refine (step 29 34 (step 19 29 (step 7 19 seven _) _) _); vm_compute; discriminate.
  Qed.

  Lemma seventh_powers h : 17 <= h -> 2 * 4 ^ 7 * (3 ^ 7) ^ h <= (4 ^ 6) ^ h.
  Proof.
    intros large. replace h with (17 + (h - 17)) by lia. rewrite !N.pow_add_r, N.mul_assoc.
    simple apply N.mul_le_mono; [|simple apply N.pow_le_mono_l]; vm_compute; discriminate.
  Qed.

  Lemma union_bound_is_small n w h : 7 <= w <= n -> w <= 2 * h + 1 -> n ^ 7 <= 2 ^ w -> 4 * n * 3 ^ h <= 4 ^ h.
  Proof.
    intros [seven inside] half fits.
    assert (wide : 34 <= w) by (apply window_is_wide; [|rewrite <- fits; apply N.pow_le_mono_l]; assumption).
    assert (short : n ^ 7 <= 2 * 4 ^ h).
    { change 4 with (2 ^ 2). rewrite fits, <- N.pow_mul_r, <- N.pow_succ_r'. apply N.pow_le_mono_r; lia. }
    assert (swap : forall a k, (a ^ h) ^ k = (a ^ k) ^ h) by (intros; now rewrite <- !N.pow_mul_r, N.mul_comm).
    apply (N.pow_le_mono_l_iff _ _ 7); [discriminate|]. rewrite !N.pow_mul_l, !swap.
    transitivity (4 ^ 7 * (2 * 4 ^ h) * (3 ^ 7) ^ h); [now apply N.mul_le_mono_r, N.mul_le_mono_l|].
    replace ((4 ^ 7) ^ h) with (4 ^ h * (4 ^ 6) ^ h) by now rewrite <- N.pow_mul_l.
    rewrite <- (N.mul_le_mono_l _ _ (4 ^ h) (seventh_powers h ltac:(lia))). apply N.eq_le_incl. ring.
  Qed.
End Arithmetic.

Lemma paper_window_suffices n w : paper_window n <= w -> w <= n -> 4 * n * 3 ^ (w / 2) <= 4 ^ (w / 2).
Proof.
  intros [seven fits]%Nat.max_lub_iff inside.
  apply Nat.log2_up_le_pow2 in fits; [|apply Nat.neq_0_lt_0, Nat.pow_nonzero; lia].
  assert (binary : forall a b, a <= b <-> (N.of_nat a <= N.of_nat b)%N) by lia.
  apply binary in fits. apply binary. rewrite !Nat2N.inj_mul, !Nat2N.inj_pow in *.
  pose proof (Nat.mul_succ_div_gt w 2).
  apply (union_bound_is_small _ (N.of_nat w)); [clear fits; lia..|exact fits].
Qed.

(** * A list that holds every word that is not regular *)

(** The words made of h pairs other than bb, and then any [rest] symbols. *)
Fixpoint lacking_pair (b : bool) (h rest : nat) : list word :=
  match h with
  | 0 => words rest
  | S h' => joins [[b; negb b]; [negb b; b]; [negb b; negb b]] (lacking_pair b h' rest)
  end.

Lemma lacking_pair_count b h rest : length (lacking_pair b h rest) = 3 ^ h * 2 ^ rest.
Proof.
  induction h as [|h IH]; cbn [lacking_pair Nat.pow]; unfold word in *.
  - now rewrite words_length, Nat.mul_1_l.
  - now rewrite joins_length, IH, Nat.mul_assoc.
Qed.

Lemma pair_or_lacking b h rest x : length x = 2 * h + rest ->
  (exists k, k + 2 <= 2 * h /\ bit x k = b /\ bit x (k + 1) = b) \/ In x (lacking_pair b h rest).
Proof.
  revert x; induction h as [|h IH]; intros x sized; [right; now apply in_words|].
  destruct x as [|c [|d x]]; cbn [length] in sized; try lia.
  destruct (IH x) as [(k & ? & found)|lacks]; [lia|left; exists (2 + k); split; [lia|exact found]|].
  assert (first : c = b /\ d = b \/ In [c; d] [[b; negb b]; [negb b; b]; [negb b; negb b]])
    by (destruct b, c, d; simpl; auto).
  destruct first; [left; exists 0; split; [lia|assumption]|].
  right. apply in_joins. now exists [c; d], x.
Qed.

Definition maybe_irregular (n w : nat) : list word :=
  flat_map (fun b => flat_map (fun i => joins (words i) (lacking_pair b (w / 2) (n - i - 2 * (w / 2))))
                              (seq 0 (n + 1 - w))) [false; true].

Lemma regular_unless_listed w x : ~ In x (maybe_irregular (length x) w) -> regular w x.
Proof.
  intros unlisted i b fits. pose proof (Nat.mul_div_le w 2 ltac:(easy)).
  destruct (split_at i x) as (p & y & -> & <-); [lia|]. rewrite app_length in *.
  destruct (pair_or_lacking b (w / 2) (length p + length y - length p - 2 * (w / 2)) y) as [(k & ? & ? & ?)|]; [lia| |].
  - exists (length p + k). unfold bit. rewrite <- (Nat.add_assoc _ k 1), !app_nth2_plus. repeat split; auto; lia.
  - destruct unlisted. apply in_flat_map. exists b. split; [destruct b; simpl; auto|].
    apply in_flat_map. exists (length p). split; [apply in_seq; lia|].
    apply in_joins. exists p, y. now rewrite in_words.
Qed.

Lemma maybe_irregular_count n w :
  length (maybe_irregular n w) = 2 * ((n + 1 - w) * (3 ^ (w / 2) * 2 ^ (n - 2 * (w / 2)))).
Proof.
  pose proof (Nat.mul_div_le w 2 ltac:(easy)). apply (flat_map_length_eq _ _ [false; true]). intros b _.
  rewrite <- (seq_length (n + 1 - w) 0) at 2. apply flat_map_length_eq. intros i inside%in_seq.
  rewrite (@joins_length bool), words_length, lacking_pair_count. change (size bool) with 2.
  rewrite Nat.mul_shuffle3, <- Nat.pow_add_r. do 2 f_equal. lia.
Qed.

Lemma few_maybe_irregular n w : paper_window n <= w -> 2 * length (maybe_irregular n w) <= 2 ^ n.
Proof.
  intros wide. rewrite maybe_irregular_count.
  destruct (le_lt_dec w n) as [inside|]; [|replace (n + 1 - w) with 0 by lia; apply Nat.le_0_l].
  pose proof (Nat.mul_div_le w 2 ltac:(easy)).
  replace (2 ^ n) with (4 ^ (w / 2) * 2 ^ (n - 2 * (w / 2))).
  - rewrite !Nat.mul_assoc. apply Nat.mul_le_mono_r. rewrite <- (paper_window_suffices n w wide inside).
    apply Nat.mul_le_mono_r. apply Nat.max_lub_l in wide. lia.
  - change 4 with (2 ^ 2). rewrite <- Nat.pow_mul_r, <- Nat.pow_add_r. f_equal. lia.
Qed.

Theorem half_are_regular_proved : half_are_regular.
Proof.
  intros n w few%few_maybe_irregular.
  set (L := maybe_irregular n w) in *.
  set (X := filter (fun x => if in_dec (list_eq_dec bool_dec) x L then false else true) (words n)).
  assert (members : forall x, In x X <-> length x = n /\ ~ In x L).
  { intros x. unfold X. rewrite filter_In, in_words. destruct in_dec; intuition discriminate. }
  exists X. repeat split.
  - apply NoDup_filter, NoDup_words.
  - apply members.
  - intros x [<- unlisted]%members. now apply regular_unless_listed.
  - assert (all : incl (words n) (X ++ L)).
    { intros x ?%in_words. rewrite in_app_iff, members. destruct (in_dec (list_eq_dec bool_dec) x L); auto. }
    apply (NoDup_incl_length (NoDup_words n)) in all. rewrite words_length, app_length in all.
    change (size bool) with 2 in all. unfold redundancy_within, word in *. lia.
Qed.

(** * Not all words are regular *)

Lemma paper_window_of_power k : paper_window (2 ^ k) = max 7 (k * 7).
Proof. unfold paper_window. now rewrite <- Nat.pow_mul_r, Nat.log2_up_pow2 by apply Nat.le_0_l. Qed.

Example zeros_are_not_regular : ~ regular (paper_window (2 ^ 6)) (repeat false (2 ^ 6)).
Proof.
  rewrite paper_window_of_power. intros reg. destruct (reg 0 true) as (k & _ & _ & one & _).
  - now apply Nat.leb_le.
  - unfold bit in one. now rewrite nth_repeat in one.
Qed.
