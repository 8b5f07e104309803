(** Lemmas 2 and 8: one bit of redundancy makes a word regular, or its first row.

    Each value of a row belongs to equally many words, so half of all words have a regular first row. An encoder
    sends the messages, in order, to the members of such a half. *)

From Coq Require Import Arith Bool List Lia.
From Burstcheck Require Import Definitions StatementsRegular Words StepsPositions RegularCount.
Import ListNotations.

(** * Rows, one symbol at a time *)

Lemma ceil_div_succ r n : 1 <= r -> ceil_div (S n) r = S (ceil_div (n - (r - 1)) r).
Proof.
  intros positive. pose proof (ceil_div_spec (S n) r positive). pose proof (ceil_div_spec (n - (r - 1)) r positive).
  apply Nat.le_antisymm; [apply ceil_div_le; lia|].
  destruct (ceil_div (S n) r); [lia|]. apply le_n_S, ceil_div_le; lia.
Qed.

Lemma first_row_cons r a x : 1 <= r -> row r 0 (a :: x) = a :: row r (r - 1) x.
Proof.
  intros positive. unfold row. cbn [length Nat.sub]. rewrite ceil_div_succ by assumption.
  cbn [seq map]. f_equal. rewrite <- seq_shift, map_map. apply map_ext. intros k.
  now replace (0 + S k * r) with (S (r - 1 + k * r)) by lia.
Qed.

(** * Counting words by a row *)

Definition count_words (P : word -> bool) (n : nat) : nat := length (filter P (words n)).

Lemma count_words_by_start P n :
  count_words P (S n) = count_words (fun x => P (false :: x)) n + count_words (fun x => P (true :: x)) n.
Proof.
  unfold count_words. simpl. rewrite app_nil_r, filter_app, app_length.
  f_equal; induction (words n) as [|x X IH]; simpl; auto; destruct (P _); simpl; auto.
Qed.

(** The share of the words whose row passes a test is the share of the rows that pass it. *)
Lemma share_by_row r n : 1 <= r -> forall j P,
  count_words (fun x => P (row r j x)) n * 2 ^ ceil_div (n - j) r = count_words P (ceil_div (n - j) r) * 2 ^ n.
Proof.
  intros positive. induction n as [|n IH]; intros j P.
  - assert (empty : ceil_div 0 r = 0) by (apply Nat.le_0_r, ceil_div_le; auto).
    unfold count_words, row. simpl. rewrite empty. simpl. now destruct (P []).
  - rewrite count_words_by_start. destruct j as [|j]; cbn [Nat.sub].
    + assert (start : forall a, count_words (fun x => P (row r 0 (a :: x))) n
                                = count_words (fun x => P (a :: row r (r - 1) x)) n).
      { intros a. unfold count_words. f_equal. apply filter_ext. intros x. now rewrite first_row_cons. }
      rewrite !start, ceil_div_succ, count_words_by_start by assumption.
      pose proof (IH (r - 1) (fun u => P (false :: u))) as zero.
      pose proof (IH (r - 1) (fun u => P (true :: u))) as one.
      cbn [Nat.pow] in *. unfold word in *. lia.
    + change (row r (S j) (_ :: ?x)) with (row r j x). specialize (IH j P). cbn [Nat.pow]. unfold word in *. lia.
Qed.

Theorem half_have_regular_rows_proved : half_have_regular_rows.
Proof.
  intros r n positive. set (m := ceil_div n r).
  destruct (half_are_regular_proved m _ (le_n _)) as (U & [distinct sized] & reg & half).
  set (P := fun u => if in_dec (list_eq_dec bool_dec) u U then true else false).
  assert (passes : forall u, P u = true <-> In u U) by (intros; unfold P; now destruct in_dec).
  exists (filter (fun x => P (row r 0 x)) (words n)). repeat split.
  - apply NoDup_filter, NoDup_words.
  - now intros x [?%in_words _]%filter_In.
  - intros x [<-%in_words ?%passes]%filter_In. now apply reg.
  - assert (many : length U <= count_words P m).
    { apply NoDup_incl_length; auto. intros u ?. apply filter_In. split; [apply in_words|apply passes]; auto. }
    pose proof (share_by_row r n positive 0 P) as share. rewrite Nat.sub_0_r in share. fold m in share.
    change (2 ^ n <= count_words (fun x => P (row r 0 x)) n * 2).
    apply (Nat.mul_le_mono_pos_r _ _ (2 ^ m)); [now apply Nat.neq_0_lt_0, Nat.pow_nonzero|].
    rewrite Nat.mul_shuffle0, share, Nat.mul_shuffle0, Nat.mul_comm. apply Nat.mul_le_mono_r.
    unfold redundancy_within, word in *. lia.
Qed.

(** * Encoders *)

Lemma encoder_into {T} (equal : forall a b : T, {a = b} + {a <> b}) (messages : list T) (X : list word) :
  NoDup X -> length messages <= length X ->
  exists encode, (forall a, In a messages -> In (encode a) X) /\
    (forall a b, In a messages -> In b messages -> encode a = encode b -> a = b).
Proof.
  intros distinct. revert messages. induction distinct as [|x X fresh _ IH]; intros [|first rest] room;
    try (exists (fun _ => []); easy).
  destruct (IH rest (le_S_n _ _ room)) as (encode & into & injective).
  exists (fun a => if equal first a then x else encode a). split.
  - intros a member. destruct (equal first a), member; simpl; auto; contradiction.
  - intros a b. simpl. destruct (equal first a), (equal first b); intros ? ? same.
    + congruence.
    + destruct fresh. rewrite same. apply into; tauto.
    + destruct fresh. rewrite <- same. apply into; tauto.
    + apply injective; tauto.
Qed.

Theorem regular_encoder_exists_proved : regular_encoder_exists.
Proof.
  intros n. destruct (half_are_regular_proved n _ (le_n _)) as (X & [distinct sized] & reg & half).
  exists (fun i => nth i X []).
  assert (room : 2 ^ (n - 1) <= length X).
  { unfold redundancy_within, word in half. destruct n; simpl in *; rewrite ?Nat.sub_0_r; lia. }
  split.
  - intros i small. assert (In (nth i X []) X) by (apply nth_In; lia). auto.
  - intros i j ? ?. apply NoDup_nth; auto; lia.
Qed.

Theorem one_bit_makes_a_row_regular_proved : one_bit_makes_a_row_regular.
Proof.
  intros r n positive.
  destruct (half_have_regular_rows_proved r (n + 1) positive) as (X & [distinct sized] & reg & half).
  destruct (encoder_into (list_eq_dec bool_dec) (words n) X distinct) as (encode & into & injective).
  - rewrite words_length. change (size bool) with 2.
    unfold redundancy_within in half. rewrite Nat.pow_add_r, Nat.pow_1_r in half. lia.
  - exists encode. split.
    + intros x ?%in_words%into. auto.
    + intros x y ?%in_words ?%in_words. auto.
Qed.
