(** Theorem 6 and Remark 3: the cosets of a Reed-Solomon code correct two bursts that keep the length.

    Columns are read as numbers below p. Two words of a coset then differ in more columns than there are checks, which
    is more than the bursts can bridge. There are p ^ checks cosets, so one of them is large. *)

From Coq Require Import Arith Bool Lia List.
From Burstcheck Require Import Definitions StatementsSubstitution Words Pigeonhole StepsPositions StepsSymbols.
From Burstcheck Require Import Primes ReedSolomon.
Import ListNotations.

(** * Words as vectors *)

Lemma symbol_value_last bits b : symbol_value (bits ++ [b]) = 2 * symbol_value bits + Nat.b2n b.
Proof. unfold symbol_value. now rewrite fold_left_app. Qed.

Lemma symbol_value_small bits : symbol_value bits < 2 ^ length bits.
Proof.
  induction bits as [|b bits IH] using rev_ind; [auto|].
  rewrite symbol_value_last, last_length. destruct b; simpl; lia.
Qed.

Lemma symbol_value_injective u : forall v, length u = length v -> symbol_value u = symbol_value v -> u = v.
Proof.
  induction u as [|a u IH] using rev_ind; intros v; destruct v as [|b v _] using rev_ind;
    rewrite ?last_length; try easy.
  rewrite !symbol_value_last. intros [= lengths] same.
  assert (a = b /\ symbol_value u = symbol_value v) as [-> start] by (destruct a, b; simpl in same; lia).
  now rewrite (IH v).
Qed.

Definition vector (r : nat) (x : word) : list nat := map symbol_value (columns r x).

Lemma vector_length r x : length (vector r x) = ceil_div (length x) r.
Proof. unfold vector, columns. now rewrite !map_length, seq_length. Qed.

Lemma vector_small r x a : In a (vector r x) -> a < 2 ^ r.
Proof.
  intros (bits & <- & (k & <- & _)%in_map_iff)%in_map_iff.
  rewrite <- (column_length r x k) at 2. apply symbol_value_small.
Qed.

Lemma same_entry r x y k : length x = length y -> k < ceil_div (length x) r ->
  nth k (vector r x) 0 = nth k (vector r y) 0 <-> column r x k = column r y k.
Proof.
  intros lengths inside. unfold vector, columns. rewrite <- lengths, !map_map, !nth_map_seq by assumption.
  split; [|congruence]. apply symbol_value_injective. now rewrite !column_length.
Qed.

Lemma vector_injective r x y : 1 <= r -> length x = length y -> vector r x = vector r y -> x = y.
Proof.
  intros positive lengths same. apply (nth_ext _ _ false false lengths). intros k inside.
  pose proof (div_spec k r positive) as place. apply (proj1 (same_column r y x (k / r))); [|assumption].
  apply same_entry; [assumption| |now rewrite same].
  pose proof (ceil_div_le (length x) r (k / r) positive). lia.
Qed.

Lemma vector_distance r x y : length x = length y -> hamming_distance (vector r x) (vector r y) = column_distance r x y.
Proof.
  intros lengths. unfold hamming_distance, column_distance. rewrite vector_length. f_equal.
  apply filter_ext_in. intros k [_ inside]%in_seq. pose proof (same_entry r x y k lengths inside).
  destruct list_eq_dec; [apply negb_false_iff, Nat.eqb_eq|apply negb_true_iff, Nat.eqb_neq]; tauto.
Qed.

(** * Cosets *)

Lemma in_coset p checks r n value x :
  In x (coset p checks r n value) -> length x = n /\ syndrome p checks (vector r x) = value.
Proof. intros [size%in_words named]%filter_In. now destruct list_eq_dec. Qed.

Lemma coset_distance p checks r n value x y :
  1 <= r -> field_fits r n p -> In x (coset p checks r n value) -> In y (coset p checks r n value) -> x <> y ->
  checks < column_distance r x y.
Proof.
  intros positive (is_p & points & roomy) [<- <-]%in_coset [lengths same]%in_coset distinct.
  rewrite <- vector_distance by auto. apply (reed_solomon_distance_proved p); rewrite ?vector_length; auto.
  - intros a [small%vector_small|small%vector_small]%in_app_or; lia.
  - contradict distinct. now apply (vector_injective r).
