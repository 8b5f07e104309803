(** When one strict burst 12:10 confuses two words, said symbol by symbol.

    Let the burst in one word start at a, and that in the other at b >= a + 10. The words first differ at a and last
    differ at b + 11, and between the bursts one is the other moved by two places. Words are given by functions here. *)

From Coq Require Import Arith Bool List Lia.
From Burstcheck Require Import Definitions Balls Counterexample.
Import ListNotations.

(** The word f(a) f(a + 1) ... of length len. *)
Definition stretch (f : nat -> bool) (a len : nat) : word := map f (seq a len).

Lemma stretch_length f a len : length (stretch f a len) = len.
Proof. unfold stretch; rewrite map_length; apply seq_length. Qed.

Lemma stretch_app f a k len : stretch f a (k + len) = stretch f a k ++ stretch f (a + k) len.
Proof. unfold stretch; rewrite seq_app; apply map_app. Qed.

Lemma bit_stretch f a len p : p < len -> bit (stretch f a len) p = f (a + p).
Proof.
  intros; unfold bit. rewrite (nth_indep _ _ (f 0)) by (rewrite stretch_length; auto).
  unfold stretch; rewrite map_nth, seq_nth; auto.
Qed.

Lemma stretch_eq f g a b len : stretch f a len = stretch g b len <-> forall p, p < len -> f (a + p) = g (b + p).
Proof.
  split; intros same.
  - intros; rewrite <- !(bit_stretch _ _ len), same; auto.
  - apply (nth_ext _ _ false false); rewrite !stretch_length; auto.
    intros p ?. change (bit (stretch f a len) p = bit (stretch g b len) p). rewrite !bit_stretch; auto.
Qed.

Lemma stretch_inside f n a len : a + len <= n -> firstn len (skipn a (stretch f 0 n)) = stretch f a len.
Proof.
  intros; replace n with (a + (len + (n - a - len))) by lia.
  rewrite !stretch_app, skipn_prefix, firstn_prefix; auto using stretch_length.
Qed.

(** A burst at a in f and a burst at b in g are strict, and write the same symbols from a to b + 10. *)
Definition bursts_meet (f g : nat -> bool) (a b : nat) : Prop :=
  f a <> g a /\ f (a + 11) <> g (a + 9) /\ (forall p, a + 10 <= p < b -> g p = f (p + 2)) /\
  g b <> f (b + 2) /\ g (b + 11) <> f (b + 11).

(** ** Such bursts confuse *)

Lemma strict_stretches f g a b : f a <> g b -> f (a + 11) <> g (b + 9) ->
  allowed Strict (stretch f a 12) (stretch g b 10) = true.
Proof.
  intros. apply andb_true_intro; split; apply start_differently_cons; auto.
  rewrite (Nat.add_comm a), (Nat.add_comm b) in *; auto.
Qed.

Lemma turns_after M C (p x z : word) : turns M C x z -> turns M C (p ++ x) (p ++ z).
Proof. induction p; simpl; auto using turns_copy. Qed.

(** If the words agree up to a, and some bursts confuse what follows b + 12, one more burst confuses the whole. *)
Lemma one_more_meeting C f g from a b stop : from <= a -> a + 10 <= b -> b + 12 <= stop ->
  (forall p, from <= p < a -> f p = g p) -> bursts_meet f g a b ->
  let meet C from := exists z, turns Strict C (stretch f from (stop - from)) z /\
                               turns Strict C (stretch g from (stop - from)) z in
  meet C (b + 12) -> meet ((12, 10) :: C) from.
Proof.
  intros ? ? ? before (? & ? & moved & ? & ?) meet (z & from_f & from_g).
  exists (stretch g from (a - from) ++ stretch g a (b - a) ++ stretch f (b + 2) 10 ++ z). split.
  - replace (stop - from) with (a - from + (12 + (b - a - 10 + (10 + (stop - (b + 12)))))) by lia.
    replace (b - a) with (10 + (b - a - 10)) at 2 by lia.
    rewrite !stretch_app, <- app_assoc. replace (from + (a - from)) with a by lia.
    replace (a + 12 + (b - a - 10)) with (b + 2) by lia. replace (b + 2 + 10) with (b + 12) by lia.
    rewrite (proj2 (stretch_eq f g from from _)) by (intros; apply before; lia).
    rewrite (proj2 (stretch_eq g f (a + 10) (a + 12) _)) by (intros; rewrite moved; [f_equal|]; lia).
    constructor; auto using strict_stretches, turns_after.
  - replace (stop - from) with (a - from + (b - a + (12 + (stop - (b + 12))))) by lia.
    rewrite !stretch_app. replace (from + (a - from)) with a by lia. replace (a + (b - a)) with b by lia.
    apply turns_after. constructor; auto. apply strict_stretches; auto. rewrite <- Nat.add_assoc; auto.
