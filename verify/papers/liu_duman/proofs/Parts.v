(** The parts of Construction 2 exist, with the lengths that Construction 1 gives them.

    A sketch for free bursts corrects short bursts too, since these can be widened. One function serves blocks of
    all lengths by looking at the length of its argument first. *)

From Coq Require Import Arith List Lia.
From Burstcheck Require Import Definitions StatementsCompression StatementsLocating StatementsConstruction.
From Burstcheck Require Import StepsPositions StepsExplanations StepsRows StepsLocating Compressed.

Lemma short_bursts_in_free_ball M t i j u z :
  short_bursts_at M t i j u z -> 2 * t <= length u -> In z (ball Free (bursts 2 t (t - 1)) u).
Proof.
  intros (s & s' & explained & size & size' & _)%short_bursts_explain room.
  apply two_bursts. do 2 eexists. apply explained_by_bursts, (widen_both _ _ _ _ _ _ _ explained); lia.
Qed.

Theorem free_sketch_corrects_rows_proved : free_sketch_corrects_rows.
Proof.
  intros M t1 t2 P columns _ room [small separates]. split; [assumption|].
  intros u v z i j i' j' fits fits' from_u from_v same.
  destruct (list_eq_dec Bool.bool_dec u v) as [|distinct]; [assumption|].
  destruct (separates u v); [|assumption]. repeat split; try assumption.
  exists z. split; eapply short_bursts_in_free_ball; eauto; lia.
Qed.

Lemma words_can_be_numbered n : exists f : word -> nat,
  (forall u, length u = n -> f u < 2 ^ n) /\ forall u v, length u = n -> length v = n -> f u = f v -> u = v.
Proof.
  exists (fold_right (fun b higher => Nat.b2n b + 2 * higher) 0). induction n as [|n [small injective]]; split.
  - intros [|] [=]. auto.
  - now intros [|] [|].
  - intros [|b u] [= ?%small]. destruct b; simpl in *; lia.
  - intros [|a u] [|b v] [= fits] [= fits'] same. specialize (injective u v fits fits').
    destruct a, b; simpl in *; try lia; f_equal; apply injective; lia.
Qed.

Section Parts.
  Hypothesis sketches : compressed_moments_correct.

  Lemma sketch_for_all_lengths m t1 t2 top : m <= 2 -> 1 <= t1 -> 1 <= t2 ->
    exists f, forall n, n < top -> is_sketch Free (bursts m t1 t2) n f (sketch_size m t1 t2 n).
  Proof.
    intros few deletes inserts. induction top as [|top [f shorter]]; [exists (fun _ => 0); lia|].
    destruct (sketches m t1 t2 top few deletes inserts) as [a longest]. specialize (longest Free).
    set (g := compressed _ _ a) in longest.
    exists (fun x => if length x =? top then g x else f x). intros n within.
    assert (sketch : is_sketch Free (bursts m t1 t2) n (if n =? top then g else f) (sketch_size m t1 t2 n)).
    { destruct (Nat.eqb_spec n top) as [->|]; [assumption|apply shorter; lia]. }
    destruct sketch as [small separates]. split.
    - intros x fits. rewrite fits. destruct (n =? top); now apply small.
    - intros x y rival. specialize (separates x y rival). destruct rival as (-> & -> & _). now destruct (n =? top).
  Qed.

  (** A row with no room for two full bursts is so short that f can be the row itself. *)
  Lemma row_sketch_exists t1 t2 columns : in_matrix t1 t2 (fun r t' =>
    exists f, forall M P,
      f_row P = f -> N_row P = sketch_size 2 t' (t' - 1) columns -> corrects_rows t1 t2 P M columns).
  Proof.
    intros range. pose proof (ceil_div_le t1 (t1 - t2) 1) as two. set (t' := ceil_div t1 (t1 - t2)) in *.
    destruct (le_lt_dec (2 * t') columns) as [room|short].
    - destruct (sketches 2 t' (t' - 1) columns) as [a sketch]; try lia.
      eexists. intros M P chosen size. apply free_sketch_corrects_rows_proved; try assumption.
      rewrite chosen, size. apply sketch.
    - destruct (words_can_be_numbered columns) as (f & small & injective).
      exists f. intros M P <- size. split; [|auto]. intros u fits. rewrite size.
      apply (Nat.lt_le_trans _ _ _ (small u fits)), sketch_size_holds_word. lia.
  Qed.

  Lemma parts_from_sketches : parts_exist.
  Proof.
    intros t1 t2 w rho2 n range _. set (rho := rho1 t1 t2 w). set (r := t1 - t2). set (t' := ceil_div t1 r).
    destruct (row_sketch_exists t1 t2 (ceil_div n r) range) as [f rows].
    destruct (sketch_for_all_lengths 1 t1 t2 (S n)) as [f1 one]; try lia.
    destruct (sketch_for_all_lengths 2 t1 t2 (S n)) as [f2 two]; try lia.
    exists {| f_row := f; f_one := f1; f_two := f2;
              N_row := sketch_size 2 t' (t' - 1) (ceil_div n r); N_one := sketch_size 1 t1 t2 (2 * rho);
              N_short := sketch_size 2 t1 t2 (2 * rho); N_long := sketch_size 2 t1 t2 (2 * rho2) |}.
    split; [repeat split|]. intros M. split; [now apply rows|].
    split; [|split]; intros j _; cbn [f_one f_two N_one N_short N_long];
      (eapply free_sketch_serves; [apply one || apply two; lia|apply sketch_size_monotone, Nat.le_min_l]).
  Qed.
End Parts.
