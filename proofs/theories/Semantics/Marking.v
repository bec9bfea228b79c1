(** The marked tree. Its worlds are copies of the old ones, and [p] is true at the marked copies. *)

From Coq Require Import Arith.
From Uniterp Require Export Roots.

(** [Settled b]: [p] is [b] from here on. [Open d]: it is false here, at modal depth [d]. *)
Inductive place := Settled (value : bool) | Open (depth : nat).
Notation Marked := (Settled true).

Inductive reach (A : Type) := AtDepth (depth : nat) | Below | Seen | Unless (excuse : A).
Arguments AtDepth {A}. Arguments Below {A}. Arguments Seen {A}. Arguments Unless {A}.

Definition has_reach {A} L (r : reach A) :=
  match r, L with
  | AtDepth _, (CPC | K) | (AtDepth 0 | Below), GL | (Seen | Unless _), (IL | ISL) => true
  | _, _ => false
  end.

Lemma reach_acyclic {A} L (r : reach A) : has_reach L r = true -> cyclic L = false.
Proof. now destruct r as [[]| | |], L. Qed.

Lemma reach_ordered {A} L (r : reach A) : has_reach L r = true ->
  ordered L = match r with Seen | Unless _ => true | _ => false end.
Proof. now destruct r as [[]| | |], L. Qed.

Lemma reach_plain {A} L (r : reach A) : has_reach L r = true ->
  forall a w v, sees L a w v -> match r with AtDepth _ => True | _ => a = None end.
Proof. destruct r, L; try easy; now intros _ a w v []. Qed.

