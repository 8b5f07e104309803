(** A sequence of integers that falls into n pieces, each of one sign, is zero if its first n moments vanish.

    Multiplying by a linear factor that changes sign at the last cut joins the last two pieces, and uses up one moment.
    The second half is about sequences that start at 0 and move by at most 1 a step. In those, any two neighbours are
    of one sign, and an even value never starts a new piece. *)

From Coq Require Import Arith Lia ZArith.

Local Open Scope Z_scope.

(** * Sums *)

Fixpoint sum_below (f : nat -> Z) (q : nat) : Z :=
  match q with
  | O => 0
  | S k => sum_below f k + f k
  end.

Lemma sum_below_linear a b f g h q :
  (forall k, h k = a * f k + b * g k) -> sum_below h q = a * sum_below f q + b * sum_below g q.
Proof. intros linear. induction q as [|q IH]; simpl; [|rewrite IH, linear]; ring. Qed.

Lemma sum_below_least f q : (forall k, (k < q)%nat -> 0 <= f k) ->
  0 <= sum_below f q /\ forall k, (k < q)%nat -> f k <= sum_below f q.
Proof.
  induction q as [|q IH]; simpl; intros signs; [now split|]. destruct IH as [total each]; [auto|].
  specialize (signs q). split; [lia|]. intros k inside. specialize (each k).
  destruct (Nat.eq_dec k q) as [->|]; lia.
Qed.

Definition moments_vanish (D : nat -> Z) (n q : nat) : Prop :=
  forall p, (p < n)%nat -> sum_below (fun k => Z.of_nat (k ^ p) * D k) q = 0.

Lemma moments_vanish_times a b D n q :
  moments_vanish D (S n) q -> moments_vanish (fun k => (a * Z.of_nat k + b) * D k) n q.
Proof.
  intros vanish p low. erewrite (sum_below_linear a b).
  - rewrite (vanish (S p)), (vanish p); lia.
  - intros k. cbn [Nat.pow]. rewrite Nat2Z.inj_mul. ring.
Qed.

(** * Pieces of one sign *)

Definition one_signed (D : nat -> Z) (p q : nat) : Prop :=
  (forall k, (p <= k < q)%nat -> 0 <= D k) \/ (forall k, (p <= k < q)%nat -> D k <= 0).

(** Below q, the sequence is a run of zeros and then n pieces, which may be empty. *)
Fixpoint pieces (D : nat -> Z) (n q : nat) : Prop :=
  match n with
  | O => forall k, (k < q)%nat -> D k = 0
  | S n => exists p, pieces D n p /\ one_signed D p q
  end.

Lemma one_signed_within D p q p' q' : one_signed D p q -> (p <= p')%nat -> (q' <= q)%nat -> one_signed D p' q'.
Proof. intros [signs|signs] ? ?; [left|right]; intros; apply signs; lia. Qed.

Lemma pieces_shorter D n p q : pieces D n q -> (p <= q)%nat -> pieces D n p.
Proof.
  destruct n; simpl; [intros zero ? ? ?; apply zero; lia|].
  intros (cut & ? & ?) ?. eauto using one_signed_within.
Qed.

Lemma pieces_more D n n' q : pieces D n q -> (n <= n')%nat -> pieces D n' q.
Proof. induction 2; [assumption|]. exists q. split; [assumption|left; lia]. Qed.

Lemma last_piece D n q : pieces D (S n) q -> exists p, (p <= q)%nat /\ pieces D n p /\ one_signed D p q.
Proof.
  intros (p & earlier & signs). destruct (le_lt_dec p q); [eauto|].
  exists q. repeat split; [lia|apply (pieces_shorter _ _ _ p); [assumption|lia]|left; lia].
Qed.

Lemma pieces_times w D n : forall q,
  (forall k, (k < q)%nat -> 0 <= w k) -> pieces D n q -> pieces (fun k => w k * D k) n q.
Proof.
  induction n as [|n IH]; intros q positive split; [intros k inside; rewrite (split k inside); lia|].
  apply last_piece in split as (p & order & earlier & signs).
  exists p. split; [apply IH; [intros; apply positive; lia|assumption]|].
  destruct signs as [signs|signs]; [left|right]; intros k inside; specialize (signs k inside);
    specialize (positive k); nia.
Qed.

