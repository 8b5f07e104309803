(** Section III-B: the sizes of balls and codes, for m bursts (t1, t2) over q symbols. *)

From Coq Require Import Arith List.
From Burstcheck Require Import Definitions.

(** Where the size of a ball does not depend on the word. *)
Definition even_balls (M : model) (t1 t2 : nat) : Prop :=
  match M with
  | Free => 1 <= t2
  | Leading => 1 <= t1 /\ 1 <= t2
  | Strict => (1 <= t1 /\ 2 <= t2) \/ (t1 = 1 /\ t2 = 1)
  end.

Definition exact_ball (M : model) (q m t1 t2 n : nat) : nat :=
  let K := n - m * t1 + m in
  match M with
  | Free => q ^ (m * (t2 - 1)) * volume q K m
  | Leading => ((q - 1) * q ^ (t2 - 1)) ^ m * choose K m
  | Strict => ((q - 1) ^ min 2 t2 * q ^ (t2 - 2)) ^ m * choose K m
  end.

(** Eq. (9), repaired. *)
Definition ball_size : Prop :=
  forall A `(Alphabet A) M m t1 t2 (x : list A), even_balls M t1 t2 -> m * t1 <= length x ->
    length (ball M (bursts m t1 t2) x) = exact_ball M (size A) m t1 t2 (length x).

(** Theorem 4, repaired. *)
Definition sphere_packing : Prop :=
  forall A `(Alphabet A) M m t1 t2 n (X : list (list A)), even_balls M t1 t2 -> m * t1 <= n ->
    code M (bursts m t1 t2) n X -> length X * exact_ball M (size A) m t1 t2 n <= size A ^ (n - m * t1 + m * t2).

(** For free bursts that is the Hamming bound at length K, and t2 drops out. *)
Definition hamming_bound : Prop :=
  forall A `(Alphabet A) m t1 t2 n (X : list (list A)), 1 <= t2 -> m * t1 <= n ->
    let K := n - m * t1 + m in
    code Free (bursts m t1 t2) n X -> length X * volume (size A) K m <= size A ^ K.

(** Theorem 4 as printed, for free bursts with t1, t2 >= 1. Its a1 and a2 are [printed_divisor] of t1 and t2. *)
Definition printed_divisor (t n : nat) : nat := 2 ^ (2 * t - 2) * (choose (n - 2 * t + 2) 2 + 1).

Definition printed_upper_bound : Prop :=
  forall t1 t2 n (X : list (list bool)), 1 <= t1 -> 1 <= t2 -> 2 * max t1 t2 < n ->
    code Free (bursts 2 t1 t2) n X -> length X * max (printed_divisor t1 n) (printed_divisor t2 n) <= 2 ^ n.

Definition neighbour_count (q m t1 t2 n : nat) : nat :=
  let K := n - m * (t1 + t2) + 2 * m in
  (if t1 =? t2 then 1 else choose (2 * m) m) * q ^ (m * (t1 + t2 - 2)) * volume q K (2 * m).

(** In every model, no word is confusable with more than [neighbour_count] words, itself included. *)
Definition neighbour_bound : Prop :=
  forall A `(Alphabet A) M m t1 t2 n (x : list A) Y, 1 <= t1 -> 1 <= t2 -> m * (t1 + t2) <= n ->
    length x = n -> word_set n Y -> (forall y, In y Y -> confusable M (bursts m t1 t2) x y) ->
    length Y <= neighbour_count (size A) m t1 t2 n.

(** Theorem 3, sharpened, in every model. *)
Definition sharp_lower_bound : Prop :=
  forall A `(Alphabet A) M m t1 t2 n, 1 <= t1 -> 1 <= t2 -> m * (t1 + t2) <= n ->
    exists X : list (list A),
      code M (bursts m t1 t2) n X /\ size A ^ n <= length X * neighbour_count (size A) m t1 t2 n.

(** Theorem 3 as printed, in every model. *)
Definition gamma (t1 t2 n : nat) : nat :=
  2 ^ (2 * (t1 + t2)) * choose (n - 2 * t1 + 2) 2 * choose (n - 2 * t1 + 2 * t2 + 1) 2.

Definition printed_lower_bound : Prop :=
  forall M t1 t2 n, 2 * max t1 t2 < n ->
    exists X : list (list bool),
      code M (bursts 2 t1 t2) n X /\ 2 ^ n <= length X * min (gamma t1 t2 n) (gamma t2 t1 n).

(** ** Corollary 2 and Remark 2 *)

(** Under Definition 1 with t2 = 1 < t1, a ball may be small or empty. Cut a word into K pieces of t1 bits.
    A burst can hit half of all pieces. A word with more than g such pieces has a ball of at least C(g, m) words,
    and [few] words have no more than g. *)
Definition uneven_sphere_packing : Prop :=
  forall m t1 g n (X : list word), 2 <= t1 -> m * t1 <= n -> code Strict (bursts m t1 1) n X ->
    let K := n / t1 in
    let few := 2 ^ (n - K) * volume 2 K g in
    (length X - few) * choose g m <= 2 ^ (n - m * t1 + m).

(** In every model, each code has a redundancy of at least m log n - O(1), and some code at most 2 m log n + O(1). *)
Definition least_redundancy : Prop :=
  forall M m t1 t2, 1 <= t1 -> 1 <= t2 ->
    (exists K, forall n (X : list word), code M (bursts m t1 t2) n X -> length X * n ^ m <= K * 2 ^ n) /\
    (exists B, codes_within M (bursts m t1 t2) B /\ log_plus_constant (2 * m) B).
