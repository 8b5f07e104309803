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

(** ** Reed-Solomon codes over a prime field *)

Definition prime (p : nat) : Prop := 2 <= p /\ forall d, Nat.divide d p -> d = 1 \/ d = p.

(** The first few power sums of a vector, modulo p. The vectors where they vanish are the Reed-Solomon code with
    the points 0, 1, 2, ... and so many checks. The vectors that share them are one of its cosets. *)
Definition syndrome (p checks : nat) (v : list nat) : list nat :=
  map (fun power => list_sum (map (fun k => k ^ power * nth k v 0) (seq 0 (length v))) mod p) (seq 0 checks).

Definition hamming_distance (u v : list nat) : nat :=
  length (filter (fun k => negb (nth k u 0 =? nth k v 0)) (seq 0 (length u))).

Definition reed_solomon_distance : Prop :=
  forall p checks u v, prime p -> length u = length v -> length u <= p -> (forall a, In a (u ++ v) -> a < p) ->
    syndrome p checks u = syndrome p checks v -> u <> v -> checks < hamming_distance u v.

(** A column as a number, with its first bit the highest. *)
Definition symbol_value (bits : word) : nat := fold_left (fun value b => 2 * value + Nat.b2n b) bits 0.

Definition coset (p checks r n : nat) (value : list nat) : list word :=
  let name x := syndrome p checks (map symbol_value (columns r x)) in
  filter (fun x => if list_eq_dec Nat.eq_dec (name x) value then true else false) (words n).

(** The field has a point for each column, and holds a symbol. The paper states the first of these only. *)
Definition field_fits (r n p : nat) : Prop := prime p /\ ceil_div n r <= p /\ 2 ^ r <= p.

(** Over any such field, every coset is a code and some coset is large. The field can be of order n. *)
Definition cosets_correct (t r checks : nat) : Prop :=
  (forall n p, field_fits r n p ->
     (forall M value, code M (bursts 2 t t) n (coset p checks r n value)) /\
     (exists value, redundancy_within n (coset p checks r n value) (p ^ checks))) /\
  (exists p, (forall n, field_fits r n (p n)) /\ log_plus_constant checks (fun n => p n ^ checks)).

(** Theorem 6 and Remark 3. *)
Definition eight_checks_suffice : Prop := forall t, 2 <= t -> cosets_correct t (t - 1) 8.
Definition four_checks_suffice : Prop := cosets_correct 1 1 4.