Section Marking.
  Context {A : Type} (L : logic) (p : name) (guard : tree -> Prop).
  Context (excused : A -> tree -> Prop) (r : reach A).

  Definition fires x w := guard w /\ ~ excused x w.

  Definition is_copy k w :=
    match k, r with
    | Open _, Unless x => ~ fires x w
    | Open d, AtDepth last => d <= last
    | _, _ => True
    end.

  Definition seen_from_guard w v := exists x, upto L w x /\ guard x /\ sees L None x v.

  (** Which copy [k'] of a world [v] from [w] on comes after the copy [k] of [w]. *)
  Definition goes k w k' v :=
    match k, r with
    | Open _, Seen => k' = k \/ k' = Marked /\ seen_from_guard w v
    | Open _, Unless e =>
        k' = k /\ ~ fires e v \/ k' = Marked /\ exists x, upto L w x /\ fires e x /\ upto L x v
    | _, _ => k' = k
    end.

  (** Which copy [k'] of a world [v] that [w] sees is seen by the copy [k] of [w]. *)
  Definition looks k w k' v :=
    match k, r with
    | Settled _, _ => k' = k
    | Open d, AtDepth last =>
        if d =? last then guard w /\ k' = Marked \/ ~ guard w /\ k' = Settled false else k' = Open (S d)
    | Open d, Below =>
        d <> 0 /\ guard w /\ k' = Marked \/ (d = 0 \/ ~ guard w) /\
        (k' = Open 1 \/ k' = Marked /\ exists x, sees L None w x /\ guard x /\ sees L None x v)
    | Open _, Seen => k' = k /\ ~ guard w \/ k' = Marked /\ seen_from_guard w v
    | Open _, Unless e =>
        k' = k /\ ~ fires e v \/ k' = Marked /\
        exists x, upto L w x /\ fires e x /\ (sees L None w x /\ upto L x v \/ sees L None x v)
    end.

  Definition marked : model (place * tree) := {|
    true_in := fun '(k, w) x => x = p /\ k = Marked \/ x <> p /\ holds L w (Atom x);
    upto_in := fun '(k, w) '(k', v) => upto L w v /\ goes k w k' v;
    sees_in := fun a '(k, w) '(k', v) => sees L a w v /\ looks k w k' v
  |}.

  Hypothesis allowed : has_reach L r = true.
  Hypothesis guard_persists : forall w v, upto L w v -> guard w -> guard v.

  Lemma goes_refl k w : is_copy k w -> goes k w k w.
  Proof. unfold is_copy, goes; destruct k, r; auto. Qed.

  Lemma goes_some k w v : upto L w v -> exists k', goes k w k' v.
  Proof.
    unfold goes; destruct k, r as [| | |e]; eauto. destruct (classic (fires e v)); eauto 8.
  Qed.

  Lemma looks_some a k w v : sees L a w v -> exists k', looks k w k' v.
  Proof.
    intro H; pose proof (reach_plain L r allowed _ _ _ H); pose proof (reach_ordered L r allowed).
    unfold looks, seen_from_guard; destruct k as [|d], r as [last| | |e]; eauto; subst.
    - destruct (d =? last), (classic (guard w)); eauto.
    - destruct (Nat.eq_dec d 0), (classic (guard w)); eauto 6.
    - destruct (classic (guard w)); eauto 8.
    - destruct (classic (fires e v)); eauto 11 using sees_upto.
  Qed.

  Lemma goes_copy k w k' v : is_copy k w -> goes k w k' v -> is_copy k' v.
  Proof. unfold is_copy, goes; destruct k, r; intuition (subst; auto). Qed.

  Lemma looks_copy k w k' v : is_copy k w -> looks k w k' v -> is_copy k' v.
  Proof.
    unfold is_copy, looks; destruct k as [|d], r as [last| | |]; try destruct (Nat.eqb_spec d last);
      intuition (subst; auto; lia).
  Qed.

  Lemma goes_here k w k' : goes k w k' w -> is_copy k w -> k' = k.
  Proof.
    unfold goes, is_copy; destruct k, r as [| | |e] eqn:R; auto.
    - intros [|(_ & x & U%upto_within%within_no_larger & _ & S%sees_below%below_smaller)];
        [easy | lia | now destruct L].
    - intros [[]|(_ & x & [->|?%below_smaller]%upto_within%within_cases & ? &
        ?%upto_within%within_no_larger)]; [easy | easy | lia].
  Qed.

  Lemma marked_upto_trans s t u : upto_in marked s t -> upto_in marked t u -> upto_in marked s u.
  Proof.
    destruct s as [k w], t as [k' v], u as [k'' u]; intros [U G] [U' G']; split; [eauto using upto_trans|].
    unfold goes, seen_from_guard in *; destruct k, r; subst; auto.
    - destruct G as [->|(-> & x & ? & ? & ?)]; [|subst; eauto 7 using sees_then].
      destruct G' as [|(? & x & ? & ? & ?)]; eauto 7 using upto_trans.
    - destruct G as [[-> ?]|(-> & x & ? & ? & ?)]; [|subst; eauto 7 using upto_trans].
      destruct G' as [|(? & x & ? & ? & ?)]; eauto 7 using upto_trans.
  Qed.

  Lemma marked_sees_upto a s t : ordered L = true -> sees_in marked a s t -> upto_in marked s t.
  Proof.
    destruct s as [k w], t as [k' v]; intros O [S G]; split; [eauto using sees_upto|].
    pose proof (reach_ordered L r allowed); unfold goes, looks in *; destruct k, r; try congruence;
      [tauto|].
    destruct G as [|(? & x & ? & ? & [[]|])]; eauto 7 using sees_upto.
  Qed.

  Lemma marked_upto_sees a s t u : upto_in marked s t -> sees_in marked a t u -> sees_in marked a s u.
  Proof.
    destruct s as [k w], t as [k' v], u as [k'' u]; intros [U G] [S G']; split; [eauto using upto_sees|].
    pose proof (reach_ordered L r allowed) as O; pose proof (reach_plain L r allowed _ _ _ S).
    unfold goes, looks, seen_from_guard in *; destruct k, r; subst; auto;
      try (apply upto_classical in U as ->; assumption).
    - destruct G as [->|(-> & x & ? & ? & ?)]; [|subst; eauto 8 using sees_then, sees_upto].
      destruct G' as [[]|(? & x & ? & ? & ?)]; [left; split | right]; eauto 7 using upto_trans.
    - destruct G as [[-> ?]|(-> & x & ? & ? & ?)]; [|subst; eauto 9 using upto_sees].
      destruct G' as [|(? & x & ? & ? & [[]|])]; [auto|..]; right; (split; [easy|]); exists x;
        eauto 7 using upto_trans, upto_sees.
  Qed.

  Lemma marked_sees_then a s t u : sees_in marked a s t -> upto_in marked t u -> sees_in marked a s u.
  Proof.
    destruct s as [k w], t as [k' v], u as [k'' u]; intros [S G] [U G']; split; [eauto using sees_then|].
    pose proof (reach_ordered L r allowed) as O; pose proof (reach_plain L r allowed _ _ _ S).
    unfold goes, looks, seen_from_guard in *; destruct r.
    1, 2: apply upto_classical in U as ->; auto; destruct k'; now subst.
    all: destruct k; subst; auto.
    - destruct G as [[-> ?]|(-> & x & ? & ? & ?)]; [|subst; eauto 8 using sees_then].
      destruct G' as [|(? & x & ? & ? & ?)]; eauto 8 using upto_trans, sees_upto.
    - destruct G as [[-> ?]|(-> & x & ? & ? & [[]|])].
      + destruct G' as [|(? & x & ? & ? & ?)]; [auto|]. right; split; [easy|]; exists x.
        assert (sees L None w x) by eauto using sees_then. eauto 6 using sees_upto.
      + subst; right; split; [easy|]; exists x; eauto 7 using upto_trans.
      + subst; right; split; [easy|]; exists x; eauto 7 using sees_then.
  Qed.

  Lemma marked_sees_trans k w t u : transitive L = true -> is_copy k w ->
    sees_in marked None (k, w) t -> sees_in marked None t u -> sees_in marked None (k, w) u.
  Proof.
    destruct t as [k' v], u as [k'' u]; intros T C [S G] [S' G'].
    assert (HL : loeb L = true) by now destruct L.
    split; [eauto using sees_trans|]. unfold looks, is_copy in *; destruct k as [|d]; [now subst|].
    destruct r as [[]| | |]; try (now destruct L).
    - replace d with 0 in * by lia; cbn in *; destruct G as [[? ->]|[? ->]]; auto.
    - destruct G as [(? & ? & ->)|(? & G)]; [auto | right; split; [easy|]].
      destruct G as [->|(-> & x & ? & ? & ?)]; [|subst; eauto 8 using sees_trans].
      destruct G' as [(_ & ? & ->)|(_ & [|(? & x & ? & ? & ?)])]; eauto 8 using sees_trans.
  Qed.

  Lemma marked_agrees c : ~ mentions p c ->
    forall k w, holds_in marked (k, w) c <-> holds L w c.
  Proof.
    induction c as [x| |c IH|c IH d IH'|c IH d IH'|a c IH]; cbn [mentions]; intros H k w.
    - cbn; intuition congruence.
    - easy.
    - cbn; now rewrite IH.
    - cbn; rewrite IH, IH'; tauto.
    - assert (~ mentions p c /\ ~ mentions p d) as [Hc Hd] by tauto; split.
      + intros Hw v U; destruct (goes_some k w v U) as [k' ?].
        rewrite <- (IH Hc k'), <- (IH' Hd k'). now apply Hw.
      + intros Hw [k' v] []; rewrite IH, IH' by easy. now apply Hw.
    - split.
      + intros Hw v S; destruct (looks_some a k w v S) as [k' ?]. now apply (IH H k'), Hw.
      + intros Hw [k' v] []; now apply IH, Hw.
  Qed.

  (** The copies do form a finite tree: each has a child for each copy that comes after it. *)
  Theorem marked_tree w : forall k, is_copy k w -> exists u, alike_in [] marked (k, w) L u.
  Proof.
    induction w as [w IH] using tree_induction; intros k C;
      pose proof (reach_acyclic L r allowed) as Acyclic.
    set (link e t := match e with
      | Order => ordered L = true /\ upto_in marked (k, w) t /\ below w (snd t)
      | Modal a => sees_in marked a (k, w) t end).
    set (places := [Marked; Settled false; k; Open 1; match k with Open d => Open (S d) | _ => k end]).
    destruct (gather (fun e c => exists t, link e t /\ alike_in [] marked t L c)
      (fun '(e, t) e' c => e' = e /\ alike_in [] marked t L c)
      (list_prod (Order :: Modal None :: map fst (children w)) (list_prod places (descendants w)))
      (true_in marked (k, w))) as (u & Hatoms & Hgood & Hwish).
    assert (Linked : forall e t, link e t -> exists c, child e u c /\ alike_in [] marked t L c).
    { intros e [k' v] H.
      assert (below w v /\ is_copy k' v) as [B C']
        by (destruct e; [destruct H as (_ & [] & ?) | destruct H];
            eauto using goes_copy, looks_copy, sees_below).
      destruct (IH v B k' C') as [c ?].
      destruct (Hwish (e, (k', v)) e c) as (? & ? & ? & -> & ?); eauto.
      repeat apply in_prod; auto using descendants_all.
      - destruct e as [|a]; [now left | right]. destruct H as [S _].
        destruct L; try discriminate; try (destruct S as [-> _]; now left);
          right; exact (in_map fst _ _ S).
      - assert (goes k w k' v \/ looks k w k' v) as G by (destruct e; cbn in H; tauto).
        clear -G; unfold goes, looks in G; subst places; cbn.
        destruct k as [|d], r as [last| | |]; try destruct (d =? last); intuition auto. }
    exists u; apply root_alike; auto.
    - split; auto using goes_refl.
    - intros x [k' v] [[-> ->]|[? Hx]] [U G]; [left; split; auto; now destruct r|].
      right; split; [easy|]; cbn in *; eauto using upto_trans.
    - now rewrite Hatoms.
    - intros e c (t & H & Hc)%Hgood; apply (suits_alike _ _ _ _ _ t); [easy|..].
      + intros O v; apply marked_upto_trans. destruct e; [apply H | eapply marked_sees_upto; eauto].
      + unfold through; intros a v; destruct (ordered L) eqn:O; [|destruct (transitive L) eqn:T].
        * intros [S|(-> & -> & U)]; [|eapply marked_sees_then; eauto].
          eapply marked_upto_sees; [|eassumption].
          destruct e; [apply H | eapply marked_sees_upto; eauto].
        * destruct e as [|b]; [now destruct H|]. assert (b = None) as ->
            by (destruct t, H; eapply (sees_plain L); [now destruct L | eassumption]).
          intros (-> & [->|]); eauto using marked_sees_trans.
        * now intros (-> & ->).
    - intros [k' v] H; pose proof H as [[->|(O & e & c & ? & ?%upto_within)]%upto_cases G].
      + left; f_equal; eauto using goes_here.
      + right; split; [easy|]. destruct (Linked Order (k', v)) as (x & ? & ?).
        { split; [|split]; auto; exists e, c; auto. }
        exists Order, x, (k', v); cbn; eauto 7 using goes_refl, goes_copy.
    - intros a [k' v] H; destruct (Linked (Modal a) _ H) as (c & ? & ?); destruct H as [S G].
      exists (Modal a), c, (k', v); repeat (split; [easy|]).
      pose proof (fun H => sees_plain L a w v H S) as Plain; unfold through, loeb in *.
      destruct (ordered L); [|destruct (transitive L)]; auto.
      rewrite Plain by easy; right; cbn; eauto 6 using goes_refl, looks_copy.
  Qed.

  Corollary marked_reaches P goal k w : In p P -> is_copy k w -> holds_in marked (k, w) goal ->
    reaches L P (fun v => holds L v goal) w.
  Proof.
    intros Hp C H; destruct (marked_tree w k C) as [u Hu]; apply (alike_reaches _ _ _ _ u).
    - intros c Hc; rewrite <- (marked_agrees c (Hc p Hp) k); now apply Hu.
    - now apply Hu.
  Qed.
End Marking.
