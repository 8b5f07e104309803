(** How [log_plus_less] behaves under sums, products, powers and logarithms.

    [log_plus_less c B] says that B is at most n ^ (c + o(1)), so exponents add in a product, the larger one wins in
    a sum, and constants and logarithms have exponent 0. The tactic [growth] applies these rules to an expression. *)

From Coq Require Import Arith Lia.
From Burstcheck Require Import Definitions.

Lemma less_eventually c B B' start :
  log_plus_less c B' -> (forall n, start <= n -> B n <= B' n) -> log_plus_less c B.
Proof.
  intros grows below k. destruct (grows k) as [s bound]. exists (start + s). intros n late.
  rewrite <- bound by lia. apply Nat.pow_le_mono_l, below. lia.
Qed.

Lemma less_below c B B' : log_plus_less c B' -> (forall n, B n <= B' n) -> log_plus_less c B.
Proof. intros grows below. apply (less_eventually c B B' 0); auto. Qed.

Lemma less_weaken c d B : log_plus_less c B -> c <= d -> log_plus_less d B.
Proof.
  intros grows larger k. destruct (grows k) as [s bound]. exists (S s). intros n late.
  rewrite bound by lia. apply Nat.pow_le_mono_r; nia.
Qed.

Lemma less_constant K : log_plus_less 0 (fun _ => K).
Proof. intros k. exists (K ^ k). intros n late. simpl. lia. Qed.

Lemma less_length : log_plus_less 1 (fun n => n).
Proof. intros k. exists 1. intros n late. apply Nat.pow_le_mono_r; lia. Qed.

(** Each factor is given half of the slack. *)
Lemma less_product c d B B' :
  log_plus_less c B -> log_plus_less d B' -> log_plus_less (c + d) (fun n => B n * B' n).
Proof.
  intros grows grows' k. destruct (grows (k * 2)) as [s bound], (grows' (k * 2)) as [s' bound'].
  exists (s + s'). intros n late. apply (Nat.pow_le_mono_l_iff _ _ 2); [lia|].
  rewrite <- !Nat.pow_mul_r, Nat.pow_mul_l.
  replace (((c + d) * k + 1) * 2) with (c * (k * 2) + 1 + (d * (k * 2) + 1)) by lia.
  rewrite Nat.pow_add_r. apply Nat.mul_le_mono; [apply bound|apply bound']; lia.
Qed.

Lemma less_power c e B : log_plus_less c B -> log_plus_less (e * c) (fun n => B n ^ e).
Proof. intros grows. induction e as [|e IH]; [apply (less_constant 1)|exact (less_product _ _ _ _ grows IH)]. Qed.

Lemma less_max c d B B' :
  log_plus_less c B -> log_plus_less d B' -> log_plus_less (max c d) (fun n => max (B n) (B' n)).
Proof.
  intros grows grows' k.
  destruct (less_weaken _ _ _ grows (Nat.le_max_l c d) k) as [s bound].
  destruct (less_weaken _ _ _ grows' (Nat.le_max_r c d) k) as [s' bound'].
  exists (s + s'). intros n late. apply (Nat.max_case (B n)); [apply bound|apply bound']; lia.
Qed.

Lemma less_sum c d B B' :
  log_plus_less c B -> log_plus_less d B' -> log_plus_less (max c d) (fun n => B n + B' n).
