(** The definitions, and what is proved about them. This is the only Coq file that a reader has to trust.

    Numbers are natural numbers, so [a - b] is 0 when b > a. Bounds are written without division. *)

From Coq Require Import Arith Bool List.
Import ListNotations.

(** * Words *)

(** An alphabet is a finite type of at least two symbols. A word is a list of symbols. *)
Class Alphabet (A : Type) := {
  symbols : list A;
  symbol_eq : forall a b : A, {a = b} + {a <> b};
  symbols_all : forall a, In a symbols;
  symbols_distinct : NoDup symbols;
  symbols_two : 2 <= length symbols
}.

Definition size (A : Type) `{Alphabet A} : nat := length symbols.

#[export, refine] Instance binary : Alphabet bool := { symbols := [false; true]; symbol_eq := bool_dec }.
Proof.
  - intros []; simpl; auto.
  - repeat constructor; simpl; intuition discriminate.
  - auto.
Defined.

(** * Channels *)

(** A burst (t1, t2) replaces t1 consecutive symbols by t2 symbols. A channel is a list of bursts. *)
Definition burst : Type := nat * nat.
Definition channel : Type := list burst.

Definition bursts (m t1 t2 : nat) : channel := repeat (t1, t2) m.
Definition inverse (b : burst) : burst := (snd b, fst b).
Definition deleted_by (C : channel) : nat := list_sum (map fst C).

(** [Strict] is the paper's Definition 1 and [Leading] its Definition 2. [Free] bursts may write anything. *)
Inductive model := Free | Strict | Leading.

Fixpoint insertions (b : burst) (C : channel) : list channel :=
  match C with
  | [] => [[b]]
  | c :: rest => (b :: C) :: map (cons c) (insertions b rest)
  end.

(** The orders in which the bursts can come. *)
Fixpoint orders (C : channel) : list channel :=
  match C with
  | [] => [[]]
  | b :: rest => flat_map (insertions b) (orders rest)
  end.

Local Notation "'each' x 'among' l 'collect' e" := (flat_map (fun x => e) l) (at level 200, x name, only parsing).

Section Balls.
  Context {A : Type} `{Alphabet A}.

  Fixpoint words (n : nat) : list (list A) :=
    match n with
    | 0 => [[]]
    | S k => each a among symbols collect map (cons a) (words k)
    end.

  Definition start_differently (u v : list A) : bool :=
    match u, v with
    | a :: _, b :: _ => if symbol_eq a b then false else true
    | _, _ => true
    end.

  Definition allowed (M : model) (deleted inserted : list A) : bool :=
    match M with
    | Free => true
    | Leading => start_differently deleted inserted
    | Strict => start_differently deleted inserted && start_differently (rev deleted) (rev inserted)
    end.

  (** What x can become when the bursts of C come from left to right. They may touch, but not overlap. *)
  Fixpoint outcomes (M : model) (C : channel) (x : list A) : list (list A) :=
    match C with
    | [] => [x]
    | (t1, t2) :: rest =>
        each i among seq 0 (length x + 1 - t1) collect
        each inserted among filter (allowed M (firstn t1 (skipn i x))) (words t2) collect
        each tail among outcomes M rest (skipn (i + t1) x) collect
        [firstn i x ++ inserted ++ tail]
    end.

  (** The words that the channel can turn x into, each listed once. *)
  Definition ball (M : model) (C : channel) (x : list A) : list (list A) :=
    nodup (list_eq_dec symbol_eq) (each order among orders C collect outcomes M order x).

  Definition confusable (M : model) (C : channel) (x y : list A) : Prop :=
    exists z, In z (ball M C x) /\ In z (ball M C y).

  (** A set of words of length n. *)
  Definition word_set (n : nat) (X : list (list A)) : Prop :=
    NoDup X /\ forall x, In x X -> length x = n.

  (** X is a code of length n that corrects the channel. *)
  Definition code (M : model) (C : channel) (n : nat) (X : list (list A)) : Prop :=
    word_set n X /\ forall x y, In x X -> In y X -> x <> y -> ~ confusable M C x y.
