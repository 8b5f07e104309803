(** Syndrome compression gives a code, and small moduli exist. *)

From Coq Require Import Arith Bool Lia List.
From Burstcheck Require Import Definitions StatementsCompression Balls StepsPositions.

Theorem compression_gives_code_proved : compression_gives_code.
Proof.
  intros A alphabet M C n h a sketch X good set shared. split; [assumption|].
  intros x y has_x has_y distinct confused. destruct set as [_ lengths].
  apply (good x y); [repeat split; auto|].
  pose proof (shared x has_x) as of_x. rewrite <- (shared y has_y) in of_x. congruence.
Qed.

(** * A common multiple of 1, ..., 2 k + 1 is at least 4 ^ k *)

(** P times the beta function of a + 1 and b + 1 is a whole number, by that function's recurrence. *)
Lemma beta_is_whole P top :
  (forall d, 1 <= d <= top -> Nat.divide d P) ->
  forall b a, a + b < top -> Nat.divide (fact (S (a + b))) (P * fact a * fact b).
Proof.
  intros multiple. induction b as [|b IH]; intros a small.
  - destruct (multiple (S a)) as [q ->]; [lia|]. exists q. rewrite Nat.add_0_r. simpl. lia.
  - apply Nat.divide_add_cancel_r with (m := P * fact (S a) * fact b).
    + rewrite Nat.add_succ_r. apply (IH (S a)). lia.
    + destruct (IH a) as [q whole]; [lia|]. exists q. rewrite Nat.add_succ_r.
      transitivity (S (S (a + b)) * (P * fact a * fact b)); [simpl; lia|].
      rewrite whole. cbn [fact]. lia.
Qed.

Lemma central_factorial k : 4 ^ k * (fact k * fact k) <= fact (S (k + k)).
Proof.
  induction k as [|k IH]; [simpl; lia|].
  apply (Nat.mul_le_mono_l _ _ (4 * S k * S k)) in IH.
  rewrite Nat.add_succ_r, Nat.pow_succ_r'. cbn [fact Nat.add] in *. lia.
Qed.

Lemma common_multiple_is_large P k : 1 <= P -> (forall d, 1 <= d <= 2 * k + 1 -> Nat.divide d P) -> 4 ^ k <= P.
Proof.
  intros positive multiple. pose proof (lt_O_fact k).
  apply (Nat.mul_le_mono_pos_r _ _ (fact k * fact k)); [nia|].
  rewrite central_factorial, Nat.mul_assoc. apply Nat.divide_pos_le; [nia|].
  apply (beta_is_whole P _ multiple). lia.
Qed.

(** * A modulus that tells one number from a list of others *)

Definition separating (v : nat) (others : list nat) (d : nat) : bool :=
  forallb (fun u => negb (v mod d =? u mod d)) others.

Lemma same_residue_divides u v d : 1 <= d -> v mod d = u mod d -> Nat.divide d ((u - v) + (v - u)).
Proof.
  intros positive same. exists ((u / d - v / d) + (v / d - u / d)).
  rewrite Nat.mul_add_distr_r, !Nat.mul_sub_distr_r.
  pose proof (Nat.div_mod u d). pose proof (Nat.div_mod v d). lia.
Qed.

(** Every modulus that fails divides the product of the differences. *)
Lemma failing_moduli_divide L v others :
  v < 2 ^ L -> (forall u, In u others -> u < 2 ^ L /\ v <> u) ->
  exists P, 1 <= P <= 2 ^ (length others * L) /\
    forall d, 1 <= d -> separating v others d = false -> Nat.divide d P.
Proof.
  intros small. induction others as [|u others IH]; intros bounded.
  - exists 1. now split.
  - destruct IH as (P & size & divides); [auto with datatypes|].
    destruct (bounded u) as [small' distinct]; [now left|].
    exists (((u - v) + (v - u)) * P). split.
    + simpl. rewrite Nat.pow_add_r. split; [apply (Nat.mul_le_mono 1 _ 1)|apply Nat.mul_le_mono]; lia.
    + intros d positive fails. apply andb_false_iff in fails as [here|later].
      * apply Nat.divide_mul_l, same_residue_divides; [assumption|]. now apply Nat.eqb_eq, negb_false_iff.
      * now apply Nat.divide_mul_r, divides.
Qed.

Lemma search_succeeds L N v others :
  v < 2 ^ L -> (forall u, In u others -> u < 2 ^ L /\ v <> u) -> length others <= N ->
  find (separating v others) (seq 1 (N * L + 3)) <> None.
Proof.
  intros small bounded few none.
  destruct (failing_moduli_divide L v others small bounded) as (P & size & divides).
  pose proof (div_spec (N * L) 2 ltac:(lia)) as half.
  assert (large : 4 ^ (N * L / 2 + 1) <= P).
  { apply common_multiple_is_large; [lia|]. intros d range.
    apply divides; [lia|]. apply (find_none _ _ none), in_seq. lia. }
  change 4 with (2 ^ 2) in large. rewrite <- Nat.pow_mul_r in large.
  apply (Nat.mul_le_mono_r _ _ L) in few.
  assert (2 ^ (length others * L) < 2 ^ (2 * (N * L / 2 + 1))) by (apply Nat.pow_lt_mono_r; lia). lia.
Qed.

(** * The rivals of a word can be listed *)

Lemma rivals_listed {A} `{Alphabet A} M C n :
  exists listing : list A -> list (list A),
    forall x, NoDup (listing x) /\ forall y, In y (listing x) <-> rivals M C n x y.
Proof.
  pose (word_eq := list_eq_dec symbol_eq).
  pose (meet x y := existsb (fun z => if in_dec word_eq z (ball M C y) then true else false) (ball M C x)).
  pose (rival x y := if word_eq x y then false else (length x =? n) && meet x y).
  assert (meet_spec : forall x y, meet x y = true <-> confusable M C x y).
  { intros x y. unfold meet. rewrite existsb_exists.
    split; intros (z & from_x & from_y); exists z; now destruct (in_dec word_eq z (ball M C y)). }
  exists (fun x => nodup word_eq (filter (rival x) (words n))). intros x. split; [apply NoDup_nodup|].
  intros y. rewrite nodup_In, filter_In, in_words. unfold rival, rivals.
  destruct (word_eq x y); [intuition discriminate|]. rewrite andb_true_iff, Nat.eqb_eq, meet_spec. tauto.
Qed.

Theorem small_moduli_exist_proved : small_moduli_exist.
Proof.
  intros A alphabet M C n h L N small separates few.
  destruct (rivals_listed M C n) as [listing listed].
  pose (search x := find (separating (h x) (map h (listing x))) (seq 1 (N * L + 3))).
  exists (fun x => match search x with Some d => d | None => 1 end). split.
  - intros x y rival. destruct (listed x) as [distinct members]. destruct (search x) as [d|] eqn:found.
    + apply find_some, proj2 in found. unfold separating in found. rewrite forallb_forall in found.
      now apply Nat.eqb_neq, negb_true_iff, found, in_map, members.
    + exfalso. revert found. apply search_succeeds.
      * apply small, rival.
      * intros u member. apply in_map_iff in member as (y' & <- & member). apply members in member.
        split; [apply small, member|now apply separates].
      * rewrite map_length. apply (few x _ distinct). apply members.
  - intros x. destruct (search x) as [d|] eqn:found; [|lia]. apply find_some, proj1, in_seq in found. lia.
Qed.