Proof.
  intros grows grows'.
  apply (less_below _ _ _ (less_product _ _ _ _ (less_constant 2) (less_max _ _ _ _ grows grows'))). lia.
Qed.

Lemma less_difference c B B' : log_plus_less c B -> log_plus_less c (fun n => B n - B' n).
Proof. intros grows. apply (less_below _ _ _ grows). lia. Qed.

Lemma less_ceil_div c r B : log_plus_less c B -> log_plus_less c (fun n => ceil_div (B n) r).
Proof.
  intros grows. apply (less_below _ _ (fun n => B n + r)).
  - rewrite <- (Nat.max_0_r c). apply less_sum; [assumption|apply less_constant].
  - intros n. unfold ceil_div. destruct r; [apply Nat.le_0_l|]. apply Nat.div_le_upper_bound; nia.
Qed.

(** * Logarithms *)

Lemma power_below_exponential j k : (j + 1) ^ k <= k ^ k * 2 ^ j.
Proof.
  destruct (Nat.eq_dec k 0) as [->|positive]; [pose proof (Nat.pow_nonzero 2 j); simpl; lia|].
  transitivity ((k * 2 ^ (j / k)) ^ k).
  - apply Nat.pow_le_mono_l. pose proof (Nat.mul_succ_div_gt j k positive).
    pose proof (Nat.pow_gt_lin_r 2 (j / k)). nia.
  - rewrite Nat.pow_mul_l, <- Nat.pow_mul_r. apply Nat.mul_le_mono_l, Nat.pow_le_mono_r; [lia|].
    rewrite Nat.mul_comm. now apply Nat.mul_div_le.
Qed.

Lemma less_log_length : log_plus_less 0 (fun n => Nat.log2 n + 1).
Proof.
  intros k. exists (S ((k * 2) ^ (k * 2))). intros n late. apply (Nat.pow_le_mono_l_iff _ _ 2); [lia|].
  rewrite <- Nat.pow_mul_r, power_below_exponential, Nat.pow_2_r, Nat.pow_1_r.
  apply Nat.mul_le_mono; [lia|]. apply Nat.log2_spec. lia.
Qed.

(** The logarithm of anything polynomial is negligible. *)
Lemma less_log c B : log_plus_less c B -> log_plus_less 0 (fun n => Nat.log2_up (B n)).
Proof.
  intros grows. destruct (grows 1) as [s bound].
  apply (less_eventually _ _ _ (S s) (less_product _ _ _ _ less_log_length (less_constant (c * 1 + 1)))).
  intros n late. rewrite <- (Nat.log2_up_pow2 (_ * _)) by apply Nat.le_0_l. apply Nat.log2_up_le_mono.
  rewrite <- (Nat.pow_1_r (B n)), bound, Nat.pow_mul_r by lia. apply Nat.pow_le_mono_l, Nat.lt_le_incl.
  rewrite Nat.add_1_r. apply Nat.log2_spec. lia.
Qed.

(** Proves [log_plus_less ?c B] by the shape of B, and finds c on the way. *)
Ltac growth_rules :=
  cbv beta;
  lazymatch goal with
  | |- log_plus_less _ (fun _ => ?K) => apply (less_constant K)
  | |- log_plus_less _ (fun n => n) => apply less_length
  | |- log_plus_less _ (fun n => @?B n * @?B' n) => eapply (less_product _ _ B B'); growth_rules
  | |- log_plus_less _ (fun n => @?B n + @?B' n) => eapply (less_sum _ _ B B'); growth_rules
  | |- log_plus_less _ (fun n => @?B n - @?B' n) => eapply (less_difference _ B B'); growth_rules
  | |- log_plus_less _ (fun n => max (@?B n) (@?B' n)) => eapply (less_max _ _ B B'); growth_rules
  | |- log_plus_less _ (fun n => @?B n ^ ?e) => eapply (less_power _ e B); growth_rules
  | |- log_plus_less _ (fun n => ceil_div (@?B n) ?r) => eapply (less_ceil_div _ r B); growth_rules
  | |- log_plus_less _ (fun n => Nat.log2_up (@?B n)) => eapply (less_log _ B); growth_rules
  | _ => eassumption
  end.

(** Proves [log_plus_less c B], if the rules and the hypotheses give B an exponent of at most c. *)
Ltac growth := eapply less_weaken; [growth_rules|cbn [Nat.max Nat.add]; lia].

Lemma constant_is_less c B : log_plus_constant c B -> log_plus_less c B.
Proof. intros [K bound]. apply (less_eventually _ _ (fun n => K * n ^ c) 1); [growth|assumption]. Qed.
