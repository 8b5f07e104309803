(** Section III-A: channels that ask the same of a code. *)

From Coq Require Import Arith List.
From Burstcheck Require Import Definitions.
Import ListNotations.

(** At every length where the bursts of both fit, a code corrects C exactly when it corrects D. *)
Definition same_codes (M : model) (C D : channel) : Prop :=
  forall A `(Alphabet A) n (X : list (list A)),
    deleted_by C <= n -> deleted_by D <= n -> (code M C n X <-> code M D n X).

(** Inverting any of the bursts, equal or not, leaves the confusable pairs as they are. *)
Definition inversion : Prop :=
  forall A `(Alphabet A) (C D : channel) n (x y : list A),
    Forall2 (fun b c => c = b \/ c = inverse b) C D ->
    length x = n -> length y = n -> deleted_by C <= n -> deleted_by D <= n ->
    (confusable Free C x y <-> confusable Free D x y).

(** Theorem 1, Theorem 2 and Corollary 1, for free bursts. *)
Definition inverse_bursts_equivalent : Prop :=
  forall t1 t2, same_codes Free (bursts 2 t1 t2) (bursts 2 t2 t1).

Definition mixed_pair_equivalent : Prop :=
  forall t1 t2, same_codes Free (bursts 2 t1 t2) [(t1, t2); (t2, t1)].

Definition mixed_bursts_equivalent : Prop :=
  forall t1 t2 m1 m2, same_codes Free (bursts (m1 + m2) t1 t2) (bursts m1 t1 t2 ++ bursts m2 t2 t1).

(** Under Definition 1, Theorems 1 and 2 fail for all t1 > t2 >= 2, at every length in the paper's range.
    No ball is empty there. The same two words are a code for the one channel, and for neither of the others. *)
Definition strict_equivalence_fails : Prop :=
  forall t1 t2 n, 2 <= t2 < t1 -> 2 * t1 < n ->
    let X := [repeat false n; repeat true (t2 + 1) ++ repeat false (n - t2 - 1)] in
    let others := [bursts 2 t2 t1; [(t1, t2); (t2, t1)]] in
    code Strict (bursts 2 t1 t2) n X
    /\ (forall D, In D others -> ~ code Strict D n X)
    /\ (forall C (x : list bool), In C (bursts 2 t1 t2 :: others) -> length x = n -> ball Strict C x <> []).
