(** Two words that two strict bursts 12:10 confuse, although one burst confuses no short block in which they differ.

    The words have two rows. Their first row is 1100 1100 ..., except for two runs of w - 3 zeros between 11 and 11.
    The second row of one is 0101 ..., and the other has that row flipped on w + 8 columns around each run.
    Along a run, flipping the second row is the same as moving the word by two places, so a burst before the run
    in one word matches a burst after it in the other. The flips start at the columns s and s + 2 w + 19. *)

From Coq Require Import Arith Bool List Lia.
From Burstcheck Require Import Definitions Balls AdjacentBursts.
Import ListNotations.

Definition in_span (a len c : nat) : bool := (a <=? c) && (c <? a + len).

Lemma in_span_spec a len c : BoolSpec (a <= c < a + len) (c < a \/ a + len <= c) (in_span a len c).
Proof. unfold in_span; destruct (Nat.leb_spec a c), (Nat.ltb_spec c (a + len)); constructor; lia. Qed.

Lemma column_of p : exists c, p = 2 * c \/ p = 2 * c + 1.
Proof. destruct (Nat.Even_or_Odd p) as [[c]|[c]]; eauto. Qed.

Section TwoWords.
  Variables w s : nat.
  Hypothesis wide : 14 <= w.

  (** The column lies in a span that starts [offset] columns after s, or as many after s + 2 w + 19. *)
  Definition in_either (offset len c : nat) : bool :=
    in_span (s + offset) len c || in_span (s + 2 * w + 19 + offset) len c.

  Definition upper (c : nat) : bool :=
    if in_either 6 (w - 3) c then false else if in_either 4 (w + 1) c then true else c mod 4 <? 2.
  Definition lower (flip : bool) (c : nat) : bool := xorb (Nat.odd c) (flip && in_either 0 (w + 8) c).
  Definition adjacent_bit (flip : bool) (p : nat) : bool := if Nat.even p then upper (p / 2) else lower flip (p / 2).
  Definition adjacent_word (columns : nat) (flip : bool) : word := stretch (adjacent_bit flip) 0 (2 * columns).

  Definition flip_start (t : nat) : Prop := t = s \/ t = s + 2 * w + 19.
  Definition flipped (c : nat) : Prop := s <= c < s + w + 8 \/ s + 2 * w + 19 <= c < s + 3 * w + 27.

  Ltac spans :=
    unfold flip_start, flipped, upper, in_either in *;
    repeat match goal with
           | |- context [in_span ?a ?len ?c] => destruct (in_span_spec a len c); try (exfalso; lia); cbn [orb]; auto
           end.

  (** ** The symbols *)

  Lemma upper_run t c : flip_start t -> t + 6 <= c < t + w + 3 -> upper c = false.
  Proof. intros; spans. Qed.

  Lemma upper_flank t c : flip_start t -> t + 4 <= c < t + 6 \/ t + w + 3 <= c < t + w + 5 -> upper c = true.
  Proof. intros; spans. Qed.

  Definition away_from_runs (c : nat) : Prop := c < s + 4 \/ s + w + 5 <= c < s + 2 * w + 23 \/ s + 3 * w + 24 <= c.

  Lemma upper_elsewhere c : away_from_runs c -> upper c = (c mod 4 <? 2).
  Proof. unfold away_from_runs; intros; spans. Qed.

  Lemma flipped_spec c : reflect (flipped c) (in_either 0 (w + 8) c).
  Proof. apply iff_reflect. spans; split; try easy; lia. Qed.

  Lemma bit_upper flip c p : p = 2 * c -> adjacent_bit flip p = upper c.
  Proof. intros ->; unfold adjacent_bit. rewrite Nat.even_mul, Nat.mul_comm, Nat.div_mul; auto. Qed.

  Lemma bit_lower flip c p : p = 2 * c + 1 -> adjacent_bit flip p = lower flip c.
  Proof.
    intros ->; unfold adjacent_bit.
    rewrite Nat.even_add, Nat.even_mul, Nat.mul_comm, Nat.div_add_l, Nat.add_0_r; auto.
  Qed.

  (** The words differ in the second row of the flipped columns, and nowhere else. *)
  Lemma bits_differ flip p :
    adjacent_bit flip p <> adjacent_bit (negb flip) p <-> exists c, p = 2 * c + 1 /\ flipped c.
  Proof.
    split.
    - destruct (column_of p) as (c & [|]); [rewrite !(bit_upper _ c); easy|].
      rewrite !(bit_lower _ c) by auto. unfold lower. destruct (flipped_spec c); eauto. rewrite !andb_false_r; easy.
    - intros (c & ? & ?). rewrite !(bit_lower _ c) by auto. unfold lower.
      destruct (flipped_spec c), flip, (Nat.odd c); easy.
  Qed.

  Lemma bits_agree p : (forall c, p = 2 * c + 1 -> ~ flipped c) -> adjacent_bit false p = adjacent_bit true p.
  Proof.
    intros outside. destruct (bool_dec (adjacent_bit false p) (adjacent_bit true p)) as [|differ]; auto.
    apply (bits_differ false) in differ as (c & ? & ?). destruct (outside c); auto.
  Qed.

  Lemma flipped_differs c p : p = 2 * c + 1 -> flipped c -> adjacent_bit false p <> adjacent_bit true p.
  Proof. intros; apply (bits_differ false); eauto. Qed.

  (** ** The first row *)

  Lemma adjacent_row columns flip : row 2 0 (adjacent_word columns flip) = stretch upper 0 columns.
  Proof.
    unfold row, adjacent_word, ceil_div. rewrite stretch_length.
    rewrite <- (Nat.div_unique _ 2 columns 1) by lia.
    apply map_ext_in; intros c ?%in_seq. rewrite bit_stretch by lia. apply bit_upper; lia.
  Qed.

  Lemma pair_elsewhere i (b : bool) :
    exists k, i <= k < i + 4 /\ (k mod 4 <? 2) = b /\ ((k + 1) mod 4 <? 2) = b.
  Proof.
    set (r := if b then 0 else 2). assert (r <= 2) by (destruct b; lia).
    pose proof (Nat.div_mod_eq (i + 3 - r) 4). pose proof (Nat.mod_upper_bound (i + 3 - r) 4).
    exists (r + (i + 3 - r) / 4 * 4). split; [lia|].
    rewrite (Nat.add_shuffle0 r), !Nat.mod_add by auto. destruct b; auto.
  Qed.

  (** A window holds the pair in or beside a run, or else its columns 3 to 7 are away from both runs. *)
  Lemma upper_regular columns : regular w (stretch upper 0 columns).
  Proof.
    intros i b. rewrite stretch_length. intros fits.
    enough (exists k, i <= k /\ k + 2 <= i + w /\ forall c, k <= c <= k + 1 -> upper c = b) as (k & ? & ? & pair).
    { exists k. rewrite !bit_stretch, !pair by lia. auto. }
    assert ((exists t, flip_start t /\ t + 4 < i + 8 /\ i + 3 < t + w + 5) \/
            forall c, i + 3 <= c < i + 8 -> away_from_runs c) as [(t & start & ?)|away].
    { unfold flip_start, away_from_runs.
      assert (s < i + 4 /\ i < s + w + 2 \/ s + 2 * w + 15 < i < s + 3 * w + 21 \/
              i + 4 <= s \/ s + w + 2 <= i <= s + 2 * w + 15 \/ s + 3 * w + 21 <= i) as [|[|]] by lia;
        [left; exists s|left; exists (s + 2 * w + 19)|right]; lia. }
    - destruct b; [destruct (le_lt_dec i (t + 4)); [exists (t + 4)|exists (t + w + 3)]|exists (max i (t + 6))];
        repeat split; try lia; intros; [apply (upper_flank t)..|apply (upper_run t)]; auto; lia.
    - destruct (pair_elsewhere (i + 3) b) as (k & ? & ? & ?). exists k. repeat split; try lia.
      intros c ?. rewrite upper_elsewhere by (apply away; lia). assert (c = k \/ c = k + 1) as [->| ->] by lia; auto.
  Qed.

  (** ** Two bursts confuse the words *)

  Lemma meeting_at_run t : flip_start t ->
    bursts_meet (adjacent_bit false) (adjacent_bit true) (2 * t + 1) (2 * (t + w + 2)).
  Proof.
    intros start. assert (all : forall c, t <= c < t + w + 8 -> flipped c) by (unfold flip_start, flipped in *; lia).
    repeat split.
    - apply (flipped_differs t), all; lia.
    - rewrite (bit_upper false (t + 6)), (bit_upper true (t + 5)) by lia.
      rewrite (upper_run t), (upper_flank t); auto; lia.
    - intros p ?. destruct (column_of p) as (c & [|]).
      + rewrite (bit_upper true c), (bit_upper false (S c)), !(upper_run t); auto; lia.
      + rewrite (bit_lower true c), (bit_lower false (S c)) by lia. unfold lower.
        destruct (flipped_spec c) as [|[]]; [|apply all; lia].
        rewrite Nat.odd_succ, <- Nat.negb_odd. destruct (Nat.odd c); auto.
    - rewrite (bit_upper true (t + w + 2)), (bit_upper false (t + w + 3)) by lia.
      rewrite (upper_run t), (upper_flank t); auto; lia.
    - apply not_eq_sym, (flipped_differs (t + w + 7)), all; lia.
  Qed.

  Lemma adjacent_rivals columns : s + 3 * w + 27 <= columns ->
    rivals Strict (bursts 2 12 10) (2 * columns) (adjacent_word columns false) (adjacent_word columns true).
  Proof.
    intros fits. unfold adjacent_word. repeat split; try apply stretch_length.
    - rewrite stretch_eq. intros same. apply (flipped_differs s (2 * s + 1)), (same (2 * s + 1)); unfold flipped; lia.
    - unfold confusable. setoid_rewrite in_ball_bursts. rewrite <- (Nat.sub_0_r (2 * columns)).
      pose proof (meeting_at_run s (or_introl eq_refl)) as first.
      pose proof (meeting_at_run (s + 2 * w + 19) (or_intror eq_refl)) as second.
      eapply one_more_meeting; [..|exact first|]; try lia; [intros; apply bits_agree; unfold flipped; lia|].
      eapply one_more_meeting; [..|exact second|]; try lia; [intros; apply bits_agree; unfold flipped; lia|].
      set (stop := _ + 12). exists (stretch (adjacent_bit true) stop (2 * columns - stop)). split; [|constructor].
      rewrite (proj2 (stretch_eq (adjacent_bit false) (adjacent_bit true) stop stop _)); [constructor|].
      intros; apply bits_agree; unfold flipped; lia.
  Qed.

  (** ** One burst confuses no short block in which they differ *)

  (** If one burst confuses the [len] columns from [from], their flips start and end where those of a run do. *)
  Lemma confused_columns from len c c' :
    confusable Strict (bursts 1 12 10) (stretch (adjacent_bit false) (2 * from) (2 * len))
      (stretch (adjacent_bit true) (2 * from) (2 * len)) ->
    from <= c -> c + 11 <= c' < from + len -> flipped c -> flipped c' ->
    exists a b, from <= a <= c /\ c' <= b + 5 < from + len /\
      upper (a + 6) <> upper (a + 5) /\ upper b <> upper (b + 1) /\
      forall k, a + 6 <= k < b -> upper k = upper (k + 1).
  Proof.
    intros confused ? ? ? ?.
    apply (far_differences _ _ _ _ (2 * c + 1) (2 * c' + 1)) in confused as (i & j & ? & ? & meet);
      try lia; eauto using flipped_differs.
    assert (exists flip, bursts_meet (adjacent_bit flip) (adjacent_bit (negb flip)) i j)
      as (flip & first & starts & moved & ends & last) by (destruct meet; [exists false|exists true]; auto).
    apply bits_differ in first as (a & ? & ?). apply not_eq_sym, bits_differ in last as (b & ? & ?).
    exists a, (b - 5). repeat split; auto; try lia.
    - rewrite (bit_upper _ (a + 6)), (bit_upper _ (a + 5)) in starts by lia; auto.
    - rewrite (bit_upper _ (b - 5)), (bit_upper _ (b - 5 + 1)) in ends by lia; auto.
    - intros k ?. rewrite <- (bit_upper (negb flip) k (2 * k)), moved by lia. apply bit_upper; lia.
  Qed.

  (** The four short blocks with flips. The outer two cut a column off their flips, and the inner two reach
      from the flips of one run to those of the other. *)
  Lemma short_blocks_apart origin d : origin + w + 19 = s -> d < 4 ->
    let part flip := stretch (adjacent_bit flip) (2 * (origin + d * (w + 13))) (2 * (2 * (w + 13))) in
    ~ confusable Strict (bursts 1 12 10) (part false) (part true).
  Proof.
    intros placed ? part confused. set (s' := s + 2 * w + 19).
    assert (flip_start s /\ flip_start s') as [] by (unfold flip_start; auto).
    pose proof (fun c c' => confused_columns _ _ c c' confused) as enclosed. clear confused part.
    unfold flipped in enclosed. destruct d as [|[|[|[|]]]]; [..|lia].
    - destruct (enclosed s (s + w + 6)) as (a & b & ? & ? & _ & [] & _); try lia.
      rewrite !(upper_run s); auto; lia.
    - destruct (enclosed s s') as (a & b & ? & ? & _ & _ & level); try lia.
      specialize (level (s + w + 2)). rewrite (upper_run s), (upper_flank s) in level by (auto; lia).
      discriminate level; lia.
    - destruct (enclosed (s + w + 7) (s' + w + 7)) as (a & b & ? & ? & _ & _ & level); try lia.
      specialize (level (s' + 5)). rewrite (upper_flank s'), (upper_run s') in level by (auto; lia).
      discriminate level; lia.
    - destruct (enclosed (s' + 1) (s' + w + 7)) as (a & b & ? & ? & [] & _); try lia.
      rewrite !(upper_run s'); auto; lia.
  Qed.
End TwoWords.
