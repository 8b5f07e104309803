(** Section II: regular words. *)

From Coq Require Import Arith List.
From Burstcheck Require Import Definitions.

(** Observation 1: a stretch of period 2, which is a run or alternates, is shorter than the window. *)
Definition periodic_stretches_are_short : Prop :=
  forall w x i len, regular w x -> i + len <= length x ->
    (forall k, i <= k -> k + 2 < i + len -> bit x k = bit x (k + 2)) -> len < w.
