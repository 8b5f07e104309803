(** Section V-A: bursts that keep the length. *)

From Coq Require Import Arith Bool List.
From Burstcheck Require Import Definitions.

(** Write x column by column into a matrix of r rows. *)
Definition column (r : nat) (x : list bool) (k : nat) : list bool := map (fun j => bit x (j + k * r)) (seq 0 r).
Definition columns (r : nat) (x : list bool) : list (list bool) := map (column r x) (seq 0 (ceil_div (length x) r)).

(** The number of columns in which two words of the same length differ. *)
Definition column_distance (r : nat) (x y : list bool) : nat :=
  let differ k := if list_eq_dec bool_dec (column r x k) (column r y k) then false else true in
  length (filter differ (seq 0 (ceil_div (length x) r))).

(** Lemma 7: read each column of t - 1 bits as one symbol. Then a t:t burst is a 2:2 burst. *)
Definition burst_hits_two_symbols : Prop :=
  forall A `(Alphabet A) (symbol : list bool -> A) M t x z,
    2 <= t -> (forall u v, length u = t - 1 -> length v = t - 1 -> symbol u = symbol v -> u = v) ->
    In z (ball M (bursts 1 t t) x) ->
    In (map symbol (columns (t - 1) z)) (ball M (bursts 1 2 2) (map symbol (columns (t - 1) x))).

(** Two t:t bursts change at most e columns of r bits, so words at a distance above 2 e form a code. *)
Definition reduces_to_symbol_errors (t r e : nat) : Prop :=
  forall M,
    (forall x z, In z (ball M (bursts 2 t t) x) -> column_distance r x z <= e) /\
    (forall n X, word_set n X -> (forall x y, In x X -> In y X -> x <> y -> 2 * e < column_distance r x y) ->
       code M (bursts 2 t t) n X).

(** The reductions of Theorem 6 and Remark 3. *)
Definition four_symbol_errors : Prop := forall t, 2 <= t -> reduces_to_symbol_errors t (t - 1) 4.
Definition two_bit_errors : Prop := reduces_to_symbol_errors 1 1 2.
