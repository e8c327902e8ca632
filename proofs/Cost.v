(* Theorem 2. The weak transitions c1, m and e never look at the frame, and look at the stack only
   as deep as they have pushed. That is the first half. For the second, a variable stands for the
   same thunk for as long as it is in scope, and the thunk alone decides the weak transitions. *)
From Lamc Require Import Thunks.

Lemma weak_step s k s' : step s = Some (k, s') -> k = c1 \/ k = m \/ k = e ->
  forall F π, step (State F (focus s) (stack s ++ π) (environment s)) =
              Some (k, State F (focus s') (stack s' ++ π) (environment s')).
Proof.
  intros Step Weak F π. each_transition Step; try (exfalso; intuition discriminate); try easy.
  cbn [step focus stack environment].
  repeat match goal with Known : _ = Some _ |- _ => rewrite Known end. easy.
Qed.

Lemma weak_steps s w s' : steps step s w s' -> weak w ->
  forall F π, steps step (State F (focus s) (stack s ++ π) (environment s)) w
                         (State F (focus s') (stack s' ++ π) (environment s')).
Proof. induction 1; intros Weak F π; invert Weak; eauto using weak_step. Qed.

Theorem cost_ignores_the_stack : Cost_ignores_the_stack.
Proof. intros u E w v args E' Weak Run. exact (weak_steps _ _ _ Run Weak). Qed.

(** * A variable keeps its meaning *)

Lemma means_drop_scope L x a : means (drop_scope L) x a -> means L x a.
Proof. induction L as [|[] L]; cbn [drop_scope means]; auto. Qed.

Lemma means_earlier s w s' x a : steps step s w s' -> x < length (environment s) ->
  means (visible (environment s')) x a -> means (visible (environment s)) x a.
Proof.
  induction 1 as [|s k s1 w s2 Step _ IH]; [easy|]. intros Old Means.
  each_transition Step; cbn [environment length visible] in *;
    specialize (IH ltac:(lia) Means); auto using means_drop_scope;
    (destruct IH as [|[]]; [easy | lia]).
Qed.

Lemma look_up_means E x : well_formed E -> look_up E x <> None -> exists a, means (visible E) x a.
Proof.
  intros [_ Defined]. unfold look_up. induction (visible E) as [|b L IH]; [easy|].
  destruct Defined as [New Defined]. cbn [find].
  destruct (Nat.eqb_spec (variable_of b) x) as [<-|_]; [easy|].
  intros Found. destruct (IH Defined Found) as (a & ?). exists a. now left.
Qed.

Lemma reachable_well_formed t w s : steps step (initial t) w s -> well_formed (environment s).
Proof.
  intros Run. destruct (to_thunks _ _ _ Run _ (similar_initial t)) as (? & _ & Similar).
  now destruct Similar.
Qed.

(** * The thunk decides *)

Lemma weak_tsteps s w s' : steps tstep s w s' -> weak w ->
  forall F d a π, s = TEvaluate F d a π ->
  exists a' π', s' = TEvaluate F d a' π' /\
                forall d, steps tstep (TEvaluate F d a π) w (TEvaluate F d a' π').
Proof.
  induction 1 as [|s k s1 w s2 Step _ IH]; intros Weak F d a π ->; [eauto|].
  inversion Weak as [|? ? Kind Rest]; subst.
  destruct a, π; invert Step; try (exfalso; intuition discriminate);
    destruct (IH Rest _ _ _ _ eq_refl) as (a' & π' & -> & Run); exists a', π';
    (split; [easy|]); intro; (econstructor; [reflexivity | apply Run]).
Qed.

Lemma similar_variable E x a : well_formed E -> means (visible E) x a ->
  similar (State [] (Evaluate (Var 0, [x])) [] E) (TEvaluate [] (length (opens (visible E))) a []).
Proof. constructor; try easy. exists [a]. cbn. auto. Qed.

Lemma to_whnf_by_thunk E E' x a w :
  well_formed E -> well_formed E' -> means (visible E) x a -> means (visible E') x a ->
  to_whnf E x w -> to_whnf E' x w.
Proof.
  intros Formed Formed' Means Means' (s & k & s1 & Weak & Run & Step & Kind).
  destruct (to_thunks _ _ _ Run _ (similar_variable _ _ _ Formed Means)) as (? & TRun & Similar).
  destruct (weak_tsteps _ _ _ TRun Weak _ _ _ _ eq_refl) as (a' & π & -> & Anywhere).
  destruct (from_thunks _ _ _ (Anywhere _) _ (similar_variable _ _ _ Formed' Means'))
    as (s' & Run' & Similar').
  apply similar_together in Similar, Similar'. unfold together in *. rewrite Step in Similar.
  destruct (step s') as [[k' s1']|] eqn:Step'; [|now destruct a', π].
  exists s', k', s1'. repeat split; try assumption.
  destruct a', π; try easy; destruct Similar as [-> _], Similar' as [-> _]; exact Kind.
Qed.

Lemma to_whnf_in_scope E x w : to_whnf E x w -> look_up E x <> None.
Proof.
  intros (s & k & s1 & _ & Run & Step & _) Absent.
  inversion Run as [|? ? ? ? ? First]; subst.
  - cbn in Step. now rewrite Absent in Step.
  - cbn in First. now rewrite Absent in First.
Qed.

Theorem cost_ignores_later_entries : Cost_ignores_later_entries.
Proof.
  intros t before s between s' x w Before Between InScope Whnf.
  pose proof (reachable_well_formed _ _ _ Before) as Formed.
  pose proof (reachable_well_formed _ _ _ (steps_app _ _ _ _ _ _ Before Between)) as Formed'.
  destruct (look_up_means _ _ Formed (to_whnf_in_scope _ _ _ Whnf)) as (? & Old).
  apply (means_below _ _ _ _ (proj1 Formed)) in Old.
  destruct (look_up_means _ _ Formed' InScope) as (a & Means).
  exact (to_whnf_by_thunk _ _ _ _ _ Formed Formed' (means_earlier _ _ _ _ _ Between Old Means)
                          Means Whnf).
Qed.
