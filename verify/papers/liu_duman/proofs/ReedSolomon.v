(** The distance of a Reed-Solomon code over a prime field.

    The difference of two vectors with the same syndrome has power sums that vanish modulo p. Multiplying its entry at
    each point k by k - k0 removes the point k0 and uses up one power sum. So a difference with no more points than
    there are checks is zero modulo p. *)

From Coq Require Import Arith Bool Lia List ZArith.
From Burstcheck Require Import StatementsSubstitution Primes.
Import ListNotations.

Section PowerSums.
  Local Open Scope Z_scope.

  Fixpoint power_sum (points : list nat) (w : nat -> Z) (power : nat) : Z :=
    match points with
    | [] => 0
    | k :: rest => Z.of_nat (k ^ power) * w k + power_sum rest w power
    end.

  Lemma power_sum_shifted points w c power :
    power_sum points (fun k => (Z.of_nat k - c) * w k) power =
    power_sum points w (S power) - c * power_sum points w power.
  Proof.
    induction points as [|k rest IH]; cbn [power_sum]; [ring|]. rewrite IH, Nat.pow_succ_r', Nat2Z.inj_mul. ring.
  Qed.

  Lemma power_sum_divisible p points w power : (forall k, In k points -> (p | w k)) -> (p | power_sum points w power).
  Proof.
    induction points; simpl; auto 6 using Z.divide_0_r, Z.divide_add_r, Z.divide_mul_r.
  Qed.

  Lemma divides_absolute p a : (Z.of_nat p | a) <-> Nat.divide p (Z.abs_nat a).
  Proof.
    split; intros [q multiple].
    - exists (Z.abs_nat q). now rewrite multiple, Zabs2Nat.inj_mul, Zabs2Nat.id.
    - apply Z.divide_abs_r. exists (Z.of_nat q). lia.
  Qed.

  Lemma small_difference p a b : (a < p)%nat -> (b < p)%nat -> (Z.of_nat p | Z.of_nat a - Z.of_nat b) -> a = b.
  Proof.
    intros small_a small_b divides%divides_absolute. destruct (Nat.eq_dec a b); [assumption|].
    apply Nat.divide_pos_le in divides; lia.
  Qed.

  (** A square Vandermonde matrix of distinct points is invertible modulo p. *)
  Lemma vandermonde p points :
    prime p -> NoDup points -> (forall k, In k points -> (k < p)%nat) ->
    forall w, (forall power, (power < length points)%nat -> (Z.of_nat p | power_sum points w power)) ->
    forall k, In k points -> (Z.of_nat p | w k).
  Proof.
    intros is_p. induction 1 as [|first rest fresh _ IH]; intros small w vanish; [easy|].
    assert (others : forall k, In k rest -> (Z.of_nat p | w k)).
    { intros k member. assert (product : (Z.of_nat p | (Z.of_nat k - Z.of_nat first) * w k)).
      { revert k member. apply IH; [auto with datatypes|]. intros power low.
        pose proof (power_sum_shifted (first :: rest) w (Z.of_nat first) power) as shifted.
        cbn [power_sum] in shifted. rewrite Z.sub_diag, Z.mul_0_l, Z.mul_0_r, Z.add_0_l in shifted. rewrite shifted.
        apply Z.divide_sub_r; [|apply Z.divide_mul_r]; apply vanish; simpl; lia. }
      rewrite divides_absolute, Zabs2Nat.inj_mul in product.
      apply prime_divides_product in product as [same%divides_absolute|]; [|now apply divides_absolute|assumption].
      apply small_difference in same; [congruence|auto with datatypes..]. }
    intros k [<-|member]; [|now apply others]. specialize (vanish 0%nat (Nat.lt_0_succ _)).
    cbn [power_sum Nat.pow] in vanish. rewrite Z.mul_1_l, Z.add_comm in vanish.
    apply Z.divide_add_cancel_r in vanish; [assumption|now apply power_sum_divisible].
  Qed.

  (** The points where two vectors agree add nothing to the difference of their power sums. *)
  Lemma power_sum_of_difference (f g : nat -> nat) power points :
    let total h := Z.of_nat (list_sum (map (fun k => k ^ power * h k)%nat points)) in
    power_sum (filter (fun k => negb (f k =? g k)%nat) points) (fun k => Z.of_nat (f k) - Z.of_nat (g k)) power =
    total f - total g.
  Proof.
    induction points as [|k rest IH]; [reflexivity|]. simpl in *.
    destruct (Nat.eqb_spec (f k) (g k)) as [->|_]; simpl; rewrite IH; lia.
  Qed.

  Lemma same_residue_difference p a b : p <> 0%nat -> (a mod p = b mod p)%nat -> (Z.of_nat p | Z.of_nat a - Z.of_nat b).
  Proof.
    intros positive same. exists (Z.of_nat (a / p) - Z.of_nat (b / p)).
    pose proof (Nat.div_mod a p positive). pose proof (Nat.div_mod b p positive). lia.
  Qed.
End PowerSums.

Theorem reed_solomon_distance_proved : reed_solomon_distance.
Proof.
  intros p checks u v is_p lengths short small same distinct. apply Nat.nle_gt. intros close.
  apply distinct, (nth_ext _ _ 0 0 lengths). intros k inside.
  destruct (nth k u 0 =? nth k v 0) eqn:differ; [now apply Nat.eqb_eq|].
  apply (small_difference p); [apply small, in_or_app; left|apply small, in_or_app; right|]; try (apply nth_In; lia).
  unfold hamming_distance in close. set (points := filter _ _) in close.
  apply (vandermonde p points is_p) with (w := fun k => (Z.of_nat (nth k u O) - Z.of_nat (nth k v O))%Z).
  - apply NoDup_filter, seq_NoDup.
  - intros j [range%in_seq _]%filter_In. lia.
  - intros power low. unfold points. rewrite (power_sum_of_difference (fun k => nth k u 0) (fun k => nth k v 0)).
    apply same_residue_difference; [lia|]. unfold syndrome in same. rewrite <- lengths, map_ext_in_iff in same.
    apply same, in_seq. lia.
  - apply filter_In. rewrite differ, in_seq. split; [lia|reflexivity].
Qed.
