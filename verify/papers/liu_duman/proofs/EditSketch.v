(** A function h that corrects t edits, with 2 t log n + O(1) bits. It also corrects bursts.

    Edits can be undone, so two words that t edits lead to the same word are 2 t edits apart. One edit turns a word
    of length n into one of at most 4 (n + 1) words, so few words are that near, and a greedy colouring gives h.
    A burst (t1, t2) is t1 deletions and then t2 insertions. *)

From Coq Require Import Arith Bool List Lia.
From Burstcheck Require Import Definitions StatementsCompression Balls Colouring Growth.
Import ListNotations.

(** * Sequences of edits *)

Lemma edits_trans s t x y z : edits s x y -> edits t y z -> edits (s + t) x z.
Proof.
  induction 1 as [s x|]; intros later; [|econstructor; eauto].
  rewrite Nat.add_comm. induction later; econstructor; eauto.
Qed.

Lemma edits_sym t x y : edits t x y -> edits t y x.
Proof.
  induction 1 as [|t x y z step _ back]; [constructor|].
  rewrite <- Nat.add_1_r. apply (edits_trans _ _ _ _ _ back), one_more_edit with x; [destruct step|]; constructor.
Qed.

Lemma edits_after t p x y : edits t x y -> edits t (p ++ x) (p ++ y).
Proof.
  induction 1 as [|t x y z step _ rest]; [constructor|].
  apply one_more_edit with (p ++ y); auto. destruct step; rewrite !app_assoc; constructor.
Qed.

(** * The words within t edits *)

Fixpoint within_one_edit (x : word) : list word :=
  [false :: x; true :: x] ++
  match x with
  | [] => [[]]
  | a :: v => [v; negb a :: v] ++ map (cons a) (within_one_edit v)
  end.

Fixpoint within_edits (t : nat) (x : word) : list word :=
  match t with
  | 0 => [x]
  | S t' => flat_map (within_edits t') (within_one_edit x)
  end.

Lemma within_one_edit_self x : In x (within_one_edit x).
Proof. induction x; simpl; auto 6 using in_map. Qed.

Lemma within_one_edit_complete x y : edit x y -> In y (within_one_edit x).
Proof.
  destruct 1 as [u a v|u a v|u a b v]; induction u; try solve [simpl; auto 6 using in_map].
  - destruct a, v; simpl; auto.
  - pose proof (within_one_edit_self (a :: v)). destruct a, b; auto; simpl; auto.
Qed.

Lemma within_one_edit_count x : length (within_one_edit x) <= 4 * (length x + 1).
Proof. induction x; cbn [within_one_edit app length]; rewrite ?map_length; unfold word in *; lia. Qed.

Lemma within_one_edit_lengths x y : In y (within_one_edit x) -> length y <= S (length x).
Proof.
  revert y; induction x as [|a v IH]; intros y.
  - intros [<-|[<-|[<-|[]]]]; auto.
  - intros [<-|[<-|[<-|[<-|(z & <- & ?%IH)%in_map_iff]]]]; simpl; lia.
Qed.

Lemma within_edits_complete t x y : edits t x y -> In y (within_edits t x).
Proof.
  induction 1 as [t x|t x y z].
  - induction t; simpl; auto. apply in_flat_map; eauto using within_one_edit_self.
  - apply in_flat_map; eauto using within_one_edit_complete.
Qed.

(** No word on the way is longer than [top], so each edit has at most 4 top outcomes. *)
Lemma within_edits_count top t x : length x + t <= top -> length (within_edits t x) <= (4 * top) ^ t.
Proof.
  revert x; induction t as [|t IH]; intros x room; [auto|]. cbn [within_edits Nat.pow].
  transitivity (length (within_one_edit x) * (4 * top) ^ t).
  - pose proof (within_one_edit_lengths x) as short.
    induction (within_one_edit x) as [|y Y IHY]; [auto|]. cbn [flat_map length]. rewrite app_length.
    apply Nat.add_le_mono; [apply IH; specialize (short y (in_eq _ _)); lia|auto using in_cons].
  - apply Nat.mul_le_mono_r. rewrite within_one_edit_count. lia.
Qed.

(** * The sketch *)

Theorem edit_sketch_exists_proved : edit_sketch_exists.
Proof.
  intros t n. destruct (colouring_by_cover (edits (2 * t)) n (edit_sketch_size t n)) as (h & small & apart).
  - auto using edits_sym.
  - intros x sized. exists (within_edits (2 * t) x).
    split; [apply within_edits_count; lia|auto using within_edits_complete, no_edits].
  - exists h. split; [exact small|]. intros x y z ? ? from_x from_y same.
    destruct (list_eq_dec bool_dec x y); [assumption|]. destruct (apart x y); auto.
    replace (2 * t) with (t + t) by lia. eauto using edits_trans, edits_sym.
Qed.

Theorem edit_sketch_is_short_proved : edit_sketch_is_short.
Proof.
  intros t. assert (short : log_plus_constant (2 * t) (edit_sketch_size t)).
  { exists ((8 * (t + 1)) ^ (2 * t)). intros n positive. rewrite <- Nat.pow_mul_l. apply Nat.pow_le_mono_l. nia. }
  split; [exact short|]. apply (less_weaken _ _ _ (constant_is_less _ _ short)). destruct t; lia.
Qed.

(** * Bursts *)

Lemma edits_delete d x : edits (length d) (d ++ x) x.
Proof. induction d as [|a d IH]; [constructor|]. exact (one_more_edit _ _ _ _ (deletion [] a _) IH). Qed.

Lemma turns_edits M C x z : turns M C x z -> edits (deleted_by C + inserted_by C) x z.
Proof.
  induction 1 as [|t1 t2 C p d i x z <- <- _ _ rest]; [constructor|]. apply edits_after.
  replace (_ + _) with (length d + (deleted_by C + inserted_by C + length i)) by lengths.
  eauto using edits_trans, edits_delete, (edits_sym _ _ _ (edits_delete i z)).
Qed.

Theorem bursts_are_edits_proved : bursts_are_edits.
Proof.
  intros M m t1 t2 n h B [small recovers]. split; [exact small|].
  intros x y (? & ? & different & z & from_x & from_y) same.
  apply in_ball_bursts, turns_edits in from_x, from_y.
  rewrite deleted_bursts, inserted_bursts, <- Nat.mul_add_distr_l in from_x, from_y. eauto.
Qed.

(** * Examples *)

Example two_edits_join : edits 2 [false; false] [true; true].
Proof.
  apply one_more_edit with [true; false]; [apply (substitution [])|].
  apply one_more_edit with [true; true]; [apply (substitution [true])|constructor].
Qed.

Example one_edit_does_not_join : ~ edits 1 [false; false] [true; true].
Proof. intros listed%within_edits_complete. simpl in listed. intuition discriminate. Qed.

Example constant_corrects_no_edit n c B : ~ corrects_edits 1 (S n) (fun _ => c) B.
Proof.
  intros [_ recovers]. set (z := repeat false n).
  enough (false :: z = true :: z) by discriminate.
  apply (recovers _ _ z); try apply (edits_delete [_]); unfold z; simpl; auto using repeat_length.
Qed.
