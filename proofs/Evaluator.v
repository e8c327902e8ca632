(* Theorem 3. Each address of the heap stands for one thunk, for good: memoizing changes what the
   cell holds, and not what it stands for. A memoized cell is right if the machine takes that thunk
   to the stored value at the stored cost, on every stack.

   Each function of the evaluator has one lemma with two cases. An answer is a run of the machine
   on thunks. A failure means that the machine needs at least as many transitions as there was
   fuel. The first case gives soundness, and the second completeness. *)
From Coq Require Import FMapPositive.
From Lamc Require Import Thunks Counts.

(** * Runs with a cost *)

Definition cost_of w : cost := (count m w, count e w).
Definition runs s c s' := exists w, steps tstep s w s' /\ c = cost_of w.

Ltac same_cost := apply injective_projections; cbn [add free cost_of count kind_beq fst snd]; lia.

Lemma runs_none s : runs s free s.
Proof. exists []. auto. Qed.

Lemma runs_one s k s' : tstep s = Some (k, s') -> runs s (cost_of [k]) s'.
Proof. exists [k]. eauto. Qed.

Lemma runs_then s c s' c' s'' : runs s c s' -> runs s' c' s'' -> runs s (c ⊕ c') s''.
Proof.
  intros (w & ? & ->) (w' & ? & ->). exists (w ++ w'). split; [eauto using steps_app|].
  unfold cost_of. now rewrite !count_app.
Qed.

Lemma runs_cost s c c' s' : runs s c s' -> c = c' -> runs s c' s'.
Proof. congruence. Qed.

(* These two extend a run by one transition, and by a run that is known. *)
Ltac transition := eapply runs_then; [apply runs_one; reflexivity|].
Ltac follow H := eapply runs_then; [apply H|].

(* If the machine finishes from s at all, it needs at least n transitions. *)
Definition needs n s := forall w d t, steps tstep s w (TBacktrack [] d t []) -> n <= length w.

Lemma needs_zero s : needs 0 s.
Proof. unfold needs. lia. Qed.

Lemma needs_less n s : needs (S n) s -> needs n s.
Proof. intros Needs w d t Run. apply Needs in Run. lia. Qed.

