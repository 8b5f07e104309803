(** Construction 1 is a sketch, and a short one.

    [few_rivals] bounds the rivals of a word, so small moduli exist. A modulus and a residue are two digits in
    base [top], so two words with one compressed value share both, which rivals cannot. *)

From Coq Require Import Arith List Lia.
From Burstcheck Require Import Definitions StatementsCompression.
From Burstcheck Require Import Balls Binomials StepsCompression Pigeonhole Growth SketchesExist.

(** * Sketches *)

Lemma free_sketch_serves M C n f B B' : is_sketch Free C n f B -> B <= B' -> is_sketch M C n f B'.
Proof.
  intros [small separates] larger. split.
  - intros x ?%small. lia.
  - intros x y (? & ? & ? & ?%confusable_free). now apply separates.
Qed.

Lemma sketch_has_values M C n f B : is_sketch M C n f B -> 1 <= B.
Proof. intros [small _]. specialize (small _ (repeat_length false n)). lia. Qed.

Lemma sketch_class_is_code M C n f B value : is_sketch M C n f B -> code M C n (class n f value).
Proof.
  intros [_ separates]. split; [split|].
  - apply NoDup_filter, NoDup_words.
  - now intros x [?%in_words _]%filter_In.
  - intros x y [?%in_words ?%Nat.eqb_eq]%filter_In [?%in_words ?%Nat.eqb_eq]%filter_In distinct confused.
    apply (separates x y); [easy|congruence].
Qed.

(** * Compression *)

Lemma admissible_moduli_exist M m t1 t2 c n h :
  1 <= t1 -> 1 <= t2 -> is_sketch M (bursts m t1 t2) n h ((n + 2) ^ c) ->
  exists a, admissible M (bursts m t1 t2) n (modulus_bound m t1 t2 c n) h a.
Proof.
  intros deletes inserts [small separates].
  destruct (small_moduli_exist_proved bool binary M (bursts m t1 t2) n h
              (c * Nat.log2_up (n + 2)) (rival_bound m t1 t2 n)) as (a & good & range).
  - intros x fits. apply (Nat.lt_le_trans _ _ _ (small x fits)).
    rewrite Nat.mul_comm, Nat.pow_mul_r. apply Nat.pow_le_mono_l, Nat.log2_up_spec. lia.
  - assumption.
  - now apply few_rivals.
  - exists a. split; [assumption|]. intros x. specialize (range x). unfold modulus_bound, rival_bound in *. lia.
Qed.

Lemma compressed_is_sketch M C n top h a :
  admissible M C n top h a -> is_sketch M C n (compressed top h a) (top ^ 2).
Proof.
  intros [good range]. unfold compressed.
  assert (digit : forall x, h x mod a x < top).
  { intros x. specialize (range x). pose proof (Nat.mod_upper_bound (h x) (a x)). lia. }
  split.
  - intros x _. specialize (range x). specialize (digit x). rewrite Nat.pow_2_r. nia.
  - intros x y rival same. rewrite !(Nat.mul_comm _ top) in same.
    apply Nat.div_mod_unique in same as [modulus residue]; auto. apply (good x y rival). congruence.
Qed.

Theorem compression_corrects_proved : compression_corrects.
Proof.
  intros M m t1 t2 c n h deletes inserts C top given. split; [now apply admissible_moduli_exist|].
  intros a sketch%compressed_is_sketch. split; [assumption|]. split.
  - intros value. exact (sketch_class_is_code _ _ _ _ _ _ sketch).
  - apply large_class, sketch.
Qed.

(** Moduli for free bursts serve in every model. *)
Lemma moments_compress : moments_separate -> compressed_moments_correct.
Proof.
  intros moments m t1 t2 n few deletes inserts.
  destruct (admissible_moduli_exist Free m t1 t2 _ n _ deletes inserts (moments Free m t1 t2 n few)) as [a moduli].
  exists a. intros M. apply (free_sketch_serves M _ _ _ _ _ (compressed_is_sketch _ _ _ _ _ _ moduli)), le_n.
Qed.

(** * Sizes *)

Theorem compression_is_short_proved : compression_is_short.
Proof. intros m t1 t2 c. unfold modulus_bound. growth. Qed.

Lemma sketch_size_monotone m t1 t2 n n' : n <= n' -> sketch_size m t1 t2 n <= sketch_size m t1 t2 n'.
Proof.
  intros longer. apply Nat.pow_le_mono_l, Nat.add_le_mono_r, Nat.mul_le_mono; apply Nat.mul_le_mono_l.
  - apply Nat.pow_le_mono_l. lia.
  - apply Nat.log2_up_le_mono. lia.
Qed.

(** A word that is no longer than this fits into its sketch as it stands. *)
Lemma sketch_size_holds_word m t1 t2 n : n <= m * (t1 + t2 + 2) -> 2 ^ n <= sketch_size m t1 t2 n.
Proof.
  intros short. unfold sketch_size, moment_modulus_bound, modulus_bound.
  assert (degree : 1 <= moment_degree m t1 t2).
  { apply (Nat.mul_le_mono 1 _ 1); [apply Nat.le_max_l|]. unfold moment_count. rewrite Nat.add_1_r. simpl. lia. }
  assert (bits : 1 <= Nat.log2_up (n + 2)) by (apply Nat.log2_up_pos; lia).
  assert (places : 1 <= (n + 1) ^ (2 * m)) by (apply Nat.neq_0_lt_0, Nat.pow_nonzero; lia).
  rewrite (Nat.pow_le_mono_r 2 _ _ (Nat.neq_succ_0 1) short), Nat.pow_2_r.
  rewrite <- (Nat.mul_1_r (2 ^ _)) at 1. apply Nat.mul_le_mono; [|lia].
  pose proof (Nat.mul_le_mono _ _ _ _ places (Nat.mul_le_mono _ _ _ _ degree bits)) as rest.
  apply (Nat.mul_le_mono_l _ _ (2 ^ (m * (t1 + t2 + 2)))) in rest. lia.
Qed.
