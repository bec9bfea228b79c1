(** The proofs of side conditions: clauses that are true at every world, each with its reason. *)

From Uniterp Require Export Connectives.

Definition set_of (ls : list lit) := fold_left (fun s l => Set'.add (code l) s) ls Set'.empty.
Definition member s l := Set'.mem (code l) s.

Lemma member_add l m s : member (Set'.add (code m) s) l = true -> l = m \/ member s l = true.
Proof. intros [E|]%Set'.add_spec; [left; destruct l, m; cbn in E; congruence | auto]. Qed.

Lemma member_set_of l ls : member (set_of ls) l = true -> In l ls.
Proof.
  unfold set_of; induction ls using rev_ind; [easy|]. rewrite fold_left_app, in_app_iff; cbn.
  intros []%member_add; auto.
Qed.

(** A side condition: the conclusion is true at every world where the facts are. *)
Record duty := Duty { duty_in_k : bool; facts : list lit; conclusion : lit }.

Section Checking.
  Variable T : table.

  Definition logic_at (in_k : bool) := if in_k then K else own T.
  Definition has_logic (in_k : bool) := negb in_k || cyclic (own T).

  Definition store := Map.t (bool * list lit).

  Definition recall (known : store) in_k number :=
    '(its_k, clause) <- Map.find number known ;; require (Bool.eqb its_k in_k) ;; Some clause.

  Definition is_meaning L clause :=
    match clause with
    | [] => false
    | first :: rest =>
        has (neg first) rest ||
        match view T (Yes (node_of first)), first with
        | Some (NAll parts), Yes _ => let s := set_of rest in forallb (fun l => member s (neg l)) parts
        | Some (NAll parts), No _ => existsb (fun l => has l parts) rest
        | Some (NArrow _ b), Yes _ => has (neg b) rest
        | Some (NArrow a b), No _ => has (neg a) rest && has b rest
        | Some (NBox _ body), Yes _ => ordered L && has (neg body) rest
        | Some (NBox _ body), No _ => reflexive L && has body rest
        | _, _ => false
        end
    end.

  Fixpoint propagates known in_k false_here hints :=
    match hints with
    | [] => false
    | hint :: hints =>
        match option_map (filter (fun l => negb (member false_here l))) (recall known in_k hint) with
        | Some [] => true
        | Some [unit] => propagates known in_k (Set'.add (code (neg unit)) false_here) hints
        | _ => false
        end
    end.

  (** If [first] is false, a successor exists. This gives its agent and what is false there. *)
  Definition demand L first : option (option agent * list lit) :=
    match view T (Yes (node_of first)), first with
    | Some (NArrow a b), Yes _ => Some (None, [neg a; b])
    | Some (NBox a body), Yes _ => Some (Some a, body :: if loeb L then [neg first] else [])
    | Some (NBox a body), No _ => require (cyclic L) ;; Some (Some a, [neg body])
    | _, _ => None
    end.

  (** What else is false there, if [l] is false here. *)
  Definition handed_on L (by_agent : option agent) l :=
    (if ordered L && persists T (neg l) then [l] else []) ++
    match view T (neg l), by_agent with
    | Some (NBox a body), Some b =>
        if agent_dec a b then neg body :: if loeb L then [l] else [] else []
    | _, _ => []
    end.

  Definition is_justified known '(Clause clause reason in_k) :=
    let L := logic_at in_k in
    match reason, clause with
    | Meaning, _ => is_meaning L clause
    | Units hints, _ => propagates known in_k (set_of clause) hints
    | Successor premise, first :: rest =>
        match recall known in_k premise, demand L first with
        | Some premise, Some (by_agent, own) =>
            forallb (member (set_of (own ++ flat_map (handed_on L by_agent) rest))) premise
        | _, _ => false
        end
    | Successor _, [] => false
    end.

  Definition learn number l (known : store) : option store :=
    require (has_logic (lemma_in_k l) && forallb (listed T) (literals l) && is_justified known l) ;;
    Some (Map.add number (lemma_in_k l, literals l) known).

  (** Takes one of the [uses] for each duty, and gives back the rest. *)
  Fixpoint discharge known duties (uses : list positive) : option (list positive) :=
    match duties, uses with
    | [], _ => Some uses
    | Duty in_k facts conclusion :: duties, number :: uses =>
        clause <- recall known in_k number ;;
        require (forallb (member (set_of (conclusion :: falsity :: map neg facts))) clause) ;;
        discharge known duties uses
    | _, [] => None
    end.

  Definition refuted L w clause := forall l, In l clause -> ~ sat T L w l.

  Definition all_true (known : store) := forall number in_k clause,
    Map.find number known = Some (in_k, clause) -> forall w, ~ refuted (logic_at in_k) w clause.

  Definition met d := let L := logic_at (duty_in_k d) in
    forall w, (forall l, In l (facts d) -> sat T L w l) -> sat T L w (conclusion d).

  Lemma recall_true known in_k number clause : all_true known ->
    recall known in_k number = Some clause -> forall w, ~ refuted (logic_at in_k) w clause.
  Proof. unfold recall; intros A H; succeeded H; apply eqb_prop in Heqb0; subst; eauto. Qed.

  Lemma serves_at in_k : well_formed T -> has_logic in_k = true -> serves T (logic_at in_k).
  Proof. unfold has_logic, logic_at; split; [easy|]. now destruct in_k, (own T). Qed.

  Lemma meaning_true L clause w : serves T L -> is_meaning L clause = true -> ~ refuted L w clause.
  Proof.
    intros W H R; destruct clause as [|first rest]; [easy|].
    assert (F : ~ sat T L w first) by (apply R; now left).
    assert (Rest : forall l, In l rest -> ~ sat T L w l) by (intros; apply R; now right).
    assert (Rest' : forall l, In (neg l) rest -> sat T L w l)
      by (intros l N%Rest; rewrite neg_spec in N; tauto).
    apply orb_prop in H as [?%has_spec%Rest'|H]; [easy|].
    destruct view as [n|] eqn:V; [apply (view_spec W) in V | easy].
    destruct first as [m|m]; [|rewrite (neg_spec w (Yes m)) in F; apply NNPP in F];
      destruct n as [|parts|a b|a body]; try easy; cbn in V.
    - rewrite forallb_forall in H. apply F, V; auto using member_set_of.
    - destruct V as (V & _ & S); apply has_spec, Rest' in H. apply F, V; eauto.
    - destruct V as (V & S); apply andb_prop in H as [O ?%has_spec%Rest'].
      apply F, V; eauto using sees_upto.
    - apply existsb_exists in H as (l & N%Rest & ?%has_spec). rewrite V in F; auto.
    - destruct V as (V & _); apply andb_prop in H as [?%has_spec%Rest' ?%has_spec%Rest].
      rewrite V in F; auto.
    - destruct V as (V & _); apply andb_prop in H as [? ?%has_spec%Rest].
      rewrite V in F; auto using sees_self.
  Qed.

  Lemma propagation_true known in_k w hints : all_true known -> forall s,
    propagates known in_k s hints = true -> ~ forall l, member s l = true -> ~ sat T (logic_at in_k) w l.
  Proof.
    intro A; induction hints as [|hint hints IH]; cbn; [easy|]; intros s H R.
    destruct recall as [clause|] eqn:E; [cbn in H | easy].
    apply (recall_true _ _ _ _ A E w); intros l Hl S.
    assert (Open : In l (filter (fun l => negb (member s l)) clause)).
    { apply filter_In; split; [easy|]. destruct member eqn:M; [now apply R in M | easy]. }
    destruct filter as [|unit []]; try easy. destruct Open as [->|[]].
    apply (IH _ H); intros m [->|]%member_add; [rewrite neg_spec|]; auto.
  Qed.

  Definition steps_to L (by_agent : option agent) w v :=
    match by_agent with Some a => sees L a w v | None => upto L w v end.

  Lemma demand_true L first by_agent own w : serves T L -> demand L first = Some (by_agent, own) ->
    ~ sat T L w first -> exists v, steps_to L by_agent w v /\ refuted L v own.
  Proof.
    unfold demand; intros W H F; destruct view as [n|] eqn:V; [apply (view_spec W) in V | easy].
    destruct n as [| |a b|a body], first as [m|m]; try easy; destruct V as [V _]; cbn [node_of] in V.
    - injection H as <- <-; apply NNPP; intro N; apply F, V; intros v ? ?; apply NNPP; intro.
      apply N; exists v; split; [easy|]. intros l [<-|[<-|[]]]; rewrite ?neg_spec; auto.
    - injection H as <- <-. assert (exists v, sees L a w v /\ ~ sat T L v body) as (v & S & B).
      { apply NNPP; intro N; apply F, V; intros v ?; apply NNPP; eauto. }
      destruct (loeb L) eqn:HL; [|exists v; split; [easy | now intros l [<-|[]]]].
      destruct (last_seen L a (fun v => ~ sat T L v body) w HL v S B) as (u & ? & ? & Last).
      exists u; split; [easy|]. intros l [<-|[<-|[]]]; [easy|].
      rewrite (neg_spec u (Yes m)), V; intro N; apply N; intros x ?; apply NNPP; auto.
    - destruct (cyclic L) eqn:C; [injection H as <- <- | easy]. destruct (sees_some L a w C) as [v ?].
      rewrite (neg_spec w (Yes m)), V in F; apply NNPP in F.
      exists v; split; [easy|]. intros l [<-|[]]; rewrite neg_spec; auto.
  Qed.

  Lemma handed_on_true L by_agent l w v : serves T L ->
    steps_to L by_agent w v -> ~ sat T L w l -> refuted L v (handed_on L by_agent l).
  Proof.
    intros W S F%neg_spec m [H|H]%in_app_or.
    - destruct (_ && _) eqn:E; [destruct H as [<-|[]] | easy]. apply andb_prop in E as [O P].
      apply neg_spec, (persists_spec W _ P w); [|easy]. destruct by_agent; eauto using sees_upto.
    - destruct view as [[| |? ?|a body]|] eqn:V, by_agent as [a'|]; try easy.
      destruct agent_dec as [<-|]; [|easy]. apply (view_spec W) in V as [V _]; rewrite V in F.
      destruct H as [<-|H]; [rewrite neg_spec; auto|].
      destruct (loeb L) eqn:HL; [destruct H as [<-|[]] | easy].
      apply neg_spec, V; eauto using sees_trans.
  Qed.

  Lemma learn_true number l known known' : well_formed T ->
    learn number l known = Some known' -> all_true known -> all_true known'.
  Proof.
    unfold learn; intros W H A; succeeded H; subst.
    apply andb_prop in Heqb as [[S%(serves_at _ W) _]%andb_prop J].
    intros n in_k' clause' [[_ [= -> ->]]|]%find_add; [|eauto].
    destruct l as [clause [|hints|premise] in_k]; cbn in *; intros w R.
    - now apply (meaning_true _ _ w S J).
    - apply (propagation_true _ _ w _ A _ J); auto using member_set_of.
    - destruct clause as [|first rest]; [easy|]. destruct recall eqn:E; [|easy].
      destruct demand as [[by_agent own]|] eqn:D; [|easy].
      destruct (demand_true _ _ _ _ w S D) as (v & ? & Own); [apply R; now left|].
      apply (recall_true _ _ _ _ A E v); rewrite forallb_forall in J.
      intros m [|(x & ? & ?)%in_flat_map]%J%member_set_of%in_app_or; [auto|].
      eapply handed_on_true; eauto. apply R; now right.
  Qed.

  Lemma discharge_met known duties : well_formed T -> all_true known ->
    forall uses rest, discharge known duties uses = Some rest -> List.Forall met duties.
  Proof.
    intros W A; induction duties as [|[in_k facts conclusion] duties IH]; cbn; intros uses rest H; [easy|].
    succeeded H; constructor; [|eauto]. intros w F; apply NNPP; intro N.
    apply (recall_true _ _ _ _ A Heqo w); rewrite forallb_forall in Heqb.
    intros m [<-|[<-|(f & <- & ?)%in_map_iff]]%Heqb%(member_set_of _ (conclusion :: falsity :: _));
      [easy|..].
    - rewrite (neg_spec w truth); unfold sat; now rewrite (proj2 (has_truth _ W)); cbn.
    - rewrite neg_spec; auto.
  Qed.
End Checking.
