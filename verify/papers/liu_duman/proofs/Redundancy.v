(** The redundancy of Construction 2, and of the codes for two bursts that follow from it.

    Each entry of psi has a bound, so some value is shared by many of the words with regular first rows. The sketch
    of the first row costs 8 log n and the three weighted sums cost log n each. Everything else depends on the
    blocks alone, whose length is logarithmic. *)

From Coq Require Import Arith List Lia.
From Burstcheck Require Import Definitions StatementsCompression StatementsConstruction StatementsRegular.
From Burstcheck Require Import StatementsSubstitution Words Binomials Pigeonhole Growth Compressed.
Import ListNotations.

(** * A large class *)

Definition psi_bounds (P : parts) (n : nat) : list nat :=
  let phi i := 2 * n ^ i * N_one P in
  [N_row P; phi 0; phi 1; phi 0; phi 1; phi 0; phi 1; N_short P; N_short P; N_long P; N_long P].

Lemma psi_bounds_product P n : fold_right Nat.mul 1 (psi_bounds P n) = psi_size P n.
Proof. unfold psi_size. cbn [psi_bounds fold_right Nat.pow]. ring. Qed.

Lemma psi_within_bounds M t1 t2 w rho2 P x : 1 <= length x -> suitable t1 t2 w rho2 P M (length x) ->
  Forall2 lt (psi t1 t2 w rho2 P x) (psi_bounds P (length x)).
Proof.
  intros positive ([small _] & one & short & long).
  assert (first : forall rho, In 1 (block_numbers (length x) rho)) by (intros; apply in_seq; lia).
  apply (fun f => sketch_has_values _ _ _ _ _ (f 1 (first _))) in one, short, long.
  constructor; [apply small; unfold row; now rewrite map_length, seq_length, Nat.sub_0_r|].
  clear small first. repeat (apply Forall2_cons; [apply Nat.mod_upper_bound; cbn [Nat.pow]; nia|]). constructor.
Qed.

Lemma large_class_of_regular_rows : half_have_regular_rows -> some_class_is_large.
Proof.
  intros half M t1 t2 rho2 n P range positive w fit.
  destruct (half (t1 - t2) n) as (X & [distinct even] & regular_rows & many); [lia|].
  destruct (large_fibre (list_eq_dec Nat.eq_dec) (psi t1 t2 w rho2 P) [] X (tuples_below (psi_bounds P n)))
    as [value large].
  { intros x <-%even. now apply in_tuples_below, (psi_within_bounds M). }
  rewrite tuples_below_length, psi_bounds_product in large.
  exists value, (filter (fun x => if list_eq_dec Nat.eq_dec (psi t1 t2 w rho2 P x) value then true else false) X).
  split; [split|split].
  - now apply NoDup_filter.
  - now intros x [?%even _]%filter_In.
  - unfold redundancy_within, word in *. rewrite many, large. lia.
  - intros x [inside same]%filter_In. split; [|now destruct (list_eq_dec _ _ value)].
    unfold w. rewrite <- (even x inside). now apply regular_rows.
Qed.

(** * Its size *)

Lemma radii_monotone t1 t2 w w' : w <= w' ->
  rho1 t1 t2 w <= rho1 t1 t2 w' /\ repaired_rho2 t1 t2 w <= repaired_rho2 t1 t2 w'.
Proof. intros wider. split; [|apply Nat.max_le_compat]; apply Nat.mul_le_mono_r; lia. Qed.

Theorem construction_is_short_proved : construction_is_short.
Proof.
  intros t1 t2 fixed. pose (r := t1 - t2). pose (t' := ceil_div t1 r).
  pose (w n := fixed + paper_window (ceil_div n r)).
  pose (one n := sketch_size 1 t1 t2 (2 * rho1 t1 t2 (w n))).
  exists (fun n => 2 * (sketch_size 2 t' (t' - 1) (ceil_div n r) * (2 * one n) ^ 3 * (2 * n * one n) ^ 3
                        * sketch_size 2 t1 t2 (2 * rho1 t1 t2 (w n)) ^ 2
                        * sketch_size 2 t1 t2 (2 * repaired_rho2 t1 t2 (w n)) ^ 2)).
  split.
  - assert (window : log_plus_less 0 (fun n => w n)) by (unfold w, paper_window; growth).
    unfold one, sketch_size, moment_modulus_bound, modulus_bound, repaired_rho2, printed_rho2, rho1.
    eapply less_weaken; [growth_rules|apply le_n].
  - intros n window rho2 P narrow shorter (of_row & of_one & of_short & of_long). unfold psi_size, one.
    rewrite of_row, of_one, of_short, of_long. destruct (radii_monotone t1 t2 window (w n) narrow) as [short long].
    rewrite long in shorter.
    repeat (exact short || exact shorter || apply sketch_size_monotone || apply Nat.pow_le_mono_l
            || apply Nat.mul_le_mono_l || apply Nat.mul_le_mono).
Qed.

(** * Codes *)

(** Bursts that shorten the word: a large class of Construction 2. The empty word is a code by itself. *)
Lemma codes_from_construction M t1 t2 : parts_exist -> some_class_is_large -> free_parts_correct -> 1 <= t2 < t1 ->
  exists B, codes_within M (bursts 2 t1 t2) B /\ log_plus_less 11 B.
Proof.
  intros parts large corrects range. destruct (construction_is_short_proved t1 t2 0) as (B & grows & bound).
  exists (fun n => B n + 1). split; [|growth]. intros n. destruct (Nat.eq_dec n 0) as [->|positive].
  { exists [[]]. split; [|unfold redundancy_within; simpl; lia].
    split; [split; [apply (NoDup_words (A := bool) 0)|now intros x [<-|[]]]|now intros x y [<-|[]] [<-|[]]]. }
  pose (w := paper_window (ceil_div n (t1 - t2))). pose (rho2 := printed_rho2 t1 t2 w).
  assert (wide : 5 <= w) by (unfold w, paper_window; lia).
  destruct (parts t1 t2 w rho2 n range) as (P & sizes & fit); [apply (Nat.mul_le_mono 1 _ 1); lia|].
  destruct (large M t1 t2 rho2 n P range) as (value & X & set & many & shared); [lia|apply fit|].
  exists X. split; [split; [assumption|]|].
  - intros x y has_x has_y distinct confused.
    destruct (shared x has_x) as [regular_x <-], (shared y has_y) as [regular_y same].
    apply (corrects M t1 t2 w n P range wide (fit Free) x y); auto. repeat split; auto; now apply set.
  - unfold redundancy_within in *. rewrite many, (bound n w rho2 P (le_n _) (Nat.le_max_l _ _) sizes). lia.
Qed.

(** Bursts that keep the length: a large coset. *)
Lemma codes_from_cosets M t r checks : cosets_correct t r checks -> checks <= 11 ->
  exists B, codes_within M (bursts 2 t t) B /\ log_plus_less 11 B.
Proof.
  intros (cosets & p & fits & grows%constant_is_less) few. exists (fun n => p n ^ checks).
  split; [|exact (less_weaken _ _ _ grows few)].
  intros n. destruct (cosets n (p n) (fits n)) as (corrects & value & large). eauto.
Qed.
