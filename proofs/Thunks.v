(* The Strong MAM without its environment, which theorems 2 and 3 go through.

   The same work on an entry, done twice, leads to two different states, because the fresh variables
   differ. So this file replaces each variable by what the environment says of it, which gives a
   tree, the thunk. With [x←λy.z] : ▼z, the code x becomes Link (Abs (Var 1) [Hole 0]). A machine on
   thunks has no names and no history, and it makes the same transitions as the Strong MAM. *)
From Lamc Require Export Runs.

Inductive thunk :=
  | Unbound                              (* an index that is free in the initial term *)
  | Hole (level : nat)                   (* an open variable *)
  | Link (a : thunk)                     (* a variable whose entry holds a *)
  | Abs (body : term) (σ : list thunk)
  | Apply (t u : term) (σ : list thunk).

Definition close t σ :=
  match t with Var i => nth i σ Unbound | Lam body => Abs body σ | App t u => Apply t u σ end.

(* The depth d is the number of open variables. *)
Inductive titem := TUnder | TBeside (t : term) (π : list thunk).
Inductive tstate :=
  | TEvaluate (F : list titem) (d : nat) (a : thunk) (π : list thunk)
  | TBacktrack (F : list titem) (d : nat) (t : term) (π : list thunk).

Definition tstep s :=
  match s with
  | TEvaluate F d (Apply t u σ) π => Some (c1, TEvaluate F d (close t σ) (close u σ :: π))
  | TEvaluate F d (Abs t σ) (a :: π) => Some (m, TEvaluate F d (close t (Link a :: σ)) π)
  | TEvaluate F d (Abs t σ) [] =>
      Some (c2, TEvaluate (TUnder :: F) (S d) (close t (Hole d :: σ)) [])
  | TEvaluate F d (Link a) π => Some (e, TEvaluate F d a π)
  | TEvaluate F d (Hole level) π => Some (c3, TBacktrack F d (Var (d - S level)) π)
  | TEvaluate _ _ Unbound _ => None
  | TBacktrack F d t (a :: π) => Some (c6, TEvaluate (TBeside t π :: F) d a [])
  | TBacktrack (TUnder :: F) d t [] => Some (c4, TBacktrack F (pred d) (Lam t) [])
  | TBacktrack (TBeside t π :: F) d u [] => Some (c5, TBacktrack F d (App t u) π)
  | TBacktrack [] _ _ [] => None
  end.

Lemma Forall2_weaken {A B} (P Q : A -> B -> Prop) l l' :
  (forall a b, P a b -> Q a b) -> Forall2 P l l' -> Forall2 Q l l'.
Proof. induction 2; auto. Qed.

(** * What variables and codes stand for

   L is always the visible part of an environment. *)

Definition closes (P : variable -> thunk -> Prop) (u : code) a :=
  exists σ, Forall2 P (snd u) σ /\ a = close (fst u) σ.

Fixpoint means L x a :=
  match L with
  | [] => False
  | b :: L =>
      means L x a \/
      match b with
      | Subst y u => y = x /\ exists a', closes (means L) u a' /\ a = Link a'
      | Open y => y = x /\ a = Hole (length (opens L))
      | Close _ => False
      end
  end.

Notation stands L := (closes (means L)).

Lemma stands_intro L t ρ σ : Forall2 (means L) ρ σ -> stands L (t, ρ) (close t σ).
Proof. now exists σ. Qed.

Lemma renaming_cons b L ρ σ : Forall2 (means L) ρ σ -> Forall2 (means (b :: L)) ρ σ.
Proof. apply Forall2_weaken. now left. Qed.

Lemma stands_cons b L u a : stands L u a -> stands (b :: L) u a.
Proof. intros (σ & ? & ?). exists σ. auto using renaming_cons. Qed.

Lemma stack_cons b L π π' : Forall2 (stands L) π π' -> Forall2 (stands (b :: L)) π π'.
Proof. apply Forall2_weaken, stands_cons. Qed.

(* The variables of L are below n and decrease, so none occurs twice. *)
Fixpoint below n L :=
  match L with [] => True | b :: L => variable_of b < n /\ below (variable_of b) L end.

Lemma below_more n n' L : below n L -> n <= n' -> below n' L.
Proof. destruct L; cbn; intuition lia. Qed.

Lemma below_drop_scope L : forall n, below n L -> below n (drop_scope L).
Proof.
  induction L as [|b L IH]; [auto|]. intros n [Less Rest].
  assert (below n L) by (eapply below_more; [eassumption | lia]). destruct b; cbn; auto.
Qed.