Lemma one_piece_zero D q : pieces D 1 q -> moments_vanish D 1 q -> pieces D 0 q.
Proof.
  intros (p & zero & signs) vanish.
  assert (exists s, s <> 0 /\ forall k, (k < q)%nat -> 0 <= s * D k) as (s & nonzero & positive).
  { destruct signs as [signs|signs]; [exists 1|exists (-1)]; (split; [easy|]);
      intros k ?; specialize (zero k); specialize (signs k); lia. }
  intros k inside. pose proof (proj2 (sum_below_least _ _ positive) k inside) as small.
  rewrite (sum_below_linear s 0 (fun k => Z.of_nat (k ^ 0) * D k) D), (vanish 0%nat) in small;
    [specialize (positive k inside); nia|lia|intros; rewrite Nat.pow_0_r; ring].
Qed.

(** The last two pieces become one, either as they are or after a factor that changes sign between them. *)
Lemma join_last_pieces D n q : pieces D (S (S n)) q ->
  pieces D (S n) q \/ exists p, pieces (fun k => (-2 * Z.of_nat k + (2 * p - 1)) * D k) (S n) q.
Proof.
  intros (p & _ & (cut & order & earlier & first)%last_piece & second)%last_piece.
  destruct first as [first|first], second as [second|second];
    [left|right; exists (Z.of_nat p)|right; exists (Z.of_nat p)|left];
    exists cut; (split; [assumption || (apply pieces_times; [lia|assumption])|]);
    [left|left|right|right]; intros k inside; specialize (first k); specialize (second k);
    destruct (le_lt_dec p k); nia.
Qed.

Theorem few_pieces_zero n : forall D q, pieces D n q -> moments_vanish D n q -> forall k, (k < q)%nat -> D k = 0.
Proof.
  induction n as [|[|n] IH]; intros D q split vanish; [exact split|now apply one_piece_zero|].
  apply join_last_pieces in split as [split|(p & split)].
  - apply (IH _ _ split). intros p low. apply vanish. lia.
  - intros k inside. apply IH with (k := k) in split; [|now apply moments_vanish_times|assumption].
    apply Z.mul_eq_0 in split. lia.
Qed.

(** * Sequences that move slowly *)

Definition slow (D : nat -> Z) : Prop := D 0%nat = 0 /\ forall k, -1 <= D (S k) - D k <= 1.

Section Slow.
  Variable D : nat -> Z.
  Hypothesis moves : slow D.

  Lemma neighbours_one_signed p q : (q <= p + 2)%nat -> one_signed D p q.
  Proof.
    intros short. pose proof (proj2 moves p).
    destruct (Z_le_gt_dec 0 (D p + D (S p))); [left|right]; intros k inside;
      assert (k = p \/ k = S p) as [-> | ->] by lia; lia.
  Qed.

  (** Any 2 c values cost at most c pieces. *)
  Lemma pieces_over_gap n p c : pieces D n p -> forall q, (q <= p + 2 * c)%nat -> pieces D (c + n) q.
  Proof.
    intros split. induction c as [|c IH]; intros q short; [apply (pieces_shorter _ _ _ p); [assumption|lia]|].
    exists (p + 2 * c)%nat. split; [now apply IH|apply neighbours_one_signed; lia].
  Qed.

  Lemma pieces_even_step n q : pieces D n q -> Z.Even (D q) -> pieces D n (S q).
  Proof.
    intros split [half even]. destruct moves as [start step]. destruct n as [|n].
    - intros k inside. destruct (Nat.eq_dec k q) as [->|]; [|apply split; lia].
      destruct q as [|q]; [assumption|]. specialize (split q). specialize (step q). lia.
    - apply last_piece in split as (p & order & earlier & signs). exists p. split; [assumption|].
      destruct (Nat.eq_dec p q) as [->|]; [apply neighbours_one_signed; lia|].
      destruct q as [|q]; [lia|]. specialize (step q).
      destruct signs as [signs|signs]; [left|right]; intros k inside;
        (destruct (Nat.eq_dec k (S q)) as [->|]; [specialize (signs q)|apply signs]; lia).
  Qed.

  (** Even values cost nothing. *)
  Lemma pieces_over_evens n p q : pieces D n p -> (forall k, (p <= k < q)%nat -> Z.Even (D k)) -> pieces D n q.
  Proof.
    intros split. induction q as [|q IH]; intros even; [apply (pieces_shorter _ _ _ p); [assumption|lia]|].
    destruct (le_lt_dec p q); [|now apply (pieces_shorter _ _ _ p)].
    apply pieces_even_step; [apply IH; intros|]; apply even; lia.
  Qed.
End Slow.
