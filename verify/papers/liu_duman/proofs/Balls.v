(** The computable [ball], as a relation that proofs can take apart. *)

From Coq Require Import Arith Bool List Lia Permutation.
From Burstcheck Require Import Definitions StatementsEquivalence.
From Burstcheck Require Export Words.
Import ListNotations.

Definition inserted_by (C : channel) : nat := list_sum (map snd C).

Lemma deleted_cons a b C : deleted_by ((a, b) :: C) = a + deleted_by C.
Proof. reflexivity. Qed.

Lemma inserted_cons a b C : inserted_by ((a, b) :: C) = b + inserted_by C.
Proof. reflexivity. Qed.

Lemma deleted_app C D : deleted_by (C ++ D) = deleted_by C + deleted_by D.
Proof. unfold deleted_by; rewrite map_app; apply list_sum_app. Qed.

Lemma inserted_app C D : inserted_by (C ++ D) = inserted_by C + inserted_by D.
Proof. unfold inserted_by; rewrite map_app; apply list_sum_app. Qed.

Lemma deleted_bursts m a b : deleted_by (bursts m a b) = m * a.
Proof. unfold deleted_by; induction m; simpl; auto. Qed.

Lemma inserted_bursts m a b : inserted_by (bursts m a b) = m * b.
Proof. unfold inserted_by; induction m; simpl; auto. Qed.

Lemma deleted_inverse C : deleted_by (map inverse C) = inserted_by C.
Proof. unfold deleted_by; rewrite map_map; auto. Qed.

Lemma inserted_inverse C : inserted_by (map inverse C) = deleted_by C.
Proof. unfold inserted_by; rewrite map_map; auto. Qed.

Lemma inverse_bursts m a b : map inverse (bursts m a b) = bursts m b a.
Proof. unfold bursts; induction m; simpl; [|rewrite IHm]; auto. Qed.

Lemma totals_in_any_order C D : Permutation C D -> deleted_by C = deleted_by D /\ inserted_by C = inserted_by D.
Proof. split; apply Permutation_list_sum, Permutation_map; auto. Qed.

#[export] Hint Rewrite deleted_cons inserted_cons deleted_app inserted_app deleted_bursts inserted_bursts
  deleted_inverse inserted_inverse app_length skipn_length firstn_length repeat_length : lengths.

(** Settles a goal about lengths of words. *)
Ltac lengths :=
  autorewrite with lengths in *;
  change (deleted_by []) with 0 in *; change (inserted_by []) with 0 in *; cbn [length] in *; lia.

Lemma in_insertions b C O : In O (insertions b C) <-> exists U V, C = U ++ V /\ O = U ++ b :: V.
Proof.
  split.
  - revert O; induction C as [|c C IH]; simpl; intros O [<-|later]; try easy.
    + exists [], []; auto.
    + exists [], (c :: C); auto.
    + apply in_map_iff in later as (? & <- & (U & V & -> & ->)%IH). exists (c :: U), V; auto.
  - intros (U & V & -> & ->); induction U; simpl; [destruct V; simpl|]; auto using in_map.
Qed.

Lemma in_orders C O : In O (orders C) <-> Permutation C O.
Proof.
  revert O; induction C as [|b C IH]; intros O; simpl.
  - split; [intros [<-|[]]|intros ->%Permutation_nil]; auto.
  - rewrite in_flat_map; split.
    + intros (? & ?%IH & (U & V & -> & ->)%in_insertions); apply Permutation_cons_app; auto.
    + intros same; destruct (in_split b O) as (U & V & ->); [eapply Permutation_in; simpl; eauto; simpl; auto|].
      exists (U ++ V); rewrite IH, in_insertions; split; [eapply Permutation_cons_app_inv|]; eauto.
Qed.