End Balls.

(** * Counting *)

Fixpoint choose (n k : nat) : nat :=
  match n, k with
  | _, 0 => 1
  | 0, S _ => 0
  | S n', S k' => choose n' k' + choose n' k
  end.

(** The size of a Hamming ball of radius r and length K over q symbols. *)
Definition volume (q K r : nat) : nat := list_sum (map (fun i => choose K i * (q - 1) ^ i) (seq 0 (r + 1))).

(** * Section III-A: channels that ask the same of a code *)

(** At every length where the bursts of both fit, a code corrects C exactly when it corrects D. *)
Definition same_codes (M : model) (C D : channel) : Prop :=
  forall A `(Alphabet A) n (X : list (list A)),
    deleted_by C <= n -> deleted_by D <= n -> (code M C n X <-> code M D n X).

(** Inverting any of the bursts, equal or not, leaves the confusable pairs as they are. *)
Definition inversion : Prop :=
  forall A `(Alphabet A) (C D : channel) n (x y : list A),
    Forall2 (fun b c => c = b \/ c = inverse b) C D ->
    length x = n -> length y = n -> deleted_by C <= n -> deleted_by D <= n ->
    (confusable Free C x y <-> confusable Free D x y).

(** Theorem 1, Theorem 2 and Corollary 1, for free bursts. *)
Definition inverse_bursts_equivalent : Prop :=
  forall t1 t2, same_codes Free (bursts 2 t1 t2) (bursts 2 t2 t1).

Definition mixed_pair_equivalent : Prop :=
  forall t1 t2, same_codes Free (bursts 2 t1 t2) [(t1, t2); (t2, t1)].

Definition mixed_bursts_equivalent : Prop :=
  forall t1 t2 m1 m2, same_codes Free (bursts (m1 + m2) t1 t2) (bursts m1 t1 t2 ++ bursts m2 t2 t1).

(** Under Definition 1, Theorems 1 and 2 fail for all t1 > t2 >= 2, at every length in the paper's range.
    No ball is empty there. The same two words are a code for the one channel, and for neither of the others. *)
Definition strict_equivalence_fails : Prop :=
  forall t1 t2 n, 2 <= t2 < t1 -> 2 * t1 < n ->
    let X := [repeat false n; repeat true (t2 + 1) ++ repeat false (n - t2 - 1)] in
    let others := [bursts 2 t2 t1; [(t1, t2); (t2, t1)]] in
    code Strict (bursts 2 t1 t2) n X
    /\ (forall D, In D others -> ~ code Strict D n X)
    /\ (forall C (x : list bool), In C (bursts 2 t1 t2 :: others) -> length x = n -> ball Strict C x <> []).

(** * Section III-B: the sizes of balls and codes, for m bursts (t1, t2) over q symbols *)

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

(** * Section IV *)

(** Lemmas 4 and 5, repaired: in every model, a word is confusable with at most B (R - 1) others. *)
Definition two_step_bound : Prop :=
  forall A `(Alphabet A) M m t1 t2 n (x : list A) Y, 1 <= t1 -> 1 <= t2 -> m * t1 <= n ->
    length x = n -> word_set n Y -> (forall y, In y Y -> y <> x /\ confusable M (bursts m t1 t2) x y) ->
    let B := exact_ball Free (size A) m t1 t2 n in
    let R := exact_ball Free (size A) m t2 t1 (n - m * t1 + m * t2) in
    length Y <= B * (R - 1).

(** * The steps on which the constructions stand

    Positions, rows and columns count from 0 here, and from 1 in the paper. *)

Definition ceil_div (a b : nat) : nat := (a + b - 1) / b.

(** Past its end, a binary word reads as zeros. *)
Definition bit (x : list bool) (k : nat) : bool := nth k x false.

Section Positions.
  Context {A : Type} `{Alphabet A}.

  (** The burst b, starting at position i, turns x into z. *)
  Definition burst_at (M : model) (b : burst) (i : nat) (x z : list A) : Prop :=
    exists before deleted inserted after,
      x = before ++ deleted ++ after /\ z = before ++ inserted ++ after /\
      length before = i /\ (length deleted, length inserted) = b /\ allowed M deleted inserted = true.

  (** The bursts b at i and c at j turn x into z. The later one is applied first, so both are positions in x. *)
  Definition bursts_at (M : model) (b c : burst) (i j : nat) (x z : list A) : Prop :=
    i + fst b <= j /\ exists y, burst_at M c j x y /\ burst_at M b i y z.
