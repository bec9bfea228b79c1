(** Mark: what the goal says of the marked tree, put in terms of the old one. *)

From Coq Require Import String Arith.
From Uniterp Require Export Claims Rewriting.

Section Translation.
  Variables (T : table) (p : name) (guard : lit) (r : reach lit).

  Definition either test yes no := a <- any T [neg test; yes] ;; b <- any T [test; no] ;; all T [a; b].

  (** The formula that [a] implies [b] at each world from here on that has an open copy. *)
  Definition at_open a b :=
    match r with
    | Seen => implies T a b
    | Unless excuse =>
        or_guard <- any T [b; guard] ;; excused <- all T [a; excuse] ;;
        x <- implies T a or_guard ;; y <- implies T excused b ;; all T [x; y]
    | _ => None
    end.

  (** The formula that [l] holds at each marked copy that comes after an open one of this world. *)
  Definition at_marked l :=
    require (persists T l) ;;
    reached <- match r with Seen => boxed T None l | Unless excuse => any T [excuse; l] | _ => None end ;;
    implies T guard reached.

  Definition open_box (walk : rewriter) d l a body : action lit :=
    marked <~ walk Marked l ;;
    match r with
    | AtDepth last =>
        if d =? last then unmarked <~ walk (Settled false) l ;; lift (either guard marked unmarked)
        else body <~ walk (Open (S d)) body ;; lift (boxed T a body)
    | Below =>
        body <~ walk (Open 1) body ;;
        lift (x <- implies T guard marked ;; seen <- all T [body; x] ;; open <- boxed T a seen ;;
              if d =? 0 then Some open else either guard marked open)
    | Seen =>
        body <~ walk (Open d) body ;;
        lift (open <- boxed T a body ;; x <- any T [guard; open] ;; y <- implies T guard marked ;;
          all T [x; y])
    | Unless _ =>
        open <~ walk (Open d) body ;; inner <~ walk Marked body ;;
        lift (x <- at_open truth open ;; y <- at_marked inner ;; seen <- all T [x; y] ;;
              z <- boxed T a seen ;; outer <- at_marked marked ;; all T [z; outer])
    end.

  Definition at_copy (walk : rewriter) k l n : action lit :=
    match n, k with
    | NVar x, _ => lift (require (string_dec x p) ;; Some (if place_dec k Marked then truth else falsity))
    | NArrow a b, Settled _ => a <~ walk k a ;; b <~ walk k b ;; lift (implies T a b)
    | NArrow a b, Open _ =>
        a <~ walk k a ;; b <~ walk k b ;; marked <~ walk Marked l ;;
        lift (x <- at_open a b ;; y <- at_marked marked ;; all T [x; y])
    | NBox a body, Settled _ => body <~ walk k body ;; lift (boxed T a body)
    | NBox a body, Open d => open_box walk d l a body
    | NAll _, _ => lift None
    end.

  Definition at_marked_root fuel l :=
    open <- rewritten T [p] at_copy fuel (Open 0) l ;;
    marked <- rewritten T [p] at_copy fuel Marked l ;;
    match r with
    | Unless excuse => fires <- all T [guard; neg excuse] ;; either fires marked open
    | _ => Some open
    end.

  Variable L : logic.
  Hypothesis W : serves T L.
  Hypothesis allowed : has_reach L r = true.
  Hypothesis guard_stays : @stays T L guard.

  Notation "w |= l" := (sat T L w l) (at level 70).
  Let guarded w := w |= guard.
  Let excused (l : lit) w := w |= l.
  Let M := marked L p guarded excused r.
  Let copy := is_copy guarded excused r.

  Let becomes k c c' := forall w, copy k w -> holds_in M (k, w) c <-> holds L w c'.

  Lemma either_spec test yes no l : either test yes no = Some l ->
    forall w, w |= l <-> (w |= test -> w |= yes) /\ (~ w |= test -> w |= no).
  Proof. unfold either; intros H w; succeeded H; meanings W; unfold_lits; tauto. Qed.

  Lemma at_open_spec a b l d : at_open a b = Some l ->
    forall w, w |= l <-> forall v, upto L w v -> copy (Open d) v -> v |= a -> v |= b.
  Proof.
    unfold at_open, copy, is_copy, fires, guarded, excused; intros H w; succeeded H; meanings W;
      unfold_lits.
    - firstorder.
    - split; [intros [A B] v U; specialize (A v U); specialize (B v U); tauto|].
      intro A; split; intros v U; specialize (A v U); tauto.
  Qed.

  Lemma at_marked_spec m l d : at_marked m = Some l ->
    forall w, w |= l <-> forall v, upto L w v -> goes L guarded excused r (Open d) w Marked v -> v |= m.
  Proof.
    pose proof (reach_ordered L r allowed) as O.
    unfold at_marked, goes, seen_from_guard, fires, guarded, excused; intros H w; succeeded H.
    succeeded Heqo; meanings W; unfold_lits; split.
    - intros A v _ [[=]|(_ & x & ? & ? & ?)]; eauto.
    - intros A x ? ? v ?; apply A; eauto 6 using upto_trans, sees_upto.
    - intros A v _ [[[=] _]|(_ & x & U & [G ?] & ?)]. destruct (A x U G); [easy | eauto].
    - intros A x ? ?; destruct (classic (x |= excuse)); [auto|]. right; apply A; eauto 7.
  Qed.

  Lemma marked_arrow k w a b : holds_in M (k, w) (Arrow a b) <-> forall k' v,
    upto L w v -> goes L guarded excused r k w k' v -> holds_in M (k', v) a -> holds_in M (k', v) b.
  Proof. split; [intros H k' v ? ?; now apply H | intros H [k' v] []; auto]. Qed.

  Lemma marked_box k w a c : holds_in M (k, w) (Boxed a c) <-> forall k' v,
    sees L a w v -> looks L guarded excused r k w k' v -> holds_in M (k', v) c.
  Proof. split; [intros H k' v ? ?; now apply H | intros H [k' v] []; auto]. Qed.

  Lemma settled_box b a c l : becomes (Settled b) (Boxed a c) (says T l) ->
    forall w, w |= l <-> forall v, sees L a w v -> holds_in M (Settled b, v) c.
  Proof. intros H w; unfold sat; rewrite <- (H w I), marked_box; cbn; split; [auto | intros; subst;
    auto]. Qed.

  Lemma open_arrow d a b a' b' m x y : becomes (Open d) a (says T a') -> becomes (Open d) b (says T b') ->
    becomes Marked (Arrow a b) (says T m) -> at_open a' b' = Some x -> at_marked m = Some y ->
    forall w, copy (Open d) w -> holds_in M (Open d, w) (Arrow a b) <-> w |= x /\ w |= y.
  Proof.
    intros A B Hm X Y w Cw; rewrite (at_open_spec _ _ _ d X), (at_marked_spec _ _ d Y).
    assert (Opens : forall k v, goes L guarded excused r (Open d) w k v -> k = Open d \/ k = Marked)
      by (unfold goes; destruct r; tauto).
    split.
    - intro H; split.
      + intros v U Cv; unfold sat; rewrite <- (A v Cv), <- (B v Cv). apply H; split; [easy|].
        unfold at_open, copy, is_copy, goes in *; destruct r; auto.
      + intros v U G; apply Hm; [easy|]. intros t Ht; apply H.
        now apply marked_upto_trans with (t := (Marked, v)).
    - intros [HO HM] [k v] [U G]; destruct (Opens _ _ G); subst.
      + assert (copy (Open d) v) by (eapply goes_copy; eauto). rewrite (A v), (B v) by easy; now apply HO.
      + apply (Hm v I); [now apply HM | split; cbn; auto].
  Qed.

  Lemma open_box_right walk d l a body : rewrites T becomes walk -> says T l = Boxed a (says T body) ->
    gives T becomes (open_box walk d l a body) (fun x => becomes (Open d) (says T l) (says T x)).
  Proof.
    intros Walk E; unfold open_box; eapply gives_bind; [apply Walk|]; cbv beta; intros m Hm.
    rewrite E in *; pose proof (settled_box _ _ _ _ Hm) as SM.
    pose proof (reach_ordered L r allowed) as O; pose proof (reach_plain L r allowed a) as Plain.
    assert ((exists last, r = AtDepth last) \/ r = Below \/ r = Seen \/ exists e, r = Unless e)
      as [[last R]|[R|[R|[e R]]]] by (clear; destruct r; eauto).
    all: rewrite R in O, Plain |- *.
    - assert (Copy : forall d w, copy (Open d) w <-> d <= last) by (unfold copy, is_copy; now rewrite R).
      destruct (d =? last) eqn:D; rewriting Walk; intros w Cw%Copy; rewrite marked_box; unfold looks;
        rewrite R, D; change (holds L w (says T ?x)) with (w |= x).
      + rewrite E in H; rewrite (either_spec _ _ _ _ Made), SM, (settled_box _ _ _ _ H); unfold guarded.
        split; [auto 7 | intros [] k v ? [[? ->]|[? ->]]; auto].
      + apply Nat.eqb_neq in D; rewrite (boxed_spec W _ _ _ Made); split.
        * intros A v ?; apply H; [apply Copy; lia | auto].
        * intros A k v ? ->; apply H; [apply Copy; lia | now apply A].
    - rewriting Walk; intros w _; rewrite marked_box; unfold looks; rewrite R; unfold guarded.
      all: assert (B : forall v, holds_in M (Open 1, v) (says T body) <-> v |= a0)
        by (intro; apply H; unfold copy, is_copy; now rewrite R).
      all: assert (Opened : w |= l2 <-> forall k v, sees L a w v -> k = Open 1 \/ k = Marked /\
          (exists x, sees L None w x /\ x |= guard /\ sees L None x v) -> holds_in M (k, v) (says T body)).
      1, 3: meanings W; unfold_lits; setoid_rewrite (fun w v => upto_classical L w v O); split;
        [intros A k v Sv; pose proof (Plain _ _ Sv); subst a; intros [->|(-> & x & Sx & ? & ?)];
           [now apply B, A | eapply (A x Sx); eauto]
        |intros A x Sx; pose proof (Plain _ _ Sx); subst a; split; [apply B; auto | intros ? -> ? v ?];
           apply A; [eapply sees_trans; eauto; rewrite R in allowed; now destruct L | eauto 6]].
      all: change (holds L w (says T ?x)) with (w |= x).
      + apply Nat.eqb_eq in Heqb; subst a1 d; rewrite Opened.
        split; [auto | intros A k v ? [[]|[]]; [easy | auto]].
      + apply Nat.eqb_neq in Heqb; rewrite (either_spec _ _ _ _ Made), SM, Opened.
        split; [auto 7 | intros [] k v ? [(_ & ? & ->)|[[|] ?]]; auto; easy].
    - rewriting Walk; intros w _; rewrite marked_box; unfold looks, seen_from_guard; rewrite R;
        unfold guarded.
      assert (B : forall v, holds_in M (Open d, v) (says T body) <-> v |= a0)
        by (intro; apply H; unfold copy, is_copy; now rewrite R).
      change (holds L w (says T ?x)) with (w |= x); meanings W; unfold_lits; split.
      + intro A; split.
        * destruct (classic (w |= guard)); [auto|]. right; intros; apply B; auto.
        * intros x ? ? v Sv; pose proof (Plain _ _ Sv); subst a; apply A; eauto 7 using upto_sees.
      + intros [A A'] k v Sv; pose proof (Plain _ _ Sv); subst a; intros [[-> ?]|(-> & x & ? & ? & ?)];
          [|eauto].
        apply B; destruct A; [easy | auto].
    - rewriting Walk; intros w Cw; rewrite marked_box; unfold looks; rewrite R.
      assert (Copy : forall v, copy (Open d) v <-> ~ fires guarded excused e v)
        by (unfold copy, is_copy; now rewrite R).
      assert (Goes : forall w v, goes L guarded excused r (Open d) w Marked v <->
        exists x, upto L w x /\ fires guarded excused e x /\ upto L x v)
        by (intros; unfold goes; rewrite R; intuition discriminate).
      assert (B : forall v, holds_in M (Marked, v) (says T body) <-> v |= a1) by (intro; now apply H0).
      pose proof (at_open_spec _ _ _ d Heqo); pose proof (at_marked_spec _ _ d Heqo0).
      pose proof (at_marked_spec _ _ d Heqo3).
      change (holds L w (says T ?x)) with (w |= x); meanings W; unfold_lits.
      setoid_rewrite Goes; setoid_rewrite (truth_spec W); split.
      + intro A; split; [intros y Sy; pose proof (Plain _ _ Sy); subst a; split|].
        * intros v ? Cv _; apply H, A; eauto using sees_then. left; now rewrite <- Copy.
        * intros v ? (x & ? & ? & ?); apply B, A; eauto using sees_then. right; split; [easy|].
          assert (sees L None w x) by eauto using sees_then. exists x; eauto 6 using sees_upto.
        * intros y ? (x & ? & ? & ?) v Sv; pose proof (Plain _ _ Sv); subst a.
          apply A; eauto 9 using upto_sees.
      + intros [A A'] k v Sv; pose proof (Plain _ _ Sv); subst a.
        intros [[-> ?%Copy]|(-> & x & ? & ? & [[Sx ?]|])].
        * apply H; [easy|]. now apply (proj1 (A v Sv)).
        * apply B, (proj2 (A x Sx)); eauto.
        * apply (A' x); eauto.
  Qed.

  Lemma at_copy_laws : laws T [p] at_copy L becomes.
  Proof.
    split.
    - intros k c d d' A B w ?; now rewrite <- B, (A w).
    - intros k c H w _; apply marked_agrees; auto. apply H; now left.
    - intros k c d A w ?; cbn [holds_in]; now rewrite (A w).
    - intros k c d c' d' A B w ?; cbn [holds_in]; now rewrite (A w), (B w).
    - intros walk k l n Walk V%(view_says _ W); destruct n as [x| |a b|a body]; cbn [at_copy].
      + rewriting Walk; intros w _; change (holds L w (says T ?x)) with (w |= x); subst.
        destruct place_dec; rewrite ?(truth_spec W), ?(falsity_spec W); cbn; tauto.
      + now apply gives_lift.
      + destruct k; rewriting Walk; intros w Cw; change (holds L w (says T ?x)) with (w |= x).
        * cbn [shape]; rewrite marked_arrow, (implies_spec W _ _ _ Made); cbn [goes]; unfold sat; split.
          -- intros A v ?; rewrite <- (H v), <- (H0 v); cbn; auto.
          -- intros A k v ? ->; rewrite (H v), (H0 v); cbn; auto.
        * rewrite V in H1; rewrite (and_spec W _ _ _ Made); eapply open_arrow; eauto.
      + destruct k; [|rewrite <- V; now apply open_box_right].
        rewriting Walk; intros w Cw; change (holds L w (says T ?x)) with (w |= x).
        cbn [shape]; rewrite marked_box, (boxed_spec W _ _ _ Made); cbn [looks]; split.
        * intros A v ?; apply (H v); cbn; auto.
        * intros A k v ? ->; apply (H v I); now apply A.
  Qed.

  Lemma marking_reaches P fuel l before w : In p P -> at_marked_root fuel l = Some before ->
    w |= before -> reaches L P (fun v => v |= l) w.
  Proof.
    unfold at_marked_root; intros Hp H Hw.
    destruct rewritten as [open|] eqn:HO; [apply (rewritten_right _ _ _ _ _ W at_copy_laws) in HO | easy].
    destruct rewritten as [m|] eqn:HM; [apply (rewritten_right _ _ _ _ _ W at_copy_laws) in HM | easy].
    assert (w |= m \/ copy (Open 0) w /\ w |= open) as [|[]].
    { clear HO HM; unfold copy, is_copy, fires, guarded, excused; succeeded H; subst; auto using Nat.le_0_l.
      rewrite (either_spec _ _ _ _ H), (and_spec W _ _ _ Heqo), neg_spec in Hw; tauto. }
    - apply (marked_reaches L p guarded excused r allowed guard_stays _ _ Marked); [easy..|now apply HM].
    - apply (marked_reaches L p guarded excused r allowed guard_stays _ _ (Open 0)); [easy..|now apply HO].
  Qed.
End Translation.

Section Rule.
  Variables (C : context) (number : positive) (c : claim).

  Definition read_reach (r : reach positive) : option (reach lit) :=
    match r with
    | AtDepth d => Some (AtDepth d)
    | Below => Some Below
    | Seen => Some Seen
    | Unless t => option_map Unless (term_at C t)
    end.

  Definition mark p guard r :=
    r <- read_reach r ;; guard <- term_at C guard ;; _ <- variable C p ;;
    require (has_reach (logic_at C (in_k c)) r && among p (removes c) && persists C guard) ;;
    before <- at_marked_root C p guard r (fuel C) (whole (goal c)) ;;
    Some [owes c [whole (given c)] before].

  Lemma mark_sound p guard r : justifies C number c (mark p guard r).
  Proof.
    unfold mark; intros duties w H M X; succeeded H; subst; split_duties.
    apply andb_prop in Heqb as [[? ?%among_spec]%andb_prop ?%(persists_spec X)].
    eapply marking_reaches; eauto; [apply X|]. by_duty; apply X.
  Qed.
End Rule.
