(* Theorem 4. Both runs put the same items G on their frames, and the same entries `new` on their
   environments. Neither looks under G until the body is finished. A look-up that passes `new` can
   tell the two environments apart only if it asks for x. *)
From Lamc Require Import Runs.

Fixpoint abstracted G :=
  match G with [] => [] | Under y :: G => y :: abstracted G | _ :: G => abstracted G end.

(* The entries close no scope but their own, leave open just those of G, and do not define x. *)
Definition inside x G new :=
  (forall E, visible (new ++ E) = visible new ++ visible E) /\
  opens (visible new) = abstracted G /\ Forall (fun b => variable_of b <> x) (visible new).

Lemma drop_scope_app L L' : opens L <> [] -> drop_scope (L ++ L') = drop_scope L ++ L'.
Proof. induction L as [|[] L]; cbn; easy || auto. Qed.

Lemma Forall_drop_scope P L : Forall P L -> Forall P (drop_scope L).
Proof. induction 1 as [|[]]; cbn; auto. Qed.

Lemma inside_subst x G new y u : y <> x -> inside x G new -> inside x G (Subst y u :: new).
Proof. intros ? (Split & ? & ?). repeat split; cbn; auto. intro. now rewrite Split. Qed.

Lemma inside_open x G new y : y <> x -> inside x G new -> inside x (Under y :: G) (Open y :: new).
Proof.
  intros ? (Split & ? & ?). repeat split; cbn; [intro; now rewrite Split | congruence | auto].
Qed.

Lemma inside_close x G new y : inside x (Under y :: G) new -> inside x G (Close y :: new).
Proof.
  intros (Split & Opens & ?). repeat split; cbn.
  - intro. rewrite Split. apply drop_scope_app. now rewrite Opens.
  - now rewrite opens_drop_scope, Opens.
  - now apply Forall_drop_scope.
Qed.

Lemma look_up_other x G new u E y : inside x G new -> y <> x ->
  look_up (new ++ Subst x u :: E) y = look_up (new ++ Open x :: E) y.
Proof.
  intros (Split & _) Other. unfold look_up. rewrite !Split. clear Split.
  induction (visible new) as [|b L IH]; cbn in *.
  - destruct (Nat.eqb_spec x y); congruence.
  - now rewrite IH.
Qed.

Lemma look_up_itself G new b E :
  inside (variable_of b) G new -> visible (b :: E) = b :: visible E ->
  look_up (new ++ b :: E) (variable_of b) = Some b.
Proof.
  intros (Split & _ & Others) Visible. unfold look_up. rewrite Split, Visible. clear Split.
  induction Others as [|b' L Other _ IH]; cbn.
  - now rewrite Nat.eqb_refl.
  - apply Nat.eqb_neq in Other. now rewrite Other.
Qed.

Section Agreement.
  Variables (F F' : list item) (E : list entry) (u : code).
  Let x := length E.
  Let opened G now π new := State (G ++ Under x :: F) now π (new ++ Open x :: E).
  Let substituted G now π new := State (G ++ F') now π (new ++ Subst x u :: E).

  Lemma agree_once G now π new k s :
    inside x G new -> step_until x (opened G now π new) = Some (k, s) ->
    exists G' now' π' new', s = opened G' now' π' new' /\ inside x G' new' /\
      step (substituted G now π new) = Some (k, substituted G' now' π' new').
  Proof.
    intros Inside. unfold step_until, at_head, leaving, opened, substituted.
    cbn [focus stack frame step].
    replace (length (new ++ Subst x u :: E)) with (length (new ++ Open x :: E))
      by now rewrite !app_length.
    set (y := length (new ++ Open x :: E)).
    assert (Fresh : y <> x) by (unfold y; rewrite app_length; cbn; lia).
    destruct now as [[[i|t|t t'] ρ]|t]; cbn [orb].
    - (* e and c3 *)
      destruct (nth_error ρ i) as [z|]; [|easy]. destruct (Nat.eqb_spec z x) as [|Other]; [easy|].
      rewrite (look_up_other _ _ _ _ _ _ Inside Other).
      destruct (look_up _ z) as [[]|]; intros [= <- <-]; now eexists G, _, _, new.
    - destruct π as [|a π]; intros [= <- <-].
      + (* c2 *) eexists (Under y :: G), _, _, (Open y :: new). auto using inside_open.
      + (* m *) eexists G, _, _, (Subst y a :: new). auto using inside_subst.
    - (* c1 *) intros [= <- <-]. now eexists G, _, _, new.
    - destruct π as [|a π].
      + destruct G as [|[z|t' π] G]; cbn [app].
        * now rewrite Nat.eqb_refl.
        * (* c4 *) destruct (z =? x); intros [= <- <-].
          eexists G, _, _, (Close z :: new). auto using inside_close.
        * (* c5 *) intros [= <- <-]. now eexists G, _, _, new.
      + (* c6 *) intros [= <- <-]. now eexists (Beside t π :: G), _, _, new.
  Qed.

  Lemma agree s w s' : steps (step_until x) s w s' ->
    forall G now π new, s = opened G now π new -> inside x G new ->
    exists G' now' π' new', s' = opened G' now' π' new' /\ inside x G' new' /\
      steps step (substituted G now π new) w (substituted G' now' π' new').
  Proof.
    induction 1 as [|s k s1 w s2 Step _ IH]; intros G now π new -> Inside.
    - exists G, now, π, new. auto.
    - destruct (agree_once _ _ _ _ _ _ Inside Step) as (? & ? & ? & ? & -> & Inside1 & ?).
      destruct (IH _ _ _ _ eq_refl Inside1) as (G' & now' & π' & new' & ? & ? & ?).
      exists G', now', π', new'. eauto.
  Qed.
End Agreement.

Theorem runs_agree_until_the_head : Runs_agree_until_the_head.
Proof.
  intros t π F F' E u w s x Run.
  destruct (agree F F' E u _ _ _ Run [] _ _ [] eq_refl) as (G & now & π' & new & -> & Inside & ?).
  { repeat split. constructor. }
  exists G, now, π', new. split; [easy|]. split; [easy|]. unfold at_head. cbn [focus].
  destruct now as [[[i| |] ρ]|]; try easy. cbn [step frame environment].
  destruct (nth_error ρ i) as [y|]; [|easy]. intros ->%Nat.eqb_eq.
  pose proof (look_up_itself G new (Open x) E Inside eq_refl) as Opened.
  pose proof (look_up_itself G new (Subst x u) E Inside eq_refl) as Substituted.
  cbn [variable_of] in *. fold x. now rewrite Opened, Substituted.
Qed.
