(** The pigeonhole principle: some value of a function is taken at least as often as the average. *)

From Coq Require Import Arith List Lia.
From Burstcheck Require Import Definitions Words.
Import ListNotations.

Section Fibres.
  Context {A B : Type} (eq : forall a b : B, {a = b} + {a <> b}) (f : A -> B).

  Local Notation fibre v X := (filter (fun x => if eq (f x) v then true else false) X).

  Lemma fibres_cover X V :
    (forall x, In x X -> In (f x) V) -> length X <= list_sum (map (fun v => length (fibre v X)) V).
  Proof.
    induction X as [|x X IH]; intros covered; [apply Nat.le_0_l|].
    apply (Nat.le_lt_trans _ _ _ (IH (fun y inside => covered y (or_intror inside)))).
    specialize (covered x (or_introl eq_refl)). clear IH.
    assert (grows : forall W, list_sum (map (fun v => length (fibre v (x :: X))) W)
                              = count_occ eq W (f x) + list_sum (map (fun v => length (fibre v X)) W)).
    { induction W as [|v W IH]; simpl in *; [reflexivity|].
      destruct (eq (f x) v), (eq v (f x)); simpl; congruence || lia. }
    rewrite grows. apply (count_occ_In eq) in covered. lia.
  Qed.

  Lemma above_average (default : B) (g : B -> nat) V : exists v, list_sum (map g V) <= g v * length V.
  Proof.
    induction V as [|u V [v IH]]; [exists default; apply Nat.le_0_l|]. simpl.
    destruct (le_lt_dec (g u) (g v)); [exists v|exists u]; nia.
  Qed.

  (** If f maps X into V, some value has at least |X| / |V| members of X. *)
  Lemma large_fibre (default : B) X V :
    (forall x, In x X -> In (f x) V) -> exists v, length X <= length (fibre v X) * length V.
  Proof.
    intros covered%fibres_cover. destruct (above_average default (fun v => length (fibre v X)) V) as [v large].
    exists v. lia.
  Qed.
End Fibres.

(** The lists whose entries lie below the given bounds, one bound for each place. *)
Fixpoint tuples_below (bounds : list nat) : list (list nat) :=
  match bounds with
  | [] => [[]]
  | b :: rest => flat_map (fun a => map (cons a) (tuples_below rest)) (seq 0 b)
  end.

Lemma tuples_below_length bounds : length (tuples_below bounds) = fold_right Nat.mul 1 bounds.
Proof.
  induction bounds as [|b rest IH]; [reflexivity|]. simpl.
  rewrite (flat_map_length_eq _ (length (tuples_below rest))), seq_length, IH; auto using map_length.
Qed.

Lemma in_tuples_below v bounds : Forall2 lt v bounds -> In v (tuples_below bounds).
Proof.
  induction 1 as [|a b v rest]; simpl; [auto|].
  apply in_flat_map. exists a. split; [apply in_seq; lia|now apply in_map].
Qed.

(** If f has values below B, some class has a redundancy of at most log B. *)
Lemma large_class n f B :
  (forall x, length x = n -> f x < B) -> exists value, redundancy_within n (class n f value) B.
Proof.
  intros small. destruct (large_fibre Nat.eq_dec f 0 (words n) (seq 0 B)) as [value large].
  { intros x ?%in_words%small. apply in_seq. lia. }
  exists value. rewrite seq_length, (words_length (A := bool)) in large.
  erewrite filter_ext in large; [exact large|].
  intros x. simpl. now destruct (Nat.eq_dec (f x) value), (Nat.eqb_spec (f x) value).
Qed.
