(** psi and the window in binary numbers, so that their values can be computed and held against those of the Python code. *)

From Coq Require Import Arith Lia List NArith ZArith.
From Burstcheck Require Import Definitions StatementsConstruction.
Import ListNotations.

Definition block_sum_binary (g : word -> N) (rho period residue power : nat) (x : word) : N :=
  let numbers := filter (fun j => j mod period =? residue) (block_numbers (length x) rho) in
  fold_right (fun j sum => N.of_nat (j ^ power) * g (block rho j x) + sum)%N 0%N numbers.

Lemma block_sum_binary_correct g rho period residue power x :
  N.of_nat (block_sum (fun u => N.to_nat (g u)) rho period residue power x)
  = block_sum_binary g rho period residue power x.
Proof.
  unfold block_sum, block_sum_binary. induction (filter _ _) as [|j numbers IH]; [reflexivity|].
  cbn [map list_sum fold_right]. now rewrite <- IH, Nat2N.inj_add, Nat2N.inj_mul, N2Nat.id.
Qed.

Section Binary.
  Variables (t1 t2 w rho2 : nat) (f f1 f2 : word -> N) (N1 N2 N3 : N).

  (** The number of values of f plays no part in psi. *)
  Definition binary_parts : parts := {|
    f_row u := N.to_nat (f u); f_one u := N.to_nat (f1 u); f_two u := N.to_nat (f2 u);
    N_row := 0; N_one := N.to_nat N1; N_short := N.to_nat N2; N_long := N.to_nat N3
  |}.

  Definition psi_binary (x : word) : list N :=
    let phi a i := (block_sum_binary f1 (rho1 t1 t2 w) 3 a i x mod (N.of_nat (2 * length x ^ i) * N1))%N in
    let h i := (block_sum_binary f2 (rho1 t1 t2 w) 2 i 0 x mod N2)%N in
    let g i := (block_sum_binary f2 rho2 2 i 0 x mod N3)%N in
    [f (row (t1 - t2) 0 x); phi 0 0; phi 0 1; phi 1 0; phi 1 1; phi 2 0; phi 2 1; h 0; h 1; g 0; g 1].

  Lemma psi_binary_correct x : map N.of_nat (psi t1 t2 w rho2 binary_parts x) = psi_binary x.
  Proof.
    unfold psi, psi_binary. cbn [map binary_parts f_row f_one f_two N_one N_short N_long].
    now rewrite !Nat2N.inj_mod, !block_sum_binary_correct, !(Nat2N.inj_mul (2 * _)), !N2Nat.id.
  Qed.
End Binary.

Lemma paper_window_binary n w :
  (6 < Z.of_nat w /\ 2 ^ Z.of_nat (pred w) < Z.of_nat n ^ Z.of_nat 7 <= 2 ^ Z.of_nat w)%Z -> paper_window n = w.
Proof.
  change 2%Z with (Z.of_nat 2). rewrite <- !Nat2Z.inj_pow, <- Nat2Z.inj_lt, <- Nat2Z.inj_le. intros [wide between].
  unfold paper_window. rewrite (Nat.log2_up_unique _ w); [|clear between|exact between]; lia.
Qed.
