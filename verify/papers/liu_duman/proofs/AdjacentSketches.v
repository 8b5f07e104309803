(** Construction 1 leaves enough freedom to fix its values on a few words.

    Colour the words greedily so that rivals differ, and give the chosen words colours of their own. All colours
    are below top - 1. Take that number for every modulus, and let h have the colour as its lowest digit and a
    sketch for edits above it. The compressed value is then the colour plus a constant. *)

From Coq Require Import Arith Bool List Lia.
From Burstcheck Require Import Definitions StatementsCompression StatementsConstruction.
From Burstcheck Require Import Balls Colouring SketchesExist Compressed EditSketch.

(** ** Colours *)

Lemma rivals_coloured M C n N : rivals_at_most M C n N -> exists g, is_sketch M C n g (S N).
Proof.
  intros few. destruct (colouring_by_degree (confusable M C) n (S N)) as (g & small & apart).
  - auto using confusable_sym.
  - intros x y. destruct (Exists_dec (fun z : word => In z (ball M C y)) (ball M C x)) as [some|none].
    + intros; apply in_dec, list_eq_dec, bool_dec.
    + left; apply Exists_exists, some.
    + right; intros confused; apply none, Exists_exists, confused.
  - intros x Y ? ? listed. apply le_n_S, (few x); auto. intros y ?%listed; split; auto.
  - exists g. split; auto. intros x y (? & ? & ? & ?); auto.
Qed.

Lemma short_rivals_coloured M C N limit : (forall n, n < limit -> rivals_at_most M C n N) ->
  exists g, forall n, n < limit -> is_sketch M C n g (S N).