Lemma needs_step n s k s' : tstep s = Some (k, s') -> needs n s' -> needs (S n) s.
Proof.
  intros Step Needs w d t Run. inversion Run as [|? ? ? ? ? Step' Rest]; subst; [easy|].
  rewrite Step in Step'. invert Step'. apply Needs in Rest. cbn. lia.
Qed.

Lemma needs_run n s c s' : runs s c s' -> needs n s' -> needs n s.
Proof.
  intros (w & Run & _) Needs whole d t Whole.
  destruct (steps_prefix _ _ _ _ Run _ _ Whole eq_refl) as (rest & -> & Rest).
  apply Needs in Rest. rewrite app_length. lia.
Qed.

Lemma needs_unbound n F d π : needs n (TEvaluate F d Unbound π).
Proof. intros w ? ? Run. now invert Run. Qed.

(** * A chain is a number *)

Definition links (chain : N) a := N.iter chain Link a.

Lemma links_succ chain a : links (N.succ chain) a = Link (links chain a).
Proof. unfold links. now rewrite !N2Nat.inj_iter, N2Nat.inj_succ. Qed.

Lemma runs_links chain a F d π :
  runs (TEvaluate F d (links chain a) π) (0%N, chain) (TEvaluate F d a π).
Proof.
  induction chain as [|chain IH] using N.peano_ind; [apply runs_none|].
  rewrite links_succ. eapply runs_cost; [transition; exact IH | same_cost].
Qed.

(** * What a heap stands for *)

Definition model := positive -> option thunk.
Definition extends (M M' : model) := forall p a, M p = Some a -> M' p = Some a.

Definition refers (M : model) (r : reference) a :=
  exists b, M (fst r) = Some b /\ a = links (snd r) b.

(* A value is a head, and the arguments that it leaves on the stack, last first. *)
Inductive value_is M : value -> thunk -> list thunk -> Prop :=
  | is_abstraction body ρ σ :
      Forall2 (refers M) ρ σ -> value_is M (Abstraction body ρ) (Abs body σ) []
  | is_neutral level rs args :
      Forall2 (refers M) rs args -> value_is M (Neutral level rs) (Hole level) args.

Definition evaluates M a v c := exists head args,
  value_is M v head args /\
  forall F d π, runs (TEvaluate F d a π) c (TEvaluate F d head (rev_append args π)).

Definition cell_is M content a :=
  match content with
  | Some (Delayed t u ρ) => exists σ, Forall2 (refers M) ρ σ /\ a = Apply t u σ
  | Some (Memoized v c) => evaluates M a v c
  | None => a = Unbound
  end.

Definition heap_is (M : model) h :=
  M 1%positive = Some Unbound /\
  forall p a, M p = Some a -> (p < next h)%positive /\ cell_is M (PositiveMap.find p (cells h)) a.

Lemma extends_refl M : extends M M.
Proof. easy. Qed.

Lemma extends_trans M M' M'' : extends M M' -> extends M' M'' -> extends M M''.
Proof. unfold extends. auto. Qed.

Lemma refers_extends M M' r a : extends M M' -> refers M r a -> refers M' r a.
Proof. intros ? (b & ? & ?). exists b. auto. Qed.

Lemma all_refer_extends M M' ρ σ :
  extends M M' -> Forall2 (refers M) ρ σ -> Forall2 (refers M') ρ σ.
Proof. intro. apply Forall2_weaken. eauto using refers_extends. Qed.

Lemma evaluates_extends M M' a v c : extends M M' -> evaluates M a v c -> evaluates M' a v c.
Proof.
  intros ? (head & args & [] & ?); eexists _, _; eauto using value_is, all_refer_extends.
Qed.

Lemma cell_is_extends M M' content a : extends M M' -> cell_is M content a -> cell_is M' content a.
Proof.
  intro. destruct content as [[]|]; cbn; eauto using evaluates_extends.
  intros (? & ? & ?). eauto using all_refer_extends.
Qed.

Lemma refers_nth M h ρ σ : heap_is M h -> Forall2 (refers M) ρ σ ->
  forall i, refers M (reference_of i ρ) (nth i σ Unbound).
Proof.
  intros [? _]. unfold reference_of.
  induction 1; intros [|i]; cbn; auto; now exists Unbound.
Qed.

Lemma evaluates_abstraction M body ρ σ :
  Forall2 (refers M) ρ σ -> evaluates M (Abs body σ) (Abstraction body ρ) free.
Proof. eexists _, []. eauto using value_is, runs_none. Qed.

(* The heap h stands for an extension of M, of which P holds. *)
Definition grows M h (P : model -> Prop) := exists M', extends M M' /\ heap_is M' h /\ P M'.

Lemma grows_here M h (P : model -> Prop) : heap_is M h -> P M -> grows M h P.
Proof. exists M. auto using extends_refl. Qed.

Lemma grows_from M M' h P : extends M M' -> grows M' h P -> grows M h P.
Proof. intros ? (M'' & ? & ?). exists M''. eauto using extends_trans. Qed.

Lemma store_correct M h p a v c :
  heap_is M h -> M p = Some a -> evaluates M a v c -> heap_is M (store h p (Memoized v c)).
Proof.
  intros [? Cells] ? ?. split; [easy|]. intros q b Known. destruct (Cells _ _ Known).
  split; [easy|]. cbn. destruct (Pos.eq_dec q p) as [->|].
  - rewrite PositiveMap.gss. cbn. congruence.
  - now rewrite PositiveMap.gso.
Qed.

Definition stands_for M a '((h, r) : heap * reference) := grows M h (fun M => refers M r a).

Lemma allocate_correct M h content a :
  heap_is M h -> cell_is M (Some content) a -> stands_for M a (allocate h content).
Proof.
  intros [? Cells] ?. set (M' := fun p => if Pos.eq_dec p (next h) then Some a else M p).
  assert (Extends : extends M M').
  { intros p b Known. unfold M'. destruct (Cells _ _ Known), (Pos.eq_dec _ _); [lia | easy]. }
  exists M'. split; [easy|]. split; [split; [auto|] |].
  - intros p b Known. cbn [next cells]. unfold M' in Known.
    destruct (Pos.eq_dec p (next h)) as [->|].
    + invert Known. rewrite PositiveMap.gss. split; [lia | eauto using cell_is_extends].
    + destruct (Cells _ _ Known). rewrite PositiveMap.gso by easy.
      split; [lia | eauto using cell_is_extends].
  - exists a. unfold M'. cbn [fst]. now destruct (Pos.eq_dec (next h) (next h)).
Qed.

(** * Weak head normal forms *)

Definition is_whnf fuel M a (result : option (heap * value * cost)) :=
  match result with
  | Some (h, v, c) => grows M h (fun M => evaluates M a v c)
  | None => forall F d π, needs fuel (TEvaluate F d a π)
  end.

Definition finds_whnf fuel f := forall M h t ρ σ,
  heap_is M h -> Forall2 (refers M) ρ σ -> is_whnf fuel M (close t σ) (f h t ρ).

Section OneLevel.
  Variables (memoize : heap -> positive -> bool) (early : heap -> term -> list reference -> bool).
  Variables (fuel : nat) (recur : heap -> term -> list reference -> option (heap * value * cost)).
  Hypothesis Recur : finds_whnf fuel recur.

  (* Early evaluation needs no idea of its own: it makes a cell that is memoized from the start. *)
  Lemma argument_correct M h u ρ σ :
    heap_is M h -> Forall2 (refers M) ρ σ -> stands_for M (close u σ) (argument early recur h u ρ).
  Proof.
    intros Heap Renaming. pose proof (Recur _ _ u _ _ Heap Renaming) as Early.
    destruct u as [i|body|u1 u2]; cbn [argument close] in *.
    - apply grows_here; eauto using refers_nth.
    - apply allocate_correct; [easy|]. now apply evaluates_abstraction.
    - assert (stands_for M (Apply u1 u2 σ) (allocate h (Delayed u1 u2 ρ)))
        by (apply allocate_correct; cbn; eauto).
      destruct (early _ _ _); [|easy]. destruct (recur _ _ _) as [[[h' v] c]|]; [|easy].
      destruct Early as (M' & Extends & Heap' & Value). apply (grows_from _ _ _ _ Extends).
      now apply (allocate_correct M' h' (Memoized v c)).
  Qed.

  Lemma application_correct M h t u ρ σ :
    heap_is M h -> Forall2 (refers M) ρ σ ->
    is_whnf (S fuel) M (Apply t u σ) (application early recur h t u ρ).
  Proof.
    intros Heap Renaming. unfold application.
    pose proof (Recur _ _ t _ _ Heap Renaming) as Function.
    destruct (recur h t ρ) as [[[h1 v] c]|].
    2: { intros F d π. eapply needs_step; [reflexivity | apply Function]. }
    destruct Function as (M1 & Extends1 & Heap1 & Function).
    pose proof (argument_correct _ _ u _ _ Heap1 (all_refer_extends _ _ _ _ Extends1 Renaming))
      as Argument.
    destruct (argument _ _ _ _ _) as [h2 [p chain]].
    destruct Argument as (M2 & Extends2 & Heap2 & Argument).
    apply (evaluates_extends _ _ _ _ _ Extends2) in Function.
    pose proof (extends_trans _ _ _ Extends1 Extends2) as Extends.
    destruct Function as (head & args & [body ρ' σ' Renaming'|level rs args' Arguments] & Run).
    - assert (Bound : Forall2 (refers M2) ((p, N.succ chain) :: ρ') (Link (close u σ) :: σ')).
      { constructor; [|easy]. destruct Argument as (b & ? & ->). exists b.
        cbn [fst snd]. now rewrite links_succ. }
      pose proof (Recur _ _ body _ _ Heap2 Bound) as Body.
      destruct (recur h2 body _) as [[[h3 v'] c']|].
      + destruct Body as (M3 & ? & ? & head' & args' & ? & Run').
        apply (grows_from _ M3); [eauto using extends_trans|]. apply grows_here; [easy|].
        exists head', args'. split; [easy|]. intros F d π.
        eapply runs_cost; [transition; follow Run; transition; apply Run' | same_cost].
      + intros F d π. eapply needs_step; [reflexivity|]. eapply needs_run; [apply Run|].
        eapply needs_less, needs_step; [reflexivity | apply Body].
    - apply (grows_from _ _ _ _ Extends), grows_here; [easy|].
      exists (Hole level), (close u σ :: args'). split; [auto using value_is|]. intros F d π.
      eapply runs_cost; [transition; apply Run | same_cost].
  Qed.

  Lemma evaluates_links M chain a v c :
    evaluates M a v c -> evaluates M (links chain a) v ((0%N, chain) ⊕ c).
  Proof. intros (head & args & ? & ?). exists head, args. eauto using runs_then, runs_links. Qed.

  Lemma force_correct M h r a :
    heap_is M h -> refers M r a -> is_whnf (S fuel) M a (force memoize early recur h r).
  Proof.
    destruct r as [p chain]. intros Heap (b & Known & ->). cbn [fst snd force] in *.
    destruct (proj2 Heap _ _ Known) as [_ Cell].
    destruct (PositiveMap.find p (cells h)) as [[t u ρ|v c]|].
    - destruct Cell as (σ & Renaming & ->).
      pose proof (application_correct _ _ t u _ _ Heap Renaming) as Result.
      destruct (application _ _ _ _ _ _) as [[[h' v] c]|].
      + destruct Result as (M' & Extends & ? & ?).
        apply (grows_from _ _ _ _ Extends), grows_here; [|now apply evaluates_links].
        destruct (memoize h' p); eauto using store_correct.
      + intros F d π. eapply needs_run; [apply runs_links | apply Result].
    - apply grows_here; [easy | now apply evaluates_links].
    - intros F d π. rewrite Cell. eapply needs_run; [apply runs_links | apply needs_unbound].
  Qed.
End OneLevel.

Lemma whnf_correct memoize early fuel : finds_whnf fuel (whnf memoize early fuel).
Proof.
  induction fuel as [|fuel IH]; intros M h t ρ σ Heap Renaming.
  - intros F d π. apply needs_zero.
  - destruct t; cbn [whnf close].
    + eauto using force_correct, refers_nth.
    + apply grows_here; auto using evaluates_abstraction.
    + auto using application_correct.
Qed.

(** * Normal forms *)

Definition finds_normal_form fuel d (f : heap -> reference -> option (heap * term * cost)) :=
  forall M h r a, heap_is M h -> refers M r a ->
  match f h r with
  | Some (h, n, c) =>
      grows M h (fun _ => forall F, runs (TEvaluate F d a []) c (TBacktrack F d n []))
  | None => forall F, needs fuel (TEvaluate F d a [])
  end.

Lemma spine_correct fuel d f M h head rs args :
  finds_normal_form fuel d f -> heap_is M h -> Forall2 (refers M) rs args ->
  let start F π := TBacktrack F d head (rev_append args π) in
  match spine f h head rs with
  | Some (h, n, c) => grows M h (fun _ => forall F π, runs (start F π) c (TBacktrack F d n π))
  | None => forall F π, needs fuel (start F π)
  end.
Proof.
  intros Normal Heap. induction 1 as [|r a rs args Refers _ IH]; cbn [spine rev_append] in *.
  - apply grows_here; auto using runs_none.
  - destruct (spine f h head rs) as [[[h1 t] c]|]; [|intros; apply IH].
    destruct IH as (M1 & Extends & Heap1 & Run).
    assert (C6 : forall F π, tstep (TBacktrack F d t (a :: π)) =
                             Some (c6, TEvaluate (TBeside t π :: F) d a [])) by now intros [|[]].
    specialize (Normal _ _ _ _ Heap1 (refers_extends _ _ _ _ Extends Refers)).
    destruct (f h1 r) as [[[h2 u] c']|].
    + destruct Normal as (M2 & ? & ? & Run').
      apply (grows_from _ M2); [eauto using extends_trans|]. apply grows_here; [easy|]. intros F π.
      eapply runs_cost.
      * follow Run. follow (runs_one _ _ _ (C6 F π)). follow Run'. now apply runs_one.
      * same_cost.
    + intros F π. eapply needs_run; [apply Run|].
      eapply needs_less, needs_step; [apply C6 | apply Normal].
Qed.

Lemma normalize_correct memoize early fuel :
  forall d, finds_normal_form fuel d (normalize memoize early fuel d).
Proof.
  induction fuel as [|fuel IH]; intros d M h r a Heap Refers; [intro; apply needs_zero|].
  pose proof (whnf_correct memoize early fuel) as Whnf. cbn [normalize].
  pose proof (force_correct memoize early _ _ Whnf _ _ _ _ Heap Refers) as Value.
  destruct (force _ _ _ h r) as [[[h1 v] c]|]; [|intro; apply Value].
  destruct Value as (M1 & Extends1 & Heap1 & head & args & Value & Run).
  destruct Value as [body ρ σ Renaming|level rs args All].
  - assert (Open : stands_for M1 (Hole d) (allocate h1 (Memoized (Neutral d []) free))).
    { apply allocate_correct; [easy|]. exists (Hole d), []. auto using value_is, runs_none. }
    destruct (allocate _ _) as [h2 x]. destruct Open as (M2 & Extends2 & Heap2 & Open).
    assert (Bound : Forall2 (refers M2) (x :: ρ) (Hole d :: σ)) by eauto using all_refer_extends.
    pose proof (argument_correct early _ _ Whnf _ _ body _ _ Heap2 Bound) as Body.
    destruct (argument _ _ _ _ _) as [h3 r']. destruct Body as (M3 & Extends3 & Heap3 & Body).
    specialize (IH (S d) _ _ _ _ Heap3 Body).
    destruct (normalize _ _ _ _ h3 r') as [[[h4 n] c']|].
    + destruct IH as (M4 & ? & ? & Run').
      apply (grows_from _ M4); [eauto using extends_trans|]. apply grows_here; [easy|]. intros F.
      eapply runs_cost; [follow Run; transition; follow Run'; now apply runs_one | same_cost].
    + intros F. eapply needs_run; [apply Run|]. eapply needs_step; [reflexivity | apply IH].
  - pose proof (spine_correct _ _ _ _ _ (Var (d - S level)) _ _ (IH d) Heap1 All) as Spine.
    destruct (spine _ _ _ _) as [[[h2 n] c']|].
    + destruct Spine as (M2 & ? & ? & Run').
      apply (grows_from _ M2); [eauto using extends_trans|]. apply grows_here; [easy|]. intros F.
      eapply runs_cost; [follow Run; transition; apply Run' | same_cost].
    + intros F. eapply needs_run; [apply Run|]. eapply needs_step; [reflexivity | apply Spine].
Qed.

(** * The theorem *)

Lemma evaluate_correct memoize early fuel t :
  match evaluate memoize early fuel t with
  | Some (n, numbers) => exists w, finishes t w n /\ numbers = counts w
  | None => needs fuel (tinitial t)
  end.
Proof.
  unfold evaluate. set (M := fun p => if Pos.eq_dec p 1 then Some Unbound else None).
  assert (Empty : heap_is M empty_heap).
  { split; [easy|]. intros p a. unfold M. destruct (Pos.eq_dec p 1) as [->|]; [|easy].
    now intros [= <-]. }
  pose proof (argument_correct early _ _ (whnf_correct memoize early fuel) _ _ t [] [] Empty
                (Forall2_nil _)) as Root.
  destruct (argument _ _ _ _ _) as [h r]. destruct Root as (M' & _ & Heap & Root).
  pose proof (normalize_correct memoize early fuel 0 _ _ _ _ Heap Root) as Result.
  destruct (normalize _ _ _ _ _ _) as [[[h' n] [ms es]]|]; [|apply Result].
  destruct Result as (_ & _ & _ & Run). destruct (Run []) as (w & Finishes & [= -> ->]).
  apply finishes_from_thunks in Finishes. exists w. split; [easy|].
  destruct (counts_follow_from_the_normal_form _ _ _ Finishes) as (C1 & C2 & C4 & C3 & C5 & C6).
  unfold counts. cbn [map]. now rewrite C1, C2, C3, C4, C5, C6.
Qed.

Theorem evaluator_is_sound : Evaluator_is_sound.
Proof.
  intros memoize early fuel t n numbers Answer.
  pose proof (evaluate_correct memoize early fuel t) as Correct. now rewrite Answer in Correct.
Qed.

Theorem evaluator_is_complete : Evaluator_is_complete.
Proof.
  intros memoize early fuel t w n Finishes Enough.
  pose proof (evaluate_correct memoize early fuel t) as Correct.
  destruct (evaluate _ _ _ _) as [[n' numbers]|].
  - destruct Correct as (w' & Finishes' & ->).
    now destruct (finishes_unique _ _ _ _ _ Finishes Finishes') as [-> ->].
  - destruct (finishes_to_thunks _ _ _ Finishes) as (d & n' & Run). apply Correct in Run. lia.
Qed.
