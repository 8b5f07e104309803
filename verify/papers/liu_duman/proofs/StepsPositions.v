(** Bursts at given positions, described symbol by symbol. *)

From Coq Require Import Arith Bool Lia List.
From Burstcheck Require Import Definitions StatementsEquivalence StatementsLocating Balls.
Import ListNotations.

(** * Division *)

Lemma div_spec a r : 1 <= r -> a / r * r <= a < a / r * r + r.
Proof. intros positive. pose proof (Nat.div_mod a r). pose proof (Nat.mod_upper_bound a r). lia. Qed.

Lemma ceil_div_spec a r : 1 <= r -> a <= ceil_div a r * r < a + r.
Proof. intros positive. unfold ceil_div. pose proof (div_spec (a + r - 1) r positive). lia. Qed.

Lemma ceil_div_le a r k : 1 <= r -> ceil_div a r <= k <-> a <= k * r.
Proof. intros positive. pose proof (ceil_div_spec a r positive). nia. Qed.

(** * Lists *)

Lemma nth_map_seq {B} (f : nat -> B) n k default : k < n -> nth k (map f (seq 0 n)) default = f k.
Proof.
  intros inside. rewrite (nth_indep _ default (f 0)) by now rewrite map_length, seq_length.
  now rewrite map_nth, seq_nth.
Qed.

Lemma cut_at {B} (x : list B) i : i <= length x -> exists u v, x = u ++ v /\ length u = i.
Proof. intros fits. exists (firstn i x), (skipn i x). now rewrite firstn_skipn, firstn_length_le. Qed.

Lemma nth_middle_part {B} (p d s : list B) k default :
  k < length d -> nth (length p + k) (p ++ d ++ s) default = nth k d default.
Proof. intros inside. now rewrite app_nth2_plus, app_nth1. Qed.

Lemma nth_last_part {B} (p d s : list B) k default :
  nth (length p + (length d + k)) (p ++ d ++ s) default = nth k s default.
Proof. now rewrite !app_nth2_plus. Qed.