Proof.
  induction limit as [|limit IH]; intros few; [exists (fun _ => 0); lia|].
  destruct IH as (g & shorter), (rivals_coloured M C limit N) as (g' & longest); auto.
  exists (fun x => if length x =? limit then g' x else g x). intros n ?. split.
  - intros x ?. destruct (Nat.eqb_spec (length x) limit); [apply longest|apply (shorter n)]; lia.
  - intros x y rival. pose proof rival as (-> & -> & _).
    destruct (Nat.eqb_spec n limit) as [->|]; [apply longest|apply (shorter n)]; auto; lia.
Qed.

(** Distinct chosen words can have any colours below K that tell the rivals among them apart. *)
Lemma chosen_colours {I} M C K (indices : list I) (chosen : I -> word) colour (g : word -> nat) :
  (forall i, In i indices -> colour i < K) ->
  (forall i j, In i indices -> In j indices -> chosen i = chosen j -> i = j) ->
  (forall i j, In i indices -> In j indices -> colour i = colour j ->
    chosen i <> chosen j -> ~ confusable M C (chosen i) (chosen j)) ->
  exists g', (forall i, In i indices -> g' (chosen i) = colour i) /\
    forall n B, is_sketch M C n g B -> is_sketch M C n g' (K + B).
Proof.
  intros low distinct apart.
  set (index x := find (fun i => if list_eq_dec bool_dec (chosen i) x then true else false) indices).
  assert (found : forall x i, index x = Some i -> In i indices /\ chosen i = x /\ colour i < K).
  { intros x i [? same]%find_some. destruct (list_eq_dec bool_dec (chosen i) x); auto; easy. }
  exists (fun x => match index x with Some i => colour i | None => K + g x end). split.
  - intros i member. destruct (index (chosen i)) as [j|] eqn:search.
    + apply found in search as (? & ? & _). f_equal; auto.
    + eapply find_none in search; eauto. cbn in search. destruct (list_eq_dec _ _ _); easy.
  - intros n B [small separates]. split.
    + intros x ?%small. destruct (index x) eqn:search; [apply found in search|]; lia.
    + intros x y rival. specialize (separates x y rival). destruct rival as (_ & _ & ? & ?).
      destruct (index x) as [i|] eqn:at_x, (index y) as [j|] eqn:at_y;
        try apply found in at_x as (? & <- & ?); try apply found in at_y as (? & <- & ?); try lia.
      intro; apply (apart i j); auto.
Qed.

(** ** From colours to Construction 1 *)

(** f is Construction 1 for m bursts 12:10 on the words of this length. *)
Definition compresses (m top size : nat) (f : word -> nat) : Prop :=
  exists h a, corrects_edits (m * 22) size h (top * edit_sketch_size (m * 22) size) /\
    admissible Strict (bursts m 12 10) size top h a /\ forall x, length x = size -> f x = compressed top h a x.

Lemma colours_compress m top size g B : is_sketch Strict (bursts m 12 10) size g B -> B < top ->
  compresses m top size (fun x => B * top + g x).
Proof.
  intros sketch room. pose proof (sketch_has_values _ _ _ _ _ sketch). destruct sketch as [small separates].
  destruct (edit_sketch_exists_proved (m * 22) size) as (h & bounded & corrects).
  assert (digit : forall x, length x = size -> (B * h x + g x) mod B = g x).
  { intros; symmetry; eapply Nat.mod_unique; eauto. }
  exists (fun x => B * h x + g x), (fun _ => B). repeat split; auto.
  - intros x fits. specialize (small x fits). apply Nat.lt_le_trans with (B * S (h x)); [lia|].
    apply Nat.mul_le_mono; [lia|apply bounded, fits].
  - intros x y z ? ? ? ? same. apply Nat.div_mod_unique in same as []; eauto.
  - intros x y rival. rewrite !digit by apply rival. auto.
  - intros; unfold compressed; rewrite digit; auto.
Qed.

Lemma compresses_same m top size f f' :
  (forall x, length x = size -> f' x = f x) -> compresses m top size f -> compresses m top size f'.
Proof. intros same (h & a & ? & ? & ?). exists h, a. split; [|split]; auto. intros; rewrite same; auto. Qed.

Lemma compresses_sketch m top size f : compresses m top size f -> is_sketch Strict (bursts m 12 10) size f (top ^ 2).
Proof.
  intros (h & a & _ & [small separates]%compressed_is_sketch & same). split.
  - intros; rewrite same; auto.
  - intros x y rival. rewrite !same by apply rival. auto.
Qed.

Lemma room_for_colours m n : 1 <= m -> 8 + S (rival_bound m 12 10 n) < moment_modulus_bound m 12 10 n.
Proof.
  intros. unfold moment_modulus_bound, modulus_bound. change (2 ^ _ * _ ^ _) with (rival_bound m 12 10 n).
  assert (many : 2 ^ 3 * 1 <= rival_bound m 12 10 n).
  { apply Nat.mul_le_mono; [apply Nat.pow_le_mono_r|apply Nat.neq_0_lt_0, Nat.pow_nonzero]; lia. }
  assert (bits : 2 * 1 * 1 <= moment_degree m 12 10 * Nat.log2_up (n + 2)).
  { apply Nat.mul_le_mono; [apply (Nat.mul_le_mono_l _ _ 2)|apply Nat.log2_up_pos; lia].
    unfold moment_count. rewrite Nat.add_1_r. apply (Nat.le_trans _ 2), Nat.le_add_r; auto. }
  apply (Nat.mul_le_mono_l _ _ (rival_bound m 12 10 n)) in bits. change (2 ^ 3) with 8 in many. lia.
Qed.

(** Up to a constant, Construction 1 can take any such colours below 8 on the chosen words. *)
Lemma chosen_values {I} m limit (indices : list I) (chosen : I -> word) colour : 1 <= m ->
  (forall i, In i indices -> colour i < 8) ->
  (forall i j, In i indices -> In j indices -> chosen i = chosen j -> i = j) ->
  (forall i j, In i indices -> In j indices -> colour i = colour j ->
    chosen i <> chosen j -> ~ confusable Strict (bursts m 12 10) (chosen i) (chosen j)) ->
  exists f base, (forall i, In i indices -> f (chosen i) = base + colour i) /\
    forall size, size <= limit -> compresses m (moment_modulus_bound m 12 10 limit) size f.
Proof.
  intros some low distinct apart.
  destruct (short_rivals_coloured Strict (bursts m 12 10) (rival_bound m 12 10 limit) (S limit)) as (g & sketch).
  { intros n ? x Y ? ?. apply Nat.le_trans with (rival_bound m 12 10 n); [apply (few_rivals Strict) with x; auto; lia|].
    apply Nat.mul_le_mono_l, Nat.pow_le_mono_l; lia. }
  destruct (chosen_colours _ _ 8 indices chosen colour g low distinct apart) as (g' & values & patched).
  set (base := (8 + S (rival_bound m 12 10 limit)) * moment_modulus_bound m 12 10 limit).
  exists (fun x => base + g' x), base. split.
  - intros i member. rewrite (values i member). reflexivity.
  - intros size ?. apply colours_compress; [apply patched, sketch; lia|apply room_for_colours, some].
Qed.