End Positions.

(** These are the bursts of [ball]. *)
Definition positions_match_balls : Prop :=
  forall A `(Alphabet A) M t1 t2 (x z : list A),
    (In z (ball M (bursts 1 t1 t2) x) <-> exists i, burst_at M (t1, t2) i x z) /\
    (In z (ball M (bursts 2 t1 t2) x) <-> exists i j, bursts_at M (t1, t2) (t1, t2) i j x z).

(** ** Syndrome compression (Construction 1), for any channel *)

Section Compression.
  Context {A : Type} `{Alphabet A}.
  Variables (M : model) (C : channel) (n : nat).

  Definition rivals (x y : list A) : Prop := length x = n /\ length y = n /\ x <> y /\ confusable M C x y.

  Definition good_moduli (h a : list A -> nat) : Prop :=
    forall x y, rivals x y -> h x mod a x <> h y mod a x.
End Compression.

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

(** ** Bursts that keep the length (Section V-A) *)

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

(** ** Regular words and blocks *)

(** Definition 4, with the window w for d log n: every w symbols in a row hold both 00 and 11. *)
Definition regular (w : nat) (x : list bool) : Prop :=
  forall i b, i + w <= length x -> exists k, i <= k /\ k + 2 <= i + w /\ bit x k = b /\ bit x (k + 1) = b.

(** Observation 1: a stretch of period 2, which is a run or alternates, is shorter than the window. *)
Definition periodic_stretches_are_short : Prop :=
  forall w x i len, regular w x -> i + len <= length x ->
    (forall k, i <= k -> k + 2 < i + len -> bit x k = bit x (k + 2)) -> len < w.

(** Position k lies in block j, from 1. The paper has no block when n <= rho; the whole word is then block 1. *)
Definition in_block (n rho j k : nat) : Prop :=
  1 <= j <= max 1 (ceil_div n rho - 1) /\ (j - 1) * rho <= k < min n ((j + 1) * rho).