Lemma means_below L x a : forall n, below n L -> means L x a -> x < n.
Proof.
  induction L as [|b L IH]; [easy|]. intros n [Less Rest] [Old|New].
  - specialize (IH _ Rest Old). lia.
  - destruct b; cbn in *; intuition lia.
Qed.

(* What a variable means is what E(x) finds. *)
Lemma means_find L x a : forall n, below n L -> means L x a ->
  match find (fun b => variable_of b =? x) L with
  | Some (Subst _ u) => exists a', stands L u a' /\ a = Link a'
  | Some (Open _) =>
      exists level, a = Hole level /\ index_of x (opens L) + S level = length (opens L)
  | _ => False
  end.
Proof.
  induction L as [|b L IH]; [easy|]. intros n [Less Rest] [Old|New]; cbn [find].
  - pose proof (means_below _ _ _ _ Rest Old). specialize (IH _ Rest Old).
    assert (Other : (variable_of b =? x) = false) by (apply Nat.eqb_neq; lia). rewrite Other.
    destruct (find _ L) as [[]|]; try easy.
    + destruct IH as (a' & ? & ?). eauto using stands_cons.
    + destruct IH as (level & ? & ?). exists level. split; [easy|].
      destruct b; cbn in *; rewrite ?Other; lia.
  - destruct b; [| |easy]; destruct New as [-> New]; cbn [variable_of]; rewrite Nat.eqb_refl.
    + destruct New as (a' & ? & ?). eauto using stands_cons.
    + eexists. split; [eassumption|]. cbn. now rewrite Nat.eqb_refl.
Qed.

Lemma means_nth L ρ σ : Forall2 (means L) ρ σ -> forall i,
  match nth_error ρ i with
  | Some x => means L x (nth i σ Unbound)
  | None => nth i σ Unbound = Unbound
  end.
Proof. induction 1 as [|? ? ? ? ? _ IH]; intros [|i]; cbn; auto. apply IH. Qed.

(** * The two machines move together *)

(* The part of a frame outside λx mentions only what is visible once the scope of x is closed. *)
Fixpoint frames L F F' :=
  match F, F' with
  | [], [] => True
  | Under x :: F, TUnder :: F' => hd_error (opens L) = Some x /\ frames (drop_scope L) F F'
  | Beside t π :: F, TBeside t' π' :: F' =>
      t' = de_bruijn (opens L) t /\ Forall2 (stands L) π π' /\ frames L F F'
  | _, _ => False
  end.

Lemma frames_subst x u L F : forall F', frames L F F' -> frames (Subst x u :: L) F F'.
Proof.
  induction F as [|[] F IH]; intros [|[] F']; try easy.
  intros (? & ? & ?). repeat split; auto using stack_cons.
Qed.

(* Every variable of a reachable environment has a meaning. *)
Fixpoint defined L :=
  match L with [] => True | b :: L' => (exists a, means L (variable_of b) a) /\ defined L' end.

Lemma defined_drop_scope L : defined L -> defined (drop_scope L).
Proof. induction L as [|[] L]; cbn [defined drop_scope]; tauto. Qed.

Definition well_formed E := below (length E) (visible E) /\ defined (visible E).

Lemma well_formed_cons b E a :
  well_formed E -> variable_of b = length E -> means (b :: visible E) (length E) a ->
  visible (b :: E) = b :: visible E -> well_formed (b :: E).
Proof.
  intros [] Fresh ? Visible. unfold well_formed. rewrite Visible. cbn [below defined length].
  rewrite Fresh. repeat split; eauto.
Qed.

Lemma well_formed_close x E : well_formed E -> well_formed (Close x :: E).
Proof.
  intros []. split; cbn; eauto using defined_drop_scope, below_drop_scope, below_more.
Qed.

Inductive similar : state -> tstate -> Prop :=
  | similar_evaluate F F' u a π π' E d :
      well_formed E -> d = length (opens (visible E)) -> frames (visible E) F F' ->
      stands (visible E) u a -> Forall2 (stands (visible E)) π π' ->
      similar (State F (Evaluate u) π E) (TEvaluate F' d a π')
  | similar_backtrack F F' t t' π π' E d :
      well_formed E -> d = length (opens (visible E)) -> frames (visible E) F F' ->
      t' = de_bruijn (opens (visible E)) t -> Forall2 (stands (visible E)) π π' ->
      similar (State F (Backtrack t) π E) (TBacktrack F' d t' π').

Definition together s s' :=
  match step s, tstep s' with
  | Some (k, s), Some (k', s') => k = k' /\ similar s s'
  | None, None => True
  | _, _ => False
  end.

Lemma similar_together s s' : similar s s' -> together s s'.
Proof.
  unfold together.
  intros [F F' [t ρ] a π π' E d Formed -> Frames (σ & Renaming & ->) Stack
         |F F' t t' π π' E d Formed -> Frames -> Stack].
  - cbn [fst snd] in *.
    destruct t as [i|t|t u].
    + (* e and c3 *)
      pose proof (means_nth _ _ _ Renaming i) as Means.
      cbn [step close].
      destruct (nth_error ρ i) as [x|]; [|now rewrite Means].
      apply (means_find _ _ _ _ (proj1 Formed)) in Means. unfold look_up.
      destruct (find _ _) as [[]|]; try easy.
      * destruct Means as (a & ? & ->). split; [easy|]. now constructor.
      * destruct Means as (level & -> & ?). split; [easy|]. constructor; auto. cbn. f_equal. lia.
    + destruct Stack as [|u a π π' Argument Stack]; (split; [easy|]).
      * (* c2 *)
        assert (means (Open (length E) :: visible E) (length E) (Hole (length (opens (visible E)))))
          by now right.
        constructor; cbn [visible]; eauto using well_formed_cons, stands_intro, renaming_cons.
        now split.
      * (* m *)
        assert (means (Subst (length E) u :: visible E) (length E) (Link a)) by (right; eauto).
        constructor; cbn [visible];
          eauto using well_formed_cons, stands_intro, renaming_cons, frames_subst, stack_cons.
    + (* c1 *)
      split; [easy|]. constructor; auto using stands_intro.
  - destruct Stack as [|u a π π' Argument Stack].
    + destruct F as [|[x|u π] F], F' as [|[|u' π'] F']; try easy; (split; [easy|]).
      * (* c4 *)
        destruct Frames as [Innermost Frames].
        constructor; cbn [visible]; rewrite ?opens_drop_scope; auto using well_formed_close;
          destruct (opens (visible E)); now invert Innermost.
      * (* c5 *)
        destruct Frames as (-> & ? & ?). now constructor.
    + (* c6 *)
      assert (similar (State (Beside t π :: F) (Evaluate u) [] E)
        (TEvaluate (TBeside (de_bruijn (opens (visible E)) t) π' :: F')
                   (length (opens (visible E))) a [])) by (constructor; cbn; auto).
      now destruct F as [|[]], F' as [|[]].
Qed.

Lemma to_thunks s w s1 : steps step s w s1 ->
  forall s', similar s s' -> exists s1', steps tstep s' w s1' /\ similar s1 s1'.
Proof.
  induction 1 as [|s k s1 w s2 Step _ IH]; intros s' Similar; [eauto|].
  apply similar_together in Similar. unfold together in Similar. rewrite Step in Similar.
  destruct (tstep s') as [[]|] eqn:?; [|easy]. destruct Similar as [<- Similar].
  destruct (IH _ Similar) as (? & ? & ?). eauto.
Qed.

Lemma from_thunks s' w s1' : steps tstep s' w s1' ->
  forall s, similar s s' -> exists s1, steps step s w s1 /\ similar s1 s1'.
Proof.
  induction 1 as [last|s' k s1' w s2' Step _ IH]; intros s Similar; [eauto|].
  apply similar_together in Similar. unfold together in Similar. rewrite Step in Similar.
  destruct (step s) as [[]|] eqn:?; [|easy]. destruct Similar as [-> Similar].
  destruct (IH _ Similar) as (? & ? & ?). eauto.
Qed.

Definition tinitial t := TEvaluate [] 0 (close t []) [].

Lemma similar_initial t : similar (initial t) (tinitial t).
Proof. constructor; auto using stands_intro; easy. Qed.

Lemma finishes_from_thunks t w n :
  steps tstep (tinitial t) w (TBacktrack [] 0 n []) -> finishes t w n.
Proof.
  intros Run. destruct (from_thunks _ _ _ Run _ (similar_initial t)) as (s & Run' & Similar).
  inversion Similar as [|F ? u ? π ? E ? _ Depth Frames Term Stack]; subst. invert Stack.
  destruct F as [|[]]; try easy. exists u, E. now destruct (opens (visible E)).
Qed.

Lemma finishes_to_thunks t w n :
  finishes t w n -> exists d n', steps tstep (tinitial t) w (TBacktrack [] d n' []).
Proof.
  intros (u & E & Run & _).
  destruct (to_thunks _ _ _ Run _ (similar_initial t)) as (s & ? & Similar).
  inversion Similar as [|? F' ? ? ? ? ? ? _ _ Frames _ Stack]; subst. invert Stack.
  destruct F'; [eauto | easy].
Qed.
