(** Section II, and Lemma 8: regular words. *)

From Coq Require Import Arith List.
From Burstcheck Require Import Definitions.

(** Observation 1: a stretch of period 2, which is a run or alternates, is shorter than the window. *)
Definition periodic_stretches_are_short : Prop :=
  forall w x i len, regular w x -> i + len <= length x ->
    (forall k, i <= k -> k + 2 < i + len -> bit x k = bit x (k + 2)) -> len < w.

(** Lemma 1, at every length and for every d >= 7: at least half of all words are regular. *)
Definition half_are_regular : Prop :=
  forall n w, paper_window n <= w ->
    exists X, word_set n X /\ (forall x, In x X -> regular w x) /\ redundancy_within n X 2.

(** Lemma 2, without its running time. *)
Definition regular_encoder_exists : Prop :=
  forall n, exists encode : nat -> word,
    (forall i, i < 2 ^ (n - 1) -> length (encode i) = n /\ regular (paper_window n) (encode i)) /\
    (forall i j, i < 2 ^ (n - 1) -> j < 2 ^ (n - 1) -> encode i = encode j -> i = j).

(** The first of r rows is regular, at the paper's window for its own length. *)
Definition first_row_regular (r : nat) (x : word) : Prop := regular (paper_window (ceil_div (length x) r)) (row r 0 x).

Definition half_have_regular_rows : Prop :=
  forall r n, 1 <= r ->
    exists X, word_set n X /\ (forall x, In x X -> first_row_regular r x) /\ redundancy_within n X 2.

(** Lemma 8, whether or not r divides n. *)
Definition one_bit_makes_a_row_regular : Prop :=
  forall r n, 1 <= r -> exists encode : word -> word,
    (forall x, length x = n -> length (encode x) = n + 1 /\ first_row_regular r (encode x)) /\
    (forall x y, length x = n -> length y = n -> encode x = encode y -> x = y).
