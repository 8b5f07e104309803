(** Facts about lists, and how many words there are. *)

From Coq Require Import Arith Bool FinFun List Lia.
From Burstcheck Require Import Definitions.
Import ListNotations.

Section Lists.
  Context {A B : Type}.

  Lemma skipn_skipn a b (x : list A) : skipn a (skipn b x) = skipn (b + a) x.
  Proof. revert x; induction b; intros [|c x]; simpl; auto using skipn_nil. Qed.

  Lemma skipn_prefix n (p x : list A) : length p = n -> skipn n (p ++ x) = x.
  Proof. intros <-; induction p; auto. Qed.

  Lemma firstn_prefix n (p x : list A) : length p = n -> firstn n (p ++ x) = p.
  Proof. intros <-; induction p; simpl; congruence. Qed.

  Lemma split_at n (x : list A) : n <= length x -> exists p rest, x = p ++ rest /\ length p = n.
  Proof. exists (firstn n x), (skipn n x); rewrite firstn_skipn, firstn_length_le; auto. Qed.

  Lemma NoDup_app (U V : list A) : NoDup U -> NoDup V -> (forall a, In a U -> ~ In a V) -> NoDup (U ++ V).
  Proof.
    induction 1; simpl; intros; auto.
    constructor; [rewrite in_app_iff|]; firstorder.
  Qed.

  Lemma flat_map_length_eq (f : A -> list B) c U :
    (forall a, In a U -> length (f a) = c) -> length (flat_map f U) = length U * c.
  Proof. induction U; simpl; intros each; auto. rewrite app_length, each, IHU; auto. Qed.

  Lemma same_length (U V : list A) : NoDup U -> NoDup V -> (forall a, In a U <-> In a V) -> length U = length V.
  Proof. intros; apply Nat.le_antisymm; apply NoDup_incl_length; firstorder. Qed.

  (** If each member of U has a list of at most c things, one list of at most |U| c things has them all. *)
  Lemma cover_union (P : A -> B -> Prop) c U :
    (forall a, In a U -> exists L, length L <= c /\ forall b, P a b -> In b L) ->
    exists L, length L <= length U * c /\ forall a b, In a U -> P a b -> In b L.
  Proof.
    induction U as [|a U IH]; simpl; intros each; [exists []; intuition|].
    destruct (each a) as (L & ? & ?), IH as (L' & ? & ?); auto.
    exists (L ++ L'); rewrite app_length; split; [lia|].
    intros ? ? [<-|] ?; apply in_or_app; eauto.
  Qed.
End Lists.

Lemma NoDup_flat_map {A B} (f : A -> list B) U :
  NoDup U -> (forall a, In a U -> NoDup (f a)) ->
  (forall a b z, In a U -> In b U -> a <> b -> In z (f a) -> ~ In z (f b)) -> NoDup (flat_map f U).
Proof.
  induction 1 as [|a U fresh]; simpl; intros each apart; [constructor|].
  apply NoDup_app; eauto 7.
  intros z ? (b & ? & ?)%in_flat_map. apply (apart a b z); auto; congruence.
Qed.

Section Joins.
  Context {A : Type}.

  (** Each word of U followed by each word of V. *)
  Definition joins (U V : list (list A)) : list (list A) := flat_map (fun u => map (app u) V) U.

  Lemma in_joins U V z : In z (joins U V) <-> exists u v, z = u ++ v /\ In u U /\ In v V.
  Proof.
    unfold joins; rewrite in_flat_map; setoid_rewrite in_map_iff; split.
    - intros (u & ? & v & ? & ?); eauto.
    - intros (u & v & ? & ? & ?); eauto.
  Qed.

  Lemma joins_length U V : length (joins U V) = length U * length V.
  Proof. apply flat_map_length_eq; intros; apply map_length. Qed.

  Lemma NoDup_prefixed (u : list A) V : NoDup V -> NoDup (map (app u) V).
  Proof. apply Injective_map_NoDup; intros ? ?; apply app_inv_head. Qed.

  Lemma NoDup_joins n U V : (forall u, In u U -> length u = n) -> NoDup U -> NoDup V -> NoDup (joins U V).
  Proof.
    intros even ? ?; apply NoDup_flat_map; auto using NoDup_prefixed.
    intros u u' z ? ? different (v & <- & _)%in_map_iff (v' & same & _)%in_map_iff.
    apply (f_equal (firstn n)) in same; rewrite !firstn_prefix in same; auto.
  Qed.
End Joins.

Section Words.
  Context {A : Type} `{Alphabet A}.

  Lemma size_two : 2 <= size A.
  Proof. apply symbols_two. Qed.

  Lemma some_word n : exists w : list A, length w = n.
  Proof.
    pose proof symbols_two; destruct symbols as [|a]; simpl in *; [lia|].
    exists (repeat a n); apply repeat_length.
  Qed.

  Lemma in_words n (w : list A) : In w (words n) <-> length w = n.
  Proof.
    revert w; induction n; intros w; simpl.
    - destruct w; simpl; intuition discriminate.
    - rewrite in_flat_map; setoid_rewrite in_map_iff; split.
      + intros (a & _ & v & <- & ?%IHn); simpl; auto.
      + destruct w as [|a v]; intros [= ?%IHn]; eauto 6 using symbols_all.
  Qed.

  Lemma words_length n : length (words (A := A) n) = size A ^ n.
  Proof. induction n; simpl; auto. apply flat_map_length_eq; intros; rewrite map_length; auto. Qed.

  Lemma NoDup_words n : NoDup (words (A := A) n).
  Proof.
    induction n; simpl; [repeat constructor; auto|].
    apply NoDup_flat_map; [apply symbols_distinct|intros a _; apply (NoDup_prefixed [a]); auto|].
    intros a b z _ _ ? (? & <- & _)%in_map_iff (? & ? & _)%in_map_iff; congruence.
  Qed.

  Lemma word_set_length n (X : list (list A)) : word_set n X -> length X <= size A ^ n.
  Proof. intros []; rewrite <- words_length; apply NoDup_incl_length; auto. intros ? ?; apply in_words; auto. Qed.

  (** Counting words by their first symbol, when one first symbol is ruled out and the others do equally well. *)
  Lemma count_other_starts (P : list A -> bool) a n c :
    (forall w, P (a :: w) = false) ->
    (forall b, a <> b -> length (filter (fun w => P (b :: w)) (words n)) = c) ->
    length (filter P (words (S n))) = (size A - 1) * c.
  Proof.
    intros out others.
    assert (by_start : forall b W, length (filter P (map (cons b) W)) = length (filter (fun w => P (b :: w)) W)).
    { induction W as [|w]; simpl; auto. destruct (P (b :: w)); simpl; auto. }
    assert (none : forall W, length (filter (fun w => P (a :: w)) W) = 0).
    { induction W; simpl; rewrite ?out; auto. }
    assert (rest : forall U, ~ In a U -> length (filter P (flat_map (fun b => map (cons b) (words n)) U)) = length U * c).
    { induction U; simpl; intros; auto. rewrite filter_app, app_length, by_start, others, IHU; auto. }
    unfold size; simpl; pose proof symbols_distinct as distinct.
    destruct (in_split _ _ (symbols_all a)) as (U & V & split); rewrite split in *.
    apply NoDup_remove_2 in distinct; rewrite in_app_iff in distinct.
    rewrite flat_map_app; simpl; rewrite !filter_app, !app_length, by_start, none, !rest by tauto; simpl; nia.
  Qed.

  Lemma count_all (P : list A -> bool) n : (forall w, P w = true) -> length (filter P (words n)) = size A ^ n.
  Proof. intros all; rewrite <- words_length; induction (words n); simpl; rewrite ?all; simpl; auto. Qed.

  Lemma start_differently_cons a b (u v : list A) : start_differently (a :: u) (b :: v) = true <-> a <> b.
  Proof. simpl; destruct (symbol_eq a b); intuition discriminate. Qed.

  Lemma count_start_differently a (x : list A) n :
    length (filter (start_differently (a :: x)) (words (S n))) = (size A - 1) * size A ^ n.
  Proof.
    apply (count_other_starts _ a).
    - intros; simpl; destruct (symbol_eq a a); congruence.
    - intros; apply count_all; intros; apply start_differently_cons; auto.
  Qed.
End Words.
