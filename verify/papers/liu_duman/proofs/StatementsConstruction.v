(** Section V-B: Construction 2, Theorem 7 and Theorem 8. *)

From Coq Require Import Arith List.
From Burstcheck Require Import Definitions StatementsCompression StatementsLocating.
Import ListNotations.

(** ** The sketch psi *)

(** The blocks of [in_block]. *)
Definition block_numbers (n rho : nat) : list nat := seq 1 (max 1 (ceil_div n rho - 1)).
Definition block (rho j : nat) (x : word) : word := firstn (2 * rho) (skipn ((j - 1) * rho) x).

(** [P] holds of the length of each block. *)
Definition for_blocks (n rho : nat) (P : nat -> Prop) : Prop :=
  forall j, In j (block_numbers n rho) -> P (min (2 * rho) (n - (j - 1) * rho)).

Definition block_sum (g : word -> nat) (rho period residue power : nat) (x : word) : nat :=
  let numbers := filter (fun j => j mod period =? residue) (block_numbers (length x) rho) in
  list_sum (map (fun j => j ^ power * g (block rho j x)) numbers).

(** The paper's f, f1 and f2, the number of values of f, and its N1, N2 and N3. *)
Record parts := {
  f_row : word -> nat; f_one : word -> nat; f_two : word -> nat;
  N_row : nat; N_one : nat; N_short : nat; N_long : nat
}.

Section Construction.
  (** w is the window of a regular row. The paper's is [paper_window] of the number of columns. *)
  Variables t1 t2 w : nat.
  Let r := t1 - t2.
  Let t' := ceil_div t1 r.

  Definition rho1 : nat := (w + 2 * t' + 1) * r.
  Definition printed_rho2 : nat := (3 * w + 4 * t' + 1) * r.
  Definition repaired_rho2 : nat := max printed_rho2 ((3 * w + 6 * t' - 5) * r).

  Variables (rho2 : nat) (P : parts).

  (** f of the first row, the six phi, the two h and the two g. *)
  Definition psi (x : word) : list nat :=
    let phi a i := block_sum (f_one P) rho1 3 a i x mod (2 * length x ^ i * N_one P) in
    let h i := block_sum (f_two P) rho1 2 i 0 x mod N_short P in
    let g i := block_sum (f_two P) rho2 2 i 0 x mod N_long P in
    [f_row P (row r 0 x); phi 0 0; phi 0 1; phi 1 0; phi 1 1; phi 2 0; phi 2 1; h 0; h 1; g 0; g 1].

  (** The number of values that psi can have. *)
  Definition psi_size (n : nat) : nat :=
    N_row P * (2 * N_one P) ^ 3 * (2 * n * N_one P) ^ 3 * N_short P ^ 2 * N_long P ^ 2.

  (** f corrects two (1, t' - 1)-DS bursts. Shorter ones count, as in Example 1 and the proof of Lemma 9. *)
  Definition corrects_rows (M : model) (columns : nat) : Prop :=
    (forall u, length u = columns -> f_row P u < N_row P) /\
    forall u v z i j i' j', length u = columns -> length v = columns ->
      short_bursts_at (row_model M) t' i j u z -> short_bursts_at (row_model M) t' i' j' v z ->
      f_row P u = f_row P v -> u = v.

  (** All that Construction 2 asks of its parts, for bursts of the model M. *)
  Definition suitable (M : model) (n : nat) : Prop :=
    corrects_rows M (ceil_div n r) /\
    for_blocks n rho1 (fun size => is_sketch M (bursts 1 t1 t2) size (f_one P) (N_one P)) /\
    for_blocks n rho1 (fun size => is_sketch M (bursts 2 t1 t2) size (f_two P) (N_short P)) /\
    for_blocks n rho2 (fun size => is_sketch M (bursts 2 t1 t2) size (f_two P) (N_long P)).

  (** The parts are as long as Construction 1 makes them. *)
  Definition sized (n : nat) : Prop :=
    N_row P = sketch_size 2 t' (t' - 1) (ceil_div n r) /\ N_one P = sketch_size 1 t1 t2 (2 * rho1) /\
    N_short P = sketch_size 2 t1 t2 (2 * rho1) /\ N_long P = sketch_size 2 t1 t2 (2 * rho2).

  (** Two words with regular first rows and one psi are not confusable. *)
  Definition psi_corrects (M : model) (n : nat) : Prop :=
    forall x y, regular w (row r 0 x) -> regular w (row r 0 y) -> rivals M (bursts 2 t1 t2) n x y -> psi x <> psi y.
End Construction.

(** ** Theorem 7: the code *)

(** With parts for free bursts and the printed blocks, Construction 2 corrects the bursts of every model. *)
Definition free_parts_correct : Prop :=
  forall M t1 t2 w n P, 1 <= t2 < t1 -> 5 <= w ->
    let rho2 := printed_rho2 t1 t2 w in
    suitable t1 t2 w rho2 P Free n -> psi_corrects t1 t2 w rho2 P M n.

(** With any parts for the model's own bursts, it does so if the long blocks have 2 t' - 6 more columns. *)
Definition longer_blocks_correct : Prop :=
  forall M t1 t2 w n P, 1 <= t2 < t1 -> 5 <= w ->
    let rho2 := repaired_rho2 t1 t2 w in
    suitable t1 t2 w rho2 P M n -> psi_corrects t1 t2 w rho2 P M n.

(** So it is right as printed if t' <= 3. It also is if the first row is the whole word. *)
Definition printed_construction_corrects : Prop :=
  forall M t1 t2 w n P, 1 <= t2 < t1 -> 5 <= w -> 3 * t2 <= 2 * t1 \/ t1 = t2 + 1 ->
    let rho2 := printed_rho2 t1 t2 w in
    suitable t1 t2 w rho2 P M n -> psi_corrects t1 t2 w rho2 P M n.

(** f is Construction 1 for m bursts 12:10 of Definition 1, on the blocks of radius rho.
    Its h is one of Lemma 3, with 46 m log n + o(log n) bits. *)
Definition made_by_compression (m n rho : nat) (f : word -> nat) : Prop :=
  let top := moment_modulus_bound m 12 10 (2 * rho) in
  for_blocks n rho (fun size => exists h a,
    corrects_edits (m * 22) size h (top * edit_sketch_size (m * 22) size) /\
    admissible Strict (bursts m 12 10) size top h a /\
    forall x, length x = size -> f x = compressed top h a x).

(** As printed, it fails at 12:10 for some choice of h and of the moduli, at each length 2 * 4 ^ e from e = 9.
    The two words have the same first row, so neither f nor the reading of a DS burst plays a part. *)
Definition printed_construction_fails : Prop :=
  forall e columns, 9 <= e -> columns = 4 ^ e -> exists P x y,
    let n := 2 * columns in
    let w := paper_window columns in
    let rho2 := printed_rho2 12 10 w in
    suitable 12 10 w rho2 P Strict n /\ sized 12 10 w rho2 P n /\
    made_by_compression 1 n (rho1 12 10 w) (f_one P) /\
    made_by_compression 2 n (rho1 12 10 w) (f_two P) /\ made_by_compression 2 n rho2 (f_two P) /\
    rivals Strict (bursts 2 12 10) n x y /\ regular w (row 2 0 x) /\ row 2 0 x = row 2 0 y /\
    psi 12 10 w rho2 P x = psi 12 10 w rho2 P y.

(** ** Theorem 7: its premises, and its redundancy *)

(** Lemma 6 for free bursts gives an f, in a row that has room for two bursts. *)
Definition free_sketch_corrects_rows : Prop :=
  forall M t1 t2 P columns, in_matrix t1 t2 (fun r t' =>
    2 * t' <= columns -> is_sketch Free (bursts 2 t' (t' - 1)) columns (f_row P) (N_row P) ->
    corrects_rows t1 t2 P M columns).

(** Parts of those lengths exist, and serve every model at once. *)
Definition parts_exist : Prop :=
  forall t1 t2 w rho2 n, 1 <= t2 < t1 -> 1 <= rho2 ->
    exists P, sized t1 t2 w rho2 P n /\ forall M, suitable t1 t2 w rho2 P M n.

(** At the paper's window, some value of psi has many words with regular first rows. *)
Definition some_class_is_large : Prop :=
  forall M t1 t2 rho2 n P, 1 <= t2 < t1 -> 1 <= n ->
    let w := paper_window (ceil_div n (t1 - t2)) in
    suitable t1 t2 w rho2 P M n ->
    exists value X, word_set n X /\ redundancy_within n X (2 * psi_size P n) /\
      forall x, In x X -> regular w (row (t1 - t2) 0 x) /\ psi t1 t2 w rho2 P x = value.

(** That is 11 log n + o(log n) bits, with the printed rho2 or the repaired one.
    psi is also that short at any fixed window. *)
Definition construction_is_short : Prop :=
  forall t1 t2 fixed, exists B, log_plus_less 11 B /\
    forall n w rho2 P, w <= fixed + paper_window (ceil_div n (t1 - t2)) ->
      rho2 <= repaired_rho2 t1 t2 w -> sized t1 t2 w rho2 P n -> 2 * psi_size P n <= B n.

(** ** Theorem 8 *)

Definition codes_of_eleven_log_n : Prop :=
  forall M t1 t2, 1 <= t2 <= t1 -> exists B, codes_within M (bursts 2 t1 t2) B /\ log_plus_less 11 B.
