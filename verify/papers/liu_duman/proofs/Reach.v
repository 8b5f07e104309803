(** The words that a walk reaches from x, listed by copying whenever the next symbols agree. *)

From Coq Require Import Arith List Lia.
From Burstcheck Require Import Definitions StatementsEquivalence Balls Walks Binomials.
Import ListNotations.

(** The symbols that the jumps write, less one for each jump that writes any. *)
Definition spare (J : channel) : nat := list_sum (map (fun b => snd b - 1) J).
Definition all_write (J : channel) : Prop := Forall (fun b => 1 <= snd b) J.

Lemma spare_bursts m a b : spare (bursts m a b) = m * (b - 1).
Proof. unfold spare; induction m; simpl; auto. Qed.

Lemma spare_cons a b J : spare ((a, b) :: J) = b - 1 + spare J.
Proof. reflexivity. Qed.

Lemma inserted_spare J :
  inserted_by J <= spare J + length J /\ (all_write J -> inserted_by J = spare J + length J).
Proof.
  induction J as [|[a b] J [? IH]]; auto. rewrite spare_cons; split; [lengths|].
  inversion 1; subst; rewrite inserted_cons, IH by auto; simpl in *; lia.
Qed.

Section Reach.
  Context {A : Type} `{Alphabet A}.
  Notation q := (size A).

  Fixpoint reach (J : channel) : nat -> list A -> list (list A) :=
    fix copying s x :=
      match s, x with
      | 0, _ => words (inserted_by J)
      | S _, [] => []
      | S s', c :: x' =>
          map (cons c) (copying s' x') ++
          match J with
          | [] => []
          | (a, b) :: rest => joins (filter (start_differently x) (words b)) (reach rest s (skipn a x))
          end
      end.

  Lemma reach_done J x : reach J 0 x = words (inserted_by J).
  Proof. destruct J; auto. Qed.

  Lemma reach_step J s c x :
    reach J (S s) (c :: x) = map (cons c) (reach J s x) ++
      match J with
      | [] => []
      | (a, b) :: rest => joins (filter (start_differently (c :: x)) (words b)) (reach rest (S s) (skipn a (c :: x)))
      end.
  Proof. destruct J; auto. Qed.

  Lemma reach_sound J s x z : In z (reach J s x) -> length z = s + inserted_by J /\ walk J s x z.
  Proof.
    revert s x z; induction J as [|[a b] J IHJ];
      (induction s as [|s IHs]; [intros x z; rewrite reach_done, in_words; auto using walk_done|]);
      (intros [|c x] z; [easy|]); rewrite reach_step, in_app_iff, in_map_iff;
      (intros [(z' & <- & []%IHs)|jumped]; [split; [lengths|apply walk_copy; auto]|]); [easy|].
    apply in_joins in jumped as (u & v & -> & [?%in_words _]%filter_In & []%IHJ).
    split; [lengths|]. apply walk_jump; rewrite skipn_prefix; auto.
  Qed.

  Lemma reach_complete J s x z :
    s + deleted_by J <= length x -> length z = s + inserted_by J -> walk J s x z -> In z (reach J s x).
  Proof.
    remember (s + length J) as work eqn:measure; revert J s x z measure.
    induction work as [work IH] using lt_wf_ind; intros J [|s] x z -> long_x long_z walked.
    { rewrite reach_done; apply in_words; auto. }
    destruct x as [|c x], z as [|d z]; try (exfalso; lengths).
    rewrite reach_step; apply in_or_app; destruct (symbol_eq c d) as [<-|different]; [left|right].
    - apply in_map; eapply IH with (2 := eq_refl); try lengths.
      rewrite <- (Nat.sub_0_r s); exact (walk_drop _ _ _ _ walked 1).
    - inversion walked as [| |rest ? a b]; subst; [congruence|].
      apply in_joins; exists (firstn b (d :: z)), (skipn b (d :: z)); rewrite firstn_skipn, filter_In, in_words.
      repeat split; [lengths|destruct b; [auto|apply start_differently_cons; auto]|].
      eapply IH with (2 := eq_refl); auto; lengths.
  Qed.

  Lemma NoDup_reach J s x : all_write J -> NoDup (reach J s x).
  Proof.
    intros write; revert s x; induction write as [|[a b] J writes _ IHJ];
      (induction s as [|s IHs]; [intros; rewrite reach_done; apply NoDup_words|]);
      (intros [|c x]; [constructor|]); rewrite reach_step;
      (apply NoDup_app; [apply (NoDup_prefixed [c]), IHs|..]); auto using NoDup_nil.
    - apply (NoDup_joins b); auto using NoDup_filter, NoDup_words. intros u [?%in_words _]%filter_In; auto.
    - intros z (z' & <- & _)%in_map_iff ([|d u] & v & same & [?%in_words different]%filter_In & _)%in_joins.
      + simpl in *; lia.
      + apply start_differently_cons in different; simpl in same; congruence.
  Qed.

  (** The count is exact when every jump writes something, and an upper bound otherwise. *)
  Lemma reach_length J s x : s + deleted_by J <= length x ->
    let count := q ^ spare J * volume q (s + length J) (length J) in
    length (reach J s x) <= count /\ (all_write J -> length (reach J s x) = count).
  Proof.
    pose proof size_two.
    remember (s + length J) as work eqn:measure; revert J s x measure; cbv zeta.
    induction work as [work IH] using lt_wf_ind; intros J [|s] x -> long_x.
    { rewrite reach_done, words_length; cbn [plus]; rewrite volume_full, <- Nat.pow_add_r by lia.
      destruct (inserted_spare J); split; [apply Nat.pow_le_mono_r; lia|auto]. }
    destruct x as [|c x]; [exfalso; lengths|]. rewrite reach_step, app_length, map_length.
    destruct (IH (s + length J)) with (J := J) (s := s) (x := x) as [copied copied_exactly]; try lengths.
    destruct J as [|[a b] J]; [cbn [length] in *; rewrite !volume_zero, Nat.add_0_r in *; auto|].
    destruct (IH (S s + length J)) with (J := J) (s := S s) (x := skipn a (c :: x)) as [jumped jumped_exactly];
      try lengths.
    clear IH; rewrite joins_length; cbn [length plus] in *.
    rewrite volume_pascal, spare_cons, Nat.pow_add_r, Nat.add_succ_r in *.
    set (starts := length (filter _ _)).
    assert (starts <= (q - 1) * q ^ (b - 1) /\ (1 <= b -> starts = (q - 1) * q ^ (b - 1))) as [few exactly].
    { subst starts; destruct b; [simpl; lia|]. rewrite count_start_differently; cbn [minus]; rewrite Nat.sub_0_r; auto. }
    split.
    - pose proof (Nat.mul_le_mono _ _ _ _ few jumped); lia.
    - inversion 1; subst. rewrite copied_exactly, jumped_exactly, exactly by auto; ring.
  Qed.
End Reach.
