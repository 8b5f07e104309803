(** The constructions with no premise left: the moments serve as h in Construction 1, which supplies the parts of
    Construction 2. That and the Reed-Solomon cosets give codes for any two bursts with t1 >= t2. *)

From Coq Require Import Arith Lia.
From Burstcheck Require Import StatementsCompression StatementsConstruction.
From Burstcheck Require Import Compressed Parts Redundancy Moments RegularEncoders ConstructionCorrects Cosets.

Theorem compressed_moments_correct_proved : compressed_moments_correct.
Proof. exact (moments_compress moments_separate_proved). Qed.

Theorem parts_exist_proved : parts_exist.
Proof. exact (parts_from_sketches compressed_moments_correct_proved). Qed.

Theorem some_class_is_large_proved : some_class_is_large.
Proof. exact (large_class_of_regular_rows half_have_regular_rows_proved). Qed.

Theorem codes_of_eleven_log_n_proved : codes_of_eleven_log_n.
Proof.
  intros M t1 t2 range. assert (t2 < t1 \/ (t2 = t1 /\ 2 <= t1) \/ (t1 = 1 /\ t2 = 1)) as cases by lia.
  destruct cases as [shortens|[[-> long]|[-> ->]]].
  - apply (codes_from_construction M t1 t2 parts_exist_proved some_class_is_large_proved free_parts_correct_proved).
    lia.
  - apply (codes_from_cosets M _ _ _ (eight_checks_suffice_proved t1 long)). lia.
  - apply (codes_from_cosets M _ _ _ four_checks_suffice_proved). lia.
Qed.
