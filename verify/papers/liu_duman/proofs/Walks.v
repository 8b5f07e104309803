(** Free bursts as a walk along two words. Two words are confusable exactly when one walk joins them. *)

From Coq Require Import Arith List Lia Permutation.
From Burstcheck Require Import Definitions StatementsEquivalence Balls.
Import ListNotations.

Section Walks.
  Context {A : Type} `{Alphabet A}.

  (** [walk J s x y]: s symbols of x can be matched with s of y, taking jumps from the front of J in between. *)
  Inductive walk : channel -> nat -> list A -> list A -> Prop :=
  | walk_done J x y : walk J 0 x y
  | walk_copy J s a x y : walk J s x y -> walk J (S s) (a :: x) (a :: y)
  | walk_jump J s a b x y : walk J s (skipn a x) (skipn b y) -> walk ((a, b) :: J) s x y.

  (** The same, with the jumps in any order. *)
  Definition walks (J : channel) (s : nat) (x y : list A) : Prop := exists O, Permutation J O /\ walk O s x y.

  (** The key step: a jump can be put off, so dropping the same number of symbols from both words costs no jump. *)
  Lemma walk_drop J s x y : walk J s x y -> forall k, walk J (s - k) (skipn k x) (skipn k y).
  Proof.
    induction 1 as [| |J s a b x y _ IH]; intros k.
    - constructor.
    - destruct k; simpl; auto using walk_copy.
    - apply walk_jump. specialize (IH k). rewrite !skipn_skipn in *. rewrite !(Nat.add_comm k); auto.
  Qed.

  Lemma walk_prefix J s p x y : walk J s x y -> walk J (length p + s) (p ++ x) (p ++ y).
  Proof. induction p; simpl; auto using walk_copy. Qed.

  Lemma walk_same J s x : s <= length x -> walk J s x x.
  Proof. revert x; induction s; intros [|a x] ?; simpl in *; try lia; constructor; apply IHs; lia. Qed.

  Lemma walk_same_start J s p x y : length p = s -> walk J s (p ++ x) (p ++ y).
  Proof. intros <-; rewrite (plus_n_O (length p)); apply walk_prefix; constructor. Qed.

  Lemma walk_same_end J s x y :
    skipn (deleted_by J) x = skipn (inserted_by J) y -> s + deleted_by J <= length x -> walk J s x y.
  Proof.
    revert x y; induction J as [|[a b] J IH]; intros x y same ?.
    - simpl in same; subst; apply walk_same; lia.
    - apply walk_jump, IH; [rewrite !skipn_skipn; auto|lengths].
  Qed.

  Lemma walks_sym J s x y : walks J s x y -> walks (map inverse J) s y x.
  Proof.
    intros (O & same & walked); exists (map inverse O); split; auto using Permutation_map.
    clear same; induction walked; simpl; constructor; auto.
  Qed.

  Lemma walks_reorder J K s x y : Permutation J K -> walks K s x y -> walks J s x y.
  Proof. intros ? (O & ? & ?); exists O; eauto using perm_trans. Qed.

  Lemma walks_done J x y : walks J 0 x y.
  Proof. exists J; auto using walk_done. Qed.

  Lemma walks_prefix J s r p x y : walks J s x y -> r = length p + s -> walks J r (p ++ x) (p ++ y).
  Proof. intros (O & ? & ?) ->; exists O; auto using walk_prefix. Qed.

  Lemma walks_jump U V s a b x y : walks (U ++ V) s (skipn a x) (skipn b y) -> walks (U ++ (a, b) :: V) s x y.
  Proof.
    intros (O & ? & ?); exists ((a, b) :: O); split; auto using walk_jump.
    symmetry; apply Permutation_cons_app; symmetry; auto.
  Qed.

  (** ** A ball is the set of words that a walk reaches *)

  Lemma turns_walk C x z : turns Free C x z -> walk C (length x - deleted_by C) x z.
  Proof.
    induction 1 as [|t1 t2 C p d i x z ? ? _ []%turns_length]; [apply walk_same; lia|].
    replace (_ - _) with (length p + (length x - deleted_by C)) by lengths.
    apply walk_prefix, walk_jump; rewrite !skipn_prefix; auto.
  Qed.

  Lemma turns_jump C a b x z :
    a <= length x -> b <= length z -> turns Free C (skipn a x) (skipn b z) -> turns Free ((a, b) :: C) x z.
  Proof.
    intros; rewrite <- (firstn_skipn a x), <- (firstn_skipn b z).
    apply (turns_cons Free a b C []); auto using firstn_length_le.
  Qed.

  Lemma walk_turns C s x z :
    walk C s x z -> length x = s + deleted_by C -> length z = s + inserted_by C -> turns Free C x z.
  Proof.
    induction 1 as [C x z|C s a x z _ IH|C s a b x z _ IH].
    - revert x z; induction C as [|[a b] C IH]; intros x z ? ?.
      + destruct x, z; try discriminate; constructor.
      + apply turns_jump, IH; lengths.
    - intros; apply turns_copy, IH; lengths.
    - intros; apply turns_jump, IH; lengths.
  Qed.

  Lemma ball_walks C s x z :
    length x = s + deleted_by C -> In z (ball Free C x) <-> length z = s + inserted_by C /\ walks C s x z.
  Proof.
    intros fits; split.
    - intros inside; split; [apply ball_length in inside; lia|].
      apply in_ball in inside as (O & same & ?%turns_walk); exists O; split; auto.
      apply totals_in_any_order in same; replace s with (length x - deleted_by O) by lia; auto.
    - intros (? & O & same & ?); apply in_ball; exists O; split; auto.
      apply totals_in_any_order in same; apply (walk_turns _ s); auto; lia.
  Qed.

  (** ** Two walks in a row are one walk *)

  Lemma walk_compose k C D s r x z y :
    walk C s x z -> walk D r z y -> k + inserted_by C <= r -> k + deleted_by D <= s -> walks (C ++ D) k x y.
  Proof.
    remember (k + length C + length D) as work eqn:measure; revert k C D s r x z y measure.
    induction work as [work IH] using lt_wf_ind; intros [|k] C D s r x z y -> first second ? ?; [apply walks_done|].
    destruct first as [|C s c x z first|C s a b x z first]; [lia| |].
    - inversion second as [|? r' ? ? y' rest|D' ? a b ? ? rest]; subst; [lia| |].
      + apply (walks_prefix _ k _ [c]); auto.
        eapply IH with (2 := eq_refl) (3 := first) (4 := rest); lia.
      + apply walks_jump.
        eapply IH with (2 := eq_refl) (3 := walk_drop _ _ _ _ (walk_copy _ _ c _ _ first) a) (4 := rest); lengths.
    - apply (walks_jump [] (C ++ D)).
      eapply IH with (2 := eq_refl) (3 := first) (4 := walk_drop _ _ _ _ second b); lengths.
  Qed.

  (** ** One walk splits into two *)

  Lemma walk_split E k x y : walk E k x y -> forall C D, Permutation (C ++ D) E ->
    length x = k + deleted_by C + deleted_by D -> length y = k + inserted_by C + inserted_by D ->
    exists z, length z = k + inserted_by C + deleted_by D
              /\ walks C (k + deleted_by D) x z /\ walks D (k + inserted_by C) z y.
  Proof.
    induction 1 as [E x y|E k c x y _ IH|E k a b x y _ IH]; intros C D same long_x long_y.
    - destruct (split_at (deleted_by D) x) as (p & rest & -> & ?); [lia|].
      exists (p ++ skipn (inserted_by D) y); repeat split; [lengths|exists C|exists D]; split; auto.
      + apply walk_same_start; auto.
      + apply walk_same_end; [apply skipn_prefix; auto|lengths].
    - destruct (IH C D) as (z & ? & ? & ?); auto; try lengths.
      exists (c :: z); repeat split; [lengths| |]; eapply (walks_prefix _ _ _ [c]); eauto.
    - assert (spent : In (a, b) (C ++ D)) by (rewrite same; left; auto).
      symmetry in same; apply in_app_or in spent as [(U & V & ->)%in_split|(U & V & ->)%in_split].
      + rewrite <- app_assoc in same; apply Permutation_cons_app_inv in same; rewrite app_assoc in same.
        destruct (split_at b y) as (p & rest & -> & ?); [lengths|]. rewrite skipn_prefix in IH by auto.
        destruct (IH (U ++ V) D) as (z & ? & ? & ?); [symmetry; auto|lengths..|].
        exists (p ++ z); repeat split; [lengths| |].
        * apply walks_jump; rewrite skipn_prefix; auto.
        * eapply walks_prefix; eauto; lengths.
      + rewrite app_assoc in same; apply Permutation_cons_app_inv in same; rewrite <- app_assoc in same.
        destruct (split_at a x) as (p & rest & -> & ?); [lengths|]. rewrite skipn_prefix in IH by auto.
        destruct (IH C (U ++ V)) as (z & ? & ? & ?); [symmetry; auto|lengths..|].
        exists (p ++ z); repeat split; [lengths| |].
        * eapply walks_prefix; eauto; lengths.
        * apply walks_jump; rewrite skipn_prefix; auto.
  Qed.

  (** ** Confusable words *)

  (** Each burst gives a jump and its inverse. *)
  Definition jumps (C : channel) : channel := C ++ map inverse C.

  Lemma inverse_twice C : map inverse (map inverse C) = C.
  Proof. induction C as [|[]]; simpl; f_equal; auto. Qed.

  (** In short words, the bursts of each can write whatever the other copies. *)
  Lemma short_words_confusable C s (x y : list A) :
    length x = s + deleted_by C -> length y = s + deleted_by C -> s <= inserted_by C -> confusable Free C x y.
  Proof.
    intros long_x long_y ?.
    destruct (some_word (inserted_by C - s)) as (filler & ?), (split_at s x) as (p & rest & -> & ?); [lia|].
    exists (p ++ filler ++ skipn (deleted_by C) y); rewrite !(ball_walks C s) by auto.
    repeat split; try lengths; exists C; split; auto.
    - apply walk_same_start; auto.
    - apply walk_same_end; [|lia]. rewrite app_assoc, skipn_prefix; auto; lengths.
  Qed.

  Theorem confusable_walks C n (x y : list A) :
    length x = n -> length y = n -> deleted_by C <= n ->
    confusable Free C x y <-> walks (jumps C) (n - deleted_by (jumps C)) x y.
  Proof.
    intros long_x long_y fits; unfold jumps; rewrite deleted_app, deleted_inverse.
    set (s := n - deleted_by C); set (k := n - _).
    destruct (le_lt_dec s (inserted_by C)).
    { replace k with 0 by lia; split; intros _; [apply walks_done|apply (short_words_confusable C s); lia]. }
    unfold confusable; setoid_rewrite (ball_walks C s); try lia; split.
    - intros (z & (_ & O & first & ?) & (_ & (P & second & ?)%walks_sym)).
      apply (walks_reorder _ (O ++ P)); [apply Permutation_app; auto|].
      apply totals_in_any_order in first, second. eapply walk_compose; eauto; lengths.
    - intros (E & same & walked).
      destruct (walk_split _ _ _ _ walked _ _ same) as (z & ? & first & second%walks_sym); [lengths..|].
      rewrite inverse_twice in second; rewrite deleted_inverse in *.
      replace (k + inserted_by C) with s in * by lia. exists z; auto.
  Qed.
End Walks.
