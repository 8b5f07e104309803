(** Inverting a burst does not change the jumps, so it does not change which words are confusable. *)

From Coq Require Import Arith List Lia Permutation.
From Burstcheck Require Import Definitions StatementsEquivalence Balls Walks.
Import ListNotations.

Lemma same_jumps C D : Forall2 (fun b c => c = b \/ c = inverse b) C D -> Permutation (jumps C) (jumps D).
Proof.
  unfold jumps; induction 1 as [|[t1 t2] c C D [->| ->] _ IH]; simpl; auto;
    rewrite <- !Permutation_middle, IH; auto using perm_swap.
Qed.

Theorem inversion_proved : inversion.
Proof.
  intros A ? C D n x y same%same_jumps ? ? ? ?.
  rewrite !(confusable_walks _ n) by auto.
  destruct (totals_in_any_order _ _ same) as [-> _].
  split; apply walks_reorder; [symmetry|]; auto.
Qed.

Lemma inverted_same_codes C D : Forall2 (fun b c => c = b \/ c = inverse b) C D -> same_codes Free C D.
Proof.
  intros inverted A ? n X ? ?.
  split; intros [[? even] apart]; repeat split; auto; intros x y ? ? ?;
    [rewrite <- (inversion_proved A _ C D n)|rewrite (inversion_proved A _ C D n)]; auto.
Qed.

Theorem mixed_bursts_equivalent_proved : mixed_bursts_equivalent.
Proof.
  intros t1 t2 m1 m2; apply inverted_same_codes.
  induction m1; simpl; [induction m2; simpl|]; constructor; auto.
Qed.

Theorem inverse_bursts_equivalent_proved : inverse_bursts_equivalent.
Proof. intros t1 t2; exact (mixed_bursts_equivalent_proved t1 t2 0 2). Qed.

Theorem mixed_pair_equivalent_proved : mixed_pair_equivalent.
Proof. intros t1 t2; exact (mixed_bursts_equivalent_proved t1 t2 1 1). Qed.
