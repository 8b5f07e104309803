(** Section IV: syndrome compression, which is Construction 1. *)

From Coq Require Import Arith List.
From Burstcheck Require Import Definitions StatementsBounds.

(** Lemmas 4 and 5, repaired: in every model, a word is confusable with at most B (R - 1) others. *)
Definition two_step_bound : Prop :=
  forall A `(Alphabet A) M m t1 t2 n (x : list A) Y, 1 <= t1 -> 1 <= t2 -> m * t1 <= n ->
    length x = n -> word_set n Y -> (forall y, In y Y -> y <> x /\ confusable M (bursts m t1 t2) x y) ->
    let B := exact_ball Free (size A) m t1 t2 n in
    let R := exact_ball Free (size A) m t2 t1 (n - m * t1 + m * t2) in
    length Y <= B * (R - 1).

(** ** Syndrome compression, for any channel *)

Definition good_moduli {A} `{Alphabet A} (M : model) (C : channel) (n : nat) (h a : list A -> nat) : Prop :=
  forall x y, rivals M C n x y -> h x mod a x <> h y mod a x.

(** Words that share the sketch (a(x), h(x) mod a(x)) form a code. *)
Definition compression_gives_code : Prop :=
  forall A `(Alphabet A) M C n (h a : list A -> nat) sketch X,
    good_moduli M C n h a -> word_set n X -> (forall x, In x X -> (a x, h x mod a x) = sketch) -> code M C n X.

(** If h has L bits and tells rivals apart, and no word has more than N rivals, moduli up to N L + 3 suffice. *)
Definition small_moduli_exist : Prop :=
  forall A `(Alphabet A) M C n (h : list A -> nat) L N,
    (forall x, length x = n -> h x < 2 ^ L) ->
    (forall x y, rivals M C n x y -> h x <> h y) ->
    (forall x Y, NoDup Y -> (forall y, In y Y -> rivals M C n x y) -> length Y <= N) ->
    exists a, good_moduli M C n h a /\ forall x, 1 <= a x <= N * L + 3.
