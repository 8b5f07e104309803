(** Sphere packing for strict bursts t:1 with t >= 2, whose balls differ in size.

    Cut a word into pieces of t bits. A burst can replace a piece whose first and last bits agree by the other bit;
    call such a piece a target. Each choice of m targets gives another received word, because a burst begins with a
    mismatch. Half of all pieces are targets, so few words have few targets, and the other words have large balls. *)

From Coq Require Import Arith Bool List Lia NArith.
From Burstcheck Require Import Definitions StatementsBounds Balls Binomials.
Import ListNotations.

Lemma volume_of_no_length q r : volume q 0 r = 1.
Proof. induction r; auto. rewrite volume_wider; simpl; lia. Qed.

Section Pieces.
  (** A piece has t = inner + 2 bits. *)
  Variable inner : nat.
  Notation t := (S (S inner)).

  (** How many of the first K pieces are targets. *)
  Fixpoint targets (K : nat) (x : word) : nat :=
    match K with
    | 0 => 0
    | S k => Nat.b2n (eqb (bit x 0) (bit x (S inner))) + targets k (skipn t x)
    end.

  Lemma first_piece (x : word) : t <= length x -> exists a u b rest, x = (a :: u ++ [b]) ++ rest /\ length u = inner.
  Proof.
    destruct x as [|a x]; simpl; intros long; [lia|].
    destruct (split_at inner x) as (u & [|b rest] & -> & ?); [lia|exfalso; lengths|].
    exists a, u, b, rest; rewrite <- app_assoc; auto.
  Qed.

  Lemma targets_piece K a u b x : length u = inner ->
    targets (S K) ((a :: u ++ [b]) ++ x) = Nat.b2n (eqb a b) + targets K x.
  Proof.
    intros long; cbn [targets]; rewrite skipn_prefix by (simpl; lengths).
    unfold bit; simpl; rewrite <- app_assoc, <- long; simpl; rewrite nth_middle; auto.
  Qed.

  Lemma target_allowed a u : allowed Strict (a :: u ++ [a]) [negb a] = true.
  Proof. unfold allowed; cbn [rev]; rewrite rev_unit; destruct a; auto. Qed.

  (** One received word for each choice of m targets. *)
  Lemma outcomes_of_targets K m (x : word) : K * t <= length x ->
    exists L, NoDup L /\ length L = choose (targets K x) m /\ forall z, In z L -> turns Strict (bursts m t 1) x z.
  Proof.
    revert m x; induction K as [|K IH]; intros [|m] x long.
    1, 3: exists [x]; rewrite choose_none; repeat split; [repeat constructor; auto|intros z [<-|[]]; constructor].
    { exists []; repeat split; [constructor|easy]. }
    destruct (first_piece x) as (a & u & b & rest & -> & middle); [lia|]. rewrite targets_piece by auto.
    assert (piece : length (a :: u ++ [b]) = t) by (simpl; lengths).
    rewrite app_length, piece in long.
    destruct (IH (S m) rest) as (missed & ? & count_missed & in_missed), (IH m rest) as (hit & ? & count_hit & in_hit);
      try lia.
    assert (passed : forall p z, In z (map (app p) missed) -> turns Strict (bursts (S m) t 1) (p ++ rest) z).
    { intros p ? (z & <- & ?)%in_map_iff; induction p; [apply in_missed|apply turns_copy]; auto. }
    destruct (eqb_spec a b) as [<-|_].
    - exists (map (app [negb a]) hit ++ map (app (a :: u ++ [a])) missed); repeat split.
      + apply NoDup_app; auto using NoDup_prefixed.
        intros z (? & <- & _)%in_map_iff (? & ? & _)%in_map_iff; destruct a; discriminate.
      + rewrite app_length, !map_length, count_hit, count_missed; auto.
      + intros ? [(z & <- & ?)%in_map_iff|]%in_app_or; auto.
        apply (turns_cons Strict t 1 _ [] (a :: u ++ [a]) [negb a]); auto using target_allowed.
    - exists (map (app (a :: u ++ [b])) missed); rewrite map_length; auto using NoDup_prefixed.
  Qed.

  Lemma ball_of_targets K m (x : word) : K * t <= length x ->
    choose (targets K x) m <= length (ball Strict (bursts m t 1) x).
  Proof.
    intros (L & ? & <- & turned)%(outcomes_of_targets K m).
    apply NoDup_incl_length; auto. intros z ?; apply in_ball_bursts; auto.
  Qed.

  (** The pieces that are targets, or those that are not. *)
  Definition piece_kind (target : bool) : list word := map (fun w => w ++ [eqb (bit w 0) target]) (words (S inner)).

  Lemma piece_kind_length target : length (piece_kind target) = 2 ^ S inner.
  Proof. unfold piece_kind; rewrite map_length; exact (words_length (A := bool) (S inner)). Qed.

  Lemma in_piece_kind a u b : length u = inner -> In (a :: u ++ [b]) (piece_kind (eqb a b)).
  Proof. intros; apply in_map_iff; exists (a :: u); rewrite in_words; destruct a, b; simpl; auto. Qed.

  (** The words of K pieces and r more bits that have at most g targets. *)
  Lemma few_targets_covered r K g : exists L : list word,
    length L <= 2 ^ (K * S inner + r) * volume 2 K g /\
    forall x, length x = K * t + r -> targets K x <= g -> In x L.
  Proof.
    revert g; induction K as [|K IH]; intros g.
    { exists (words r); split; [|intros; apply in_words; auto].
      rewrite volume_of_no_length, Nat.mul_1_r; apply Nat.eq_le_incl; exact (words_length (A := bool) r). }
    assert (exists fewer : list word,
              2 ^ (K * S inner + r) * volume 2 K g + length fewer <= 2 ^ (K * S inner + r) * volume 2 (S K) g /\
              forall x, length x = K * t + r -> targets K x < g -> In x fewer) as (fewer & count_fewer & in_fewer).
    { destruct g as [|g]; [exists []; rewrite !volume_zero; split; simpl; lia|].
      destruct (IH g) as (L & ? & covers); exists L; rewrite volume_pascal; split; [lia|].
      intros; apply covers; lia. }
    destruct (IH g) as (same & count_same & in_same).
    exists (joins (piece_kind false) same ++ joins (piece_kind true) fewer); split.
    - replace (S K * S inner + r) with (S inner + (K * S inner + r)) by lia.
      rewrite app_length, !joins_length, !piece_kind_length, Nat.pow_add_r, <- Nat.mul_add_distr_l, <- Nat.mul_assoc.
      apply Nat.mul_le_mono_l; unfold word in *; lia.
    - intros x long; destruct (first_piece x) as (a & u & b & rest & -> & middle); [lia|].
      assert (length rest = K * t + r) by (simpl in long; lengths).
      rewrite targets_piece, in_app_iff, !in_joins by auto; pose proof (in_piece_kind a u b middle).
      destruct (eqb a b); [right|left]; exists (a :: u ++ [b]), rest; auto.
  Qed.