Qed.

Lemma large_coset p checks r n : p <> 0 -> exists value, redundancy_within n (coset p checks r n value) (p ^ checks).
Proof.
  intros positive. pose (bounds := map (fun _ => p) (seq 0 checks)).
  assert (count : length (tuples_below bounds) = p ^ checks).
  { rewrite tuples_below_length, <- (seq_length checks 0). unfold bounds. induction (seq 0 checks); simpl; auto. }
  unfold redundancy_within. rewrite <- count. change 2 with (size bool). rewrite <- words_length.
  apply (large_fibre (list_eq_dec Nat.eq_dec) (fun x => syndrome p checks (vector r x)) []).
  intros x _. apply in_tuples_below. unfold syndrome, bounds. clear - positive.
  induction (seq 0 checks); constructor; auto using Nat.mod_upper_bound.
Qed.

(** * The choice of the field *)

Lemma small_field checks r :
  1 <= r -> exists p, (forall n, field_fits r n (p n)) /\ log_plus_constant checks (fun n => p n ^ checks).
Proof.
  intros positive. pose proof (Nat.pow_nonzero 2 r) as nonzero. exists (fun n => prime_from (n + 2 ^ r)). split.
  - intros n. destruct (weak_bertrand (n + 2 ^ r)) as (is_p & above & _); [lia|].
    split; [assumption|]. split; [|lia]. apply ceil_div_le; [assumption|]. nia.
  - exists ((256 * (1 + 2 ^ r)) ^ checks). intros n long. rewrite <- Nat.pow_mul_l. apply Nat.pow_le_mono_l.
    destruct (weak_bertrand (n + 2 ^ r)) as (_ & _ & below); [lia|]. nia.
Qed.

Lemma cosets_correct_errors t r e : 1 <= r -> reduces_to_symbol_errors t r e -> cosets_correct t r (2 * e).
Proof.
  intros positive reduces. split; [|now apply small_field]. intros n p fits. split.
  - intros M value. apply reduces.
    + split; [apply NoDup_filter, NoDup_words|]. now intros x [size _]%in_coset.
    + intros x y. now apply coset_distance.
  - apply large_coset. destruct fits as [[two _] _]. lia.
Qed.

Theorem eight_checks_suffice_proved : eight_checks_suffice.
Proof. intros t long. apply (cosets_correct_errors _ _ 4); [lia|now apply four_symbol_errors_proved]. Qed.

Theorem four_checks_suffice_proved : four_checks_suffice.
Proof. apply (cosets_correct_errors _ _ 2); [lia|apply two_bit_errors_proved]. Qed.

(** * Examples *)

Example eleven_fits : field_fits 1 11 11.
Proof. split; [now apply is_prime_spec|]. split; now apply Nat.leb_le. Qed.

Example twelve_does_not_fit : ~ field_fits 1 11 12.
Proof. now intros [is_p%is_prime_spec _]. Qed.

Example coset_of_two_words : field_fits 1 5 5 /\ coset 5 4 1 5 [0; 0; 0; 0] = [repeat false 5; repeat true 5].
Proof. split; [split; [now apply is_prime_spec|split; now apply Nat.leb_le]|now vm_compute]. Qed.

Example first_prime_from_eight : prime_from 8 = 11.
Proof. reflexivity. Qed.

(** The fourth differences 1, -4, 6, -4, 1 modulo 7 meet the bound on the distance. *)
Example distance_is_tight :
  syndrome 7 4 [1; 3; 6; 3; 1] = syndrome 7 4 [0; 0; 0; 0; 0] /\ hamming_distance [1; 3; 6; 3; 1] [0; 0; 0; 0; 0] = 5.
Proof. split; reflexivity. Qed.

(** The distance needs a prime: modulo 4, two checks miss a change of two symbols. *)
Example distance_needs_a_prime :
  syndrome 4 2 [2; 0; 2] = syndrome 4 2 [0; 0; 0] /\ hamming_distance [2; 0; 2] [0; 0; 0] = 2.
Proof. split; reflexivity. Qed.
