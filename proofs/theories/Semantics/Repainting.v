(** A tree with its atoms changed: for Instance, and to rename variables. *)

From Coq Require Import String.
From Uniterp Require Export Variants.

(** Whether the worlds of a tree can be told apart by their modal depth, up to [last]. *)
Definition keeps_apart L (last : nat) :=
  match L, last with
  | (CPC | K), _ | GL, 1 | _, 0 => true
  | _, _ => false
  end.

Section Repaint.
  Variables (L : logic) (last : nat) (paint : nat -> tree -> name -> Prop).

  Definition deeper d := Nat.min (S d) last.
  Arguments deeper : simpl never.

  Fixpoint repaint d (w : tree) : tree :=
    let (_, cs) := w in World (paint d w) (map (fun '(e, c) => (e, repaint (deeper d) c)) cs).

  Lemma repaint_atoms d w : atoms (repaint d w) = paint d w.
  Proof. now destruct w. Qed.

  Lemma repaint_child d e w u :
    child e (repaint d w) u <-> exists v, child e w v /\ u = repaint (deeper d) v.
  Proof.
    destruct w; unfold child; cbn; rewrite in_map_iff; split.
    - intros ([? v] & [= -> <-] & ?); eauto.
    - intros (v & ? & ->); now exists (e, v).
  Qed.

  Lemma repaint_within d w u : deeper d = d ->
    within (repaint d w) u <-> exists v, within w v /\ u = repaint d v.
  Proof.
    intro D; split.
    - remember (repaint d w) as r; intro H; revert w Heqr.
      induction H as [|? ? ? ? H ? IH]; intros ? ->; [eauto|].
      apply repaint_child in H as (x & ? & ->); rewrite D in IH.
      destruct (IH x) as (? & ? & ?); eauto.
    - intros (v & H & ->); induction H; econstructor; [|eassumption].
      apply repaint_child; rewrite D; eauto.
  Qed.

  Hypothesis apart : keeps_apart L last = true.

  Lemma repaint_upto d w u : d <= last ->
    upto L (repaint d w) u <-> exists v, upto L w v /\ u = repaint d v.
  Proof.
    intro D; destruct (ordered L) eqn:O.
    - setoid_rewrite (fun w v => upto_ordered L w v O); apply repaint_within.
      unfold deeper; destruct L, last; try discriminate; lia.
    - setoid_rewrite (fun w v => upto_classical L w v O); split; [eauto | now intros (? & -> & ?)].
  Qed.

  Lemma repaint_sees d a w u : d <= last ->
    sees L a (repaint d w) u <-> exists v, sees L a w v /\ u = repaint (deeper d) v.
  Proof.
    intro D.
    assert (Flat : cyclic L || ordered L = true -> deeper d = d)
      by (unfold deeper; destruct L, last; try discriminate; lia).
    assert (Leaf : (forall c, ~ child (Modal a) (repaint d w) c) <-> forall c, ~ child (Modal a) w c).
    { setoid_rewrite repaint_child; split; [intros H c ?; eapply H; eauto | firstorder]. }
    destruct L; cbn; try apply repaint_child; try specialize (Flat eq_refl).
    1, 2: rewrite ?Leaf, repaint_child, Flat; split;
      [intros [(? & ? & ?)|]; [eauto | exists w; intuition] | intros (v & [|H] & ->); [eauto | right]];
      intuition (subst; eauto).
    { assert (E : deeper (deeper d) = deeper d)
        by (unfold deeper; destruct last as [|[]]; try discriminate; lia).
      split.
      - intros (? & e & c & (x & ? & ->)%repaint_child & (v & ? & ->)%repaint_within); eauto 7.
      - intros (v & (? & e & c & ? & ?) & ->); split; [easy|]; exists e, (repaint (deeper d) c).
        rewrite repaint_child, repaint_within by easy; split; eauto. }
    all: rewrite Flat; split.
    1, 3: intros (? & ? & ? & (x & ? & ->)%(repaint_within _ _ _ Flat) & (y & ? & ->)%repaint_child & H');
      rewrite Flat in H'; apply repaint_within in H' as (v & ? & ->); eauto 8.
    all: intros (v & (? & x & y & ? & ? & ?) & ->); split; [easy|]; exists (repaint d x), (repaint d y);
      rewrite repaint_child, !repaint_within, Flat by easy; repeat split; eauto.
  Qed.

  Lemma deeper_bound d : deeper d <= last.
  Proof. unfold deeper; lia. Qed.

  Lemma repaint_atom d w x : d <= last ->
    holds L (repaint d w) (Atom x) <-> forall v, upto L w v -> paint d v x.
  Proof.
    intro D; cbn; setoid_rewrite (fun u => repaint_upto d w u D); split.
    - intros H v ?; rewrite <- repaint_atoms; eauto.
    - intros H ? (v & ? & ->); rewrite repaint_atoms; auto.
  Qed.

  Lemma repaint_arrow d w a b : d <= last -> holds L (repaint d w) (Arrow a b) <->
    forall v, upto L w v -> holds L (repaint d v) a -> holds L (repaint d v) b.
  Proof.
    intro D; cbn; setoid_rewrite (fun u => repaint_upto d w u D).
    split; [eauto | intros H ? (v & ? & ->); auto].
  Qed.

  Lemma repaint_boxed d w a c : d <= last -> holds L (repaint d w) (Boxed a c) <->
    forall v, sees L a w v -> holds L (repaint (deeper d) v) c.
  Proof.
    intro D; cbn; setoid_rewrite (fun u => repaint_sees d a w u D).
    split; [eauto | intros H ? (v & ? & ->); auto].
  Qed.

  Fixpoint rename (f : name -> name) c :=
    match c with
    | Atom x => Atom (f x)
    | Trivial => Trivial
    | Denial c => Denial (rename f c)
    | Both c d => Both (rename f c) (rename f d)
    | Arrow c d => Arrow (rename f c) (rename f d)
    | Boxed a c => Boxed a (rename f c)
    end.

  Lemma repaint_renamed f g c :
    (forall x d v, mentions x c -> paint d v (f x) <-> atoms v (g x)) ->
    forall d w, d <= last -> holds L (repaint d w) (rename f c) <-> holds L w (rename g c).
  Proof.
    induction c as [x| |c IH|c IH c' IH'|c IH c' IH'|a c IH]; cbn [rename mentions]; intros H d w D.
    - rewrite repaint_atom by easy; cbn. now setoid_rewrite (fun v => H x d v eq_refl).
    - easy.
    - cbn; now rewrite IH.
    - cbn; rewrite IH, IH'; auto; reflexivity.
    - rewrite repaint_arrow by easy; cbn. setoid_rewrite IH; auto. setoid_rewrite IH'; auto. reflexivity.
    - rewrite repaint_boxed by easy; cbn. setoid_rewrite IH; auto using deeper_bound. reflexivity.
  Qed.

  Lemma rename_id c : rename (fun x => x) c = c.
  Proof. induction c; cbn; congruence. Qed.

  Lemma repaint_unchanged c d w : d <= last ->
    (forall x d v, mentions x c -> paint d v x <-> atoms v x) ->
    holds L (repaint d w) c <-> holds L w c.
  Proof. intros; rewrite <- (rename_id c); now apply repaint_renamed. Qed.
End Repaint.

(** * Helpers: a variable that the goal lacks may as well be one that nobody uses *)

Fixpoint longest c :=
  match c with
  | Atom x => String.length x
  | Trivial => 0
  | Denial c | Boxed _ c => longest c
  | Both c d | Arrow c d => Nat.max (longest c) (longest d)
  end.

Lemma longest_bound x c : mentions x c -> String.length x <= longest c.
Proof. induction c; cbn; intuition (subst; lia). Qed.

Fixpoint padded n x := match n with 0 => x | S n => String Ascii.zero (padded n x) end.
Fixpoint stripped n x := match n, x with S n, String _ x => stripped n x | _, _ => x end.

Lemma padded_length n x : n <= String.length (padded n x).
Proof. induction n; cbn; lia. Qed.

Lemma stripped_padded n x : stripped n (padded n x) = x.
Proof. now induction n. Qed.

Lemma rename_mentions f y c : mentions y (rename f c) -> exists x, mentions x c /\ y = f x.
Proof. induction c; cbn; firstorder eauto. Qed.

Theorem reaches_uniform L (P bound : list name) start goal :
  (forall x, In x P -> ~ In x bound -> ~ mentions x goal) ->
  (forall w, holds L w start -> reaches L P (fun v => holds L v goal) w) ->
  forall c, lacks bound c -> (forall w, holds L w goal -> holds L w c) ->
  forall w, holds L w start -> holds L w c.
Proof.
  intros Helpers Reach c Hc Follows w Hw.
  set (all := Both (Both start c) (conjunction (map Atom P))); set (n := S (longest all)).
  assert (Short : forall x, mentions x start \/ mentions x c \/ In x P -> String.length x < n).
  { intros x H; apply le_n_S, longest_bound; cbn. destruct H as [|[|H]]; auto. right.
    clear -H; induction P; cbn in *; intuition. }
  (* [away] moves the helpers out of [c], and [back] undoes that. *)
  set (away x := if in_dec string_dec x P then if in_dec string_dec x bound then x else padded n x else x).
  set (back y := if Compare_dec.le_dec n (String.length y) then stripped n y else y).
  assert (Stay : forall x, String.length x < n -> back x = x)
    by (intros x ?; unfold back; destruct Compare_dec.le_dec; [lia | easy]).
  assert (Undo : forall x, String.length x < n -> back (away x) = x).
  { intros x ?; unfold away; repeat destruct in_dec; auto. pose proof (padded_length n x).
    unfold back; destruct Compare_dec.le_dec; [apply stripped_padded | easy]. }
  assert (A : keeps_apart L 0 = true) by now destruct L.
  rewrite <- (rename_id c).
  apply (repaint_renamed L 0 (fun _ v x => atoms v (back x)) A away) with (d := 0); auto.
  { intros; rewrite Undo; auto; reflexivity. }
  apply (reaches_back L P).
  { intros y Hy (x & Hx & E)%rename_mentions; revert E; unfold away.
    pose proof (padded_length n x); pose proof (Short y (or_intror (or_intror Hy))).
    repeat destruct in_dec; intros ->; [now apply (Hc x) | lia | easy]. }
  eapply reaches_weaken.
  - apply Reach, repaint_unchanged; auto. intros; rewrite Stay; auto; reflexivity.
  - intros u Hu.
    apply (repaint_renamed L 0 (fun _ v x => atoms v (away x)) A (fun x => x)) with (d := 0); try easy.
    rewrite rename_id; apply Follows, repaint_unchanged; auto.
    intros x _ v ?; unfold away; repeat destruct in_dec; try reflexivity. now destruct (Helpers x).
Qed.
