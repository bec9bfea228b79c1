(** What the steps claim, and what a step may assume of the others. *)

From Uniterp Require Export Lemmas.

(** A condition on the root world: one literal holds there, and another fails. *)
Record side := { positive_part : lit; negative_part : lit; whole : lit }.

(** Every tree that meets [given] has a variant, in all but [removes], that meets [goal]. *)
Record claim := { in_k : bool; removes : list name; given : side; goal : side }.

(** All that has been read when the steps are checked. *)
Record context := { table_of :> table; fuel : nat; term_lits : Map.t lit; claims : Map.t claim }.

Definition term_at (C : context) t := Map.find t (term_lits C).
Definition claim_at (C : context) j := Map.find j (claims C).

Definition subset (P' P : list name) := forallb (fun x => among x P) P'.

Lemma subset_spec P' P : subset P' P = true -> incl P' P.
Proof. unfold subset; rewrite forallb_forall; intros H x ?; now apply among_spec, H. Qed.

Definition coherent T L s :=
  forall w, sat T L w (whole s) <-> sat T L w (positive_part s) /\ ~ sat T L w (negative_part s).

Section Step.
  Variables (C : context) (number : positive) (c : claim).

  Definition cited k j :=
    d <- claim_at C j ;; require (Bool.eqb (in_k d) k && subset (removes d) (removes c)) ;; Some d.

  (** An induction hypothesis: it may be any step, and is known for lower trees only. *)
  Definition hypothesis j := cited (in_k c) j.

  Definition premise j := require (Pos.ltb j number) ;; hypothesis j.

  Definition owes := Duty (in_k c).

  Let L := logic_at C (in_k c).

  Definition achieves P s := reaches L P (fun v => sat C L v (whole s)).

  (** The induction hypotheses, at a tree [w] that meets what is given. *)
  Record setting w : Prop := {
    table_serves :> serves C L;
    given_lacks : lacks (removes c) (says C (whole (given c)));
    given_holds : sat C L w (whole (given c));
    sides_cohere : forall j d, hypothesis j = Some d -> coherent C L (given d) /\ coherent C L (goal d);
    at_lower : forall j d v, hypothesis j = Some d -> below w v ->
      sat C L v (whole (given d)) -> achieves (removes c) (goal d) v;
    at_same : forall j d, premise j = Some d -> sat C L w (whole (given d)) ->
      reaches L (removes c) (fun v => sat C L v (whole (given d)) /\ sat C L v (whole (goal d))) w;
    with_fewer : forall j d v, hypothesis j = Some d -> ~ incl (removes c) (removes d) ->
      sat C L v (whole (given d)) -> achieves (removes d) (goal d) v;
    within_k : forall j d v, cited true j = Some d -> cyclic L = true ->
      sat C K v (whole (given d)) -> reaches K (removes c) (fun v => sat C K v (whole (goal d))) v
  }.

  (** What is proved of each rule. *)
  Definition justifies (result : option (list duty)) := forall duties w,
    result = Some duties -> List.Forall (met C) duties -> setting w -> achieves (removes c) (goal c) w.

  Lemma cited_removes k j d : cited k j = Some d -> incl (removes d) (removes c).
  Proof. unfold cited; intro H; succeeded H; subst. now apply andb_prop in Heqb as [_ ?%subset_spec]. Qed.

  Lemma premise_hypothesis j d : premise j = Some d -> hypothesis j = Some d.
  Proof. unfold premise; now destruct Pos.ltb. Qed.

  Lemma at_root w j d : setting w -> premise j = Some d ->
    sat C L w (whole (given d)) -> achieves (removes c) (goal d) w.
  Proof. intros S H G; now apply (reaches_weaken _ _ _ _ _ (at_same _ S _ _ H G)). Qed.

  Lemma at_within w j d v : setting w -> premise j = Some d -> within w v ->
    sat C L v (whole (given d)) -> achieves (removes c) (goal d) v.
  Proof. intros S H [->|]%within_cases; eauto using at_root, at_lower, premise_hypothesis. Qed.

  (** What is given holds in every variant, so it may be used to show the goal there. *)
  Lemma finish w found : setting w -> reaches L (removes c) found w ->
    (forall v, sat C L v (whole (given c)) -> found v -> sat C L v (whole (goal c))) ->
    achieves (removes c) (goal c) w.
  Proof.
    intros S R H; apply (reaches_keeping _ _ _ _ _ (given_lacks _ S) (given_holds _ S)) in R.
    apply (reaches_weaken _ _ _ _ _ R); intros v []; auto.
  Qed.

  Lemma owed facts conclusion w : met C (owes facts conclusion) ->
    List.Forall (sat C L w) facts -> sat C L w conclusion.
  Proof. intros H F; apply H; now apply Forall_forall. Qed.
End Step.

(** Takes a list of duties that are met apart. *)
Ltac split_duties :=
  repeat match goal with
  | H : List.Forall (met _) (_ :: _) |- _ => apply Forall_cons_iff in H as [? H]
  | H : List.Forall (met _) (_ ++ _) |- _ => apply Forall_app in H as [? H]
  | H : List.Forall (met _) [] |- _ => clear H
  end.

(** Shows a literal by the duty that has it for its conclusion. *)
Ltac by_duty :=
  match goal with
  | H : met _ (owes _ _ ?l) |- sat _ _ _ ?l => apply (owed _ _ _ _ _ H); repeat apply Forall_cons; auto
  end.