End Pieces.

(** The balls of a code are disjoint, so only so many of them can have c words or more. *)
Lemma large_balls_pack M m t1 t2 n c (X Y : list word) : code M (bursts m t1 t2) n X -> NoDup Y -> incl Y X ->
  (forall y, In y Y -> c <= length (ball M (bursts m t1 t2) y)) -> length Y * c <= 2 ^ (n - m * t1 + m * t2).
Proof.
  intros [[_ even] apart] distinct part large; transitivity (length (flat_map (ball M (bursts m t1 t2)) Y)).
  - clear - large; induction Y; simpl in *; auto. rewrite app_length; apply Nat.add_le_mono; auto.
  - change 2 with (size bool); apply word_set_length; split.
    + apply NoDup_flat_map; auto using NoDup_ball. intros x y z ? ? ? ? ?; apply (apart x y); auto. exists z; auto.
    + intros z (x & ?%part%even & ?%ball_length)%in_flat_map; lengths.
Qed.

Theorem uneven_sphere_packing_proved : uneven_sphere_packing.
Proof.
  intros m [|[|inner]] g n X ? _ corrects K few; try lia. pose proof corrects as [[distinct even] _].
  pose proof (Nat.div_mod_eq n (S (S inner))) as cut; fold K in cut; set (r := n mod _) in cut; clearbody K r.
  set (poor := fun x => targets inner K x <=? g); set (rich := filter (fun x => negb (poor x)) X).
  assert (length (filter poor X) <= few).
  { destruct (few_targets_covered inner r K g) as (L & short & covers).
    unfold few; replace (n - K) with (K * S inner + r) by lia; rewrite <- short.
    apply NoDup_incl_length; auto using NoDup_filter. intros x [?%even ?%Nat.leb_le]%filter_In; apply covers; lia. }
  assert (length X = length (filter poor X) + length rich).
  { clear; subst rich; induction X as [|x X]; simpl; auto. destruct (poor x); simpl; lia. }
  transitivity (length rich * choose g m); [apply Nat.mul_le_mono_r; lia|].
  rewrite <- (Nat.mul_1_r m) at 3; apply (large_balls_pack Strict _ _ _ _ _ X); auto.
  - apply NoDup_filter, distinct.
  - apply incl_filter.
  - intros x [?%even ?%negb_true_iff%Nat.leb_gt]%filter_In.
    rewrite <- (ball_of_targets inner K) by lia; apply choose_monotone; lia.
Qed.

(** ** Examples *)

Fixpoint alternating (a : bool) (n : nat) : word :=
  match n with
  | 0 => []
  | S k => a :: alternating (negb a) k
  end.

(** Strict bursts 2:1 cannot touch an alternating word. So at no length do all balls have some least size above 0,
    which plain sphere packing would need. *)
Example some_ball_is_empty m n : exists x : word, length x = n /\ ball Strict (bursts (S m) 2 1) x = [].
Proof.
  exists (alternating false n); generalize false; intros a; split; [revert a; induction n; simpl; auto|].
  apply incl_l_nil; intros z (p & d & i & x & _ & split & _ & two & one & may & _)%in_ball_bursts%turns_inv.
  destruct d as [|b [|c [|]]], i as [|e [|]]; try discriminate.
  revert a n split; induction p as [|f p IH]; intros a [|n] split; try discriminate.
  - destruct n; [discriminate|]. injection split as <- <- _. destruct a, e; discriminate.
  - injection split as _ split; eauto.
Qed.

(** With g = 3, a code of length 20 for two strict bursts 2:1 has little more than a quarter of the 1048576 words. *)
Example uneven_packing_at_twenty (X : list word) :
  code Strict (bursts 2 2 1) 20 X -> (N.of_nat (length X) <= 267605)%N.
Proof.
  intros packed%(uneven_sphere_packing_proved 2 2 3); [|lia..].
  cbv zeta in packed; change (20 / 2) with 10 in packed.
  replace (volume 2 10 3) with 176 in packed by reflexivity; replace (choose 3 2) with 3 in packed by reflexivity.
  assert (N.of_nat (2 ^ (20 - 10)) = 1024 /\ N.of_nat (2 ^ (20 - 2 * 2 + 2)) = 262144)%N
    by (rewrite !Nat2N.inj_pow; split; reflexivity).
  lia.
Qed.
