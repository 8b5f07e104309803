(** Greedy colouring: if each word has fewer than B neighbours, then B colours tell neighbours apart.

    The words are coloured one after another. Each takes a colour that none of its neighbours has. *)

From Coq Require Import Arith List Lia.
From Burstcheck Require Import Definitions Words.
Import ListNotations.

Lemma unused_colour B used : length used < B -> exists c, c < B /\ ~ In c used.
Proof.
  intros few. destruct (Forall_Exists_dec _ (fun c => in_dec Nat.eq_dec c used) (seq 0 B)) as [all|some].
  - rewrite Forall_forall in all. apply (NoDup_incl_length (seq_NoDup B 0)) in all. rewrite seq_length in all. lia.
  - apply Exists_exists in some as (c & ?%in_seq & ?). exists c. split; [lia|auto].
Qed.

Section Colouring.
  Context {A : Type} `{Alphabet A}.
  Variables (R : list A -> list A -> Prop) (n B : nat).

  (** On the words of length n, f has values below B and tells neighbours apart. *)
  Definition proper_colouring (f : list A -> nat) : Prop :=
    (forall x, length x = n -> f x < B) /\
    (forall x y, length x = n -> length y = n -> x <> y -> R x y -> f x <> f y).

  Hypothesis symmetric : forall x y, length x = n -> length y = n -> R x y -> R y x.

  Lemma greedy_colouring :
    (forall x, length x = n -> exists L, length L < B /\ forall y, length y = n -> x <> y -> R x y -> In y L) ->
    exists f, proper_colouring f.
  Proof.
    intros few.
    assert (partial : forall X, (forall x, In x X -> length x = n) -> exists f : list A -> nat,
      (forall x, In x X -> f x < B) /\ (forall x y, In x X -> In y X -> x <> y -> R x y -> f x <> f y)).
    { induction X as [|new X IH]; simpl; intros sized; [exists (fun _ => 0); tauto|].
      destruct IH as (f & small & apart); auto. destruct (few new) as (L & short & listed); auto.
      destruct (unused_colour B (map f L)) as (c & ? & unused); [rewrite map_length; auto|].
      exists (fun x => if list_eq_dec symbol_eq new x then c else f x). split.
      - intros x member. destruct (list_eq_dec symbol_eq new x); auto. apply small; tauto.
      - intros x y ? ? ? ?.
        destruct (list_eq_dec symbol_eq new x) as [<-|], (list_eq_dec symbol_eq new y) as [<-|].
        + congruence.
        + intros ->. apply unused, in_map, listed; auto.
        + intros <-. apply unused, in_map, listed; auto.
        + apply apart; tauto. }
    destruct (partial (words n)) as (f & small & apart); [apply in_words|].
    exists f. split; intros; [apply small|apply apart]; rewrite ?in_words; auto.
  Qed.

  (** When a list of at most B words holds the word and all its neighbours. *)
  Lemma colouring_by_cover :
    (forall x, length x = n -> exists L, length L <= B /\ In x L /\ forall y, length y = n -> R x y -> In y L) ->
    exists f, proper_colouring f.
  Proof.
    intros covered. apply greedy_colouring. intros x sized. destruct (covered x sized) as (L & ? & own & listed).
    exists (remove (list_eq_dec symbol_eq) x L). split; [|auto using in_in_remove].
    apply (remove_length_lt (list_eq_dec symbol_eq)) in own. lia.
  Qed.

  (** When the relation is decidable, and each word has fewer than B other neighbours. *)
  Lemma colouring_by_degree :
    (forall x y, {R x y} + {~ R x y}) ->
    (forall x Y, length x = n -> NoDup Y -> (forall y, In y Y -> length y = n /\ x <> y /\ R x y) -> length Y < B) ->
    exists f, proper_colouring f.
  Proof.
    intros decide few. apply greedy_colouring. intros x sized.
    set (Y := filter (fun y => if list_eq_dec symbol_eq x y then false else if decide x y then true else false)
                (words n)).
    assert (members : forall y, In y Y <-> length y = n /\ x <> y /\ R x y).
    { intros y. unfold Y. rewrite filter_In, in_words.
      destruct (list_eq_dec symbol_eq x y), (decide x y); intuition discriminate. }
    exists Y. split; [|intros; apply members; auto].
    apply (few x); [auto|apply NoDup_filter, NoDup_words|apply members].
  Qed.
End Colouring.