(** Observation 3: some block holds any rho positions in a row, and a block meets only the two beside it. *)
Definition blocks_overlap_in_pairs : Prop :=
  forall n rho, 1 <= rho ->
    (forall i len, len <= rho -> i + len <= n -> exists j, forall k, i <= k < i + len -> in_block n rho j k) /\
    (forall j j' k, in_block n rho j k -> in_block n rho j' k -> j' <= j + 1).

(** ** What bursts do to the rows (Observation 2) *)

(** Row j of r, without padding. *)
Definition row (r j : nat) (x : list bool) : list bool :=
  map (fun k => bit x (j + k * r)) (seq 0 (ceil_div (length x - j) r)).

(** A (1, s - 1)-DS burst is s:s-1. It is short if 1 <= s <= t. Rows follow Definition 2 unless bursts are free. *)
Definition short_burst_at (M : model) (t i : nat) (x z : list bool) : Prop :=
  exists s, 1 <= s <= t /\ burst_at M (s, s - 1) i x z.
Definition short_bursts_at (M : model) (t i j : nat) (x z : list bool) : Prop :=
  exists s s', 1 <= s <= t /\ 1 <= s' <= t /\ bursts_at M (s, s - 1) (s', s' - 1) i j x z.
Definition row_model (M : model) : model := match M with Free => Free | _ => Leading end.

(** [P r t'] holds of the paper's r = t1 - t2 and t' = ceil(t1 / r), if t1 > t2 >= 1. *)
Definition in_matrix (t1 t2 : nat) (P : nat -> nat -> Prop) : Prop :=
  1 <= t2 < t1 -> P (t1 - t2) (ceil_div t1 (t1 - t2)).

(** One burst gives each row a short burst, near its own column. The paper has b < i / r + t'. *)
Definition row_burst_columns : Prop :=
  forall M t1 t2 i x z, in_matrix t1 t2 (fun r t' =>
    burst_at M (t1, t2) i x z ->
    exists b, short_burst_at (row_model M) t' b (row r 0 x) (row r 0 z) /\
      (if i mod r =? 0 then b = i / r else i / r < b <= i / r + t') /\
      forall j, j < r -> exists b', b <= b' + t' /\ short_burst_at (row_model M) t' b' (row r j x) (row r j z)).

(** The paper's range is one column too short for Definition 1. *)
Definition printed_columns_fail : Prop :=
  exists i x z, burst_at Strict (4, 2) i x z /\ i mod 2 <> 0 /\
    forall b, i / 2 < b < i / 2 + 2 -> ~ short_burst_at Leading 2 b (row 2 0 x) (row 2 0 z).

(** Two bursts give each row two short bursts. *)
Definition rows_see_short_bursts : Prop :=
  forall M t1 t2 x z j, in_matrix t1 t2 (fun r t' =>
    In z (ball M (bursts 2 t1 t2) x) -> j < r ->
    exists b b', short_bursts_at (row_model M) t' b b' (row r j x) (row r j z)).

(** One or two bursts give each row as many free bursts of exactly t':t'-1, if the row has room for them. *)
Definition rows_see_free_bursts : Prop :=
  forall M m t1 t2 x z j, in_matrix t1 t2 (fun r t' =>
    1 <= m <= 2 -> In z (ball M (bursts m t1 t2) x) -> j < r -> m * t' <= length (row r j x) ->
    In (row r j z) (ball Free (bursts m t' (t' - 1)) (row r j x))).

(** ** Locating two bursts (Lemmas 9 and 10) *)

(** Take [len] positions from i and from j, for all the pairs of [starts] at once. They lie in two intervals
    of [near] positions, one for i and one for j, or else in one interval of [far] positions. *)
Definition located (starts : nat -> nat -> Prop) (len near far : nat) : Prop :=
  let inside a width i := a <= i /\ i + len <= a + width in
  (exists a b, forall i j, starts i j -> inside a near i /\ inside b near j) \/
  (exists a, forall i j, starts i j -> inside a far i /\ inside a far j).

(** Lemma 9 as its proof has it: where the bursts can start, under Definition 2. *)
Definition leading_starts_are_close : Prop :=
  forall M w t x z, M <> Free -> 5 <= w -> regular w x ->
    located (fun i j => short_bursts_at M t i j x z) 1 w (3 * w + 2 * t).

(** Lemma 9 repaired, for free bursts too. *)
Definition starts_are_close : Prop :=
  forall M w t x z, 5 <= w -> regular w x ->
    located (fun i j => short_bursts_at M t i j x z) 1 (w + t - 3) (3 * (w + t - 3)).

(** Lemma 10, with the paper's lengths: the first rows alone, as sent and as received, locate both bursts. *)
Definition first_row_locates : Prop :=
  forall M t1 t2 w sent received, in_matrix t1 t2 (fun r t' =>
    5 <= w -> regular w sent ->
    located (fun i j => exists x z, row r 0 x = sent /\ row r 0 z = received /\ bursts_at M (t1, t2) (t1, t2) i j x z)
      t1 ((w + 2 * t' + 1) * r) ((3 * w + 4 * t' + 1) * r)).

(** The margins that the decoder uses: some two free t':t'-1 bursts explain the first row and,
    widened by under two columns to the left and one to the right, hold the true bursts. *)
Definition row_bursts_cover : Prop :=
  forall M t1 t2 i j x z, in_matrix t1 t2 (fun r t' =>
    let covers b k := b * r < k + 2 * r /\ k + t1 <= (b + t' + 1) * r in
    bursts_at M (t1, t2) (t1, t2) i j x z -> 2 * t' <= length (row r 0 x) ->
    exists b b', bursts_at Free (t', t' - 1) (t', t' - 1) b b' (row r 0 x) (row r 0 z) /\ covers b i /\ covers b' j).