Qed.

(** ** Only such bursts confuse *)

Lemma one_strict_burst x z : In z (ball Strict (bursts 1 12 10) x) ->
  exists a, (forall p, p < a -> bit z p = bit x p) /\ (forall p, a + 10 <= p -> bit z p = bit x (p + 2)) /\
    bit z a <> bit x a /\ bit z (a + 9) <> bit x (a + 11) /\ a + 12 <= length x.
Proof.
  intros turned%in_ball_bursts.
  apply turns_inv in turned as (u & d & i & x' & z' & -> & -> & long & short & [starts ends]%andb_prop & rest).
  assert (x' = z') as <- by (inversion rest; auto).
  exists (length u). repeat split.
  - intros; unfold bit; rewrite !app_nth1; auto.
  - intros p ?. replace (p + 2) with (length u + (length d + (p - length u - 10))) by lia.
    replace p with (length u + (length i + (p - length u - 10))) at 1 by lia. rewrite !bit_after; auto.
  - rewrite (plus_n_O (length u)), !bit_after, (first_bits_differ d i x' x') by (auto; lia). apply no_fixpoint_negb.
  - replace 11 with (length d - 1) by lia. replace 9 with (length i - 1) by lia.
    rewrite !bit_after, !last_bit, (first_bits_differ (rev d) (rev i) [] []) by (rewrite ?rev_length; auto; lia).
    apply no_fixpoint_negb.
  - lengths.
Qed.

(** The same, for a stretch, with positions that count from the start of f. *)
Lemma burst_in_stretch f from len z : In z (ball Strict (bursts 1 12 10) (stretch f from len)) ->
  let h p := bit z (p - from) in
  exists a, from <= a /\ a + 12 <= from + len /\ h a <> f a /\ h (a + 9) <> f (a + 11) /\
    (forall p, from <= p < a -> h p = f p) /\ (forall p, a + 10 <= p -> p + 2 < from + len -> h p = f (p + 2)).
Proof.
  intros (a & before & after & starts & ends & fits)%one_strict_burst h; unfold h.
  rewrite stretch_length in fits. rewrite bit_stretch in starts, ends by lia.
  exists (from + a). repeat split; try lia.
  - rewrite Nat.add_comm, Nat.add_sub, Nat.add_comm; auto.
  - rewrite <- !Nat.add_assoc, (Nat.add_comm from (a + 9)), Nat.add_sub; auto.
  - intros; rewrite before, bit_stretch by lia. f_equal; lia.
  - intros; rewrite after, bit_stretch by lia. f_equal; lia.
Qed.

(** Take two confusable stretches that differ at two places far apart. Their bursts enclose those places. *)
Lemma far_differences f g from len p q :
  confusable Strict (bursts 1 12 10) (stretch f from len) (stretch g from len) ->
  from <= p -> p + 22 <= q < from + len -> f p <> g p -> f q <> g q ->
  exists a b, from <= a <= p /\ q < b + 12 <= from + len /\ (bursts_meet f g a b \/ bursts_meet g f a b).
Proof.
  intros (z & in_f%burst_in_stretch & in_g%burst_in_stretch) ? ?. destruct in_f as (a & in_f), in_g as (b & in_g).
  revert f g a b in_f in_g.
  match goal with |- forall f g a b, @?claim f g a b => enough (ordered : forall f g a b, a <= b -> claim f g a b) end.
  { intros f g a b in_f in_g ? ?. destruct (Nat.le_ge_cases a b); [apply (ordered f g a b); auto|].
    destruct (ordered g f b a) as (a' & b' & ?); auto. exists a', b'; tauto. }
  intros f g a b ? (? & ? & ? & ? & before_f & after_f) (? & ? & ? & ? & before_g & after_g) at_p at_q.
  assert (a <= p).
  { apply Nat.nlt_ge; intro. apply at_p. rewrite <- before_f, <- before_g; auto; lia. }
  assert (q < b + 12).
  { apply Nat.nle_gt; intro. apply at_q. replace q with (q - 2 + 2) by lia.
    rewrite <- after_f, <- after_g; auto; lia. }
  exists a, b. split; [auto|split; [auto|left]]. repeat split.
  - rewrite <- (before_g a); auto; lia.
  - rewrite <- (before_g (a + 9)); auto; lia.
  - intros; rewrite <- before_g, after_f; auto; lia.
  - rewrite <- (after_f b); auto; lia.
  - replace (b + 11) with (b + 9 + 2) at 2 by lia. rewrite <- (after_f (b + 9)); auto; lia.
Qed.
