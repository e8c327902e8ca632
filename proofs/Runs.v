(* Facts about the runs of any step function. *)
From Coq Require Export Lia PeanoNat.
From Lamc Require Export Statements.

#[export] Hint Constructors steps : core.

Ltac invert H := inversion H; subst; clear H.

(* Splits a hypothesis `step s = Some _` into one case for each transition. *)
Ltac each_transition H :=
  match type of H with step ?s = _ => destruct s as [?F ?now ?π ?E] end; unfold step in H;
  repeat match type of H with
         | context [match ?x with _ => _ end] =>
             (is_var x; destruct x) || destruct x eqn:?; try discriminate H
         end;
  invert H.

Lemma count_app k w w' : count k (w ++ w') = (count k w + count k w')%N.
Proof. induction w; cbn [count app]; lia. Qed.

Section Runs.
  Context {S} (f : S -> option (kind * S)).

  Lemma steps_app s w s' w' s'' : steps f s w s' -> steps f s' w' s'' -> steps f s (w ++ w') s''.
  Proof. induction 1; cbn; eauto. Qed.

  (* A function has one run, so any run from s is a prefix of the one that ends. *)
  Lemma steps_prefix s w s' : steps f s w s' ->
    forall whole last, steps f s whole last -> f last = None ->
    exists rest, whole = w ++ rest /\ steps f s' rest last.
  Proof.
    induction 1 as [|s k s' w s'' Step _ IH]; intros whole last Whole End; [now exists whole|].
    inversion Whole as [|? ? ? ? ? Step' Rest]; subst; [congruence|].
    rewrite Step in Step'. invert Step'.
    destruct (IH _ _ Rest End) as (rest & -> & ?). now exists rest.
  Qed.

  Lemma steps_unique s w last w' last' :
    steps f s w last -> f last = None -> steps f s w' last' -> f last' = None ->
    w = w' /\ last = last'.
  Proof.
    intros Run End Run' End'. destruct (steps_prefix _ _ _ Run _ _ Run' End') as (rest & -> & Rest).
    invert Rest; [now rewrite app_nil_r | congruence].
  Qed.
End Runs.

Lemma finishes_unique t w n w' n' : finishes t w n -> finishes t w' n' -> w = w' /\ n = n'.
Proof.
  intros (u & E & Run & ->) (u' & E' & Run' & ->).
  destruct (steps_unique _ _ _ _ _ _ Run eq_refl Run' eq_refl). split; congruence.
Qed.

(* The open variables of an environment that has no closed scope, innermost first. *)
Fixpoint opens (L : list entry) :=
  match L with [] => [] | Open x :: L => x :: opens L | _ :: L => opens L end.

Lemma opens_drop_scope L : opens (drop_scope L) = tl (opens L).
Proof. induction L as [|[] L]; auto. Qed.