Section Positions.
  Context {A : Type} `{Alphabet A}.

  (** * Positions and balls *)

  Lemma one_burst M t1 t2 (x z : list A) :
    In z (ball M (bursts 1 t1 t2) x) <-> exists i, burst_at M (t1, t2) i x z.
  Proof.
    rewrite in_ball_bursts. split.
    - intros turn. inversion turn as [|? ? ? p d e s s' ? ? ? rest]; subst. inversion rest; subst.
      now exists (length p), p, d, e, s'.
    - intros (i & p & d & e & s & -> & -> & _ & [= <- <-] & permitted). now repeat constructor.
  Qed.

  Lemma two_bursts M t1 t2 (x z : list A) :
    In z (ball M (bursts 2 t1 t2) x) <-> exists i j, bursts_at M (t1, t2) (t1, t2) i j x z.
  Proof.
    rewrite in_ball_bursts. split.
    - intros turn. inversion turn as [|? ? ? p d e x' z' ? ? ? rest]; subst.
      apply (in_ball_bursts M 1), one_burst in rest.
      destruct rest as (j & q & d' & e' & s & -> & -> & _ & sizes & permitted).
      exists (length p), (length (p ++ d ++ q)). split; [rewrite !app_length; simpl; lia|].
      exists (p ++ d ++ q ++ e' ++ s). split.
      + exists (p ++ d ++ q), d', e', s. now rewrite <- !app_assoc.
      + now exists p, d, e, (q ++ e' ++ s).
    - intros (i & j & apart & y & later & earlier).
      destruct later as (p' & d' & e' & s' & -> & -> & <- & [= size1 size2] & permitted').
      destruct earlier as (p & d & e & s & same & -> & <- & [= <- <-] & permitted).
      destruct (cut_at p' (length (p ++ d))) as (u & q & -> & size); [now rewrite app_length|].
      rewrite <- app_assoc, (app_assoc p) in same.
      assert (u = p ++ d) as ->.
      { apply (f_equal (firstn (length u + 0))) in same. rewrite size in same at 2.
        now rewrite !firstn_app_2, !app_nil_r in same. }
      apply app_inv_head in same as <-. rewrite <- !app_assoc. now repeat constructor.
  Qed.

  (** * Symbol by symbol *)

  Variable blank : A.
  Local Notation "x @ k" := (nth k x blank) (at level 60).

  (** z is x, but for t2 symbols in the place of t1 at position i. *)
  Record splice (t1 t2 i : nat) (x z : list A) : Prop := {
    splice_fits : i + t1 <= length x;
    splice_length : length z + t1 = length x + t2;
    splice_before : forall k, k < i -> z @ k = x @ k;
    splice_after : forall k k', i + t2 <= k -> k + t1 = k' + t2 -> z @ k = x @ k'
  }.

  (** What the model asks of the first and the last symbols of a burst. *)
  Definition ends_differ (M : model) (t1 t2 i : nat) (x z : list A) : Prop :=
    1 <= t1 -> 1 <= t2 ->
    (M <> Free -> z @ i <> x @ i) /\ (M = Strict -> z @ (i + t2 - 1) <> x @ (i + t1 - 1)).

  Lemma start_differently_nth u v :
    start_differently u v = true <-> (1 <= length u -> 1 <= length v -> v @ 0 <> u @ 0).
  Proof.
    destruct u as [|a u], v as [|b v]; simpl; try (split; [lia|reflexivity]).
    destruct (symbol_eq a b) as [->|differ]; split; try congruence.
    intros differ. exfalso. apply differ; auto with arith.
  Qed.

  Lemma allowed_ends M p d e s s' :
    allowed M d e = true <-> ends_differ M (length d) (length e) (length p) (p ++ d ++ s) (p ++ e ++ s').
  Proof.
    assert (first : forall u v, 1 <= length u -> (p ++ u ++ v) @ length p = u @ 0).
    { intros u v size. rewrite <- (nth_middle_part p u v) by lia. f_equal. lia. }
    assert (last : forall u v, 1 <= length u -> (p ++ u ++ v) @ (length p + length u - 1) = rev u @ 0).
    { intros u v size. rewrite rev_nth, <- (nth_middle_part p u v) by lia. f_equal. lia. }
    unfold ends_differ. split.
    - intros permitted size1 size2. rewrite !first, !last by assumption.
      destruct M; simpl in permitted; rewrite ?andb_true_iff, ?start_differently_nth, ?rev_length in permitted;
        intuition congruence.
    - intros ends. destruct M; simpl; rewrite ?andb_true_iff, ?start_differently_nth, ?rev_length;
        repeat split; intros size1 size2; specialize (ends size1 size2);
        rewrite !first, !last in ends by assumption; apply ends; congruence.
  Qed.

  Lemma burst_at_splice M t1 t2 i x z :
    burst_at M (t1, t2) i x z <-> splice t1 t2 i x z /\ ends_differ M t1 t2 i x z.
  Proof.
    split.
    - intros (p & d & e & s & -> & -> & <- & [= <- <-] & permitted).
      split; [|now apply allowed_ends]. split; rewrite ?app_length; try lia.
      + intros k early. now rewrite !app_nth1.
      + intros k k' late shift. rewrite !app_nth2 by lia. f_equal. lia.
    - intros [[fits size before after] ends].
      destruct (cut_at x i) as (p & x' & -> & ?); [lia|].
      destruct (cut_at z i) as (p' & z' & -> & ?); [lia|]. rewrite !app_length in *.
      destruct (cut_at x' t1) as (d & s & -> & ?); [lia|].
      destruct (cut_at z' t2) as (e & s' & -> & ?); [lia|]. rewrite !app_length in *.
      assert (p' = p) as ->.
      { apply (nth_ext _ _ blank blank); [lia|]. intros k early.
        specialize (before k). rewrite !app_nth1 in before by lia. apply before. lia. }
      assert (s' = s) as ->.
      { apply (nth_ext _ _ blank blank); [lia|]. intros k _.
        rewrite <- (nth_last_part p e s'), <- (nth_last_part p d s). apply after; lia. }
      subst. exists p, d, e, s. repeat split. now apply (allowed_ends M p d e s s).
  Qed.

  Lemma free_burst_at t1 t2 i x z : splice t1 t2 i x z -> burst_at Free (t1, t2) i x z.
  Proof. intros spliced. apply burst_at_splice. now split. Qed.
End Positions.

Theorem positions_match_balls_proved : positions_match_balls.
Proof. intros A alphabet M t1 t2 x z. split; [apply one_burst|apply two_bursts]. Qed.