Section Turns.
  Context {A : Type} `{Alphabet A}.

  (** The bursts, from left to right, turn the first word into the second. *)
  Inductive turns (M : model) : channel -> list A -> list A -> Prop :=
  | turns_nil x : turns M [] x x
  | turns_cons t1 t2 C p d i x z :
      length d = t1 -> length i = t2 -> allowed M d i = true -> turns M C x z ->
      turns M ((t1, t2) :: C) (p ++ d ++ x) (p ++ i ++ z).

  Lemma turns_inv M t1 t2 C x z : turns M ((t1, t2) :: C) x z ->
    exists p d i x' z', x = p ++ d ++ x' /\ z = p ++ i ++ z'
                        /\ length d = t1 /\ length i = t2 /\ allowed M d i = true /\ turns M C x' z'.
  Proof. inversion 1; subst; eauto 12. Qed.

  Lemma in_outcomes M C x z : In z (outcomes M C x) <-> turns M C x z.
  Proof.
    split.
    - revert x z; induction C as [|[t1 t2] C IH]; simpl; intros x z; [intros [<-|[]]; constructor|].
      intros (k & ?%in_seq & (i & [?%in_words ?]%filter_In & (tail & ?%IH & [<-|[]])%in_flat_map)%in_flat_map)%in_flat_map.
      rewrite <- (firstn_skipn k x) at 1; rewrite <- (firstn_skipn t1 (skipn k x)), skipn_skipn.
      constructor; auto; lengths.
    - induction 1; simpl; auto.
      apply in_flat_map; exists (length p); split; [apply in_seq; lengths|].
      rewrite <- skipn_skipn, !skipn_prefix, !firstn_prefix by auto.
      apply in_flat_map; exists i; rewrite filter_In, in_words, in_flat_map; simpl; eauto 6.
  Qed.

  Lemma in_ball M C x z : In z (ball M C x) <-> exists O, Permutation C O /\ turns M O x z.
  Proof. unfold ball; rewrite nodup_In, in_flat_map; setoid_rewrite in_orders; setoid_rewrite in_outcomes; easy. Qed.

  Lemma in_ball_bursts M m t1 t2 x z : In z (ball M (bursts m t1 t2) x) <-> turns M (bursts m t1 t2) x z.
  Proof. rewrite in_ball; split; eauto. intros (O & ->%Permutation_sym%Permutation_repeat & ?); auto. Qed.

  Lemma NoDup_ball M C (x : list A) : NoDup (ball M C x).
  Proof. apply NoDup_nodup. Qed.

  Lemma turns_copy M C a x z : turns M C x z -> turns M C (a :: x) (a :: z).
  Proof. destruct 1; [constructor|apply (turns_cons M t1 t2 C (a :: p)); auto]. Qed.

  Lemma turns_length M C x z :
    turns M C x z -> deleted_by C <= length x /\ length z + deleted_by C = length x + inserted_by C.
  Proof. induction 1; lengths. Qed.

  Lemma ball_length M C (x z : list A) :
    In z (ball M C x) -> deleted_by C <= length x /\ length z + deleted_by C = length x + inserted_by C.
  Proof. intros (O & [-> ->]%totals_in_any_order & ?%turns_length)%in_ball; auto. Qed.

  Lemma ball_free M C (x z : list A) : In z (ball M C x) -> In z (ball Free C x).
  Proof.
    rewrite !in_ball; intros (O & same & turned); exists O; split; auto.
    clear same; induction turned; constructor; auto.
  Qed.

  Lemma ball_reverse C (x z : list A) : In z (ball Free C x) -> In x (ball Free (map inverse C) z).
  Proof.
    rewrite !in_ball; intros (O & same & turned); exists (map inverse O); split; auto using Permutation_map.
    clear same; induction turned; constructor; auto.
  Qed.

  Lemma confusable_free M C (x y : list A) : confusable M C x y -> confusable Free C x y.
  Proof. intros (z & ? & ?); exists z; eauto using ball_free. Qed.

  Lemma confusable_sym M C (x y : list A) : confusable M C x y -> confusable M C y x.
  Proof. intros (z & ? & ?); exists z; auto. Qed.

  Lemma confusable_dec M C (x y : list A) : confusable M C x y \/ ~ confusable M C x y.
  Proof.
    unfold confusable; rewrite <- Exists_exists.
    destruct (Exists_dec (fun z => In z (ball M C y)) (ball M C x)); auto.
    intros; apply in_dec, list_eq_dec, symbol_eq.
  Qed.
End Turns.
