(** The definitions that the files Statements*.v share. Those and this one are all that a reader has to trust.

    Numbers are natural numbers, so [a - b] is 0 when b > a. Bounds are written without division.
    Positions, rows and columns count from 0 here, and from 1 in the paper. *)

From Coq Require Import Arith Bool List.
Import ListNotations.

(** * Words *)

(** An alphabet is a finite type of at least two symbols. A word is a list of symbols. *)
Class Alphabet (A : Type) := {
  symbols : list A;
  symbol_eq : forall a b : A, {a = b} + {a <> b};
  symbols_all : forall a, In a symbols;
  symbols_distinct : NoDup symbols;
  symbols_two : 2 <= length symbols
}.

Definition size (A : Type) `{Alphabet A} : nat := length symbols.

#[export, refine] Instance binary : Alphabet bool := { symbols := [false; true]; symbol_eq := bool_dec }.
Proof.
  - intros []; simpl; auto.
  - repeat constructor; simpl; intuition discriminate.
  - auto.
Defined.

(** * Channels *)

(** A burst (t1, t2) replaces t1 consecutive symbols by t2 symbols. A channel is a list of bursts. *)
Definition burst : Type := nat * nat.
Definition channel : Type := list burst.

Definition bursts (m t1 t2 : nat) : channel := repeat (t1, t2) m.
Definition inverse (b : burst) : burst := (snd b, fst b).
Definition deleted_by (C : channel) : nat := list_sum (map fst C).

(** [Strict] is the paper's Definition 1 and [Leading] its Definition 2. [Free] bursts may write anything. *)
Inductive model := Free | Strict | Leading.

Fixpoint insertions (b : burst) (C : channel) : list channel :=
  match C with
  | [] => [[b]]
  | c :: rest => (b :: C) :: map (cons c) (insertions b rest)
  end.

(** The orders in which the bursts can come. *)
Fixpoint orders (C : channel) : list channel :=
  match C with
  | [] => [[]]
  | b :: rest => flat_map (insertions b) (orders rest)
  end.

Local Notation "'each' x 'among' l 'collect' e" := (flat_map (fun x => e) l) (at level 200, x name, only parsing).

Section Balls.
  Context {A : Type} `{Alphabet A}.

  Fixpoint words (n : nat) : list (list A) :=
    match n with
    | 0 => [[]]
    | S k => each a among symbols collect map (cons a) (words k)
    end.

  Definition start_differently (u v : list A) : bool :=
    match u, v with
    | a :: _, b :: _ => if symbol_eq a b then false else true
    | _, _ => true
    end.

  Definition allowed (M : model) (deleted inserted : list A) : bool :=
    match M with
    | Free => true
    | Leading => start_differently deleted inserted
    | Strict => start_differently deleted inserted && start_differently (rev deleted) (rev inserted)
    end.

  (** What x can become when the bursts of C come from left to right. They may touch, but not overlap. *)
  Fixpoint outcomes (M : model) (C : channel) (x : list A) : list (list A) :=
    match C with
    | [] => [x]
    | (t1, t2) :: rest =>
        each i among seq 0 (length x + 1 - t1) collect
        each inserted among filter (allowed M (firstn t1 (skipn i x))) (words t2) collect
        each tail among outcomes M rest (skipn (i + t1) x) collect
        [firstn i x ++ inserted ++ tail]
    end.

  (** The words that the channel can turn x into, each listed once. *)
  Definition ball (M : model) (C : channel) (x : list A) : list (list A) :=
    nodup (list_eq_dec symbol_eq) (each order among orders C collect outcomes M order x).

  Definition confusable (M : model) (C : channel) (x y : list A) : Prop :=
    exists z, In z (ball M C x) /\ In z (ball M C y).

  (** A set of words of length n. *)
  Definition word_set (n : nat) (X : list (list A)) : Prop :=
    NoDup X /\ forall x, In x X -> length x = n.

  (** X is a code of length n that corrects the channel. *)
  Definition code (M : model) (C : channel) (n : nat) (X : list (list A)) : Prop :=
    word_set n X /\ forall x y, In x X -> In y X -> x <> y -> ~ confusable M C x y.

  (** Two words of length n that a code must tell apart. *)
  Definition rivals (M : model) (C : channel) (n : nat) (x y : list A) : Prop :=
    length x = n /\ length y = n /\ x <> y /\ confusable M C x y.
End Balls.

(** * Counting *)

Fixpoint choose (n k : nat) : nat :=
  match n, k with
  | _, 0 => 1
  | 0, S _ => 0
  | S n', S k' => choose n' k' + choose n' k
  end.

(** The size of a Hamming ball of radius r and length K over q symbols. *)
Definition volume (q K r : nat) : nat := list_sum (map (fun i => choose K i * (q - 1) ^ i) (seq 0 (r + 1))).

Definition ceil_div (a b : nat) : nat := (a + b - 1) / b.

(** * Binary words *)

(** Past its end, a binary word reads as zeros. *)
Definition bit (x : list bool) (k : nat) : bool := nth k x false.

(** Row j of r, without padding. *)
Definition row (r j : nat) (x : list bool) : list bool :=
  map (fun k => bit x (j + k * r)) (seq 0 (ceil_div (length x - j) r)).

(** Definition 4, with the window w for d log n: every w symbols in a row hold both 00 and 11. *)
Definition regular (w : nat) (x : list bool) : Prop :=
  forall i b, i + w <= length x -> exists k, i <= k /\ k + 2 <= i + w /\ bit x k = b /\ bit x (k + 1) = b.

(** The least whole number that is at least 7 log n, and at least 7. *)
Definition paper_window (n : nat) : nat := max 7 (Nat.log2_up (n ^ 7)).

(** * Redundancy

    A redundancy of log B bits is given by the number B. *)

Definition word : Type := list bool.

(** X has a redundancy of at most log B. *)
Definition redundancy_within (n : nat) (X : list word) (B : nat) : Prop := 2 ^ n <= length X * B.

(** At every length n, some code has a redundancy of at most log (B n). *)
Definition codes_within (M : model) (C : channel) (B : nat -> nat) : Prop :=
  forall n, exists X, code M C n X /\ redundancy_within n X (B n).

(** log (B n) <= c log n + O(1). *)
Definition log_plus_constant (c : nat) (B : nat -> nat) : Prop := exists K, forall n, 1 <= n -> B n <= K * n ^ c.

(** log (B n) <= c log n + o(log n): for each k, it is at most (c + 1/k) log n from some length on. *)
Definition log_plus_less (c : nat) (B : nat -> nat) : Prop :=
  forall k, exists start, forall n, start <= n -> B n ^ k <= n ^ (c * k + 1).

(** The words of length n to which f gives this value. *)
Definition class (n : nat) (f : word -> nat) (value : nat) : list word := filter (fun x => f x =? value) (words n).

(** f has values below B, and recovers any word of length n after the channel. *)
Definition is_sketch (M : model) (C : channel) (n : nat) (f : word -> nat) (B : nat) : Prop :=
  (forall x, length x = n -> f x < B) /\ (forall x y, rivals M C n x y -> f x <> f y).
