(* Theorem 1. Each count can be read off the state at any point of a run. For example, every c3 so
   far has left one variable in the frame or in the backtracking code, and every c1 has pushed a
   code that an m or a c6 has popped, or that is still on some stack. *)
From Lamc Require Import Runs.
Local Open Scope N_scope.

(* The nodes of a named term, with a weight for each sort of node. *)
Fixpoint nodes (var lam app : N) t :=
  match t with
  | NVar _ => var
  | NLam _ t => lam + nodes var lam app t
  | NApp t u => app + nodes var lam app t + nodes var lam app u
  end.

Lemma nodes_de_bruijn t : forall scope,
  variables (de_bruijn scope t) = nodes 1 0 0 t /\
  abstractions (de_bruijn scope t) = nodes 0 1 0 t /\
  applications (de_bruijn scope t) = nodes 0 0 1 t.
Proof.
  induction t as [|x t IH|t IHt u IHu]; intros scope;
    cbn [de_bruijn nodes variables abstractions applications].
  - auto.
  - specialize (IH (x :: scope)). lia.
  - specialize (IHt scope). specialize (IHu scope). lia.
Qed.

Fixpoint sum {A} (weight : A -> N) l :=
  match l with [] => 0 | a :: l => weight a + sum weight l end.

Definition built weight s :=
  sum (fun i => match i with Beside t _ => weight t | _ => 0 end) (frame s) +
  match focus s with Backtrack t => weight t | _ => 0 end.
Definition unders s := sum (fun i => match i with Under _ => 1 | _ => 0 end) (frame s).
Definition besides s := sum (fun i => match i with Under _ => 0 | _ => 1 end) (frame s).
Definition stacked s :=
  sum (fun _ => 1) (stack s) +
  sum (fun i => match i with Beside _ π => sum (fun _ => 1) π | _ => 0 end) (frame s).

Lemma counts_between s w s' : steps step s w s' ->
  count c1 w + stacked s = count m w + count c6 w + stacked s' /\
  count c2 w + unders s = count c4 w + unders s' /\
  count c6 w + besides s = count c5 w + besides s' /\
  count c3 w + built (nodes 1 0 0) s = built (nodes 1 0 0) s' /\
  count c4 w + built (nodes 0 1 0) s = built (nodes 0 1 0) s' /\
  count c5 w + built (nodes 0 0 1) s = built (nodes 0 0 1) s'.
Proof.
  induction 1 as [|s k s' w s'' Step _ IH]; [cbn [count]; lia|].
  each_transition Step; unfold stacked, unders, besides, built in *;
    cbn [count kind_beq sum nodes frame focus stack] in *; lia.
Qed.

Theorem counts_follow_from_the_normal_form : Counts_follow_from_the_normal_form.
Proof.
  intros t w n (u & E & Run & ->). apply counts_between in Run.
  pose proof (nodes_de_bruijn u []). cbn in Run. lia.
Qed.
