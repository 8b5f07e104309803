(** Section IV: syndrome compression, which is Construction 1. *)

From Coq Require Import Arith Bool List.
From Burstcheck Require Import Definitions StatementsBounds.
Import ListNotations.

(** ** A function h that corrects edits (Lemma 3) *)

Inductive edit : word -> word -> Prop :=
| deletion u a v : edit (u ++ a :: v) (u ++ v)
| insertion u a v : edit (u ++ v) (u ++ a :: v)
| substitution u a b v : edit (u ++ a :: v) (u ++ b :: v).

(** At most t edits, one after another. *)
Inductive edits : nat -> word -> word -> Prop :=
| no_edits t x : edits t x x
| one_more_edit t x y z : edit x y -> edits t y z -> edits (S t) x z.

(** h has values below B, and recovers any word of length n after t edits. *)
Definition corrects_edits (t n : nat) (h : word -> nat) (B : nat) : Prop :=
  (forall x, length x = n -> h x < B) /\
  (forall x y z, length x = n -> length y = n -> edits t x z -> edits t y z -> h x = h y -> x = y).

Definition edit_sketch_size (t n : nat) : nat := (4 * (n + 2 * t + 1)) ^ (2 * t).

Definition edit_sketch_exists : Prop := forall t n, exists h, corrects_edits t n h (edit_sketch_size t n).

(** That is 2 t log n + O(1) bits, which is within the length that the paper cites. *)
Definition edit_sketch_is_short : Prop :=
  forall t, log_plus_constant (2 * t) (edit_sketch_size t) /\
    log_plus_less ((t * t + 1) * (2 * t * t + 1) + 2 * t * t * (t - 1)) (edit_sketch_size t).

(** Such an h serves Construction 1. *)
Definition bursts_are_edits : Prop :=
  forall M m t1 t2 n h B, corrects_edits (m * (t1 + t2)) n h B -> is_sketch M (bursts m t1 t2) n h B.

(** ** An explicit h for m bursts (t1, t2): the moments *)

Section Moments.
  Variables m t1 t2 : nat.

  Definition moment_rows : nat := max 1 (max t1 t2 - min t1 t2).
  Definition moment_count : nat := m * (2 * ceil_div (max t1 t2) moment_rows - 1) + 1.

  (** How often u changes in its first k symbols, with a zero before it and zeros after it. *)
  Definition changes (u : word) (k : nat) : nat :=
    length (filter (fun i => xorb (bit u i) (bit (false :: u) i)) (seq 0 k)).

  (** The moment of power p of that count, and the number of values that it can have. *)
  Definition moment (u : word) (p : nat) : nat * nat :=
    let total count := list_sum (map (fun k => k ^ p * count k) (seq 1 (length u + 1))) in
    (total (changes u), total (fun k => k) + 1).

  (** The number that has these digits, the lowest first, each in its own base. *)
  Fixpoint from_digits (digits : list (nat * nat)) : nat :=
    match digits with
    | [] => 0
    | (digit, base) :: higher => digit + base * from_digits higher
    end.

  Definition moment_h (x : word) : nat :=
    from_digits (flat_map (fun j => map (moment (row moment_rows j x)) (seq 0 moment_count)) (seq 0 moment_rows)).

  (** [moment_h] has at most this many times log (n + 2) bits. *)
  Definition moment_degree : nat := moment_rows * list_sum (seq 2 moment_count).
End Moments.

Definition moments_separate : Prop :=
  forall M m t1 t2 n, m <= 2 -> is_sketch M (bursts m t1 t2) n (moment_h m t1 t2) ((n + 2) ^ moment_degree m t1 t2).

(** ** How many words one word can be confused with *)

Definition rivals_at_most (M : model) (C : channel) (n N : nat) : Prop :=
  forall (x : word) Y, NoDup Y -> (forall y, In y Y -> rivals M C n x y) -> length Y <= N.

(** Lemma 4 as printed, with both of its bounds. *)
Definition printed_word_rivals (t1 t2 n : nat) : nat :=
  choose (n - 2 * t1 + 2) 2 * choose (n - 2 * t1 + 2 * t2 + 1) 2
  * 2 ^ (if t2 =? 1 then 2 * t1 - 4 else 2 * (t1 + t2) - 8).

Definition printed_word_bound : Prop :=
  forall t1 t2 n, 1 <= t2 < t1 -> 2 * t1 <= n ->
    rivals_at_most Strict (bursts 2 t1 t2) n (printed_word_rivals t1 t2 n) /\
    printed_word_rivals t1 t2 n <= n ^ 4 * 2 ^ (if t2 =? 1 then 2 * t1 - 4 else 2 * (t1 + t2)).

