(** The premises of each step can be met, and the definitions can say no. *)

From Coq Require Import Arith Bool Lia List.
From Burstcheck Require Import Definitions StatementsCompression StatementsLocating StatementsSubstitution.
From Burstcheck Require Import Balls StepsPositions.
Import ListNotations.

Local Notation "'bits' l" := (map (Nat.eqb 1) l) (at level 10, only parsing).

Definition same_word (x y : list bool) : bool := if list_eq_dec bool_dec x y then true else false.

Lemma listed (z : list bool) l : existsb (same_word z) l = true -> In z l.
Proof. intros (y & member & same)%existsb_exists. unfold same_word in same. now destruct list_eq_dec as [->|]. Qed.

(** Gives the four parts of a burst by cutting the two words. *)
Lemma cut_burst M t1 t2 i (x z : list bool) :
  let deleted := firstn t1 (skipn i x) in
  let inserted := firstn t2 (skipn i z) in
  (x, z, length (firstn i x), length deleted, length inserted, allowed M deleted inserted) =
  (firstn i x ++ deleted ++ skipn (i + t1) x, firstn i x ++ inserted ++ skipn (i + t1) x, i, t1, t2, true) ->
  burst_at M (t1, t2) i x z.
Proof.
  intros deleted inserted parts. exists (firstn i x), deleted, inserted, (skipn (i + t1) x).
  injection parts. intros. repeat split; congruence.
Qed.

Lemma cut_bursts M t1 t2 t1' t2' i j (x z : list bool) :
  let y := firstn j x ++ skipn (j + t2 - t1) z in
  i + t1 <= j -> burst_at M (t1', t2') j x y -> burst_at M (t1, t2) i y z -> bursts_at M (t1, t2) (t1', t2') i j x z.
Proof. intros y apart later earlier. split; [assumption|now exists y]. Qed.

Ltac by_cutting := apply cut_bursts; [lia|now apply cut_burst..].

(** * Regular words and blocks *)

Definition pairs_word (n : nat) : list bool := map (fun k => 2 <=? k mod 4) (seq 0 n).

Example regular_words_of_every_length n : regular 5 (pairs_word n).
Proof.
  intros i b. unfold pairs_word, bit. rewrite map_length, seq_length. intros fits.
  pose proof (div_spec (i + 3) 4 ltac:(lia)). pose proof (div_spec (i + 1) 4 ltac:(lia)).
  destruct b; [exists (2 + (i + 1) / 4 * 4)|exists (0 + (i + 3) / 4 * 4)]; rewrite !nth_map_seq by lia;
    rewrite (Nat.add_shuffle0 _ _ 1), !Nat.mod_add by lia; repeat split; lia.
Qed.

Lemma regular_by_search w x :
  let holds_pair b i := existsb (fun k => eqb (bit x k) b && eqb (bit x (k + 1)) b) (seq i (w - 1)) in
  forallb (fun i => holds_pair false i && holds_pair true i) (seq 0 (length x + 1 - w)) = true -> regular w x.
Proof.
  intros holds_pair all i b fits. rewrite forallb_forall in all.
  assert (found : holds_pair b i = true).
  { specialize (all i). rewrite in_seq, andb_true_iff in all. destruct b; apply all; lia. }
  apply existsb_exists in found as (k & inside%in_seq & [first%eqb_prop second%eqb_prop]%andb_prop).
  exists k. repeat split; auto; lia.
Qed.

Example alternating_is_not_regular : ~ regular 5 (bits [0; 1; 0; 1; 0]).
Proof.
  intros reg. destruct (reg 0 true (le_n _)) as (k & _ & inside & first & second).
  do 4 (destruct k as [|k]; [discriminate|]). lia.
Qed.

(** A regular word can hold an alternating stretch. *)
Example alternating_stretch :
  let x := bits [1; 1; 0; 0; 1; 0; 1; 1; 0; 0] in
  regular 7 x /\ forall k, 3 <= k -> k + 2 < 3 + 4 -> bit x k = bit x (k + 2).
Proof. split; [now apply regular_by_search|]. intros k from upto. now assert (k = 3 \/ k = 4) as [-> | ->] by lia. Qed.

Example blocks_overlap : in_block 20 4 2 9 /\ in_block 20 4 3 9 /\ ~ in_block 20 4 1 9 /\ ~ in_block 20 4 5 19.
Proof. unfold in_block. simpl. lia. Qed.

