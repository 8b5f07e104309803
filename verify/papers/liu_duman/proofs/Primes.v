(** A weak form of Bertrand's postulate: some prime lies between k and 256 k.

    The primes up to k = 2 ^ j all divide one number Q <= 4 ^ k, a product of central binomial coefficients. Suppose
    that no prime lies above k and up to s ^ 2. Each number up to s ^ 2 is a square-free number times a square, so it
    divides Q (s!) ^ 2. When s ^ 2 = 64 k, that is too small for a common multiple of all those numbers. *)

From Coq Require Import Arith Bool Lia List.
From Burstcheck Require Import StatementsSubstitution StepsCompression.

(** * Primes and their multiples *)

Definition is_prime (p : nat) : bool :=
  (2 <=? p) && negb (existsb (fun d => p mod d =? 0) (seq 2 (p - 2))).

Lemma proper_divisor_found n :
  existsb (fun d => n mod d =? 0) (seq 2 (n - 2)) = true <-> exists d, 2 <= d < n /\ Nat.divide d n.
Proof.
  rewrite existsb_exists. split; intros (d & range & divides); exists d;
    rewrite in_seq, Nat.eqb_eq, Nat.mod_divide in * by (rewrite ?in_seq in range; lia); split; auto; lia.
Qed.

Lemma is_prime_spec p : is_prime p = true <-> prime p.
Proof.
  unfold is_prime. rewrite andb_true_iff, Nat.leb_le, negb_true_iff, <- not_true_iff_false, proper_divisor_found.
  split; intros [two only]; split; try assumption.
  - intros d divides. assert (d <= p) by (apply Nat.divide_pos_le; [lia|assumption]).
    assert (d <> 0) by (intros ->; apply Nat.divide_0_l in divides; lia).
    assert (~ 2 <= d < p) by eauto. lia.
  - intros (d & range & divides%only). lia.
Qed.

Lemma prime_factor n : 2 <= n -> exists p, prime p /\ Nat.divide p n.
Proof.
  induction n as [n IH] using lt_wf_ind. intros two. destruct (is_prime n) eqn:test.
  - exists n. split; [now apply is_prime_spec|reflexivity].
  - apply andb_false_iff in test as [small%Nat.leb_gt|found%negb_false_iff]; [lia|].
    apply proper_divisor_found in found as (d & range & divides).
    destruct (IH d) as (p & is_p & factor); try lia. exists p. split; [assumption|now transitivity d].
Qed.