(** Lemma 5 as printed. A (1, t)-DS burst is t+1:t. *)
Definition printed_row_rivals (t n : nat) : nat :=
  4 * choose (n - 2 * t) 2 * choose (n - 2 * t + 1) 2 * 2 ^ (4 * (t - 1)).

Definition printed_row_bound : Prop :=
  forall t n, 1 <= t -> 2 * (t + 1) <= n ->
    rivals_at_most Leading (bursts 2 (t + 1) t) n (printed_row_rivals t n) /\
    printed_row_rivals t n <= n ^ 4 * 2 ^ (4 * (t - 1)).

(** Lemmas 4 and 5, repaired: in every model, a word is confusable with at most B (R - 1) others. *)
Definition two_step_bound : Prop :=
  forall A `(Alphabet A) M m t1 t2 n (x : list A) Y, 1 <= t1 -> 1 <= t2 -> m * t1 <= n ->
    length x = n -> word_set n Y -> (forall y, In y Y -> y <> x /\ confusable M (bursts m t1 t2) x y) ->
    let B := exact_ball Free (size A) m t1 t2 n in
    let R := exact_ball Free (size A) m t2 t1 (n - m * t1 + m * t2) in
    length Y <= B * (R - 1).

(** ** Syndrome compression, for any channel *)

Definition good_moduli {A} `{Alphabet A} (M : model) (C : channel) (n : nat) (h a : list A -> nat) : Prop :=
  forall x y, rivals M C n x y -> h x mod a x <> h y mod a x.

(** Words that share the sketch (a(x), h(x) mod a(x)) form a code. *)
Definition compression_gives_code : Prop :=
  forall A `(Alphabet A) M C n (h a : list A -> nat) sketch X,
    good_moduli M C n h a -> word_set n X -> (forall x, In x X -> (a x, h x mod a x) = sketch) -> code M C n X.

(** If h has L bits and tells rivals apart, and no word has more than N rivals, moduli up to N L + 3 suffice. *)
Definition small_moduli_exist : Prop :=
  forall A `(Alphabet A) M C n (h : list A -> nat) L N,
    (forall x, length x = n -> h x < 2 ^ L) ->
    (forall x y, rivals M C n x y -> h x <> h y) ->
    (forall x Y, NoDup Y -> (forall y, In y Y -> rivals M C n x y) -> length Y <= N) ->
    exists a, good_moduli M C n h a /\ forall x, 1 <= a x <= N * L + 3.

(** ** Theorem 5, Corollary 3 and Lemma 6, for m bursts (t1, t2) *)

(** The moduli stay below this, if h has at most c log (n + 2) bits. Its first two factors bound the rivals. *)
Definition modulus_bound (m t1 t2 c n : nat) : nat :=
  2 ^ (m * (t1 + t2 + 2)) * (n + 1) ^ (2 * m) * (c * Nat.log2_up (n + 2)) + 4.

(** Construction 1 lets one choose any such moduli. *)
Definition admissible (M : model) (C : channel) (n top : nat) (h a : word -> nat) : Prop :=
  good_moduli M C n h a /\ forall x, 1 <= a x < top.

(** The pair (a(x), h(x) mod a(x)) as one number. *)
Definition compressed (top : nat) (h a : word -> nat) (x : word) : nat := a x * top + h x mod a x.

(** For any such h there are moduli. With any of them, every class is a code and some class is large. *)
Definition compression_corrects : Prop :=
  forall M m t1 t2 c n h, 1 <= t1 -> 1 <= t2 ->
    let C := bursts m t1 t2 in
    let top := modulus_bound m t1 t2 c n in
    is_sketch M C n h ((n + 2) ^ c) ->
    (exists a, admissible M C n top h a) /\
    forall a, admissible M C n top h a ->
      let f := compressed top h a in
      is_sketch M C n f (top ^ 2) /\
      (forall value, code M C n (class n f value)) /\
      (exists value, redundancy_within n (class n f value) (top ^ 2)).

(** That is 8 log n + o(log n) bits for two bursts, and 4 log n + o(log n) for one. *)
Definition compression_is_short : Prop :=
  forall m t1 t2 c, log_plus_less (4 * m) (fun n => modulus_bound m t1 t2 c n ^ 2).

(** With the moments for h, no premise is left. A sketch for free bursts serves in every model. *)
Definition moment_modulus_bound (m t1 t2 n : nat) : nat := modulus_bound m t1 t2 (moment_degree m t1 t2) n.
Definition sketch_size (m t1 t2 n : nat) : nat := moment_modulus_bound m t1 t2 n ^ 2.

Definition compressed_moments_correct : Prop :=
  forall m t1 t2 n, m <= 2 -> 1 <= t1 -> 1 <= t2 ->
    exists a, forall M,
      let f := compressed (moment_modulus_bound m t1 t2 n) (moment_h m t1 t2) a in
      is_sketch M (bursts m t1 t2) n f (sketch_size m t1 t2 n).