(** * Rows: the paper's Example 1 *)

Definition example_word := bits [0; 1; 1; 0; 0; 0; 0; 0; 1; 1; 0; 1; 1; 0; 1; 0; 1; 1].
Definition example_received := bits [0; 1; 1; 1; 0; 1; 0; 1; 1; 0; 0; 1; 0; 1; 1].

Example example_burst : burst_at Strict (10, 7) 3 example_word example_received.
Proof. now apply cut_burst. Qed.

Example example_rows :
  map (fun j => row 3 j example_received) [0; 1; 2] =
  [bits [0; 1; 0; 0; 0]; bits [1; 0; 1; 0; 1]; bits [1; 1; 1; 1; 1]].
Proof. reflexivity. Qed.

Example matrix_of_example P : in_matrix 10 7 P -> P 3 4.
Proof. intros holds. apply holds. lia. Qed.

(** * Locating *)

(** Two 3:1 bursts of Definition 1, on a word with a regular first row that is longer than either interval. *)
Example bursts_on_a_regular_row :
  let x := flat_map (fun b => [b; b]) (pairs_word 26) in
  let z := [true] ++ firstn 37 (skipn 3 x) ++ [true] ++ skipn 43 x in
  bursts_at Strict (3, 1) (3, 1) 0 40 x z /\ regular 5 (row 2 0 x) /\ (3 * 5 + 4 * 2 + 1) * 2 < length x.
Proof. split; [by_cutting|split; [apply (regular_words_of_every_length 26)|simpl; lia]]. Qed.

(** Definition 2 leaves room for several explanations. *)
Example several_leading_explanations :
  let x := pairs_word 24 in
  let z := skipn 1 (firstn 20 x) ++ [true] ++ skipn 22 x in
  short_bursts_at Leading 2 0 20 x z /\ short_bursts_at Leading 2 1 20 x z.
Proof. split; exists 1, 2; do 2 (split; [lia|]); by_cutting. Qed.

(** With free bursts and t = 4 the paper's lengths are too short: the second starts span w + t - 3 = 6 positions. *)
Example free_starts_spread :
  let x := pairs_word 30 ++ [false] in
  let z := skipn 1 (pairs_word 30) in
  regular 5 x /\ ~ located (fun i j => short_bursts_at Free 4 i j x z) 1 5 (3 * 5 + 2 * 4).
Proof.
  intros x z. split; [now apply regular_by_search|].
  assert (late : short_bursts_at Free 4 0 30 x z) by (exists 1, 1; do 2 (split; [lia|]); by_cutting).
  assert (early : short_bursts_at Free 4 0 25 x z) by (exists 1, 4; do 2 (split; [lia|]); by_cutting).
  intros [(a & b & close)|(a & close)]; apply close in late, early; lia.
Qed.

(** * Symbols *)

Lemma NoDup_pairs {B} (l : list B) : NoDup l -> NoDup (flat_map (fun a => [(false, a); (true, a)]) l).
Proof.
  induction 1 as [|a l fresh _ IH]; simpl; repeat constructor; auto; simpl; rewrite in_flat_map;
    firstorder congruence.
Qed.

Definition with_one_more_bit {A} (alphabet : Alphabet A) : Alphabet (bool * A).
Proof.
  refine {| symbols := flat_map (fun a => [(false, a); (true, a)]) symbols |}.
  - decide equality; [apply symbol_eq|apply bool_dec].
  - intros [b a]. apply in_flat_map. exists a. split; [apply symbols_all|destruct b; simpl; auto].
  - apply NoDup_pairs, symbols_distinct.
  - pose proof (symbols_two (A := A)). destruct symbols; simpl in *; lia.
Defined.

(** Lemma 7 has an alphabet for every t. *)
Example columns_can_be_symbols r :
  exists A (_ : Alphabet A) (symbol : list bool -> A),
    forall u v, length u = r -> length v = r -> symbol u = symbol v -> u = v.
Proof.
  induction r as [|r (A & alphabet & symbol & injective)].
  - exists bool, binary, (fun _ => false). now intros [|] [|].
  - exists (bool * A)%type, (with_one_more_bit alphabet), (fun u => (hd false u, symbol (tl u))).
    intros [|a u] [|b v] [= size] [= size'] [= -> same]. f_equal. now apply injective.
Qed.

Example one_burst_of_three : In (bits [0; 1; 0; 1]) (ball Strict (bursts 1 3 3) (bits [0; 0; 0; 0])).
Proof. now apply listed. Qed.

Example four_columns_can_change :
  let x := repeat false 8 in
  let z := bits [1; 0; 1; 0; 1; 0; 1; 0] in
  In z (ball Strict (bursts 2 3 3) x) /\ column_distance 2 x z = 4.
Proof. split; [now apply listed|reflexivity]. Qed.

Example words_nine_columns_apart : column_distance 2 (repeat false 18) (repeat true 18) = 9.
Proof. reflexivity. Qed.

(** * Compression *)

Definition weight (x : list bool) : nat := count_occ bool_dec x true.

(** One substitution on words of one bit: each word has one rival, and its weight tells them apart. *)
Example compression_premises :
  let rivals := rivals Free [(1, 1)] 1 in
  rivals [false] [true] /\
  (forall x, length x = 1 -> weight x < 2 ^ 1) /\
  (forall x y, rivals x y -> weight x <> weight y) /\
  (forall x Y, NoDup Y -> (forall y, In y Y -> rivals x y) -> length Y <= 2).
Proof.
  split; [|split; [|split]].
  - repeat split; [discriminate|]. exists [true]. split; now apply listed.
  - intros [|[] [|]]; simpl; discriminate || auto.
  - intros [|[] [|]] [|[] [|]] (size & size' & distinct & _); easy.
  - intros x Y distinct all. refine (NoDup_incl_length (l' := words 1) distinct _).
    intros y member. now apply in_words, all.
Qed.

(** The Varshamov-Tenengolts sum on two bits: 3 is a good modulus, and 00 and 11 share a sketch. *)
Example class_of_two_words :
  let h x := Nat.b2n (bit x 0) + 2 * Nat.b2n (bit x 1) in
  good_moduli Free [(1, 0)] 2 h (fun _ => 3) /\ h [false; false] mod 3 = h [true; true] mod 3.
Proof.
  split; [|reflexivity]. intros x y (size & size' & distinct & z & from_x & from_y).
  destruct x as [|a [|b [|]]], y as [|c [|d [|]]]; try discriminate.
  destruct a, b, c, d; try easy; vm_compute in from_x, from_y; intuition congruence.
Qed.