(** Euclid's lemma. *)
Lemma prime_divides_product p a b : prime p -> Nat.divide p (a * b) -> Nat.divide p a \/ Nat.divide p b.
Proof.
  intros [_ only] divides. destruct (only _ (Nat.gcd_divide_l p a)) as [coprime|<-].
  - right. now apply Nat.gauss with a.
  - left. apply Nat.gcd_divide_r.
Qed.

(** * Factorials *)

Lemma divides_factorial d n : 1 <= d <= n -> Nat.divide d (fact n).
Proof.
  induction n as [|n IH]; intros range; [lia|]. change (fact (S n)) with (S n * fact n).
  destruct (Nat.eq_dec d (S n)) as [->|]; [apply Nat.divide_factor_l|apply Nat.divide_mul_r, IH; lia].
Qed.

Lemma prime_in_factorial p n : prime p -> Nat.divide p (fact n) -> p <= n.
Proof.
  intros is_p. induction n as [|n IH]; intros divides.
  - apply Nat.divide_1_r in divides. destruct is_p. lia.
  - destruct (prime_divides_product p (S n) (fact n) is_p divides); [apply Nat.divide_pos_le|]; auto with arith.
Qed.

Lemma factorial_below_power n : fact n <= n ^ n.
Proof.
  induction n as [|n IH]; [reflexivity|]. apply (Nat.mul_le_mono_l _ _ (S n)).
  rewrite IH. apply Nat.pow_le_mono_l. lia.
Qed.

Lemma binomial_is_small a : forall b, exists c, 1 <= c <= 2 ^ (a + b) /\ fact (a + b) = c * (fact a * fact b).
Proof.
  assert (positive : forall n, 1 <= 2 ^ n) by (intros n; now apply Nat.neq_0_lt_0, Nat.pow_nonzero).
  induction a as [|a fewer]; [exists 1; split; [auto|simpl; lia]|]. induction b as [|b IH].
  - exists 1. split; [auto|]. rewrite Nat.add_0_r. cbn [fact]. ring.
  - destruct IH as (c & size & quotient), (fewer (S b)) as (c' & size' & quotient').
    rewrite <- Nat.add_succ_comm in size', quotient'. rewrite Nat.add_succ_r, Nat.pow_succ_r'.
    exists (c + c'). split; [lia|].
    transitivity (S b * fact (S a + b) + S a * fact (S a + b)); [cbn [fact]; ring|].
    rewrite quotient at 1. rewrite quotient'. cbn [fact]. ring.
Qed.

(** * A small common multiple *)

(** The primes above m and up to 2 m divide the binomial coefficient of 2 m and m. *)
Lemma primes_have_small_multiple j :
  exists Q, 1 <= Q <= 4 ^ 2 ^ j /\ forall p, prime p -> p <= 2 ^ j -> Nat.divide p Q.
Proof.
  induction j as [|j (Q & size & multiple)].
  - exists 1. simpl. split; [lia|]. intros p [two _]. lia.
  - replace (2 ^ S j) with (2 ^ j + 2 ^ j) by (simpl; lia). set (m := 2 ^ j) in *.
    destruct (binomial_is_small m m) as (c & size' & quotient).
    rewrite Nat.pow_add_r, <- Nat.pow_mul_l in size'. exists (Q * c). split.
    + rewrite Nat.pow_add_r. split; [apply (Nat.mul_le_mono 1 _ 1)|apply Nat.mul_le_mono]; tauto.
    + intros p is_p below. destruct (le_lt_dec p m); [now apply Nat.divide_mul_l, multiple|].
      assert (divides : Nat.divide p (fact (m + m))) by (apply divides_factorial; lia).
      rewrite quotient in divides. apply prime_divides_product in divides as [|divides]; auto using Nat.divide_mul_r.
      apply prime_divides_product in divides as [divides|divides]; auto; apply prime_in_factorial in divides; auto; lia.
Qed.

(** If the primes up to d divide Q, then d is a divisor of Q times a square. *)
Lemma divisor_times_square Q d :
  1 <= d -> (forall p, prime p -> p <= d -> Nat.divide p Q) -> exists u v, d = u * (v * v) /\ Nat.divide u Q.
Proof.
  induction d as [d IH] using lt_wf_ind. intros positive multiple.
  destruct (Nat.eq_dec d 1) as [->|]; [exists 1, 1; auto using Nat.divide_1_l|].
  destruct (prime_factor d) as (p & is_p & rest & ->); [lia|]. pose proof (proj1 is_p) as two.
  assert (smaller : 1 <= rest < rest * p /\ p <= rest * p) by (clear - positive two; destruct rest; [lia|nia]).
  destruct (IH rest) as (u & v & -> & q & ->); [lia|lia|intros; apply multiple; [assumption|lia]|].
  destruct (prime_divides_product p q u is_p) as [[q' ->]|[u' ->]]; [now apply multiple| |].
  - exists (p * u), v. split; [|exists q']; ring.
  - exists u', (p * v). split; [|exists (q * p)]; ring.
Qed.

Lemma multiple_of_all Q s d :
  (forall p, prime p -> p <= s * s -> Nat.divide p Q) -> 1 <= d <= s * s -> Nat.divide d (Q * (fact s * fact s)).
Proof.
  intros multiple range. destruct (divisor_times_square Q d) as (u & v & -> & q & ->); [lia| |].
  - intros p is_p below. apply multiple; [assumption|lia].
  - destruct (divides_factorial v s) as [w ->]; [|exists (q * w * w); ring].
    destruct u, v; try lia. split; [lia|]. apply Nat.square_le_simpl_nonneg; lia.
Qed.

(** * A prime in every long enough range *)

Lemma some_prime_is_new i : ~ forall p, prime p -> p <= 64 * 4 ^ i -> p <= 4 ^ i.
Proof.
  rewrite (Nat.pow_mul_l 2 2 i : 4 ^ i = _). intros none.
  destruct (primes_have_small_multiple (i + i)) as (Q & size & multiple). rewrite Nat.pow_add_r in size, multiple.
  pose proof (Nat.pow_gt_lin_r 2 i ltac:(lia)) as grows.
  assert (small : fact (8 * 2 ^ i) <= 2 ^ ((3 + i) * (8 * 2 ^ i))).
  { rewrite Nat.pow_mul_r, (Nat.pow_add_r 2 3). apply factorial_below_power. }
  set (m := 2 ^ i) in *. pose proof (lt_O_fact (8 * m)) as positive.
  assert (large : 4 ^ (31 * (m * m)) <= Q * (fact (8 * m) * fact (8 * m))).
  { apply common_multiple_is_large; [now repeat apply Nat.mul_pos_pos|]. intros d range.
    apply multiple_of_all; [|clear - range grows; nia].
    intros p is_p below. apply multiple, none; auto. clear - below. lia. }
  pose proof (Nat.mul_le_mono _ _ _ _ (proj2 size) (Nat.mul_le_mono _ _ _ _ small small)) as bound.
  rewrite <- Nat.pow_mul_l, <- Nat.pow_add_r in bound.
  apply (Nat.le_trans _ _ _ large), Nat.pow_le_mono_r_iff in bound; [clear - bound grows; nia|clear; lia].
Qed.

Lemma power_of_four_near k : 1 <= k -> exists i, k <= 4 ^ i <= 4 * k.
Proof.
  induction 1 as [|k _ [i near]]; [exists 0; simpl; lia|].
  pose proof (Nat.pow_nonzero 4 i). destruct (le_lt_dec (S k) (4 ^ i)); [exists i|exists (S i); cbn [Nat.pow]]; lia.
Qed.

(** The first prime from k on. *)
Definition prime_from (k : nat) : nat :=
  match find is_prime (seq k (255 * k + 1)) with Some p => p | None => 2 end.

Theorem weak_bertrand k : 1 <= k -> prime (prime_from k) /\ k <= prime_from k <= 256 * k.
Proof.
  intros positive. unfold prime_from. destruct find as [p|] eqn:found.
  - apply find_some in found as [range%in_seq is_p%is_prime_spec]. split; [assumption|lia].
  - destruct (power_of_four_near k positive) as [i near], (some_prime_is_new i).
    intros p is_p%is_prime_spec below. apply Nat.nlt_ge. intros above.
    rewrite (find_none _ _ found) in is_p; [discriminate|]. apply in_seq. lia.
Qed.
