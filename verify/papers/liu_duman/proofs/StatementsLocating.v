(** Section V-B: how the first row of the matrix locates two bursts. *)

From Coq Require Import Arith List.
From Burstcheck Require Import Definitions.

(** ** Bursts at given positions *)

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

(** ** What bursts do to the rows (Observation 2) *)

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

(** ** Blocks *)

(** Position k lies in block j, from 1. The paper has no block when n <= rho; the whole word is then block 1. *)
Definition in_block (n rho j k : nat) : Prop :=
  1 <= j <= max 1 (ceil_div n rho - 1) /\ (j - 1) * rho <= k < min n ((j + 1) * rho).

(** Observation 3: some block holds any rho positions in a row, and a block meets only the two beside it. *)
Definition blocks_overlap_in_pairs : Prop :=
  forall n rho, 1 <= rho ->
    (forall i len, len <= rho -> i + len <= n -> exists j, forall k, i <= k < i + len -> in_block n rho j k) /\
    (forall j j' k, in_block n rho j k -> in_block n rho j' k -> j' <= j + 1).
